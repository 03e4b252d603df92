(** Checking a certificate's steps by computation, as dlcheck does. *)

From Coq Require Import FMapPositive.
From DL Require Export Rules.Table.

(** Steps refer to their premises by number. *)
Inductive step := Step (number : bigZ) (left right : list formula) (r : rule) (from : list bigZ).

Definition sequent (left right : list formula) : list signed :=
  map (pair Left) left ++ map (pair Right) right.

Definition signed_eqb (f g : signed) : bool :=
  match f, g with
  | (Left, p), (Left, q) | (Right, p), (Right, q) => formula_eqb p q
  | _, _ => false
  end.

Definition contains (formulas : list signed) (f : signed) : bool := any (signed_eqb f) formulas.

(** A premise may be any sub-sequent of what the rule asks for. *)
Definition may_hold (conclusion : list signed) '(With kept added) (f : signed) : bool :=
  contains added f |||
  match kept with
  | All => contains conclusion f
  | Avoiding changed => negb (any_free changed (snd f)) &&& contains conclusion f
  | Swapped x y => contains conclusion (fst f, formula_swap x y (snd f))
  end.

(** The sequents of the steps checked so far. *)
Definition proved := PositiveMap.t (list signed).

Definition key (number : bigZ) : positive := Z.to_pos (BigZ.to_Z number).

Definition fits (earlier : proved) conclusion (allowed : premise) (number : bigZ) : bool :=
  match PositiveMap.find (key number) earlier with
  | Some formulas => all (may_hold conclusion allowed) formulas
  | None => false
  end.

Definition check_step (earlier : proved) (conclusion : list signed) (r : rule) (from : list bigZ) :=
  match inference_of r with
  | Some i =>
      all (contains conclusion) (principal i) &&&
      match fresh i with
      | Some y => all (fun f => negb (mentions y (snd f))) conclusion
      | None => true
      end &&&
      pairwise (fits earlier conclusion) (premises i) from
  | None => false
  end.

(** Stops at the first step that is rejected. *)
Fixpoint check_steps (earlier : proved) (steps : list step) : proved :=
  match steps with
  | [] => earlier
  | Step number before after r from :: rest =>
      let conclusion := sequent before after in
      if check_step earlier conclusion r from
      then check_steps (PositiveMap.add (key number) conclusion earlier) rest
      else earlier
  end.

Lemma contains_In formulas f : contains formulas f = true -> In f formulas.
Proof.
  intros ([[] q] & listed & same)%any_true; destruct f as [[] p]; try easy;
    now apply formula_eqb_eq in same as ->.
Qed.

Lemma contains_assumed M s formulas f :
  every (assumed M s) formulas -> contains formulas f = true -> assumed M s f.
Proof. rewrite every_In. auto using contains_In. Qed.

Lemma premise_excluded M s conclusion allowed formulas :
  every (assumed M s) conclusion -> sequent_valid formulas ->
  all (may_hold conclusion allowed) formulas = true -> excluded M s allowed.
Proof.
  intros falsified right fitting.
  destruct allowed as [[|changed|x y] added]; [|intros s' same|]; intro more; eapply right;
    apply (proj2 (every_In _ _)); intros [at_side p] fit%(all_true _ _ _ fitting);
    cbn [may_hold fst snd] in fit; destruct (contains added _) eqn:listed;
    try exact (contains_assumed _ _ _ _ more listed); split_tests.
  - exact (contains_assumed _ _ _ _ falsified fit).
  - apply (assumed_iff M at_side p s); [now apply (holds_same M changed)|].
    now apply (contains_assumed _ _ _ _ falsified).
  - apply (assumed_iff _ _ _ _ _ _ (holds_swap M x y p s)),
      (contains_assumed _ _ _ _ falsified fit).
Qed.

Definition all_valid (sequents : proved) : Prop :=
  forall number formulas,
    PositiveMap.find number sequents = Some formulas -> sequent_valid formulas.

Lemma premises_excluded M s earlier conclusion allowed :
  all_valid earlier -> every (assumed M s) conclusion ->
  forall from, pairwise (fits earlier conclusion) allowed from = true ->
  every (excluded M s) allowed.
Proof.
  intros right falsified. induction allowed as [|first rest IH]; [easy|].
  intros [|number from]; [easy|].
  intros [fitting others%IH]%both_true. split; [|easy]. unfold fits in fitting.
  destruct (PositiveMap.find _ earlier) eqn:found; [|easy]. eauto using premise_excluded.
Qed.

Lemma check_step_sound earlier conclusion r from :
  all_valid earlier -> check_step earlier conclusion r from = true -> sequent_valid conclusion.
Proof.
  unfold check_step. pose proof (rule_sound r) as follows.
  destruct (inference_of r) as [i|]; [|easy].
  intros right [[present unused]%both_true fitting]%both_true M s falsified. apply (follows M s).
  - rewrite every_In. intros f ?. eauto using contains_assumed, all_true.
  - unfold shown. destruct (fresh i) as [y|]; [|eauto using premises_excluded].
    pose proof (fun f listed => proj1 (negb_true_iff _) (all_true _ _ f unused listed)) as absent.
    split; [rewrite every_In; eauto using contains_In, all_true|].
    intro v. eapply premises_excluded; try eassumption. rewrite every_In in *.
    intros [at_side p] listed.
    apply (assumed_iff _ _ _ _ _ _ (holds_update M y v s p (absent _ listed))). auto.
Qed.

Theorem check_steps_sound steps :
  forall earlier, all_valid earlier -> all_valid (check_steps earlier steps).
Proof.
  induction steps as [|[number before after r from] rest IH]; cbn [check_steps]; [easy|].
  intros earlier right. destruct (check_step _ _ _ _) eqn:accepted; [|easy].
  apply IH. intros other formulas. rewrite PositiveMapAdditionalFacts.gsspec.
  destruct (PositiveMap.E.eq_dec _ _); [|apply right]. intros [= <-]. eauto using check_step_sound.
Qed.

Lemma none_proved : all_valid (PositiveMap.empty _).
Proof. intros ? ?. now rewrite PositiveMap.gempty. Qed.

Record verified := {
  sequents : proved;
  sequents_valid : all_valid sequents;
  (** A step's number and rule, for the error message. *)
  first_rejected : option (Z * string)
}.

Fixpoint first_missing (accepted : proved) (steps : list step) : option (Z * string) :=
  match steps with
  | [] => None
  | Step number _ _ r _ :: rest =>
      if PositiveMap.mem (key number) accepted then first_missing accepted rest
      else Some (BigZ.to_Z number, rule_name r)
  end.

Definition check (steps : list step) : verified :=
  let accepted := check_steps (PositiveMap.empty _) steps in
  {| sequents := accepted;
     sequents_valid := check_steps_sound steps _ none_proved;
     first_rejected := first_missing accepted steps |}.
