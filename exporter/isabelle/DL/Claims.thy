section \<open>From the steps of a checked certificate to the theorems of its export\<close>

theory Claims
  imports Notations Rewriting Verified
begin

lemma entails_sequent: "entails left right \<longleftrightarrow> sequent_valid (sequent left right)"
  by (simp add: entails_def sequent_valid_def sequent_def list_all_iff ball_Un del: not_all) blast

lemma entails_valid: "entails [] [p] \<Longrightarrow> valid p"
  by (simp add: entails_def valid_def)

subsection \<open>All steps in one evaluation\<close>

text \<open>The sequents whose validity gives \<open>goal\<close>, a conjunction of lemmas.\<close>

definition claims :: "sequent list \<Rightarrow> bool \<Rightarrow> bool" where
  "claims sequents goal \<longleftrightarrow> (list_all sequent_valid sequents \<longrightarrow> goal)"

lemma claimsI:
  "claims [sequent left right] (entails left right)"
  "claims first p \<Longrightarrow> claims second q \<Longrightarrow> claims (first @ second) (p \<and> q)"
  by (simp_all add: claims_def entails_sequent)

definition concludes :: "step list \<Rightarrow> sequent list \<Rightarrow> bool" where
  "concludes steps sequents \<longleftrightarrow> list_all (contains (map snd (check_steps [] steps))) sequents"

lemma by_steps: "claims sequents goal \<Longrightarrow> concludes steps sequents \<Longrightarrow> goal"
  using check_steps_sound [of "[]" steps] by (auto simp: claims_def concludes_def list_all_iff)

subsection \<open>One step at a time, with no oracle\<close>

lemma no_premise: "list_all sequent_valid []"
  by simp

lemma premise:
  "entails left right \<Longrightarrow> list_all sequent_valid others \<Longrightarrow>
    list_all sequent_valid (sequent left right # others)"
  by (simp add: entails_sequent)

lemma by_step:
  "list_all sequent_valid given \<Longrightarrow> check_step (sequent left right) r given \<Longrightarrow> entails left right"
  unfolding entails_sequent by (rule check_step_sound)

subsection \<open>Refutations\<close>

definition given_value :: "formula \<Rightarrow> (name \<times> term) option" where
  "given_value p = (case p of
    Compare Equal (Var x) e \<Rightarrow> if term_any_free (\<lambda>_. True) e then None else Some (x, e)
  | _ \<Rightarrow> None)"

text \<open>Each assumption gives a different variable a value in which no variable occurs.\<close>

primrec describes_state :: "name list \<Rightarrow> formula list \<Rightarrow> bool" where
  "describes_state taken [] \<longleftrightarrow> True"
| "describes_state taken (p # rest) \<longleftrightarrow> (case given_value p of
    Some (x, e) \<Rightarrow> \<not> among taken x \<and> describes_state (x # taken) rest
  | None \<Rightarrow> False)"

lemma state_exists:
  "describes_state taken assumptions \<Longrightarrow>
    \<exists>s. (\<forall>x \<in> set taken. s x = start x) \<and> (\<forall>p \<in> set assumptions. holds M p s)"
proof (induction assumptions arbitrary: taken start)
  case (Cons p rest)
  then obtain x e where found: "given_value p = Some (x, e)" and "x \<notin> set taken"
    and later: "describes_state (x # taken) rest"
    by (auto simp: among_iff split: option.splits)
  from found have "p = Compare Equal (Var x) e" and closed: "\<not> term_any_free (\<lambda>_. True) e"
    by (auto simp: given_value_def split: formula.splits relation.splits term.splits if_splits)
  moreover obtain s where "\<forall>y \<in> set (x # taken). s y = (start(x := value M e start)) y"
    and "\<forall>q \<in> set rest. holds M q s"
    using Cons.IH [OF later] by blast
  moreover have "value M e s = value M e start"
    by (rule value_same [OF _ closed]) (simp add: same_except_def)
  ultimately show ?case using \<open>x \<notin> set taken\<close> by (intro exI [of _ s]) (auto simp: fun_upd_apply)
qed auto

definition refutes :: "formula list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> bool" where
  "refutes assumptions denied p \<longleftrightarrow> describes_state [] assumptions \<and> denied = Not p"

lemma entails_not_valid: "entails assumptions [denied] \<Longrightarrow> refutes assumptions denied p \<Longrightarrow> \<not> valid p"
  unfolding refutes_def entails_def valid_def using state_exists [of "[]" assumptions] by fastforce

subsection \<open>The method for exports with no oracle\<close>

text \<open>\<open>nat_of_num\<close> is there for the exponents, which are numerals.\<close>

method_setup compute = \<open>
  let
    val conv = Rewriting.conv \<^context>
      [\<^const_name>\<open>check_step\<close>, \<^const_name>\<open>sequent\<close>, \<^const_name>\<open>refutes\<close>,
       \<^const_name>\<open>nat_of_num\<close>]
  in Scan.succeed (fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN' resolve_tac ctxt @{thms TrueI}))
  end
\<close> "check a step by rewriting"

end
