section \<open>QdL in format 2: the diamonds of flows and of loops\<close>

theory SlotDiamonds
  imports SlotGoals
begin

context reducing
begin

lemma counting_defeats:
  assumes fit: "list_all (part_fits c) (program_parts (Evolve binds rates domain))"
    and rest: "\<And>w'. qdl_run M is_of (Evolve binds rates domain) w w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (counting_down binds rates domain bound rest) bound olds w"
  unfolding counting_down_def Let_def
proof (rule defeats_provided, rule defeats_assuming, rule choosing_defeats, goal_cases)
  case (1 who0 z0 duration)
  let ?system = "slot_rates c binds rates bound" and ?left = "compare_zero GreaterEqual (Var time_left)"
  let ?ode = "Ode (?system @ [(time_left, Neg (natural 1))]) ?left"
  note flowing = flowingI [OF fit 1(1) [THEN conjunct1]]
  obtain flow where start: "flow 0 = w" and evolves: "\<And>t. evolves_at M is_of binds rates flow t"
    using flowing.solution_for_all [OF flowing [OF 1(2)]] 1(1) unfolding all_affine_def by blast
  have reached:
    "\<exists>z'. run M ?ode (z(time_left := duration)) z' \<and> sees who bound olds (flow t) z' \<and> z' time_left = duration - t"
    if "sees who bound olds w z" "t \<in> {0..duration}" for who z t
  proof -
    interpret flowing M is_of c binds rates domain who bound olds w z by (rule flowing [OF that(1)])
    define path where "path u = (shadow (flow u))(time_left := duration - u)" for u
    have shown: "sees who bound olds (flow u) (path u)" for u
      unfolding path_def by (intro sees_scratched sees_flow [of flow, OF start evolves] scratch_names)
    have new: "map_of ?system time_left = None" using defined_names [of time_left]
      by (auto simp: defines_def simp del: not_None_eq)
    have "solves M (?system @ [(time_left, Neg (natural 1))]) path u" for u
    proof (rule solvesI, goal_cases)
      case (1 x e)
      with new shadow_rate [of flow, OF start evolves _ shown, of x e u] show ?case
        by (cases "x = time_left")
          (auto simp: path_def fun_upd_apply map_add_def intro!: derivative_eq_intros split: option.splits)
    qed (auto simp: path_def shadow_def defines_def fun_upd_apply)
    moreover have "path 0 = z(time_left := duration)" by (simp add: path_def start shadow_start)
    moreover have "path u time_left = duration - u" for u by (simp add: path_def fun_upd_apply)
    ultimately show ?thesis using shown [of t] that(2)
      by (intro exI [of _ "path t"]) (auto intro!: exI [of _ path] exI [of _ t])
  qed
  let ?post = "both True And (of_formula (for_all_objects binds domain) True bound)
    (mapped (Imply (compare_zero Equal (Var time_left))) rest)"
  let ?lost = "\<lambda>t who p. \<forall>z. sees who bound olds (flow t) z \<longrightarrow> z time_left = duration - t \<longrightarrow> \<not> holds M p z"
  have "\<exists>t \<in> {0..duration}. ensures ?post (?lost t)" if "0 \<le> duration"
  proof (cases "\<forall>t \<in> {0..duration}. qdl_holds M is_of (for_all_objects binds domain) (flow t)")
    case True
    with that start evolves have "qdl_run M is_of (Evolve binds rates domain) w (flow duration)"
      unfolding qdl_run.simps holds_for_all_objects [OF flowing.distinct_binders [OF flowing [OF 1(2)]]] by blast
    with that show ?thesis
      by (intro bexI [of _ duration] ensures_second [where G = "?lost duration"] ensures_mapped [OF rest])
        (auto simp: is_lost_def simp del: qdl_run.simps)
  next
    case False
    then obtain t where "t \<in> {0..duration}" and fails: "\<not> qdl_holds M is_of (for_all_objects binds domain) (flow t)"
      by blast
    with fit show ?thesis
      by (intro bexI [of _ t] ensures_first [OF goal_defeats [OF domain_fits fails, of rates bound olds]])
        (simp_all add: is_lost_def)
  qed
  note lost = this
  show ?case
  proof (cases "0 \<le> duration")
    case True
    with lost obtain t where t: "t \<in> {0..duration}" and "ensures ?post (?lost t)" by blast
    from this(2) show ?thesis
      by (rule ensures_mapped) (use reached [OF _ t] in \<open>unfold o_def holds.simps(6) holds_box_ode, blast\<close>)
  qed (rule ensures_always, simp add: mapped_def fun_upd_apply)
qed

lemma unrolled_defeats:
  assumes fit: "list_all (part_fits c) (program_parts body)"
    and rest: "\<And>w'. (qdl_run M is_of body)\<^sup>*\<^sup>* w w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (unrolled body bound rest) bound olds w"
proof -
  have "(qdl_run M is_of body)\<^sup>*\<^sup>* w now \<Longrightarrow>
    defeats True (((\<lambda>later. both False Or (of_modality False body bound later) rest) ^^ n) rest) bound olds now"
      for n now
  proof (induction n arbitrary: now)
    case (Suc n)
    have "\<not> after False (qdl_run M is_of body now) (\<lambda>w'. \<not> (qdl_run M is_of body)\<^sup>*\<^sup>* w w')"
      using Suc.prems by (auto intro: rtranclp.rtrancl_into_rtrancl)
    from modality_defeats [OF fit this Suc.IH] show ?case unfolding funpow.simps o_apply
      by (rule ensures_both [OF _ rest [OF Suc.prems]]) (simp_all add: is_lost_def)
  qed (simp add: rest)
  then show ?thesis by (simp add: unrolled_def)
