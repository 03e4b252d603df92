section \<open>SdL: bounds of sets, the states on a path, and what a solution gives\<close>

theory SdlPaths
  imports "../Quantifiers" SdlLaws
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

subsection \<open>Bounds\<close>

lemma highest_le_iff: "highest S \<le> c \<longleftrightarrow> 0 \<le> c \<and> (\<forall>v \<in> S. min 1 v \<le> c)"
  unfolding highest_def by (subst cSup_le_iff) (auto intro!: bdd_aboveI [of _ 1])

lemma le_lowest_iff: "c \<le> lowest S \<longleftrightarrow> c \<le> 1 \<and> (\<forall>v \<in> S. c \<le> max 0 v)"
  unfolding lowest_def by (subst le_cInf_iff) (auto intro!: bdd_belowI [of _ 0])

lemma highest_range [simp]: "0 \<le> highest S" "highest S \<le> 1"
  using highest_le_iff [of S "highest S"] by (simp_all add: highest_le_iff [of S 1])

lemma lowest_range [simp]: "0 \<le> lowest S" "lowest S \<le> 1"
  using le_lowest_iff [of "lowest S" S] by (simp_all add: le_lowest_iff [of 0 S])

lemma le_highest: "v \<in> S \<Longrightarrow> c \<le> v \<Longrightarrow> c \<le> 1 \<Longrightarrow> c \<le> highest S"
  using highest_le_iff [of S "highest S"] by force

lemma lowest_le: "v \<in> S \<Longrightarrow> v \<le> c \<Longrightarrow> 0 \<le> c \<Longrightarrow> lowest S \<le> c"
  using le_lowest_iff [of "lowest S" S] by force

lemma highest_le: "0 \<le> c \<Longrightarrow> (\<And>v. v \<in> S \<Longrightarrow> v \<le> c) \<Longrightarrow> highest S \<le> c"
  by (simp add: highest_le_iff min_le_iff_disj)

lemma le_lowest: "c \<le> 1 \<Longrightarrow> (\<And>v. v \<in> S \<Longrightarrow> c \<le> v) \<Longrightarrow> c \<le> lowest S"
  by (simp add: le_lowest_iff le_max_iff_disj)

lemma highest_subset: "S \<subseteq> T \<Longrightarrow> highest S \<le> highest T"
  using highest_le_iff [of T "highest T"] by (auto simp: highest_le_iff [of S])

lemma rate_bounds_change:
  assumes "low \<le> high" and "\<And>u. low \<le> u \<Longrightarrow> u \<le> high \<Longrightarrow> has_rate F u (f u)"
    and "\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> f u \<le> C"
  shows "F high - F low \<le> C * (high - low)"
proof (cases "low = high")
  case False
  with assms(1,2) obtain u where "low < u" "u < high" "F high - F low = (high - low) * f u"
    using MVT2 [of low high F f] by force
  with assms(3) show ?thesis by (simp add: mult.commute)
qed simp

subsection \<open>Closures\<close>

abbreviation borders :: "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> bool" where
  "borders X P z \<equiv> frequently P (near_state X z)"

lemma tends_near_state: "filterlim f (near_state X z) F \<longleftrightarrow> (\<forall>x \<in> X. ((\<lambda>u. f u x) \<longlongrightarrow> z x) F)"
  by (simp add: near_state_def filterlim_INF filterlim_filtercomap_iff comp_def)

lemma tendsto_variable: "x \<in> X \<Longrightarrow> ((\<lambda>z'. z' x) \<longlongrightarrow> z x) (near_state X z)"
  using tends_near_state [of "\<lambda>z. z" X z "near_state X z"] by (simp add: filterlim_ident)

lemma near_state_here: "eventually P (near_state X z) \<Longrightarrow> P z"
  using eventually_compose_filterlim [of P "near_state X z" "\<lambda>_. z" sequentially] by (simp add: tends_near_state)

