(** From a theorem about a statement's obligation to a claim about the statement. *)

From DL Require Export Checker.Statement Logics.Reduction Logics.Qdl.Followed Logics.Sdl.Soundness.
From DL Require Export Checker.Theorems.

(** A dL formula that settles the statement in the direction that is wanted. *)
Record reduced (is_proof : bool) := Reduced {
  stated : statement;
  obligation : formula;
  granted : option unproved;
  carries_over : match granted with Some it => is_granted it | None => True end ->
                 toward is_proof (valid obligation) (is_valid stated)
}.

Section Reductions.
  Variables is_proof is_later : bool.

  Definition reduced_dl (p : formula) : reduced is_proof.
  Proof. refine (Reduced _ (InDl p) p None _). now destruct is_proof. Defined.

  Definition reduced_dal advised p : reduced is_proof :=
    Reduced _ (InDal p) _ None (fun _ =>
      extended_obligation_sound (guided true is_later advised p) p is_proof).

  Definition reduced_dtl advised p : reduced is_proof :=
    Reduced _ (InDtl p) _ None (fun _ =>
      extended_obligation_sound (guided false is_later advised p) p is_proof).

  Definition reduced_pdtl advised p : reduced is_proof :=
    Reduced _ (InPdtl p) _ None (fun _ =>
      extended_obligation_sound (guided false is_later advised p) p is_proof).

  Definition reduced_qdl advised p : reduced is_proof :=
    if is_later then Reduced _ (InQdl p) _ (Some SlotsSound) (fun sound => sound advised p is_proof)
    else Reduced _ (InQdl p) _ None (fun _ => qdl_obligation_sound advised p is_proof).

  Definition reduced_sdl advised p : reduced is_proof :=
    match is_later, Sumbool.sumbool_of_bool (has_escape advised) with
    | false, right none =>
        Reduced _ (InSdl p) _ None (fun _ => sdl_obligation_sound false advised p is_proof
          (fun escapes => False_ind _ (eq_true_false_abs _ escapes none)))
    | _, _ => Reduced _ (InSdl p) _ (Some LaterSdlSound) (fun sound => sound advised p is_proof)
    end.
End Reductions.

Definition claim_of {is_proof} (it : reduced is_proof) : claim :=
  let made := if is_proof then Proves (stated _ it) else Refutes (stated _ it) in
  match granted _ it with Some assumed => Assuming assumed made | None => made end.

Lemma claim_right root {is_proof} (it : reduced is_proof) :
  settles root is_proof (obligation _ it) = true -> is_right (claim_of it).
Proof.
  intros settled%settles_sound. pose proof (carries_over _ it). unfold claim_of.
  destruct (granted _ it), is_proof; cbn [is_right toward] in *; tauto.
Qed.

Definition conclude root {is_proof} (it : reduced is_proof) : option {made | is_right made} :=
  match Sumbool.sumbool_of_bool (settles root is_proof (obligation _ it)) with
  | left settled => Some (exist _ (claim_of it) (claim_right root it settled))
  | right _ => None
  end.
