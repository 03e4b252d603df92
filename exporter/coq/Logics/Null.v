(** Isolated moments together take no time, and an interval takes some. *)

From Coq Require Import Cantor Lia.
From DL Require Export Analysis.Calculus Logics.Almost.
Local Open Scope R_scope.

(** * Covers *)

Lemma covered_within (some more : R -> Prop) total :
  covered more total -> (forall t, some t -> more t) -> covered some total.
Proof. intros (start & length & ? & ? & ?) ?. exists start, length. auto. Qed.

Lemma covered_shifted (moments : R -> Prop) delay total :
  covered moments total -> covered (fun t => moments (t - delay)) total.
Proof.
  intros (start & length & ? & ? & covers). exists (fun n => start n + delay), length.
  repeat split; trivial. intros t [n ?]%covers. exists n. lra.
Qed.

Lemma covered_interval low total : 0 <= total -> covered (fun t => low <= t <= low + total) total.
Proof.
  intro. exists (fun _ => low), (fun n : nat => if n then total else 0). split; [intros []; lra|].
  split; [induction n; simpl; lra | now exists O].
Qed.

Fixpoint alternating (f g : nat -> R) (n : nat) : R :=
  match n with O => f O | S n => alternating g (fun k => f (S k)) n end.

Lemma alternating_has k : exists n, forall f g, alternating f g n = f k.
Proof. induction k as [|k [n IH]]; [now exists O|]. exists (S (S n)). intros. simpl. apply IH. Qed.

Lemma alternating_bounded n : forall f g a b,
  (forall k, 0 <= f k) -> (forall k, 0 <= g k) ->
  (forall k, sum_f_R0 f k <= a) -> (forall k, sum_f_R0 g k <= b) ->
  0 <= alternating f g n /\ sum_f_R0 (alternating f g) n <= a + b.
Proof.
  induction n as [|n IH]; intros f g a b first second sum_f sum_g.
  - specialize (sum_f O). specialize (sum_g O). specialize (second O). simpl in *.
    split; [easy | lra].
  - destruct (IH g (fun k => f (S k)) b (a - f O)) as [? later]; auto.
    + intro k. specialize (sum_f (S k)). rewrite decomp_sum in sum_f by lia. simpl in sum_f. lra.
    + split; [easy|]. rewrite decomp_sum by lia. cbn [pred alternating].
      change (f O + sum_f_R0 (alternating g (fun k => f (S k))) n <= a + b). lra.
Qed.

Lemma covered_union first second a b :
  covered first a -> covered second b -> covered (fun t => first t \/ second t) (a + b).
