section \<open>Where a term is Lipschitz in the variables that evolve\<close>

theory Margins
  imports "../Analysis/Tame" LieDerivative
begin

fun function_margins :: "name \<Rightarrow> term list \<Rightarrow> term list option" where
  "function_margins f [a] = (
    if among [builtin ''exp'', builtin ''sin'', builtin ''cos'', builtin ''tanh'', builtin ''arctan''] f
    then Some [] else if f = builtin ''ln'' then Some [a] else None)"
| "function_margins f [a, b] = (if f = builtin ''pow'' then Some [a] else None)"
| "function_margins f _ = None"

primrec has_margins :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "has_margins system (Var x) \<longleftrightarrow> True"
| "has_margins system (Num n d) \<longleftrightarrow> True"
| "has_margins system (Neg a) \<longleftrightarrow> has_margins system a"
| "has_margins system (Add a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Sub a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Mul a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Div a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Pow a n) \<longleftrightarrow> has_margins system a"
| "has_margins system (Root a n) \<longleftrightarrow> has_margins system a"
| "has_margins system (Abs a) \<longleftrightarrow> has_margins system a"
| "has_margins system (Min a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Max a b) \<longleftrightarrow> has_margins system a \<and> has_margins system b"
| "has_margins system (Apply f arguments) \<longleftrightarrow> \<not> evolves system (Apply f arguments) \<or>
    function_margins f arguments \<noteq> None \<and> list_all id (map (has_margins system) arguments)"

text \<open>The terms that must stay positive, from left to right and inside out.\<close>

primrec margins :: "equations \<Rightarrow> term \<Rightarrow> term list" where
  "margins system (Var x) = []"
| "margins system (Num n d) = []"
| "margins system (Neg a) = margins system a"
| "margins system (Add a b) = margins system a @ margins system b"
| "margins system (Sub a b) = margins system a @ margins system b"
| "margins system (Mul a b) = margins system a @ margins system b"
| "margins system (Div a b) =
    margins system a @ margins system b @ (if evolves system b then [Pow b 2] else [])"
| "margins system (Pow a n) = margins system a"
| "margins system (Root a n) = margins system a @ (if evolves system a then [a] else [])"
| "margins system (Abs a) = margins system a"
| "margins system (Min a b) = margins system a @ margins system b"
| "margins system (Max a b) = margins system a @ margins system b"
| "margins system (Apply f arguments) = (if evolves system (Apply f arguments)
    then concat (map (margins system) arguments) @
      (case function_margins f arguments of Some own \<Rightarrow> own | None \<Rightarrow> [])
    else [])"

text \<open>The state with the variables that do not evolve put back to their values at the start.\<close>

definition pinned :: "equations \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "pinned system start s x = (if defines system x then s x else start x)"

lemma pinned_same: "same_except (defines system) start s \<Longrightarrow> pinned system start s = s"
  by (simp add: pinned_def same_except_def fun_eq_iff)

lemma tame_near_functions:
  assumes "tame_near S f"
  shows "tame_near S (\<lambda>s. exp (f s))" and "tame_near S (\<lambda>s. sin (f s))"
    and "tame_near S (\<lambda>s. cos (f s))" and "tame_near S (\<lambda>s. tanh (f s))"
    and "tame_near S (\<lambda>s. arctan (f s))"
  by (rule tame_near_total [OF assms], rule DERIV_exp DERIV_sin DERIV_cos rate_tanh DERIV_arctan,
      (intro continuous_intros DERIV_isCont [OF rate_tanh]; simp add: add_nonneg_eq_0_iff))+

lemma tame_near_partial:
  assumes f: "tame_near S f" and margin: "0 < margin" "\<forall>s \<in> S. margin \<le> f s"
  shows "tame_near S (\<lambda>s. function_in M (builtin ''ln'') [f s])"
    and "tame_near S (\<lambda>s. root_in M n (f s))"
    and "tame_near S g \<Longrightarrow> tame_near S (\<lambda>s. function_in M (builtin ''pow'') [f s, g s])"
proof -
  show ln: "tame_near S (\<lambda>s. function_in M (builtin ''ln'') [f s])"
    by (rule tame_near_positive [OF assms rate_ln]) (auto intro!: continuous_intros)
  have "isCont (\<lambda>u. root n u * inverse (real n) * inverse u) u" if "0 < u" for u
    using that by (intro continuous_intros) auto
  moreover have "has_rate (root_in M n) u (root n u * inverse (real n) * inverse u)" if "0 < u" for u
    using rate_root [OF that, of M n] that by (cases "n = 0") (simp_all add: root_in_def mult.assoc)
  ultimately show "tame_near S (\<lambda>s. root_in M n (f s))" by (intro tame_near_positive [OF assms])
  assume "tame_near S g"
  from tame_near_functions(1) [OF tame_near_arithmetic(5) [OF this ln]]
  show "tame_near S (\<lambda>s. function_in M (builtin ''pow'') [f s, g s])"
    by (rule tame_near_cong [OF assms]) (use margin(1) in \<open>simp add: powr_def\<close>)
qed

