section \<open>Derivatives of functions on the reals, and linear differential equations\<close>

theory Calculus
  imports Soon
begin

abbreviation has_rate :: "(real \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where
  "has_rate f t d \<equiv> (f has_real_derivative d) (at t)"

lemma continuous_bounded:
  fixes f :: "real \<Rightarrow> real"
  assumes "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont f t"
  obtains bound where "\<And>t. t \<in> {0..duration} \<Longrightarrow> \<bar>f t\<bar> \<le> bound"
proof (cases "0 \<le> duration")
  case True
  have "\<forall>t. 0 \<le> t \<and> t \<le> duration \<longrightarrow> isCont (\<lambda>u. \<bar>f u\<bar>) t" using assms by auto
  from isCont_bounded [OF True this] that show ?thesis by auto
qed (use that in auto)

lemma same_rate_same_value:
  assumes "\<And>u. u \<in> {0..duration} \<Longrightarrow> has_rate f u (df u)"
    and "\<And>u. u \<in> {0..duration} \<Longrightarrow> has_rate g u (df u)"
    and "f 0 = g 0" and "t \<in> {0..duration}"
  shows "f t = g t"
proof (cases "t = 0")
  case False
  have "has_rate (\<lambda>u. f u - g u) u 0" if "0 \<le> u" "u \<le> t" for u
    using DERIV_diff [OF assms(1,2), of u] that assms(4) by simp
  moreover have "0 < t" using False assms(4) by simp
  ultimately show ?thesis using MVT2 [of 0 t "\<lambda>u. f u - g u" "\<lambda>_. 0"] assms(3) by auto
qed (simp add: assms(3))

subsection \<open>Antiderivatives\<close>

text \<open>\<open>Complex_Main\<close> has no integral, so we take the supremum of the lower sums from \<open>-1\<close>.\<close>

inductive lower_sum :: "(real \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" for f where
  empty: "lower_sum f (- 1) 0"
| strip: "lower_sum f u y \<Longrightarrow> u \<le> v \<Longrightarrow> \<forall>w \<in> {u..v}. c \<le> f w \<Longrightarrow> lower_sum f v (y + c * (v - u))"

lemma lower_sum_bounded:
  assumes "lower_sum f v y" and "\<And>w. f w \<le> bound"
  shows "y \<le> bound * (v + 1)"
  using assms(1)
proof induction
  case (strip u y v c)
  then have "c * (v - u) \<le> bound * (v - u)"
    using assms(2) [of u] by (intro mult_right_mono) force+
  with strip.IH show ?case by (simp add: algebra_simps)
qed simp

lemma lower_sum_shortened:
  assumes "lower_sum f v y" and "t \<in> {- 1..v}" and "\<forall>w \<in> {t..v}. f w \<le> high"
  shows "\<exists>z. lower_sum f t z \<and> y \<le> z + high * (v - t)"
  using assms
proof induction
  case empty
  then show ?case using lower_sum.empty by force
next
  case (strip u y v c)
  then have "c \<le> f v" and "f v \<le> high" by auto
  then have wider: "c * (v - w) \<le> high * (v - w)" if "w \<le> v" for w
    using that by (intro mult_right_mono) auto
  show ?case
  proof (cases "t \<le> u")
    case True
    with strip obtain z where "lower_sum f t z" and "y \<le> z + high * (u - t)" by auto
    with wider [OF \<open>u \<le> v\<close>] show ?thesis by (intro exI [of _ z]) (simp add: algebra_simps)
  next
    case False
    with strip have "lower_sum f t (y + c * (t - u))" by (intro lower_sum.strip) auto
    with wider [of t] strip.prems show ?thesis
      by (intro exI [of _ "y + c * (t - u)"]) (simp add: algebra_simps)
  qed
qed

lemma area_exists:
  fixes f :: "real \<Rightarrow> real"
  assumes bounded: "\<And>w. \<bar>f w\<bar> \<le> bound"
  obtains F where "\<And>u v c margin. - 1 \<le> u \<Longrightarrow> u \<le> v \<Longrightarrow> \<forall>w \<in> {u..v}. \<bar>f w - c\<bar> \<le> margin \<Longrightarrow>
    \<bar>F v - F u - c * (v - u)\<bar> \<le> margin * (v - u)"
proof
  define F where "F t = Sup {y. lower_sum f t y}" for t
  have range: "- bound \<le> f w" "f w \<le> bound" for w using bounded [of w] by auto
  have upper: "y \<le> F t" if "lower_sum f t y" for t y
    unfolding F_def using that lower_sum_bounded [OF _ range(2)]
    by (intro cSup_upper bdd_aboveI) auto
  have least: "F t \<le> z" if "- 1 \<le> t" and "\<And>y. lower_sum f t y \<Longrightarrow> y \<le> z" for t z
    unfolding F_def using that(2) strip [OF empty that(1), of "- bound" f] range(1)
    by (intro cSup_least) auto
  fix u v c margin :: real
  assume order: "- 1 \<le> u" "u \<le> v" and "\<forall>w \<in> {u..v}. \<bar>f w - c\<bar> \<le> margin"
  then have low: "\<forall>w \<in> {u..v}. c - margin \<le> f w" and high: "\<forall>w \<in> {u..v}. f w \<le> c + margin"
    by (auto simp: abs_le_iff)
  have "F u \<le> F v - (c - margin) * (v - u)"
    using upper [OF strip [OF _ order(2) low]] by (intro least order) (simp add: le_diff_eq)
  moreover have "F v \<le> F u + (c + margin) * (v - u)"
    using order by (intro least) (auto dest!: lower_sum_shortened [OF _ _ high] dest: upper)
  ultimately show "\<bar>F v - F u - c * (v - u)\<bar> \<le> margin * (v - u)"
    by (simp add: abs_le_iff algebra_simps)
