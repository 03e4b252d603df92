section \<open>SdL: a formula means the same whatever the names that it lacks stand for\<close>

theory SdlCoincidence
  imports SdlAdvice
begin

text \<open>The interpretations differ at most in the functions and predicates that are \<open>own\<close>.\<close>

definition agree_outside :: "(name \<Rightarrow> bool) \<Rightarrow> interpretation \<Rightarrow> interpretation \<Rightarrow> bool" where
  "agree_outside own M M' \<longleftrightarrow> inverse_in M = inverse_in M' \<and> root_in M = root_in M' \<and>
    (\<forall>f. avoids own (symbol_names f) \<longrightarrow> function_in M f = function_in M' f \<and> predicate_in M f = predicate_in M' f)"

lemma agree_outside_refl [simp]: "agree_outside own M M"
  by (simp add: agree_outside_def)

definition corresponds :: "(name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> 'a) \<Rightarrow> (state \<Rightarrow> 'a) \<Rightarrow> bool" where
  "corresponds own F F' \<longleftrightarrow> (\<forall>s z. same_except own s z \<longrightarrow> F s = F' z)"

lemma correspondsI: "(\<And>s z. same_except own s z \<Longrightarrow> F s = F' z) \<Longrightarrow> corresponds own F F'"
  by (simp add: corresponds_def)

lemma correspondsD: "corresponds own F F' \<Longrightarrow> same_except own s z \<Longrightarrow> F s = F' z"
  by (simp add: corresponds_def)

context
  fixes own M M'
  assumes agree: "agree_outside own M M'"
begin

lemma symbols_agree:
  "inverse_in M = inverse_in M'" "root_in M = root_in M'"
  "avoids own (symbol_names f) \<Longrightarrow> function_in M f = function_in M' f"
  "avoids own (symbol_names f) \<Longrightarrow> predicate_in M f = predicate_in M' f"
  using agree by (simp_all add: agree_outside_def)

lemma value_agrees: "avoids own (term_names e) \<Longrightarrow> value M e s = value M' e s"
  by (induction e) (simp_all add: symbols_agree cong: map_cong)

lemma solves_agrees: "avoids own (equations_names system) \<Longrightarrow> solves M system = solves M' system"
  unfolding solves_def [abs_def]
  by (intro ext iff_allI option.case_cong refl) (auto simp: equations_names_def value_agrees dest!: map_of_SomeD bspec)

lemma holds_agrees: "avoids own (formula_names p) \<Longrightarrow> holds M p = holds M' p"
  and wins_agrees: "avoids own (program_names a) \<Longrightarrow> wins M a = wins M' a"
  by (induction p and a)
    (simp_all add: symbols_agree value_agrees solves_agrees holds.simps [abs_def] wins.simps [abs_def] cong: map_cong)

lemma value_carried: "same_except own s z \<Longrightarrow> avoids own (term_names e) \<Longrightarrow> value M e s = value M' e z"
  using value_agrees value_same term_avoids by metis

lemma holds_carried: "same_except own s z \<Longrightarrow> avoids own (formula_names p) \<Longrightarrow> holds M p s \<longleftrightarrow> holds M' p z"
  using holds_agrees holds_same formula_avoids by metis

lemma wins_carried:
  assumes same: "same_except own s z" and "avoids own (program_names a)"
    and goals: "\<And>s z. same_except own s z \<Longrightarrow> P s \<longleftrightarrow> P' z"
  shows "wins M a P s \<longleftrightarrow> wins M' a P' z"
  unfolding wins_agrees [OF assms(2)]
  using coincidence(2) [OF program_avoids [OF assms(2)] same, of M' P P'] goals same_except_sym
    coincidence(2) [OF program_avoids [OF assms(2)] same_except_sym [OF same], of M' P' P]
  by blast

lemma diffusion_carried:
  assumes "same_except own s z"
    and "avoids own (equations_names (drifts increments))" and "avoids own (equations_names (noises increments))"
  shows "diffusion_of M increments s = diffusion_of M' increments z"
proof -
  from assms(1) have placed: "same_except own (override_on s u X) (override_on z u X)" for u X
    by (simp add: same_except_def override_on_def)
  have "coefficient M part x (override_on s u X) = coefficient M' part x (override_on z u X)"
    if "\<forall>(x, e) \<in> set part. avoids own (term_names e)" for part x u X
    using that by (auto simp: coefficient_def intro!: value_carried placed dest!: map_of_SomeD split: option.split)
  moreover from assms(2,3) have "\<forall>(x, e) \<in> set (drifts increments). avoids own (term_names e)"
    and "\<forall>(x, e) \<in> set (noise_column increments w). avoids own (term_names e)" for w
    by (auto simp: equations_names_def dest!: in_noise_column)
  ultimately show ?thesis by (simp add: diffusion_of_def Let_def)
qed

