(** A linear system with constant coefficients has a solution for all time: its Taylor series. It
    may be infinite, if each unknown depends only on a part with bounded coefficients. *)

From Coq Require Import List.
From DL Require Export Analysis.Series.

Section System.
  Context {A : Type}.

  (** Coefficients, each with the unknown that it multiplies. *)
  Definition row := list (R * A).

  Definition dot (r : row) (d : A -> R) : R := fold_right (fun '(c, x) rest => c * d x + rest) 0 r.

  Definition norm (r : row) : R := fold_right (fun '(c, _) rest => Rabs c + rest) 0 r.

  Definition scaled (factor : R) : row -> row := map (fun '(c, x) => (factor * c, x)).

  Lemma dot_app first second d : dot (first ++ second) d = dot first d + dot second d.
  Proof. induction first as [|[] rest IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma dot_scaled factor r d : dot (scaled factor r) d = factor * dot r d.
  Proof. induction r as [|[] rest IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma dot_bounded r d bound :
    (forall x, In x (map snd r) -> Rabs (d x) <= bound) -> Rabs (dot r d) <= norm r * bound.
  Proof.
    intro small. induction r as [|[c x] rest IH]; simpl; [rewrite Rabs_R0; lra|].
    eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_mult.
    specialize (IH (fun y listed => small y (or_intror listed))).
    specialize (small x (or_introl eq_refl)). pose proof (Rabs_pos c). nra.
  Qed.

  Lemma dot_sums r (c : nat -> A -> R) w d :
    (forall x, sums_to (fun k => c k x * w k) (d x)) ->
    sums_to (fun k => dot r (c k) * w k) (dot r d).
  Proof.
    intro sum. induction r as [|[factor x] rest IH]; simpl.
    - eapply sums_same, (sums_first (fun _ => 0)); intro; cbv beta; ring.
    - eapply sums_same, sums_add, IH; [|apply sums_scale, sum]. intro. cbv beta. ring.
  Qed.

  Variables (rows : A -> row) (offset : A -> R).

  Definition is_bounded_part (part : A -> Prop) (bound : R) : Prop :=
    1 <= bound /\ forall x, part x ->
    norm (rows x) <= bound /\ Rabs (offset x) <= bound /\
    forall y, In y (map snd (rows x)) -> part y.

  (** The derivatives of the solution at time 0. *)
  Fixpoint taylor (k : nat) (x : A) : R :=
    match k with
    | O => 0
    | S k => dot (rows x) (taylor k) + match k with O => offset x | _ => 0 end
    end.

  Lemma taylor_bounded part bound k :
    is_bounded_part part bound -> forall x, part x -> Rabs (taylor k x) <= 1 * bound ^ k.
  Proof.
    intros [large bounded].
    induction k as [|k IH]; intros x (? & ? & closed)%bounded; cbn [taylor pow];
      [rewrite Rabs_R0; lra|].
    eapply Rle_trans; [apply Rabs_triang|]. destruct k as [|k].
    - pose proof (dot_bounded (rows x) (taylor 0) 0 (fun _ _ => Req_le _ _ Rabs_R0)).
      cbn [pow]. lra.
    - pose proof (dot_bounded (rows x) _ _ (fun y listed => IH y (closed y listed))).
      pose proof (pow_R1_Rle bound (S k) large). rewrite Rabs_R0. nra.
  Qed.

  Hypothesis bounded : forall x, exists part bound, part x /\ is_bounded_part part bound.

  Lemma taylor_converges t x : {total | sums_to (fun k => taylor k x * weight t k) total}.
  Proof.
    apply cv_cauchy_2. destruct (bounded x) as (part & bound & inside & small). apply cv_cauchy_1.
    exact (series_converges _ _ _ (fun k => taylor_bounded _ _ k small x inside) t).
  Qed.

  Lemma linear_system_solution :
    exists d : R -> A -> R, forall x,
      d 0 x = 0 /\ forall t, has_rate (fun u => d u x) t (dot (rows x) (d t) + offset x).
  Proof.
    pose (series := taylor_converges).
    assert (sum := fun t x => proj2_sig (series t x)). cbv beta in sum.
    exists (fun t x => proj1_sig (series t x)). intro x. split.
    - transitivity (taylor 0 x * weight 0 0); [|apply Rmult_0_l].
      apply (UL_sequence _ _ _ (sum 0 x)), (sums_first (fun k => taylor k x * weight 0 k)).
      intro. unfold weight. cbn [pow]. ring.
    - intro t. destruct (bounded x) as (part & bound & inside & small).
      apply (series_rate (fun k => taylor k x) bound bound _
               (fun u => dot (rows x) (fun y => proj1_sig (series u y)) + offset x)); [|auto|].
      + intro k. rewrite <- (Rmult_1_l (bound * _)). now apply (taylor_bounded part bound (S k)).
      + intro u. eapply sums_same, sums_add;
          [|apply dot_sums with (c := taylor), sum
           |apply (sums_first (fun k => match k with O => offset x | _ => 0 end)),
             (fun _ => eq_refl)].
        intros [|k]; cbn [taylor]; [unfold weight; simpl; field | ring].
  Qed.
End System.
