(** QdL in format 2: if a formula is false, the slots can be filled so that the stronger one is
    false too. If it is true, they can be filled so that the weaker one is true. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Runs.

Definition is (b : bool) (P : Prop) : Prop := if b then P else ~ P.

Lemma connected_is M is_all items z :
  ((forall p, In p items -> is is_all (holds M p z)) ->
   is is_all (holds M (connected is_all items) z)) /\
  forall p, In p items -> is (negb is_all) (holds M p z) ->
  is (negb is_all) (holds M (connected is_all items) z).
Proof.
  pose proof (connected_all M (fun p => p) items z) as every.
  pose proof (connected_any M (fun p => p) items z) as some. rewrite map_id in every, some.
  destruct is_all; cbn [is negb]; [setoid_rewrite every | setoid_rewrite some]; (split; [|eauto]).
  - easy.
  - intros never (p & ? & ?). now apply (never p).
Qed.

Section Goals.
  Context {the_scene : scene}.

  (** The task can fill its slots so that its formula has the truth value [b] where [u] is seen. *)
  Definition shows env u (b : bool) (t : task formula) : Prop :=
    achieves t (fun p who => forall z, sees env who u z -> is b (holds M0 p z)).

  Definition judges env (stronger : bool) (Q : world -> Prop) (t : task formula) : Prop :=
    forall u, is (negb stronger) (Q u) -> shows env u (negb stronger) t.

  Definition means env (p : qdl) (u : world) : Prop := qdl_holds M is_of p (within env u).

  Definition modality env (is_box : bool) (a : qdl_program) (Q : world -> Prop) (u : world) :
    Prop :=
    if is_box then forall w', qdl_run M is_of a (within env u) w' -> lands env u Q w'
    else exists w', qdl_run M is_of a (within env u) w' /\ lands env u Q w'.

  Definition formulas_sound (of_formula : qdl -> bool -> standing -> task formula) : Prop :=
    forall env p stronger,
      judges env stronger (means env p) (of_formula p stronger (standing_of env)).

  Definition modalities_sound
    (of_modality : bool -> qdl_program -> task formula -> standing -> task formula) :=
    forall env is_box a Q rest, judges env true Q rest ->
    judges env true (modality env is_box a Q) (of_modality is_box a rest (standing_of env)).

  Lemma judges_weaken env stronger (P Q : world -> Prop) t :
    judges env stronger P t -> (forall u, toward stronger (P u) (Q u)) -> judges env stronger Q t.
  Proof.
    intros judged follows u ?. apply judged. specialize (follows u).
    destruct stronger; cbn in *; tauto.
  Qed.

  Lemma shows_seen env u b t :
    (forall who z, sees env who u z -> shows env u b t) -> shows env u b t.
  Proof.
    destruct (classic (exists who z, sees env who u z)) as [(? & ? & ?)|never]; [eauto|]. intros _.
    apply achieves_always. intros. destruct never. eauto.
  Qed.

  Lemma shows_mapped env u u' b b' change t :
    shows env u' b' t ->
    (forall p who z, sees env who u z -> (forall z', sees env who u' z' -> is b' (holds M0 p z')) ->
     is b (holds M0 (change p) z)) ->
    shows env u b (mapped change t).
  Proof. intros shown ?. apply (achieves_mapped _ _ _ _ shown). eauto. Qed.

  Lemma shows_both env u b b1 b2 join first second :
    shows env u b1 first -> shows env u b2 second ->
    (forall p q who z, sees env who u z -> is b1 (holds M0 p z) -> is b2 (holds M0 q z) ->
     is b (holds M0 (join p q) z)) ->
    shows env u b (both false join first second).
  Proof. intros one other ?. apply (achieves_both _ _ _ _ _ _ one other). eauto. Qed.

  Lemma shows_either env u b b1 b2 join first second :
    shows env u b1 first \/ shows env u b2 second ->
    (forall p q z, is b1 (holds M0 p z) \/ is b2 (holds M0 q z) -> is b (holds M0 (join p q) z)) ->
    shows env u b (both true join first second).
  Proof. intros one ?. apply (achieves_either _ _ _ _ _ _ one). intros ? ? ? []; auto. Qed.

  Lemma formulas_conditions of_formula :
    formulas_sound of_formula -> conditions_sound (condition c of_formula).
  Proof.
    intros sound env who u z q stronger p seen result.
    pose proof (fun wrong =>
       achieves_without_taking _ _ _ who (sound env q stronger u wrong) result
         (sees_filling _ _ _ _ seen) z seen).
    unfold means in *. destruct stronger; cbn in *; tauto.
  Qed.

  (** * Quantifiers over objects *)

  Section Objects.
    Variables (env : scope) (u : world) (i sort : name) (b : bool).
    Variables (body : standing -> task formula) (is_witness : R -> Prop).
    Hypothesis fits : can_bind c (i, sort) = true.
    Hypothesis witnessed :
      forall k v, is_witness v ->
      shows ((i, sort, k, v) :: env) u b (body (standing_of ((i, sort, k, v) :: env))).
    Let named : is_bare i = true := proj1 (both_true _ _ fits).
    Let at_slot k := body ((Var i, sort, k) :: standing_of env).
    Let instance k := above (match k with Some k => S k | None => O end) (at_slot k).

    Lemma slot_shows k v :
      In k (slots c sort) -> is_witness v ->
      achieves (at_slot (Some k))
        (fun p who => who k = v -> forall z, sees env who u z -> is b (holds M0 p z)).
    Proof.
      intros own witness. apply (achieves_weaken _ _ _ (witnessed (Some k) v witness)).
      intros p who shown <- z seen. now apply shown, sees_slot.
    Qed.

    Lemma witness_taken v :
      is_population c = false -> is_of sort v -> is_witness v ->
      shows env u b (taking c sort (fun k => at_slot (Some k)) (at_slot None)).
    Proof.
      intros proving ? witness. apply achieves_taking.
      - apply (achieves_weaken _ _ _ (witnessed None v witness)). intros p who shown z seen.
        apply shown, sees_bind; trivial. cbn. congruence.
      - intros k first _ own _. exists v. split; [easy|].
        now apply (achieves_weaken _ _ _ (slot_shows k v own witness)).
    Qed.

    (** [spare] is the object of the instance that has no slot. *)
    Lemma instances_show spare or_none :
      achieves (one_by_one (map instance (options c sort or_none)))
        (fun found who =>
           Forall2 (fun k p =>
              forall v z, sees ((i, sort, k, v) :: env) who u z -> (k = None -> v = spare) ->
              is_witness v -> is b (holds M0 p z))
             (options c sort or_none) found).
    Proof.
      apply (achieves_all instance
         (fun k p who =>
            forall v z, sees ((i, sort, k, v) :: env) who u z -> (k = None -> v = spare) ->
            is_witness v -> is b (holds M0 p z))).
      intros k _. apply achieves_above. intros first _.
      pose (object := match k with Some k => first k | None => spare end).
      assert (is_it :
         forall who v z, agree_below (match k with Some k => S k | None => O end) first who ->
         sees ((i, sort, k, v) :: env) who u z -> (k = None -> v = spare) -> v = object).
      { intros who v z agree seen ?. destruct k; [|auto].
        destruct (sees_scope _ _ _ _ seen _ _ _ _ (in_eq _ _)) as (_ & _ & _ & <-). apply agree.
        lia. }
      destruct (classic (is_witness object)) as [witness|].
      - apply (achieves_weaken _ _ _ (witnessed k _ witness)).
        intros p who shown agree v z seen none _. apply shown.
        now rewrite <- (is_it _ _ _ agree seen none).
      - apply achieves_always. intros p who agree v z seen none.
        now rewrite (is_it _ _ _ agree seen none).
    Qed.

    Lemma new_object_shows {who z} :
      sees env who u z -> reserved c = true -> (forall v, is_of sort v -> is_witness v) ->
      achieves (taking c sort (fun k =>
          mapped (fun p => [(if negb b then Imply else And) (is_uncreated c k) p])
            (at_slot (Some k)))
         (done (Some [])))
        (fun more who => forall z p, sees env who u z -> In p more -> is b (holds M0 p z)).
    Proof.
      intros [_ _ [_ _ reserve] _ _ _] some always.
      apply achieves_taking; [apply achieves_done; now intros ? ? [= <-]|].
      intros k first proving own _. specialize (reserve some). rewrite proving in reserve.
      destruct (reserve sort (map first (seq 0 k))) as (v & object & new & absent). exists v.
      split; [easy|]. apply (achieves_mapped _ _ _ _ (slot_shows k v own (always _ object))).
      clear who z. intros p who shown agree <- z ? seen [<-|[]]. specialize (shown eq_refl z seen).
      apply slots_In in own as [below _].
      enough (holds M0 (is_uncreated c k) z) by (destruct b; cbn [is negb holds] in *; tauto).
      split.
      - cbn [compare_zero holds related natural value].
        rewrite Q2R_whole, (sees_places _ _ _ _ seen); [easy|].
        split; [|intros ? [<-|[]]; now apply all_slots_In]. pose proof orderly as neat.
        apply both_true in neat as [_ neat]. now rewrite some in neat.
      - apply connected_all. intros j listed. pose proof (proj1 (in_seq _ _ _) listed).
        cbn [holds related]. rewrite !(sees_numbers _ _ _ _ seen), agree by lia. contradict new.
        rewrite <- new. now apply in_map.
    Qed.
  End Objects.

  Lemma over_objects_judges env i sort (is_all stronger : bool) body (P : R -> world -> Prop) :
    (forall k v,
       judges ((i, sort, k, v) :: env) stronger (P v)
         (body (standing_of ((i, sort, k, v) :: env)))) ->
    judges env stronger
      (fun u => if is_all then forall v, is_of sort v -> P v u else exists v, is_of sort v /\ P v u)
      (over_objects c i sort is_all stronger body (standing_of env)).
  Proof.
    intros each u wrong. apply achieves_only_if. intro fits.
    pose (is_witness v := is (negb stronger) (P v u)).
    pose proof (fun spare =>
       instances_show env u i sort _ body is_witness (fun k v => each k v u) spare
         (is_population c &&& reserved c))
      as instances.
    destruct (Bool.eqb_spec is_all stronger) as [->|different].
    - assert (exists v, is_of sort v /\ is_witness v) as (v & object & witness).
      { unfold is_witness. destruct stronger; [|easy]. apply NNPP. intro none. apply wrong.
        intros v ?. apply NNPP. eauto. }
      destruct (is_population c) eqn:whole; cbn [negb];
        [|now apply (witness_taken env u i sort _ body is_witness fits (fun k v => each k v u) v)].
      apply (achieves_both _ _ _ _ (fun _ _ => True) _ (instances v)); [now apply achieves_always|].
      intros found more who shown _ z seen.
      destruct (options_cover seen i sort v (reserved c)) as (k & listed & inner); auto.
      destruct (paired_left _ _ _ _ shown listed) as (p & ? & ?).
      apply connected_is with (p := p); eauto using in_or_app.
    - replace is_all with (negb stronger) in * by now destruct is_all, stronger.
      assert (always : forall v, is_of sort v -> is_witness v)
        by (unfold is_witness; destruct stronger; cbn in *; eauto).
      assert (exists spare, is_population c &&& reserved c = true -> is_of sort spare /\ spare < 0)
        as [spare there].
      { destruct (is_population c &&& reserved c) eqn:some; [|now exists 0].
        apply both_true in some as [whole some]. destruct (reserve_there whole some sort). eauto. }
      apply shows_seen. intros who0 z0 seen0.
      eapply (achieves_both _ _ _ _
         (fun more who =>
            forall z p, sees env who u z -> In p more -> is (negb stronger) (holds M0 p z))
         _ (instances spare)).
      + destruct (reserved c) eqn:some; [destruct (any _ _)|];
          try (apply achieves_done; now intros ? ? [= <-]).
        pose proof (new_object_shows env u i sort _ body is_witness fits (fun k v => each k v u)
           seen0 some always)
          as new.
        now rewrite negb_involutive in new.
      + intros found more who shown created z seen. apply connected_is.
        intros p [listed|]%in_app_or; [|auto]. destruct (both_true _ _ fits) as [named _].
        apply (paired_right _ _ _ _ shown) in listed
          as (k & [(j & <- & own)%in_map_iff|none]%in_app_or & instance).
        * apply (instance (who j)); [now apply sees_slot | easy|]. apply slots_In in own as [? <-].
          now apply always, seen.
        * destruct (is_population c &&& reserved c); [destruct none as [<-|[]] | easy].
          destruct there; [easy|]. apply (instance spare); auto. now apply sees_bind.
  Qed.

  (** * Formulas *)

  Variables (room : nat) (of_formula : qdl -> bool -> standing -> task formula).
  Variable of_modality : bool -> qdl_program -> task formula -> standing -> task formula.
  Hypotheses (formulas : formulas_sound of_formula) (modalities : modalities_sound of_modality).

  Lemma signed_judges env (stronger : bool) Q t :
    let signed := mapped (fun p => if stronger then p else Not p) in
    (judges env stronger Q t -> judges env true (fun u => is stronger (Q u)) (signed t)) /\
    (judges env true (fun u => is stronger (Q u)) t -> judges env stronger Q (signed t)).
  Proof.
    split; intros judged u wrong;
      (eapply shows_mapped;
         [apply (judged u) | intros p who z seen shown; specialize (shown z seen)]);
      destruct stronger; cbn in *; tauto.
  Qed.

  Lemma modal_judges env (is_box stronger : bool) a p :
    let signed := mapped (fun p => if stronger then p else Not p) in
    judges env stronger (means env ((if is_box then QBox else QDiamond) a p))
      (signed (of_modality (Bool.eqb is_box stronger) a
                 (signed (of_formula p stronger (standing_of env))) (standing_of env))).
  Proof.
    apply signed_judges. eapply judges_weaken; [apply modalities, signed_judges, formulas|].
    unfold means. destruct is_box, stronger; cbn; intro u.
    - now intros always w' (? & -> & _ & ?)%always.
    - intros (? & ran & ? & -> & _ & ?) always. auto.
    - intros (? & ? & ? & -> & _ & ?). eauto.
    - now intros always (w' & (? & -> & _ & ?)%always & ?).
  Qed.

  Lemma by_connective_judges env f stronger :
    judges env stronger (means env f)
      (by_connective c room of_formula of_modality f stronger (standing_of env)).
  Proof.
    destruct f as [p|p|p q|p q|p q|p q|x p|x p|a p|a p|i sort p|i sort p|]; cbn [by_connective];
      [..|easy].
    3-5: intros u wrong; pose proof (fun stronger => formulas env q stronger u) as second;
      pose proof (fun stronger => formulas env p stronger u) as first; pose proof (first true);
      pose proof (first false); pose proof (second true); pose proof (second false);
      clear first second; unfold means in *.
    - intros u wrong. apply achieves_only_if. intros plain%negb_true_iff. apply achieves_done.
      intros ? who [= <-] z seen. pose proof (atom_toward seen room p stronger plain).
      unfold means in *. destruct stronger; cbn [is negb toward] in *; tauto.
    - intros u wrong.
      eapply shows_mapped;
        [apply (formulas env p _ u) | intros q who z seen shown; specialize (shown z seen)];
        unfold means in *; destruct stronger; cbn in *; tauto.
    - destruct stronger;
        [apply (shows_either _ _ _ false false) | apply (shows_both _ _ _ true true)]; cbn in *;
        intros; tauto.
    - destruct stronger;
        [apply (shows_both _ _ _ false false) | apply (shows_either _ _ _ true true)]; cbn in *;
        intros; tauto.
    - destruct stronger;
        [apply (shows_both _ _ _ false true) | apply (shows_either _ _ _ true false)]; cbn in *;
        intros; tauto.
    - apply (judges_weaken _ _ _ _ _ (formulas _ _ _)). now destruct stronger.
    - apply (judges_weaken _ _ _ _ _ (modal_judges env true stronger _ _)). unfold means.
      destruct stronger; cbn; [eauto | now intros u ? ? [? ->]].
    - apply (judges_weaken _ _ _ _ _ (modal_judges env false stronger _ _)). unfold means.
      destruct stronger; cbn; [intros u (? & [? ->] & ?) | intros u [? ?]]; eauto.
    - apply (modal_judges env true).
    - apply (modal_judges env false).
    - apply (over_objects_judges env i sort true _ _
         (fun v u => qdl_holds M is_of p (setting (within env u) i v))).
      intros k v. apply (formulas ((i, sort, k, v) :: env)).
    - apply (over_objects_judges env i sort false _ _
         (fun v u => qdl_holds M is_of p (setting (within env u) i v))).
      intros k v. apply (formulas ((i, sort, k, v) :: env)).
  Qed.

  Lemma tracking_shows env u last tracked :
    shows env u false last -> shows env u false (tracking c room tracked (standing_of env) last).
  Proof.
    intro shown. induction tracked as [|t rest IH]; [easy|]. cbn [tracking].
    destruct (sort_of _ _ t) as [sort|] eqn:sorted; [|easy]. apply shows_seen. intros who0 z0 seen0.
    apply achieves_only_if. intros plain%negb_true_iff. apply achieves_taking; [easy|].
    intros k first proving [below _]%slots_In _. exists (worth M t (within env u)).
    split; [now apply (sort_of_sound seen0)|]. apply (achieves_mapped _ _ _ _ IH).
    intros p who fails _ is_it z seen implied.
    apply (fails z seen), implied, (equal_toward seen room _ _ false).
    now rewrite (widened_number seen), (widened_worth seen).
  Qed.

  Theorem formula_step_sound : formulas_sound (formula_step c room of_formula of_modality).
  Proof.
    intros env f [] u wrong; [apply tracking_shows|];
      now apply (by_connective_judges env f) in wrong.
  Qed.
End Goals.
