(** The syntax and meaning of DAL and dTL, around those of plain dL.

    A theorem of these logics is read with this file, Traces.v and the two files of plain dL. *)

From DL Require Export Notations Logics.Traces.

Inductive extended_program :=
| Hybrid (a : program)
| Flow (inputs : list name) (system : equations) (domain : formula)
| Jump (inputs : list name) (assignments : equations) (condition : formula)
| ExtSequence (a b : extended_program)
| ExtChoice (a b : extended_program)
| ExtLoop (a : extended_program).

Inductive extended :=
| Plain (p : formula)
| ExtNot (p : extended)
| ExtAnd (p q : extended)
| ExtOr (p q : extended)
| ExtImply (p q : extended)
| ExtEquiv (p q : extended)
| ExtForAll (x : name) (p : extended)
| ExtThereExists (x : name) (p : extended)
| ExtBox (a : extended_program) (p : extended)
| ExtDiamond (a : extended_program) (p : extended)
| BoxAlways (a : program) (p : extended)
| DiamondEventually (a : program) (p : extended)
| BoxEventually (a : program) (p : extended)
| DiamondAlways (a : program) (p : extended).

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

Fixpoint extended_run (M : interpretation) (a : extended_program) (s s' : state) : Prop :=
  match a with
  | Hybrid a => run M a s s'
  | Flow inputs system domain =>
      exists (flow : R -> state) (duration : R),
        0 <= duration /\ flow 0 = s /\ flow duration = s' /\
        forall t, 0 <= t <= duration -> steerable M inputs system domain flow t
  | Jump inputs assignments condition =>
      exists chosen, with_inputs inputs s chosen /\ holds M condition chosen /\
        s' = fun x => match lookup assignments x with Some e => value M e chosen | None => s x end
  | ExtSequence a b => exists middle, extended_run M a s middle /\ extended_run M b middle s'
  | ExtChoice a b => extended_run M a s s' \/ extended_run M b s s'
  | ExtLoop a => repeated (extended_run M a) s s'
  end.

(** Aborted traces count for [BoxAlways] and [DiamondEventually], and only there. *)
Fixpoint extended_holds (M : interpretation) (p : extended) (s : state) : Prop :=
  match p with
  | Plain p => holds M p s
  | ExtNot p => ~ extended_holds M p s
  | ExtAnd p q => extended_holds M p s /\ extended_holds M q s
  | ExtOr p q => extended_holds M p s \/ extended_holds M q s
  | ExtImply p q => extended_holds M p s -> extended_holds M q s
  | ExtEquiv p q => extended_holds M p s <-> extended_holds M q s
  | ExtForAll x p => forall v, extended_holds M p (update s x v)
  | ExtThereExists x p => exists v, extended_holds M p (update s x v)
  | ExtBox a p => forall s', extended_run M a s s' -> extended_holds M p s'
  | ExtDiamond a p => exists s', extended_run M a s s' /\ extended_holds M p s'
  | BoxAlways a p =>
      forall passed ending, trace M a s passed ending -> forall z, passed z -> extended_holds M p z
  | DiamondEventually a p =>
      exists passed ending, trace M a s passed ending /\ exists z, passed z /\ extended_holds M p z
  | BoxEventually a p =>
      forall passed s', trace M a s passed (Some s') -> exists z, passed z /\ extended_holds M p z
  | DiamondAlways a p =>
      exists passed s', trace M a s passed (Some s') /\ forall z, passed z -> extended_holds M p z
  end.

Definition extended_valid (p : extended) : Prop := forall M s, extended_holds M p s.

(** * Notations, the same as in plain dL *)

Declare Scope extended_scope.
Declare Scope extended_program_scope.
Delimit Scope extended_scope with extended.
Delimit Scope extended_program_scope with extended_program.
Bind Scope extended_scope with extended.
Bind Scope extended_program_scope with extended_program.

Notation "~ p" := (ExtNot p%extended) : extended_scope.
Notation "p /\ q" := (ExtAnd p%extended q%extended) : extended_scope.
Notation "p \/ q" := (ExtOr p%extended q%extended) : extended_scope.
Notation "p -> q" := (ExtImply p%extended q%extended) : extended_scope.
Notation "p <-> q" := (ExtEquiv p%extended q%extended) : extended_scope.
Notation "[{ a }] p" := (ExtBox a%extended_program p%extended) : extended_scope.
Notation "<{ a }> p" := (ExtDiamond a%extended_program p%extended) : extended_scope.
Notation "a ;; b" := (ExtSequence a%extended_program b%extended_program) : extended_program_scope.
Notation "a <+> b" := (ExtChoice a%extended_program b%extended_program) : extended_program_scope.

(** One assignment of a [Jump]. *)
Definition Becomes (x : name) (e : term) : name * term := (x, e).

Arguments ExtLoop a%extended_program.
Arguments ExtForAll x%string p%extended.
Arguments ExtThereExists x%string p%extended.
Arguments BoxAlways a%program p%extended.
Arguments DiamondEventually a%program p%extended.
Arguments BoxEventually a%program p%extended.
Arguments DiamondAlways a%program p%extended.
