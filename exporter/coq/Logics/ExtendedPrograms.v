(** The programs of DAL, dTL and PdTL. This file is part of what their theorems say. *)

From DL Require Export Notations.

Inductive extended_program :=
| Hybrid (a : program)
| Flow (inputs : list name) (system : equations) (domain : formula)
| Jump (inputs : list name) (assignments : equations) (condition : formula)
| AssignAll (assignments : equations)
| ExtSequence (a b : extended_program)
| ExtChoice (a b : extended_program)
| ExtLoop (a : extended_program).

(** [chosen] is [s] with any values for the inputs, which are local to a flow or a jump. *)
Definition with_inputs (inputs : list name) (s chosen : state) : Prop :=
  forall x, ~ In x inputs -> chosen x = s x.

(** At time [t], some values of the inputs give both the derivatives and the domain. *)
Definition steerable M inputs system domain (flow : R -> state) (t : R) : Prop :=
  exists chosen, with_inputs inputs (flow t) chosen /\ holds M domain chosen /\
    forall x,
      match lookup system x with
      | Some e => derivable_pt_lim (fun u => flow u x) t (value M e chosen)
      | None => forall u, flow u x = flow 0 x
      end.

(** [s] after the assignments, whose terms are read in [chosen]. *)
Definition assigned_at_once M (assignments : equations) (chosen s : state) : state :=
  fun x => match lookup assignments x with Some e => value M e chosen | None => s x end.

Fixpoint extended_run (M : interpretation) (a : extended_program) (s s' : state) : Prop :=
  match a with
  | Hybrid a => run M a s s'
  | Flow inputs system domain =>
      exists (flow : R -> state) (duration : R),
        0 <= duration /\ flow 0 = s /\ flow duration = s' /\
        forall t, 0 <= t <= duration -> steerable M inputs system domain flow t
  | Jump inputs assignments condition =>
      exists chosen, with_inputs inputs s chosen /\ holds M condition chosen /\
        s' = assigned_at_once M assignments chosen s
  | AssignAll assignments => s' = assigned_at_once M assignments s s
  | ExtSequence a b => exists middle, extended_run M a s middle /\ extended_run M b middle s'
  | ExtChoice a b => extended_run M a s s' \/ extended_run M b s s'
  | ExtLoop a => repeated (extended_run M a) s s'
  end.
