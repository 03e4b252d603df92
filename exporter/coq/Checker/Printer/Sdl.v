(** SdL in the [.kyx] notation. *)

From DL Require Export Logics.Sdl.Meaning Checker.Printer.Plain.
Open Scope nat_scope.
Open Scope string_scope.

Definition increment_text '(Increment x drift noises) : string :=
  "d" ++ name_text x ++ " = (" ++ term_text drift ++ ") dt" ++
  String.concat "" (map (fun '(w, e) => " + (" ++ term_text e ++ ") d" ++ name_text w) noises).

Fixpoint print_stochastic (a : stochastic) : printed :=
  match a with
  | SAssign x e => print_program (Assign x e)
  | SAssignAny x => print_program (AssignAny x)
  | STest p => print_program (Test p)
  | Uniform x => (2, name_text x ++ ":=\uniform;")
  | Mix v a w b =>
      (2, "{" ++ term_text v ++ ": " ++ brace 2 (print_stochastic a) ++ " \oplus " ++
          term_text w ++ ": " ++ brace 2 (print_stochastic b) ++ "}")
  | Sde increments q =>
      (2, "{" ++ commas (map increment_text increments) ++ " & " ++ bracket 3 (print_formula q) ++
        "}")
  | SSequence a b => print_sequence (print_stochastic a) (print_stochastic b)
  | SChoice a b => print_choice (print_stochastic a) (print_stochastic b)
  | SLoop a => print_loop (print_stochastic a)
  end.

Definition run_text (a : stochastic) : string := "(<" ++ snd (print_stochastic a) ++ ">".

Fixpoint quantity_text (f : quantity) : string :=
  match f with
  | Amount e => "(" ++ term_text e ++ ")"
  | Indicator p => "\indicator(" ++ snd (print_formula p) ++ ")"
  | Weighted f k a g =>
      "(" ++ quantity_text f ++ " + (" ++ term_text k ++ ")*\sup" ++ run_text a ++
        quantity_text g ++ "))"
  end.

Fixpoint print_sdl (p : sdl) : printed :=
  let probability a f level sign bound :=
    (4, "\Pr" ++ run_text a ++ quantity_text f ++ " >= " ++ term_text level ++ sign ++
      term_text bound) in
  match p with
  | SPlain p => print_formula p
  | SNot p => print_not (print_sdl p)
  | SAnd p q => print_and (print_sdl p) (print_sdl q)
  | SOr p q => print_or (print_sdl p) (print_sdl q)
  | SImply p q => print_imply (print_sdl p) (print_sdl q)
  | SEquiv p q => print_equiv (print_sdl p) (print_sdl q)
  | SForAll x p => print_forall x (print_sdl p)
  | SThereExists x p => print_exists x (print_sdl p)
  | SBox a p => print_box (print_program a) "" (print_sdl p)
  | SDiamond a p => print_diamond (print_program a) "" (print_sdl p)
  | Supremum a f bound => (4, "\sup" ++ run_text a ++ quantity_text f ++ ") <= " ++ term_text bound)
  | Probability a f level bound => probability a f level ") <= " bound
  | ProbabilityAtLeast a f level bound => probability a f level ") >= " bound
  end.
