section \<open>DAL: a sufficient condition in plain dL for each modality\<close>

theory Dal
  imports "../Lowering" DalCuts DalPlain DalRefinement
begin

declare flow_run [simp del] extended_holds.simps(11-14) [simp del]

text \<open>No input is a variable that changes, or free in the postcondition.\<close>

definition has_local_inputs :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> bool" where
  "has_local_inputs inputs system post \<longleftrightarrow> \<not> list_ex (defines system) inputs \<and> \<not> any_free (among inputs) post"

definition unless_lowered :: "guidance \<Rightarrow> extended_program \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "unless_lowered g a is_box post otherwise =
    (if is_lowered g a then lowered_modal g (\<not> is_box) True is_box a post else otherwise)"

lemma lowered_sufficient:
  assumes "holds M (lowered_modal g (\<not> is_box) True is_box a post) s"
    and "avoids (is_own g) (extended_program_names a)" and "ignores (is_own g) P" and "\<And>z. holds M post z \<Longrightarrow> P z"
  shows "after is_box (extended_run M a s) P"
  using lowered_modal_sound [OF _ assms(2,3), of "\<not> is_box" True is_box M post s] assms(1,4) by simp

lemma unless_lowered_sound:
  assumes "holds M (unless_lowered g a is_box post otherwise) s"
    and "avoids (is_own g) (extended_program_names a)" and "ignores (is_own g) P" and "\<And>z. holds M post z \<Longrightarrow> P z"
    and "holds M otherwise s \<Longrightarrow> after is_box (extended_run M a s) P"
  shows "after is_box (extended_run M a s) P"
  using assms(1,5) lowered_sufficient [OF _ assms(2-4)] unfolding unless_lowered_def
    by (cases "is_lowered g a") simp_all

subsection \<open>Jumps\<close>

definition jump_modality :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "jump_modality inputs changes q is_box post = given (has_local_inputs inputs changes post \<and> in_any_order changes)
    (quantified (if is_box then ForAll else ThereExists) inputs
      ((if is_box then Imply else And) q (foldr Box (assignments_of changes) post)))"

lemma jump_modality_sound:
  assumes "holds M (jump_modality inputs changes q is_box post) s"
  shows "after is_box (extended_run M (Jump inputs changes q) s) (holds M post)"
proof -
  from assms have free: "\<not> any_free (among inputs) post" by (simp add: jump_modality_def has_local_inputs_def)
  have "holds M post (assigned_at_once M changes chosen s) \<longleftrightarrow> holds M post (mapped_state M changes chosen)"
    if "same_except (among inputs) s chosen" for chosen
    by (rule holds_same [OF _ free])
      (use that in \<open>simp add: same_except_def mapped_state_apply assigned_at_once_def split: option.split\<close>)
  with assms show ?thesis
    by (cases is_box) (auto simp: jump_modality_def for_all_iff exists_iff holds_assignments with_inputs_same)
qed

subsection \<open>Flows\<close>

definition unrefined :: "guidance \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "unrefined g inputs system domain is_box post = (let a = Flow inputs system domain
    in unless_lowered g a is_box post (given (has_local_inputs inputs system post) (if is_box
      then any_of (by_advice g (AboutProgram a)
        (\<lambda>told. case told of Cuts old cuts \<Rightarrow> [by_cuts inputs system domain old cuts post] | _ \<Rightarrow> []))
      else reach g a inputs system domain post)))"

lemma unrefined_sound:
  assumes clean: "avoids (is_own g) (extended_program_names (Flow inputs system domain))"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (by_duality (unrefined g inputs system domain) stronger is_box post) s)
    (after is_box (extended_run M (Flow inputs system domain) s) P)"
proof (rule by_duality_sound [OF goals], unfold unrefined_def Let_def, erule unless_lowered_sound [OF _ clean],
    goal_cases)
  case (1 is_box post Q)
  with kept show ?case by (auto intro: ignores_not)
next
  case (3 is_box post Q)
  from 3(3) have "after is_box (extended_run M (Flow inputs system domain) s) (holds M post)"
    by (cases is_box) (auto simp: has_local_inputs_def split: advice.split_asm dest: by_cuts_sound reach_sound)
  then show ?case using 3(2) by (rule after_mono)
qed simp

fun as_flow :: "extended_program \<Rightarrow> (name list \<times> equations \<times> formula) option" where
  "as_flow (Hybrid (Ode system domain)) = Some ([], system, domain)"
| "as_flow (Flow inputs system domain) = Some (inputs, system, domain)"
| "as_flow _ = None"

