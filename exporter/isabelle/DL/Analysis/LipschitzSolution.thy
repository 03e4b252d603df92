section \<open>A Lipschitz vector field has a solution for any time, even if it is not bounded\<close>

theory LipschitzSolution
  imports Picard
begin

definition lipschitz_by :: "real \<Rightarrow> (('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> bool" where
  "lipschitz_by L f \<longleftrightarrow> (\<forall>d s s'. close_by d s s' \<longrightarrow> \<bar>f s - f s'\<bar> \<le> L * d)"

lemma lipschitz_by_mono: "lipschitz_by L f \<Longrightarrow> L \<le> K \<Longrightarrow> lipschitz_by K f"
  unfolding lipschitz_by_def by (meson close_by_nonnegative mult_right_mono order_trans)

lemma lipschitz_combined:
  assumes "lipschitz_by K f" and "lipschitz_by L g"
  shows "lipschitz_by (\<bar>a\<bar> * K + \<bar>b\<bar> * L) (\<lambda>s. a * f s + b * g s)"
  unfolding lipschitz_by_def
proof (intro allI impI)
  fix d and s s' :: "'a \<Rightarrow> real"
  assume "close_by d s s'"
  with assms have "\<bar>a * (f s - f s')\<bar> \<le> \<bar>a\<bar> * (K * d)" and "\<bar>b * (g s - g s')\<bar> \<le> \<bar>b\<bar> * (L * d)"
    unfolding abs_mult lipschitz_by_def by (simp_all add: mult_left_mono)
  then show "\<bar>a * f s + b * g s - (a * f s' + b * g s')\<bar> \<le> (\<bar>a\<bar> * K + \<bar>b\<bar> * L) * d"
    by (simp add: algebra_simps abs_le_iff)
qed

text \<open>The field is clamped so far out that its solution does not get there in time.\<close>

theorem lipschitz_solution:
  fixes field :: "'a \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> real"
  assumes "0 < L" and origin: "\<And>x. \<bar>field x (\<lambda>_. 0)\<bar> \<le> L" and steady: "\<And>x. lipschitz_by L (field x)"
  shows "\<exists>y. y 0 = (\<lambda>_. 0) \<and> (\<forall>x. \<forall>t \<in> {0..duration}. has_rate (\<lambda>u. y u x) t (field x (y t)))"
