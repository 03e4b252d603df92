section \<open>An affine system runs for ever\<close>

theory AffineSystems
  imports "../Analysis/LipschitzSolution" Quantifiers
begin

fun affine :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "affine system (Var x) \<longleftrightarrow> True"
| "affine system (Neg a) \<longleftrightarrow> affine system a"
| "affine system (Add a b) \<longleftrightarrow> affine system a \<and> affine system b"
| "affine system (Sub a b) \<longleftrightarrow> affine system a \<and> affine system b"
| "affine system (Mul a b) \<longleftrightarrow>
    \<not> evolves system a \<and> affine system b \<or> affine system a \<and> \<not> evolves system b"
| "affine system (Div a b) \<longleftrightarrow> affine system a \<and> \<not> evolves system b"
| "affine system e \<longleftrightarrow> \<not> evolves system e"

definition displaced :: "equations \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "displaced system s d x = (if defines system x then s x + d x else s x)"

lemma affine_lipschitz: "affine system e \<Longrightarrow> \<exists>L. lipschitz_by L (\<lambda>d. value M e (displaced system s d))"
proof -
  let ?value = "\<lambda>e d. value M e (displaced system s d)"
  let ?steady = "\<lambda>e. \<exists>L. lipschitz_by L (?value e)"
  have unmoved: "?value e d = value M e s" if "\<not> evolves system e" for e d
    by (rule value_same [OF _ that]) (simp add: same_except_def displaced_def)
  have resting: "?steady e" if "\<not> evolves system e" for e
    by (intro exI [of _ 0]) (simp add: unmoved [OF that] lipschitz_by_def)
  have combined: "?steady e" if "\<And>d. ?value e d = x * ?value a d + y * ?value b d" "?steady a" "?steady b"
    for x y a b e
    unfolding that(1) using that(2,3) lipschitz_combined by blast
  show "affine system e \<Longrightarrow> ?steady e"
  proof (induction e)
    case (Var x)
    show ?case by (intro exI [of _ 1])
      (auto simp: lipschitz_by_def displaced_def close_by_nonnegative, simp add: close_by_def)
  next
    case (Neg a)
    then show ?case by (intro combined [of "Neg a" "- 1" a 0 a]) simp_all
  next
    case (Add a b)
    then show ?case by (intro combined [of "Add a b" 1 a 1 b]) simp_all
  next
    case (Sub a b)
    then show ?case by (intro combined [of "Sub a b" 1 a "- 1" b]) simp_all
  next
    case (Mul a b)
    then consider "\<not> evolves system a" "?steady b" | "\<not> evolves system b" "?steady a" by auto
    then show ?case
    proof cases
      case 1
      then show ?thesis by (intro combined [of "Mul a b" "value M a s" b 0 b]) (simp_all add: unmoved)
    next
      case 2
      then show ?thesis by (intro combined [of "Mul a b" "value M b s" a 0 a]) (simp_all add: unmoved)
    qed
  next
    case (Div a b)
    then show ?case
      by (intro combined [of "Div a b" "inverse_in M (value M b s)" a 0 a]) (simp_all add: unmoved)
  qed (rule resting, simp)+
qed

lemma affine_solution:
  assumes "list_all (affine system) (map snd system)"
  shows "\<exists>flow. flow 0 = s \<and> (\<forall>t \<in> {0..duration}. solves M system flow t)"
proof -
  let ?value = "\<lambda>e d. value M e (displaced system s d)"
  let ?rates = "insert (natural 0) (snd ` set system)"
  have "\<forall>\<^sub>F L in at_top. \<bar>?value e (\<lambda>_. 0)\<bar> \<le> L \<and> lipschitz_by L (?value e)" if "e \<in> ?rates" for e
  proof -
    from that assms have "affine system e" by (auto simp: list_all_iff)
    then obtain K where "lipschitz_by K (?value e)" using affine_lipschitz by blast
    then show ?thesis
      by (intro eventually_conj eventually_ge_at_top eventually_mono [OF eventually_ge_at_top [of K]])
        (rule lipschitz_by_mono)
  qed
  then have "\<forall>\<^sub>F L in at_top. \<forall>e \<in> ?rates. \<bar>?value e (\<lambda>_. 0)\<bar> \<le> L \<and> lipschitz_by L (?value e)"
    by (intro eventually_ball_finite) (simp, blast)
  from eventually_happens' [OF _ eventually_conj [OF this eventually_gt_at_top [of 0]]] obtain L
    where "0 < L" and L: "\<forall>e \<in> ?rates. \<bar>?value e (\<lambda>_. 0)\<bar> \<le> L \<and> lipschitz_by L (?value e)"
    using trivial_limit_at_top_linorder by blast
  have "lie system (Var x) \<in> ?rates" for x
    by (cases "map_of system x") (force simp: lie_def or_zero_def dest: map_of_SomeD)+
  with L lipschitz_solution [OF \<open>0 < L\<close>, of "\<lambda>x. ?value (lie system (Var x))" duration]
  obtain y where start: "y 0 = (\<lambda>_. 0)"
    and rate: "\<And>x t. t \<in> {0..duration} \<Longrightarrow> has_rate (\<lambda>u. y u x) t (?value (lie system (Var x)) (y t))"
    by meson
  have "solves M system (\<lambda>u. displaced system s (y u)) t" if "t \<in> {0..duration}" for t
  proof (rule solvesI)
    fix x e
    assume "map_of system x = Some e"
    with DERIV_add [OF DERIV_const [of "s x"] rate [OF that, of x]]
    show "has_rate (\<lambda>u. displaced system s (y u) x) t (?value e (y t))"
      by (simp add: displaced_def [of _ _ _ x] defines_def lie_def or_zero_def)
  qed (simp add: displaced_def defines_def)
  with start show ?thesis
    by (intro exI [of _ "\<lambda>u. displaced system s (y u)"]) (simp add: displaced_def fun_eq_iff)
qed

end