lemma as_flow_some:
  "as_flow a = Some (inputs, system, domain) \<longleftrightarrow> a = Hybrid (Ode system domain) \<and> inputs = []
    \<or> a = Flow inputs system domain"
  by (cases a rule: as_flow.cases) auto

text \<open>The modality of the flow that another is compared with. It is not refined in its turn.\<close>

definition compared :: "guidance \<Rightarrow> extended_program \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "compared g other stronger is_box post = (case other of
    Hybrid a \<Rightarrow> reduce_plain g (modal is_box a post) stronger
  | Flow inputs system domain \<Rightarrow> abbreviated g stronger ((if is_box then ExtBox else ExtDiamond) other (Plain post))
      (by_duality (unrefined g inputs system domain) stronger is_box (reduce_plain g post stronger)))"

lemma compared_sound:
  assumes right: "faithful g M" and "as_flow other = Some (inputs, system, domain)"
    and clean: "avoids (is_own g) (extended_program_names other)"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (compared g other stronger is_box post) s)
    (after is_box (extended_run M (Flow inputs system domain) s) P)"
  using assms(2) unfolding as_flow_some
proof (elim disjE conjE, goal_cases)
  case 1
  from reduce_plain_sound [OF right, of stronger "modal is_box (Ode system domain) post" s] show ?case
    by (simp add: 1 compared_def ode_as_flow holds_modal) (erule toward_trans, rule after_toward, rule goals)
next
  case 2
  have "extended_holds M ((if is_box then ExtBox else ExtDiamond) other (Plain post)) s \<longleftrightarrow>
    after is_box (extended_run M other s) (holds M post)" by simp
  with after_toward [of _ "holds M post", OF goals] clean show ?case unfolding compared_def 2 extended_program.case
    by (intro abbreviated_sound right unrefined_sound kept toward_trans [OF reduce_plain_sound goals]) (simp_all only:)
qed

text \<open>A box passes from a flow to one with fewer runs, and a diamond to one with more.\<close>

definition flow_modality :: "guidance \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "flow_modality g inputs system domain stronger is_box post =
    (case by_advice g (AboutProgram (Flow inputs system domain)) (\<lambda>told. case told of Refine b \<Rightarrow> [b] | _ \<Rightarrow> []) of
      [] \<Rightarrow> by_duality (unrefined g inputs system domain) stronger is_box post
    | other # _ \<Rightarrow> (case as_flow other of
        Some (inputs', system', domain') \<Rightarrow> (if stronger then And else Imply)
          (if is_box = stronger then has_fewer_runs inputs system domain inputs' system' domain'
           else has_fewer_runs inputs' system' domain' inputs system domain)
          (compared g other stronger is_box post)
      | None \<Rightarrow> truth (\<not> stronger)))"

theorem flow_modality_sound:
  assumes right: "faithful g M" and clean: "avoids (is_own g) (extended_program_names (Flow inputs system domain))"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (flow_modality g inputs system domain stronger is_box post) s)
    (after is_box (extended_run M (Flow inputs system domain) s) P)"
proof (cases "by_advice g (AboutProgram (Flow inputs system domain)) (\<lambda>told. case told of Refine b \<Rightarrow> [b] | _ \<Rightarrow> [])")
  case Nil
  then show ?thesis by (simp add: flow_modality_def unrefined_sound [OF clean kept goals])
next
  case (Cons other rest)
  from list.set_intros(1) [of other rest, folded Cons] have "avoids (is_own g) (extended_program_names other)"
    by (auto simp: advice_names_def split: advice.split_asm dest!: advice_avoids [OF right])
  note theirs = compared_sound [OF right _ this kept goals, where is_box = is_box and s = s]
  show ?thesis
  proof (cases "as_flow other")
    case (Some parts)
    obtain inputs' system' domain' where parts: "parts = (inputs', system', domain')" by (cases parts)
    from theirs [OF Some [unfolded parts]] show ?thesis
      by (cases stronger; cases is_box; simp add: flow_modality_def Cons Some parts; blast dest: has_fewer_runs_sound)
  qed (simp add: flow_modality_def Cons toward_def)
qed

subsection \<open>All programs\<close>

primrec sufficient :: "guidance \<Rightarrow> extended_program \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "sufficient g (Hybrid a) is_box post = given (\<not> is_game a) (hybrid_modality g a is_box post)"
| "sufficient g (Flow inputs system domain) is_box post = flow_modality g inputs system domain True is_box post"
| "sufficient g (Jump inputs changes q) is_box post =
    unless_lowered g (Jump inputs changes q) is_box post (jump_modality inputs changes q is_box post)"