lemma tame_near_inverse:
  assumes f: "tame_near S f" and margin: "0 < margin" "\<forall>s \<in> S. margin \<le> (f s)\<^sup>2"
  shows "tame_near S (\<lambda>s. inverse_in M (f s))"
proof -
  note square = tame_near_unary(3) [OF f, of 2]
  have "tame_near S (\<lambda>s. inverse_in M ((f s)\<^sup>2))"
    by (rule tame_near_positive [OF square margin rate_inverse]) (auto intro!: continuous_intros)
  from tame_near_arithmetic(5) [OF f this] show ?thesis
    by (rule tame_near_cong [OF square margin])
      (use margin(1) in \<open>auto simp: inverse_in_def power2_eq_square\<close>)
qed

lemma margins_sound:
  assumes bounded: "\<And>x. defines system x \<Longrightarrow> \<exists>R. \<forall>s \<in> S. \<bar>s x\<bar> \<le> R" and "0 < margin"
  shows "has_margins system e \<Longrightarrow>
    \<forall>m \<in> set (margins system e). \<forall>s \<in> S. margin \<le> value M m (pinned system start s) \<Longrightarrow>
    tame_near S (\<lambda>s. value M e (pinned system start s))"
proof -
  let ?at = "\<lambda>e s. value M e (pinned system start s)"
  have resting: "tame_near S (\<lambda>s. h (?at e s))" if "\<not> evolves system e" for h e
  proof -
    have "?at e s = value M e start" for s
      by (rule value_same [OF _ that]) (simp add: same_except_def pinned_def)
    then show ?thesis by (simp add: tame_near_const)
  qed
  show "has_margins system e \<Longrightarrow> \<forall>m \<in> set (margins system e). \<forall>s \<in> S. margin \<le> ?at m s \<Longrightarrow> ?thesis"
  proof (induction e)
    case (Var x)
    show ?case using bounded [of x]
      by (cases "defines system x") (auto simp: pinned_def intro: tame_near_const tame_near_variable)
  next
    case (Div a b)
    then have "tame_near S (\<lambda>s. inverse_in M (?at b s))"
      by (cases "evolves system b") (simp_all add: resting tame_near_inverse [OF _ \<open>0 < margin\<close>])
    with Div show ?case by (simp add: tame_near_arithmetic)
  next
    case (Root a n)
    then show ?case
      by (cases "evolves system a") (simp_all add: resting tame_near_partial [OF _ \<open>0 < margin\<close>])
  next
    case (Apply f arguments)
    show ?case
    proof (cases "evolves system (Apply f arguments)")
      case True
      with Apply.prems have "function_margins f arguments \<noteq> None"
        and own: "\<forall>m \<in> set (the (function_margins f arguments)). \<forall>s \<in> S. margin \<le> ?at m s"
        by auto
      moreover have "\<forall>a \<in> set arguments. tame_near S (?at a)"
        using Apply True by (auto simp: list_all_iff)
      ultimately show ?thesis
        by (cases "(f, arguments)" rule: function_margins.cases)
          (auto simp: among_iff tame_near_functions tame_near_partial [OF _ \<open>0 < margin\<close>]
            split: if_split_asm)
    qed (rule resting)
  qed (simp_all add: tame_near_const tame_near_arithmetic tame_near_unary)
qed

text \<open>A term that has no margins is continuous along a flow.\<close>

lemma continuous_along:
  assumes solved: "solves M system flow t" and "has_margins system e" and "margins system e = []"
  shows "isCont (\<lambda>u. value M e (flow u)) t"
  unfolding isCont_def
proof (rule tendstoI)
  fix margin :: real
  assume "0 < margin"
  have "tame_near {flow t} (\<lambda>s. value M e (pinned system (flow 0) s))"
    by (rule margins_sound [OF _ zero_less_one]) (auto simp: assms(2,3))
  from soon_once [OF eventually_conj [OF tame_near_close [OF this \<open>0 < margin\<close>] soon_below [of 1]]]
  obtain r where "0 < r"
    and near: "\<And>u. close_by r (flow t) (flow u) \<Longrightarrow> \<bar>value M e (flow t) - value M e (flow u)\<bar> < margin"
    using pinned_same [OF solves_constant [OF solved]] by (metis singletonI zero_less_one)
  have "\<forall>\<^sub>F u in at t. \<forall>x \<in> dom (map_of system). dist (flow u x) (flow t x) < r"
    using DERIV_isCont [OF solves_moving [OF solved]] \<open>0 < r\<close>
    by (intro eventually_ball_finite finite_dom_map_of) (auto simp: isCont_def intro: tendstoD)
  then show "\<forall>\<^sub>F u in at t. dist (value M e (flow u)) (value M e (flow t)) < margin"
  proof eventually_elim
    case (elim u)
    have "\<bar>flow t x - flow u x\<bar> \<le> r" for x
      using elim solves_resting [OF solved, of x u] solves_resting [OF solved, of x t] \<open>0 < r\<close>
      by (cases "x \<in> dom (map_of system)") (auto simp: dist_real_def dest!: bspec [of _ _ x])
    with near [of u] show ?case by (simp add: close_by_def dist_real_def abs_minus_commute)
  qed
qed

end
