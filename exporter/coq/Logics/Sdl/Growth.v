(** A flow that is affine or stays bounded does not explode. The witness is [ln (1 + |z|^2)]. *)

From Coq Require Import Lia.
From DL Require Export Logics.Sdl.Generators.
Local Open Scope R_scope.

Lemma total_rate {A} (f : A -> R -> R) df t items : (forall it, has_rate (f it) t (df it)) ->
  has_rate (fun h => total (fun it => f it h) items) t (total df items).
Proof.
  intro each. induction items as [|it rest IH]; [exact (rate_constant 0 t)|]. rewrite total_cons.
  eapply derivable_pt_lim_ext, (rate_add _ _ _ _ _ (each it) IH). intro. now rewrite total_cons.
Qed.

(** What holds of constants and sums holds of totals. *)
Lemma total_closed {A} (P : (state -> R) -> Prop) (f : A -> state -> R) items :
  P (fun _ => 0) -> (forall F G, P F -> P G -> P (fun z => F z + G z)) ->
  (forall it, In it items -> P (f it)) -> P (fun z => total (fun it => f it z) items).
Proof.
  intros zero sum. induction items as [|it rest IH]; intro each; [easy|].
  replace (fun z => _) with (fun z => f it z + total (fun it => f it z) rest);
    [auto 6 using in_eq, in_cons|].
  extensionality z. now rewrite total_cons.
Qed.

