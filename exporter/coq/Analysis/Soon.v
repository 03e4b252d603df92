(** What holds for a short while, and induction over an interval of the reals. *)

From Coq Require Export Reals Lra Classical_Prop.
Open Scope R_scope.

(** [P] holds of all small enough positive numbers. *)
Definition soon (P : R -> Prop) : Prop := exists limit, 0 < limit /\ forall h, 0 < h < limit -> P h.

Lemma soon_always (P : R -> Prop) : (forall h, 0 < h -> P h) -> soon P.
Proof. intro always. exists 1. split; [lra|]. now intros h [?%always _]. Qed.

Lemma soon_weaken (P Q : R -> Prop) : soon P -> (forall h, 0 < h -> P h -> Q h) -> soon Q.
Proof.
  intros (limit & ? & near) weaker. exists limit. split; [easy|]. intros h small.
  now apply weaker, near.
Qed.

Lemma soon_both (P Q : R -> Prop) : soon P -> soon Q -> soon (fun h => P h /\ Q h).
Proof.
  intros (a & ? & first) (b & ? & second). exists (Rmin a b). split; [now apply Rmin_pos|].
  intros h ?. pose proof (Rmin_l a b). pose proof (Rmin_r a b).
  split; [apply first | apply second]; lra.
Qed.

Lemma soon_below limit : 0 < limit -> soon (fun h => h < limit).
Proof. now exists limit. Qed.

Lemma soon_once (P : R -> Prop) limit : soon P -> 0 < limit -> exists h, 0 < h < limit /\ P h.
Proof.
  intros near below%soon_below. destruct (soon_both _ _ near below) as (a & ? & both).
  exists (a / 2). destruct (both (a / 2)); [lra|]. split; [lra | easy].
Qed.

(** A property holds on an interval if it holds at the start, goes on for a while wherever it
    holds, and holds wherever it has held so far. *)
Lemma interval_induction (P : R -> Prop) duration :
  P 0 ->
  (forall t, 0 <= t < duration -> P t -> soon (fun h => P (t + h))) ->
  (forall t, 0 < t <= duration -> (forall u, 0 <= u < t -> P u) -> P t) ->
  forall t, 0 <= t <= duration -> P t.
Proof.
  intros start goes_on closed t inside.
  pose (reached x := x <= duration /\ forall u, 0 <= u <= x -> P u).
  assert (reached 0) as initial by (split; [lra | intros u ?; now replace u with 0 by lra]).
  destruct (completeness reached) as (last & above & least);
    [exists duration; now intros x [] | now exists 0 |].
  pose proof (above 0 initial). assert (last <= duration) by (apply least; now intros x []).
  assert (earlier : forall u, 0 <= u < last -> P u).
  { intros u ?. apply NNPP. intro fails. enough (last <= u) by lra.
    apply least. intros x [_ so_far]. apply Rnot_lt_le. intro. apply fails, so_far. lra. }
  assert (so_far : forall u, 0 <= u <= last -> P u).
  { intros u ?. destruct (Req_dec u 0) as [->|]; [easy|].
    apply closed; [lra|]. intros. apply earlier. lra. }
  apply so_far. split; [lra|]. apply Rnot_lt_le. intro.
  destruct (goes_on last) as (limit & ? & further); [lra | apply so_far; lra |].
  destruct (soon_once _ (duration - last) (soon_below limit ltac:(lra))) as (h & ? & ?); [lra|].
  enough (last + h <= last) by lra. apply above. split; [lra|]. intros u ?.
  destruct (Rle_lt_dec u last); [apply so_far; lra|].
  replace u with (last + (u - last)) by ring. apply further. lra.
Qed.
