(** The two reductions that are not proved sound. A theorem that needs one has it as a premise. *)

From DL Require Export Logics.Qdl.Slots Logics.Sdl.Reduction.

(** QdL in format 2. *)
Definition slots_sound : Prop :=
  forall advised statement is_proof,
    toward is_proof (valid (slots_obligation advised statement is_proof)) (qdl_valid statement).

(** SdL in format 2. *)
Definition later_sdl_sound : Prop :=
  forall advised statement is_proof,
    toward is_proof (valid (sdl_obligation true advised statement is_proof)) (sdl_valid statement).
