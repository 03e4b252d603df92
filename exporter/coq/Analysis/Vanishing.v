(** Functions that start at zero stay there if their derivatives are combinations of them. *)

From Coq Require Import List.
From DL Require Export Analysis.Comparison.

Section Family.
  Context {A : Type} (f : A -> R -> R) (duration : R).

  Definition energy (members : list A) (t : R) : R :=
    fold_right (fun a rest => f a t * f a t + rest) 0 members.

  Lemma energy_nonnegative members t : 0 <= energy members t.
  Proof. induction members; simpl; nra. Qed.

  Lemma energy_above members t a : In a members -> f a t * f a t <= energy members t.
  Proof.
    induction members as [|b rest IH]; intros []; simpl; [subst|specialize (IH H); nra].
    pose proof (energy_nonnegative rest t). lra.
  Qed.

  Variable family : list A.

  (** [e] is no larger than a combination of the family with bounded coefficients. *)
  Definition dominated (e : R -> R) : Prop :=
    forall b, In b family ->
    exists k, forall t, 0 <= t <= duration -> Rabs (f b t * e t) <= k * energy family t.

  Lemma dominated_zero : dominated (fun _ => 0).
  Proof. intros b _. exists 0. intros. rewrite Rmult_0_r, Rabs_R0. lra. Qed.

  Lemma dominated_same e e' :
    dominated e -> (forall t, 0 <= t <= duration -> Rabs (e' t) = Rabs (e t)) -> dominated e'.
  Proof.
    intros small same b [k bound]%small. exists k. intros t inside.
    rewrite Rabs_mult, same, <- Rabs_mult; auto.
  Qed.

  Lemma dominated_add g a rest :
    In a family -> (forall t, 0 <= t <= duration -> continuity_pt g t) -> dominated rest ->
    dominated (fun t => g t * f a t + rest t).
  Proof.
    intros member [l limited]%continuous_bounded small b member'.
    destruct (small b member') as [k bound]. exists (l + k). intros t inside.
    specialize (limited t inside). specialize (bound t inside).
    pose proof (energy_above _ t _ member). pose proof (energy_above _ t _ member').
    replace (f b t * _) with (g t * (f a t * f b t) + f b t * rest t) by ring.
    eapply Rle_trans; [apply Rabs_triang|]. rewrite Rmult_plus_distr_r, (Rabs_mult (g t)).
    apply Rplus_le_compat; [|easy]. apply Rmult_le_compat; auto using Rabs_pos, Rabs_le.
    pose proof (Rle_0_sqr (f a t + f b t)). pose proof (Rle_0_sqr (f a t - f b t)).
    unfold Rsqr in *. apply Rabs_le. lra.
  Qed.

  Variable df : A -> R -> R.
  Hypothesis starts : forall a, In a family -> f a 0 = 0.
  Hypothesis rate :
    forall a, In a family -> forall t, 0 <= t <= duration -> has_rate (f a) t (df a t).
  Hypothesis small : forall a, In a family -> dominated (df a).

  Lemma energy_growth members :
    incl members family ->
    energy members 0 = 0 /\ exists growth k, forall t, 0 <= t <= duration ->
      has_rate (energy members) t (growth t) /\ growth t <= k * energy family t.
  Proof.
    induction members as [|a rest IH].
    - split; [easy|]. exists (fun _ => 0), 0. intros. split; [apply (rate_constant 0) | lra].
    - intros [member (start & growth & k & grows)%IH]%incl_cons_inv.
      split; [simpl; rewrite starts, start by easy; ring|].
      destruct (small a member a member) as [l bound].
      exists (fun t => 2 * (f a t * df a t) + growth t), (2 * l + k). intros t inside.
      destruct (grows t inside). specialize (bound t inside).
      split; [|pose proof (Rle_abs (f a t * df a t)); lra].
      change (energy (a :: rest)) with (fun u => f a u * f a u + energy rest u).
      by_differentiation. ring.
  Qed.

  Lemma family_vanishes a t : In a family -> 0 <= t <= duration -> f a t = 0.
  Proof.
    intros member%(energy_above _ t) inside. enough (- energy family t >= 0) by nra.
    destruct (energy_growth family (incl_refl _)) as (start & growth & k & grows).
    apply (stays_nonnegative duration (fun u => - energy family u) (fun u => - growth u)
             (fun _ => k));
      try lra; intros u [? ?]%grows.
    - now apply rate_neg.
    - eapply rate_continuous, rate_constant.
    - lra.
  Qed.
End Family.
