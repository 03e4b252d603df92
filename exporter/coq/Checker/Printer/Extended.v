(** DAL, dTL and PdTL in the [.kyx] notation. *)

From DL Require Export Logics.Extended Checker.Printer.Plain.
Open Scope nat_scope.
Open Scope string_scope.

Definition print_constraint (inputs : list name) (changes : string) (q : formula) : printed :=
  (2, "{" ++ String.concat " " (map (fun u => "\exists " ++ name_text u) inputs) ++
      " (" ++ changes ++ " & " ++ bracket 3 (print_formula q) ++ ")}").

Fixpoint print_extended_program (a : extended_program) : printed :=
  match a with
  | Hybrid a => print_program a
  | Flow inputs system q => print_constraint inputs (equations_text "'=" system) q
  | Jump inputs assignments q => print_constraint inputs (equations_text ":=" assignments) q
  | AssignAll assignments => (2, "{" ++ equations_text ":=" assignments ++ "}")
  | ExtSequence a b => print_sequence (print_extended_program a) (print_extended_program b)
  | ExtChoice a b => print_choice (print_extended_program a) (print_extended_program b)
  | ExtLoop a => print_loop (print_extended_program a)
  end.

Definition moved_text (moved : list name) : string := "{" ++ commas (map name_text moved) ++ "} ".

Fixpoint print_extended (p : extended) : printed :=
  match p with
  | Plain p => print_formula p
  | ExtNot p => print_not (print_extended p)
  | ExtAnd p q => print_and (print_extended p) (print_extended q)
  | ExtOr p q => print_or (print_extended p) (print_extended q)
  | ExtImply p q => print_imply (print_extended p) (print_extended q)
  | ExtEquiv p q => print_equiv (print_extended p) (print_extended q)
  | ExtForAll x p => print_forall x (print_extended p)
  | ExtThereExists x p => print_exists x (print_extended p)
  | ExtBox a p => print_box (print_extended_program a) "" (print_extended p)
  | ExtDiamond a p => print_diamond (print_extended_program a) "" (print_extended p)
  | BoxAlways a p => print_box (print_extended_program a) "\always " (print_extended p)
  | DiamondEventually a p =>
      print_diamond (print_extended_program a) "\eventually " (print_extended p)
  | BoxEventually a p => print_box (print_extended_program a) "\eventually " (print_extended p)
  | DiamondAlways a p => print_diamond (print_extended_program a) "\always " (print_extended p)
  | AlmostAlways a p => print_box (print_extended_program a) "\almostalways " (print_extended p)
  | AlmostAlwaysIn a moved p =>
      print_box (print_extended_program a) ("\almostalways" ++ moved_text moved) (print_extended p)
  | Closure moved p => prefixed ("\closure" ++ moved_text moved) (print_extended p)
  end.
