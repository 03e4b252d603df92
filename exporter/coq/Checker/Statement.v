(** What the verified checker can claim. Print.v says how it is printed. *)

From DL Require Export Logics.Premises Logics.Extended Logics.Qdl.Meaning Logics.Sdl.Meaning.

Inductive statement :=
| InDl (p : formula)
| InDal (p : extended)
| InDtl (p : extended)
| InPdtl (p : extended)
| InQdl (p : qdl)
| InSdl (p : sdl).

Definition is_valid (stated : statement) : Prop :=
  match stated with
  | InDl p => valid p
  | InDal p | InDtl p | InPdtl p => extended_valid p
  | InQdl p => qdl_valid p
  | InSdl p => sdl_valid p
  end.

Inductive unproved := SlotsSound | LaterSdlSound.

Definition is_granted (assumed : unproved) : Prop :=
  match assumed with SlotsSound => slots_sound | LaterSdlSound => later_sdl_sound end.

Inductive claim :=
| Proves (stated : statement)
| Refutes (stated : statement)
| Assuming (assumed : unproved) (made : claim).

Fixpoint is_right (made : claim) : Prop :=
  match made with
  | Proves stated => is_valid stated
  | Refutes stated => ~ is_valid stated
  | Assuming assumed made => is_granted assumed -> is_right made
  end.
