(** QdL: each run of an assignment to functions, or of a flow, is seen as a run of its projection.
    *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Sight.

Section Steps.
  Context {A : Type} (M : interpretation) (step : A -> program) (place : A -> name)
    (wanted : A -> R) (z : state).

  Definition partly (items : list A) (now : state) : Prop :=
    forall x, now x = z x \/ exists b, In b items /\ x = place b /\ now x = wanted b.

  (** Steps that each write a wanted value, whichever others have been written. *)
  Lemma steps_write items :
    (forall a b, In a items -> In b items -> place a = place b -> wanted a = wanted b) ->
    (forall a now, In a items -> partly items now ->
      run M (step a) now (update now (place a) (wanted a))) ->
    exists final, run M (sequence (map step items)) z final /\ partly items final /\
                  forall a, In a items -> final (place a) = wanted a.
  Proof.
    induction items as [|a rest IH] using rev_ind; intros agree runs.
    { exists z. repeat split; [now left | easy]. }
    assert (more : forall now, partly rest now -> partly (rest ++ [a]) now).
    { intros now some x. destruct (some x) as [|(b & ? & ?)]; eauto 6 using in_or_app. }
    pose proof (in_elt a rest []) as last.
    destruct IH as (now & ? & some%more & written); auto using in_or_app.
    exists (update now (place a) (wanted a)). split; [|split].
    - rewrite map_app. apply run_sequence_app. exists now. split; [easy | now apply runs].
    - intro x. unfold update. destruct (String.eqb_spec x (place a)); eauto.
    - intros b listed. unfold update. destruct (String.eqb_spec (place b) (place a)); [auto|].
      apply in_app_or in listed as [|[<-|[]]]; [auto | easy].
  Qed.
End Steps.

Section Updates.
  Variables (M : interpretation) (is_of : name -> R -> Prop) (v : view) (who : nat -> R).
  Hypothesis sorts : are_sorts is_of.
  Notation sees := (sees is_of).
  Notation count := (length (followed v)).

  (** The projection follows to [w'], and leaves alone the variables that object variables hide. *)
  Definition reaches (a : program) (z : state) (w' : world) : Prop :=
    exists z', run M a z z' /\ sees v who w' z' /\
               forall x, is_bare x = true -> is_real v x = false -> z' x = z x.

  Lemma sort_known sort k : sorted is_of v who -> (k < count)%nat -> is_of sort (who k) ->
    In k (objects v sort).
  Proof.
    intros known below%nth_error_Some ?. apply objects_In. specialize (fun sort => known sort k).
    unfold sorted, has_sort in *. destruct (nth_error _ k) as [own|] eqn:found; [|easy].
    apply String.eqb_eq, (sorts_disjoint _ sorts _ _ (who k)); [|easy].
    apply known, String.eqb_refl.
  Qed.

  Lemma update_all_reaches {A} changed (changes : list (name * A)) compute w w' z :
    sees v who w z -> variables w' = variables w ->
    (forall f how k, In (f, how) changes -> In k changed -> In f (stems v) /\ (k < count)%nat /\
       forall now y, sees v who w now ->
         run M (compute how k y) now (update now y (functions w' f [who k]))) ->
    (forall f k, (k < count)%nat -> functions w' f [who k] = functions w f [who k] \/
                                   exists how, In (f, how) changes /\ In k changed) ->
    reaches (update_all changed changes compute) z w'.
  Proof.
    intros seen same computes others. unfold update_all.
    pose proof (sees_tidy _ _ _ _ _ seen) as neat.
    assert (each : forall f how k, In (f, how, k) (list_prod changes changed) -> is_bare f = true /\
      In f (stems v)).
    { intros f how k [first second]%in_prod_iff.
      destruct (computes _ _ _ first second) as [listed _].
      split; [now apply neat | easy]. }
    pose (wanted (it : name * A * nat) := functions w' (fst (fst it)) [who (snd it)]).
    assert (unseen : forall now,
      partly (fun it => next (fst (fst it)) (snd it)) wanted z (list_prod changes changed) now ->
                       sees v who w now /\ forall x, is_bare x = true -> now x = z x).
    { intros now some. assert (forall x, is_bare x = true -> now x = z x)
        by (intros x ?; now destruct (some x) as [|(? & _ & []%next_not_bare & _)]).
      split; [|easy]. apply (sees_changed _ _ _ _ _ _ _ seen); trivial. intros stem k slot.
      destruct (some (copy stem k)) as [->|([[f how] j] & []%each & []%copy_not_next & _)];
        [now apply seen | eauto using slot_bare | easy]. }
    destruct (steps_write M (fun '(f, how, k) => compute how k (next f k))
                (fun it => next (fst (fst it)) (snd it)) wanted z (list_prod changes changed))
      as (staged & first & [still bare]%unseen & ready).
    { intros [[f ?] j] [[g ?] k] []%each []%each [same_f same_k]%next_injective; trivial.
      unfold wanted. now rewrite same_f, same_k. }
    { intros [[f how] k] now []%in_prod_iff []%unseen. now apply computes. }
    destruct (steps_write M (fun '(f, _, k) => Assign (copy f k) (Var (next f k)))
                (fun it => copy (fst (fst it)) (snd it)) wanted staged (list_prod changes changed))
      as (final & second & some & written).
    { intros [[f ?] j] [[g ?] k] []%each []%each [same_f same_k]%copy_injective; trivial.
      unfold wanted. now rewrite same_f, same_k. }
    { intros [[f how] k] now listed some. cbn [run value]. f_equal. rewrite <- (ready _ listed).
      apply each in listed as [].
      destruct (some (next f k)) as [|([[g ?] j] & []%each & clash & _)]; [easy|].
      symmetry in clash. now apply copy_not_next in clash. }
    assert (kept : forall x, is_bare x = true -> final x = z x)
      by (intros x ?; destruct (some x) as [->|(? & _ & []%copy_not_bare & _)]; auto).
    exists final. split; [apply run_sequence_app; eauto|]. split; [|auto].
    apply (sees_changed _ _ _ _ _ _ _ seen); trivial. intros stem k slot.
    destruct (some (copy stem k)) as [old|([[f how] j] & []%each & [-> ->]%copy_injective & ->)];
      [|now rewrite (function_worth v) | eauto using slot_bare | easy].
    destruct (proj1 slot) as [<-|listed]; [rewrite old; now apply still|].
    rewrite (function_worth v) by easy. destruct (others stem k (proj2 slot)) as [->|(how & ? & ?)].
    - rewrite old. apply (sees_function _ _ _ _ _ _ _ still listed), slot.
    - now apply (written (stem, how, k)), in_prod.
  Qed.

  Lemma own_function_place i place :
    (if own_function v i place then true else false) = true ->
    place = Apply (function_of place) [Var i] /\ is_stem v (function_of place) = true.
  Proof.
    destruct place as [| | | | | | | | | | | |f [|[] []]]; try easy. cbn [own_function function_of].
    destruct (String.eqb_spec x i) as [->|], (is_stem v f); easy.
  Qed.

  Lemma own_place f i w r g arguments :
    is_place M (Apply f [Var i]) (setting w i r) g arguments <-> g = f /\ arguments = [r].
  Proof.
    unfold is_place. split; [intros (? & [= <- <-] & ->) | intros [-> ->]; exists [Var i]];
      cbn; now rewrite update_here.
  Qed.

  (** What an assignment to the places [f(i)] of one sort does to a followed object. *)
  Lemma rewritten_own i sort (given : world -> name -> list R -> R -> Prop) w w' f r :
    rewritten is_of [(i, sort)] given w w' ->
    (exists o, is_of sort o /\ given (setting w i o) f [r] (functions w' f [r])) \/
    functions w' f [r] = functions w f [r] /\ forall o u, is_of sort o ->
      ~ given (setting w i o) f [r] u.
  Proof.
    intros [_ each]. destruct (each f [r]) as [(chosen & are & gets)|[same none]]; [left | right].
    - rewrite binding_one in gets. exists (chosen i). split; [apply are, in_eq | easy].
    - split; [easy|]. intros o u ? ?. apply (none u). exists (fun _ => o). rewrite binding_one.
      split; [now intros ? ? [[= <- <-]|[]] | easy].
  Qed.

  Lemma update_one_reaches f i k e w w' z :
    sees v who w z -> is_stem v f = true -> object_of v i = Some k -> can_copy v e = true ->
    qdl_run M is_of (Update [] [(Apply f [Var i], e)]) w w' -> reaches (update_one v f k e) z w'.
  Proof.
    intros seen listed%stem_listed bound fits [same each].
    pose proof (sees_tidy _ _ _ _ _ seen) as neat.
    destruct (sees_scope _ _ _ _ _ seen _ _ bound) as [below at_k].
    destruct (neat _ listed) as [bare unlike].
    assert (effect : forall g r, g = f /\ r = who k /\ functions w' g [r] = worth M e w \/
                                 ~ (g = f /\ r = who k) /\ functions w' g [r] = functions w g [r]).
    { intros g r. destruct (each g [r]) as [(chosen & _ & gets)|[? none]]; [left | right].
      - rewrite binding_none in gets.
        destruct gets as (? & ? & [[= <- <-]|[]] & (? & [= <- <-] & [= ->]) & ?). auto.
      - split; [|easy]. intros [-> ->]. apply (none (worth M e w)). exists z. rewrite binding_none.
        split; [easy|].
        do 2 eexists. split; [now left|]. split; [|easy]. exists [Var i]. cbn. now rewrite at_k. }
    pose (others := filter (fun j => negb (Nat.eqb j k)) (every_object v)).
    assert (other : forall j, In j others <-> (j < count)%nat /\ j <> k)
      by (intro; unfold others; now rewrite filter_In, every_object_In, negb_true_iff, Nat.eqb_neq).
    pose (wanted j := functions w' f [who j]).
    assert (new : value M (copied v e) z = wanted k)
      by (rewrite (copied_value M is_of v who w) by easy;
        now destruct (effect f (who k)) as [(_ & _ & <-)|[[] _]]).
    assert (cases : forall now,
      partly (copy f) wanted (update z (copy f k) (wanted k)) others now ->
      now (copy f k) = wanted k /\ forall stem j, is_slot v stem j ->
      now (copy stem j) = slot_worth who w stem j \/ stem = f /\ now (copy stem j) = wanted j).
    { intros now some. split.
      - destruct (some (copy f k)) as [->|(j & _ & [_ <-]%copy_injective & ?)]; trivial.
        apply update_here.
      - intros stem j slot. pose proof (slot_bare _ _ _ neat slot).
        destruct (some (copy stem j)) as [->|(? & _ & [-> <-]%copy_injective & ?)]; auto.
        unfold update.
        destruct (String.eqb_spec (copy stem j) (copy f k)) as [[-> ->]%copy_injective|]; auto.
        left. now apply seen. }
    destruct (steps_write M (sharing f k) (copy f) wanted (update z (copy f k) (wanted k)) others)
      as (final & ran & some & written); cycle 2.
    - assert (kept : forall x, is_bare x = true -> final x = z x).
      { intros x ?. destruct (some x) as [->|(? & _ & []%copy_not_bare & _)]; trivial.
        now apply update_elsewhere, copy_not_bare. }
      exists final. split; [apply run_sequence; eexists; split; [|exact ran]; now rewrite <- new|].
      split; [|auto]. apply (sees_changed _ _ _ _ _ _ _ seen); trivial. intros stem j slot.
      destruct (cases _ some) as [at_own unchanged].
      destruct (String.eqb_spec stem f) as [->|different].
      + rewrite (function_worth v) by easy. destruct (Nat.eq_dec j k) as [->|]; [easy|].
        apply written, other. split; [apply slot | easy].
      + destruct (unchanged _ _ slot) as [->|[]]; [|easy]. unfold slot_worth.
        now destruct (effect stem (who j)) as [[]|[_ ->]].
    - now intros a b _ _ [_ ->]%copy_injective.
    - intros j now [? _]%other [at_own unchanged]%cases.
      cbn [sharing run holds compare_copies related value].
      assert (object : forall j, (j < count)%nat -> now (copy "object" j) = who j).
      { intros a ?.
        destruct (unchanged "object" a) as [|[]]; [split; [now left | easy] | easy | congruence]. }
      rewrite !object by easy.
      destruct (effect f (who j)) as [(_ & equal & _)|[unequal old]]; [left | right].
      + exists now. repeat split; trivial. rewrite at_own. unfold wanted. now rewrite equal.
      + split; [|tauto]. replace (wanted j) with (now (copy f j)); [apply update_unchanged|].
        destruct (unchanged f j) as [->|[]]; [split; [now right | easy] | | easy].
        now rewrite (function_worth v).
  Qed.

  (** * Flows *)

  Lemma evolving_place bound place e : can_evolve v bound (place, e) = true ->
    (exists x, place = Var x /\ is_real v x = true /\ can_copy v e = true /\
               term_any_free (member (map fst bound)) (Add (Var x) e) = false) \/
    exists i sort f, bound = [(i, sort)] /\ place = Apply f [Var i] /\ is_stem v f = true /\
                     can_copy (bind v i 0) e = true.
  Proof.
    unfold can_evolve. destruct place; intro fits.
    1: left; exists x; apply both_true in fits as [[]%both_true ?%negb_true_iff]; auto.
    all: right; destruct bound as [|[i sort] []]; try discriminate fits.
    apply both_true in fits as [[]%own_function_place ?]. eauto 8.
  Qed.

  Lemma worth_unbound bound chosen w e :
    term_any_free (member (map fst bound)) e = false ->
      worth M e (binding bound chosen w) = worth M e w.
  Proof.
    apply (value_same (in_world M w)). intros x. rewrite <- among_member. cbn. unfold among.
    now intros ->.
  Qed.

  Lemma flow_seen bound rates flow t z :
    (length bound <= 1)%nat -> all (can_evolve v bound) rates = true ->
    sees v who (flow 0%R) z -> evolves_at M is_of bound rates flow t ->
    (forall u, sees v who (flow u) (seen_as v who (flow u) z)) /\
    solves M (flat_map (rates_for v bound) rates) (fun u => seen_as v who (flow u) z) t.
  Proof.
    intros few fitting seen (moves & fixed & constant).
    pose proof (fun place e listed => evolving_place bound place e (all_true _ _ _ fitting listed))
      as shape.
    assert (always : forall u, sees v who (flow u) (seen_as v who (flow u) z)).
    { intro. apply seen_sees; try apply seen. intros i k bound_to. rewrite fixed; [now apply seen|].
      intros ([place e] & first &
        [(x & -> & [_ real]%both_true & _)|(? & ? & ? & _ & -> & _)]%shape)%in_map_iff;
        [|easy]. injection first as ->. now rewrite bound_to in real. }
    split; [easy|]. intro x. destruct (lookup _ x) as [rate|] eqn:found.
    - apply lookup_In, in_flat_map in found as ([place e] & listed & own).
      destruct (shape _ _ listed)
        as [(y & -> & real & fits & [? ?]%both_false)|(i & sort & f & -> & -> & stem & fits)].
      + destruct own as [[= <- <-]|[]].
        assert (exists chosen, are_objects is_of bound chosen) as [chosen are].
        { destruct bound as [|[i sort] []]; [now exists z | | simpl in few; lia].
          destruct (sorts_nonempty _ sorts sort) as [o ?]. exists (fun _ => o).
          now intros ? ? [[= <- <-]|[]]. }
        rewrite (copied_value M _ _ _ _ _ _ (always t) fits), <- (worth_unbound bound chosen)
          by easy.
        eapply derivable_pt_lim_ext, (moves _ _ _ are listed). intro u. cbv beta.
        rewrite worth_unbound by easy. symmetry. now apply (always u).
      + apply in_map_iff in own as (k & [= <- <-] & of_sort%objects_In).
        pose proof (has_sort_below _ _ _ of_sort) as below. rewrite (can_copy_bind v i 0 k) in fits.
        rewrite (copied_value M _ _ _ _ _ _ (sees_bind _ _ _ _ _ i k (always t) below) fits).
        rewrite <- (binding_one i sort (fun _ => who k)).
        eapply derivable_pt_lim_ext, (moves (fun _ => who k) _ _), listed.
        * intro u. cbv beta. rewrite binding_one, (worth_function M v) by easy. cbn.
          rewrite update_here.
          symmetry. apply (sees_function _ _ _ _ _ _ _ (always u)); auto using stem_listed.
        * intros ? ? [[= <- <-]|[]]. now apply seen.
    - assert (absent : forall place e rate, In (place, e) rates ->
        ~ In (x, rate) (rates_for v bound (place, e))).
      { intros place e rate ? ?. assert (listed : In (x, rate) (flat_map (rates_for v bound) rates))
          by (apply in_flat_map; eauto).
        clear - listed found. induction (flat_map _ _) as [|[y a] rest IH]; [easy|].
        cbn [lookup] in found.
        destruct (String.eqb_spec x y), listed; try congruence; auto. }
      intro u. destruct (seen_cases v x) as [(f & k & slot & -> & is_copy)|[_ is_other]].
      + rewrite !is_copy. unfold slot_worth. destruct (String.eqb f "object"); [easy|].
        apply constant.
        intros chosen ? are ([place e] & <- & listed)%in_map_iff. cbn [fst].
        destruct (shape _ _ listed) as [(y & -> & _)|(i & sort & g & -> & -> & _)];
          [now intros (? & ? & _)|].
        rewrite binding_one. intros [-> [= is_it]]%own_place.
        eapply (absent _ _ _ listed), in_map_iff.
        exists k. split; [easy|]. apply sort_known; [apply seen | apply slot|]. rewrite is_it.
        apply are, in_eq.
      + rewrite !is_other. destruct (is_real v x); [|easy]. apply fixed.
        intros ([place e] & first & listed)%in_map_iff. cbn [fst] in first. subst place.
        eapply (absent _ _ _ listed). now left.
  Qed.
End Updates.
