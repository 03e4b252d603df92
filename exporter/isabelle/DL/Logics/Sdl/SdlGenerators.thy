section \<open>SdL: the generator of a smooth term\<close>

theory SdlGenerators
  imports SdlBudget SdlPaths
begin

text \<open>The derivatives of a smooth term may have guards, as that of \<open>arctan\<close> has, but these always hold.\<close>

inductive is_regular :: "equations \<Rightarrow> term \<Rightarrow> bool" for system where
  Resting: "\<not> evolves system e \<Longrightarrow> is_regular system e"
| Var: "is_regular system (Var x)"
| Neg: "is_regular system a \<Longrightarrow> is_regular system (Neg a)"
| Add: "is_regular system a \<Longrightarrow> is_regular system b \<Longrightarrow> is_regular system (Add a b)"
| Sub: "is_regular system a \<Longrightarrow> is_regular system b \<Longrightarrow> is_regular system (Sub a b)"
| Mul: "is_regular system a \<Longrightarrow> is_regular system b \<Longrightarrow> is_regular system (Mul a b)"
| Div: "is_regular system a \<Longrightarrow> is_regular system b \<Longrightarrow> \<not> evolves system b \<or> (\<forall>M s. value M b s \<noteq> 0) \<Longrightarrow>
    is_regular system (Div a b)"
| Pow: "is_regular system a \<Longrightarrow> is_regular system (Pow a n)"
| Apply: "is_regular system a \<Longrightarrow> slope f a = Some (df, []) \<Longrightarrow> is_regular system (Apply f [a])"

lemmas regular_operations = is_regular.intros(2-8)

lemma regular_number [simp]: "is_regular system (Num n d)"
  by (simp add: is_regular.Resting)

lemma smooth_regular: "is_smooth system e \<Longrightarrow> is_regular system e"
  unfolding is_smooth_def
proof (induction e)
  case (Apply f arguments)
  show ?case
  proof (cases "evolves system (Apply f arguments)")
    case True
    with Apply.prems obtain a df where "arguments = [a]" "slope f a = Some (df, [])"
      by (cases "(f, arguments)" rule: chained.cases) auto
    with Apply True show ?thesis by (simp add: is_regular.Apply)
  qed (rule is_regular.Resting)
qed (((rule is_regular.Resting, simp split: if_splits); fail) | simp add: regular_operations split: if_splits)+

lemma regular_slope:
  assumes "slope f a = Some (df, [])" and "is_regular system a"
  shows "is_regular system df"
proof -
  have called: "is_regular system (call g [a])" if "g \<in> {''exp'', ''sin'', ''cos'', ''tanh''}" for g
    using that by (intro is_regular.Apply [OF assms(2),
      where df = "fst (the (slope (builtin g) a))"]) (auto simp: slope_def)
  have positive: "1 + v\<^sup>2 \<noteq> 0" for v :: real by (simp add: add_nonneg_eq_0_iff)
  have branch: "is_regular system df"
    if "(if c then Some (e, needed) else other) = Some (df, [])" "needed = [] \<Longrightarrow> is_regular system e"
      "other = Some (df, []) \<Longrightarrow> is_regular system df" for c e other and needed :: "formula list"
    using that by (cases c) auto
  from assms(1) show ?thesis unfolding slope_def
    by (elim branch) (simp_all add: called positive regular_operations assms(2))
qed

abbreviation (input) within_system :: "equations \<Rightarrow> equations \<Rightarrow> bool" where
  "within_system direction system \<equiv> \<forall>x. defines direction x \<longrightarrow> defines system x"

lemma resting_along:
  assumes "\<not> evolves system e" and "within_system direction system"
  shows "\<not> evolves direction e \<and> has_lie direction e \<and> guards direction e = [] \<and> rate direction e = None"
  using assms(1) by (induction e) (use assms(2) in \<open>auto simp: list_ex_iff defines_def\<close>)

lemma regular_guards:
  assumes "is_regular system e" and within: "within_system direction system"
  shows "has_lie direction e \<and> list_all (\<lambda>p. holds M p s) (guards direction e)"
  using assms(1) by induction (auto dest: resting_along [OF _ within])

lemma evolving_defined: "x \<in> fst ` set system \<longleftrightarrow> defines system x"
  by (simp flip: among_defines add: among_iff)

lemma clock_within: "defines system x \<Longrightarrow> within_system (clock x) system"
  by (simp add: defines_def fun_upd_apply)

lemma regular_partial:
  assumes "is_regular system e" and "defines system x"
  shows "is_regular system (partial_by x e)"
  using assms(1) unfolding lie_def
proof induction
  case (Resting e)
  with resting_along [OF this clock_within [OF assms(2)]] show ?case by simp
next
  case (Div a b)
  then show ?case
    by (cases "rate (clock x) a"; cases "rate (clock x) b") (simp_all add: regular_operations del: rate.simps(1))
next
  case (Apply a f df)
  with regular_slope [of f a df] show ?case by (cases "rate (clock x) a") (simp_all add: regular_operations)
next
  case (Neg a)
  then show ?case by (cases "rate (clock x) a") (simp_all add: regular_operations)
