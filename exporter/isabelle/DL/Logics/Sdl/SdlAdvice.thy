section \<open>SdL: advice, and the names that a statement holds and writes\<close>

theory SdlAdvice
  imports "../Names" SdlSemantics
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

datatype (plugins only: code) sdl_subject = OfRun stochastic | OfBound sdl

datatype (plugins only: code) sdl_advice =
    Budget name
  | SInvariant formula
  | Shares "term" "term"
  | Integral "(term \<times> term) list"
  | Potential "term" "term"
  | Split "term"
  | Estimate "term"
  | Exceed name "term" "term"
  | Supermartingale "term" "term"
  | Rounds formula "term"
  | Escape "term" "term" "term"
  | SChoose "term"
  | SUnroll
  | SAbbreviate
  | SUnread

type_synonym sdl_advised = "(sdl_subject \<times> sdl_advice) list"

text \<open>Whether the reduction is that of format 2, the advice, and the symbols that abbreviate formulas.\<close>

datatype (plugins only: code) sdl_guidance =
  SdlGuidance (is_later_format: bool) (all_advice: sdl_advised) (claim_symbols: "(sdl \<times> name) list")

definition advice_on :: "sdl_guidance \<Rightarrow> sdl_subject \<Rightarrow> (sdl_advice \<Rightarrow> 'a list) \<Rightarrow> 'a list" where
  "advice_on g key read = concat (map (\<lambda>(subject, item). if subject = key then read item else []) (all_advice g))"

lemma some_advice: "(\<exists>item. P item) \<longleftrightarrow> (\<exists>b. P (Budget b)) \<or> (\<exists>j. P (SInvariant j)) \<or> (\<exists>c d. P (Shares c d)) \<or>
    (\<exists>pieces. P (Integral pieces)) \<or> (\<exists>v r. P (Potential v r)) \<or> (\<exists>c. P (Split c)) \<or> (\<exists>q. P (Estimate q)) \<or>
    (\<exists>y l q. P (Exceed y l q)) \<or> (\<exists>v k. P (Supermartingale v k)) \<or> (\<exists>j e. P (Rounds j e)) \<or>
    (\<exists>v u r. P (Escape v u r)) \<or> (\<exists>e. P (SChoose e)) \<or> P SUnroll \<or> P SAbbreviate \<or> P SUnread" (is "_ \<longleftrightarrow> ?any")
proof
  assume "\<exists>item. P item"
  then obtain item where "P item" ..
  then show ?any by (cases item) blast+
qed blast

lemma in_advice_on:
  "x \<in> set (advice_on g key read) \<longleftrightarrow> (\<exists>item. (key, item) \<in> set (all_advice g) \<and> x \<in> set (read item))"
  by (force simp: advice_on_def split: if_splits)

text \<open>Each piece of advice gives a sufficient condition, so any of them will do.\<close>

definition by_any_advice :: "sdl_guidance \<Rightarrow> sdl_subject \<Rightarrow> (sdl_advice \<Rightarrow> formula list) \<Rightarrow> formula" where
  "by_any_advice g key read = any_of (advice_on g key read)"

lemma by_any_advice_holds [unfolded some_advice]:
  "holds M (by_any_advice g key read) s \<longleftrightarrow>
    (\<exists>item. (key, item) \<in> set (all_advice g) \<and> list_ex (\<lambda>p. holds M p s) (read item))"
  by (auto simp: by_any_advice_def list_ex_iff Bex_def in_advice_on)

definition has_escape :: "sdl_advised \<Rightarrow> bool" where
  "has_escape advised \<longleftrightarrow> list_ex (\<lambda>(_, item). case item of Escape _ _ _ \<Rightarrow> True | _ \<Rightarrow> False) advised"

subsection \<open>Names\<close>

primrec changed_in :: "stochastic \<Rightarrow> name list" where
  "changed_in (SAssign x e) = [x]"
| "changed_in (SAssignAny x) = [x]"
| "changed_in (STest p) = []"
| "changed_in (Uniform x) = [x]"
| "changed_in (Mix v a w b) = changed_in a @ changed_in b"
| "changed_in (Sde increments q) = map fst (drifts increments)"
| "changed_in (SSequence a b) = changed_in a @ changed_in b"
| "changed_in (SChoice a b) = changed_in a @ changed_in b"
| "changed_in (SLoop a) = changed_in a"

primrec stochastic_names :: "stochastic \<Rightarrow> name list" where
  "stochastic_names (SAssign x e) = x # term_names e"
| "stochastic_names (SAssignAny x) = [x]"
| "stochastic_names (STest p) = formula_names p"
| "stochastic_names (Uniform x) = [x]"
| "stochastic_names (Mix v a w b) = term_names v @ term_names w @ stochastic_names a @ stochastic_names b"
| "stochastic_names (Sde increments q) =
    equations_names (drifts increments) @ equations_names (noises increments) @ formula_names q"
| "stochastic_names (SSequence a b) = stochastic_names a @ stochastic_names b"
| "stochastic_names (SChoice a b) = stochastic_names a @ stochastic_names b"
| "stochastic_names (SLoop a) = stochastic_names a"

primrec quantity_names :: "quantity \<Rightarrow> name list" where
  "quantity_names (Amount e) = term_names e"
| "quantity_names (Indicator p) = formula_names p"
| "quantity_names (Weighted f k a g) = quantity_names f @ term_names k @ stochastic_names a @ quantity_names g"

primrec sdl_names :: "sdl \<Rightarrow> name list" where
  "sdl_names (SPlain p) = formula_names p"
| "sdl_names (SNot p) = sdl_names p"
| "sdl_names (SAnd p q) = sdl_names p @ sdl_names q"
| "sdl_names (SOr p q) = sdl_names p @ sdl_names q"
| "sdl_names (SImply p q) = sdl_names p @ sdl_names q"
| "sdl_names (SEquiv p q) = sdl_names p @ sdl_names q"
| "sdl_names (SForAll x p) = x # sdl_names p"
| "sdl_names (SThereExists x p) = x # sdl_names p"
| "sdl_names (SBox a p) = program_names a @ sdl_names p"
| "sdl_names (SDiamond a p) = program_names a @ sdl_names p"
| "sdl_names (Supremum a f c) = stochastic_names a @ quantity_names f @ term_names c"
| "sdl_names (Probability a f l c) = stochastic_names a @ quantity_names f @ term_names l @ term_names c"
| "sdl_names (ProbabilityAtLeast a f l c) = stochastic_names a @ quantity_names f @ term_names l @ term_names c"

lemma changed_names: "set (changed_in a) \<subseteq> set (stochastic_names a)"
  by (induction a) (force simp: equations_names_def)+

lemma in_noise_column:
  "(x, e) \<in> set (noise_column increments w) \<Longrightarrow> x \<in> fst ` set (drifts increments) \<and> (w, e) \<in> set (noises increments)"
  by (induction increments)
    (auto simp: noise_column_def drifts_def noises_def map_filter_simps dest: map_of_SomeD
      split: increment.splits option.splits)

lemma distinct_noise_column: "distinct (map fst (drifts increments)) \<Longrightarrow> distinct (map fst (noise_column increments w))"
proof (induction increments)
  case (Cons first rest)
  obtain x e terms where first: "first = Increment x e terms" by (cases first)
  with Cons.prems have "distinct (map fst ((x, e) # drifts rest))" by (simp add: drifts_def)
  with Cons.IH have "distinct (x # map fst (noise_column rest w))" by (auto dest: in_noise_column)
  then show ?case by (simp add: first noise_column_def map_filter_simps split: option.split)
qed (simp add: noise_column_def map_filter_simps)

end
