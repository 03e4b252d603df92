section \<open>Formulas that the reductions build, and what they mean\<close>

theory Quantifiers
  imports "../Rules/Ode"
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

subsection \<open>Stronger and weaker formulas\<close>

text \<open>The first implies the second if \<open>stronger\<close>, and otherwise follows from it.\<close>

definition toward :: "bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool" where
  "toward stronger p q \<longleftrightarrow> (if stronger then p \<longrightarrow> q else q \<longrightarrow> p)"

lemma toward_simps [simp]: "toward True p q \<longleftrightarrow> (p \<longrightarrow> q)" "toward False p q \<longleftrightarrow> (q \<longrightarrow> p)" "toward stronger p p"
  by (simp_all add: toward_def)

lemma toward_trans: "toward stronger p q \<Longrightarrow> toward stronger q r \<Longrightarrow> toward stronger p r"
  by (auto simp: toward_def)

lemma toward_connectives:
  "toward (\<not> stronger) p p' \<Longrightarrow> toward stronger (\<not> p) (\<not> p')"
  "toward stronger p p' \<Longrightarrow> toward stronger q q' \<Longrightarrow> toward stronger (p \<and> q) (p' \<and> q')"
  "toward stronger p p' \<Longrightarrow> toward stronger q q' \<Longrightarrow> toward stronger (p \<or> q) (p' \<or> q')"
  "toward (\<not> stronger) p p' \<Longrightarrow> toward stronger q q' \<Longrightarrow> toward stronger (p \<longrightarrow> q) (p' \<longrightarrow> q')"
  "(\<And>v. toward stronger (P v) (P' v)) \<Longrightarrow> toward stronger (\<forall>v. P v) (\<forall>v. P' v)"
  "(\<And>v. toward stronger (P v) (P' v)) \<Longrightarrow> toward stronger (\<exists>v. P v) (\<exists>v. P' v)"
  by (cases stronger; auto)+

text \<open>An equivalence, from the stronger and the weaker formula for each side.\<close>

definition both_ways :: "(bool \<Rightarrow> formula) \<Rightarrow> (bool \<Rightarrow> formula) \<Rightarrow> bool \<Rightarrow> formula" where
  "both_ways p q stronger = And (Imply (p (\<not> stronger)) (q stronger)) (Imply (q (\<not> stronger)) (p stronger))"

lemma both_ways_toward:
  assumes "\<And>stronger. toward stronger (holds M (p stronger) s) P"
    and "\<And>stronger. toward stronger (holds M (q stronger) s) Q"
  shows "toward stronger (holds M (both_ways p q stronger) s) (P \<longleftrightarrow> Q)"
  using assms [of True] assms [of False] by (cases stronger) (auto simp: both_ways_def)

text \<open>Where a side condition fails, a reduction that is right whatever the formula is.\<close>

definition guarded :: "bool \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "guarded stronger condition p = (if condition then p else truth (\<not> stronger))"

lemma guarded_holds: "holds M (guarded stronger condition p) s \<longleftrightarrow> (if condition then holds M p s else \<not> stronger)"
  by (simp add: guarded_def)

lemma guarded_toward:
  "(condition \<Longrightarrow> toward stronger (holds M p s) P) \<Longrightarrow> toward stronger (holds M (guarded stronger condition p) s) P"
  by (simp add: guarded_holds toward_def)

subsection \<open>Sufficient conditions\<close>

text \<open>A side condition of a reduction. \<open>Falsity\<close> is a sufficient condition for anything.\<close>

definition given :: "bool \<Rightarrow> formula \<Rightarrow> formula" where
  "given condition p = (if condition then p else Falsity)"

lemma given_holds [simp]: "holds M (given condition p) s \<longleftrightarrow> condition \<and> holds M p s"
  by (simp add: given_def)

text \<open>Gives a name to the present value of a term.\<close>

definition naming :: "name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "naming y e body = given (\<not> term_mentions y e) (ForAll y (Imply (Compare Equal (Var y) e) body))"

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

