(** QdL in format 2: the flows that the reduction accepts, and what it is to follow one. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Binders.

Definition spot_value (w : world) (s : spot R) : R :=
  match s with AtVariable x => variables w x | AtPlace f arguments => functions w f arguments end.

Definition world_of (g : spot R -> R) : world :=
  World (fun f arguments => g (AtPlace f arguments)) (fun x => g (AtVariable x)).

Lemma world_of_value g s : spot_value (world_of g) s = g s.
Proof. now destruct s. Qed.

Lemma same_spots w w' : (forall s, spot_value w s = spot_value w' s) -> w = w'.
Proof.
  intro same. apply same_world; [|intro x; apply (same (AtVariable x))]. extensionality f.
  extensionality arguments. apply (same (AtPlace f arguments)).
Qed.

Definition own (m : motion) : binders := arguments_of (fst m).

Definition place_of (m : motion) : term :=
  match fst m with
  | AtVariable x => Var x
  | AtPlace f arguments => Apply f (map (fun binder => Var (fst binder)) arguments)
  end.

(** [w], with these values for these variables. *)
Definition placed (bound : binders) (values : list R) (w : world) : world :=
  World (functions w) (fold_right (fun it s => update s (fst (fst it)) (snd it)) (variables w)
     (combine bound values)).

Definition values_in (chosen : state) : binders -> list R :=
  map (fun binder => chosen (fst binder)).

Lemma placed_chosen chosen bound w x :
  variables (placed bound (values_in chosen bound) w) x =
    if member (map fst bound) x then chosen x else variables w x.
Proof.
  induction bound as [|[i ?] rest IH]; [easy|]. cbn in *. unfold update at 1.
  now destruct (String.eqb_spec x i) as [->|].
Qed.

