section \<open>Sets of moments that take no time, such as the simple zeros of a function\<close>

theory Null
  imports "../../Analysis/Calculus" "../ExtendedSemantics"
begin

subsection \<open>Covers\<close>

lemma covered_subset: "covered B budget \<Longrightarrow> A \<subseteq> B \<Longrightarrow> covered A budget"
  unfolding covered_def by (meson subsetD)

lemma no_time_subset: "takes_no_time B \<Longrightarrow> A \<subseteq> B \<Longrightarrow> takes_no_time A"
  unfolding takes_no_time_def using covered_subset by blast

lemma covered_interval: "0 \<le> budget \<Longrightarrow> covered {low..low + budget} budget"
  unfolding covered_def
  by (intro exI [of _ "\<lambda>_. low"] exI [of _ "\<lambda>n. if n = 0 then budget else 0"]) (auto intro: exI [of _ 0])

lemma covered_shifted:
  assumes "covered A budget"
  shows "covered {t. t - delay \<in> A} budget"
proof -
  from assms obtain start width :: "nat \<Rightarrow> real" where "\<forall>n. 0 \<le> width n" "\<forall>n. sum width {..<n} \<le> budget"
    and covers: "\<forall>t \<in> A. \<exists>n. t \<in> {start n..start n + width n}" unfolding covered_def by blast
  moreover have "\<exists>n. t \<in> {start n + delay..start n + delay + width n}" if "t - delay \<in> A" for t
    using bspec [OF covers that] by (simp add: algebra_simps)
  ultimately show ?thesis unfolding covered_def by (intro exI [of _ "\<lambda>n. start n + delay"] exI [of _ width]) blast
qed

lemma no_time_shifted: "takes_no_time A \<Longrightarrow> takes_no_time {t. t - delay \<in> A}"
  by (simp add: takes_no_time_def covered_shifted)

lemma covered_union:
  assumes "covered A a" and "covered B b"
  shows "covered (A \<union> B) (a + b)"
proof -
  from assms obtain s v t w :: "nat \<Rightarrow> real" where signs: "\<And>n. 0 \<le> v n" "\<And>n. 0 \<le> w n"
    and sums: "\<And>n. sum v {..<n} \<le> a" "\<And>n. sum w {..<n} \<le> b"
    and covers: "\<forall>u \<in> A. \<exists>n. u \<in> {s n..s n + v n}" "\<forall>u \<in> B. \<exists>n. u \<in> {t n..t n + w n}"
    unfolding covered_def by metis
  define zipped where "zipped f g n = (if even n then f else g) (n div 2)" for f g :: "nat \<Rightarrow> real" and n
  have each: "f n = zipped f g (2 * n)" "g n = zipped f g (Suc (2 * n))" for f g n by (simp_all add: zipped_def)
  have positive: "0 \<le> zipped v w n" for n by (simp add: zipped_def signs)
  have "sum (zipped v w) {..<n} \<le> a + b" for n
  proof -
    have "sum (zipped v w) {..<n} \<le> sum (zipped v w) {..<2 * n}" by (intro sum_mono2 positive) auto
    also have "\<dots> = sum v {..<n} + sum w {..<n}" by (induction n) (simp_all flip: each)
    finally show ?thesis using sums [of n] by linarith
  qed
  moreover have "\<forall>u \<in> A \<union> B. \<exists>n. u \<in> {zipped s t n..zipped s t n + zipped v w n}"
    using covers each by (metis Un_iff)
  ultimately show ?thesis unfolding covered_def using positive by blast
qed

lemma finite_cover_long:
  fixes low high :: "nat \<Rightarrow> real"
  assumes "finite F" and proper: "\<And>n. low n \<le> high n"
  shows "a \<le> b \<Longrightarrow> {a..b} \<subseteq> (\<Union>n \<in> F. {low n<..<high n}) \<Longrightarrow> b - a < (\<Sum>n \<in> F. high n - low n)"
  using assms(1)
