(** The reduction of SdL is sound, in both formats. *)

From DL Require Export Logics.Sdl.Pathwise Logics.Sdl.Upper Logics.Sdl.Lower.
From DL Require Export Logics.Sdl.Abbreviating.
Local Open Scope R_scope.

Lemma unnamed_lacks key x : outside (sdl_names key) x = true ->
  every (lacks (named x)) (sdl_pieces key).
Proof.
  intros absent%negb_true_iff. apply pieces_lack, not_true_is_false.
  intros (? & ?%member_In & ->%name_eqb_eq)%any_true. unfold sdl_names in absent. congruence.
Qed.

Lemma changed_lacks (own : name -> bool) a : every (lacks own) (stochastic_pieces a) ->
  forall x, In x (changed_in a) -> own x = false.
Proof.
  induction a; intros none y listed; cbn [changed_in] in listed; try easy.
  1: destruct listed as [<-|[]]; exact (target_lacks own _ _ (proj1 none)).
  1, 2: destruct listed as [<-|[]]; exact (binder_lacks own _ (proj1 none)).
  1: apply proj2 in none.
  1, 3, 4: apply every_app in none as []; apply in_app_or in listed as []; auto.
  - apply in_map_iff in listed as ([x e] & <- & listed).
    now apply (diffusion_ignores own _ _ (agree_refl own standard) _ _ none _ (in_eq _ _))
      in listed.
  - auto.
Qed.

