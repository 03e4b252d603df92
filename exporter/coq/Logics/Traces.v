(** The traces of a program, for dTL. This file is part of what a dTL theorem says. *)

From DL Require Export Logics.ExtendedPrograms.

(** A program, taken apart into what happens at an instant and what takes time. *)
Inductive timed :=
| Instant (a : extended_program)
| Testing (p : formula)
| Evolving (system : equations) (domain : formula)
| InTurn (a b : timed)
| Either (a b : timed)
| Repeating (a : timed).

(** No statement of dTL or PdTL has a dual, a jump or a flow with inputs. *)
Fixpoint plain_in_time (a : program) : timed :=
  match a with
  | Test p => Testing p
  | Ode system domain => Evolving system domain
  | Sequence a b => InTurn (plain_in_time a) (plain_in_time b)
  | Choice a b => Either (plain_in_time a) (plain_in_time b)
  | Loop a => Repeating (plain_in_time a)
  | _ => Instant (Hybrid a)
  end.

Fixpoint in_time (a : extended_program) : timed :=
  match a with
  | Hybrid a => plain_in_time a
  | ExtSequence a b => InTurn (in_time a) (in_time b)
  | ExtChoice a b => Either (in_time a) (in_time b)
  | ExtLoop a => Repeating (in_time a)
  | _ => Instant a
  end.

Fixpoint untimed (a : timed) : extended_program :=
  match a with
  | Instant a => a
  | Testing p => Hybrid (Test p)
  | Evolving system domain => Hybrid (Ode system domain)
  | InTurn a b => ExtSequence (untimed a) (untimed b)
  | Either a b => ExtChoice (untimed a) (untimed b)
  | Repeating a => ExtLoop (untimed a)
  end.

Definition only (s : state) : state -> Prop := fun z => z = s.

Definition union (first second : state -> Prop) : state -> Prop := fun z => first z \/ second z.

(** [trace M a s passed ending]: from [s], one execution of [a] passes exactly the states [passed].
    It ends in [Some] state, or aborts with [None]: at a failed test, or at a differential equation
    that starts outside its domain. The order of the states matters to no formula. *)
Inductive trace (M : interpretation) : timed -> state -> (state -> Prop) -> option state -> Prop :=
| changed a s s' :
  extended_run M a s s' -> trace M (Instant a) s (union (only s) (only s')) (Some s')
| stuck a s : ~ (exists s', extended_run M a s s') -> trace M (Instant a) s (only s) None
| test_passed p s : holds M p s -> trace M (Testing p) s (only s) (Some s)
| test_failed p s : ~ holds M p s -> trace M (Testing p) s (only s) None
| evolved system domain flow duration :
    0 <= duration ->
    (forall t, 0 <= t <= duration -> solves M system flow t /\ holds M domain (flow t)) ->
    trace M (Evolving system domain) (flow 0)
      (fun z => exists t, 0 <= t <= duration /\ z = flow t) (Some (flow duration))
| outside_domain system domain s :
    ~ holds M domain s -> trace M (Evolving system domain) s (only s) None
| first_aborted a b s passed : trace M a s passed None -> trace M (InTurn a b) s passed None
| first_ended a b s middle first second ending :
    trace M a s first (Some middle) -> trace M b middle second ending ->
    trace M (InTurn a b) s (union first second) ending
| chose_left a b s passed ending : trace M a s passed ending -> trace M (Either a b) s passed ending
| chose_right a b s passed ending : trace M b s passed ending ->
  trace M (Either a b) s passed ending
| loop_stopped a s : trace M (Repeating a) s (only s) (Some s)
| loop_repeated a s passed ending :
    trace M (InTurn a (Repeating a)) s passed ending -> trace M (Repeating a) s passed ending.
