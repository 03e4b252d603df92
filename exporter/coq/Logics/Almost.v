(** What holds almost always. This file is part of what a PdTL theorem says. *)

From DL Require Export Logics.Traces.

(** Intervals of at most this total length cover the moments. *)
Definition covered (moments : R -> Prop) (total : R) : Prop :=
  exists start length : nat -> R,
    (forall n, 0 <= length n) /\ (forall n, sum_f_R0 length n <= total) /\
    forall t, moments t -> exists n, start n <= t <= start n + length n.

(** The moments have Lebesgue measure zero. *)
Definition takes_no_time (moments : R -> Prop) : Prop :=
  forall total, 0 < total -> covered moments total.

Definition among (names : list name) (x : name) : bool := existsb (String.eqb x) names.

(** The topological closure, in which only some variables move. *)
Definition closure (moves : name -> bool) (P : state -> Prop) (s : state) : Prop :=
  forall margin, 0 < margin -> exists near,
    P near /\ (forall x, moves x = false -> s x = near x) /\ forall x, Rabs (near x - s x) < margin.

(** On every trace of [a] from [s], [resting] holds in the states between which no time passes, and
    [flowing] holds of each differential equation where it starts. *)
Fixpoint at_each_part M (resting : state -> Prop) (flowing : equations -> formula -> state -> Prop)
    (a : timed) (s : state) : Prop :=
  let recur := at_each_part M resting flowing in
  match a with
  | Instant a => resting s /\ forall s', extended_run M a s s' -> resting s'
  | Testing _ => resting s
  | Evolving system domain => resting s /\ flowing system domain s
  | InTurn a b => recur a s /\ forall middle, extended_run M (untimed a) s middle -> recur b middle
  | Either a b => recur a s /\ recur b s
  | Repeating body => forall middle, extended_run M (untimed a) s middle -> recur body middle
  end.

Definition hardly_fails M (P : state -> Prop) (system : equations) (domain : formula) (s : state) :=
  forall flow duration, flow 0 = s ->
    (forall t, 0 <= t <= duration -> solves M system flow t /\ holds M domain (flow t)) ->
    takes_no_time (fun t => 0 <= t <= duration /\ ~ P (flow t)).

(** A trace has finitely many flows, so [P] fails for no time on it if it does so on each. *)
Definition almost_always M (moves : name -> bool) (a : timed) (P : state -> Prop) : state -> Prop :=
  at_each_part M (closure moves P) (hardly_fails M P) a.
