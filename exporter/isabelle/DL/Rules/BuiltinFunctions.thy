section \<open>All that is known of the built-in functions: one fact about each, and its derivative\<close>

theory BuiltinFunctions
  imports "../Analysis/Calculus" "../Sequent"
begin

abbreviation (input) call :: "string \<Rightarrow> term list \<Rightarrow> term" where
  "call f \<equiv> Apply (builtin f)"

definition function_fact :: "name \<Rightarrow> term list \<Rightarrow> formula option" where
  "function_fact f arguments = (
    let e = Apply f arguments; at_zero = \<lambda>v. Some (Compare Equal (Apply f [natural 0]) (natural v))
    in case arguments of
      [] \<Rightarrow>
        if f = builtin ''pi'' then Some (And (compare_zero Greater e)
          (And (compare_zero Equal (call ''sin'' [e]))
            (ForAll ''x'' (Imply (And (compare_zero Greater (Var ''x'')) (Compare Less (Var ''x'') e))
              (compare_zero Greater (call ''sin'' [Var ''x'']))))))
        else None
    | [a] \<Rightarrow>
        if among [builtin ''exp'', builtin ''cos''] f then at_zero 1
        else if among [builtin ''sin'', builtin ''tanh'', builtin ''arctan'', builtin ''arcsin''] f
        then at_zero 0
        else if f = builtin ''ln''
        then Some (Imply (compare_zero Greater a) (Compare Equal (call ''exp'' [e]) a))
        else None
    | [a, b] \<Rightarrow>
        if f = builtin ''pow'' then Some (Imply (compare_zero Greater a)
          (Compare Equal e (call ''exp'' [Mul b (call ''ln'' [a])])))
        else None
    | _ \<Rightarrow> None)"

lemma function_in_builtin [simp]:
  "function_in M (builtin ''pi'') [] = pi"
  "function_in M (builtin ''exp'') [a] = exp a"
  "0 < a \<Longrightarrow> function_in M (builtin ''ln'') [a] = ln a"
  "function_in M (builtin ''sin'') [a] = sin a"
  "function_in M (builtin ''cos'') [a] = cos a"
  "function_in M (builtin ''tanh'') [a] = tanh a"
  "function_in M (builtin ''arctan'') [a] = arctan a"
  "\<bar>a\<bar> < 1 \<Longrightarrow> function_in M (builtin ''arcsin'') [a] = arcsin a"
  "0 < a \<Longrightarrow> function_in M (builtin ''pow'') [a, b] = a powr b"
  by simp_all

definition is_builtin :: "name \<Rightarrow> bool" where
  "is_builtin f \<longleftrightarrow> take 1 f = [CHR 0x5C]"

lemma function_in_undefined: "\<not> is_builtin f \<Longrightarrow> function_in M f arguments = function_of M f arguments"
proof -
  assume "\<not> is_builtin f"
  then have "f \<noteq> builtin g" for g by (auto simp: is_builtin_def)
  then show ?thesis by (cases "(M, f, arguments)" rule: function_in.cases) simp_all
qed

lemma predicate_in_undefined: "\<not> is_builtin p \<Longrightarrow> predicate_in M p arguments = predicate_of M p arguments"
  by (cases p) (auto simp: predicate_in_def is_builtin_def)

declare function_in.simps [simp del]

lemma function_fact_sound:
  assumes "function_fact f arguments = Some p"
  shows "holds M p s"
proof -
  consider "arguments = []" | a where "arguments = [a]" | a b where "arguments = [a, b]"
    | a b c rest where "arguments = a # b # c # rest"
    by (metis list.exhaust)
  then show ?thesis
  proof cases
    case 1
    with assms show ?thesis by (auto simp: function_fact_def Let_def sin_gt_zero split: if_split_asm)
  next
    case (2 a)
    with assms consider
        "f = builtin ''exp'' \<or> f = builtin ''cos''" "p = Compare Equal (Apply f [natural 0]) (natural 1)"
      | "f = builtin ''sin'' \<or> f = builtin ''tanh'' \<or> f = builtin ''arctan'' \<or> f = builtin ''arcsin''"
        "p = Compare Equal (Apply f [natural 0]) (natural 0)"
      | "p = Imply (compare_zero Greater a) (Compare Equal (call ''exp'' [call ''ln'' [a]]) a)"
      by (simp add: function_fact_def among_iff Let_def split: if_split_asm)
    then show ?thesis by (cases; (elim disjE)?; simp)
  next
    case (3 a b)
    with assms show ?thesis by (auto simp: function_fact_def Let_def powr_def split: if_split_asm)
  qed (use assms in \<open>simp add: function_fact_def\<close>)
qed

subsection \<open>Derivatives\<close>

text \<open>Whether a name has no meaning of its own.\<close>

definition is_plain :: "name \<Rightarrow> bool" where
  "is_plain f \<longleftrightarrow> list_all (\<lambda>c. c \<noteq> CHR 0x5C \<and> c \<noteq> CHR 0x27) f"

