section \<open>Real arithmetic: one rule for witnesses, and the facts that define the opaque atoms\<close>

theory Arithmetic
  imports "../Algebra/Expansion" LieDerivative FirstOrder
begin

datatype (plugins only: code) witness =
    Assumption signed
  | Natural integer
  | Square combination
  | Multiple combination witness
  | Sum "witness list"
  | Product "witness list"

text \<open>What the shape of a witness shows about its value, in a state that falsifies the sequent.\<close>

datatype (plugins only: code) known = Zero | Nonnegative | Positive

primrec has_sign :: "known \<Rightarrow> real \<Rightarrow> bool" where
  "has_sign Zero v \<longleftrightarrow> v = 0"
| "has_sign Nonnegative v \<longleftrightarrow> 0 \<le> v"
| "has_sign Positive v \<longleftrightarrow> 0 < v"

type_synonym evaluated = "fraction \<times> known"

fun evaluated_sum :: "evaluated \<Rightarrow> evaluated \<Rightarrow> evaluated" where
  "evaluated_sum (a, k) (b, l) = (fraction_add a b,
    case k of Zero \<Rightarrow> l | Nonnegative \<Rightarrow> if l = Positive then l else k | Positive \<Rightarrow> k)"

fun evaluated_product :: "evaluated \<Rightarrow> evaluated \<Rightarrow> evaluated" where
  "evaluated_product (a, k) (b, l) = (fraction_mul a b,
    case k of Zero \<Rightarrow> k | Nonnegative \<Rightarrow> if l = Zero then l else k | Positive \<Rightarrow> l)"

fun evaluated_multiple :: "fraction \<Rightarrow> evaluated \<Rightarrow> evaluated" where
  "evaluated_multiple factor (a, k) = (if k = Zero then fraction_mul factor a else failed, Zero)"

text \<open>The larger side minus the smaller; for a disequation, the square of the difference.\<close>

primrec gap :: "relation \<Rightarrow> fraction \<Rightarrow> fraction \<Rightarrow> evaluated" where
  "gap Equal a b = (fraction_sub a b, Zero)"
| "gap Unequal a b = (fraction_square (fraction_sub a b), Positive)"
| "gap Less a b = (fraction_sub b a, Positive)"
| "gap LessEqual a b = (fraction_sub b a, Nonnegative)"
| "gap Greater a b = (fraction_sub a b, Positive)"
| "gap GreaterEqual a b = (fraction_sub a b, Nonnegative)"

definition hypothesis :: "term list \<Rightarrow> signed \<Rightarrow> evaluated" where
  "hypothesis atoms f = (case snd f of
    Compare r a b \<Rightarrow> gap (if fst f = Left then r else negated r) (expand atoms a) (expand atoms b)
  | _ \<Rightarrow> (failed, Zero))"

primrec evaluate :: "term list \<Rightarrow> witness \<Rightarrow> evaluated" where
  "evaluate atoms (Assumption f) = hypothesis atoms f"
| "evaluate atoms (Natural n) =
    (if n < 0 then failed else whole n, if n = 0 then Zero else Positive)"
| "evaluate atoms (Square base) = (fraction_square (expand_combination atoms base), Nonnegative)"
| "evaluate atoms (Multiple factor w) =
    evaluated_multiple (expand_combination atoms factor) (evaluate atoms w)"
| "evaluate atoms (Sum parts) = fold evaluated_sum (map (evaluate atoms) parts) (whole 0, Zero)"
| "evaluate atoms (Product parts) =
    fold evaluated_product (map (evaluate atoms) parts) (whole 1, Positive)"

primrec hypotheses :: "witness \<Rightarrow> signed list" where
  "hypotheses (Assumption f) = [f]"
| "hypotheses (Natural n) = []"
| "hypotheses (Square base) = []"
| "hypotheses (Multiple factor w) = hypotheses w"
| "hypotheses (Sum parts) = concat (map hypotheses parts)"
| "hypotheses (Product parts) = concat (map hypotheses parts)"

primrec witness_terms :: "witness \<Rightarrow> term list" where
  "witness_terms (Assumption f) = (case snd f of Compare r a b \<Rightarrow> [a, b] | _ \<Rightarrow> [])"
| "witness_terms (Natural n) = []"
| "witness_terms (Square base) = map snd base"
| "witness_terms (Multiple factor w) = map snd factor @ witness_terms w"
| "witness_terms (Sum parts) = concat (map witness_terms parts)"
| "witness_terms (Product parts) = concat (map witness_terms parts)"

fun contradictory :: "evaluated \<Rightarrow> bool" where
  "contradictory (a, k) \<longleftrightarrow> (case constant_sign a of
    Some c \<Rightarrow> c < 0 \<or> k = (if c = 0 then Positive else Zero)
  | None \<Rightarrow> False)"

definition arithmetic :: "witness \<Rightarrow> inference option" where
  "arithmetic w = (if contradictory (evaluate (fold collect (witness_terms w) []) w)
    then infer (hypotheses w) [] else None)"

definition truthful :: "real list \<Rightarrow> evaluated \<Rightarrow> bool" where
  "truthful xs a \<longleftrightarrow> (\<exists>v. means xs (fst a) v \<and> has_sign (snd a) v)"

lemma truthfulI: "means xs a v \<Longrightarrow> has_sign k v \<Longrightarrow> truthful xs (a, k)"
  by (auto simp: truthful_def)

lemma truthfulE:
  assumes "truthful xs e"
  obtains a k v where "e = (a, k)" and "means xs a v" and "has_sign k v"
  using assms by (cases e) (auto simp: truthful_def)

lemma failed_truthful [simp]: "truthful xs (failed, k)"
  by (cases k) (auto simp: truthful_def intro: zero_less_one)

