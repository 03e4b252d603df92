(** Derivatives of the elementary functions that Coq's library states in another form, or not. *)

From DL Require Export Analysis.Calculus.

Lemma rate_locally f g t d low high :
  low < t < high -> (forall u, low < u < high -> f u = g u) -> has_rate f t d -> has_rate g t d.
Proof. apply derivable_pt_lim_locally_ext. Qed.

(** A function that agrees with another on the positive numbers has its derivative there. *)
Lemma rate_on_positive f g t d :
  0 < t -> (forall u, 0 < u -> f u = g u) -> has_rate f t d -> has_rate g t d.
Proof. intros ? same. apply (rate_locally _ _ _ _ 0 (t + 1)); [lra|]. intros. now apply same. Qed.

Lemma rate_tanh t : has_rate tanh t (1 - tanh t ^ 2).
Proof.
  assert (cosh t <> 0) by (unfold cosh; pose proof (exp_pos t); pose proof (exp_pos (- t)); lra).
  eapply rate_equal.
  - now apply (derivable_pt_lim_div _ _ _ _ _ (derivable_pt_lim_sinh t) (derivable_pt_lim_cosh t)).
  - unfold tanh, Rsqr. now field.
Qed.

Lemma rate_arcsin t : t ^ 2 < 1 -> has_rate asin t (1 / sqrt (1 - t ^ 2)).
Proof.
  intro. assert (inside : -1 < t < 1) by nra. rewrite <- Rsqr_pow2.
  exact (derive_pt_eq_1 _ _ _ _ (derive_pt_asin t inside)).
Qed.

Lemma rate_real_power f g t df dg :
  has_rate f t df -> has_rate g t dg -> 0 < f t ->
  has_rate (fun u => Rpower (f u) (g u)) t (Rpower (f t) (g t) * (dg * ln (f t) + g t * df / f t)).
Proof.
  intros rate_f ? positive.
  pose proof (rate_compose _ _ _ rate_f _ _ (derivable_pt_lim_ln _ positive)).
  unfold Rpower. by_differentiation. field. lra.
Qed.

Lemma rate_while_positive f g h t d :
  continuity_pt h t -> 0 < h t -> (forall u, 0 < h u -> f u = g u) ->
  has_rate f t d -> has_rate g t d.
Proof.
  intros continuous positive same.
  destruct (soon_once _ 1 (continuous_nearby h t _ continuous positive)) as (r & ? & near); [lra|].
  apply (rate_locally _ _ _ _ (t - r) (t + r)); [lra|]. intros u ?. apply same.
  specialize (near u). lra.
Qed.
