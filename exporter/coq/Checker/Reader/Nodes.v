(** The records of terms, formulas, programs and witnesses. *)

From DL Require Export Checker.Reader.Fields.

(** A use of a defined program stands only in a folded statement. It is kept as an assignment to a
    text that is no name. *)
Definition call (a : name) : program := AssignAny (String " " a).

Definition called (a : program) : option name :=
  match a with
  | AssignAny (String c a) => if Ascii.eqb c " " then Some a else None
  | _ => None
  end.

Definition application '(f, arguments) : result term :=
  require match row builtins f, arguments with
          | Some arity, _ => count arguments =? arity
          | None, [] => false
          | None, [_] => is_variable f
          | None, _ => is_name f
          end or "not a function of these arguments" in
  Ok (Apply f arguments).

Definition assertion '(p, arguments) : result formula :=
  require is_name p ||| (is_differentiable p &&& (count arguments =? 1))
    or "not a predicate of these arguments" in
  Ok (Predicate p arguments).

Definition rows_of {A} (inject : A -> field) (table : list (string * reader A)) :=
  map (fun '(word, read) => (word, inject <$> read)) table.

Section Nodes.
  Variable bounds : limits.

  Definition a_numeral {A} (read : limits -> list ascii -> result A) : reader A :=
    checked a_text (fun text => read bounds (characters text)).

  Definition a_symbol := pair <$> a_text <*> list_of a_term.

  Definition terms : list (string * reader term) :=
    let binary make := make <$> a_term <*> a_term in
    let degree := such_that (a_numeral exponent_of) (Nat.leb 2) "a root's degree is at least 2" in
    [("mul", binary Mul); ("add", binary Add); ("sub", binary Sub);
     ("num", Num <$> a_numeral decimal_of); ("var", Var <$> a_variable); ("neg", Neg <$> a_term);
     ("pow", Pow <$> a_term <*> a_numeral exponent_of); ("div", binary Div);
     ("root", Root <$> a_term <*> degree); ("abs", Abs <$> a_term); ("min", binary Min);
     ("max", binary Max); ("apply", checked a_symbol application)].

  Definition formulas : list (string * reader formula) :=
    let compare r := Compare r <$> a_term <*> a_term in
    let binary make := make <$> a_formula <*> a_formula in
    [("=", compare Equal); ("!=", compare Unequal); ("<", compare Less); ("<=", compare LessEqual);
     (">", compare Greater); (">=", compare GreaterEqual);
     ("and", binary And); ("or", binary Or); ("imply", binary Imply); ("equiv", binary Equiv);
     ("not", Not <$> a_formula); ("true", give Truth); ("false", give Falsity);
     ("box", Box <$> a_program <*> a_formula); ("diamond", Diamond <$> a_program <*> a_formula);
     ("forall", ForAll <$> a_variable <*> a_formula);
     ("exists", ThereExists <$> a_variable <*> a_formula);
     ("predicate", checked a_symbol assertion)].

  Definition programs : list (string * reader program) :=
    [("assign", Assign <$> a_variable <*> a_term); ("assign_any", AssignAny <$> a_variable);
     ("test", Test <$> a_formula); ("ode", Ode <$> nonempty some_equations <*> a_formula);
     ("sequence", Sequence <$> a_program <*> a_program);
     ("choice", Choice <$> a_program <*> a_program); ("loop", Loop <$> a_program);
     ("dual", DualGame <$> a_program); ("call", call <$> a_name)].

  Definition witnesses : list (string * reader witness) :=
    let combination := list_of (pair <$> (BigZ.of_Z <$> a_numeral integer_of) <*> a_term) in
    [("hypothesis", Assumption <$> a_signed);
     ("natural", Natural <$> (BigZ.of_Z <$> a_numeral natural_of));
     ("square", Square <$> combination); ("multiple", Multiple <$> combination <*> a_witness);
     ("sum", Sum <$> list_of a_witness); ("product", Product <$> list_of a_witness)].

  Definition nodes : list (string * reader field) :=
    rows_of Term terms ++ rows_of Witness witnesses ++ rows_of Formula formulas ++
    rows_of Program programs.
End Nodes.
