(** DAL: what a program may write, and loop invariants. *)

From DL Require Export Logics.Quantifiers.

Fixpoint targets (a : program) : list name :=
  match a with
  | Assign x _ | AssignAny x => [x]
  | Test _ => []
  | Ode system _ => map fst system
  | Sequence a b | Choice a b => targets a ++ targets b
  | Loop a | DualGame a => targets a
  end.

Fixpoint extended_targets (a : extended_program) : list name :=
  match a with
  | Hybrid a => targets a
  | Flow _ system _ | Jump _ system _ | AssignAll system => map fst system
  | ExtSequence a b | ExtChoice a b => extended_targets a ++ extended_targets b
  | ExtLoop a => extended_targets a
  end.

Lemma lookup_listed system x e : lookup system x = Some e -> In x (map fst system).
Proof. now intros ?%lookup_In%(in_map fst). Qed.

Lemma writes_targets x a : ~ In x (targets a) -> writes a x = false.
Proof.
  induction a; simpl; rewrite ?in_app_iff; intro outside; auto.
  1, 2: apply String.eqb_neq; auto.
  2, 3: rewrite IHa1; auto.
  unfold defines. destruct (lookup system x) eqn:found; [|easy]. now apply lookup_listed in found.
Qed.

Lemma extended_run_keeps M x a :
  ~ In x (extended_targets a) -> forall s s', extended_run M a s s' -> s x = s' x.
Proof.
  induction a; simpl; rewrite ?in_app_iff; intros outside s s' runs.
  - now apply (run_writes _ _ _ _ runs), writes_targets.
  - destruct runs as (flow & duration & ? & <- & <- & along).
    destruct (along 0%R) as (? & _ & _ & moves); [lra|].
    specialize (moves x).
    destruct (lookup system x) eqn:found; [now apply lookup_listed in found | easy].
  - destruct runs as (chosen & _ & _ & ->). unfold assigned_at_once.
    destruct (lookup assignments x) eqn:found; [now apply lookup_listed in found | easy].
  - subst. unfold assigned_at_once.
    destruct (lookup assignments x) eqn:found; [now apply lookup_listed in found | easy].
  - destruct runs as (middle & ? & ?). transitivity (middle x); auto.
  - destruct runs; auto.
  - induction runs as [|s middle s' ? _ IH]; [easy|]. transitivity (middle x); auto.
Qed.

Lemma invariant_sound M body written j (P : state -> Prop) s :
  all (member written) (extended_targets body) = true -> holds M j s ->
  (forall now, same_except (member written) s now -> holds M j now ->
     P now /\ after true (extended_run M body now) (holds M j)) ->
  after true (extended_run M (ExtLoop body) s) P.
Proof.
  intros covered start step final runs.
  enough (forall now, repeated (extended_run M body) now final ->
            same_except (member written) s now -> holds M j now -> P final) as reaches
    by now apply (reaches s).
  clear runs. induction 1 as [|now middle final first _ IH]; intros same invariant;
    destruct (step _ same invariant) as [? kept]; [easy|].
  apply IH; [|now apply kept]. intros x outside. rewrite same by easy.
  apply (extended_run_keeps M x body); [|easy]. intros ?%(all_true _ _ _ covered). congruence.
Qed.
