(** A formula means the same whatever the names that it lacks stand for. *)

From DL Require Export Logics.Names Logics.Parts.

(** The interpretations differ at most in the predicates that are [own]. *)
Record alike (own : name -> bool) (M M' : interpretation) : Prop := {
  same_values : forall e s, value M e s = value M' e s;
  same_assertions : forall p arguments, negb (String.prefix "\" p) &&& own p = false ->
    asserted M p arguments <-> asserted M' p arguments
}.

Lemma alike_refl own M : alike own M M.
Proof. easy. Qed.

Lemma alike_sym own M M' : alike own M M' -> alike own M' M.
Proof. intros [values assertions]. split; intros; symmetry; auto. Qed.

Section Own.
  Variable own : name -> bool.
  Notation linked := (same_except own).

  (** [P] does not depend on the variables that are [own]. *)
  Definition local (P : state -> Prop) : Prop := carries linked P P.

  Lemma local_not P : local P -> local (fun s => ~ P s).
  Proof. intros kept s z link%same_except_sym never ?. eauto. Qed.

  (** Each run of the first has a counterpart in the second. *)
  Definition mimics (first second : state -> state -> Prop) : Prop :=
    forall s z s', linked s z -> first s s' -> exists z', second z z' /\ linked s' z'.

  Lemma mimics_sequence a a' b b' : mimics a a' -> mimics b b' ->
    mimics (fun s s' => exists middle, a s middle /\ b middle s')
           (fun s s' => exists middle, a' s middle /\ b' middle s').
  Proof.
    intros first second s z s' link (middle & (other & ? & next)%(first _ _ _ link) & rest).
    destruct (second _ _ _ next rest) as (z' & ? & ?). eauto.
  Qed.

  Lemma mimics_choice a a' b b' : mimics a a' -> mimics b b' ->
    mimics (fun s s' => a s s' \/ b s s') (fun s s' => a' s s' \/ b' s s').
  Proof.
    intros first second s z s' link
      [(? & ? & ?)%(first _ _ _ link)|(? & ? & ?)%(second _ _ _ link)];
      eauto.
  Qed.

  Lemma mimics_loop a a' : mimics a a' -> mimics (repeated a) (repeated a').
  Proof.
    intros body s z s' link ran. revert z link. induction ran as [|s middle s' once _ IH];
      intros z link; [eauto using stop|].
    destruct (body _ _ _ link once) as (? & ? & (z' & ? & ?)%IH). eauto using again.
  Qed.

  Lemma mimics_then a b (c : state -> state -> Prop) :
    mimics a b -> (forall s s', b s s' -> exists z', c s z' /\ linked s' z') -> mimics a c.
  Proof.
    intros first second s z s' link (? & (z' & ? & ?)%second & ?)%(first _ _ _ link).
    eauto using same_except_trans.
  Qed.

  Lemma then_mimics (a : state -> state -> Prop) b c :
    (forall s s', a s s' -> exists z', b s z' /\ linked s' z') -> mimics b c -> mimics a c.
  Proof.
    intros first second s z s' link (? & (z' & ? & ?)%(second _ _ _ link) & ?)%first.
    eauto using same_except_trans.
  Qed.

  Lemma after_carried (is_box : bool) a a' P P' :
    (if is_box then mimics a' a else mimics a a') -> carries linked P P' ->
    carries linked (fun s => after is_box (a s) P) (fun s => after is_box (a' s) P').
  Proof.
    destruct is_box; intros follow goals s z link.
    - intros box z' (s' & ? & ?%same_except_sym)%(follow _ _ _ (same_except_sym _ _ _ link)). eauto.
    - intros (s' & (z' & ? & ?)%(follow _ _ _ link) & ?). exists z'. eauto.
  Qed.

  Lemma closure_carried moves P P' : carries linked P P' ->
    carries linked (closure moves P) (closure moves P').
  Proof.
    intros goals s z link close margin positive.
    destruct (close _ positive) as (near & ? & fixed & ?).
    exists (fun x => if own x then z x else near x). split; [|split].
    - apply (goals near); [now intros x ->|easy].
    - intros x ?. destruct (own x) eqn:?; [easy|]. rewrite <- link; auto.
    - intro x. destruct (own x) eqn:?; [split_Rabs; lra | now rewrite <- link].
  Qed.

  Section Alike.
    Variables (M M' : interpretation).
    Hypothesis same : alike own M M'.

    Lemma solves_alike system flow t : solves M system flow t <-> solves M' system flow t.
    Proof.
      split; intros solved x; specialize (solved x); destruct (lookup system x); trivial;
        [rewrite <- (same_values _ _ _ same) | rewrite (same_values _ _ _ same)]; easy.
    Qed.

    Lemma holds_alike p : in_formula own p = false -> forall s, holds M p s <-> holds M' p s.
    Proof.
      induction p using formula_induction with (P0 := fun a => in_program own a = false ->
        forall who X s, wins M who a X s <-> wins M' who a X s);
        cbn [in_formula in_program holds wins]; intro absent; split_tests; intros;
        repeat match goal with IH : ?A = false -> _, known : ?A = false |- _ =>
          specialize (IH known) end;
        rewrite ?(same_values _ _ _ same); try reflexivity.
      - erewrite map_ext by (intro; apply (same_values _ _ _ same)). now apply same.
      - now rewrite IHp.
      - now rewrite IHp1, IHp2.
      - now rewrite IHp1, IHp2.
      - now rewrite IHp1, IHp2.
      - now rewrite IHp1, IHp2.
      - now setoid_rewrite IHp.
      - now setoid_rewrite IHp.
      - rewrite IHp. now apply wins_iff.
      - rewrite IHp. now apply wins_iff.
      - destruct who; unfold picks; now setoid_rewrite IHp.
      - destruct who; unfold picks, flows_to; setoid_rewrite IHp; now setoid_rewrite solves_alike.
      - rewrite IHp. apply wins_iff, IHp0.
      - destruct who; now rewrite IHp, IHp0.
      - destruct who; now setoid_rewrite IHp.
      - apply IHp.
    Qed.

    Lemma holds_carried p : in_formula own p = false -> carries linked (holds M p) (holds M' p).
    Proof.
      intros absent s z link. rewrite (holds_alike _ absent).
      apply (holds_same _ own); [now apply same_except_sym | now apply (in_formula_free own)].
    Qed.

    Lemma value_carried e s z : term_any_free own e = false -> linked s z ->
      value M e s = value M' e z.
    Proof. intros. rewrite (same_values _ _ _ same). now apply (value_same _ own). Qed.

    (** The same flow, with the variables that are [own] kept as they are in [z]. *)
    Definition moved_to (z : state) (flow : R -> state) : R -> state :=
      fun t x => if own x then z x else flow t x.

    Lemma moved_linked z flow t : linked (flow t) (moved_to z flow t).
    Proof. unfold moved_to. now intros x ->. Qed.

    Lemma moved_starts z flow : linked (flow 0%R) z -> moved_to z flow 0%R = z.
    Proof. intro link. extensionality x. unfold moved_to. destruct (own x) eqn:?; auto. Qed.

    Lemma moved_solves system z flow t : in_equations own system = false ->
      solves M system flow t -> solves M' system (moved_to z flow) t.
    Proof.
      intros absent solved%solves_alike. revert solved. apply (solves_same _ own); trivial.
      - apply moved_linked.
      - unfold moved_to. now intros u x ->.
    Qed.

    Lemma flows_mimic system X X' : in_equations own system = false -> carries linked X X' ->
      mimics (flows_to M system X) (flows_to M' system X').
    Proof.
      intros absent inside s z s' link (flow & duration & ? & <- & <- & along).
      exists (moved_to z flow duration). split; [|apply moved_linked].
      exists (moved_to z flow), duration. repeat split; auto using moved_starts;
        [apply moved_solves | apply (inside _ _ (moved_linked z flow t))]; trivial; now apply along.
    Qed.

    Lemma runs_mimic a : in_program own a = false -> mimics (run M a) (run M' a).
    Proof.
      induction a; cbn [in_program]; intro absent; split_tests.
      - intros s z s' link ->. eexists. split; [reflexivity|].
        rewrite (value_carried e s z) by easy. now apply same_except_both.
      - intros s z s' link [v ->]. exists (update z x v). split; [now exists v|].
        now apply same_except_both.
      - intros s z s' link [-> ?]. exists z. repeat split; trivial.
        now apply (holds_carried p absent s).
      - now apply flows_mimic, holds_carried.
      - apply mimics_sequence; auto.
      - apply mimics_choice; auto.
      - apply mimics_loop; auto.
      - auto.
    Qed.

    Lemma assigned_linked assignments chosen chosen' s z :
      in_equations own assignments = false -> linked chosen chosen' -> linked s z ->
      linked (assigned_at_once M assignments chosen s) (assigned_at_once M' assignments chosen' z).
    Proof.
      intros absent ? link x ?. unfold assigned_at_once. destruct (lookup _ x) eqn:found; [|auto].
      apply value_carried; [|easy]. apply (lookup_unmentioned _ _ _ _ absent found).
    Qed.

    Lemma inputs_carried inputs s z chosen : linked s z -> with_inputs inputs s chosen ->
      exists other, with_inputs inputs z other /\ linked chosen other.
    Proof.
      intros link free. exists (fun x => if own x then z x else chosen x).
      split; [|now intros x ->].
      intros x ?. destruct (own x) eqn:?; [easy|]. rewrite free; auto.
    Qed.

    Lemma extended_runs_mimic a :
      in_extended_program own a = false -> mimics (extended_run M a) (extended_run M' a).
    Proof.
      induction a; cbn [in_extended_program]; intro absent; split_tests.
      - now apply runs_mimic.
      - intros s z s' link (flow & duration & ? & <- & <- & along).
        exists (moved_to z flow duration). split; [|apply moved_linked].
        exists (moved_to z flow), duration. repeat split; auto using moved_starts.
        intros t (chosen & free & inside & moves)%along.
        destruct (inputs_carried _ _ _ _ (moved_linked z flow t) free) as (other & ? & close).
        exists other. repeat split; [easy | now apply (holds_carried domain H1 chosen) |].
        intro x. specialize (moves x). unfold moved_to. destruct (lookup system x) eqn:found.
        + destruct (lookup_unmentioned _ _ _ _ H0 found) as [-> ?].
          now rewrite <- (value_carried _ chosen).
        + now destruct (own x).
      - intros s z s' link (chosen & (other & ? & ?)%(inputs_carried _ _ _ _ link) & ? & ->).
        exists (assigned_at_once M' assignments other z). split; [|now apply assigned_linked].
        exists other. repeat split; trivial. now apply (holds_carried condition H1 chosen).
      - intros s z s' link ->. eexists. split; [reflexivity | now apply assigned_linked].
      - apply mimics_sequence; auto.
      - apply mimics_choice; auto.
      - apply mimics_loop; auto.
    Qed.

    Lemma within_mimic P P' a :
      carries linked P P' -> in_extended_program own (untimed a) = false ->
      mimics (runs_within M P a) (runs_within M' P' a).
    Proof.
      intro goals. induction a; cbn [untimed in_extended_program]; intro absent.
      - intros s z s' link [(z' & ? & ?)%(extended_runs_mimic _ absent _ _ _ link) ?].
        exists z'. simpl. eauto.
      - now apply (runs_mimic (Test p)).
      - apply both_false in absent as [? absent]. apply flows_mimic; [easy|].
        intros s z link []. split; [apply (holds_carried _ absent s)|]; eauto.
      - split_tests. apply mimics_sequence; auto.
      - split_tests. apply mimics_choice; auto.
      - apply mimics_loop; auto.
    Qed.
  End Alike.

  Section Carried.
    Variables (M M' : interpretation).
    Hypothesis same : alike own M M'.

    Lemma modality_carried is_box a P P' :
      in_extended_program own a = false -> carries linked P P' ->
      carries linked (fun s => after is_box (extended_run M a s) P)
                     (fun s => after is_box (extended_run M' a s) P').
    Proof.
      intro. apply after_carried. destruct is_box; apply extended_runs_mimic; auto using alike_sym.
    Qed.

    Lemma parts_carried resting resting' flowing flowing' a :
      carries linked resting resting' ->
      (forall system domain, in_program own (Ode system domain) = false ->
         carries linked (flowing system domain) (flowing' system domain)) ->
      in_extended_program own (untimed a) = false ->
      carries linked (at_each_part M resting flowing a) (at_each_part M' resting' flowing' a).
    Proof.
      intros rests flows. induction a; intros absent s z link; cbn [at_each_part].
      - intros [? box].
        split; [eauto | exact (modality_carried true a _ _ absent rests s z link box)].
      - eauto.
      - intros []. split; [eauto | now apply (flows _ _ absent s)].
      - apply both_false in absent as [first second]. intros [? box].
        split; [now apply (IHa1 first s)|].
        exact (modality_carried true _ _ _ first (IHa2 second) s z link box).
      - apply both_false in absent as [first second]. intros [].
        split; [now apply (IHa1 first s) | now apply (IHa2 second s)].
      - exact (modality_carried true _ _ _ absent (IHa absent) s z link).
    Qed.

    Lemma always_carried P P' a :
      carries linked P P' -> in_extended_program own (untimed a) = false ->
      carries linked (always M P a) (always M' P' a).
    Proof.
      intro goals. apply parts_carried; [easy|]. intros system domain absent.
      exact (modality_carried true (Hybrid (Ode system domain)) _ _ absent goals).
    Qed.

    Lemma hardly_carried P P' system domain :
      carries linked P P' -> in_program own (Ode system domain) = false ->
      carries linked (hardly_fails M P system domain) (hardly_fails M' P' system domain).
    Proof.
      intros goals [? absent]%both_false s z link%same_except_sym rarely flow duration <- along
        total ?.
      destruct (rarely (moved_to s flow) duration) with (total := total)
        as (start & length & ? & ? & covers); auto using moved_starts.
      - intros t []%along. split; [apply (moved_solves M'); auto using alike_sym|].
        now apply (holds_carried M' M (alike_sym _ _ _ same) _ absent _ _ (moved_linked s flow t)).
      - exists start, length. repeat split; trivial. intros t [? fails]. apply covers.
        split; [easy|].
        contradict fails. revert fails. apply goals, same_except_sym, moved_linked.
    Qed.

    Lemma almost_carried moves P P' a :
      carries linked P P' -> in_extended_program own (untimed a) = false ->
      carries linked (almost_always M moves a P) (almost_always M' moves a P').
    Proof. intro. apply parts_carried; auto using closure_carried, hardly_carried. Qed.

    Lemma confined_carried P P' a :
      carries linked P P' -> in_extended_program own (untimed a) = false ->
      carries linked (fun s => P s /\ exists s', runs_within M P a s s')
                     (fun s => P' s /\ exists s', runs_within M' P' a s s').
    Proof.
      intros goals absent s z link
        (? & s' & (z' & ? & _)%(within_mimic _ _ same _ _ _ goals absent _ _ _ link)).
      eauto.
    Qed.
  End Carried.

  Theorem extended_carried p : in_extended own p = false ->
    forall M M', alike own M M' -> carries linked (extended_holds M p) (extended_holds M' p).
  Proof.
    induction p; cbn [in_extended]; intros absent M M' same; split_tests;
      repeat match goal with
      | IH : ?A = false -> _, known : ?A = false |- _ =>
          pose proof (IH known _ _ same); pose proof (IH known _ _ (alike_sym _ _ _ same)); clear IH
      end.
    11-16: rewrite <- in_time_occurs in H.
    1: now apply holds_carried.
    8: now apply (modality_carried _ _ same true).
    8: now apply (modality_carried _ _ same false).
    12, 13: now apply almost_carried.
    12: now apply closure_carried.
    all: intros s z link; pose proof (same_except_sym _ _ _ link) as back; cbn [extended_holds].
    1-5: repeat match goal with
         | H : carries _ (extended_holds ?N _) _, _ : alike _ ?N _ |- _ => specialize (H _ _ link)
         | H : carries _ _ _ |- _ => specialize (H _ _ back)
         end; tauto.
    - intros each v. eapply H1, (each v). now apply same_except_both.
    - intros [v some]. exists v. eapply H1, some. now apply same_except_both.
    - intros each%on_all_traces. apply on_all_traces. revert each. now apply (always_carried M).
    - rewrite <- !reached_on_some_trace. intros reached never. apply reached. revert never.
      apply always_carried; auto using alike_sym. intros ? ? ?%same_except_sym ? ?. eauto.
    - rewrite <- !reached_on_all_traces. intros reached never. apply reached. revert never.
      apply (confined_carried M' M (alike_sym _ _ _ same)
        (fun z => ~ extended_holds M' p z) (fun z => ~ extended_holds M p z)); trivial.
      intros ? ? ?%same_except_sym ? ?. eauto.
    - rewrite <- !on_some_trace. now apply (confined_carried M).
  Qed.

  Lemma extended_local M p : in_extended own p = false -> local (extended_holds M p).
  Proof. intro. now apply extended_carried. Qed.
End Own.
