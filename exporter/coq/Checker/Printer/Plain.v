(** Plain dL in the [.kyx] notation. The reader is not trusted, so nothing is assumed of names and
    numbers: one that would read as something else is printed in a form that stands out. *)

From Coq Require Export Ascii Bool ZArith.
From DL Require Export Semantics.
Open Scope nat_scope.
Open Scope string_scope.

(** A text, and how tightly it binds. *)
Definition printed : Type := nat * string.

Definition within (open close : string) (level : nat) (part : printed) : string :=
  if Nat.leb level (fst part) then snd part else open ++ snd part ++ close.

Definition bracket := within "(" ")".
Definition brace := within "{" "}".
Definition commas := String.concat ", ".

(** * Numbers and names *)

Definition digit (n : Z) : string := String (ascii_of_N (Z.to_N (48 + n mod 10))) "".

(** The last [places] digits of [n], in front of [later]. *)
Fixpoint digits (places : nat) (n : Z) (later : string) : string :=
  match places with O => later | S places => digits places (n / 10) (digit n ++ later) end.

(** How often [n] can be divided by 10 before it has one digit. [room] is at least that. *)
Fixpoint magnitude (room : nat) (n : Z) : nat :=
  match room with O => O | S room => if (n <? 10)%Z then O else S (magnitude room (n / 10)) end.

Definition zeros (n : Z) : nat := magnitude (Z.to_nat (Z.log2 n)) n.
Definition natural_text (n : Z) : string := digits (S (zeros n)) n "".
Definition count_text (n : nat) : string := natural_text (Z.of_nat n).

Definition number_text '(Qmake n scale) : string :=
  let d := Zpos scale in
  if (n <? 0)%Z || negb (d =? 10 ^ Z.of_nat (zeros d))%Z
  then (if (n <? 0)%Z then "(-" else "(") ++ natural_text (Z.abs n) ++ "/" ++ natural_text d ++ ")"
  else if (d =? 1)%Z then natural_text n
  else natural_text (n / d) ++ "." ++ digits (zeros d) n "".

Definition ranges (low high c : ascii) : bool := Ascii.leb low c && Ascii.leb c high.
Definition alphabetic (c : ascii) : bool := ranges "a" "z" c || ranges "A" "Z" c.

Definition name_text (x : name) : string :=
  let text := list_ascii_of_string x in
  let inner c := alphabetic c || ranges "0" "9" c || Ascii.eqb c "_" || Ascii.eqb c "'" in
  if alphabetic (hd "0"%char text) && forallb inner text &&
     negb (existsb (String.eqb x) ["true"; "false"; "abs"; "min"; "max"; "if"; "else"])
  then x
  else "#name(" ++ commas (map (fun c => count_text (nat_of_ascii c)) text) ++ ")".

Definition symbol_text (f : name) : string :=
  match builtin_named f, without_prefix "\differentiable_" f with
  | Some _, _ => f
  | None, Some g => "\differentiable_" ++ name_text g
  | None, None => name_text f
  end.

(** * Terms *)

Fixpoint print_term (e : term) : printed :=
  let at_level n a := bracket n (print_term a) in
  match e with
  | Var x => (3, name_text x)
  | Num q => (3, number_text q)
  | Neg a => (0, "-" ++ at_level 1 a)
  | Add a b => (0, at_level 0 a ++ " + " ++ at_level 1 b)
  | Sub a b => (0, at_level 0 a ++ " - " ++ at_level 1 b)
  | Mul a b => (1, at_level 1 a ++ "*" ++ at_level 2 b)
  | Div a b => (1, at_level 1 a ++ "/" ++ at_level 2 b)
  | Pow a n => (2, at_level 3 a ++ "^" ++ count_text n)
  | Root a n => (2, at_level 3 a ++ "^(1/" ++ count_text n ++ ")")
  | Abs a => (3, "abs(" ++ at_level 0 a ++ ")")
  | Min a b => (3, "min(" ++ at_level 0 a ++ ", " ++ at_level 0 b ++ ")")
  | Max a b => (3, "max(" ++ at_level 0 a ++ ", " ++ at_level 0 b ++ ")")
  | Apply f [] => (3, if f =? "\pi" then f else symbol_text f ++ "()")
  | Apply f arguments => (3, symbol_text f ++ "(" ++ commas (map (at_level 0) arguments) ++ ")")
  end.

