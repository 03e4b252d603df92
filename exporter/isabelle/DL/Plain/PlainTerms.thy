section \<open>Terms and symbols in plain mathematics\<close>

theory PlainTerms
  imports "../Rules/BuiltinFunctions"
begin

text \<open>The interpretation in which every operator is Isabelle's own, so that \<open>1 / 0 = 0\<close>.\<close>

definition usual_interpretation ::
  "(name \<Rightarrow> real list \<Rightarrow> real) \<Rightarrow> (name \<Rightarrow> real list \<Rightarrow> bool) \<Rightarrow> interpretation"
where
  "usual_interpretation F P = \<lparr>
    function_of = F(
      builtin ''ln'' := \<lambda>vs. ln (hd vs), builtin ''arcsin'' := \<lambda>vs. arcsin (hd vs),
      builtin ''pow'' := \<lambda>vs. hd vs powr hd (tl vs)),
    predicate_of = P, inverse_of_zero = 0, root_of_negative = root\<rparr>"

lemma usual_operators:
  fixes F P
  defines "M \<equiv> usual_interpretation F P"
  shows "inverse_in M b = inverse b" and "root_in M n a = root n a"
    and "function_in M (builtin ''ln'') [a] = ln a"
    and "function_in M (builtin ''arcsin'') [a] = arcsin a"
    and "function_in M (builtin ''pow'') [a, b] = a powr b"
    and "predicate_of M p vs = P p vs"
  by (simp_all add: M_def usual_interpretation_def inverse_in_def root_in_def function_in.simps)

lemma usual_function:
  "\<not> is_builtin f \<Longrightarrow> function_of (usual_interpretation F P) f vs = F f vs"
  by (auto simp: usual_interpretation_def is_builtin_def fun_upd_apply)

lemma plain_differentiable:
  "predicate_in M (builtin (''differentiable_'' @ f)) [a] \<longleftrightarrow>
    ((\<lambda>u. function_in M f [u]) has_real_derivative function_in M (primed f) [a]) (at a)"
  by (simp add: predicate_in_def)

lemma plain_numbers:
  "a / b = a * inverse b"
  "a * inverse 1 = (a :: real)"
  "inverse_in M 1 = inverse 1"
  "inverse_in M (numeral k) = inverse (numeral k)"
  "sqrt = root 2"
  for a b :: real
  by (rule divide_inverse) (simp_all add: sqrt_def)

end
