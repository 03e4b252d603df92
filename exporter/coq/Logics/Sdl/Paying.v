(** SdL in format 1: a budget that pays for a program bounds what the program can do. *)

From DL Require Export Logics.Sdl.Maximal Logics.Sdl.Reduction.
Local Open Scope R_scope.

(** [I] survives whatever the program changes. *)
Definition survives (I : state -> Prop) (changed : list name) : Prop :=
  forall z z', I z -> same_except (member changed) z z' -> I z'.

Lemma same_except_fewer (some more : list name) z z' :
  incl some more -> same_except (member some) z z' -> same_except (member more) z z'.
Proof.
  intros within same x absent. apply same, not_true_is_false. intros ?%member_In%within%member_In.
  congruence.
Qed.

Lemma survives_both I first second : survives I (first ++ second) -> survives I first /\
  survives I second.
Proof.
  intro kept. split; intros z z' ? ?; apply (kept z); eauto using same_except_fewer, incl_appl,
    incl_appr, incl_refl.
Qed.

Lemma survives_update I x z v : survives I [x] -> I z -> I (update z x v).
Proof.
  intros kept ?. apply (kept z); [easy|]. intros y [other _]%both_false. unfold update.
  now rewrite other.
Qed.

Lemma defines_member system x : defines system x = member (map fst system) x.
Proof.
  unfold defines, member. induction system as [|[y e] rest IH]; simpl; [easy|].
  now destruct (String.eqb x y).
Qed.

Lemma outside_one x b : outside [x] b = true -> b <> x.
Proof. intros [?%String.eqb_neq _]%negb_true_iff%both_false. easy. Qed.

Lemma holds_with_budget M it e rest z :
  holds M (with_budget it e rest) z <-> holds M rest (update z (budget it) (value M e z)).
Proof. apply holds_assign. Qed.

