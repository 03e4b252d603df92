(** The braking car: however long it drives, it is before the wall at the end of each round. *)

From Proofs Require Import Braking_car.
Import DL.Plain.Vocabulary Plain.

Theorem never_past_the_wall (A B T wall : R) (a t x v : nat -> R) :
  A >= 0 -> B > 0 -> v O = 0 -> x O <= wall ->
  (forall n, loop_step_1 A B T wall (a n, t n, x n, v n) (a (S n), t (S n), x (S n), v (S n))) ->
  forall n, x n <= wall.
Proof. intros. eapply corollary, (repeats_sequence _ (fun n => (a n, t n, x n, v n))); eauto. Qed.
