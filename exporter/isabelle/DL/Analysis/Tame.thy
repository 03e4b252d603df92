section \<open>Functions of many variables that are bounded and Lipschitz, or so near a set\<close>

theory Tame
  imports Calculus
begin

definition close_by :: "real \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> ('a \<Rightarrow> real) \<Rightarrow> bool" where
  "close_by d s s' \<longleftrightarrow> (\<forall>x. \<bar>s x - s' x\<bar> \<le> d)"

lemma close_by_nonnegative: "close_by d s s' \<Longrightarrow> 0 \<le> d"
  unfolding close_by_def by (meson abs_ge_zero order_trans)

lemma close_by_mono: "close_by d s s' \<Longrightarrow> d \<le> d' \<Longrightarrow> close_by d' s s'"
  unfolding close_by_def by (meson order_trans)

lemma close_by_refl: "0 \<le> d \<Longrightarrow> close_by d s s"
  by (simp add: close_by_def)

definition tame_by :: "real \<Rightarrow> (('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> bool" where
  "tame_by K g \<longleftrightarrow> (\<forall>s. \<bar>g s\<bar> \<le> K) \<and> (\<forall>d s s'. close_by d s s' \<longrightarrow> \<bar>g s - g s'\<bar> \<le> K * d)"

definition tame :: "(('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> bool" where
  "tame g \<longleftrightarrow> (\<forall>\<^sub>F K in at_top. tame_by K g)"

lemma tameI:
  assumes "\<And>s. \<bar>g s\<bar> \<le> B" and "\<And>d s s'. close_by d s s' \<Longrightarrow> \<bar>g s - g s'\<bar> \<le> L * d"
  shows "tame g"
  unfolding tame_def using eventually_ge_at_top [of B] eventually_ge_at_top [of L]
proof eventually_elim
  case (elim K)
  with assms show ?case unfolding tame_by_def by (meson close_by_nonnegative mult_right_mono order_trans)
qed

lemma tameE:
  assumes "tame g"
  obtains K where "0 < K" and "\<And>s. \<bar>g s\<bar> \<le> K" and "\<And>d s s'. close_by d s s' \<Longrightarrow> \<bar>g s - g s'\<bar> \<le> K * d"
  using eventually_happens' [OF _ eventually_conj [OF assms [unfolded tame_def] eventually_gt_at_top [of 0]]]
  unfolding tame_by_def by auto

lemma tame_const: "tame (\<lambda>_. c)"
  by (rule tameI [of _ "\<bar>c\<bar>" 0]) simp_all

lemma tame_clamp: "tame (\<lambda>s. max (- R) (min R (s x)))"
  by (rule tameI [of _ "\<bar>R\<bar>" 1]) (auto simp: close_by_def dest!: spec [of _ x])

text \<open>This covers sums, differences, absolute values, minima and maxima.\<close>

lemma tame_combined:
  assumes "tame f" and "tame g" and "op 0 0 = 0"
    and lipschitz: "\<And>a b a' b'. \<bar>op a b - op a' b'\<bar> \<le> \<bar>a - a'\<bar> + \<bar>b - b'\<bar>"
  shows "tame (\<lambda>s. op (f s) (g s))"
