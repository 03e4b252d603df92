(** The syntax and meaning of DAL, dTL and PdTL, around those of plain dL.

    A theorem of these logics is read with this file and those that it loads. *)

From DL Require Export Logics.Almost.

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
| BoxAlways (a : extended_program) (p : extended)
| DiamondEventually (a : extended_program) (p : extended)
| BoxEventually (a : extended_program) (p : extended)
| DiamondAlways (a : extended_program) (p : extended)
| AlmostAlways (a : extended_program) (p : extended)
| AlmostAlwaysIn (a : extended_program) (moved : list name) (p : extended)
| Closure (moved : list name) (p : extended).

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
      forall passed ending, trace M (in_time a) s passed ending ->
        forall z, passed z -> extended_holds M p z
  | DiamondEventually a p =>
      exists passed ending, trace M (in_time a) s passed ending /\
        exists z, passed z /\ extended_holds M p z
  | BoxEventually a p =>
      forall passed s', trace M (in_time a) s passed (Some s') ->
        exists z, passed z /\ extended_holds M p z
  | DiamondAlways a p =>
      exists passed s', trace M (in_time a) s passed (Some s') /\
        forall z, passed z -> extended_holds M p z
  | AlmostAlways a p => almost_always M (fun _ => true) (in_time a) (extended_holds M p) s
  | AlmostAlwaysIn a moved p => almost_always M (among moved) (in_time a) (extended_holds M p) s
  | Closure moved p => closure (among moved) (extended_holds M p) s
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

(** One assignment of a [Jump] or an [AssignAll]. *)
Definition Becomes (x : name) (e : term) : name * term := (x, e).

Arguments ExtLoop a%extended_program.
Arguments ExtForAll x%string p%extended.
Arguments ExtThereExists x%string p%extended.
Arguments BoxAlways a%extended_program p%extended.
Arguments DiamondEventually a%extended_program p%extended.
Arguments BoxEventually a%extended_program p%extended.
Arguments DiamondAlways a%extended_program p%extended.
Arguments AlmostAlways a%extended_program p%extended.
Arguments AlmostAlwaysIn a%extended_program moved p%extended.
Arguments Closure moved p%extended.
