(** Statements and advice of SdL. *)

From DL Require Export Checker.Reader.Grammar Logics.Sdl.Advice.

Definition sdl_grammar : grammar :=
  [("probability", (OfFormula, "POtt")); ("probability_at_least", (OfFormula, "POtt"));
   ("supremum", (OfFormula, "POt")); ("uniform", (OfProgram, "n")); ("mix", (OfProgram, "tPtP"));
   ("sde", (OfProgram, "If")); ("increment", (OfIncrement, "ntW"));
   ("weighted", (OfQuantity, "OtPO"));
   ("budget", (OfAdvice, "Fn")); ("invariant", (OfAdvice, "Pf")); ("shares", (OfAdvice, "Ptt"));
   ("integral", (OfAdvice, "PL")); ("potential", (OfAdvice, "Ptt")); ("split", (OfAdvice, "Ft"));
   ("estimate", (OfAdvice, "Ft")); ("exceed", (OfAdvice, "Fntt"));
   ("supermartingale", (OfAdvice, "Ptt"));
   ("rounds", (OfAdvice, "Pft")); ("escape", (OfAdvice, "Pttt")); ("abbreviate", (OfAdvice, "F"));
   ("choose", (OfAdvice, "Pt")); ("unroll", (OfAdvice, "P"))].

Definition an_increment : reader increment :=
  a_tree nothing (fun _ => [("increment", Increment <$> a_name <*> a_term <*> some_equations)]).

Fixpoint a_stochastic (room : nat) : reader stochastic :=
  match room with O => too_deep | S room =>
  a_tree (SHybrid <$> a_program) (fun _ =>
    let part := a_stochastic room in
    [("sequence", SSequence <$> part <*> part); ("choice", SChoice <$> part <*> part);
     ("loop", SLoop <$> part);
     ("uniform", Uniform <$> a_name); ("mix", Mix <$> a_term <*> part <*> a_term <*> part);
     ("sde", Sde <$> list_of an_increment <*> a_formula)])
  end.

Fixpoint a_quantity (room : nat) : reader quantity :=
  match room with O => too_deep | S room =>
  a_tree (first_of (Amount <$> a_term) (Indicator <$> a_formula)) (fun _ =>
    let part := a_quantity room in
    [("weighted", Weighted <$> part <*> a_term <*> a_stochastic room <*> part)])
  end.

Fixpoint an_sdl (room : nat) : reader sdl :=
  match room with O => too_deep | S room =>
  a_tree (SPlain <$> a_formula) (fun _ =>
    let part := an_sdl room in
    let probability make := make <$> a_stochastic room <*> a_quantity room <*> a_term <*> a_term in
    [("not", SNot <$> part); ("and", SAnd <$> part <*> part); ("or", SOr <$> part <*> part);
     ("imply", SImply <$> part <*> part); ("equiv", SEquiv <$> part <*> part);
     ("forall", SForAll <$> a_name <*> part); ("exists", SThereExists <$> a_name <*> part);
     ("box", SBox <$> a_program <*> part); ("diamond", SDiamond <$> a_program <*> part);
     ("supremum", Supremum <$> a_stochastic room <*> a_quantity room <*> a_term);
     ("probability", probability Probability);
     ("probability_at_least", probability ProbabilityAtLeast)])
  end.

Definition read_sdl_advice (room : nat) : field -> result (sdl_subject * sdl_advice) :=
  read_advice (first_of (OfRun <$> a_stochastic room) (OfBound <$> an_sdl room))
    [("budget", Budget <$> a_name); ("invariant", SInvariant <$> a_formula);
     ("shares", Shares <$> a_term <*> a_term);
     ("integral", Integral <$> list_of (pair <$> a_term <*> a_term));
     ("potential", Potential <$> a_term <*> a_term); ("split", Split <$> a_term);
     ("estimate", Estimate <$> a_term);
     ("exceed", Exceed <$> a_name <*> a_term <*> a_term);
     ("supermartingale", Supermartingale <$> a_term <*> a_term);
     ("rounds", Rounds <$> a_formula <*> a_term);
     ("escape", Escape <$> a_term <*> a_term <*> a_term); ("choose", SChoose <$> a_term);
     ("unroll", give SUnroll); ("abbreviate", give SAbbreviate)]
    SUnread.
