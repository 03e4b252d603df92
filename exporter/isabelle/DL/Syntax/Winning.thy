section \<open>Winning regions, and that they agree with runs where there is no dual\<close>

theory Winning
  imports Variables
begin

declare wins_flow [simp del] wins_least [simp del]

lemma wins_ode [simp]: "wins M (Ode system domain) goal s \<longleftrightarrow> (\<exists>s'. run M (Ode system domain) s s' \<and> goal s')"
  unfolding wins_flow run.simps by blast

lemma wins_mono: "wins M a goal s \<Longrightarrow> (\<And>u. goal u \<Longrightarrow> goal' u) \<Longrightarrow> wins M a goal' s"
proof (induction a arbitrary: goal goal' s rule: program_induction)
  case (Sequence a b)
  from Sequence.prems(1) show ?case unfolding wins.simps
    by (rule Sequence.IH(1)) (erule Sequence.IH(2) [OF _ Sequence.prems(2)])
next
  case (Choice a b)
  then show ?case unfolding wins.simps by blast
next
  case (Loop a)
  have "lfp (\<lambda>region u. goal u \<or> wins M a region u) \<le> lfp (\<lambda>region u. goal' u \<or> wins M a region u)"
    by (rule lfp_mono) (auto intro: Loop.prems(2))
  with Loop.prems(1) show ?case unfolding wins_least by blast
next
  case (DualGame a)
  with DualGame.IH [of "\<lambda>u. \<not> goal' u" s "\<lambda>u. \<not> goal u"] show ?case unfolding wins.simps by blast
qed (auto simp del: run.simps)

lemma wins_loop: "wins M (Loop a) goal s \<longleftrightarrow> goal s \<or> wins M a (wins M (Loop a) goal) s"
proof -
  have "mono (\<lambda>region u. goal u \<or> wins M a region u)" by (intro monoI predicate1I) (blast intro: wins_mono)
  from fun_cong [OF lfp_unfold [OF this], of s] show ?thesis unfolding wins_least [abs_def] .
qed

lemma wins_loop_induct [consumes 1, case_names stop round]:
  assumes "wins M (Loop a) goal s" and "\<And>u. goal u \<Longrightarrow> P u" and "\<And>u. wins M a P u \<Longrightarrow> P u"
  shows "P s"
proof -
  have "lfp (\<lambda>region u. goal u \<or> wins M a region u) \<le> P"
    by (rule lfp_lowerbound) (auto intro: assms(2,3))
  with assms(1) show ?thesis unfolding wins_least by blast
qed

subsection \<open>A game changes only what it writes\<close>

lemma wins_keeps:
  "set (written a) \<subseteq> Collect changed \<Longrightarrow> same_except changed start s \<Longrightarrow> wins M a goal s \<Longrightarrow>
    (\<And>u. same_except changed start u \<Longrightarrow> goal u \<Longrightarrow> goal' u) \<Longrightarrow> wins M a goal' s"
proof (induction a arbitrary: goal goal' s rule: program_induction)
  case (Assign x e)
  then have "same_except changed start (s(x := v))" for v by (simp add: same_except_def)
  with Assign show ?case unfolding wins.simps by blast
next
  case (AssignAny x)
  then have "same_except changed start (s(x := v))" for v by (simp add: same_except_def)
  with AssignAny show ?case unfolding wins.simps by blast
next
  case (Ode system domain)
  have "same_except changed start u" if "run M (Ode system domain) s u" for u
    using run_writes [OF that] Ode.prems(1,2) unfolding same_except_def among_iff by auto
  with Ode.prems(3,4) show ?case unfolding wins_ode by blast
next
  case (Sequence a b)
  then have within: "set (written a) \<subseteq> Collect changed" "set (written b) \<subseteq> Collect changed" by simp_all
  from Sequence.prems(2,3) show ?case unfolding wins.simps
    by (rule Sequence.IH(1) [OF within(1)]) (rule Sequence.IH(2) [OF within(2) _ _ Sequence.prems(4)])
next
  case (Choice a b)
  from Choice.IH [of s goal goal', OF _ Choice.prems(2) _ Choice.prems(4)] Choice.prems(1,3) show ?case
    by auto
next
  case (Loop a)
  from Loop.prems(3) have "same_except changed start s \<longrightarrow> wins M (Loop a) goal' s"
  proof (induction rule: wins_loop_induct)
    case (stop u)
    then show ?case using Loop.prems(4) wins_loop by blast
  next
    case (round u)
    have "wins M a (wins M (Loop a) goal') u" if "same_except changed start u"
      by (rule Loop.IH [OF _ that round]) (use Loop.prems(1) in simp_all)
    then show ?case using wins_loop by blast
  qed
  with Loop.prems(2) show ?case by blast
next
  case (DualGame a)
  have "wins M a (\<lambda>u. \<not> goal u) s" if "wins M a (\<lambda>u. \<not> goal' u) s"
    by (rule DualGame.IH [OF _ DualGame.prems(2) that]) (use DualGame.prems(1,4) in auto)
  with DualGame.prems(3) show ?case by auto
qed simp

lemma wins_within:
  "wins M a goal s \<Longrightarrow> (\<And>u. same_except (among (written a)) s u \<Longrightarrow> goal u \<Longrightarrow> goal' u) \<Longrightarrow>
    wins M a goal' s"
  by (rule wins_keeps [of a "among (written a)" s s M goal]) (auto simp: among_iff)

subsection \<open>Programs\<close>

text \<open>Whether the other player has a say. A game inside a test does not count.\<close>

primrec is_game :: "program \<Rightarrow> bool" where
  "is_game (Assign x e) \<longleftrightarrow> False"
| "is_game (AssignAny x) \<longleftrightarrow> False"
| "is_game (Test p) \<longleftrightarrow> False"
| "is_game (Ode system domain) \<longleftrightarrow> False"
| "is_game (Sequence a b) \<longleftrightarrow> is_game a \<or> is_game b"
| "is_game (Choice a b) \<longleftrightarrow> is_game a \<or> is_game b"
| "is_game (Loop a) \<longleftrightarrow> is_game a"
| "is_game (DualGame a) \<longleftrightarrow> True"

theorem wins_run: "\<not> is_game a \<Longrightarrow> wins M a goal s \<longleftrightarrow> (\<exists>s'. run M a s s' \<and> goal s')"
proof (induction a arbitrary: goal s rule: program_induction)
  case (Loop a)
  then have round: "wins M a goal s \<longleftrightarrow> (\<exists>s'. run M a s s' \<and> goal s')" for goal s by simp
  have "\<exists>s'. (run M a)\<^sup>*\<^sup>* s s' \<and> goal s'" if "wins M (Loop a) goal s"
    using that
    by (induction rule: wins_loop_induct) (auto simp: round intro: converse_rtranclp_into_rtranclp)
  moreover have "wins M (Loop a) goal s" if "(run M a)\<^sup>*\<^sup>* s s'" and "goal s'" for s'
    using that(1) by (induction rule: converse_rtranclp_induct; subst wins_loop) (auto simp: round that(2))
  ultimately show ?case by auto
qed (auto simp del: run.simps(4))

corollary holds_box: "\<not> is_game a \<Longrightarrow> holds M (Box a p) s \<longleftrightarrow> (\<forall>s'. run M a s s' \<longrightarrow> holds M p s')"
  by (simp add: wins_run)

corollary holds_diamond:
  "\<not> is_game a \<Longrightarrow> holds M (Diamond a p) s \<longleftrightarrow> (\<exists>s'. run M a s s' \<and> holds M p s')"
  by (simp add: wins_run)

lemma holds_box_ode:
  "holds M (Box (Ode system domain) p) s \<longleftrightarrow> (\<forall>s'. run M (Ode system domain) s s' \<longrightarrow> holds M p s')"
  by (rule holds_box) simp

end
