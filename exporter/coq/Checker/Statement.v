(** What the verified checker can claim. Print.v says how it is printed. *)

From DL Require Export Logics.Extended Logics.Qdl.Meaning Logics.Sdl.Meaning.

Inductive statement :=
| InDl (p : formula)
| InDal (p : extended)
| InDtl (p : extended)
| InPdtl (p : extended)
| InQdl (p : qdl)
| InSdl (p : sdl)
| IfValid (goal : formula) (rest : statement).

Fixpoint is_valid (stated : statement) : Prop :=
  match stated with
  | InDl p => valid p
  | InDal p | InDtl p | InPdtl p => extended_valid p
  | InQdl p => qdl_valid p
  | InSdl p => sdl_valid p
  | IfValid goal rest => valid goal -> is_valid rest
  end.

Inductive claim :=
| Proves (stated : statement)
| Refutes (stated : statement)
| IfFlowsExist (made : claim).

Fixpoint is_right (made : claim) : Prop :=
  match made with
  | Proves stated => is_valid stated
  | Refutes stated => ~ is_valid stated
  | IfFlowsExist made => flows_exist -> is_right made
  end.
