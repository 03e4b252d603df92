section \<open>A bounded Lipschitz vector field has a solution for all time\<close>

theory Picard
  imports Tame
begin

lemma growth_bounded:
  assumes "a \<le> b" and f: "\<And>u. u \<in> {a..b} \<Longrightarrow> has_rate f u (df u)" and g: "\<And>u. has_rate g u (dg u)"
    and bound: "\<And>u. u \<in> {a..b} \<Longrightarrow> \<bar>df u\<bar> \<le> dg u"
  shows "\<bar>f b - f a\<bar> \<le> g b - g a"
proof -
  have "g a - f a \<le> g b - f b"
    by (rule DERIV_nonneg_imp_nondecreasing [OF assms(1), of "\<lambda>u. g u - f u"])
      (use DERIV_diff [OF g f] bound in \<open>force simp: abs_le_iff\<close>)
  moreover have "g a + f a \<le> g b + f b"
    by (rule DERIV_nonneg_imp_nondecreasing [OF assms(1), of "\<lambda>u. g u + f u"])
      (use DERIV_add [OF g f] bound in \<open>force simp: abs_le_iff\<close>)
  ultimately show ?thesis by linarith
qed

lemma halving_converges:
  fixes y :: "nat \<Rightarrow> real"
  assumes step: "\<And>n. \<bar>y (Suc n) - y n\<bar> \<le> (1 / 2) ^ n * w"
  shows "y \<longlonglongrightarrow> lim y" and "\<bar>lim y - y n\<bar> \<le> 2 * (1 / 2) ^ n * w"
