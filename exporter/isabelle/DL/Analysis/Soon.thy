section \<open>What holds for a short while, and induction over an interval of the reals\<close>

theory Soon
  imports Complex_Main
begin

text \<open>\<open>P\<close> holds of all small enough positive numbers.\<close>

abbreviation soon :: "(real \<Rightarrow> bool) \<Rightarrow> bool" where
  "soon P \<equiv> eventually P (at_right 0)"

lemma soon_iff: "soon P \<longleftrightarrow> (\<exists>limit > 0. \<forall>h > 0. h < limit \<longrightarrow> P h)"
  by (rule eventually_at_right_field)

lemma soon_below: "0 < limit \<Longrightarrow> soon (\<lambda>h. 0 < h \<and> h < limit)"
  unfolding soon_iff by blast

lemma soon_once: "soon P \<Longrightarrow> \<exists>h. P h"
  by (erule eventually_happens' [rotated]) simp

lemma continuous_nearby: "isCont f t \<Longrightarrow> ((\<lambda>h. f (t + c * h)) \<longlongrightarrow> f t) (at_right (0 :: real))"
  by (erule isCont_tendsto_compose) (auto intro!: tendsto_eq_intros)

text \<open>
  A property holds on an interval if it holds at the start, goes on for a while wherever it holds,
  and holds wherever it has held so far.
\<close>

lemma interval_induction [consumes 1, case_names start goes_on closed]:
  fixes t :: real
  assumes inside: "t \<in> {0..duration}" and start: "P 0"
    and goes_on: "\<And>t. 0 \<le> t \<Longrightarrow> t < duration \<Longrightarrow> P t \<Longrightarrow> soon (\<lambda>h. P (t + h))"
    and closed: "\<And>t. 0 < t \<Longrightarrow> t \<le> duration \<Longrightarrow> (\<And>u. 0 \<le> u \<Longrightarrow> u < t \<Longrightarrow> P u) \<Longrightarrow> P t"
  shows "P t"
proof (rule ccontr)
  assume fails: "\<not> P t"
  define first where "first = Inf {u. 0 \<le> u \<and> \<not> P u}"
  have lower: "first \<le> u" if "0 \<le> u" "\<not> P u" for u
    unfolding first_def using that by (intro cInf_lower bdd_belowI [of _ 0]) auto
  have greatest: "b \<le> first" if "\<And>u. 0 \<le> u \<Longrightarrow> \<not> P u \<Longrightarrow> b \<le> u" for b
    unfolding first_def using that inside fails by (intro cInf_greatest) auto
  have "0 \<le> first" by (rule greatest)
  have "first \<le> t" using lower inside fails by simp
  have "P first"
  proof (cases "first = 0")
    case False
    show ?thesis by (rule closed) (use False \<open>0 \<le> first\<close> \<open>first \<le> t\<close> inside lower in force)+
  qed (simp add: start)
  with fails \<open>first \<le> t\<close> inside have "first < duration" by (cases "first = t") auto
  then obtain limit where "0 < limit" and further: "\<forall>h > 0. h < limit \<longrightarrow> P (first + h)"
    using goes_on [OF \<open>0 \<le> first\<close> _ \<open>P first\<close>] unfolding soon_iff by blast
  have "first + limit \<le> first"
  proof (rule greatest)
    fix u
    assume "0 \<le> u" and "\<not> P u"
    with lower [OF this] \<open>P first\<close> further [rule_format, of "u - first"] show "first + limit \<le> u"
      by (cases "u = first") force+
  qed
  with \<open>0 < limit\<close> show False by simp
qed

end
