(** The reduction of a DAL, dTL or PdTL statement to its dL obligation, as dlcheck makes it. *)

From DL Require Export Logics.Dal Logics.Pdtl.

Section Reduce.
  Variable g : guidance.

  Definition modality (stronger is_box : bool) (a : extended_program) (post : formula) : formula :=
    match a with
    | Hybrid a => plain_modality g stronger is_box a post
    | _ =>
        if is_dal g
        then unless_refined g a stronger is_box post (fun _ =>
          by_duality (sufficient g a) stronger is_box post)
        else lowered_modal g false stronger is_box a post
    end.

  (** Format 1 proves formulas of PdTL, but never assumes one. *)
  Definition in_pdtl (stronger : bool) : formula -> formula :=
    guarded stronger (stronger ||| is_later g).

  Fixpoint reduce (f : extended) (stronger : bool) : formula :=
    let named := abbreviated g stronger f in
    match f with
    | Plain p => reduce_plain g p stronger
    | ExtNot p => named (Not (reduce p (negb stronger)))
    | ExtAnd p q => named (And (reduce p stronger) (reduce q stronger))
    | ExtOr p q => named (Or (reduce p stronger) (reduce q stronger))
    | ExtImply p q => named (Imply (reduce p (negb stronger)) (reduce q stronger))
    | ExtEquiv p q => named (both_ways (reduce p) (reduce q) stronger)
    | ExtForAll x p => named (ForAll x (reduce p stronger))
    | ExtThereExists x p => named (ThereExists x (reduce p stronger))
    | ExtBox a p => named (modality stronger true a (reduce p stronger))
    | ExtDiamond a p => named (modality stronger false a (reduce p stronger))
    | BoxAlways a p => at_all_times g stronger (in_time a) (reduce p stronger)
    | DiamondEventually a p =>
        Not (at_all_times g (negb stronger) (in_time a) (Not (reduce p stronger)))
    | BoxEventually a p => box_eventually g stronger (in_time a) (reduce p stronger)
    | DiamondAlways a p => diamond_always g stronger (in_time a) (reduce p stronger)
    | AlmostAlways a p =>
        named (in_pdtl stronger
          (reduced_almost g stronger (fun _ => true) p (reduce p stronger)
            (fun b => AlmostAlways b p) a))
    | AlmostAlwaysIn a moved p =>
        named (reduced_almost g stronger (among moved) p (reduce p stronger)
                 (fun b => AlmostAlwaysIn b moved p) a)
    | Closure moved p => named (reduced_closure g stronger (among moved) p (reduce p stronger))
    end.

  Variable M : interpretation.
  Hypothesis right : faithful g M.

  Lemma modality_sound stronger is_box a post P s :
    in_extended_program (own g) a = false -> local (own g) P ->
    (forall z, toward stronger (holds M post z) (P z)) ->
    toward stronger (holds M (modality stronger is_box a post) s)
      (after is_box (extended_run M a s) P).
  Proof.
    intros clean kept goals.
    destruct a; [now apply plain_modality_sound|..]; cbn [modality];
      (destruct (is_dal g); [|now apply lowered_modal_sound]); apply unless_refined_sound; trivial;
      (apply by_duality_sound; [easy|]); intros ? ? Q [-> | ->]; apply sufficient_sound;
        auto using local_not.
  Qed.

  Theorem reduce_sound f : in_extended (own g) f = false -> forall stronger s,
    toward stronger (holds M (reduce f stronger) s) (extended_holds M f s).
  Proof.
    induction f; cbn [in_extended]; intros clean stronger s; cbn [reduce]; split_tests;
      repeat match goal with IH : ?A = false -> _, known : ?A = false |- _ =>
        specialize (IH known) end.
    1: now apply reduce_plain_sound.
    1-9, 14-16: apply abbreviated_sound; [exact right|].
    1-7: clear right; connective stronger s.
    1: apply (modality_sound stronger true); auto using extended_local.
    1: apply (modality_sound stronger false); auto using extended_local.
    1: apply guarded_toward; intros _.
    1, 2: now apply reduced_almost_sound.
    1: now apply reduced_closure_sound.
    all: rewrite <- in_time_occurs in H; pose proof (extended_local _ M _ H0) as kept;
      specialize (IHf stronger); cbn [extended_holds].
    - pose proof (at_all_times_sound g M _ _ _ _ kept IHf H s) as sound.
      destruct stronger; cbn [toward] in *; now rewrite on_all_traces in sound.
    - lapply (at_all_times_sound g M (negb stronger) (in_time a) (Not (reduce f stronger)) _
        (local_not _ _ kept)).
      + intro sound. specialize (sound H s).
        destruct stronger; cbn [toward negb holds] in *; rewrite <- reached_on_some_trace; tauto.
      + intro z. specialize (IHf z). destruct stronger; cbn [toward negb holds] in *; tauto.
    - pose proof (box_eventually_sound g M _ _ _ _ s kept IHf H) as sound.
      destruct stronger; cbn [toward] in *; now rewrite <- reached_on_all_traces.
    - pose proof (diamond_always_sound g M _ _ _ _ s kept IHf H) as sound.
      destruct stronger; cbn [toward] in *; now rewrite <- on_some_trace.
  Qed.
End Reduce.

(** A refutation abbreviates nothing. *)
Definition extended_obligation (g : guidance) (statement : extended) (is_proof : bool) : formula :=
  guarded is_proof
    (negb (in_extended (own g) statement) &&&
     if is_proof then can_abbreviate g else if abbreviations g then true else false)
    (reduce g statement is_proof).

Theorem extended_obligation_sound g statement is_proof :
  toward is_proof (valid (extended_obligation g statement is_proof)) (extended_valid statement).
Proof.
  destruct is_proof; intros always M s; unfold extended_obligation in *.
  - destruct (negb (in_extended (own g) statement) &&& can_abbreviate g) eqn:checked;
      [|destruct (always M s)].
    apply both_true in checked as [clean%negb_true_iff (M' & same & right)%(faithful_exists g M)].
    apply (extended_carried _ _ clean M' M same s); [easy|].
    apply (reduce_sound g M' right _ clean true), always.
  - apply (guarded_toward M false _ _ s (extended_holds M statement s)), always.
    intros [clean%negb_true_iff none]%both_true. apply reduce_sound; [|easy].
    unfold faithful. now destruct (abbreviations g).
Qed.
