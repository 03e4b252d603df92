section \<open>The simple zeros of a function take no time\<close>

theory Null
  imports "../Analysis/Calculus" PdtlSemantics
begin

definition listable :: "real set \<Rightarrow> bool" where
  "listable moments \<longleftrightarrow> (\<exists>moment :: nat \<Rightarrow> real. moments \<subseteq> range moment)"

lemma listable_no_time: "listable moments \<Longrightarrow> takes_no_time moments"
  unfolding listable_def takes_no_time_def
  by (elim exE, intro allI impI, rename_tac moment total, rule_tac x = moment in exI, rule exI [of _ "\<lambda>_. 0"]) auto

lemma listable_subset: "listable B \<Longrightarrow> A \<subseteq> B \<Longrightarrow> listable A"
  unfolding listable_def by blast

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
