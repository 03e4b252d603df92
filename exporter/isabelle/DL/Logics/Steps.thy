section \<open>Programs that take their steps in turn\<close>

theory Steps
  imports "../Rules/Solution" Quantifiers
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

lemma run_relations:
  "run M (Sequence a b) = run M a OO run M b"
  "run M (Choice a b) = sup (run M a) (run M b)"
  "run M (Loop a) = (run M a)\<^sup>*\<^sup>*"
  by (auto simp: fun_eq_iff)

fun in_turn :: "program list \<Rightarrow> program" where
  "in_turn [] = Test Truth"
| "in_turn [a] = a"
| "in_turn (a # b # rest) = Sequence a (in_turn (b # rest))"

lemma run_in_turn: "run M (in_turn (a # rest)) s s' \<longleftrightarrow> (\<exists>middle. run M a s middle \<and> run M (in_turn rest) middle s')"
  by (cases rest) simp_all

lemma run_appended:
  "run M (in_turn (first @ second)) s s' \<longleftrightarrow>
    (\<exists>middle. run M (in_turn first) s middle \<and> run M (in_turn second) middle s')"
  by (induction first arbitrary: s) (auto simp: run_in_turn)

lemma in_turn_game [simp]: "is_game (in_turn steps) \<longleftrightarrow> (\<exists>a \<in> set steps. is_game a)"
  by (induction steps rule: in_turn.induct) simp_all

lemma run_choices: "run M (in_turn (map AssignAny names)) s s' \<longleftrightarrow> same_except (among names) s s'"
proof (induction names arbitrary: s' rule: rev_induct)
  case (snoc x rest)
  have "among (rest @ [x]) = among (x # rest)" by (auto simp: fun_eq_iff among_iff)
  with snoc show ?case by (simp add: run_appended same_except_more)
qed simp

lemma values_chosen:
  assumes "length keys = length names" and "distinct names"
  shows "\<exists>z. same_except (among names) s z \<and> map z names = map f keys \<and>
    (\<forall>(key, x) \<in> set (zip keys names). z x = f key)"
  using assms
proof (induction rule: list_induct2)
  case (Cons key keys x names)
  then obtain z where "same_except (among names) s z" "map z names = map f keys"
    "\<forall>(key, x) \<in> set (zip keys names). z x = f key" by auto
  with Cons.prems show ?case
    by (intro exI [of _ "z(x := f key)"] conjI)
      (auto simp: same_except_more, auto simp: fun_upd_apply dest: set_zip_rightD)
qed simp

subsection \<open>Assignments\<close>

text \<open>No term reads a variable assigned before it, so assigning in turn is assigning at once.\<close>

fun in_any_order :: "equations \<Rightarrow> bool" where
  "in_any_order [] \<longleftrightarrow> True"
| "in_any_order ((x, e) # later) \<longleftrightarrow> \<not> equations_any_free (named x) later \<and> in_any_order later"

lemma in_any_order_distinct: "in_any_order changes \<Longrightarrow> distinct (map fst changes)"
  by (induction changes rule: in_any_order.induct) (auto simp: equations_any_free_def list_ex_iff named_def)

lemma mapped_state_apply:
  "mapped_state M changes s x = (case map_of changes x of Some e \<Rightarrow> value M e s | None \<Rightarrow> s x)"
  by (simp add: mapped_state_def solved_for_def split: option.split)

lemma mapped_in_turn:
  "mapped_state M [] s = s"
  "\<not> equations_any_free (named x) later \<Longrightarrow>
    mapped_state M ((x, e) # later) s = mapped_state M later (s(x := value M e s))"
  by (auto simp: mapped_state_apply fun_eq_iff fun_upd_apply value_update named_def [of x x]
      dest: lookup_unmentioned split: option.split)

definition assignments_of :: "equations \<Rightarrow> program list" where
  "assignments_of changes = map (\<lambda>(x, e). Assign x e) changes"

lemma run_assignments:
  "in_any_order changes \<Longrightarrow> run M (in_turn (assignments_of changes)) s s' \<longleftrightarrow> s' = mapped_state M changes s"
  by (induction changes arbitrary: s rule: in_any_order.induct)
    (simp_all add: assignments_of_def run_in_turn mapped_in_turn)

lemma holds_assignments:
  "in_any_order changes \<Longrightarrow>
    holds M (foldr Box (assignments_of changes) post) s \<longleftrightarrow> holds M post (mapped_state M changes s)"
  by (induction changes arbitrary: s rule: in_any_order.induct) (simp_all add: assignments_of_def mapped_in_turn)

subsection \<open>Swapping two names\<close>

lemma swapped_game [simp]: "is_game (program_swap x y a) \<longleftrightarrow> is_game a"
  by (induction a rule: program_induction) simp_all

lemma run_swap:
  assumes "\<not> is_game a"
  shows "run M (program_swap x y a) s s' \<longleftrightarrow> run M a (swap_state x y s) (swap_state x y s')"
  using wins_swap [of M x y a "\<lambda>u. u = s'" s] assms by (auto simp: wins_run)

end