lemma borders_here: "P z \<Longrightarrow> borders X P z"
  unfolding frequently_def using near_state_here by blast

lemma near_state_below: "continuous_in X F \<Longrightarrow> F z < c \<Longrightarrow> eventually (\<lambda>z. F z < c) (near_state X z)"
  unfolding continuous_in_def by (blast intro: order_tendstoD)

lemma borders_le:
  assumes "continuous_in X F" and "borders X P z" and "\<And>z. P z \<Longrightarrow> F z \<le> c"
  shows "F z \<le> c"
proof (rule ccontr)
  assume "\<not> F z \<le> c"
  with assms(1) have "eventually (\<lambda>z. c < F z) (near_state X z)"
    unfolding continuous_in_def by (intro order_tendstoD(1) [of F "F z"]) auto
  from frequently_ex [OF frequently_eventually_conj [OF assms(2) this]] assms(3) show False by force
qed

lemma norm_continuous: "continuous_in X (squared_norm X)"
  unfolding continuous_in_def squared_norm_def by (intro allI tendsto_sum tendsto_power tendsto_variable)

lemma norm_nonnegative [simp]: "0 \<le> squared_norm X z"
  by (simp add: squared_norm_def sum_nonneg)

subsection \<open>Paths\<close>

lemma path_start: "p \<in> paths_from X s \<Longrightarrow> p 0 = s"
  by (simp add: paths_from_def)

lemma path_stays_near:
  assumes "p \<in> paths_from X s" and "lasts_until X Q p t" and near: "eventually P (near_state X (p t))"
  obtains h where "0 < h" and "\<And>u. 0 \<le> u \<Longrightarrow> \<bar>u - t\<bar> < h \<Longrightarrow> P (p u)"
proof -
  from assms(1,2) have "filterlim p (near_state X (p t)) (at t within {0..})"
    by (simp add: tends_near_state paths_from_def lasts_until_def continuous_within)
  with near have "eventually (\<lambda>u. P (p u)) (at t within {0..})" by (rule eventually_compose_filterlim)
  with near_state_here [OF near] that show ?thesis unfolding eventually_at dist_real_def by force
qed

lemma lasts_borders:
  assumes path: "p \<in> paths_from X s" and lasts: "lasts_until X Q p t" and "Q s"
  shows "borders X Q (p t)"
  unfolding frequently_def
proof
  assume "eventually (\<lambda>z. \<not> Q z) (near_state X (p t))"
  from path_stays_near [OF path lasts this] obtain h
    where "0 < h" and outside: "\<And>u. 0 \<le> u \<Longrightarrow> \<bar>u - t\<bar> < h \<Longrightarrow> \<not> Q (p u)" by blast
  with lasts path_start [OF path] \<open>Q s\<close> outside [of 0] outside [of "t - h / 2"] show False
    by (cases "t < h") (simp_all add: lasts_until_def)
qed

lemma leaves_borders:
  assumes path: "p \<in> paths_from X s" and leaves: "leaves_at X Q p t"
  shows "borders X (\<lambda>z. \<not> Q z) (p t)"
  unfolding frequently_def not_not
proof
  assume "eventually Q (near_state X (p t))"
  with path leaves obtain h where "0 < h" and inside: "\<And>u. 0 \<le> u \<Longrightarrow> \<bar>u - t\<bar> < h \<Longrightarrow> Q (p u)"
    unfolding leaves_at_def using path_stays_near by metis
  from leaves \<open>0 < h\<close> obtain u where "0 \<le> t" "t \<le> u" "u < t + h" "\<not> Q (p u)"
    unfolding leaves_at_def lasts_until_def by (meson less_add_same_cancel1)
  with inside [of u] show False by simp
qed

lemma outside_at_once: "p \<in> paths_from X s \<Longrightarrow> lasts_until X Q p t \<Longrightarrow> \<not> Q s \<Longrightarrow> p t = s"
  by (cases "t = 0") (auto simp: paths_from_def lasts_until_def)

