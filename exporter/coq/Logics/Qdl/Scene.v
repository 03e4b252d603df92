(** QdL in format 2: a state that shows a world as the slots see it. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Scopes.

(** What is fixed throughout the proof. In a population the slots are the objects 1, 2, and so on,
    and the reserve is negative. *)
Class scene := {
  c : census;
  M : interpretation;
  is_of : name -> R -> Prop;
  (** It says what the built-in functions are outside their domains. *)
  origin : world;
  sorts : are_sorts is_of;
  orderly : is_orderly c = true;
  population_known : is_population c = true -> forall sort v,
    In sort (slot_sorts c) -> is_of sort v ->
    (exists k, In k (slots c sort) /\ v = INR (S k)) \/ reserved c = true /\ v < 0;
  reserve_there : is_population c = true -> reserved c = true ->
    forall sort, exists v, is_of sort v /\ v < 0
}.

Section Scene.
  Context {the_scene : scene}.

  (** The interpretation in which the obligation is read. *)
  Definition M0 : interpretation := in_world M origin.

  Lemma function_symbol f arity :
    is_function c f arity = true ->
    is_bare f = true /\ f <> "object" /\ String.prefix "\" f = false.
  Proof.
    intros listed%is_function_In%(in_map fst). pose proof orderly as neat.
    unfold is_orderly in neat. split_tests. apply (all_true is_symbol) in listed; [|easy].
    unfold is_symbol in listed. split_tests. now rewrite <- String.eqb_neq.
  Qed.

  Lemma typed_plain f sort : value_sort c f = Some sort -> String.prefix "\" f = false.
  Proof.
    unfold value_sort. destruct (find _ _) eqn:found; [intros _ | easy].
    apply find_some in found as [listed%(in_map fst) <-%name_eqb_eq]. pose proof orderly as neat.
    unfold is_orderly in neat. split_tests. apply (all_true is_symbol) in listed; [|easy].
    unfold is_symbol in listed. now split_tests.
  Qed.

  Lemma slots_are_digits at_slots : incl at_slots (all_slots c) -> are_digits at_slots.
  Proof.
    intro listed. apply Forall_forall. intros k ?%listed%all_slots_In. pose proof orderly as neat.
    unfold is_orderly in neat. split_tests. assert (slot_count c <= 9)%nat by now apply Nat.leb_le.
    lia.
  Qed.

  Lemma shown_injective f g first second :
    is_shown c f first -> is_shown c g second -> slot_copy f first = slot_copy g second ->
    f = g /\ first = second.
  Proof.
    intros [[]%function_symbol ?%slots_are_digits] [[]%function_symbol ?%slots_are_digits].
    now apply slot_copy_injective.
  Qed.

  Lemma worth_function f arguments w :
    is_function c f (length arguments) = true ->
    worth M (Apply f arguments) w = functions w f (map (fun e => worth M e w) arguments).
  Proof. intros (_ & _ & ?)%function_symbol. now apply (plain_applied (in_world M w)). Qed.

  (** What every program keeps true of the functions. *)
  Record lawful (F : name -> list R -> R) : Prop := {
    builtins_kept : forall f arguments,
      String.prefix "\" f = true -> F f arguments = functions origin f arguments;
    values_sorted : is_population c = false ->
      forall f sort arguments, value_sort c f = Some sort -> is_of sort (F f arguments);
    reserve_kept : reserved c = true ->
      if is_population c then forall v, v < 0 -> F "E" [v] = 0
      else can_create is_of (World F (fun _ => 0))
  }.

  (** [who k] is the object in slot [k]. *)
  Definition is_filling (who : nat -> R) : Prop :=
    forall k, (k < slot_count c)%nat -> is_of (sort_at c k) (who k).

  Definition may_hold (who : nat -> R) (slot : option nat) (v : R) : Prop :=
    match slot with
    | Some k => (k < slot_count c)%nat /\ who k = v
    | None => is_population c = true -> v < 0
    end.

  Record sees (env : scope) (who : nat -> R) (u : world) (z : state) : Prop := {
    sees_filling : is_filling who;
    sees_scope : forall i sort k v,
      In (i, sort, k, v) env -> is_bare i = true /\ is_of sort v /\ may_hold who k v;
    sees_lawful : lawful (functions u);
    sees_numbers : forall k, (k < slot_count c)%nat -> value M0 (number c k) z = who k;
    sees_reals : forall x, is_bare x = true -> z x = variables u x;
    sees_places : forall f at_slots,
      is_shown c f at_slots -> z (slot_copy f at_slots) = functions u f (map who at_slots)
  }.

  Section Seen.
    Context {env who u z} (seen : sees env who u z).

    Lemma sees_bind i sort k v :
      is_bare i = true -> is_of sort v -> may_hold who k v -> sees ((i, sort, k, v) :: env) who u z.
    Proof. destruct seen. split; trivial. intros ? ? ? ? [[= <- <- <- <-]|]; eauto. Qed.

    Lemma sees_slot i sort k :
      is_bare i = true -> In k (slots c sort) -> sees ((i, sort, Some k, who k) :: env) who u z.
    Proof. intros ? [? <-]%slots_In. apply sees_bind; [easy | now apply seen | easy]. Qed.

    Lemma sees_changed u' z' :
      lawful (functions u') ->
      (forall k, (k < slot_count c)%nat ->
       z' (slot_copy "object" [k]) = z (slot_copy "object" [k])) ->
      (forall x, is_bare x = true -> z' x = variables u' x) ->
      (forall f at_slots, is_shown c f at_slots ->
       z' (slot_copy f at_slots) = functions u' f (map who at_slots)) ->
      sees env who u' z'.
    Proof.
      destruct seen as [? ? _ numbers _ _]. split; trivial. intros k ?. rewrite <- numbers by easy.
      unfold number. destruct (is_population c); [easy | cbn [value]; auto].
    Qed.

    Lemma sees_setting x v : is_bare x = true -> sees env who (setting u x v) (update z x v).
    Proof.
      intro bare.
      assert (forall f at_slots, slot_copy f at_slots <> x)
        by (intros ? ? <-; now rewrite slot_copy_own in bare).
      apply sees_changed; [apply seen | auto using update_elsewhere | |].
      - intros y ?. cbn. unfold update. compare_names. now apply seen.
      - intros. rewrite update_elsewhere by easy. now apply seen.
    Qed.

    Lemma sees_scratch z' : (forall x, ~ is_scratch x -> z' x = z x) -> sees env who u z'.
    Proof.
      intro same. apply sees_changed; [apply seen | auto using copy_not_scratch | |].
      - intros. rewrite same by now apply bare_not_scratch. now apply seen.
      - intros f ? shown. rewrite same; [now apply seen|].
        eapply copy_not_scratch, function_symbol, shown.
    Qed.

    Lemma sees_update x v : is_scratch x -> sees env who u (update z x v).
    Proof. intro. apply sees_scratch. intros y ?. apply update_elsewhere. congruence. Qed.

    Lemma population_numbers k :
      is_population c = true -> (k < slot_count c)%nat -> who k = INR (S k).
    Proof.
      intros whole ?. rewrite <- (sees_numbers _ _ _ _ seen) by easy. unfold number. rewrite whole.
      cbn [natural value]. now rewrite Q2R_whole, INR_IZR_INZ.
    Qed.

    Lemma population_distinct first :
      is_population c = true ->
      forall second, incl first (all_slots c) -> incl second (all_slots c) ->
      map who first = map who second -> first = second.
    Proof.
      intro. induction first as [|j first IH]; intros [|k second]; try easy.
      intros [?%all_slots_In ?]%incl_cons_inv [?%all_slots_In ?]%incl_cons_inv [= same ?].
      rewrite !population_numbers in same by easy. apply INR_eq in same. f_equal; auto.
    Qed.

    (** Each object is one of the options, if these leave room for all that has no slot. *)
    Lemma options_cover i sort v or_none :
      can_bind c (i, sort) = true -> is_of sort v ->
      (or_none = false -> is_population c = true /\ reserved c = false) ->
      exists k, In k (options c sort or_none) /\ sees ((i, sort, k, v) :: env) who u z.
    Proof.
      intros [? listed%member_In]%both_true object room. unfold options.
      assert (spare :
         or_none = true -> may_hold who None v ->
         exists k, In k (options c sort or_none) /\ sees ((i, sort, k, v) :: env) who u z).
      { intros -> ?. exists None. split; [apply in_elt | now apply sees_bind]. }
      destruct (is_population c) eqn:whole;
        [|apply spare; [destruct or_none; [|destruct room]; congruence | cbn; congruence]].
      destruct (population_known whole _ _ listed object) as [(k & own & ->)|[]].
      - exists (Some k). split; [auto using in_or_app, in_map|].
        rewrite <- population_numbers; [now apply sees_slot | easy | now apply slots_In in own].
      - apply spare; [|easy]. destruct or_none; [|destruct room]; congruence.
    Qed.

    Lemma options_inhabited i sort k or_none :
      can_bind c (i, sort) = true -> In k (options c sort or_none) ->
      (or_none = true -> is_population c = true /\ reserved c = true) ->
      exists v, is_of sort v /\ sees ((i, sort, k, v) :: env) who u z.
    Proof.
      intros [? _]%both_true [(j & <- & own)%in_map_iff|spare]%in_app_or room.
      - exists (who j). split; [|now apply sees_slot]. apply slots_In in own as [? <-].
        now apply seen.
      - destruct or_none; [destruct spare as [<-|[]] | easy].
        destruct room as [whole some]; [easy|].
        destruct (reserve_there whole some sort) as (v & ? & ?). exists v.
        split; [easy | now apply sees_bind].
    Qed.

    Lemma sort_of_sound e sort :
      is_population c = false -> sort_of c (standing_of env) e = Some sort ->
      is_of sort (worth M e (within env u)).
    Proof.
      intro proving. destruct e; try easy; cbn [sort_of].
      - pose proof (entry_cases env (Var x)) as entry.
        destruct (entry_for _ _) as [[[? ?] ?]|]; [|easy].
        destruct entry as (? & v & [= <-] & listed%seen & same). intros [= <-]. unfold worth.
        cbn [value]. now rewrite same.
      - intro found. unfold worth. cbn [value]. rewrite plain_applied; [now apply seen|].
        now apply typed_plain in found.
    Qed.
  End Seen.

  Lemma sees_outer it env who u z : sees (it :: env) who u z -> sees env who u z.
  Proof. intros []. split; eauto using in_cons. Qed.
End Scene.
