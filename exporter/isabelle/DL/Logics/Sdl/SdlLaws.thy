section \<open>Stochastic flows, as solutions of the martingale problem\<close>

text \<open>This theory is part of what an SdL theorem says.\<close>

theory SdlLaws
  imports "../../Semantics"
begin

text \<open>The least upper and the greatest lower bound of a set, kept between 0 and 1.\<close>

definition highest :: "real set \<Rightarrow> real" where
  "highest S = Sup (insert 0 (min 1 ` S))"

definition lowest :: "real set \<Rightarrow> real" where
  "lowest S = Inf (insert 1 (max 0 ` S))"

definition rises_at :: "(real \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where
  "rises_at F u k \<longleftrightarrow> (\<forall>\<^sub>F h in at_right 0. F u + k * h \<le> F (u + h) \<and> F (u - h) + k * h \<le> F u)"

text \<open>Perron's upper integral from 0 to 1. For a bounded \<open>K\<close> that is Lebesgue's outer integral.\<close>

definition upper_integral :: "(real \<Rightarrow> real) \<Rightarrow> real" where
  "upper_integral K = lowest {F 1 - F 0 | F. \<forall>u \<in> {0..1}. rises_at F u (K u)}"

subsection \<open>Paths\<close>

text \<open>Only the variables in \<open>X\<close> evolve, and no others matter here.\<close>

type_synonym sample_path = "real \<Rightarrow> state"

definition squared_norm :: "name set \<Rightarrow> state \<Rightarrow> real" where
  "squared_norm X z = (\<Sum>x \<in> X. (z x)\<^sup>2)"

definition unexploded :: "name set \<Rightarrow> sample_path \<Rightarrow> real \<Rightarrow> bool" where
  "unexploded X p t \<longleftrightarrow> (\<exists>radius. \<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> squared_norm X (p u) \<le> radius)"

text \<open>A path is continuous until it explodes.\<close>

definition paths_from :: "name set \<Rightarrow> state \<Rightarrow> sample_path set" where
  "paths_from X s = {p. p 0 = s \<and>
    (\<forall>t \<ge> 0. unexploded X p t \<longrightarrow> (\<forall>x \<in> X. continuous (at t within {0..}) (\<lambda>u. p u x)))}"

definition lasts_until :: "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> sample_path \<Rightarrow> real \<Rightarrow> bool" where
  "lasts_until X Q p t \<longleftrightarrow> 0 \<le> t \<and> unexploded X p t \<and> (\<forall>u. 0 \<le> u \<longrightarrow> u < t \<longrightarrow> Q (p u))"

text \<open>A flow stops when it leaves its domain: at once, or on the boundary.\<close>

definition leaves_at :: "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> sample_path \<Rightarrow> real \<Rightarrow> bool" where
  "leaves_at X Q p t \<longleftrightarrow> lasts_until X Q p t \<and> (\<forall>later > t. \<exists>u. t \<le> u \<and> u < later \<and> \<not> Q (p u))"

definition stops_at :: "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> real \<Rightarrow> sample_path \<Rightarrow> real \<Rightarrow> bool" where
  "stops_at X Q horizon p t \<longleftrightarrow> t \<le> horizon \<and> (leaves_at X Q p t \<or> lasts_until X Q p t \<and> t = horizon)"

subsection \<open>The generator\<close>

text \<open>\<open>dx = drift x dt + noise w x dw + ...\<close>, with an independent Brownian motion for each \<open>w\<close>.\<close>

record diffusion =
  evolving :: "name set"
  motions :: "name set"
  drift :: "name \<Rightarrow> state \<Rightarrow> real"
  noise :: "name \<Rightarrow> name \<Rightarrow> state \<Rightarrow> real"

definition near_state :: "name set \<Rightarrow> state \<Rightarrow> state filter" where
  "near_state X z = (INF x \<in> X. filtercomap (\<lambda>z'. z' x) (nhds (z x)))"

definition continuous_in :: "name set \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> bool" where
  "continuous_in X F \<longleftrightarrow> (\<forall>z. (F \<longlongrightarrow> F z) (near_state X z))"

definition has_partials :: "name set \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> (name \<Rightarrow> state \<Rightarrow> real) \<Rightarrow> bool" where
  "has_partials X F dF \<longleftrightarrow> continuous_in X F \<and> (\<forall>x \<in> X. continuous_in X (dF x) \<and>
    (\<forall>z u. ((\<lambda>u. F (z(x := u))) has_real_derivative dF x (z(x := u))) (at u)))"

text \<open>\<open>V\<close> is twice continuously differentiable, and the generator maps it to \<open>L\<close>.\<close>

definition generates :: "diffusion \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> bool" where
  "generates d V L \<longleftrightarrow> (\<exists>dV ddV.
    has_partials (evolving d) V dV \<and> (\<forall>x \<in> evolving d. has_partials (evolving d) (dV x) (ddV x)) \<and>
    (\<forall>z. L z = (\<Sum>x \<in> evolving d. drift d x z * dV x z) +
      (\<Sum>w \<in> motions d. \<Sum>x \<in> evolving d. \<Sum>y \<in> evolving d. noise d w x z * noise d w y z * ddV x y z) / 2))"

