(** Differential inequalities: what a bound on a function's derivative says of its sign. *)

From DL Require Export Analysis.Calculus.

Section Interval.
  Variable duration : R.

  (** A function cannot cross a band in which it never falls. *)
  Lemma band_not_crossed f df low level high :
    (forall t, 0 <= t <= duration -> has_rate f t (df t)) ->
    (forall t, 0 <= t <= duration -> low < f t < high -> 0 <= df t) ->
    low < level < high -> level <= f 0 -> forall t, 0 <= t <= duration -> level <= f t.
  Proof.
    intros rate rising between start.
    assert (near : forall t margin, 0 <= t <= duration -> 0 < margin -> soon (fun h =>
              forall u, t - h <= u <= t + h -> f t - margin < f u < f t + margin))
      by eauto using continuous_nearby, rate_continuous.
    apply interval_induction; [lra| |].
    - intros t ? [above|equal].
      + apply (soon_weaken _ _ (near t (f t - level) ltac:(lra) ltac:(lra))).
        intros h ? close. specialize (close (t + h)). lra.
      + pose proof (near t (level - low) ltac:(lra) ltac:(lra)) as over.
        pose proof (near t (high - level) ltac:(lra) ltac:(lra)) as under.
        pose proof (soon_below (duration - t) ltac:(lra)) as inside.
        apply (soon_weaken _ _ (soon_both _ _ inside (soon_both _ _ over under))).
        intros h ? (? & close & close').
        destruct (MVT_cor2 f df t (t + h)) as (u & ? & ?); [lra | intros; apply rate; lra |].
        specialize (close u). specialize (close' u). assert (0 <= df u) by (apply rising; lra). nra.
    - intros t ? earlier. apply Rnot_lt_le. intro.
      destruct (soon_once _ t (near t (level - f t) ltac:(lra) ltac:(lra))) as (h & ? & close);
        [lra|].
      specialize (close (t - h)). specialize (earlier (t - h)). lra.
  Qed.

  Variables (p dp g : R -> R).
  Hypothesis rate : forall t, 0 <= t <= duration -> has_rate p t (dp t).
  Hypothesis continuous : forall t, 0 <= t <= duration -> continuity_pt g t.

  Lemma rate_weighted k t :
    0 <= t <= duration ->
    has_rate (fun u => p u * exp (k * u)) t ((dp t + k * p t) * exp (k * t)).
  Proof using rate. intro. by_differentiation. ring. Qed.

  Lemma stays_positive :
    (forall t, 0 <= t <= duration -> p t > 0 -> dp t >= g t * p t) ->
    p 0 > 0 -> forall t, 0 <= t <= duration -> p t > 0.
  Proof.
    intros bounded start t inside. destruct (continuous_bounded g _ continuous) as (k & bound).
    enough (p 0 / 2 <= p t * exp (k * t)) by (pose proof (exp_pos (k * t)); nra).
    apply (band_not_crossed _ _ 0 _ (p 0) (rate_weighted k)); rewrite ?Rmult_0_r, ?exp_0; try lra.
    intros u within [? _]. pose proof (exp_pos (k * u)). assert (positive : p u > 0) by nra.
    specialize (bounded u within positive). specialize (bound u within).
    apply Rmult_le_pos; nra.
  Qed.

  Lemma stays_nonnegative :
    (forall t, 0 <= t <= duration -> p t < 0 -> dp t >= g t * p t) ->
    p 0 >= 0 -> forall t, 0 <= t <= duration -> p t >= 0.
  Proof.
    intros bounded start t inside. destruct (continuous_bounded g _ continuous) as (k & bound).
    apply Rnot_lt_ge. intro. pose proof (exp_pos (- k * t)).
    pose (reached := p t * exp (- k * t)). assert (reached < 0) by (unfold reached; nra).
    enough (reached / 2 <= p t * exp (- k * t)) by (unfold reached in *; lra).
    apply (band_not_crossed _ _ reached _ 0 (rate_weighted (- k)));
      rewrite ?Rmult_0_r, ?exp_0; try lra.
    intros u within [_ ?]. pose proof (exp_pos (- k * u)). assert (negative : p u < 0) by nra.
    specialize (bounded u within negative). specialize (bound u within).
    apply Rmult_le_pos; nra.
  Qed.
End Interval.

Lemma soon_positive f : continuity_pt f 0 -> f 0 > 0 -> soon (fun h => f h > 0).
Proof.
  intros continuous start. apply (soon_weaken _ _ (continuous_nearby f 0 _ continuous start)).
  intros h ? close. specialize (close h). lra.
Qed.

Lemma soon_rises f df duration :
  0 < duration -> (forall t, 0 <= t <= duration -> has_rate f t (df t)) ->
  f 0 = 0 -> soon (fun h => df h > 0) -> soon (fun h => f h > 0).
Proof.
  intros inside%soon_below rate start rising.
  destruct (soon_both _ _ inside rising) as (limit & ? & near). exists limit. split; [easy|].
  intros h small. destruct (near h small).
  destruct (MVT_cor2 f df 0 h) as (u & ? & ?); [lra | intros; apply rate; lra |].
  destruct (near u); nra.
Qed.

(** A function that rises at a least rate while it has not been positive gets to zero. *)
Lemma reaches_zero f df least :
  0 < least -> f 0 <= 0 -> (forall t, has_rate f t (df t)) ->
  (forall t, 0 <= t -> (forall u, 0 <= u <= t -> f u <= 0) -> df t >= least) ->
  exists t, 0 <= t /\ f t = 0 /\ forall u, 0 <= u <= t -> f u <= 0.
Proof.
  intros positive start rate rising. apply NNPP. intro never. pose (late := (1 - f 0) / least).
  assert (least * late = 1 - f 0) by (unfold late; field; lra). assert (0 < late) by nra.
  pose proof (fun t margin => continuous_nearby f t margin (rate_continuous _ _ _ (rate t))) as
    near.
  assert (below : forall t, 0 <= t <= late -> forall u, 0 <= u <= t -> f u <= 0).
  { apply (interval_induction (fun t => forall u, 0 <= u <= t -> f u <= 0)).
    - intros u ?. now replace u with 0 by lra.
    - intros t ? so_far. destruct (so_far t) as [negative|]; [lra| |destruct never; now exists t].
      apply (soon_weaken _ _ (near t (- f t) ltac:(lra))). intros h ? close u ?.
      specialize (close u). specialize (so_far u). lra.
    - intros t ? earlier u ?. destruct (Rlt_le_dec u t); [apply (earlier u); lra|].
      apply Rnot_lt_le. intros (h & ? & close)%(near u)%(fun ok => soon_once _ t ok ltac:(lra)).
      specialize (close (u - h)). specialize (earlier (u - h) ltac:(lra) (u - h)). lra. }
  destruct (MVT_cor2 f df 0 late) as (u & ? & ?); auto.
  assert (df u >= least) by (apply rising; [|apply below]; lra).
  specialize (below late ltac:(lra) late ltac:(lra)). nra.
Qed.
