(** QdL in format 2: the names and the lists that the reduction makes. *)

From Coq Require Import Ascii Lia.
From DL Require Export Logics.Qdl.Slots.

(** * Lists *)

Lemma all_some_In {A B} (convert : A -> option B) items :
  forall found, all_some (map convert items) = Some found ->
  Forall2 (fun a b => convert a = Some b) items found.
Proof.
  induction items as [|a rest IH]; cbn [map all_some]; intro found; [now intros [= <-]|].
  destruct (convert a) eqn:?, (all_some _); intros [= <-]. auto.
Qed.

Lemma all_some_listed {A} (items : list (option A)) :
  forall found, all_some items = Some found -> items = map Some found.
Proof.
  induction items as [|[a|] rest IH]; cbn [all_some]; intro found; [now intros [= <-]| |easy].
  destruct (all_some rest); intros [= <-]. cbn. f_equal. auto.
Qed.

Section Paired.
  Context {A B : Type} (P : A -> B -> Prop).

  Lemma paired_left first second a :
    Forall2 P first second -> In a first -> exists b, In b second /\ P a b.
  Proof. induction 1; intros []; subst; cbn; firstorder eauto. Qed.

  Lemma paired_right first second b :
    Forall2 P first second -> In b second -> exists a, In a first /\ P a b.
  Proof. induction 1; intros []; subst; cbn; firstorder eauto. Qed.

  Lemma paired_length first second : Forall2 P first second -> length first = length second.
  Proof. induction 1; cbn; auto. Qed.
End Paired.

Lemma tuples_In {A B} (choices : A -> list B) items :
  forall tuple, In tuple (tuples (map choices items)) <->
  Forall2 (fun a b => In b (choices a)) items tuple.
Proof.
  induction items as [|a rest IH]; intro tuple; cbn [map tuples].
  - split; [now intros [<-|[]] | inversion 1; now left].
  - rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite IH.
    split; [intros (? & ? & ? & <- & ?); auto | inversion 1; eauto].
Qed.

Lemma tuples_over {A} (items : list A) n :
  forall tuple, In tuple (tuples (repeat items n)) <-> length tuple = n /\ incl tuple items.
Proof.
  induction n as [|n IH]; intro tuple; cbn [repeat tuples].
  - split; [now intros [<-|[]] | intros [->%length_zero_iff_nil _]; now left].
  - rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite IH. split.
    + intros (? & ? & ? & <- & <- & ?). auto using incl_cons.
    + destruct tuple; [easy|]. intros [[= ?] []%incl_cons_inv]. eauto 6.
Qed.

Lemma not_member names x : member names x = false <-> ~ In x names.
Proof. now rewrite <- member_In, not_true_iff_false. Qed.

Lemma no_repeats_cons x rest :
  no_repeats (x :: rest) = true <-> ~ In x rest /\ no_repeats rest = true.
Proof. cbn [no_repeats]. rewrite <- not_member. now destruct (member rest x). Qed.

Lemma no_repeats_injective {A} (key : A -> name) items a b :
  no_repeats (map key items) = true -> In a items -> In b items -> key a = key b -> a = b.
Proof.
  induction items as [|item rest IH]; [easy|]. intros [new others]%no_repeats_cons.
  intros [->|] [<-|] same; auto; destruct new; [rewrite same | rewrite <- same]; now apply in_map.
Qed.

Lemma connected_all {A} M (part : A -> formula) items z :
  holds M (connected true (map part items)) z <-> forall a, In a items -> holds M (part a) z.
Proof.
  rewrite <- every_In. induction items as [|a [|b rest] IH]; [easy | cbn; tauto |].
  cbn [every] in *. now rewrite <- IH.
Qed.

Lemma connected_any {A} M (part : A -> formula) items z :
  holds M (connected false (map part items)) z <-> exists a, In a items /\ holds M (part a) z.
Proof.
  rewrite <- (Exists_exists (fun a => holds M (part a) z)).
  induction items as [|a [|b rest] IH]; [now rewrite Exists_nil| |]; rewrite Exists_cons, <- IH;
    cbn; tauto.
Qed.

(** * Names *)

Definition are_digits : list nat -> Prop := Forall (fun k => k < 9)%nat.

Lemma digit_read k : (k < 9)%nat -> nat_of_ascii (slot_digit k) = (49 + k)%nat.
Proof. intro. do 9 (destruct k as [|k]; [reflexivity|]). lia. Qed.

Lemma digits_injective first :
  forall second, are_digits first -> are_digits second -> slot_digits first = slot_digits second ->
  first = second.
