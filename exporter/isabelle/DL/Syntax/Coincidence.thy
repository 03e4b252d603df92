section \<open>Only the free variables of a piece of syntax matter\<close>

theory Coincidence
  imports Winning
begin

lemma value_same:
  "same_except changed s s' \<Longrightarrow> \<not> term_any_free changed e \<Longrightarrow> value M e s = value M e s'"
  by (induction e) (auto simp: same_except_def list_ex_iff cong: map_cong)

lemma solves_same:
  assumes unused: "\<not> equations_any_free changed system"
    and same: "\<And>u. same_except changed (flow u) (flow' u)"
    and resting: "\<And>u x. changed x \<Longrightarrow> flow' u x = flow' 0 x"
    and solved: "solves M system flow t"
  shows "solves M system flow' t"
proof (rule solvesI)
  fix x e
  assume found: "map_of system x = Some e"
  note unmentioned = lookup_unmentioned [OF unused found]
  then have "flow' u x = flow u x" for u using same by (simp add: same_except_def)
  then show "((\<lambda>u. flow' u x) has_real_derivative value M e (flow' t)) (at t)"
    using solves_moving [OF solved found] value_same [OF same unmentioned(2)] by simp
next
  fix x u
  assume "map_of system x = None"
  then show "flow' u x = flow' 0 x"
    using solves_resting [OF solved, of x u] resting [of x u] same [of u] same [of 0]
    by (cases "changed x") (simp_all add: same_except_def)
qed

lemma coincidence:
  "\<not> any_free changed p \<Longrightarrow> same_except changed s s' \<Longrightarrow> holds M p s \<longleftrightarrow> holds M p s'"
  "\<not> program_any_free changed a \<Longrightarrow> same_except changed s s' \<Longrightarrow> wins M a goal s \<Longrightarrow>
    (\<And>u u'. same_except changed u u' \<Longrightarrow> goal u \<Longrightarrow> goal' u') \<Longrightarrow> wins M a goal' s'"
proof (induction p and a arbitrary: changed s s' and changed s s' goal goal')
  case (Compare r a b)
  then show ?case by (simp add: value_same [of changed s s'])
next
  case (Predicate f arguments)
  then show ?case by (simp add: value_same [of changed s s'] list_ex_iff cong: map_cong)
next
  case (ForAll x p)
  with ForAll.IH [OF _ same_except_bound [OF ForAll.prems(2)]] show ?case
    by (simp only: holds.simps any_free.simps not_False_eq_True)
next
  case (ThereExists x p)
  with ThereExists.IH [OF _ same_except_bound [OF ThereExists.prems(2)]] show ?case
    by (simp only: holds.simps any_free.simps not_False_eq_True)
next
  case (Box a p)
  then have unused: "\<not> program_any_free changed a" "\<not> any_free changed p" by simp_all
  have "wins M a (\<lambda>u. \<not> holds M p u) v'"
    if "same_except changed v v'" and "wins M a (\<lambda>u. \<not> holds M p u) v" for v v'
    by (rule Box.IH(1) [OF unused(1) that]) (use Box.IH(2) [OF unused(2)] in blast)
  then show ?case using Box.prems(2) same_except_sym unfolding holds.simps by blast
next
  case (Diamond a p)
  then have unused: "\<not> program_any_free changed a" "\<not> any_free changed p" by simp_all
  have "wins M a (holds M p) v'" if "same_except changed v v'" and "wins M a (holds M p) v" for v v'
    by (rule Diamond.IH(1) [OF unused(1) that]) (use Diamond.IH(2) [OF unused(2)] in blast)
  then show ?case using Diamond.prems(2) same_except_sym unfolding holds.simps by blast
next
  case (Assign x e)
  then have "value M e s = value M e s'" by (simp add: value_same)
  with Assign show ?case unfolding wins.simps by (metis same_except_both)
next
  case (AssignAny x)
  then show ?case unfolding wins.simps by (blast intro: same_except_both)
next
  case (Sequence a b)
  then have unused: "\<not> program_any_free changed a" "\<not> program_any_free changed b" by simp_all
  from Sequence.prems(2,3) show ?case unfolding wins.simps
    by (rule Sequence.IH(1) [OF unused(1)]) (rule Sequence.IH(2) [OF unused(2) _ _ Sequence.prems(4)])
next
  case (Choice a b)
  with Choice.IH [of changed s s' goal goal', OF _ Choice.prems(2) _ Choice.prems(4)] show ?case
    unfolding wins.simps program_any_free.simps by blast
next
  case (DualGame a)
  have "wins M a (\<lambda>u. \<not> goal u) s" if "wins M a (\<lambda>u. \<not> goal' u) s'"
    by (rule DualGame.IH [OF _ same_except_sym [OF DualGame.prems(2)] that])
      (use DualGame.prems(1) in simp, use DualGame.prems(4) same_except_sym in blast)
  with DualGame.prems(3) show ?case by auto
next
  case (Ode system domain)
  then obtain flow duration where ends: "0 \<le> duration" "flow 0 = s" "goal (flow duration)"
    and along: "\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)"
    unfolding wins_flow by blast
  define flow' where "flow' u x = (if changed x then s' x else flow u x)" for u x
  have same: "same_except changed (flow u) (flow' u)" for u
    by (simp add: same_except_def flow'_def)
  have "flow' 0 = s'" using Ode.prems(2) ends by (auto simp: same_except_def flow'_def)
  moreover have "solves M system flow' t" if "solves M system flow t" for t
    using Ode.prems(1) by (intro solves_same [OF _ same _ that]) (simp_all add: flow'_def)
  moreover have "holds M domain (flow t) \<longleftrightarrow> holds M domain (flow' t)" for t
    using Ode.prems(1) Ode.IH [OF _ same] by simp
  moreover have "goal' (flow' duration)" by (rule Ode.prems(4) [OF same ends(3)])
  ultimately show ?case using ends along unfolding wins_flow by blast
next
  case (Loop a)
  then have unused: "\<not> program_any_free changed a" by simp
  from Loop.prems(3) have "\<forall>s'. same_except changed s s' \<longrightarrow> wins M (Loop a) goal' s'"
  proof (induction rule: wins_loop_induct)
    case (stop u)
    then show ?case using Loop.prems(4) wins_loop by blast
  next
    case (round u)
    have "wins M a (wins M (Loop a) goal') u'" if "same_except changed u u'" for u'
      by (rule Loop.IH [OF unused that round]) blast
    then show ?case using wins_loop by blast
  qed
  with Loop.prems(2) show ?case by blast
qed (unfold holds.simps wins.simps any_free.simps program_any_free.simps; meson)+

lemma holds_same: "same_except changed s s' \<Longrightarrow> \<not> any_free changed p \<Longrightarrow> holds M p s \<longleftrightarrow> holds M p s'"
  by (rule coincidence(1))

lemma value_update: "\<not> term_mentions x e \<Longrightarrow> value M e (s(x := v)) = value M e s"
  by (rule value_same [OF same_except_update])

lemma holds_update: "\<not> mentions x p \<Longrightarrow> holds M p (s(x := v)) \<longleftrightarrow> holds M p s"
  by (rule holds_same [OF same_except_update])

end