text \<open>The derivative at \<open>a\<close> of a function of one argument, and the guards under which it has that.\<close>

definition slope :: "name \<Rightarrow> term \<Rightarrow> (term \<times> formula list) option" where
  "slope f a = (
    if f = builtin ''exp'' then Some (call ''exp'' [a], [])
    else if f = builtin ''ln'' then Some (Div (natural 1) a, [compare_zero Greater a])
    else if f = builtin ''sin'' then Some (call ''cos'' [a], [])
    else if f = builtin ''cos'' then Some (Neg (call ''sin'' [a]), [])
    else if f = builtin ''tanh'' then Some (Sub (natural 1) (Pow (call ''tanh'' [a]) 2), [])
    else if f = builtin ''arctan'' then Some (Div (natural 1) (Add (natural 1) (Pow a 2)), [])
    else if f = builtin ''arcsin'' then Some
      (Div (natural 1) (Root (Sub (natural 1) (Pow a 2)) 2), [Compare Less (Pow a 2) (natural 1)])
    else if is_plain f then Some (Apply (primed f) [a], [Predicate (builtin ''differentiable_'' @ f) [a]])
    else None)"

lemma rate_within:
  assumes "has_rate g a d" and "open S" and "a \<in> S" and "\<And>u. u \<in> S \<Longrightarrow> f u = g u"
  shows "has_rate f a d"
  using assms by (intro has_field_derivative_transform_within_open [OF assms(1-3)]) simp

lemma rate_inverse: "b \<noteq> 0 \<Longrightarrow> has_rate (inverse_in M) b (- (inverse b * inverse b))"
  by (rule rate_within [of inverse _ _ "- {0}"]) (auto intro!: derivative_eq_intros)

lemma rate_root:
  assumes "0 < a"
  shows "has_rate (root_in M n) a (root_in M n a * inverse_in M (real n * a))"
proof (rule rate_within [of "root n" _ _ "{0<..}"])
  show "has_rate (root n) a (root_in M n a * inverse_in M (real n * a))"
  proof (cases n)
    case 0
    have "root 0 = (\<lambda>_. 0)" by (simp add: fun_eq_iff)
    with 0 assms show ?thesis by (simp add: root_in_def)
  next
    case (Suc m)
    then have "0 < n" by simp
    with assms have "root n a * root n a ^ (n - Suc 0) = a" and "0 < root n a"
      by (simp_all add: Suc flip: power_Suc)
    with assms \<open>0 < n\<close> show ?thesis
      by (intro DERIV_cong [OF DERIV_real_root]) (simp_all add: root_in_def field_simps)
  qed
qed (use assms in \<open>simp_all add: root_in_def\<close>)

lemma rate_ln: "0 < a \<Longrightarrow> has_rate (\<lambda>u. function_in M (builtin ''ln'') [u]) a (inverse a)"
  by (rule rate_within [OF DERIV_ln, of _ "{0<..}"]) simp_all

lemma rate_arcsin:
  assumes "a\<^sup>2 < 1"
  shows "has_rate (\<lambda>u. function_in M (builtin ''arcsin'') [u]) a (inverse (sqrt (1 - a\<^sup>2)))"
  using assms unfolding abs_square_less_1
  by (intro rate_within [OF DERIV_arcsin, of _ "{- 1<..<1}"]) auto

lemma rate_tanh: "has_rate tanh a (1 - (tanh a)\<^sup>2)"
  by (auto intro!: derivative_eq_intros)

lemma slope_sound:
  assumes "slope f a = Some (df, guards)" and "list_all (\<lambda>p. holds M p s) guards"
  shows "has_rate (\<lambda>u. function_in M f [u]) (value M a s) (value M df s)"
proof -
  have "1 + (value M a s)\<^sup>2 \<noteq> 0" by (simp add: add_nonneg_eq_0_iff)
  with assms rate_ln rate_arcsin [unfolded sqrt_def] show ?thesis
    by (auto simp: slope_def predicate_in_def root_in_def rate_tanh DERIV_arctan split: if_split_asm)
qed

lemma rate_power:
  assumes a: "has_rate a t da" and b: "has_rate b t db" and positive: "0 < a t"
  shows "has_rate (\<lambda>u. function_in M (builtin ''pow'') [a u, b u]) t
    (a t powr b t * (db * ln (a t) + b t * da / a t))"
proof -
  have "\<forall>\<^sub>F u in nhds t. 0 < a u"
    using DERIV_isCont [OF a] positive by (simp add: isCont_def tendsto_at_iff_tendsto_nhds order_tendstoD)
  then have "\<forall>\<^sub>F u in nhds t. function_in M (builtin ''pow'') [a u, b u] = a u powr b u"
    by eventually_elim simp
  from DERIV_cong_ev [OF refl this refl] DERIV_powr [OF a positive b] show ?thesis
    by (simp add: mult.commute)
qed

end
