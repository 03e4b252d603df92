section \<open>SdL: a flow that ends almost surely keeps a claim\<close>

theory SdlEscape
  imports SdlPaths
begin

lemma has_partials_negated: "has_partials X F dF \<Longrightarrow> has_partials X (\<lambda>z. - F z) (\<lambda>x z. - dF x z)"
  by (simp add: has_partials_def continuous_in_def tendsto_minus DERIV_minus)

lemma generates_negated:
  assumes "generates d V L"
  shows "generates d (\<lambda>z. - V z) (\<lambda>z. - L z)"
  using assms [unfolded generates_def]
proof (elim exE conjE, goal_cases)
  case (1 dV ddV)
  then show ?case unfolding generates_def
    by (intro exI [of _ "\<lambda>x z. - dV x z"] exI [of _ "\<lambda>x y z. - ddV x y z"])
      (simp add: has_partials_negated sum_negf)
qed

subsection \<open>No explosion\<close>

text \<open>Where \<open>P\<close> holds, some potential that is large far away rises at a bounded rate.\<close>

definition cannot_explode :: "diffusion \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "cannot_explode d P \<longleftrightarrow> (\<exists>N L C. generates d N L \<and> (\<forall>z. 0 \<le> N z) \<and> (\<forall>z. P z \<longrightarrow> L z \<le> C) \<and>
    (\<forall>height. \<exists>radius. \<forall>z. borders (evolving d) P z \<longrightarrow> radius \<le> squared_norm (evolving d) z \<longrightarrow> height \<le> N z))"

lemma bounded_cannot_explode:
  assumes "\<And>z. P z \<Longrightarrow> squared_norm (evolving d) z \<le> radius"
  shows "cannot_explode d P"
proof -
  have "generates d (\<lambda>_. 0) (\<lambda>_. 0)" unfolding generates_def
    by (intro exI [of _ "\<lambda>_ _. 0"] exI [of _ "\<lambda>_ _ _. 0"]) (simp add: has_partials_def continuous_in_def)
  moreover have "\<not> radius + 1 \<le> squared_norm (evolving d) z" if "borders (evolving d) P z" for z
    using borders_le [OF norm_continuous that assms] by simp
  ultimately show ?thesis unfolding cannot_explode_def by (intro exI [of _ "\<lambda>_. 0"] exI [of _ "0 :: real"]) blast
qed

definition is_bounded :: "(state \<Rightarrow> real) \<Rightarrow> bool" where
  "is_bounded F \<longleftrightarrow> (\<exists>C. \<forall>z. \<bar>F z\<bar> \<le> C)"

lemma bounded_constant: "is_bounded (\<lambda>_. c)"
  by (auto simp: is_bounded_def)

lemma bounded_add: "is_bounded F \<Longrightarrow> is_bounded G \<Longrightarrow> is_bounded (\<lambda>z. F z + G z)"
  unfolding is_bounded_def by (meson abs_triangle_ineq add_mono order_trans)

