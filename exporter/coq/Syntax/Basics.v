(** Lists, states, induction over syntax, and the equality test. *)

From Coq Require Export Bool Classical_Prop FunctionalExtensionality Lra ZArith.
From DL Require Export Semantics.

(** Computation is strict, so [&&&] and [|||], which stop early, stand for [&&] and [||]. *)
Open Scope lazy_bool_scope.
Open Scope R_scope.

Lemma both_true (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma both_false (a b : bool) : a ||| b = false -> a = false /\ b = false.
Proof. now destruct a. Qed.

(** Takes apart the tests that are known to have passed or failed. *)
Ltac split_tests :=
  repeat match goal with
  | H : _ &&& _ = true |- _ => apply both_true in H; destruct H
  | H : _ ||| _ = false |- _ => apply both_false in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  end.

Section Lists.
  Context {A : Type} (test : A -> bool) (P : A -> Prop).

  Fixpoint any (items : list A) : bool :=
    match items with [] => false | item :: rest => test item ||| any rest end.

  Fixpoint all (items : list A) : bool :=
    match items with [] => true | item :: rest => test item &&& all rest end.

  Fixpoint every (items : list A) : Prop :=
    match items with [] => True | item :: rest => P item /\ every rest end.

  Lemma any_true items : any items = true -> exists item, In item items /\ test item = true.
  Proof.
    induction items as [|item rest IH]; simpl; [easy|].
    destruct (test item) eqn:passed; [eauto|]. intros (found & ? & ?)%IH. eauto.
  Qed.

  Lemma any_false items item : any items = false -> In item items -> test item = false.
  Proof. induction items; simpl; intros ? []; split_tests; subst; auto. Qed.

  Lemma all_true items item : all items = true -> In item items -> test item = true.
  Proof. induction items; simpl; intros ? []; split_tests; subst; auto. Qed.

  Lemma every_In items : every items <-> forall item, In item items -> P item.
  Proof.
    clear test. induction items; simpl; [easy|]. rewrite IHitems. intuition (subst; auto).
  Qed.

  Lemma every_app first second : every (first ++ second) <-> every first /\ every second.
  Proof. clear test. induction first; simpl; tauto. Qed.
End Lists.

Section Pairwise.
  Context {A B : Type} (test : A -> B -> bool).

  (** The lists are equally long, and each pair passes. *)
  Fixpoint pairwise (first : list A) (second : list B) : bool :=
    match first, second with
    | [], [] => true
    | a :: first, b :: second => test a b &&& pairwise first second
    | _, _ => false
    end.
End Pairwise.

Lemma pairwise_eq {A} (test : A -> A -> bool) first :
  every (fun a => forall b, test a b = true -> a = b) first ->
  forall second, pairwise test first second = true -> first = second.
Proof.
  induction first; intros exact [|b second] ?; simpl in *; try easy.
  split_tests. destruct exact. f_equal; auto.
Qed.

(** * States *)

Lemma update_here s x v : update s x v x = v.
Proof. unfold update. now rewrite String.eqb_refl. Qed.

Lemma update_elsewhere s x v y : y <> x -> update s x v y = s y.
Proof. unfold update. now intros ->%String.eqb_neq. Qed.

(** Decides every comparison of names in the goal. *)
Ltac compare_names :=
  repeat match goal with
  | |- context [String.eqb ?x ?y] => is_var x; is_var y; destruct (String.eqb_spec x y); subst
  end;
  try congruence.

Lemma update_unchanged s x : update s x (s x) = s.
Proof. extensionality y. unfold update. compare_names. Qed.

Lemma update_twice s x v w : update (update s x v) x w = update s x w.
Proof. extensionality y. unfold update. compare_names. Qed.

Lemma update_commute s x v y w :
  x <> y -> update (update s x v) y w = update (update s y w) x v.
Proof. intro. extensionality z. unfold update. compare_names. Qed.

(** * Short ways to write syntax *)

Definition natural (n : Z) : term := Num (Qmake n 1).
Definition compare_zero (r : relation) (e : term) : formula := Compare r e (natural 0).
Definition truth (b : bool) : formula := if b then Truth else Falsity.

Lemma Q2R_whole n : Q2R (Qmake n 1) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

Definition negated (r : relation) : relation :=
  match r with
  | Equal => Unequal
  | Unequal => Equal
  | Less => GreaterEqual
  | LessEqual => Greater
  | Greater => LessEqual
  | GreaterEqual => Less
  end.

Lemma related_negated r a b : related (negated r) a b <-> ~ related r a b.
Proof. destruct r; simpl; lra. Qed.

(** * Induction *)

Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) ->
  (forall q, P (Num q)) ->
  (forall a, P a -> P (Neg a)) ->
  (forall a b, P a -> P b -> P (Add a b)) ->
  (forall a b, P a -> P b -> P (Sub a b)) ->
  (forall a b, P a -> P b -> P (Mul a b)) ->
  (forall a b, P a -> P b -> P (Div a b)) ->
  (forall a n, P a -> P (Pow a n)) ->
  (forall a n, P a -> P (Root a n)) ->
  (forall a, P a -> P (Abs a)) ->
  (forall a b, P a -> P b -> P (Min a b)) ->
  (forall a b, P a -> P b -> P (Max a b)) ->
  (forall f arguments, every P arguments -> P (Apply f arguments)) ->
  forall e, P e.
