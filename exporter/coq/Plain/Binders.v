(** Binding a list of variables, one by one or as a tuple. *)

From DL Require Export Syntax.Variables.

Definition among (names : list name) (x : name) : bool := any (String.eqb x) names.

Lemma among_In names x : among names x = true <-> In x names.
Proof.
  unfold among. induction names as [|y rest IH]; simpl; [easy|].
  destruct (String.eqb_spec x y); intuition congruence.
Qed.

Lemma among_app first second x : among (first ++ second) x = among first x ||| among second x.
Proof.
  unfold among. induction first as [|y rest IH]; simpl; [easy|]. now destruct (String.eqb x y).
Qed.

Lemma among_filter test names x : among (filter test names) x = among names x &&& test x.
Proof.
  apply eq_true_iff_eq. rewrite among_In, filter_In, <- among_In. now destruct (among names x).
Qed.

(** The variables that a program writes, in the order in which it first does. *)
Fixpoint written (a : program) : list name :=
  match a with
  | Assign x _ | AssignAny x => [x]
  | Test _ => []
  | Ode system _ => map fst system
  | Sequence a b | Choice a b => written a ++ filter (fun x => negb (writes a x)) (written b)
  | Loop a | DualGame a => written a
  end.

Lemma among_written a : among (written a) = writes a.
Proof.
  extensionality y. induction a; cbn [written writes]; trivial.
  1, 2: unfold among; simpl; now destruct (String.eqb y x).
  2, 3: rewrite among_app, among_filter, IHa1, IHa2; now destruct (writes a1 y), (writes a2 y).
  unfold among, defines. induction system as [|[x e] rest IH]; simpl; [easy|].
  now destruct (String.eqb y x).
Qed.

(** A conjunction that does not end in [True]. *)
Fixpoint all_of (facts : list Prop) : Prop :=
  match facts with [] => True | [fact] => fact | fact :: rest => fact /\ all_of rest end.

Lemma all_of_every facts : all_of facts <-> every (fun fact => fact) facts.
Proof. induction facts as [|fact [|next rest] IH]; simpl in *; tauto. Qed.

Lemma every_among (P : name -> Prop) names :
  every (fun fact => fact) (map P names) <-> forall x, among names x = true -> P x.
Proof.
  setoid_rewrite among_In. rewrite <- every_In. induction names; simpl; tauto.
Qed.

Section Quantifiers.
  Context {A : Type}.

  Definition put (s : name -> A) (x : name) (v : A) : name -> A :=
    fun y => if String.eqb y x then v else s y.

  Fixpoint for_all (names : list name) (s : name -> A) (body : (name -> A) -> Prop) : Prop :=
    match names with [] => body s | x :: rest => forall v, for_all rest (put s x v) body end.

  Fixpoint for_some (names : list name) (s : name -> A) (body : (name -> A) -> Prop) : Prop :=
    match names with [] => body s | x :: rest => exists v, for_some rest (put s x v) body end.

  Lemma for_some_meaning names body : forall s,
    for_some names s body <-> exists z, (forall x, among names x = false -> s x = z x) /\ body z.
  Proof.
    induction names as [|y rest IH]; intro s; cbn [for_some].
    - split; [eauto|]. intros (z & same & ?). replace s with z; [easy|].
      extensionality x. now rewrite same.
    - setoid_rewrite IH. unfold among, put. cbn [any]. split.
      + intros (v & z & same & ?). exists z. split; [|easy]. intros x [other ?]%both_false.
        now rewrite <- same, other.
      + intros (z & same & ?). exists (z y), z. split; [|easy]. intro x. specialize (same x).
        destruct (String.eqb_spec x y); [congruence | auto].
  Qed.

  Lemma for_all_meaning names body s :
    for_all names s body <-> forall z, (forall x, among names x = false -> s x = z x) -> body z.
  Proof.
    transitivity (~ for_some names s (fun z => ~ body z)).
    - revert s. induction names as [|y rest IH]; intro s; simpl; [tauto|]. setoid_rewrite IH.
      split; [intros never [v ?]; now apply (never v) | eauto].
    - rewrite for_some_meaning. split; [|intros always (z & ?%always & ?); auto].
      intros never z ?. apply NNPP. eauto.
  Qed.
End Quantifiers.

(** [s], with the values that [z] has for the chosen variables. *)
Definition overlay (chosen : name -> bool) (z s : state) : state :=
  fun x => if chosen x then z x else s x.

Lemma overlay_same chosen s z : same_except chosen s z -> overlay chosen z s = z.
Proof. intro. extensionality x. unfold overlay. destruct (chosen x) eqn:?; auto. Qed.

Lemma overlay_within chosen s z : same_except chosen s (overlay chosen z s).
Proof. unfold overlay. now intros x ->. Qed.

(** * Tuples *)

Record packing := {
  tuple : Type;
  pack : state -> tuple;
  unpack : tuple -> state -> (state -> Prop) -> Prop;
  spread : tuple -> state -> state
}.

Definition one_more (first : packing) (x : name) : packing := {|
  tuple := tuple first * R;
  pack z := (pack first z, z x);
  unpack values s body :=
    let (rest, v) := values in unpack first rest s (fun z => body (put z x v));
  spread values s := put (spread first (fst values) s) x (snd values)
|}.

Definition packing_of (names : list name) : packing :=
  match names with
  | [] => {| pack _ := tt; unpack _ s body := body s; spread _ s := s |}
  | x :: rest =>
      fold_left one_more rest
        {| pack z := z x; unpack v s body := body (put s x v); spread v s := put s x v |}
  end.

Record packs (P : packing) (chosen : name -> bool) : Prop := {
  unpack_spread : forall values s body, unpack P values s body <-> body (spread P values s);
  spread_within : forall values s, same_except chosen s (spread P values s);
  spread_pack : forall z s, spread P (pack P z) s = overlay chosen z s;
  pack_same : forall z z', (forall x, chosen x = true -> z x = z' x) -> pack P z = pack P z'
}.

Lemma one_more_packs P names x :
  packs P (among names) -> packs (one_more P x) (among (names ++ [x])).
Proof.
  intros [unpacks within spreads same].
  assert (chosen : forall y, among (names ++ [x]) y = String.eqb y x ||| among names y).
  { intro y. rewrite among_app. unfold among at 2. simpl.
    now destruct (among _ y), (String.eqb y x). }
  split; simpl.
  - intros [] s body. apply unpacks.
  - intros values s y. rewrite chosen. intros [other ?]%both_false. unfold put. rewrite other.
    now apply within.
  - intros z s. extensionality y. rewrite spreads. unfold put, overlay. rewrite chosen.
    compare_names.
  - intros z z' agree. f_equal; [apply same; intros y listed|]; apply agree; rewrite chosen.
    + now destruct (String.eqb y x).
    + now rewrite String.eqb_refl.
Qed.

Lemma packing_packs names : packs (packing_of names) (among names).
Proof.
  destruct names as [|x rest]; [now split|]. induction rest as [|y rest IH] using rev_ind.
  - unfold among. split; simpl; unfold put, overlay; [easy| | |].
    + intros v s y. now destruct (String.eqb y x).
    + intros z s. extensionality y. compare_names.
    + intros z z' agree. apply agree. now rewrite String.eqb_refl.
  - cbn [packing_of]. rewrite fold_left_app. exact (one_more_packs _ _ y IH).
Qed.
