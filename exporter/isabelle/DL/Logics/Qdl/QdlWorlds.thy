section \<open>QdL: worlds, bound variables and assignments\<close>

theory QdlWorlds
  imports "../Names" QdlSemantics
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

lemma world_eq_iff: "w = w' \<longleftrightarrow> functions_of w = functions_of w' \<and> (\<forall>x. variables_of w x = variables_of w' x)"
  by (cases w; cases w') auto

lemma setting_simps [simp]:
  "functions_of (setting w x r) = functions_of w" "variables_of (setting w x r) = (variables_of w)(x := r)"
  "setting (setting w x r) x r' = setting w x r'" "setting w x (variables_of w x) = w"
  by (simp_all add: setting_def)

lemma setting_twist: "x \<noteq> y \<Longrightarrow> setting (setting w x r) y r' = setting (setting w y r') x r"
  by (simp add: setting_def fun_upd_twist)

lemma binding_simps [simp]:
  "functions_of (binding bound chosen w) = functions_of w"
  "variables_of (binding bound chosen w) x = (if x \<in> fst ` set bound then chosen x else variables_of w x)"
  "binding [] chosen w = w"
  by (simp_all add: binding_def)

lemma in_world_simps [simp]:
  "inverse_in (in_world M w) = inverse_in M" "root_in (in_world M w) = root_in M"
  "predicate_of (in_world M w) = predicate_of M" "function_of (in_world M w) = functions_of w"
  "in_world M (setting w x r) = in_world M w" "in_world M (binding bound chosen w) = in_world M w"
  "in_world (in_world M w') w = in_world M w"
  by (simp_all add: in_world_def inverse_in_def root_in_def fun_eq_iff)

lemma worth_simps [simp]:
  "worth M (Var x) w = variables_of w x"
  "\<not> is_builtin f \<Longrightarrow> worth M (Apply f terms) w = functions_of w f (map (\<lambda>e. worth M e w) terms)"
  by (simp_all add: worth_def function_in_undefined)

lemma worth_same:
  assumes "\<not> term_any_free changed e" and "functions_of w' = functions_of w"
    and "\<And>x. \<not> changed x \<Longrightarrow> variables_of w' x = variables_of w x"
  shows "worth M e w' = worth M e w"
  unfolding worth_def in_world_def assms(2) by (rule value_same [OF _ assms(1)]) (simp add: same_except_def assms(3))

lemma builtin_same: "function_of M f = function_of N f \<Longrightarrow> function_in M f arguments = function_in N f arguments"
  by (induction M f arguments rule: function_in.induct) (simp_all add: function_in.simps)

text \<open>A world has its own functions.\<close>

lemma functions_unused:
  "qdl_holds (in_world M start) is_of p = qdl_holds M is_of p"
  "qdl_run (in_world M start) is_of a = qdl_run M is_of a"
proof -
  have worth: "worth (in_world M start) = worth M" by (simp add: fun_eq_iff worth_def)
  then have place: "is_place (in_world M start) = is_place M" by (simp add: fun_eq_iff is_place_def)
  have evolves: "evolves_at (in_world M start) = evolves_at M" by (intro ext) (simp only: evolves_at_def worth place)
  show "qdl_holds (in_world M start) is_of p = qdl_holds M is_of p"
    and "qdl_run (in_world M start) is_of a = qdl_run M is_of a"
    by (induction p and a) (intro ext; simp only: qdl_holds.simps qdl_run.simps in_world_simps worth place evolves)+
qed

lemma sort_inhabited: "are_sorts is_of \<Longrightarrow> \<exists>r. is_of kind r"
  and sort_unique: "are_sorts is_of \<Longrightarrow> is_of kind r \<Longrightarrow> is_of other r \<Longrightarrow> kind = other"
  unfolding are_sorts_def by blast+

subsection \<open>The worlds in which some variables are objects\<close>

definition is_binding :: "sorts \<Rightarrow> binders \<Rightarrow> world \<Rightarrow> world \<Rightarrow> bool" where
  "is_binding is_of bound w here \<longleftrightarrow> functions_of here = functions_of w \<and>
    are_objects is_of bound (variables_of here) \<and> (\<forall>x. x \<notin> fst ` set bound \<longrightarrow> variables_of here x = variables_of w x)"

lemma is_binding_iff:
  "is_binding is_of bound w here \<longleftrightarrow> (\<exists>chosen. are_objects is_of bound chosen \<and> here = binding bound chosen w)"
proof
  assume "is_binding is_of bound w here"
  then show "\<exists>chosen. are_objects is_of bound chosen \<and> here = binding bound chosen w"
    by (intro exI [of _ "variables_of here"]) (simp add: is_binding_def world_eq_iff)
qed (force simp: is_binding_def are_objects_def)

lemma is_bindingD:
  assumes "is_binding is_of bound w here"
  shows "functions_of here = functions_of w" and "(i, kind) \<in> set bound \<Longrightarrow> is_of kind (variables_of here i)"
    and "x \<notin> fst ` set bound \<Longrightarrow> variables_of here x = variables_of w x"
  using assms by (auto simp: is_binding_def are_objects_def)

lemma no_binding [simp]: "is_binding is_of [] w here \<longleftrightarrow> here = w"
  by (simp add: is_binding_iff are_objects_def)

lemma binding_one_first:
  assumes "set bound = insert (i, kind) (set rest)" and "i \<notin> fst ` set rest"
  shows "is_binding is_of bound w here \<longleftrightarrow> (\<exists>r. is_of kind r \<and> is_binding is_of rest (setting w i r) here)"
  using assms(2) unfolding is_binding_def are_objects_def assms(1) by (auto simp: fun_upd_apply)

lemmas binding_first = binding_one_first [OF list.set(2)]

lemma binding_exists: "are_sorts is_of \<Longrightarrow> distinct (map fst bound) \<Longrightarrow> \<exists>here. is_binding is_of bound w here"
  by (induction bound arbitrary: w) (use sort_inhabited [of is_of] in \<open>fastforce simp: binding_first\<close>)+

definition for_all_objects :: "binders \<Rightarrow> qdl \<Rightarrow> qdl" where
  "for_all_objects bound p = foldr (\<lambda>(i, kind). ForAllObjects i kind) bound p"

lemma holds_for_all_objects:
  assumes "distinct (map fst bound)"
  shows "qdl_holds M is_of (for_all_objects bound p) w \<longleftrightarrow>
    (\<forall>chosen. are_objects is_of bound chosen \<longrightarrow> qdl_holds M is_of p (binding bound chosen w))"
proof -
  from assms have "qdl_holds M is_of (for_all_objects bound p) w \<longleftrightarrow>
      (\<forall>here. is_binding is_of bound w here \<longrightarrow> qdl_holds M is_of p here)"
    by (induction bound arbitrary: w) (clarsimp simp: for_all_objects_def binding_first; blast)+
  then show ?thesis by (auto simp: is_binding_iff)
qed

subsection \<open>Assignments to functions\<close>

definition place_function :: "term \<Rightarrow> name" where
  "place_function place = (case place of Apply f _ \<Rightarrow> f | _ \<Rightarrow> [])"

definition place_arguments :: "term \<Rightarrow> term list" where
  "place_arguments place = (case place of Apply _ terms \<Rightarrow> terms | _ \<Rightarrow> [])"

lemma place_simps [simp]:
  "place_function (Apply f terms) = f" "place_arguments (Apply f terms) = terms" "place_arguments (Var x) = []"
  by (simp_all add: place_function_def place_arguments_def)

datatype (plugins only: code) new_value = Always "term" | Conditional qdl "term" "term"

primrec new_worth :: "interpretation \<Rightarrow> sorts \<Rightarrow> new_value \<Rightarrow> world \<Rightarrow> real" where
  "new_worth M is_of (Always e) w = worth M e w"
| "new_worth M is_of (Conditional p yes no) w = worth M (if qdl_holds M is_of p w then yes else no) w"

definition changes_of :: "qdl_program \<Rightarrow> (binders \<times> (term \<times> new_value) list) option" where
  "changes_of a = (case a of
    Update bound changes \<Rightarrow> Some (bound, map (apsnd Always) changes)
  | UpdateIf i kind place p yes no \<Rightarrow> Some ([(i, kind)], [(place, Conditional p yes no)])
  | _ \<Rightarrow> None)"

lemma changes_ofE:
  assumes "changes_of a = Some (bound, changes)"
  obtains pairs where "a = Update bound pairs" and "changes = map (apsnd Always) pairs"
  | i kind place p yes no where "a = UpdateIf i kind place p yes no" and "bound = [(i, kind)]"
    and "changes = [(place, Conditional p yes no)]"
  using assms by (cases a) (auto simp: changes_of_def)

context
  fixes M :: "interpretation" and is_of :: sorts and bound :: binders and changes :: "(term \<times> new_value) list"
begin

definition offered :: "world \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> real set" where
  "offered w f arguments = {new_worth M is_of new here | here place new.
    is_binding is_of bound w here \<and> (place, new) \<in> set changes \<and> is_place M place here f arguments}"

