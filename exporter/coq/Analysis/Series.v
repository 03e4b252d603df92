(** Power series whose coefficients grow at most exponentially, and their derivatives. *)

From Coq Require Import Factorial Lia PSeries_reg.
From DL Require Export Analysis.Calculus.

Definition weight (t : R) (k : nat) : R := / INR (fact k) * t ^ k.

Definition sums_to (a : nat -> R) (total : R) : Prop := Un_cv (sum_f_R0 a) total.

Lemma limit_same (u v : nat -> R) l : (forall n, u n = v n) -> Un_cv u l -> Un_cv v l.
Proof.
  intros same converges margin [first near]%converges. exists first. intro. rewrite <- same. auto.
Qed.

Lemma limit_constant c : Un_cv (fun _ => c) c.
Proof. intros margin ?. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma sums_same a b total : (forall k, a k = b k) -> sums_to a total -> sums_to b total.
Proof. intro. apply limit_same. intro. now apply sum_eq. Qed.

Lemma sums_add a b v w : sums_to a v -> sums_to b w -> sums_to (fun k => a k + b k) (v + w).
Proof.
  intros first second. eapply limit_same, (CV_plus _ _ _ _ first second). intro.
  now rewrite plus_sum.
Qed.

Lemma sums_scale c a v : sums_to a v -> sums_to (fun k => a k * c) (c * v).
Proof.
  intro sum. eapply limit_same, (CV_mult _ _ _ _ (limit_constant c) sum). intro. apply scal_sum.
Qed.

Lemma sums_first a : (forall k, a (S k) = 0) -> sums_to a (a O).
Proof.
  intro zero. eapply limit_same, limit_constant. intro n. induction n; simpl; rewrite ?zero; lra.
Qed.

Lemma rate_weight k t : has_rate (fun u => weight u (S k)) t (weight t k).
Proof.
  unfold weight. eapply rate_equal;
    [apply rate_mul; [apply rate_constant | apply derivable_pt_lim_pow]|].
  rewrite fact_simpl, mult_INR. cbn [pred]. field.
  split; [apply INR_fact_neq_0 | now apply not_0_INR].
Qed.

Section Growth.
  Variables (a : nat -> R) (size growth : R).
  Hypothesis bounded : forall k, Rabs (a k) <= size * growth ^ k.

  Lemma term_bounded radius t k :
    Rabs t <= radius -> Rabs (a k * weight t k) <= weight (growth * radius) k * size.
  Proof.
    intro near. unfold weight. pose proof (Rinv_0_lt_compat _ (INR_fact_lt_0 k)).
    rewrite !Rabs_mult, <- RPow_abs, Rpow_mult_distr, (Rabs_right (/ _)) by lra.
    assert (Rabs (a k) * Rabs t ^ k <= size * growth ^ k * radius ^ k); [|nra].
    apply Rmult_le_compat; auto using Rabs_pos, pow_le, pow_incr.
  Qed.

  Lemma bounds_sum x : {total | sums_to (fun k => weight x k * size) total}.
  Proof. destruct (exist_exp x) as [total sum]. eexists. apply sums_scale, sum. Qed.

  Lemma series_converges t : {total | sums_to (fun k => a k * weight t k) total}.
  Proof.
    apply cv_cauchy_2, cauchy_abs, cv_cauchy_1.
    eapply Rseries_CV_comp, (bounds_sum (growth * Rabs t)). intro k.
    split; [apply Rabs_pos | apply term_bounded, Rle_refl].
  Qed.

  Lemma converges_uniformly f radius :
    (forall t, sums_to (fun k => a k * weight t k) (f t)) ->
    CVU (fun n t => sum_f_R0 (fun k => a k * weight t k) n) f 0 radius.
  Proof.
    intros sum margin positive. destruct (bounds_sum (growth * radius)) as [total bounds].
    destruct (bounds margin positive) as [first near]. exists first. intros n t late%near inside.
    unfold Boule in inside. rewrite Rminus_0_r in inside. eapply Rle_lt_trans.
    - apply (sum_maj1 (fun k t => a k * weight t k) _ t _ _ n (sum t) bounds). intro.
      apply term_bounded. lra.
    - unfold R_dist in late. revert late. split_Rabs; lra.
  Qed.
End Growth.

Lemma series_rate a size growth f df t :
  (forall k, Rabs (a (S k)) <= size * growth ^ k) ->
  (forall u, sums_to (fun k => a k * weight u k) (f u)) ->
  (forall u, sums_to (fun k => a (S k) * weight u k) (df u)) -> has_rate f t (df t).
Proof.
  intros bounded sum derived. assert (positive : 0 < Rabs t + 1) by (pose proof (Rabs_pos t); lra).
  apply (CVU_derivable (fun n u => sum_f_R0 (fun k => a k * weight u k) (S n)) _ f df _ _
           (converges_uniformly _ _ _ bounded df (mkposreal _ positive) derived)).
  - intros u _ margin [first near]%(sum u). exists first. intros. apply near. lia.
  - intros n u _. induction n as [|n IH].
    + pose proof (rate_weight 0 u). cbn [sum_f_R0]. unfold weight at 1. cbn [pow].
      by_differentiation. ring.
    + pose proof (rate_weight (S n) u).
      eapply rate_equal;
        [eapply (rate_add _ (fun v => a (S (S n)) * weight v (S (S n))) _ _ _ IH)|];
        [differentiate | cbn [sum_f_R0]; ring].
  - unfold Boule. simpl. rewrite Rminus_0_r. lra.
Qed.
