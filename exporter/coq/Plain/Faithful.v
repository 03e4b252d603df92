(** The plain reading of a formula means what the formula does. *)

From DL Require Export Plain.Reading.

Record represents (ops : operations) (M : interpretation) : Prop := {
  same_inverse : forall b, inverse_of ops b = inv M b;
  same_root : forall n a, root_of ops n a = root M n a;
  same_function : forall f arguments, plain_applied ops f arguments = applied M f arguments;
  same_predicate : forall p arguments, predicate_of ops p arguments = predicate M p arguments
}.

Section Faithful.
  Variables (ops : operations) (M : interpretation).
  Hypothesis same : represents ops M.

  Lemma plain_value_faithful s e : plain_value ops s e = value M e s.
  Proof.
    induction e as [|[n []]| | | | | | | | | | |] using term_induction; cbn [plain_value value];
      rewrite ?Q2R_whole, ?(same_inverse _ _ same), ?(same_root _ _ same); try congruence.
    - rewrite IHe1, IHe2. destruct e2 as [|[[] d]| | | | | | | | | | |]; trivial.
      rewrite inv_nonzero; [easy|]. apply Rgt_not_eq, Rdiv_lt_0_compat; now apply IZR_lt.
    - rewrite (same_function _ _ same). f_equal. apply map_ext_in. now rewrite every_In in H.
  Qed.

  Lemma plain_asserted_faithful p arguments :
    plain_asserted ops p arguments = asserted M p arguments.
  Proof.
    unfold plain_asserted, asserted. rewrite (same_predicate _ _ same).
    destruct (without_prefix _ p), arguments as [|a []]; trivial.
    f_equal; [extensionality u|]; apply same.
  Qed.

  Definition reads (a : program) (runs : state -> state -> Prop) : Prop :=
    forall s out, runs s out <-> run M a s (overlay (writes a) out s).

  Definition plays (a : program) (game : strategy) : Prop :=
    forall who goal s, game who goal s <-> wins M who a goal s.

  Lemma flow_reads system domain inside :
    (forall now, every (fun fact => fact) (inside now) <-> holds M domain now) ->
    reads (Ode system domain) (plain_flow ops system inside).
  Proof.
    intros domain_same s out. unfold plain_flow. cbv zeta.
    pose proof (among_written (Ode system domain) : among (map fst system) = defines system)
      as names.
    setoid_rewrite for_some_meaning. cbn [writes run].
    change (writes (Ode system domain)) with (defines system).
    split.
    - intros (duration & path & fixed & (lasts & [starts [along ends]]%every_app)%all_of_every).
      rewrite every_among in starts. pose proof (proj1 (every_among _ _) ends) as final.
      clear ends. rewrite names in *.
      pose (rate x t := value M (or_zero (lookup system x)) (fun y => path y t)).
      pose (flow t x := if defines system x
                        then continued duration (path x) (rate x 0) (rate x duration) t else s x).
      assert (within : forall t, 0 <= t <= duration -> flow t = fun x => path x t).
      { intros t ?. extensionality x. unfold flow.
        destruct (defines system x) eqn:?; [now apply continued_same | now rewrite <- fixed]. }
      exists flow, duration. split; [easy|]. do 2 (split; [rewrite within by lra; extensionality x;
        unfold overlay; destruct (defines system x) eqn:?;
          [now rewrite ?starts, ?final | now rewrite <- fixed]|]).
      intros t now. pose proof (along t now) as [moves ?%domain_same]%all_of_every%every_app.
      rewrite every_among, names in moves. split; [intro x|]; rewrite (within t now); [|easy].
      specialize (moves x). rewrite plain_value_faithful in moves. fold (rate x t) in moves.
      pose proof (continued_rate duration (path x) (rate x) t now) as extends.
      unfold flow, defines, rate in *. destruct (lookup system x); auto.
    - intros (flow & duration & ? & <- & final & along). exists duration, (fun x t => flow t x).
      split.
      { rewrite names. intros x ?. extensionality t. apply (solves_constant M system _ 0); [|easy].
        apply along. lra. }
      apply all_of_every. split; [easy|]. apply every_app. split; [now apply every_among|]. split.
      + intros t [solved ?]%along. apply all_of_every, every_app. split; [|now apply domain_same].
        apply every_among. rewrite names. intro x. specialize (solved x). unfold defines.
        destruct (lookup system x); [intros _ | easy]. rewrite plain_value_faithful.
        now apply two_sided.
      + apply every_among. rewrite names, final. unfold overlay. now intros x ->.
  Qed.

  Lemma sequence_reads a b first second : reads a first -> reads b second ->
    reads (Sequence a b) (fun s out => for_some (filter (writes b) (written a)) out (fun middle =>
      first s middle /\ second (overlay (writes a) middle s) out)).
  Proof.
    unfold reads. intros reads_a reads_b s out. rewrite for_some_meaning. cbn [run].
    setoid_rewrite reads_a. setoid_rewrite reads_b. setoid_rewrite among_filter.
    rewrite among_written.
    assert (final : forall middle,
      (forall x, writes a x &&& writes b x = false -> out x = middle x) ->
              overlay (writes b) out (overlay (writes a) middle s) =
              overlay (writes (Sequence a b)) out s).
    { intros middle kept. extensionality x. specialize (kept x). unfold overlay. simpl.
      destruct (writes a x), (writes b x); trivial. now rewrite kept. }
    split; [intros (middle & <-%final & ?); eauto|]. intros (middle & before & after).
    pose (chosen := overlay (fun x => writes a x &&& writes b x) middle out).
    pose proof (overlay_within _ out middle : same_except _ out chosen) as kept.
    exists chosen. split; [exact kept|]. rewrite (final _ kept).
    replace (overlay (writes a) chosen s) with middle; [easy|]. extensionality x.
    apply run_writes in before, after. specialize (before x). specialize (after x).
    unfold chosen, overlay in *. simpl in after.
    destruct (writes a x), (writes b x); auto; now rewrite before.
  Qed.

  Lemma branch_reads a other runs changed s out :
    reads a runs -> (forall x, changed x = writes a x ||| writes other x) ->
    plain_branch a other (runs s out) s out <-> run M a s (overlay changed out s).
  Proof.
    intros reading joined. unfold plain_branch. rewrite all_of_every. cbn [every].
    rewrite every_among, (reading s out). setoid_rewrite among_filter. rewrite among_written.
    assert (equal : (forall x, writes other x &&& negb (writes a x) = true -> out x = s x) ->
                    overlay (writes a) out s = overlay changed out s).
    { intro kept. extensionality x. specialize (kept x). unfold overlay. rewrite joined.
      destruct (writes a x), (writes other x); trivial. now rewrite kept. }
    split; [now intros [? <-%equal]|]. intro whole.
    enough (kept : forall x, writes other x &&& negb (writes a x) = true -> out x = s x)
      by now rewrite (equal kept).
    intros x [theirs own%negb_true_iff]%both_true. rewrite (run_writes _ _ _ _ whole x own).
    unfold overlay. now rewrite joined, own, theirs.
  Qed.

  Lemma loop_reads a step :
    reads a step -> reads (Loop a) (plain_loop (packing_of (written a)) step).
  Proof.
    intros reading s out. unfold plain_loop.
    destruct (packing_packs (written a)) as [unpacks within spreads agree].
    rewrite among_written in *. set (P := packing_of (written a)) in *. clearbody P.
    change (writes (Loop a)) with (writes a). cbn [run].
    assert (once : forall z z', same_except (writes a) s z -> same_except (writes a) s z' ->
                                step z z' <-> run M a z z').
    { intros z z' ? ?. rewrite (reading z z'), overlay_same;
      eauto using same_except_trans, same_except_sym, iff_refl. }
    split.
    - rewrite <- (overlay_same (writes a) s s) at 2 by easy. rewrite <- !spreads.
      induction 1 as [|first next last stepped _ IH]; [apply stop|].
      rewrite !unpacks, once in stepped by easy. eauto using again.
    - rewrite (agree out (overlay (writes a) out s)) by (unfold overlay; now intros x ->).
      generalize (overlay (writes a) out s). intros final runs.
      assert (start : same_except (writes a) s s) by easy. revert runs start. generalize s at 1 3 6.
      induction 1 as [|z middle final first _ IH]; intro kept; [apply no_step|].
      pose proof (same_except_trans _ _ _ _ kept (run_writes _ _ _ _ first)) as kept'.
      apply (first_step _ _ (pack P middle)); [|auto].
      now rewrite !unpacks, !spreads, !overlay_same, once.
  Qed.

  Lemma playing_plays a runs game :
    reads a runs -> (is_game a = true -> plays a game) -> plays a (playing a runs game).
  Proof.
    intros reading playing_game who goal s. unfold playing.
    destruct (is_game a) eqn:kind; [now apply playing_game|].
    assert (moves : forall z, same_except (writes a) s z -> runs s z <-> run M a s z)
      by (intros; now rewrite (reading s z), overlay_same).
    destruct who; rewrite ?for_some_meaning, ?for_all_meaning, ?angel_runs, ?demon_runs,
      among_written by easy; split.
    - intros (z & kept & ?%(moves z kept) & ?). eauto.
    - intros (z & ran & ?). apply run_writes in ran as kept. exists z. now rewrite moves.
    - intros always z ran. apply run_writes in ran as kept. now apply always, moves.
    - intros always z kept ?%(moves z kept). auto.
  Qed.

  Lemma fixpoint_plays a round : plays a round -> plays (Loop a) (plain_fixpoint (written a) round).
  Proof.
    unfold plays. intros playing_round who goal s. unfold plain_fixpoint. cbv zeta.
    destruct (packing_packs (written a)) as [_ _ spreads _]. set (P := packing_of (written a)) in *.
    clearbody P. rewrite among_written in spreads.
    assert (back : forall z, same_except (writes a) s z -> spread P (pack P z) s = z)
      by (intros; now rewrite spreads, overlay_same).
    destruct who; setoid_rewrite for_all_meaning; setoid_rewrite playing_round;
      rewrite among_written; split.
    - intros least Z closed. rewrite <- (back s) by easy.
      apply (least (fun values => Z (spread P values s))).
      intros z kept going. rewrite back by easy. apply closed.
      destruct going as [|going]; [auto | right].
      revert going. apply wins_within. intros z' ?. rewrite back; eauto using same_except_trans.
    - intros least Z closed. apply (least (fun z => same_except (writes a) s z -> Z (pack P z)));
        [|easy].
      intros z going kept. apply closed; [easy|]. destruct going as [|going]; [auto | right].
      revert going. apply wins_within. eauto using same_except_trans.
    - intros (Z & ? & stays). exists (fun z => same_except (writes a) s z /\ Z (pack P z)).
      split; [easy|].
      intros z [kept inside]. destruct (stays z kept inside) as [? going]. split; [easy|].
      revert going. apply wins_within. eauto using same_except_trans.
    - intros (Z & ? & stays). exists (fun values => Z (spread P values s)).
      split; [now rewrite back|].
      intros z kept. rewrite back by easy. intros [? going]%stays. split; [easy|].
      revert going. apply wins_within. intros z' ?. rewrite back; eauto using same_except_trans.
  Qed.

  Lemma assigned_overlay x out s : overlay (fun y => String.eqb y x) out s = update s x (out x).
  Proof. extensionality y. unfold overlay, update. compare_names. Qed.

  Theorem plain_faithful p : forall s, plain_holds ops p s <-> holds M p s.
  Proof.
    induction p using formula_induction with (P0 := fun a =>
      reads a (plain_run ops a) /\ (is_game a = true -> plays a (plain_game ops a))).
    14-21: repeat match goal with
           | IH : reads _ _ /\ _ |- _ =>
               destruct IH as [? IH]; eapply playing_plays in IH; [|eassumption]
           end; split; try discriminate.
    1-13: intro s; cbn [plain_holds holds]; rewrite ?plain_value_faithful, ?IHp1, ?IHp2;
      try reflexivity.
    - rewrite plain_asserted_faithful. now rewrite (map_ext _ _ (plain_value_faithful s)).
    - now rewrite IHp.
    - now setoid_rewrite IHp.
    - now setoid_rewrite IHp.
    - destruct IHp as [runs game].
      etransitivity; [apply (playing_plays _ _ _ runs game) | now apply wins_iff].
    - destruct IHp as [runs game].
      etransitivity; [apply (playing_plays _ _ _ runs game) | now apply wins_iff].
    - intros s out. simpl. rewrite assigned_overlay, plain_value_faithful. split; [now intros ->|].
      intros equal%(f_equal (fun z => z x)). now rewrite !update_here in equal.
    - intros s out. simpl. rewrite assigned_overlay. split; eauto.
    - intros s out. simpl. now rewrite IHp.
    - apply flow_reads. intro now. rewrite <- IHp. destruct p; cbn; tauto.
    - now apply sequence_reads.
    - intros _ who goal s. etransitivity; [exact (IHp who _ s) | apply (wins_iff M who a), IHp0].
    - intros s out. apply Morphisms_Prop.or_iff_morphism; apply branch_reads; trivial.
      intro x. simpl. now destruct (writes a x), (writes b x).
    - intros _ who goal s. specialize (IHp who goal s). specialize (IHp0 who goal s).
      destruct who; [apply Morphisms_Prop.or_iff_morphism | apply Morphisms_Prop.and_iff_morphism];
        easy.
    - now apply loop_reads.
    - intros _. now apply fixpoint_plays.
    - assumption.
    - intros _ who. apply (IHp (opponent who)).
  Qed.
End Faithful.
