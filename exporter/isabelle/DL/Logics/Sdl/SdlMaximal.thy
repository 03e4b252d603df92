section \<open>SdL: the maximal inequality\<close>

text \<open>A nonnegative potential whose generator is not positive bounds the chance of success along a flow.\<close>

theory SdlMaximal
  imports SdlPaths
begin

text \<open>The worth of a path until the time or the squared norm passes \<open>n\<close>.\<close>

definition worth_within ::
  "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> sample_path \<Rightarrow> real"
where
  "worth_within X Q hit K n p = highest {c. \<exists>t \<le> n. (\<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> squared_norm X (p u) \<le> n) \<and>
    (lasts_until X Q p t \<and> hit (p t) \<and> c = 1 \<or> leaves_at X Q p t \<and> c = K (p t))}"

lemma worth_within_range [simp]: "0 \<le> worth_within X Q hit K n p" "worth_within X Q hit K n p \<le> 1"
  by (simp_all add: worth_within_def)

lemma worth_within_mono: "n \<le> m \<Longrightarrow> worth_within X Q hit K n p \<le> worth_within X Q hit K m p"
  unfolding worth_within_def by (rule highest_subset) (blast intro: order_trans)

lemma worth_in_the_limit: "worth X Q hit K p \<le> (SUP n :: nat. worth_within X Q hit K n p)"
proof -
  let ?limit = "SUP n :: nat. worth_within X Q hit K n p"
  have below: "worth_within X Q hit K (real n) p \<le> ?limit" for n
    by (rule cSUP_upper) (auto intro: bdd_aboveI [of _ 1])
  have "min 1 c \<le> ?limit"
    if success: "lasts_until X Q p t \<and> hit (p t) \<and> c = 1 \<or> leaves_at X Q p t \<and> c = K (p t)" for c t
  proof -
    from success obtain radius where "\<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> squared_norm X (p u) \<le> radius"
      unfolding leaves_at_def lasts_until_def unexploded_def by blast
    moreover obtain n :: nat where "max t radius \<le> n" using real_arch_simple by blast
    ultimately have "t \<le> n" and "\<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> squared_norm X (p u) \<le> n" by force+
    with success have "min 1 c \<le> worth_within X Q hit K n p"
      unfolding worth_within_def by (intro le_highest [of c] min.cobounded1 min.cobounded2) blast
    with below [of n] show ?thesis by linarith
  qed
  with order_trans [OF worth_within_range(1) below] show ?thesis unfolding worth_def highest_le_iff by blast
qed

context
  fixes d :: diffusion and Q hit :: "state \<Rightarrow> bool" and K V L :: "state \<Rightarrow> real" and s height
  assumes positive: "0 < height" and start: "Q s" and generator: "generates d V L"
    and falls: "\<And>z. Q z \<Longrightarrow> L z \<le> 0"
    and nonnegative: "\<And>z. borders (evolving d) Q z \<Longrightarrow> 0 \<le> V z"
    and hits: "\<And>z. borders (evolving d) Q z \<Longrightarrow> hit z \<Longrightarrow> height \<le> V z"
    and exits: "\<And>z. borders (evolving d) Q z \<Longrightarrow> borders (evolving d) (\<lambda>z. \<not> Q z) z \<Longrightarrow> K z \<le> V z / height"
begin

text \<open>Whatever succeeds in time is paid for by the potential where the path is stopped.\<close>

lemma stopped_pays:
  assumes path: "p \<in> paths_from (evolving d) s"
    and stops: "stops_at (evolving d) (\<lambda>z. Q z \<and> V z - height < 0 \<and> squared_norm (evolving d) z \<le> n) n p stop"
  shows "worth_within (evolving d) Q hit K n p \<le> V (p stop) / height"
proof -
  let ?X = "evolving d"
  note lasts = stops_lasts [OF stops] and close = lasts_borders [OF path, of Q, OF _ start]
  have "min 1 c \<le> V (p stop) / height"
    if "t \<le> n" and small: "\<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> squared_norm ?X (p u) \<le> n"
      and success: "lasts_until ?X Q p t \<and> hit (p t) \<and> c = 1 \<or> leaves_at ?X Q p t \<and> c = K (p t)" for c t
  proof -
    from success have long: "lasts_until ?X Q p t" by (auto simp: leaves_at_def)
    show ?thesis
    proof (cases stop t rule: linorder_cases)
      case less
      have "height \<le> V (p stop)"
      proof (rule ccontr)
        assume "\<not> height \<le> V (p stop)"
        with generates_continuous [OF generator] have near: "eventually (\<lambda>z. V z < height) (near_state ?X (p stop))"
          by (simp add: near_state_below)
        from stops less \<open>t \<le> n\<close> have "leaves_at ?X (\<lambda>z. (Q z \<and> squared_norm ?X z \<le> n) \<and> V z < height) p stop"
          by (simp add: stops_at_def conj_ac)
        from leaves_other [OF path this near] less obtain u
          where "0 \<le> stop" "stop \<le> u" "u < t" "\<not> (Q (p u) \<and> squared_norm ?X (p u) \<le> n)"
          unfolding leaves_at_def lasts_until_def by blast
        with long small show False by (simp add: lasts_until_def)
      qed
      with positive show ?thesis by (simp add: min_le_iff_disj)
    next
      case equal
      with success positive hits [OF close [OF long]] exits [OF close [OF long] leaves_borders [OF path]]
      show ?thesis by (auto simp: min_le_iff_disj)
    next
      case greater
      with lasts long have inside: "Q (p u) \<and> V (p u) < height" if "t \<le> u" "u < stop" for u
        using that by (simp add: lasts_until_def)
      with greater hits [OF close [OF long]] have "\<not> hit (p t)" by force
      with success greater inside show ?thesis unfolding leaves_at_def by blast
    qed
  qed
  moreover from positive nonnegative [OF close [OF lasts_wider [OF lasts]]] have "0 \<le> V (p stop) / height" by simp
  ultimately show ?thesis unfolding worth_within_def highest_le_iff by blast
qed

theorem maximal_inequality: "flow_chance d Q hit K s \<le> V s / height"
proof (rule flow_chance_le)
  fix mean
  assume solution: "solves_martingale_problem d Q s mean"
  then interpret outer_expectation "paths_from (evolving d) s" mean by (rule solution_expectation)
  from generates_continuous [OF generator] have gap: "continuous_in (evolving d) (\<lambda>z. V z - height)"
    by (simp add: continuous_in_def tendsto_diff)
  have "mean (worth_within (evolving d) Q hit K (real n)) (V s / height)" for n
  proof (rule stopped_mean [OF solution gap of_nat_0_le_iff [of n], of n], goal_cases)
    case (1 stop)
    from mean_scaled [OF 1(2) [OF generator falls] positive] show ?case
      by (rule mean_monotone) (simp_all add: stopped_pays [OF _ 1(1)])
  qed
  then have "mean (\<lambda>p. SUP n :: nat. worth_within (evolving d) Q hit K n p) (V s / height)"
    by (intro mean_limit) (simp_all add: worth_within_mono)
  then show "mean (worth (evolving d) Q hit K) (V s / height)"
    by (rule mean_monotone) (simp_all add: worth_in_the_limit)
qed (use positive start nonnegative [OF borders_here] hits [OF borders_here] in simp_all)

end

end
