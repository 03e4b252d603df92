(** The semantics does not make everything valid: a clock that starts at 0 does not stay below 1.
    The proof uses no rule and no certificate, only the definitions. *)

From Coq Require Import Lra.
From DL Require Import Interpretation Notations.

Theorem clock_is_unbounded : ~ valid ("x" = 0 -> [{ Ode ["x" '= 1] Truth }] ("x" <= 1)).
Proof.
  intro always. pose (flow t := update (fun _ => 0) "x" t).
  assert (one : Q2R (Qmake 1 1) = 1) by (unfold Q2R; cbn; lra).
  enough (2 <= Q2R (Qmake 1 1)) by lra.
  refine (always standard (flow 0) _ (flow 2) _).
  - cbn. unfold Q2R. cbn. lra.
  - exists flow, 2. repeat split; [lra|]. intro name. unfold flow, update. cbn [lookup].
    destruct (String.eqb name "x"); [|reflexivity].
    cbn. rewrite one. apply derivable_pt_lim_id.
Qed.

Print Assumptions clock_is_unbounded.
