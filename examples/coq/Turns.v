(** The file that dlcert exports for the open goal of turns.kyx, with the goal closed by hand. *)

From Coq Require Import Machin.
From DL Require Import Semantics Plain.Vocabulary.
From Proofs Require Import Turns_conditional_on_1_open_goal.
Import Premises.

Lemma goal_1_holds :
  forall (heading heading_0 : R),
  heading_0 = 0 /\ heading = heading_0 + atan (1 / 2) -> heading + atan (1 / 3) = PI / 4.
Proof.
  intros heading heading_0 [-> ->]. rewrite Machin_2_3. unfold Rdiv. rewrite !Rmult_1_l. ring.
Qed.

Theorem statement_valid : valid statement.
Proof. exact (statement_valid_if goal_1_holds). Qed.

Definition corollary := Plain.corollary goal_1_holds.

Print Assumptions statement_valid.
