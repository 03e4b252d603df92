(** From the steps of a checked certificate to the theorems of its export. *)

From Coq Require Import FMapPositive.
From DL Require Export Verified.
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

(** The computation is left to the kernel, at [Qed]. It evaluates the constant [checked] only
    once for all the lemmas of a file. *)
Ltac by_step checked number :=
  apply (concludes_entails checked number); vm_cast_no_check (@eq_refl bool true).

Lemma entails_valid p : entails [] [p] -> valid p.
Proof. intros follows M s. now destruct (follows M s) as (q & [<-|[]] & ?). Qed.

Definition values (assumptions : list formula) : equations :=
  flat_map (fun p => match p with Compare Equal (Var x) e => [(x, e)] | _ => [] end) assumptions.

(** Each assumption gives a variable its only value, in which no variable occurs. *)
Definition describes_state (assumptions : list formula) : bool :=
  all (fun p =>
         match p with
         | Compare Equal (Var x) e =>
             match lookup (values assumptions) x with
             | Some first => term_eqb first e &&& negb (term_any_free (fun _ => true) e)
             | None => false
             end
         | _ => false
         end) assumptions.

Definition refutes (assumptions : list formula) (denied p : formula) : bool :=
  describes_state assumptions &&& formula_eqb denied (Not p).

Lemma entails_not_valid {assumptions denied} p :
  entails assumptions [denied] -> refutes assumptions denied p = true -> ~ valid p.
Proof.
  intros follows [described ->%formula_eqb_eq]%both_true always.
  destruct (follows standard (mapped_state standard (lookup (values assumptions)) (fun _ => 0%R)))
    as (q & [<-|[]] & denial); [|apply denial, always].
  intros q given%(all_true _ _ _ described).
  destruct q as [| |[] [] e| | | | | | | | | |]; try easy.
  simpl. unfold mapped_state at 1. destruct (lookup _ x); [|easy].
  apply both_true in given as [->%term_eqb_eq closed%negb_true_iff].
  now apply (value_same _ (fun _ => true)).
Qed.

Ltac by_counterexample lemma :=
  apply (entails_not_valid _ lemma); vm_cast_no_check (@eq_refl bool true).
