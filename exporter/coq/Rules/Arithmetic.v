(** Real arithmetic: one rule for witnesses, and the facts that define the opaque atoms. *)

From Coq Require Import Lia.
From DL Require Export Algebra.Expansion Rules.Derivative Rules.Logic.
Local Open Scope R_scope.

(** An expression whose sign is plain from its shape. *)
Inductive witness :=
| Assumption (f : signed)
| Natural (n : bigZ)
| Square (base : combination)
| Multiple (factor : combination) (equation : witness)
| Sum (parts : list witness)
| Product (parts : list witness).

(** What the shape of a witness shows about its value, in a state that falsifies the sequent. *)
Inductive known := Zero | Nonnegative | Positive.

Definition has_sign (k : known) (v : R) : Prop :=
  match k with Zero => v = 0 | Nonnegative => v >= 0 | Positive => v > 0 end.

Definition evaluated : Type := fraction * known.

Definition refused : evaluated := (None, Zero).

Definition evaluated_sum (a b : evaluated) : evaluated :=
  (Fraction.add (fst a) (fst b),
   match snd a, snd b with
   | Positive, _ | _, Positive => Positive
   | Zero, Zero => Zero
   | _, _ => Nonnegative
   end).

Definition evaluated_product (a b : evaluated) : evaluated :=
  (Fraction.mul (fst a) (fst b),
   match snd a, snd b with
   | Zero, _ | _, Zero => Zero
   | Positive, Positive => Positive
   | _, _ => Nonnegative
   end).

(** The larger side minus the smaller; for a disequation, the square of the difference. *)
Definition hypothesis (atoms : list term) (f : signed) : evaluated :=
  match f with
  | (at_side, Compare r a b) =>
      match (if at_side then r else negated r) with
      | Equal => (expand atoms (Sub a b), Zero)
      | GreaterEqual => (expand atoms (Sub a b), Nonnegative)
      | Greater => (expand atoms (Sub a b), Positive)
      | LessEqual => (expand atoms (Sub b a), Nonnegative)
      | Less => (expand atoms (Sub b a), Positive)
      | Unequal => (Fraction.square (expand atoms (Sub a b)), Positive)
      end
  | _ => refused
  end.

Definition natural_number (n : bigZ) : evaluated :=
  match BigZ.compare n 0%bigZ with
  | Eq => (Fraction.integer n, Zero)
  | Gt => (Fraction.integer n, Positive)
  | Lt => refused
  end.

Fixpoint evaluate (atoms : list term) (w : witness) : evaluated :=
  match w with
  | Assumption f => hypothesis atoms f
  | Natural n => natural_number n
  | Square base => (Fraction.square (expand_combination atoms base), Nonnegative)
  | Multiple factor equation =>
      match evaluate atoms equation with
      | (p, Zero) => (Fraction.mul (expand_combination atoms factor) p, Zero)
      | _ => refused
      end
  | Sum parts =>
      fold_right (fun part => evaluated_sum (evaluate atoms part)) (natural_number 0%bigZ) parts
  | Product parts =>
      fold_right (fun part => evaluated_product (evaluate atoms part)) (natural_number 1%bigZ) parts
  end.

Fixpoint hypotheses (w : witness) : list signed :=
  match w with
  | Assumption f => [f]
  | Natural _ | Square _ => []
  | Multiple _ equation => hypotheses equation
  | Sum parts | Product parts => flat_map hypotheses parts
  end.

Fixpoint witness_atoms (w : witness) (atoms : list term) : list term :=
  let of_combination := fold_right (fun part : bigZ * term => collect (snd part)) in
  match w with
  | Assumption (_, Compare _ a b) => collect (Sub a b) atoms
  | Assumption _ | Natural _ => atoms
  | Square base => of_combination atoms base
  | Multiple factor equation => of_combination (witness_atoms equation atoms) factor
  | Sum parts | Product parts => fold_right witness_atoms atoms parts
  end.

(** Closes a sequent with a witness that expands to a constant whose sign its shape rules out. *)
Definition arithmetic (w : witness) :=
  let (p, k) := evaluate (witness_atoms w []) w in
  match Fraction.constant_sign p, k with
  | Some Lt, _ | Some Eq, Positive | Some Gt, Zero => infer (hypotheses w) []
  | _, _ => None
  end.

