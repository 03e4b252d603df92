section \<open>Discrete programs in plain mathematics\<close>

text \<open>Equations that take a state apart into one real number for each variable.\<close>

theory PlainPrograms
  imports "../Syntax/Substitution"
begin

text \<open>The winning region of the other player: what a box means.\<close>

definition forces :: "interpretation \<Rightarrow> program \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> bool" where
  "forces M a goal s \<longleftrightarrow> \<not> wins M a (\<lambda>u. \<not> goal u) s"

lemma plain_steps:
  "holds M (Box a p) s \<longleftrightarrow> forces M a (\<lambda>u. holds M p u) s"
  "forces M (Assign x e) goal s \<longleftrightarrow> Let (value M e s) (\<lambda>v. goal (s(x := v)))"
  "forces M (AssignAny x) goal s \<longleftrightarrow> (\<forall>v. goal (s(x := v)))"
  "forces M (Test p) goal s \<longleftrightarrow> (holds M p s \<longrightarrow> goal s)"
  "forces M (Sequence a b) goal s \<longleftrightarrow> forces M a (\<lambda>u. forces M b goal u) s"
  "forces M (Choice a b) goal s \<longleftrightarrow> forces M a goal s \<and> forces M b goal s"
  "forces M (DualGame a) goal s \<longleftrightarrow> wins M a goal s"
  "wins M (DualGame a) goal s \<longleftrightarrow> forces M a goal s"
  "wins M (Assign x e) goal s \<longleftrightarrow> Let (value M e s) (\<lambda>v. goal (s(x := v)))"
  by (simp_all add: forces_def)

subsection \<open>A program as a relation between old and new values\<close>

definition as_relation :: "program \<Rightarrow> program" where
  "as_relation a = a"

primrec some_values :: "name list \<Rightarrow> state \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "some_values [] s P \<longleftrightarrow> P s"
| "some_values (x # xs) s P \<longleftrightarrow> (\<exists>v. some_values xs (s(x := v)) P)"

primrec all_values :: "name list \<Rightarrow> state \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "all_values [] s P \<longleftrightarrow> P s"
| "all_values (x # xs) s P \<longleftrightarrow> (\<forall>v. all_values xs (s(x := v)) P)"

primrec agree_on :: "name list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "agree_on [] s u \<longleftrightarrow> True"
| "agree_on (x # xs) s u \<longleftrightarrow> s x = u x \<and> agree_on xs s u"

lemma some_values_iff: "some_values xs s P \<longleftrightarrow> (\<exists>u. same_except (among xs) s u \<and> P u)"
proof (induction xs arbitrary: s)
  case Nil
  show ?case by (simp add: same_except_def among_iff flip: fun_eq_iff)
next
  case (Cons x xs)
  have "same_except (among (x # xs)) s u \<longleftrightarrow> (\<exists>v. same_except (among xs) (s(x := v)) u)" for u
    by (auto simp: same_except_def among_iff fun_upd_apply)
  then show ?case by (auto simp: Cons)
qed

lemma all_values_iff: "all_values xs s P \<longleftrightarrow> \<not> some_values xs s (\<lambda>u. \<not> P u)"
  by (induction xs arbitrary: s) simp_all

lemma agree_on_iff: "agree_on xs s u \<longleftrightarrow> (\<forall>x \<in> set xs. s x = u x)"
  by (induction xs) simp_all

lemma run_within: "set (written a) \<subseteq> set xs \<Longrightarrow> run M a s u \<Longrightarrow> same_except (among xs) s u"
  by (drule run_writes) (auto simp: same_except_def among_iff)

lemma wins_exactly:
  assumes "\<not> is_game a" and "set (written a) \<subseteq> set xs" and "same_except (among xs) s u"
  shows "wins M a (agree_on xs u) s \<longleftrightarrow> run M a s u"
proof -
  have "agree_on xs u w \<longleftrightarrow> w = u" if "run M a s w" for w
    using run_within [OF assms(2) that] assms(3)
    unfolding agree_on_iff same_except_def among_iff fun_eq_iff by metis
  then show ?thesis unfolding wins_run [OF assms(1)] by blast
qed

lemma plain_relation:
  assumes "\<not> is_game a" and "set (written a) \<subseteq> set xs"
  shows "wins M (as_relation a) goal s \<longleftrightarrow> some_values xs s (\<lambda>u. wins M a (agree_on xs u) s \<and> goal u)"
    and "forces M (as_relation a) goal s \<longleftrightarrow> all_values xs s (\<lambda>u. wins M a (agree_on xs u) s \<longrightarrow> goal u)"
  unfolding as_relation_def forces_def all_values_iff some_values_iff
  using wins_exactly [OF assms] run_within [OF assms(2)] wins_run [OF assms(1)] by metis+

subsection \<open>Loops\<close>

text \<open>\<open>get\<close> reads the variables into a tuple, and \<open>put\<close> writes them back.\<close>

definition packs :: "name list \<Rightarrow> (state \<Rightarrow> 'a) \<Rightarrow> ('a \<Rightarrow> state \<Rightarrow> state) \<Rightarrow> bool" where
  "packs xs get put \<longleftrightarrow> (\<forall>p s. get (put p s) = p \<and> same_except (among xs) s (put p s)) \<and>
    (\<forall>s u. same_except (among xs) s u \<longrightarrow> put (get u) s = u)"

lemma packs_none: "packs [] (\<lambda>_. ()) (\<lambda>_ s. s)"
  and packs_one: "packs [x] (\<lambda>s. s x) (\<lambda>v s. s(x := v))"
  by (auto simp: packs_def same_except_def among_iff fun_eq_iff fun_upd_apply)

