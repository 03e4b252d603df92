(** The records of the other logics. Each letter of a production is a slot, as in dlcheck. *)

From DL Require Export Checker.Reader.Fields.

Definition grammar := list (string * (sort * string)).

Definition connectives : grammar :=
  [("not", (OfFormula, "F")); ("and", (OfFormula, "FF")); ("or", (OfFormula, "FF"));
   ("imply", (OfFormula, "FF")); ("equiv", (OfFormula, "FF")); ("forall", (OfFormula, "nF"));
   ("exists", (OfFormula, "nF")); ("box", (OfFormula, "PF")); ("diamond", (OfFormula, "PF"));
   ("sequence", (OfProgram, "PP")); ("choice", (OfProgram, "PP")); ("loop", (OfProgram, "P"))].

Definition reads {A} (read : reader A) (it : field) : bool := is_ok (all_of read [it]).

Definition some_names : reader (list name) :=
  such_that (nonempty (list_of a_name)) distinct "a name comes twice".

Definition term_pairs := nonempty (list_of (pair <$> a_term <*> a_term)).

Definition fits (slot : ascii) (it : field) : bool :=
  let among letters := existsb (Ascii.eqb slot) (characters letters) in
  match it with
  | Text x => among "n" &&& is_name x
  | Term _ => among "tO"
  | Formula _ => among "fFO"
  | Program _ => among "pP"
  | Tree OfFormula _ _ => among "F"
  | Tree OfProgram _ _ => among "P"
  | Items items =>
      among "L" ||| (among "U" &&& reads some_names it) |||
      (among "AD" &&& reads (nonempty some_equations) it) ||| (among "ad" &&& reads term_pairs it)
  | _ => false
  end.

Fixpoint is_syntax (bounds : limits) (it : field) : bool :=
  match it with
  | Text x => is_name x
  | Items items => (count items <=? max_nesting bounds) &&& all (is_syntax bounds) items
  | Word _ | Witness _ | Proved _ => false
  | _ => true
  end.

Definition is_tree (it : field) : bool := match it with Tree _ _ _ => true | _ => false end.

(** [None] if the record is not of this logic, or is one of plain dL. *)
Definition read_tree bounds (own : grammar) (word : string) (arguments : list field) :=
  match row (connectives ++ own) word with
  | None => None
  | Some (kind, slots) =>
      let is_shared := if row connectives word then true else String.eqb word "test" in
      if is_shared &&& negb (any is_tree arguments) then None else Some
        (require pairwise fits (characters slots) arguments &&& all (is_syntax bounds) arguments
           or wrong_fields in Ok (Tree kind word arguments))
  end.
