section \<open>Numbers, and short ways to write syntax\<close>

theory Shorthands
  imports "../Semantics"
begin

lemma real_of_integer_simps [simp]:
  "real_of_integer 0 = 0"
  "real_of_integer 1 = 1"
  "real_of_integer (numeral k) = numeral k"
  "real_of_integer (- a) = - real_of_integer a"
  "real_of_integer (a + b) = real_of_integer a + real_of_integer b"
  "real_of_integer (a * b) = real_of_integer a * real_of_integer b"
  "real_of_integer (integer_of_nat n) = real n"
  by (simp_all add: real_of_integer_def)

lemma real_of_integer_signs [simp]:
  "real_of_integer a = 0 \<longleftrightarrow> a = 0"
  "0 < real_of_integer a \<longleftrightarrow> 0 < a"
  "real_of_integer a < 0 \<longleftrightarrow> a < 0"
  by (simp_all add: real_of_integer_def integer_eq_iff less_integer.rep_eq)

lemma inverse_in_nonzero [simp]: "b \<noteq> 0 \<Longrightarrow> inverse_in M b = inverse b"
  by (simp add: inverse_in_def)

abbreviation (input) natural :: "integer \<Rightarrow> term" where
  "natural n \<equiv> Num n 1"

abbreviation (input) compare_zero :: "relation \<Rightarrow> term \<Rightarrow> formula" where
  "compare_zero r e \<equiv> Compare r e (natural 0)"

definition truth :: "bool \<Rightarrow> formula" where
  "truth b = (if b then Truth else Falsity)"

lemma holds_truth [simp]: "holds M (truth b) s \<longleftrightarrow> b"
  by (simp add: truth_def)

primrec negated :: "relation \<Rightarrow> relation" where
  "negated Equal = Unequal"
| "negated Unequal = Equal"
| "negated Less = GreaterEqual"
| "negated LessEqual = Greater"
| "negated Greater = LessEqual"
| "negated GreaterEqual = Less"

lemma related_negated [simp]: "related (negated r) a b \<longleftrightarrow> \<not> related r a b"
  by (cases r) auto

lemmas formula_induction =
  formula.induct [where ?P2.0 = "\<lambda>_. True", simplified,
    case_names Truth Falsity Compare Predicate Not And Or Imply Equiv ForAll ThereExists Box Diamond]
lemmas program_induction =
  program.induct [where ?P1.0 = "\<lambda>_. True", simplified,
    case_names Assign AssignAny Test Ode Sequence Choice Loop DualGame]

end
