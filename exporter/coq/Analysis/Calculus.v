(** Derivatives of functions on the reals, and linear differential equations. *)

From DL Require Export Analysis.Soon.

Notation has_rate := derivable_pt_lim.

Lemma rate_equal f t d d' : has_rate f t d -> d = d' -> has_rate f t d'.
Proof. now intros ? <-. Qed.

Lemma rate_constant c t : has_rate (fun _ => c) t 0.
Proof. apply derivable_pt_lim_const. Qed.

Lemma rate_time t : has_rate (fun u => u) t 1.
Proof. apply derivable_pt_lim_id. Qed.

Section Operations.
  Variables (f g : R -> R) (t df dg : R).
  Hypotheses (rate_f : has_rate f t df) (rate_g : has_rate g t dg).

  Lemma rate_neg : has_rate (fun u => - f u) t (- df).
  Proof. exact (derivable_pt_lim_opp _ _ _ rate_f). Qed.

  Lemma rate_add : has_rate (fun u => f u + g u) t (df + dg).
  Proof. exact (derivable_pt_lim_plus _ _ _ _ _ rate_f rate_g). Qed.

  Lemma rate_sub : has_rate (fun u => f u - g u) t (df - dg).
  Proof. exact (derivable_pt_lim_minus _ _ _ _ _ rate_f rate_g). Qed.

  Lemma rate_mul : has_rate (fun u => f u * g u) t (df * g t + f t * dg).
  Proof. exact (derivable_pt_lim_mult _ _ _ _ _ rate_f rate_g). Qed.

  Lemma rate_compose outer d : has_rate outer (f t) d -> has_rate (fun u => outer (f u)) t (d * df).
  Proof. exact (derivable_pt_lim_comp _ _ _ _ _ rate_f). Qed.

  Lemma rate_pow n : has_rate (fun u => f u ^ n) t (INR n * f t ^ pred n * df).
  Proof. exact (rate_compose _ _ (derivable_pt_lim_pow _ n)). Qed.

  Lemma rate_exp : has_rate (fun u => exp (f u)) t (exp (f t) * df).
  Proof. exact (rate_compose _ _ (derivable_pt_lim_exp _)). Qed.

  Lemma rate_continuous : continuity_pt f t.
  Proof. apply derivable_continuous_pt. now exists df. Qed.
End Operations.

(** Finds the derivative of an expression in functions whose derivatives are assumed. *)
Ltac differentiate :=
  repeat lazymatch goal with
  | |- has_rate (fun _ => ?c) _ _ => apply rate_constant
  | |- has_rate (fun u => u) _ _ => apply rate_time
  | |- has_rate (fun _ => - _) _ _ => apply rate_neg
  | |- has_rate (fun _ => _ + _) _ _ => apply rate_add
  | |- has_rate (fun _ => _ - _) _ _ => apply rate_sub
  | |- has_rate (fun _ => _ * _) _ _ => apply rate_mul
  | |- has_rate (Rmult ?c) _ _ => apply (rate_mul (fun _ => c) (fun u => u))
  | |- has_rate (fun _ => _ ^ _) _ _ => apply rate_pow
  | |- has_rate (fun _ => exp _) _ _ => apply rate_exp
  | |- has_rate _ _ _ => solve [eauto]
  end.

(** Leaves the goal that the derivative found is the one claimed. *)
Ltac by_differentiation := eapply rate_equal; [differentiate | cbv beta].

(** Any function that inverts every nonzero number has the derivative of [/ x]. *)
Lemma rate_inverse inverse b :
  (forall x, x <> 0 -> inverse x = / x) -> b <> 0 -> has_rate inverse b (- / b * / b).
Proof.
  intros inverts nonzero. pose proof (Rabs_pos_lt b nonzero).
  apply (derivable_pt_lim_locally_ext (fun x => 1 / x) _ _ (b - Rabs b) (b + Rabs b)); [lra| |].
  - intros x near. rewrite inverts; [lra|]. revert near. split_Rabs; lra.
  - eapply rate_equal.
    + exact (derivable_pt_lim_div _ _ _ _ _ (rate_constant 1 b) (rate_time b) nonzero).
    + unfold Rsqr. now field.
Qed.

Lemma continuous_nearby f t margin :
  continuity_pt f t -> 0 < margin ->
  soon (fun h => forall u, t - h <= u <= t + h -> f t - margin < f u < f t + margin).
