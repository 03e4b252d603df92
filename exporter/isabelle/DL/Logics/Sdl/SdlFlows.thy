section \<open>SdL: bounds on the chance of success along a flow, from facts about terms\<close>

theory SdlFlows
  imports SdlEscape SdlGenerators SdlMaximal
begin

context
  fixes M :: "interpretation" and increments :: "increment list" and s :: state
begin

private abbreviation (input) "system \<equiv> drifts increments"
private abbreviation (input) "X \<equiv> fst ` set system"
private abbreviation (input) "placed z \<equiv> override_on s z X"
private abbreviation (input) "origin \<equiv> override_on (\<lambda>_. 0) s X"
private abbreviation (input) "moved \<equiv> same_except (defines system) s"

lemma placed_origin [simp]: "placed origin = s"
  by (simp add: fun_eq_iff override_on_def)

lemma evolving_of [simp]: "evolving (diffusion_of M increments s) = X"
  by (simp add: diffusion_of_def Let_def)

lemma sde_chance: "chance M hit counts (Sde increments q) K s =
    flow_chance (diffusion_of M increments s) (\<lambda>z. holds M q (placed z)) (\<lambda>z. hit (placed z)) (\<lambda>z. K (placed z)) origin"
  by (simp add: Let_def)

lemma borders_closure:
  assumes "borders X (\<lambda>z. P (placed z)) z"
  shows "in_closure (defines system) P (placed z)"
  unfolding in_closure_def
proof (intro allI impI)
  fix gap :: real
  assume "0 < gap"
  then have "\<forall>\<^sub>F near in near_state X z. \<forall>x \<in> X. dist (near x) (z x) < gap"
    by (intro eventually_ball_finite ballI tendstoD tendsto_variable) simp_all
  from frequently_ex [OF frequently_eventually_conj [OF assms this]] obtain near
    where "P (placed near)" "\<forall>x \<in> X. dist (near x) (z x) < gap" by blast
  with \<open>0 < gap\<close>
  show "\<exists>near. P near \<and> (\<forall>x. \<not> defines system x \<longrightarrow> placed z x = near x) \<and> (\<forall>x. \<bar>near x - placed z x\<bar> < gap)"
    by (intro exI [of _ "placed near"])
      (simp flip: among_defines add: among_iff override_on_def dist_real_def Ball_def del: ball_simps)
qed

lemma borders_relax:
  "borders X (\<lambda>z. holds M q (placed z)) z \<Longrightarrow> holds M (relax is_later system q True) (placed z)"
  "borders X (\<lambda>z. \<not> holds M q (placed z)) z \<Longrightarrow> holds M (relax is_later system q False) (placed z)"
  by (intro relax_sound borders_closure; simp)+

lemma sde_at_once:
  "hit s \<Longrightarrow> 1 \<le> chance M hit counts (Sde increments q) K s"
  "\<not> holds M q s \<Longrightarrow> K s \<le> 1 \<Longrightarrow> K s \<le> chance M hit counts (Sde increments q) K s"
  unfolding sde_chance flow_chance_def by (rule le_highest [OF _ order_refl]; simp)+

lemma sde_outside:
  "\<not> holds M q s \<Longrightarrow> 0 \<le> c \<Longrightarrow> (hit s \<Longrightarrow> 1 \<le> c) \<Longrightarrow> K s \<le> c \<Longrightarrow> chance M hit counts (Sde increments q) K s \<le> c"
  unfolding sde_chance by (rule flow_chance_outside) simp_all

lemma sde_none:
  assumes "holds M q s"
    and passing: "\<And>z. moved z \<Longrightarrow> holds M (relax is_later system q True) z \<Longrightarrow>
      \<not> hit z \<and> (holds M (relax is_later system q False) z \<longrightarrow> K z \<le> 0)"
  shows "chance M hit counts (Sde increments q) K s \<le> 0"
  unfolding sde_chance using passing [OF override_moves borders_relax(1)] assms(1)
  by (intro flow_chance_none) (simp_all add: borders_relax(2))

lemma sde_below:
  assumes "distinct (map fst system)" and "is_smooth system v" and "0 < height" and "holds M q s"
    and falls: "\<And>z. moved z \<Longrightarrow> holds M q z \<Longrightarrow> value M (twice_generator increments v) z \<le> 0"
    and passing: "\<And>z. moved z \<Longrightarrow> holds M (relax is_later system q True) z \<Longrightarrow>
      0 \<le> value M v z \<and> (hit z \<longrightarrow> height \<le> value M v z) \<and>
      (holds M (relax is_later system q False) z \<longrightarrow> K z \<le> value M v z / height)"
  shows "chance M hit counts (Sde increments q) K s \<le> value M v s / height"
