(** DAL: a sufficient condition in plain dL for each modality. *)

From DL Require Export Logics.Reach.

(** Advice says which invariants and witnesses to use. Wrong advice gives a condition that cannot
    be proved, so nothing is assumed of it, nor of how it is looked up. *)
Inductive advice :=
| Invariant (written : list name) (j : formula)
| Cuts (old : equations) (cuts : list (formula * term))
| Steer (choices : equations)
| Variant (choices : equations) (p : term) (c : name) (least : term)
| Unread.

Fixpoint same_program (a a' : extended_program) : bool :=
  match a, a' with
  | Hybrid a, Hybrid a' => program_eqb a a'
  | Flow inputs system q, Flow inputs' system' q' | Jump inputs system q, Jump inputs' system' q' =>
      pairwise String.eqb inputs inputs' &&& program_eqb (Ode system q) (Ode system' q')
  | ExtSequence a b, ExtSequence a' b' | ExtChoice a b, ExtChoice a' b' =>
      same_program a a' &&& same_program b b'
  | ExtLoop a, ExtLoop a' => same_program a a'
  | _, _ => false
  end.

Fixpoint targets (a : program) : list name :=
  match a with
  | Assign x _ | AssignAny x => [x]
  | Test _ => []
  | Ode system _ => map fst system
  | Sequence a b | Choice a b => targets a ++ targets b
  | Loop a | DualGame a => targets a
  end.

Fixpoint extended_targets (a : extended_program) : list name :=
  match a with
  | Hybrid a => targets a
  | Flow _ system _ | Jump _ system _ => map fst system
  | ExtSequence a b | ExtChoice a b => extended_targets a ++ extended_targets b
  | ExtLoop a => extended_targets a
  end.

Lemma lookup_listed system x e : lookup system x = Some e -> In x (map fst system).
Proof. now intros ?%lookup_In%(in_map fst). Qed.

Lemma writes_targets x a : ~ In x (targets a) -> writes a x = false.
Proof.
  induction a; simpl; rewrite ?in_app_iff; intro outside; auto.
  1, 2: apply String.eqb_neq; auto.
  2, 3: rewrite IHa1; auto.
  unfold defines. destruct (lookup system x) eqn:found; [|easy]. now apply lookup_listed in found.
Qed.

Lemma extended_run_keeps M x a :
  ~ In x (extended_targets a) -> forall s s', extended_run M a s s' -> s x = s' x.
Proof.
  induction a; simpl; rewrite ?in_app_iff; intros outside s s' runs.
  - now apply (run_writes _ _ _ _ runs), writes_targets.
  - destruct runs as (flow & duration & ? & <- & <- & along).
    destruct (along 0%R) as (? & _ & _ & moves); [lra|].
    specialize (moves x).
    destruct (lookup system x) eqn:found; [now apply lookup_listed in found | easy].
  - destruct runs as (chosen & _ & _ & ->).
    destruct (lookup assignments x) eqn:found; [now apply lookup_listed in found | easy].
  - destruct runs as (middle & ? & ?). transitivity (middle x); auto.
  - destruct runs; auto.
  - induction runs as [|s middle s' ? _ IH]; [easy|]. transitivity (middle x); auto.
Qed.

Definition modal (is_box : bool) : program -> formula -> formula :=
  if is_box then every_run else some_run.

Definition after (is_box : bool) (runs : state -> Prop) (P : state -> Prop) : Prop :=
  if is_box then forall s', runs s' -> P s' else exists s', runs s' /\ P s'.

Lemma holds_modal M is_box a post s :
  holds M (modal is_box a post) s <-> after is_box (run M a s) (holds M post).
Proof. destruct is_box; [apply holds_every_run | apply holds_some_run]. Qed.

Section Advised.
  Variable advised : list (extended_program * advice).

  Fixpoint formula_advised (p : formula) : bool :=
    match p with
    | Not p | ForAll _ p | ThereExists _ p => formula_advised p
    | And p q | Or p q | Imply p q | Equiv p q => formula_advised p ||| formula_advised q
    | Box a p | Diamond a p => program_advised a ||| formula_advised p
    | _ => false
    end
  with program_advised (a : program) : bool :=
    any (fun item => same_program (fst item) (Hybrid a)) advised |||
    match a with
    | Test p | Ode _ p => formula_advised p
    | Sequence a b | Choice a b => program_advised a ||| program_advised b
    | Loop a | DualGame a => program_advised a
    | _ => false
    end.

  (** The conditions that [reduce] makes of the advice for a program. Any of them will do. *)
  Definition by_advice (key : extended_program) (reduce : advice -> list formula) : list formula :=
    flat_map (fun item => if same_program (fst item) key then reduce (snd item) else []) advised.

  Lemma by_advice_holds M key reduce s :
    holds M (any_of (by_advice key reduce)) s -> exists item p, In p (reduce item) /\ holds M p s.
  Proof.
    intros (p & (item & _ & ?)%in_flat_map & ?)%any_of_holds.
    destruct (same_program _ key); [eauto | easy].
  Qed.

  Definition reach key (inputs : list name) system domain (post : formula) : formula :=
    let steering choices := given (pairwise String.eqb (map fst choices) inputs) in
    let by_steering := by_advice key (fun item =>
      match item with
      | Steer choices => [steering choices (Diamond (steered choices system domain) post)]
      | _ => []
      end) in
    let by_variants := by_advice key (fun item =>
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

  Fixpoint hybrid_modality (is_box : bool) (a : program) (post : formula) : formula :=
    match program_advised a, a, is_box with
    | true, Sequence a b, _ => hybrid_modality is_box a (hybrid_modality is_box b post)
    | true, Choice a b, _ =>
        (if is_box then And else Or) (hybrid_modality is_box a post) (hybrid_modality is_box b post)
    | true, Ode system domain, false => reach (Hybrid a) [] system domain post
    | _, _, _ => modal is_box a post
    end.

  Fixpoint sufficient (is_box : bool) (a : extended_program) (post : formula) : formula :=
    let local inputs system :=
      given (negb (any (defines system) inputs ||| any_free (member inputs) post)) in
    match a with
    | Hybrid a => hybrid_modality is_box a post
    | Flow inputs system domain =>
        local inputs system
          (if is_box
           then any_of (by_advice a (fun item =>
             match item with
             | Cuts old cuts => [by_cuts inputs system domain old cuts post]
             | _ => []
             end))
           else reach a inputs system domain post)
    | Jump inputs assignments condition =>
        local inputs assignments (given (independent assignments)
          (if is_box then quantified ForAll inputs (Imply condition (assigning assignments post))
           else quantified ThereExists inputs (And condition (assigning assignments post))))
    | ExtSequence a b => sufficient is_box a (sufficient is_box b post)
    | ExtChoice a b =>
      (if is_box then And else Or) (sufficient is_box a post) (sufficient is_box b post)
    | ExtLoop body =>
        if is_box
        then any_of (by_advice a (fun item =>
          match item with
          | Invariant written j =>
              [given (all (member written) (extended_targets body))
                 (And j (quantified ForAll written (Imply j (And post (sufficient true body j)))))]
          | _ => []
          end))
        else post
    end.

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

  Lemma hybrid_modality_sound M is_box a : forall post s,
    holds M (hybrid_modality is_box a post) s -> after is_box (run M a s) (holds M post).
  Proof.
    induction a; intros post s; cbn [hybrid_modality]; destruct (program_advised _);
      try apply holds_modal.
    - destruct is_box; [apply holds_modal|].
      intros (s' & ?%flow_without_inputs & ?)%reach_sound. now exists s'.
    - intros first%IHa1. exact (after_sequence _ (run M a1) (run M a2) _ _ s (IHa2 post) first).
    - apply after_choice; auto.
  Qed.

  Lemma invariant_sound M body written j post s :
    all (member written) (extended_targets body) = true -> holds M j s ->
    (forall now, same_except (member written) s now -> holds M j now ->
       holds M post now /\ after true (extended_run M body now) (holds M j)) ->
    after true (extended_run M (ExtLoop body) s) (holds M post).
  Proof.
    intros covered start step final runs.
    enough (forall now, repeated (extended_run M body) now final ->
              same_except (member written) s now -> holds M j now -> holds M post final) as reaches
      by now apply (reaches s).
    clear runs. induction 1 as [|now middle final first _ IH]; intros same invariant;
      destruct (step _ same invariant) as [? kept]; [easy|].
    apply IH; [|now apply kept]. intros x outside. rewrite same by easy.
    apply (extended_run_keeps M x body); [|easy]. intros ?%(all_true _ _ _ covered). congruence.
  Qed.

  Theorem sufficient_sound M a : forall is_box post s,
    holds M (sufficient is_box a post) s -> after is_box (extended_run M a s) (holds M post).
  Proof.
    induction a; intros is_box post s; cbn [sufficient].
    - apply hybrid_modality_sound.
    - intros [[constant free]%negb_true_iff%both_false found]%given_holds.
      destruct is_box; [|now apply reach_sound in found].
      apply by_advice_holds in found as ([] & ? & listed & cutting); try easy.
      destruct listed as [<-|[]]. intro s'. eapply by_cuts_sound; eassumption.
    - intros [[_ free]%negb_true_iff%both_false [ordered jumps]%given_holds]%given_holds.
      destruct is_box.
      + intros s' (chosen & same%with_inputs_same & ? & ->). apply (jump_holds M inputs); trivial.
        now apply (for_all_holds _ _ _ _ _ jumps same).
      + apply exists_holds in jumps as (chosen & same & ? & ?). eexists.
        split; [|eapply jump_holds; eassumption]. exists chosen. now rewrite with_inputs_same.
    - intros first%IHa1.
      exact (after_sequence _ (extended_run M a1)
        (extended_run M a2) _ _ s (IHa2 is_box post) first).
    - apply after_choice; auto.
    - destruct is_box; [|exists s; split; [apply stop | easy]].
      intros ([] & ? & listed & kept)%by_advice_holds; try easy. destruct listed as [<-|[]].
      apply given_holds in kept as (covered & start & step).
      apply (invariant_sound _ _ _ _ _ _ covered start). intros now same invariant.
      destruct (for_all_holds _ _ _ _ _ step same invariant). auto.
  Qed.
End Advised.
