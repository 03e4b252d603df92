(** Statements and advice of QdL. *)

From DL Require Export Checker.Reader.Grammar Logics.Qdl.Advice.

Definition qdl_grammar : grammar :=
  [("forall_objects", (OfFormula, "nnF")); ("exists_object", (OfFormula, "nnF"));
   ("values", (OfFormula, "nnF"));
   ("test", (OfProgram, "F")); ("update", (OfProgram, "tt")); ("update_all", (OfProgram, "nna"));
   ("update_all_if", (OfProgram, "nntFtt")); ("evolve_all", (OfProgram, "nndF"));
   ("with_object", (OfProgram, "nnP")); ("update_each", (OfProgram, "Ba"));
   ("evolve_each", (OfProgram, "BdF"));
   ("follow", (OfAdvice, "n")); ("slot", (OfAdvice, "n")); ("create", (OfAdvice, "n"));
   ("track", (OfAdvice, "Ft")); ("keeps", (OfAdvice, "PF")); ("converge", (OfAdvice, "PnF"));
   ("choose", (OfAdvice, "Pt")); ("unroll", (OfAdvice, "P"))].

Definition one_binder : reader binders := (fun i sort => [(i, sort)]) <$> a_name <*> a_name.

Fixpoint a_qdl (room : nat) (fields : list field) {struct room} : result (qdl * list field) :=
  match room with O => too_deep fields | S room =>
  a_tree (QPlain <$> a_formula) (fun _ =>
    let part : reader qdl := a_qdl room in
    let program : reader qdl_program := a_qdl_program room in
    let sorted make := make <$> a_name <*> a_name <*> part in
    [("not", QNot <$> part); ("and", QAnd <$> part <*> part); ("or", QOr <$> part <*> part);
     ("imply", QImply <$> part <*> part); ("equiv", QEquiv <$> part <*> part);
     ("forall", QForAll <$> a_name <*> part); ("exists", QThereExists <$> a_name <*> part);
     ("box", QBox <$> program <*> part); ("diamond", QDiamond <$> program <*> part);
     ("forall_objects", sorted ForAllObjects); ("exists_object", sorted ExistsObject);
     ("values", sorted Values)])
    fields
  end
with a_qdl_program (room : nat) (fields : list field) {struct room} :
  result (qdl_program * list field) :=
  match room with O => too_deep fields | S room =>
  a_tree (QHybrid <$> a_program) (fun _ =>
    let part : reader qdl_program := a_qdl_program room in
    let formula : reader qdl := a_qdl room in
    [("sequence", QSequence <$> part <*> part); ("choice", QChoice <$> part <*> part);
     ("loop", QLoop <$> part);
     ("test", QTest <$> formula);
     ("update", (fun place e => Update [] [(place, e)]) <$> a_term <*> a_term);
     ("update_all", Update <$> one_binder <*> term_pairs);
     ("update_each", Update <$> name_pairs <*> term_pairs);
     ("update_all_if", UpdateIf <$> a_name <*> a_name <*> a_term <*> formula <*> a_term <*> a_term);
     ("evolve_all", Evolve <$> one_binder <*> term_pairs <*> formula);
     ("evolve_each", Evolve <$> name_pairs <*> term_pairs <*> formula);
     ("with_object", WithObject <$> a_name <*> a_name <*> part)])
    fields
  end.

Definition some_qdl_advice (room : nat) : reader qdl_advice :=
  a_tree nothing (fun _ =>
    let formula : reader qdl := a_qdl room in
    let program : reader qdl_program := a_qdl_program room in
    [("follow", Follow <$> a_name); ("slot", Slot <$> a_name); ("create", Create <$> a_name);
     ("track", Track <$> formula <*> a_term); ("keeps", Keeps <$> program <*> formula);
     ("converge", Converge <$> program <*> a_name <*> formula);
     ("choose", Choose <$> program <*> a_term);
     ("unroll", Unroll <$> program)]).
