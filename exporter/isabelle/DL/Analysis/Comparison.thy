section \<open>Differential inequalities: what a bound on a function's derivative says of its sign\<close>

theory Comparison
  imports Calculus
begin

lemma soon_mean_value:
  assumes "0 < duration" and rate: "\<And>h. h \<in> {0..duration} \<Longrightarrow> has_rate f h (df h)"
    and "soon (\<lambda>h. P (df h))"
  shows "soon (\<lambda>h. \<exists>slope. P slope \<and> 0 < h \<and> f h = f 0 + h * slope)"
proof -
  obtain limit where "0 < limit" and near: "\<forall>h > 0. h < limit \<longrightarrow> P (df h)"
    using assms(3) unfolding soon_iff by blast
  have "\<exists>slope. P slope \<and> 0 < h \<and> f h = f 0 + h * slope" if "0 < h" "h < min limit duration" for h
  proof -
    have "\<exists>u > 0. u < h \<and> f h - f 0 = (h - 0) * df u" using that by (intro MVT2 rate) auto
    with near that show ?thesis by force
  qed
  moreover have "0 < min limit duration" using \<open>0 < limit\<close> assms(1) by simp
  ultimately show ?thesis unfolding soon_iff by blast
qed

lemma soon_positive: "isCont f 0 \<Longrightarrow> 0 < (f 0 :: real) \<Longrightarrow> soon (\<lambda>h. 0 < f h)"
  using order_tendstoD(1) [OF continuous_nearby [of 0 f 1]] by simp

lemma soon_rises:
  assumes "0 < duration" and "\<And>h. h \<in> {0..duration} \<Longrightarrow> has_rate f h (df h)"
    and "soon (\<lambda>h. 0 < df h)" and "f 0 = 0"
  shows "soon (\<lambda>h. 0 < f h)"
  by (rule eventually_mono [OF soon_mean_value [where P = "\<lambda>d. 0 < d", OF assms(1-3)]])
    (auto simp: assms(4))

text \<open>A function cannot cross a band in which it never falls.\<close>

lemma band_not_crossed:
  assumes "t \<in> {0..duration}" and rate: "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate f t (df t)"
    and rising: "\<And>t. t \<in> {0..duration} \<Longrightarrow> low < f t \<Longrightarrow> f t < high \<Longrightarrow> 0 \<le> df t"
    and "low < level" and "level < high" and "level \<le> f 0"
  shows "level \<le> f t"
  using assms(1)
proof (induction rule: interval_induction)
  case (goes_on t)
  then have near: "((\<lambda>h. f (t + h)) \<longlongrightarrow> f t) (at_right 0)"
    using continuous_nearby [OF DERIV_isCont [OF rate], of t 1] by simp
  show ?case
  proof (cases "level < f t")
    case True
    from order_tendstoD(1) [OF near this] show ?thesis by eventually_elim simp
  next
    case False
    with goes_on assms(4,5) have "low < f t" and "f t < high" and room: "0 < duration - t" by auto
    from order_tendstoD(1) [OF near this(1)] order_tendstoD(2) [OF near this(2)] soon_below [OF room]
    have "soon (\<lambda>h. 0 \<le> df (t + h))" by eventually_elim (use goes_on in \<open>auto intro: rising\<close>)
    moreover have "has_rate (\<lambda>h. f (t + h)) h (df (t + h))" if "h \<in> {0..duration - t}" for h
      using rate [of "h + t"] that goes_on unfolding DERIV_shift by (simp add: add.commute)
    ultimately have "soon (\<lambda>h. \<exists>slope \<ge> 0. 0 < h \<and> f (t + h) = f (t + 0) + h * slope)"
      by (intro soon_mean_value [OF room, where df = "\<lambda>h. df (t + h)"])
    then show ?thesis by eventually_elim (use goes_on in \<open>auto intro!: add_increasing2\<close>)
  qed
next
  case (closed t)
  then have "((\<lambda>h. f (t - h)) \<longlongrightarrow> f t) (at_right 0)"
    using continuous_nearby [OF DERIV_isCont [OF rate], of t "- 1"] by simp
  moreover from soon_below [OF \<open>0 < t\<close>] have "soon (\<lambda>h. level \<le> f (t - h))"
    by eventually_elim (simp add: closed)
  ultimately show ?case by (rule tendsto_lowerbound) simp
qed (fact assms(6))

context
  fixes p dp g :: "real \<Rightarrow> real" and duration :: real
  assumes rate: "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate p t (dp t)"
    and continuous: "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont g t"
begin

private lemma rate_weighted:
  "t \<in> {0..duration} \<Longrightarrow> has_rate (\<lambda>u. p u * exp (k * u)) t ((dp t + k * p t) * exp (k * t))"
  by (auto intro!: derivative_eq_intros rate simp: algebra_simps)

lemma stays_positive:
  assumes bounded: "\<And>t. t \<in> {0..duration} \<Longrightarrow> 0 < p t \<Longrightarrow> g t * p t \<le> dp t"
    and "0 < p 0" and inside: "t \<in> {0..duration}"
  shows "0 < p t"
proof -
  obtain k where k: "\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>g t\<bar> \<le> k"
    using continuous_bounded [OF continuous] by blast
  have "0 \<le> dp u + k * p u" if "u \<in> {0..duration}" and "0 < p u" for u
    using bounded [OF that] mult_right_mono [of "- k" "g u" "p u"] k [OF that(1)] that(2)
    by (simp add: abs_le_iff)
  then have "p 0 / 2 \<le> p t * exp (k * t)"
    by (intro band_not_crossed [OF inside rate_weighted, where low = 0 and high = "p 0"])
      (simp_all add: \<open>0 < p 0\<close> less_imp_le zero_less_mult_iff)
  with \<open>0 < p 0\<close> have "0 < p t * exp (k * t)" by linarith
  then show ?thesis by (simp add: zero_less_mult_iff)
qed

lemma stays_nonnegative:
  assumes bounded: "\<And>t. t \<in> {0..duration} \<Longrightarrow> p t < 0 \<Longrightarrow> g t * p t \<le> dp t"
    and "0 \<le> p 0" and inside: "t \<in> {0..duration}"
  shows "0 \<le> p t"
proof (rule ccontr)
  obtain k where k: "\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>g t\<bar> \<le> k"
    using continuous_bounded [OF continuous] by blast
  define reached where "reached = p t * exp (- k * t)"
  assume "\<not> 0 \<le> p t"
  then have "reached < 0" by (simp add: reached_def mult_less_0_iff)
  have "0 \<le> dp u + - k * p u" if "u \<in> {0..duration}" and "p u < 0" for u
    using bounded [OF that] mult_right_mono_neg [of "g u" k "p u"] k [OF that(1)] that(2)
    by linarith
  then have "reached / 2 \<le> p t * exp (- k * t)"
    by (intro band_not_crossed [OF inside rate_weighted, where low = reached and high = 0])
      (use \<open>reached < 0\<close> \<open>0 \<le> p 0\<close> in \<open>simp_all add: mult_less_0_iff\<close>)
  with \<open>reached < 0\<close> reached_def show False by linarith
qed

end

end
