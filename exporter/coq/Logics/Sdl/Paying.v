(** What the conditions on a budget say, for all three kinds of bound. *)

From DL Require Export Logics.Sdl.Carried Logics.Sdl.Integrals Logics.Sdl.Maximal.
Local Open Scope R_scope.

(** * What a program leaves alone *)

(** [I] survives whatever the program changes. *)
Definition survives (I : state -> Prop) (changed : list name) : Prop :=
  forall z z', I z -> same_except (member changed) z z' -> I z'.

Lemma survives_fewer I (some more : list name) : incl some more -> survives I more ->
  survives I some.
Proof.
  intros within kept z z' ? same. apply (kept z); [easy|]. intros x absent.
  apply same, not_true_is_false. intros ?%member_In%within%member_In. congruence.
Qed.

Lemma survives_both I first second : survives I (first ++ second) ->
  survives I first /\ survives I second.
Proof. eauto 6 using survives_fewer, incl_appl, incl_appr, incl_refl. Qed.

Lemma survives_update I x z v : survives I [x] -> I z -> I (update z x v).
Proof.
  intros kept ?. apply (kept z); [easy|]. intros y [other _]%both_false. unfold update.
  now rewrite other.
Qed.

Lemma frame_survives changed s : survives (same_except (member changed) s) changed.
Proof. intros z z'. apply same_except_trans. Qed.

Lemma defines_member system : defines system = member (map fst system).
Proof.
  extensionality x. unfold defines, member. induction system as [|[y e] rest IH]; simpl; [easy|].
  now destruct (String.eqb x y).
Qed.

Lemma flow_survives I d z : survives I (map fst (drift d)) -> I z ->
  forall z', same_except (defines (drift d)) z z' -> I z'.
Proof. rewrite defines_member. eauto. Qed.

Lemma member_insert_all names x : member (insert_all names []) x = member names x.
Proof.
  unfold member. induction names as [|y rest IH]; [easy|]. cbn [insert_all fold_right any].
  now rewrite any_insert, <- IH.
Qed.

Lemma loop_survives I more body z : survives I body ->
  survives (fun now => I now /\ same_except (member (more ++ body)) z now) body.
Proof.
  intros kept first second [? ?] close. split; [now apply (kept first)|].
  apply (survives_fewer _ body _ (incl_appr more (incl_refl _)) (frame_survives _ z) first); easy.
Qed.

(** * Quantities *)

