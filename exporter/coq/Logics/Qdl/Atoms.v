(** QdL in format 2: what the slots say of a term or an atom is true. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Scene.

Section Terms.
  Context {the_scene : scene} {env who u z} (seen : sees env who u z).

  (** The world, in which the reduction's own variables have their values too. *)
  Definition widened : world := within env (World (functions u) z).

  Lemma widened_same : same_except is_own (variables widened) (variables (within env u)).
  Proof. intros x bare%negb_false_iff. apply within_same. intro. now apply seen. Qed.

  Lemma widened_worth e :
    term_any_free is_own e = false -> worth M e widened = worth M e (within env u).
  Proof. apply (value_same (in_world M u)), widened_same. Qed.

  Lemma widened_own x : is_bare x = false -> worth M (Var x) widened = z x.
  Proof.
    intro own. apply (within_outside env (World _ z)).
    intros ([[[? ?] ?] ?] & -> & [? _]%seen)%in_map_iff. congruence.
  Qed.

  Lemma widened_number k : (k < slot_count c)%nat -> worth M (number c k) widened = who k.
  Proof.
    intro. rewrite <- (sees_numbers _ _ _ _ seen) by easy. unfold number.
    now destruct (is_population c); [|apply widened_own].
  Qed.

  Definition stands (bound : standing) : Prop := forall e,
    match slot_of bound e with
    | Some k => may_hold who k (worth M e widened)
    | None => forall x, e = Var x -> z x = variables widened x
    end.

  Lemma scope_stands : stands (standing_of env).
  Proof.
    intro e. unfold slot_of. pose proof (entry_cases env e) as entry.
    destruct (entry_for _ _) as [[[? ?] ?]|]; cbn [option_map snd].
    - destruct entry as (i & v & -> & listed%seen & same). unfold worth, widened. cbn [value].
      now rewrite same.
    - intros x ?%entry. symmetry. now apply (within_outside env (World _ z)).
  Qed.

  Definition faithful {A} (P : A -> Prop) (result : valued A) : Prop :=
    match result with
    | Known it => P it
    | Unknown => True
    | Argument t v => value M0 v z = worth M t widened
    end.

  Lemma faithful_then {A B} (P : A -> Prop) (Q : B -> Prop) first rest :
    faithful P first -> (forall it, P it -> faithful Q (rest it)) ->
    faithful Q (known_then first rest).
  Proof. destruct first; cbn; auto. Qed.

  Lemma faithful_each {A} (P : term -> A -> Prop) convert items :
    every (fun e => faithful (P e) (convert e)) items ->
    faithful (Forall2 P items) (each_known convert items).
  Proof.
    induction items as [|e rest IH]; [constructor|]. intros [first others%IH].
    apply (faithful_then _ _ _ _ first). intros. apply (faithful_then _ _ _ _ others).
    now constructor.
  Qed.

  Definition has_worth (e v : term) : Prop := value M0 v z = worth M e widened.

  Lemma same_worths items found :
    Forall2 has_worth items found ->
    map (fun v => value M0 v z) found = map (fun e => worth M e widened) items.
  Proof. induction 1; cbn [map]; congruence. Qed.

  Lemma slot_value_faithful bound is_atom e :
    stands bound -> faithful (has_worth e) (slot_value c bound is_atom e).
  Proof.
    intro standing.
    induction e using term_induction; cbn [slot_value];
      match goal with |- context [slot_of bound ?e] => pose proof (standing e) as here;
      destruct (slot_of bound e) as [[k|]|] end; try exact I;
      try (destruct here as [? same]; cbn; unfold has_worth; rewrite <- same; now apply seen).
    1: now apply here.
    1: reflexivity.
    1-10: repeat (eapply faithful_then; [eassumption | intros ? ?]); cbn [faithful];
      unfold has_worth, worth in *; cbn [value M0 in_world inv root]; congruence.
    destruct (String.prefix "\" f) eqn:builtin.
    { eapply faithful_then; [now apply (faithful_each has_worth)|]. intros found same%same_worths.
      cbn [faithful]. unfold has_worth, worth in *. cbn [value]. rewrite same. unfold applied.
      cbn [function M0 in_world].
      now rewrite <- (builtins_kept (functions u)) by (easy || apply seen). }
    destruct (is_function c f _) eqn:listed; [cbn [negb] | exact I].
    match goal with |- context [if ?b then Known _ else _] => destruct b eqn:spare end.
    - apply both_true in spare
        as [[[[_ whole]%both_true some]%both_true ->%name_eqb_eq]%both_true spare].
      destruct arguments as [|i rest]; [easy|]. cbn [map] in spare. specialize (standing i).
      destruct (slot_of bound i) as [[|]|], rest; try easy. cbn [faithful]. unfold has_worth.
      rewrite worth_function by easy.
      pose proof (reserve_kept _ (sees_lawful _ _ _ _ seen) some) as kept. rewrite whole in kept.
      cbn [natural value]. rewrite Q2R_whole. symmetry. apply kept. auto.
    - eapply faithful_then;
        [apply (faithful_each (fun t k => may_hold who (Some k) (worth M t widened)))|].
      + rewrite every_In in *. intros t ?. eapply faithful_then; [auto|]. intros v ?.
        specialize (standing t). now destruct (slot_of bound t) as [[|]|].
      + intros at_slots paired. cbn [faithful]. unfold has_worth. rewrite worth_function by easy.
        cbn [value]. rewrite (sees_places _ _ _ _ seen).
        * apply (f_equal (functions u f)). clear - paired.
          induction paired as [|? ? ? ? []]; cbn [map]; congruence.
        * split; [now rewrite <- (paired_length _ _ _ paired)|].
          intros k (? & _ & ? & _)%(paired_right _ _ _ _ paired). now apply all_slots_In.
  Qed.

  Lemma atom_value_faithful bound p :
    stands bound ->
    faithful (fun q => holds M0 q z <-> qdl_holds M is_of (Atom p) widened) (atom_value c bound p).
  Proof.
    intro standing. pose proof (fun e => slot_value_faithful bound true e standing) as terms.
    destruct p as [| |r a b|f arguments| | | | | | | | |]; try easy; cbn [atom_value].
    - eapply faithful_then; [apply terms | intros ? first].
      eapply faithful_then; [apply terms | intros ? second]. cbn [faithful holds].
      now rewrite first, second.
    - destruct (String.prefix "\" f) eqn:?; [easy|].
      eapply faithful_then; [now apply (faithful_each has_worth), every_In|].
      intros found same%same_worths. cbn [faithful holds qdl_holds].
      now rewrite same, !plain_asserted.
  Qed.

  Lemma slot_atom_toward p stronger room :
    forall bound, stands bound ->
    toward stronger (holds M0 (slot_atom c room bound p stronger) z)
      (qdl_holds M is_of (Atom p) widened).
  Proof.
    induction room as [|room IH]; intros bound standing; cbn [slot_atom];
      pose proof (atom_value_faithful bound p standing) as result;
      destruct (atom_value c bound p) as [q| |t v]; cbn [faithful] in result;
      try (destruct stronger; cbn [toward truth negb holds]; tauto).
    assert (cases :
       forall k, In k (all_slots c) -> value M0 v z = value M0 (number c k) z ->
       stands ((t, sort_at c k, Some k) :: bound)).
    { intros k ?%all_slots_In same e. unfold slot_of, entry_for. cbn [find fst].
      destruct (term_eqb t e) eqn:is_it; [|apply standing]. apply term_eqb_eq in is_it as <-.
      split; [easy|]. rewrite <- result, same. symmetry. now apply seen. }
    destruct stronger; cbn [toward negb] in *.
    - intros (k & ? & ? & ?)%connected_any. eauto.
    - intro. apply connected_all. intros k ? ?. eauto.
  Qed.

  Lemma known_worth e v :
    term_any_free is_own e = false -> slot_value c (standing_of env) false e = Known v ->
    value M0 v z = worth M e (within env u).
  Proof.
    intros <-%widened_worth known.
    pose proof (slot_value_faithful _ false e scope_stands) as result. now rewrite known in result.
  Qed.

  Lemma atom_toward room p stronger :
    any_free is_own p = false ->
    toward stronger (holds M0 (slot_atom c room (standing_of env) p stronger) z)
      (qdl_holds M is_of (Atom p) (within env u)).
  Proof.
    intros same%(holds_same (in_world M u) _ _ _ _ widened_same).
    pose proof (slot_atom_toward p stronger room _ scope_stands) as result.
    destruct stronger; cbn [toward] in *;
      [intro; now apply same, result | intro; now apply result, same].
  Qed.

  Lemma equal_toward room a b stronger :
    toward stronger (holds M0 (slot_atom c room (standing_of env) (Compare Equal a b) stronger) z)
      (worth M a widened = worth M b widened).
  Proof. apply (slot_atom_toward (Compare Equal a b)), scope_stands. Qed.

  Lemma consistent_holds : holds M0 (consistent c) z.
  Proof.
    unfold consistent. destruct (is_population c); [easy|]. rewrite <- (map_id (flat_map _ _)).
    apply connected_all.
    intros ? (k & late%all_slots_In & (j & <- & early%in_seq)%in_map_iff)%in_flat_map.
    cbn [holds related]. rewrite !(sees_numbers _ _ _ _ seen) by lia. intro same.
    rewrite (sorts_disjoint _ sorts (sort_at c j) (sort_at c k) (who k)), String.eqb_refl;
      [|rewrite <- same|]; try (apply seen; lia).
    assert (folds :
       forall A (step : formula -> A -> formula) items start, holds M0 start z ->
       (forall p it, In it items -> holds M0 p z -> holds M0 (step p it) z) ->
       holds M0 (fold_left step items start) z)
      by (induction items; cbn [fold_left]; auto 6 using in_eq, in_cons).
    apply folds; [easy|]. intros p [f at_slots] shown%places_In ?. apply folds; [easy|].
    intros q position [_ inside]%in_seq ?.
    destruct (Nat.eqb_spec (nth position at_slots O) k) as [is_k|]; [|easy]. split; [|easy].
    destruct (nth_split at_slots O inside) as (before & later & split & <-). rewrite is_k in split.
    subst at_slots. replace (skipn _ _) with later by (clear; now induction before).
    replace (firstn _ _) with before by (clear; induction before; cbn; congruence).
    cbn [holds related value].
    rewrite !(sees_places _ _ _ _ seen), !map_app; [cbn; congruence | easy|].
    destruct shown as [listed [? [_ ?]%incl_cons_inv]%incl_app_inv]. rewrite app_length in listed.
    split; [now rewrite app_length|]. apply incl_app, incl_cons; trivial. apply all_slots_In. lia.
  Qed.
End Terms.
