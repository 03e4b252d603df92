section \<open>Expanding terms to polynomials over variables and opaque atoms\<close>

theory Expansion
  imports Fraction
begin

text \<open>Atoms are the same only when they are the same term.\<close>

primrec atom :: "term list \<Rightarrow> term \<Rightarrow> fraction" where
  "atom [] e = failed"
| "atom (first # rest) e = (if first = e then Over (Horner (Constant 0) (Constant 1)) 1
    else case atom rest e of Over p d \<Rightarrow> Over (Horner p (Constant 0)) d)"

primrec expand :: "term list \<Rightarrow> term \<Rightarrow> fraction" where
  "expand atoms (Var x) = atom atoms (Var x)"
| "expand atoms (Num n d) = (if d = 0 then failed else Over (Constant n) d)"
| "expand atoms (Neg a) = fraction_neg (expand atoms a)"
| "expand atoms (Add a b) = fraction_add (expand atoms a) (expand atoms b)"
| "expand atoms (Sub a b) = fraction_sub (expand atoms a) (expand atoms b)"
| "expand atoms (Mul a b) = fraction_mul (expand atoms a) (expand atoms b)"
| "expand atoms (Div a b) =
    fraction_mul (expand atoms a) (fraction_inverse (expand atoms b) (atom atoms (Div (natural 1) b)))"
| "expand atoms (Pow a n) = fraction_pow (expand atoms a) n"
| "expand atoms (Root a n) = atom atoms (Root a n)"
| "expand atoms (Abs a) = atom atoms (Abs a)"
| "expand atoms (Min a b) = atom atoms (Min a b)"
| "expand atoms (Max a b) = atom atoms (Max a b)"
| "expand atoms (Apply f arguments) = atom atoms (Apply f arguments)"

type_synonym combination = "(integer \<times> term) list"

fun expand_combination :: "term list \<Rightarrow> combination \<Rightarrow> fraction" where
  "expand_combination atoms [] = whole 0"
| "expand_combination atoms ((c, e) # rest) =
    fraction_add (fraction_mul (whole c) (expand atoms e)) (expand_combination atoms rest)"

text \<open>Adds the atoms of a term to a list. Nothing is proved of it: a missing atom gives \<open>failed\<close>.\<close>

primrec note_atom :: "term \<Rightarrow> term list \<Rightarrow> term list" where
  "note_atom e [] = [e]"
| "note_atom e (first # rest) = first # (if first = e then rest else note_atom e rest)"

definition note_reciprocal :: "term \<Rightarrow> term list \<Rightarrow> term list" where
  "note_reciprocal e atoms = (if (case e of Num n d \<Rightarrow> n \<noteq> 0 | _ \<Rightarrow> False) then atoms
    else note_atom (Div (natural 1) e) atoms)"

primrec collect :: "term \<Rightarrow> term list \<Rightarrow> term list" where
  "collect (Var x) atoms = note_atom (Var x) atoms"
| "collect (Num n d) atoms = atoms"
| "collect (Neg a) atoms = collect a atoms"
| "collect (Add a b) atoms = collect b (collect a atoms)"
| "collect (Sub a b) atoms = collect b (collect a atoms)"
| "collect (Mul a b) atoms = collect b (collect a atoms)"
| "collect (Div a b) atoms = note_reciprocal b (collect b (collect a atoms))"
| "collect (Pow a n) atoms = collect a atoms"
| "collect (Root a n) atoms = note_atom (Root a n) atoms"
| "collect (Abs a) atoms = note_atom (Abs a) atoms"
| "collect (Min a b) atoms = note_atom (Min a b) atoms"
| "collect (Max a b) atoms = note_atom (Max a b) atoms"
| "collect (Apply f arguments) atoms = note_atom (Apply f arguments) atoms"

abbreviation stands_for :: "interpretation \<Rightarrow> state \<Rightarrow> term list \<Rightarrow> fraction \<Rightarrow> real \<Rightarrow> bool" where
  "stands_for M s atoms \<equiv> means (map (\<lambda>e. value M e s) atoms)"

lemma atom_sound: "v = value M e s \<Longrightarrow> stands_for M s atoms (atom atoms e) v"
  by (induction atoms) (auto split: fraction.split)

lemma expand_sound: "stands_for M s atoms (expand atoms e) (value M e s)"
  by (induction e)
    (auto intro!: atom_sound neg_means add_means sub_means mul_means inverse_means pow_means)

lemma combination_sound: "\<exists>v. stands_for M s atoms (expand_combination atoms parts) v"
proof (induction parts)
  case (Cons part rest)
  then show ?case
    by (cases part) (fastforce intro: add_means mul_means expand_sound whole_means [THEN iffD2])
qed simp

definition same_polynomial :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "same_polynomial a b \<longleftrightarrow> constant_sign (expand (collect (Sub a b) []) (Sub a b)) = Some 0"

lemma same_polynomial_sound: "same_polynomial a b \<Longrightarrow> value M a s = value M b s"
  unfolding same_polynomial_def by (drule constant_sign_means [OF _ expand_sound [of M s]]) simp

end
