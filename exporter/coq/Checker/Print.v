(** The lines that say what was shown. *)

From DL Require Export Checker.Statement Checker.Printer.Extended.
From DL Require Export Checker.Printer.Qdl Checker.Printer.Sdl.
Open Scope string_scope.

(** [opening] is what stands before the statement in its line. *)
Fixpoint print_statement (opening : string) (stated : statement) : list string :=
  let lines logic (p : printed) := ["logic: " ++ logic; opening ++ snd p] in
  match stated with
  | InDl p => lines "dL" (print_formula p)
  | InDal p => lines "DAL" (print_extended p)
  | InDtl p => lines "dTL" (print_extended p)
  | InPdtl p => lines "PdTL" (print_extended p)
  | InQdl p => lines "QdL" (print_qdl p)
  | InSdl p => lines "SdL" (print_sdl p)
  | IfValid goal rest =>
      print_statement (opening ++ "if \valid(" ++ snd (print_formula goal) ++ ") then ") rest
  end.

Fixpoint print_claim (made : claim) : list string :=
  match made with
  | Proves stated => print_statement "proves: " stated
  | Refutes stated => print_statement "REFUTES: " stated
  | IfFlowsExist made =>
      "assuming: flows_exist, that stochastic differential equations have solutions" ::
      print_claim made
  end.
