(** From a theorem about a statement's obligation to a claim about the statement. *)

From DL Require Export Checker.Statement Logics.Reduction Logics.Sdl.Soundness.
From DL Require Export Logics.Qdl.Followed Logics.Qdl.SlotSoundness Checker.Theorems.

(** A dL formula that settles the statement in the direction that is wanted. *)
Record reduced (is_proof : bool) := Reduced {
  stated : statement;
  obligation : formula;
  needs_flows : bool;
  carries_over : (needs_flows = true -> flows_exist) ->
                 toward is_proof (valid obligation) (is_valid stated)
}.

Section Reductions.
  Variables is_proof is_later : bool.

  Definition reduced_dl (p : formula) : reduced is_proof.
  Proof. refine (Reduced _ (InDl p) p false _). now destruct is_proof. Defined.

  Definition reduced_dal advised p : reduced is_proof :=
    Reduced _ (InDal p) _ false (fun _ =>
      extended_obligation_sound (guided true is_later advised p) p is_proof).

  Definition reduced_dtl advised p : reduced is_proof :=
    Reduced _ (InDtl p) _ false (fun _ =>
      extended_obligation_sound (guided false is_later advised p) p is_proof).

  Definition reduced_pdtl advised p : reduced is_proof :=
    Reduced _ (InPdtl p) _ false (fun _ =>
      extended_obligation_sound (guided false is_later advised p) p is_proof).

  Definition reduced_qdl advised p : reduced is_proof :=
    if is_later then Reduced _ (InQdl p) _ false (fun _ => slots_obligation_sound advised p is_proof)
    else Reduced _ (InQdl p) _ false (fun _ => qdl_obligation_sound advised p is_proof).

  Definition reduced_sdl advised p : reduced is_proof :=
    Reduced _ (InSdl p) _ (has_escape advised) (sdl_obligation_sound is_later advised p is_proof).
End Reductions.

Definition granting (goal : formula) (it : reduced true) : reduced true.
Proof.
  refine (Reduced _ (IfValid goal (stated _ it)) (Imply goal (obligation _ it)) (needs_flows _ it) _).
  intros flows implied granted. apply (carries_over _ it flows). intros M s. apply implied, granted.
Defined.

Definition claim_of {is_proof} (it : reduced is_proof) : claim :=
  let made := if is_proof then Proves (stated _ it) else Refutes (stated _ it) in
  if needs_flows _ it then IfFlowsExist made else made.

Lemma claim_right root {is_proof} (it : reduced is_proof) :
  settles root is_proof (obligation _ it) = true -> is_right (claim_of it).
Proof.
  intros settled%settles_sound. pose proof (carries_over _ it). unfold claim_of.
  destruct (needs_flows _ it), is_proof; cbn [is_right toward] in *; intuition discriminate.
Qed.

Definition conclude root {is_proof} (it : reduced is_proof) : option {made | is_right made} :=
  match Sumbool.sumbool_of_bool (settles root is_proof (obligation _ it)) with
  | left settled => Some (exist _ (claim_of it) (claim_right root it settled))
  | right _ => None
  end.
