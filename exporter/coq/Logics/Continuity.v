(** A term with an unguarded derivative is continuous, so comparisons can be relaxed on a closure.
    *)

From DL Require Export Logics.Almost Logics.Names Rules.Derivative.
Local Open Scope R_scope.

(** The term has a derivative along the system, and that needs no guard. *)
Definition is_smooth (system : equations) (e : term) : bool :=
  differentiable system e &&& if guards system e then true else false.

Lemma closure_here moves (P : state -> Prop) s : P s -> closure moves P s.
Proof. intros ? margin ?. exists s. repeat split; trivial. intro. split_Rabs; lra. Qed.

Section Near.
  Variables (moves : name -> bool) (s : state).

  (** [P] holds in all states that are near enough. *)
  Definition around (P : state -> Prop) : Prop :=
    soon (fun gap => forall near, same_except moves s near ->
                       (forall x, Rabs (near x - s x) < gap) -> P near).

  Lemma around_both (P Q R : state -> Prop) :
    around P -> around Q -> (forall z, P z -> Q z -> R z) -> around R.
  Proof.
    intros first second ?. apply (soon_weaken _ _ (soon_both _ _ first second)). intros h _ [].
    auto.
  Qed.

  Lemma closure_meets P Q : closure moves P s -> around Q -> exists near, P near /\ Q near.
  Proof.
    intros close (gap & [? _] & inside)%(fun it => soon_once _ 1 it Rlt_0_1).
    destruct (close gap) as (near & ? & ? & ?); eauto.
  Qed.

  Lemma closure_union (P Q : state -> Prop) :
    closure moves (fun z => P z \/ Q z) s -> closure moves P s \/ closure moves Q s.
  Proof.
    intro close. destruct (classic (closure moves Q s)) as [|far]; [now right | left].
    intros a ?. apply NNPP. contradict far. intros b ?.
    destruct (close (Rmin a b)) as (near & side & fixed & small); [now apply Rmin_pos|].
    pose proof (Rmin_l a b). pose proof (Rmin_r a b).
    destruct side; [destruct far|]; exists near; repeat split; trivial; intro x;
      specialize (small x); lra.
  Qed.

  Lemma closure_monotone (P Q : state -> Prop) :
    (forall z, P z -> Q z) -> closure moves P s -> closure moves Q s.
  Proof. intros ? close margin (near & ? & ?)%close. eauto. Qed.

  Definition steady (F : state -> R) : Prop :=
    forall margin, 0 < margin -> around (fun near => Rabs (F near - F s) < margin).

  Lemma steady_constant F : (forall near, same_except moves s near -> F s = F near) -> steady F.
  Proof. intros same margin ?. apply soon_always. intros ? _ near <-%same _. split_Rabs; lra. Qed.

  Lemma steady_variable x : steady (fun z => z x).
  Proof.
    intros margin small%soon_below. apply (soon_weaken _ _ small). intros gap _ ? near _ close.
    specialize (close x). lra.
  Qed.

  Lemma steady_add F G : steady F -> steady G -> steady (fun z => F z + G z).
  Proof.
    intros first second margin ?.
    apply (around_both _ _ _ (first (margin / 2) ltac:(lra)) (second (margin / 2) ltac:(lra))).
    intros z. split_Rabs; lra.
  Qed.

  Lemma steady_compose outer d F : has_rate outer (F s) d -> steady F ->
    steady (fun z => outer (F z)).
  Proof.
    intros smooth%rate_continuous inner margin positive.
    destruct (soon_once _ 1 (continuous_nearby _ _ _ smooth positive) Rlt_0_1)
      as (h & [wide _] & close).
    apply (around_both _ _ _ (inner h wide) (inner h wide)). intros z near _.
    destruct (close (F z)); split_Rabs; lra.
  Qed.

  Lemma steady_equal F G : steady F -> (forall z, F z = G z) -> steady G.
  Proof. now intros ? <-%functional_extensionality. Qed.

  Lemma steady_scale c F : steady F -> steady (fun z => c * F z).
  Proof.
    eapply (steady_compose (fun u => c * u)), (rate_mul (fun _ => c) (fun u => u)); differentiate.
  Qed.

  Lemma steady_pow n F : steady F -> steady (fun z => F z ^ n).
  Proof. exact (steady_compose _ _ F (derivable_pt_lim_pow _ n)). Qed.

  Lemma steady_sub F G : steady F -> steady G -> steady (fun z => F z - G z).
  Proof.
    intros first second%(steady_scale (-1)). apply (steady_equal _ _ (steady_add _ _ first second)).
    intro. ring.
  Qed.

  Lemma steady_mul F G : steady F -> steady G -> steady (fun z => F z * G z).
  Proof.
    intros first second. apply (steady_equal (fun z => / 4 * ((F z + G z) ^ 2 - (F z - G z) ^ 2)));
      [|intro; field].
    apply steady_scale, steady_sub; apply steady_pow; auto using steady_add, steady_sub.
  Qed.

  Lemma closure_nonnegative F : steady F -> closure moves (fun z => F z >= 0) s -> F s >= 0.
  Proof.
    intros continuous close. apply Rnot_lt_ge. intro.
    destruct (closure_meets _ _ close (continuous (- F s) ltac:(lra))) as (near & ? & ?).
    split_Rabs; lra.
  Qed.
