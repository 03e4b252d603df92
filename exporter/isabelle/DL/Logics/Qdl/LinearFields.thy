section \<open>Infinitely many affine equations have a solution, if each lies in a finite closed system\<close>

theory LinearFields
  imports "../AffineSystems" "../../Analysis/Vanishing"
begin

inductive affine_on :: "'a set \<Rightarrow> (('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> bool" for D where
  fixed: "affine_on D (\<lambda>_. r)"
| coordinate: "x \<in> D \<Longrightarrow> affine_on D (\<lambda>s. s x)"
| combined: "affine_on D f \<Longrightarrow> affine_on D g \<Longrightarrow> affine_on D (\<lambda>s. a * f s + b * g s)"

lemma affine_combination:
  "affine_on D f \<Longrightarrow> affine_on D g \<Longrightarrow> (\<And>s. h s = a * f s + b * g s) \<Longrightarrow> affine_on D h"
  using affine_on.combined [of D f g a b] by presburger

lemma affine_bounded: "affine_on D f \<Longrightarrow> \<exists>K. \<forall>B \<ge> 1. \<forall>s. (\<forall>x \<in> D. \<bar>s x\<bar> \<le> B) \<longrightarrow> \<bar>f s\<bar> \<le> K * B"
proof (induction rule: affine_on.induct)
  case (fixed r)
  show ?case by (intro exI [of _ "\<bar>r\<bar>"]) (simp add: mult_le_cancel_left1)
next
  case (coordinate x)
  then show ?case by (intro exI [of _ 1]) simp
next
  case (combined f g a b)
  from combined.IH obtain K L where "\<forall>B \<ge> 1. \<forall>s. (\<forall>x \<in> D. \<bar>s x\<bar> \<le> B) \<longrightarrow> \<bar>f s\<bar> \<le> K * B \<and> \<bar>g s\<bar> \<le> L * B" by blast
  then have "\<bar>a * f s + b * g s\<bar> \<le> \<bar>a\<bar> * (K * B) + \<bar>b\<bar> * (L * B)" if "1 \<le> B" "\<forall>x \<in> D. \<bar>s x\<bar> \<le> B" for B s
    using that by (intro order_trans [OF abs_triangle_ineq add_mono]) (simp_all add: abs_mult mult_left_mono)
  then show ?case by (intro exI [of _ "\<bar>a\<bar> * K + \<bar>b\<bar> * L"]) (simp add: algebra_simps)
qed

lemma affine_sums:
  assumes "affine_on D f" and "\<And>x. x \<in> D \<Longrightarrow> (\<lambda>n. d n x * weight n) sums s x"
  shows "(\<lambda>n. (f (d n) - f (\<lambda>_. 0)) * weight n) sums (f s - f (\<lambda>_. 0))"
  using assms(1)
proof induction
  case (combined f g a b)
  from sums_add [OF sums_mult [OF combined.IH(1), of a] sums_mult [OF combined.IH(2), of b]] show ?case
    by (simp add: algebra_simps)
qed (simp_all add: assms(2))

text \<open>The derivatives of the solution at time 0.\<close>

primrec derivatives :: "('a \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> 'a \<Rightarrow> real" where
  "derivatives field start 0 = start"
| "derivatives field start (Suc n) = (\<lambda>x. field x (derivatives field start n) - (if n = 0 then 0 else field x (\<lambda>_. 0)))"

lemma derivatives_summable:
  assumes "finite D" and closed: "\<forall>y \<in> D. affine_on D (field y)" and "x \<in> D"
  shows "summable (\<lambda>n. derivatives field start n x / fact n * t ^ n)"
