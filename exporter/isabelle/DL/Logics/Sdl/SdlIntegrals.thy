section \<open>SdL: upper integrals of functions that are bounded piece by piece\<close>

theory SdlIntegrals
  imports SdlPaths
begin

subsection \<open>Lower bounds on slopes\<close>

lemma rises_add:
  assumes "rises_at F u k" and "rises_at G u k'" and "c \<le> k + k'"
  shows "rises_at (\<lambda>u. F u + G u) u c"
  using assms(1,2) eventually_at_right_less [of 0] unfolding rises_at_def
proof eventually_elim
  case (elim h)
  with mult_right_mono [OF assms(3), of h] show ?case by (simp add: distrib_right)
qed

lemma rate_rises:
  assumes "has_rate F u f" and "k < f"
  shows "rises_at F u k"
proof -
  from order_tendstoD(1) [OF assms(1) [unfolded DERIV_def] assms(2)]
  have "soon (\<lambda>h. k < (F (u + h) - F u) / h)" and "soon (\<lambda>h. k < (F (u + - h) - F u) / - h)"
    by (simp_all add: eventually_at_split eventually_at_left_to_right)
  with eventually_at_right_less [of 0] show ?thesis unfolding rises_at_def
    by eventually_elim (simp add: field_simps)
qed

lemma mono_rises: "mono F \<Longrightarrow> rises_at F u 0"
  unfolding rises_at_def using eventually_at_right_less [of 0] by (rule eventually_mono) (simp add: monoD)

lemma rises_monotone:
  assumes "low \<le> high" and "\<And>u. low \<le> u \<Longrightarrow> u \<le> high \<Longrightarrow> rises_at F u 0"
  shows "F low \<le> F high"
  using assms(1)
proof (induction rule: Bolzano)
  case (local u)
  from assms(2) [OF this] obtain gap where "0 < gap" and near: "\<forall>h > 0. h < gap \<longrightarrow> F u \<le> F (u + h) \<and> F (u - h) \<le> F u"
    by (auto simp: rises_at_def soon_iff)
  have "F a \<le> F u \<and> F u \<le> F b" if "a \<le> u" "u \<le> b" "b - a < gap" for a b
    using that near [rule_format, of "u - a"] near [rule_format, of "b - u"] by (cases "a = u"; cases "b = u") simp_all
  with \<open>0 < gap\<close> show ?case by (meson order_trans)
qed simp

text \<open>A small jump pays for any slope at a single point.\<close>

definition jump_at :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real" where
  "jump_at a e u = e * sgn (u - a)"

lemma jump_rises:
  assumes "0 < e" and "u \<noteq> a \<Longrightarrow> k \<le> 0"
  shows "rises_at (jump_at a e) u k"
proof (cases "u = a")
  case True
  have "((\<lambda>h. k * h) \<longlongrightarrow> 0) (at_right 0)" by (auto intro!: tendsto_eq_intros)
  from order_tendstoD(2) [OF this \<open>0 < e\<close>] eventually_at_right_less [of 0] show ?thesis
    unfolding rises_at_def by eventually_elim (simp add: True jump_at_def)
next
  case False
  from \<open>0 < e\<close> have "mono (jump_at a e)" by (intro monoI) (simp add: jump_at_def sgn_if)
  from rises_add [OF mono_rises [OF this] mono_rises [of "\<lambda>_. 0"]] assms(2) False show ?thesis by (simp add: mono_def)
qed

lemma jump_small: "0 < e \<Longrightarrow> jump_at a e u - jump_at a e v \<le> 2 * e"
  by (simp add: jump_at_def sgn_if)

lemma rises_in_piece:
  assumes "low \<le> high" and rate: "\<And>u. has_rate P u (f u)" and rising: "\<And>u. low \<le> u \<Longrightarrow> u \<le> high \<Longrightarrow> rises_at F u (K u)"
    and above: "\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> f u \<le> K u"
  shows "P high - P low \<le> F high - F low"