Proof.
  intros (start & length & ? & ? & covers) (start' & length' & ? & ? & covers').
  exists (alternating start start'), (alternating length length'). split; [|split].
  1, 2: intro; now apply (alternating_bounded _ _ _ a b).
  intros t [[k ?]%covers|[k ?]%covers']; destruct (alternating_has k) as [n found];
    [exists n | exists (S n); cbn [alternating]]; now rewrite !found.
Qed.

(** Each interval is widened a little, so that it holds its points with some room. [passed] is how
    much of one lies before a moment. *)
Lemma interval_takes_time low high : low < high -> ~ takes_no_time (fun t => low <= t <= high).
Proof.
  intros ? null. pose (room := (high - low) / 8).
  destruct (null room) as (start & length & nonnegative & short & covers); [unfold room; lra|].
  pose (margin n := room * (/ 2) ^ n).
  assert (wide : forall n, 0 < margin n)
    by (intro; apply Rmult_lt_0_compat, pow_lt; unfold room; lra).
  pose (passed t n := Rmax 0 (Rmin (t - start n + margin n) (length n + 2 * margin n))).
  assert (rises : forall t u n, t <= u -> 0 <= passed t n <= passed u n)
    by (intros; unfold passed, Rmax, Rmin; repeat destruct Rle_dec; lra).
  assert (longer : forall t k n, (k <= n)%nat -> sum_f_R0 (passed t) k <= sum_f_R0 (passed t) n).
  { induction 1; simpl; [lra|]. pose proof (rises t t (S m)). lra. }
  pose (paid t := exists n, t - low <= sum_f_R0 (passed t) n).
  assert (step : forall t u k, paid t -> start k - margin k <= t <= u ->
                   u <= start k + length k + margin k -> paid u).
  { intros t u k [n ?] ? ?. exists (k + n)%nat. pose proof (longer t n (k + n)%nat ltac:(lia)).
    enough (forall m, sum_f_R0 (passed t) (m + k) + (u - t) <= sum_f_R0 (passed u) (m + k)) as gains
      by (specialize (gains n); rewrite Nat.add_comm in gains; lra).
    assert (passed t k + (u - t) <= passed u k)
      by (unfold passed, Rmax, Rmin; repeat destruct Rle_dec; lra).
    induction m; cbn [Nat.add]; [destruct k as [|k]|]; cbn [sum_f_R0]; [lra| |].
    - pose proof (sum_Rle (passed t) (passed u) k (fun n _ => proj2 (rises t u n ltac:(lra)))). lra.
    - pose proof (rises t u (S (m + k))). lra. }
  assert (paid (low + (high - low))) as [n total].
  { apply (interval_induction (fun h => paid (low + h)) (high - low)); [| | |lra].
    - exists O. pose proof (rises (low + 0) (low + 0) O). simpl. lra.
    - intros h ? ?. destruct (covers (low + h)) as [k ?]; [lra|]. exists (margin k). split; [easy|].
      intros. apply (step (low + h) _ k); trivial; lra.
    - intros h ? before. destruct (covers (low + h)) as [k ?]; [lra|]. pose proof (wide k).
      apply (step (low + Rmax 0 (h - margin k)) _ k); [apply before| |];
        unfold Rmax; try destruct Rle_dec; lra. }
  enough (forall t, sum_f_R0 (passed t) n <= sum_f_R0 length n + 4 * room - 2 * margin n)
    as bounded.
  { specialize (bounded (low + (high - low))). specialize (short n). specialize (wide n).
    unfold room in *. lra. }
  intro t. assert (each : forall n, passed t n <= length n + 2 * margin n).
  { intro k. specialize (wide k). specialize (nonnegative k).
    unfold passed, Rmax, Rmin. repeat destruct Rle_dec; lra. }
  clear total. induction n as [|n IH]; [specialize (each O) | specialize (each (S n))];
    unfold margin in *; cbn [sum_f_R0 pow] in *; lra.
Qed.

(** * Countable sets *)

Definition countable (moments : R -> Prop) : Prop :=
  exists nth : nat -> R, forall t, moments t -> exists n, t = nth n.

Lemma countable_null moments : countable moments -> takes_no_time moments.
Proof.
  intros [nth listed] total ?. exists nth, (fun _ => 0). split; [intro; lra|]. split.
  - intro n. rewrite sum_cte. lra.
  - intros t [n ->]%listed. exists n. lra.
Qed.

Lemma countable_within (some more : R -> Prop) :
  countable more -> (forall t, some t -> more t) -> countable some.
Proof. intros [nth listed] within. exists nth. auto. Qed.

Lemma countable_none : countable (fun _ => False).
Proof. now exists (fun _ => 0). Qed.

Lemma countable_union first second :
  countable first -> countable second -> countable (fun t => first t \/ second t).
Proof.
  intros [f in_first] [g in_second]. exists (alternating f g).
  intros t [[k ->]%in_first|[k ->]%in_second]; destruct (alternating_has k) as [n found];
    [exists n | exists (S n); cbn [alternating]]; now rewrite found.
Qed.

(** The only moment of an interval, if it has exactly one. *)
Lemma only_moment (moments : R -> Prop) low high :
  {found | forall t, low <= t <= high -> moments t ->
             (forall u, low <= u <= high -> moments u -> u = t) -> t = found}.
Proof.
  destruct (completeness (fun u => u = low \/ low <= u <= high /\ moments u))
    as [top [above least]].
  - exists (Rmax low high). pose proof (Rmax_l low high). pose proof (Rmax_r low high).
    intros u [|[]]; lra.
  - eauto.
  - exists top. intros t inside chosen alone. apply Rle_antisym; [auto|]. apply least.
    intros u [|[]]; [lra | right; auto].
Qed.

Lemma steps_beyond step t : 0 < step -> exists n, t < INR n * step.
Proof.
  intro. destruct (Rle_dec t 0) as [early|late]; [exists 1%nat; simpl; lra|].
  destruct (archimed_cor1 (step / t)) as (n & small & ?%lt_0_INR); [apply Rdiv_lt_0_compat; lra|].
  exists n. apply (Rmult_lt_compat_r (INR n * t)) in small; [|nra]. field_simplify in small; lra.
Qed.

Lemma grid_cell t step : 0 <= t -> 0 < step -> exists k, INR k * step <= t <= INR k * step + step.
Proof.
  intros ? positive. destruct (steps_beyond step t positive) as [n above]. induction n as [|n IH].
  - simpl in above. lra.
  - rewrite S_INR in above. destruct (Rlt_dec t (INR n * step)); [auto | exists n; lra].
Qed.

Lemma isolated_countable (moments : R -> Prop) :
  (forall t, moments t ->
     0 <= t /\ exists gap, 0 < gap /\ forall u, Rabs (u - t) < gap -> moments u -> u = t) ->
  countable moments.
Proof.
  intro isolated.
  exists (fun n => let (m, k) := Cantor.of_nat n in
            proj1_sig (only_moment moments (INR k * / INR m) (INR k * / INR m + / INR m))).
  intros t chosen. destruct (isolated t chosen) as (later & gap & positive & alone).
  destruct (archimed_cor1 gap positive) as (m & fine & ?).
  destruct (grid_cell t (/ INR m) later) as [k inside]; [now apply Rinv_0_lt_compat, lt_0_INR|].
  exists (Cantor.to_nat (m, k)). rewrite cancel_of_to. destruct (only_moment _ _ _) as [found only].
  apply only; trivial. intros u ?. apply alone. split_Rabs; lra.
Qed.

Lemma crossing_isolated f t d :
  has_rate f t d -> d <> 0 -> f t = 0 ->
  exists gap, 0 < gap /\ forall u, Rabs (u - t) < gap -> f u = 0 -> u = t.
Proof.
  intros moves ?%Rabs_pos_lt zero. destruct (moves (Rabs d)) as [[gap ?] near]; [easy|].
  exists gap. split; [easy|]. intros u close also. destruct (Req_dec u t); [easy|].
  specialize (near (u - t) ltac:(lra) close). replace (t + (u - t)) with u in near by ring.
  rewrite zero, also in near. unfold Rdiv in near. split_Rabs; lra.
Qed.