subsection \<open>Laws\<close>

text \<open>\<open>mean F c\<close>: the outer expectation of \<open>F\<close> is at most \<open>c\<close>. So \<open>F\<close> need not be measurable.\<close>

locale outer_expectation =
  fixes outcomes :: "sample_path set" and mean :: "(sample_path \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> bool"
  assumes mean_constant: "mean (\<lambda>_. c) c' \<longleftrightarrow> c \<le> c'"
    and mean_monotone: "mean G c \<Longrightarrow> (\<And>p. p \<in> outcomes \<Longrightarrow> F p \<le> G p) \<Longrightarrow> c \<le> c' \<Longrightarrow> mean F c'"
    and mean_scaled: "mean F c \<Longrightarrow> 0 < k \<Longrightarrow> mean (\<lambda>p. F p / k) (c / k)"
    and mean_sum: "mean F c \<Longrightarrow> mean G c' \<Longrightarrow> mean (\<lambda>p. F p + G p) (c + c')"
    and mean_limit: "(\<And>n p. 0 \<le> H n p \<and> H n p \<le> H (Suc n) p \<and> H n p \<le> 1) \<Longrightarrow> (\<And>n. mean (H n) c) \<Longrightarrow>
      mean (\<lambda>p. SUP n. H n p) c"

text \<open>
  The martingale problem: \<open>V\<close> along the path, less the integral of \<open>L\<close>, is a martingale. All that is asked
  here is what that gives by optional stopping, at the first time at which the path leaves the domain, a
  continuous \<open>G\<close> reaches 0, the norm passes a radius, or time is up.
\<close>

definition solves_martingale_problem ::
  "diffusion \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> ((sample_path \<Rightarrow> real) \<Rightarrow> real \<Rightarrow> bool) \<Rightarrow> bool"
where
  "solves_martingale_problem d Q s mean \<longleftrightarrow> (let X = evolving d in
    outer_expectation (paths_from X s) mean \<and>
    (\<forall>G radius horizon. continuous_in X G \<longrightarrow> 0 \<le> horizon \<longrightarrow> (\<exists>stop.
      (\<forall>p \<in> paths_from X s. stops_at X (\<lambda>z. Q z \<and> G z < 0 \<and> squared_norm X z \<le> radius) horizon p (stop p)) \<and>
      (\<forall>V L. generates d V L \<longrightarrow> (\<exists>I.
        (\<forall>p \<in> paths_from X s. I p 0 = 0 \<and> (\<forall>t \<in> {0..stop p}. (I p has_real_derivative L (p t)) (at t))) \<and>
        mean (\<lambda>p. V (p (stop p)) - I p (stop p)) (V s))))))"

text \<open>A path is worth 1 if it passes a \<open>hit\<close>, and otherwise \<open>K\<close> of the state in which it leaves.\<close>

definition worth ::
  "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> sample_path \<Rightarrow> real"
where
  "worth X Q hit K p =
    highest {c. \<exists>t. lasts_until X Q p t \<and> hit (p t) \<and> c = 1 \<or> leaves_at X Q p t \<and> c = K (p t)}"

text \<open>The expected worth under the best solution. What the first state settles needs no solution.\<close>

definition flow_chance ::
  "diffusion \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> state \<Rightarrow> real"
where
  "flow_chance d Q hit K s = highest {c. hit s \<and> c = 1 \<or> \<not> Q s \<and> c = K s \<or> (\<exists>mean.
    solves_martingale_problem d Q s mean \<and> c = lowest (Collect (mean (worth (evolving d) Q hit K))))}"

subsection \<open>The existence of solutions\<close>

text \<open>
  An equation with continuous coefficients has a weak solution until it explodes, and the time at which that
  leaves a Borel set is a stopping time. This is not proved here. It is a premise of the theorems that need it.
\<close>

inductive is_region :: "name set \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" for X where
  open_region: "continuous_in X G \<Longrightarrow> is_region X (\<lambda>z. G z < 0)"
| other_region: "is_region X Q \<Longrightarrow> is_region X (\<lambda>z. \<not> Q z)"
| common_region: "is_region X Q \<Longrightarrow> is_region X Q' \<Longrightarrow> is_region X (\<lambda>z. Q z \<and> Q' z)"

definition flows_exist :: bool where
  "flows_exist \<longleftrightarrow> (\<forall>d Q s. finite (evolving d) \<longrightarrow> finite (motions d) \<longrightarrow> is_region (evolving d) Q \<longrightarrow>
    (\<forall>x w. continuous_in (evolving d) (drift d x) \<and> continuous_in (evolving d) (noise d w x)) \<longrightarrow>
    (\<exists>mean. solves_martingale_problem d Q s mean))"

end