proof (rule field_le_epsilon)
  fix margin :: real
  assume "0 < margin"
  define e where "e = margin / (4 + (high - low))"
  from \<open>0 < margin\<close> assms(1) have "0 < e" and margin: "margin = e * (4 + (high - low))" by (simp_all add: e_def)
  let ?G = "\<lambda>u. F u + (e * u - P u) + jump_at low e u + jump_at high e u"
  have "rises_at ?G u 0" if "low \<le> u" "u \<le> high" for u
  proof -
    have "rises_at (\<lambda>u. e * u - P u) u (- f u)"
      using \<open>0 < e\<close> by (intro rate_rises [where f = "e - f u"]) (auto intro!: derivative_eq_intros rate)
    note sum = rises_add [OF rising [OF that] this order_refl]
    let ?need = "\<lambda>a. if u = a then \<bar>f u - K u\<bar> else 0"
    have jump: "rises_at (jump_at a e) u (?need a)" for a by (simp add: jump_rises \<open>0 < e\<close>)
    show ?thesis by (rule rises_add [OF rises_add [OF sum jump order_refl] jump])
      (use that above [of u] in \<open>auto split: abs_split\<close>)
  qed
  from rises_monotone [OF assms(1) this] jump_small [OF \<open>0 < e\<close>, of low high low]
    jump_small [OF \<open>0 < e\<close>, of high high low]
  show "P high - P low \<le> F high - F low + margin" by (simp add: margin algebra_simps)
qed

subsection \<open>Pieces\<close>

text \<open>\<open>c\<close> is the integral from \<open>low\<close> to 1 of a function whose values satisfy \<open>R\<close>, but for finitely many.\<close>

inductive piecewise :: "(real \<Rightarrow> real \<Rightarrow> bool) \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" for R where
  no_piece: "piecewise R 1 0"
| next_piece: "low \<le> high \<Longrightarrow> (\<And>u. has_rate P u (f u)) \<Longrightarrow> (\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> R u (f u)) \<Longrightarrow>
    piecewise R high c \<Longrightarrow> piecewise R low (P high - P low + c)"

lemma piecewise_start: "piecewise R low c \<Longrightarrow> low \<le> 1"
  by (induction rule: piecewise.induct) simp_all

lemma piecewise_affine:
  assumes "piecewise R low c" and "\<And>u e. R u e \<Longrightarrow> R' u (e / k - gap)"
  shows "piecewise R' low (c / k - gap * (1 - low))"
  using assms(1)
proof induction
  case (next_piece low high P f c)
  have "has_rate (\<lambda>u. P u / k - gap * u) u (f u / k - gap * 1)" for u
    by (intro DERIV_diff DERIV_cdivide DERIV_cmult DERIV_ident next_piece)
  from piecewise.next_piece [OF \<open>low \<le> high\<close> this _ next_piece.IH] assms(2) next_piece.hyps(3) show ?case
    by (simp add: algebra_simps add_divide_distrib diff_divide_distrib)
qed (simp add: no_piece)

theorem pieces_below:
  assumes "piecewise (\<lambda>u e. e \<le> K u) 0 c" and "\<And>u. K u \<le> 1"
  shows "c \<le> upper_integral K"
proof -
  have bound: "c \<le> F 1 - F low" if "piecewise (\<lambda>u e. e \<le> K u) low c" "\<forall>u \<in> {low..1}. rises_at F u (K u)" for F low c
    using that
  proof induction
    case (next_piece low high P f c)
    with piecewise_start [of _ high c] have "P high - P low \<le> F high - F low"
      by (intro rises_in_piece [where f = f and K = K]) fastforce+
    with next_piece show ?case by simp
  qed simp
  have "rises_at (\<lambda>u. u) u (K u)" for u
    unfolding rises_at_def using eventually_at_right_less [of 0] by (rule eventually_mono) (simp add: assms(2))
  with bound [OF assms(1), of "\<lambda>u. u"] bound [OF assms(1)] show ?thesis
    unfolding upper_integral_def by (intro le_lowest) auto
qed

text \<open>The primitive of one piece, held constant outside it.\<close>

lemma piece_majorant:
  assumes "low \<le> high" and rate: "\<And>u. has_rate P u (f u)" and "\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> 0 \<le> f u"
  obtains G where "mono G" and "\<And>u v. G u - G v \<le> P high - P low" and "\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> has_rate G u (f u)"
proof
  let ?G = "\<lambda>u. P (max low (min high u))"
  have ordered: "P a \<le> P b" if "low \<le> a" "a \<le> b" "b \<le> high" for a b
    using rate_bounds_change [OF that(2) DERIV_minus [OF rate], of 0] assms(3) that by simp
  show "mono ?G" by (intro monoI ordered) (use assms(1) in auto)
  show "?G u - ?G v \<le> P high - P low" for u v by (intro diff_mono ordered) (use assms(1) in auto)
  fix u
  assume "low < u" "u < high"
  then show "has_rate ?G u (f u)"
    by (intro has_field_derivative_transform_within_open [OF rate, of "{low<..<high}"]) auto
