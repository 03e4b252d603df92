(** What holds on all traces, or on some, said by recursion on the program. *)

From DL Require Export Logics.Almost Rules.Ode.
Local Open Scope R_scope.

(** The runs on which [P] holds in every state after the first. *)
Fixpoint runs_within M (P : state -> Prop) (a : timed) (s s' : state) : Prop :=
  match a with
  | Instant a => extended_run M a s s' /\ P s'
  | Testing p => s' = s /\ holds M p s
  | Evolving system domain => flows_to M system (fun z => holds M domain z /\ P z) s s'
  | InTurn a b => exists middle, runs_within M P a s middle /\ runs_within M P b middle s'
  | Either a b => runs_within M P a s s' \/ runs_within M P b s s'
  | Repeating a => repeated (runs_within M P a) s s'
  end.

Definition never_fails M (P : state -> Prop) system domain (s : state) : Prop :=
  forall s', run M (Ode system domain) s s' -> P s'.

Definition always M (P : state -> Prop) : timed -> state -> Prop :=
  at_each_part M P (never_fails M P).

Section Traces.
  Variable M : interpretation.
  Notation runs a := (extended_run M (untimed a)).

  Lemma trace_starts a s passed ending : trace M a s passed ending -> passed s.
  Proof. induction 1; unfold union, only; auto. exists 0. split; [lra | easy]. Qed.

  Lemma trace_ends a s passed ending :
    trace M a s passed ending -> forall s', ending = Some s' -> runs a s s' /\ passed s'.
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
    - destruct (classic (exists s', extended_run M a s s')) as [[]|]; eauto using changed, stuck.
    - destruct (classic (holds M p s)); eauto using test_passed, test_failed.
    - destruct (classic (holds M domain s)) as [inside|]; [|eauto using outside_domain].
      destruct (stops_at_once M system _ _ inside) as (flow & duration & ? & <- & _ & ?).
      eauto using evolved.
    - destruct (IHa1 s) as (? & [middle|] & ?); [destruct (IHa2 middle) as (? & ? & ?)|];
        eauto using first_ended, first_aborted.
    - destruct (IHa1 s) as (? & ? & ?). eauto using chose_left.
    - eauto using loop_stopped.
  Qed.

  Lemma within_trace (P : state -> Prop) a : forall s s', P s -> runs_within M P a s s' ->
    exists passed, trace M a s passed (Some s') /\ forall z, passed z -> P z.
  Proof.
    assert (joined : forall a b s middle s' first,
      trace M a s first (Some middle) -> (forall z, first z -> P z) ->
      (P middle -> exists second, trace M b middle second (Some s') /\ forall z, second z -> P z) ->
      exists passed, trace M (InTurn a b) s passed (Some s') /\ forall z, passed z -> P z).
    { intros ? ? ? ? ? first traced within (second & ? & ?);
        [apply within, (trace_ends _ _ _ _ traced), eq_refl|].
      exists (union first second). split; [eauto using first_ended | intros z []; auto]. }
    induction a; cbn [runs_within]; intros s s' start ran.
    - destruct ran. eexists. split; [now constructor | now intros z [->| ->]].
    - destruct ran as [-> ?]. eexists. split; [now constructor | now intros z ->].
    - destruct ran as (flow & duration & ? & <- & <- & along). eexists. split.
      + apply evolved; [easy|]. now intros t (? & ? & _)%along.
      + now intros z (t & (_ & _ & ?)%along & ->).
    - destruct ran as (middle & (first & ? & ?)%IHa1 & ?); eauto.
    - destruct ran as [(passed & ? & ?)%IHa1|(passed & ? & ?)%IHa2];
        eauto using chose_left, chose_right.
    - induction ran as [s|s middle s' once _ IH].
      + eexists. split; [apply loop_stopped | now intros z ->].
      + destruct (IHa _ _ start once) as (first & traced & within).
        destruct (joined _ _ _ _ _ _ traced within IH) as (? & ? & ?). eauto using loop_repeated.
  Qed.

  Lemma trace_within (P : state -> Prop) a s passed ending :
    trace M a s passed ending -> (forall z, passed z -> P z) ->
    forall s', ending = Some s' -> runs_within M P a s s'.
  Proof.
    induction 1; unfold union, only in *; intros within final ended; try discriminate ended;
      try injection ended as <-; cbn [runs_within]; auto using stop.
    - exists flow, duration. do 3 (split; [easy|]). intros t inside. destruct (H0 t inside).
      repeat split; eauto.
    - exists middle. auto 7.
    - destruct (IHtrace within _ ended) as (middle & ? & ?). eapply again; eassumption.
  Qed.

  Theorem on_some_trace (P : state -> Prop) a s :
    P s /\ (exists s', runs_within M P a s s') <->
    exists passed s', trace M a s passed (Some s') /\ forall z, passed z -> P z.
  Proof.
    split.
    - intros (start & s' & (passed & ?)%(within_trace _ _ _ _ start)). eauto.
    - intros (passed & s' & traced & within). split; [apply within, (trace_starts _ _ _ _ traced)|].
      exists s'. now apply (trace_within _ _ _ _ _ traced).
  Qed.

  Lemma run_trace a s s' : runs a s s' -> exists passed, trace M a s passed (Some s').
  Proof.
    intro ran. destruct (within_trace (fun _ => True) a s s' I) as (passed & ? & _); [|eauto].
    revert s s' ran. induction a; cbn [runs_within]; intros s s' ran; try easy.
    - destruct ran as (flow & duration & ? & ? & ? & along). exists flow, duration.
      do 3 (split; [easy|]). now intros t []%along.
    - destruct ran as (middle & ? & ?). eauto.
    - destruct ran; auto.
    - induction ran; eauto using repeated.
  Qed.

  Variable P : state -> Prop.

  Definition on_each_trace (a : timed) (s : state) : Prop :=
    forall passed ending, trace M a s passed ending -> forall z, passed z -> P z.

  Lemma each_trace_now a s : on_each_trace a s -> P s.
  Proof.
    destruct (trace_exists a s) as (? & ? & traced). intro within.
    apply (within _ _ traced), (trace_starts _ _ _ _ traced).
  Qed.

  Lemma each_trace_after a s : on_each_trace a s -> forall s', runs a s s' -> P s'.
  Proof.
    intros within s' (passed & traced)%run_trace.
    apply (within _ _ traced), (trace_ends _ _ _ _ traced), eq_refl.
  Qed.

  Lemma each_trace_in_turn a b s :
    on_each_trace (InTurn a b) s ->
    on_each_trace a s /\ forall middle, runs a s middle -> on_each_trace b middle.
  Proof.
    intro within. split.
    - intros first [middle|] traced z ?; [|eapply within; eauto using first_aborted].
      destruct (trace_exists b middle) as (? & ? & rest).
      apply (within _ _ (first_ended _ _ _ _ _ _ _ _ traced rest)). now left.
    - intros middle (first & traced)%run_trace second ending rest z ?.
      apply (within _ _ (first_ended _ _ _ _ _ _ _ _ traced rest)). now right.
  Qed.

  Lemma always_now a : forall s, always M P a s -> P s.
  Proof. unfold always. induction a; simpl; intros s each; try destruct each; auto using stop. Qed.

  Theorem on_all_traces a s : always M P a s <-> on_each_trace a s.
  Proof.
    unfold always. split.
    - intros each passed ending traced. revert each.
      induction traced; unfold union, only; cbn [at_each_part]; try tauto;
        try (now intros ? ? ->); try (now intros [] ? ->).
      + intros [] z [->| ->]; auto.
      + intros [_ box] z (t & ? & ->). eapply box, follows_run; eassumption.
      + intros [? box] z []; [auto|].
        apply IHtraced2; [apply box, (trace_ends _ _ _ _ traced1), eq_refl | easy].
      + intros box z ->. apply (always_now a), box, stop.
      + intro box. apply IHtraced. split; [apply box, stop|]. intros middle ? final ?.
        eapply box, again; eassumption.
    - revert s. induction a; intros s within; cbn [at_each_part].
      1, 3: exact (conj (each_trace_now _ _ within) (each_trace_after _ _ within)).
      + exact (each_trace_now _ _ within).
      + apply each_trace_in_turn in within as []. auto.
      + split; [apply IHa1 | apply IHa2]; intros ? ? ?; eapply within;
          eauto using chose_left, chose_right.
      + assert (unrolled : forall now, on_each_trace (Repeating a) now ->
                                       on_each_trace (InTurn a (Repeating a)) now)
          by (intros now looping ? ? ?; eapply looping, loop_repeated; eassumption).
        intros final ran. induction ran; apply unrolled, each_trace_in_turn in within as []; auto.
  Qed.
End Traces.

Lemma reached_on_some_trace M (P : state -> Prop) a s :
  ~ always M (fun z => ~ P z) a s <->
  exists passed ending, trace M a s passed ending /\ exists z, passed z /\ P z.
Proof.
  rewrite on_all_traces. split.
  - intro reached. apply NNPP. contradict reached. intros passed ending ? z ? ?. eauto 7.
  - intros (passed & ending & traced & z & ? & ?) never. now apply (never _ _ traced z).
Qed.

Lemma reached_on_all_traces M (P : state -> Prop) a s :
  ~ (~ P s /\ exists s', runs_within M (fun z => ~ P z) a s s') <->
  forall passed s', trace M a s passed (Some s') -> exists z, passed z /\ P z.
Proof.
  rewrite (on_some_trace M (fun z => ~ P z)). split.
  - intros never passed s' ?. apply NNPP. contradict never. exists passed, s'. split; eauto.
  - intros reached (passed & s' & (z & ? & ?)%reached & never). now apply (never z).
Qed.
