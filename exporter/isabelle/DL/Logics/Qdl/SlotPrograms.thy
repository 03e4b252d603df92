section \<open>QdL in format 2: programs as the slots see them\<close>

theory SlotPrograms
  imports QdlCoincidence SlotSolutions SlotUpdateRuns
begin

definition plain_update :: "census \<Rightarrow> conditions \<Rightarrow> bool \<Rightarrow> binders \<Rightarrow> (term \<times> new_value) list \<Rightarrow> standing \<Rightarrow> program" where
  "plain_update c condition all binds changes bound =
    slot_update c condition all binds bound (map (\<lambda>it. (it, None)) (targets_of c changes))"

text \<open>With \<open>all\<close> runs and maybe more, or else with only true ones. The latter serves for a population alone.\<close>

primrec slot_program :: "census \<Rightarrow> conditions \<Rightarrow> bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> program" where
  "slot_program c condition all (QAssign x e) bound = set_term c x e all bound"
| "slot_program c condition all (QAssignAny x) bound = AssignAny x"
| "slot_program c condition all (QTest p) bound = Test (condition bound p (\<not> all))"
| "slot_program c condition all (QSequence a b) bound =
    Sequence (slot_program c condition all a bound) (slot_program c condition all b bound)"
| "slot_program c condition all (QChoice a b) bound =
    Choice (slot_program c condition all a bound) (slot_program c condition all b bound)"
| "slot_program c condition all (QLoop a) bound = Loop (slot_program c condition all a bound)"
| "slot_program c condition all (Update binds pairs) bound =
    plain_update c condition all binds (map (apsnd Always) pairs) bound"
| "slot_program c condition all (UpdateIf i kind place p yes no) bound =
    plain_update c condition all [(i, kind)] [(place, Conditional p yes no)] bound"
| "slot_program c condition all (Evolve binds rates domain) bound =
    Ode (slot_rates c binds rates bound) (condition bound (for_all_objects binds domain) (\<not> all))"
