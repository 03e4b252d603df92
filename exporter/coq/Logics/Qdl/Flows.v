(** QdL in format 2: a flow of all objects, and the differential equation of the slots. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Showing.

Lemma listed_lookup system x e :
  no_repeats (map fst system) = true -> In (x, e) system -> lookup system x = Some e.
Proof.
  induction system as [|[y a] rest IH]; [easy|]. intros [new ?]%no_repeats_cons. cbn [lookup].
  intros [[= -> ->]|listed]; [now rewrite String.eqb_refl|].
  destruct (String.eqb_spec x y) as [->|]; [now apply (in_map fst) in listed | auto].
Qed.

Lemma term_any_free_less (few many : name -> bool) e :
  (forall x, many x = false -> few x = false) -> term_any_free many e = false ->
  term_any_free few e = false.
Proof.
  intro less.
  induction e using term_induction; cbn [term_any_free]; intro absent; split_tests;
    rewrite ?IHe2 by easy; auto.
  induction arguments; [easy|]. destruct H as [first ?]. cbn [any] in *. split_tests.
  rewrite first; auto.
Qed.

Section Flows.
  Context {the_scene : scene}.

  Definition fitting (m : motion) : list nat -> Prop :=
    Forall2 (fun binder k => In k (slots c (snd binder))) (own m).

  (** What [slot_rates] has checked. *)
  Record is_flow env binds (motions : list motion) (system : equations) : Prop := {
    flow_binds : can_bind_all c binds = true;
    flow_motions : forall m, In m motions -> is_motion env binds m;
    flow_distinct : no_repeats (map (first_variable c) motions) = true;
    flow_equation : forall x rate, lookup system x = Some rate -> exists m at_slots,
      In m motions /\ fitting m at_slots /\ x = variable_for (with_arguments (fst m) at_slots) /\
      slot_rate c (standing_of env) m at_slots = Known rate;
    flow_rate : forall m at_slots, In m motions -> fitting m at_slots -> exists rate,
      slot_rate c (standing_of env) m at_slots = Known rate /\
      lookup system (variable_for (with_arguments (fst m) at_slots)) = Some rate
  }.

  Lemma slot_rates_flow env binds rates must_exist system :
    slot_rates c binds rates must_exist (standing_of env) = Some system ->
    exists motions, rates = map (fun m => (place_of m, snd m)) motions /\
    is_flow env binds motions system /\ (must_exist = true -> is_affine system = true).
  Proof.
    unfold slot_rates.
    destruct (all_some _) as [motions|] eqn:parsed; [apply all_some_In in parsed | easy].
    destruct (system_of _ _ _) as [found|] eqn:listed; [apply all_some_listed in listed | easy].
    match goal with |- (if ?b then _ else _) = _ -> _ => destruct b eqn:fine end; intros [= ->].
    apply both_true in fine as [[[]%both_true ?]%both_true affine]. exists motions.
    split; [|split; [split; trivial | now intros ->]].
    - clear - parsed. induction parsed as [|? ? ? ? [-> _]%motion_found _ ->]; reflexivity.
    - now intros m (? & _ & []%motion_found)%(paired_right _ _ _ _ parsed).
    - intros x rate equation%lookup_In%(in_map Some). rewrite <- listed in equation.
      apply in_flat_map in equation as (m & ? & (at_slots & is_it & ?%tuples_In)%in_map_iff).
      exists m, at_slots. destruct (slot_rate _ _ _ _); [now injection is_it as <- <- | easy..].
    - intros m at_slots ? fit%(tuples_In (fun binder => slots c (snd binder))).
      eassert (equation : In _ (map Some system))
        by (rewrite <- listed; apply in_flat_map; exists m; split; [easy | apply in_map, fit]).
      apply in_map_iff in equation as ([x rate] & is_it & ?). exists rate.
      destruct (slot_rate _ _ _ _); [injection is_it as <- <-; auto using listed_lookup | easy..].
  Qed.

  (** The scope in which the variables of a place have these slots and these values. *)
  Lemma own_scope env (P : nat -> R -> Prop) at_slots values :
    Forall2 P at_slots values -> forall bound :
      binders, Forall2 (fun binder k => In k (slots c (snd binder))) bound at_slots ->
      exists inner,
        standing_of inner =
          map (fun it => (Var (fst (fst it)), snd (fst it), Some (snd it))) (combine bound at_slots)
            ++ standing_of env /\
      (forall u, within inner u = placed bound values (within env u)) /\
      forall it, In it inner ->
      In it env \/
      exists i sort k v, it = (i, sort, Some k, v) /\ In (i, sort) bound /\ In k (slots c sort) /\
      In v values /\ P k v.
  Proof.
    induction 1 as [|k v at_slots values ? _ IH]; inversion 1 as [|[i sort] ? rest ? ? others];
      subst.
    { exists env. auto. }
    destruct (IH _ others) as (inner & standing & same & entries).
    exists ((i, sort, Some k, v) :: inner). split; [cbn; now f_equal|].
    split; [intro; now rewrite within_cons, same|].
    intros it [<-|[|(? & ? & ? & ? & ? & ? & ? & ? & ?)]%entries]; [right | now left | right];
      do 4 eexists; (split; [eassumption || reflexivity | cbn [In]; auto]).
  Qed.

  Context {env binds motions system} (checked : is_flow env binds motions system).

  Lemma own_binder m binder : In m motions -> In binder (own m) -> can_bind c binder = true.
  Proof.
    intros [inside _ _ _]%checked ?%inside.
    now apply (all_true _ binds); [apply (both_true _ _ (flow_binds _ _ _ _ checked))|].
  Qed.

  Lemma fitting_slots m at_slots : fitting m at_slots -> incl at_slots (all_slots c).
  Proof.
    intros fit k (? & _ & [? _]%slots_In)%(paired_right _ _ _ _ fit). now apply all_slots_In.
  Qed.

  Lemma fitting_visible m at_slots :
    In m motions -> fitting m at_slots -> is_visible (with_arguments (fst m) at_slots).
  Proof.
    intros [_ _ _ real]%checked fit. pose proof (fitting_slots _ _ fit). apply paired_length in fit.
    unfold own in fit. destruct (fst m); [apply real|]. split; [now rewrite <- fit | easy].
  Qed.

  Definition are_like : list nat -> list R -> Prop :=
    Forall2 (fun k v => (k < slot_count c)%nat /\ is_of (sort_at c k) v).

  Lemma filling_like who at_slots :
    is_filling who -> incl at_slots (all_slots c) -> are_like at_slots (map who at_slots).
  Proof.
    intro. induction at_slots as [|k rest IH]; [constructor|].
    intros [?%all_slots_In ?%IH]%incl_cons_inv. constructor; auto.
  Qed.

  Lemma like_fitting m at_slots values :
    are_like at_slots values -> fitting m at_slots <-> are_for m values.
  Proof.
    unfold fitting, are_for. intro like. generalize (own m).
    induction like as [|k v ? ? [? object] _ IH]; split; inversion 1; subst; constructor;
      try now apply IH.
    - now match goal with slot : In k _ |- _ => apply slots_In in slot as [_ <-] end.
    - apply slots_In. eauto using (sorts_disjoint _ sorts).
  Qed.

  Lemma moves_defined s values :
    are_like (arguments_of s) values -> moves motions (with_arguments s values) ->
    defines system (variable_for s) = true.
  Proof.
    intros like (m & others & listed & objects & same).
    assert (s = with_arguments (fst m) (arguments_of s) /\ are_for m values)
      as [is_it fit%(like_fitting _ _ _ like)].
    { unfold are_for, own in *.
      destruct s, (fst m); cbn in *; try easy; injection same; intros; subst; [|easy].
      inversion like. now split. }
    destruct (flow_rate _ _ _ _ checked _ _ listed fit) as (? & _ & found). unfold defines.
    now rewrite is_it, found.
  Qed.

  Lemma slot_rate_sound {who u z} m at_slots rate :
    sees env who u z -> In m motions -> fitting m at_slots ->
    slot_rate c (standing_of env) m at_slots = Known rate ->
    value M0 rate z = rate_at env m (map who at_slots) u.
  Proof.
    intros seen listed fit. unfold slot_rate, rate_at.
    destruct (own_scope env (fun k v => who k = v) at_slots (map who at_slots)) with (2 := fit)
      as (inner & standing & same & entries);
      [clear; induction at_slots; now constructor|].
    fold (own m). rewrite <- standing, <- same. apply (known_worth (who := who)).
    - destruct seen. split; trivial.
      intros ? ? ? ?
        [|(i & sort & k & ? & [= -> -> -> ->] & binder & [? <-]%slots_In & _ & <-)]%entries;
        [eauto|].
      apply (own_binder _ _ listed), both_true in binder as []. cbn. auto.
    - destruct (flow_motions _ _ _ _ checked _ listed) as [_ _ [plain _]%both_false _].
      revert plain. apply term_any_free_less. now intros x []%both_false.
  Qed.

  (** * Every flow is seen as a solution *)

  Lemma obeys_sees {who z} flow t r :
    sees env who (flow 0) z -> obeys env motions flow t ->
    sees env who (flow r) (showing who (flow r) z).
  Proof.
    intros seen [_ rests]. apply (sees_spots _ _ seen); auto using showing_visible, showing_hidden.
    apply (resting_lawful env binds motions (flow_motions _ _ _ _ checked) (flow 0));
      [auto | apply seen].
  Qed.

  Lemma visible_rests who s :
    is_filling who -> is_visible s -> lookup system (variable_for s) = None ->
    ~ moves motions (filled who s).
  Proof.
    intros ? visible absent moving%moves_defined;
      [unfold defines in moving; now rewrite absent in moving|].
    apply filling_like; [easy|]. destruct s; [easy | apply visible].
  Qed.

  Lemma obeys_rates {who} flow states t x : (forall r, sees env who (flow r) (states r)) ->
    obeys env motions flow t ->
    match lookup system x with
    | Some rate => has_rate (fun r => states r x) t (value M0 rate (states t))
    | None => (forall r, states r x = states 0 x) \/ forall s, is_visible s -> variable_for s <> x
    end.
  Proof.
    intros seen [rates rests]. pose proof (sees_filling _ _ _ _ (seen 0)).
    destruct (lookup system x) as [rate|] eqn:found.
    - apply checked in found as (m & at_slots & listed & fit & -> & known).
      rewrite (slot_rate_sound _ _ _ (seen t) listed fit known).
      eapply derivable_pt_lim_ext, rates; trivial.
      + intro r. now rewrite (sees_spot _ (seen r)), filled_with by now apply fitting_visible.
      + apply (like_fitting m at_slots); eauto using filling_like, fitting_slots.
    - destruct (visible_cases x) as [(s & ? & ->)|]; [left | now right]. intro r.
      rewrite !(sees_spot _ (seen _)) by easy. now apply rests, visible_rests.
  Qed.

  Lemma obeys_solves {who z} flow t :
    sees env who (flow 0) z -> obeys env motions flow t ->
    solves M0 system (fun r => showing who (flow r) z) t.
  Proof.
    intros seen obeyed x.
    pose proof (obeys_rates _ _ _ x (fun r => obeys_sees _ _ r seen obeyed) obeyed) as rate.
    destruct (lookup system x); [easy|]. destruct rate; [easy|]. intro. now rewrite !showing_hidden.
  Qed.

  Lemma obeys_counts_down {who z} flow t time duration :
    is_scratch time -> sees env who (flow 0) z -> obeys env motions flow t ->
    solves M0 (system ++ [(time, Neg (natural 1))])
      (fun r => update (showing who (flow r) z) time (duration - r)) t.
  Proof.
    intros scratch seen obeyed x.
    pose proof (obeys_rates _ _ _ x
       (fun r => sees_update (obeys_sees _ _ r seen obeyed) _ (duration - r) scratch) obeyed)
      as rate.
    rewrite lookup_app. destruct (lookup system x); [easy|]. cbn [lookup]. unfold update in *.
    destruct (String.eqb x time).
    - cbn [value natural]. rewrite Q2R_whole. by_differentiation. ring.
    - destruct rate; [easy|]. intro. now rewrite !showing_hidden.
  Qed.

  (** * Without a reserve, every solution is a flow *)

  Lemma population_fitting {who u z} m values :
    sees env who u z -> is_population c = true -> reserved c = false -> In m motions ->
    are_for m values -> exists at_slots, fitting m at_slots /\ values = map who at_slots.
  Proof.
    intros seen whole none listed. generalize (fun binder => own_binder m binder listed).
    unfold are_for, fitting. intros known objects.
    induction objects as [|binder v ? ? object _ IH]; [now exists []|].
    destruct IH as (rest & ? & ->); [auto using in_cons|].
    destruct (both_true _ _ (known _ (in_eq _ _))) as [_ has_slot%member_In].
    destruct (population_known whole _ _ has_slot object) as [(k & slot & ->)|[]]; [|congruence].
    exists (k :: rest). split; [now constructor|]. apply slots_In in slot as [? _]. cbn [map].
    now rewrite (population_numbers seen k).
  Qed.

  Lemma solution_followed {who u} states :
    is_population c = true -> reserved c = false -> sees env who u (states 0) ->
    solves M0 system states 0 ->
    exists flow, flow 0 = u /\
    forall t, solves M0 system states t ->
    obeys env motions flow t /\ sees env who (flow t) (states t).
  Proof.
    intros whole none seen start.
    pose (shown r spot v :=
       exists s, is_visible s /\ filled who s = spot /\ v = states r (variable_for s)).
    pose (flow r := world_of (fun spot => settle (shown r spot) (spot_value u spot))).
    assert (visible :
       forall r s, is_visible s -> states r (variable_for s) = spot_value (flow r) (filled who s)).
    { intros r s first. unfold flow. rewrite world_of_value.
      edestruct (settle_given (shown r (filled who s)) (spot_value u (filled who s)))
        as (other & second & same & ->);
        [now exists s|].
      destruct s, other; try easy; injection same; [now intros ->|].
      intros ->%(population_distinct seen) ->; [easy | easy | apply second | apply first]. }
    assert (rests :
       forall r spot, r = 0 \/ ~ moves motions spot ->
       spot_value (flow r) spot = spot_value u spot).
    { intros r spot still. unfold flow. rewrite world_of_value.
      destruct (settle_becomes (shown r spot) (spot_value u spot)) as [(s & ? & <- & ->)|[-> _]];
        [|easy].
      rewrite <- (sees_spot s seen) by easy. destruct still as [->|still]; [easy|].
      specialize (start (variable_for s)).
      destruct (lookup system _) eqn:found; [destruct still | easy].
      apply checked in found as (m & at_slots & listed & fit & ->%visible_injective & _);
        auto using fitting_visible.
      exists m, (map who at_slots). rewrite filled_with, <- (like_fitting m at_slots); [easy|].
      apply filling_like; [apply seen | now apply (fitting_slots m)]. }
    assert (always : forall r, sees env who (flow r) (states r)).
    { intro r. apply (sees_spots _ _ seen); [|auto|].
      - apply (resting_lawful env binds motions (flow_motions _ _ _ _ checked) u);
          [auto | apply seen].
      - intros x hidden. specialize (start x). destruct (lookup system x) eqn:found; [|easy].
        apply checked in found as (m & at_slots & listed & fit & -> & _).
        now destruct (hidden _ (fitting_visible _ _ listed fit)). }
    exists flow. split; [apply same_spots; auto|]. intros t solved. split; [split|easy].
    - intros m ? listed (at_slots & fit & ->)%(population_fitting _ _ seen); trivial.
      destruct (flow_rate _ _ _ _ checked _ _ listed fit) as (rate & known & found).
      specialize (solved (variable_for (with_arguments (fst m) at_slots))). rewrite found in solved.
      rewrite <- (slot_rate_sound _ _ _ (always t) listed fit known).
      eapply derivable_pt_lim_ext, solved. intro r. cbv beta.
      now rewrite visible, filled_with by now apply fitting_visible.
    - intros. rewrite !rests; auto.
  Qed.
End Flows.
