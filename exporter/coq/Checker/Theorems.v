(** Sequents that come with their proofs. The reader can make one only by a rule, so nothing has to
    be proved about the reader. *)

From Coq Require Import FMapPositive.
From DL Require Export Claims.

Record theorem := {
  assumptions : list formula;
  goals : list formula;
  conclusion : list signed;
  conclusion_is : conclusion = sequent assumptions goals;
  conclusion_valid : sequent_valid conclusion
}.

(** The premises of one step, numbered from [first]. *)
Fixpoint numbered (first : bigZ) (premises : list theorem) : proved * list bigZ :=
  match premises with
  | [] => (PositiveMap.empty _, [])
  | premise :: rest =>
      let (later, numbers) := numbered (first + 1)%bigZ rest in
      (PositiveMap.add (key first) (conclusion premise) later, first :: numbers)
  end.

Lemma numbered_valid premises : forall first, all_valid (fst (numbered first premises)).
Proof.
  induction premises as [|premise rest IH]; intro first; [apply none_proved|]. cbn [numbered].
  specialize (IH (first + 1)%bigZ). destruct (numbered _ rest). intros number formulas. cbn [fst].
  rewrite PositiveMapAdditionalFacts.gsspec. destruct (PositiveMap.E.eq_dec _ _); [|apply IH].
  intros [= <-]. apply conclusion_valid.
Qed.

Definition derive (before after : list formula) (r : rule) (premises : list theorem) :=
  let earlier := numbered 1%bigZ premises in
  let concluded := sequent before after in
  match Sumbool.sumbool_of_bool (check_step (fst earlier) concluded r (snd earlier)) with
  | left accepted =>
      Some {| conclusion := concluded;
              conclusion_is := eq_refl (sequent before after);
              conclusion_valid := check_step_sound _ _ _ _ (numbered_valid _ _) accepted |}
  | right _ => None
  end.

Lemma theorem_entails root : entails (assumptions root) (goals root).
Proof. apply sequent_entails. rewrite <- conclusion_is. apply conclusion_valid. Qed.

(** Whether the theorem shows that [p] is valid, if [is_proof], and otherwise that it is not. *)
Definition settles (root : theorem) (is_proof : bool) (p : formula) : bool :=
  match is_proof, assumptions root, goals root with
  | true, [], [goal] => formula_eqb goal p
  | false, given, [goal] => refutes given goal p
  | _, _, _ => false
  end.

Lemma settles_sound root is_proof p :
  settles root is_proof p = true -> if is_proof then valid p else ~ valid p.
Proof.
  unfold settles. pose proof (theorem_entails root) as follows. destruct is_proof.
  - destruct (assumptions root), (goals root) as [|goal []]; try easy.
    intros <-%formula_eqb_eq. now apply entails_valid.
  - destruct (goals root) as [|goal []]; try easy. now apply entails_not_valid.
Qed.
