(** Statements and advice of DAL and dTL. *)

From DL Require Export Checker.Reduced Checker.Reader.Grammar.

Definition dal_grammar : grammar :=
  [("flow", (OfProgram, "UDf")); ("jump", (OfProgram, "UAf")); ("invariant", (OfAdvice, "Pf"));
   ("cuts", (OfAdvice, "PLL")); ("steer", (OfAdvice, "PL")); ("variant", (OfAdvice, "PLtnt"))].

Definition dtl_grammar : grammar :=
  [("box_always", (OfFormula, "pF")); ("diamond_eventually", (OfFormula, "pF"));
   ("box_eventually", (OfFormula, "pf")); ("diamond_always", (OfFormula, "pf"))].

(** Reads a plain node by [plain], and a tree by the row for its word. *)
Definition a_tree {A} (plain : reader A) (table : unit -> list (string * reader A)) : reader A :=
  fun fields =>
    match fields with
    | Tree _ word arguments :: rest =>
        let! value := all_of (by_word (table tt)) (Word word :: arguments) in Ok (value, rest)
    | _ => plain fields
    end.

Definition too_deep {A} : reader A := fun _ => Error (over "nesting").

Fixpoint an_extended_program (room : nat) : reader extended_program :=
  match room with O => too_deep | S room =>
  a_tree (Hybrid <$> a_program) (fun _ =>
    let part := an_extended_program room in
    [("flow", Flow <$> some_names <*> some_equations <*> a_formula);
     ("jump", Jump <$> some_names <*> some_equations <*> a_formula);
     ("sequence", ExtSequence <$> part <*> part); ("choice", ExtChoice <$> part <*> part);
     ("loop", ExtLoop <$> part)])
  end.

Fixpoint an_extended (room : nat) : reader extended :=
  match room with O => too_deep | S room =>
  a_tree (Plain <$> a_formula) (fun _ =>
    let part := an_extended room in
    let program := an_extended_program room in
    [("not", ExtNot <$> part); ("and", ExtAnd <$> part <*> part); ("or", ExtOr <$> part <*> part);
     ("imply", ExtImply <$> part <*> part); ("equiv", ExtEquiv <$> part <*> part);
     ("forall", ExtForAll <$> a_name <*> part); ("exists", ExtThereExists <$> a_name <*> part);
     ("box", ExtBox <$> program <*> part); ("diamond", ExtDiamond <$> program <*> part);
     ("box_always", BoxAlways <$> a_program <*> part);
     ("diamond_eventually", DiamondEventually <$> a_program <*> part);
     ("box_eventually", BoxEventually <$> a_program <*> part);
     ("diamond_always", DiamondAlways <$> a_program <*> part)])
  end.

(** Adds a name to a sorted list without repeats. *)
Fixpoint insert (x : name) (names : list name) : list name :=
  match names with
  | [] => [x]
  | y :: rest => match String.compare x y with Lt => x :: names | Eq => names | Gt => y :: insert x rest end
  end.

(** What the programs anywhere inside may write. *)
Fixpoint formula_written (p : formula) (found : list name) : list name :=
  match p with
  | Not p | ForAll _ p | ThereExists _ p => formula_written p found
  | And p q | Or p q | Imply p q | Equiv p q => formula_written p (formula_written q found)
  | Box a p | Diamond a p => program_written a (formula_written p found)
  | _ => found
  end
with program_written (a : program) (found : list name) : list name :=
  match a with
  | Assign x _ | AssignAny x => insert x found
  | Test p => formula_written p found
  | Ode system domain => fold_right insert (formula_written domain found) (map fst system)
  | Sequence a b | Choice a b => program_written a (program_written b found)
  | Loop a | DualGame a => program_written a found
  end.

Fixpoint extended_written (a : extended_program) (found : list name) : list name :=
  match a with
  | Hybrid a => program_written a found
  | Flow _ system q | Jump _ system q => program_written (Ode system q) found
  | ExtSequence a b | ExtChoice a b => extended_written a (extended_written b found)
  | ExtLoop a => extended_written a found
  end.

(** dlcheck looks inside a piece of advice only when it uses it. Others may be ill-formed. *)
Definition dal_advice (room : nat) (it : field) : result (extended_program * advice) :=
  match it with
  | Tree OfAdvice word arguments =>
      let! (key, rest) := an_extended_program room arguments in
      let table :=
        [("invariant", Invariant (extended_written key []) <$> a_formula);
         ("cuts", Cuts <$> some_equations <*> list_of (pair <$> a_formula <*> a_term));
         ("steer", Steer <$> some_equations);
         ("variant", Variant <$> some_equations <*> a_term <*> a_name <*> a_term)] in
      Ok (key, match all_of (by_word table) (Word word :: rest) with Ok it => it | _ => Unread end)
  | _ => Error "expected advice in a list"
  end.