proof -
  have "summable (\<lambda>n. y (Suc n) - y n)"
    by (rule summable_comparison_test' [OF summable_mult2 [OF summable_geometric], of "1 / 2" 0 _ w])
      (simp_all add: step)
  then show limit: "y \<longlonglongrightarrow> lim y"
    by (simp add: summable_iff_convergent sum_lessThan_telescope convergent_diff_const_right_iff
        flip: convergent_LIMSEQ_iff)
  have "\<bar>y (k + n) - y n\<bar> \<le> 2 * (1 / 2) ^ n * w - 2 * (1 / 2) ^ (k + n) * w" for k
  proof (induction k)
    case (Suc k)
    with step [of "k + n"] show ?case by simp
  qed simp
  moreover have "0 \<le> 2 * (1 / 2) ^ k * w" for k using step [of 0] by simp
  ultimately have "\<bar>y (k + n) - y n\<bar> \<le> 2 * (1 / 2) ^ n * w" for k by (meson diff_le_eq le_add_same_cancel1 order_trans)
  moreover have "(\<lambda>k. \<bar>y (k + n) - y n\<bar>) \<longlonglongrightarrow> \<bar>lim y - y n\<bar>"
    by (intro tendsto_intros LIMSEQ_ignore_initial_segment limit)
  ultimately show "\<bar>lim y - y n\<bar> \<le> 2 * (1 / 2) ^ n * w" by (intro LIMSEQ_le_const2) auto
qed

locale tame_field =
  fixes field :: "'a \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> real" and K :: real and start :: "'a \<Rightarrow> real"
  assumes positive: "0 < K" and tame: "\<And>x. tame_by K (field x)"
begin

lemma bounded: "\<bar>field x s\<bar> \<le> K" and lipschitz: "close_by d s s' \<Longrightarrow> \<bar>field x s - field x s'\<bar> \<le> K * d"
  using tame by (simp_all add: tame_by_def)

text \<open>A path that moves no faster than the field. Only the times from 0 on matter.\<close>

definition steady :: "(real \<Rightarrow> 'a \<Rightarrow> real) \<Rightarrow> bool" where
  "steady y \<longleftrightarrow> (\<forall>t \<ge> 0. \<forall>u \<ge> 0. close_by (K * \<bar>t - u\<bar>) (y t) (y u))"

definition integrates :: "(real \<Rightarrow> 'a \<Rightarrow> real) \<Rightarrow> (real \<Rightarrow> 'a \<Rightarrow> real) \<Rightarrow> bool" where
  "integrates y z \<longleftrightarrow> z 0 = start \<and> (\<forall>x. \<forall>t \<ge> 0. has_rate (\<lambda>u. z u x) t (field x (y t)))"

lemma integral_exists:
  assumes "steady y"
  shows "\<exists>z. integrates y z"
proof -
  have continuous: "isCont (\<lambda>u. field x (y (max 0 u))) t" for x t
  proof -
    let ?gap = "\<lambda>u. K * (K * \<bar>max 0 u - max 0 t\<bar>)"
    have small: "\<forall>u. \<bar>field x (y (max 0 u)) - field x (y (max 0 t))\<bar> \<le> ?gap u"
      using assms by (intro allI lipschitz) (simp add: steady_def)
    have "(?gap \<longlongrightarrow> ?gap t) (at t)" by (intro tendsto_intros)
    then have "(?gap \<longlongrightarrow> 0) (at t)" by simp
    from tendsto_sandwich [OF _ always_eventually [OF small] tendsto_const this]
    have "((\<lambda>u. \<bar>field x (y (max 0 u)) - field x (y (max 0 t))\<bar>) \<longlongrightarrow> 0) (at t)" by simp
    then show ?thesis by (simp add: isCont_def tendsto_rabs_zero_iff LIM_zero_iff)
  qed
  have "\<exists>F. \<forall>t \<ge> 0. has_rate F t (field x (y (max 0 t)))" for x
    by (rule bounded_antiderivative_exists [of "\<lambda>u. field x (y (max 0 u))", OF bounded])
      (use continuous in blast)
  then obtain F where "\<And>x t. 0 \<le> t \<Longrightarrow> has_rate (F x) t (field x (y t))" by (metis max.absorb2)
  then have "integrates y (\<lambda>t x. start x + (F x t - F x 0))"
    by (auto simp: integrates_def intro!: derivative_eq_intros)
  then show ?thesis by blast
qed

lemma integral_steady:
  assumes "integrates y z"
  shows "steady z"
proof -
  have "\<bar>z t x - z u x\<bar> \<le> K * t - K * u" if "0 \<le> u" "u \<le> t" for t u x
    by (rule growth_bounded [OF that(2), of "\<lambda>u. z u x" "\<lambda>u. field x (y u)" "(*) K" "\<lambda>_. K"])
      (use assms that bounded in \<open>auto simp: integrates_def\<close>)
  then have ordered: "\<bar>z t x - z u x\<bar> \<le> K * \<bar>t - u\<bar>" if "0 \<le> u" "u \<le> t" for t u x
    using that by (simp add: right_diff_distrib)
  show ?thesis unfolding steady_def close_by_def by (metis ordered abs_minus_commute linear)
qed

text \<open>Integration halves distances, if those are measured against a fast exponential.\<close>

lemma integral_contracts:
  assumes "integrates y z" and "integrates y' z'"
    and near: "\<And>t. 0 \<le> t \<Longrightarrow> close_by (c * exp (2 * K * t)) (y t) (y' t)" and "0 \<le> t"
  shows "close_by (c / 2 * exp (2 * K * t)) (z t) (z' t)"
proof -
  have "\<bar>z t x - z' t x - (z 0 x - z' 0 x)\<bar> \<le> c / 2 * exp (2 * K * t) - c / 2 * exp (2 * K * 0)" for x
  proof (rule growth_bounded [OF \<open>0 \<le> t\<close>, of "\<lambda>u. z u x - z' u x" _ "\<lambda>u. c / 2 * exp (2 * K * u)"])
    fix u
    show "has_rate (\<lambda>u. c / 2 * exp (2 * K * u)) u (K * (c * exp (2 * K * u)))"
      by (auto intro!: derivative_eq_intros)
    assume "u \<in> {0..t}"
    with assms(1,2) show "has_rate (\<lambda>u. z u x - z' u x) u (field x (y u) - field x (y' u))"
      by (intro DERIV_diff) (simp_all add: integrates_def)
    from \<open>u \<in> {0..t}\<close> show "\<bar>field x (y u) - field x (y' u)\<bar> \<le> K * (c * exp (2 * K * u))"
      by (intro lipschitz near) simp
  qed
  moreover have "0 \<le> c" using close_by_nonnegative [OF near [of 0]] by simp
  ultimately have "close_by (c / 2 * exp (2 * K * t) - c / 2) (z t) (z' t)"
    using assms(1,2) by (simp add: close_by_def integrates_def)
  then show ?thesis by (rule close_by_mono) (simp add: \<open>0 \<le> c\<close>)
qed

primrec iterate :: "nat \<Rightarrow> real \<Rightarrow> 'a \<Rightarrow> real" where
  "iterate 0 = (\<lambda>_. start)"
| "iterate (Suc n) = (SOME z. integrates (iterate n) z)"

lemma iterate_steady: "steady (iterate n)"
proof (induction n)
  case 0
  show ?case using positive by (simp add: steady_def close_by_refl)
next
  case (Suc n)
  from integral_steady [OF someI_ex [OF integral_exists [OF this]]] show ?case by simp
qed

lemma iterate_integrates: "integrates (iterate n) (iterate (Suc n))"
  using someI_ex [OF integral_exists [OF iterate_steady]] by simp

lemma iterate_close: "0 \<le> t \<Longrightarrow> close_by ((1 / 2) ^ n * exp (2 * K * t)) (iterate (Suc n) t) (iterate n t)"
proof (induction n arbitrary: t)
  case 0
  have "iterate (Suc 0) 0 = start" using iterate_integrates unfolding integrates_def by blast
  with 0 iterate_steady [of "Suc 0"] have "close_by (K * \<bar>t - 0\<bar>) (iterate (Suc 0) t) (iterate 0 t)"
    unfolding steady_def iterate.simps(1) by (metis order_refl)
  moreover have "K * t \<le> exp (2 * K * t)"
    using exp_ge_add_one_self [of "2 * K * t"] mult_nonneg_nonneg [of K t] 0 positive by linarith
  ultimately show ?case using 0 by (elim close_by_mono) simp
next
  case (Suc n)
  from integral_contracts [OF iterate_integrates iterate_integrates Suc] show ?case
    by (simp del: iterate.simps)
qed

theorem solution_exists: "\<exists>y. integrates y y"
proof -
  define y where "y t x = lim (\<lambda>n. iterate n t x)" for t x
  have limit: "(\<lambda>n. iterate n t x) \<longlonglongrightarrow> y t x"
    and distance: "\<bar>y t x - iterate n t x\<bar> \<le> 2 * (1 / 2) ^ n * exp (2 * K * t)" if "0 \<le> t" for t x n
    unfolding y_def using iterate_close [OF that, unfolded close_by_def]
    by (intro halving_converges; blast)+
  have "\<bar>y t x - y u x\<bar> \<le> K * \<bar>t - u\<bar>" if "0 \<le> t" "0 \<le> u" for t u x
    by (rule LIMSEQ_le_const2 [OF tendsto_rabs [OF tendsto_diff [OF limit limit]]])
      (use that iterate_steady in \<open>auto simp: steady_def close_by_def\<close>)
  then obtain z where z: "integrates y z" using integral_exists [of y] by (auto simp: steady_def close_by_def)
  have "z t x = y t x" if "0 \<le> t" for t x
  proof -
    have "close_by (2 * (1 / 2) ^ n / 2 * exp (2 * K * t)) (z t) (iterate (Suc n) t)" for n
      by (rule integral_contracts [OF z iterate_integrates _ that]) (simp add: close_by_def distance)
    then have "\<bar>z t x - y t x\<bar> \<le> 0 * exp (2 * K * t)"
      by (intro LIMSEQ_le [OF tendsto_rabs [OF tendsto_diff [OF tendsto_const LIMSEQ_Suc [OF limit [OF that]]]]
            tendsto_mult_right [OF LIMSEQ_realpow_zero [of "1 / 2"]]])
        (simp_all add: close_by_def del: iterate.simps)
    then show ?thesis by simp
  qed
  then have "z t = y t" if "0 \<le> t" for t using that by blast
  with z have "integrates z z" unfolding integrates_def by metis
  then show ?thesis by blast
qed

end

end
