(** QdL: the reduction of format 1 is sound. If the statement is false, then so is its projection
    to the objects that show it. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Advice Logics.Qdl.Updates.

Lemma joined_holds M (stronger : bool) (part : nat -> formula) z items : forall start,
  holds M (fold_left (fun rest k => (if stronger then Or else And) (part k) rest) items start) z <->
  if stronger then holds M start z \/ exists k, In k items /\ holds M (part k) z
  else holds M start z /\ forall k, In k items -> holds M (part k) z.
Proof.
  induction items as [|k rest IH]; intro start; cbn [fold_left]; [|rewrite IH]; destruct stronger;
    cbn [holds In].
  - split; [auto | now intros [|(? & [] & _)]].
  - now split; [|intros []].
  - split; [intros [[]|(? & ? & ?)] | intros [|(? & [<-|] & ?)]]; eauto.
  - split; [intros [[]]; split; [|intros ? [<-|]] | intros []]; auto.
Qed.

Definition choosing (who : nat -> R) (k : nat) (o : R) : nat -> R := fun j => if Nat.eqb j k then o
else who j.

Section Sound.
  Variables (M : interpretation) (is_of : name -> R -> Prop).
  Hypothesis sorts : are_sorts is_of.
  Notation sees := (sees is_of).
  Notation true_in := (qdl_holds M is_of).

  Definition follows_from (v : view) (Q : world -> Prop) (p : formula) : Prop :=
    forall who w z, sees v who w z -> Q w -> holds M p z.

  (** Where [Q] fails, the [unused] objects can be chosen so that [p] fails. *)
  Definition exposes (v : view) (unused : list nat) (Q : world -> Prop) (p : formula) : Prop :=
    forall who w, sorted is_of v who -> ~ Q w -> exists chosen, sorted is_of v chosen /\
      (forall k, ~ In k unused -> chosen k = who k) /\ forall z, sees v chosen w z -> ~ holds M p z.

  Lemma exposed_as_it_is v Q p : exposes v [] Q p -> forall who w z, sees v who w z ->
    holds M p z -> Q w.
  Proof.
    intros exposed who w z seen ?. apply NNPP.
    intros (chosen & _ & same & fails)%(exposed who); [|apply seen].
    apply (fails z); [|easy]. replace chosen with who; [easy|]. extensionality k. symmetry. auto.
  Qed.

  Lemma exposes_plainly v unused (Q : world -> Prop) p :
    (forall who w z, sees v who w z -> holds M p z -> Q w) -> exposes v unused Q p.
  Proof. intros ? who w ? ?. exists who. eauto 7. Qed.

  Lemma exposes_through v unused (Q Q' : world -> Prop) p p' : exposes v unused Q p ->
    (forall w', ~ Q' w' -> exists w, ~ Q w /\
       forall who z', sees v who w' z' -> holds M p' z' -> exists z, sees v who w z /\
         holds M p z) ->
    exposes v unused Q' p'.
  Proof.
    intros exposed step who w' known
      (w & (chosen & ? & ? & fails)%(exposed _ _ known) & onward)%step.
    exists chosen. repeat split; trivial. intros z' seen (z & ? & ?)%(onward _ _ seen).
    now apply (fails z).
  Qed.

  Lemma exposes_and v unused (P Q R : world -> Prop) p q : (forall w, P w -> Q w -> R w) ->
    exposes v unused P p -> exposes v unused Q q -> exposes v unused R (And p q).
  Proof.
    intros both first second who w known false. specialize (both w).
    assert (~ P w \/ ~ Q w)
      as [(chosen & ? & ? & fails)%(first who)|(chosen & ? & ? & fails)%(second who)]
      by tauto; trivial; exists chosen; repeat split; trivial; now intros z ?%fails [].
  Qed.

  Definition formula_sound (f : qdl) : Prop := forall v unused,
    follows_from v (true_in f) (projected f v false unused) /\
    exposes v unused (true_in f) (projected f v true unused).

  Definition program_sound (a : qdl_program) : Prop := forall v who w w' z,
    can_project v a = true -> sees v who w z -> qdl_run M is_of a w w' ->
    reaches M is_of v who (projected_program a v) z w'.

  Lemma weaker f : formula_sound f -> forall v unused who w z,
    sees v who w z -> true_in f w -> holds M (projected f v false unused) z.
  Proof. intros sound v unused. apply sound. Qed.

  Lemma stronger f : formula_sound f -> forall v who w z,
    sees v who w z -> holds M (projected f v true []) z -> true_in f w.
  Proof. intros sound v. apply exposed_as_it_is, sound. Qed.

  Lemma imply_sound p q : formula_sound p -> formula_sound q -> formula_sound (QImply p q).
  Proof.
    intros first second v unused. cbn [projected negb]. split.
    - intros who w z seen true ?. eapply weaker, true, stronger; eassumption.
    - apply (exposes_through _ _ _ _ _ _ (proj2 (second v unused))). intros w false. exists w.
      cbn [qdl_holds] in false. split; [tauto|]. intros who z seen true. exists z. split; [easy|].
      apply true, (weaker _ first _ _ _ _ _ seen). tauto.
  Qed.

  Lemma all_objects_sound i sort p : formula_sound p -> formula_sound (ForAllObjects i sort p).
  Proof.
    intros IH v unused. cbn [projected negb]. split.
    - intros who w z seen true. apply (joined_holds M false). split; [easy|].
      intros k of_sort%objects_In.
      eapply (weaker _ IH), true, seen, of_sort. eauto using sees_bind, has_sort_below.
    - destruct (find _ unused) as [k|] eqn:found; [|now apply exposes_plainly].
      apply find_some in found as [free of_sort]. intros who w known false.
      assert (exists o, is_of sort o /\ ~ true_in p (setting w i o)) as (o & ? & fails)
        by (apply NNPP; contradict false; intros o ?; apply NNPP; eauto).
      apply (proj2 (IH (bind v i k) (filter (fun j => negb (Nat.eqb j k)) unused))
        (choosing who k o)) in fails
        as (chosen & ? & same & fails).
      + exists chosen. split; [easy|]. setoid_rewrite filter_In in same. unfold choosing in same.
        split.
        * intros j ?. rewrite same by tauto. destruct (Nat.eqb_spec j k); congruence.
        * intros z seen. apply fails. specialize (same k). rewrite Nat.eqb_refl in same.
          rewrite <- same by now intros []. eauto using sees_bind, has_sort_below.
      + intros other j has. unfold choosing.
        destruct (Nat.eqb_spec j k) as [->|]; [|now apply known].
        unfold has_sort in *. cbn [followed bind] in has. destruct (nth_error _ k); [|easy].
        apply name_eqb_eq in has, of_sort. congruence.
  Qed.

  (** * Programs *)

  Lemma reaches_real v who w z x r a :
    sees v who w z -> is_real v x = true -> run M a z (update z x r) ->
      reaches M is_of v who a z (setting w x r).
  Proof.
    intros. exists (update z x r). split; [easy|]. split; [now apply sees_real|].
    intros. apply update_elsewhere. congruence.
  Qed.

  Lemma update_sound bound changes : program_sound (Update bound changes).
  Proof.
    intros v who w w' z fits seen ran. destruct bound as [|[i sort] []]; [| |easy].
    { destruct changes as [|[[| | | | | | | | | | | |f [|[] []]] e] []]; try discriminate fits.
      cbn [can_project can_copy projected_program] in *.
      apply both_true in fits as [[? ?]%both_true ?].
      destruct (object_of v x) eqn:?; [|easy]. eapply update_one_reaches; eassumption. }
    apply both_true in fits as [different fitting]. cbn [projected_program].
    assert (shape : forall place e, In (place, e) changes ->
      place = Apply (function_of place) [Var i] /\
                      is_stem v (function_of place) = true /\ can_copy (bind v i 0) e = true)
      by now intros place e [[]%own_function_place ?]%(all_true _ _ _ fitting)%both_true.
    set (named := map _ changes).
    pose proof (fun f k => rewritten_own _ _ _ _ _ _ f (who k) ran) as effect.
    assert (listed : forall place e, In (place, e) changes -> In (function_of place, e) named)
      by (intros place e ?; apply in_map_iff; now exists (place, e)).
    apply update_all_reaches with (w := w); [easy | apply ran | |].
    - intros ? ? k ([place e] & [= <- <-] & change)%in_map_iff of_sort%objects_In. cbn [fst snd].
      destruct (shape _ _ change) as (form & stem & fits).
      pose proof (has_sort_below _ _ _ of_sort) as below.
      repeat split; auto using stem_listed. intros now y still. cbn [run]. f_equal.
      rewrite (can_copy_bind v i 0 k) in fits.
      rewrite (copied_value M _ _ _ _ _ _ (sees_bind _ _ _ _ _ i k still below) fits).
      destruct (effect (function_of place) k)
        as [(o & _ & other & e' & also & at_place & ->)|[_ none]].
      + rewrite (proj1 (shape _ _ also)) in at_place. apply own_place in at_place as [same [= <-]].
        f_equal. apply (no_repeats_function named (function_of place)); [|rewrite same|]; auto.
        unfold named. now rewrite map_map.
      + edestruct (none (who k)); [now apply seen|]. exists place, e. repeat split; trivial.
        rewrite form at 1. now apply own_place.
    - intros f k below. destruct (effect f k) as [(o & ? & place & e & change & at_place & _)|[]];
        [right | now left].
      rewrite (proj1 (shape _ _ change)) in at_place. apply own_place in at_place as [-> [= <-]].
      exists e. split; [auto|]. apply (sort_known is_of v who sorts); trivial. apply seen.
  Qed.

  Lemma update_if_sound i sort place q yes no :
    formula_sound q -> program_sound (UpdateIf i sort place q yes no).
  Proof.
    intros IH v who w w' z
      [_ [[[form stem]%own_function_place fits]%both_true _]%both_true]%both_true seen ran.
    cbn [projected_program].
    pose proof (fun f k => rewritten_own _ _ _ _ _ _ f (who k) ran) as effect.
    cbv beta in effect. destruct ran as [same _]. generalize dependent (function_of place).
    intros f -> stem.
    apply update_all_reaches with (w := w); trivial.
    - intros ? ? k [[= <- <-]|[]] of_sort%objects_In.
      pose proof (has_sort_below _ _ _ of_sort) as below.
      repeat split; auto using stem_listed. intros now y still.
      apply (sees_bind _ _ _ _ _ i k) in still; [|easy].
      rewrite (can_copy_bind v i 0 k) in fits. apply both_true in fits as [].
      destruct (effect f k) as [(o & _ & [_ [= <-]]%own_place & [[true ->]|[false ->]])|[_ none]].
      + left. exists now. repeat split; [eapply weaker; eassumption|]. cbn [run].
        now erewrite copied_value by eassumption.
      + right. exists now. repeat split; [intro; eapply false, stronger; eassumption|].
        cbn [run]. now erewrite copied_value by eassumption.
      + destruct (classic (true_in q (setting w i (who k)))); edestruct (none (who k));
          try now apply seen.
        all: split; [now apply own_place | eauto].
    - intros g k below.
      destruct (effect g k) as [(o & ? & [-> [= <-]]%own_place & _)|[]]; [right | now left].
      exists tt. split; [now left|]. apply (sort_known is_of v who sorts); trivial. apply seen.
  Qed.

  Lemma evolve_sound bound rates q : formula_sound q -> program_sound (Evolve bound rates q).
  Proof.
    intros IH v who w w' z [few%Nat.leb_le fitting]%both_true seen
      (flow & duration & ? & <- & <- & along).
    pose proof (fun t within =>
      flow_seen M is_of v who sorts _ _ _ t z few fitting seen (proj1 (along t within))) as sight.
    destruct (sight 0%R) as [always solved]; [lra|]. cbn [projected_program].
    set (domain := match bound with [] => _ | _ => _ end).
    assert (inside : forall t, (0 <= t <= duration)%R -> holds M domain (seen_as v who (flow t) z)).
    { intros t [_ true]%along. unfold domain.
      destruct bound as [|[i sort] []]; [| |simpl in few; lia].
      - apply (weaker _ IH _ _ _ _ _ (always t)). rewrite <- (binding_none z). now apply true.
      - apply (joined_holds M false). split; [easy|]. intros k of_sort%objects_In.
        apply (weaker _ IH _ _ _ _ _
          (sees_bind _ _ _ _ _ i k (always t) (has_sort_below _ _ _ of_sort))).
        rewrite <- (binding_one i sort (fun _ => who k)). apply true. intros ? ? [[= <- <-]|[]].
        now apply seen. }
    exists (seen_as v who (flow duration) z). split; [|split; [easy|]].
    2: { intros x ? unreal. now rewrite seen_bare, unreal. }
    pose proof (seen_same _ _ _ _ _ seen) as start. destruct (flat_map _ rates).
    - split; [|rewrite <- start; apply inside; lra]. rewrite <- start at 2. extensionality x.
      apply (solved x).
    - exists (fun u => seen_as v who (flow u) z), duration. do 3 (split; [easy|]).
      intros t ?. split; [now apply sight | auto].
  Qed.

  Lemma sorted_follow v who sort o :
    sorted is_of v who -> is_of sort o ->
      sorted is_of (follow v sort) (choosing who (length (followed v)) o).
  Proof.
    intros known ? other k has. pose proof (has_sort_below _ _ _ has) as below.
    unfold has_sort, choosing in *.
    cbn [followed follow] in *. rewrite app_length in below.
    destruct (Nat.eqb_spec k (length (followed v))) as [->|].
    - rewrite nth_error_app2, Nat.sub_diag in has by easy. now apply name_eqb_eq in has as <-.
    - rewrite nth_error_app1 in has by (simpl in below; lia). now apply known.
  Qed.

  Lemma with_object_sound n sort a : program_sound a -> program_sound (WithObject n sort a).
  Proof.
    intros IH v who w w' z fits seen (o & inner & of_sort & ran & ->). cbn [projected_program].
    destruct seen as [neat known scoped reals copies].
    pose proof (sorted_follow _ _ _ _ known of_sort) as more.
    set (k := length (followed v)) in *. set (all := choosing who k o) in *.
    assert (count : length (followed (follow v sort)) = S k)
      by (cbn; rewrite app_length; simpl; lia).
    assert (old : forall j, (j < k)%nat -> all j = who j)
      by (intros j ?; unfold all, choosing; destruct (Nat.eqb_spec j k); [lia | easy]).
    assert (start : sees (follow v sort) all w (seen_as (follow v sort) all w z)).
    { apply seen_sees; trivial. intros i j []%scoped. rewrite count, old by easy.
      split; [lia | easy]. }
    assert (bare : forall x, is_bare x = true -> seen_as (follow v sort) all w z x = z x).
    { intros x ?. rewrite seen_bare by easy.
      destruct (is_real _ x) eqn:real; [symmetry; now apply reals | easy]. }
    replace o with (all k) in ran by (unfold all, choosing; now rewrite Nat.eqb_refl).
    destruct (IH _ _ _ _ _ fits (sees_bind _ _ _ _ _ n k start ltac:(lia)) ran)
      as (z' & body & ends & hidden).
    setoid_rewrite is_real_bind in hidden. exists z'. split; [|split].
    - apply run_sequence_app. exists (seen_as (follow v sort) all w z). split.
      + apply run_choices. intros x unlisted.
        destruct (seen_cases (follow v sort) x) as [(stem & j & [listed below] & -> & ->)|[_ ->]].
        * destruct (Nat.eq_dec j k) as [->|].
          { now rewrite (proj2 (member_In _ _)
              (in_map (fun stem => copy stem k) ("object" :: stems v) _ listed)) in unlisted. }
          unfold slot_worth. rewrite old by lia. apply copies. split; [easy | lia].
        * destruct (is_real _ x) eqn:real; [now apply reals | easy].
      + eexists. split; [split; [reflexivity|] | exact body].
        apply (agreeing_holds M _ _ _ _ _ Truth k start); [lia | easy].
    - split; trivial.
      + intros i j bound. destruct (scoped _ _ bound). split; [easy|]. cbn. unfold update.
        destruct (String.eqb i n) eqn:shadowed; [now apply name_eqb_eq in shadowed as <-|].
        rewrite <- old by easy. apply (sees_scope _ _ _ _ _ ends).
        now rewrite object_of_bind, shadowed.
      + intros x real. destruct (both_true _ _ real) as [? _]. cbn. unfold update.
        destruct (String.eqb x n) eqn:shadowed.
        * rewrite hidden, bare by now rewrite ?shadowed. apply name_eqb_eq in shadowed as <-. auto.
        * apply (sees_reals _ _ _ _ _ ends). now rewrite is_real_bind, shadowed.
      + intros stem j [].
        rewrite (sees_copies _ _ _ _ _ ends) by (split; [easy | cbn [bind followed]; lia]).
        unfold slot_worth. now rewrite old.
    - intros x ? ?. rewrite hidden; auto. now destruct (String.eqb x n).
  Qed.

  Theorem projected_sound f : formula_sound f.
  Proof.
    induction f using qdl_induction with (P0 := program_sound);
      auto using imply_sound, all_objects_sound, update_sound, update_if_sound, evolve_sound,
        with_object_sound.
    1-11: intros v unused; cbn [projected negb].
    12-17: intros v who w w' z fits seen ran; cbn [can_project projected_program] in *.
    - split; [|apply exposes_plainly]; intros who w z seen;
        [apply (guarded_toward M false) | apply (guarded_toward M true)]; intro fits;
        exact (fun it => ltac:(now apply (copied_atom M _ _ _ _ _ _ seen fits))).
    - split; [|apply exposes_plainly]; intros who w z seen false ?; eapply false;
        [eapply stronger | eapply weaker]; eassumption.
    - split; [intros who w z seen []; split; eapply weaker; eassumption|].
      apply (exposes_and _ _ (true_in f1) (true_in f2)); [easy | apply IHf1 | apply IHf2].
    - split; [intros who w z seen []; [left | right]; eapply weaker; eassumption|].
      apply (exposes_through _ _ _ _ _ _ (proj2 (IHf2 v unused))). intros w false. exists w.
      cbn [qdl_holds] in false. split; [tauto|].
      intros who z seen [?%(stronger _ IHf1 _ _ _ _ seen)|]; [tauto | eauto].
    - destruct (imply_sound _ _ IHf1 IHf2 v unused) as [forth there],
        (imply_sound _ _ IHf2 IHf1 v unused) as [back here].
      split; [intros who w z seen []; split; [eapply forth | eapply back]; eassumption|].
      now apply (exposes_and _ _ _ _ _ _ _ (fun w first second => conj first second) there here).
    - destruct (is_real v x) eqn:real; [|split; [easy | now apply exposes_plainly]]. split.
      + intros who w z seen true r. eapply (weaker _ IHf), true. eauto using sees_real.
      + apply (exposes_through _ _ _ _ _ _ (proj2 (IHf v unused))).
        intros w [r ?]%Classical_Pred_Type.not_all_ex_not. exists (setting w x r). split; [easy|].
        intros who z seen true. exists (update z x r). split; [now apply sees_real | apply true].
    - destruct (is_real v x) eqn:real; [|split; [easy | now apply exposes_plainly]].
      split; [|apply exposes_plainly]; intros who w z seen [r true]; exists r; revert true;
        [eapply (weaker _ IHf) | eapply (stronger _ IHf)]; eauto using sees_real.
    - split; [easy|]. destruct (can_project v a) eqn:fits; [|now apply exposes_plainly].
      apply (exposes_through _ _ _ _ _ _ (proj2 (IHf0 v unused))).
      intros w [w' [ran ?]%imply_to_and]%Classical_Pred_Type.not_all_ex_not. exists w'.
      split; [easy|].
      intros who z seen. rewrite holds_every_run.
      destruct (IHf _ _ _ _ _ fits seen ran) as (z' & ? & ? & _). eauto.
    - split; [|now apply exposes_plainly]. destruct (can_project v a) eqn:fits; [|easy].
      intros who w z seen (w' & (z' & ? & ? & _)%(IHf _ _ _ _ _ fits seen) & ?).
      apply holds_some_run.
      eauto using weaker.
    - split; [easy|]. apply exposes_plainly.
      intros who w z seen [[]|(k & of_sort%objects_In & true)]%(joined_holds M true).
      exists (who k).
      split; [now apply seen|]. revert true. eapply (stronger _ IHf).
      eauto using sees_bind, has_sort_below.
    - split; [easy | now apply exposes_plainly].
    - apply both_true in fits as []. rewrite ran. apply reaches_real; trivial.
      cbn [run]. now erewrite copied_value by eassumption.
    - destruct ran as [r ->]. apply reaches_real; trivial. now exists r.
    - destruct ran as [-> ?]. exists z. split; [|easy]. split; [easy | eapply weaker; eassumption].
    - apply both_true in fits as [first second].
      destruct ran as (middle & (now & ? & still & kept)%(IHf _ _ _ _ _ first seen) & rest).
      destruct (IHf0 _ _ _ _ _ second still rest) as (z' & ? & ? & also). exists z'.
      split; [now exists now|]. split; [easy|]. intros. rewrite also; auto.
    - apply both_true in fits as [first second].
      destruct ran as
        [(z' & ? & ?)%(IHf _ _ _ _ _ first seen)|(z' & ? & ?)%(IHf0 _ _ _ _ _ second seen)];
        exists z'; cbn [run]; auto.
    - revert z seen. induction ran as [|w middle w' once _ IH]; intros z seen;
        [exists z; split; [apply stop | easy]|].
      destruct (IHf _ _ _ _ _ fits seen once) as (now & ? & (z' & ? & ? & also)%IH & kept).
      exists z'.
      split; [eapply again; eassumption|]. split; [easy|]. intros. rewrite also; auto.
  Qed.

  Lemma objects_exist functions wanted : exists who, sorted is_of (View functions wanted []) who.
  Proof.
    induction wanted as [|sort rest [who known]] using rev_ind;
      [exists (fun _ => 0%R); now intros ? []|].
    destruct (sorts_nonempty _ sorts sort) as [o of_sort]. eexists.
    exact (sorted_follow _ _ _ _ known of_sort).
  Qed.
End Sound.

Theorem followed_obligation_sound wanted statement : valid (followed_obligation wanted statement) ->
  qdl_valid statement.
Proof.
  unfold followed_obligation. generalize (function_names (parts statement)).
  intros functions always M is_of w sorts _.
  set (v := View functions wanted []) in *. apply NNPP. intro false.
  destruct (objects_exist is_of sorts functions wanted) as [start known].
  destruct (proj2 (projected_sound M is_of sorts statement v (every_object v)) _ _ known false)
    as (who & ? & _ & fails).
  destruct (given_holds _ _ _ _ (always M (seen_as v who w (variables w))))
    as [[[_ bare]%both_true unnamed%negb_true_iff]%both_true shown].
  assert (seen : sees is_of v who w (seen_as v who w (variables w))).
  { apply seen_sees; try easy. intros f listed. split; [exact (all_true _ _ _ bare listed)|].
    intros ->. apply member_In in listed. congruence. }
  apply (fails _ seen), shown. clear shown.
  generalize (fun k => proj1 (every_object_In v k)),
    (I : holds M Truth (seen_as v who w (variables w))).
  generalize Truth. induction (every_object v) as [|k rest IH] in |- *; intros p below ?; [easy|].
  apply IH; [auto using in_cons|]. apply (agreeing_holds M _ _ _ _ _ _ _ seen); auto using in_eq.
Qed.

(** Format 1 refutes nothing. *)
Definition qdl_obligation (advised : list qdl_advice) (statement : qdl) (is_proof : bool) :
  formula :=
  if is_proof
  then followed_obligation
    (flat_map (fun it => match it with Follow sort => [sort] | _ => [] end) advised) statement
  else Truth.

Theorem qdl_obligation_sound advised statement is_proof :
  toward is_proof (valid (qdl_obligation advised statement is_proof)) (qdl_valid statement).
Proof. destruct is_proof; [exact (followed_obligation_sound _ _) | easy]. Qed.
