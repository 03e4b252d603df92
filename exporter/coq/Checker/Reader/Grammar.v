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

Definition name_pairs :=
  such_that (list_of (pair <$> a_name <*> a_name)) (fun pairs => Nat.ltb 1 (length pairs))
    "it binds fewer than two variables".

Definition some_noises :=
  such_that some_equations (all (fun it => String.prefix "W" (fst it)))
    "a Brownian motion starts with W".

Definition is_increment (it : field) : bool := match it with Tree OfIncrement _ _ =>
  true | _ => false end.

Definition fits (slot : ascii) (it : field) : bool :=
  let among letters := existsb (Ascii.eqb slot) (characters letters) in
  match it with
  | Text x => among "n" &&& is_name x
  | Term _ => among "tO"
  | Formula _ => among "fFO"
  | Program _ => among "pP"
  | Tree OfFormula _ _ => among "F"
  | Tree OfProgram _ _ => among "P"
  | Tree OfQuantity _ _ => among "O"
  | Items items =>
      among "L" ||| (among "U" &&& reads some_names it) ||| (among "B" &&& reads name_pairs it) |||
      (among "W" &&& reads some_noises it) |||
      (among "I" &&& reads (nonempty (list_of a_field)) it &&& all is_increment items) |||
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

(** The syntax and advice that format 2 adds. *)
Definition extends_a_logic (word : string) (arguments : list field) : bool :=
  (listed ["box_eventually"; "diamond_always"] word &&& any is_tree (tl arguments)) |||
  listed ["assign_all"; "abbreviate"; "choose"; "unroll"; "lower"; "refine"; "almost_always_in";
    "closure";
          "exact"; "relax"; "values"; "update_each"; "evolve_each"; "slot"; "track"; "create";
            "converge";
          "keeps"; "probability_at_least"; "weighted"; "split"; "estimate"; "exceed";
            "supermartingale";
          "rounds"; "escape"] word.

Fixpoint has_later_record (it : field) : bool :=
  match it with
  | Tree _ word arguments => extends_a_logic word arguments ||| any has_later_record arguments
  | Items items => any has_later_record items
  | _ => false
  end.

(** Reads a plain node by [plain], and a tree by the row for its word. *)
Definition a_tree {A} (plain : reader A) (table : unit -> list (string * reader A)) : reader A :=
  fun fields =>
    match fields with
    | Tree _ word arguments :: rest =>
        let! value := all_of (by_word (table tt)) (Word word :: arguments) in Ok (value, rest)
    | _ => plain fields
    end.

Definition nothing {A} : reader A := fun _ => Error wrong_fields.
Definition too_deep {A} : reader A := fun _ => Error (over "nesting").

(** A subject, and the advice about it. dlcheck looks inside a piece of advice only when it uses it,
    so others may be ill-formed. *)
Definition read_advice {S A} (subject : reader S) (table : list (string * reader A)) (unread : A)
  (it : field) :=
  match it with
  | Tree OfAdvice word arguments =>
      let! (key, rest) := subject arguments in
      Ok (key, match all_of (by_word table) (Word word :: rest) with Ok it => it | _ => unread end)
  | _ => Error "expected advice in a list"
  end.

Definition first_of {A} (first second : reader A) : reader A := fun fields =>
  match first fields with Error _ => second fields | found => found end.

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
