(** There is an interpretation, so [valid] says something. What all of them agree on. *)

From Coq Require Import Lia Lra.
From DL Require Export Semantics.

Definition nonnegative_root (n : nat) (a : R) : R := if Rlt_dec 0 a then Rpower a (/ INR n) else 0.

Lemma nonnegative_root_law n a :
  (2 <= n)%nat -> a >= 0 -> nonnegative_root n a >= 0 /\ nonnegative_root n a ^ n = a.
Proof.
  intros degree nonnegative. unfold nonnegative_root. destruct (Rlt_dec 0 a).
  - assert (0 < Rpower a (/ INR n)) by apply exp_pos. split; [lra|].
    rewrite <- Rpower_pow, Rpower_mult, Rinv_l, Rpower_1; trivial. apply not_0_INR. lia.
  - rewrite pow_i by lia. lra.
Qed.

(** Division is that of Coq's reals, and each undefined symbol is zero or false. *)
Definition standard : interpretation := {|
  function := fun _ _ => 0;
  predicate := fun _ _ => False;
  inv := Rinv;
  root := nonnegative_root;
  inv_law := Rinv_r;
  root_law := nonnegative_root_law
|}.

(** Division, roots and the built-in functions are those of Coq's library everywhere. *)
Definition ordinary (functions : name -> list R -> R) (predicates : name -> list R -> Prop) := {|
  function f arguments :=
    match builtin_named f, arguments with
    | Some Ln, [a] => ln a
    | Some Arcsin, [a] => asin a
    | Some Power, [a; b] => Rpower a b
    | _, _ => functions f arguments
    end;
  predicate := predicates;
  inv_law := inv_law standard;
  root_law := root_law standard
|}.

Lemma inv_nonzero M b : b <> 0 -> inv M b = / b.
Proof.
  intro nonzero. apply (Rmult_eq_reg_l b); [|easy]. now rewrite inv_law, Rinv_r.
Qed.

Lemma root_positive M n a : (2 <= n)%nat -> 0 < a -> root M n a = Rpower a (/ INR n).
Proof.
  intros degree positive. destruct (root_law M n a degree) as [[above|zero] power]; [lra| |].
  - rewrite <- power at 2. rewrite <- Rpower_pow, Rpower_mult, Rinv_r, Rpower_1; trivial.
    apply not_0_INR. lia.
  - rewrite zero, pow_i in power by lia. lra.
Qed.

Lemma root_square M a : 0 <= a -> root M 2 a = sqrt a.
Proof.
  intro. destruct (root_law M 2 a) as [? power]; [lia | lra |].
  rewrite <- power at 2. rewrite sqrt_pow2; lra.
Qed.
