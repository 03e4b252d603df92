section \<open>QdL in format 2: where a modality is false, the slots can be filled so that its reduction is\<close>

theory SlotModalGoals
  imports SlotDiamonds
begin

context reducing
begin

lemma program_defeats:
  assumes fit: "list_all (part_fits c) (program_parts a)" and fails: "\<not> after is_box (qdl_run M is_of a w) P"
    and rest: "\<And>w'. \<not> P w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (by_program is_box a bound rest) bound olds w"
proof -
  have whole: "defeats True (as_a_whole a bound rest) bound olds w" if "is_box \<or> (\<exists>w'. qdl_run M is_of a w w')"
    using that fails whole_defeats [OF fit _ rest] by (cases is_box) auto
  show ?thesis
  proof (cases a)
    case (QSequence first second)
    with fails have "\<not> after is_box (qdl_run M is_of first w) (\<lambda>middle. after is_box (qdl_run M is_of second middle) P)"
      by (cases is_box) auto
    with fit show ?thesis unfolding by_program_def QSequence qdl_program.case
      by (elim modality_defeats [rotated] modality_defeats [OF _ _ rest, rotated]) simp_all
  next
    case (QChoice first second)
    with fit have each: "b \<in> {first, second} \<Longrightarrow> \<not> after is_box (qdl_run M is_of b w) P \<Longrightarrow>
      defeats True (of_modality is_box b bound rest) bound olds w" for b
      by (intro modality_defeats [OF _ _ rest]) auto
    show ?thesis
    proof (cases is_box)
      case True
      with fails each [of first] each [of second] whole show ?thesis
        by (auto simp: by_program_def QChoice intro: first_goal second_goal)
    next
      case False
      with fails each have "defeats True (of_modality False first bound rest) bound olds w"
        and "defeats True (of_modality False second bound rest) bound olds w" by (auto simp: QChoice)
      then have "defeats True
        (both False Or (of_modality False first bound rest) (of_modality False second bound rest)) bound olds w"
        by (rule ensures_both) (simp add: is_lost_def)
      with False show ?thesis by (simp add: by_program_def QChoice)
    qed
  next
    case (QTest q)
    with fit have fit: "list_all (part_fits c) (qdl_parts q)" by simp
    from fails consider "is_box" "qdl_holds M is_of q w" "\<not> P w"
      | "\<not> is_box" "\<not> qdl_holds M is_of q w" | "\<not> is_box" "\<not> P w"
      by (cases is_box) (auto simp: QTest)
    then show ?thesis
    proof cases
      case 1
      then show ?thesis
        by (simp add: by_program_def QTest,
          intro ensures_both [OF rest [of w] assumption_defeats [OF fit, of w bound olds]])
          (simp_all add: is_lost_def)
    next
      case 2
      then show ?thesis
        by (simp add: by_program_def QTest, intro ensures_second [OF goal_defeats [OF fit, of w bound olds]])
          (simp_all add: is_lost_def)
    next
      case 3
      then show ?thesis
        by (simp add: by_program_def QTest, intro ensures_first [OF rest [of w]]) (simp_all add: is_lost_def)
    qed
  next
    case (WithObject n kind body)
    let ?then = "\<lambda>inner. P (setting inner n (variables_of w n))"
    have "defeats True rest ((n, kind, slot) # bound) (variables_of w n # olds) inner" if "\<not> ?then inner" for slot inner
      by (rule ensures_mono [OF rest [OF that]]) (simp add: is_lost_def)
    moreover from fails
    have "after is_box (is_of kind) (\<lambda>r. after is_box (qdl_run M is_of body (setting w n r)) ?then) \<noteq> True"
      by (cases is_box) (auto simp: WithObject)
    ultimately show ?thesis using fit unfolding by_program_def WithObject qdl_program.case
      by (elim over_objects_defeats [where i = n, rotated 2]) (simp, rule modality_defeats [where P = ?then], simp_all)
  next
    case (QAssignAny x)
    with fit have "is_bare x" by simp
    show ?thesis unfolding by_program_def QAssignAny qdl_program.case
    proof (rule defeats_provided, cases is_box, goal_cases)
      case 1
      with fails obtain r where "\<not> P (setting w x r)" by (auto simp: QAssignAny)
      with 1(2) sees_assigned [OF _ \<open>is_bare x\<close> 1(1)] show ?case
        by (simp, intro ensures_mapped [OF rest]) (auto simp: is_lost_def, blast)
    next
      case 2
      with fails show ?case by (auto simp: QAssignAny intro!: choosing_real \<open>is_bare x\<close> rest)
    qed
  next
    case (Evolve binds rates domain)
    with whole counting_defeats [OF fit [unfolded Evolve] rest] fails show ?thesis
      by (auto simp: by_program_def simp del: qdl_run.simps)
  next
    case (QLoop body)
    with fit have fit: "list_all (part_fits c) (program_parts body)" by simp
    from fails have "\<not> is_box \<Longrightarrow> (qdl_run M is_of body)\<^sup>*\<^sup>* w w' \<Longrightarrow> defeats True rest bound olds w'" for w'
      by (intro rest) (simp add: QLoop)
    with whole show ?thesis
      by (auto simp: by_program_def QLoop split: option.split
          dest!: hints_fit [OF advice_listed(2)] intro!: unrolled_defeats [OF fit] converging_defeats [OF fit])
  qed (use whole assignment_runs [of a _ _ M is_of w]
    in \<open>simp_all add: by_program_def changes_of_def del: qdl_run.simps(7,8)\<close>)