next
  case (Pow a n)
  then show ?case by (cases "rate (clock x) a") (simp_all add: regular_operations)
qed (auto simp: rates_of_eq fun_upd_apply intro!: regular_operations)

text \<open>The derivative in a direction is a combination of the partial derivatives.\<close>

lemma regular_linear:
  assumes "is_regular system e" and within: "within_system direction system"
  shows "value M (lie direction e) s =
    (\<Sum>x \<in> fst ` set system. coefficient M direction x s * value M (partial_by x e) s)"
proof -
  let ?D = "\<lambda>direction e. value M (lie direction e) s" and ?v = "\<lambda>e. value M e s"
  let ?linear = "\<lambda>e. ?D direction e = (\<Sum>x \<in> fst ` set system. coefficient M direction x s * ?D (clock x) e)"
  have combined: "?linear e"
    if rule: "\<And>direction. within_system direction system \<Longrightarrow> ?D direction e = k * ?D direction a + k' * ?D direction b"
      and "?linear a" "?linear b" for e k a k' b
    unfolding rule [OF within] that(2,3) sum_distrib_left sum.distrib [symmetric]
    by (rule sum.cong [OF refl]) (simp only: evolving_defined rule [OF clock_within], simp add: algebra_simps)
  show ?thesis using assms(1)
  proof induction
    case (Resting e)
    from resting_along [OF this within] resting_along [OF this clock_within] show ?case
      by (subst sum.neutral) (simp_all add: lie_def evolving_defined Ball_def)
  next
    case (Var y)
    have "coefficient M direction x s * ?D (clock x) (Var y) = (if x = y then ?D direction (Var y) else 0)" for x
      by (simp add: lie_def coefficient_def split: option.split)
    moreover have "?D direction (Var y) = 0" if "\<not> defines system y"
      using resting_along [OF _ within, of "Var y"] that by (simp add: lie_def)
    ultimately show ?case by (simp add: evolving_defined)
  next
    case (Neg a)
    show ?case by (rule combined [of _ "- 1" a 0 a, OF _ Neg.IH Neg.IH])
      (simp add: lie_def or_zero_def split: option.split)
  next
    case (Add a b)
    show ?case by (rule combined [of _ 1 a 1 b, OF _ Add.IH]) (simp add: lie_def rates_of_eq)
  next
    case (Sub a b)
    show ?case by (rule combined [of _ 1 a "- 1" b, OF _ Sub.IH]) (simp add: lie_def rates_of_eq)
  next
    case (Mul a b)
    show ?case by (rule combined [of _ "?v b" a "?v a" b, OF _ Mul.IH]) (simp add: lie_def rates_of_eq)
  next
    case (Div a b)
    let ?i = "inverse_in M (?v b)"
    show ?case
    proof (rule combined [of _ ?i a "- ?v a * ?i * ?i" b, OF _ Div.IH], goal_cases)
      case (1 direction)
      from Div.hyps(3) resting_along [OF _ 1, of b] have "rate direction b = None \<or> ?v b \<noteq> 0" by blast
      then show ?case by (cases "rate direction a"; cases "rate direction b") (simp_all add: lie_def field_simps)
    qed
  next
    case (Pow a n)
    show ?case by (rule combined [of _ "n * ?v a ^ (n - 1)" a 0 a, OF _ Pow.IH Pow.IH])
      (simp add: lie_def or_zero_def split: option.split)
  next
    case (Apply a f df)
    show ?case
    proof (rule combined [of _ "?v df" a 0 a, OF _ Apply.IH Apply.IH], goal_cases)
      case (1 direction)
      with Apply.hyps(2) resting_along [of direction a direction] show ?case
        by (cases "rate direction a") (auto simp: lie_def)
    qed
  qed
qed

subsection \<open>As a flow sees them\<close>

lemma override_moves: "same_except (defines system) s (override_on s z (fst ` set system))"
  by (simp add: same_except_def evolving_defined)

lemma regular_continuous:
  assumes "is_regular system e"
  shows "continuous_in (fst ` set system) (seen_from (fst ` set system) s (value M e))"
  unfolding continuous_in_def
proof
  fix z
  let ?X = "fst ` set system"
  let ?continuous = "\<lambda>F. (seen_from ?X s F \<longlongrightarrow> (F (override_on s z ?X) :: real)) (near_state ?X z)"
  have resting: "value M e (override_on s z ?X) = value M e s" if "\<not> evolves system e" for e z
    by (rule value_same [OF override_moves that, symmetric])
  show "?continuous (value M e)" using assms
  proof induction
    case (Var x)
    show ?case by (cases "x \<in> ?X") (simp_all add: tendsto_variable)
  next
    case (Div a b)
    then show ?case by (auto simp: resting intro!: tendsto_mult tendsto_inverse)
  next
    case (Apply a f df)
    from isCont_tendsto_compose [OF DERIV_isCont [OF slope_sound [OF Apply.hyps(2)]] Apply.IH] show ?case by simp
  qed (simp_all add: resting tendsto_minus tendsto_add tendsto_diff tendsto_mult tendsto_power)
qed

