(** QdL in format 2: filling the slots in their order, of which only some are ours to fill. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Scene.

Definition put (who : nat -> R) (k : nat) (v : R) : nat -> R :=
  fun j => if Nat.eqb j k then v else who j.

Definition agree_below (floor : nat) (first who : nat -> R) : Prop :=
  forall k, (k < floor)%nat -> who k = first k.

Section Fillings.
  Context {the_scene : scene}.

  Lemma put_filling who k v : is_filling who -> is_of (sort_at c k) v -> is_filling (put who k v).
  Proof. intros filled ? j ?. unfold put. destruct (Nat.eqb_spec j k) as [->|]; auto. Qed.

  Lemma some_filling : exists who, is_filling who.
  Proof.
    unfold is_filling. induction (slot_count c) as [|n [who filled]]; [exists (fun _ => 0); lia|].
    destruct (sorts_nonempty _ sorts (sort_at c n)) as [v ?]. exists (put who n v). intros k ?.
    unfold put. destruct (Nat.eqb_spec k n) as [->|]; [easy | apply filled; lia].
  Qed.

  (** The first [n] slots are filled in order. Whatever goes into the others, we can fill [ours]
      so that [G] holds. *)
  Fixpoint forces_in (n : nat) (ours : nat -> Prop) (G : (nat -> R) -> Prop) : Prop :=
    match n with
    | O => forall who, is_filling who -> G who
    | S k => forces_in k ours (fun who =>
        (forall v, is_of (sort_at c k) v -> G (put who k v)) \/
        ours k /\ exists v, is_of (sort_at c k) v /\ G (put who k v))
    end.

  Lemma forces_always n ours :
    forall G : _ -> Prop, (forall who, is_filling who -> G who) -> forces_in n ours G.
  Proof. induction n; intros G always; [easy|]. apply IHn. auto using put_filling. Qed.

  Lemma forces_both n (A B ours : nat -> Prop) :
    (forall k, A k \/ B k -> ours k /\ ~ (A k /\ B k)) -> forall F G H :
      _ -> Prop, forces_in n A F -> forces_in n B G ->
      (forall who, is_filling who -> F who -> G who -> H who) -> forces_in n ours H.
  Proof.
    intro apart.
    induction n as [|k IH]; cbn [forces_in]; intros F G H first second follows; [auto|].
    apply (IH _ _ _ first second). specialize (apart k).
    intros who ? [|(? & v & ? & ?)] [|(? & r & ? & ?)]; [left | right | right | tauto];
      try (split; [tauto|]); eauto 8 using put_filling.
  Qed.

  Lemma forces_weaken n (A ours : nat -> Prop) (F G : _ -> Prop) :
    forces_in n A F -> (forall k, A k -> ours k) ->
    (forall who, is_filling who -> F who -> G who) -> forces_in n ours G.
  Proof.
    intros first more ?.
    apply (forces_both n A (fun _ => False) ours) with (F := F) (G := fun _ => True);
      auto using forces_always.
    intro k. specialize (more k). tauto.
  Qed.

  Lemma forces_some n ours : forall G, forces_in n ours G -> exists who, is_filling who /\ G who.
  Proof.
    induction n as [|k IH]; intros G forced; [destruct some_filling as [who ?]; eauto|].
    destruct (sorts_nonempty _ sorts (sort_at c k)).
    destruct (IH _ forced) as (who & ? & [|(_ & v & ? & ?)]); eauto 6 using put_filling.
  Qed.

  Lemma forces_every n (ours : nat -> Prop) :
    (n <= slot_count c)%nat -> (forall k, ours k -> n <= k)%nat ->
    forall G, forces_in n ours G -> forall who, is_filling who -> G who.
  Proof.
    induction n as [|k IH]; intros few none G forced who filled; [auto|].
    assert (early : forall j, ours j -> (k <= j)%nat) by (intros j ?%none; lia).
    destruct (IH ltac:(lia) early _ forced who filled) as [any|[?%none _]]; [|lia].
    replace who with (put who k (who k)); [now apply any, filled|]. extensionality j. unfold put.
    now destruct (Nat.eqb_spec j k) as [->|].
  Qed.

  (** What we put into a slot may depend on all slots before ours. *)
  Lemma forces_after floor n (ours : nat -> Prop) :
    (n <= slot_count c)%nat -> (forall k, ours k -> floor <= k)%nat -> forall G :
      _ ->
      Prop, (forall first, is_filling first ->
       forces_in n ours (fun who => agree_below floor first who -> G who)) ->
      forces_in n ours G.
  Proof.
    intros few late. induction n as [|k IH]; intros G each; [intros who ?; now apply (each who)|].
    destruct (le_lt_dec floor k).
    - apply IH; [lia|]. intros first forced%each. cbn [forces_in] in forced.
      apply (forces_weaken _ _ _ _ _ forced); trivial. intros who _ result same.
      assert (forall v, agree_below floor first (put who k v)).
      { intros v j ?. unfold put. destruct (Nat.eqb_spec j k); [lia | auto]. }
      destruct result as [|(? & v & ? & ?)]; eauto 6.
    - apply forces_always. intros who filled.
      refine (forces_every _ _ few _ _ (each who filled) who filled _); [|easy]. intros j ?%late.
      lia.
  Qed.

  Lemma forces_slot n k v :
    is_of (sort_at c k) v -> (k < n)%nat -> forces_in n (eq k) (fun who => who k = v).
  Proof.
    intro. induction n as [|j IH]; intro; [lia|]. cbn [forces_in]. unfold put.
    destruct (Nat.eqb_spec k j) as [<-|]; [apply forces_always; eauto|].
    eapply forces_weaken; [apply IH; lia | |]; auto.
  Qed.

  (** * Tasks *)

  (** We can fill the slots that the task takes so that [G] holds of its result. *)
  Definition achieves {A} (t : task A) (G : A -> (nat -> R) -> Prop) : Prop :=
    forall floor taken it used, t floor taken = Some (it, used) ->
    forces_in (slot_count c) (fun k => (floor <= k)%nat /\ In k used /\ ~ In k taken) (G it).

  Section Achieves.
    Context {A : Type}.
    Implicit Types (t : task A) (F G : A -> (nat -> R) -> Prop).

    Lemma achieves_always t G : (forall it who, G it who) -> achieves t G.
    Proof. repeat intro. now apply forces_always. Qed.

    Lemma achieves_weaken t F G :
      achieves t F -> (forall it who, F it who -> G it who) -> achieves t G.
    Proof. intros first ? ? ? ? ? forced%first. eapply forces_weaken; eauto. Qed.

    Lemma achieves_done result G :
      (forall it who, result = Some it -> G it who) -> achieves (done result) G.
    Proof. destruct result; intros ? ? ? ? ? [= <- _]. apply forces_always. auto. Qed.

    Lemma achieves_only_if condition t G :
      (condition = true -> achieves t G) -> achieves (only_if condition t) G.
    Proof. destruct condition; [auto | easy]. Qed.

    Lemma achieves_changed {B} (change : A -> option B) t F (G : B -> _ -> Prop) :
      achieves t F -> (forall a b who, change a = Some b -> F a who -> G b who) ->
      achieves (changed_by change t) G.
    Proof.
      unfold changed_by. intros first ? floor taken ? ?. specialize (first floor taken).
      destruct (t floor taken) as [[a ?]|]; [|easy]. destruct (change a) eqn:?; intros [= <- <-].
      eapply forces_weaken; eauto.
    Qed.

    Lemma achieves_mapped {B} (change : A -> B) t F (G : B -> _ -> Prop) :
      achieves t F -> (forall a who, F a who -> G (change a) who) -> achieves (mapped change t) G.
    Proof. intros first ?. apply (achieves_changed _ _ _ _ first). intros ? ? ? [= <-]. auto. Qed.

    Lemma achieves_above least t G :
      (forall first, is_filling first ->
       achieves t (fun it who => agree_below least first who -> G it who)) ->
      achieves (above least t) G.
    Proof.
      intros each floor taken it used result.
      apply forces_weaken
        with (F := G it)
          (A := fun k => (Nat.max floor least <= k)%nat /\ In k used /\ ~ In k taken);
        [|intuition lia | easy].
      apply (forces_after least); [easy | lia |]. intros first ?. now apply each.
    Qed.

    Lemma achieves_without_taking t G it who :
      achieves t G -> without_taking c t = Some it -> is_filling who -> G it who.
    Proof.
      unfold without_taking. intro first. specialize (first (slot_count c) []).
      destruct (t _ _) as [[a used]|]; intros [= <-].
      now refine (forces_every _ _ (le_n _) _ _ (first _ _ eq_refl) who).
    Qed.

    (** What takes no slot achieves many things at once. *)
    Lemma achieves_each {X} t (G : X -> A -> _ -> Prop) :
      (forall x, achieves t (G x)) ->
      achieves (above (slot_count c) t) (fun it who => forall x, G x it who).
    Proof.
      intros each floor taken it used result. apply forces_always. intros who filled x.
      refine (forces_every _ _ (le_n _) _ _ (each x _ _ _ _ result) who filled). lia.
    Qed.

    Lemma achieves_taking sort (some : nat -> task A) none G :
      achieves none G ->
      (forall k first, is_population c = false -> In k (slots c sort) -> is_filling first ->
       exists v, is_of sort v /\
       achieves (some k) (fun it who => agree_below k first who -> who k = v -> G it who)) ->
      achieves (taking c sort some none) G.
    Proof.
      unfold taking. intros without each floor taken it used.
      destruct (is_population c); [apply without|].
      destruct (find _ _) as [k|] eqn:found; [|apply without].
      apply find_some in found as [own [late%Nat.leb_le free%negb_true_iff]%both_true].
      assert (~ In k taken)
        by (intros clash%(any_false _ _ _ free); now rewrite Nat.eqb_refl in clash).
      destruct (some k _ _) as [[a more]|] eqn:result; intros [= <- <-].
      apply forces_weaken
        with (F := G a) (A := fun j => (k <= j)%nat /\ In j (k :: more) /\ ~ In j taken);
        [|intuition lia | easy].
      apply (forces_after k); [easy | lia |]. intros first filled.
      destruct (each k first) as (v & object & rest); trivial. apply slots_In in own as [below <-].
      eapply forces_both;
        [|apply (forces_slot _ k v object below) | apply rest, result | cbn; auto].
      cbn. intuition (subst; auto; lia).
    Qed.
  End Achieves.

  (** [F] and [G] are both achieved, unless these are goals: then one will do. *)
  Lemma achieves_both {A B C} (join : A -> B -> C) first second F G (H : C -> _ -> Prop) :
    achieves first F -> achieves second G ->
    (forall a b who, F a who -> G b who -> H (join a b) who) ->
    achieves (both false join first second) H.
  Proof.
    unfold both. intros one other ? floor taken result together.
    destruct (first _ _) as [[a used]|] eqn:early; [|easy].
    destruct (second _ _) as [[b more]|] eqn:late; intros [= <- <-].
    eapply forces_both; [|apply one, early | apply other, late | auto]. intro k.
    rewrite !in_app_iff. tauto.
  Qed.

  Lemma achieves_either {A B C} (join : A -> B -> C) first second F G (H : C -> _ -> Prop) :
    achieves first F \/ achieves second G ->
    (forall a b who, F a who \/ G b who -> H (join a b) who) ->
    achieves (both true join first second) H.
  Proof.
    unfold both. intros one ? floor taken result together.
    destruct (first _ _) as [[a used]|] eqn:early; [|easy].
    destruct (second _ _) as [[b more]|] eqn:late; intros [= <- <-].
    destruct one as [one|one]; [apply one in early as forced | apply one in late as forced];
      apply (forces_weaken _ _ _ _ _ forced); auto; intro k; rewrite in_app_iff; tauto.
  Qed.

  Lemma achieves_all {X A} (make : X -> task A) (G : X -> A -> _ -> Prop) items :
    (forall x, In x items -> achieves (make x) (G x)) ->
    achieves (one_by_one (map make items))
      (fun found who => Forall2 (fun x it => G x it who) items found).
  Proof.
    induction items as [|x rest IH]; intro each; [apply achieves_done; now intros ? ? [= <-]|].
    eapply achieves_both; [apply each, in_eq | apply IH; auto using in_cons | now constructor].
  Qed.
End Fillings.
