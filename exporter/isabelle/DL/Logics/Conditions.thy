section \<open>Formulas that the reductions build, and what they mean\<close>

theory Conditions
  imports "../Rules/Ode" ExtendedSemantics
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del]

lemma with_inputs_same: "with_inputs inputs s chosen \<longleftrightarrow> same_except (among inputs) s chosen"
  by (auto simp: with_inputs_def same_except_def among_iff)

text \<open>The first name is bound innermost.\<close>

primrec quantified :: "(name \<Rightarrow> formula \<Rightarrow> formula) \<Rightarrow> name list \<Rightarrow> formula \<Rightarrow> formula" where
  "quantified quantifier [] body = body"
| "quantified quantifier (x # rest) body = quantified quantifier rest (quantifier x body)"

lemma for_all_holds:
  "holds M (quantified ForAll names body) s \<Longrightarrow> same_except (among names) s s' \<Longrightarrow> holds M body s'"
proof (induction names arbitrary: body s')
  case Nil
  then show ?case by (simp add: same_except_def among_iff flip: fun_eq_iff)
next
  case (Cons x rest)
  then have "same_except (among rest) s (s'(x := s x))"
    by (simp add: same_except_def among_iff fun_upd_apply)
  from Cons.IH [OF Cons.prems(1) [unfolded quantified.simps] this] show ?case
    by (auto dest: spec [of _ "s' x"])
qed

lemma exists_holds:
  "holds M (quantified ThereExists names body) s \<Longrightarrow> \<exists>s'. same_except (among names) s s' \<and> holds M body s'"
proof (induction names arbitrary: body)
  case (Cons x rest)
  from Cons.IH [OF Cons.prems [unfolded quantified.simps]] obtain s' v
    where "same_except (among rest) s s'" "holds M body (s'(x := v))" by auto
  then show ?case by (intro exI [of _ "s'(x := v)"]) (simp add: same_except_def among_iff)
qed (auto intro: exI [of _ s])

text \<open>A side condition of a reduction. \<open>Falsity\<close> is a sufficient condition for anything.\<close>

definition only_if :: "bool \<Rightarrow> formula \<Rightarrow> formula" where
  "only_if condition p = (if condition then p else Falsity)"

lemma only_if_holds [simp]: "holds M (only_if condition p) s \<longleftrightarrow> condition \<and> holds M p s"
  by (simp add: only_if_def)

text \<open>Gives a name to the present value of a term.\<close>

definition naming :: "name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "naming y e body = only_if (\<not> term_mentions y e) (ForAll y (Imply (Compare Equal (Var y) e) body))"

lemma naming_holds: "holds M (naming y e body) s \<Longrightarrow> holds M body (s(y := value M e s))"
  by (auto simp: naming_def value_update)

text \<open>The disjunction of sufficient conditions, grouped to the left.\<close>

primrec any_of :: "formula list \<Rightarrow> formula" where
  "any_of [] = Falsity"
| "any_of (first # rest) = foldl Or first rest"

lemma any_of_holds [simp]: "holds M (any_of conditions) s \<longleftrightarrow> (\<exists>p \<in> set conditions. holds M p s)"
proof -
  have "holds M (foldl Or first rest) s \<longleftrightarrow> (\<exists>p \<in> set (first # rest). holds M p s)" for first rest
    by (induction rest arbitrary: first) auto
  then show ?thesis by (cases conditions) simp_all
qed

lemma conjunction_holds: "holds M (foldr And facts p) s \<longleftrightarrow> list_all (\<lambda>q. holds M q s) facts \<and> holds M p s"
  by (induction facts) simp_all

end
