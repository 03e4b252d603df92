(** SdL: the reduction of format 1 is sound. *)

From DL Require Export Logics.Sdl.Paying.
Local Open Scope R_scope.

Section Sound.
  Variables (M : interpretation) (advised : list (sdl_subject * sdl_advice)) (taken : list name).
  Variable inner : sdl -> bool -> formula.

  Lemma budget_found key at_least a f l p stronger s (P : Prop) :
    (forall b, at_least = false -> avoids b a = true -> term_mentions b (or_zero l) = false ->
       any (mentions b) (quantity_pieces f) = false ->
         term_any_free (member (changed_in a)) (or_zero l) = false ->
       holds M (starting false advised inner (Bound f l b false (changed_in a)) a p) s -> P) ->
    toward stronger
      (holds M (reduced_bound false advised taken inner key at_least a f l p stronger) s) P.
  Proof.
    intro sound. apply guarded_toward. destruct stronger, at_least; try easy.
    intros [_ constant%negb_true_iff]%both_true shown.
    assert (exists item q, In q (match item with
      | Budget b =>
          [given (outside (sdl_names key) b &&& avoids b a &&&
            negb (term_mentions b (or_zero l)) &&&
                            negb (any (mentions b) (quantity_pieces f)))
                       (starting false advised inner (Bound f l b false (changed_in a)) a p)]
      | _ => []
      end) /\ holds M q s) as ([] & ? & listed & found); try easy.
    { apply (advice_about_holds M advised (OfBound key)). now destruct l. }
    destruct listed as [<-|[]].
    apply given_holds in found
      as [[[[_ ?]%both_true ?%negb_true_iff]%both_true ?%negb_true_iff]%both_true ?]. eauto.
  Qed.

  Lemma supremum_sound a f p b s :
    avoids b a = true -> any (mentions b) (quantity_pieces f) = false ->
    holds M (starting false advised inner (Bound f None b false (changed_in a)) a p) s ->
      sdl_holds M (Supremum a f p) s.
  Proof.
    intros apart unmeasured paid%naming_holds. cbn [sdl_holds]. revert paid.
    apply pays_pathwise with (I := fun _ => True); try easy. intros z _. now apply not_exceeded.
  Qed.

  Lemma probability_sound a f l p b s :
    avoids b a = true -> term_mentions b l = false ->
      any (mentions b) (quantity_pieces f) = false ->
    term_any_free (member (changed_in a)) l = false ->
    holds M (starting false advised inner (Bound f (Some l) b false (changed_in a)) a p) s ->
    sdl_holds M (Probability a f l p) s.
  Proof.
    intros apart unleveled unmeasured constant [positive paid%naming_holds] margin ?.
    cbn in positive. rewrite Q2R_whole in positive. cbn [value budget] in paid.
    assert (bounded : forall slack, 0 < slack < value M l s -> 0 <= value M l s * value M p s /\
              (value M l s - slack) * reaching M a f (value M l s) slack s <=
                value M l s * value M p s).
    { intros slack wide. revert paid.
      apply pays_chance with (I := fun z => value M l z = value M l s); trivial.
      - intros z z' <- same. symmetry. exact (value_same M _ _ _ _ same constant).
      - now apply at_the_end_covered. }
    clear paid. generalize dependent (reaching M a f (value M l s)).
    generalize dependent (value M p s).
    generalize dependent (value M l s). intros height ? most chance bounded.
    assert (0 <= most) by (destruct (bounded (height / 2)); nra).
    pose (share := margin / (2 * (most + margin))).
    assert (0 < share /\ share * (2 * (most + margin)) = margin) as [? shares]
      by (split; [apply Rdiv_lt_0_compat | unfold share; field]; lra).
    assert (share < 1) by nra. exists (height * share). split; [nra|].
    destruct (bounded (height * share)) as [_ within]; [split; nra|].
    assert ((1 - share) * chance (height * share) s <= most)
      by (apply (Rmult_le_reg_l height); lra). nra.
  Qed.

  Theorem sdl_step_sound f : forall stronger s,
    toward stronger (holds M (sdl_step false advised taken inner f stronger) s) (sdl_holds M f s).
  Proof.
    assert (unadvised : forall asks quantifier x, witnessed false advised asks quantifier x =
      quantifier x)
      by now intros [].
    induction f; intros stronger s; cbn [sdl_step sdl_named symbol_for negb option_map beside];
      rewrite ?unadvised.
    11-13: apply budget_found; intros; eauto using supremum_sound, probability_sound; easy.
    9, 10: specialize (IHf stronger); destruct stronger; cbn [toward holds sdl_holds] in *;
             now apply wins_monotone.
    7, 8: specialize (IHf stronger); destruct stronger; cbn [toward holds sdl_holds] in *;
      solve [auto | intros [v ?]; exists v; auto].
    all: repeat match goal with
         | IH : forall (_ : bool) _, toward _ _ _ |- _ => pose proof (IH true s);
           pose proof (IH false s); clear IH
         end; clear unadvised; destruct stronger; cbn [toward holds sdl_holds negb] in *; tauto.
  Qed.
End Sound.

Theorem sdl_obligation_sound advised statement is_proof :
  toward is_proof (valid (sdl_obligation false advised statement is_proof)) (sdl_valid statement).
Proof.
  assert (sound : forall M s,
    toward is_proof (holds M (sdl_obligation false advised statement is_proof) s)
                                (sdl_holds M statement s))
    by (intros; apply guarded_toward; intro; apply sdl_step_sound).
  destruct is_proof; intros always M s; apply sound, always.
Qed.
