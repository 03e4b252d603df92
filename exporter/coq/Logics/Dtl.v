(** dTL: properties of every state that a trace passes, as formulas of plain dL. *)

From DL Require Export Logics.Lowering.

Section Temporal.
  Variable g : guidance.
  Notation clean a := (in_extended_program (own g) (untimed a) = false).

  (** [p] holds before and after every assignment and test and at the start of every ODE, and each
      ODE keeps what [along] asks of it. *)
  Fixpoint at_parts (stronger : bool) (p : formula) (along : equations -> formula -> formula)
      (a : timed) : formula :=
    let recur := at_parts stronger p along in
    let box a := lowered_modal g false stronger true (untimed a) in
    match a with
    | Instant _ => And p (box a p)
    | Testing _ => p
    | Evolving system domain => And p (Box (Ode system domain) (along system domain))
    | InTurn a b => And (recur a) (box a (recur b))
    | Either a b => And (recur a) (recur b)
    | Repeating body => box a (recur body)
    end.

  Lemma at_parts_sound M stronger p along resting flowing a :
    local (own g) resting -> (forall s, toward stronger (holds M p s) (resting s)) ->
    (forall system domain, clean (Evolving system domain) ->
       local (own g) (flowing system domain) /\ forall s,
       toward stronger (holds M (And p (Box (Ode system domain) (along system domain))) s)
         (resting s /\ flowing system domain s)) ->
    clean a -> forall s,
    toward stronger (holds M (at_parts stronger p along a) s) (at_each_part M resting flowing a s).
  Proof.
    intros kept rests flows.
    assert (parts : forall b, clean b -> local (own g) (at_each_part M resting flowing b))
      by (intro; apply parts_carried; [easy | easy | apply flows]).
    pose proof (fun b post P s => lowered_modal_sound g M false stronger true b post P s eq_refl)
      as box.
    induction a; intros absent s; cbn [at_parts at_each_part].
    - specialize (box a p _ s absent kept rests). specialize (rests s).
      destruct stronger; cbn [toward holds after untimed] in *; tauto.
    - apply rests.
    - now apply flows.
    - apply both_false in absent as [first second]. specialize (IHa1 first s).
      specialize (box _ _ _ s first (parts _ second) (IHa2 second)).
      destruct stronger; cbn [toward holds after] in *; tauto.
    - apply both_false in absent as [first second]. specialize (IHa1 first s).
      specialize (IHa2 second s). destruct stronger; cbn [toward holds] in *; tauto.
    - exact (box _ _ _ s absent (parts a absent) (IHa absent)).
  Qed.

  Definition at_all_times (stronger : bool) (a : timed) (p : formula) : formula :=
    at_parts stronger p (fun _ _ => p) a.

  Lemma at_all_times_sound M stronger a p P :
    local (own g) P -> (forall s, toward stronger (holds M p s) (P s)) -> clean a ->
    forall s, toward stronger (holds M (at_all_times stronger a p) s) (always M P a s).
  Proof.
    intros kept goals. apply at_parts_sound; trivial. intros system domain absent. split.
    - exact (modality_carried _ M M (alike_refl _ M) true _ _ _ absent kept).
    - intro s. unfold never_fails. destruct stronger; intros [? box]; split;
        try intros s' ?%box; now apply goals.
  Qed.

  (** The runs of the program on which [p] holds in every state after the first. *)
  Fixpoint confined (p : formula) (a : timed) : option program :=
    match a with
    | Instant a => both_parts Sequence (lowered g false a) (Some (Test p))
    | Testing q => Some (Test q)
    | Evolving system domain => Some (Ode system (And domain p))
    | InTurn a b => both_parts Sequence (confined p a) (confined p b)
    | Either a b => both_parts Choice (confined p a) (confined p b)
    | Repeating a => option_map Loop (confined p a)
    end.

  Lemma confined_sound M (stronger : bool) p P a :
    local (own g) P -> (forall s, toward stronger (holds M p s) (P s)) -> clean a ->
    forall plain, confined p a = Some plain ->
    if stronger then mimics (own g) (run M plain) (runs_within M P a)
    else mimics (own g) (runs_within M P a) (run M plain).
  Proof.
    intros kept goals. induction a; intros absent plain; cbn [confined].
    - destruct (lowered g false a) eqn:found; [|easy]. intros [= <-].
      destruct (lowered_sound g M _ _ absent _ found) as [some each]. specialize (each eq_refl).
      destruct stronger; intros s z s' link.
      + intros (middle & (z' & ? & ?)%(some _ _ _ link) & -> & ?%goals). exists z'. simpl. eauto.
      + intros [(z' & ? & ?)%(each _ _ _ link) ?]. exists z'. split; [|easy]. exists z'.
        repeat split; trivial. apply goals. eauto.
    - intros [= <-]. destruct stronger; now apply (runs_mimic _ M M (alike_refl _ M) (Test p0)).
    - intros [= <-]. apply both_false in absent as [? absent].
      pose proof (holds_carried _ M M (alike_refl _ M) _ absent) as inside.
      destruct stronger; apply (flows_mimic _ M M (alike_refl _ M)); trivial;
        intros s z link [? goal];
        (split; [eauto|]); [apply goals in goal | apply goals]; eauto.
    - apply both_false in absent as [first second].
      destruct (confined p a1), (confined p a2); try easy. intros [= <-].
      specialize (IHa1 first _ eq_refl). specialize (IHa2 second _ eq_refl).
      destruct stronger; now apply mimics_sequence.
    - apply both_false in absent as [first second].
      destruct (confined p a1), (confined p a2); try easy. intros [= <-].
      specialize (IHa1 first _ eq_refl). specialize (IHa2 second _ eq_refl).
      destruct stronger; now apply mimics_choice.
    - destruct (confined p a); try easy. intros [= <-]. specialize (IHa absent _ eq_refl).
      destruct stronger; now apply mimics_loop.
  Qed.

  Definition diamond_always (stronger : bool) (a : timed) (p : formula) : formula :=
    match confined p a with Some plain =>
      And p (some_run plain Truth) | None => truth (negb stronger) end.

  Definition box_eventually (stronger : bool) (a : timed) (p : formula) : formula :=
    match confined (Not p) a with
    | Some plain => Or p (every_run plain Falsity)
    | None => truth (negb stronger)
    end.

  Lemma diamond_always_sound M stronger a p P s :
    local (own g) P -> (forall s, toward stronger (holds M p s) (P s)) -> clean a ->
    toward stronger (holds M (diamond_always stronger a p) s)
      (P s /\ exists s', runs_within M P a s s').
  Proof.
    intros kept goals absent. unfold diamond_always.
    destruct (confined p a) eqn:found; [|now destruct stronger].
    apply (confined_sound M stronger p P a kept goals absent) in found.
    destruct stronger; cbn [toward holds] in *; rewrite holds_some_run.
    - intros (? & s' & (z' & ? & _)%(found s s) & _); [eauto | easy].
    - intros (? & s' & (z' & ? & _)%(found s s)); [simpl; eauto | easy].
  Qed.

  Lemma box_eventually_sound M stronger a p P s :
    local (own g) P -> (forall s, toward stronger (holds M p s) (P s)) -> clean a ->
    toward stronger (holds M (box_eventually stronger a p) s)
      (~ (~ P s /\ exists s', runs_within M (fun z => ~ P z) a s s')).
  Proof.
    intros kept%local_not goals absent.
    assert (denied : forall s, toward (negb stronger) (holds M (Not p) s) (~ P s))
      by (intro z; specialize (goals z); destruct stronger; cbn [toward negb holds] in *; tauto).
    pose proof (diamond_always_sound M _ a _ _ s kept denied absent) as dual.
    unfold box_eventually, diamond_always in *. destruct (confined _ a); [|now destruct stronger].
    destruct stronger; cbn [toward negb holds] in *; rewrite holds_some_run in dual;
      rewrite holds_every_run.
    - intros [|never] (? & s' & ? & _)%dual; [easy | now apply (never s')].
    - intro reached. destruct (classic (holds M p s)); [now left | right]. intros s' ?.
      apply reached, dual. simpl. eauto.
  Qed.
End Temporal.
