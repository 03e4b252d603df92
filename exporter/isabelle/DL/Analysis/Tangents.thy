section \<open>One-sided derivatives at the ends of an interval are as good as two-sided ones\<close>

theory Tangents
  imports Calculus
begin

lemma rate_on_piece:
  assumes "closed S" and "t \<in> S \<Longrightarrow> (h has_real_derivative d) (at t within S)" and "\<And>u. u \<in> S \<Longrightarrow> h u = g u"
  shows "((\<lambda>u. (g u - g t) / (u - t)) \<longlongrightarrow> d) (at t within S)"
proof (cases "t \<in> S")
  case True
  from has_field_derivative_transform_within [OF assms(2) [OF True] zero_less_one True assms(3)]
  show ?thesis by (simp add: has_field_derivative_iff)
next
  case False
  with assms(1) have "at t within S = bot"
    unfolding trivial_limit_def eventually_at_topological by (intro exI [of _ "- S"]) auto
  then show ?thesis by simp
qed

definition along_tangents :: "real \<Rightarrow> (real \<Rightarrow> real) \<Rightarrow> (real \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> real" where
  "along_tangents duration f df u = (let t = max 0 (min duration u) in f t + df t * (u - t))"

lemma along_tangents_inside [simp]: "0 \<le> u \<Longrightarrow> u \<le> duration \<Longrightarrow> along_tangents duration f df u = f u"
  by (simp add: along_tangents_def)

lemma along_tangents_rate:
  assumes inside: "t \<in> {0..duration}" and "(f has_real_derivative df t) (at t within {0..duration})"
  shows "has_rate (along_tangents duration f df) t (df t)"
proof -
  let ?slope = "\<lambda>u. (along_tangents duration f df u - along_tangents duration f df t) / (u - t)"
  have "(?slope \<longlongrightarrow> df t) (at t within {..0})"
    by (rule rate_on_piece [where h = "\<lambda>u. f 0 + df 0 * u"])
      (use inside in \<open>auto simp: along_tangents_def intro!: derivative_eq_intros\<close>)
  moreover have "(?slope \<longlongrightarrow> df t) (at t within {0..duration})"
    by (rule rate_on_piece [OF _ assms(2)]) simp_all
  moreover have "(?slope \<longlongrightarrow> df t) (at t within {duration..})"
    by (rule rate_on_piece [where h = "\<lambda>u. f duration + df duration * (u - duration)"])
      (use inside in \<open>auto simp: along_tangents_def intro!: derivative_eq_intros\<close>)
  ultimately have "(?slope \<longlongrightarrow> df t) (at t within {..0} \<union> {0..duration} \<union> {duration..})"
    unfolding at_within_union by (intro filterlim_sup)
  moreover have "{..0} \<union> {0..duration} \<union> {duration..} = UNIV" by auto
  ultimately show ?thesis by (simp add: has_field_derivative_iff)
qed

end