lemma lasts_wider: "lasts_until X Q p t \<Longrightarrow> (\<And>z. Q z \<Longrightarrow> Q' z) \<Longrightarrow> lasts_until X Q' p t"
  by (simp add: lasts_until_def)

lemma leaves_lasts: "leaves_at X Q p t \<Longrightarrow> lasts_until X Q p t"
  by (simp add: leaves_at_def)

lemma stops_lasts: "stops_at X Q horizon p t \<Longrightarrow> lasts_until X Q p t"
  by (auto simp: stops_at_def leaves_at_def)

text \<open>A path that leaves \<open>Q\<close> and \<open>P\<close> together, well inside \<open>P\<close>, leaves \<open>Q\<close>.\<close>

lemma leaves_other:
  assumes path: "p \<in> paths_from X s" and leaves: "leaves_at X (\<lambda>z. Q z \<and> P z) p t"
    and near: "eventually P (near_state X (p t))"
  shows "leaves_at X Q p t"
proof -
  obtain h where "0 < h" and inside: "\<And>u. 0 \<le> u \<Longrightarrow> \<bar>u - t\<bar> < h \<Longrightarrow> P (p u)"
    using path_stays_near [OF path leaves_lasts [OF leaves] near] by blast
  have "\<exists>u \<ge> t. u < later \<and> \<not> Q (p u)" if "t < later" for later
  proof -
    from that \<open>0 < h\<close> have "t < min later (t + h)" by simp
    with leaves obtain u where "0 \<le> t" "t \<le> u" "u < min later (t + h)" "\<not> (Q (p u) \<and> P (p u))"
      unfolding leaves_at_def lasts_until_def by blast
    with inside [of u] show ?thesis by auto
  qed
  with leaves show ?thesis by (simp add: leaves_at_def lasts_until_def)
qed

subsection \<open>Solutions\<close>

lemma solution_expectation:
  "solves_martingale_problem d Q s mean \<Longrightarrow> outer_expectation (paths_from (evolving d) s) mean"
  by (simp add: solves_martingale_problem_def Let_def)

lemma generates_continuous: "generates d V L \<Longrightarrow> continuous_in (evolving d) V"
  by (auto simp: generates_def has_partials_def)

text \<open>Dynkin's formula, for a generator that is bounded until the path is stopped.\<close>

lemma stopped_mean:
  assumes solution: "solves_martingale_problem d Q s mean"
    and "continuous_in (evolving d) G" and "0 \<le> horizon"
  obtains stop
  where "\<And>p. p \<in> paths_from (evolving d) s \<Longrightarrow>
      stops_at (evolving d) (\<lambda>z. Q z \<and> G z < 0 \<and> squared_norm (evolving d) z \<le> radius) horizon p (stop p)"
    and "\<And>V L C. generates d V L \<Longrightarrow> (\<And>z. Q z \<Longrightarrow> G z < 0 \<Longrightarrow> L z \<le> C) \<Longrightarrow>
      mean (\<lambda>p. V (p (stop p)) - C * stop p) (V s)"
