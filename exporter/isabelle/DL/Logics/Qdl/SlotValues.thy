section \<open>QdL in format 2: plain programs that choose objects, and give a variable its value\<close>

text \<open>A plain program has \<open>all\<close> runs of the true one and maybe more, or else only true ones.\<close>

theory SlotValues
  imports SlotTerms
begin

subsection \<open>Slots for several variables\<close>

text \<open>Every object of the sort is among the \<open>candidates c True\<close>. Each of the \<open>instances\<close> is some object.\<close>

definition candidates :: "census \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> nat option list" where
  "candidates c all kind =
    map Some (slots c kind) @ (if all \<and> (\<not> is_population c \<or> has_others c kind) then [None] else [])"

definition instances :: "census \<Rightarrow> name \<Rightarrow> nat option list" where
  "instances c = candidates c (is_population c)"

fun nested :: "('a list \<Rightarrow> 'a) \<Rightarrow> (name \<Rightarrow> nat option list) \<Rightarrow> (standing \<Rightarrow> 'a) \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> 'a" where
  "nested join choices body [] bound = body bound"
| "nested join choices body ((i, kind) # rest) bound =
    join (map (\<lambda>slot. nested join choices body rest ((i, kind, slot) # bound)) (choices kind))"

definition openings :: "(name \<Rightarrow> nat option list) \<Rightarrow> binders \<Rightarrow> standing \<Rightarrow> standing set" where
  "openings choices = nested (\<lambda>sets. \<Union>(set sets)) choices (\<lambda>bound. {bound})"

lemma openings_simps [simp]:
  "openings choices [] bound = {bound}"
  "openings choices ((i, kind) # rest) bound =
    (\<Union>slot \<in> set (choices kind). openings choices rest ((i, kind, slot) # bound))"
  by (simp_all add: openings_def)

primrec any_choice :: "program list \<Rightarrow> program" where
  "any_choice [] = Test Falsity"
| "any_choice (first # rest) = foldl Choice first rest"

lemma run_any_choice [simp]: "run M (any_choice options) z z' \<longleftrightarrow> (\<exists>a \<in> set options. run M a z z')"
  and written_any_choice [simp]: "written (any_choice options) = concat (map written options)"
proof -
  have "(run M (foldl Choice first rest) z z' \<longleftrightarrow> (\<exists>a \<in> set (first # rest). run M a z z')) \<and>
      written (foldl Choice first rest) = concat (map written (first # rest))" for first rest
    by (induction rest arbitrary: first) simp_all
  then show "run M (any_choice options) z z' \<longleftrightarrow> (\<exists>a \<in> set options. run M a z z')"
    and "written (any_choice options) = concat (map written options)" by (cases options; simp)+
qed

lemma run_nested [simp]:
  "run M (nested any_choice choices body binds bound) z z' \<longleftrightarrow>
    (\<exists>inner \<in> openings choices binds bound. run M (body inner) z z')"
  by (induction binds arbitrary: bound) (simp, force)

lemma written_nested [simp]:
  "set (written (nested any_choice choices body binds bound)) =
    (\<Union>inner \<in> openings choices binds bound. set (written (body inner)))"
  by (induction binds arbitrary: bound) force+

lemma holds_nested [simp]: "holds M (nested (connected_by True) choices body binds bound) z \<longleftrightarrow>
    (\<forall>inner \<in> openings choices binds bound. holds M (body inner) z)"
  by (induction binds arbitrary: bound) auto

definition are_binders :: "binders \<Rightarrow> bool" where
  "are_binders binds \<longleftrightarrow> distinct (map fst binds) \<and> (\<forall>it \<in> set binds. is_bare (fst it))"

lemma are_binders_Cons [simp]: "are_binders ((i, kind) # rest) \<longleftrightarrow> is_bare i \<and> i \<notin> fst ` set rest \<and> are_binders rest"
  by (auto simp: are_binders_def)

subsection \<open>Values\<close>

text \<open>A value that the slots do not fix is any that may be right.\<close>

definition set_term :: "census \<Rightarrow> name \<Rightarrow> term \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> program" where
  "set_term c x e all bound = (case slot_value c False (objects_of bound) e of
    Known v \<Rightarrow> Assign x v
  | _ \<Rightarrow> Sequence (AssignAny any_value)
      (Sequence (Test (slot_atom c bound (Compare Equal (Var any_value) e) (\<not> all))) (Assign x (Var any_value))))"

text \<open>A stronger or a weaker formula for one inside a program.\<close>

type_synonym conditions = "standing \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> formula"

primrec set_value :: "census \<Rightarrow> conditions \<Rightarrow> name \<Rightarrow> new_value \<Rightarrow> bool \<Rightarrow> standing \<Rightarrow> program" where
  "set_value c condition x (Always e) all bound = set_term c x e all bound"
| "set_value c condition x (Conditional p yes no) all bound = Choice
    (Sequence (Test (condition bound p (\<not> all))) (set_term c x yes all bound))
    (Sequence (Test (Not (condition bound p all))) (set_term c x no all bound))"

primrec new_fits :: "census \<Rightarrow> new_value \<Rightarrow> bool" where
  "new_fits c (Always e) \<longleftrightarrow> term_fits c e"
| "new_fits c (Conditional p yes no) \<longleftrightarrow> list_all (part_fits c) (qdl_parts p) \<and> term_fits c yes \<and> term_fits c no"

lemma written_set_term: "y \<in> set (written (set_term c x e all bound)) \<Longrightarrow> y = x \<or> y = any_value"
  by (auto simp: set_term_def split: valued.splits)

lemma written_set_value: "y \<in> set (written (set_value c condition x new all bound)) \<Longrightarrow> y = x \<or> y = any_value"
  by (cases new) (auto dest: written_set_term)

lemma set_term_no_game: "\<not> is_game (set_term c x e all bound)"
  by (simp add: set_term_def split: valued.split)

lemma set_term_keeps: "run M (set_term c x e all bound) z z' \<Longrightarrow> z' = z(any_value := z' any_value, x := z' x)"
  by (drule run_writes) (use written_set_term in \<open>fastforce simp: same_except_def among_iff fun_upd_apply\<close>)

definition can_give :: "interpretation \<Rightarrow> program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> real \<Rightarrow> bool" where
  "can_give M a x z r \<longleftrightarrow> (\<exists>z'. run M a z z' \<and> z' x = r)"

lemma can_give_simps [simp]:
  "can_give M (Assign x e) x z r \<longleftrightarrow> r = value M e z"
  "can_give M (Choice a b) x z r \<longleftrightarrow> can_give M a x z r \<or> can_give M b x z r"
  "can_give M (Sequence (Test p) a) x z r \<longleftrightarrow> holds M p z \<and> can_give M a x z r"
  "can_give M (Sequence (AssignAny y) a) x z r \<longleftrightarrow> (\<exists>v. can_give M a x (z(y := v)) r)"
  "can_give M (nested any_choice choices body binds bound) x z r \<longleftrightarrow>
    (\<exists>inner \<in> openings choices binds bound. can_give M (body inner) x z r)"
  by (auto simp: can_give_def fun_upd_apply)

context slotted
begin

lemma candidates_cover:
  assumes "displays who F z" and "is_of kind r"
  shows "\<exists>slot \<in> set (candidates c True kind). stands who kind slot r"
proof (cases "is_population c \<and> is_numbered c r")
  case True
  then obtain k where "k < slot_count c" and "r = who k" by (auto simp: is_numbered_def population_who [OF assms(1)])
  with assms(2) slot_sort [OF displaysD(1) [OF assms(1)]] show ?thesis
    by (intro bexI [of _ "Some k"]) (auto simp: stands_def candidates_def)
next
  case False
  with assms(2) others [of kind] show ?thesis by (intro bexI [of _ None]) (auto simp: stands_def candidates_def)
qed

lemma instances_stand: "is_sorted who \<Longrightarrow> slot \<in> set (instances c kind) \<Longrightarrow> \<exists>r. stands who kind slot r"
  using others [of kind]
  by (auto simp: instances_def candidates_def stands_def is_sorted_def has_slot_def split: if_splits)

lemma true_candidates: "slot \<in> set (candidates c False kind) \<Longrightarrow> slot \<in> set (instances c kind)"
  by (simp add: instances_def candidates_def)

lemma opening_exists:
  "sees who bound olds w z \<Longrightarrow> are_binders binds \<Longrightarrow> is_binding is_of binds w here \<Longrightarrow>
    \<forall>(i, kind) \<in> set binds. \<exists>slot \<in> set (choices kind). stands who kind slot (variables_of here i) \<Longrightarrow>
    \<exists>inner \<in> openings choices binds bound. \<exists>olds. sees who inner olds here z"
proof (induction binds arbitrary: bound olds w)
  case (Cons first rest)
  obtain i kind where first: "first = (i, kind)" by fastforce
  with Cons.prems(2,3) obtain r where later: "is_binding is_of rest (setting w i r) here" by (auto simp: binding_first)
  with Cons.prems(2,4) obtain slot where "slot \<in> set (choices kind)" and stands: "stands who kind slot r"
    by (auto simp: first is_bindingD(3) [OF later] fun_upd_apply)
  with Cons.IH [OF sees_entering [OF Cons.prems(1) _ stands] _ later] Cons.prems(2,4) show ?case by (auto simp: first)
qed auto

lemma opening_covers:
  assumes seen: "sees who bound olds w z" and "are_binders binds" and "is_binding is_of binds w here"
  shows "\<exists>inner \<in> openings (candidates c True) binds bound. \<exists>olds. sees who inner olds here z"
  by (rule opening_exists [OF assms])
    (use candidates_cover [OF sees_displays [OF seen] is_bindingD(2) [OF assms(3)]] in blast)

lemma opening_realized:
  assumes "\<And>kind slot. slot \<in> set (choices kind) \<Longrightarrow> slot \<in> set (instances c kind)"
  shows "sees who bound olds w z \<Longrightarrow> are_binders binds \<Longrightarrow> inner \<in> openings choices binds bound \<Longrightarrow>
    \<exists>here olds. is_binding is_of binds w here \<and> sees who inner olds here z"
proof (induction binds arbitrary: bound olds w)
  case (Cons first rest)
  obtain i kind where first: "first = (i, kind)" by fastforce
  with Cons.prems(3) obtain slot where "slot \<in> set (choices kind)"
    and later: "inner \<in> openings choices rest ((i, kind, slot) # bound)" by auto
  with instances_stand [OF seesD(1) [OF Cons.prems(1)] assms] obtain r where r: "stands who kind slot r" by blast
  with Cons.IH [OF sees_entering [OF Cons.prems(1) _ r] _ later] Cons.prems(2) show ?case
    by (auto simp: first binding_first stands_def)
qed auto

lemma set_term_toward:
  assumes seen: "sees who bound olds w z" and fits: "term_fits c e"
  shows "toward (\<not> all) (can_give M (set_term c x e all bound) x z r) (r = worth M e w)"
  using slot_value_known [OF sees_knows [OF seen] fits, of False]
    slot_equation(1) [OF sees_scratched [OF seen] fits, of any_value "Var any_value" _ "\<not> all" r]
  by (cases all) (auto simp: set_term_def fun_upd_apply split: valued.split)

lemma sees_set_term:
  assumes "sees who bound olds w z" and "is_bare x" and "is_real_in bound x" and "run M (set_term c x e all bound) z z'"
  shows "sees who bound olds (setting w x (z' x)) z'"
  by (subst (2) set_term_keeps [OF assms(4)]) (intro sees_assigned sees_scratched assms scratch_names)

end

locale conditioned = slotted +
  fixes condition :: conditions
  assumes condition_toward: "sees who bound olds w z \<Longrightarrow> list_all (part_fits c) (qdl_parts p) \<Longrightarrow>
    toward stronger (holds M (condition bound p stronger) z) (qdl_holds M is_of p w)"
begin

lemma set_value_toward:
  assumes seen: "sees who bound olds w z" and "new_fits c new"
  shows "toward (\<not> all) (can_give M (set_value c condition x new all bound) x z r) (r = new_worth M is_of new w)"
proof (cases new)
  case (Conditional p yes no)
  with assms(2) set_term_toward [OF seen, of yes all x r] set_term_toward [OF seen, of no all x r]
    condition_toward [OF seen, of p True] condition_toward [OF seen, of p False]
  show ?thesis by (cases all) auto
qed (use assms set_term_toward in simp)

end

end