subsection \<open>Many quantifiers\<close>

text \<open>The first name is bound innermost.\<close>

primrec quantified :: "(name \<Rightarrow> formula \<Rightarrow> formula) \<Rightarrow> name list \<Rightarrow> formula \<Rightarrow> formula" where
  "quantified quantifier [] body = body"
| "quantified quantifier (x # rest) body = quantified quantifier rest (quantifier x body)"

lemma same_except_none [simp]: "same_except (among []) s s' \<longleftrightarrow> s' = s"
  by (auto simp: same_except_def among_iff)

lemma same_except_more:
  "same_except (among (x # rest)) s s' \<longleftrightarrow> (\<exists>u v. same_except (among rest) s u \<and> s' = u(x := v))"
proof
  assume "same_except (among (x # rest)) s s'"
  then show "\<exists>u v. same_except (among rest) s u \<and> s' = u(x := v)"
    by (intro exI [of _ "s'(x := s x)"] exI [of _ "s' x"]) (simp add: same_except_def among_iff fun_upd_apply)
qed (auto simp: same_except_def among_iff)

lemma same_except_wider: "same_except few s s' \<Longrightarrow> (\<And>x. few x \<Longrightarrow> many x) \<Longrightarrow> same_except many s s'"
  by (auto simp: same_except_def)

lemma for_all_iff:
  "holds M (quantified ForAll names body) s \<longleftrightarrow> (\<forall>s'. same_except (among names) s s' \<longrightarrow> holds M body s')"
  by (induction names arbitrary: body; simp add: same_except_more; blast)

lemma exists_iff:
  "holds M (quantified ThereExists names body) s \<longleftrightarrow> (\<exists>s'. same_except (among names) s s' \<and> holds M body s')"
  by (induction names arbitrary: body) (auto simp: same_except_more)

lemma for_all_holds:
  "holds M (quantified ForAll names body) s \<Longrightarrow> same_except (among names) s s' \<Longrightarrow> holds M body s'"
  by (simp add: for_all_iff)

subsection \<open>Modalities\<close>

definition modal :: "bool \<Rightarrow> program \<Rightarrow> formula \<Rightarrow> formula" where
  "modal is_box a post = (if is_box then Box a post else Diamond a post)"

definition after :: "bool \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow> bool" where
  "after is_box runs P \<longleftrightarrow> (if is_box then \<forall>s'. runs s' \<longrightarrow> P s' else \<exists>s'. runs s' \<and> P s')"

lemma after_simps [simp]:
  "after True runs P \<longleftrightarrow> (\<forall>s'. runs s' \<longrightarrow> P s')" "after False runs P \<longleftrightarrow> (\<exists>s'. runs s' \<and> P s')"
  by (simp_all add: after_def)

lemma holds_modal: "\<not> is_game a \<Longrightarrow> holds M (modal is_box a post) s \<longleftrightarrow> after is_box (run M a s) (holds M post)"
  by (simp add: modal_def after_def wins_run)

lemma after_mono: "after is_box runs P \<Longrightarrow> (\<And>s. P s \<Longrightarrow> Q s) \<Longrightarrow> after is_box runs Q"
  by (cases is_box) auto

lemma after_toward:
  "(\<And>s. toward stronger (P s) (Q s)) \<Longrightarrow> toward stronger (after is_box runs P) (after is_box runs Q)"
  by (cases stronger; cases is_box) auto

text \<open>An invariant has to be kept only in the states that differ from the first in what a round writes.\<close>

lemma invariant_kept:
  assumes "once\<^sup>*\<^sup>* s s'" and "J s" and "\<And>u u'. once u u' \<Longrightarrow> same_except changed u u'"
    and "\<And>u u'. same_except changed s u \<Longrightarrow> J u \<Longrightarrow> once u u' \<Longrightarrow> J u'"
  shows "same_except changed s s' \<and> J s'"
  using assms(1) by induction (use assms(2-4) same_except_trans same_except_refl in blast)+

end
