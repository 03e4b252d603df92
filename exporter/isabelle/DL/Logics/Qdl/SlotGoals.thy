section \<open>QdL in format 2: cuts, chosen values and whole programs as goals\<close>

theory SlotGoals
  imports SlotModalities
begin

locale reducing = slotted M is_of c + reducer c hints of_formula of_modality
  for M is_of c hints of_formula of_modality +
  assumes hints_fit: "it \<in> set hints \<Longrightarrow> list_all (part_fits c) (advice_parts it)"
    and formula_defeats: "list_all (part_fits c) (qdl_parts p) \<Longrightarrow> qdl_holds M is_of p w \<noteq> stronger \<Longrightarrow>
      defeats stronger (of_formula p stronger bound) bound olds w"
    and modality_defeats: "list_all (part_fits c) (program_parts a) \<Longrightarrow> \<not> after is_box (qdl_run M is_of a w) P \<Longrightarrow>
      (\<And>w'. \<not> P w' \<Longrightarrow> defeats True rest bound olds w') \<Longrightarrow> defeats True (of_modality is_box a bound rest) bound olds w"
begin

sublocale conditioned M is_of c condition
  by unfold_locales (unfold condition_def, rule settled_toward [OF formula_defeats], simp_all)

lemma goal_defeats:
  "list_all (part_fits c) (qdl_parts p) \<Longrightarrow> \<not> qdl_holds M is_of p w \<Longrightarrow> defeats True (of_formula p True bound) bound olds w"
  and assumption_defeats:
  "list_all (part_fits c) (qdl_parts p) \<Longrightarrow> qdl_holds M is_of p w \<Longrightarrow> defeats False (of_formula p False bound) bound olds w"
  by (simp_all add: formula_defeats)

lemma first_goal: "defeats True T bound olds w \<Longrightarrow> defeats True (both True And T U) bound olds w"
  by (erule ensures_first) (simp add: is_lost_def)

lemma second_goal: "defeats True U bound olds w \<Longrightarrow> defeats True (both True And T U) bound olds w"
  by (erule ensures_second) (simp add: is_lost_def)

lemma cut_at_once: "defeats True first bound olds w \<Longrightarrow> defeats True (by_cut a bound first j rest) bound olds w"
  unfolding by_cut_def by (rule first_goal)

lemma cut_later:
  assumes fit: "list_all (part_fits c) (program_parts a)" "list_all (part_fits c) (qdl_parts j)"
    and ran: "qdl_run M is_of a w w'" and "qdl_holds M is_of j w'" and "defeats True rest bound olds w'"
  shows "defeats True (by_cut a bound first j rest) bound olds w"
  unfolding by_cut_def
proof (intro second_goal defeats_provided ensures_mapped [where G = "is_lost True bound olds w'"], goal_cases)
  case 1
  show ?case by (rule ensures_both [OF assms(5) assumption_defeats [OF fit(2) assms(4), of bound olds]])
    (auto simp: is_lost_def consistent_holds)
next
  case (2 who p)
  with all_runs [OF ran _ 2(1) fit(1), of who olds] show ?case
    unfolding is_lost_def for_all_iff among_in_order by (meson run_writes)
qed

lemma choosing_defeats:
  assumes "\<And>r. ensures rest (\<lambda>who p. \<forall>z. sees who bound olds w z \<longrightarrow> \<not> holds M p (z(x := r)))"
  shows "defeats True (choosing key x bound rest) bound olds w"
proof (cases "advice_on choices hints key")
  case None
  show ?thesis unfolding choosing_def None option.case
    by (rule ensures_mapped [OF ensures_for_all
          [of rest "\<lambda>r who p. \<forall>z. sees who bound olds w z \<longrightarrow> \<not> holds M p (z(x := r))", OF assms]])
      (simp add: is_lost_def)
next
  case (Some e)
  with hints_fit [OF advice_listed(3)] have fits: "term_fits c e" by fastforce
  have "\<not> holds M (Box (set_term c x e True bound) p) z"
    if seen: "sees who bound olds w z" and lost: "\<forall>z. sees who bound olds w z \<longrightarrow> \<not> holds M p (z(x := worth M e w))"
      for who p z
  proof -
    from set_term_toward [OF seen fits, of True x "worth M e w"] obtain z'
      where ran: "run M (set_term c x e True bound) z z'" and "z' x = worth M e w" by (auto simp: can_give_def)
    with set_term_keeps [OF ran] lost sees_scratched [OF seen scratch_names(1)] show ?thesis
      unfolding holds_box [OF set_term_no_game] by metis
  qed
  then show ?thesis unfolding choosing_def Some option.case
    by (intro ensures_mapped [OF assms [of "worth M e w"]]) (simp add: is_lost_def del: holds.simps)
qed

lemma choosing_real:
  assumes "is_bare x" and "is_real_in bound x" and "\<And>r. defeats True rest bound olds (setting w x r)"
  shows "defeats True (choosing key x bound rest) bound olds w"
  by (rule choosing_defeats, rule ensures_mono [OF assms(3)])
    (auto simp: is_lost_def dest: sees_assigned [OF _ assms(1,2)])

lemma whole_defeats:
  assumes fit: "list_all (part_fits c) (program_parts a)" and ran: "qdl_run M is_of a w w'"
    and rest: "defeats True rest bound olds w'"
  shows "defeats True (as_a_whole a bound rest) bound olds w"
  unfolding as_a_whole_def
proof (rule defeats_provided, cases "changes_of a", goal_cases)
  case 1
  from all_runs [OF ran _ 1(1) fit] show ?case unfolding 1(2) option.case
    by (intro ensures_mapped [OF rest]) (unfold is_lost_def holds_box [OF slot_program_no_game], blast)
next
  case (2 found)
  then obtain binds changes where changes: "changes_of a = Some (binds, changes)" by fastforce
  note updating = updatingI [OF changes fit 2(1)]
  have "ensures (one_by_one (map (with_writer c binds bound) (targets_of c changes))) (\<lambda>who. list_all2 (\<lambda>it item.
    fst item = it \<and>
      (\<forall>z. sees who bound olds w z \<longrightarrow> is_writer who binds bound w w' it (snd item))) (targets_of c changes))"
    by (intro ensures_each writer_found [OF changes ran] updating)
  then show ?case unfolding changes option.case prod.case
  proof (rule ensures_both [OF rest], goal_cases)
    case (1 who p writers)
    from 1(2) have "map fst writers = targets_of c changes \<and>
      (\<forall>z. sees who bound olds w z \<longrightarrow> (\<forall>(it, writer) \<in> set writers. is_writer who binds bound w w' it writer))"
      by induction auto
    with 1(1) updating.update_all_runs [OF updating ran, of who olds _ writers] show ?case
      unfolding is_lost_def holds_box [OF slot_update_no_game] by blast
  qed
qed

end

end
