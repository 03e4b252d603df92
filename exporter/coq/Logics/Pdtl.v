(** PdTL: closures and what holds almost always, as formulas of plain dL. *)

From DL Require Export Logics.Abbreviations Logics.Dtl Logics.Rarely.

Section Reduce.
  (** [key] is the postcondition, [p] its reduction, and the closure [moves] some variables. *)
  Variables (g : guidance) (stronger : bool) (moves : name -> bool) (key : extended) (p : formula).

  Definition movable : list name := filter moves (extended_names key []).
  Definition moved : list name := filter (fun x => mentions x p) movable.

  Definition has_every_name : bool := negb (in_extended (outside (extended_names key [])) key).

  Definition unabbreviated_closure : formula :=
    let exact := by_advice g (AboutFormula key)
      (fun it => match it with Exact => [exactly stronger p moved] | _ => [] end) in
    let bound :=
      if stronger
      then any_of (by_advice g (AboutFormula key) (fun it =>
             match it with
             | Approach step directions => [approached g (member movable) p step directions]
             | _ => []
             end) ++ [p])
      else if is_advised g (AboutFormula key) (fun it =>
        match it with Relax => true | _ => false end)
      then relaxed true (map (fun x => (x, natural 1)) moved) p true
      else Truth in
    guarded stronger
      (stronger |||
        (has_every_name &&& negb (any_free (fun x => member movable x &&& outside moved x) p)))
      (if exact then bound else (if stronger then Or else And) bound (any_of exact)).

  Definition reduced_closure : formula :=
    match key with
    | Plain q =>
        if any_free (fun x => moves x &&& outside moved x) q then unabbreviated_closure
        else abbreviated g stronger (Closure moved key) unabbreviated_closure
    | _ => unabbreviated_closure
    end.

  (** [about] gives the formula of which an ODE is the whole program. *)
  Definition along (about : extended_program -> extended) (closed : formula) system domain :
    formula :=
    let ode := Hybrid (Ode system domain) in
    if stronger
    then abbreviated g true (about ode) (any_of (by_advice g (AboutProgram ode)
           (fun it => match it with Crossings zeros => [crossing system zeros] | _ => [] end) ++
             [p]))
    else guarded false
           (has_every_name &&&
             all (fun x => moves x ||| outside (extended_names key []) x) (map fst system))
           (abbreviated g false (about ode)
             (And closed (never_fails_for_a_while system domain (own g) p))).

  Definition reduced_almost (about : extended_program -> extended) (a : extended_program) :
    formula :=
    let closed := reduced_closure in at_parts g stronger closed (along about closed) (in_time a).
End Reduce.

Lemma member_filter test names x : member (filter test names) x = member names x &&& test x.
Proof.
  apply eq_true_iff_eq. rewrite member_In, filter_In, <- member_In.
  destruct (member names x); intuition.
Qed.

Lemma defines_each names e x : defines (map (fun y => (y, e)) names) x = member names x.
Proof.
  unfold defines, member. induction names as [|y rest IH]; simpl; [easy|].
  now destruct (String.eqb x y).
Qed.

Lemma any_of_last M conditions last s :
  holds M (any_of (conditions ++ [last])) s -> holds M (any_of conditions) s \/ holds M last s.
Proof. destruct conditions; [auto|]. cbn [app any_of]. now rewrite fold_left_app. Qed.

Lemma any_of_each (Q : formula -> Prop) conditions :
  (forall p q, Q p -> Q q -> Q (Or p q)) -> (conditions = [] -> Q Falsity) ->
  (forall p, In p conditions -> Q p) -> Q (any_of conditions).
Proof.
  intros either none each. destruct conditions as [|first rest]; [auto|]. clear none. cbn [any_of].
  revert first each. induction rest as [|next rest IH]; intros first each; [apply each, in_eq|].
  apply IH. intros p [<-|]; [apply either|]; apply each; simpl; auto.
Qed.

