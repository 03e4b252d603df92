(** PdTL: when a formula fails for no time along the solutions of one differential equation. *)

From DL Require Export Logics.Closures Logics.Null.
Local Open Scope R_scope.

(** * Parts of solutions *)

Lemma rate_delayed f t d delay : has_rate f (t + delay) d -> has_rate (fun u => f (u + delay)) t d.
Proof.
  intro moves. eapply rate_equal;
    [apply (rate_compose (fun u => u + delay)), moves; differentiate | ring].
Qed.

Lemma solves_delayed M system flow t delay :
  solves M system flow (t + delay) -> solves M system (fun u => flow (u + delay)) t.
Proof.
  intros solved x. specialize (solved x). destruct (lookup system x).
  - now apply (rate_delayed (fun u => flow u x)).
  - intro. now rewrite (solved (u + delay)), (solved (0 + delay)).
Qed.

Lemma rate_joined f g t d joint : f joint = g joint ->
  (t <= joint -> has_rate f t d) -> (joint <= t -> has_rate g t d) ->
  has_rate (fun u => if Rle_dec u joint then f u else g u) t d.
Proof.
  intros meet before later. destruct (Rtotal_order t joint) as [|[->|]].
  - apply (rate_locally f _ _ _ (t - 1) joint);
      [lra | intros; destruct Rle_dec; lra | apply before; lra].
  - intros margin positive. destruct (before (Rle_refl _) _ positive) as [a first].
    destruct (later (Rle_refl _) _ positive) as [b second].
    exists (mkposreal _ (Rmin_stable_in_posreal a b)). intros h ? small. simpl in small.
    pose proof (Rmin_l a b). pose proof (Rmin_r a b).
    do 2 destruct Rle_dec; try lra; [apply first | rewrite meet; apply second]; lra.
  - apply (rate_locally g _ _ _ joint (t + 1));
      [lra | intros; destruct Rle_dec; lra | apply later; lra].
Qed.

Lemma follows_joined M system domain first second a b :
  0 <= a -> 0 <= b -> follows M system domain first a -> follows M system domain second b ->
  second 0 = first a ->
  follows M system domain (fun u => if Rle_dec u a then first u else second (u + - a)) (a + b).
Proof.
  intros ? ? before later meet t ?.
  set (whole u := if Rle_dec u a then first u else second (u + - a)).
  split; [|unfold whole; destruct Rle_dec; [apply before | apply later]; lra]. intro x.
  assert (early : t <= a -> _) by (intro; exact (proj1 (before t ltac:(lra)) x)).
  assert (late : a <= t -> _)
    by (intro; exact (solves_delayed _ _ _ t (- a) (proj1 (later (t + - a) ltac:(lra))) x)).
  pose proof (proj1 (before 0 ltac:(lra)) x) as fixed.
  pose proof (proj1 (later 0 ltac:(lra)) x) as kept.
  cbv beta in early, late. destruct (lookup system x).
  - eapply derivable_pt_lim_ext,
      (rate_joined (fun u => first u x) (fun u => second (u + - a) x) t _ a).
    + intro. unfold whole. now destruct Rle_dec.
    + now rewrite Rplus_opp_r, meet.
    + unfold whole. now destruct Rle_dec.
    + intro. replace (whole t) with (second (t + - a)); [auto|]. unfold whole.
      destruct Rle_dec; [|easy]. replace t with a by lra. now rewrite Rplus_opp_r.
  - intro u. unfold whole. do 2 destruct Rle_dec; try lra; [apply fixed|]. now rewrite kept, meet.
Qed.

Lemma nearly_first (moments : R -> Prop) gap t : 0 < gap -> (forall u, moments u -> 0 <= u) ->
  moments t -> exists first, moments first /\ forall u, moments u -> first - gap <= u.
Proof.
  intros positive later. destruct (steps_beyond gap t positive) as [n above]. revert t above.
  induction n as [|n IH]; intros t above found; [apply later in found; simpl in above; lra|].
  destruct (classic (exists u, moments u /\ u < t - gap)) as [(u & ? & ?)|none].
  - rewrite S_INR in above. apply (IH u); [lra | easy].
  - exists t. split; [easy|]. intros u ?. apply Rnot_lt_le. eauto.
Qed.

