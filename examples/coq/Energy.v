(** A damped oscillator never gains energy, for any real functions that solve its equations. *)

From Proofs Require Import Oscillator.
Import DL.Plain.Vocabulary.

Theorem energy_never_grows (x v : R -> R) (w d T : R) :
  w >= 0 -> d >= 0 -> 0 <= T ->
  (forall t, 0 <= t <= T -> derivable_pt_lim x t (v t)) ->
  (forall t, 0 <= t <= T -> derivable_pt_lim v t (- (w ^ 2 * x t) - 2 * d * w * v t)) ->
  w ^ 2 * x T ^ 2 + v T ^ 2 <= w ^ 2 * x 0 ^ 2 + v 0 ^ 2.
Proof.
  intros. apply (Plain.corollary _ d (v 0) w (x 0)); [lra|].
  exists T, x, v. repeat split; auto using two_sided.
Qed.

Print Assumptions energy_never_grows.
