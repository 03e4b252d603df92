section \<open>Programs of DAL and dTL as plain programs\<close>

text \<open>These have the same runs, but for names of the reduction's own, which they write before they read them.\<close>

theory Lowering
  imports "Dal/DalReach"
begin

subsection \<open>Assigning at once: each new value goes to a name of its own first\<close>

fun staged :: "nat \<Rightarrow> equations \<Rightarrow> equations \<times> equations" where
  "staged k [] = ([], [])"
| "staged k ((x, e) # rest) = (let y = own_name ''next'' k; (computed, stored) = staged (Suc k) rest
    in ((y, e) # computed, (x, Var y) # stored))"

definition at_once :: "equations \<Rightarrow> program list" where
  "at_once changes = (let (computed, stored) = staged 0 changes in assignments_of computed @ assignments_of stored)"

definition can_stage :: "guidance \<Rightarrow> equations \<Rightarrow> bool" where
  "can_stage g changes \<longleftrightarrow> (let (computed, stored) = staged 0 changes
    in in_any_order computed \<and> in_any_order stored \<and> list_all (is_own g) (map fst computed))"

lemma at_once_no_game [simp]: "a \<in> set (at_once changes) \<Longrightarrow> \<not> is_game a"
  by (auto simp: at_once_def assignments_of_def split: prod.splits)

lemma staged_lookup:
  "case map_of changes x of
    Some e \<Rightarrow> \<exists>y. map_of (snd (staged k changes)) x = Some (Var y) \<and> (y, e) \<in> set (fst (staged k changes))
  | None \<Rightarrow> map_of (snd (staged k changes)) x = None"
  by (induction k changes rule: staged.induct) (auto simp: Let_def split_def fun_upd_apply split: option.splits)

lemma at_once_runs:
  assumes "can_stage g changes"
  obtains final where "\<And>s'. run M (in_turn (at_once changes)) s s' \<longleftrightarrow> s' = final"
    and "same_except (is_own g) (mapped_state M changes s) final"
proof -
  obtain computed stored where parts: "staged 0 changes = (computed, stored)" by fastforce
  with assms have ordered: "in_any_order computed" "in_any_order stored" and own: "\<forall>(y, e) \<in> set computed. is_own g y"
    by (auto simp: can_stage_def list_all_iff)
  have "mapped_state M changes s x = mapped_state M stored (mapped_state M computed s) x" if "\<not> is_own g x" for x
  proof -
    from own that have "map_of computed x = None" by (auto simp: map_of_eq_None_iff)
    with staged_lookup [where changes = changes and x = x and k = 0] in_any_order_distinct [OF ordered(1)] show ?thesis
      by (cases "map_of changes x") (auto simp: parts mapped_state_apply)
  qed
  with ordered show thesis
    by (intro that [of "mapped_state M stored (mapped_state M computed s)"])
      (simp_all add: at_once_def parts run_appended run_assignments same_except_def)
qed

subsection \<open>Jumps: each input is swapped for a name of the reduction's own\<close>

primrec hidden :: "guidance \<Rightarrow> nat \<Rightarrow> name list \<Rightarrow> program \<Rightarrow> program option" where
  "hidden g k [] a = Some a"
| "hidden g k (u # rest) a = (let y = own_name ''input'' k
    in if is_own g y \<and> outside (written a) y then hidden g (Suc k) rest (program_swap u y a) else None)"

definition same_runs :: "(name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> bool" where
  "same_runs own A B \<longleftrightarrow> mimics own A B \<and> mimics own B A"

lemma input_hidden:
  assumes "same_runs (\<lambda>x. x = u \<or> own x) jump (run M a)" and kept: "\<And>s s'. jump s s' \<Longrightarrow> s u = s' u"
    and "own y" and "outside (written a) y" and "\<not> is_game a"
  shows "same_runs own jump (run M (program_swap u y a))"
