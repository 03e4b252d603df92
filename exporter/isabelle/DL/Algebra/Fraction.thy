section \<open>A polynomial over one denominator\<close>

theory Fraction
  imports Horner
begin

datatype (plugins only: code) fraction = Over polynomial integer

primrec means :: "real list \<Rightarrow> fraction \<Rightarrow> real \<Rightarrow> bool" where
  "means xs (Over p d) v \<longleftrightarrow> polynomial_value p xs = real_of_integer d * v"

text \<open>The result of a failed computation. It means every number, so nothing follows from it.\<close>

definition failed :: fraction where
  "failed = Over (Constant 0) 0"

lemma failed_means [simp]: "means xs failed v"
  by (simp add: failed_def)

definition whole :: "integer \<Rightarrow> fraction" where
  "whole c = Over (Constant c) 1"

lemma whole_means [simp]: "means xs (whole c) v \<longleftrightarrow> v = real_of_integer c"
  by (auto simp: whole_def)

fun fraction_add :: "fraction \<Rightarrow> fraction \<Rightarrow> fraction" where
  "fraction_add (Over p d) (Over q e) = (if d = e then Over (polynomial_add p q) d else
    let shared = gcd d e; for_p = e div shared; for_q = d div shared
    in Over (polynomial_add (scale for_p p) (scale for_q q)) (d * for_p))"

lemma common_multiple: "e * (d div gcd d e) = d * (e div gcd d (e :: integer))"
  including integer.lifting by transfer (simp add: div_mult_swap mult.commute)

lemma add_means: "means xs a v \<Longrightarrow> means xs b w \<Longrightarrow> means xs (fraction_add a b) (v + w)"
proof (induction a b rule: fraction_add.induct)
  case (1 p d q e)
  with arg_cong [OF common_multiple [of e d], of real_of_integer] show ?case
    by (auto simp: Let_def algebra_simps)
qed

fun fraction_mul :: "fraction \<Rightarrow> fraction \<Rightarrow> fraction" where
  "fraction_mul (Over p d) (Over q e) = Over (polynomial_mul p q) (d * e)"

lemma mul_means: "means xs a v \<Longrightarrow> means xs b w \<Longrightarrow> means xs (fraction_mul a b) (v * w)"
  by (cases a; cases b) simp

definition fraction_neg :: "fraction \<Rightarrow> fraction" where
  "fraction_neg a = fraction_mul (whole (- 1)) a"

lemma neg_means: "means xs a v \<Longrightarrow> means xs (fraction_neg a) (- v)"
  using mul_means [of xs "whole (- 1)" "- 1" a v] by (simp add: fraction_neg_def)

definition fraction_sub :: "fraction \<Rightarrow> fraction \<Rightarrow> fraction" where
  "fraction_sub a b = fraction_add a (fraction_neg b)"

lemma sub_means: "means xs a v \<Longrightarrow> means xs b w \<Longrightarrow> means xs (fraction_sub a b) (v - w)"
  unfolding fraction_sub_def diff_conv_add_uminus by (intro add_means neg_means)

definition fraction_square :: "fraction \<Rightarrow> fraction" where
  "fraction_square a = fraction_mul a a"

lemma square_means: "means xs a v \<Longrightarrow> means xs (fraction_square a) (v\<^sup>2)"
  unfolding fraction_square_def power2_eq_square by (rule mul_means)

primrec fraction_pow :: "fraction \<Rightarrow> nat \<Rightarrow> fraction" where
  "fraction_pow a 0 = whole 1"
| "fraction_pow a (Suc n) = fraction_mul a (fraction_pow a n)"

lemma pow_means: "means xs a v \<Longrightarrow> means xs (fraction_pow a n) (v ^ n)"
  by (induction n) (simp_all add: mul_means)

text \<open>The exact inverse of a nonzero constant, and \<open>otherwise\<close> for anything else.\<close>

fun fraction_inverse :: "fraction \<Rightarrow> fraction \<Rightarrow> fraction" where
  "fraction_inverse (Over (Constant c) d) otherwise =
    (if c = 0 then otherwise else if c < 0 then Over (Constant (- d)) (- c) else Over (Constant d) c)"
| "fraction_inverse _ otherwise = otherwise"

lemma inverse_means:
  "means xs a v \<Longrightarrow> means xs otherwise (inverse_in M v) \<Longrightarrow>
    means xs (fraction_inverse a otherwise) (inverse_in M v)"
  by (induction a otherwise rule: fraction_inverse.induct) (cases "v = 0"; auto)+

text \<open>A number with the sign of the fraction, if that has no atom.\<close>

fun constant_sign :: "fraction \<Rightarrow> integer option" where
  "constant_sign (Over (Constant c) d) = (if 0 < d then Some c else None)"
| "constant_sign _ = None"

lemma constant_sign_means:
  assumes "constant_sign a = Some c" and "means xs a v"
  shows "(c < 0 \<longleftrightarrow> v < 0) \<and> (c = 0 \<longleftrightarrow> v = 0)"
proof -
  obtain d where "0 < real_of_integer d" and "real_of_integer c = real_of_integer d * v"
    using assms by (auto elim!: constant_sign.elims split: if_splits)
  then show ?thesis unfolding real_of_integer_signs(1,3) [symmetric]
    by (auto simp: mult_less_0_iff simp del: real_of_integer_signs)
qed

end
