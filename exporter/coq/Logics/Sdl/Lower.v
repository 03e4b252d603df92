(** Lower bounds on a probability: a claim that a program honours is at most its chance of
    success. *)

From DL Require Export Logics.Sdl.Paying Logics.Sdl.Escape.
Local Open Scope R_scope.

Lemma no_repeats_NoDup names : no_repeats names = true -> NoDup names.
Proof.
  induction names as [|x rest IH]; [constructor|]. intros [new%negb_true_iff ?]%both_true.
  constructor; [|auto]. rewrite <- member_In. congruence.
Qed.

Section Lower.
  Variables (M : interpretation) (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variables (inner : sdl -> bool -> formula) (f : quantity) (l : term) (b : name).
  Variables (changed : list name) (s : state) (height slack : R).
  Notation unread := (every (lacks (named b))).
  Notation true_with p z c := (holds M p (update z b c)).
  Notation framed := (same_except (member changed) s).
  Let it := Bound f (Some l) b true changed.
  Notation pays := (pays is_later advised inner it).
  Notation hit := (exceeds M f (height - slack)).
  Notation chance := (chance M hit (0 >= height)).

  Hypotheses (sound : reduces M inner) (unmeasured : unread (quantity_pieces f)) (wide : 0 < slack).
  Hypothesis leveled : forall z c, framed z -> value M l (update z b c) = height.
  Hypothesis solvable : has_escape advised = true -> flows_exist.

  (** Wherever [p] holds with a claim, the probability [K] falls [short] of that claim at most. The
      rounds of a loop make up for what is short. *)
  Definition honours (I : state -> Prop) (short : R) (p : formula) (K : state -> R) : Prop :=
    forall z c, I z -> true_with p z c -> c - short <= K z.

  Lemma gain_constant e z c : is_constant it e = true -> framed z ->
    value M e (update z b c) = value M e s.
  Proof. apply (constant_value_with M it). Qed.

  Lemma settled_holds success z c : true_with (settled_by it success) z c ->
    c <= 0 \/ c <= 1 /\ true_with success z c.
  Proof. unfold settled_by, it. intro settled. now plainly settled. Qed.

  Section Flow.
    Variables (increments : list increment) (q rest : formula) (K : state -> R).
    Variables (z : state) (c short : R).
    Let d := diffusion_of increments.
    Notation moves := (defines (drift d)).
    Hypotheses (none : unread (stochastic_pieces (Sde increments q))) (allowed : 0 <= short).
    Hypothesis near : forall z', same_except moves z z' -> framed z'.
    Hypothesis paid : forall z' e, same_except moves z z' -> true_with rest z' e ->
      e - short <= K z'.
    Let reached := level_reached it.

    Lemma reached_hits z' : framed z' -> true_with reached z' c -> hit z'.
    Proof.
      intros ?. rewrite <- (unread_quantity M b f _ z' c unmeasured).
      unfold reached, level_reached, it.
      cbn [measured level]. destruct f; try easy. cbn. rewrite leveled by easy. lra.
    Qed.

    Lemma reached_closed : is_constructible d reached = true ->
      exists G, continuous d G /\ forall z', true_with reached z' c <-> 0 <= G z'.
    Proof.
      unfold reached, level_reached, it. cbn [measured level]. destruct f as [e| |].
      2, 3: exists (fun _ => -1); split; [apply continuous_constant | simpl; intuition lra].
      intros steady%smooth_regular%(regular_continuous M).
      exists (fun z' => value M (Sub e l) (update z' b c)).
      split; [exact (continuous_fixed (named b) d (fun _ => c) _ steady) | intro; simpl; lra].
    Qed.

    Lemma escape_honoured v u radius : holds M q z -> ~ true_with reached z c ->
      true_with (escaping is_later it d q rest v u radius) z c ->
      constructible d (holds M q) /\
      forall mean most, solves_martingale_problem M d (holds M q) z mean ->
        mean (success hit d (holds M q) K) most -> c - short <= most.
    Proof.
      intros inside short_of
        ([[potential timer]%both_true [? (G & gap & reaches)%reached_closed]%both_true]%both_true &
         affordable & everywhere)%given_holds.
      split; [now apply constructible_holds|]. intros mean most solution expected.
      pose proof (unread_formula M b q (proj1 none)) as domain. unfold it in affordable.
      plainly affordable.
      pose proof (fun z' => everywhere_holds M b _ _ _ z' _ everywhere) as known.
      fold reached in known.
      assert (going : forall z', holds M q z' /\ G z' < 0 -> true_with (And q (Not reached)) z' c).
      { intros z' []. cbn [holds]. rewrite domain, reaches. split; [easy | lra]. }
      pose proof (fun z' same it => proj1 (known z' same) (going z' it)) as steady.
      enough (value M v (update z b c) - short <= most) by lra. revert solution expected.
      apply (escape_inequality M d _ _ K G _ _ _ _ z short
               (potential_generates M b _ _ none v c potential)
               (potential_generates M b _ _ none u c timer) gap); trivial.
      - rewrite reaches in short_of. split; [easy | lra].
      - destruct (all _ (coefficients d)) eqn:affine; [now apply affine_confined|].
        apply (bounded_confined M d z _ (value M radius (update z b c))).
        intros z' same [_ ?]%(steady z' same). now apply (bounded_by_holds M b _ _ none).
      - intros z' ? ?%reaches. auto using reached_hits.
      - intros z' same rates%(steady z' same). fold d.
        destruct (all _ (coefficients d)); [|apply proj1 in rates]; plainly rates; lra.
      - intros z' same close%(relaxed_with M b _ is_later _ true _ _ c going)%(known z' same).
        destruct close as [bounds exits]. plainly bounds. do 2 (split; [lra|]). intros ? edge.
        destruct exits as [?%reaches|exits]; [lra|].
        enough (value M v (update z' b c) - short <= K z') by lra.
        apply (paid _ _ same), budget_set, exits. revert edge.
        apply (relaxed_with M b _ _ _ false). intro. now rewrite domain.
    Qed.

    Lemma flow_honoured : true_with (pays (Sde increments q) rest) z c ->
      c - short <= chance (Sde increments q) K z.
    Proof.
      intros [[different smooth]%both_true [void|[certain cases]]%settled_holds]%given_holds.
      { eapply Rle_trans, highest_range. lra. }
      assert (here : same_except moves z z) by easy.
      destruct (classic (true_with reached z c)) as [?%reached_hits|short_of]; [|auto|].
      { apply highest_above with 1; [auto | lra..]. }
      enough (exists mean, solves_martingale_problem M d (holds M q) z mean /\
                forall most, mean (success hit d (holds M q) K) most -> c - short <= most)
                  as (mean & ? & ?).
      { apply highest_above with (lowest (mean (success hit d (holds M q) K)));
          [eauto | apply lowest_above; [lra | easy] | lra]. }
      pose proof (unread_formula M b q (proj1 none) z c) as domain.
      destruct cases as [|[[inside%domain moving]|[outside ended%(paid _ _ here)]]]; [easy|..].
      - apply advice_about_holds in moving as ([] & ? & given & listed & escapes); try easy.
        destruct listed as [<-|[]]. apply escape_honoured in escapes as [measurable honoured];
          trivial.
        destruct (solvable (escape_listed _ _ _ _ given) M increments (holds M q) z) as [mean ?];
          eauto.
        + now apply no_repeats_NoDup.
        + intros e ?%(all_true _ _ _ smooth). now apply regular_continuous, smooth_regular.
      - cbn [holds] in outside. rewrite domain in outside.
        destruct (standing_solves M d _ z outside) as [still solution].
        eexists. split; [exact solution|]. intro most. apply Rle_trans.
        apply highest_above with (K z); [|lra..]. exists 0. eauto using leaves_at_once.
    Qed.
  End Flow.

  Section Loop.
    Variables (body : stochastic) (rest : formula) (K : state -> R) (I : state -> Prop) (short : R).
    Hypotheses (kept : survives I (changed_in body)) (near : forall z, I z -> framed z).
    Hypotheses (allowed : 0 <= short) (range : is_chance K) (paid : honours I short rest K).
    Hypothesis once : forall (I : state -> Prop) short rest K,
      survives I (changed_in body) -> (forall z, I z -> framed z) -> 0 <= short -> is_chance K ->
      honours I short rest K -> honours I short (pays body rest) (chance body K).
    Let within n := Nat.iter n (fun later z => Rmax (K z) (chance body later z)) K.

    Lemma within_range n : is_chance (within n).
    Proof. apply rounds_range; [apply chance_range | easy]. Qed.

    Lemma within_loop n z : within n z <= chance (SLoop body) K z.
    Proof. apply highest_above with (within n z); [now exists n | lra | apply within_range]. Qed.

    Lemma unrolled_honoured (times : list unit) :
      forall later n, honours I short later (within n) ->
      honours I short (fold_left (fun later _ => Or rest (pays body later)) times later)
        (chance (SLoop body) K).
    Proof.
      induction times as [|? times IH]; intros later n honoured.
      - intros z c ? ?. eapply Rle_trans, within_loop. now apply honoured.
      - apply (IH _ (S n)). intros z c ? [|]; apply Rmax_Rle; [left; now apply paid | right].
        apply (once I short later); auto using within_range.
    Qed.

    (** After [n] rounds the claim has risen by [n] times the gain, and it is still at most 1. *)
    Lemma rounds_honoured j gain z c : I z -> is_constant it gain = true -> 0 < value M gain s ->
      true_with (by_induction (insert_all (b :: changed_in body) []) j
                   (settled_by it (Or rest (with_budget it (Add (Var b) gain) (pays body j))))
                   (Compare LessEqual (Var b) (natural 1))) z c ->
      c - short <= chance (SLoop body) K z.
    Proof.
      intros inside constant positive [start step]%induction_holds.
      pose (J now := I now /\ same_except (member (b :: changed_in body)) z now).
      assert (rounds : forall n, honours J (Rmax short (1 - INR n * value M gain s)) j (within n)).
      { induction n as [|n IH];
          intros now e [? same] [certain round]%(step now e same (or_intror (in_eq _ _))).
        - plainly certain. specialize (range now). cbn [within Nat.iter nat_rect INR].
          unfold Rmax. destruct Rle_dec; lra.
        - rewrite S_INR. pose proof (Rmax_l short (1 - (INR n + 1) * value M gain s)).
          apply Rmax_Rle. apply settled_holds in round as [|[_ [exit|round%budget_set]]].
          + specialize (range now). left. lra.
          + apply paid in exit; [left; lra | easy].
          + right. cbn [value] in round.
            rewrite update_here, gain_constant in round by auto.
            eapply Rle_trans, (once J _ j _ (loop_survives I [b] _ z kept)), round; try exact IH;
              try easy.
            * unfold Rmax. repeat destruct Rle_dec; lra.
            * now intros ? [?%near].
            * eapply Rle_trans, Rmax_l. easy.
            * apply within_range. }
      destruct (steps_beyond _ 1 positive) as [n ?]. eapply Rle_trans, (within_loop n).
      rewrite <- (Rmax_left short (1 - INR n * value M gain s)) by lra. now apply rounds.
    Qed.

    Lemma loop_honoured : honours I short (pays (SLoop body) rest) (chance (SLoop body) K).
    Proof.
      intros z c inside [unrolled|([] & ? & _ & listed & repeated)%advice_about_holds]; try easy.
      - revert unrolled. now apply (unrolled_honoured _ rest O).
      - destruct listed as [<-|[]].
        apply given_holds in repeated as (constant & positive & repeated).
        plainly positive. rewrite gain_constant in positive by auto.
        now apply (rounds_honoured j gain).
    Qed.
  End Loop.

  Theorem pays_claim a : unread (stochastic_pieces a) -> forall (I : state -> Prop) short rest K,
    survives I (changed_in a) -> (forall z, I z -> framed z) -> 0 <= short -> is_chance K ->
    honours I short rest K -> honours I short (pays a rest) (chance a K).
  Proof.
    induction a; intros none I short rest K kept near allowed range paid.
    9: apply loop_honoured; auto.
    all: intros z c inside.
    6: pose proof (flow_survives I _ z kept inside); apply flow_honoured; auto.
    all: cbn [Budget.pays Meaning.chance is_lower level budget it changed_in stochastic_pieces]
      in *.
    - intros ?%assigned_with; [|apply none]. now apply paid; [apply survives_update|].
    - intros (? & [v ->] & chosen). rewrite (unread_binder b x (proj1 none)) in chosen.
      apply paid in chosen; [|now apply survives_update]. specialize (range (update z x v)).
      apply highest_above with (2 := chosen); [eauto | lra].
    - pose proof (unread_formula M b p (proj1 none) z c) as tested. specialize (range z).
      intros [[?%tested ended%paid]|[|[? failed]]%settled_holds]; trivial.
      + apply highest_above with (K z); [auto | lra..].
      + eapply Rle_trans, highest_range. lra.
      + plainly failed. rewrite tested, leveled in failed by auto.
        apply highest_above with 1; [right; intuition lra | lra..].
    - pose (P v e := e <= K (update z x v) + short).
      intros (total & pieces & fair)%(drawn_pieces M b _ it x rest l z c P); trivial;
        try apply none.
      + apply pieces_below in pieces; [|auto]. cbn in fair. lra.
      + intros v e ?%paid; [unfold P; lra | now apply survives_update].
    - destruct none as [none [first second]%every_app]. apply survives_both in kept as [].
      intros (? & ? & whole & j & k & one%(IHa1 first I short rest K) &
        other%(IHa2 second I short rest K) & fair)
        %(mixed_shares M b _ it _ _ _ _ _ l _ _ eq_refl eq_refl none); trivial.
      cbn in fair. pose proof (fun a => proj2 (chance_range M hit (0 >= height) a K range z))
        as most.
      pose proof (most a1). pose proof (most a2).
      assert (c - short <= value M v z * chance a1 K z + value M w z * chance a2 K z) as average
        by nra.
      apply highest_above with (2 := average); [easy | nra].
    - apply every_app in none as []. apply survives_both in kept as [].
      apply IHa1 with (I := I); auto using chance_range.
    - apply every_app in none as [first second]. apply survives_both in kept as [].
      intros [?%(IHa1 first I short rest K)|?%(IHa2 second I short rest K)]; trivial;
        apply Rmax_Rle; auto.
  Qed.

  Lemma at_the_end_honoured :
    honours framed 0 (settled_by it (measured_is is_later advised inner f GreaterEqual l))
      (fun z => highest (fun c => c = 1 /\ forall u, u < height -> exceeds M f u z)).
  Proof.
    intros z c near [|[? reached]]%settled_holds; [eapply Rle_trans, highest_range; lra|].
    apply highest_above with 1; [|lra..]. split; [easy|]. intros u ?.
    apply (unread_quantity M b f _ z c unmeasured), (measured_above _ _ _ _ sound _ _ _ reached).
    now rewrite leveled.
  Qed.
End Lower.

Theorem lower_bound_sound M is_later advised inner a f l b p s :
  (has_escape advised = true -> flows_exist) -> reduces M inner ->
  every (lacks (named b)) (stochastic_pieces a) -> every (lacks (named b)) (quantity_pieces f) ->
  (forall z c, same_except (member (changed_in a)) s z -> value M l (update z b c) = value M l s) ->
  holds M (starting is_later advised inner (Bound f (Some l) b true (changed_in a)) a p) s ->
  value M p s <= probability M a (exceeds M f) (value M l s) s.
Proof.
  intros ? ? ? ? ? paid%naming_holds.
  assert (range : forall values, is_chance (fun z => highest (values z)))
    by (intros ? ?; apply highest_range).
  assert (each : forall slack, 0 < slack ->
    value M p s - 0 <= reaching M a (exceeds M f) (value M l s) slack s).
  { intros slack ?. revert paid.
    apply (pays_claim _ _ _ _ _ _ _ _ s) with (I := same_except (member (changed_in a)) s);
      auto using frame_survives, at_the_end_honoured with real. easy. }
  rewrite Rminus_0_r in each. apply lowest_above; [|intros ? (slack & ? & ->); auto].
  apply (Rle_trans _ _ _ (each 1 Rlt_0_1)), chance_range, range.
Qed.