qed

text \<open>The counter falls until it is used up, or until no round lowers it.\<close>

lemma counter_stops:
  assumes fresh: "\<not> in_qdl_program v body" and "J (setting w v start)"
  obtains now r where "(qdl_run M is_of body)\<^sup>*\<^sup>* w now" and "J (setting now v r)"
    and "0 < r \<Longrightarrow> \<not> after False (qdl_run M is_of body (setting now v r)) (\<lambda>w'. J (setting w' v (variables_of w' v - 1)))"
proof -
  let ?closer = "\<lambda>w'. J (setting w' v (variables_of w' v - 1))"
  have "\<exists>now r. (qdl_run M is_of body)\<^sup>*\<^sup>* w now \<and> J (setting now v r) \<and>
    (0 < r \<longrightarrow> \<not> after False (qdl_run M is_of body (setting now v r)) ?closer)" if "start \<le> real n" for n
    using assms(2) that
  proof (induction n arbitrary: w start)
    case 0
    then show ?case by (intro exI [of _ w] exI [of _ start]) simp
  next
    case (Suc n)
    show ?case
    proof (cases "after False (qdl_run M is_of body (setting w v start)) ?closer")
      case True
      then obtain w' where ran: "qdl_run M is_of body (setting w v start) w'" and "?closer w'" by auto
      with unmentioned_kept [OF fresh ran] Suc.prems(2)
      have "J (setting (setting w' v (variables_of w v)) v (start - 1))" and "start - 1 \<le> real n"
        by (simp_all add: fun_upd_apply)
      moreover from unmentioned(2) [OF fresh ran, of "variables_of w v"]
      have "qdl_run M is_of body w (setting w' v (variables_of w v))" by simp
      ultimately show ?thesis by (blast dest: Suc.IH intro: converse_rtranclp_into_rtranclp)
    qed (use Suc.prems(1) in blast)
  qed
  with real_arch_simple [of start] that show ?thesis by blast
qed

lemma converging_defeats:
  assumes fit: "list_all (part_fits c) (program_parts body)" "list_all (part_fits c) (qdl_parts j)" and "is_bare v"
    and rest: "\<And>w'. (qdl_run M is_of body)\<^sup>*\<^sup>* w w' \<Longrightarrow> defeats True rest bound olds w'"
  shows "defeats True (converging body v j bound rest) bound olds w"
  unfolding converging_def
proof (rule defeats_provided, cases "\<exists>r. qdl_holds M is_of j (setting w v r)", goal_cases)
  case 1
  then have real: "is_real_in bound v" and fresh: "\<not> in_qdl_program v body" by simp_all
  let ?closer = "\<lambda>w'. qdl_holds M is_of j (setting w' v (variables_of w' v - 1))"
  from 1(2) obtain now r where ran: "(qdl_run M is_of body)\<^sup>*\<^sup>* w now" and j: "qdl_holds M is_of j (setting now v r)"
    and stuck: "0 < r \<Longrightarrow> \<not> after False (qdl_run M is_of body (setting now v r)) ?closer"
    using counter_stops [OF fresh, of "qdl_holds M is_of j"] by blast
  from fresh ran unmentioned(2) [of v "QLoop body" M is_of w now r]
  have counted: "qdl_run M is_of (QSequence (QAssignAny v) (QLoop body)) w (setting now v r)" by auto
  have reads: "sees who bound olds w z \<Longrightarrow> z v = variables_of w v" for who w z
    using real \<open>is_bare v\<close> by (simp add: sees_real is_real_in_def)
  note assigned = sees_assigned [OF _ \<open>is_bare v\<close> real]
  show ?case
  proof (rule cut_later [OF _ fit(2) counted j], use fit(1) \<open>is_bare v\<close> in \<open>simp add: part_fits.simps(4)\<close>,
    cases "0 < r", goal_cases)
    case 1
    have "defeats True (mapped (Box (Assign v (Sub (Var v) (natural 1)))) (of_formula j True bound)) bound olds w'"
      if "\<not> ?closer w'" for w'
      by (rule ensures_mapped [OF goal_defeats [OF fit(2) that, of bound olds]]) (simp add: is_lost_def reads assigned)
    with 1 show ?case
      by (intro first_goal ensures_mapped [OF modality_defeats [OF fit(1) stuck [OF 1], where olds = olds]])
        (auto simp: is_lost_def reads fun_upd_apply)
  next
    case 2
    have "sees who bound olds (setting now v r) z \<Longrightarrow> sees who bound olds now (z(v := variables_of now v))" for who z
      using assigned [of who olds "setting now v r" z "variables_of now v"] by simp
    with 2 show ?case
      by (intro second_goal ensures_mapped [OF rest [OF ran]])
        (fastforce simp: is_lost_def reads fun_upd_same holds_update)
  qed
next
  case 2
  then show ?case by (intro cut_at_once choosing_real assms(3) goal_defeats fit(2)) simp_all
qed

end

end
