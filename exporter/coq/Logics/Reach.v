(** DAL: jumps, and what some run of a flow with inputs reaches. *)

From DL Require Export Logics.Affine Logics.Cuts Rules.Solution.
Local Open Scope R_scope.

(** * Jumps *)

(** No term reads a variable assigned before it, so assigning in turn is assigning at once. *)
Fixpoint independent (assignments : equations) : bool :=
  match assignments with
  | [] => true
  | (x, _) :: later =>
      negb (any (fun '(y, e) => named x y ||| term_mentions x e) later) &&& independent later
  end.

Definition assigning (assignments : equations) (post : formula) : formula :=
  fold_right (fun '(x, e) => Box (Assign x e)) post assignments.

Lemma assigning_holds M post assignments : independent assignments = true -> forall s,
  holds M (assigning assignments post) s -> holds M post (mapped_state M (lookup assignments) s).
Proof.
  induction assignments as [|[x e] later IH]; [easy|].
  intros [unused%negb_true_iff others]%both_true s after%holds_assign%(IH others).
  replace (mapped_state M _ s) with (mapped_state M (lookup later) (update s x (value M e s)));
    [easy|].
  extensionality y. unfold mapped_state. cbn [lookup]. destruct (lookup later y) eqn:found.
  - destruct (lookup_unmentioned (named x) _ _ _ unused found) as [other ?].
    unfold named in other. now rewrite other, value_update.
  - unfold update. now destruct (String.eqb y x).
Qed.

Lemma jump_holds M inputs assignments post s chosen :
  independent assignments = true -> any_free (member inputs) post = false ->
  same_except (member inputs) s chosen -> holds M (assigning assignments post) chosen ->
  holds M post
    (fun x => match lookup assignments x with Some e => value M e chosen | None => s x end).
Proof.
  intros ordered free same after%(assigning_holds _ _ _ ordered). revert after.
  apply holds_same with (member inputs); [|easy]. intros x ?. unfold mapped_state.
  destruct (lookup assignments x); auto.
Qed.

(** * Steering: a term for each input leaves an ODE, and each of its runs is a run of the flow. *)

Fixpoint steered_term (choices : equations) (e : term) : term :=
  match choices with
  | [] => e
  | (u, choice) :: later => steered_term later (term_substitute u choice e)
  end.

Definition steered_system (choices system : equations) : equations :=
  map (fun '(x, e) => (x, steered_term choices e)) system.

Definition steered (choices system : equations) (domain : formula) : program :=
  Ode (steered_system choices system) (at_time choices domain).

Lemma lookup_steered choices system x :
  lookup (steered_system choices system) x = option_map (steered_term choices) (lookup system x).
Proof. induction system as [|[y e] rest IH]; simpl; [easy|]. now destruct (String.eqb x y). Qed.

Lemma steering_chooses M s choices :
  exists chosen, with_inputs (map fst choices) s chosen /\
    (forall p, holds M (at_time choices p) s -> holds M p chosen) /\
    forall e, value M (steered_term choices e) s = value M e chosen.
Proof.
  induction choices as [|[u choice] later (chosen & same & formulas & terms)]; [now exists s|].
  exists (update chosen u (value M choice chosen)). repeat split; simpl.
  - intros x outside. simpl in outside. rewrite update_elsewhere; auto.
  - intros p ?%formulas. now apply holds_substitute.
  - intro e. now rewrite terms, value_substitute.
Qed.

Lemma steered_run M choices system domain s s' :
  run M (steered choices system domain) s s' ->
  extended_run M (Flow (map fst choices) system domain) s s'.
Proof.
  intros (flow & duration & ? & ? & ? & along). exists flow, duration. do 3 (split; [easy|]).
  intros t [solved inside]%along.
  destruct (steering_chooses M (flow t) choices) as (chosen & ? & ? & terms).
  exists chosen. repeat split; auto. intro x. specialize (solved x).
  rewrite lookup_steered in solved. destruct (lookup system x); [now rewrite <- terms | easy].
Qed.

Lemma flow_without_inputs M system domain s s' :
  extended_run M (Flow [] system domain) s s' -> run M (Ode system domain) s s'.
Proof.
  intros (flow & duration & ? & ? & ? & along). exists flow, duration. do 3 (split; [easy|]).
  intros t (chosen & same & ? & ?)%along.
  now replace chosen with (flow t) in * by (extensionality x; symmetry; auto).
Qed.

(** * Differential variants *)

(** The least rate of [p] is named [c], and so fixed, before the flow starts. *)
Definition by_variant system domain (p : term) (c : name) (least : term) (post : formula) :=
  let later := And (compare_zero Greater (Var c)) (approach system domain post p c) in
  given (is_affine system &&& differentiable system p &&&
         (if guards system p then true else false) &&&
         negb (mentions c (Diamond (Ode system domain) post) ||| term_mentions c p))
    (Or (And (compare_zero GreaterEqual p) (And domain post))
        (And (compare_zero LessEqual p) (naming c least later))).

Lemma by_variant_sound M system domain p c least post s :
  holds M (by_variant system domain p c least post) s ->
  holds M (Diamond (Ode system domain) post) s.
Proof.
  intros [checked [(_ & ? & ?)|[start [positive box]%naming_holds]]]%given_holds;
    [exists s; split; [now apply stops_at_once | easy]|].
  apply both_true in checked as [? [unused ?]%negb_true_iff%both_false]. split_tests.
  simpl in start, positive. rewrite Q2R_whole in start, positive.
  apply (holds_update M c (value M least s) _ _ unused), (approach_arrives M _ _ _ p c); trivial.
  - now destruct (guards system p).
  - apply (unmentioned_unwritten c (Ode system domain)), (both_false _ _ unused).
  - now rewrite value_update.
Qed.