Section Sound.
  Variables (g : guidance) (M : interpretation) (moves : name -> bool) (key : extended)
    (p : formula).
  Hypotheses (right : faithful g M) (clean : in_extended (own g) key = false).
  Notation P := (extended_holds M key).
  Let kept : local (own g) P := extended_local _ M _ clean.

  Lemma moved_moves x : member (moved moves key p) x = true -> moves x = true.
  Proof. unfold moved, movable. rewrite !member_filter. intro. now split_tests. Qed.

  Lemma closure_in_names (first second : name -> bool) s : has_every_name key = true ->
    (forall x, member (extended_names key []) x = true -> first x = true -> second x = true) ->
    closure first P s -> closure second P s.
  Proof.
    intros complete%negb_true_iff wider. apply closure_moving.
    apply (local_fewer _ _ _ (extended_local _ M _ complete)). intros x ?%negb_false_iff.
    destruct (first x) eqn:?; [now rewrite wider | easy].
  Qed.

  Lemma unabbreviated_sound stronger s : (forall z, toward stronger (holds M p z) (P z)) ->
    toward stronger (holds M (unabbreviated_closure g stronger moves key p) s) (closure moves P s).
  Proof.
    intro goals. apply guarded_toward. cbv zeta.
    set (exact := by_advice g _ (fun it => match it with Exact => _ | _ => _ end)).
    assert (each : forall q, In q exact -> q = exactly stronger p (moved moves key p))
      by (intros q ([] & listed)%by_advice_In; try easy; now destruct listed as [<-|[]]).
    clearbody exact. pose proof (exactly_sound M stronger p (moved moves key p) s) as definition.
    destruct stronger; cbn [toward] in *.
    - set (bound := any_of (_ ++ _)). intros _ shown.
      assert (holds M bound s \/ holds M (any_of exact) s) as [[found|]%any_of_last|found]
        by (destruct exact; auto).
      + apply by_advice_holds in found as ([] & ? & listed & near); try easy.
        destruct listed as [<-|[]].
        apply (approached_sound g M _ _ _ _ P s kept goals) in near. revert near.
        apply closure_wider.
        intro. unfold movable. rewrite member_filter. intro. now split_tests.
      + auto using closure_here.
      + apply any_of_holds in found as (q & ->%each & close%definition).
        apply (closure_wider _ _ _ _ moved_moves), (closure_monotone _ _ _ _ goals), close.
    - intros [complete unused%negb_true_iff]%both_true close.
      apply (closure_in_names _ (member (movable moves key)) _ complete) in close;
        [|unfold movable; intros x; rewrite member_filter; now intros ->].
      apply (closure_monotone _ _ _ _ goals), (closure_moving _ (member (moved moves key p)))
        in close;
        [|intros z z' same; now apply (holds_same M _ _ _ _ same unused)].
      set (bound := if is_advised _ _ _ then _ else _). assert (holds M bound s).
      { unfold bound. destruct (is_advised _ _ _); [|easy]. apply (relaxed_sound _ _ _ _ _ true).
        revert close. apply closure_wider. intro. now rewrite defines_each. }
      destruct exact; [easy|]. split; [easy|].
      apply (any_of_each (fun q => holds M q s)); [now left | easy | intros q ->%each; auto].
  Qed.

  Theorem reduced_closure_sound stronger s : (forall z, toward stronger (holds M p z) (P z)) ->
    toward stronger (holds M (reduced_closure g stronger moves key p) s) (closure moves P s).
  Proof.
    intros inner%(unabbreviated_sound _ s). unfold reduced_closure. pose proof moved_moves as fewer.
    generalize dependent (unabbreviated_closure g stronger moves key p). intros reduced inner.
    generalize dependent (moved moves key p). intros names fewer. clear kept clean.
    destruct key as [q| | | | | | | | | | | | | | | |]; trivial.
    destruct (any_free _ q) eqn:unused; [easy|].
    assert (same : extended_holds M (Closure names (Plain q)) s <-> closure moves (holds M q) s).
    { cbn [extended_holds]. rewrite (functional_extensionality _ _ (among_member names)).
      split; [now apply closure_wider|]. apply closure_moving. intros z z' same.
      now apply (holds_same M _ _ _ _ same unused). }
    pose proof (abbreviated_sound g M stronger (Closure names (Plain q)) reduced s right) as sound.
    change (extended_holds M (Plain q)) with (holds M q) in *.
    destruct stronger; cbn [toward] in *; tauto.
  Qed.

  Theorem reduced_almost_sound stronger about a s :
    (forall z, toward stronger (holds M p z) (P z)) -> in_extended_program (own g) a = false ->
    (forall b z, extended_holds M (about b) z = almost_always M moves (in_time b) P z) ->
    toward stronger (holds M (reduced_almost g stronger moves key p about a) s)
      (almost_always M moves (in_time a) P s).
  Proof.
    intros goals absent meaning.
    pose proof (fun z => reduced_closure_sound stronger z goals) as closed.
    apply at_parts_sound; [now apply closure_carried | easy | | now rewrite in_time_occurs].
    generalize dependent (reduced_closure g stronger moves key p).
    intros c closed system domain plain.
    split; [now apply hardly_carried|]. clear s. intro s. unfold along.
    pose proof (fun reduced z =>
      abbreviated_cases g M (about (Hybrid (Ode system domain))) reduced z right)
      as cases. specialize (meaning (Hybrid (Ode system domain))).
    destruct stronger; cbn [toward] in *.
    - intros [? box]. split; [auto|]. revert box. set (crossings := by_advice _ _ _). intro box.
      apply (rarely_shown _ _ _ _ (any_of crossings)).
      + apply any_of_each; [apply rare_or | intro; apply rare_falsity|].
        intros q ([] & listed)%by_advice_In; try easy. destruct listed as [<-|[]].
        apply crossing_rare.
      + intros s' [onward|[|]%any_of_last]%box%cases; auto. rewrite meaning in onward. left.
        apply onward.
    - intros [close rarely]. split; [auto|]. intros s' ran.
      apply (guarded_toward M false _ _ s' True); [|easy]. intros [complete moving]%both_true _.
      pose proof (rarely_later _ _ _ _ _ _ rarely ran) as later.
      assert (there : closure moves P s').
      { destruct (rarely_closure _ _ _ _ _ _ rarely ran) as [->|near]; [easy|]. revert near.
        apply closure_in_names; [easy|]. intros x listed. unfold defines.
        destruct (lookup system x) eqn:found; [|easy].
        apply lookup_In, (in_map fst), (all_true _ _ _ moving) in found. unfold outside in found.
        cbn [fst] in found. rewrite listed in found. now destruct (moves x). }
      apply cases; [now rewrite meaning|]. split; [auto | now apply (rarely_not_for_a_while M P)].
  Qed.
End Sound.
