(** QdL: the reduction of format 2 is sound, for proofs and for refutations. *)

From Coq Require Import Ascii Cantor Lia.
From DL Require Import Logics.Qdl.Modalities.
From DL Require Export Logics.Qdl.Slots.

Lemma values_assumed M is_of statement w :
  qdl_holds M is_of statement w <->
  ((forall f sort, In (f, sort) (typed_in statement) ->
    forall arguments, is_of sort (functions w f arguments)) ->
   qdl_holds M is_of (without_values statement) w).
Proof.
  induction statement; cbn [typed_in without_values];
    try (split; [easy | intro claim; now apply claim]).
  cbn [qdl_holds]. rewrite IHstatement. split; [auto 7 using in_eq, in_cons|]. intros claim ? ?.
  apply claim. intros ? ? [[= <- <-]|]; auto.
Qed.

Lemma value_sort_In plan f sort : value_sort plan f = Some sort -> In (f, sort) (typed plan).
Proof.
  unfold value_sort. destruct (find _ _) as [[]|] eqn:found; intros [= <-].
  now apply find_some in found as [? <-%name_eqb_eq].
Qed.

(** * Proofs *)

Lemma seen_somehow {the_scene : scene} who w :
  is_population c = false -> is_filling who -> lawful (functions w) -> exists z, sees [] who w z.
Proof.
  intros proving ? ?.
  pose (is_number x r := exists k, In k (all_slots c) /\ x = slot_copy "object" [k] /\ r = who k).
  exists (showing who w (fun x => settle (is_number x) 0)). split; try easy.
  - intros k below%all_slots_In. unfold number. rewrite proving. cbn [value].
    rewrite showing_hidden by (intros; now apply visible_not_number).
    destruct (settle_given (is_number (slot_copy "object" [k])) 0 (who k)) as (j & ? & same & ->);
      [now exists k|].
    apply slot_copy_injective in same as [_ [= ->]]; trivial; apply slots_are_digits;
      now intros ? [<-|[]].
  - intro x. apply (showing_visible _ _ _ (AtVariable x)).
  - intros f at_slots. apply (showing_visible _ _ _ (AtPlace f at_slots)).
Qed.

Lemma proof_sound {the_scene : scene} room p reduced used :
  is_population c = false -> lawful (functions origin) ->
  slot_formula c room p true [] O [] = Some (reduced, used) ->
  valid (Imply (consistent c) reduced) -> qdl_holds M is_of p origin.
Proof.
  intros proving ? result proved. apply NNPP. intro wrong.
  assert (untrue : ~ means [] p origin) by now destruct origin.
  destruct (forces_some _ _ _ (slot_formula_sound room [] p true _ untrue _ _ _ _ result))
    as (who & ? & never).
  destruct (seen_somehow who origin) as [z seen]; trivial.
  apply (never z seen), proved, (consistent_holds seen).
Qed.

(** * Refutations *)

Fixpoint name_code (x : name) : nat :=
  match x with EmptyString => O | String a rest => S (to_nat (nat_of_ascii a, name_code rest)) end.

Lemma to_nat_injective a b : to_nat a = to_nat b -> a = b.
Proof. intros same%(f_equal of_nat). now rewrite !cancel_of_to in same. Qed.

Lemma name_code_injective x : forall y, name_code x = name_code y -> x = y.
Proof.
  induction x as [|a x IH]; intros [|b y]; cbn [name_code]; try easy.
  intros [= same%(f_equal ascii_of_nat) ->%IH]%eq_add_S%to_nat_injective.
  rewrite !ascii_nat_embedding in same. now subst.
Qed.

(** Infinitely many negative numbers for each sort. *)
Definition spare (sort : name) (n : nat) : R := - INR (S (to_nat (name_code sort, n))).

Lemma spare_below sort n : spare sort n < - INR n.
Proof.
  apply Ropp_lt_contravar, lt_INR. pose proof (to_nat_non_decreasing (name_code sort) n). lia.
Qed.

Lemma spare_negative sort n : spare sort n < 0.
Proof. pose proof (spare_below sort n). pose proof (pos_INR n). lra. Qed.