Proof.
  intros var num neg add sub mul div pow root abs min max call. fix IH 1.
  intros []; [apply var | apply num | apply neg | apply add | apply sub | apply mul | apply div
    | apply pow | apply root | apply abs | apply min | apply max | apply call]; try apply IH.
  induction arguments; split; [apply IH | assumption].
Qed.

Scheme formula_induction := Induction for formula Sort Prop
  with program_induction := Induction for program Sort Prop.
Combined Scheme syntax_induction from formula_induction, program_induction.

(** * Equality. Where the checker compares hashes, this compares the syntax itself. *)

Fixpoint term_eqb (e e' : term) : bool :=
  match e, e' with
  | Var x, Var x' => String.eqb x x'
  | Num (Qmake n d), Num (Qmake n' d') => Z.eqb n n' &&& Pos.eqb d d'
  | Neg a, Neg a' | Abs a, Abs a' => term_eqb a a'
  | Add a b, Add a' b' | Sub a b, Sub a' b' | Mul a b, Mul a' b' | Div a b, Div a' b'
  | Min a b, Min a' b' | Max a b, Max a' b' => term_eqb b b' &&& term_eqb a a'
  | Pow a n, Pow a' n' | Root a n, Root a' n' => Nat.eqb n n' &&& term_eqb a a'
  | Apply f arguments, Apply f' arguments' =>
      String.eqb f f' &&& pairwise term_eqb arguments arguments'
  | _, _ => false
  end.

Definition relation_eqb (r r' : relation) : bool :=
  match r, r' with
  | Equal, Equal | Unequal, Unequal | Less, Less | LessEqual, LessEqual
  | Greater, Greater | GreaterEqual, GreaterEqual => true
  | _, _ => false
  end.

Definition equation_eqb (a b : name * term) : bool :=
  String.eqb (fst a) (fst b) &&& term_eqb (snd a) (snd b).

Fixpoint formula_eqb (p p' : formula) : bool :=
  match p, p' with
  | Truth, Truth | Falsity, Falsity => true
  | Compare r a b, Compare r' a' b' => relation_eqb r r' &&& term_eqb a a' &&& term_eqb b b'
  | Predicate f arguments, Predicate f' arguments' =>
      String.eqb f f' &&& pairwise term_eqb arguments arguments'
  | Not p, Not p' => formula_eqb p p'
  | And p q, And p' q' | Or p q, Or p' q' | Imply p q, Imply p' q' | Equiv p q, Equiv p' q' =>
      formula_eqb p p' &&& formula_eqb q q'
  | ForAll x p, ForAll x' p' | ThereExists x p, ThereExists x' p' =>
      String.eqb x x' &&& formula_eqb p p'
  | Box a p, Box a' p' | Diamond a p, Diamond a' p' => program_eqb a a' &&& formula_eqb p p'
  | _, _ => false
  end
with program_eqb (a a' : program) : bool :=
  match a, a' with
  | Assign x e, Assign x' e' => String.eqb x x' &&& term_eqb e e'
  | AssignAny x, AssignAny x' => String.eqb x x'
  | Test p, Test p' => formula_eqb p p'
  | Ode system p, Ode system' p' => pairwise equation_eqb system system' &&& formula_eqb p p'
  | Sequence a b, Sequence a' b' | Choice a b, Choice a' b' =>
      program_eqb a a' &&& program_eqb b b'
  | Loop a, Loop a' | DualGame a, DualGame a' => program_eqb a a'
  | _, _ => false
  end.

Lemma name_eqb_eq (x y : name) : String.eqb x y = true -> x = y.
Proof. apply String.eqb_eq. Qed.

Lemma term_eqb_eq e : forall e', term_eqb e e' = true -> e = e'.
Proof.
  induction e as [|[n d]| | | | | | | | | | |] using term_induction;
    intros [|[n' d']| | | | | | | | | | |] same; try discriminate same; simpl in same; split_tests.
  2: do 2 f_equal; [now apply Z.eqb_eq | now apply Pos.eqb_eq].
  all: f_equal; eauto using name_eqb_eq, pairwise_eq; now apply Nat.eqb_eq.
Qed.

Lemma terms_eqb_eq first second : pairwise term_eqb first second = true -> first = second.
Proof. apply pairwise_eq. rewrite every_In. intros e _. apply term_eqb_eq. Qed.

Lemma equations_eqb_eq first second : pairwise equation_eqb first second = true -> first = second.
Proof.
  apply pairwise_eq. rewrite every_In. unfold equation_eqb. intros [] _ [] ?. split_tests.
  f_equal; auto using name_eqb_eq, term_eqb_eq.
Qed.

Lemma relation_eqb_eq r r' : relation_eqb r r' = true -> r = r'.
Proof. now destruct r, r'. Qed.

Lemma formula_eqb_eq p : forall p', formula_eqb p p' = true -> p = p'.
Proof.
  induction p using formula_induction
    with (P0 := fun a => forall a', program_eqb a a' = true -> a = a');
    intros [] same; try discriminate same; simpl in same; split_tests; f_equal;
    auto using name_eqb_eq, term_eqb_eq, terms_eqb_eq, equations_eqb_eq, relation_eqb_eq.
Qed.