lemma chance_corresponds:
  assumes hits: "corresponds own hit hit'"
  shows "avoids own (stochastic_names a) \<Longrightarrow> corresponds own K K' \<Longrightarrow>
    corresponds own (chance M hit counts a K) (chance M' hit' counts a K')"
proof ((induction a arbitrary: K K'; rule correspondsI),
  goal_cases assign any test uniform mix sde sequence choice loop)
  case (assign x e K K' s z)
  then show ?case by (simp add: value_carried correspondsD [OF _ same_except_both])
next
  case (any x K K' s z)
  then show ?case by (simp add: correspondsD [OF _ same_except_both])
next
  case (test p K K' s z)
  then show ?case by (simp add: holds_carried correspondsD [OF test(2,3)])
next
  case (uniform x K K' s z)
  then show ?case by (simp add: correspondsD [OF _ same_except_both])
next
  case (mix v a w b K K' s z)
  from mix(1,2) [OF _ mix(4), THEN correspondsD, OF _ mix(5)] mix(3) show ?case by (simp add: value_carried [OF mix(5)])
next
  case (sde increments q K K' s z)
  let ?X = "fst ` set (drifts increments)"
  from sde(3) have placed: "same_except own (override_on s u X) (override_on z u X)" for u X
    by (simp add: same_except_def override_on_def)
  from sde(1,3) have "override_on (\<lambda>_. 0) s ?X = override_on (\<lambda>_. 0) z ?X"
    by (auto simp: fun_eq_iff override_on_def same_except_def equations_names_def)
  with sde(1) show ?case
    by (simp add: Let_def diffusion_carried [OF sde(3)] holds_carried [OF placed] correspondsD [OF hits placed]
        correspondsD [OF sde(2) placed])
next
  case (sequence a b K K' s z)
  from sequence(1) [OF _ sequence(2) [OF _ sequence(4)], THEN correspondsD, OF _ _ sequence(5)] sequence(3)
  show ?case by simp
next
  case (choice a b K K' s z)
  from choice(1,2) [OF _ choice(4), THEN correspondsD, OF _ choice(5)] choice(3) show ?case by simp
next
  case (loop a K K' s z)
  have "corresponds own (((\<lambda>later z. max (K z) (chance M hit counts a later z)) ^^ n) K)
      (((\<lambda>later z. max (K' z) (chance M' hit' counts a later z)) ^^ n) K')" for n
  proof (induction n)
    case (Suc n)
    from loop(1) [OF _ this] loop(2,3) show ?case by (simp add: corresponds_def)
  qed (simp add: loop(3))
  from correspondsD [OF this loop(4)] show ?case by simp
qed

lemma probability_carried:
  assumes same: "same_except own s z" and "avoids own (stochastic_names a)"
    and levels: "\<And>c s z. same_except own s z \<Longrightarrow> is_above c s \<longleftrightarrow> is_above' c z"
  shows "probability_of M a is_above l s = probability_of M' a is_above' l z"
  unfolding probability_of_def
  by (intro arg_cong [where f = lowest] image_cong refl correspondsD [OF chance_corresponds same] correspondsI assms(2))
    (simp_all add: levels)

lemma exceeds_carried: "avoids own (quantity_names f) \<Longrightarrow> same_except own s z \<Longrightarrow> exceeds M f c s \<longleftrightarrow> exceeds M' f c z"
proof (induction f arbitrary: c s z)
  case (Weighted f k a g)
  then have "probability_of M a (exceeds M g) l s = probability_of M' a (exceeds M' g) l z" for l
    by (intro probability_carried) simp_all
  with Weighted.IH(1) [OF _ Weighted.prems(2)] Weighted.prems(1) show ?case
    by (simp add: may_pass_def value_carried [OF Weighted.prems(2)])
qed (simp_all add: value_carried holds_carried)

lemma measure_carried:
  "same_except own s z \<Longrightarrow> avoids own (stochastic_names a) \<Longrightarrow> avoids own (quantity_names f) \<Longrightarrow>
    probability_of M a (exceeds M f) l s = probability_of M' a (exceeds M' f) l z"
  by (intro probability_carried exceeds_carried)

theorem sdl_carried: "avoids own (sdl_names p) \<Longrightarrow> same_except own s z \<Longrightarrow> sdl_holds M p s \<longleftrightarrow> sdl_holds M' p z"
proof (induction p arbitrary: s z)
  case (SForAll x p)
  from this(1) [OF _ same_except_both [OF this(3)]] this(2) show ?case by simp
next
  case (SThereExists x p)
  from this(1) [OF _ same_except_both [OF this(3)]] this(2) show ?case by simp
next
  case (SBox a p)
  then show ?case unfolding sdl_holds.simps by (intro arg_cong [where f = HOL.Not] wins_carried) simp_all
next
  case (SDiamond a p)
  then show ?case unfolding sdl_holds.simps by (intro wins_carried) simp_all
qed (simp_all add: may_pass_def holds_carried value_carried measure_carried)

end

end
