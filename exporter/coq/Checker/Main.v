(** The verified checker, and its theorem. *)

From DL Require Export Checker.Print Checker.Reader.Certificate.

(** The theorem is about [shown]. The other texts are as the reader gives them. *)
Inductive verdict :=
| Accepted (shown : list string) (entry statement_hash certificate_hash : string)
| Rejected (line : int) (reason : string).

Definition check_certificate (bounds : limits) (source : file) : verdict :=
  match read_certificate bounds source with
  | inl (Root (exist _ made _) entry statement_hash certificate_hash) =>
      Accepted (print_claim made) entry statement_hash certificate_hash
  | inr (line, reason) => Rejected line reason
  end.

Theorem check_certificate_sound bounds source shown entry statement_hash certificate_hash :
  check_certificate bounds source = Accepted shown entry statement_hash certificate_hash ->
  exists made, shown = print_claim made /\ is_right made.
Proof.
  unfold check_certificate. destruct (read_certificate _ _) as [[[made right]]|[]]; [|easy].
  intros [= <-]. now exists made.
Qed.
