(** From the theorem about an obligation to that about its statement. *)

From DL Require Export Logics.Quantifiers.

Lemma carried_over is_proof reduced obligation (statement : Prop) :
  toward is_proof (valid reduced) statement ->
  (if is_proof then valid obligation else ~ valid obligation) ->
  formula_eqb reduced obligation = true -> if is_proof then statement else ~ statement.
Proof. intros sound settled <-%formula_eqb_eq. destruct is_proof; simpl in *; auto. Qed.

(** [sound] is the soundness of the statement's reduction. Coq repeats that by computation. *)
Ltac by_reduction is_proof obligation sound settled :=
  refine (carried_over is_proof _ obligation _ sound settled _);
    vm_cast_no_check (@eq_refl bool true).
