(** How statements are written. Operators bind as they do elsewhere in Coq, and a modality binds
    as negation does. A variable is its name in quotes. *)

From Coq Require Import ZArith.
From DL Require Export Semantics.

Declare Scope term_scope.
Declare Scope formula_scope.
Declare Scope program_scope.
Delimit Scope term_scope with term.
Delimit Scope formula_scope with formula.
Delimit Scope program_scope with program.
Bind Scope term_scope with term.
Bind Scope formula_scope with formula.
Bind Scope program_scope with program.

Open Scope string_scope.
Open Scope list_scope.
Open Scope R_scope.

Definition variable (x : string) : term := Var x.
Coercion variable : string >-> term.

(** 1.25 is [Num (125 # 100)]. *)
Definition numeral (number : Number.number) : option term :=
  let size whole part :=
    let scale := Nat.iter (Decimal.nb_digits part) (Pos.mul 10) 1%positive in
    Num (Qmake (Z.of_uint (Decimal.app whole part)) scale) in
  match number with
  | Number.Decimal (Decimal.Decimal (Decimal.Pos whole) part) => Some (size whole part)
  | Number.Decimal (Decimal.Decimal (Decimal.Neg whole) part) => Some (Neg (size whole part))
  | _ => None
  end.

Definition whole_number (e : term) : option Number.int :=
  match e with
  | Num (Qmake n 1) => if Z.leb 0 n then Some (Z.to_num_int n) else None
  | _ => None
  end.

Number Notation term numeral whole_number : term_scope.

Notation "- a" := (Neg a%term) : term_scope.
Notation "a + b" := (Add a%term b%term) : term_scope.
Notation "a - b" := (Sub a%term b%term) : term_scope.
Notation "a * b" := (Mul a%term b%term) : term_scope.
Notation "a / b" := (Div a%term b%term) : term_scope.
Notation "a ^ n" := (Pow a%term n%nat) : term_scope.

Notation "a = b" := (Compare Equal a%term b%term) : formula_scope.
Notation "a <> b" := (Compare Unequal a%term b%term) : formula_scope.
Notation "a < b" := (Compare Less a%term b%term) : formula_scope.
Notation "a <= b" := (Compare LessEqual a%term b%term) : formula_scope.
Notation "a > b" := (Compare Greater a%term b%term) : formula_scope.
Notation "a >= b" := (Compare GreaterEqual a%term b%term) : formula_scope.

Notation "~ p" := (Not p%formula) : formula_scope.
Notation "p /\ q" := (And p%formula q%formula) : formula_scope.
Notation "p \/ q" := (Or p%formula q%formula) : formula_scope.
Notation "p -> q" := (Imply p%formula q%formula) : formula_scope.
Notation "p <-> q" := (Equiv p%formula q%formula) : formula_scope.
Notation "[{ a }] p" := (Box a%program p%formula)
  (at level 75, a at level 200, right associativity) : formula_scope.
Notation "<{ a }> p" := (Diamond a%program p%formula)
  (at level 75, a at level 200, right associativity) : formula_scope.

Notation "x ::= e" := (Assign x%string e%term) (at level 70) : program_scope.
Notation "a ;; b" := (Sequence a%program b%program)
  (at level 80, right associativity) : program_scope.
Notation "a <+> b" := (Choice a%program b%program)
  (at level 85, right associativity) : program_scope.

(** One equation of an [Ode]. *)
Notation "x '= e" := (@pair name term x%string e%term) (at level 70).

Arguments Root a%term n%nat.
Arguments Abs a%term.
Arguments Min (a b)%term.
Arguments Max (a b)%term.
Arguments Apply f%string arguments.
Arguments Predicate p%string arguments.
Arguments ForAll x%string p%formula.
Arguments ThereExists x%string p%formula.
Arguments Test p%formula.
Arguments Ode system%list domain%formula.
Arguments Loop a%program.
Arguments DualGame a%program.
Arguments valid p%formula.