Section Sound.
  Variables (M : interpretation) (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variable taken : list name.
  Hypothesis right : faithful is_later advised taken M.
  Hypothesis solvable : has_escape advised = true -> flows_exist.

  Lemma beside_sound stronger itself reduced s (P : Prop) :
    (forall p, itself = Some p -> holds M p s <-> P) -> toward stronger (holds M reduced s) P ->
    toward stronger (holds M (beside stronger itself reduced) s) P.
  Proof.
    destruct itself as [p|]; [|easy]. intro same. specialize (same p eq_refl).
    destruct stronger; cbn [toward beside holds]; tauto.
  Qed.

  Lemma named_sound stronger key reduced s :
    toward stronger (holds M reduced s) (sdl_holds M key s) ->
    toward stronger (holds M (sdl_named is_later advised taken stronger key reduced) s)
      (sdl_holds M key s).
  Proof.
    apply beside_sound. destruct (symbol_for _ _ _ key) as [[]|] eqn:found; [|easy].
    intros ? [= <-]. now apply right.
  Qed.

  Section Inner.
    Variable inner : sdl -> bool -> formula.
    Hypothesis sound : reduces M inner.

    (** A bound is shown, or denied, with some budget that it does not name. *)
    Lemma bound_sound key (at_least : bool) a f l p stronger s (P : Prop) :
      (forall level, l = Some level ->
         related (if at_least then GreaterEqual else LessEqual)
           (probability M a (exceeds M f) (value M level s) s) (value M p s) <-> P) ->
      (forall b, every (lacks (named b)) (sdl_pieces key) ->
         term_any_free (member (changed_in a)) (or_zero l) = false ->
         let it := Bound f l b (Bool.eqb at_least stronger) (changed_in a) in
         if stronger then holds M (starting is_later advised inner it a p) s -> P
         else holds M (denied is_later advised inner key it a p) s -> ~ P) ->
      toward stronger
        (holds M (reduced_bound is_later advised taken inner key at_least a f l p stronger) s) P.
    Proof.
      intros meant paid. apply guarded_toward. intros [_ constant%negb_true_iff]%both_true.
      apply beside_sound.
      - destruct l as [l|]; [|easy]. destruct (symbol_for _ _ _ _) as [[]|] eqn:found; [|easy].
        intros ? [= <-]. cbn [holds]. rewrite (proj2 (right _ _ _ s found) _ _ _ _ eq_refl).
        now apply meant.
      - set (found := any_of _).
        enough (holds M found s -> if stronger then P else ~ P)
          by (destruct stronger; cbn [toward holds]; tauto).
        intros ([] & ? & _ & listed & shown)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        apply given_holds in shown as [none%unnamed_lacks shown]. specialize (paid _ none constant).
        destruct stronger; auto.
    Qed.

    Lemma estimate_sound (lower : bool) a f l b p q s :
      every (lacks (named b)) (Compare Equal l p :: stochastic_pieces a ++ quantity_pieces f) ->
      term_any_free (member (changed_in a)) l = false ->
      holds M (starting is_later advised inner (Bound f (Some l) b lower (changed_in a)) a q) s ->
      let chance := probability M a (exceeds M f) (value M l s) s in
      if lower then value M q s <= chance else chance <= value M q s.
    Proof.
      intros [none []%every_app] constant.
      destruct lower; [apply lower_bound_sound | apply upper_bound_sound]; trivial; intros z c same;
        rewrite (proj1 (unread_sides M b _ _ _ none z c)); symmetry;
          exact (value_same M _ _ _ _ same constant).
    Qed.

    Lemma probability_sound (at_least : bool) a f l p stronger s :
      let key := (if at_least then ProbabilityAtLeast else Probability) a f l p in
      let reduced := reduced_bound is_later advised taken inner key at_least a f (Some l) p in
      toward stronger (holds M (reduced stronger) s) (sdl_holds M key s).
    Proof.
      apply bound_sound; [intros ? [= <-]; now destruct at_least|]. intros b none constant.
      cbv zeta.
      assert (estimate := fun lower q =>
        estimate_sound lower a f l b p q s ltac:(now destruct at_least) constant).
      destruct stronger.
      - intros shown%estimate. destruct at_least; cbn [Bool.eqb sdl_holds] in *; lra.
      - intros ([] & ? & _ & listed & shown)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        destruct shown as [beyond shown%estimate].
        destruct at_least; cbn [Bool.eqb sdl_holds holds is_lower related] in *; lra.
    Qed.

    Lemma exceed_sound a f p b s : every (lacks (named b)) (sdl_pieces (Supremum a f p)) ->
      holds M (denied is_later advised inner (Supremum a f p)
        (Bound f None b true (changed_in a)) a p) s ->
      passes M a (exceeds M f) s (value M p s).
    Proof.
      intros [_ []%every_app] ([] & ? & _ & listed & shown)%advice_about_holds; try easy.
      destruct listed as [<-|[]].
      apply given_holds in shown
        as [[other fresh]%negb_true_iff%both_false [above reached]%naming_holds].
      destruct (unnamed_lacks (Supremum a f p) y (proj2 (negb_true_iff _) fresh))
        as [bound [unread unmeasured]%every_app].
      plainly above. rewrite (proj1 (unread_sides M y _ _ _ bound _ _)) in above.
      exists (value M level s). split; [easy|]. apply lower_bound_sound in reached; trivial.
      - cbn [value] in reached. rewrite update_here in reached.
        rewrite (probability_carried _ M M (agree_refl _ _) a _ _ unread
                   (exceeds_carried _ M M (agree_refl _ _) f unmeasured) _ _ _
                     (same_except_update s y _))
          in reached. lra.
      - intros z c same. cbn [value budget] in *. unfold update at 1. rewrite other. symmetry.
        apply same, not_true_is_false. intros listed%member_In%(changed_lacks _ _ unread).
        unfold named in listed. now rewrite String.eqb_refl in listed.
    Qed.

    Lemma witnessed_sound stronger (is_all : bool) x body (P : state -> Prop) s :
      (forall z, toward stronger (holds M body z) (P z)) ->
      toward stronger
        (holds M (witnessed is_later advised (if is_all then negb stronger else stronger)
                    (if is_all then ForAll else ThereExists) x body) s)
        (if is_all then forall v, P (update s x v) else exists v, P (update s x v)).
    Proof.
      intro each. unfold witnessed.
      destruct (rev _), is_all, stronger; cbn [negb toward] in *; rewrite ?holds_assign;
        cbn [holds]; solve [eauto | intros [v ?]; eauto].
    Qed.

    Theorem sdl_step_sound : reduces M (sdl_step is_later advised taken inner).
    Proof.
      intro p. induction p; intros stronger s; cbn [sdl_step];
        [now destruct stronger | apply named_sound..].
      1-5: repeat match goal with
           | IH : forall (_ : bool) _, toward _ _ _ |- _ =>
               pose proof (IH true s); pose proof (IH false s); clear IH
           end; clear right solvable sound; destruct stronger;
           cbn [toward holds sdl_holds negb] in *; tauto.
      3, 4: specialize (IHp stronger); destruct stronger; cbn [toward holds sdl_holds] in *;
        now apply wins_monotone.
      - now apply (witnessed_sound stronger true).
      - now apply (witnessed_sound stronger false).
      - apply bound_sound; [easy|]. intros b none _. cbv zeta. destruct stronger.
        + destruct none as [_ []%every_app]. now apply supremum_sound.
        + intros ?%exceed_sound never; auto.
      - apply (probability_sound false).
      - apply (probability_sound true).
    Qed.
  End Inner.

  Lemma sdl_reduce_sound room : reduces M (sdl_reduce is_later advised taken room).
  Proof. induction room; [now intros p [] | now apply sdl_step_sound]. Qed.
End Sound.

Theorem sdl_obligation_sound is_later advised statement is_proof :
  (has_escape advised = true -> flows_exist) ->
  toward is_proof (valid (sdl_obligation is_later advised statement is_proof))
    (sdl_valid statement).
Proof.
  intro solvable. unfold sdl_obligation. set (pieces := _ ++ _).
  set (taken := fold_right _ _ pieces).
  destruct is_proof; intros always M s.
  - destruct (proj1 (every_app _ _ _) (names_complete pieces)) as [stated given].
    apply (sdl_carried _ _ _ (abbreviating_agrees advised taken M) _ stated s s); [easy|].
    exact (sdl_reduce_sound _ _ _ _ (abbreviating_faithful is_later _ _ M given) solvable _ _ true s
      (always _ s)).
  - apply (guarded_toward M false _ _ s (sdl_holds M statement s)), always.
    intros none%negb_true_iff.
    now apply sdl_reduce_sound; [apply faithful_unabbreviated|].
Qed.