Proof.
  intros continuous positive. destruct (continuous margin positive) as (limit & ? & near).
  exists limit. split; [easy|]. intros h ? u ?. destruct (Req_dec t u) as [<-|]; [lra|].
  specialize (near u). simpl in near. unfold R_dist, D_x, no_cond in near.
  enough (Rabs (f u - f t) < margin) by (split_Rabs; lra).
  apply near. split; [easy|]. split_Rabs; lra.
Qed.

Lemma continuous_bounded f duration :
  (forall t, 0 <= t <= duration -> continuity_pt f t) ->
  exists bound, forall t, 0 <= t <= duration -> - bound <= f t <= bound.
Proof.
  intro continuous. destruct (Rle_lt_dec 0 duration) as [ordered|]; [|exists 0; intros; lra].
  destruct (continuity_ab_maj f _ _ ordered continuous) as (high & below & _).
  destruct (continuity_ab_min f _ _ ordered continuous) as (low & above & _).
  exists (Rabs (f high) + Rabs (f low)). intros t inside.
  specialize (below t inside). specialize (above t inside). split_Rabs; lra.
Qed.

Lemma same_rate_same_value f g df duration :
  (forall t, 0 <= t <= duration -> has_rate f t (df t) /\ has_rate g t (df t)) ->
  f 0 = g 0 -> forall t, 0 <= t <= duration -> f t = g t.
Proof.
  intros rates start t ?. destruct (Req_dec t 0) as [->|]; [easy|].
  destruct (MVT_cor2 (fun u => f u - g u) (fun _ => 0) 0 t) as (? & ? & _); [lra| |lra].
  intros u ?. destruct (rates u); [lra|]. by_differentiation. ring.
Qed.

Lemma antiderivative_exists f duration :
  0 <= duration -> (forall t, 0 <= t <= duration -> continuity_pt f t) ->
  exists F, forall t, 0 <= t <= duration -> has_rate F t (f t).
Proof.
  intros ordered continuous. eexists. intro t. apply (RiemannInt_P28 ordered continuous).
Qed.

(** [y' = a*y + b] has a solution for as long as [a] and [b] are continuous. *)
Lemma linear_solution_exists a b duration start :
  0 <= duration -> (forall t, 0 <= t <= duration -> continuity_pt a t /\ continuity_pt b t) ->
  exists y, y 0 = start /\ forall t, 0 <= t <= duration -> has_rate y t (a t * y t + b t).
Proof.
  intros ordered continuous.
  destruct (antiderivative_exists a duration) as (A & rate_A); [easy | apply continuous |].
  destruct (antiderivative_exists (fun u => exp (- A u) * b u) duration) as (B & rate_B); [easy| |].
  { intros t inside. apply (continuity_pt_mult (fun u => exp (- A u)) b); [|now apply continuous].
    eapply rate_continuous. differentiate. }
  exists (fun u => exp (A u) * (start * exp (- A 0) + B u - B 0)). split.
  - rewrite exp_Ropp. field. apply Rgt_not_eq, exp_pos.
  - intros t inside. by_differentiation. rewrite !exp_Ropp. field. split; apply Rgt_not_eq, exp_pos.
Qed.

(** Derivatives are unique, so it takes no axiom of choice to collect them in a function. *)
Lemma rates_collected f duration (P : R -> R -> Prop) :
  (forall t, 0 <= t <= duration -> exists d, has_rate f t d /\ P t d) ->
  exists df, forall t, 0 <= t <= duration -> has_rate f t (df t) /\ P t (df t).
Proof.
  intro rates.
  assert (found : forall t, {d | 0 <= t <= duration -> has_rate f t d /\ P t d}).
  { intro t. destruct (Rle_dec 0 t), (Rle_dec t duration); try (exists 0; lra).
    specialize (rates t ltac:(lra)).
    assert (largest : forall d, has_rate f t d -> is_upper_bound (has_rate f t) d)
      by (intros d ? d' ?; right; eapply uniqueness_limite; eassumption).
    destruct (completeness (has_rate f t)) as (top & above & least).
    1, 2: destruct rates as (d & ? & _); exists d; auto.
    exists top. destruct rates as (d & ? & ?). now rewrite (Rle_antisym top d) by auto. }
  exists (fun t => proj1_sig (found t)). intro t. exact (proj2_sig (found t)).
Qed.
