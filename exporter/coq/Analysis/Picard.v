(** A bounded Lipschitz field has a solution for any length of time, by Picard's iteration. *)

From Coq Require Import FunctionalExtensionality Lia.
From DL Require Export Analysis.Lipschitz.

Lemma halvings_vanish size margin : 0 < margin -> exists n, size * (/ 2) ^ n < margin.
Proof.
  intro. pose proof (Rabs_pos size). pose proof (Rle_abs size).
  assert (positive : 0 < margin / (Rabs size + 1)) by (apply Rdiv_lt_0_compat; lra).
  destruct (pow_lt_1_zero (/ 2) ltac:(split_Rabs; lra) _ positive) as [n small]. exists n.
  specialize (small n (le_n n)). pose proof (pow_lt (/ 2) n ltac:(lra)).
  rewrite Rabs_right in small by lra.
  assert ((Rabs size + 1) * (margin / (Rabs size + 1)) = margin) by (field; lra). nra.
Qed.

Lemma below_halvings a b size : (forall n, a <= b + size * (/ 2) ^ n) -> a <= b.
Proof.
  intro below. apply Rnot_lt_le. intro. destruct (halvings_vanish size (a - b)) as [n ?]; [lra|].
  specialize (below n). lra.
Qed.

Lemma halving_limit (u : nat -> R) size :
  (forall n k, Rabs (u n - u (n + k)%nat) <= size * (/ 2) ^ n) ->
  {limit | forall n, Rabs (u n - limit) <= size * (/ 2) ^ n}.
Proof.
  intro halving.
  assert (later : forall n m, (m >= n)%nat -> Rabs (u n - u m) <= size * (/ 2) ^ n)
    by (intros n m ?; now replace m with (n + (m - n))%nat by lia).
  destruct (R_complete u) as [limit converges].
  - intros margin ?. destruct (halvings_vanish size (margin / 2)) as [n ?]; [lra|]. exists n.
    intros i j ?%later ?%later. unfold R_dist. split_Rabs; lra.
  - exists limit. intro n. apply le_epsilon. intros margin [first near]%converges.
    specialize (near (n + first)%nat ltac:(lia)). specialize (halving n first).
    unfold R_dist in near. split_Rabs; lra.
Qed.

Section Picard.
  Context {A : Type}.
  Variables (field : (A -> R) -> A -> R) (bound : R) (start : A -> R) (duration : R).
  Hypotheses (positive : 0 < bound) (lasts : 0 <= duration).
  Hypothesis bounded : forall s x, Rabs (field s x) <= bound.
  Hypothesis lipschitz : forall d s s', close d s s' -> close (bound * d) (field s) (field s').

  Let moment := clamp 0 duration.

  Definition is_slow (y : R -> A -> R) : Prop :=
    forall t u, close (bound * Rabs (t - u)) (y t) (y u).

  Definition integrates (y z : R -> A -> R) : Prop := forall x,
    z 0 x = start x /\ forall t, 0 <= t <= duration -> has_rate (fun u => z u x) t (field (y t) x).

  Lemma integral y : is_slow y -> {z | integrates y z}.
  Proof.
    intro slow.
    assert (continuous : forall x t, 0 <= t <= duration ->
                                     continuity_pt (fun u => field (y u) x) t).
    { intros x t _. apply (lipschitz_continuous _ (bound * bound)); [nra|]. intro u.
      rewrite Rmult_assoc. apply lipschitz, slow. }
    pose (area x := primitive lasts (FTC_P1 lasts (continuous x))).
    exists (fun t x => start x + area x t - area x 0). intro x. split; [ring|]. intros t inside.
    pose proof (RiemannInt_P28 lasts (continuous x) inside : has_rate (area x) _ _).
    by_differentiation. ring.
  Qed.

  Lemma integral_slow y z : integrates y z -> is_slow (fun t => z (moment t)).
  Proof.
    intros integrated t u x. eapply Rle_trans.
    - apply (rate_lipschitz (fun v => z v x) (fun v => field (y v) x) 0 duration bound);
        try now apply clamp_within. split; [now apply integrated | easy].
    - apply Rmult_le_compat_l, clamp_closer. lra.
  Qed.

  (** With this weight on time, an integration halves the distance of two paths. *)
  Let growth t := exp (2 * bound * moment t).

  Definition apart (d : R) (y y' : R -> A -> R) : Prop :=
    forall t, close (d * growth t) (y t) (y' t).

  Lemma contraction d y z y' z' : 0 <= d -> integrates y z -> integrates y' z' -> apart d y y' ->
    apart (d / 2) (fun t => z (moment t)) (fun t => z' (moment t)).
  Proof.
    intros ? first second near t x.
    destruct (first x) as [starts rate], (second x) as [starts' rate'].
    pose proof (clamp_within 0 duration t lasts : _ <= moment t <= _).
    enough (Rabs (z (moment t) x - z' (moment t) x - (z 0 x - z' 0 x)) <=
            d / 2 * growth t - d / 2 * exp (2 * bound * 0)) as gap
      by (rewrite starts, starts', Rmult_0_r, exp_0 in gap; split_Rabs; lra).
    apply (outrun (fun u => z u x - z' u x) (fun u => field (y u) x - field (y' u) x)
             (fun u => d / 2 * exp (2 * bound * u)) (fun u => bound * (d * growth u))); [easy|].
    intros u ?. assert (inside : 0 <= u <= duration) by lra.
    split; [differentiate|]. split; [|apply lipschitz, near].
    by_differentiation. unfold growth, moment. rewrite clamp_same by easy. field.
  Qed.

  Fixpoint iterate (n : nat) : {y | is_slow y}.
  Proof.
    destruct n as [|n].
    - exists (fun _ => start). intros t u x. pose proof (Rabs_pos (t - u)).
      rewrite Rminus_diag_eq, Rabs_R0 by easy. nra.
    - exact (let z := integral _ (proj2_sig (iterate n)) in
             exist _ _ (integral_slow _ _ (proj2_sig z))).
  Defined.

  Let path n := proj1_sig (iterate n).
  Let reach := bound * duration.

  Lemma path_next n : exists z, integrates (path n) z /\ path (S n) = fun t => z (moment t).
  Proof. eexists. split; [exact (proj2_sig (integral _ (proj2_sig (iterate n)))) | easy]. Qed.

  Lemma gap_nonnegative n : 0 <= reach * (/ 2) ^ n.
  Proof. apply Rmult_le_pos; [unfold reach; nra | apply pow_le; lra]. Qed.

  Lemma paths_apart k n : apart (reach * (/ 2) ^ n) (path n) (path (n + k)).
  Proof.
    induction n as [|n IH]; cbn [Nat.add pow].
    - intros t x. pose proof (clamp_within 0 duration t lasts : _ <= moment t <= _).
      pose proof (exp_ineq1_le (2 * bound * moment t) : _ <= growth t).
      pose proof (gap_nonnegative 0).
      enough (Rabs (start x - path k t x) <= reach) by (change (path 0 t x) with (start x);
        assert (1 <= growth t) by nra; simpl pow in *; nra).
      destruct k as [|k]; [change (path 0 t x) with (start x); simpl pow in *; split_Rabs; lra|].
      destruct (path_next k) as (z & integrated & ->). destruct (integrated x) as [<- rate].
      eapply Rle_trans.
      + apply (rate_lipschitz (fun v => z v x) (fun v => field (path k v) x) 0 duration bound);
          auto. lra.
      + unfold reach. split_Rabs; nra.
    - destruct (path_next n) as (z & first & ->), (path_next (n + k)) as (z' & second & ->).
      replace (reach * _) with (reach * (/ 2) ^ n / 2) by field.
      exact (contraction _ _ _ _ _ (gap_nonnegative n) first second IH).
  Qed.

  Lemma paths_converge : exists y, is_slow y /\ forall n, apart (reach * (/ 2) ^ n) (path n) y.
  Proof.
    assert (limit : forall t x,
              {v | forall n, Rabs (path n t x - v) <= reach * growth t * (/ 2) ^ n}).
    { intros t x. apply halving_limit. intros n k. pose proof (paths_apart k n t x). lra. }
    exists (fun t x => proj1_sig (limit t x)). split.
    - intros t u x. apply (below_halvings _ _ (reach * growth t + reach * growth u)). intro n.
      destruct (limit t x) as [v near], (limit u x) as [w near']. cbn [proj1_sig].
      specialize (near n). specialize (near' n).
      pose proof (proj2_sig (iterate n) t u x : Rabs (path n t x - path n u x) <= _).
      generalize dependent (bound * Rabs (t - u)). intros. split_Rabs; lra.
    - intros n t x. destruct (limit t x) as [v near]. cbn [proj1_sig]. specialize (near n). lra.
  Qed.

  Theorem solution_exists : exists z, integrates z z.
  Proof.
    destruct paths_converge as (y & slow & limit), (integral y slow) as [z integrated]. exists z.
    intro x. destruct (integrated x) as [? rate]. split; [easy|]. intros t inside.
    replace (z t) with (y t); [auto|]. extensionality w.
    enough (Rabs (y t w - z t w) <= 0) by (split_Rabs; lra).
    apply (below_halvings _ _ (reach * growth t)). intro n. pose proof (limit (S n) t w) as near.
    destruct (path_next n) as (next & step & same). rewrite same in near.
    pose proof (contraction _ _ _ _ _ (gap_nonnegative n) step integrated (limit n) t w) as near'.
    cbn [pow] in *. unfold moment in near, near'. rewrite clamp_same in near, near' by easy.
    split_Rabs; lra.
  Qed.
End Picard.