lemma regular_partials:
  assumes "is_regular system e"
  shows "has_partials (fst ` set system) (seen_from (fst ` set system) s (value M e))
    (\<lambda>x. seen_from (fst ` set system) s (value M (partial_by x e)))"
  unfolding has_partials_def
proof (intro conjI ballI allI regular_continuous assms)
  fix x z u
  let ?at = "\<lambda>z. override_on s z (fst ` set system)"
  assume listed: "x \<in> fst ` set system"
  then have "defines system x" by (simp only: evolving_defined)
  then show "is_regular system (partial_by x e)" by (rule regular_partial [OF assms])
  have "solves M (clock x) (\<lambda>u. (?at z)(x := u)) u" by (rule solvesI) (auto simp: fun_upd_apply split: if_splits)
  moreover from listed have "?at (z(x := u)) = (?at z)(x := u)" for u
    by (auto simp: fun_eq_iff override_on_def fun_upd_apply)
  ultimately show "has_rate (\<lambda>u. value M e (?at (z(x := u)))) u (value M (partial_by x e) (?at (z(x := u))))"
    using regular_guards [OF assms clock_within [OF \<open>defines system x\<close>]] by (simp add: lie_sound)
qed

lemma value_folded: "value M (foldl Add first terms) s = value M first s + (\<Sum>e \<leftarrow> terms. value M e s)"
  by (induction terms arbitrary: first) simp_all

lemma column_sum:
  assumes "distinct (map fst column)" and "fst ` set column \<subseteq> X" and "finite X"
  shows "(\<Sum>(x, e) \<leftarrow> column. value M e s * F x) = (\<Sum>x \<in> X. coefficient M column x s * F x)"
proof -
  have "(\<Sum>(x, e) \<leftarrow> column. value M e s * F x) = (\<Sum>x \<leftarrow> map fst column. coefficient M column x s * F x)"
    unfolding map_map by (intro arg_cong [where f = sum_list] map_cong) (auto simp: coefficient_def assms(1))
  also have "... = (\<Sum>x \<in> X. coefficient M column x s * F x)"
    unfolding sum_list_distinct_conv_sum_set [OF assms(1)] using assms(2,3)
    by (intro sum.mono_neutral_left) (auto simp: coefficient_def simp flip: map_of_eq_None_iff)
  finally show ?thesis .
qed

theorem smooth_generates:
  assumes distinct: "distinct (map fst (drifts increments))" and "is_smooth (drifts increments) v"
  defines "X \<equiv> fst ` set (drifts increments)"
  shows "generates (diffusion_of M increments s) (seen_from X s (value M v))
    (seen_from X s (\<lambda>z. value M (twice_generator increments v) z / 2))"
proof -
  let ?system = "drifts increments" and ?column = "noise_column increments"
  note regular = smooth_regular [OF assms(2)]
  have inside: "fst ` set (?column w) \<subseteq> X" for w by (auto simp: X_def dest: in_noise_column)
  have slopes: "is_regular ?system (partial_by x v)" if "x \<in> X" for x
    using that by (intro regular_partial regular) (simp add: X_def flip: evolving_defined)
  have bends: "value M (lie (?column w) (partial_by x v)) z =
      (\<Sum>y \<in> X. coefficient M (?column w) y z * value M (partial_by y (partial_by x v)) z)" if "x \<in> X" for w x z
    using inside unfolding X_def by (intro regular_linear slopes that) (auto simp flip: evolving_defined)
  have joined: "sum_list (concat parts) = sum_list (map sum_list parts)" for parts :: "real list list"
    by (induction parts) simp_all
  have "value M (twice_generator increments v) z = 2 * value M (lie ?system v) z + (\<Sum>w \<in> fst ` set (noises increments).
      \<Sum>(x, e) \<leftarrow> ?column w. value M e z * value M (lie (?column w) (partial_by x v)) z)" for z
    by (simp add: twice_generator_def value_folded map_concat joined Let_def comp_def case_prod_unfold
        sum_list_distinct_conv_sum_set [OF distinct_in_order])
  also have "... z = 2 * (\<Sum>x \<in> X. coefficient M ?system x z * value M (partial_by x v) z) +
      (\<Sum>w \<in> fst ` set (noises increments). \<Sum>x \<in> X. \<Sum>y \<in> X.
        coefficient M (?column w) x z * coefficient M (?column w) y z * value M (partial_by y (partial_by x v)) z)"
          for z
    using regular_linear [OF regular, of ?system M z, folded X_def]
      column_sum [OF distinct_noise_column [OF distinct] inside,
        OF finite_imageI [OF finite_set, of fst ?system, folded X_def]]
    by (simp add: bends sum_distrib_left mult.assoc cong: sum.cong)
  finally show ?thesis using slopes unfolding generates_def X_def
    by (intro exI [of _ "\<lambda>x. seen_from (fst ` set ?system) s (value M (partial_by x v))"]
        exI [of _ "\<lambda>x y. seen_from (fst ` set ?system) s (value M (partial_by y (partial_by x v)))"])
      (simp add: diffusion_of_def Let_def regular_partials regular add_divide_distrib)
qed

end
