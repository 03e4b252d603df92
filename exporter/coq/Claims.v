(** From the steps of a checked certificate to the theorems of its export. *)

From Coq Require Import FMapPositive.
From DL Require Export Plain.Corollaries Verified.
From DL Require Export Notations.

Lemma sequent_entails left right : sequent_valid (sequent left right) -> entails left right.
Proof.
  intros never M s assumptions. apply NNPP. intro none. apply (never M s). rewrite every_In.
  intros f [(p & <- & ?)%in_map_iff|(p & <- & ?)%in_map_iff]%in_app_or; simpl; eauto 6.
Qed.

(** The step with this number was accepted, and holds only formulas of the given sequent. *)
Definition concludes (checked : verified) (number : bigZ) (left right : list formula) : bool :=
  match PositiveMap.find (key number) (sequents checked) with
  | Some formulas => all (contains (sequent left right)) formulas
  | None => false
  end.

Lemma concludes_entails checked number left right :
  concludes checked number left right = true -> entails left right.
Proof.
  unfold concludes. destruct (PositiveMap.find _ _) eqn:found; [|easy]. intro within.
  apply sequent_entails. intros M s falsified. apply (sequents_valid _ _ _ found M s).
  rewrite every_In. eauto using contains_assumed, all_true.
Qed.

(** Coq evaluates the constant [checked] only once for all the lemmas of a file. *)
Ltac by_step checked number :=
  lazymatch eval vm_compute in (first_rejected checked) with
  | Some (?step, ?rule) =>
      fail 0 "Step" step "is rejected: the rule" rule "does not give what it concludes"
  | None => idtac
  end;
  apply (concludes_entails checked number); vm_cast_no_check (@eq_refl bool true).

Lemma entails_valid p : entails [] [p] -> valid p.
Proof. intros follows M s. now destruct (follows M s) as (q & [<-|[]] & ?). Qed.

Ltac by_counterexample lemma :=
  apply (entails_not_valid _ lemma); vm_cast_no_check (@eq_refl bool true).

Ltac by_failure statement lemma :=
  apply (refuted_plainly statement lemma); [vm_cast_no_check (@eq_refl bool true)|].