proof -
  let ?X = "evolving d"
  interpret outer_expectation "paths_from ?X s" mean using solution by (rule solution_expectation)
  from solution [unfolded solves_martingale_problem_def Let_def, THEN conjunct2, rule_format,
      OF assms(2,3), of radius]
  obtain stop where stops: "\<forall>p \<in> paths_from ?X s.
      stops_at ?X (\<lambda>z. Q z \<and> G z < 0 \<and> squared_norm ?X z \<le> radius) horizon p (stop p)"
    and fair: "\<forall>V L. generates d V L \<longrightarrow> (\<exists>I.
      (\<forall>p \<in> paths_from ?X s. I p 0 = 0 \<and> (\<forall>t \<in> {0..stop p}. has_rate (I p) t (L (p t)))) \<and>
      mean (\<lambda>p. V (p (stop p)) - I p (stop p)) (V s))"
    by (elim exE conjE)
  have "mean (\<lambda>p. V (p (stop p)) - C * stop p) (V s)"
    if "generates d V L" and bounded: "\<And>z. Q z \<Longrightarrow> G z < 0 \<Longrightarrow> L z \<le> C" for V L C
  proof -
    from fair [rule_format, OF that(1)] obtain I
      where I: "\<forall>p \<in> paths_from ?X s. I p 0 = 0 \<and> (\<forall>t \<in> {0..stop p}. has_rate (I p) t (L (p t)))"
        and mean: "mean (\<lambda>p. V (p (stop p)) - I p (stop p)) (V s)" by (elim exE conjE)
    have "I p (stop p) - I p 0 \<le> C * (stop p - 0)" if "p \<in> paths_from ?X s" for p
      using stops_lasts [OF stops [rule_format, OF that]] I that
      by (intro rate_bounds_change [where f = "\<lambda>t. L (p t)"] bounded) (auto simp: lasts_until_def)
    with I show ?thesis by (intro mean_monotone [OF mean]) auto
  qed
  with stops show ?thesis by (intro that [of stop]) blast+
qed

lemma (in outer_expectation) mean_bounded: "(\<And>p. p \<in> outcomes \<Longrightarrow> F p \<le> c) \<Longrightarrow> mean F c"
  by (rule mean_monotone [of "\<lambda>_. c" c]) (simp_all add: mean_constant)

lemma solution_bounded:
  "solves_martingale_problem d Q s mean \<Longrightarrow> (\<And>p. p \<in> paths_from (evolving d) s \<Longrightarrow> F p \<le> c) \<Longrightarrow> mean F c"
  by (drule solution_expectation) (erule outer_expectation.mean_bounded)

lemma flow_chance_range [simp]: "0 \<le> flow_chance d Q hit K s" "flow_chance d Q hit K s \<le> 1"
  by (simp_all add: flow_chance_def)

lemma flow_chance_le:
  assumes "0 \<le> c" and "hit s \<Longrightarrow> 1 \<le> c" and "\<not> Q s \<Longrightarrow> K s \<le> c"
    and "\<And>mean. solves_martingale_problem d Q s mean \<Longrightarrow> mean (worth (evolving d) Q hit K) c"
  shows "flow_chance d Q hit K s \<le> c"
  unfolding flow_chance_def using assms by (intro highest_le) (auto intro: lowest_le)

lemma flow_chance_outside:
  assumes "\<not> Q s" and "0 \<le> c" and "hit s \<Longrightarrow> 1 \<le> c" and "K s \<le> c"
  shows "flow_chance d Q hit K s \<le> c"
proof -
  have "worth X Q hit K p \<le> c" if "p \<in> paths_from X s" for X p
    unfolding worth_def using assms outside_at_once [OF that, of Q] by (intro highest_le) (auto simp: leaves_at_def)
  with assms show ?thesis by (intro flow_chance_le) (auto elim: solution_bounded)
qed

lemma flow_chance_none:
  assumes "Q s" and "\<And>z. borders (evolving d) Q z \<Longrightarrow> \<not> hit z"
    and "\<And>z. borders (evolving d) Q z \<Longrightarrow> borders (evolving d) (\<lambda>z. \<not> Q z) z \<Longrightarrow> K z \<le> 0"
  shows "flow_chance d Q hit K s \<le> 0"
proof -
  have "worth (evolving d) Q hit K p \<le> 0" if "p \<in> paths_from (evolving d) s" for p
    unfolding worth_def using assms lasts_borders [OF that, of Q] leaves_borders [OF that, of Q] leaves_lasts
    by (intro highest_le) blast+
  with assms(1) assms(2) [OF borders_here, of s] show ?thesis
    by (intro flow_chance_le) (auto elim: solution_bounded)
qed

end
