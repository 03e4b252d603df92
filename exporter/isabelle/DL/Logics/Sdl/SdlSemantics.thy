section \<open>The syntax and meaning of SdL\<close>

text \<open>An SdL theorem is read with this theory and those that it imports.\<close>

theory SdlSemantics
  imports SdlLaws
begin

subsection \<open>Syntax\<close>

text \<open>\<open>dx = e dt + e' dW + ...\<close>, with a coefficient for the name of each Brownian motion.\<close>

datatype (plugins only: code) increment = Increment name "term" equations

datatype (plugins only: code) stochastic =
    SAssign name "term"
  | SAssignAny name
  | STest formula
  | Uniform name
  | Mix "term" stochastic "term" stochastic
  | Sde "increment list" formula
  | SSequence stochastic stochastic
  | SChoice stochastic stochastic
  | SLoop stochastic

text \<open>No statement has a dual or a plain ODE inside a bound.\<close>

primrec SHybrid :: "program \<Rightarrow> stochastic" where
  "SHybrid (Assign x e) = SAssign x e"
| "SHybrid (AssignAny x) = SAssignAny x"
| "SHybrid (Test p) = STest p"
| "SHybrid (Sequence a b) = SSequence (SHybrid a) (SHybrid b)"
| "SHybrid (Choice a b) = SChoice (SHybrid a) (SHybrid b)"
| "SHybrid (Loop a) = SLoop (SHybrid a)"
| "SHybrid (Ode system domain) = STest (Diamond (Ode system domain) Truth)"
| "SHybrid (DualGame a) = STest (Diamond (DualGame a) Truth)"

text \<open>\<open>Weighted f k a g\<close> is \<open>f + k*\sup(<a>g)\<close>.\<close>

datatype (plugins only: code) quantity =
    Amount "term"
  | Indicator formula
  | Weighted quantity "term" stochastic quantity

datatype (plugins only: code) sdl =
    SPlain formula
  | SNot sdl
  | SAnd sdl sdl
  | SOr sdl sdl
  | SImply sdl sdl
  | SEquiv sdl sdl
  | SForAll name sdl
  | SThereExists name sdl
  | SBox program sdl
  | SDiamond program sdl
  | Supremum stochastic quantity "term"
  | Probability stochastic quantity "term" "term"
  | ProbabilityAtLeast stochastic quantity "term" "term"

subsection \<open>Flows\<close>

definition drifts :: "increment list \<Rightarrow> equations" where
  "drifts increments = map (\<lambda>i. case i of Increment x e _ \<Rightarrow> (x, e)) increments"

definition noises :: "increment list \<Rightarrow> equations" where
  "noises increments = concat (map (\<lambda>i. case i of Increment _ _ terms \<Rightarrow> terms) increments)"

text \<open>The coefficients of the Brownian motion \<open>w\<close>.\<close>

definition noise_column :: "increment list \<Rightarrow> name \<Rightarrow> equations" where
  "noise_column increments w = List.map_filter
    (\<lambda>i. case i of Increment x _ terms \<Rightarrow> map_option (Pair x) (map_of terms w)) increments"

definition coefficient :: "interpretation \<Rightarrow> equations \<Rightarrow> name \<Rightarrow> state \<Rightarrow> real" where
  "coefficient M system x s = (case map_of system x of Some e \<Rightarrow> value M e s | None \<Rightarrow> 0)"

text \<open>A flow from \<open>s\<close> sees \<open>F\<close> as a function of the variables in \<open>X\<close>. The others stay as in \<open>s\<close>.\<close>

abbreviation (input) seen_from :: "name set \<Rightarrow> state \<Rightarrow> (state \<Rightarrow> 'a) \<Rightarrow> state \<Rightarrow> 'a" where
  "seen_from X s F \<equiv> \<lambda>z. F (override_on s z X)"

definition diffusion_of :: "interpretation \<Rightarrow> increment list \<Rightarrow> state \<Rightarrow> diffusion" where
  "diffusion_of M increments s = (let X = fst ` set (drifts increments) in
    \<lparr>evolving = X, motions = fst ` set (noises increments),
     drift = \<lambda>x. seen_from X s (coefficient M (drifts increments) x),
     noise = \<lambda>w x. seen_from X s (coefficient M (noise_column increments w) x)\<rparr>)"

subsection \<open>Meaning\<close>

text \<open>
  A run succeeds if some state of a flow is a \<open>hit\<close>, or if it fails a test and that \<open>counts\<close>, and otherwise
  with the probability \<open>K\<close> of its final state. \<open>chance\<close> is the probability of success under the best scheduler.
\<close>

primrec chance ::
  "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool \<Rightarrow> stochastic \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> state \<Rightarrow> real"
where
  "chance M hit counts (SAssign x e) K s = K (s(x := value M e s))"
| "chance M hit counts (SAssignAny x) K s = highest (range (\<lambda>v. K (s(x := v))))"
| "chance M hit counts (STest p) K s = (if holds M p s then K s else of_bool counts)"
| "chance M hit counts (Uniform x) K s = upper_integral (\<lambda>v. K (s(x := v)))"
| "chance M hit counts (Mix v a w b) K s =
    highest {value M v s * chance M hit counts a K s + value M w s * chance M hit counts b K s}"
| "chance M hit counts (Sde increments q) K s = (let X = fst ` set (drifts increments) in
    flow_chance (diffusion_of M increments s) (seen_from X s (holds M q)) (seen_from X s hit)
      (seen_from X s K) (override_on (\<lambda>_. 0) s X))"
