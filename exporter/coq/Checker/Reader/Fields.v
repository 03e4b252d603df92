(** The fields of a record, with references resolved, and ways to read a row of them. *)

From DL Require Export Checker.Reader.Line Checker.Reader.Literals Checker.Theorems.
Open Scope uint63_scope.

Inductive sort := OfFormula | OfProgram | OfIncrement | OfQuantity | OfAdvice.

Inductive field :=
| Word (word : string)
| Text (text : string)
| Items (items : list field)
| Term (e : term)
| Formula (p : formula)
| Program (a : program)
| Witness (w : witness)
| Proved (step : theorem)
(** Syntax or advice of a logic other than dL. *)
| Tree (kind : sort) (word : string) (arguments : list field).

Fixpoint field_of (one : token field) : field :=
  match one with
  | Bare word => Word (string_of_list_ascii word)
  | Quoted text => Text (string_of_list_ascii text)
  | Reference _ found => item found
  | Bracketed items => Items (map field_of items)
  end.

(** Takes some fields from the front. *)
Definition reader (A : Type) := list field -> result (A * list field).

Definition wrong_fields : string := "a record with the wrong fields".

Definition give {A} (value : A) : reader A := fun fields => Ok (value, fields).

Definition fill {A B} (first : reader (A -> B)) (second : reader A) : reader B := fun fields =>
  let! (make, rest) := first fields in let! (value, rest) := second rest in Ok (make value, rest).

(** [make <$> first <*> second] reads the arguments of [make] in turn. *)
Infix "<*>" := fill (at level 61, left associativity).
Notation "make <$> first" := (fill (give make) first) (at level 61, left associativity).

Definition one {A} (convert : field -> result A) : reader A := fun fields =>
  match fields with
  | first :: rest => let! value := convert first in Ok (value, rest)
  | [] => Error wrong_fields
  end.

Definition all_of {A} (read : reader A) (fields : list field) : result A :=
  match read fields with
  | Ok (value, []) => Ok value
  | Ok _ => Error wrong_fields
  | Error reason => Error reason
  end.

Definition checked {A B} (read : reader A) (convert : A -> result B) : reader B := fun fields =>
  let! (value, rest) := read fields in let! converted := convert value in Ok (converted, rest).

Definition such_that {A} (read : reader A) (test : A -> bool) (reason : string) : reader A :=
  checked read (fun value => require test value or reason in Ok value).

(** Each reading takes a field, so the fields are fuel enough. *)
Fixpoint repeatedly {A} (read : reader A) (fuel fields : list field) (backward : list A) :=
  match fuel, fields with
  | _, [] => Ok (rev' backward, fields)
  | [], _ => Error wrong_fields
  | _ :: fuel, _ => let! (value, rest) := read fields in
  repeatedly read fuel rest (value :: backward)
  end.

Definition many {A} (read : reader A) : reader (list A) := fun fields =>
  repeatedly read fields fields [].

Definition bracketed {A} (read : reader A) : reader A :=
  one (fun it => match it with Items items => all_of read items | _ => Error "expected a list" end).

Definition list_of {A} (read : reader A) : reader (list A) := bracketed (many read).

Definition nonempty {A} (read : reader (list A)) : reader (list A) :=
  such_that read (fun items => if items then false else true) "an empty list".

Definition a_field := one Ok.
Definition a_word :=
  one (fun it => match it with Word w => Ok w | _ => Error "expected a word" end).
Definition a_text :=
  one (fun it => match it with Text t => Ok t | _ => Error "expected a text" end).
Definition a_term :=
  one (fun it => match it with Term e => Ok e | _ => Error "expected a term" end).

Definition a_formula :=
  one (fun it => match it with Formula p => Ok p | _ => Error "expected a formula" end).

Definition a_program :=
  one (fun it => match it with Program a => Ok a | _ => Error "expected a program" end).

Definition a_witness :=
  one (fun it => match it with Witness w => Ok w | _ => Error "expected a witness" end).

Definition a_step :=
  one (fun it => match it with Proved step => Ok step | _ => Error "expected a step" end).

Definition a_name := such_that a_text is_name "expected a name".
Definition a_variable := such_that a_text is_variable "expected a name".

Definition a_signed : reader signed :=
  let side word := or_else (row [("left", Left); ("right", Right)] word) "expected left or right" in
  pair <$> checked a_word side <*> a_formula.

Fixpoint distinct (names : list name) : bool :=
  match names with [] => true | x :: rest => negb (listed rest x) &&& distinct rest end.

Definition some_equations : reader equations :=
  such_that (list_of (pair <$> a_name <*> a_term)) (fun system => distinct (map fst system))
    "two equations for one variable".

(** Reads by the row of a table that the first field names. *)
Definition by_word {A} (table : list (string * reader A)) : reader A := fun fields =>
  let! (word, rest) := a_word fields in
  let! read := or_else (row table word) "an unknown record or rule" in read rest.