Section Motions.
  Context {the_scene : scene}.
  Variables (env : scope) (binds : binders).

  Record is_motion (m : motion) : Prop := {
    own_bound : incl (own m) binds;
    own_distinct : no_repeats (map fst (own m)) = true;
    reads_own : term_any_free
      (fun x => is_own x ||| (member (map fst binds) x &&& outside (map fst (own m)) x))
      (Add (place_of m) (snd m)) = false;
    may_move :
      match fst m with
      | AtVariable x => is_bare x = true /\ ~ In x (names_of env)
      | AtPlace f arguments =>
          is_function c f (length arguments) = true /\ value_sort c f = None /\
          (reserved c = true -> f = "E" -> length arguments <> 1%nat)
      end
  }.

  Lemma motion_found rate m :
    motion_of c binds (standing_of env) rate = Some m -> rate = (place_of m, snd m) /\ is_motion m.
  Proof.
    destruct rate as [[x| | | | | | | | | | | |f terms] e]; try easy; unfold motion_of;
      cbn [fst snd].
    - destruct (can_set _ x) eqn:real; [apply can_set_real in real | easy].
      match goal with |- (if ?b then _ else _) = _ -> _ => destruct b eqn:fine end; intros [= <-].
      apply both_true in fine as [? ?%negb_true_iff]. now repeat split.
    - match goal with |- context [if ?b then option_map _ _ else _] => destruct b eqn:real end;
        [|easy].
      destruct (all_some _) as [arguments|] eqn:found; [cbn [option_map] | easy].
      assert (incl arguments binds /\ terms = map (fun binder => Var (fst binder)) arguments)
        as [? ->].
      { apply all_some_In in found. clear - found.
        induction found as [|t binder ? ? found _ [? ->]]; [easy|].
        pose proof (names_binder_found t binds) as is_it. rewrite found in is_it.
        destruct is_it as [? ->]. auto using incl_cons. }
      match goal with |- (if ?b then _ else _) = _ -> _ => destruct b eqn:fine end; intros [= <-].
      apply both_true in fine as [? ?%negb_true_iff].
      apply both_true in real as [[listed ?]%both_true many]. rewrite map_length in listed.
      repeat split; trivial; [now destruct (value_sort c f)|]. intros some ->. rewrite some in many.
      now destruct arguments as [|? []].
  Qed.

  Variable motions : list motion.
  Hypothesis fits : can_bind_all c binds = true.
  Hypothesis accepted : forall m, In m motions -> is_motion m.
  Let rates := map (fun m => (place_of m, snd m)) motions.

  Definition are_for (m : motion) : list R -> Prop :=
    Forall2 (fun binder v => is_of (snd binder) v) (own m).

  Definition rate_at (m : motion) (values : list R) (u : world) : R :=
    worth M (snd m) (placed (own m) values (within env u)).

  Definition moves (s : spot R) : Prop :=
    exists m values, In m motions /\ are_for m values /\ s = with_arguments (fst m) values.

  Definition obeys (flow : R -> world) (t : R) : Prop :=
    (forall m values, In m motions -> are_for m values ->
     has_rate (fun r => spot_value (flow r) (with_arguments (fst m) values)) t
       (rate_at m values (flow t))) /\
    forall s r, ~ moves s -> spot_value (flow r) s = spot_value (flow 0) s.

  Lemma chosen_are_for m chosen :
    In m motions -> are_objects is_of binds chosen -> are_for m (values_in chosen (own m)).
  Proof.
    intros [inside _ _ _]%accepted objects. unfold are_for.
    induction (own m) as [|[] ? IH]; constructor; apply incl_cons_inv in inside as []; auto.
  Qed.

  Lemma chosen_for m values :
    In m motions -> are_for m values ->
    exists chosen, are_objects is_of binds chosen /\ values = values_in chosen (own m).
  Proof.
    intros [inside distinct _ _]%accepted. induction 1 as [|[i sort] v rest more object _ IH].
    { destruct (varies_somehow _ fits origin) as [here []]. eauto. }
    apply incl_cons_inv in inside as [listed inside].
    apply no_repeats_cons in distinct as [new distinct].
    destruct IH as (chosen & objects & ->); trivial. exists (update chosen i v). split.
    - intros j other ?. unfold update. destruct (String.eqb_spec j i) as [->|]; [|auto].
      apply both_true in fits as [_ once]. now rewrite (no_repeats_function binds i other sort).
    - cbn. rewrite update_here. f_equal. apply map_ext_in. intros binder ?%(in_map fst). symmetry.
      apply update_elsewhere. intros <-. now apply new.
  Qed.

  Lemma own_only m chosen w e :
    In m motions -> e = place_of m \/ e = snd m ->
    worth M e (binding binds chosen w) = worth M e (placed (own m) (values_in chosen (own m)) w).
  Proof.
    intros [inside _ [rate place]%both_false _]%accepted which.
    eapply (value_same (in_world M w)); [|destruct which as [-> | ->]; eassumption].
    intros x [_ foreign]%both_false. rewrite placed_chosen. cbn. fold (among (map fst binds) x).
    rewrite among_member. unfold outside in foreign.
    destruct (member (map fst (own m)) x) eqn:is_own.
    - now apply member_In, (incl_map fst inside), member_In in is_own as ->.
    - now destruct (member (map fst binds) x).
  Qed.

  Lemma own_values m chosen w :
    In m motions ->
    map (fun e => worth M e (binding binds chosen w)) (map (fun binder => Var (fst binder)) (own m))
      =
      values_in chosen (own m).
  Proof.
    intros [inside _ _ _]%accepted. rewrite map_map. apply map_ext_in. intros binder listed. cbn.
    fold (among (map fst binds) (fst binder)). rewrite among_member.
    now apply inside, (in_map fst), member_In in listed as ->.
  Qed.

  Lemma place_worth m chosen u :
    In m motions ->
    worth M (place_of m) (binding binds chosen (within env u)) =
      spot_value u (with_arguments (fst m) (values_in chosen (own m))).
  Proof.
    intro listed. pose proof (may_move _ (accepted _ listed)) as real.
    pose proof (own_only m chosen (within env u) _ listed (or_introl eq_refl)) as same.
    pose proof (own_values m chosen (within env u) listed) as values. unfold place_of, own in *.
    destruct (fst m); cbn [arguments_of] in *.
    - rewrite same. now apply (within_outside env u).
    - rewrite worth_function, values; [easy | now rewrite map_length].
  Qed.

  Lemma variable_moves x : In (Var x) (map fst rates) <-> moves (AtVariable x).
  Proof.
    unfold rates. rewrite map_map, in_map_iff. split.
    - intros ([[] e] & [= ->] & ?). exists (AtVariable x, e), []. now repeat split; [|constructor].
    - intros ([[] e] & ? & ? & _ & [= <-]). now exists (AtVariable x, e).
  Qed.

  Lemma place_moves f arguments w :
    (exists chosen place, are_objects is_of binds chosen /\ In place (map fst rates) /\
     is_place M place (binding binds chosen w) f arguments) <->
    moves (AtPlace f arguments).
  Proof.
    unfold rates. rewrite map_map. setoid_rewrite in_map_iff. split.
    - intros (chosen & ? & ? & (m & <- & listed) & terms & same & ->).
      exists m, (values_in chosen (own m)). do 2 (split; [auto using chosen_are_for|]).
      rewrite <- (own_values m chosen w listed). destruct m as [[] ?]; [easy|].
      now injection same as <- <-.
    - intros (m & values & listed & (chosen & ? & ->)%chosen_for & same); [|easy].
      exists chosen, (place_of m). split; [easy|]. split; [now exists m|].
      rewrite <- (own_values m chosen w listed) in same. destruct m as [[] ?]; [easy|].
      injection same as -> ->. now eexists.
  Qed.

  Lemma bound_rests x : In x (names_of env) -> ~ moves (AtVariable x).
  Proof. now intros ? ([[] ?] & ? & [_ _ _ []]%accepted & _ & [= <-]). Qed.

  Lemma obeys_hides flow t r : obeys flow t -> hides_same env (flow 0) (flow r).
  Proof. intros [_ rests] x ?%bound_rests. now apply (rests (AtVariable x)). Qed.

  Lemma obeys_evolves flow t :
    obeys flow t -> evolves_at M is_of binds rates (fun r => within env (flow r)) t.
  Proof.
    intros [rate rests]. split; [|split].
    - intros chosen ? ? ? (m & [= <- <-] & ?)%in_map_iff. rewrite (own_only m) by auto.
      eapply derivable_pt_lim_ext, rate; auto using chosen_are_for. intro. now rewrite place_worth.
    - intros x r. rewrite variable_moves. intro. apply within_same. intro.
      now apply (rests (AtVariable x)).
    - intros f arguments r never. apply (rests (AtPlace f arguments)).
      intros (chosen & place & ? & ? & ?)%(place_moves _ _ (within env (flow 0))).
      now apply (never chosen place).
  Qed.

  (** A flow of the statement is one of worlds without object variables. *)
  Lemma evolves_obeys u whole t0 :
    whole 0 = within env u -> evolves_at M is_of binds rates whole t0 ->
    exists flow, flow 0 = u /\ (forall r, whole r = within env (flow r)) /\
    forall t, evolves_at M is_of binds rates whole t -> obeys flow t.
  Proof.
    intros start (_ & fixed & _). setoid_rewrite variable_moves in fixed.
    pose (flow r :=
       World (functions (whole r))
         (fun x => if member (names_of env) x then variables u x else variables (whole r) x)).
    assert (same : forall r, whole r = within env (flow r)).
    { intro r. apply same_world; [easy|]. intro x.
      destruct (classic (In x (names_of env))) as [|outer].
      - rewrite fixed, start by now apply bound_rests. now apply within_inside.
      - rewrite within_outside by easy. cbn. now apply not_member in outer as ->. }
    exists flow. split; [|split; [easy|]].
    - unfold flow. rewrite start. apply same_world; [easy|]. intro x. cbn [variables].
      destruct (member _ x) eqn:outer; [easy|]. now apply within_outside, not_member.
    - intros t (rate & _ & rests). split.
      + intros m ? listed (chosen & objects & ->)%chosen_for; [|easy]. unfold rate_at.
        rewrite <- own_only, <- same by auto.
        eapply derivable_pt_lim_ext, (rate chosen (place_of m) _ objects), in_map_iff;
          [|now exists m].
        intro r. cbv beta. now rewrite same, place_worth.
      + intros [x|f arguments] r still; cbn; [now rewrite fixed|]. apply rests.
        intros chosen place ? ? ?. apply still, (place_moves _ _ (whole 0)).
        now exists chosen, place.
  Qed.

  Lemma place_rests f arguments :
    String.prefix "\" f = true \/ value_sort c f <> None \/
    reserved c = true /\ f = "E" /\ length arguments = 1%nat ->
    ~ moves (AtPlace f arguments).
  Proof.
    intros fixed ([[] ?] & ? & [_ _ _ real]%accepted & same%paired_length & [= <- <-]).
    destruct real as ((_ & _ & ?)%function_symbol & ? & ?). cbn in same. intuition congruence.
  Qed.

  Lemma resting_lawful u u' :
    (forall s, ~ moves s -> spot_value u' s = spot_value u s) -> lawful (functions u) ->
    lawful (functions u').
  Proof.
    intros rests [? ? reserve].
    pose proof (fun f arguments fixed => rests _ (place_rests f arguments fixed)) as same.
    cbn in same. split.
    - intros. rewrite same; auto.
    - intros. rewrite same; [auto | right; left; congruence].
    - intro some. specialize (reserve some). unfold can_create in *. cbn [functions] in *.
      destruct (is_population c); setoid_rewrite (fun v => same "E" [v] ltac:(auto)); exact reserve.
  Qed.
End Motions.