qed

lemma bounded_antiderivative_exists:
  assumes "\<And>w. \<bar>f w\<bar> \<le> bound"
  obtains F where "\<And>t. 0 \<le> t \<Longrightarrow> isCont f t \<Longrightarrow> has_rate F t (f t)"
proof -
  obtain F where area: "\<And>u v c margin. - 1 \<le> u \<Longrightarrow> u \<le> v \<Longrightarrow> \<forall>w \<in> {u..v}. \<bar>f w - c\<bar> \<le> margin \<Longrightarrow>
      \<bar>F v - F u - c * (v - u)\<bar> \<le> margin * (v - u)"
    using area_exists [of f, OF assms] by blast
  have "has_rate F t (f t)" if "0 \<le> t" and "isCont f t" for t
    unfolding has_field_derivative_iff
  proof (rule LIM_I)
    fix r :: real
    assume "0 < r"
    then obtain d where "0 < d" and "\<forall>w. w \<noteq> t \<and> \<bar>w - t\<bar> < d \<longrightarrow> \<bar>f w - f t\<bar> < r / 2"
      using LIM_D [OF isContD [OF \<open>isCont f t\<close>], of "r / 2"] by auto
    with \<open>0 < r\<close> have near: "\<bar>f w - f t\<bar> \<le> r / 2" if "\<bar>w - t\<bar> < d" for w
      using that by (cases "w = t") force+
    have "\<bar>(F u - F t) / (u - t) - f t\<bar> < r" if "u \<noteq> t" and close: "\<bar>u - t\<bar> < min d 1" for u
    proof -
      have "\<forall>w \<in> {min u t..max u t}. \<bar>f w - f t\<bar> \<le> r / 2" using close by (intro ballI near) auto
      from area [OF _ _ this] close \<open>0 \<le> t\<close> have "\<bar>F u - F t - f t * (u - t)\<bar> \<le> r / 2 * \<bar>u - t\<bar>"
        unfolding abs_le_iff by (cases "u \<le> t") (simp_all add: algebra_simps)
      with \<open>u \<noteq> t\<close> have "\<bar>(F u - F t - f t * (u - t)) / (u - t)\<bar> \<le> r / 2"
        by (simp add: pos_divide_le_eq del: le_divide_eq_numeral1)
      with \<open>u \<noteq> t\<close> \<open>0 < r\<close> show ?thesis by (simp only: diff_divide_distrib [of "F u - F t"]) simp
    qed
    with \<open>0 < d\<close> show "\<exists>d > 0. \<forall>u. u \<noteq> t \<and> norm (u - t) < d \<longrightarrow> norm ((F u - F t) / (u - t) - f t) < r"
      by (intro exI [of _ "min d 1"]) auto
  qed
  then show ?thesis by (rule that)
qed

lemma antiderivative_exists:
  assumes "0 \<le> duration" and continuous: "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont f t"
  obtains F where "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate F t (f t)"
proof -
  define clamp where "clamp t = max 0 (min duration t)" for t
  have inside: "clamp t \<in> {0..duration}" for t using assms(1) by (auto simp: clamp_def)
  have "isCont clamp t" for t unfolding clamp_def by (intro continuous_intros)
  then have everywhere: "isCont (\<lambda>u. f (clamp u)) t" for t
    using continuous [OF inside] by (rule isCont_o2)
  obtain bound where "\<And>t. \<bar>f (clamp t)\<bar> \<le> bound"
    using continuous_bounded [OF continuous] inside by metis
  then obtain F where rate: "\<And>t. 0 \<le> t \<Longrightarrow> has_rate F t (f (clamp t))"
    using bounded_antiderivative_exists [of "\<lambda>u. f (clamp u)"] everywhere by metis
  have "has_rate F t (f t)" if "t \<in> {0..duration}" for t using rate [of t] that by (simp add: clamp_def)
  then show ?thesis by (rule that)
qed

text \<open>\<open>y' = a*y + b\<close> has a solution for as long as \<open>a\<close> and \<open>b\<close> are continuous.\<close>

lemma linear_solution_exists:
  assumes "0 \<le> duration"
    and "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont a t" and "\<And>t. t \<in> {0..duration} \<Longrightarrow> isCont b t"
  obtains y where "y 0 = start" and "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate y t (a t * y t + b t)"
proof -
  obtain A where A: "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate A t (a t)"
    using antiderivative_exists [OF assms(1,2)] by blast
  have "isCont (\<lambda>u. b u / exp (A u)) t" if "t \<in> {0..duration}" for t
    using DERIV_isCont [OF A [OF that]] assms(3) [OF that] by (intro continuous_intros) auto
  then obtain B where B: "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate B t (b t / exp (A t))"
    using antiderivative_exists [OF assms(1)] by blast
  define c where "c = start / exp (A 0) - B 0"
  show ?thesis
  proof (rule that [of "\<lambda>u. exp (A u) * (c + B u)"])
    show "exp (A 0) * (c + B 0) = start" by (simp add: c_def)
  qed (auto intro!: derivative_eq_intros A B simp: algebra_simps)
qed

end