proof (induction arbitrary: b rule: finite_psubset_induct)
  case (psubset F)
  then obtain n where n: "n \<in> F" "low n < b" "b < high n" by (force dest: subsetD [of _ _ b])
  have "low n - a \<le> (\<Sum>n \<in> F - {n}. high n - low n)"
  proof (cases "a \<le> low n")
    case True
    from n psubset.prems(2) have "{a..low n} \<subseteq> (\<Union>m \<in> F - {n}. {low m<..<high m})"
      by (simp add: subset_iff) (metis DiffI order_less_le_trans order_less_imp_le not_le singletonD)
    with psubset.IH [of "F - {n}", OF _ True] n(1) show ?thesis by fastforce
  next
    case False
    with sum_nonneg [of "F - {n}" "\<lambda>n. high n - low n"] proper show ?thesis by simp
  qed
  with n show ?case unfolding sum.remove [OF psubset.hyps n(1)] by linarith
qed

text \<open>Widened a little, finitely many of the intervals cover the compact one.\<close>

theorem interval_takes_time:
  assumes "a < b"
  shows "\<not> takes_no_time {a..b}"
proof
  define small where "small = (b - a) / 5"
  have "0 < small" using assms by (simp add: small_def)
  moreover assume "takes_no_time {a..b}"
  ultimately obtain start width :: "nat \<Rightarrow> real" where signs: "\<And>n. 0 \<le> width n" and sums: "\<And>n. sum width {..<n} \<le> small"
    and covers: "\<forall>t \<in> {a..b}. \<exists>n. t \<in> {start n..start n + width n}"
    unfolding takes_no_time_def covered_def by metis
  define extra where "extra n = small / 2 ^ n" for n :: nat
  have extra: "0 < extra n" for n using \<open>0 < small\<close> by (simp add: extra_def)
  let ?low = "\<lambda>n. start n - extra n" and ?high = "\<lambda>n. start n + width n + extra n"
  have wider: "t \<in> {?low n<..<?high n}" if "t \<in> {start n..start n + width n}" for n t using that extra [of n] by simp
  have "{a..b} \<subseteq> (\<Union>n \<in> UNIV. {?low n<..<?high n})"
    by (rule subsetI, drule bspec [OF covers], erule exE, drule wider, erule UN_I [OF UNIV_I])
  then obtain F where "finite F" and some: "{a..b} \<subseteq> (\<Union>n \<in> F. {?low n<..<?high n})"
    by (rule compactE_image [OF compact_Icc, rotated]) auto
  then obtain N where "F \<subseteq> {..<N}" unfolding finite_nat_set_iff_bounded by blast
  with some have "{a..b} \<subseteq> (\<Union>n \<in> {..<N}. {?low n<..<?high n})" by blast
  then have "b - a < (\<Sum>n < N. ?high n - ?low n)"
    by (intro finite_cover_long) (use assms in \<open>simp_all add: add_nonneg_nonneg signs extra less_imp_le\<close>)
  also have "\<dots> = sum width {..<N} + 4 * small - 4 * extra N" by (induction N) (simp_all add: extra_def)
  finally show False using sums [of N] extra [of N] by (simp add: small_def field_simps)
qed

subsection \<open>Countable sets\<close>

definition listable :: "real set \<Rightarrow> bool" where
  "listable moments \<longleftrightarrow> (\<exists>moment :: nat \<Rightarrow> real. moments \<subseteq> range moment)"

lemma listable_no_time:
  assumes "listable moments"
  shows "takes_no_time moments"
proof -
  from assms obtain moment :: "nat \<Rightarrow> real" where "moments \<subseteq> range moment" unfolding listable_def by blast
  then show ?thesis unfolding takes_no_time_def covered_def
    by (intro allI impI exI [of _ moment] exI [of _ "\<lambda>_. 0"]) auto
qed

lemma listable_union:
  assumes "listable A" and "listable B"
  shows "listable (A \<union> B)"