End Near.

(** The derivative of [arctan(a)] has the guard [1 + a^2 <> 0]. *)
Definition never_fails (guard : formula) : bool :=
  match guard with
  | Compare Unequal (Add one (Pow _ 2)) zero =>
      term_eqb one (natural 1) &&& term_eqb zero (natural 0)
  | _ => false
  end.

Lemma never_fails_holds M s guards :
  all never_fails guards = true -> every (fun p => holds M p s) guards.
Proof.
  intro each. apply every_In. intros p harmless%(all_true _ _ _ each).
  destruct p as [| |[] a zero| | | | | | | | | |]; try discriminate harmless.
  destruct a as [| | |one square| | | | | | | | |]; try discriminate harmless.
  destruct square as [| | | | | | |a [|[|[]]]| | | | |]; try discriminate harmless.
  apply both_true in harmless as [->%term_eqb_eq ->%term_eqb_eq]. simpl. rewrite !Q2R_whole. nra.
Qed.

Lemma all_app {A} (test : A -> bool) first second :
  all test (first ++ second) = all test first &&& all test second.
Proof. induction first as [|it rest IH]; simpl; [easy|]. now destruct (test it). Qed.

Lemma regular_steady M system s e : differentiable system e = true ->
  all never_fails (guards system e) = true -> steady (defines system) s (value M e).
Proof.
  assert (constant : forall e, evolves system e = false -> steady (defines system) s (value M e))
    by (intros ? ?; apply steady_constant; intros; now apply (value_same _ (defines system))).
  induction e using term_induction;
    match goal with |- _ -> _ -> steady _ _ (value M ?e) =>
      destruct (evolves system e) eqn:moves end;
    auto; cbn [differentiable guards]; rewrite ?moves, ?all_app; try easy; intros smooth harmless;
      split_tests.
  - apply steady_variable.
  - apply (steady_equal _ _ (fun z => -1 * value M e z));
      [auto using steady_scale | intro; simpl; ring].
  - apply steady_add; auto.
  - apply steady_sub; auto.
  - apply steady_mul; auto.
  - apply (steady_mul _ _ (value M e1)); [auto|]. destruct (rate system e2) eqn:none.
    + destruct (never_fails_holds M s [compare_zero Unequal e2]) as [nonzero _]; [easy|].
      simpl in nonzero. rewrite Q2R_whole in nonzero.
      apply (steady_compose _ _ _ _ (value M e2) (rate_inverse _ _ (inv_nonzero M) nonzero)). auto.
    + apply steady_constant. intros. f_equal.
      apply (value_same _ (defines system)); [easy | now apply no_rate_constant].
  - apply steady_pow. auto.
  - change (evolves system e = true) in moves. rewrite moves, all_app in harmless.
    now apply both_true in harmless as [].
  - destruct arguments as [|a [|b []]]; try easy.
    + destruct (slope f a) as [[d outer]|] eqn:sloped; [|easy].
      destruct (evolves system a) eqn:inside;
        [|revert moves inside; unfold evolves; simpl; now destruct (term_any_free _ a)].
      rewrite all_app in harmless. apply both_true in harmless as [? met%(never_fails_holds M s)].
      apply (steady_compose _ _ _ _ (value M a) (slope_sound M s _ _ _ _ sloped met)). now apply H.
    + rewrite !all_app in harmless. now do 2 apply both_true in harmless as [_ harmless].
