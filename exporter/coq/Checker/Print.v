(** The lines that say what was shown. *)

From DL Require Export Checker.Statement Checker.Printer.Extended.
From DL Require Export Checker.Printer.Qdl Checker.Printer.Sdl.
Open Scope string_scope.

Definition print_statement (verb : string) (stated : statement) : list string :=
  let lines logic (p : printed) := ["logic: " ++ logic; verb ++ snd p] in
  match stated with
  | InDl p => lines "dL" (print_formula p)
  | InDal p => lines "DAL" (print_extended p)
  | InDtl p => lines "dTL" (print_extended p)
  | InPdtl p => lines "PdTL" (print_extended p)
  | InQdl p => lines "QdL" (print_qdl p)
  | InSdl p => lines "SdL" (print_sdl p)
  end.

Fixpoint print_claim (made : claim) : list string :=
  match made with
  | Proves stated => print_statement "proves: " stated
  | Refutes stated => print_statement "REFUTES: " stated
  | Assuming SlotsSound made =>
      "assuming: slots_sound, that the reduction of QdL in format 2 is sound" :: print_claim made
  | Assuming LaterSdlSound made =>
      "assuming: later_sdl_sound, that the reduction of SdL in format 2 is sound" :: print_claim
        made
  end.
