(** The traces of a hybrid program, for dTL. This file is part of what a dTL theorem says. *)

From DL Require Export Semantics.

Definition only (s : state) : state -> Prop := fun z => z = s.

Definition union (first second : state -> Prop) : state -> Prop := fun z => first z \/ second z.

(** [trace M a s passed ending]: from [s], one execution of [a] passes exactly the states [passed].
    It ends in [Some] state, or aborts with [None]: at a failed test, or at a differential equation
    that starts outside its domain. The order of the states matters to no formula.
    No statement of dTL has a dual. *)
Inductive trace (M : interpretation) :
  program -> state -> (state -> Prop) -> option state -> Prop :=
| assigned x e s s' :
    run M (Assign x e) s s' -> trace M (Assign x e) s (union (only s) (only s')) (Some s')
| assigned_any x s s' :
    run M (AssignAny x) s s' -> trace M (AssignAny x) s (union (only s) (only s')) (Some s')
| test_passed p s : holds M p s -> trace M (Test p) s (only s) (Some s)
| test_failed p s : ~ holds M p s -> trace M (Test p) s (only s) None
| evolved system domain flow duration :
    0 <= duration ->
    (forall t, 0 <= t <= duration -> solves M system flow t /\ holds M domain (flow t)) ->
    trace M (Ode system domain) (flow 0)
      (fun z => exists t, 0 <= t <= duration /\ z = flow t) (Some (flow duration))
| outside_domain system domain s : ~ holds M domain s -> trace M (Ode system domain) s (only s) None
| first_aborted a b s passed : trace M a s passed None -> trace M (Sequence a b) s passed None
| first_ended a b s middle first second ending :
    trace M a s first (Some middle) -> trace M b middle second ending ->
    trace M (Sequence a b) s (union first second) ending
| chose_left a b s passed ending : trace M a s passed ending -> trace M (Choice a b) s passed ending
| chose_right a b s passed ending :
  trace M b s passed ending -> trace M (Choice a b) s passed ending
| loop_stopped a s : trace M (Loop a) s (only s) (Some s)
| loop_repeated a s passed ending :
    trace M (Sequence a (Loop a)) s passed ending -> trace M (Loop a) s passed ending
| dual_ignored a s passed ending :
    trace M a s passed ending -> trace M (DualGame a) s passed ending.
