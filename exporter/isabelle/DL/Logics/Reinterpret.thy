section \<open>A formula means the same whatever the names that it lacks stand for\<close>

theory Reinterpret
  imports Names
begin

text \<open>The interpretations differ at most in the predicates that are \<open>own\<close>.\<close>

definition alike :: "(name \<Rightarrow> bool) \<Rightarrow> interpretation \<Rightarrow> interpretation \<Rightarrow> bool" where
  "alike own M M' \<longleftrightarrow> value M = value M' \<and>
    (\<forall>p. avoids own (symbol_names p) \<longrightarrow> predicate_in M p = predicate_in M' p)"

lemma alike_refl [simp]: "alike own M M"
  by (simp add: alike_def)

lemma value_alike: "alike own M M' \<Longrightarrow> value M = value M'"
  by (simp add: alike_def)

lemma solves_alike: "alike own M M' \<Longrightarrow> solves M = solves M'"
  unfolding solves_def [abs_def] by (simp only: value_alike)

lemma
  assumes "alike own M M'"
  shows holds_alike: "avoids own (formula_names p) \<Longrightarrow> holds M p = holds M' p"
    and wins_alike: "avoids own (program_names a) \<Longrightarrow> wins M a = wins M' a"
proof -
  have "avoids own (symbol_names f) \<Longrightarrow> predicate_in M f = predicate_in M' f" for f
    using assms by (simp add: alike_def)
  note same = this value_alike [OF assms] solves_alike [OF assms]
  show "avoids own (formula_names p) \<Longrightarrow> holds M p = holds M' p"
    and "avoids own (program_names a) \<Longrightarrow> wins M a = wins M' a"
    by (induction p and a) (simp_all add: same holds.simps [abs_def] wins.simps [abs_def])
qed

lemma run_alike: "alike own M M' \<Longrightarrow> avoids own (program_names a) \<Longrightarrow> run M a = run M' a"
  by (induction a rule: program_induction; intro ext)
    (simp_all add: value_alike [of own M M'] solves_alike [of own M M'] holds_alike [of own M M'])

subsection \<open>Variables\<close>

text \<open>\<open>P\<close> does not depend on the variables that are \<open>own\<close>.\<close>

definition ignores :: "(name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "ignores own P \<longleftrightarrow> (\<forall>s z. same_except own s z \<longrightarrow> P s \<longrightarrow> P z)"

lemma ignoresI: "(\<And>s z. same_except own s z \<Longrightarrow> P s \<Longrightarrow> P z) \<Longrightarrow> ignores own P"
  unfolding ignores_def by blast

lemma ignoresD: "ignores own P \<Longrightarrow> same_except own s z \<Longrightarrow> P s \<longleftrightarrow> P z"
  unfolding ignores_def using same_except_sym by blast

lemma ignores_fewer: "ignores many P \<Longrightarrow> (\<And>x. few x \<Longrightarrow> many x) \<Longrightarrow> ignores few P"
  unfolding ignores_def using same_except_wider by metis

lemma ignores_not: "ignores own P \<Longrightarrow> ignores own (\<lambda>s. \<not> P s)"
  by (blast intro: ignoresI dest: ignoresD)

lemma ignores_both:
  "ignores own P \<Longrightarrow> ignores own Q \<Longrightarrow> ignores own (\<lambda>s. join (P s) (Q s))"
  by (rule ignoresI) (simp add: ignoresD [of own P] ignoresD [of own Q])

lemma ignores_bound: "ignores own P \<Longrightarrow> ignores own (\<lambda>s. quantifier (\<lambda>v. P (s(x := v))))"
  by (rule ignoresI) (simp add: ignoresD [OF _ same_except_both, of own P])

lemma holds_ignores: "avoids own (formula_names p) \<Longrightarrow> ignores own (holds M p)"
  using holds_same formula_avoids ignoresI by metis

subsection \<open>A new predicate may stand for whatever depends on its arguments alone\<close>

definition arguments_for :: "name list \<Rightarrow> term list" where
  "arguments_for names = map Var names @ [natural 0]"

theorem predicates_chosen:
  assumes "distinct (map fst table)"
    and "\<And>symbol names P. (symbol, names, P) \<in> set table \<Longrightarrow>
      own symbol \<and> \<not> is_builtin symbol \<and> ignores (outside names) P"
  obtains M' where "alike own M' M"
    and "\<And>symbol names P s. (symbol, names, P) \<in> set table \<Longrightarrow>
      holds M' (Predicate symbol (arguments_for names)) s \<longleftrightarrow> P s"
proof
  define M' where "M' = M\<lparr>predicate_of := \<lambda>symbol. case map_of table symbol of
    Some (names, P) \<Rightarrow> \<lambda>arguments. \<exists>z. P z \<and> arguments = map z names @ [0]
  | None \<Rightarrow> predicate_of M symbol\<rparr>"
  have applied: "function_in M' f arguments = function_in M f arguments" for f arguments
    by (cases "(M, f, arguments)" rule: function_in.cases) (simp_all add: M'_def function_in.simps)
  have "inverse_in M' = inverse_in M" "root_in M' = root_in M"
    by (simp_all add: fun_eq_iff M'_def inverse_in_def root_in_def)
  then have "value M' e s = value M e s" for e s by (induction e) (simp_all add: applied cong: map_cong)
  moreover have "predicate_of M' p = predicate_of M p" if "avoids own (symbol_names p)" for p
    using that by (auto simp: M'_def symbol_names_def dest!: map_of_SomeD assms(2) split: option.split)
  ultimately show "alike own M' M" by (simp add: alike_def fun_eq_iff predicate_in_def applied)
  fix symbol names P s
  assume listed: "(symbol, names, P) \<in> set table"
  note fitting = assms(2) [OF this]
  then have "P s" if "P z" "map s names = map z names" for z
    using that ignoresD [of "outside names" P s z] by (simp add: same_except_def outside_iff)
  moreover have "holds M' (Predicate symbol (arguments_for names)) s \<longleftrightarrow> (\<exists>z. P z \<and> map s names = map z names)"
    using fitting listed assms(1) by (simp add: predicate_in_undefined arguments_for_def comp_def M'_def)
  ultimately show "holds M' (Predicate symbol (arguments_for names)) s \<longleftrightarrow> P s" by blast
qed

end