| "chance M hit counts (SSequence a b) K s = chance M hit counts a (chance M hit counts b K) s"
| "chance M hit counts (SChoice a b) K s = max (chance M hit counts a K s) (chance M hit counts b K s)"
| "chance M hit counts (SLoop a) K s =
    highest (range (\<lambda>n. ((\<lambda>later z. max (K z) (chance M hit counts a later z)) ^^ n) K s))"

text \<open>
  \<open>is_above c z\<close> says that the measured quantity is above \<open>c\<close> in the state \<open>z\<close>. A supremum need not be attained,
  so a flow only has to come within a \<open>slack\<close> of the level \<open>l\<close>, which falls to 0. A failed test ends a run with
  the value 0.
\<close>

definition probability_of ::
  "interpretation \<Rightarrow> stochastic \<Rightarrow> (real \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> real \<Rightarrow> state \<Rightarrow> real"
where
  "probability_of M a is_above l s = lowest
    ((\<lambda>slack. chance M (is_above (l - slack)) (l \<le> 0) a (\<lambda>z. of_bool (\<forall>u < l. is_above u z)) s) ` {0<..})"

text \<open>\<open>c\<close> is no almost sure bound.\<close>

definition may_pass :: "interpretation \<Rightarrow> stochastic \<Rightarrow> (real \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> real \<Rightarrow> state \<Rightarrow> bool" where
  "may_pass M a is_above c s \<longleftrightarrow> (\<exists>l > c. 0 < probability_of M a is_above l s)"

text \<open>\<open>u\<close> approaches the inner supremum from below, or from above for a negative factor.\<close>

primrec exceeds :: "interpretation \<Rightarrow> quantity \<Rightarrow> real \<Rightarrow> state \<Rightarrow> bool" where
  "exceeds M (Amount e) c s \<longleftrightarrow> c < value M e s"
| "exceeds M (Indicator p) c s \<longleftrightarrow> c < of_bool (holds M p s)"
| "exceeds M (Weighted f k a g) c s \<longleftrightarrow>
    (\<exists>u. (may_pass M a (exceeds M g) u s \<longleftrightarrow> 0 \<le> value M k s) \<and> exceeds M f (c - value M k s * u) s)"

primrec sdl_holds :: "interpretation \<Rightarrow> sdl \<Rightarrow> state \<Rightarrow> bool" where
  "sdl_holds M (SPlain p) s \<longleftrightarrow> holds M p s"
| "sdl_holds M (SNot p) s \<longleftrightarrow> \<not> sdl_holds M p s"
| "sdl_holds M (SAnd p q) s \<longleftrightarrow> sdl_holds M p s \<and> sdl_holds M q s"
| "sdl_holds M (SOr p q) s \<longleftrightarrow> sdl_holds M p s \<or> sdl_holds M q s"
| "sdl_holds M (SImply p q) s \<longleftrightarrow> (sdl_holds M p s \<longrightarrow> sdl_holds M q s)"
| "sdl_holds M (SEquiv p q) s \<longleftrightarrow> (sdl_holds M p s \<longleftrightarrow> sdl_holds M q s)"
| "sdl_holds M (SForAll x p) s \<longleftrightarrow> (\<forall>v. sdl_holds M p (s(x := v)))"
| "sdl_holds M (SThereExists x p) s \<longleftrightarrow> (\<exists>v. sdl_holds M p (s(x := v)))"
| "sdl_holds M (SBox a p) s \<longleftrightarrow> \<not> wins M a (\<lambda>z. \<not> sdl_holds M p z) s"
| "sdl_holds M (SDiamond a p) s \<longleftrightarrow> wins M a (sdl_holds M p) s"
| "sdl_holds M (Supremum a f c) s \<longleftrightarrow> \<not> may_pass M a (exceeds M f) (value M c s) s"
| "sdl_holds M (Probability a f l c) s \<longleftrightarrow> probability_of M a (exceeds M f) (value M l s) s \<le> value M c s"
| "sdl_holds M (ProbabilityAtLeast a f l c) s \<longleftrightarrow>
    value M c s \<le> probability_of M a (exceeds M f) (value M l s) s"

definition sdl_valid :: "sdl \<Rightarrow> bool" where
  "sdl_valid p \<longleftrightarrow> (\<forall>M s. sdl_holds M p s)"

end
