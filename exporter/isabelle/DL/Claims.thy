section \<open>From the steps of a checked certificate to the theorems of its export\<close>

theory Claims
  imports Counterexample "Plain/PlainMethod" Printing Rewriting Verified
begin

lemma entails_sequent: "entails left right \<longleftrightarrow> sequent_valid (sequent left right)"
  by (simp add: entails_def sequent_valid_def sequent_def list_all_iff ball_Un del: not_all) blast

lemma entails_valid: "entails [] [p] \<Longrightarrow> valid p"
  by (simp add: entails_def valid_def)

lemma valid_implied: "valid (Imply p q) \<Longrightarrow> valid p \<Longrightarrow> valid q"
  by (simp add: valid_def)

lemma false_for_some_meanings:
  assumes "entails assumptions [goal]" and "refutes assumptions goal p"
  obtains F P s where "\<not> holds (usual_interpretation F P) p s"
proof -
  let ?usual = "usual_interpretation (\<lambda>_ _. 0) (\<lambda>_ _. False)"
  obtain M s where "\<not> holds M p s" and operators: "same_operators M ?usual"
    and built_in: "\<And>f. \<not> is_plain f \<Longrightarrow> function_of M f = function_of ?usual f"
    using false_beside [OF assms] by blast
  moreover have "M = usual_interpretation (function_of M) (predicate_of M)"
    using operators built_in [of "builtin _"]
    by (intro interpretation.equality)
      (auto simp: usual_interpretation_def same_operators_def is_plain_def fun_upd_apply)
  ultimately show thesis using that by metis
qed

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

text \<open>The method is \<open>eval\<close>. If that fails, it finds the first step that is rejected, and names it.\<close>

definition accepted_steps :: "step list \<Rightarrow> integer" where
  "accepted_steps steps = integer_of_nat (length (check_steps [] steps))"

method_setup evaluate = \<open>
  let
    fun listed ctxt (\<^Const_>\<open>append _ for first second\<close>) = listed ctxt first @ listed ctxt second
      | listed ctxt (Const (name, _)) = Proof_Context.get_thm ctxt (Long_Name.base_name name ^ "_def")
          |> Thm.prop_of |> HOLogic.dest_Trueprop |> HOLogic.dest_eq |> snd |> HOLogic.dest_list
    fun complain ctxt (_ $ (_ $ steps $ _)) =
      let
        val count = Code_Evaluation.dynamic_value_strict ctxt \<^Const>\<open>accepted_steps for steps\<close>
          |> HOLogic.dest_number |> snd
      in
        (case drop count (listed ctxt steps) of
          (_ $ rule $ _) :: _ => error ("Step " ^ string_of_int count ^ " (" ^
            Long_Name.base_name (dest_Const_name (head_of rule)) ^ ") is rejected")
        | _ => error "Every step is accepted, but none concludes what is stated here")
      end
    fun eval ctxt = CONVERSION (Code_Runtime.dynamic_holds_conv ctxt) THEN' resolve_tac ctxt @{thms TrueI}
  in Scan.succeed (fn ctxt => SIMPLE_METHOD' (eval ctxt ORELSE' SUBGOAL (complain ctxt o fst))) end
\<close> "check all steps by evaluation"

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

subsection \<open>The method for exports with no oracle\<close>

text \<open>\<open>nat_of_num\<close> is there for the exponents, which are numerals. The argument says what is checked.\<close>

method_setup compute = \<open>
  let
    val conv = Rewriting.conv \<^context>
      [\<^const_name>\<open>check_step\<close>, \<^const_name>\<open>sequent\<close>, \<^const_name>\<open>refutes_by_values\<close>,
       \<^const_name>\<open>nat_of_num\<close>]
  in Scan.lift (Scan.optional Parse.string "The refutation") >> (fn subject => fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN'
      (resolve_tac ctxt @{thms TrueI} ORELSE' (fn _ => fn _ => error (subject ^ " is rejected")))))
  end
\<close> "check a step by rewriting"

text \<open>These names keep the meaning that they have in HOL.\<close>

hide_const (open) Not Min Max Pow Sum All Left Right principal monotone cut
hide_fact (open) contains_def principal_def collect_def monotone_def cut_def holds_def strip

end
