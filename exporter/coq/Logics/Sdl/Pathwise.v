(** Upper bounds on a supremum: under a budget that pays for a program, no level above the budget
    has a chance. *)

From DL Require Export Logics.Sdl.Paying.
Local Open Scope R_scope.

Section Pathwise.
  Variables (M : interpretation) (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variables (inner : sdl -> bool -> formula) (f : quantity) (b : name) (changed : list name).
  Variables (c : R).
  Notation unread := (every (lacks (named b))).
  Hypotheses (sound : reduces M inner) (unmeasured : unread (quantity_pieces f)).
  Notation true_with p z := (holds M p (update z b c)).
  Notation pays := (pays is_later advised inner (Bound f None b false changed)).

  Lemma not_exceeded z u :
    c <= u -> true_with (measured_is is_later advised inner f LessEqual (Var b)) z ->
    ~ exceeds M f u z.
  Proof.
    intros ? (v & within & above)%(measured_below _ _ _ _ sound LessEqual _ _ eq_refl).
    rewrite <- (unread_quantity M b f u z c unmeasured). intros ?%above. plainly within. lra.
  Qed.

  Definition excludes (I : state -> Prop) (p : formula) (K : state -> R) : Prop :=
    forall z, I z -> true_with p z -> K z <= 0.

  Variables near height : R.
  Hypotheses (beyond : c <= near) (higher : c < height).
  Notation chance := (chance M (exceeds M f near) (0 >= height)).

  Lemma flow_excluded increments q I rest K : unread (stochastic_pieces (Sde increments q)) ->
    survives I (changed_in (Sde increments q)) -> excludes I rest K ->
    excludes I (pays (Sde increments q) rest) (chance (Sde increments q) K).
  Proof.
    intros [unmentioned _] kept safe z framed [_ [moving still]]%given_holds.
    pose proof (unread_formula M b q unmentioned) as domain. cbn [level] in moving.
    set (d := diffusion_of increments) in *.
    assert (passing : forall z', same_except (defines (drift d)) z z' ->
              holds M q z /\ closure (defines (drift d)) (holds M q) z' \/
              ~ holds M q z /\ z' = z ->
              ~ exceeds M f near z' /\ (closure (defines (drift d)) (fun u => ~ holds M q u) z' ->
                K z' <= 0)).
    { intros z' same [[inside%(domain z c) close]|[outside ->]].
      - destruct (everywhere_holds M b _ _ _ _ _ (moving inside) same) as [below leaving].
        { revert close. apply (relaxed_with M b _ _ _ true). intro. apply domain. }
        split; [now apply not_exceeded|]. intro edge.
        apply safe; [now apply (flow_survives I d z)|].
        apply leaving. revert edge. apply (relaxed_with M b _ _ _ false). intro. now rewrite domain.
      - destruct still as [?%domain|[]]; [easy|]. auto using not_exceeded. }
    apply highest_below; [lra|]. intros v [[hit _]|(mean & [laws _] & ->)].
    { now destruct (passing z); [|destruct (classic (holds M q z)); auto using closure_here|]. }
    apply lowest_below with 0; [|lra..]. apply (mean_below _ _ _ _ laws). intros path is_one.
    apply highest_below; [lra|]. intros v [t success].
    assert (long : lasts d (holds M q) path t) by (destruct success as [[]|[[] _]]; easy).
    destruct (passing _ (path_frame _ _ _ is_one t)) as [? exits].
    - destruct (classic (holds M q z)); eauto using lasts_closure, outside_at_once.
    - destruct success as [|[?%(leaves_closure _ _ _ is_one) ->]]; tauto.
  Qed.

  Theorem pays_pathwise a : forall I rest K, unread (stochastic_pieces a) ->
    survives I (changed_in a) -> excludes I rest K -> excludes I (pays a rest) (chance a K).
  Proof.
    induction a; intros I rest K none kept safe; try (now apply flow_excluded); intros z framed;
      cbn [Budget.pays Meaning.chance is_lower level changed_in stochastic_pieces] in *.
    - intros ?%assigned_with; [|apply none]. now apply safe; [apply survives_update|].
    - intro box. apply highest_below; [lra|]. intros ? [v ->].
      apply safe; [now apply survives_update|].
      rewrite <- (unread_binder b x (proj1 none)). apply box. now exists v.
    - intro tested. plainly tested. rewrite (unread_formula M b p (proj1 none)) in tested.
      specialize (safe z framed). apply highest_below; [lra|]. intros v [[? ->]|]; intuition lra.
    - intro each. apply lowest_below with 0; [|lra..]. exists (fun _ => 0). split; [ring|].
      intros v ?. apply soon_always. intros h ?. enough (K (update z x v) <= 0) by (split; nra).
      apply safe; [now apply survives_update|]. rewrite <- (unread_binder b x (proj1 none)).
      apply each. cbn. now rewrite !Q2R_whole, update_here.
    - destruct none as [none []%every_app]. apply survives_both in kept as [].
      intros (weights & one%(IHa1 I rest K) & other%(IHa2 I rest K)); trivial. plainly weights.
      destruct (unread_sides M b _ _ _ none z c) as [<- <-]. apply highest_below; [lra|].
      intros ? <-. nra.
    - apply every_app in none as []. apply survives_both in kept as []. apply (IHa1 I); auto.
    - apply every_app in none as []. apply survives_both in kept as [].
      intros [?%(IHa1 I rest K) ?%(IHa2 I rest K)]; trivial. now apply Rmax_lub.
    - intros ([] & ? & _ & listed & invariant)%advice_about_holds; try easy.
      destruct listed as [<-|[]]. apply induction_holds in invariant as [start step].
      apply highest_below; [lra|]. intros ? [n ->]. apply (loop_survives _ [] _ z) in kept.
      enough (excludes (fun now => I now /\ same_except (member (changed_in a)) z now) j
                (Nat.iter n (fun later z => Rmax (K z) (chance a later z)) K)) as never
                  by now apply never.
      induction n as [|n IH]; intros now [? same] []%(step now c same (or_introl eq_refl)); [auto|].
      apply Rmax_lub; [auto | now apply (IHa _ j _ none kept IH)].
  Qed.
End Pathwise.

Theorem supremum_sound M is_later advised inner a f b p s : reduces M inner ->
  every (lacks (named b)) (stochastic_pieces a) -> every (lacks (named b)) (quantity_pieces f) ->
  holds M (starting is_later advised inner (Bound f None b false (changed_in a)) a p) s ->
  ~ passes M a (exceeds M f) s (value M p s).
Proof.
  intros sound ? unmeasured paid%naming_holds (height & ? & likely). revert likely.
  apply Rle_not_lt.
  apply lowest_below with (reaching M a (exceeds M f) height (height - value M p s) s); [| |lra].
  { eexists. split; [|reflexivity]. lra. }
  revert paid. apply pays_pathwise with (I := fun _ => True); try easy; [lra|].
  intros z _ never%(not_exceeded _ _ _ _ _ _ _ sound unmeasured _ _ (Rle_refl _)).
  apply highest_below; [lra|]. intros v [_ reaches]. destruct never. auto.
Qed.