Section Population.
  Variables (plan : census) (meaning : interpretation) (z : state).
  Hypotheses (whole : is_population plan = true) (neat : is_orderly plan = true).

  Definition inhabits (sort : name) (v : R) : Prop :=
    (exists k, In k (slots plan sort) /\ v = INR (S k)) \/
    (reserved plan = true \/ ~ In sort (slot_sorts plan)) /\ exists n, v = spare sort n.

  Lemma inhabits_sorts : are_sorts inhabits.
  Proof.
    split.
    - intro sort.
      destruct (classic (In sort (slot_sorts plan))) as [(k & ?%slots_In)%(In_nth _ _ "")|].
      + exists (INR (S k)). left. eauto.
      + exists (spare sort O). right. eauto.
    - intros sort other v [(j & [_ <-]%slots_In & ->)|(_ & m & ->)]
        [(k & [_ <-]%slots_In & same)|(_ & n & same)].
      + now apply INR_eq, eq_add_S in same as ->.
      + pose proof (pos_INR (S j)). pose proof (spare_negative other n). lra.
      + pose proof (pos_INR (S k)). pose proof (spare_negative sort m). lra.
      + apply (f_equal Ropp) in same. unfold spare in same. rewrite !Ropp_involutive in same.
        now apply INR_eq, eq_add_S, to_nat_injective in same as [= ?%name_code_injective _].
  Qed.

  Local Instance population : scene.
  Proof.
    refine (Build_scene plan meaning inhabits (World (function meaning) z) inhabits_sorts neat _ _).
    - intros _ sort v ? [|([|] & n & ->)]; [now left | right | easy]. auto using spare_negative.
    - intros _ ? sort. exists (spare sort O). split; [right; eauto | apply spare_negative].
  Defined.

  Let who (k : nat) : R := INR (S k).

  Definition at_numbers f arguments r : Prop :=
    exists at_slots, is_shown plan f at_slots /\ arguments = map who at_slots /\
    r = z (slot_copy f at_slots).

  (** The world that the state describes. Elsewhere a function is 0, or some object of its sort. *)
  Definition described : world :=
    World (fun f arguments =>
       if String.prefix "\" f then function meaning f arguments
       else settle (at_numbers f arguments)
         (settle (fun v => exists sort, In (f, sort) (typed plan) /\ inhabits sort v) 0))
      z.

  Lemma typed_once : no_repeats ("E" :: map fst (typed plan)) = true.
  Proof. apply both_true in neat as [[_ ?]%both_true _]. easy. Qed.

  Lemma described_reserve v : v < 0 -> functions described "E" [v] = 0.
  Proof.
    intro. cbn. rewrite !settle_old; [easy| |].
    - intros ? (sort & ?%(in_map fst) & _). now destruct (proj1 (no_repeats_cons _ _) typed_once).
    - intros ? ([|k ?] & _ & [= ->] & _). pose proof (pos_INR (S k)). unfold who in *. lra.
  Qed.

  Lemma described_seen : sees [] who described z.
  Proof.
    split; try easy.
    - intros k ?. left. exists k. now rewrite slots_In.
    - split; cbn [c population]; rewrite ?whole;
        [cbn; now intros f ? -> | easy | auto using described_reserve].
    - intros k _. unfold number. cbn [c population]. rewrite whole. cbn [natural value].
      now rewrite Q2R_whole, <- INR_IZR_INZ.
    - intros f at_slots shown. destruct (function_symbol _ _ (proj1 shown)) as (_ & _ & plain).
      cbn [described functions]. rewrite plain. set (old := settle _ 0).
      edestruct (settle_given (at_numbers f (map who at_slots)) old) as (other & _ & same & ->);
        [now exists at_slots|].
      do 2 f_equal. clear - same. revert other same. induction at_slots; intros [|]; try easy.
      intros [= ?%INR_eq%eq_add_S ?]. f_equal; auto.
  Qed.

  Lemma described_creates : reserved plan = true -> can_create inhabits described.
  Proof.
    intros ? sort used.
    destruct (bounded_on Ropp used) as (bound & _ & small), (natural_above bound) as [n ?].
    exists (spare sort n). split; [right; eauto|].
    split; [|apply described_reserve, spare_negative]. intros ?%small.
    pose proof (spare_below sort n). lra.
  Qed.

  Definition has_values (it : name * name) : Prop :=
    forall at_slots, is_shown plan (fst it) at_slots ->
    inhabits (snd it) (z (slot_copy (fst it) at_slots)).

  Lemma assuming_values_holds it p :
    (has_values it -> holds meaning p z) -> holds meaning (assuming_values plan it p) z.
  Proof.
    unfold has_values, assuming_values. setoid_rewrite <- places_In. revert p.
    induction (places plan) as [|[f at_slots] rest IH]; intros p claim; [now apply claim|].
    apply IH. intro others. cbn [fst snd].
    destruct (String.eqb_spec f (fst it)) as [->|]; cbn [negb].
    - intros (k & ? & is_it)%connected_any. apply claim. intros ? [[= <-]|]; [left | auto].
      exists k. split; [easy|]. unfold number in is_it. rewrite whole in is_it.
      cbn [holds related natural value] in is_it. now rewrite is_it, Q2R_whole, INR_IZR_INZ.
    - apply claim. intros ? [[=]|]; [easy | auto].
  Qed.

  Lemma described_values f sort arguments :
    In (f, sort) (typed plan) -> has_values (f, sort) ->
    inhabits sort (functions described f arguments).
  Proof.
    intros listed values. cbn [described functions]. replace (String.prefix "\" f) with false.
    - set (old := settle _ 0).
      destruct (settle_becomes (at_numbers f arguments) old) as [(? & ? & _ & ->)|[-> _]];
        [now apply values|].
      destruct (sorts_nonempty _ inhabits_sorts sort) as [v ?].
      destruct
        (settle_given (fun v => exists sort, In (f, sort) (typed plan) /\ inhabits sort v) 0 v)
        as (other & ? & ?);
        [eauto|].
      rewrite (no_repeats_function (typed plan) f sort other); trivial.
      apply (no_repeats_cons "E"), typed_once.
    - apply both_true in neat as [[[_ symbols]%both_true _]%both_true _].
      now apply (in_map fst), (all_true _ _ _ symbols), both_true in listed as [_ ?%negb_true_iff].
  Qed.

  Lemma refutation_sound room statement reduced :
    typed plan = typed_in statement -> qdl_holds meaning inhabits statement described ->
    without_taking plan (slot_formula plan room (without_values statement) false []) =
      Some reduced ->
    holds meaning (fold_right (assuming_values plan) reduced (typed plan)) z.
  Proof.
    intros same claimed result.
    enough (claim : (forall it, In it (typed plan) -> has_values it) -> holds meaning reduced z).
    { clear - claim whole. induction (typed plan) as [|it rest IH]; [now apply claim|].
      apply assuming_values_holds. intro. apply IH. intro. apply claim. intros ? [<-|]; auto. }
    intro values. replace meaning with M0 by (unfold M0; cbn; now destruct meaning).
    apply (formulas_conditions _ (slot_formula_sound room) _ _ _ _ _ false _ described_seen result).
    apply (proj1 (values_assumed _ _ _ _) claimed). rewrite <- same. auto using described_values.
  Qed.
End Population.

Theorem slots_obligation_sound advised statement is_proof :
  toward is_proof (valid (slots_obligation advised statement is_proof)) (qdl_valid statement).
Proof.
  assert (refused : toward is_proof (valid (truth (negb is_proof))) (qdl_valid statement))
    by (destruct is_proof; [intro absurd; destruct (absurd standard (fun _ => 0)) | easy]).
  unfold slots_obligation. generalize 700%nat. intro room.
  set (plan := census_of advised statement is_proof).
  destruct (is_orderly plan) eqn:neat; [cbn [negb] | easy]. destruct is_proof.
  - destruct (slot_formula _ _ _ _ _ _ _) as [[reduced used]|] eqn:result; [|easy].
    intros proved meaning objects w sorted reserve. apply values_assumed. intro values.
    unshelve refine (@proof_sound (Build_scene plan meaning objects w sorted neat _ _) _ _ _ _
       eq_refl _ result proved);
      try easy.
    split; [easy | intros _ f sort ? ?%value_sort_In; now apply values|]. intros [some _]%both_true.
    exact (reserve some).
  - destruct (without_taking _ _) as [reduced|] eqn:result; [|easy]. intros claimed meaning z _.
    apply (refutation_sound plan meaning z eq_refl neat room statement); trivial.
    apply claimed; [apply inhabits_sorts|]. intro some. apply described_creates; [easy|]. cbn.
    now rewrite some.
Qed.
