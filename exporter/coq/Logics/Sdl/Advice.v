(** SdL: advice, and the names that a statement holds and writes. *)

From DL Require Export Logics.Names Logics.Sdl.Meaning.

Inductive sdl_subject := OfRun (a : stochastic) | OfBound (p : sdl).

Inductive sdl_advice :=
| Budget (b : name)
| SInvariant (j : formula)
| Shares (c d : term)
| Integral (pieces : list (term * term))
| Potential (v radius : term)
| Split (c : term)
| Estimate (q : term)
| Exceed (y : name) (level q : term)
| Supermartingale (v slope : term)
| Rounds (j : formula) (gain : term)
| Escape (v clock radius : term)
| SChoose (e : term)
| SUnroll
| SAbbreviate
| SUnread.

Definition same_increment '(Increment x e noises) '(Increment x' e' noises') : bool :=
  pairwise equation_eqb ((x, e) :: noises) ((x', e') :: noises').

Fixpoint same_stochastic (a a' : stochastic) : bool :=
  match a, a' with
  | SAssign x e, SAssign x' e' => equation_eqb (x, e) (x', e')
  | SAssignAny x, SAssignAny x' | Uniform x, Uniform x' => String.eqb x x'
  | STest p, STest p' => formula_eqb p p'
  | Mix v a w b, Mix v' a' w' b' =>
      term_eqb v v' &&& term_eqb w w' &&& same_stochastic a a' &&& same_stochastic b b'
  | Sde steps p, Sde steps' p' => pairwise same_increment steps steps' &&& formula_eqb p p'
  | SSequence a b, SSequence a' b' | SChoice a b, SChoice a' b' =>
      same_stochastic a a' &&& same_stochastic b b'
  | SLoop a, SLoop a' => same_stochastic a a'
  | _, _ => false
  end.

Fixpoint same_quantity (f f' : quantity) : bool :=
  match f, f' with
  | Amount e, Amount e' => term_eqb e e'
  | Indicator p, Indicator p' => formula_eqb p p'
  | Weighted f k a g, Weighted f' k' a' g' =>
      same_quantity f f' &&& term_eqb k k' &&& same_stochastic a a' &&& same_quantity g g'
  | _, _ => false
  end.

Fixpoint same_sdl (p p' : sdl) : bool :=
  match p, p' with
  | SPlain p, SPlain p' => formula_eqb p p'
  | SNot p, SNot p' => same_sdl p p'
  | SAnd p q, SAnd p' q' | SOr p q, SOr p' q' | SImply p q, SImply p' q' | SEquiv p q,
    SEquiv p' q' =>
      same_sdl p p' &&& same_sdl q q'
  | SForAll x p, SForAll x' p' | SThereExists x p, SThereExists x' p' =>
      String.eqb x x' &&& same_sdl p p'
  | SBox a p, SBox a' p' | SDiamond a p, SDiamond a' p' => program_eqb a a' &&& same_sdl p p'
  | Supremum a f c, Supremum a' f' c' => same_stochastic a a' &&& same_quantity f f' &&&
    term_eqb c c'
  | Probability a f l c, Probability a' f' l' c' | ProbabilityAtLeast a f l c,
    ProbabilityAtLeast a' f' l' c' =>
      same_stochastic a a' &&& same_quantity f f' &&& term_eqb l l' &&& term_eqb c c'
  | _, _ => false
  end.

Definition is_about (key : sdl_subject) (item : sdl_subject * sdl_advice) : bool :=
  match fst item, key with
  | OfRun a, OfRun a' => same_stochastic a a'
  | OfBound p, OfBound p' => same_sdl p p'
  | _, _ => false
  end.

Lemma same_stochastic_eq a : forall a', same_stochastic a a' = true -> a = a'.
Proof.
  induction a; intros [] same; try discriminate same; cbn [same_stochastic] in same;
    unfold equation_eqb in same; split_tests; f_equal;
    auto using name_eqb_eq, term_eqb_eq, formula_eqb_eq.
  eapply pairwise_eq; [|eassumption]. apply every_In.
  now intros [] _ [] [= -> -> ->]%equations_eqb_eq.
Qed.

Lemma same_quantity_eq f : forall f', same_quantity f f' = true -> f = f'.
Proof.
  induction f; intros [] same; try discriminate same; cbn in same; split_tests; f_equal;
    auto using term_eqb_eq, formula_eqb_eq, same_stochastic_eq.
Qed.

Lemma same_sdl_eq p : forall p', same_sdl p p' = true -> p = p'.
Proof.
  assert (programs : forall a a', program_eqb a a' = true -> a = a').
  { intros a a' same. enough (Box a Truth = Box a' Truth) by congruence.
    apply formula_eqb_eq. cbn [formula_eqb]. now rewrite same. }
  induction p; intros [] same; try discriminate same; cbn in same; split_tests; f_equal;
    auto using name_eqb_eq, term_eqb_eq, formula_eqb_eq, same_stochastic_eq, same_quantity_eq.
Qed.

Definition advice_about {A} advised (key : sdl_subject) (read : sdl_advice -> list A) : list A :=
  flat_map (fun item => if is_about key item then read (snd item) else []) advised.

Lemma advice_about_In {A} advised key read (it : A) :
  In it (advice_about advised key read) -> exists item, In item (map snd advised) /\
    In it (read item).
Proof.
  intros (item & ? & ?)%in_flat_map. destruct (is_about _ _); [eauto using in_map | easy].
Qed.

Lemma advice_about_holds M advised key read s :
  holds M (any_of (advice_about advised key read)) s ->
  exists item p, In item (map snd advised) /\ In p (read item) /\ holds M p s.
Proof. intros (p & (item & ? & ?)%advice_about_In & ?)%any_of_holds. eauto. Qed.

(** Only this advice needs a stochastic flow to exist. *)
Definition has_escape (advised : list (sdl_subject * sdl_advice)) : bool :=
  any (fun item => match snd item with Escape _ _ _ => true | _ => false end) advised.

Lemma escape_listed advised v u radius :
  In (Escape v u radius) (map snd advised) -> has_escape advised = true.
Proof.
  intros ([key ?] & [= ->] & listed)%in_map_iff. apply not_false_is_true. intro none.
  discriminate (any_false _ _ _ none listed).
Qed.

(** * Names *)

Fixpoint changed_in (a : stochastic) : list name :=
  match a with
  | SAssign x _ | SAssignAny x | Uniform x => [x]
  | STest _ => []
  | Sde increments _ => map fst (drift (diffusion_of increments))
  | Mix _ a _ b | SSequence a b | SChoice a b => changed_in a ++ changed_in b
  | SLoop a => changed_in a
  end.

(** Every piece of plain syntax in the program, each as a formula. *)
Fixpoint stochastic_pieces (a : stochastic) : list formula :=
  match a with
  | SAssign x e => [Compare Equal (Var x) e]
  | SAssignAny x | Uniform x => [ForAll x Truth]
  | STest p => [p]
  | Mix v a w b => Compare Equal v w :: stochastic_pieces a ++ stochastic_pieces b
  | Sde increments q =>
      q :: flat_map (fun '(Increment x e noises) =>
        map (fun '(y, e) => Compare Equal (Var y) e) ((x, e) :: noises))
             increments
  | SSequence a b | SChoice a b => stochastic_pieces a ++ stochastic_pieces b
  | SLoop a => stochastic_pieces a
  end.

Fixpoint quantity_pieces (f : quantity) : list formula :=
  match f with
  | Amount e => [compare_zero Equal e]
  | Indicator p => [p]
  | Weighted f k a g => compare_zero Equal k :: quantity_pieces f ++ stochastic_pieces a ++
    quantity_pieces g
  end.

Fixpoint sdl_pieces (p : sdl) : list formula :=
  match p with
  | SPlain p => [p]
  | SNot p => sdl_pieces p
  | SAnd p q | SOr p q | SImply p q | SEquiv p q => sdl_pieces p ++ sdl_pieces q
  | SForAll x p | SThereExists x p => ForAll x Truth :: sdl_pieces p
  | SBox a p | SDiamond a p => Box a Truth :: sdl_pieces p
  | Supremum a f c => compare_zero Equal c :: stochastic_pieces a ++ quantity_pieces f
  | Probability a f l c | ProbabilityAtLeast a f l c => Compare Equal l c :: stochastic_pieces a ++
    quantity_pieces f
  end.

Definition sdl_names (p : sdl) : list name := fold_right formula_names [] (sdl_pieces p).

Definition advice_pieces (item : sdl_subject * sdl_advice) : list formula :=
  let terms := map (compare_zero Equal) in
  match fst item with OfRun a => stochastic_pieces a | OfBound p => sdl_pieces p end ++
  match snd item with
  | Budget b => terms [Var b]
  | SInvariant j => [j]
  | Shares a b | Potential a b | Supermartingale a b => terms [a; b]
  | Integral pieces => terms (map fst pieces ++ map snd pieces)
  | Split a | Estimate a | SChoose a => terms [a]
  | Exceed y a b => terms [Var y; a; b]
  | Rounds j a => j :: terms [a]
  | Escape a b c => terms [a; b; c]
  | _ => []
  end.

Fixpoint applies_undefined (e : term) : bool :=
  match e with
  | Var _ | Num _ => false
  | Neg a | Pow a _ | Root a _ | Abs a => applies_undefined a
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b =>
      applies_undefined a ||| applies_undefined b
  | Apply f arguments => negb (String.prefix "\" f) ||| any applies_undefined arguments
  end.

(** Undefined symbols need not be measurable. *)
Fixpoint is_measurable (p : formula) : bool :=
  match p with
  | Truth | Falsity => true
  | Compare _ a b => negb (applies_undefined (Add a b))
  | Not p | ForAll _ p | ThereExists _ p => is_measurable p
  | And p q | Or p q | Imply p q | Equiv p q => is_measurable p &&& is_measurable q
  | Predicate _ _ | Box _ _ | Diamond _ _ => false
  end.