qed

lemma pieces_majorised:
  assumes "piecewise (\<lambda>u e. 0 \<le> e \<and> K u \<le> e) low c" and "0 < margin"
  shows "\<exists>F. F 1 - F 0 \<le> c + margin \<and> 0 \<le> c \<and> (\<forall>u. rises_at F u (if low \<le> u \<and> u \<le> 1 then K u else 0))"
  using assms
proof (induction arbitrary: margin)
  case no_piece
  with jump_small [of "margin / 2" 1 1 0] show ?case
    by (intro exI [of _ "jump_at 1 (margin / 2)"]) (simp add: jump_rises)
next
  case (next_piece low high P f c)
  define e where "e = margin / 4"
  with next_piece.prems have "0 < e" by simp
  with next_piece.IH obtain F where F: "F 1 - F 0 \<le> c + e" "0 \<le> c"
    and later: "\<And>u. rises_at F u (if high \<le> u \<and> u \<le> 1 then K u else 0)" by blast
  obtain G where "mono G" and small: "\<And>u v. G u - G v \<le> P high - P low"
    and rate: "\<And>u. low < u \<Longrightarrow> u < high \<Longrightarrow> has_rate G u (f u)"
    using piece_majorant [OF next_piece.hyps(1,2)] next_piece.hyps(3) by blast
  have inside: "rises_at (\<lambda>u. G u + e * u) u (if low < u \<and> u < high then K u else 0)" for u
  proof (cases "low < u \<and> u < high")
    case True
    with next_piece.hyps(3) [of u] \<open>0 < e\<close> show ?thesis
      by (intro rate_rises [OF DERIV_add [OF rate DERIV_cmult_Id]]) simp_all
  next
    case False
    from \<open>mono G\<close> \<open>0 < e\<close> have "mono (\<lambda>u. G u + e * u)" by (simp add: mono_def add_mono)
    with False show ?thesis by (simp only: if_False mono_rises)
  qed
  have jump: "rises_at (jump_at low e) u (if u = low then \<bar>K u\<bar> else 0)" for u by (simp add: jump_rises \<open>0 < e\<close>)
  let ?H = "\<lambda>u. F u + (G u + e * u) + jump_at low e u"
  have "rises_at ?H u (if low \<le> u \<and> u \<le> 1 then K u else 0)" for u
    by (rule rises_add [OF rises_add [OF later inside order_refl] jump])
      (use \<open>low \<le> high\<close> piecewise_start [OF next_piece.hyps(4)] in auto)
  moreover have "?H 1 - ?H 0 \<le> P high - P low + c + margin" and "0 \<le> P high - P low + c"
    using F small [of 1 0] small [of 0 0] jump_small [OF \<open>0 < e\<close>, of low 1 0] by (simp_all add: e_def)
  ultimately show ?case by (intro exI [of _ ?H]) blast
qed

theorem pieces_above:
  assumes "piecewise (\<lambda>u e. 0 \<le> e \<and> K u \<le> e) 0 c"
  shows "0 \<le> c" and "upper_integral K \<le> c"
proof -
  show "0 \<le> c" using pieces_majorised [OF assms zero_less_one] by blast
  show "upper_integral K \<le> c"
  proof (rule field_le_epsilon)
    fix margin :: real
    assume "0 < margin"
    with pieces_majorised [OF assms] obtain F where "F 1 - F 0 \<le> c + margin"
      and rising: "\<And>u. rises_at F u (if 0 \<le> u \<and> u \<le> 1 then K u else 0)" by blast
    moreover have "rises_at F u (K u)" if "u \<in> {0..1}" for u using rising [of u] that by simp
    ultimately show "upper_integral K \<le> c + margin"
      unfolding upper_integral_def using \<open>0 \<le> c\<close> \<open>0 < margin\<close> by (intro lowest_le [of "F 1 - F 0"]) auto
  qed
qed

lemma upper_integral_none: "(\<And>u. 0 < u \<Longrightarrow> u < 1 \<Longrightarrow> K u \<le> 0) \<Longrightarrow> upper_integral K \<le> 0"
  using pieces_above(2) [OF next_piece [OF zero_le_one DERIV_const _ no_piece], of K] by simp

end
