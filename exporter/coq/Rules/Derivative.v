(** Lie derivatives. A term that has one is also continuous along the flow. *)

From DL Require Export Rules.Functions Sequent.

Definition or_zero (rate : option term) : term :=
  match rate with Some e => e | None => natural 0 end.

Definition rates_of (da db : option term) (combine : term -> term -> term) : option term :=
  match da, db with
  | None, None => None
  | _, _ => Some (combine (or_zero da) (or_zero db))
  end.

Section Along.
  Variable system : equations.

  Definition evolves : term -> bool := term_any_free (defines system).

  Fixpoint differentiable (e : term) : bool :=
    match e with
    | Var _ | Num _ => true
    | Neg a | Pow a _ => differentiable a
    | Add a b | Sub a b | Mul a b | Div a b => differentiable a &&& differentiable b
    | Root a (S (S _)) => differentiable a
    | Apply f [a] => if slope f a then differentiable a else negb (evolves e)
    | Apply f [a; b] =>
        if is_power f then differentiable a &&& differentiable b else negb (evolves e)
    | _ => negb (evolves e)
    end.

  (** The derivative of a differentiable term, or [None] when no variable of it evolves. *)
  Fixpoint rate (e : term) : option term :=
    match e with
    | Var x => lookup system x
    | Neg a => option_map Neg (rate a)
    | Add a b => rates_of (rate a) (rate b) Add
    | Sub a b => rates_of (rate a) (rate b) Sub
    | Mul a b => rates_of (rate a) (rate b) (fun da db => Add (Mul da b) (Mul a db))
    | Pow a n => option_map (Mul (Mul (natural (Z.of_nat n)) (Pow a (pred n)))) (rate a)
    | Div a b =>
        match rate b with
        | None => option_map (fun da => Div da b) (rate a)
        | Some db => Some (Div (Div (Sub (Mul (or_zero (rate a)) b) (Mul a db)) b) b)
        end
    | Root a n => option_map (Mul (Div e (Mul (natural (Z.of_nat n)) a))) (rate a)
    | Apply f [a] =>
        match slope f a with Some (d, _) => option_map (Mul d) (rate a) | None => None end
    | Apply _ [a; b] =>
        rates_of (rate a) (rate b)
          (fun da db => Mul e (Add (Mul db (call Ln [a])) (Div (Mul b da) a)))
    | _ => None
    end.

  Definition lie (e : term) : term := or_zero (rate e).

  (** [b <> 0] for every denominator [b] that evolves, and the like for roots and functions, from
      left to right and inside out. *)
  Fixpoint guards (e : term) : list formula :=
    match e with
    | Neg a | Pow a _ => guards a
    | Add a b | Sub a b | Mul a b => guards a ++ guards b
    | Div a b => guards a ++ guards b ++ if rate b then [compare_zero Unequal b] else []
    | Root a _ => if evolves a then guards a ++ [compare_zero Greater a] else []
    | Apply f [a] =>
        match slope f a with
        | Some (_, outer) => if evolves a then guards a ++ outer else []
        | None => []
        end
    | Apply _ [a; b] => if evolves e then guards a ++ guards b ++ [compare_zero Greater a] else []
    | _ => []
    end.

  Lemma constant_no_rate e : evolves e = false -> rate e = None.
  Proof.
    unfold evolves. induction e using term_induction; cbn [rate term_any_free]; intro constant;
      split_tests; rewrite ?IHe, ?IHe1, ?IHe2 by easy; trivial.
    - unfold defines in constant. now destruct (lookup system x).
    - destruct arguments as [|a [|b []]]; trivial; cbn [any every] in *; split_tests.
      + destruct H as [-> _]; [|easy]. now destruct (slope f a) as [[]|].
      + now destruct H as (-> & -> & _).
  Qed.

  Lemma no_rate_constant e : differentiable e = true -> rate e = None -> evolves e = false.
  Proof.
    induction e using term_induction; cbn [differentiable rate]; intros smooth none; split_tests;
      trivial; unfold evolves in *; cbn [term_any_free].
    1: unfold defines; now rewrite none.
    1, 6: destruct (rate e); [discriminate | auto].
    1-4: destruct (rate e1), (rate e2); try discriminate; now rewrite IHe1, IHe2.
    - destruct n as [|[|n]]; split_tests; trivial. destruct (rate e); [discriminate | auto].
    - destruct arguments as [|a [|b []]]; split_tests; trivial; cbn [every] in H.
      + destruct (slope f a) as [[]|]; split_tests; trivial. cbn [any].
        destruct (rate a); [discriminate|]. now destruct H as [-> _].
      + destruct (is_power f); split_tests; trivial. cbn [any].
        destruct (rate a), (rate b); try discriminate. now destruct H as (-> & -> & _).
  Qed.

  Variables (M : interpretation) (flow : R -> state) (t : R).
  Hypothesis solved : solves M system flow t.

  Lemma constant_value e u : evolves e = false -> value M e (flow 0) = value M e (flow u).
  Proof. apply value_same, (solves_constant M _ _ t solved). Qed.

  Lemma constant_rate e :
    evolves e = false -> has_rate (fun u => value M e (flow u)) t (value M (natural 0) (flow t)).
  Proof.
    intro constant. simpl. rewrite Q2R_whole.
    eapply derivable_pt_lim_ext, rate_constant. intro. now apply constant_value.
  Qed.

  Definition derives (e : term) : Prop :=
    differentiable e = true -> every (fun p => holds M p (flow t)) (guards e) ->
    has_rate (fun u => value M e (flow u)) t (value M (lie e) (flow t)).

  Lemma constant_derives e : evolves e = false -> derives e.
  Proof. intros ? _ _. unfold lie. rewrite constant_no_rate by easy. now apply constant_rate. Qed.

  Lemma evolving_rate e : differentiable e = true -> evolves e = true -> rate e = Some (lie e).
  Proof.
    intros smooth moves. unfold lie. destruct (rate e) eqn:none; [easy|].
    now rewrite no_rate_constant in moves.
  Qed.

  Lemma root_sound a n : derives a -> derives (Root a n).
  Proof.
    intro inner. destruct (evolves (Root a n)) eqn:moves; [|now apply constant_derives].
    unfold derives, lie. cbn [differentiable guards rate]. rewrite moves.
    destruct n as [|[|n]]; try easy. change (evolves a = true) in moves. rewrite moves.
    intros smooth [guarded [positive _]]%every_app. rewrite (evolving_rate a) by easy.
    cbn [holds related compare_zero option_map or_zero value natural] in *.
    rewrite Q2R_whole, <- ?INR_IZR_INZ in *.
    apply (rate_compose _ _ _ (inner smooth guarded) (root M _)), rate_root; auto with arith.
  Qed.

  Lemma call_sound f arguments : every derives arguments -> derives (Apply f arguments).
  Proof.
    intro inner. destruct (evolves (Apply f arguments)) eqn:moves; [|now apply constant_derives].
    unfold derives, lie. cbn [differentiable guards rate]. rewrite moves.
    destruct arguments as [|a [|b []]]; try easy.
    - destruct (slope f a) as [[d outer]|] eqn:sloped; [|easy].
      assert (inside : evolves a = true)
        by (revert moves; unfold evolves; simpl; now destruct (term_any_free _ a)).
      rewrite inside. intros smooth [guarded ?]%every_app. rewrite (evolving_rate a) by easy.
      apply (rate_compose _ _ _ (proj1 inner smooth guarded) (fun v => applied M f [v])).
      now apply (slope_sound _ _ _ _ _ outer).
    - destruct (is_power f) eqn:power; [|easy]. apply name_eqb_eq in power as ->.
      rewrite !every_app. intros [smooth_a smooth_b]%both_true (guard_a & guard_b & positive & _).
      destruct inner as (rate_a & rate_b & _). simpl in positive. rewrite Q2R_whole in positive.
      pose proof (rate_power M _ _ _ _ _ (rate_a smooth_a guard_a) (rate_b smooth_b guard_b)
        positive)
        as both.
      unfold lie in both. destruct (rate a) eqn:?, (rate b) eqn:?; try exact both.
      revert moves. unfold evolves. simpl. fold evolves. now rewrite !no_rate_constant.
  Qed.

  Lemma lie_sound e :
    differentiable e = true -> every (fun p => holds M p (flow t)) (guards e) ->
    has_rate (fun u => value M e (flow u)) t (value M (lie e) (flow t)).
  Proof.
    induction e using term_induction; try (now apply root_sound); try (now apply call_sound);
      unfold lie in *; cbn [differentiable guards]; rewrite ?every_app;
      intros smooth guarded; split_tests; try (now apply constant_rate); cbn [rate value].
    - specialize (solved x) as moves. destruct (lookup system x) eqn:found; [exact moves|].
      apply (constant_rate (Var x)). unfold evolves, defines. simpl. now rewrite found.
    - by_differentiation. destruct (rate e); simpl; rewrite ?Q2R_whole; ring.
    - destruct guarded. by_differentiation.
      destruct (rate e1), (rate e2); simpl; rewrite ?Q2R_whole; ring.
    - destruct guarded. by_differentiation.
      destruct (rate e1), (rate e2); simpl; rewrite ?Q2R_whole; ring.
    - destruct guarded. by_differentiation.
      destruct (rate e1), (rate e2); simpl; rewrite ?Q2R_whole; ring.
    - destruct guarded as (? & ? & nonzero). destruct (rate e2) as [db|] eqn:moves.
      + destruct nonzero as [nonzero _]. simpl in nonzero. rewrite Q2R_whole in nonzero.
        pose proof (rate_compose _ _ _ (IHe2 ltac:(easy) ltac:(easy)) _ _
                      (rate_inverse _ _ (inv_nonzero M) nonzero)).
        by_differentiation. simpl. rewrite inv_nonzero by easy. now field.
      + assert (has_rate (fun u => inv M (value M e2 (flow u))) t 0).
        { eapply derivable_pt_lim_ext, (rate_constant (inv M (value M e2 (flow 0)))). intro.
          cbv beta. f_equal. auto using constant_value, no_rate_constant. }
        by_differentiation. destruct (rate e1); simpl; rewrite ?Q2R_whole; ring.
    - by_differentiation. destruct (rate e); simpl; rewrite Q2R_whole, <- ?INR_IZR_INZ; ring.
  Qed.
End Along.

(** * Derivatives by one variable *)

Definition clock (x : name) : equations := [(x, natural 1)].

(** The derivative by [x] of a term that needs no guard for it. *)
Definition polynomial_derivative (p : term) (x : name) : option term :=
  match differentiable (clock x) p, guards (clock x) p with
  | true, [] => Some (lie (clock x) p)
  | _, _ => None
  end.

Lemma polynomial_derivative_sound M p x derivative s t :
  polynomial_derivative p x = Some derivative ->
  has_rate (fun u => value M p (update s x u)) t (value M derivative (update s x t)).
Proof.
  unfold polynomial_derivative. destruct (differentiable _ p) eqn:smooth; [|easy].
  destruct (guards _ p) eqn:unguarded; [|easy]. intros [= <-].
  apply (lie_sound (clock x) M (update s x)); [|easy|now rewrite unguarded].
  intro y. unfold update. simpl. destruct (String.eqb y x); [|easy].
  simpl. rewrite Q2R_whole. apply rate_time.
Qed.
