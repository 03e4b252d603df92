(** Functions that agree, near a region, with one that is bounded and Lipschitz everywhere. *)

From DL Require Export Analysis.Lipschitz.

Section Tame.
  Context {A : Type}.
  Notation point := (A -> R).

  (** Only the points of [space] count as neighbours of the region. *)
  Variables (space region : point -> Prop).
  Hypothesis within : forall s, region s -> space s.

  Definition nearby (P : point -> Prop) : Prop :=
    exists r, 0 < r /\ forall s s', region s -> space s' -> close r s s' -> P s'.

  Lemma nearby_always (P : point -> Prop) : (forall s, space s -> P s) -> nearby P.
  Proof. exists 1. split; [lra | auto]. Qed.

  Lemma nearby_both (P Q S : point -> Prop) :
    nearby P -> nearby Q -> (forall s, P s -> Q s -> S s) -> nearby S.
  Proof.
    intros (r & ? & first) (r' & ? & second) joined. exists (Rmin r r').
    split; [now apply Rmin_pos|]. intros s s' ? ? near.
    apply joined; eauto using close_weaken, Rmin_l, Rmin_r.
  Qed.

  Lemma nearby_weaken (P Q : point -> Prop) : nearby P -> (forall s, P s -> Q s) -> nearby Q.
  Proof. intros near ?. apply (nearby_both _ _ _ near near). auto. Qed.

  Definition regular (g : point -> R) (bound : R) : Prop :=
    (forall s, Rabs (g s) <= bound) /\
    forall d s s', 0 <= d -> close d s s' -> Rabs (g s - g s') <= bound * d.

  Lemma regular_weaken g bound larger : regular g bound -> bound <= larger -> regular g larger.
  Proof.
    intros [bounded lipschitz] ?. split; [intro s; specialize (bounded s); lra|].
    intros d s s' ? near%lipschitz; nra.
  Qed.

  Definition tame (f : point -> R) : Prop :=
    exists g bound, 0 < bound /\ regular g bound /\ nearby (fun s => g s = f s).

  Lemma tame_same f f' : tame f -> nearby (fun s => f s = f' s) -> tame f'.
  Proof.
    intros (g & bound & ? & ? & agrees) same. exists g, bound. do 2 (split; [easy|]).
    apply (nearby_both _ _ _ agrees same). congruence.
  Qed.

  Lemma tame_equal f f' : tame f -> (forall s, space s -> f s = f' s) -> tame f'.
  Proof. eauto using tame_same, nearby_always. Qed.

  Lemma tame_constant c : tame (fun _ => c).
  Proof.
    pose proof (Rabs_pos c). exists (fun _ => c), (Rabs c + 1).
    repeat split; intros; try lra; [|now apply nearby_always].
    rewrite Rminus_diag_eq, Rabs_R0 by easy. nra.
  Qed.

  Lemma tame_coordinate x size : (forall s, region s -> Rabs (s x) <= size) -> tame (fun s => s x).
  Proof.
    intro small. pose proof (Rabs_pos size). pose proof (Rle_abs size). set (top := Rabs size + 1).
    exists (fun s => clamp (- top) top (s x)), top. repeat split.
    - unfold top. lra.
    - intro s. apply Rabs_le, clamp_within. unfold top. lra.
    - intros d s s' ? near. eapply Rle_trans; [apply clamp_closer|]. specialize (near x).
      unfold top. nra.
    - exists 1. split; [lra|]. intros s s' ?%small _ near. apply clamp_same. specialize (near x).
      unfold top. split_Rabs; lra.
  Qed.

  Lemma tame_add f f' : tame f -> tame f' -> tame (fun s => f s + f' s).
  Proof.
    intros (g & a & ? & [small slow] & same) (g' & b & ? & [small' slow'] & same').
    exists (fun s => g s + g' s), (a + b). repeat split; [lra| | |].
    - intro s. specialize (small s). specialize (small' s). split_Rabs; lra.
    - intros d s s' positive near. specialize (slow d s s' positive near).
      specialize (slow' d s s' positive near). split_Rabs; lra.
    - apply (nearby_both _ _ _ same same'). congruence.
  Qed.

  Lemma tame_mul f f' : tame f -> tame f' -> tame (fun s => f s * f' s).
  Proof.
    intros (g & a & ? & [small slow] & same) (g' & b & ? & [small' slow'] & same').
    assert (product : forall u v p q, Rabs u <= p -> Rabs v <= q -> Rabs (u * v) <= p * q)
      by (intros; rewrite Rabs_mult; auto using Rmult_le_compat, Rabs_pos).
    exists (fun s => g s * g' s), (2 * (a * b)). repeat split; [nra| | |].
    - intro s. pose proof (product _ _ _ _ (small s) (small' s)). nra.
    - intros d s s' positive near.
      pose proof (product _ _ _ _ (small s) (slow' d s s' positive near)).
      pose proof (product _ _ _ _ (slow d s s' positive near) (small' s')).
      split_Rabs; lra.
    - apply (nearby_both _ _ _ same same'). congruence.
  Qed.

  Lemma tame_above f low :
    tame f -> 0 < low -> (forall s, region s -> low <= f s) -> nearby (fun s => low / 2 <= f s).
  Proof.
    intros (g & bound & ? & [_ slow] & same) ? above.
    enough (nearby (fun s => low / 2 <= g s)) as near
      by (apply (nearby_both _ _ _ same near); congruence).
    destruct same as (r & ? & same). assert (0 < low / 2 / bound) by (apply Rdiv_lt_0_compat; lra).
    exists (low / 2 / bound). split; [easy|]. intros s s' inside _ near%slow; [|lra].
    replace (bound * _) with (low / 2) in near by (field; lra).
    rewrite (same s s) in near; auto; [|intro; split_Rabs; lra].
    specialize (above s inside). split_Rabs; lra.
  Qed.

  Lemma tame_outer outer f low :
    tame f -> nearby (fun s => low <= f s) ->
    (forall high, exists slope, lipschitz_on outer low high slope) -> tame (fun s => outer (f s)).
  Proof.
    intros (g & a & ? & [small slow] & same) above lipschitz.
    pose proof (Rmax_l low a) as ordered. pose proof (Rmax_r low a). set (high := Rmax low a) in *.
    destruct (lipschitz high) as [slope steep]. pose proof (Rabs_pos slope).
    assert (moves : forall t u, Rabs (outer (clamp low high t) - outer (clamp low high u)) <=
                                Rabs slope * Rabs (t - u)).
    { intros t u. eapply Rle_trans; [apply steep; now apply clamp_within|].
      pose proof (clamp_closer low high t u). pose proof (Rle_abs slope).
      pose proof (Rabs_pos (clamp low high t - clamp low high u)). nra. }
    pose proof (Rabs_pos (outer (clamp low high 0))).
    exists (fun s => outer (clamp low high (g s))),
      (Rabs slope * a + Rabs (outer (clamp low high 0)) + 1).
    repeat split; [nra| | |].
    - intro s. specialize (moves (g s) 0). rewrite Rminus_0_r in moves. specialize (small s).
      pose proof (Rabs_triang_inv (outer (clamp low high (g s))) (outer (clamp low high 0))). nra.
    - intros d s s' ? near%slow; [|easy]. specialize (moves (g s) (g s')). nra.
    - apply (nearby_both _ _ _ same above). intros s <- ?. rewrite clamp_same; [easy|].
      specialize (small s). split_Rabs; lra.
  Qed.

  Lemma tame_lipschitz outer f :
    (forall low high, exists slope, lipschitz_on outer low high slope) ->
    tame f -> tame (fun s => outer (f s)).
  Proof.
    intros lipschitz inner. pose proof inner as (g & bound & _ & [small _] & same).
    apply (tame_outer _ _ (- bound)); trivial. apply (nearby_weaken _ _ same). intros s <-.
    specialize (small s). split_Rabs; lra.
  Qed.

  Lemma tame_smooth outer slope f :
    (forall t, has_rate outer t (slope t)) -> (forall t, continuity_pt slope t) ->
    tame f -> tame (fun s => outer (f s)).
  Proof. intros ? ?. apply tame_lipschitz. intros. now apply (smooth_lipschitz _ slope). Qed.

  Lemma tame_abs f : tame f -> tame (fun s => Rabs (f s)).
  Proof.
    apply tame_lipschitz. exists 1. intros t u _ _. rewrite Rmult_1_l. apply Rabs_triang_inv2.
  Qed.

  Lemma tame_exp f : tame f -> tame (fun s => exp (f s)).
  Proof. apply (tame_smooth _ exp); eauto using rate_continuous, derivable_pt_lim_exp. Qed.

  Lemma tame_sub f f' : tame f -> tame f' -> tame (fun s => f s - f' s).
  Proof.
    intros first second.
    apply (tame_equal _ _ (tame_add _ _ first (tame_mul _ _ (tame_constant (-1)) second))).
    intros. ring.
  Qed.

  Lemma tame_pow f n : tame f -> tame (fun s => f s ^ n).
  Proof. intro. induction n; [apply (tame_constant 1) | now apply tame_mul]. Qed.

  (** A function that keeps away from zero has a tame logarithm. *)
  Lemma tame_ln f low : tame f -> 0 < low -> (forall s, region s -> low <= f s) ->
    tame (fun s => ln (f s)) /\ nearby (fun s => 0 < f s).
  Proof.
    intros inner positive above%(tame_above _ _ inner positive).
    split; [|apply (nearby_weaken _ _ above); intros; lra].
    apply (tame_outer _ _ _ inner above). intro. apply (smooth_lipschitz _ Rinv). intros t ?.
    split; [apply derivable_pt_lim_ln; lra|]. eapply rate_continuous, rate_inverse; [easy | lra].
  Qed.
End Tame.