Section Measured.
  Variables (M : interpretation) (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variable inner : sdl -> bool -> formula.

  Definition reduces : Prop :=
    forall p stronger s, toward stronger (holds M (inner p stronger) s) (sdl_holds M p s).

  Hypothesis sound : reduces.

  Lemma measured_below r z f : relation_eqb r GreaterEqual = false -> forall e,
    holds M (measured_is is_later advised inner f r e) z ->
    exists v, related r v (value M e z) /\ forall u, exceeds M f u z -> u < v.
  Proof.
    intro below. induction f as [a|p|f IH k a g _]; intro e; cbn [measured_is exceeds];
      rewrite ?below.
    - eauto.
    - cbn [holds value natural]. rewrite !Q2R_whole. intros [].
      destruct (classic (holds M p z)); [exists 1 | exists 0]; split; auto; intuition lra.
    - destruct (rev _) as [|part _]; [easy|].
      intros [[positive (v & within & above)%IH] never%(sound _ true)].
      cbn in positive. rewrite Q2R_whole in positive. cbn [value sdl_holds] in within, never.
      exists (v + value M k z * value M part z). split; [destruct r; cbn [related] in *; lra|].
      intros u [(top & [_ least] & ?%above)|[_ always]]; [|now destruct never].
      enough (top <= value M part z) by nra. apply least. intros c (level & ? & ?).
      apply Rnot_lt_le. intro. apply never. exists level. split; [lra | easy].
  Qed.

  Lemma measured_above z f : forall e,
    holds M (measured_is is_later advised inner f GreaterEqual e) z ->
    forall u, u < value M e z -> exceeds M f u z.
  Proof.
    induction f as [a|p|f IH k a g _]; intro e; cbn [measured_is exceeds relation_eqb].
    - cbn. intros. lra.
    - cbn [holds value natural related]. rewrite !Q2R_whole.
      intros [|[]] u ?; [left | right; split]; trivial; lra.
    - destruct (rev _) as [|part _]; [easy|]. intros [[positive rest] denied] u ?.
      cbn in positive. rewrite Q2R_whole in positive. set (passed := passes M a (exceeds M g) z).
      assert (beyond : passed (value M part z))
        by (apply NNPP; intro; now apply denied, (sound (Supremum a g part) false)).
      destruct (classic (forall c, passed c)) as [|finite]; [auto | left].
      destruct (completeness passed) as [top lub]; [|eauto|].
      + apply NNPP. contradict finite. intro c. apply NNPP. contradict finite. exists c.
        intros v (level & ? & ?). apply Rnot_lt_le. intro. apply finite. exists level.
        split; [lra | easy].
      + exists top. split; [easy|]. apply (IH _ rest). apply lub in beyond. cbn [value]. nra.
  Qed.
End Measured.

(** * The budget *)

Section Budget.
  Variables (M : interpretation) (b : name).
  Notation true_with p z c := (holds M p (update z b c)).
  Notation unread := (lacks (named b)).
  Let same := agree_refl (named b) M.

  Lemma unread_sides r v w : unread (Compare r v w) -> forall z c,
    value M v (update z b c) = value M v z /\ value M w (update z b c) = value M w z.
  Proof. intros [first second]%(sides_kept _ M M same) z c. auto using same_except_update. Qed.

  Lemma unread_formula p : unread p -> forall z c, true_with p z c <-> holds M p z.
  Proof. intros ? z c. now apply (formula_kept _ M M same), same_except_update. Qed.

  Lemma unread_quantity f u z c : every unread (quantity_pieces f) ->
    exceeds M f u (update z b c) <-> exceeds M f u z.
  Proof. intro. now apply (exceeds_carried _ M M same), same_except_update. Qed.

  Lemma unread_binder x : unread (ForAll x Truth) -> forall z c v,
    update (update z b c) x v = update (update z x v) b c.
  Proof. intros ?%binder_lacks%String.eqb_neq z c v. auto using update_commute. Qed.

  Lemma assigned_with x e rest z c : unread (Compare Equal (Var x) e) ->
    true_with (Box (Assign x e) rest) z c -> true_with rest (update z x (value M e z)) c.
  Proof.
    intro none. rewrite holds_assign, (proj2 (unread_sides _ _ _ none z c)), update_commute;
      [easy|].
    apply target_lacks, String.eqb_neq in none. auto.
  Qed.

  Lemma budget_set e rest z c :
    true_with (Box (Assign b e) rest) z c -> true_with rest z (value M e (update z b c)).
  Proof. now rewrite holds_assign, update_twice. Qed.

  Lemma induction_holds written j step exit z c :
    true_with (by_induction (insert_all written []) j step exit) z c ->
    true_with j z c /\ forall now e, same_except (member written) z now -> e = c \/ In b written ->
      true_with j now e -> true_with exit now e /\ true_with step now e.
  Proof.
    intros [? always]. split; [easy|]. intros now e near free.
    apply (for_all_holds _ _ _ _ _ always).
    intro x. rewrite member_insert_all. intro absent. unfold update.
    destruct (String.eqb_spec x b) as [->|]; [|auto]. destruct free as [|?%member_In]; congruence.
  Qed.

  Lemma integrated_pieces it x rest z c pieces (P : R -> R -> Prop) :
    budget it = b -> unread (ForAll x Truth) ->
      (forall v e, true_with rest (update z x v) e -> P v e) ->
    forall low sum so_far, term_mentions x low = false ->
    true_with (integrated it x rest pieces low sum so_far) z c ->
    true_with so_far z c /\
    exists total, in_pieces P (value M low (update z b c)) total /\
      related (if is_lower it then GreaterEqual else LessEqual)
        (value M sum (update z b c) + total) c.
  Proof.
    intros name other paid. set (here := update z b c).
    induction pieces as [|[high primitive] later IH]; intros low sum so_far free; cbn [integrated].
    { intros [[ends fair] ?]. split; [easy|]. cbn in ends, fair. rewrite Q2R_whole in ends.
      unfold here at 2 in fair. rewrite name, update_here in fair. exists 0.
      rewrite ends, Rplus_0_r. split; [constructor | easy]. }
    intros [[unused%negb_true_iff [derivable unguarded]%both_true]%both_true
      ([[ordered inside] ?] & total & onward & fair)%IH]%given_holds; [|easy].
    split; [easy|]. cbn [value] in fair. rewrite !value_substitute, Rplus_assoc in fair.
    eexists. split; [|exact fair].
    apply (next_piece P _ _ _ (fun v => value M primitive (update here x v))
             (fun v => value M (partial x primitive) (update here x v))); trivial.
    - intro. apply polynomial_derivative_sound. unfold polynomial_derivative. rewrite derivable.
      now destruct (guards _ _).
    - intros v ?. apply paid.
      lapply (inside v); [|cbn; now rewrite update_here, !(value_update M x)].
      unfold with_budget, here. rewrite name, (unread_binder _ other). apply budget_set.
  Qed.

  Lemma drawn_pieces advised it x rest l z c (P : R -> R -> Prop) :
    budget it = b -> level it = Some l -> unread (ForAll x Truth) ->
    (forall v e, true_with rest (update z x v) e -> P v e) ->
      true_with (drawn advised it x rest) z c ->
    exists total, in_pieces P 0 total /\ if is_lower it then total >= c else total <= c.
  Proof.
    unfold drawn. intros name -> other paid ([] & ? & _ & listed & integral)%advice_about_holds;
      try easy.
    destruct listed as [<-|[]].
    apply (integrated_pieces _ _ _ _ _ _ P name other paid) in integral as (_ & total & ? & fair);
      [|easy].
    cbn [value natural] in *. rewrite Q2R_whole, ?Rplus_0_l in *. exists total.
    now destruct (is_lower it).
  Qed.

  Lemma mixed_shares advised it key v w p q l z c :
    budget it = b -> level it = Some l -> unread (Compare Equal v w) ->
    true_with (mixed advised it key v w p q) z c ->
    0 <= value M v z /\ 0 <= value M w z /\ value M v z + value M w z = 1 /\
    exists j k, true_with p z j /\ true_with q z k /\
      let average := value M v z * j + value M w z * k in
      if is_lower it then average >= c else average <= c.
  Proof.
    unfold mixed, with_budget, is_fair. intros -> -> none.
    intros [weights ([] & ? & _ & listed & shares)%advice_about_holds]; try easy.
    destruct listed as [<-|[]], shares as (fair & one%budget_set & other%budget_set).
    destruct (unread_sides _ _ _ none z c) as [<- <-]. cbn in weights, fair.
    rewrite !Q2R_whole in weights. rewrite update_here in fair. do 3 (split; [lra|]).
    do 2 eexists. split; [exact one|]. split; [exact other | now destruct (is_lower it)].
  Qed.

  (** * Flows *)

  Section Flow.
    Variables (increments : list increment) (q : formula).
    Hypothesis none : every unread (stochastic_pieces (Sde increments q)).
    Let d := diffusion_of increments.
    Notation moves := (defines (drift d)).
    Let apart := diffusion_ignores _ M M same _ _ none.

    Lemma everywhere_holds p z z' c : true_with (quantified ForAll (map fst (drift d)) p) z c ->
      same_except moves z z' -> true_with p z' c.
    Proof. rewrite defines_member. eauto using for_all_holds, same_except_both. Qed.

    (** Closures and relaxed formulas do not notice the budget. *)
    Lemma relaxed_with is_later p (wanted : bool) (P : state -> Prop) z c :
      (forall z, P z -> if wanted then true_with p z c else ~ true_with p z c) ->
      closure moves P z -> true_with (relaxed is_later (drift d) p wanted) z c.
    Proof.
      intros implies close. apply relaxed_sound. intros gap positive.
      destruct (close _ positive) as (near & ?%implies & fixed & small). exists (update near b c).
      split; [easy|]. split; [now apply same_except_both|].
      intro x. unfold update. destruct (String.eqb x b); [split_Rabs; lra | easy].
    Qed.

    Lemma potential_generates v c : is_twice_smooth d v = true ->
      generates M d (fun z => value M v (update z b c))
        (fun z => / 2 * value M (twice_generator d v) (update z b c)).
    Proof.
      intros generator%(smooth_generates M).
      exact (generates_fixed M M (named b) d (fun _ => c) apart _ _ generator).
    Qed.

    Lemma bounded_by_holds radius z z' c : same_except moves z z' ->
      true_with (bounded_by d radius) z' c ->
      squared_norm d z' <= value M radius (update z b c).
    Proof.
      intros near [constant%negb_true_iff small]%given_holds. cbn [holds related] in small.
      rewrite (value_same M _ _ _ radius (same_except_both _ _ _ b c near) constant).
      rewrite norm_value in small. now rewrite <- (norm_fixed M M (named b) d (fun _ => c) apart).
    Qed.
  End Flow.
End Budget.

Lemma constant_value_with M it e s z c : is_constant it e = true ->
  same_except (member (ever_changed it)) s z -> value M e (update z (budget it) c) = value M e s.
Proof.
  intros constant%negb_true_iff same. refine (value_same M _ _ _ _ _ constant).
  intros x [other ?]%both_false. unfold update. rewrite other. symmetry. auto.
Qed.

(** Turns what is known of numerals and of the budget into arithmetic. *)
Ltac plainly known :=
  cbn [holds related compare_zero value natural budget level is_lower or_zero] in known;
  rewrite ?Q2R_whole, ?update_here in known.
