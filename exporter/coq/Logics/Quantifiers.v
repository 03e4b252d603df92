(** Formulas that the reductions build, and what they mean. *)

From DL Require Export Logics.Extended Rules.Programs.

Definition member (names : list name) (x : name) : bool := any (String.eqb x) names.

Lemma member_In names x : member names x = true <-> In x names.
Proof.
  unfold member. induction names as [|y rest IH]; simpl; [easy|].
  destruct (String.eqb_spec x y); intuition congruence.
Qed.

Lemma with_inputs_same inputs s chosen :
  with_inputs inputs s chosen <-> same_except (member inputs) s chosen.
Proof.
  split; intros same x outside; symmetry; apply same; [rewrite <- member_In; congruence|].
  apply not_true_is_false. now rewrite member_In.
Qed.

(** The first name is bound innermost. *)
Fixpoint quantified (quantifier : name -> formula -> formula) (names : list name)
  (body : formula) :=
  match names with
  | [] => body
  | x :: rest => quantified quantifier rest (quantifier x body)
  end.

Lemma for_all_holds M names : forall body s s',
  holds M (quantified ForAll names body) s -> same_except (member names) s s' -> holds M body s'.
Proof.
  induction names as [|x rest IH]; intros body s s' always same.
  - replace s' with s; [easy|]. extensionality x. now apply same.
  - rewrite <- (update_unchanged s' x), <- (update_twice s' x (s x)). apply (IH _ _ _ always).
    intros y outside. unfold update. destruct (String.eqb_spec y x) as [->|other]; [easy|].
    apply same. unfold member. simpl. now apply String.eqb_neq in other as ->.
Qed.

Lemma exists_holds M names : forall body s,
  holds M (quantified ThereExists names body) s ->
  exists s', same_except (member names) s s' /\ holds M body s'.
Proof.
  induction names as [|x rest IH]; intros body s; [now exists s|].
  intros (s' & same & v & ?)%IH. exists (update s' x v). split; [|easy].
  intros y [other outside]%both_false. unfold update. rewrite other. auto.
Qed.

Lemma exists_shown M names : forall body s s',
  same_except (member names) s s' -> holds M body s' ->
    holds M (quantified ThereExists names body) s.
Proof.
  induction names as [|x rest IH]; intros body s s' same true.
  - replace s with s'; [easy|]. extensionality x. symmetry. now apply same.
  - apply (IH _ s (update s' x (s x)));
      [|exists (s' x); now rewrite update_twice, update_unchanged].
    intros y outside. unfold update. destruct (String.eqb_spec y x) as [->|other]; [easy|].
    apply same. unfold member. simpl. now apply String.eqb_neq in other as ->.
Qed.

(** [A] implies [B] if [stronger], and otherwise follows from it. *)
Definition toward (stronger : bool) (A B : Prop) : Prop := if stronger then A -> B else B -> A.

(** Where a side condition fails, a reduction that is right whatever the formula is. *)
Definition guarded (stronger condition : bool) (p : formula) : formula :=
  if condition then p else truth (negb stronger).

Lemma guarded_toward M stronger condition p s (P : Prop) :
  (condition = true -> toward stronger (holds M p s) P) ->
  toward stronger (holds M (guarded stronger condition p) s) P.
Proof. destruct condition; [auto | now destruct stronger]. Qed.

Definition modal (is_box : bool) : program -> formula -> formula :=
  if is_box then every_run else some_run.

Definition after (is_box : bool) (runs : state -> Prop) (P : state -> Prop) : Prop :=
  if is_box then forall s', runs s' -> P s' else exists s', runs s' /\ P s'.

Lemma holds_modal M is_box a post s :
  holds M (modal is_box a post) s <-> after is_box (run M a s) (holds M post).
Proof. destruct is_box; [apply holds_every_run | apply holds_some_run]. Qed.

Lemma after_monotone is_box runs (P Q : state -> Prop) :
  (forall s, P s -> Q s) -> after is_box runs P -> after is_box runs Q.
Proof. destruct is_box; [simpl; auto | intros ? (s' & ? & ?); exists s'; auto]. Qed.

(** A side condition of a reduction. [Falsity] is a sufficient condition for anything. *)
Definition given (condition : bool) (p : formula) : formula := if condition then p else Falsity.

Lemma given_holds M condition p s :
  holds M (given condition p) s -> condition = true /\ holds M p s.
Proof. now destruct condition. Qed.

(** Gives a name to the present value of a term. *)
Definition naming (y : name) (e : term) (body : formula) : formula :=
  given (negb (term_mentions y e)) (ForAll y (Imply (Compare Equal (Var y) e) body)).

Lemma naming_holds M y e body s :
  holds M (naming y e body) s -> holds M body (update s y (value M e s)).
Proof.
  intros [unused%negb_true_iff named]%given_holds. apply named. simpl.
  now rewrite update_here, value_update.
Qed.

(** The disjunction of sufficient conditions, grouped to the left. *)
Definition any_of (conditions : list formula) : formula :=
  match conditions with [] => Falsity | first :: rest => fold_left Or rest first end.

Lemma any_of_holds M conditions s :
  holds M (any_of conditions) s -> exists p, In p conditions /\ holds M p s.
Proof.
  destruct conditions as [|first rest]; [easy|]. simpl. revert first.
  induction rest as [|next rest IH]; simpl; intro first; [eauto|].
  intros (p & [<-|?] & true)%IH; [destruct true|]; eauto.
Qed.
