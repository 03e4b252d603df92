(** QdL: a state that shows a world as the followed objects see it. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Projection.

Definition tidy (v : view) : Prop := forall f, In f (stems v) -> is_bare f = true /\ f <> "object".

Definition is_slot (v : view) (stem : name) (k : nat) : Prop :=
  In stem ("object" :: stems v) /\ (k < length (followed v))%nat.

Lemma slot_bare v stem k : tidy v -> is_slot v stem k -> is_bare stem = true.
Proof. intros neat [[<-|[]%neat] _]; easy. Qed.

Lemma every_object_In v k : In k (every_object v) <-> (k < length (followed v))%nat.
Proof. unfold every_object. rewrite in_seq. lia. Qed.

Lemma has_sort_below v sort k : has_sort v sort k = true -> (k < length (followed v))%nat.
Proof. unfold has_sort. rewrite <- nth_error_Some. now destruct (nth_error _ k). Qed.

Lemma objects_In v sort k : In k (objects v sort) <-> has_sort v sort k = true.
Proof.
  unfold objects. rewrite filter_In, every_object_In. intuition eauto using has_sort_below.
Qed.

Lemma object_of_bind v i k x : object_of (bind v i k) x = if String.eqb x i then Some k
else object_of v x.
Proof. unfold object_of. simpl. now destruct (String.eqb x i). Qed.

Lemma is_real_bind v i k x : is_real (bind v i k) x = negb (String.eqb x i) &&& is_real v x.
Proof. unfold is_real. rewrite object_of_bind. now destruct (String.eqb x i), (is_bare x). Qed.

Lemma can_copy_bind v i j k e : can_copy (bind v i j) e = can_copy (bind v i k) e.
Proof.
  induction e; cbn [can_copy]; rewrite ?IHe1, ?IHe2; trivial.
  destruct arguments as [|[] []]; trivial. rewrite !object_of_bind. now destruct (String.eqb x i).
Qed.

Lemma binding_none chosen w : binding [] chosen w = w.
Proof. now destruct w. Qed.

Lemma binding_one i sort chosen w : binding [(i, sort)] chosen w = setting w i (chosen i).
Proof.
  unfold binding, setting. f_equal. extensionality x. unfold update. simpl. now compare_names.
Qed.

Section Sight.
  Variables (M : interpretation) (is_of : name -> R -> Prop).

  Definition slot_worth (who : nat -> R) (w : world) (stem : name) (k : nat) : R :=
    if String.eqb stem "object" then who k else functions w stem [who k].

  Lemma function_worth v who w f k :
    tidy v -> In f (stems v) -> slot_worth who w f k = functions w f [who k].
  Proof. unfold slot_worth. now intros neat [_ ->%String.eqb_neq]%neat. Qed.

  (** [who k] is the k-th followed object. *)
  Definition sorted (v : view) (who : nat -> R) : Prop :=
    forall sort k, has_sort v sort k = true -> is_of sort (who k).

  Definition in_scope_of (v : view) (who : nat -> R) (w : world) : Prop :=
    forall i k, object_of v i = Some k -> (k < length (followed v))%nat /\ variables w i = who k.

  Record sees (v : view) (who : nat -> R) (w : world) (z : state) : Prop := {
    sees_tidy : tidy v;
    sees_sorted : sorted v who;
    sees_scope : in_scope_of v who w;
    sees_reals : forall x, is_real v x = true -> z x = variables w x;
    sees_copies : forall stem k, is_slot v stem k -> z (copy stem k) = slot_worth who w stem k
  }.

  Lemma sees_object v who w z k : sees v who w z -> (k < length (followed v))%nat ->
    z (copy "object" k) = who k.
  Proof. intros seen ?. apply (sees_copies _ _ _ _ seen). split; [now left | easy]. Qed.

  Lemma sees_function v who w z f k : sees v who w z -> In f (stems v) ->
    (k < length (followed v))%nat ->
    z (copy f k) = functions w f [who k].
  Proof.
    intros [] ? ?. rewrite <- (function_worth v) by easy. apply sees_copies0.
    split; [now right | easy].
  Qed.

  Lemma sees_bind v who w z i k :
    sees v who w z -> (k < length (followed v))%nat ->
      sees (bind v i k) who (setting w i (who k)) z.
  Proof.
    intros [? ? scoped reals ?] ?. split; trivial.
    - intros x j. rewrite object_of_bind. cbn. unfold update.
      destruct (String.eqb x i); [now intros [= <-] | auto].
    - intro x. rewrite is_real_bind. cbn. unfold update. destruct (String.eqb x i); [easy | auto].
  Qed.

  Lemma sees_real v who w z x r :
    sees v who w z -> is_real v x = true -> sees v who (setting w x r) (update z x r).
  Proof.
    intros [? ? scoped reals copies] [bare unbound]%both_true. split; trivial.
    - intros i k bound. cbn. rewrite update_elsewhere; [auto|]. intros ->.
      now rewrite bound in unbound.
    - intros y ?. cbn. unfold update. compare_names. auto.
    - intros stem k ?.
      rewrite update_elsewhere; [now apply copies | now apply not_eq_sym, copy_not_bare].
  Qed.

  Lemma sees_changed v who w w' z z' :
    sees v who w z -> variables w' = variables w -> (forall x, is_bare x = true -> z' x = z x) ->
    (forall stem k, is_slot v stem k -> z' (copy stem k) = slot_worth who w' stem k) ->
      sees v who w' z'.
  Proof.
    intros [? ? scoped reals _] same kept ?.
    split; trivial; unfold in_scope_of; rewrite same; trivial.
    intros x real. rewrite kept; [auto | now apply both_true in real].
  Qed.

  (** * Terms and atoms *)

  Lemma worth_function v w f arguments :
    is_stem v f = true ->
      worth M (Apply f arguments) w = functions w f (map (fun e => worth M e w) arguments).
  Proof.
    intros [_ ?]%both_true. unfold worth. cbn [value]. unfold applied.
    now destruct (builtin_named f).
  Qed.

  Lemma stem_listed v f : is_stem v f = true -> In f (stems v).
  Proof. now intros [?%member_In _]%both_true. Qed.

  Lemma copied_value v who w z e : sees v who w z -> can_copy v e = true ->
    value M (copied v e) z = worth M e w.
  Proof.
    intro seen. induction e; cbn [can_copy copied]; intro fits.
    2-12: unfold worth in *; split_tests; cbn [value]; now rewrite ?IHe, ?IHe1, ?IHe2.
    - destruct (object_of v x) eqn:bound.
      + destruct (sees_scope _ _ _ _ seen _ _ bound) as [? same]. cbn. rewrite same.
        eauto using sees_object.
      + apply (sees_reals _ _ _ _ seen). unfold is_real. now rewrite fits, bound.
    - destruct arguments as [|[] []]; try easy. apply both_true in fits as [stem ?].
      destruct (object_of v x) eqn:bound; [|easy].
      destruct (sees_scope _ _ _ _ seen _ _ bound) as [? same].
      rewrite (worth_function v) by easy. cbn. rewrite same. eauto using sees_function, stem_listed.
  Qed.

  Lemma copied_atom v who w z p : sees v who w z -> can_copy_atom v p = true ->
    holds M (map_parts (copied v) (fun q => q) p) z <-> qdl_holds M is_of (Atom p) w.
  Proof.
    intros seen fits.
    destruct p; try discriminate; cbn [can_copy_atom map_parts holds qdl_holds] in *;
      try reflexivity; split_tests.
    - now rewrite !(copied_value v who w).
    - rewrite map_map, (map_ext_in _ (fun e => worth M e w)) by eauto using copied_value, all_true.
      unfold asserted. now destruct (without_prefix _ p).
  Qed.

  Lemma agreeing_holds v who w z known new : sees v who w z -> (new < length (followed v))%nat ->
    holds M known z -> holds M (agreeing (stems v) known new) z.
  Proof.
    intros seen below. unfold agreeing. generalize (fun old => proj1 (in_seq new 0 old)).
    revert known.
    induction (seq 0 new) as [|old rest IH]; intros known earlier ?; [easy|].
    apply IH; [intros; now apply earlier, in_cons|]. split; [|easy].
    specialize (earlier old (in_eq _ _)).
    cbn [holds compare_copies related value]. rewrite !(sees_object v who w) by (trivial; lia).
    intro same.
    generalize (incl_refl (stems v)). generalize (stems v) at 1 3. intro some.
    generalize (I : holds M Truth z). generalize Truth. induction some as [|f others IHf]; [easy|].
    intros p ? [? ?]%incl_cons_inv. apply IHf; [|easy]. split; [|easy].
    cbn [holds compare_copies related value].
    now rewrite !(sees_function v who w), same by (trivial; lia).
  Qed.

  (** * The state that sees a world, and is otherwise [z] *)

  Definition seen_as (v : view) (who : nat -> R) (w : world) (z : state) : state := fun x =>
    match find (fun it => String.eqb x (copy (fst it) (snd it)))
      (list_prod ("object" :: stems v) (every_object v)) with
    | Some (stem, k) => slot_worth who w stem k
    | None => if is_real v x then variables w x else z x
    end.

  Lemma seen_cases v x :
    (exists stem k, is_slot v stem k /\ x = copy stem k /\ forall who w z,
      seen_as v who w z x = slot_worth who w stem k) \/
    (forall stem k, is_slot v stem k -> x <> copy stem k) /\
    forall who w z, seen_as v who w z x = if is_real v x then variables w x else z x.
  Proof.
    unfold seen_as. destruct (find _ _) as [[stem k]|] eqn:found; [left | right].
    - apply find_some in found as [[? ?%every_object_In]%in_prod_iff ?%name_eqb_eq].
      now exists stem, k.
    - split; [|easy]. intros stem k [? ?%every_object_In]. apply String.eqb_neq.
      now apply (find_none _ _ found (stem, k)), in_prod.
  Qed.

  Lemma seen_bare v who w z x : is_bare x = true -> seen_as v who w z x = if is_real v x
  then variables w x else z x.
  Proof. intro. destruct (seen_cases v x) as [(? & ? & _ & []%copy_not_bare & _)|[]]; auto. Qed.

  Lemma seen_sees v who w z : tidy v -> sorted v who -> in_scope_of v who w ->
    sees v who w (seen_as v who w z).
  Proof.
    split; trivial.
    - intros x real. rewrite seen_bare, real; [easy | now apply both_true in real].
    - intros stem k slot.
      destruct (seen_cases v (copy stem k)) as [(? & ? & ? & same & ->)|[none _]].
      + apply copy_injective in same as [-> ->]; eauto using slot_bare.
      + now destruct (none _ _ slot).
  Qed.

  Lemma seen_same v who w z : sees v who w z -> seen_as v who w z = z.
  Proof.
    intros [_ _ _ reals copies]. extensionality x. symmetry.
    destruct (seen_cases v x) as [(? & ? & ? & -> & ->)|[_ ->]]; [auto|].
    destruct (is_real v x) eqn:?; auto.
  Qed.
End Sight.
