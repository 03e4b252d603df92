(** Winning regions: what they have in common with runs, and how one game imitates another. *)

From DL Require Export Syntax.Basics.

(** Whether the other player has a say in it. A game inside a test does not count. *)
Fixpoint is_game (a : program) : bool :=
  match a with
  | DualGame _ => true
  | Sequence a b | Choice a b => is_game a ||| is_game b
  | Loop a => is_game a
  | _ => false
  end.

(** * Simulation *)

Section Simulation.
  Variables (M : interpretation) (linked : state -> state -> Prop).

  Definition carries (X Y : state -> Prop) : Prop := forall s s', linked s s' -> X s -> Y s'.

  (** Whoever wins [a] from one state wins [a'] from a state linked to it. *)
  Definition simulates (a a' : program) : Prop :=
    forall who X Y, carries X Y -> carries (wins M who a X) (wins M who a' Y).

  Lemma picks_carried (step step' : state -> state -> Prop) :
    (forall s s' z, linked s s' -> step s z -> exists z', step' s' z' /\ linked z z') ->
    (forall s s' z', linked s s' -> step' s' z' -> exists z, step s z /\ linked z z') ->
    forall who X Y, carries X Y ->
    carries (fun s => picks who (step s) X) (fun s => picks who (step' s) Y).
  Proof.
    intros forth back [] X Y goals s s' link.
    - intros (z & (z' & ? & ?)%(forth _ _ _ link) & ?). exists z'. eauto.
    - intros always z' (z & ? & ?)%(back _ _ _ link). eauto.
  Qed.

  Lemma sequence_simulates a a' b b' :
    simulates a a' -> simulates b b' -> simulates (Sequence a b) (Sequence a' b').
  Proof. intros first second who X Y goals. apply (first who), second, goals. Qed.

  Lemma choice_simulates a a' b b' :
    simulates a a' -> simulates b b' -> simulates (Choice a b) (Choice a' b').
  Proof.
    intros first second who X Y goals s s' link.
    specialize (first who X Y goals s s' link). specialize (second who X Y goals s s' link).
    destruct who; simpl; tauto.
  Qed.

  Lemma loop_simulates a a' : simulates a a' -> simulates (Loop a) (Loop a').
  Proof.
    intros body [] X Y goals s s' link.
    - intros least Z closed. apply (least (fun z => forall z', linked z z' -> Z z')); [|easy].
      intros z [|going] z' ?; apply closed; [eauto | right].
      revert going. apply body; [|easy]. intros ? ? ?. auto.
    - intros (Z & ? & kept). exists (fun z' => exists z, linked z z' /\ Z z). split; [eauto|].
      intros z' (z & ? & [? going]%kept). split; [eauto|].
      revert going. apply body; [|easy]. intros ? ? ?. eauto.
  Qed.

  Lemma dual_simulates a a' : simulates a a' -> simulates (DualGame a) (DualGame a').
  Proof. intros inner who. apply (inner (opponent who)). Qed.
End Simulation.

(** Proves [simulates] of a compound game from its parts. For an atomic one, it leaves the goals
    that each run of either has a counterpart in the other. *)
Ltac simulate M :=
  lazymatch goal with
  | |- simulates _ _ (Sequence _ _) _ => apply sequence_simulates
  | |- simulates _ _ (Choice _ _) _ => apply choice_simulates
  | |- simulates _ _ (Loop _) _ => apply loop_simulates
  | |- simulates _ _ (DualGame _) _ => apply dual_simulates
  | |- simulates _ ?linked ?a ?a' => refine (picks_carried linked (run M a) (run M a') _ _)
  end.

Section Regions.
  Variable M : interpretation.

  Lemma wins_monotone who a (X Y : state -> Prop) s :
    (forall z, X z -> Y z) -> wins M who a X s -> wins M who a Y s.
  Proof.
    intro weaker. enough (simulates M eq a a) as same by (apply same; [intros ? ? <-|]; auto).
    induction a; simulate M; trivial; intros ? ? z <-; now exists z.
  Qed.

  Lemma wins_iff who a (X Y : state -> Prop) s :
    (forall z, X z <-> Y z) -> wins M who a X s <-> wins M who a Y s.
  Proof. intro same. split; apply wins_monotone; apply same. Qed.

  Lemma angel_loop a X s :
    wins M Angel (Loop a) X s <-> X s \/ wins M Angel a (wins M Angel (Loop a) X) s.
  Proof.
    assert (folds : forall z,
      X z \/ wins M Angel a (wins M Angel (Loop a) X) z -> wins M Angel (Loop a) X z).
    { intros z [|going] Z closed; apply closed; [auto | right].
      revert going. apply wins_monotone. intros ? least. now apply least. }
    split; [|apply folds]. intro least. pattern s. apply least.
    intros z [|going]; [auto | right]. revert going. apply wins_monotone, folds.
  Qed.

  Lemma demon_loop a X s :
    wins M Demon (Loop a) X s <-> X s /\ wins M Demon a (wins M Demon (Loop a) X) s.
  Proof.
    assert (unfolds : forall z,
      wins M Demon (Loop a) X z -> X z /\ wins M Demon a (wins M Demon (Loop a) X) z).
    { intros z (Z & inside & kept). destruct (kept z inside) as [? going]. split; [easy|].
      revert going. apply wins_monotone. now exists Z. }
    split; [apply unfolds|]. intro start.
    exists (fun z => X z /\ wins M Demon a (wins M Demon (Loop a) X) z). split; [easy|].
    intros z [? going]. split; [easy|]. revert going. apply wins_monotone, unfolds.
  Qed.

  Lemma picks_determined (options X : state -> Prop) :
    picks Demon options (fun z => ~ X z) <-> ~ picks Angel options X.
  Proof. simpl. split; [intros never (z & ? & ?); now apply (never z) | eauto]. Qed.

  Lemma determined_both_ways a :
    (forall X s, wins M Demon a (fun z => ~ X z) s <-> ~ wins M Angel a X s) ->
    forall X s, wins M Angel a (fun z => ~ X z) s <-> ~ wins M Demon a X s.
  Proof.
    intros determined X s. rewrite (wins_iff Demon a X (fun z => ~ ~ X z)), determined; intros;
      tauto.
  Qed.

  (** Exactly one player wins. *)
  Lemma demon_denies a : forall X s, wins M Demon a (fun z => ~ X z) s <-> ~ wins M Angel a X s.
  Proof.
    induction a; intros X s; try apply picks_determined; cbn [wins opponent].
    - rewrite <- IHa1. apply wins_iff, IHa2.
    - rewrite IHa1, IHa2. tauto.
    - split.
      + intros (Z & inside & kept) least. revert inside. apply (least (fun z => ~ Z z)).
        intros z [|going] []%kept; [easy|]. now apply determined_both_ways in going.
      + intro lost. exists (fun z => ~ wins M Angel (Loop a) X z). split; [easy|].
        intro z. rewrite IHa, angel_loop. tauto.
    - now apply determined_both_ways.
  Qed.

  Lemma angel_denies a X s : wins M Angel a (fun z => ~ X z) s <-> ~ wins M Demon a X s.
  Proof. apply determined_both_ways, demon_denies. Qed.

  (** * Programs without a dual *)

  Lemma angel_runs a : is_game a = false ->
    forall X s, wins M Angel a X s <-> exists s', run M a s s' /\ X s'.
  Proof.
    induction a; cbn [is_game]; intros plain X s; try reflexivity; try discriminate; split_tests.
    - cbn [wins run]. rewrite IHa1 by easy. split.
      + intros (? & ? & (? & ? & ?)%IHa2); eauto.
      + intros (? & (middle & ? & ?) & ?). exists middle. rewrite IHa2; eauto.
    - cbn [wins run]. rewrite IHa1, IHa2 by easy.
      split; [intros [(? & ? & ?)|(? & ? & ?)] | intros (? & [] & ?)]; eauto.
    - split.
      + intro least. pattern s. apply least. intro z. rewrite IHa by easy. simpl.
        intros [|(? & ? & ? & ? & ?)]; eauto using repeated.
      + intros (final & runs & ?).
        induction runs; apply angel_loop; [now left | right]. apply IHa; eauto.
  Qed.

  Lemma demon_runs a : is_game a = false ->
    forall X s, wins M Demon a X s <-> forall s', run M a s s' -> X s'.
  Proof.
    intros plain X s. rewrite (wins_iff Demon a X (fun z => ~ ~ X z)) by (intro; tauto).
    rewrite demon_denies, angel_runs by easy. split.
    - intros never s' ?. apply NNPP. eauto.
    - intros always (s' & ?%always & ?). auto.
  Qed.

  Theorem holds_box a p s :
    is_game a = false -> holds M (Box a p) s <-> forall s', run M a s s' -> holds M p s'.
  Proof. intro. now apply demon_runs. Qed.

  Theorem holds_diamond a p s :
    is_game a = false -> holds M (Diamond a p) s <-> exists s', run M a s s' /\ holds M p s'.
  Proof. intro. now apply angel_runs. Qed.
End Regions.

(** * Modalities that speak of runs, whatever the program *)

Fixpoint without_duals (a : program) : program :=
  match a with
  | DualGame a => without_duals a
  | Sequence a b => Sequence (without_duals a) (without_duals b)
  | Choice a b => Choice (without_duals a) (without_duals b)
  | Loop a => Loop (without_duals a)
  | _ => a
  end.

Lemma without_duals_plain a : is_game (without_duals a) = false.
Proof. induction a; simpl; now rewrite ?IHa1. Qed.

Lemma run_without_duals M a : run M (without_duals a) = run M a.
Proof. induction a; simpl; now rewrite ?IHa, ?IHa1, ?IHa2. Qed.

Definition every_run (a : program) : formula -> formula := Box (without_duals a).
Definition some_run (a : program) : formula -> formula := Diamond (without_duals a).

Lemma holds_every_run M a p s :
  holds M (every_run a p) s <-> forall s', run M a s s' -> holds M p s'.
Proof. rewrite <- run_without_duals. apply holds_box, without_duals_plain. Qed.

Lemma holds_some_run M a p s :
  holds M (some_run a p) s <-> exists s', run M a s s' /\ holds M p s'.
Proof. rewrite <- run_without_duals. apply holds_diamond, without_duals_plain. Qed.

Global Opaque every_run some_run.
