(** Uses an exported theorem to get a plain fact about real functions: a damped oscillator never
    gains energy. Nothing of dL is left in the statement. *)

From Coq Require Import Lra.
From DL Require Import Interpretation Notations.
From Proofs Require Oscillator.

Theorem energy_never_grows (x v : R -> R) (w d T : R) :
  w >= 0 -> d >= 0 -> 0 <= T ->
  (forall t, 0 <= t <= T -> derivable_pt_lim x t (v t)) ->
  (forall t, 0 <= t <= T -> derivable_pt_lim v t (- (w ^ 2 * x t) - 2 * d * w * v t)) ->
  w ^ 2 * x T ^ 2 + v T ^ 2 <= w ^ 2 * x 0 ^ 2 + v 0 ^ 2.
Proof.
  intros frequency damping later position velocity.
  (* The state at each time gives the model's variables their values. *)
  pose (c := w ^ 2 * x 0 ^ 2 + v 0 ^ 2).
  pose (constants := update (update (update (fun _ => 0) "w" w) "d" d) "c" c).
  pose (flow t := update (update constants "v" (v t)) "x" (x t)).
  refine (Oscillator.statement_valid standard (flow 0) _ (flow T) _).
  - (* The assumptions hold at first. *)
    cbn. unfold Q2R, c. cbn. lra.
  - (* The flow is a run of the differential equation. *)
    exists flow, T. repeat split; trivial. intro name. cbn [lookup].
    destruct (String.eqb_spec name "x") as [->|not_x]; [now apply position|].
    destruct (String.eqb_spec name "v") as [->|not_v].
    + cbn -[pow]. replace (Q2R _) with 2 by (unfold Q2R; cbn; lra). now apply velocity.
    + intro u. apply String.eqb_neq in not_x, not_v. unfold flow, update. now rewrite not_x, not_v.
Qed.

Print Assumptions energy_never_grows.
