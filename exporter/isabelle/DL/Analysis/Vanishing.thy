section \<open>Functions that start at zero stay there if their derivatives are combinations of them\<close>

theory Vanishing
  imports Comparison
begin

definition energy :: "('a \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> 'a list \<Rightarrow> real \<Rightarrow> real" where
  "energy f family t = (\<Sum>a \<in> set family. (f a t)\<^sup>2)"

lemma energy_nonnegative [simp]: "0 \<le> energy f family t"
  by (simp add: energy_def sum_nonneg)

lemma energy_above: "a \<in> set family \<Longrightarrow> \<bar>f a t\<bar> \<le> sqrt (energy f family t)"
  unfolding energy_def by (rule real_le_rsqrt) (auto intro: member_le_sum)

text \<open>\<open>e\<close> is no larger than a combination of the family with bounded coefficients.\<close>

definition dominated :: "('a \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> 'a list \<Rightarrow> (real \<Rightarrow> real) \<Rightarrow> bool" where
  "dominated f duration family e \<longleftrightarrow>
    (\<exists>k. \<forall>t \<in> {0..duration}. \<bar>e t\<bar> \<le> k * sqrt (energy f family t))"

lemma dominated_zero: "dominated f duration family (\<lambda>_. 0)"
  unfolding dominated_def by (rule exI [of _ 0]) simp

lemma dominated_member: "a \<in> set family \<Longrightarrow> dominated f duration family (f a)"
  unfolding dominated_def by (rule exI [of _ 1]) (simp add: energy_above)

lemma dominated_same:
  "dominated f duration family e \<Longrightarrow> (\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>e' t\<bar> = \<bar>e t\<bar>) \<Longrightarrow>
    dominated f duration family e'"
  by (simp add: dominated_def)

lemma dominated_add:
  assumes "a \<in> set family" and "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont g t"
    and "dominated f duration family rest"
  shows "dominated f duration family (\<lambda>t. g t * f a t + rest t)"
proof -
  let ?size = "\<lambda>t. sqrt (energy f family t)"
  obtain l where l: "\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>g t\<bar> \<le> l"
    using continuous_bounded [OF assms(2)] by blast
  obtain k where k: "\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>rest t\<bar> \<le> k * ?size t"
    using assms(3) unfolding dominated_def by blast
  have "\<bar>g t * f a t + rest t\<bar> \<le> (l + k) * ?size t" if "t \<in> {0..duration}" for t
  proof -
    have "\<bar>g t * f a t\<bar> \<le> l * ?size t"
      unfolding abs_mult by (intro mult_mono' l that energy_above assms(1) abs_ge_zero)
    with k [OF that] show ?thesis unfolding distrib_right by linarith
  qed
  then show ?thesis unfolding dominated_def by blast
qed

lemma family_vanishes:
  assumes starts: "\<And>a. a \<in> set family \<Longrightarrow> f a 0 = 0"
    and rate: "\<And>a t. a \<in> set family \<Longrightarrow> t \<in> {0..duration} \<Longrightarrow> has_rate (f a) t (df a t)"
    and small: "\<And>a. a \<in> set family \<Longrightarrow> dominated f duration family (df a)"
    and "a \<in> set family" and "t \<in> {0..duration}"
  shows "f a t = 0"
proof -
  let ?energy = "energy f family" and ?growth = "\<lambda>t. \<Sum>a \<in> set family. 2 * (df a t * f a t)"
  obtain k where k: "\<And>a t. a \<in> set family \<Longrightarrow> t \<in> {0..duration} \<Longrightarrow> \<bar>df a t\<bar> \<le> k a * sqrt (?energy t)"
    using small unfolding dominated_def by metis
  have "df a t * f a t \<le> k a * ?energy t" if "a \<in> set family" "t \<in> {0..duration}" for a t
    using mult_mono' [OF k [OF that] energy_above [OF that(1), of f t]]
    by (simp add: mult.assoc abs_le_iff flip: abs_mult)
  then have "?growth t \<le> (\<Sum>a \<in> set family. 2 * k a) * ?energy t" if "t \<in> {0..duration}" for t
    unfolding sum_distrib_right using that by (intro sum_mono) simp
  moreover have "has_rate (\<lambda>u. - ?energy u) t (- ?growth t)" if "t \<in> {0..duration}" for t
    unfolding energy_def using that
    by (intro DERIV_minus DERIV_sum) (auto intro!: derivative_eq_intros rate)
  moreover have "?energy 0 = 0" by (simp add: energy_def starts)
  ultimately have "0 \<le> - ?energy t"
    using stays_nonnegative [of duration "\<lambda>u. - ?energy u" "\<lambda>u. - ?growth u"
        "\<lambda>_. \<Sum>a \<in> set family. 2 * k a" t] assms(5)
    by simp
  then have "?energy t = 0" by (simp add: order_antisym)
  then show ?thesis using energy_above [OF assms(4), of f t] by simp
qed

end