proof -
  let ?wide = "\<lambda>x. x = u \<or> own x"
  from assms(1) have there: "mimics ?wide jump (run M a)" and again: "mimics ?wide (run M a) jump"
    by (simp_all add: same_runs_def)
  have starts: "same_except ?wide s (swap_state u y z)" if "same_except own s z" for s z
    using that \<open>own y\<close> by (auto simp: same_except_def swap_state_def swap_name_def)
  have ends: "same_except own s' (swap_state u y t)"
    if "same_except own s z" "jump s s'" "run M a (swap_state u y z) t" "same_except ?wide s' t" for s z s' t
  proof -
    from run_writes [OF that(3)] assms(4) have "t y = swap_state u y z y" by (simp add: same_except_def outside_def)
    with that(1,4) kept [OF that(2)] \<open>own y\<close> show ?thesis by (auto simp: same_except_def swap_state_def swap_name_def)
  qed
  show ?thesis unfolding same_runs_def
  proof (intro conjI mimicsI, unfold run_swap [OF assms(5)], goal_cases)
    case (1 s z s')
    from mimicsD [OF there starts [OF 1(1)] 1(2)] obtain t
      where "run M a (swap_state u y z) t" "same_except ?wide s' t" by blast
    with ends [OF 1 this] show ?case by (intro exI [of _ "swap_state u y t"]) simp
  next
    case (2 z s z')
    note link = same_except_sym [OF 2(1)]
    from mimicsD [OF again same_except_sym [OF starts [OF link]] 2(2)] obtain s'
      where "jump s s'" "same_except ?wide (swap_state u y z') s'" by blast
    with ends [OF link this(1) 2(2) same_except_sym [OF this(2)]] show ?case by (auto intro: same_except_sym)
  qed
qed

lemma hidden_sound:
  "hidden g k inputs a = Some plain \<Longrightarrow> \<not> is_game a \<Longrightarrow> (\<And>u s s'. u \<in> set inputs \<Longrightarrow> jump s s' \<Longrightarrow> s u = s' u) \<Longrightarrow>
    same_runs (\<lambda>x. x \<in> set inputs \<or> is_own g x) jump (run M a) \<Longrightarrow> same_runs (is_own g) jump (run M plain)"
proof (induction inputs arbitrary: k a)
  case (Cons u rest)
  let ?y = "own_name ''input'' k"
  from Cons.prems(1) have fresh: "is_own g ?y" "outside (written a) ?y"
    and found: "hidden g (Suc k) rest (program_swap u ?y a) = Some plain"
    by (simp_all add: Let_def split: if_splits)
  show ?case by (intro Cons.IH [OF found] input_hidden) (use Cons.prems(2-4) fresh in simp_all)
qed simp

definition open_jump :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> program" where
  "open_jump inputs changes q = in_turn (map AssignAny inputs @ Test q # at_once changes)"

lemma open_jump_sound:
  assumes "can_stage g changes" and unused: "\<not> equations_any_free (is_own g) changes" "\<not> any_free (is_own g) q"
  shows "same_runs (\<lambda>x. x \<in> set inputs \<or> is_own g x)
    (extended_run M (Jump inputs changes q)) (run M (open_jump inputs changes q))"
proof -
  let ?wide = "\<lambda>x. x \<in> set inputs \<or> is_own g x" and ?taking = "mixed (among inputs)"
  have opened: "run M (open_jump inputs changes q) z z' \<longleftrightarrow>
    (\<exists>other. same_except (among inputs) z other \<and> holds M q other \<and> run M (in_turn (at_once changes)) other z')"
    for z z'
    by (simp add: open_jump_def run_appended run_in_turn run_choices)
  have close: "same_except (is_own g) chosen (?taking chosen z)"
    if "same_except ?wide s z" "same_except (among inputs) s chosen" for s z chosen
    using that by (simp add: same_except_def mixed_def among_iff)
  have ends: "\<exists>final. (\<forall>z'. run M (in_turn (at_once changes)) other z' \<longleftrightarrow> z' = final) \<and>
      same_except ?wide (assigned_at_once M changes chosen s) final"
    if "same_except (among inputs) s chosen" "same_except (is_own g) chosen other" for s chosen other
  proof (rule at_once_runs [OF assms(1), of M other], goal_cases)
    case (1 final)
    have "same_except ?wide (assigned_at_once M changes chosen s) (assigned_at_once M changes chosen chosen)"
      using that(1) by (simp add: same_except_def among_iff assigned_at_once_def split: option.split)
    moreover note assigned_linked [OF unused(1) that(2) that(2), of M]
    ultimately show ?case using 1 by (intro exI [of _ final]) (simp add: same_except_def assigned_mapped)
  qed
  show ?thesis unfolding same_runs_def
  proof (intro conjI mimicsI, unfold opened extended_run.simps with_inputs_same, goal_cases)
    case (1 s z s')
    then obtain chosen where free: "same_except (among inputs) s chosen"
      and "holds M q chosen" "s' = assigned_at_once M changes chosen s" by blast
    moreover note link = close [OF 1(1) free]
    ultimately show ?case using ends [OF free link] holds_same [OF link unused(2)] mixed_same(1) by blast
  next
    case (2 z s z')
    then obtain other where free: "same_except (among inputs) z other"
      and "holds M q other" "run M (in_turn (at_once changes)) other z'" by blast
    moreover note link = same_except_sym [OF close [OF 2(1) free]]
    ultimately have "holds M q (?taking other s)"
      "same_except ?wide (assigned_at_once M changes (?taking other s) s) z'"
      using ends [OF mixed_same(1) link] holds_same [OF link unused(2)] by auto
    with mixed_same(1) [of "among inputs" s other] show ?case by (blast intro: same_except_sym)
  qed
qed

subsection \<open>Whole programs\<close>

fun both_parts :: "(program \<Rightarrow> program \<Rightarrow> program) \<Rightarrow> program option \<Rightarrow> program option \<Rightarrow> program option" where
  "both_parts join (Some a) (Some b) = Some (join a b)"
| "both_parts join _ _ = None"

lemma both_parts_some: "both_parts join first second = Some c \<longleftrightarrow> (\<exists>a b. first = Some a \<and> second = Some b \<and> c = join a b)"
  by (cases first; cases second) auto

text \<open>Where \<open>some_runs\<close> will do, a flow becomes the ODE that the advice steers it to.\<close>

primrec lowered :: "guidance \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> program option" where
  "lowered g some_runs (Hybrid a) = Some a"
| "lowered g some_runs (Flow inputs system domain) =
    (case by_advice g (AboutProgram (Flow inputs system domain)) (\<lambda>told. case told of Steer c \<Rightarrow> [c] | _ \<Rightarrow> []) of
      choices # _ \<Rightarrow> if some_runs \<and> map fst choices = inputs then Some (steered choices system domain) else None
    | [] \<Rightarrow> None)"
| "lowered g some_runs (Jump inputs changes q) = (if can_stage g changes \<and> \<not> list_ex (defines changes) inputs
    then hidden g 0 inputs (open_jump inputs changes q) else None)"
| "lowered g some_runs (AssignAll changes) = (if can_stage g changes then Some (in_turn (at_once changes)) else None)"
| "lowered g some_runs (ExtSequence a b) = both_parts Sequence (lowered g some_runs a) (lowered g some_runs b)"
| "lowered g some_runs (ExtChoice a b) = both_parts Choice (lowered g some_runs a) (lowered g some_runs b)"
| "lowered g some_runs (ExtLoop a) = map_option Loop (lowered g some_runs a)"

theorem lowered_sound:
  "avoids (is_own g) (extended_program_names a) \<Longrightarrow> lowered g some_runs a = Some plain \<Longrightarrow>
    mimics (is_own g) (run M plain) (extended_run M a) \<and>
    (\<not> some_runs \<longrightarrow> mimics (is_own g) (extended_run M a) (run M plain))"
proof (induction a arbitrary: plain)
  case (Hybrid a)
  from extended_runs_mimic [OF Hybrid(1)] Hybrid(2) show ?case by (simp add: extended_relations)
next
  case (Flow inputs system domain)
  from Flow(2) obtain choices where "some_runs" "map fst choices = inputs" "plain = steered choices system domain"
    by (auto split: list.splits if_splits)
  with steered_run [of M choices system domain] show ?case
    by (intro conjI then_mimics [OF extended_runs_mimic [OF Flow(1)]]) (metis same_except_refl)+
next
  case (Jump inputs changes q)
  then have "can_stage g changes" and unchanged: "\<not> list_ex (defines changes) inputs"
    and found: "hidden g 0 inputs (open_jump inputs changes q) = Some plain" by (simp_all split: if_splits)
  have "same_runs (is_own g) (extended_run M (Jump inputs changes q)) (run M plain)"
    by (intro hidden_sound [OF found] open_jump_sound \<open>can_stage g changes\<close>) (use Jump(1) unchanged in
        \<open>auto simp: open_jump_def equations_avoid formula_avoids list_ex_iff defines_def assigned_at_once_def\<close>)
  then show ?case unfolding same_runs_def by blast
next
  case (AssignAll changes)
  then have staged: "can_stage g changes" and plain: "plain = in_turn (at_once changes)" by (simp_all split: if_splits)
  note itself = extended_runs_mimic [OF AssignAll(1), of M]
  show ?case unfolding plain
  proof (intro conjI impI then_mimics [OF itself] mimics_then [OF itself], goal_cases)
    case (1 s s')
    then show ?case
      by (cases rule: at_once_runs [OF staged, of M s]) (auto simp: assigned_mapped intro: same_except_sym)
  next
    case (2 s s')
    then show ?case by (cases rule: at_once_runs [OF staged, of M s]) (auto simp: assigned_mapped)
  qed
qed (auto simp: both_parts_some run_relations extended_relations mimics_parts)

text \<open>A modality of a program that may be missing.\<close>

definition modal_if_any :: "bool \<Rightarrow> bool \<Rightarrow> program option \<Rightarrow> formula \<Rightarrow> formula" where
  "modal_if_any stronger is_box found post = (case found of
    Some a \<Rightarrow> guarded stronger (\<not> is_game a) (modal is_box a post)
  | None \<Rightarrow> truth (\<not> stronger))"

lemma modal_if_any_sound:
  assumes "\<And>a. found = Some a \<Longrightarrow> if stronger = is_box then mimics own A (run M a) else mimics own (run M a) A"
    and "ignores own P" and "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (modal_if_any stronger is_box found post) s) (after is_box (A s) P)"
proof (cases found)
  case (Some a)
  have "toward stronger (after is_box (run M a s) P) (after is_box (A s) P)"
    using assms(1) [OF Some] after_carried [of is_box own _ _ s s P P] ignoresD [OF assms(2)]
    by (cases stronger; cases is_box; simp del: after_simps; meson)
  from toward_trans [OF after_toward [of _ "holds M post", OF assms(3)] this] show ?thesis
    by (simp add: modal_if_any_def Some guarded_toward holds_modal)
qed (simp add: modal_if_any_def toward_def)

definition lowered_modal :: "guidance \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "lowered_modal g some_runs stronger is_box a post = modal_if_any stronger is_box (lowered g some_runs a) post"

theorem lowered_modal_sound:
  assumes "some_runs \<Longrightarrow> stronger \<noteq> is_box" and "avoids (is_own g) (extended_program_names a)"
    and "ignores (is_own g) P" and "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (lowered_modal g some_runs stronger is_box a post) s)
    (after is_box (extended_run M a s) P)"
  unfolding lowered_modal_def
  by (rule modal_if_any_sound [OF _ assms(3,4)]) (use lowered_sound [OF assms(2), of some_runs _ M] assms(1) in auto)

end