proof -
  define R where "R = 2 * exp (2 * L * duration)"
  define clamp where "clamp s x = max (- R) (min R (s x))" for s :: "'a \<Rightarrow> real" and x
  have "0 < R" by (simp add: R_def)
  have "close_by d (clamp s) (clamp s')" if "close_by d s s'" for d s s'
    unfolding close_by_def
  proof
    fix x
    from that have "\<bar>s x - s' x\<bar> \<le> d" by (simp add: close_by_def)
    with \<open>0 < R\<close> show "\<bar>clamp s x - clamp s' x\<bar> \<le> d" by (auto simp: clamp_def abs_le_iff max_def min_def)
  qed
  then have near: "\<bar>field x (clamp s) - field x (clamp s')\<bar> \<le> L * d" if "close_by d s s'" for x d s s'
    using steady that unfolding lipschitz_by_def by blast
  have zero: "clamp (\<lambda>_. 0) = (\<lambda>_. 0)" using \<open>0 < R\<close> by (simp add: clamp_def fun_eq_iff)
  have grows: "\<bar>field x (clamp s)\<bar> \<le> L + L * d" if "\<forall>x. \<bar>s x\<bar> \<le> d" for x d s
    using near [of d s "\<lambda>_. 0" x] origin [of x] that by (simp add: zero close_by_def)
  have "close_by R (clamp s) (\<lambda>_. 0)" for s using \<open>0 < R\<close> by (auto simp: close_by_def clamp_def abs_le_iff)
  with steady have far: "\<bar>field x (clamp s) - field x (\<lambda>_. 0)\<bar> \<le> L * R" for x s
    unfolding lipschitz_by_def by blast
  have limited: "\<bar>field x (clamp s)\<bar> \<le> L + L * R" for x s using origin [of x] far [of x s] by linarith
  have "lipschitz_by (L + L * R) (\<lambda>s. field x (clamp s))" for x
    by (rule lipschitz_by_mono [of L]) (use near \<open>0 < L\<close> \<open>0 < R\<close> in \<open>simp_all add: lipschitz_by_def\<close>)
  with limited \<open>0 < L\<close> \<open>0 < R\<close> interpret clamped: tame_field "\<lambda>x s. field x (clamp s)" "L + L * R" "\<lambda>_. 0"
    by unfold_locales (simp_all add: tame_by_def lipschitz_by_def add_pos_pos)
  obtain y where start: "y 0 = (\<lambda>_. 0)"
    and rate: "\<And>x t. 0 \<le> t \<Longrightarrow> has_rate (\<lambda>u. y u x) t (field x (clamp (y t)))"
    using clamped.solution_exists unfolding clamped.integrates_def by blast
  have halved: "\<bar>y t x\<bar> \<le> (1 + c) / 2 * exp (2 * L * t)"
    if "0 \<le> t" "0 \<le> c" and bound: "\<And>u. 0 \<le> u \<Longrightarrow> \<bar>field x (clamp (y u))\<bar> \<le> L + L * (c * exp (2 * L * u))"
    for t x c
  proof -
    have "\<bar>y t x - y 0 x\<bar> \<le> (1 + c) / 2 * exp (2 * L * t) - (1 + c) / 2 * exp (2 * L * 0)"
    proof (rule growth_bounded [OF \<open>0 \<le> t\<close> rate, where dg = "\<lambda>u. L * exp (2 * L * u) + L * (c * exp (2 * L * u))"], goal_cases)
      case (2 u)
      show ?case by (auto intro!: derivative_eq_intros simp: field_simps)
    next
      case (3 u)
      with \<open>0 < L\<close> have "L \<le> L * exp (2 * L * u)" by simp
      with bound [of u] 3 show ?case by simp
    qed simp
    with \<open>0 \<le> c\<close> show ?thesis by (simp add: start field_simps)
  qed
  have "\<forall>t \<ge> 0. \<forall>x. \<bar>y t x\<bar> \<le> (1 + R / 2 ^ n) * exp (2 * L * t)" for n
  proof (induction n)
    case 0
    have "L * R \<le> L * (R * exp (2 * L * u))" if "0 \<le> u" for u using that \<open>0 < L\<close> \<open>0 < R\<close> by simp
    then have "\<bar>y t x\<bar> \<le> (1 + R) / 2 * exp (2 * L * t)" if "0 \<le> t" for t x
      using \<open>0 < R\<close> by (intro halved that order_trans [OF limited] add_left_mono) simp_all
    moreover have "(1 + R) / 2 * exp v \<le> (1 + R / 2 ^ 0) * exp v" for v using \<open>0 < R\<close> by simp
    ultimately show ?case by (blast intro: order_trans)
  next
    case (Suc n)
    have "\<bar>y t x\<bar> \<le> (1 + (1 + R / 2 ^ n)) / 2 * exp (2 * L * t)" if "0 \<le> t" for t x
      using Suc \<open>0 < R\<close> by (intro halved that grows) simp_all
    moreover have "(1 + (1 + R / 2 ^ n)) / 2 = 1 + R / 2 ^ Suc n" by (simp add: field_simps)
    ultimately show ?case by metis
  qed
  note bounds = this
  obtain n where "R < 2 ^ n" using real_arch_pow [of 2 R] by auto
  have "clamp (y t) = y t" if "t \<in> {0..duration}" for t
  proof
    fix x
    have "(1 + R / 2 ^ n) * exp (2 * L * t) \<le> 2 * exp (2 * L * duration)"
      using that \<open>R < 2 ^ n\<close> \<open>0 < L\<close> by (intro mult_mono) simp_all
    with bounds [of n] that have "\<bar>y t x\<bar> \<le> R" by (fold R_def) (meson atLeastAtMost_iff order_trans)
    then show "clamp (y t) x = y t x" by (simp add: clamp_def abs_le_iff)
  qed
  with start rate show ?thesis by (metis atLeastAtMost_iff)
qed

end