Proof.
  induction first as [|j first IH]; intros [|k second]; try easy.
  intros []%Forall_cons_iff []%Forall_cons_iff [= same%(f_equal nat_of_ascii) ?].
  rewrite !digit_read in same by easy. f_equal; [lia | auto].
Qed.

Lemma slot_copy_injective f g first second :
  is_bare f = true -> is_bare g = true -> are_digits first -> are_digits second ->
  slot_copy f first = slot_copy g second -> f = g /\ first = second.
Proof. intros ? ? ? ? [? ?%digits_injective]%suffixed_injective; auto. Qed.

Lemma slot_copy_own f at_slots : is_bare (slot_copy f at_slots) = false.
Proof. apply suffixed_not_bare. Qed.

(** A variable that holds a value on its way, and shows nothing of the world. *)
Definition is_scratch (x : name) : Prop :=
  exists f at_slots, is_bare f = true /\ x = (f ++ String "_" (String "_" at_slots))%string.

Lemma bare_not_scratch x : is_bare x = true -> ~ is_scratch x.
Proof. intros bare (? & ? & _ & ->). now rewrite suffixed_not_bare in bare. Qed.

Lemma copy_not_scratch f at_slots : is_bare f = true -> ~ is_scratch (slot_copy f at_slots).
Proof.
  intros ? (g & ? & ? & [_ same]%suffixed_injective); trivial. destruct at_slots as [|k ?]; [easy|].
  injection same as same _. do 9 (destruct k as [|k]; [easy|]). now destruct k.
Qed.

Lemma next_scratch f at_slots : is_bare f = true -> is_scratch (next_copy f at_slots).
Proof. now exists f, (slot_digits at_slots). Qed.

Lemma any_scratch : is_scratch "object__0".
Proof. now exists "object", "0". Qed.

Lemma time_scratch : is_scratch "object__1".
Proof. now exists "object", "1". Qed.

Lemma next_not_any f at_slots :
  is_bare f = true -> f <> "object" -> next_copy f at_slots <> "object__0".
Proof. now intros ? ? []%(suffixed_injective _ "_0" f "object"). Qed.

Lemma plain_applied M f arguments :
  String.prefix "\" f = false -> applied M f arguments = function M f arguments.
Proof.
  unfold applied. destruct (builtin_named f) as [g|] eqn:found; [|easy].
  apply find_some in found as [_ ->%name_eqb_eq]. now destruct g.
Qed.

Lemma plain_asserted M p arguments :
  String.prefix "\" p = false -> asserted M p arguments = predicate M p arguments.
Proof.
  unfold asserted. destruct p as [|first rest]; [easy|]. cbn [without_prefix].
  destruct (Ascii.eqb_spec "\" first) as [<-|]; [now destruct rest | easy].
Qed.

(** * Slots *)

Lemma all_slots_In c k : In k (all_slots c) <-> (k < slot_count c)%nat.
Proof. unfold all_slots. rewrite in_seq. lia. Qed.

Lemma slots_In c sort k : In k (slots c sort) <-> (k < slot_count c)%nat /\ sort_at c k = sort.
Proof. unfold slots. now rewrite filter_In, all_slots_In, String.eqb_eq. Qed.

Lemma first_slot c binder :
  can_bind c binder = true -> In (hd O (slots c (snd binder))) (slots c (snd binder)).
Proof.
  intros [_ (k & listed%(slots_In c))%member_In%(In_nth _ _ "")]%both_true.
  destruct (slots c _); [easy | now left].
Qed.

Lemma is_function_In c f arity : is_function c f arity = true <-> In (f, arity) (signatures c).
Proof.
  unfold is_function. split.
  - now intros ([] & ? & [<-%name_eqb_eq <-%Nat.eqb_eq]%both_true)%any_true.
  - intro listed. apply not_false_is_true. intro none. apply (any_false _ _ _ none) in listed.
    cbn in listed. now rewrite String.eqb_refl, Nat.eqb_refl in listed.
Qed.

(** The reduction has a variable for [f] at these slots. *)
Definition is_shown c (f : name) (at_slots : list nat) : Prop :=
  is_function c f (length at_slots) = true /\ incl at_slots (all_slots c).

Lemma places_In c f at_slots : In (f, at_slots) (places c) <-> is_shown c f at_slots.
Proof.
  unfold places, is_shown. rewrite in_flat_map, is_function_In. setoid_rewrite in_map_iff.
  setoid_rewrite tuples_over. split; [now intros ([] & ? & ? & [= <- <-] & -> & ?)|]. intros [].
  exists (f, length at_slots). eauto.
Qed.
