(** Advice says which invariants and witnesses to use. Wrong advice gives a condition that cannot
    be proved, so nothing is assumed of it. *)

From DL Require Export Logics.Names.

Inductive advice :=
| Invariant (j : formula)
| Cuts (old : equations) (cuts : list (formula * term))
| Steer (choices : equations)
| Variant (choices : equations) (p : term) (c : name) (least : term)
| Lower
| Refine (other : extended_program)
| Abbreviate
| Approach (step : name) (directions : equations)
| Crossings (zeros : list term)
| Exact
| Relax
| Unread.

Inductive subject := AboutProgram (a : extended_program) | AboutFormula (p : extended).

(** All that steers a reduction. It is sound whatever this holds. *)
Record guidance := Guidance {
  is_dal : bool;
  (** The statement or the advice has a record that format 2 adds. *)
  is_later : bool;
  advised : list (subject * advice);
  (** The names that the reduction may use for itself. *)
  own : name -> bool
}.

Definition advice_names (item : subject * advice) (found : list name) : list name :=
  let found := match fst item with
               | AboutProgram a => extended_program_names a found
               | AboutFormula p => extended_names p found
               end in
  match snd item with
  | Invariant j => formula_names j found
  | Cuts old cuts =>
      equations_names old
        (fold_right (fun '(p, e) it => formula_names p (term_names e it)) found cuts)
  | Steer choices => equations_names choices found
  | Variant choices p c least => equations_names ((c, Add p least) :: choices) found
  | Refine other => extended_program_names other found
  | Approach step directions => insert step (equations_names directions found)
  | Crossings zeros => fold_right term_names found zeros
  | _ => found
  end.

Definition guided (is_dal is_later : bool) advised (statement : extended) : guidance :=
  Guidance is_dal is_later advised
    (outside (fold_right advice_names (extended_names statement []) advised)).

Definition same_names : list name -> list name -> bool := pairwise String.eqb.

Fixpoint same_program (a a' : extended_program) : bool :=
  match a, a' with
  | Hybrid a, Hybrid a' => program_eqb a a'
  | Flow inputs system q, Flow inputs' system' q' | Jump inputs system q, Jump inputs' system' q' =>
      same_names inputs inputs' &&& pairwise equation_eqb system system' &&& formula_eqb q q'
  | AssignAll system, AssignAll system' => pairwise equation_eqb system system'
  | ExtSequence a b, ExtSequence a' b' | ExtChoice a b, ExtChoice a' b' =>
      same_program a a' &&& same_program b b'
  | ExtLoop a, ExtLoop a' => same_program a a'
  | _, _ => false
  end.

Fixpoint same_formula (p p' : extended) : bool :=
  match p, p' with
  | Plain p, Plain p' => formula_eqb p p'
  | ExtNot p, ExtNot p' => same_formula p p'
  | ExtAnd p q, ExtAnd p' q' | ExtOr p q, ExtOr p' q' | ExtImply p q, ExtImply p' q'
  | ExtEquiv p q, ExtEquiv p' q' => same_formula p p' &&& same_formula q q'
  | ExtForAll x p, ExtForAll x' p' | ExtThereExists x p, ExtThereExists x' p' =>
      String.eqb x x' &&& same_formula p p'
  | ExtBox a p, ExtBox a' p' | ExtDiamond a p, ExtDiamond a' p'
  | AlmostAlways a p, AlmostAlways a' p' => same_program a a' &&& same_formula p p'
  | AlmostAlwaysIn a moved p, AlmostAlwaysIn a' moved' p' =>
      same_program a a' &&& same_names moved moved' &&& same_formula p p'
  | Closure moved p, Closure moved' p' => same_names moved moved' &&& same_formula p p'
  (* No advice is about a formula of dTL. *)
  | _, _ => false
  end.

Lemma same_names_eq first second : same_names first second = true -> first = second.
Proof. apply pairwise_eq. rewrite every_In. auto using name_eqb_eq. Qed.

Lemma same_program_eq a : forall a', same_program a a' = true -> a = a'.
Proof.
  induction a; intros [] same; try discriminate same; cbn [same_program] in same; split_tests;
    f_equal; auto using same_names_eq, equations_eqb_eq, formula_eqb_eq.
  enough (Box a Truth = Box a0 Truth) by congruence. apply formula_eqb_eq. simpl. now rewrite same.
Qed.

Lemma same_formula_eq p : forall p', same_formula p p' = true -> p = p'.
Proof.
  induction p; intros [] same; try discriminate same; cbn [same_formula] in same; split_tests;
    f_equal; auto using same_names_eq, same_program_eq, formula_eqb_eq, name_eqb_eq.
Qed.

Definition same_subject (first second : subject) : bool :=
  match first, second with
  | AboutProgram a, AboutProgram a' => same_program a a'
  | AboutFormula p, AboutFormula p' => same_formula p p'
  | _, _ => false
  end.

Section Lookup.
  Variable g : guidance.

  (** What [read] makes of each piece of advice about [key]. *)
  Definition by_advice {A} (key : subject) (read : advice -> list A) : list A :=
    flat_map (fun item => if same_subject (fst item) key then read (snd item) else []) (advised g).

  Lemma by_advice_In {A} key (read : advice -> list A) found :
    In found (by_advice key read) -> exists item, In found (read item).
  Proof. intros (item & _ & ?)%in_flat_map. destruct (same_subject _ key); [eauto | easy]. Qed.

  (** Each piece gives a sufficient condition, so any of them will do. *)
  Lemma by_advice_holds M key read s :
    holds M (any_of (by_advice key read)) s -> exists item p, In p (read item) /\ holds M p s.
  Proof. intros (p & (item & ?)%by_advice_In & ?)%any_of_holds. eauto. Qed.

  Definition is_advised (key : subject) (wanted : advice -> bool) : bool :=
    any (fun item => wanted (snd item) &&& same_subject (fst item) key) (advised g).

  (** Only DAL has something to add to a plain formula or program. *)
  Fixpoint formula_advised (p : formula) : bool :=
    is_advised (AboutFormula (Plain p)) (fun _ => is_dal g) |||
    match p with
    | Not p | ForAll _ p | ThereExists _ p => formula_advised p
    | And p q | Or p q | Imply p q | Equiv p q => formula_advised p ||| formula_advised q
    | Box a p | Diamond a p => program_advised a ||| formula_advised p
    | _ => false
    end
  with program_advised (a : program) : bool :=
    is_advised (AboutProgram (Hybrid a)) (fun _ => is_dal g) |||
    match a with
    | Test p | Ode _ p => formula_advised p
    | Sequence a b | Choice a b => program_advised a ||| program_advised b
    | Loop a | DualGame a => program_advised a
    | _ => false
    end.
End Lookup.
