(** Sequents, the shape that every rule gives to its conclusion and premises, and what it means
    for a rule to be sound. *)

From DL Require Export Syntax.Substitution.

Inductive side := Left | Right.

Definition opposite (at_side : side) : side := match at_side with Left => Right | Right => Left end.

Definition signed : Type := side * formula.

(** What is known of a formula in a state that falsifies its sequent. *)
Definition assumed M (s : state) (f : signed) : Prop :=
  match f with
  | (Left, p) => holds M p s
  | (Right, p) => ~ holds M p s
  end.

Definition sequent_valid (sequent : list signed) : Prop :=
  forall M s, ~ every (assumed M s) sequent.

Lemma assumed_iff M at_side p s q s' :
  (holds M p s <-> holds M q s') -> assumed M s (at_side, p) <-> assumed M s' (at_side, q).
Proof. destruct at_side; simpl; tauto. Qed.

(** Which formulas of the conclusion a premise may keep. *)
Inductive context :=
| All
| Avoiding (changed : name -> bool)
| Swapped (x y : name).

Inductive premise := With (kept : context) (added : list signed).

Record inference := Inference {
  principal : list signed;
  fresh : option name;
  premises : list premise
}.

Definition infer principal premises := Some (Inference principal None premises).
Definition infer_fresh y principal premises := Some (Inference principal (Some y) premises).

(** What a valid premise shows, when the conclusion is false in [s]: the added formulas fail in
    each state in which the kept ones still have their truth values. *)
Definition excluded M (s : state) (p : premise) : Prop :=
  match p with
  | With All added => ~ every (assumed M s) added
  | With (Avoiding changed) added =>
      forall s', same_except changed s s' -> ~ every (assumed M s') added
  | With (Swapped x y) added => ~ every (assumed M (swap_state x y s)) added
  end.

(** What the premises show. A fresh variable may be given any value first. *)
Definition shown M (s : state) (i : inference) : Prop :=
  match fresh i with
  | None => every (excluded M s) (premises i)
  | Some y =>
      every (fun f => mentions y (snd f) = false) (principal i) /\
      forall v, every (excluded M (update s y v)) (premises i)
  end.

(** A rule gives [None] for arguments that it refuses. Verified.v shows that a step that fits a
    sound inference has a valid conclusion if its premises are valid. *)
Definition sound (outcome : option inference) : Prop :=
  match outcome with
  | None => True
  | Some i => forall M s, every (assumed M s) (principal i) -> shown M s i -> False
  end.

Definition provided (condition : bool) (outcome : option inference) : option inference :=
  if condition then outcome else None.

Lemma provided_sound condition outcome :
  (condition = true -> sound outcome) -> sound (provided condition outcome).
Proof. destruct condition; simpl; auto. Qed.

(** Opens the goal [sound (infer ...)], and leaves the formulas folded. *)
Ltac open_rule :=
  cbn [sound infer infer_fresh shown principal fresh premises every excluded assumed opposite snd].

(** * Premises as implications *)

Lemma shows_right {P : Prop} : ~ (~ P /\ True) -> P.
Proof. intro. apply NNPP. tauto. Qed.

Lemma shows_implication {A P : Prop} : ~ (A /\ ~ P /\ True) -> A -> P.
Proof. intros. apply NNPP. tauto. Qed.

Lemma conjunction_holds M facts last s :
  holds M (fold_right And last facts) s -> every (fun p => holds M p s) facts /\ holds M last s.
Proof. induction facts; simpl; tauto. Qed.