Section Paying.
  Variables (M : interpretation) (advised : list (sdl_subject * sdl_advice)) (inner : sdl -> bool ->
    formula).
  Variables (f : quantity) (b : name) (changed : list name).
  Hypothesis unmeasured : any (mentions b) (quantity_pieces f) = false.
  Notation true_with p z c := (holds M p (update z b c)).

  Lemma measured_below r e z c : relation_eqb r GreaterEqual = false ->
    true_with (measured_is false advised inner f r e) z c ->
    exists v, related r v (value M e (update z b c)) /\ forall u, exceeds M f u z -> u < v.
  Proof.
    intro below. destruct f as [a|p|]; [| |easy]; apply both_false in unmeasured as [unused _].
    - apply both_false in unused as [unused _]. cbn [measured_is holds exceeds].
      rewrite (value_update _ _ _ _ a unused). eauto.
    - cbn [measured_is exceeds]. rewrite below. cbn [holds value natural].
      rewrite !Q2R_whole, holds_update by easy.
      intros []. destruct (classic (holds M p z)); [exists 1 | exists 0]; split; auto;
        intuition lra.
  Qed.

  Lemma flow_frame d z z' c :
    same_except (defines (drift d)) z z' ->
      same_except (member (map fst (drift d))) (update z b c) (update z' b c).
  Proof.
    intro same. apply same_except_both. intros x ?. apply same. now rewrite defines_member.
  Qed.

  Lemma flow_survives I d z : survives I (map fst (drift d)) -> I z ->
    forall z', same_except (defines (drift d)) z z' -> I z'.
  Proof.
    intros kept ? z' same. apply (kept z); [easy|]. intros x ?. apply same.
    now rewrite defines_member.
  Qed.

  Lemma loop_survives I body written z : survives I body -> all (member written) body = true ->
    survives (fun now => I now /\ same_except (member written) z now) body.
  Proof.
    intros kept covers first second [? ?] close. split; [now apply (kept first)|].
    eapply same_except_trans; [eassumption|]. revert close. apply same_except_fewer.
    intros x ?. now apply member_In, (all_true _ _ _ covers).
  Qed.

  (** * Suprema *)

  Section Pathwise.
    Variable c : R.
    Let it := Bound f None b false changed.

    Lemma not_exceeded z : true_with (measured_is false advised inner f LessEqual (Var b)) z c ->
      ~ exceeds M f c z.
    Proof.
      intros (v & within & above)%(measured_below LessEqual _ _ _ eq_refl) ?%above. cbn in within.
      rewrite update_here in within. lra.
    Qed.

    Theorem pays_pathwise a : avoids b a = true -> forall I rest (goal : state -> Prop),
      survives I (changed_in a) -> (forall z, I z -> true_with rest z c -> ~ goal z) ->
      forall z, I z -> true_with (pays false advised inner it a rest) z c ->
        ~ can M (exceeds M f c) (0 > c) a goal z.
    Proof.
      induction a; intros [unwritten unread]%both_true I rest goal kept safe z framed;
        cbn [pays can is_lower it changed_in] in *.
      - apply negb_true_iff in unread.
        rewrite holds_assign, value_update, update_commute by auto using outside_one.
        now apply safe, survives_update.
      - intros box [v reached]. revert reached. apply safe; [now apply survives_update|].
        rewrite <- update_commute by now apply outside_one.
        apply box. now exists v.
      - apply negb_true_iff in unread. cbn [holds compare_zero related value natural].
        rewrite holds_update, update_here, Q2R_whole by easy. specialize (safe z framed).
        intuition lra.
      - intros each (v & ? & reached). revert reached. apply safe; [now apply survives_update|].
        rewrite <- update_commute by now apply outside_one.
        apply each. cbn. now rewrite !Q2R_whole, update_here.
      - apply both_true in unread as [_ [first second]%both_true].
        apply survives_both in kept as [].
        intros (_ & ? & ?) [reached|reached]; revert reached;
          [now apply (IHa1 first I rest) | now apply (IHa2 second I rest)].
      - apply both_true in unread as [unread _]. apply negb_true_iff in unread, unwritten.
        rewrite <- defines_member in unwritten.
        intros [_ [moving still]]%given_holds (path & t & is_one & success).
        cbn [level it] in moving. set (d := diffusion_of increments) in *.
        assert (long : lasts d (holds M domain) path t) by (destruct success as [[]|[[] _]]; easy).
        destruct (classic (holds M domain z)) as [inside|outside].
        + specialize (moving (proj2 (holds_update _ _ _ _ _ unread) inside)).
          apply (for_all_holds _ _ _ _ (update (path t) b c)) in moving;
            [|now apply (flow_frame d), path_frame].
          destruct moving as [below leaving].
          { apply (relaxed_with M _ _ _ true); trivial. now apply (lasts_closure d z). }
          destruct success as [[_ hit]|[left reached]]; [now apply not_exceeded in below|].
          revert reached. apply safe; [now apply (flow_survives I d z), path_frame|].
          apply leaving, (relaxed_with M _ _ _ false); trivial. now apply (leaves_closure d z).
        + rewrite (outside_at_once _ _ _ is_one _ _ outside long) in success.
          destruct still as [?%holds_update|[?%not_exceeded ?%(safe _ framed)]]; tauto.
      - apply both_true in unread as [first second]. apply survives_both in kept as [].
        apply (IHa1 first I); trivial. now apply IHa2.
      - apply both_true in unread as [first second]. apply survives_both in kept as [].
        intros [] [reached|reached]; revert reached;
          [now apply (IHa1 first I rest) | now apply (IHa2 second I rest)].
      - intros ([] & ? & listed & invariant)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        cbn [level it app] in invariant. apply given_holds in invariant as (covers & start & step).
        intros [rounds reached].
        apply (loop_survives _ _ _ z kept) in covers. set (written := insert_all _ _) in *.
        revert reached.
        enough (forall now, I now /\ same_except (member written) z now -> true_with j now c ->
                  ~ Nat.iter rounds (can M (exceeds M f c) (0 > c) a) goal now) as never
                    by now apply never.
        induction rounds as [|n IH]; intros now [? same] invariant;
          destruct (for_all_holds _ _ _ _ _ step (same_except_both _ _ _ b c same) invariant);
            [now apply safe|].
        now apply (IHa unread _ j _ covers IH).
    Qed.
  End Pathwise.

  (** * Probabilities *)

  Section Chance.
    Variables (l : term) (height slack : R).
    Hypotheses (wide : 0 < slack < height) (unleveled : term_mentions b l = false).
    Let it := Bound f (Some l) b false changed.
    Let ceiling := height - slack.
    Notation chance := (chance M (exceeds M f ceiling) (0 >= height)).

    (** Wherever [p] holds with a budget, that budget covers the probability [K]. *)
    Definition covers (I : state -> Prop) (p : formula) (K : state -> R) : Prop :=
      forall z c, I z -> true_with p z c -> 0 <= c /\ ceiling * K z <= c.

    Lemma highest_covered (values : R -> Prop) c :
      0 <= c -> (forall v, values v -> ceiling * v <= c) -> 0 <= c /\ ceiling * highest values <= c.
    Proof.
      intros ? each. split; [easy|]. assert (0 < ceiling) by (unfold ceiling; lra).
      assert (scaled : forall v, ceiling * v <= c <-> v <= c / ceiling).
      { intro v. replace c with (ceiling * (c / ceiling)) at 1 by (field; lra). split; nra. }
      apply scaled, highest_below; [|intros]; apply scaled; [lra | auto].
    Qed.

    Lemma on_the_way_covers z c :
      value M l z = height -> true_with (on_the_way false advised inner it (Var b)) z c ->
      0 <= c /\ (exceeds M f ceiling z -> ceiling <= c).
    Proof.
      intros leveled [nonnegative cases]. cbn in nonnegative.
      rewrite update_here, Q2R_whole in nonnegative.
      split; [lra|]. intro hit. destruct cases as [below|reached].
      - apply (measured_below LessEqual _ _ _ eq_refl) in below as (v & within & above).
        apply above in hit.
        cbn in within. rewrite update_here in within. lra.
      - cbn in reached. rewrite update_here, value_update in reached by easy. unfold ceiling. lra.
    Qed.

    Lemma integrated_majorises x rest (K : R -> R) z c pieces :
      (forall v e, true_with rest (update z x v) e -> 0 <= e /\ ceiling * K v <= e) -> b <> x ->
      forall low sum so_far, term_mentions x low = false ->
      true_with (integrated it x rest pieces low sum so_far) z c ->
      true_with so_far z c /\
      (majorised K (value M low (update z b c)) (value M sum (update z b c) / ceiling) ->
       0 <= value M sum (update z b c) -> exists all, majorised K 1 (all / ceiling) /\
         0 <= all <= c).
    Proof.
      intros paid other. assert (0 < ceiling) by (unfold ceiling; lra). set (here := update z b c).
      induction pieces as [|[high primitive] later IH]; intros low sum so_far free;
        cbn [integrated].
      { intros [[ends fair] ?]. split; [easy|]. cbn in ends, fair. rewrite Q2R_whole in ends.
        rewrite ends.
        unfold here at 2 in fair. rewrite update_here in fair. eauto. }
      intros [[unused%negb_true_iff [derivable unguarded]%both_true]%both_true
        ([[ordered inside] ?] & onward)%IH]%given_holds;
        [|easy].
      split; [easy|]. intros before ?. cbn [value] in onward. rewrite !value_substitute in onward.
      pose (F v := value M primitive (update here x v)).
      pose (dF v := value M (partial x primitive) (update here x v)).
      assert (rate : forall v, has_rate F v (dF v)).
      { intro. apply polynomial_derivative_sound. unfold polynomial_derivative. rewrite derivable.
        now destruct (guards _ _). }
      assert (each : forall v, value M low here < v < value M high here -> 0 <= dF v /\
        ceiling * K v <= dF v).
      { intros v ?. apply paid.
        lapply (inside v); [|cbn; now rewrite update_here, !(value_update M x)].
        rewrite holds_with_budget. fold (dF v). unfold here.
        now rewrite (update_commute z b), update_twice. }
      fold (F (value M high here)) (F (value M low here)) in onward. apply onward.
      - replace (_ / ceiling) with (value M sum here / ceiling +
          (/ ceiling * F (value M high here) - / ceiling * F (value M low here)))
          by (field; lra).
        apply (next_piece K _ _ _ (fun v =>
          / ceiling * F v) (fun v => / ceiling * dF v) before ordered).
        + intro. by_differentiation. ring.
        + intros v []%each. apply (Rmult_le_reg_l ceiling); [|field_simplify]; lra.
      - destruct ordered as [rises|same]; [|rewrite same; lra].
        destruct (MVT_cor2 F dF _ _ rises (fun v _ => rate v)) as (v & -> & []%each). nra.
    Qed.

    Lemma flow_covered I increments q rest K :
      avoids b (Sde increments q) = true -> survives I (changed_in (Sde increments q)) ->
      (forall z, I z -> value M l z = height) -> covers I rest K ->
      covers I (pays false advised inner it (Sde increments q) rest) (chance (Sde increments q) K).
    Proof.
      intros [unwritten%negb_true_iff
        [unread%negb_true_iff apart%negb_true_iff]%both_true]%both_true
        kept leveled paid z c framed [_ [moving still]]%given_holds.
      cbn [changed_in Meaning.chance level it later_advice] in *.
      rewrite <- defines_member in unwritten.
      set (d := diffusion_of increments) in *. assert (0 < ceiling) by (unfold ceiling; lra).
      pose proof (flow_survives I d z kept framed) as frame.
      enough (0 <= c /\ forall outcome mean (path : outcome -> R -> state),
                solves_martingale_problem M d (holds M q) z mean path ->
                mean (fun o => highest (fun v => exists t,
                  succeeds_at d (holds M q) (exceeds M f ceiling) K (path o) v t))
                     (/ ceiling * c)) as [? bounded].
      { apply highest_covered; [easy|]. intros ? (outcome & mean & path & most%bounded & ->).
        apply lowest_below in most; [|apply Rmult_le_pos; auto with real].
        apply (Rmult_le_compat_l ceiling) in most; [|lra].
        rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l in most by lra. exact most. }
      destruct (classic (holds M q z)) as [inside|outside].
      2: { destruct still as [?%holds_update|[[? hits]%on_the_way_covers [_ exits]%paid]]; auto;
             [easy|]. split; [easy|].
           intros outcome mean path (laws & paths & _).
           apply (mean_monotone _ laws _ (fun _ => / ceiling * c) (/ ceiling * c));
             [apply (mean_constant _ laws); lra| |lra].
           intro o. apply (Rmult_le_reg_l ceiling); [easy|].
           rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra.
           apply highest_covered; [easy|].
           intros v [t [(long & hit & ->)|[[long _] ->]]];
             rewrite (outside_at_once _ _ _ (paths o) _ _ outside long) in *;
             [specialize (hits hit)|]; lra. }
      specialize (moving (proj2 (holds_update _ _ _ _ _ unread) inside)).
      apply advice_about_holds in moving as ([] & ? & listed & potential); try easy.
      destruct listed as [<-|[]].
      apply given_holds in potential as (smooth & affordable & everywhere).
      pose proof (fun z' same => for_all_holds _ _ _ _ _ everywhere (flow_frame d z z' c same))
        as known.
      pose (V z' := value M v (update z' b c)).
      assert (passing : forall z', same_except (defines (drift d)) z z' ->
        closure (defines (drift d)) (holds M q) z' ->
        0 <= V z' /\ (exceeds M f ceiling z' -> ceiling <= V z') /\
        (closure (defines (drift d)) (fun z => ~ holds M q z) z' -> ceiling * K z' <= V z')).
      { intros z' same close. destruct (known z' same) as [_ passes].
        specialize (passes (relaxed_with M _ _ _ true _ _ _ unread unwritten close)).
        apply holds_with_budget in passes. cbn [budget it] in passes.
        rewrite update_twice in passes.
        destruct passes as [[]%on_the_way_covers leaving]; [|auto]. repeat split; trivial.
        intros edge. apply paid; [auto|]. now apply leaving, (relaxed_with M _ _ _ false). }
      cbn in affordable. rewrite update_here in affordable. fold (V z) in affordable. split.
      { destruct (passing z) as [? _]; [easy | now apply closure_here | lra]. }
      intros outcome mean path solution.
      eapply (mean_monotone _ (proj1 solution) _ _ (/ ceiling * V z)); [|intro; apply Rle_refl|].
      - apply (maximal_inequality M d _ _ K V (fun z' =>
          / 2 * value M (twice_generator d v) (update z' b c))
                 z ceiling (value M radius (update z b c))); trivial.
        + exact (generates_fixed M d b c _ _ apart (smooth_generates M d v smooth)).
        + intros z' same within. destruct (known z' same) as [steady _].
          destruct (steady (proj2 (holds_update _ _ _ _ _ unread) within))
            as [falls [still_radius%negb_true_iff small]%given_holds].
          cbn [holds compare_zero related value natural] in falls, small.
          rewrite Q2R_whole in falls. split; [lra|].
          rewrite (value_same M _ _ _ radius (same_except_both _ _ _ b c same) still_radius).
          rewrite norm_value in small. eapply Rle_trans, small. right. apply total_same.
          intros [x e] listed.
          apply both_false in apart as [apart _].
          apply (any_false _ _ _ apart), both_false in listed as [other _].
          unfold update, named in *. cbn [fst]. now rewrite other.
      - apply Rmult_le_compat_l; auto with real.
    Qed.

    Theorem pays_chance a : avoids b a = true -> forall I rest K,
      survives I (changed_in a) -> (forall z, I z -> value M l z = height) -> covers I rest K ->
      covers I (pays false advised inner it a rest) (chance a K).
    Proof.
      assert (0 < ceiling) by (unfold ceiling; lra).
      induction a; try (intros; now apply flow_covered);
        intros [unwritten unread]%both_true I rest K kept leveled paid z c framed;
        cbn [pays Meaning.chance is_lower it changed_in] in *.
      - apply negb_true_iff in unread.
        rewrite holds_assign, value_update, update_commute by auto using outside_one.
        now apply paid, survives_update.
      - intro box. assert (each : forall v, 0 <= c /\ ceiling * K (update z x v) <= c).
        { intro v. apply paid; [now apply survives_update|].
          rewrite <- update_commute by now apply outside_one.
          apply box. now exists v. }
        apply highest_covered; [apply (each 0) | intros ? [v ->]; apply each].
      - apply negb_true_iff in unread. cbn [holds compare_zero related value natural].
        rewrite holds_update, update_here, Q2R_whole by easy. specialize (paid z c framed).
        intros [].
        apply highest_covered; [intuition lra|]. intros v [[? ->]|(_ & ? & _)]; [tauto | lra].
      - intros ([] & ? & listed & integral)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        apply (integrated_majorises x rest (fun v => K (update z x v))) in integral as [_ onward];
          [|intros; apply paid; [now apply survives_update | easy] | now apply outside_one | easy].
        cbn [value natural] in onward. rewrite Q2R_whole in onward. unfold Rdiv in onward.
        rewrite Rmult_0_l in onward.
        destruct (onward (no_piece _)) as (sum & above & ?); [lra|]. split; [lra|].
        apply lowest_below in above; [|apply Rmult_le_pos; [lra | auto with real]].
        apply (Rmult_le_compat_l ceiling) in above; [|lra].
        replace (ceiling * (sum * / ceiling)) with sum in above by (field; lra). lra.
      - apply both_true in unread as [[? ?]%negb_true_iff%both_false [first second]%both_true].
        apply survives_both in kept as [].
        intros [[[? ?] ?] ([] & ? & listed & shares)%advice_about_holds]; try easy.
        destruct listed as [<-|[]].
        destruct shares as (fair & one%holds_with_budget & other%holds_with_budget).
        cbn [budget it] in one, other.
        rewrite update_twice in one, other.
        apply (IHa1 first I rest K) in one as []; trivial.
        apply (IHa2 second I rest K) in other as []; trivial.
        cbn [holds is_fair is_lower it budget compare_zero related value natural] in *.
        rewrite ?Q2R_whole, ?update_here, ?(value_update M b c z v), ?(value_update M b c z w) in *
          by easy. split; nra.
      - apply both_true in unread as [first second]. apply survives_both in kept as [].
        apply (IHa1 first I); trivial. now apply IHa2.
      - apply both_true in unread as [first second]. apply survives_both in kept as [].
        intros [one other].
        unfold Rmax. destruct Rle_dec;
          [now apply (IHa2 second I rest) | now apply (IHa1 first I rest)].
      - intros ([] & ? & listed & invariant)%advice_about_holds; try easy.
        destruct listed as [<-|[]].
        cbn [level it budget app] in invariant.
        apply given_holds in invariant as ([counted each]%both_true & start & step).
        apply (loop_survives _ _ _ z kept) in each. set (written := insert_all _ _) in *.
        assert (rounds : forall n, covers (fun now => I now /\ same_except (member written) z now) j
                           (Nat.iter n (fun later z => Rmax (K z) (chance a later z)) K)).
        { induction n as [|n IH]; intros now e [? same] invariant;
            (destruct (for_all_holds _ _ _ _ (update now b e) step) as [exit round]; [| easy |];
             [intros x ?; rewrite !update_elsewhere by congruence; auto|]); [now apply paid|].
          cbn [Nat.iter nat_rect]. unfold Rmax at 1. destruct Rle_dec; [|now apply paid].
          apply (IHa unread _ j _ each); trivial; [now intros ? [?%leveled] | easy]. }
        apply highest_covered; [now apply (rounds O z c) | intros ? [n ->]; now apply rounds].
    Qed.

    Lemma at_the_end_covered (I : state -> Prop) : (forall z, I z -> value M l z = height) ->
      covers I (or_reached it (measured_is false advised inner f Less l))
        (fun z => highest (fun c => c = 1 /\ forall u, u < height -> exceeds M f u z)).
    Proof.
      intros leveled z c at_level%leveled [nonnegative cases]. cbn in nonnegative.
      rewrite update_here, Q2R_whole in nonnegative. apply highest_covered; [lra|].
      intros ? [-> reaches].
      destruct cases as [(v & below & above)%(measured_below Less _ _ _ eq_refl)|reached].
      - rewrite value_update, at_level in below by easy. apply reaches, above in below. lra.
      - cbn in reached. rewrite update_here, value_update in reached by easy. unfold ceiling. lra.
    Qed.
  End Chance.
End Paying.