qed

lemma keeping_defeats:
  assumes fit: "list_all (part_fits c) (program_parts a)" "list_all (part_fits c) (qdl_parts j)"
    and fails: "\<not> after is_box (qdl_run M is_of a w) P" and rest: "\<And>w'. \<not> P w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (keeping is_box a j bound rest) bound olds w"
proof (cases "is_box \<and> (\<exists>body. a = QLoop body)")
  case True
  then obtain body where "is_box" and a: "a = QLoop body" by blast
  let ?J = "qdl_holds M is_of j" and ?once = "qdl_run M is_of body"
  from fails \<open>is_box\<close> obtain w' where "?once\<^sup>*\<^sup>* w w'" and "\<not> P w'" by (auto simp: a)
  moreover from this(1) have "\<not> ?J w \<or> ?J w' \<or> (\<exists>now. ?once\<^sup>*\<^sup>* w now \<and> ?J now \<and> \<not> after True (?once now) ?J)"
    by induction auto
  ultimately have "\<not> ?J w \<or> (\<exists>now. qdl_run M is_of a w now \<and> ?J now \<and> (\<not> after True (?once now) ?J \<or> \<not> P now))"
    unfolding a qdl_run.simps by blast
  moreover from fit(1) have "\<not> after True (?once now) ?J \<Longrightarrow>
    defeats True (of_modality True body bound (of_formula j True bound)) bound olds now" for now
    by (elim modality_defeats [OF _ _ goal_defeats [OF fit(2)], rotated]) (simp_all add: a)
  moreover have "keeping is_box a j bound rest = by_cut a bound (of_formula j True bound) j
    (both True And (of_modality True body bound (of_formula j True bound)) rest)" by (simp add: keeping_def a \<open>is_box\<close>)
  ultimately show ?thesis
    by (metis cut_at_once [OF goal_defeats [OF fit(2)]] cut_later [OF fit] first_goal second_goal rest)
next
  case False
  then have "keeping is_box a j bound rest =
    by_cut a bound (by_program is_box a bound (of_formula j True bound)) j rest"
    by (cases a) (simp_all add: keeping_def)
  moreover from fails have "\<not> after is_box (qdl_run M is_of a w) (qdl_holds M is_of j) \<or>
    (\<exists>w'. qdl_run M is_of a w w' \<and> qdl_holds M is_of j w' \<and> \<not> P w')" by (cases is_box) auto
  ultimately show ?thesis
    using cut_at_once [OF program_defeats [OF fit(1) _ goal_defeats [OF fit(2)]]] cut_later [OF fit _ _ rest] by metis
qed

lemma population_defeats:
  assumes population: "is_population c" and can: "can_see c is_box a bound"
    and fit: "list_all (part_fits c) (program_parts a)"
    and fails: "\<not> after is_box (qdl_run M is_of a w) P" and rest: "\<And>w'. \<not> P w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (mapped (modal is_box (slot_program c condition is_box a bound)) rest) bound olds w"
proof (rule ensures_always, goal_cases)
  case (1 low taken who)
  have "sees who bound olds w' z' \<Longrightarrow> holds M (fst (rest low taken)) z' \<Longrightarrow> P w'" for w' z'
    using settled_toward [of "P w'" True rest bound olds w' low who z' taken] rest population by simp
  with fails can all_runs [OF _ _ _ fit, of w _ who bound olds]
    true_runs [OF population _ _ _ fit, of bound _ _ who olds w]
  show ?case by (cases is_box; simp add: is_lost_def mapped_def holds_modal slot_program_no_game; blast)
qed

theorem modality_step_defeats:
  assumes "list_all (part_fits c) (program_parts a)" and "\<not> after is_box (qdl_run M is_of a w) P"
    and "\<And>w'. \<not> P w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (modality_step is_box a bound rest) bound olds w"
  using population_defeats [OF _ _ assms] program_defeats [OF assms] keeping_defeats [OF assms(1) _ assms(2,3)]
  by (auto simp: modality_step_def dest!: hints_fit [OF advice_listed(1)] intro!: defeats_provided split: option.split)

end

end
