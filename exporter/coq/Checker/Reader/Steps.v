(** The records of steps. Each is checked as it is read. *)

From DL Require Export Checker.Reader.Formats Checker.Reader.Fields.

Definition rules : list (string * reader rule) :=
  [("decompose", Decompose <$> a_signed);
   ("arithmetic", Arithmetic <$> a_witness);
   ("identity", Identity <$> a_formula);
   ("cut", Cut <$> a_formula);
   ("skolem", Skolem <$> a_signed <*> a_variable);
   ("instantiate", Instantiate <$> a_signed <*> a_term);
   ("swap", Swap <$> a_variable <*> a_variable);
   ("leibniz", Leibniz <$> a_variable <*> a_term <*> a_formula);
   ("define", Define <$> a_term);
   ("intermediate_value", IntermediateValue <$> a_name <*> a_term <*> a_term <*> a_term);
   ("unfold", Unfold <$> a_signed <*> a_formula);
   ("assign", Assignment <$> a_signed <*> a_variable);
   ("dual", Dual <$> a_signed);
   ("vacuous", Vacuous <$> a_formula);
   ("box_and", BoxAnd <$> a_formula);
   ("monotone", Monotone <$> a_formula <*> a_formula);
   ("induction", Induction <$> a_formula <*> a_formula);
   ("convergence", Convergence <$> a_formula <*> a_name <*> a_formula);
   ("ode_start", OdeStart <$> a_signed);
   ("ode_weaken", OdeWeaken <$> a_formula);
   ("ode_cut", OdeCut <$> a_formula <*> a_formula);
   ("ode_refine", OdeRefine <$> a_formula <*> a_formula);
   ("ode_ghost", OdeGhost <$> a_formula <*> a_name <*> a_term <*> a_term);
   ("ode_solve", OdeSolve <$> a_signed <*> a_formula <*> a_name <*> a_name <*> some_equations);
   ("darboux", Darboux <$> a_formula <*> a_term);
   ("real_induction",
    RealInduction <$> a_formula <*> many (pair <$> list_of a_term <*> list_of a_term));
   ("ode_project", OdeProject <$> a_formula <*> a_formula);
   ("ode_enclose", OdeEnclose <$> a_formula);
   ("ode_exists", OdeExists <$> some_equations <*> a_term)].

(** [(step (left...) (right...) (premises...) rule arguments...)], without its first word. *)
Definition read_step (is_second_format : bool) : list field -> result theorem :=
  let step before after premises r :=
    require is_second_format ||| negb (is_later_step r) or later_format in
    or_else (derive before after r premises) "the step does not follow by its rule" in
  all_of (checked
    (step <$> list_of a_formula <*> list_of a_formula <*> list_of a_step <*> by_word rules)
    (fun outcome => outcome)).