Section Flows.
  Variables (M : interpretation) (P : state -> Prop) (system : equations) (domain : formula).
  Notation rarely := (hardly_fails M P system domain).

  (** * Sufficient conditions *)

  (** [p] holds only at countably many moments of a solution. *)
  Definition rare (p : formula) : Prop :=
    forall flow duration, follows M system domain flow duration ->
      countable (fun t => 0 <= t <= duration /\ holds M p (flow t)).

  Lemma rare_falsity : rare Falsity.
  Proof. intros flow duration _. apply (countable_within _ _ countable_none). now intros t []. Qed.

  Lemma rare_or p q : rare p -> rare q -> rare (Or p q).
  Proof.
    intros first second flow duration along.
    apply (countable_within _ _ (countable_union _ _ (first _ _ along) (second _ _ along))).
    cbn [holds]. tauto.
  Qed.

  (** [q = 0 & L q != 0] for some [q]. *)
  Definition crossing (zeros : list term) : formula :=
    given (all (is_smooth system) zeros)
      (fold_left (fun rest q =>
        Or (And (compare_zero Equal q) (compare_zero Unequal (lie system q))) rest)
         zeros Falsity).

  Lemma crossing_rare zeros : rare (crossing zeros).
  Proof.
    unfold crossing. destruct (all _ _) eqn:smooth; [|apply rare_falsity]. cbn [given].
    generalize rare_falsity. generalize Falsity. induction zeros as [|q rest IH]; [easy|].
    apply both_true in smooth as [[derivable unguarded]%both_true others]. intros p ?.
    apply (IH others), rare_or; [|easy]. intros flow duration along. apply isolated_countable.
    cbn [holds compare_zero related value natural]. rewrite Q2R_whole.
    intros t (within & zero & steep).
    split; [easy|].
    destruct (crossing_isolated (fun u => value M q (flow u)) t (value M (lie system q) (flow t)))
      as (gap & ? & alone); trivial.
    - apply lie_sound; [now apply along | easy | now destruct (guards system q)].
    - exists gap. split; [easy|]. intros u ? (_ & ? & _). auto.
  Qed.

  (** At each moment [P] holds, or the moment is rare, or [P] hardly fails from there on. *)
  Lemma rarely_shown exception s : rare exception ->
    (forall s', run M (Ode system domain) s s' -> rarely s' \/ holds M exception s' \/ P s') ->
      rarely s.
  Proof.
    intros few each flow duration <- along total ?.
    pose proof (countable_null _ (few _ _ along)) as null.
    pose proof (fun t within => each _ (follows_run _ _ _ _ _ t along within)) as cases.
    pose (settled t := 0 <= t <= duration /\ rarely (flow t)).
    destruct (classic (exists t, settled t)) as [[t found]|none].
    2: { apply (covered_within _ _ _ (null total ltac:(easy))). intros t [within ?].
         destruct (cases t within) as [|[]]; [destruct none; now exists t | easy | easy]. }
    apply (nearly_first settled (total / 3)) in found as (first & [? onward] & least);
      [|lra|now intros u []].
    assert (tail : covered (fun u => 0 <= u <= duration - first /\ ~ P (flow (u + first)))
      (total / 3)).
    { apply (onward (fun u => flow (u + first))); [now rewrite Rplus_0_l | | lra].
      intros u ?. split; [apply solves_delayed|]; apply along; lra. }
    replace total with (total / 3 + (total / 3 + total / 3)) by lra.
    eapply covered_within; [apply covered_union, covered_union;
      [apply null | apply (covered_interval (first - total / 3)) |
        apply (covered_shifted _ first _ tail)]; lra|].
    intros u [within fails]. cbv beta. replace (u - first + first) with u by ring.
    destruct (cases u within) as [there|[]]; [right | now left | easy].
    specialize (least u (conj within there)). destruct (Rle_dec u first); [left; lra | right].
    split; [lra | easy].
  Qed.

  (** * Consequences *)

  Lemma rarely_later s s' : rarely s -> run M (Ode system domain) s s' -> rarely s'.
  Proof.
    intros start (first & a & ? & <- & <- & before) second b meet later total positive.
    destruct (Rle_dec 0 b).
    2: { apply countable_null; [|easy]. apply (countable_within _ _ countable_none). intros t [].
         lra. }
    pose proof (follows_joined _ _ _ _ _ a b ltac:(easy) ltac:(easy) before later meet) as whole.
    apply start in whole; [|now destruct Rle_dec].
    apply (covered_within _ _ _ (covered_shifted _ (- a) _ (whole _ positive))).
    intros t [? fails]. split; [lra|].
    destruct Rle_dec; [|now replace (t - - a + - a) with t by ring].
    assert (t = 0) as -> by lra. now replace (0 - - a) with a by ring; rewrite <- meet.
  Qed.

  Lemma rarely_somewhere flow duration low :
    rarely (flow 0) -> follows M system domain flow duration -> 0 <= low < duration ->
    exists t, low <= t <= duration /\ P (flow t).
  Proof.
    intros start along ?. apply NNPP. intro never.
    apply (interval_takes_time low duration); [easy|].
    intros total positive. apply (covered_within _ _ _ (start _ _ eq_refl along _ positive)).
    intros t ?. split; [lra | eauto].
  Qed.

  Lemma rarely_closure s s' :
    rarely s -> run M (Ode system domain) s s' -> s' = s \/ closure (defines system) P s'.
  Proof.
    intros start (flow & duration & [| <-] & <- & <- & along); [right | now left].
    intros margin positive. pose proof (proj1 (along duration ltac:(lra))) as solved.
    assert (continuous : forall x e, In (x, e) system ->
      continuity_pt (fun u => flow u x) duration).
    { intros x _ _. specialize (solved x).
      destruct (lookup system x); [now apply rate_continuous in solved|].
      eapply rate_continuous, derivable_pt_lim_ext, (rate_constant (flow 0 x)). intro. symmetry.
      apply solved. }
    destruct (soon_once _ duration (path_near _ _ _ _ positive continuous)) as (h & ? & close);
      [easy|].
    destruct (rarely_somewhere flow duration (duration - h)) as (t & ? & ?); trivial; [lra|].
    assert (same : same_except (defines system) (flow duration) (flow t)).
    { eapply same_except_trans; [apply same_except_sym|]; apply (solves_constant _ _ _ _ solved). }
    exists (flow t). repeat split; trivial. intro x. specialize (same x). unfold defines in same.
    destruct (lookup system x) eqn:found; [apply (close _ _ _ (lookup_In _ _ _ found)); lra|].
    rewrite same by easy. split_Rabs; lra.
  Qed.

  (** [\forall t (t = 0 -> [{x'=e, t'=1 & Q & !P}]t <= 0)] *)
  Definition never_fails_for_a_while (own : name -> bool) (p : formula) : formula :=
    let time := own_name "time" 0 in
    guarded false (own time &&& negb (program_any_free (named time) (Ode system domain)))
      (ForAll time (Imply (Compare Equal (Var time) (natural 0))
         (Box (Ode (system ++ [(time, natural 1)]) (And domain (Not p)))
              (compare_zero LessEqual (Var time))))).

  Lemma lookup_last (first : equations) y e x :
    String.eqb x y = false -> lookup (first ++ [(y, e)]) x = lookup first x.
  Proof.
    intro other. induction first as [|[z a] rest IH]; simpl; [now rewrite other | now rewrite IH].
  Qed.

  Lemma rarely_not_for_a_while own p s : local own P -> (forall z, P z -> holds M p z) ->
    rarely s -> holds M (never_fails_for_a_while own p) s.
  Proof.
    intros kept goals. apply (guarded_toward M false). generalize (own_name "time" 0). intro time.
    intros [fresh [unread unused]%negb_true_iff%both_false]%both_true start v zero.
    intros s' (flow & duration & [| <-] & first & <- & along); [exfalso | right; now rewrite first].
    pose (plain u := update (flow u) time (s time)).
    destruct (rarely_somewhere plain duration 0) as (t & within & true); [| |lra|].
    - unfold plain. now rewrite first, update_twice, update_unchanged.
    - intros t (solved & ? & _)%along. split; [|now apply holds_update]. intro x.
      specialize (solved x).
      unfold plain at 1 3 4, update. destruct (lookup system x) eqn:found.
      + destruct (lookup_unmentioned _ _ _ _ unread found) as [other ?]. unfold named in other.
        rewrite lookup_last, found in solved by easy. unfold plain. now rewrite other, value_update.
      + destruct (String.eqb x time) eqn:other; [easy|]. now rewrite lookup_last, found in solved.
    - apply (along t within), goals. revert true. apply kept. intros x ?. apply update_elsewhere.
      congruence.
  Qed.
End Flows.