Definition term_text (e : term) : string := snd (print_term e).

Definition equations_text (sign : string) (system : equations) : string :=
  commas (map (fun '(x, e) => name_text x ++ sign ++ term_text e) system).

Definition relation_text (r : relation) : string :=
  match r with
  | Equal => " = " | Unequal => " != " | Less => " < " | LessEqual => " <= "
  | Greater => " > " | GreaterEqual => " >= "
  end.

(** * The connectives, which every logic shares *)

Definition prefixed (operator : string) (p : printed) : printed := (5, operator ++ bracket 5 p).
Definition print_not := prefixed "!".
Definition print_and p q : printed := (3, bracket 4 p ++ " & " ++ bracket 3 q).
Definition print_or p q : printed := (2, bracket 3 p ++ " | " ++ bracket 2 q).
Definition print_imply p q : printed := (1, bracket 2 p ++ " -> " ++ bracket 1 q).
Definition print_equiv p q : printed := (0, bracket 2 p ++ " <-> " ++ bracket 2 q).
Definition print_forall x := prefixed ("\forall " ++ name_text x ++ " ").
Definition print_exists x := prefixed ("\exists " ++ name_text x ++ " ").
Definition print_box (a : printed) (temporal : string) :=
  prefixed ("[" ++ snd a ++ "]" ++ temporal).
Definition print_diamond (a : printed) (temporal : string) :=
  prefixed ("<" ++ snd a ++ ">" ++ temporal).

Definition print_test (p : printed) : printed := (2, "?" ++ snd p ++ ";").
Definition print_sequence a b : printed := (1, brace 2 a ++ " " ++ brace 1 b).
Definition print_choice (a b : printed) : printed := (0, brace 1 a ++ " ++ " ++ snd b).
Definition print_loop (a : printed) : printed := (2, "{" ++ snd a ++ "}*").

(** * Formulas and programs *)

Fixpoint print_formula (p : formula) : printed :=
  match p with
  | Truth => (5, "true")
  | Falsity => (5, "false")
  | Compare r a b => (4, term_text a ++ relation_text r ++ term_text b)
  | Predicate f arguments => (5, symbol_text f ++ "(" ++ commas (map term_text arguments) ++ ")")
  | Not p => print_not (print_formula p)
  | And p q => print_and (print_formula p) (print_formula q)
  | Or p q => print_or (print_formula p) (print_formula q)
  | Imply p q => print_imply (print_formula p) (print_formula q)
  | Equiv p q => print_equiv (print_formula p) (print_formula q)
  | ForAll x p => print_forall x (print_formula p)
  | ThereExists x p => print_exists x (print_formula p)
  | Box a p => print_box (print_program a) "" (print_formula p)
  | Diamond a p => print_diamond (print_program a) "" (print_formula p)
  end
with print_program (a : program) : printed :=
  match a with
  | Assign x e => (2, name_text x ++ ":=" ++ term_text e ++ ";")
  | AssignAny x => (2, name_text x ++ ":=*;")
  | Test p => print_test (print_formula p)
  | Ode system Truth => (2, "{" ++ equations_text "'=" system ++ "}")
  | Ode system q =>
      (2, "{" ++ equations_text "'=" system ++ " & " ++ bracket 3 (print_formula q) ++ "}")
  | Sequence a b => print_sequence (print_program a) (print_program b)
  | Choice a b => print_choice (print_program a) (print_program b)
  | Loop a => print_loop (print_program a)
  | DualGame a => (2, "{" ++ snd (print_program a) ++ "}^@")
  end.