| "sufficient g (AssignAll changes) is_box post = lowered_modal g (\<not> is_box) True is_box (AssignAll changes) post"
| "sufficient g (ExtSequence a b) is_box post =
    unless_lowered g (ExtSequence a b) is_box post (sufficient g a is_box (sufficient g b is_box post))"
| "sufficient g (ExtChoice a b) is_box post = unless_lowered g (ExtChoice a b) is_box post
    ((if is_box then And else Or) (sufficient g a is_box post) (sufficient g b is_box post))"
| "sufficient g (ExtLoop a) is_box post = unless_lowered g (ExtLoop a) is_box post (if \<not> is_box then post
    else any_of (by_advice g (AboutProgram (ExtLoop a)) (\<lambda>told. case told of
      Invariant j \<Rightarrow>
        [And j (quantified ForAll (in_order (extended_written a)) (Imply j (And post (sufficient g a True j))))]
    | _ \<Rightarrow> [])))"

theorem sufficient_sound:
  assumes right: "faithful g M"
  shows "holds M (sufficient g a is_box post) s \<Longrightarrow> avoids (is_own g) (extended_program_names a) \<Longrightarrow>
    ignores (is_own g) P \<Longrightarrow> (\<And>z. holds M post z \<Longrightarrow> P z) \<Longrightarrow> after is_box (extended_run M a s) P"
proof (induction a arbitrary: is_box post P s)
  case (Hybrid a)
  from Hybrid(1) show ?case unfolding extended_relations
    by (intro after_mono [OF hybrid_modality_sound Hybrid(4), of a M g is_box post]) simp_all
next
  case (Flow inputs system domain)
  with flow_modality_sound [OF right Flow(2,3), of True post is_box s] show ?case by simp
next
  case (Jump inputs changes q)
  from Jump [unfolded sufficient.simps] show ?case
    by (rule unless_lowered_sound) (assumption | rule after_mono [OF jump_modality_sound Jump(4)])+
next
  case (AssignAll changes)
  from this [unfolded sufficient.simps] show ?case by (rule lowered_sufficient)
next
  case (ExtSequence a b)
  then have clean: "avoids (is_own g) (extended_program_names a)" "avoids (is_own g) (extended_program_names b)"
    by simp_all
  have "after is_box (extended_run M (ExtSequence a b) s) P"
    if "holds M (sufficient g a is_box (sufficient g b is_box post)) s"
    unfolding extended_relations after_parts
    by (intro ExtSequence.IH(1) [OF that] after_ignores extended_runs_mimic clean ExtSequence.prems(3))
      (rule ExtSequence.IH(2) [OF _ clean(2) ExtSequence.prems(3,4)])
  with unless_lowered_sound [OF ExtSequence.prems [unfolded sufficient.simps]] show ?case by blast
next
  case (ExtChoice a b)
  note parts = ExtChoice.IH [OF _ _ ExtChoice.prems(3,4), of is_box post s]
  show ?case
    by (rule unless_lowered_sound [OF ExtChoice.prems [unfolded sufficient.simps]], assumption)
      (use parts ExtChoice.prems(2) in \<open>cases is_box; auto\<close>)
next
  case (ExtLoop a)
  let ?written = "among (extended_written a)"
  have "P s'" if told: "Invariant j \<in> set (advice_for g (AboutProgram (ExtLoop a)))" and "holds M j s"
    and step: "\<forall>u. same_except ?written s u \<longrightarrow> holds M j u \<longrightarrow> holds M post u \<and> holds M (sufficient g a True j) u"
    and ran: "(extended_run M a)\<^sup>*\<^sup>* s s'" for j s'
  proof -
    from advice_avoids [OF right told] have "ignores (is_own g) (holds M j)"
      by (simp add: advice_names_def holds_ignores)
    with step ExtLoop.IH [of True j _ "holds M j"] ExtLoop.prems(2) have "same_except ?written s s' \<and> holds M j s'"
      by (intro invariant_kept [OF ran] \<open>holds M j s\<close>)
        (simp add: same_except_def among_iff extended_run_keeps, simp, blast)
    with step ExtLoop.prems(4) show ?thesis by blast
  qed
  note looped = this
  show ?case
    by (rule unless_lowered_sound [OF ExtLoop.prems [unfolded sufficient.simps]], assumption, cases is_box)
      (auto simp: for_all_iff split: advice.split_asm intro: looped ExtLoop.prems(4))
qed

end