Section Growth.
  Variables (M : interpretation) (d : diffusion).
  Notation moves := (defines (drift d)).

  Lemma norm_above_each z : 0 <= squared_norm d z /\
    forall x, moves x = true -> z x ^ 2 <= squared_norm d z.
  Proof.
    unfold squared_norm, defines.
    induction (drift d) as [|[y e] rest [? IH]]; [now cbn; split; [lra|]|].
    rewrite total_cons. cbn [fst lookup]. pose proof (pow2_ge_0 (z y)). split; [lra|]. intro x.
    destruct (String.eqb_spec x y) as [->|]; [|intros ?%IH]; lra.
  Qed.

  (** * The generator of the logarithm *)

  Definition size (z : state) : R := 1 + squared_norm d z.

  Lemma size_large z : 1 <= size z.
  Proof. unfold size. destruct (norm_above_each z). lra. Qed.

  Definition product (u v : name -> R) : R := total (fun it => u (fst it) * v (fst it)) (drift d).

  Definition vector (direction : equations) (z : state) (x : name) : R :=
    match lookup direction x with Some e => value M e z | None => 0 end.

  Definition unit_vector (x y : name) : R := if String.eqb y x then 1 else 0.

  Lemma vector_axis x z : vector (axis x) z = unit_vector x.
  Proof.
    extensionality y. unfold vector, unit_vector. cbn. destruct (String.eqb y x); [|easy].
    apply Q2R_whole.
  Qed.

  Definition log_slope (u : name -> R) (z : state) : R := 2 * product z u * / size z.

  Definition log_bend (u v : name -> R) (z : state) : R :=
    2 * product u v * / size z - log_slope v z * log_slope u z.

  Definition log_generator (z : state) : R :=
    log_slope (vector (drift d) z) z + / 2 * total (fun column =>
      total (fun it => value M (snd it) z * log_bend (vector column z) (unit_vector (fst it)) z)
        column) (columns d).

  Lemma shifted_rate direction z x :
    has_rate (fun h => shifted M direction z h x) 0 (vector direction z x).
  Proof. unfold shifted, vector. destruct (lookup direction x); by_differentiation; ring. Qed.

  Lemma size_rate direction z :
    has_rate (fun h => size (shifted M direction z h)) 0 (2 * product z (vector direction z)).
  Proof.
    pose proof (total_rate _ _ 0 (drift d) (fun it =>
      rate_pow _ _ _ (shifted_rate direction z (fst it)) 2))
      as squares.
    eapply rate_equal; [exact (rate_add _ _ _ _ _ (rate_constant 1 0) squares)|].
    cbv beta. rewrite unshifted, Rplus_0_l, <- Rplus_0_r, <- (Rmult_0_l (product z z)).
    unfold product. rewrite <- total_linear. apply total_same. intros. simpl. ring.
  Qed.

  Lemma reciprocal_rate z : has_rate Rinv (size z) (- / size z * / size z).
  Proof. pose proof (size_large z). apply rate_inverse; [easy | lra]. Qed.

  Lemma logarithm_rate z : has_rate ln (size z) (/ size z).
  Proof. pose proof (size_large z). apply derivable_pt_lim_ln. lra. Qed.

  Lemma log_derives direction :
    derives_along M direction (fun z => ln (size z)) (fun z => log_slope (vector direction z) z).
  Proof.
    intro z. eapply rate_equal.
    - apply (rate_compose _ _ _ (size_rate direction z) ln), logarithm_rate.
    - rewrite unshifted. apply Rmult_comm.
  Qed.

  Lemma slope_derives direction v :
    derives_along M direction (log_slope v) (fun z => log_bend (vector direction z) v z).
  Proof.
    intro z. change (has_rate (fun h => log_slope v (shifted M direction z h)) 0
                       (log_bend (vector direction z) v z)).
    pose proof (rate_compose _ _ _ (size_rate direction z) Rinv _ (reciprocal_rate _)).
    assert (has_rate (fun h => product (shifted M direction z h) v) 0
      (product (vector direction z) v)).
    { apply (total_rate (fun it h => shifted M direction z h (fst it) * v (fst it))). intro it.
      pose proof (shifted_rate direction z (fst it)). by_differentiation. ring. }
    unfold log_bend, log_slope. by_differentiation. rewrite unshifted. ring.
  Qed.

  Lemma log_generates : generates M d (fun z => ln (size z)) log_generator.
  Proof.
    assert (constant : forall z c, steady moves z (fun _ => c))
      by (intros; now apply steady_constant).
    assert (sized : forall z, steady moves z size).
    { intro. apply steady_add, (total_closed _ (fun it z => z (fst it) ^ 2));
        auto using steady_add, steady_pow, steady_variable. }
    pose proof (fun z => steady_compose _ _ _ _ size (reciprocal_rate z) (sized z)) as reciprocal.
    assert (sloped : forall z v, steady moves z (log_slope v)).
    { intros. apply steady_mul; [|easy].
      apply steady_scale, (total_closed _ (fun it z => z (fst it) * v (fst it)));
        auto using steady_add, steady_mul, steady_variable. }
    exists (fun x => log_slope (unit_vector x)), (fun z => log_slope (vector (drift d) z) z),
           (fun direction x z => log_bend (vector direction z) (unit_vector x) z).
    split; [|split; [apply log_derives | split; [|easy]]].
    { apply continuous_steady. intro z.
      exact (steady_compose _ _ _ _ size (logarithm_rate z) (sized z)). }
    intros x _. split; [intro z; rewrite <- (vector_axis x z); apply log_derives|].
    split; [now apply continuous_steady|]. split; [intros; apply slope_derives|].
    intros y _. split; [apply slope_derives|]. apply continuous_steady. intro z.
    apply (steady_equal _ _ (log_bend (unit_vector y) (unit_vector x)));
      [|intro; now rewrite vector_axis].
    apply steady_sub; [now apply steady_scale | now apply steady_mul].
  Qed.

  (** * It is bounded if the coefficients are affine *)

  Variable s : state.

  Definition bounded (F : state -> R) : Prop :=
    exists most, forall z, same_except moves s z -> Rabs (F z) <= most.

  Lemma bounded_equal F G : bounded F -> (forall z, same_except moves s z -> F z = G z) ->
    bounded G.
  Proof. intros [most below] same. exists most. intros z ?. rewrite <- same; auto. Qed.

  Lemma bounded_constant c : bounded (fun _ => c).
  Proof. exists (Rabs c). intros. lra. Qed.

  Lemma bounded_add F G : bounded F -> bounded G -> bounded (fun z => F z + G z).
  Proof.
    intros [j first] [k second]. exists (j + k). intros z ?.
    eapply Rle_trans; [apply Rabs_triang | apply Rplus_le_compat; auto].
  Qed.

  Lemma bounded_mul F G : bounded F -> bounded G -> bounded (fun z => F z * G z).
  Proof.
    intros [j first] [k second]. exists (j * k). intros z ?. rewrite Rabs_mult.
    apply Rmult_le_compat; auto using Rabs_pos.
  Qed.

  Lemma bounded_total {A} (f : A -> state -> R) items :
    (forall it, In it items -> bounded (f it)) ->
    bounded (fun z => total (fun it => f it z) items).
  Proof. apply total_closed; [apply bounded_constant | apply bounded_add]. Qed.

  Definition shrink (z : state) : R := / sqrt (size z).

  Lemma shrink_square z : shrink z * shrink z = / size z.
  Proof. pose proof (size_large z). unfold shrink. rewrite <- Rinv_mult, sqrt_sqrt; lra. Qed.

  Definition grows_linearly (F : state -> R) : Prop := bounded (fun z => F z * shrink z).

  Lemma below_size F : (forall z, F z ^ 2 <= size z) -> grows_linearly F.
  Proof.
    intro below. exists 1. intros z _. pose proof (size_large z).
    assert (F z ^ 2 / size z <= 1) as small.
    { specialize (below z). apply (Rmult_le_reg_l (size z)); [|field_simplify]; lra. }
    unfold Rdiv in small. rewrite <- shrink_square in small.
    assert ((F z * shrink z) ^ 2 <= 1) by lra. generalize dependent (F z * shrink z). intros.
    clear small. split_Rabs; nra.
  Qed.

  Lemma grows_combined j k F G H : grows_linearly F -> grows_linearly G ->
    (forall z, same_except moves s z -> H z = j * F z + k * G z) -> grows_linearly H.
  Proof.
    intros first%(bounded_mul _ _ (bounded_constant j)) second%(bounded_mul _ _
      (bounded_constant k)) sum.
    apply (bounded_equal _ _ (bounded_add _ _ first second)). intros z ->%sum. ring.
  Qed.

  Lemma grows_constant F : (forall z, same_except moves s z -> F s = F z) -> grows_linearly F.
  Proof.
    intro same. assert (one : grows_linearly (fun _ => 1)).
    { apply below_size. intro z. pose proof (size_large z). lra. }
    apply (grows_combined (F s) 0 _ _ _ one one). intros z <-%same. ring.
  Qed.

  Lemma grows_variable x : grows_linearly (fun z => z x).
  Proof.
    destruct (moves x) eqn:moving; [apply below_size | apply grows_constant; auto].
    intro z. apply (norm_above_each z) in moving. unfold size. lra.
  Qed.

  Lemma grows_affine e : (degree (drift d) e <= 1)%nat -> grows_linearly (value M e).
  Proof.
    assert (fixed : forall e z, degree (drift d) e = O -> same_except moves s z ->
                      value M e s = value M e z)
      by (intros; now apply (value_same M moves), degree_zero).
    induction e; intro low; [apply grows_variable|..].
    1, 7-12: apply grows_constant; intro; apply fixed; cbn [degree] in *;
      try destruct (evolves (drift d) _); lia.
    all: cbn [degree] in low.
    - apply (grows_combined (-1) 0 (value M e) (value M e)); auto. intros. simpl. ring.
    - apply (grows_combined 1 1 (value M e1) (value M e2)); [apply IHe1; lia | apply IHe2; lia |].
      intros. simpl. ring.
    - apply (grows_combined 1 (-1) (value M e1) (value M e2));
        [apply IHe1; lia | apply IHe2; lia |].
      intros. simpl. ring.
    - specialize (IHe1 ltac:(lia)). specialize (IHe2 ltac:(lia)).
      destruct (degree (drift d) e1) eqn:first.
      + apply (grows_combined 0 (value M e1 s) _ _ _ IHe1 IHe2). intros z ?.
        rewrite (fixed e1 z) by easy. simpl. ring.
      + apply (grows_combined (value M e2 s) 0 _ _ _ IHe1 IHe2). intros z ?.
        rewrite (fixed e2 z) by (trivial; lia). simpl. ring.
    - specialize (IHe1 ltac:(lia)). apply (grows_combined (inv M (value M e2 s)) 0 _ _ _ IHe1 IHe1).
      intros z ?. rewrite (fixed e2 z) by (trivial; lia). simpl. ring.
  Qed.

  Lemma bounded_product (u v : state -> name -> R) j k :
    (forall x, bounded (fun z => u z x * j z)) -> (forall x, bounded (fun z => v z x * k z)) ->
    bounded (fun z => 2 * product (u z) (v z) * (j z * k z)).
  Proof.
    intros first second.
    apply (bounded_equal (fun z => total (fun it =>
      2 * (u z (fst it) * j z * (v z (fst it) * k z))) (drift d))).
    - apply (bounded_total (fun it z => 2 * (u z (fst it) * j z * (v z (fst it) * k z)))).
      auto using bounded_mul, bounded_constant.
    - intros z _. unfold product.
      induction (drift d) as [|it rest IH]; [cbn | rewrite !total_cons, IH]; ring.
  Qed.

  Lemma log_generator_bounded :
    all (fun e => Nat.leb (degree (drift d) e) 1) (coefficients d) = true -> bounded log_generator.
  Proof.
    intro affine.
    assert (each : forall direction it, In direction (drift d :: columns d) -> In it direction ->
                     grows_linearly (value M (snd it))).
    { intros direction it ? ?. apply grows_affine, Nat.leb_le, (all_true _ _ _ affine), in_map.
      apply (in_concat (drift d :: columns d)). eauto. }
    assert (vectors : forall direction, In direction (drift d :: columns d) ->
                        forall x, grows_linearly (fun z => vector direction z x)).
    { intros direction listed x. unfold vector. destruct (lookup direction x) eqn:found.
      - exact (each _ _ listed (lookup_In _ _ _ found)).
      - now apply grows_constant. }
    assert (slopes : forall direction, In direction (drift d :: columns d) ->
                       bounded (fun z => log_slope (vector direction z) z)).
    { intros direction listed.
      apply (bounded_equal _ _ (bounded_product _ _ _ _ grows_variable (vectors _ listed))).
      intros. now rewrite shrink_square. }
    apply bounded_add; [auto using in_eq|]. apply bounded_mul; [apply bounded_constant|].
    apply bounded_total. intros column listed%(in_cons (drift d)). apply bounded_total.
    intros it within. pose (e := unit_vector (fst it)).
    assert (along : forall u, (forall x, grows_linearly (fun z => u z x)) ->
                      bounded (fun z => 2 * product (u z) e * (shrink z * -1))).
    { intros u grows. apply (bounded_product u (fun _ => e) shrink (fun _ => -1) grows).
      intro. apply bounded_constant. }
    pose proof (bounded_add _ _
      (bounded_mul _ _ (bounded_constant (-1)) (along (vector column) (vectors _ listed)))
      (bounded_mul _ _ (along (fun z => z) grows_variable) (slopes _ listed))) as bent.
    apply (bounded_equal _ _ (bounded_mul _ _ (each _ _ listed within) bent)). fold e.
    intros z _. unfold log_bend. unfold log_slope at 2. rewrite <- shrink_square. ring.
  Qed.

  (** Khasminskii's test: while the flow is [going], [far] rises no faster than time on average, and
      is large where the norm is. *)
  Definition confined (going : state -> Prop) : Prop :=
    exists far N, generates M d far N /\ (forall z, 0 <= far z) /\
      (forall z, same_except moves s z -> going z -> N z <= 1) /\
      forall height, exists radius, forall z,
        same_except moves s z -> going z -> radius < squared_norm d z -> height <= far z.

  Lemma bounded_confined (going : state -> Prop) radius :
    (forall z, same_except moves s z -> going z -> squared_norm d z <= radius) -> confined going.
  Proof.
    intro within. do 2 eexists.
    split; [exact (generates_linear _ _ _ _ _ _ 0 0 log_generates log_generates)|].
    repeat split; intros; cbv beta; try lra. exists radius. intros z same ?%(within z same). lra.
  Qed.

  Theorem affine_confined going :
    all (fun e => Nat.leb (degree (drift d) e) 1) (coefficients d) = true -> confined going.
  Proof.
    intros [most below]%log_generator_bounded. pose (k := Rabs most + 1).
    assert (0 < k /\ most <= k) as [positive ?] by (unfold k; split_Rabs; lra).
    assert (large : forall c z, exp (k * c) <= size z -> c <= / k * ln (size z) + 0 * ln (size z)).
    { intros c z ?. enough (c <= ln (size z) / k) by lra. apply below_quotient, Rnot_lt_le; [easy|].
      intros small%exp_increasing. pose proof (size_large z). rewrite exp_ln in small; lra. }
    do 2 eexists.
    split; [exact (generates_linear _ _ _ _ _ _ (/ k) 0 log_generates log_generates)|].
    repeat split; cbv beta.
    - intro. apply large. rewrite Rmult_0_r, exp_0. apply size_large.
    - intros z ?%below _. pose proof (Rle_abs (log_generator z)).
      apply (Rmult_le_reg_l k); [|field_simplify]; lra.
    - intro height. exists (exp (k * height)). intros. apply large. unfold size. lra.
  Qed.
End Growth.
