(** The two notions that a plain corollary uses beside those of Coq's library. *)

From Coq Require Export Reals Lra.
Open Scope R_scope.

(** [f] has the derivative [d] at [t], from within the interval: at its ends that is one-sided. *)
Definition derivative_within (low high : R) (f : R -> R) (t d : R) : Prop :=
  forall margin, 0 < margin -> exists radius, 0 < radius /\
    forall u, low <= u <= high -> u <> t -> Rabs (u - t) < radius ->
    Rabs ((f u - f t) / (u - t) - d) < margin.

(** Any number of steps, or none, lead from one tuple of values to another. *)
Inductive repeats {values : Type} (step : values -> values -> Prop) : values -> values -> Prop :=
| no_step first : repeats step first first
| first_step first next last : step first next -> repeats step next last -> repeats step first last.

(** * How to show them *)

Lemma two_sided low high f t d : derivable_pt_lim f t d -> derivative_within low high f t d.
Proof.
  intros derives margin [[radius ?] near]%derives. exists radius. split; [easy|].
  intros u _ ? small.
  replace u with (t + (u - t)) at 1 by ring. apply near; [lra | easy].
Qed.

Lemma last_step {values} (step : values -> values -> Prop) first next last :
  repeats step first next -> step next last -> repeats step first last.
Proof. induction 1; eauto using @repeats. Qed.

Lemma repeats_sequence {values} (step : values -> values -> Prop) (sample : nat -> values) :
  (forall n, step (sample n) (sample (S n))) -> forall n, repeats step (sample O) (sample n).
Proof. induction n; eauto using no_step, last_step. Qed.

(** * How to use a derivative *)

(** Continues [f] along straight lines at both ends of the interval. *)
Definition continued (high : R) (f : R -> R) (first last u : R) : R :=
  if Rlt_dec u 0 then f 0 + first * u
  else if Rlt_dec high u then f high + last * (u - high)
  else f u.

Lemma continued_same high f first last u : 0 <= u <= high -> continued high f first last u = f u.
Proof. intro. unfold continued. repeat destruct Rlt_dec; lra. Qed.

Lemma continued_rate high f df t : 0 <= t <= high -> derivative_within 0 high f t (df t) ->
  derivable_pt_lim (continued high f (df 0) (df high)) t (df t).
Proof.
  intros inside derives margin positive. destruct (derives margin positive) as (radius & ? & near).
  assert (room : exists r, 0 < r <= radius /\ (t = 0 \/ r <= t) /\ (t = high \/ r <= high - t)).
  { exists (Rmin radius
              (Rmin (if Rlt_dec 0 t then t else 1) (if Rlt_dec t high then high - t else 1))).
    do 2 destruct Rlt_dec; unfold Rmin at 2 4 6 8; destruct Rle_dec; unfold Rmin; destruct Rle_dec;
      lra. }
  destruct room as (r & [above ?] & left & right). exists (mkposreal r above). intros h ? small.
  simpl in small. apply Rabs_def2 in small as bounds. rewrite (continued_same _ _ _ _ t) by easy.
  unfold continued. repeat destruct Rlt_dec.
  1: replace t with 0 by lra.
  2: replace t with high by lra.
  1, 2: replace (_ - df _) with 0 by (now field); now rewrite Rabs_R0.
  specialize (near (t + h)). replace (t + h - t) with h in near by ring. apply near; lra.
Qed.

(** So Coq's theorems about derivatives apply to a function that agrees with [f] on the interval. *)
Lemma two_sided_extension high f df :
  (forall t, 0 <= t <= high -> derivative_within 0 high f t (df t)) ->
  exists g, forall t, 0 <= t <= high -> g t = f t /\ derivable_pt_lim g t (df t).
Proof. exists (continued high f (df 0) (df high)). auto using continued_same, continued_rate. Qed.