proof -
  have "chance M hit counts (Sde increments q) K s \<le> value M v (placed origin) / height"
    unfolding sde_chance
    by (rule maximal_inequality [OF assms(3) _ smooth_generates [OF assms(1,2)]])
      (simp_all add: assms(4) falls override_moves passing [OF override_moves borders_relax(1)] borders_relax(2))
  then show ?thesis by simp
qed

subsection \<open>Lower bounds\<close>

lemma constructible_region: "is_constructible system q \<Longrightarrow> is_region X (\<lambda>z. holds M q (placed z))"
proof -
  have either: "is_region X (\<lambda>z. P z \<or> Q z)" if "is_region X P" "is_region X Q" for P Q
    using other_region [OF common_region [OF other_region other_region, OF that]] by simp
  have less: "is_region X (\<lambda>z. value M a (placed z) < value M b (placed z))"
    if "is_smooth system a" "is_smooth system b" for a b
    using open_region [OF regular_continuous [OF is_regular.Sub [OF that [THEN smooth_regular]]]] by simp
  have nowhere: "is_region X (\<lambda>z. False)" using open_region [of X "\<lambda>_. 0"] by (simp add: continuous_in_def)
  show "is_constructible system q \<Longrightarrow> ?thesis"
  proof (induction q rule: formula_induction)
    case (Compare r a b)
    then have "is_smooth system a" "is_smooth system b" by (simp_all add: is_smooth_def)
    note sides = less [OF this] less [OF this(2,1)]
    note apart = either [OF sides, folded neq_iff]
    from sides apart sides [THEN other_region] other_region [OF apart] show ?case by (cases r) (simp_all add: not_less)
  next
    case (Imply p q)
    then show ?case unfolding holds.simps imp_conv_disj by (intro either other_region) simp_all
  qed (use other_region [OF nowhere] in \<open>simp_all add: nowhere either other_region common_region\<close>)
qed

