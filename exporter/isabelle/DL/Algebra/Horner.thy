section \<open>Polynomials with integer coefficients, in Horner form\<close>

theory Horner
  imports "../Syntax/Shorthands"
begin

text \<open>
  Over atoms \<open>x # xs\<close>, \<open>Horner a b\<close> stands for \<open>a + x * b\<close>, where \<open>a\<close> is over \<open>xs\<close> alone. So atoms
  need no numbers, and no operation compares them.
\<close>

datatype (plugins only: code size) polynomial = Constant integer | Horner polynomial polynomial

primrec polynomial_value :: "polynomial \<Rightarrow> real list \<Rightarrow> real" where
  "polynomial_value (Constant c) xs = real_of_integer c"
| "polynomial_value (Horner a b) xs = polynomial_value a (tl xs) + hd xs * polynomial_value b xs"

text \<open>A polynomial that is built with \<open>horner\<close> and has no atom is a \<open>Constant\<close>.\<close>

fun horner :: "polynomial \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "horner (Constant c) (Constant d) =
    (if d = 0 then Constant c else Horner (Constant c) (Constant d))"
| "horner a b = Horner a b"

lemma horner_value [simp]: "polynomial_value (horner a b) xs = polynomial_value (Horner a b) xs"
  by (cases "(a, b)" rule: horner.cases) simp_all

fun polynomial_add :: "polynomial \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "polynomial_add (Constant c) (Constant d) = Constant (c + d)"
| "polynomial_add (Constant c) (Horner a b) =
    (if c = 0 then Horner a b else Horner (polynomial_add (Constant c) a) b)"
| "polynomial_add (Horner a b) (Constant c) =
    (if c = 0 then Horner a b else Horner (polynomial_add a (Constant c)) b)"
| "polynomial_add (Horner a b) (Horner a' b') = horner (polynomial_add a a') (polynomial_add b b')"

lemma add_value [simp]:
  "polynomial_value (polynomial_add p q) xs = polynomial_value p xs + polynomial_value q xs"
  by (induction p q arbitrary: xs rule: polynomial_add.induct) (simp_all add: algebra_simps)

primrec scale_all :: "integer \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "scale_all c (Constant d) = Constant (c * d)"
| "scale_all c (Horner a b) = Horner (scale_all c a) (scale_all c b)"

definition scale :: "integer \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "scale c p = (if c = 0 then Constant 0 else if c = 1 then p else scale_all c p)"

lemma scale_value [simp]:
  "polynomial_value (scale c p) xs = real_of_integer c * polynomial_value p xs"
proof -
  have "polynomial_value (scale_all c p) xs = real_of_integer c * polynomial_value p xs"
    by (induction p arbitrary: xs) (simp_all add: algebra_simps)
  then show ?thesis by (simp add: scale_def)
qed

text \<open>Applies \<open>f\<close> to the coefficient of each power of the first atom.\<close>

primrec map_coefficients :: "(polynomial \<Rightarrow> polynomial) \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "map_coefficients f (Constant c) = horner (f (Constant c)) (Constant 0)"
| "map_coefficients f (Horner a b) = horner (f a) (map_coefficients f b)"

primrec polynomial_mul :: "polynomial \<Rightarrow> polynomial \<Rightarrow> polynomial" where
  "polynomial_mul (Constant c) q = scale c q"
| "polynomial_mul (Horner a b) q = (if q = Constant 0 then q else
    polynomial_add (map_coefficients (polynomial_mul a) q) (horner (Constant 0) (polynomial_mul b q)))"

lemma mul_value [simp]:
  "polynomial_value (polynomial_mul p q) xs = polynomial_value p xs * polynomial_value q xs"
proof (induction p arbitrary: q xs)
  case (Horner a b)
  have "polynomial_value (map_coefficients (polynomial_mul a) q) xs =
      polynomial_value a (tl xs) * polynomial_value q xs"
    by (induction q) (simp_all add: Horner.IH(1) algebra_simps)
  then show ?case by (simp add: Horner.IH(2) algebra_simps)
qed simp

end
