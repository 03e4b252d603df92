(** From a theorem about a statement's obligation to a claim about the statement. *)

From DL Require Export Checker.Statement Logics.Reduction Checker.Theorems.

(** A dL formula that settles the statement in the direction that is wanted. *)
Record reduced (is_proof : bool) := {
  stated : statement;
  obligation : formula;
  carries_over : toward is_proof (valid obligation) (is_valid stated)
}.

Definition reduced_dl is_proof (p : formula) : reduced is_proof.
Proof. refine {| stated := InDl p; obligation := p |}. now destruct is_proof. Defined.

Lemma reduce_valid advised p is_proof :
  toward is_proof (valid (reduce advised p is_proof)) (extended_valid p).
Proof.
  pose proof (fun M => reduce_sound advised M p is_proof) as sound.
  destruct is_proof; intros always M s; apply sound, always.
Qed.

Definition reduced_dal is_proof advised p : reduced is_proof :=
  {| stated := InDal p; carries_over := reduce_valid advised p is_proof |}.

Definition reduced_dtl is_proof p : reduced is_proof :=
  {| stated := InDtl p; carries_over := reduce_valid [] p is_proof |}.

Definition claim_of {is_proof} (it : reduced is_proof) : claim :=
  if is_proof then Proves (stated _ it) else Refutes (stated _ it).

Lemma claim_right root {is_proof} (it : reduced is_proof) :
  settles root is_proof (obligation _ it) = true -> is_right (claim_of it).
Proof.
  intros settled%settles_sound. pose proof (carries_over _ it). destruct is_proof; simpl in *; auto.
Qed.

Definition conclude root {is_proof} (it : reduced is_proof) : option {made | is_right made} :=
  match Sumbool.sumbool_of_bool (settles root is_proof (obligation _ it)) with
  | left settled => Some (exist _ (claim_of it) (claim_right root it settled))
  | right _ => None
  end.