lemma affine_grows_linearly: "affine system e \<Longrightarrow> grows_linearly X (\<lambda>z. value M e (placed z))"
proof -
  let ?grows = "\<lambda>e. grows_linearly X (\<lambda>z. value M e (placed z))"
  have unmoved: "value M e (placed z) = value M e s" if "\<not> evolves system e" for e z
    by (rule value_same [OF override_moves that, symmetric])
  have resting: "?grows e" if "\<not> evolves system e" for e by (simp add: unmoved [OF that] constant_grows_linearly)
  have combined: "?grows e"
    if "?grows a" "?grows b" "\<And>z. value M e (placed z) = k * value M a (placed z) + k' * value M b (placed z)"
      for k k' a b e
    using bounded_add [OF bounded_mult [OF bounded_constant that(1)] bounded_mult [OF bounded_constant that(2)],
      of k k']
    by (simp add: that(3) add_divide_distrib)
  show "affine system e \<Longrightarrow> ?grows e"
  proof (induction e)
    case (Var x)
    show ?case by (cases "x \<in> X") (simp_all add: variable_grows_linearly constant_grows_linearly)
  next
    case (Neg a)
    then show ?case by (intro combined [of a a "Neg a" "- 1" 0]) simp_all
  next
    case (Add a b)
    then show ?case by (intro combined [of a b "Add a b" 1 1]) simp_all
  next
    case (Sub a b)
    then show ?case by (intro combined [of a b "Sub a b" 1 "- 1"]) simp_all
  next
    case (Mul a b)
    with combined [of b b "Mul a b" "value M a s" 0] combined [of a a "Mul a b" "value M b s" 0] show ?case
      by (auto simp: unmoved)
  next
    case (Div a b)
    then show ?case by (intro combined [of a a "Div a b" "inverse_in M (value M b s)" 0]) (simp_all add: unmoved)
  qed (rule resting, simp)+
qed

lemma each_coefficient:
  assumes "all_coefficients P increments" and "\<And>e. P e \<Longrightarrow> R (\<lambda>z. value M e (placed z))" and "R (\<lambda>_. 0)"
  shows "R (drift (diffusion_of M increments s) x)" and "R (noise (diffusion_of M increments s) w x)"
proof -
  have "R (\<lambda>z. coefficient M part x (placed z))" if "\<forall>(x, e) \<in> set part. P e" for part
    using that assms(2,3) by (cases "map_of part x") (auto simp: coefficient_def dest!: map_of_SomeD)
  moreover from assms(1) have "\<forall>(x, e) \<in> set system. P e" "\<forall>(x, e) \<in> set (noise_column increments w). P e"
    by (auto simp: all_coefficients_def list_all_iff ball_Un dest!: in_noise_column)
  ultimately show "R (drift (diffusion_of M increments s) x)" "R (noise (diffusion_of M increments s) w x)"
    by (simp_all add: diffusion_of_def Let_def)
qed

lemma sde_solution:
  assumes flows_exist and "all_coefficients (is_smooth system) increments" and "is_constructible system q"
  shows "\<exists>mean. solves_martingale_problem (diffusion_of M increments s) (\<lambda>z. holds M q (placed z)) origin mean"
proof (rule assms(1) [unfolded flows_exist_def, rule_format])
  show "finite (motions (diffusion_of M increments s))" by (simp add: diffusion_of_def Let_def)
  have "continuous_in X (\<lambda>_. 0)" by (simp add: continuous_in_def)
  note each_coefficient [where R = "continuous_in X", OF assms(2) regular_continuous [OF smooth_regular] this]
  then show "continuous_in (evolving (diffusion_of M increments s)) (drift (diffusion_of M increments s) x) \<and>
    continuous_in (evolving (diffusion_of M increments s)) (noise (diffusion_of M increments s) w x)" for x w by simp
qed (simp_all add: constructible_region assms(3))

lemma sde_cannot_explode:
  assumes "distinct (map fst system)"
    and "all_coefficients (affine system) increments \<or> (\<forall>z. moved z \<longrightarrow> P z \<longrightarrow> holds M (within_radius system radius) z)"
  shows "cannot_explode (diffusion_of M increments s) (\<lambda>z. P (placed z))"
  using assms(2)
proof
  assume "all_coefficients (affine system) increments"
  from each_coefficient [where R = "grows_linearly X", OF this affine_grows_linearly constant_grows_linearly]
  show ?thesis by (intro linear_cannot_explode) simp_all
next
  assume within: "\<forall>z. moved z \<longrightarrow> P z \<longrightarrow> holds M (within_radius system radius) z"
  have "squared_norm X z \<le> value M radius s" if "P (placed z)" for z
    using within [rule_format, OF override_moves that] value_same [OF override_moves, of system radius M s z]
      sum_list_distinct_conv_sum_set [OF assms(1), of "\<lambda>x. (placed z x)\<^sup>2"]
    by (simp add: within_radius_def value_folded squared_norm_def comp_def cong: sum.cong)
  then show ?thesis by (intro bounded_cannot_explode [where radius = "value M radius s"]) simp
qed

lemma sde_beyond:
  assumes flows_exist and distinct: "distinct (map fst system)"
    and smooth: "is_smooth system v" "is_smooth system u" "is_smooth system g"
    and solvable: "all_coefficients (is_smooth system) increments" "is_constructible system q"
    and going: "\<And>z. holds M going z \<longleftrightarrow> holds M q z \<and> value M g z < 0"
    and "holds M going s" and "0 \<le> gap" and hits: "\<And>z. moved z \<Longrightarrow> 0 \<le> value M g z \<Longrightarrow> hit z"
    and steady: "\<And>z. moved z \<Longrightarrow> holds M going z \<Longrightarrow>
      0 \<le> value M (twice_generator increments v) z \<and> value M (twice_generator increments u) z \<le> - 2"
    and tame: "all_coefficients (affine system) increments \<or>
      (\<forall>z. moved z \<longrightarrow> holds M going z \<longrightarrow> holds M (within_radius system radius) z)"
    and kept: "\<And>z. moved z \<Longrightarrow> holds M (relax is_later system going True) z \<Longrightarrow> value M v z \<le> 1 \<and> 0 \<le> value M u z \<and>
      (value M g z < 0 \<longrightarrow> holds M (relax is_later system q False) z \<longrightarrow> value M v z - gap \<le> K z)"
  shows "value M v s - gap \<le> chance M hit counts (Sde increments q) K s"
proof -
  from sde_solution [OF assms(1) solvable] obtain mean
    where solution: "solves_martingale_problem (diffusion_of M increments s) (\<lambda>z. holds M q (placed z)) origin mean" ..
  have "value M v (placed origin) - gap \<le> chance M hit counts (Sde increments q) K s"
    unfolding sde_chance
    by (rule escape_chance [where G = "\<lambda>z. value M g (placed z)", OF _ _ \<open>0 \<le> gap\<close> _ _
          smooth_generates [OF distinct smooth(1)] smooth_generates [OF distinct smooth(2)] _ _ _ _ solution])
      (use \<open>holds M going s\<close> sde_cannot_explode [OF distinct tame] steady [OF override_moves]
        kept [OF override_moves borders_relax(1)] in
        \<open>simp_all add: going regular_continuous smooth_regular smooth(3) hits override_moves borders_relax(2)\<close>)
  then show ?thesis by simp
qed

end

end
