section \<open>Advice for DAL and PdTL, and the formulas that it abbreviates\<close>

text \<open>
  Advice says which invariants and witnesses to use. Wrong advice gives a condition that cannot be
  proved, so nothing is assumed of it.
\<close>

theory Advice
  imports ExtendedNames
begin

datatype (plugins only: code) advice =
    Invariant formula
  | Cuts equations "(formula \<times> term) list" \<comment> \<open>old values, and cuts with their cofactors\<close>
  | Steer equations
  | Variant equations "term" name "term" \<comment> \<open>inputs, the variant, and a name and a term for its least rate\<close>
  | Lower
  | Refine extended_program
  | Abbreviate
  | Approach name equations
  | Crossings "term list"
  | Exact
  | Relax
  | Unread

datatype (plugins only: code) subject = AboutProgram extended_program | AboutFormula extended

text \<open>All that steers a reduction. \<open>in_format_2\<close>: the statement or the advice has a record that format 2 adds.\<close>

datatype (plugins only: code) guidance =
  Guidance (in_dal: bool) (in_format_2: bool) (pieces: "(subject \<times> advice) list") (taken: "name list")

text \<open>The names that the reduction may use for itself.\<close>

definition is_own :: "guidance \<Rightarrow> name \<Rightarrow> bool" where
  "is_own g = outside (taken g)"

definition advice_for :: "guidance \<Rightarrow> subject \<Rightarrow> advice list" where
  "advice_for g key = map snd (filter (\<lambda>(about, _). about = key) (pieces g))"

text \<open>What \<open>read\<close> makes of each piece of advice about \<open>key\<close>.\<close>

definition by_advice :: "guidance \<Rightarrow> subject \<Rightarrow> (advice \<Rightarrow> 'a list) \<Rightarrow> 'a list" where
  "by_advice g key read = concat (map read (advice_for g key))"

lemma set_by_advice [simp]: "set (by_advice g key read) = (\<Union>told \<in> set (advice_for g key). set (read told))"
  by (simp add: by_advice_def)

definition is_advised :: "guidance \<Rightarrow> subject \<Rightarrow> advice \<Rightarrow> bool" where
  "is_advised g key told \<longleftrightarrow> list_ex (\<lambda>(about, it). it = told \<and> about = key) (pieces g)"

subsection \<open>Abbreviations\<close>

text \<open>
  A predicate of the reduction's own may stand for a formula. An obligation is valid whatever its
  symbols mean, so also if this one means the formula.
\<close>

fun abbreviations :: "nat \<Rightarrow> (subject \<times> advice) list \<Rightarrow> (extended \<times> nat) list" where
  "abbreviations k [] = []"
| "abbreviations k ((about, told) # rest) = (case about of
    AboutFormula p \<Rightarrow> if told = Abbreviate then [(p, k)] else []
  | AboutProgram _ \<Rightarrow> []) @ abbreviations (Suc k) rest"

text \<open>dlcheck refuses a symbol that is taken only if it comes to use it.\<close>

definition claimed :: "guidance \<Rightarrow> (extended \<times> nat) list" where
  "claimed g = filter (\<lambda>(p, k). is_own g (own_name ''claim'' k)) (abbreviations 0 (pieces g))"

definition claim :: "nat \<Rightarrow> extended \<Rightarrow> formula" where
  "claim k p = Predicate (own_name ''claim'' k) (arguments_for (in_order (extended_names p)))"

definition abbreviated :: "guidance \<Rightarrow> bool \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> formula" where
  "abbreviated g stronger p reduced = (case map_of (abbreviations 0 (pieces g)) p of
    Some k \<Rightarrow> if is_own g (own_name ''claim'' k) then (if stronger then Or else And) (claim k p) reduced else reduced
  | None \<Rightarrow> reduced)"

text \<open>The names of the advice that the soundness of the reduction depends on.\<close>

definition advice_names :: "advice \<Rightarrow> name list" where
  "advice_names told = (case told of Invariant j \<Rightarrow> formula_names j | Refine a \<Rightarrow> extended_program_names a | _ \<Rightarrow> [])"

definition guided :: "bool \<Rightarrow> bool \<Rightarrow> (subject \<times> advice) list \<Rightarrow> extended \<Rightarrow> guidance" where
  "guided is_dal is_later advised statement = Guidance is_dal is_later advised (remdups (extended_names statement @
    concat (map (advice_names \<circ> snd) advised) @ concat (map (extended_names \<circ> fst) (abbreviations 0 advised))))"