lemma packs_more:
  assumes "packs xs get put" and "x \<notin> set xs"
  shows "packs (x # xs) (\<lambda>s. (s x, get s)) (\<lambda>p s. put (snd p) (s(x := fst p)))"
  using assms by (auto simp: packs_def same_except_def among_iff fun_upd_apply)

context
  fixes xs get and put :: "'a \<Rightarrow> state \<Rightarrow> state" and a
  assumes packed: "packs xs get put" and covered: "set (written a) \<subseteq> set xs"
begin

private lemma get_put: "get (put p s) = p" and put_same: "same_except (among xs) s (put p s)"
  and put_get: "same_except (among xs) s u \<Longrightarrow> put (get u) s = u"
  using packed by (simp_all add: packs_def)

private lemma rounds:
  assumes "\<not> is_game a" and "same_except (among xs) s u"
  shows "(\<lambda>p q. wins M a (agree_on xs (put q s)) (put p s))\<^sup>*\<^sup>* (get s) (get u) \<longleftrightarrow> run M (Loop a) s u"
proof -
  have round: "wins M a (agree_on xs (put q s)) (put p s) \<longleftrightarrow> run M a (put p s) (put q s)" for p q
    by (rule wins_exactly [OF assms(1) covered same_except_trans [OF same_except_sym [OF put_same] put_same]])
  have "(run M a)\<^sup>*\<^sup>* (put p s) (put q s)" if "(\<lambda>p q. run M a (put p s) (put q s))\<^sup>*\<^sup>* p q" for p q
    using that by induction auto
  moreover have "(\<lambda>p q. run M a (put p s) (put q s))\<^sup>*\<^sup>* (get s) (get w) \<and> same_except (among xs) s w"
    if "(run M a)\<^sup>*\<^sup>* s w" for w
    using that
  proof induction
    case (step v w)
    then have "same_except (among xs) s w" using run_within [OF covered] same_except_trans by blast
    with step show ?case by (auto simp: put_get elim!: rtranclp.rtrancl_into_rtrancl)
  qed simp
  ultimately show ?thesis unfolding round run.simps
    using put_get [OF assms(2)] put_get [OF same_except_refl, of s] by metis
qed

lemma plain_loop:
  assumes "\<not> is_game a"
  shows "wins M (Loop a) goal s \<longleftrightarrow> some_values xs s
      (\<lambda>u. (\<lambda>p q. wins M a (agree_on xs (put q s)) (put p s))\<^sup>*\<^sup>* (get s) (get u) \<and> goal u)"
    and "forces M (Loop a) goal s \<longleftrightarrow> all_values xs s
      (\<lambda>u. (\<lambda>p q. wins M a (agree_on xs (put q s)) (put p s))\<^sup>*\<^sup>* (get s) (get u) \<longrightarrow> goal u)"
  unfolding forces_def all_values_iff some_values_iff wins_run [of "Loop a", unfolded is_game.simps, OF assms]
  using rounds [OF assms] run_within [of "Loop a", unfolded written.simps, OF covered] by blast+

lemma plain_wins_game:
  "wins M (Loop a) goal s \<longleftrightarrow>
    lfp (\<lambda>region p. goal (put p s) \<or> wins M a (\<lambda>u. region (get u)) (put p s)) (get s)"
  (is "_ \<longleftrightarrow> lfp ?round _")
proof
  have "set (written a) \<subseteq> Collect (among xs)" using covered by (auto simp: among_iff)
  note keeps = wins_keeps [OF this, of s]
  have "mono ?round" by (intro monoI predicate1I, erule disj_forward, assumption, erule wins_mono, blast)
  note again = lfp_unfold [OF this, THEN fun_cong]
  show "lfp ?round (get s)" if "wins M (Loop a) goal s"
  proof -
    have "same_except (among xs) s u \<longrightarrow> lfp ?round (get u)" if "wins M (Loop a) goal u" for u
      using that
    proof (induction rule: wins_loop_induct)
      case (stop u)
      then show ?case by (subst again) (simp add: put_get)
    next
      case (round u)
      have "wins M a (\<lambda>u. lfp ?round (get u)) u" if "same_except (among xs) s u"
        by (rule keeps [OF that round]) blast
      then show ?case by (subst again) (simp add: put_get)
    qed
    with that show ?thesis by simp
  qed
  have "lfp ?round \<le> (\<lambda>p. wins M (Loop a) goal (put p s))"
    by (intro lfp_lowerbound predicate1I, subst wins_loop, erule disj_forward, assumption)
      (erule keeps [OF put_same], simp add: put_get)
  then show "wins M (Loop a) goal s" if "lfp ?round (get s)"
    using that put_get [OF same_except_refl, of s] by (metis (no_types, lifting) predicate1D)
qed

lemma plain_forces_game:
  "forces M (Loop a) goal s \<longleftrightarrow>
    gfp (\<lambda>region p. goal (put p s) \<and> forces M a (\<lambda>u. region (get u)) (put p s)) (get s)"
proof -
  have dual: "gfp F p \<longleftrightarrow> \<not> lfp (\<lambda>region q. \<not> F (\<lambda>r. \<not> region r) q) p" for F :: "_ \<Rightarrow> 'a \<Rightarrow> bool" and p
  proof -
    have flip: "(\<exists>region. Q region) \<longleftrightarrow> (\<exists>region. Q (\<lambda>r :: 'a. \<not> region r))" for Q
      by (auto intro: exI [of _ "\<lambda>r. \<not> region r" for region])
    show ?thesis unfolding gfp_def lfp_def le_fun_def by (simp, subst flip, simp, blast)
  qed
  show ?thesis unfolding forces_def plain_wins_game dual by simp
qed

end

end
