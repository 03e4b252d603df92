(** The part of Bignums that the library uses, made of plain integers.

    Bignums is fast inside Coq. The verified checker's copy of the library loads this file in its
    place, since plain integers are what extraction hands to Zarith. *)

From Coq Require Import ZArith.

Module BigZ.
  Record t := of_Z { to_Z : Z }.

  Definition add (a b : t) := of_Z (to_Z a + to_Z b).
  Definition mul (a b : t) := of_Z (to_Z a * to_Z b).
  Definition div (a b : t) := of_Z (to_Z a / to_Z b).
  Definition gcd (a b : t) := of_Z (Z.gcd (to_Z a) (to_Z b)).
  Definition opp (a : t) := of_Z (- to_Z a).
  Definition compare (a b : t) := Z.compare (to_Z a) (to_Z b).

  Definition spec_of_Z n : to_Z (of_Z n) = n := eq_refl.
  Definition spec_add a b : to_Z (add a b) = (to_Z a + to_Z b)%Z := eq_refl.
  Definition spec_mul a b : to_Z (mul a b) = (to_Z a * to_Z b)%Z := eq_refl.
  Definition spec_div a b : to_Z (div a b) = (to_Z a / to_Z b)%Z := eq_refl.
  Definition spec_gcd a b : to_Z (gcd a b) = Z.gcd (to_Z a) (to_Z b) := eq_refl.
  Definition spec_opp a : to_Z (opp a) = (- to_Z a)%Z := eq_refl.
  Definition spec_compare a b : compare a b = Z.compare (to_Z a) (to_Z b) := eq_refl.

  Arguments add : simpl never.
  Arguments mul : simpl never.
  Arguments div : simpl never.
  Arguments gcd : simpl never.
  Arguments opp : simpl never.
  Arguments compare : simpl never.
End BigZ.

Notation bigZ := BigZ.t.
Declare Scope bigZ_scope.
Delimit Scope bigZ_scope with bigZ.
Bind Scope bigZ_scope with BigZ.t.
Number Notation BigZ.t BigZ.of_Z BigZ.to_Z : bigZ_scope.
Infix "+" := BigZ.add : bigZ_scope.
Infix "*" := BigZ.mul : bigZ_scope.
Notation "- a" := (BigZ.opp a) : bigZ_scope.
