(** The reduction of a DAL or dTL statement to its dL obligation, as dlcheck makes it. *)

From DL Require Export Logics.Dal Logics.Dtl.

(** [A] implies [B] if [stronger], and otherwise follows from it. *)
Definition toward (stronger : bool) (A B : Prop) : Prop := if stronger then A -> B else B -> A.

Section Reduce.
  Variable advised : list (extended_program * advice).

  Definition modality (stronger is_box : bool) (a : extended_program) (post : formula) : formula :=
    let reduced :=
      if stronger then sufficient advised is_box a post
      else Not (sufficient advised (negb is_box) a (Not post)) in
    match a with
    | Hybrid plain => if program_advised advised plain then reduced else modal is_box plain post
    | _ => reduced
    end.

  Definition both_ways (p q : bool -> formula) (stronger : bool) : formula :=
    And (Imply (p (negb stronger)) (q stronger)) (Imply (q (negb stronger)) (p stronger)).

  (** Only DAL has something to add to a plain formula: differential variants. *)
  Fixpoint reduce_plain (f : formula) (stronger : bool) : formula :=
    match formula_advised advised f, f with
    | true, Not p => Not (reduce_plain p (negb stronger))
    | true, And p q => And (reduce_plain p stronger) (reduce_plain q stronger)
    | true, Or p q => Or (reduce_plain p stronger) (reduce_plain q stronger)
    | true, Imply p q => Imply (reduce_plain p (negb stronger)) (reduce_plain q stronger)
    | true, Equiv p q => both_ways (reduce_plain p) (reduce_plain q) stronger
    | true, ForAll x p => ForAll x (reduce_plain p stronger)
    | true, ThereExists x p => ThereExists x (reduce_plain p stronger)
    | true, Box a p =>
        if is_game a then f else modality stronger true (Hybrid a) (reduce_plain p stronger)
    | true, Diamond a p =>
        if is_game a then f else modality stronger false (Hybrid a) (reduce_plain p stronger)
    | _, _ => f
    end.

  Fixpoint reduce (f : extended) (stronger : bool) : formula :=
    match f with
    | Plain p => reduce_plain p stronger
    | ExtNot p => Not (reduce p (negb stronger))
    | ExtAnd p q => And (reduce p stronger) (reduce q stronger)
    | ExtOr p q => Or (reduce p stronger) (reduce q stronger)
    | ExtImply p q => Imply (reduce p (negb stronger)) (reduce q stronger)
    | ExtEquiv p q => both_ways (reduce p) (reduce q) stronger
    | ExtForAll x p => ForAll x (reduce p stronger)
    | ExtThereExists x p => ThereExists x (reduce p stronger)
    | ExtBox a p => modality stronger true a (reduce p stronger)
    | ExtDiamond a p => modality stronger false a (reduce p stronger)
    | BoxAlways a p => on_all_traces a (reduce p stronger)
    | DiamondEventually a p => Not (on_all_traces a (Not (reduce p stronger)))
    | BoxEventually a p =>
        let q := reduce p stronger in Or q (every_run (confined a (Not q)) Falsity)
    | DiamondAlways a p =>
        let q := reduce p stronger in And q (some_run (confined a q) Truth)
    end.

  Variable M : interpretation.

  Lemma modality_sound stronger is_box a post (P : state -> Prop) s :
    (forall s', toward stronger (holds M post s') (P s')) ->
    toward stronger (holds M (modality stronger is_box a post) s)
      (after is_box (extended_run M a s) P).
  Proof.
    intro inner.
    assert (toward stronger (holds M (modality stronger is_box a post) s)
                   (after is_box (extended_run M a s) (holds M post))) as outer.
    { pose proof (sufficient_sound advised M a is_box post s) as direct.
      pose proof (sufficient_sound advised M a (negb is_box) (Not post) s) as dual.
      assert (after is_box (extended_run M a s) (holds M post) ->
              ~ holds M (sufficient advised (negb is_box) a (Not post)) s).
      { intros known opposite%dual. destruct is_box;
          [destruct opposite as (s' & ? & fails) | destruct known as (s' & ? & ?)]; simpl in *;
            eauto.
        now apply (opposite s'). }
      unfold modality. destruct a; try destruct (program_advised advised a);
        destruct stronger; try easy; intro; now apply (holds_modal M is_box a). }
    revert inner outer.
    generalize (holds M (modality stronger is_box a post) s), (extended_run M a s).
    intros reduced runs. destruct stronger, is_box; simpl; intros inner outer.
    - auto.
    - intros (? & ? & ?)%outer. eauto.
    - auto.
    - intros (? & ? & ?). eauto.
  Qed.

  (** Proves the cases of the connectives from the hypotheses about their parts. *)
  Ltac connective stronger s :=
    destruct stronger; cbn [toward holds extended_holds both_ways negb];
    repeat match goal with
    | IH : forall (_ : bool) _, toward _ _ _ |- _ =>
        pose proof (IH true); pose proof (IH false); clear IH
    end;
    cbn [toward] in *;
    first [ solve [auto] | solve [intros [v ?]; exists v; auto]
          | repeat match goal with H : forall _ : state, _ |- _ => specialize (H s) end; tauto ].

  Lemma reduce_plain_sound f : forall stronger s,
    toward stronger (holds M (reduce_plain f stronger) s) (holds M f s).
  Proof.
    induction f; intros stronger s; cbn [reduce_plain]; destruct (formula_advised advised _);
      try (destruct stronger; exact (fun same => same)).
    8, 9: destruct (is_game a) eqn:plain; [destruct stronger; exact (fun same => same)|].
    8: pose proof (modality_sound stronger true (Hybrid a) _ (holds M f) s (IHf stronger)).
    9: pose proof (modality_sound stronger false (Hybrid a) _ (holds M f) s (IHf stronger)).
    8, 9: destruct stronger; cbn [toward]; now rewrite ?holds_box, ?holds_diamond.
    all: connective stronger s.
  Qed.

  Lemma on_some_trace_holds q a s :
    holds M (And q (some_run (confined a q) Truth)) s <->
    extended_holds M (DiamondAlways a (Plain q)) s.
  Proof.
    cbn [holds extended_holds]. rewrite <- on_some_trace, holds_some_run.
    split; [intros (? & ? & ? & _) | intros (? & ? & ?)]; simpl; eauto.
  Qed.

  Theorem reduce_sound f : forall stronger s,
    toward stronger (holds M (reduce f stronger) s) (extended_holds M f s).
  Proof.
    induction f; intros stronger s; cbn [reduce].
    1: apply reduce_plain_sound.
    1-7: connective stronger s.
    1: exact (modality_sound stronger true a _ (extended_holds M f) s (IHf stronger)).
    1: exact (modality_sound stronger false a _ (extended_holds M f) s (IHf stronger)).
    all: specialize (IHf stronger); revert IHf; generalize (reduce f stronger); intros q IH.
    - destruct stronger; cbn [toward extended_holds] in *; rewrite on_all_traces_meaning;
        unfold throughout_traces; eauto.
    - destruct stronger; cbn [toward holds extended_holds] in *; rewrite on_all_traces_meaning.
      + intro reached. apply NNPP. contradict reached. intros passed ending ? z ? ?%IH. eauto 7.
      + intros (passed & ending & traced & z & ? & ?%IH) never. now apply (never _ _ traced z).
    - pose proof (on_some_trace M (Not q) a s) as avoids.
      destruct stronger; cbn [toward holds extended_holds] in *; rewrite holds_every_run;
        cbn [holds].
      + intros reached passed s' traced. apply NNPP. intro never.
        destruct (proj2 avoids) as (? & final & ?); [|destruct reached; eauto].
        exists passed, s'. split; [easy|]. intros z ? ?%IH. eauto.
      + intro reached. destruct (classic (holds M q s)); [now left | right]. intros final ?.
        destruct (proj1 avoids) as (passed & s' & (z & ? & ?%IH)%reached & never); [eauto|].
        now apply (never z).
    - destruct stronger; cbn [toward] in *; rewrite on_some_trace_holds;
        intros (passed & s' & ? & within); exists passed, s'; simpl in *; auto.
  Qed.
End Reduce.

Lemma reduced_valid advised statement obligation :
  valid obligation -> formula_eqb (reduce advised statement true) obligation = true ->
  extended_valid statement.
Proof. intros always <-%formula_eqb_eq M s. apply (reduce_sound advised M _ true), always. Qed.

Lemma reduced_not_valid advised statement obligation :
  ~ valid obligation -> formula_eqb (reduce advised statement false) obligation = true ->
  ~ extended_valid statement.
Proof.
  intros refuted <-%formula_eqb_eq. contradict refuted. intros M s.
  apply (reduce_sound advised M _ false), refuted.
Qed.

(** Proves the statement's theorem from that of its obligation. *)
Ltac by_reduction advised settled :=
  lazymatch goal with
  | |- extended_valid _ => apply (reduced_valid advised _ _ settled)
  | |- ~ extended_valid _ => apply (reduced_not_valid advised _ _ settled)
  end;
  vm_cast_no_check (@eq_refl bool true).
