(** QdL in format 2: a rate that is affine at the slots is affine at all objects. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Flows.

Lemma known_first {A B} (first : valued A) (rest : A -> valued B) result :
  known_then first rest = Known result -> exists it, first = Known it /\ rest it = Known result.
Proof. destruct first; now eauto. Qed.

Ltac take_known :=
  repeat match goal with
  | H : known_then _ _ = Known _ |- _ => apply known_first in H as (? & ? & H)
  | H : Known _ = Known _ |- _ => injection H as <-
  end.

Lemma known_each {A} (convert : term -> valued A) items :
  forall found, each_known convert items = Known found ->
  Forall2 (fun e it => convert e = Known it) items found.
Proof. induction items; cbn [each_known]; intros; take_known; auto. Qed.

Section Rates.
  Context {the_scene : scene} {env : scope} {binds : binders} (motions : list motion).
  Context {system} (checked : is_flow env binds motions system).
  Variable u : world.

  Definition shifted (d : spot R -> R) : world :=
    world_of (fun s => spot_value u s + settle (fun r => moves motions s /\ r = d s) 0).

  Lemma shifted_moving d s : moves motions s -> spot_value (shifted d) s = spot_value u s + d s.
  Proof.
    intro. unfold shifted. rewrite world_of_value. f_equal.
    now apply (settle_given (fun r => moves motions s /\ r = d s) 0 (d s)).
  Qed.

  Lemma shifted_resting d s : ~ moves motions s -> spot_value (shifted d) s = spot_value u s.
  Proof. intro. unfold shifted. rewrite world_of_value, settle_old by tauto. ring. Qed.

  (** The row reads only moving spots of these objects. *)
  Definition is_over (objects : list R) (r : @row (spot R)) : Prop :=
    forall s, In s (map snd r) -> moves motions s /\ incl (arguments_of s) objects.

  Definition is_steady (F : (spot R -> R) -> R) : Prop := exists v, forall d, F d = v.

  Definition is_linear objects (F : (spot R -> R) -> R) : Prop :=
    exists r offset, is_over objects r /\ forall d, F d = dot r d + offset.

  Lemma steady_linear objects F : is_steady F -> is_linear objects F.
  Proof. intros [v same]. exists [], v. split; [easy|]. intro. rewrite same. cbn. ring. Qed.

  Lemma linear_combined objects F G H a b :
    is_linear objects F -> is_linear objects G -> (forall d, H d = a * F d + b * G d) ->
    is_linear objects H.
  Proof.
    intros (r & v & first & one) (r' & v' & second & other) sum.
    exists (scaled a r ++ scaled b r'), (a * v + b * v'). split.
    - assert (same : forall k (r : @row (spot R)), map snd (scaled k r) = map snd r)
        by (intros; unfold scaled; rewrite map_map; apply map_ext; now intros []).
      intro s. rewrite map_app, !same, in_app_iff. intros []; auto.
    - intro. rewrite sum, one, other, dot_app, !dot_scaled. ring.
  Qed.

  Lemma spot_linear objects s :
    incl (arguments_of s) objects -> is_linear objects (fun d => spot_value (shifted d) s).
  Proof.
    intro.
    destruct (classic (moves motions s));
      [|apply steady_linear; eexists; eauto using shifted_resting].
    exists [(1, s)], (spot_value u s). split; [now intros ? [<-|[]]|]. intro.
    rewrite shifted_moving by easy. cbn. ring.
  Qed.

  (** * A rate is affine in the moving spots *)

  Section Rate.
    Variables (inner : scope) (objects : list R).
    Hypothesis slotted :
      forall i sort k v, In (i, sort, Some k, v) inner ->
      ((k < slot_count c)%nat /\ is_of (sort_at c k) v) /\ In v objects.
    Let at_shift e d := worth M e (within inner (shifted d)).

    Lemma slotted_worth e k :
      slot_of (standing_of inner) e = Some (Some k) ->
      exists v, (((k < slot_count c)%nat /\ is_of (sort_at c k) v) /\ In v objects) /\
      forall d, at_shift e d = v.
    Proof.
      unfold slot_of. pose proof (entry_cases inner e) as entry.
      destruct (entry_for _ _) as [[[? ?] ?]|]; intros [= ->].
      destruct entry as (i & v & -> & ?%slotted & same). exists v.
      split; [easy | intro; apply same].
    Qed.

    (** A variable or a place, like that at some slots. *)
    Definition is_leaf (e rate : term) : Prop :=
      exists s values, rate = Var (variable_for s) /\ are_like (arguments_of s) values /\
      incl values objects /\
      forall d, at_shift e d = spot_value (shifted d) (with_arguments s values).

    Lemma leaf_steady e rate :
      is_leaf e rate -> evolves system rate = false -> is_steady (at_shift e).
    Proof.
      intros (s & values & -> & like & _ & same) absent. eexists. intro. rewrite same.
      apply shifted_resting. intros ?%(moves_defined checked _ _ like). cbn in absent. congruence.
    Qed.

    Lemma leaf_linear e rate : is_leaf e rate -> is_linear objects (at_shift e).
    Proof.
      intros (s & values & _ & _ & ? & same%functional_extensionality). rewrite same.
      apply spot_linear. now destruct s.
    Qed.

    Lemma variable_leaf x : slot_of (standing_of inner) (Var x) = None -> is_leaf (Var x) (Var x).
    Proof.
      unfold slot_of. pose proof (entry_cases inner (Var x)) as entry.
      destruct (entry_for _ _); [easy|]. exists (AtVariable x), [].
      repeat split; [constructor | easy|]. intro. now apply (within_outside inner), entry.
    Qed.

    Lemma place_leaf f arguments rate :
      slot_of (standing_of inner) (Apply f arguments) = None -> String.prefix "\" f = false ->
      slot_value c (standing_of inner) false (Apply f arguments) = Known rate ->
      is_leaf (Apply f arguments) rate.
    Proof.
      cbn [slot_value]. intros -> ->. destruct (is_function c f _) eqn:listed; [cbn [negb] | easy].
      intros (at_slots & each%known_each & [= <-])%known_first. exists (AtPlace f at_slots).
      enough (exists values, are_like at_slots values /\ incl values objects /\
       forall d, map (fun e => at_shift e d) arguments = values)
        as (values & ? & ? & same).
      { exists values. do 3 (split; [easy|]). intro d. unfold at_shift in *.
        now rewrite worth_function, same. }
      clear listed.
      induction each as [|t k ? ? (? & _ & known)%known_first _ (values & ? & ? & same)].
      { exists []. now split; [constructor|]. }
      destruct (slot_of _ t) as [[j|]|] eqn:slot; try easy. injection known as ->.
      apply slotted_worth in slot as (v & [] & at_t). exists (v :: values).
      split; [now constructor|]. split; [now apply incl_cons|]. intro. cbn [map].
      now rewrite at_t, same.
    Qed.

    Lemma known_steady e :
      forall rate, slot_value c (standing_of inner) false e = Known rate ->
      evolves system rate = false -> is_steady (at_shift e).
    Proof.
      induction e using term_induction; intros rate known; pose proof known as whole;
        cbn [slot_value] in known;
        match type of known with context [slot_of ?bound ?e] => destruct (slot_of bound e)
          as [[k|]|] eqn:slot end;
        try discriminate; try (apply slotted_worth in slot as (v & _ & ?); now exists v).
      1: take_known; now apply leaf_steady, variable_leaf.
      1: now exists (Q2R q).
      1-10: take_known; unfold evolves in *; cbn [term_any_free]; intro absent; split_tests;
        (edestruct IHe
           as [a first] || (edestruct IHe1 as [a first]; [| |edestruct IHe2 as [b second]]));
        try eassumption; eexists; intro d; unfold at_shift, worth in *;
        cbn [value inv root in_world]; now rewrite first, ?second.
      destruct (String.prefix "\" f) eqn:builtin; [|now apply leaf_steady, place_leaf].
      apply known_first in known as (found & each%known_each & [= <-]). intro absent.
      assert (exists values, forall d, map (fun e => at_shift e d) arguments = values)
        as [values same].
      { clear whole slot. induction each as [|e v ? ? known _ IH]; [now exists []|].
        destruct H as [first others]. apply both_false in absent as [here later].
        destruct (first _ known here) as [a one], (IH others later) as [b other]. exists (a :: b).
        intro. cbn [map]. now rewrite one, other. }
      exists (applied (in_world M u) f values). intro d. unfold at_shift, worth in *. cbn [value].
      rewrite same. unfold applied. cbn [function in_world].
      replace (functions (within inner (shifted d)) f values) with (functions u f values); [easy|].
      symmetry.
      apply (shifted_resting d (AtPlace f values)), (place_rests env binds); [apply checked | auto].
    Qed.

    Lemma known_linear e :
      forall rate, slot_value c (standing_of inner) false e = Known rate ->
      (degree system rate <= 1)%nat -> is_linear objects (at_shift e).
    Proof.
      assert (flat :
         forall e rate, slot_value c (standing_of inner) false e = Known rate ->
         degree system rate = O -> is_steady (at_shift e))
        by eauto using known_steady, degree_zero.
      induction e; intros rate known low; pose proof known as whole; cbn [slot_value] in known;
        match type of known with context [slot_of ?bound ?e] => destruct (slot_of bound e)
          as [[k|]|] eqn:slot end;
        try discriminate;
        try (apply slotted_worth in slot as (v & _ & ?); apply steady_linear; now exists v).
      1: now eapply leaf_linear, variable_leaf.
      12: destruct (String.prefix "\" f) eqn:builtin; [|now eapply leaf_linear, place_leaf, whole].
      all: take_known; cbn [degree] in low.
      1, 7-12: apply steady_linear, (known_steady _ _ whole); destruct (evolves system _);
        [lia | easy].
      - eapply (linear_combined _ _ _ _ (-1) 0); [eapply IHe; eassumption..|]. intro.
        unfold at_shift, worth. cbn [value]. ring.
      - eapply (linear_combined _ _ _ _ 1 1); [eapply IHe1 | eapply IHe2|]; try eassumption;
          try lia.
        intro. unfold at_shift, worth. cbn [value]. ring.
      - eapply (linear_combined _ _ _ _ 1 (-1)); [eapply IHe1 | eapply IHe2|]; try eassumption;
          try lia.
        intro. unfold at_shift, worth. cbn [value]. ring.
      - rename x into left_rate, x0 into right_rate.
        destruct (degree system left_rate) eqn:first;
          [destruct (flat e1 left_rate) as [v same] | destruct (flat e2 right_rate) as [v same]];
          trivial; try lia; eapply (linear_combined _ _ _ _ v 0);
          [eapply IHe2 | eapply IHe2 | | eapply IHe1 | eapply IHe1 |]; try eassumption; try lia;
          intro d; rewrite <- (same d); unfold at_shift, worth; cbn [value]; ring.
      - rename x0 into right_rate. destruct (flat e2 right_rate) as [v same]; [easy | lia|].
        eapply (linear_combined _ _ _ _ (inv M v) 0); [eapply IHe1; [eassumption | lia]..|].
        intro d. rewrite <- (same d). unfold at_shift, worth. cbn [value inv in_world]. ring.
    Qed.
  End Rate.
End Rates.
