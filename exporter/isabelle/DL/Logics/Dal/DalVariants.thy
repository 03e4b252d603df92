section \<open>DAL: an affine system runs for ever, so a term that keeps rising gets to 0\<close>

theory DalVariants
  imports "../AffineSystems" "../Continuity"
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del]

lemma reaches_zero:
  fixes p :: "real \<Rightarrow> real"
  assumes "0 < c" and "p 0 \<le> 0" and rate: "\<And>t. t \<in> {0..- p 0 / c} \<Longrightarrow> has_rate p t (dp t)"
    and rises: "\<And>t. t \<in> {0..- p 0 / c} \<Longrightarrow> \<forall>u \<in> {0..t}. p u \<le> 0 \<Longrightarrow> c \<le> dp t"
  shows "\<exists>t \<in> {0..- p 0 / c}. p t = 0 \<and> (\<forall>u \<in> {0..t}. p u \<le> 0)"
proof (rule ccontr)
  define late where "late = - p 0 / c"
  note rate = rate [folded late_def] and rises = rises [folded late_def]
  have "0 \<le> late" using assms(1,2) by (simp add: late_def divide_nonpos_pos)
  assume "\<not> ?thesis"
  then have never: "p t < 0" if "t \<in> {0..late}" "\<forall>u \<in> {0..t}. p u \<le> 0" for t
    using that unfolding late_def by (metis atLeastAtMost_iff order_refl order_le_less)
  have below: "p t < 0" if "t \<in> {0..late}" for t
    using that
  proof (induction rule: interval_induction [where P = "\<lambda>t. p t < 0", consumes 1, case_names start goes_on closed])
    case start
    show ?case by (rule never) (simp_all add: \<open>0 \<le> late\<close> \<open>p 0 \<le> 0\<close>)
  next
    case (goes_on t)
    with order_tendstoD(2) [OF continuous_nearby [OF DERIV_isCont [OF rate], of t 1], of 0] show ?case by simp
  next
    case (closed t)
    have "soon (\<lambda>h. p (t + - 1 * h) \<le> 0)"
      by (rule eventually_mono [OF soon_below [OF \<open>0 < t\<close>]]) (simp add: closed(3) less_imp_le)
    from tendsto_upperbound [OF continuous_nearby [OF DERIV_isCont [OF rate]] this] closed(1,2)
    have "p t \<le> 0" by simp
    with closed show ?case by (intro never) (auto simp: order_le_less [of _ t] less_imp_le [OF closed(3)])
  qed
  have "p 0 - c * 0 \<le> p late - c * late"
  proof (rule DERIV_nonneg_imp_nondecreasing [OF \<open>0 \<le> late\<close>, of "\<lambda>u. p u - c * u"])
    fix u
    assume "0 \<le> u" and "u \<le> late"
    then show "\<exists>d. has_rate (\<lambda>u. p u - c * u) u d \<and> 0 \<le> d"
      by (intro exI [of _ "dp u - c"] conjI DERIV_diff rate DERIV_cmult_Id) (simp_all add: rises below less_imp_le)
  qed
  moreover have "c * late = - p 0" using \<open>0 < c\<close> by (simp add: late_def)
  ultimately show False using below [of late] \<open>0 \<le> late\<close> by simp
qed

text \<open>What must hold while the variant \<open>p\<close> has not been positive; \<open>c\<close> is its least rate.\<close>

definition on_the_way :: "equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> name \<Rightarrow> formula" where
  "on_the_way system domain post p c = Box (Ode system (compare_zero LessEqual p))
    (And domain (And (Compare GreaterEqual (lie system p) (Var c)) (Imply (compare_zero Equal p) post)))"

lemma variant_arrives:
  assumes "list_all (affine system) (map snd system)" and smooth: "is_smooth system p"
    and "\<not> defines system c" and "value M p s \<le> 0" and "0 < s c"
    and box: "holds M (on_the_way system domain post p c) s"
  shows "holds M (Diamond (Ode system domain) post) s"
proof -
  let ?late = "- value M p s / s c"
  obtain flow where start: "flow 0 = s" and solved: "\<And>t. t \<in> {0..?late} \<Longrightarrow> solves M system flow t"
    using affine_solution [OF assms(1)] by blast
  have known: "holds M domain (flow u) \<and> s c \<le> value M (lie system p) (flow u) \<and>
      (value M p (flow u) = 0 \<longrightarrow> holds M post (flow u))"
    if "t \<in> {0..?late}" "\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0" "u \<in> {0..t}" for t u
  proof -
    from that solved have "follows M system (compare_zero LessEqual p) flow t" by (simp add: follows_def)
    note box_along [OF box [unfolded on_the_way_def, folded start] this that(3)]
    moreover have "flow u c = s c"
      using solves_constant [OF solved [OF that(1)], of u] assms(3) by (simp add: same_except_def start)
    ultimately show ?thesis by simp
  qed
  have "\<exists>t \<in> {0..- value M p (flow 0) / s c}. value M p (flow t) = 0 \<and> (\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0)"
  proof (rule reaches_zero [where dp = "\<lambda>t. value M (lie system p) (flow t)"], unfold start, goal_cases)
    case (3 t)
    then show ?case by (intro smooth_rate smooth solved)
  next
    case (4 t)
    from known [OF this, of t] 4(1) show ?case by simp
  qed (fact assms)+
  then obtain t where t: "t \<in> {0..?late}" "\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0" "value M p (flow t) = 0"
    unfolding start by blast
  with known [OF t(1,2)] solved start show ?thesis
    unfolding holds.simps wins_flow by (intro exI [of _ flow] exI [of _ t]) simp
qed

text \<open>The least rate of \<open>p\<close> is named \<open>c\<close>, and so fixed, before the flow starts.\<close>

definition by_variant :: "equations \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "by_variant system domain p c least post = given
    (list_all (affine system) (map snd system) \<and> is_smooth system p \<and>
      \<not> mentions c (Diamond (Ode system domain) post) \<and> \<not> term_mentions c p)
    (Or (And (compare_zero GreaterEqual p) (And domain post))
      (And (compare_zero LessEqual p)
        (naming c least (And (compare_zero Greater (Var c)) (on_the_way system domain post p c)))))"

theorem by_variant_sound:
  assumes "holds M (by_variant system domain p c least post) s"
  shows "holds M (Diamond (Ode system domain) post) s"
proof (cases "holds M domain s \<and> holds M post s")
  case True
  with stops_at_once [of M domain s system] show ?thesis by (auto simp del: run.simps)
next
  case False
  let ?named = "s(c := value M least s)"
  from assms have unused: "\<not> mentions c (Diamond (Ode system domain) post)" by (simp add: by_variant_def)
  then have "\<not> defines system c" using unmentioned_unwritten [of c "Ode system domain"] by simp
  with False assms have "holds M (Diamond (Ode system domain) post) ?named"
    by (intro variant_arrives [of system p c]) (auto simp: by_variant_def value_update dest!: naming_holds)
  then show ?thesis unfolding holds_update [OF unused] .
qed

end
