(** The one use of the axiom of choice. That [\forall i:C f(g(i)):=i;] always has a run says that
    every [g] has a section, so QdL cannot do without it. *)

From Coq Require Import ClassicalEpsilon Reals.

(** [new] is one of the values that are [given], or is [old] if there is none. *)
Definition becomes (given : R -> Prop) (old new : R) : Prop :=
  given new \/ new = old /\ forall v, ~ given v.

Lemma picked {A} (P : A -> Prop) : (exists a, P a) -> {a | P a}.
Proof. apply constructive_indefinite_description. Qed.

Lemma settled (given : R -> Prop) old : {new | becomes given old new}.
Proof.
  apply picked. destruct (classic (exists v, given v)) as [[v ?]|none].
  - exists v. now left.
  - exists old. right. eauto.
Qed.

Definition settle given old : R := proj1_sig (settled given old).

Lemma settle_becomes given old : becomes given old (settle given old).
Proof. exact (proj2_sig (settled given old)). Qed.

Lemma settle_given (given : R -> Prop) old v : given v -> given (settle given old).
Proof.
  intro. destruct (settle_becomes given old) as [|[_ none]]; [easy | now destruct (none v)].
Qed.

Lemma settle_old (given : R -> Prop) old : (forall v, ~ given v) -> settle given old = old.
Proof. intro none. now destruct (settle_becomes given old) as [[]%none|[]]. Qed.
