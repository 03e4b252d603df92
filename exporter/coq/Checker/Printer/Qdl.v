(** QdL in the [.kyx] notation. *)

From DL Require Export Logics.Qdl.Meaning Checker.Printer.Plain.
Open Scope nat_scope.
Open Scope string_scope.

Definition binders_text (quantifier : string) (bound : binders) : string :=
  if bound then ""
  else quantifier ++ commas (map (fun '(i, sort) => name_text i ++ ":" ++ name_text sort) bound) ++
    " ".

Definition places_text (sign : string) (pairs : list (term * term)) : string :=
  commas (map (fun '(place, e) => bracket 3 (print_term place) ++ sign ++ term_text e) pairs).

(** An update of anything but a function does nothing, so it must not read as an assignment. *)
Definition update_sign (places : list term) : string :=
  if forallb (fun place => match place with Apply _ _ => true | _ => false end) places then ":="
  else "#:=".

Fixpoint print_qdl (p : qdl) : printed :=
  match p with
  | Atom p => print_formula p
  | QNot p => print_not (print_qdl p)
  | QAnd p q => print_and (print_qdl p) (print_qdl q)
  | QOr p q => print_or (print_qdl p) (print_qdl q)
  | QImply p q => print_imply (print_qdl p) (print_qdl q)
  | QEquiv p q => print_equiv (print_qdl p) (print_qdl q)
  | QForAll x p => print_forall x (print_qdl p)
  | QThereExists x p => print_exists x (print_qdl p)
  | QBox a p => print_box (print_qdl_program a) "" (print_qdl p)
  | QDiamond a p => print_diamond (print_qdl_program a) "" (print_qdl p)
  | ForAllObjects i sort p => prefixed (binders_text "\forall " [(i, sort)]) (print_qdl p)
  | ExistsObject i sort p => prefixed (binders_text "\exists " [(i, sort)]) (print_qdl p)
  | Values f sort p => prefixed (binders_text "\values " [(f, sort)]) (print_qdl p)
  end
with print_qdl_program (a : qdl_program) : printed :=
  match a with
  | QAssign x e => print_program (Assign x e)
  | QAssignAny x => print_program (AssignAny x)
  | QTest p => print_test (print_qdl p)
  | QSequence a b => print_sequence (print_qdl_program a) (print_qdl_program b)
  | QChoice a b => print_choice (print_qdl_program a) (print_qdl_program b)
  | QLoop a => print_loop (print_qdl_program a)
  | Update bound changes =>
      (2, binders_text "\forall " bound ++ places_text (update_sign (map fst changes)) changes ++
        ";")
  | UpdateIf i sort place q yes no =>
      (2, binders_text "\forall " [(i, sort)] ++ term_text place ++ update_sign [place] ++ "if (" ++
          snd (print_qdl q) ++ ") " ++ term_text yes ++ " else " ++ term_text no ++ ";")
  | Evolve [] rates (Atom Truth) => (2, "{" ++ places_text "'=" rates ++ "}")
  | Evolve bound rates q =>
      (2, "{" ++ binders_text "\forall " bound ++ places_text "'=" rates ++ " & " ++
        bracket 3 (print_qdl q) ++ "}")
  | WithObject n sort a =>
      (2, binders_text "\exists " [(n, sort)] ++ "{" ++ snd (print_qdl_program a) ++ "}")
  end.
