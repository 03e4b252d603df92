(** dTL: properties of every state that a trace passes, as formulas of plain dL. *)

From DL Require Export Logics.Traces Rules.Ode.
Local Open Scope R_scope.

(** [p] holds in every state of every trace. *)
Fixpoint on_all_traces (a : program) (p : formula) : formula :=
  match a with
  | Test _ => p
  | Assign _ _ | AssignAny _ | Ode _ _ => And p (Box a p)
  | Choice a b => And (on_all_traces a p) (on_all_traces b p)
  | Sequence a b => And (on_all_traces a p) (every_run a (on_all_traces b p))
  | Loop body => every_run a (on_all_traces body p)
  | DualGame a => on_all_traces a p
  end.

(** The runs of the program on which [p] holds in every state after the first. *)
Fixpoint confined (a : program) (p : formula) : program :=
  match a with
  | Test _ => a
  | Assign _ _ | AssignAny _ => Sequence a (Test p)
  | Ode system domain => Ode system (And domain p)
  | Choice a b => Choice (confined a p) (confined b p)
  | Sequence a b => Sequence (confined a p) (confined b p)
  | Loop a => Loop (confined a p)
  | DualGame a => confined a p
  end.

Section Traces.
  Variable M : interpretation.

  Lemma trace_starts a s passed ending : trace M a s passed ending -> passed s.
  Proof. induction 1; unfold union, only; auto. exists 0. split; [lra | easy]. Qed.

  Lemma trace_ends a s passed ending :
    trace M a s passed ending -> forall s', ending = Some s' -> run M a s s' /\ passed s'.
  Proof.
    induction 1; intros final ended; try discriminate ended; unfold union, only;
      try injection ended as <-; try (destruct (IHtrace _ ended); simpl; tauto); try (simpl; tauto).
    - split; [exists flow, duration; auto | exists duration; split; [lra | easy]].
    - destruct (IHtrace1 _ eq_refl), (IHtrace2 _ ended). simpl. eauto.
    - split; [apply stop | easy].
    - destruct (IHtrace _ ended) as [(middle & ? & ?) ?]. split; [eapply again|]; eassumption.
  Qed.

  Lemma trace_exists a : forall s, exists passed ending, trace M a s passed ending.
  Proof.
    induction a; intro s.
    - do 2 eexists. now apply assigned.
    - do 2 eexists. apply assigned_any. now exists 0.
    - destruct (classic (holds M p s)); eauto using trace.
    - destruct (classic (holds M domain s)) as [inside|]; [|eauto using trace].
      destruct (stops_at_once M system _ _ inside) as (flow & duration & ? & <- & _ & ?).
      eauto using evolved.
    - destruct (IHa1 s) as (? & [middle|] & ?); [destruct (IHa2 middle) as (? & ? & ?)|];
        eauto using first_ended, first_aborted.
    - destruct (IHa1 s) as (? & ? & ?). eauto using chose_left.
    - eauto using loop_stopped.
    - destruct (IHa s) as (? & ? & ?). eauto using dual_ignored.
  Qed.

  Lemma confined_trace p a : forall s s', holds M p s -> run M (confined a p) s s' ->
    exists passed, trace M a s passed (Some s') /\ forall z, passed z -> holds M p z.
  Proof.
    assert (joined : forall a b s middle s' first,
      trace M a s first (Some middle) -> (forall z, first z -> holds M p z) ->
      (holds M p middle ->
       exists second, trace M b middle second (Some s') /\ forall z, second z -> holds M p z) ->
      exists passed,
        trace M (Sequence a b) s passed (Some s') /\ forall z, passed z -> holds M p z).
    { intros ? ? ? ? ? first traced within (second & ? & ?);
        [apply within, (trace_ends _ _ _ _ traced), eq_refl|].
      exists (union first second). split; [eauto using first_ended | intros z []; auto]. }
    induction a; cbn [confined]; intros s s' start runs.
    1, 2: destruct runs as (? & ? & -> & ?); eexists; split;
      [now constructor | now intros z [->| ->]].
    - destruct runs as [-> ?]. eexists. split; [now constructor | now intros z ->].
    - destruct runs as (flow & duration & ? & <- & <- & along). eexists. split.
      + apply evolved; [easy|]. now intros t (? & ? & _)%along.
      + now intros z (t & (_ & _ & ?)%along & ->).
    - destruct runs as (middle & (first & ? & ?)%IHa1 & ?); eauto.
    - destruct runs as [(passed & ? & ?)%IHa1|(passed & ? & ?)%IHa2];
        eauto using chose_left, chose_right.
    - induction runs as [s|s middle s' once _ IH].
      + eexists. split; [apply loop_stopped | now intros z ->].
      + destruct (IHa _ _ start once) as (first & traced & within).
        destruct (joined _ _ _ _ _ _ traced within IH) as (? & ? & ?). eauto using loop_repeated.
    - destruct (IHa _ _ start runs) as (? & ? & ?). eauto using dual_ignored.
  Qed.

  Lemma trace_confined p a s passed ending :
    trace M a s passed ending -> (forall z, passed z -> holds M p z) ->
    forall s', ending = Some s' -> run M (confined a p) s s'.
  Proof.
    induction 1; unfold union, only in *; intros within final ended; try discriminate ended;
      try injection ended as <-; cbn [confined].
    1, 2: exists s'; repeat split; auto.
    - easy.
    - exists flow, duration. do 3 (split; [easy|]). intros t inside. destruct (H0 t inside).
      repeat split; eauto.
    - exists middle. auto 7.
    - left. auto.
    - right. auto.
    - apply stop.
    - destruct (IHtrace within _ ended) as (middle & ? & ?). eapply again; eassumption.
    - auto.
  Qed.

  Lemma on_some_trace p a s :
    holds M p s /\ (exists s', run M (confined a p) s s') <->
    exists passed s', trace M a s passed (Some s') /\ forall z, passed z -> holds M p z.
  Proof.
    split.
    - intros (start & s' & (passed & ?)%(confined_trace _ _ _ _ start)). eauto.
    - intros (passed & s' & traced & within). split; [apply within, (trace_starts _ _ _ _ traced)|].
      exists s'. now apply (trace_confined _ _ _ _ _ traced).
  Qed.

  Lemma confined_true a : forall s s', run M a s s' -> run M (confined a Truth) s s'.
  Proof.
    induction a; cbn [confined]; intros s s' runs; trivial.
    1, 2: now exists s'.
    - destruct runs as (flow & duration & ? & ? & ? & along). exists flow, duration.
      do 3 (split; [easy|]). now intros t []%along.
    - destruct runs as (middle & ? & ?). exists middle. auto.
    - destruct runs; [left | right]; auto.
    - induction runs as [|s middle s' once%IHa _ IH]; [apply stop | exact (again _ _ _ _ once IH)].
    - auto.
  Qed.

  Lemma run_trace a s s' : run M a s s' -> exists passed, trace M a s passed (Some s').
  Proof. intros (passed & ? & _)%confined_true%(confined_trace Truth); [eauto | exact I]. Qed.

  Definition throughout_traces (a : program) (p : formula) (s : state) : Prop :=
    forall passed ending, trace M a s passed ending -> forall z, passed z -> holds M p z.

  Lemma throughout_now a p s : throughout_traces a p s -> holds M p s.
  Proof.
    destruct (trace_exists a s) as (? & ? & traced). intro within.
    apply (within _ _ traced), (trace_starts _ _ _ _ traced).
  Qed.

  Lemma throughout_after a p s s' : throughout_traces a p s -> run M a s s' -> holds M p s'.
  Proof.
    intros within (passed & traced)%run_trace.
    apply (within _ _ traced), (trace_ends _ _ _ _ traced), eq_refl.
  Qed.

  Lemma throughout_sequence a b p s :
    throughout_traces (Sequence a b) p s ->
    throughout_traces a p s /\ forall middle, run M a s middle -> throughout_traces b p middle.
  Proof.
    intro within. split.
    - intros first [middle|] traced z ?; [|eapply within; eauto using first_aborted].
      destruct (trace_exists b middle) as (? & ? & rest).
      apply (within _ _ (first_ended _ _ _ _ _ _ _ _ traced rest)). now left.
    - intros middle (first & traced)%run_trace second ending rest z ?.
      apply (within _ _ (first_ended _ _ _ _ _ _ _ _ traced rest)). now right.
  Qed.

  Lemma on_all_traces_now p a : forall s, holds M (on_all_traces a p) s -> holds M p s.
  Proof.
    induction a; cbn [on_all_traces]; intro s; rewrite ?holds_every_run; intro always;
      try destruct always; simpl in *; auto using stop.
  Qed.

  Lemma on_all_traces_meaning p a s : holds M (on_all_traces a p) s <-> throughout_traces a p s.
  Proof.
    split.
    - intros always passed ending traced. revert always.
      induction traced; unfold union, only; cbn [on_all_traces holds];
        rewrite ?holds_every_run; try tauto;
        try (now intros ? ? ->); try (now intros [] ? ->).
      1, 2: intros [] z [->| ->]; auto.
      + intros [_ box] z (t & ? & ->). eapply box, follows_run; eassumption.
      + intros [? box] z []; [auto|].
        apply IHtraced2; [apply box, (trace_ends _ _ _ _ traced1), eq_refl | easy].
      + intros box z ->. apply (on_all_traces_now p a), box, stop.
      + intro box. apply IHtraced. split; [apply box, stop|]. apply holds_every_run.
        intros middle ?. apply holds_every_run. intros final ?. eapply box, again; eassumption.
    - revert s. induction a; intros s within; cbn [on_all_traces holds]; rewrite ?holds_every_run.
      1-4: try split; try intros ? ?; eauto using throughout_now, throughout_after.
      + apply throughout_sequence in within as []. auto.
      + split; [apply IHa1 | apply IHa2]; intros ? ? ?; eapply within;
          eauto using chose_left, chose_right.
      + assert (unrolled : forall now, throughout_traces (Loop a) p now ->
                                       throughout_traces (Sequence a (Loop a)) p now)
          by (intros now looping ? ? ?; eapply looping, loop_repeated; eassumption).
        intros final runs.
        induction runs; apply unrolled, throughout_sequence in within as []; auto.
      + apply IHa. intros ? ? ?. eapply within, dual_ignored. eassumption.
  Qed.
End Traces.
