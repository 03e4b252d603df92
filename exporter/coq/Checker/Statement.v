(** What the verified checker can claim. Print.v says how it is printed. *)

From DL Require Export Logics.Extended.

Inductive statement :=
| InDl (p : formula)
| InDal (p : extended)
| InDtl (p : extended).

Definition is_valid (stated : statement) : Prop :=
  match stated with
  | InDl p => valid p
  | InDal p | InDtl p => extended_valid p
  end.

Inductive claim := Proves (stated : statement) | Refutes (stated : statement).

Definition is_right (made : claim) : Prop :=
  match made with
  | Proves stated => is_valid stated
  | Refutes stated => ~ is_valid stated
  end.
