(** Characters, machine integers, limits, and results that say why a certificate is refused. *)

From Coq Require Export Uint63 Ascii Bool ZArith String List.
Export ListNotations.

Open Scope lazy_bool_scope.
Open Scope string_scope.
Open Scope list_scope.
Open Scope uint63_scope.

(** Machine integers serve the reader alone, and no proof says anything of them. *)
Definition code (c : ascii) : int := Uint63.of_Z (Z.of_N (N_of_ascii c)).
Definition whole (n : int) : Z := Uint63.to_Z n.
Definition character (n : int) : ascii := ascii_of_N (Z.to_N (whole n)).
Definition as_fuel (n : int) : nat := Z.to_nat (whole n).

Definition between (low high c : ascii) : bool := (code low <=? code c) &&& (code c <=? code high).
Definition is_digit (c : ascii) : bool := between "0" "9" c.
Definition is_letter (c : ascii) : bool := between "a" "z" c ||| between "A" "Z" c.

Definition count {A} (items : list A) : int := fold_left (fun n _ => n + 1) items 0.

Definition listed (words : list string) (word : string) : bool := existsb (String.eqb word) words.

Fixpoint row {A} (table : list (string * A)) (word : string) : option A :=
  match table with
  | [] => None
  | (first, found) :: rest => if String.eqb word first then Some found else row rest word
  end.

(** * Results *)

Inductive result (A : Type) := Ok (value : A) | Error (reason : string).
Arguments Ok {A}.
Arguments Error {A}.

Notation "'let!' x ':=' first 'in' rest" :=
  (match first with Ok x => rest | Error reason => Error reason end)
  (at level 200, x pattern, first at level 100, rest at level 200).

Notation "'require' condition 'or' reason 'in' rest" :=
  (if condition then rest else Error reason)
  (at level 200, condition at level 100, reason at level 9, rest at level 200).

Definition or_else {A} (found : option A) (reason : string) : result A :=
  match found with Some value => Ok value | None => Error reason end.

Definition is_ok {A} (outcome : result A) : bool := if outcome then true else false.

Section Each.
  Context {A B : Type} (convert : A -> result B).

  Fixpoint each (items : list A) : result (list B) :=
    match items with
    | [] => Ok []
    | item :: rest => let! first := convert item in let! others := each rest in Ok (first :: others)
    end.
End Each.

(** * Limits, as dlcheck has them *)

Record limits := {
  max_file_bytes : int;
  max_line_bytes : int;
  max_nesting : int;
  max_digits : int;
  max_exponent : int;
  max_tree_size : int
}.

Definition over (flag : string) : string := String.append "over the limit --max-" flag.
