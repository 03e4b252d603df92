(** From an exported theorem to its plain corollary, and from plain goals to the theorem. *)

From DL Require Export Counterexample Plain.Faithful.

(** * Corollaries speak of Coq's own division, roots and functions *)

Definition ordinary_operations functions predicates : operations := {|
  inverse_of := Rinv;
  root_of n := match n with 2%nat => sqrt | _ => nonnegative_root n end;
  ln_of := ln;
  arcsin_of := asin;
  power_of := Rpower;
  function_of := functions;
  predicate_of := predicates
|}.

Lemma ordinary_represented functions predicates :
  represents (ordinary_operations functions predicates) (ordinary functions predicates).
Proof.
  split; trivial.
  - intros [|[|[|n]]] a; trivial. destruct (Rlt_dec 0 a); [symmetry; apply root_square; lra|].
    simpl. unfold nonnegative_root. destruct Rlt_dec; [easy|]. apply sqrt_neg_0. lra.
  - intros f arguments. unfold plain_applied, applied. cbn [function ordinary].
    destruct (builtin_named f) as [[]|], arguments as [|a [|b []]]; trivial; now destruct Rlt_dec.
Qed.

Definition state_of (values : list (name * R)) : state :=
  fun x => match entry_for values x with Some v => v | None => 0 end.

(** Each symbol comes with its number of arguments. *)
Fixpoint symbols_of {A} (default : A) (table : list (name * nat * (list R -> A))) f arguments : A :=
  match table with
  | [] => default
  | (g, arity, meant) :: rest =>
      if String.eqb f g &&& Nat.eqb (length arguments) arity then meant arguments
      else symbols_of default rest f arguments
  end.

Definition argument_at (position : nat) (arguments : list R) : R := nth position arguments 0.

Lemma valid_plainly {p} : valid p -> forall functions predicates values,
  plain_holds (ordinary_operations (symbols_of 0 functions) (symbols_of False predicates)) p
    (state_of values).
Proof. intros always ? ? ?. apply (plain_faithful _ _ (ordinary_represented _ _)), always. Qed.

Lemma refuted_plainly {assumptions goal} p {claim : Prop} :
  entails assumptions [goal] -> refutes assumptions goal p = true ->
  (forall functions predicates s,
     claim -> plain_holds (ordinary_operations functions predicates) p s) -> ~ claim.
Proof.
  intros follows (? & ? & s & fails)%(entails_failure p follows) instance claimed.
  apply fails, (plain_faithful _ _ (ordinary_represented _ _)). auto.
Qed.

(** * An open goal must hold whatever [1/0] and the like are *)

Definition operations_of (M : interpretation) : operations := {|
  inverse_of := inv M;
  root_of := root M;
  ln_of a := applied M (builtin_name Ln) [a];
  arcsin_of a := applied M (builtin_name Arcsin) [a];
  power_of a b := applied M (builtin_name Power) [a; b];
  function_of := function M;
  predicate_of := predicate M
|}.

Lemma operations_represent M : represents (operations_of M) M.
Proof.
  split; trivial. intros f arguments. unfold plain_applied, applied.
  destruct (builtin_named f) as [[]|] eqn:named, arguments as [|a [|b []]]; trivial;
    now apply builtin_named_name in named as ->.
Qed.

Section Domains.
  Variable M : interpretation.
  Notation ops := (operations_of M).

  Lemma inverse_known b : b <> 0 -> inverse_of ops b = / b.
  Proof. apply inv_nonzero. Qed.

  Lemma root_known n a :
    0 <= a -> 0 <= root_of ops (2 + n) a /\ root_of ops (2 + n) a ^ (2 + n) = a.
  Proof. intro. destruct (root_law M (2 + n) a); auto with arith real. Qed.

  Lemma ln_known a : 0 < a -> ln_of ops a = ln a.
  Proof. cbn [ln_of operations_of]. apply_builtins. now destruct Rlt_dec. Qed.

  Lemma arcsin_known a : a ^ 2 < 1 -> arcsin_of ops a = asin a.
  Proof. cbn [arcsin_of operations_of]. apply_builtins. now destruct Rlt_dec. Qed.

  Lemma power_known a b : 0 < a -> power_of ops a b = Rpower a b.
  Proof. cbn [power_of operations_of]. apply_builtins. now destruct Rlt_dec. Qed.
End Domains.

Lemma goal_closed {goal p} :
  valid (Imply goal p) -> (forall M s, plain_holds (operations_of M) goal s) -> valid p.
Proof.
  intros follows shown M s. apply follows, (plain_faithful _ _ (operations_represent M)), shown.
Qed.

(** The kernel unfolds these before any function on the reals. *)
Strategy expand [
  plain_holds plain_run plain_game plain_value plain_applied plain_asserted plain_flow plain_branch
  plain_loop plain_fixpoint playing all_of for_all for_some related unpack pack inverse_of root_of
  ln_of arcsin_of power_of function_of predicate_of symbols_of
].