proof (rule tameE [OF assms(1)], rule tameE [OF assms(2)], goal_cases)
  case (1 K L)
  show ?case
  proof (rule tameI [of _ "K + L" "K + L"], goal_cases bounded steady)
    case (bounded s)
    from lipschitz [of "f s" "g s" 0 0] 1(2,5) [of s] assms(3) show ?case by simp
  next
    case (steady d s s')
    from lipschitz [of "f s" "g s" "f s'" "g s'"] 1(3,6) [OF this] show ?case by (simp add: distrib_right)
  qed
qed

lemma tame_mult:
  assumes "tame f" and "tame g"
  shows "tame (\<lambda>s. f s * g s)"
proof (rule tameE [OF assms(1)], rule tameE [OF assms(2)], goal_cases)
  case (1 K L)
  show ?case
  proof (rule tameI [of _ "K * L" "2 * K * L"], goal_cases bounded steady)
    case (bounded s)
    from 1 show ?case by (simp add: abs_mult mult_mono)
  next
    case (steady d s s')
    have "\<bar>f s * (g s - g s')\<bar> \<le> K * (L * d)" and "\<bar>g s' * (f s - f s')\<bar> \<le> L * (K * d)"
      unfolding abs_mult using 1 steady by (simp_all add: mult_mono)
    then show ?case by (simp add: algebra_simps abs_le_iff)
  qed
qed

lemma tame_smooth:
  assumes "tame g" and above: "\<And>s. low \<le> g s"
    and rate: "\<And>u. low \<le> u \<Longrightarrow> has_rate h u (dh u)" and continuous: "\<And>u. low \<le> u \<Longrightarrow> isCont dh u"
  shows "tame (\<lambda>s. h (g s))"
proof (rule tameE [OF assms(1)], goal_cases)
  case (1 K)
  with above have range: "low \<le> g s \<and> g s \<le> K" for s by (simp add: abs_le_iff)
  then have "low \<le> K" by (meson order_trans)
  have "\<forall>u. low \<le> u \<and> u \<le> K \<longrightarrow> isCont (\<lambda>u. \<bar>h u\<bar> + \<bar>dh u\<bar>) u"
    using DERIV_isCont [OF rate] continuous by auto
  from isCont_bounded [OF \<open>low \<le> K\<close> this] obtain B
    where B: "\<And>u. low \<le> u \<Longrightarrow> u \<le> K \<Longrightarrow> \<bar>h u\<bar> + \<bar>dh u\<bar> \<le> B" by blast
  have ordered: "\<bar>h v - h u\<bar> \<le> B * \<bar>v - u\<bar>" if "low \<le> u" "u < v" "v \<le> K" for u v
  proof -
    from that obtain w where "u < w" "w < v" "h v - h u = (v - u) * dh w"
      using MVT2 [of u v h dh] rate by force
    with B [of w] that show ?thesis by (simp add: abs_mult mult.commute [of B])
  qed
  have lipschitz: "\<bar>h (g s) - h (g s')\<bar> \<le> B * \<bar>g s - g s'\<bar>" for s s'
    using ordered [of "g s" "g s'"] ordered [of "g s'" "g s"] range [of s] range [of s']
    by (cases "g s" "g s'" rule: linorder_cases) (simp_all add: abs_minus_commute)
  have "0 \<le> B" using B [OF order_refl \<open>low \<le> K\<close>] by linarith
  show ?case
  proof (rule tameI [of _ B "B * K"], goal_cases bounded steady)
    case (bounded s)
    from B [of "g s"] range [of s] show ?case by simp
  next
    case (steady d s s')
    from lipschitz [of s s'] mult_left_mono [OF 1(3) [OF this] \<open>0 \<le> B\<close>] show ?case by simp
  qed
qed

subsection \<open>Near a set\<close>

abbreviation around :: "('a \<Rightarrow> real) set \<Rightarrow> (('a \<Rightarrow> real) \<Rightarrow> bool) \<Rightarrow> bool" where
  "around S P \<equiv> soon (\<lambda>r. \<forall>s \<in> S. \<forall>s'. close_by r s s' \<longrightarrow> P s')"

lemma around_inside:
  assumes "around S P" and "s \<in> S"
  shows "P s"
proof -
  obtain r where "0 < r" and "\<forall>s \<in> S. \<forall>s'. close_by r s s' \<longrightarrow> P s'"
    using soon_once [OF eventually_conj [OF assms(1) soon_below [OF zero_less_one]]] by blast
  with assms(2) close_by_refl [of r s, OF less_imp_le] show ?thesis by blast
qed

definition tame_near :: "('a \<Rightarrow> real) set \<Rightarrow> (('a \<Rightarrow> real) \<Rightarrow> real) \<Rightarrow> bool" where
  "tame_near S f \<longleftrightarrow> (\<exists>g. tame g \<and> around S (\<lambda>s. g s = f s))"

lemma tame_near_const: "tame_near S (\<lambda>_. c)"
  unfolding tame_near_def by (auto intro: tame_const)

lemma tame_near_variable:
  assumes "\<And>s. s \<in> S \<Longrightarrow> \<bar>s x\<bar> \<le> R"
  shows "tame_near S (\<lambda>s. s x)"
proof -
  have "around S (\<lambda>s. max (- (R + 1)) (min (R + 1) (s x)) = s x)"
    using soon_below [OF zero_less_one]
    by eventually_elim (auto simp: close_by_def dest!: assms spec [of _ x])
  then show ?thesis unfolding tame_near_def
    by (intro exI [of _ "\<lambda>s. max (- (R + 1)) (min (R + 1) (s x))"] conjI tame_clamp)
qed

lemma tame_near_lift:
  fixes S :: "('a \<Rightarrow> real) set"
  assumes "tame_near S f" and "tame_near S g"
    and "\<And>f g :: ('a \<Rightarrow> real) \<Rightarrow> real. tame f \<Longrightarrow> tame g \<Longrightarrow> tame (\<lambda>s. op (f s) (g s))"
  shows "tame_near S (\<lambda>s. op (f s) (g s))"
proof -
  from assms(1,2) obtain f' g' where "tame f'" "tame g'"
    and agree: "around S (\<lambda>s. f' s = f s)" "around S (\<lambda>s. g' s = g s)"
    unfolding tame_near_def by blast
  moreover from agree have "around S (\<lambda>s. op (f' s) (g' s) = op (f s) (g s))"
    by eventually_elim auto
  ultimately show ?thesis unfolding tame_near_def using assms(3) by blast
qed

lemma tame_near_arithmetic:
  assumes "tame_near S f" and "tame_near S g"
  shows "tame_near S (\<lambda>s. f s + g s)" and "tame_near S (\<lambda>s. f s - g s)"
    and "tame_near S (\<lambda>s. min (f s) (g s))" and "tame_near S (\<lambda>s. max (f s) (g s))"
    and "tame_near S (\<lambda>s. f s * g s)"
  by (rule tame_near_lift [OF assms], (erule (1) tame_mult | erule (1) tame_combined; linarith))+

lemma tame_near_unary:
  assumes "tame_near S f"
  shows "tame_near S (\<lambda>s. - f s)" and "tame_near S (\<lambda>s. \<bar>f s\<bar>)" and "tame_near S (\<lambda>s. f s ^ n)"
proof -
  from tame_near_arithmetic(2) [OF tame_near_const assms, of 0] show "tame_near S (\<lambda>s. - f s)" by simp
  moreover have "\<bar>a\<bar> = max a (- a)" for a :: real by linarith
  ultimately show "tame_near S (\<lambda>s. \<bar>f s\<bar>)" by (simp add: tame_near_arithmetic assms)
  show "tame_near S (\<lambda>s. f s ^ n)"
    by (induction n) (simp_all add: tame_near_const tame_near_arithmetic assms)
qed

lemma tame_near_total:
  fixes S :: "('a \<Rightarrow> real) set"
  assumes "tame_near S f" and "\<And>u. has_rate h u (dh u)" and "\<And>u. isCont dh u"
  shows "tame_near S (\<lambda>s. h (f s))"
proof -
  have "tame (\<lambda>s. h (g s))" if "tame g" for g :: "('a \<Rightarrow> real) \<Rightarrow> real"
  proof (rule tameE [OF that], goal_cases)
    case (1 K)
    then have "- K \<le> g s" for s by (meson abs_le_D2 minus_le_iff)
    from tame_smooth [OF that this assms(2,3)] show ?case .
  qed
  then show ?thesis by (rule tame_near_lift [OF assms(1,1), of "\<lambda>a _. h a"])
qed

lemma tame_near_close:
  assumes "tame_near S f" and "0 < margin"
  shows "soon (\<lambda>r. \<forall>s \<in> S. \<forall>s'. close_by r s s' \<longrightarrow> \<bar>f s - f s'\<bar> < margin)"
proof -
  from assms(1) obtain g where "tame g" and agree: "around S (\<lambda>s. g s = f s)"
    unfolding tame_near_def by blast
  then obtain K where "0 < K" and lipschitz: "\<And>d s s'. close_by d s s' \<Longrightarrow> \<bar>g s - g s'\<bar> \<le> K * d"
    by (metis tameE)
  from agree soon_below [OF divide_pos_pos [OF assms(2) \<open>0 < K\<close>]] show ?thesis
  proof eventually_elim
    case (elim r)
    with \<open>0 < K\<close> have "K * r < margin" by (simp add: field_simps)
    with elim(1) lipschitz [of r] around_inside [OF agree] show ?case by (metis order_le_less_trans)
  qed
qed

lemma tame_near_above:
  assumes "tame_near S f" and "0 < margin" and "\<forall>s \<in> S. margin \<le> f s"
  shows "around S (\<lambda>s. margin / 2 < f s)"
  using tame_near_close [OF assms(1) half_gt_zero [OF assms(2)]]
  by eventually_elim (use assms(3) in \<open>fastforce simp del: less_divide_eq_numeral1\<close>)

text \<open>What happens where \<open>f\<close> is not positive does not matter, if it has a margin on the set.\<close>

lemma tame_near_cong:
  assumes "tame_near S f" and "0 < margin" and "\<forall>s \<in> S. margin \<le> f s"
    and "tame_near S p" and same: "\<And>s. margin / 2 < f s \<Longrightarrow> p s = q s"
  shows "tame_near S q"
proof -
  from assms(4) obtain g where "tame g" and agree: "around S (\<lambda>s. g s = p s)"
    unfolding tame_near_def by blast
  moreover from agree tame_near_above [OF assms(1-3)] have "around S (\<lambda>s. g s = q s)"
    by eventually_elim (metis same)
  ultimately show ?thesis unfolding tame_near_def by blast
qed

lemma tame_near_positive:
  assumes "tame_near S f" and "0 < margin" and "\<forall>s \<in> S. margin \<le> f s"
    and "\<And>u. 0 < u \<Longrightarrow> has_rate h u (dh u)" and "\<And>u. 0 < u \<Longrightarrow> isCont dh u"
  shows "tame_near S (\<lambda>s. h (f s))"
proof (rule tame_near_cong [OF assms(1-3)])
  show "tame_near S (\<lambda>s. h (max (margin / 2) (f s)))"
  proof (rule tame_near_lift [OF assms(1,1), of "\<lambda>a _. h (max (margin / 2) a)"], goal_cases)
    case (1 g g')
    have "tame (\<lambda>s. max (margin / 2) (g s))" by (rule tame_combined [OF tame_const 1(1)]; linarith)
    then show ?case by (rule tame_smooth [of _ "margin / 2" h dh]) (use assms(2,4,5) in auto)
  qed
qed simp

end