definition may_become :: "world \<Rightarrow> name \<Rightarrow> real list \<Rightarrow> real \<Rightarrow> bool" where
  "may_become w f arguments r \<longleftrightarrow> r \<in> offered w f arguments \<or> offered w f arguments = {} \<and> r = functions_of w f arguments"

lemma becomes_something: "\<exists>r. may_become w f arguments r"
  by (auto simp: may_become_def)

lemma run_assignment:
  assumes "changes_of a = Some (bound, changes)"
  shows "qdl_run M is_of a w w' \<longleftrightarrow>
    variables_of w' = variables_of w \<and> (\<forall>f arguments. may_become w f arguments (functions_of w' f arguments))"
proof -
  define gives where "gives here f arguments r \<longleftrightarrow>
    (\<exists>place new. (place, new) \<in> set changes \<and> is_place M place here f arguments \<and> r = new_worth M is_of new here)"
    for here f arguments r
  from assms have "qdl_run M is_of a w w' \<longleftrightarrow> rewritten is_of bound gives w w'"
  proof (cases rule: changes_ofE)
    case (1 pairs)
    then have "gives =
      (\<lambda>here f arguments r. \<exists>(place, e) \<in> set pairs. is_place M place here f arguments \<and> r = worth M e here)"
      by (force simp: fun_eq_iff gives_def)
    with 1 show ?thesis by simp
  qed (simp add: gives_def [abs_def])
  moreover have "(\<exists>chosen. are_objects is_of bound chosen \<and> gives (binding bound chosen w) f arguments r) \<longleftrightarrow>
      r \<in> offered w f arguments" for f arguments r
    unfolding gives_def offered_def is_binding_iff by blast
  ultimately show ?thesis by (simp add: rewritten_def may_become_def conj_commute)
qed

lemma assignment_runs: "changes_of a = Some (bound, changes) \<Longrightarrow> \<exists>w'. qdl_run M is_of a w w'"
  by (intro exI [of _ "World (\<lambda>f arguments. Eps (may_become w f arguments)) (variables_of w)"])
    (simp add: run_assignment someI_ex [OF becomes_something])

end

end
