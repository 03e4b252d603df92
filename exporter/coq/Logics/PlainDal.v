(** DAL's additions to a plain formula: differential variants and abbreviations. *)

From DL Require Export Logics.Abbreviations Logics.Reach.

Definition both_ways (p q : bool -> formula) (stronger : bool) : formula :=
  And (Imply (p (negb stronger)) (q stronger)) (Imply (q (negb stronger)) (p stronger)).

(** A weaker formula for a modality is the negation of a stronger one for its dual. *)
Definition by_duality (sufficient : bool -> formula -> formula) (stronger is_box : bool) post :=
  if stronger then sufficient is_box post else Not (sufficient (negb is_box) (Not post)).

Lemma by_duality_sound M sufficient stronger is_box post runs (P : state -> Prop) s :
  (forall z, toward stronger (holds M post z) (P z)) ->
  (forall is_box post Q, Q = P \/ Q = (fun z => ~ P z) -> (forall z, holds M post z -> Q z) ->
     holds M (sufficient is_box post) s -> after is_box runs Q) ->
  toward stronger (holds M (by_duality sufficient stronger is_box post) s) (after is_box runs P).
Proof.
  intros goals sound. destruct stronger; cbn [toward by_duality] in *; [apply sound; auto|].
  intros known opposite%(sound _ _ (fun z => ~ P z));
    [|auto|intros z never ?%goals; now apply never].
  destruct is_box; [destruct opposite as (s' & ? & fails) | destruct known as (s' & ? & ?)];
    simpl in *; eauto.
  now apply (opposite s').
Qed.

(** Proves the case of a connective from the hypotheses about its parts. *)
Ltac connective stronger s :=
  destruct stronger; cbn [toward holds extended_holds both_ways negb];
  repeat match goal with
  | IH : forall (_ : bool) _, toward _ _ _ |- _ =>
      pose proof (IH true); pose proof (IH false); clear IH
  end;
  cbn [toward] in *;
  first [ solve [auto] | solve [intros [v ?]; exists v; auto]
        | repeat match goal with H : forall _ : state, _ |- _ => specialize (H s) end; tauto ].

Section Advised.
  Variable g : guidance.

  Definition reach key (inputs : list name) system domain (post : formula) : formula :=
    let steering choices := given (pairwise String.eqb (map fst choices) inputs) in
    let by_steering := by_advice g (AboutProgram key) (fun item =>
      match item with
      | Steer choices => [steering choices (Diamond (steered choices system domain) post)]
      | _ => []
      end) in
    let by_variants := by_advice g (AboutProgram key) (fun item =>
      match item with
      | Variant choices p c least =>
          [steering choices
             (by_variant (steered_system choices system) (at_time choices domain) p c least post)]
      | _ => []
      end) in
    if by_variants then any_of by_steering
    else if by_steering then any_of by_variants
    else Or (any_of by_steering) (any_of by_variants).

  Lemma reach_sound M key inputs system domain post s :
    holds M (reach key inputs system domain post) s ->
    after false (extended_run M (Flow inputs system domain) s) (holds M post).
  Proof.
    assert (choice : forall first second : list formula,
      holds M (if second then any_of first else if first then any_of second
               else Or (any_of first) (any_of second)) s ->
      holds M (any_of first) s \/ holds M (any_of second) s) by (intros [] []; auto).
    intros [found|found]%choice; apply by_advice_holds in found as ([] & ? & listed & reaches);
      try easy; destruct listed as [<-|[]]; apply given_holds in reaches as [same reaches];
      try apply by_variant_sound in reaches;
      (apply pairwise_eq in same as <-; [|rewrite every_In; auto using name_eqb_eq]);
      destruct reaches as (s' & ?%steered_run & ?); now exists s'.
  Qed.

  Lemma after_sequence is_box (first second : state -> state -> Prop) (P Q : state -> Prop) s :
    (forall middle, P middle -> after is_box (second middle) Q) -> after is_box (first s) P ->
    after is_box (fun s' => exists middle, first s middle /\ second middle s') Q.
  Proof.
    destruct is_box; simpl; intro next;
      [intros ? ? (? & ? & ?) | intros (? & ? & (? & ? & ?)%next)];
      eauto.
  Qed.

  Lemma after_choice M (is_box : bool) (first second Q : state -> Prop) p q s :
    (holds M p s -> after is_box first Q) -> (holds M q s -> after is_box second Q) ->
    holds M ((if is_box then And else Or) p q) s ->
    after is_box (fun s' => first s' \/ second s') Q.
  Proof.
    destruct is_box; simpl; intros left right;
      [intros [] ? [] | intros [(? & ? & ?)%left|(? & ? & ?)%right]]; eauto.
  Qed.

  Definition is_lowered (a : extended_program) : bool :=
    is_advised g (AboutProgram a) (fun item => match item with Lower => true | _ => false end).

  Fixpoint hybrid_modality (a : program) (is_box : bool) (post : formula) : formula :=
    match program_advised g a &&& negb (is_lowered (Hybrid a)), a, is_box with
    | true, Sequence a b, _ => hybrid_modality a is_box (hybrid_modality b is_box post)
    | true, Choice a b, _ =>
        (if is_box then And else Or) (hybrid_modality a is_box post) (hybrid_modality b is_box post)
    | true, Ode system domain, false => reach (Hybrid a) [] system domain post
    | _, _, _ => modal is_box a post
    end.

  Lemma hybrid_modality_sound M is_box a : forall post s,
    holds M (hybrid_modality a is_box post) s -> after is_box (run M a s) (holds M post).
  Proof.
    induction a; intros post s; cbn [hybrid_modality];
      destruct (program_advised g _); try destruct (is_lowered _); try apply holds_modal.
    - destruct is_box; [apply holds_modal|].
      intros (s' & ?%flow_without_inputs & ?)%reach_sound. now exists s'.
    - intros first%IHa1. exact (after_sequence _ (run M a1) (run M a2) _ _ s (IHa2 post) first).
    - apply after_choice; auto.
  Qed.

  Definition plain_modality (stronger is_box : bool) (a : program) (post : formula) : formula :=
    if program_advised g a then by_duality (hybrid_modality a) stronger is_box post
    else modal is_box a post.

  Lemma plain_modality_sound M stronger is_box a post P s :
    (forall z, toward stronger (holds M post z) (P z)) ->
    toward stronger (holds M (plain_modality stronger is_box a post) s)
      (after is_box (run M a s) P).
  Proof.
    intro goals. unfold plain_modality. destruct (program_advised g a).
    - apply by_duality_sound; [easy|]. intros ? ? ? _ weaker known%hybrid_modality_sound.
      exact (after_monotone _ _ _ _ weaker known).
    - destruct stronger; cbn [toward]; rewrite holds_modal; apply after_monotone, goals.
  Qed.

  Fixpoint reduce_plain (f : formula) (stronger : bool) : formula :=
    let modality is_box a p :=
      guarded stronger (negb (is_game a))
        (plain_modality stronger is_box a (reduce_plain p stronger)) in
    if negb (formula_advised g f) then f else abbreviated g stronger (Plain f)
      match f with
      | Not p => Not (reduce_plain p (negb stronger))
      | And p q => And (reduce_plain p stronger) (reduce_plain q stronger)
      | Or p q => Or (reduce_plain p stronger) (reduce_plain q stronger)
      | Imply p q => Imply (reduce_plain p (negb stronger)) (reduce_plain q stronger)
      | Equiv p q => both_ways (reduce_plain p) (reduce_plain q) stronger
      | ForAll x p => ForAll x (reduce_plain p stronger)
      | ThereExists x p => ThereExists x (reduce_plain p stronger)
      | Box a p => modality true a p
      | Diamond a p => modality false a p
      | _ => truth (negb stronger)
      end.

  Lemma reduce_plain_sound M f : faithful g M -> forall stronger s,
    toward stronger (holds M (reduce_plain f stronger) s) (holds M f s).
  Proof.
    intro right.
    pose proof (fun stronger p reduced s =>
      abbreviated_sound g M stronger (Plain p) reduced s right) as named.
    cbn [extended_holds] in named.
    induction f; intros stronger s; cbn [reduce_plain]; destruct (formula_advised g _);
      try (destruct stronger; exact (fun same => same)); cbn [negb];
      apply named; clear right named.
    1-4: now destruct stronger.
    1-7: connective stronger s.
    all: apply guarded_toward; intros ?%negb_true_iff.
    1: pose proof (plain_modality_sound M stronger true a _ (holds M f) s (IHf stronger)).
    2: pose proof (plain_modality_sound M stronger false a _ (holds M f) s (IHf stronger)).
    all: destruct stronger; cbn [toward]; now rewrite ?holds_box, ?holds_diamond.
  Qed.
End Advised.