definition faithful :: "guidance \<Rightarrow> interpretation \<Rightarrow> bool" where
  "faithful g M \<longleftrightarrow> (\<forall>(about, told) \<in> set (pieces g). avoids (is_own g) (advice_names told)) \<and>
    (\<forall>(p, k) \<in> set (claimed g). holds M (claim k p) = extended_holds M p)"

lemma advice_avoids: "faithful g M \<Longrightarrow> told \<in> set (advice_for g key) \<Longrightarrow> avoids (is_own g) (advice_names told)"
  by (auto simp: faithful_def advice_for_def)

lemma abbreviated_cases:
  assumes "faithful g M"
  shows "holds M (abbreviated g True p reduced) s \<Longrightarrow> extended_holds M p s \<or> holds M reduced s"
    and "extended_holds M p s \<Longrightarrow> holds M reduced s \<Longrightarrow> holds M (abbreviated g False p reduced) s"
  using assms by (auto simp: abbreviated_def faithful_def claimed_def split: option.splits if_splits dest!: map_of_SomeD)

lemma abbreviated_sound:
  "faithful g M \<Longrightarrow> toward stronger (extended_holds M p s) Q \<Longrightarrow> toward stronger (holds M reduced s) Q \<Longrightarrow>
    toward stronger (holds M (abbreviated g stronger p reduced) s) Q"
  using abbreviated_cases [of g M p] by (cases stronger) auto

text \<open>A refutation abbreviates nothing.\<close>

definition can_abbreviate :: "guidance \<Rightarrow> bool \<Rightarrow> bool" where
  "can_abbreviate g is_proof \<longleftrightarrow>
    (if is_proof then distinct (map (own_name ''claim'' \<circ> snd) (claimed g)) else claimed g = [])"

lemma guided_avoids:
  assumes "g = guided is_dal is_later advised statement"
  shows "avoids (is_own g) (extended_names statement)"
    and "\<forall>(about, told) \<in> set (pieces g). avoids (is_own g) (advice_names told)"
    and "(p, k) \<in> set (claimed g) \<Longrightarrow> avoids (is_own g) (extended_names p)"
  by (force simp: assms guided_def claimed_def is_own_def avoids_outside)+

lemma faithful_for_refutation:
  "g = guided is_dal is_later advised statement \<Longrightarrow> can_abbreviate g False \<Longrightarrow> faithful g M"
  by (frule guided_avoids(2)) (simp add: faithful_def can_abbreviate_def)

theorem faithful_exists:
  assumes guided: "g = guided is_dal is_later advised statement" and "can_abbreviate g True"
  obtains M' where "alike (is_own g) M' M" and "faithful g M'"
proof -
  let ?row = "\<lambda>(p, k). (own_name ''claim'' k, in_order (extended_names p), extended_holds M p)"
  let ?table = "map ?row (claimed g)"
  have "outside (in_order names) = outside names" for names by (simp add: fun_eq_iff outside_iff)
  moreover have "\<not> is_builtin (own_name ''claim'' k)" for k by (simp add: is_builtin_def own_name_def)
  ultimately have "is_own g symbol \<and> \<not> is_builtin symbol \<and> ignores (outside names) P"
    if "(symbol, names, P) \<in> set ?table" for symbol names P
    using that by (auto simp: claimed_def only_its_names)
  moreover have "distinct (map fst ?table)" using assms(2) by (simp add: can_abbreviate_def comp_def split_def)
  ultimately obtain M' where same: "alike (is_own g) M' M" and chosen: "\<And>symbol names P s.
      (symbol, names, P) \<in> set ?table \<Longrightarrow> holds M' (Predicate symbol (arguments_for names)) s \<longleftrightarrow> P s"
    using predicates_chosen [of ?table "is_own g" M] by blast
  have "holds M' (claim k p) = extended_holds M' p" if listed: "(p, k) \<in> set (claimed g)" for p k
    unfolding claim_def extended_alike [OF same guided_avoids(3) [OF guided listed]]
    by (intro ext chosen) (use listed in force)
  with same guided_avoids(2) [OF guided] show thesis by (intro that [of M']) (auto simp: faithful_def)
qed

end
