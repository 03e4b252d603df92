section \<open>Sequents, the shape that every rule gives to them, and what makes a rule sound\<close>

theory Sequent
  imports "Syntax/Substitution"
begin

datatype (plugins only: code) side = Left | Right

primrec opposite :: "side \<Rightarrow> side" where
  "opposite Left = Right"
| "opposite Right = Left"

type_synonym signed = "side \<times> formula"
type_synonym sequent = "signed list"

text \<open>What is known of a formula in a state that falsifies its sequent.\<close>

fun assumed :: "interpretation \<Rightarrow> state \<Rightarrow> signed \<Rightarrow> bool" where
  "assumed M s (side, p) \<longleftrightarrow> (holds M p s \<longleftrightarrow> side = Left)"

definition sequent_valid :: "sequent \<Rightarrow> bool" where
  "sequent_valid sequent \<longleftrightarrow> (\<forall>M s. \<not> list_all (assumed M s) sequent)"

text \<open>Which formulas of the conclusion a premise may keep.\<close>

datatype (plugins only: code) "context" = All | Avoiding "name list" | Swapped name name

datatype (plugins only: code) premise = With "context" "signed list"

text \<open>The principal formulas, a variable that must be fresh, and the premises.\<close>

datatype (plugins only: code) inference = Inference "signed list" "name option" "premise list"

abbreviation infer :: "signed list \<Rightarrow> premise list \<Rightarrow> inference option" where
  "infer formulas premises \<equiv> Some (Inference formulas None premises)"

abbreviation infer_fresh :: "name \<Rightarrow> signed list \<Rightarrow> premise list \<Rightarrow> inference option" where
  "infer_fresh y formulas premises \<equiv> Some (Inference formulas (Some y) premises)"

text \<open>
  What a valid premise shows, when the conclusion is false in \<open>s\<close>: the added formulas fail in each
  state in which the kept ones still have their truth values.
\<close>

fun excluded :: "interpretation \<Rightarrow> state \<Rightarrow> premise \<Rightarrow> bool" where
  "excluded M s (With All added) \<longleftrightarrow> \<not> list_all (assumed M s) added"
| "excluded M s (With (Avoiding changed) added) \<longleftrightarrow>
    (\<forall>s'. same_except (among changed) s s' \<longrightarrow> \<not> list_all (assumed M s') added)"
| "excluded M s (With (Swapped x y) added) \<longleftrightarrow> \<not> list_all (assumed M (swap_state x y s)) added"

text \<open>What the premises show. A fresh variable may be given any value first.\<close>

fun shown :: "interpretation \<Rightarrow> state \<Rightarrow> inference \<Rightarrow> bool" where
  "shown M s (Inference formulas None premises) \<longleftrightarrow> list_all (excluded M s) premises"
| "shown M s (Inference formulas (Some y) premises) \<longleftrightarrow>
    list_all (\<lambda>f. \<not> mentions y (snd f)) formulas \<and> (\<forall>v. list_all (excluded M (s(y := v))) premises)"

primrec principal :: "inference \<Rightarrow> signed list" where
  "principal (Inference formulas fresh premises) = formulas"

text \<open>
  A rule gives \<open>None\<close> for arguments that it refuses. The theory \<open>Verified\<close> shows that a step that
  fits a sound inference has a valid conclusion if its premises are valid.
\<close>

definition sound :: "inference option \<Rightarrow> bool" where
  "sound outcome \<longleftrightarrow>
    (\<forall>i M s. outcome = Some i \<longrightarrow> list_all (assumed M s) (principal i) \<longrightarrow> \<not> shown M s i)"

lemma refusal_sound [simp]: "sound None"
  by (simp add: sound_def)

lemma soundI:
  "(\<And>M s. list_all (assumed M s) (principal i) \<Longrightarrow> shown M s i \<Longrightarrow> False) \<Longrightarrow> sound (Some i)"
  by (auto simp: sound_def)

end