| "slot_program c condition all (WithObject n kind a) bound =
    any_choice (map (\<lambda>slot. slot_program c condition all a ((n, kind, slot) # bound)) (candidates c all kind))"

definition all_affine :: "equations \<Rightarrow> bool" where
  "all_affine system \<longleftrightarrow> list_all (affine system) (map snd system)"

text \<open>Spare objects have to follow a true run, so its flows are affine.\<close>

primrec can_see :: "census \<Rightarrow> bool \<Rightarrow> qdl_program \<Rightarrow> standing \<Rightarrow> bool" where
  "can_see c all (QAssign x e) bound \<longleftrightarrow> is_real_in bound x"
| "can_see c all (QAssignAny x) bound \<longleftrightarrow> is_real_in bound x"
| "can_see c all (QTest p) bound \<longleftrightarrow> True"
| "can_see c all (QSequence a b) bound \<longleftrightarrow> can_see c all a bound \<and> can_see c all b bound"
| "can_see c all (QChoice a b) bound \<longleftrightarrow> can_see c all a bound \<and> can_see c all b bound"
| "can_see c all (QLoop a) bound \<longleftrightarrow> can_see c all a bound"
| "can_see c all (Update binds pairs) bound \<longleftrightarrow> can_update c binds (map (apsnd Always) pairs) bound"
| "can_see c all (UpdateIf i kind place p yes no) bound \<longleftrightarrow>
    can_update c [(i, kind)] [(place, Conditional p yes no)] bound"
| "can_see c all (Evolve binds rates domain) bound \<longleftrightarrow>
    can_flow c binds rates bound \<and> (all \<or> \<not> has_spares c \<or> all_affine (slot_rates c binds rates bound))"
| "can_see c all (WithObject n kind a) bound \<longleftrightarrow>
    list_all (\<lambda>slot. can_see c all a ((n, kind, slot) # bound)) (candidates c all kind)"

lemma assignment_parts:
  assumes "changes_of a = Some (binds, changes)"
  shows "slot_program c condition all a bound = plain_update c condition all binds changes bound"
    and "can_see c all a bound \<longleftrightarrow> can_update c binds changes bound"
  using assms by (cases rule: changes_ofE; simp)+

lemma any_choice_no_game: "(\<And>a. a \<in> set options \<Longrightarrow> \<not> is_game a) \<Longrightarrow> \<not> is_game (any_choice options)"
proof (cases options)
  case (Cons first rest)
  have "is_game (foldl Choice first rest) \<longleftrightarrow> (\<exists>a \<in> set (first # rest). is_game a)"
    by (induction rest arbitrary: first) simp_all
  with Cons show "(\<And>a. a \<in> set options \<Longrightarrow> \<not> is_game a) \<Longrightarrow> ?thesis" by auto
qed simp

lemma slot_update_no_game: "\<not> is_game (slot_update c condition all binds bound writers)"
proof -
  have "\<not> is_game (next_value c condition all old x new writer found)" for old x new writer found
  proof -
    have "\<not> is_game (set_value c condition x new all inner)" for inner by (cases new) (simp_all add: set_term_no_game)
    moreover have "(\<And>inner. \<not> is_game (body inner)) \<Longrightarrow> \<not> is_game (nested any_choice choices body rest bound)"
      for body choices rest bound
      by (induction rest arbitrary: bound) (auto elim!: notE [OF any_choice_no_game, rotated])
    ultimately show ?thesis by (cases found rule: writing.cases) simp_all
  qed
  then show ?thesis by (auto simp: slot_update_def kept_consistent_def)
qed

lemma slot_program_no_game: "\<not> is_game (slot_program c condition all a bound)"
  by (induction a arbitrary: bound rule: qdl_program_induction)
    (auto simp: set_term_no_game plain_update_def slot_update_no_game elim!: notE [OF any_choice_no_game, rotated])

lemma domain_fits:
  "list_all (part_fits c) (inner_parts (Evolve binds rates domain)) \<Longrightarrow>
    list_all (part_fits c) (qdl_parts (for_all_objects binds domain))"
  by (simp add: pairs_fit for_all_objects_def, induction binds) auto

context conditioned
begin

lemma updatingI:
  "changes_of a = Some (binds, changes) \<Longrightarrow> list_all (part_fits c) (program_parts a) \<Longrightarrow> can_see c all a bound \<Longrightarrow>
    sees who bound olds w z \<Longrightarrow> updating M is_of c condition a binds changes who bound olds w z"
  by unfold_locales (simp_all only: assignment_parts)

lemma flowingI:
  "list_all (part_fits c) (program_parts (Evolve binds rates domain)) \<Longrightarrow> can_flow c binds rates bound \<Longrightarrow>
    sees who bound olds w z \<Longrightarrow> flowing M is_of c binds rates domain who bound olds w z"
  by unfold_locales

lemma plain_update_runs:
  assumes "updating M is_of c condition a binds changes who bound olds w z" and "qdl_run M is_of a w w'"
  shows "\<exists>z'. run M (plain_update c condition True binds changes bound) z z' \<and> sees who bound olds w' z'"
  unfolding plain_update_def
  by (rule updating.update_all_runs [OF assms]) (simp_all add: o_def is_writer_def)

theorem all_runs:
  "qdl_run M is_of a w w' \<Longrightarrow> sees who bound olds w z \<Longrightarrow> can_see c True a bound \<Longrightarrow>
    list_all (part_fits c) (program_parts a) \<Longrightarrow>
    \<exists>z'. run M (slot_program c condition True a bound) z z' \<and> sees who bound olds w' z'"
proof (induction a arbitrary: bound olds w w' z rule: qdl_program_induction)
  case (QAssign x e)
  with set_term_toward [OF QAssign(2), of e True x "worth M e w"] sees_set_term [OF QAssign(2), of x e True]
  show ?case by (fastforce simp: can_give_def)
next
  case (QAssignAny x)
  then show ?case by (auto intro: sees_assigned)
next
  case (QTest p)
  with condition_toward [OF QTest(2), of p False] show ?case by simp
next
  case (QSequence a b)
  from QSequence.prems(1) obtain middle where "qdl_run M is_of a w middle" and "qdl_run M is_of b middle w'" by auto
  from QSequence.IH(1) [OF this(1) QSequence.prems(2)] QSequence.IH(2) [OF this(2), of bound olds] QSequence.prems(3,4)
  show ?case by (simp, blast)
next
  case (QChoice a b)
  from QChoice.IH [of w w', OF _ QChoice.prems(2)] QChoice.prems(1,3,4) show ?case by auto
next
  case (QLoop a)
  from QLoop.prems(1) [unfolded qdl_run.simps] show ?case
  proof induction
    case (step middle last)
    from step(3) QLoop.IH [OF step(2), of bound olds] QLoop.prems(3,4) show ?case
      by (simp, blast intro: rtranclp.rtrancl_into_rtrancl)
  qed (use QLoop.prems(2) in auto)
next
  case (Update binds pairs)
  from plain_update_runs [OF updatingI [OF _ Update(4,3,2)] Update(1)] show ?case by (simp add: changes_of_def)
next
  case (UpdateIf i kind place p yes no)
  from plain_update_runs [OF updatingI [OF _ UpdateIf(4,3,2)] UpdateIf(1)] show ?case by (simp add: changes_of_def)
next
  case (Evolve binds rates domain)
  interpret flowing M is_of c binds rates domain who bound olds w z
    using Evolve(3) by (intro flowingI Evolve(2,4)) simp
  from Evolve(1) obtain flow duration where ends: "0 \<le> duration" "flow 0 = w" "flow duration = w'"
    and along: "\<And>t. t \<in> {0..duration} \<Longrightarrow>
      evolves_at M is_of binds rates flow t \<and> qdl_holds M is_of (for_all_objects binds domain) (flow t)"
    unfolding qdl_run.simps holds_for_all_objects [OF distinct_binders] by blast
  have shown: "sees who bound olds (flow u) (shadow (flow u))" for u using along [of 0] ends
    by (intro sees_flow [of flow 0]) simp_all
  from along condition_toward [OF shown domain_fits, of binds rates domain False] Evolve(4)
    shadow_solves [of flow, OF ends(2)]
  have "run M (slot_program c condition True (Evolve binds rates domain) bound) z (shadow w')"
    using ends by (simp add: shadow_start)
      (intro exI [of _ "\<lambda>u. shadow (flow u)"] exI [of _ duration], simp add: shadow_start)
  with shown [of duration] ends(3) show ?case by blast
next
  case (WithObject n kind a)
  from WithObject.prems(1) obtain r inner where "is_of kind r" and ran: "qdl_run M is_of a (setting w n r) inner"
    and w': "w' = setting inner n (variables_of w n)" by auto
  with candidates_cover [OF sees_displays [OF WithObject.prems(2)]] obtain slot
    where "slot \<in> set (candidates c True kind)" and "stands who kind slot r" by blast
  with WithObject.IH [OF ran sees_entering [OF WithObject.prems(2) _ this(2)]] WithObject.prems(3,4) show ?case
    by (simp add: w' list_all_iff [of _ "candidates _ _ _"]) blast
qed

theorem true_runs:
  assumes population: "is_population c"
  shows "run M (slot_program c condition False a bound) z z' \<Longrightarrow> sees who bound olds w z \<Longrightarrow> can_see c False a bound \<Longrightarrow>
    list_all (part_fits c) (program_parts a) \<Longrightarrow> \<exists>w'. qdl_run M is_of a w w' \<and> sees who bound olds w' z'"
proof (induction a arbitrary: bound olds w z z' rule: qdl_program_induction)
  case (QAssign x e)
  with set_term_toward [OF QAssign(2), of e False x "z' x"] sees_set_term [OF QAssign(2), of x e False z']
  show ?case by (auto simp: can_give_def)
next
  case (QAssignAny x)
  then show ?case by (auto intro: sees_assigned)
next
  case (QTest p)
  with condition_toward [OF QTest(2), of p True] show ?case by simp
next
  case (QSequence a b)
  from QSequence.prems(1) obtain middle where "run M (slot_program c condition False a bound) z middle"
    and "run M (slot_program c condition False b bound) middle z'" by auto
  from QSequence.IH(1) [OF this(1) QSequence.prems(2)] QSequence.IH(2) [OF this(2), of olds] QSequence.prems(3,4)
  show ?case by (simp, blast)
next
  case (QChoice a b)
  from QChoice.IH [of bound z z', OF _ QChoice.prems(2)] QChoice.prems(1,3,4) show ?case by auto
next
  case (QLoop a)
  from QLoop.prems(1) [unfolded slot_program.simps run.simps] show ?case
  proof induction
    case (step middle last)
    from step(3) QLoop.IH [OF step(2), of olds] QLoop.prems(3,4) show ?case
      by (simp, blast intro: rtranclp.rtrancl_into_rtrancl)
  qed (use QLoop.prems(2) in auto)
next
  case (Update binds pairs)
  from updating.update_true_runs [OF updatingI [OF _ Update(4,3,2)] population] Update(1) show ?case
    by (simp add: changes_of_def plain_update_def)
next
  case (UpdateIf i kind place p yes no)
  from updating.update_true_runs [OF updatingI [OF _ UpdateIf(4,3,2)] population] UpdateIf(1) show ?case
    by (simp add: changes_of_def plain_update_def)
next
  case (Evolve binds rates domain)
  interpret flowing M is_of c binds rates domain who bound olds w z
    using Evolve(3) by (intro flowingI Evolve(2,4)) simp
  from Evolve(1) obtain path duration where ends: "0 \<le> duration" "path 0 = z" "path duration = z'"
    and along: "\<And>t. t \<in> {0..duration} \<Longrightarrow>
      solves M system path t \<and> holds M (condition bound (for_all_objects binds domain) True) (path t)"
    unfolding slot_program.simps run.simps by auto
  with Evolve(3) obtain flow where start: "flow 0 = w"
    and same: "\<And>t. t \<in> {0..duration} \<Longrightarrow> evolves_at M is_of binds rates flow t \<and> shadow (flow t) = path t"
    using solution_extends [OF population, of path duration] by (simp add: all_affine_def) blast
  have shown: "sees who bound olds (flow t) (path t)" if "t \<in> {0..duration}" for t
    using same [OF that] sees_flow [of flow t t, OF start] by simp
  from condition_toward [OF shown domain_fits, of _ binds rates domain True] Evolve(4) along same
  have "qdl_run M is_of (Evolve binds rates domain) w (flow duration)"
    unfolding qdl_run.simps holds_for_all_objects [OF distinct_binders] using ends(1) start
    by (intro exI [of _ flow] exI [of _ duration]) simp
  with shown [of duration] ends show ?case by (auto simp del: qdl_run.simps)
next
  case (WithObject n kind a)
  from WithObject.prems(1) obtain slot where slot: "slot \<in> set (candidates c False kind)"
    and ran: "run M (slot_program c condition False a ((n, kind, slot) # bound)) z z'" by auto
  obtain r where r: "stands who kind slot r"
    using instances_stand [OF seesD(1) [OF WithObject.prems(2)] true_candidates [OF slot]] ..
  with WithObject.IH [OF ran sees_entering [OF WithObject.prems(2) _ r]] WithObject.prems(3,4) slot show ?case
    by (simp add: list_all_iff [of _ "candidates _ _ _"] stands_def [of who kind slot r]) blast
qed

end

end
