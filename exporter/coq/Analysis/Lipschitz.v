(** Bounds on how far a function moves. *)

From DL Require Export Analysis.Calculus.

Definition close {A} (d : R) (s s' : A -> R) : Prop := forall x, Rabs (s x - s' x) <= d.

Lemma close_weaken {A} d d' (s s' : A -> R) : close d s s' -> d <= d' -> close d' s s'.
Proof. intros near ? x. specialize (near x). lra. Qed.

Definition clamp (low high t : R) : R := Rmax low (Rmin high t).

Ltac unclamp := unfold clamp, Rmax, Rmin; repeat destruct Rle_dec.

Lemma clamp_within low high t : low <= high -> low <= clamp low high t <= high.
Proof. unfold clamp, Rmin. destruct Rle_dec; unclamp; lra. Qed.

Lemma clamp_same low high t : low <= t <= high -> clamp low high t = t.
Proof. unfold clamp, Rmin. destruct Rle_dec; unclamp; lra. Qed.

Lemma clamp_closer low high t u : Rabs (clamp low high t - clamp low high u) <= Rabs (t - u).
Proof. unfold clamp, Rmin. do 2 destruct Rle_dec; unclamp; split_Rabs; lra. Qed.

Definition lipschitz_on (f : R -> R) (low high slope : R) : Prop :=
  forall t u, low <= t <= high -> low <= u <= high -> Rabs (f t - f u) <= slope * Rabs (t - u).

Lemma rate_lipschitz f df low high slope :
  (forall t, low <= t <= high -> has_rate f t (df t) /\ Rabs (df t) <= slope) ->
  lipschitz_on f low high slope.
Proof.
  intros rate t u ? ?.
  assert (between : forall c, Rmin u t <= c <= Rmax u t -> low <= c <= high)
    by (intro; unclamp; lra).
  destruct (MVT_abs f df u t) as (c & -> & ?%between); [intros; now apply rate, between|].
  apply Rmult_le_compat_r; [apply Rabs_pos | now apply rate].
Qed.

Lemma smooth_lipschitz f df low high :
  (forall t, low <= t <= high -> has_rate f t (df t) /\ continuity_pt df t) ->
  exists slope, lipschitz_on f low high slope.
Proof.
  intro smooth. destruct (Rle_lt_dec low high) as [ordered|]; [|exists 0; intros t u; lra].
  destruct (continuity_ab_maj (fun t => Rabs (df t)) _ _ ordered) as (top & below & _).
  - intros. apply (continuity_pt_comp df Rabs); [now apply smooth | apply Rcontinuity_abs].
  - exists (Rabs (df top)). apply (rate_lipschitz f df). split; [now apply smooth | auto].
Qed.

Lemma lipschitz_continuous f slope t :
  0 < slope -> (forall u, Rabs (f u - f t) <= slope * Rabs (u - t)) -> continuity_pt f t.
Proof.
  intros ? lipschitz margin ?. exists (margin / slope). split; [now apply Rdiv_lt_0_compat|].
  intros u [_ near]. simpl in *. unfold R_dist in *. specialize (lipschitz u).
  assert (slope * (margin / slope) = margin) by (field; lra). nra.
Qed.

(** A function moves no farther than one that is always at least as fast. *)
Lemma outrun f df g dg t :
  0 <= t ->
  (forall u, 0 <= u <= t -> has_rate f u (df u) /\ has_rate g u (dg u) /\ Rabs (df u) <= dg u) ->
  Rabs (f t - f 0) <= g t - g 0.
Proof.
  intros [later| <-] rates; [|split_Rabs; lra].
  assert (signed : forall k, k = 1 \/ k = -1 -> k * (f t - f 0) <= g t - g 0).
  { intros k sign.
    destruct (MVT_cor2 (fun u => g u - k * f u) (fun u => dg u - k * df u) 0 t) as (u & ? & ?);
      [easy| |].
    - intros u (? & ? & _)%rates. by_differentiation. ring.
    - destruct (rates u) as (_ & _ & ?); [lra|].
      assert (0 <= dg u - k * df u) by (destruct sign; subst; split_Rabs; lra). nra. }
  pose proof (signed 1). pose proof (signed (-1)). split_Rabs; lra.
Qed.