proof -
  from assms obtain f g :: "nat \<Rightarrow> real" where "A \<subseteq> range f" and "B \<subseteq> range g" by (auto simp: listable_def)
  moreover define h where "h n = (if even n then f else g) (n div 2)" for n
  have "f n = h (2 * n)" and "g n = h (2 * n + 1)" for n by (simp_all add: h_def)
  ultimately have "A \<union> B \<subseteq> range h" by blast
  then show ?thesis unfolding listable_def by blast
qed

lemma listable_unions: "\<forall>x \<in> set items. listable (moments x) \<Longrightarrow> listable (\<Union>x \<in> set items. moments x)"
  by (induction items) (simp add: listable_def, simp add: listable_union)

lemma pairing_injective:
  fixes a b c d :: nat
  assumes "(a + b) * (a + b) + a = (c + d) * (c + d) + c"
  shows "a = c \<and> b = d"
proof -
  have less: "m * m + k < n * n" if "m < n" "k \<le> m" for m n k :: nat
    using mult_le_mono [OF Suc_leI Suc_leI, OF that(1) that(1)] that(2) by simp
  have "a + b = c + d" using less [of "a + b" "c + d" a] less [of "c + d" "a + b" c] assms by linarith
  with assms show ?thesis by simp
qed

text \<open>An isolated moment is known by the width of a grid that isolates it, and by its cell there.\<close>

lemma isolated_listable:
  assumes isolated: "\<And>t. t \<in> S \<Longrightarrow> 0 \<le> t \<and> (\<exists>gap > 0. \<forall>u \<in> S. \<bar>u - t\<bar> < gap \<longrightarrow> u = t)"
  shows "listable S"
proof -
  have "\<exists>n > 0. \<forall>u \<in> S. \<bar>u - t\<bar> < inverse (real n) \<longrightarrow> u = t" if "t \<in> S" for t
    using isolated [OF that] ex_inverse_of_nat_less by (meson less_trans)
  then obtain grid where grid: "\<And>t. t \<in> S \<Longrightarrow> 0 < grid t \<and> (\<forall>u \<in> S. \<bar>u - t\<bar> < inverse (real (grid t)) \<longrightarrow> u = t)"
    by metis
  define cell where "cell t = nat (floor (t * grid t))" for t
  define code where "code t = (grid t + cell t) * (grid t + cell t) + grid t" for t
  have "inj_on code S"
  proof
    fix u t
    assume members: "u \<in> S" "t \<in> S" and "code u = code t"
    then have "grid u = grid t \<and> cell u = cell t" unfolding code_def by (intro pairing_injective)
    with members isolated have "floor (u * grid t) = floor (t * grid t)" by (auto simp: cell_def eq_nat_nat_iff)
    then have "\<bar>(u - t) * grid t\<bar> < 1" unfolding left_diff_distrib by linarith
    with grid [OF members(2)] have "\<bar>u - t\<bar> < inverse (real (grid t))"
      by (simp add: abs_mult inverse_eq_divide pos_less_divide_eq)
    with grid members show "u = t" by blast
  qed
  then have "S \<subseteq> range (inv_into S code)" by (metis inv_into_f_f rangeI subsetI)
  then show ?thesis unfolding listable_def by blast
qed

theorem simple_zeros_listable:
  assumes "\<And>t. t \<in> {0..duration} \<Longrightarrow> has_rate f t (df t)"
  shows "listable {t \<in> {0..duration}. f t = 0 \<and> df t \<noteq> 0}"
proof (rule isolated_listable, goal_cases)
  case (1 t)
  with assms [of t] have "\<forall>\<^sub>F u in at t. (f u - f t) / (u - t) \<noteq> 0"
    by (intro tendsto_imp_eventually_ne [of _ "df t"]) (simp_all add: has_field_derivative_iff)
  with 1 show ?case by (auto simp: eventually_at dist_real_def)
qed

end