lemma sum_truthful: "truthful xs a \<Longrightarrow> truthful xs b \<Longrightarrow> truthful xs (evaluated_sum a b)"
proof (elim truthfulE)
  fix p k v q l w
  assume "a = (p, k)" "b = (q, l)" "has_sign k v" "has_sign l w" and both: "means xs p v" "means xs q w"
  then show ?thesis by (cases k; cases l) (auto intro!: truthfulI [OF add_means [OF both]])
qed

lemma product_truthful: "truthful xs a \<Longrightarrow> truthful xs b \<Longrightarrow> truthful xs (evaluated_product a b)"
proof (elim truthfulE)
  fix p k v q l w
  assume "a = (p, k)" "b = (q, l)" "has_sign k v" "has_sign l w" and both: "means xs p v" "means xs q w"
  then show ?thesis by (cases k; cases l) (auto intro!: truthfulI [OF mul_means [OF both]])
qed

lemma fold_truthful:
  assumes "\<And>a b. truthful xs a \<Longrightarrow> truthful xs b \<Longrightarrow> truthful xs (combine a b)"
  shows "\<forall>a \<in> set parts. truthful xs a \<Longrightarrow> truthful xs start \<Longrightarrow> truthful xs (fold combine parts start)"
  by (induction parts arbitrary: start) (simp_all add: assms)

lemma gap_truthful:
  assumes "means xs a v" and "means xs b w" and "related r v w"
  shows "truthful xs (gap r a b)"
proof -
  note differences = sub_means [OF assms(1,2)] sub_means [OF assms(2,1)]
  from assms(3) show ?thesis
    by (cases r) (auto intro!: differences [THEN truthfulI] truthfulI [OF square_means [OF differences(1)]])
qed

lemma evaluate_truthful:
  "list_all (assumed M s) (hypotheses w) \<Longrightarrow> truthful (map (\<lambda>e. value M e s) atoms) (evaluate atoms w)"
proof (induction w)
  case (Assumption f)
  then show ?case
    by (cases f) (auto simp: hypothesis_def intro!: gap_truthful expand_sound split: formula.split)
next
  case (Natural n)
  show ?case by (auto intro: truthfulI [of _ _ "real_of_integer n"])
next
  case (Square base)
  from combination_sound [of M s atoms base] show ?case
    by (auto intro!: truthfulI [OF square_means])
next
  case (Multiple factor w)
  with combination_sound [of M s atoms factor] show ?case
    by (auto elim!: truthfulE intro!: truthfulI [OF mul_means])
next
  case (Sum parts)
  show ?case unfolding evaluate.simps
    by (rule fold_truthful [OF sum_truthful])
      (use Sum in \<open>auto simp: list_all_iff intro: truthfulI [of _ _ 0]\<close>)
next
  case (Product parts)
  show ?case unfolding evaluate.simps
    by (rule fold_truthful [OF product_truthful])
      (use Product in \<open>auto simp: list_all_iff intro: truthfulI [of _ _ 1]\<close>)
qed

lemma truthful_consistent: "truthful xs a \<Longrightarrow> \<not> contradictory a"
proof (elim truthfulE)
  fix p k v
  assume "a = (p, k)" and "has_sign k v" and "means xs p v"
  with constant_sign_means [of p _ xs v] show ?thesis by (cases k) (auto split: option.split)
qed

lemma arithmetic_sound: "sound (arithmetic w)"
  by (auto simp: arithmetic_def intro!: soundI dest: evaluate_truthful [THEN truthful_consistent])

text \<open>
  All that is known of a quotient, root, absolute value, minimum or maximum, and the one
  fact about a built-in function.
\<close>

definition "define" :: "term \<Rightarrow> inference option" where
  "define e = (
    let cases = \<lambda>a b if_less otherwise. adding
      (Or (And (Compare Less a b) (Compare Equal e if_less))
        (And (Compare GreaterEqual a b) (Compare Equal e otherwise)))
    in case e of
      Div a b \<Rightarrow> adding
        (Imply (compare_zero Unequal b) (Compare Equal (Mul b (Div (natural 1) b)) (natural 1)))
    | Root a n \<Rightarrow> if n = 0 then None else adding
        (Imply (compare_zero GreaterEqual a)
          (And (compare_zero GreaterEqual e) (Compare Equal (Pow e n) a)))
    | Abs a \<Rightarrow> cases a (natural 0) (Neg a) a
    | Min a b \<Rightarrow> cases a b a b
    | Max a b \<Rightarrow> cases a b b a
    | Apply f arguments \<Rightarrow> Option.bind (function_fact f arguments) adding
    | _ \<Rightarrow> None)"

lemma define_sound: "sound (define e)"
proof (cases e)
  case (Apply f arguments)
  then show ?thesis
    by (cases "function_fact f arguments") (simp_all add: define_def adding_valid function_fact_sound)
qed (auto simp: define_def root_in_def intro!: adding_valid)

definition intermediate_value :: "name \<Rightarrow> term \<Rightarrow> term \<Rightarrow> term \<Rightarrow> inference option" where
  "intermediate_value x p low high = (
    if polynomial_in x p \<and> \<not> term_mentions x low \<and> \<not> term_mentions x high
    then adding (Imply
      (And (Compare LessEqual low high)
        (And (compare_zero LessEqual (term_substitute x low p))
          (compare_zero GreaterEqual (term_substitute x high p))))
      (ThereExists x (And (Compare LessEqual low (Var x))
        (And (Compare LessEqual (Var x) high) (compare_zero Equal p)))))
    else None)"

lemma intermediate_value_sound: "sound (intermediate_value x p low high)"
  by (auto simp: intermediate_value_def value_update
      intro!: adding_valid IVT DERIV_isCont [OF polynomial_derivative_sound])

end