Section Witnesses.
  Variables (atoms : list term) (M : interpretation) (s : state).

  Definition truthful (a : evaluated) : Prop :=
    exists v, stands_for atoms M s (fst a) v /\ has_sign (snd a) v.

  Lemma refused_truthful : truthful refused.
  Proof. now exists 0. Qed.

  Lemma hypothesis_truthful f : assumed M s f -> truthful (hypothesis atoms f).
  Proof.
    destruct f as [at_side []]; try (intro; apply refused_truthful). intro fact. cbn [hypothesis].
    assert (related (if at_side then r else negated r) (value M a s) (value M b s))
      by (destruct at_side; now rewrite ?related_negated).
    clear fact. destruct (if at_side then r else negated r); eexists;
      (split; [try apply Fraction.square_means; apply expand_sound|]); simpl in *; nra.
  Qed.

  Lemma natural_truthful n : truthful (natural_number n).
  Proof.
    unfold natural_number. destruct (real_compare n 0%bigZ); [|apply refused_truthful|];
      exists (real n); (split; [apply Fraction.integer_means | assumption]).
  Qed.

  Lemma sum_truthful a b : truthful a -> truthful b -> truthful (evaluated_sum a b).
  Proof.
    intros (v & ? & ?) (w & ? & ?). exists (v + w). split; [now apply Fraction.add_means|].
    simpl. destruct (snd a), (snd b); simpl in *; lra.
  Qed.

  Lemma product_truthful a b : truthful a -> truthful b -> truthful (evaluated_product a b).
  Proof.
    intros (v & ? & ?) (w & ? & ?). exists (v * w). split; [now apply Fraction.mul_means|].
    simpl. destruct (snd a), (snd b); simpl in *; nra.
  Qed.

  Lemma evaluate_truthful :
    forall w, every (assumed M s) (hypotheses w) -> truthful (evaluate atoms w).
  Proof.
    fix IH 1. intros [f|n|base|factor equation|parts|parts]; cbn [hypotheses evaluate].
    - intros [? _]. now apply hypothesis_truthful.
    - intro. apply natural_truthful.
    - intro. destruct (combination_sound atoms M s base) as [v ?]. exists (v * v).
      split; [now apply Fraction.square_means | simpl; nra].
    - intros (w & ? & ?)%(IH equation). destruct (combination_sound atoms M s factor) as [v ?].
      destruct (evaluate atoms equation) as [p []]; try apply refused_truthful. exists (v * w).
      split; [now apply Fraction.mul_means | simpl in *; nra].
    - induction parts as [|part rest IHrest]; [intro; apply natural_truthful|].
      intros [first others]%every_app. exact (sum_truthful _ _ (IH part first) (IHrest others)).
    - induction parts as [|part rest IHrest]; [intro; apply natural_truthful|].
      intros [first others]%every_app. exact (product_truthful _ _ (IH part first) (IHrest others)).
  Qed.
End Witnesses.

Lemma arithmetic_sound w : sound (arithmetic w).
Proof.
  unfold arithmetic. pose proof (fun M s => evaluate_truthful (witness_atoms w []) M s w) as right.
  destruct (evaluate _ w) as [p k]. destruct (Fraction.constant_sign p) as [[]|] eqn:sign, k;
    try exact I; intros M s (v & means & shape)%right _;
    pose proof (Fraction.constant_sign_means _ _ _ _ means sign) as found;
    inversion found; simpl in shape; lra.
Qed.

(** The axiom that says all that is known of a quotient, root, absolute value, minimum or
    maximum, and the one fact about a built-in function. *)
Definition define (e : term) :=
  let cases a b if_less otherwise :=
    adding (Or (And (Compare Less a b) (Compare Equal e if_less))
               (And (Compare GreaterEqual a b) (Compare Equal e otherwise))) in
  match e with
  | Div _ b =>
      adding (Imply (compare_zero Unequal b) (Compare Equal (Mul b (reciprocal b)) (natural 1)))
  | Root a (S (S _) as n) =>
      adding (Imply (compare_zero GreaterEqual a)
                    (And (compare_zero GreaterEqual e) (Compare Equal (Pow e n) a)))
  | Abs a => cases a (natural 0) (Neg a) a
  | Min a b => cases a b a b
  | Max a b => cases a b b a
  | Apply f arguments =>
      match builtin_named f with
      | Some f => match fact_of f arguments with Some fact => adding fact | None => None end
      | None => None
      end
  | _ => None
  end.

Lemma define_sound e : sound (define e).
Proof.
  destruct e as [| | | | | | | |a [|[|n]]| | | |]; try exact I.
  6: { cbn [define]. destruct (builtin_named f); [|exact I].
       destruct (fact_of _ _) eqn:known; [|exact I]. eapply adding_valid, fact_valid, known. }
  all: apply adding_valid; intros M s;
    cbn [holds related value compare_zero reciprocal natural]; rewrite ?Q2R_whole.
  - rewrite Rmult_1_l. apply inv_law.
  - apply root_law. lia.
  - split_Rabs; lra.
  - unfold Rmin. destruct Rle_dec; lra.
  - unfold Rmax. destruct Rle_dec; lra.
Qed.

(** A polynomial in [x] that changes sign has a root in between. *)
Definition intermediate_value (x : name) (p low high : term) :=
  let signs := And (compare_zero LessEqual (term_substitute x low p))
                   (compare_zero GreaterEqual (term_substitute x high p)) in
  let between := And (Compare LessEqual low (Var x))
                     (And (Compare LessEqual (Var x) high) (compare_zero Equal p)) in
  match polynomial_derivative p x, term_mentions x low, term_mentions x high with
  | Some _, false, false =>
      adding (Imply (And (Compare LessEqual low high) signs) (ThereExists x between))
  | _, _, _ => None
  end.

Lemma intermediate_value_sound x p low high : sound (intermediate_value x p low high).
Proof.
  unfold intermediate_value. destruct (polynomial_derivative p x) eqn:smooth; [|exact I].
  destruct (term_mentions x low) eqn:?, (term_mentions x high) eqn:?; try exact I.
  apply adding_valid. intros M s. simpl. rewrite !value_substitute, Q2R_whole. intros (? & ? & ?).
  destruct (IVT_cor (fun u => value M p (update s x u)) (value M low s) (value M high s))
    as (v & ? & ?); [|easy|nra|].
  - intro u. eapply rate_continuous, polynomial_derivative_sound, smooth.
  - exists v. now rewrite update_here, (value_update M x v s low), (value_update M x v s high).
Qed.
