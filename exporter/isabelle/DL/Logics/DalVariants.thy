section \<open>DAL: an affine system runs for ever, so a term that keeps rising gets to 0\<close>

theory DalVariants
  imports "../Analysis/LipschitzSolution" Smooth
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

lemma reaches_zero:
  fixes p :: "real \<Rightarrow> real"
  assumes "0 < c" and "p 0 \<le> 0" and rate: "\<And>t. t \<in> {0..- p 0 / c} \<Longrightarrow> has_rate p t (dp t)"
    and rises: "\<And>t. t \<in> {0..- p 0 / c} \<Longrightarrow> \<forall>u \<in> {0..t}. p u \<le> 0 \<Longrightarrow> c \<le> dp t"
  shows "\<exists>t \<in> {0..- p 0 / c}. p t = 0 \<and> (\<forall>u \<in> {0..t}. p u \<le> 0)"
proof (rule ccontr)
  define late where "late = - p 0 / c"
  note rate = rate [folded late_def] and rises = rises [folded late_def]
  have "0 \<le> late" using assms(1,2) by (simp add: late_def divide_nonpos_pos)
  assume "\<not> ?thesis"
  then have never: "p t < 0" if "t \<in> {0..late}" "\<forall>u \<in> {0..t}. p u \<le> 0" for t
    using that unfolding late_def by (metis atLeastAtMost_iff order_refl order_le_less)
  have below: "p t < 0" if "t \<in> {0..late}" for t
    using that
  proof (induction rule: interval_induction [where P = "\<lambda>t. p t < 0", consumes 1, case_names start goes_on closed])
    case start
    show ?case by (rule never) (simp_all add: \<open>0 \<le> late\<close> \<open>p 0 \<le> 0\<close>)
  next
    case (goes_on t)
    with order_tendstoD(2) [OF continuous_nearby [OF DERIV_isCont [OF rate], of t 1], of 0] show ?case by simp
  next
    case (closed t)
    have "soon (\<lambda>h. p (t + - 1 * h) \<le> 0)"
      by (rule eventually_mono [OF soon_below [OF \<open>0 < t\<close>]]) (simp add: closed(3) less_imp_le)
    from tendsto_upperbound [OF continuous_nearby [OF DERIV_isCont [OF rate]] this] closed(1,2)
    have "p t \<le> 0" by simp
    with closed show ?case by (intro never) (auto simp: order_le_less [of _ t] less_imp_le [OF closed(3)])
  qed
  have "p 0 - c * 0 \<le> p late - c * late"
  proof (rule DERIV_nonneg_imp_nondecreasing [OF \<open>0 \<le> late\<close>, of "\<lambda>u. p u - c * u"])
    fix u
    assume "0 \<le> u" and "u \<le> late"
    then show "\<exists>d. has_rate (\<lambda>u. p u - c * u) u d \<and> 0 \<le> d"
      by (intro exI [of _ "dp u - c"] conjI DERIV_diff rate DERIV_cmult_Id) (simp_all add: rises below less_imp_le)
  qed
  moreover have "c * late = - p 0" using \<open>0 < c\<close> by (simp add: late_def)
  ultimately show False using below [of late] \<open>0 \<le> late\<close> by simp
qed

text \<open>What must hold while the variant \<open>p\<close> has not been positive; \<open>c\<close> is its least rate.\<close>

definition on_the_way :: "equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> name \<Rightarrow> formula" where
  "on_the_way system domain post p c = Box (Ode system (compare_zero LessEqual p))
    (And domain (And (Compare GreaterEqual (lie system p) (Var c)) (Imply (compare_zero Equal p) post)))"

lemma variant_arrives:
  assumes "list_all (affine system) (map snd system)" and smooth: "is_smooth system p"
    and "\<not> defines system c" and "value M p s \<le> 0" and "0 < s c"
    and box: "holds M (on_the_way system domain post p c) s"
  shows "holds M (Diamond (Ode system domain) post) s"
proof -
  let ?late = "- value M p s / s c"
  obtain flow where start: "flow 0 = s" and solved: "\<And>t. t \<in> {0..?late} \<Longrightarrow> solves M system flow t"
    using affine_solution [OF assms(1)] by blast
  have known: "holds M domain (flow u) \<and> s c \<le> value M (lie system p) (flow u) \<and>
      (value M p (flow u) = 0 \<longrightarrow> holds M post (flow u))"
    if "t \<in> {0..?late}" "\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0" "u \<in> {0..t}" for t u
  proof -
    from that solved have "follows M system (compare_zero LessEqual p) flow t" by (simp add: follows_def)
    note box_along [OF box [unfolded on_the_way_def, folded start] this that(3)]
    moreover have "flow u c = s c"
      using solves_constant [OF solved [OF that(1)], of u] assms(3) by (simp add: same_except_def start)
    ultimately show ?thesis by simp
  qed
  have "\<exists>t \<in> {0..- value M p (flow 0) / s c}. value M p (flow t) = 0 \<and> (\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0)"
  proof (rule reaches_zero [where dp = "\<lambda>t. value M (lie system p) (flow t)"], unfold start, goal_cases)
    case (3 t)
    then show ?case by (intro smooth_rate smooth solved)
  next
    case (4 t)
    from known [OF this, of t] 4(1) show ?case by simp
  qed (fact assms)+
  then obtain t where t: "t \<in> {0..?late}" "\<forall>u \<in> {0..t}. value M p (flow u) \<le> 0" "value M p (flow t) = 0"
    unfolding start by blast
  with known [OF t(1,2)] solved start show ?thesis
    unfolding holds.simps wins_flow by (intro exI [of _ flow] exI [of _ t]) simp
qed

text \<open>The least rate of \<open>p\<close> is named \<open>c\<close>, and so fixed, before the flow starts.\<close>

definition by_variant :: "equations \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "by_variant system domain p c least post = only_if
    (list_all (affine system) (map snd system) \<and> is_smooth system p \<and>
      \<not> mentions c (Diamond (Ode system domain) post) \<and> \<not> term_mentions c p)
    (Or (And (compare_zero GreaterEqual p) (And domain post))
      (And (compare_zero LessEqual p)
        (naming c least (And (compare_zero Greater (Var c)) (on_the_way system domain post p c)))))"

theorem by_variant_sound:
  assumes "holds M (by_variant system domain p c least post) s"
  shows "holds M (Diamond (Ode system domain) post) s"
proof (cases "holds M domain s \<and> holds M post s")
  case True
  with stops_at_once [of M domain s system] show ?thesis by (auto simp del: run.simps)
next
  case False
  let ?named = "s(c := value M least s)"
  from assms have unused: "\<not> mentions c (Diamond (Ode system domain) post)" by (simp add: by_variant_def)
  then have "\<not> defines system c" using unmentioned_unwritten [of c "Ode system domain"] by simp
  with False assms have "holds M (Diamond (Ode system domain) post) ?named"
    by (intro variant_arrives [of system p c]) (auto simp: by_variant_def value_update dest!: naming_holds)
  then show ?thesis unfolding holds_update [OF unused] .
qed

end
