(** Upper bounds on a probability: a budget that pays for a program covers its chance of success. *)

From DL Require Export Logics.Sdl.Paying.
Local Open Scope R_scope.

Section Upper.
  Variables (M : interpretation) (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variables (inner : sdl -> bool -> formula) (f : quantity) (l : term) (b : name).
  Variables (changed : list name) (s : state) (height ceiling slack : R).
  Notation unread := (every (lacks (named b))).
  Notation true_with p z c := (holds M p (update z b c)).
  Notation framed := (same_except (member changed) s).
  Let it := Bound f (Some l) b false changed.
  Notation pays := (pays is_later advised inner it).
  Notation hit := (exceeds M f (height - slack)).
  Notation chance := (chance M hit (0 >= height)).

  Hypotheses (sound : reduces M inner) (unmeasured : unread (quantity_pieces f)).
  Hypothesis leveled : forall z c, framed z -> value M l (update z b c) = height.

  (** Where the quantity comes within [slack] of the level, the budget is at least [ceiling]. *)
  Hypotheses (below : 0 < ceiling < height) (narrow : slack <= height - ceiling).
  Hypothesis sloped : forall v k, In (Supermartingale v k) (map snd advised) -> 0 < value M k s ->
    slack <= value M k s * (height - ceiling).

  (** Wherever [p] holds with a budget, that budget covers the probability [K]. *)
  Definition covers (I : state -> Prop) (p : formula) (K : state -> R) : Prop :=
    forall z c, I z -> true_with p z c -> 0 <= c /\ K z <= c / ceiling.

  Lemma highest_covered (values : R -> Prop) c :
    0 <= c -> (forall v, values v -> v <= c / ceiling) -> 0 <= c /\ highest values <= c / ceiling.
  Proof. split; [easy|]. apply highest_below; [apply below_quotient; lra | easy]. Qed.

  Lemma on_the_way_covers top z c :
    framed z -> true_with (on_the_way is_later advised inner it top) z c ->
    (height - slack < value M top (update z b c) -> ceiling <= c) ->
      0 <= c /\ (hit z -> ceiling <= c).
  Proof.
    intros near [nonnegative cases] high. unfold it in *. plainly nonnegative. split; [lra|].
    rewrite <- (unread_quantity M b f _ z c unmeasured).
    destruct cases
      as [(v & within & above)%(measured_below _ _ _ _ sound LessEqual _ _ eq_refl)|reached].
    - intros ?%above. cbn [related] in within. lra.
    - plainly reached. rewrite leveled in reached by easy. lra.
  Qed.

  Lemma budget_covers z c :
    framed z -> true_with (on_the_way is_later advised inner it (Var b)) z c ->
    0 <= c /\ (hit z -> ceiling <= c).
  Proof.
    intros near paid. apply (on_the_way_covers _ _ _ near paid). cbn [value]. rewrite update_here.
    lra.
  Qed.

  Section Flow.
    Variables (increments : list increment) (q rest : formula) (K : state -> R) (z : state) (c : R).
    Let d := diffusion_of increments.
    Notation moves := (defines (drift d)).
    Hypothesis none : unread (stochastic_pieces (Sde increments q)).
    Hypothesis paid : forall z' e, same_except moves z z' -> true_with rest z' e ->
      K z' <= e / ceiling.

    Lemma flow_below : 0 <= c -> (hit z -> ceiling <= c) ->
      (forall mean, solves_martingale_problem M d (holds M q) z mean ->
         mean (success hit d (holds M q) K) (c / ceiling)) ->
      0 <= c /\ chance (Sde increments q) K z <= c / ceiling.
    Proof.
      intros ? at_once expected. apply highest_covered; [easy|].
      intros v [[?%at_once ->]|(mean & most%expected & ->)]; [apply below_quotient; lra|].
      apply (lowest_below _ _ _ most); [|apply below_quotient]; lra.
    Qed.

    Lemma potential_covers v steady passing : holds M q z ->
      (forall u, holds M steady u -> holds M (compare_zero LessEqual (twice_generator d v)) u) ->
      (forall z' e, same_except moves z z' -> true_with passing z' e ->
        0 <= e /\ (hit z' -> ceiling <= e)) ->
      true_with (paid_by is_later it d q v steady
                   (And passing (Imply (relaxed is_later (drift d) q false) rest))) z c ->
      0 <= c /\ chance (Sde increments q) K z <= c / ceiling.
    Proof.
      intros inside falls passes (smooth & affordable & everywhere)%given_holds.
      pose proof (unread_formula M b q (proj1 none)) as domain.
      pose proof (fun z' => everywhere_holds M b _ _ _ z' _ everywhere) as known.
      pose (V z' := value M v (update z' b c)). unfold it in affordable. plainly affordable.
      fold (V z) in affordable.
      assert (on_closure : forall z', same_except moves z z' -> closure moves (holds M q) z' ->
                0 <= V z' /\ (hit z' -> ceiling <= V z') /\
                (closure moves (fun z => ~ holds M q z) z' -> ceiling * K z' <= V z')).
      { intros z' same close. destruct (known z' same) as [_ later]. lapply later.
        2: revert close; apply (relaxed_with M b _ _ _ true); intro; apply domain.
        intros [[]%(passes _ _ same) leaving]%budget_set. repeat split; trivial. intro edge.
        apply below_quotient, paid, leaving; try easy.
        revert edge. apply (relaxed_with M b _ _ _ false). intro. now rewrite domain. }
      destruct (on_closure z) as (? & ? & _); [easy | now apply closure_here |].
      apply flow_below; [lra | intuition lra |]. intros mean solution.
      apply (mean_monotone _ _ (proj1 solution) _ (success hit d (holds M q) K) (/ ceiling * V z));
        [|intros; lra | apply below_quotient; [|field_simplify]; lra].
      apply (maximal_inequality M d _ _ K V _ z ceiling (proj1 below) inside
               (potential_generates M b _ _ none v c smooth)); trivial.
      intros z' same within%(domain z' c)%(known z' same)%falls. plainly within. fold d. lra.
    Qed.

    Lemma flow_covered : (forall z', same_except moves z z' -> framed z') ->
      true_with (pays (Sde increments q) rest) z c ->
        0 <= c /\ chance (Sde increments q) K z <= c / ceiling.
    Proof.
      intros near [_ [moving still]]%given_holds.
      pose proof (unread_formula M b q (proj1 none) z c) as domain.
      assert (here : same_except moves z z) by easy.
      destruct (classic (holds M q z)) as [inside|outside].
      2: { destruct still as [|[[? hits]%budget_covers exits%paid]]; auto; [tauto|].
           apply flow_below; trivial. intros mean [laws _]. apply (mean_below _ _ _ _ laws).
           intros path is_one. apply highest_covered; [easy|].
           intros v [t [(long & reached & ->)|[[long _] ->]]];
             rewrite (outside_at_once _ _ _ is_one _ _ outside long) in *; [|easy].
           apply hits in reached. apply below_quotient; lra. }
      specialize (moving (proj2 domain inside)). cbn [level it] in moving. fold d in moving.
      set (by_potential := any_of _) in moving.
      assert (plain : true_with by_potential z c ->
        0 <= c /\ chance (Sde increments q) K z <= c / ceiling).
      { intros ([] & ? & _ & listed & potential)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        revert potential.
        apply potential_covers; [easy | now intros u [] | auto using budget_covers]. }
      destruct (later_advice _ _ _ _) as [|[v k] others] eqn:found; [auto|].
      destruct (is_constant it k) eqn:constant; [|auto]. destruct moving as [positive potential].
      assert (listed : In (Supermartingale v k) (map snd advised)).
      { pose proof (in_eq (v, k) others) as listed. rewrite <- found in listed.
        unfold later_advice in listed.
        destruct is_later; [|easy]. apply advice_about_In in listed as ([] & ? & listed); try easy.
        now destruct listed as [[= <- <-]|[]]. }
      pose proof (fun z' e same => constant_value_with M it k s z' e constant (near z' same))
        as slope.
      cbn [budget it] in slope. plainly positive. rewrite slope in positive by easy.
      specialize (sloped _ _ listed positive). revert potential. apply potential_covers; trivial.
      intros z' e same passing. apply (on_the_way_covers _ _ _ (near _ same) passing).
      cbn [value budget it]. rewrite update_here, leveled, slope by auto. nra.
    Qed.
  End Flow.

  Theorem pays_chance a : forall (I : state -> Prop) rest K, unread (stochastic_pieces a) ->
    survives I (changed_in a) -> (forall z, I z -> framed z) -> covers I rest K ->
    covers I (pays a rest) (chance a K).
  Proof.
    assert (0 < / ceiling) by now apply Rinv_0_lt_compat.
    induction a; intros I rest K none kept near paid z c inside.
    6: pose proof (flow_survives I _ z kept inside); apply flow_covered; auto; intros; apply paid;
      auto.
    all: cbn [Budget.pays Meaning.chance is_lower level budget it changed_in stochastic_pieces]
      in *.
    - intros ?%assigned_with; [|apply none]. now apply paid; [apply survives_update|].
    - intro box. assert (each : forall v, 0 <= c /\ K (update z x v) <= c / ceiling).
      { intro v. apply paid; [now apply survives_update|].
        rewrite <- (unread_binder b x (proj1 none)). apply box. now exists v. }
      apply highest_covered; [apply (each 0) | intros ? [v ->]; apply each].
    - intro tested. plainly tested. rewrite (unread_formula M b p (proj1 none)) in tested.
      specialize (paid z c inside).
      apply highest_covered; [intuition lra|]. intros v [[? ->]|(_ & ? & _)]; [tauto | lra].
    - pose proof (fun v e => paid _ e (survives_update I x z v kept inside)) as each.
      intros (total & pieces & fair)
        %(drawn_pieces M b _ it x rest l z c _ eq_refl eq_refl (proj1 none) each).
      apply (pieces_scaled _ (fun v e => 0 <= e /\ K (update z x v) <= e) ceiling), pieces_above
        in pieces as [?%below_quotient ?]; cbn [is_lower it] in fair;
          [split; unfold Rdiv in *; nra | easy |].
      intros u e []. split; [apply below_quotient; lra | easy].
    - destruct none as [none []%every_app]. apply survives_both in kept as [].
      intros (? & ? & _ & j & k & [? one]%(IHa1 I rest K) & [? other]%(IHa2 I rest K) & fair)
        %(mixed_shares M b _ it _ _ _ _ _ l _ _ eq_refl eq_refl none); trivial.
      cbn in fair. apply highest_covered; [nra|]. intros ? <-.
      apply below_quotient in one, other; [apply below_quotient; nra | easy..].
    - apply every_app in none as []. apply survives_both in kept as []. apply (IHa1 I); auto.
    - apply every_app in none as []. apply survives_both in kept as [].
      intros [[]%(IHa1 I rest K) []%(IHa2 I rest K)]; auto using Rmax_lub.
    - intros ([] & ? & _ & listed & invariant)%advice_about_holds; try easy.
      destruct listed as [<-|[]]. apply induction_holds in invariant as [start step].
      apply (loop_survives _ [b] _ z) in kept.
      assert (rounds : forall n,
        covers (fun now => I now /\ same_except (member (b :: changed_in a)) z now) j
          (Nat.iter n (fun later z => Rmax (K z) (chance a later z)) K)).
      { induction n as [|n IH];
          intros now e [? same] [exit round]%(step now e same (or_intror (in_eq _ _)));
          [auto|].
        apply paid in exit as []; [|easy]. split; [easy|]. apply Rmax_lub; [easy|].
        apply (IHa _ j _ none kept); try easy. now intros ? [?%near]. }
      apply highest_covered; [now apply (rounds O z c) | intros ? [n ->]; now apply rounds].
  Qed.

  Lemma at_the_end_covered :
    covers framed (or_reached it (measured_is is_later advised inner f Less l))
      (fun z => highest (fun c => c = 1 /\ forall u, u < height -> exceeds M f u z)).
  Proof.
    intros z c near [nonnegative cases]. unfold it in *. plainly nonnegative.
    apply highest_covered; [lra|].
    intros ? [-> reaches]. apply below_quotient; [easy|].
    destruct cases as [(v & less & above)%(measured_below _ _ _ _ sound Less _ _ eq_refl)|reached].
    - rewrite leveled in less by easy.
      apply reaches, (unread_quantity M b f _ z c unmeasured), above in less. lra.
    - plainly reached. rewrite leveled in reached by easy. lra.
  Qed.
End Upper.

Lemma soon_below_slopes M s gap (items : list sdl_advice) : 0 < gap ->
  soon (fun slack => forall v k, In (Supermartingale v k) items -> 0 < value M k s ->
          slack <= value M k s * gap).
Proof.
  intro. induction items as [|item rest IH]; [now apply soon_always|].
  destruct (classic (exists v k, item = Supermartingale v k /\ 0 < value M k s))
    as [(v & k & -> & ?)|other].
  - apply (soon_weaken _ _ (soon_both _ _ IH (soon_below (value M k s * gap) ltac:(nra)))).
    intros slack _ [] ? ? [[= <- <-]|]; [lra | eauto].
  - apply (soon_weaken _ _ IH). intros slack _ ? v k [|] ?; [destruct other|]; eauto.
Qed.

Theorem upper_bound_sound M is_later advised inner a f l b p s : reduces M inner ->
  every (lacks (named b)) (stochastic_pieces a) -> every (lacks (named b)) (quantity_pieces f) ->
  (forall z c, same_except (member (changed_in a)) s z -> value M l (update z b c) = value M l s) ->
  holds M (starting is_later advised inner (Bound f (Some l) b false (changed_in a)) a p) s ->
  probability M a (exceeds M f) (value M l s) s <= value M p s.
Proof.
  intros sound ? ? leveled [positive paid%naming_holds]. plainly positive.
  cbn [value budget] in paid.
  set (height := value M l s) in *.
  assert (bounded : forall ceiling, 0 < ceiling < height ->
            probability M a (exceeds M f) height s <= height * value M p s / ceiling).
  { intros ceiling below. assert (gap : 0 < height - ceiling) by lra.
    destruct (soon_once _ _ (soon_below_slopes M s _ (map snd advised) gap) gap)
      as (slack & [] & ?).
    assert (0 <= height * value M p s /\
            reaching M a (exceeds M f) height slack s <= height * value M p s / ceiling)
              as [? most].
    { revert paid.
      apply (pays_chance _ _ _ _ _ _ _ _ s) with (I := same_except (member (changed_in a)) s);
        auto using frame_survives, at_the_end_covered with real. easy. }
    apply lowest_below with (2 := most); [eauto | apply below_quotient; lra]. }
  assert (range : 0 <= probability M a (exceeds M f) height s <= 1) by apply lowest_range.
  apply below_by_any_margin. intros margin ?.
  destruct (soon_once _ 1 (soon_below margin ltac:(easy)) Rlt_0_1) as (share & ? & ?).
  assert (below : 0 < height * (1 - share) < height) by (split; nra).
  pose proof (bounded _ below) as most. apply below_quotient in most; [|easy].
  rewrite Rmult_assoc in most. apply Rmult_le_reg_l in most; nra.
Qed.
