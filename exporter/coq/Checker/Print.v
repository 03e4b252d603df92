(** The lines that say what was shown. *)

From DL Require Export Checker.Statement Checker.Printer.Extended.
Open Scope string_scope.

Definition print_statement (verb : string) (stated : statement) : list string :=
  let lines logic (p : printed) := ["logic: " ++ logic; verb ++ snd p] in
  match stated with
  | InDl p => lines "dL" (print_formula p)
  | InDal p => lines "DAL" (print_extended p)
  | InDtl p => lines "dTL" (print_extended p)
  end.

Definition print_claim (made : claim) : list string :=
  match made with
  | Proves stated => print_statement "proves: " stated
  | Refutes stated => print_statement "REFUTES: " stated
  end.