proof -
  from closed have "\<forall>y \<in> D. \<exists>K. \<forall>B \<ge> 1. \<forall>s. (\<forall>x \<in> D. \<bar>s x\<bar> \<le> B) \<longrightarrow> \<bar>field y s\<bar> \<le> K * B" by (simp add: affine_bounded)
  from bchoice [OF this] obtain K where K: "\<And>y B s. y \<in> D \<Longrightarrow> 1 \<le> B \<Longrightarrow> \<forall>x \<in> D. \<bar>s x\<bar> \<le> B \<Longrightarrow> \<bar>field y s\<bar> \<le> K y * B"
    by blast
  define L where "L = 1 + (\<Sum>y \<in> D. \<bar>K y\<bar> + \<bar>start y\<bar>)"
  have "1 \<le> L" by (simp add: L_def sum_nonneg)
  have large: "K y \<le> L \<and> \<bar>start y\<bar> \<le> L" if "y \<in> D" for y
    using member_le_sum [OF that _ assms(1), of "\<lambda>y. \<bar>K y\<bar> + \<bar>start y\<bar>"] by (simp add: L_def) linarith
  have bound: "\<forall>x \<in> D. \<bar>derivatives field start n x\<bar> \<le> L * (2 * L) ^ n" for n
  proof (induction n)
    case (Suc n)
    let ?B = "L * (2 * L) ^ n"
    from \<open>1 \<le> L\<close> have "1 \<le> ?B" using mult_mono [OF _ one_le_power, of 1 L "2 * L" n] by linarith
    have "\<bar>field y s\<bar> \<le> L * ?B" if "y \<in> D" "\<forall>x \<in> D. \<bar>s x\<bar> \<le> ?B" for y s
      using large [OF that(1)] \<open>1 \<le> ?B\<close> by (intro order_trans [OF K [OF that(1) _ that(2)] mult_right_mono]) simp_all
    note small = this [OF _ Suc] this [of _ "\<lambda>_. 0"]
    have "\<bar>derivatives field start (Suc n) y\<bar> \<le> 2 * (L * ?B)" if "y \<in> D" for y
      using small [OF that] \<open>1 \<le> ?B\<close> unfolding derivatives.simps
      by (simp split del: if_split) (cases "n = 0"; simp; linarith)
    then show ?case by (simp add: algebra_simps del: derivatives.simps)
  qed (simp add: large)
  show ?thesis
  proof (rule summable_comparison_test' [OF summable_mult [OF summable_exp [of "2 * L * \<bar>t\<bar>"], of L]])
    fix n
    from bound [of n] assms(3)
    have "\<bar>derivatives field start n x\<bar> * (\<bar>t\<bar> ^ n / fact n) \<le> L * (2 * L) ^ n * (\<bar>t\<bar> ^ n / fact n)"
      by (intro mult_right_mono) simp_all
    then show "norm (derivatives field start n x / fact n * t ^ n) \<le> L * (inverse (fact n) * (2 * L * \<bar>t\<bar>) ^ n)"
      by (simp add: abs_mult power_abs power_mult_distrib divide_inverse mult_ac)
  qed
qed

theorem affine_field_solution:
  assumes "\<And>x. \<exists>D. finite D \<and> x \<in> D \<and> (\<forall>y \<in> D. affine_on D (field y))"
  shows "\<exists>y. y 0 = start \<and> (\<forall>x t. has_rate (\<lambda>u. y u x) t (field x (y t)))"
proof -
  let ?d = "derivatives field start"
  define y where "y t x = (\<Sum>n. ?d n x / fact n * t ^ n)" for t x
  have summable: "summable (\<lambda>n. ?d n x / fact n * t ^ n)" for x t using assms [of x]
    by (blast intro: derivatives_summable)
  have "has_rate (\<lambda>u. y u x) t (field x (y t))" for x t
  proof -
    from assms obtain D where "affine_on D (field x)" by blast
    then have "(\<lambda>n. (field x (?d n) - field x (\<lambda>_. 0)) * (t ^ n / fact n)) sums (field x (y t) - field x (\<lambda>_. 0))"
      by (rule affine_sums) (use summable_sums [OF summable] in \<open>simp add: y_def\<close>)
    from sums_add [OF this sums_single [of 0 "\<lambda>_. field x (\<lambda>_. 0)"]]
    have "(\<lambda>n. diffs (\<lambda>n. ?d n x / fact n) n * t ^ n) sums field x (y t)"
      by (simp add: diffs_def del: of_nat_Suc) (erule back_subst [of "\<lambda>f. f sums _"], auto)
    with termdiffs_strong_converges_everywhere [OF summable, of x t] show ?thesis by (simp add: y_def sums_iff)
  qed
  moreover have "y 0 = start" unfolding y_def [abs_def] powser_zero by simp
  ultimately show ?thesis by blast
qed

subsection \<open>A finite affine system has no second solution\<close>

lemma affine_unique:
  assumes affine: "list_all (affine system) (map snd system)" and "first 0 = second 0" and "t \<in> {0..duration}"
    and solved: "\<And>t. t \<in> {0..duration} \<Longrightarrow> solves M system first t \<and> solves M system second t"
  shows "first t = second t"
proof -
  let ?gap = "\<lambda>x u. first u x - second u x" and ?rate = "\<lambda>x. the (map_of system x)"
  have rest: "first u x = first 0 x \<and> second u x = first 0 x" if "map_of system x = None" for u x
    using solved [OF assms(3)] solves_resting [OF _ that] assms(2) by metis
  have found: "map_of system x = Some (?rate x)" if "x \<in> set (map fst system)" for x
    using that by (cases "map_of system x") (simp_all add: map_of_eq_None_iff)
  have "?gap x t = 0" if "x \<in> set (map fst system)" for x
  proof (rule family_vanishes [where df = "\<lambda>x u. value M (?rate x) (first u) - value M (?rate x) (second u)",
        OF _ _ _ that assms(3)], goal_cases)
    case (2 x u)
    with solved show ?case by (intro DERIV_diff solves_moving [OF _ found]) blast+
  next
    case (3 x)
    let ?moved = "\<lambda>s x. s x - first 0 x"
    from affine map_of_SomeD [OF found [OF 3]] have "affine system (?rate x)" by (force simp: list_all_iff)
    then obtain L where L: "lipschitz_by L (\<lambda>d. value M (?rate x) (displaced system (first 0) d))"
      using affine_lipschitz by blast
    have same: "displaced system (first 0) (?moved (first u)) = first u"
      "displaced system (first 0) (?moved (second u)) = second u" for u
      using rest [of _ u] by (auto simp: fun_eq_iff displaced_def defines_def simp del: not_None_eq)
    have "\<bar>?gap y u\<bar> \<le> sqrt (energy ?gap (map fst system) u)" for y u
      using energy_above [of y "map fst system" ?gap u] rest [of y u]
      by (cases "y \<in> fst ` set system") (simp_all add: map_of_eq_None_iff)
    then have "close_by (sqrt (energy ?gap (map fst system) u)) (?moved (first u)) (?moved (second u))" for u
      by (simp add: close_by_def)
    from L [unfolded lipschitz_by_def, rule_format, OF this] show ?case unfolding dominated_def same by blast
  qed (simp add: assms(2))
  note moved = this
  show ?thesis
  proof
    fix x
    from moved [of x] rest [of x t] show "first t x = second t x"
      by (cases "x \<in> fst ` set system") (simp_all add: map_of_eq_None_iff)
  qed
qed

end