Qed.

Lemma smooth_steady M system s e :
  differentiable system e = true -> guards system e = [] -> steady (defines system) s (value M e).
Proof. intros ? none. apply regular_steady; [|rewrite none]; easy. Qed.

(** A formula that holds on the closure of [p], or of its negation. It may hold elsewhere too. *)
Fixpoint relaxed (is_later : bool) (system : equations) (p : formula) (wanted : bool) : formula :=
  let part := relaxed is_later system in
  match p, wanted with
  | Truth, false | Falsity, true => Falsity
  | Not p, _ => part p (negb wanted)
  | And p q, true | Or p q, false => And (part p wanted) (part q wanted)
  | And p q, false | Or p q, true => Or (part p wanted) (part q wanted)
  | Imply p q, _ =>
      if is_later then (if wanted then Or else And) (part p (negb wanted)) (part q wanted)
      else Truth
  | Compare r a b, _ =>
      guarded false (is_smooth system (Sub a b))
        match (if wanted then r else negated r) with
        | Equal => Compare Equal a b
        | Less | LessEqual => Compare LessEqual a b
        | Greater | GreaterEqual => Compare GreaterEqual a b
        | Unequal => Truth
        end
  | _, _ => Truth
  end.

Theorem relaxed_sound M is_later system s p : forall wanted : bool,
  closure (defines system) (fun z => if wanted then holds M p z else ~ holds M p z) s ->
  holds M (relaxed is_later system p wanted) s.
Proof.
  induction p; intros wanted close; try (destruct wanted; exact I).
  1, 2: destruct (close 1 Rlt_0_1) as (? & ? & _); destruct wanted; simpl in *; tauto.
  - apply (guarded_toward M false _ _ s True); [|easy]. unfold is_smooth.
    destruct (guards _ _) eqn:unguarded; intros [smooth ?]%both_true _; [|easy].
    pose proof (smooth_steady M system s _ smooth unguarded) as gap.
    pose proof (closure_nonnegative _ _ _ gap) as above.
    pose proof (closure_nonnegative _ _ _ (steady_scale _ _ (-1) _ gap)) as below.
    apply (closure_monotone _ _ _ (fun z =>
      related (if wanted then r else negated r) (value M a z) (value M b z)))
      in close; [|destruct wanted; intro; now rewrite ?related_negated].
    destruct (if wanted then r else negated r); cbn [holds related value] in *; trivial;
      try (lapply above; [intro | revert close; apply closure_monotone; intros; lra]);
      try (lapply below; [intro | revert close; apply closure_monotone; intros; lra]); lra.
  - apply IHp. revert close. apply closure_monotone. intro.
    destruct wanted; cbn [negb holds]; tauto.
  - destruct wanted.
    + split; [apply (IHp1 true) | apply (IHp2 true)]; revert close; apply closure_monotone;
        now intros ? [].
    + destruct (closure_union (defines system) s (fun z =>
        ~ holds M p1 z) (fun z => ~ holds M p2 z));
        [|left; now apply (IHp1 false) | right; now apply (IHp2 false)].
      revert close. apply closure_monotone. intro. cbn [holds]. tauto.
  - destruct wanted.
    + apply closure_union in close as [];
        [left; now apply (IHp1 true) | right; now apply (IHp2 true)].
    + split; [apply (IHp1 false) | apply (IHp2 false)]; revert close; apply closure_monotone;
        intro; cbn [holds]; tauto.
  - cbn [relaxed]. destruct is_later; [|easy]. destruct wanted.
    + destruct (closure_union (defines system) s (fun z => ~ holds M p1 z) (holds M p2));
        [|left; now apply (IHp1 false) | right; now apply (IHp2 true)].
      revert close. apply closure_monotone. intro. cbn [holds]. tauto.
    + split; [apply (IHp1 true) | apply (IHp2 false)]; revert close; apply closure_monotone;
        intro; cbn [holds]; tauto.
Qed.
