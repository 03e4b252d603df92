(** Statements and advice of DAL, dTL and PdTL. *)

From DL Require Export Checker.Reader.Grammar Logics.Advice.

Definition dal_grammar : grammar :=
  [("flow", (OfProgram, "UDf")); ("jump", (OfProgram, "UAf")); ("invariant", (OfAdvice, "Pf"));
   ("cuts", (OfAdvice, "PLL")); ("steer", (OfAdvice, "PL")); ("variant", (OfAdvice, "PLtnt"));
   ("lower", (OfAdvice, "P")); ("refine", (OfAdvice, "PP")); ("assign_all", (OfProgram, "A"));
   ("abbreviate", (OfAdvice, "F"))].

Definition dtl_grammar : grammar :=
  [("box_always", (OfFormula, "PF")); ("diamond_eventually", (OfFormula, "PF"));
   ("box_eventually", (OfFormula, "PF")); ("diamond_always", (OfFormula, "PF"));
   ("assign_all", (OfProgram, "A"))].

Definition pdtl_grammar : grammar :=
  [("almost_always", (OfFormula, "Pf")); ("almost_always_in", (OfFormula, "PLF"));
   ("closure", (OfFormula, "LF")); ("approach", (OfAdvice, "fnA")); ("crossings", (OfAdvice, "pL"));
   ("exact", (OfAdvice, "F")); ("relax", (OfAdvice, "F")); ("assign_all", (OfProgram, "A"));
   ("abbreviate", (OfAdvice, "F"))].

Fixpoint an_extended_program (room : nat) : reader extended_program :=
  match room with O => too_deep | S room =>
  a_tree (Hybrid <$> a_program) (fun _ =>
    let part := an_extended_program room in
    [("flow", Flow <$> some_names <*> some_equations <*> a_formula);
     ("jump", Jump <$> some_names <*> some_equations <*> a_formula);
     ("assign_all", AssignAll <$> some_equations);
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
     ("box_always", BoxAlways <$> program <*> part);
     ("diamond_eventually", DiamondEventually <$> program <*> part);
     ("box_eventually", BoxEventually <$> program <*> part);
     ("diamond_always", DiamondAlways <$> program <*> part);
     ("almost_always", AlmostAlways <$> program <*> part);
     ("almost_always_in", AlmostAlwaysIn <$> program <*> list_of a_name <*> part);
     ("closure", Closure <$> list_of a_name <*> part)])
  end.

Definition extended_advice (room : nat) : field -> result (subject * advice) :=
  read_advice (first_of (AboutProgram <$> an_extended_program room)
    (AboutFormula <$> an_extended room))
    [("invariant", Invariant <$> a_formula);
     ("cuts", Cuts <$> some_equations <*> list_of (pair <$> a_formula <*> a_term));
     ("steer", Steer <$> some_equations);
     ("variant", Variant <$> some_equations <*> a_term <*> a_name <*> a_term);
     ("lower", give Lower); ("refine", Refine <$> an_extended_program room);
     ("abbreviate", give Abbreviate);
     ("approach", Approach <$> a_name <*> some_equations);
     ("crossings", Crossings <$> list_of a_term);
     ("exact", give Exact); ("relax", give Relax)]
    Unread.