lemma bounded_mult: "is_bounded F \<Longrightarrow> is_bounded G \<Longrightarrow> is_bounded (\<lambda>z. F z * G z)"
  unfolding is_bounded_def abs_mult by (meson abs_ge_zero mult_mono')

lemma bounded_sum: "(\<And>x. x \<in> S \<Longrightarrow> is_bounded (F x)) \<Longrightarrow> is_bounded (\<lambda>z. \<Sum>x \<in> S. F x z)"
  by (induction S rule: infinite_finite_induct) (simp_all add: bounded_constant bounded_add)

definition magnitude :: "name set \<Rightarrow> state \<Rightarrow> real" where
  "magnitude X z = sqrt (1 + squared_norm X z)"

abbreviation grows_linearly :: "name set \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> bool" where
  "grows_linearly X F \<equiv> is_bounded (\<lambda>z. F z / magnitude X z)"

lemma magnitude_large: "1 \<le> magnitude X z"
  by (simp add: magnitude_def)

lemma constant_grows_linearly: "grows_linearly X (\<lambda>_. c)"
proof -
  have "\<bar>c / magnitude X z\<bar> \<le> \<bar>c\<bar>" for z
    using magnitude_large [of X z] by (simp add: divide_le_eq mult_le_cancel_left1)
  then show ?thesis unfolding is_bounded_def by blast
qed

lemma variable_grows_linearly:
  assumes "finite X" and "x \<in> X"
  shows "grows_linearly X (\<lambda>z. z x)"
proof -
  have "\<bar>z x\<bar> \<le> magnitude X z" for z
    using member_le_sum [of x X "\<lambda>x. (z x)\<^sup>2"] assms
    unfolding magnitude_def squared_norm_def by (intro real_le_rsqrt) simp
  then have "\<bar>z x / magnitude X z\<bar> \<le> 1" for z using magnitude_large [of X z] by simp
  then show ?thesis unfolding is_bounded_def by blast
qed

lemma norm_rate:
  assumes "finite X" and "x \<in> X"
  shows "has_rate (\<lambda>u. squared_norm X (z(x := u))) u (2 * u)"
proof -
  have "squared_norm X (z(x := u)) = u\<^sup>2 + squared_norm (X - {x}) z" for u
    unfolding squared_norm_def sum.remove [OF assms] by simp
  then show ?thesis by (auto intro!: derivative_eq_intros)
qed

text \<open>The potential is \<open>ln (1 + squared_norm X z)\<close>.\<close>

lemma linear_cannot_explode:
  assumes finite: "finite (evolving d)" and drift: "\<And>x. grows_linearly (evolving d) (drift d x)"
    and noise: "\<And>w x. grows_linearly (evolving d) (noise d w x)"
  shows "cannot_explode d P"
proof -
  let ?X = "evolving d" and ?m = "magnitude (evolving d)"
  define n where "n z = 1 + squared_norm ?X z" for z
  define dN where "dN x z = 2 * z x / n z" for x z
  define ddN where "ddN x y z = (2 * of_bool (x = y) * n z - 4 * z x * z y) / (n z * n z)" for x y z
  define L where "L z = (\<Sum>x \<in> ?X. drift d x z * dN x z) +
    (\<Sum>w \<in> motions d. \<Sum>x \<in> ?X. \<Sum>y \<in> ?X. noise d w x z * noise d w y z * ddN x y z) * (1 / 2)" for z
  have positive: "0 < n z" and nonzero: "n z \<noteq> 0" and square: "n z = ?m z * ?m z" and "?m z \<noteq> 0" for z
    using norm_nonnegative [of ?X z] by (simp_all add: n_def magnitude_def del: norm_nonnegative)
  have tends: "(n \<longlongrightarrow> n z) (near_state ?X z)" for z
    using norm_continuous unfolding n_def continuous_in_def by (intro tendsto_intros) blast
  have rate: "has_rate (\<lambda>u. n (z(x := u))) u (2 * u)" if "x \<in> ?X" for x z u
    using DERIV_add [OF DERIV_const norm_rate [OF finite that]] by (simp add: n_def)
  have "continuous_in ?X (\<lambda>z. ln (n z))" and "x \<in> ?X \<Longrightarrow> continuous_in ?X (dN x)"
    and "x \<in> ?X \<Longrightarrow> y \<in> ?X \<Longrightarrow> continuous_in ?X (ddN x y)" for x y
    unfolding continuous_in_def dN_def ddN_def
    by (intro allI tendsto_ln tendsto_divide tendsto_diff tendsto_mult tendsto_const tends tendsto_variable;
        simp add: nonzero)+
  moreover have "has_rate (\<lambda>u. ln (n (z(x := u)))) u (dN x (z(x := u)))" if "x \<in> ?X" for x z u
    using DERIV_chain2 [OF DERIV_ln_divide [OF positive] rate [OF that]] by (simp add: dN_def)
  moreover have "has_rate (\<lambda>u. dN x (z(y := u))) u (ddN x y (z(y := u)))" if "y \<in> ?X" for x y z u
  proof -
    have "has_rate (\<lambda>u. 2 * (z(y := u)) x) u (2 * of_bool (x = y))"
      by (cases "x = y") (auto intro!: derivative_eq_intros)
    from DERIV_divide [OF this rate [OF that] nonzero] show ?thesis
      by (simp add: dN_def ddN_def mult_ac)
  qed
  ultimately have "generates d (\<lambda>z. ln (n z)) L" unfolding generates_def has_partials_def
    by (intro exI [of _ dN] exI [of _ ddN]) (simp add: L_def)
  moreover have "is_bounded L"
  proof -
    have first: "drift d x z * dN x z = 2 * (drift d x z / ?m z) * (z x / ?m z)" for x z
      by (simp add: dN_def square)
    have second: "a * b * ddN x y z =
        (a / ?m z) * (b / ?m z) * (2 * of_bool (x = y) + - 4 * (z x / ?m z) * (z y / ?m z))" for a b x y z
      using \<open>?m z \<noteq> 0\<close> by (simp add: ddN_def square field_simps)
    show ?thesis unfolding L_def first second
      by (intro bounded_add bounded_mult bounded_sum bounded_constant drift noise variable_grows_linearly finite)
  qed
  then obtain C where "\<forall>z. L z \<le> C" unfolding is_bounded_def by (meson abs_le_D1)
  moreover have "0 \<le> ln (n z)" for z by (simp add: n_def)
  moreover have "height \<le> ln (n z)" if "exp height \<le> squared_norm ?X z" for height z
    using that by (subst ln_ge_iff [OF positive]) (simp add: n_def)
  ultimately show ?thesis unfolding cannot_explode_def
    by (intro exI [of _ "\<lambda>z. ln (n z)"] exI [of _ L] exI [of _ C]) blast
qed

subsection \<open>The claim\<close>

text \<open>
  Until the flow leaves \<open>Q\<close> or \<open>G\<close> reaches 0, the claim \<open>V\<close> does not fall on average, and the clock \<open>U\<close> runs
  down. At that moment the path is worth the claim, less at most \<open>gap\<close>.
\<close>

context
  fixes d :: diffusion and Q hit :: "state \<Rightarrow> bool" and G K V LV U LU :: "state \<Rightarrow> real" and s gap
  assumes start: "Q s" "G s < 0" and "0 \<le> gap"
    and continuous: "continuous_in (evolving d) G" and hits: "\<And>z. 0 \<le> G z \<Longrightarrow> hit z"
    and claim: "generates d V LV" and clock: "generates d U LU"
    and steady: "\<And>z. Q z \<Longrightarrow> G z < 0 \<Longrightarrow> 0 \<le> LV z \<and> LU z \<le> - 1"
    and within: "\<And>z. borders (evolving d) (\<lambda>z. Q z \<and> G z < 0) z \<Longrightarrow> V z \<le> 1 \<and> 0 \<le> U z"
    and exits: "\<And>z. borders (evolving d) (\<lambda>z. Q z \<and> G z < 0) z \<Longrightarrow> G z < 0 \<Longrightarrow>
      borders (evolving d) (\<lambda>z. \<not> Q z) z \<Longrightarrow> V z - gap \<le> K z"
    and tame: "cannot_explode d (\<lambda>z. Q z \<and> G z < 0)"
begin

lemma stopped_in_time:
  assumes path: "p \<in> paths_from (evolving d) s"
    and leaves: "leaves_at (evolving d) (\<lambda>z. Q z \<and> G z < 0 \<and> squared_norm (evolving d) z \<le> radius) p t"
    and small: "squared_norm (evolving d) (p t) < radius"
  shows "V (p t) - gap \<le> worth (evolving d) Q hit K p"
proof -
  note lasts = lasts_wider [OF leaves_lasts [OF leaves]]
  have close: "borders (evolving d) (\<lambda>z. Q z \<and> G z < 0) (p t)"
    by (rule lasts_borders [OF path lasts]) (simp_all add: start)
  from within [OF this] \<open>0 \<le> gap\<close> have low: "V (p t) - gap \<le> 1" by simp
  show ?thesis
  proof (cases "G (p t) < 0")
    case True
    from near_state_below [OF continuous this] near_state_below [OF norm_continuous small]
    have "leaves_at (evolving d) Q p t" by (intro leaves_other [OF path leaves]) (erule (1) eventually_elim2, simp)
    with exits [OF close True leaves_borders [OF path this]] low show ?thesis
      unfolding worth_def by (intro le_highest [of "K (p t)"]) blast+
  next
    case False
    with hits have "hit (p t)" by simp
    with lasts [of Q] low show ?thesis unfolding worth_def by (intro le_highest [of 1]) blast+
  qed
qed

lemma claim_kept:
  assumes solution: "solves_martingale_problem d Q s mean" and mean: "mean (worth (evolving d) Q hit K) c"
  shows "V s - gap \<le> c"
proof (rule field_le_epsilon)
  let ?X = "evolving d" and ?going = "\<lambda>z. Q z \<and> G z < 0"
  interpret outer_expectation "paths_from ?X s" mean using solution by (rule solution_expectation)
  fix margin :: real
  assume "0 < margin"
  then have dwarf: "\<exists>k > 0. a / k \<le> margin / 2" for a
    by (intro exI [of _ "max 1 (2 * a / margin)"]) (auto simp: max_def field_simps)
  from tame obtain N L C where N: "generates d N L" "\<forall>z. 0 \<le> N z" and slow: "\<forall>z. ?going z \<longrightarrow> L z \<le> C"
    and large: "\<forall>height. \<exists>radius. \<forall>z. borders ?X ?going z \<longrightarrow> radius \<le> squared_norm ?X z \<longrightarrow> height \<le> N z"
    unfolding cannot_explode_def by blast
  obtain horizon where "0 < horizon" and late: "U s / horizon \<le> margin / 2" using dwarf by blast
  obtain height where "0 < height" and far: "(N s + \<bar>C\<bar> * horizon) / height \<le> margin / 2" using dwarf by blast
  from large obtain radius where radius: "\<And>z. borders ?X ?going z \<Longrightarrow> radius \<le> squared_norm ?X z \<Longrightarrow> height \<le> N z"
    by blast
  show "V s - gap \<le> c + margin"
  proof (rule stopped_mean [OF solution continuous less_imp_le [OF \<open>0 < horizon\<close>], of radius], goal_cases)
    case (1 stop)
    have close: "borders ?X ?going (p (stop p))" if "p \<in> paths_from ?X s" for p
      by (rule lasts_borders [OF that lasts_wider [OF stops_lasts [OF 1(1) [OF that]]]]) (simp_all add: start)
    have "mean (\<lambda>p. - V (p (stop p)) - 0 * stop p) (- V s)"
      by (rule 1(2) [OF generates_negated [OF claim]]) (simp add: steady)
    moreover have "mean (\<lambda>p. U (p (stop p)) - - 1 * stop p) (U s)" by (rule 1(2) [OF clock]) (simp add: steady)
    then have "mean stop (U s)" by (rule mean_monotone) (simp_all add: within [OF close])
    note mean_scaled [OF this \<open>0 < horizon\<close>]
    moreover have "mean (\<lambda>p. N (p (stop p)) - \<bar>C\<bar> * stop p) (N s)" using slow by (intro 1(2) [OF N(1)]) force
    from mean_sum [OF this mean_bounded [of "\<lambda>p. \<bar>C\<bar> * stop p" "\<bar>C\<bar> * horizon"]] 1(1)
    have "mean (\<lambda>p. N (p (stop p))) (N s + \<bar>C\<bar> * horizon)" by (simp add: stops_at_def mult_left_mono)
    note mean_scaled [OF this \<open>0 < height\<close>]
    ultimately have "mean (\<lambda>p. worth ?X Q hit K p + (- V (p (stop p)) - 0 * stop p) + stop p / horizon +
        N (p (stop p)) / height) (c + - V s + U s / horizon + (N s + \<bar>C\<bar> * horizon) / height)"
      by (intro mean_sum mean)
    then have "mean (\<lambda>_. - gap) (c + margin - V s)"
    proof (rule mean_monotone)
      fix p
      assume path: "p \<in> paths_from ?X s"
      have "0 \<le> worth ?X Q hit K p" "0 \<le> stop p / horizon" "0 \<le> N (p (stop p)) / height"
        using stops_lasts [OF 1(1) [OF path]] \<open>0 < horizon\<close> \<open>0 < height\<close> N(2)
        by (simp_all add: worth_def lasts_until_def)
      moreover have "1 \<le> stop p / horizon \<or> 1 \<le> N (p (stop p)) / height \<or>
          V (p (stop p)) - gap \<le> worth ?X Q hit K p"
        using 1(1) [OF path] stopped_in_time [OF path, of radius "stop p"] radius [OF close [OF path]]
          \<open>0 < horizon\<close> \<open>0 < height\<close>
        by (cases "squared_norm ?X (p (stop p)) < radius") (auto simp: stops_at_def)
      ultimately show "- gap \<le> worth ?X Q hit K p + (- V (p (stop p)) - 0 * stop p) + stop p / horizon +
          N (p (stop p)) / height"
        using within [OF close [OF path]] \<open>0 \<le> gap\<close> by linarith
    qed (use late far in linarith)
    then show ?case by (simp add: mean_constant)
  qed
qed

theorem escape_chance:
  assumes "solves_martingale_problem d Q s mean"
  shows "V s - gap \<le> flow_chance d Q hit K s"
proof -
  from within [OF borders_here, of s] start \<open>0 \<le> gap\<close> have low: "V s - gap \<le> 1" by simp
  with claim_kept [OF assms] have "V s - gap \<le> lowest (Collect (mean (worth (evolving d) Q hit K)))"
    by (intro le_lowest) simp_all
  then show ?thesis unfolding flow_chance_def by (rule le_highest [OF _ _ low, rotated]) (use assms in blast)
qed

end

end
