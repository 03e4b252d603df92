(** The pieces of an [Integral] bound the integral of a uniform draw, from above or from below. *)

From DL Require Export Logics.Sdl.Bounds.
Local Open Scope R_scope.

(** [total] is the integral from [low] to 1 of a function that meets [P] inside each piece. *)
Inductive in_pieces (P : R -> R -> Prop) : R -> R -> Prop :=
| no_piece : in_pieces P 1 0
| next_piece low high total G g :
    low <= high -> (forall u, has_rate G u (g u)) -> (forall u, low < u < high -> P u (g u)) ->
    in_pieces P high total -> in_pieces P low (G high - G low + total).

Lemma pieces_start P low total : in_pieces P low total -> low <= 1.
Proof. induction 1; lra. Qed.

Lemma pieces_scaled (P Q : R -> R -> Prop) k low total : (forall u e, P u e -> Q u (e / k)) ->
  in_pieces P low total -> in_pieces Q low (total / k).
Proof.
  intro scaled. unfold Rdiv in *. induction 1 as [|low high total G g ? ? ? _ IH].
  - rewrite Rmult_0_l. constructor.
  - rewrite Rmult_plus_distr_r, Rmult_minus_distr_r.
    apply (next_piece Q _ _ _ (fun u => G u * / k) (fun u => g u * / k)); auto.
    intro. by_differentiation. ring.
Qed.

Lemma rises_sum F G u j k rate : rises_at F u j -> rises_at G u k -> rate <= j + k ->
  rises_at (fun v => F v + G v) u rate.
Proof.
  intros first second ?. apply (soon_weaken _ _ (soon_both _ _ first second)).
  intros h ? [[] []]. split; nra.
Qed.

Lemma rises_by_rate F u rate less : has_rate F u rate -> less < rate -> rises_at F u less.
Proof.
  intros derives ?. destruct (derives (rate - less)) as [[gap ?] near]; [lra|].
  exists gap. split; [easy|]. intros h ?. cbn [pos] in near.
  assert (slope : forall k, k <> 0 -> Rabs k < gap -> exists q, F (u + k) = F u + q * k /\
    less < q).
  { intros k nonzero small. specialize (near k nonzero small). exists ((F (u + k) - F u) / k).
    split; [now field | clear small; split_Rabs; lra]. }
  destruct (slope h) as (? & ? & ?), (slope (- h)) as (? & ? & ?); try (split_Rabs; lra).
  unfold Rminus. split; nra.
Qed.

Lemma rises_monotone F u : increasing F -> rises_at F u 0.
Proof.
  intro up. apply soon_always. intros h ?. rewrite Rmult_0_l, !Rplus_0_r. split; apply up; lra.
Qed.

Lemma rises_throughout F a b : a <= b -> (forall u, a <= u <= b -> rises_at F u 0) -> F a <= F b.
Proof.
  intros ? rises. replace b with (a + (b - a)) by ring.
  apply (interval_induction (fun t => F a <= F (a + t)) (b - a)); [rewrite Rplus_0_r| | |]; try lra.
  - intros t ? ?. apply (soon_weaken _ _ (rises (a + t) ltac:(lra))). intros h _ [? _].
    rewrite <- Rplus_assoc. lra.
  - intros t ? before. destruct (soon_once _ t (rises (a + t) ltac:(lra))) as (h & ? & _ & ?);
      [lra|].
    specialize (before (t - h)). replace (a + (t - h)) with (a + t - h) in before by ring. lra.
Qed.

(** * From above *)

Section Above.
  Variable K : R -> R.

  (** The integral of [K] over the set is at most [total]. *)
  Definition costs (set : R -> Prop) (total : R) : Prop :=
    forall margin, 0 < margin ->
      exists F, increasing F /\ F 1 - F 0 <= total + margin /\
        forall u, set u -> rises_at F u (K u).

  Lemma costs_union (A B C : R -> Prop) a b c :
    costs A a -> costs B b -> (forall u, C u -> A u \/ B u) -> a + b <= c -> costs C c.
  Proof.
    intros first second cases ? margin ?.
    destruct (first (margin / 2)) as (F & up & ? & on_first); [lra|].
    destruct (second (margin / 2)) as (G & up' & ? & on_second); [lra|].
    exists (fun u => F u + G u). split; [|split; [lra|]].
    - intros u v ?. apply Rplus_le_compat; auto.
    - intros u [?%on_first|?%on_second]%cases;
        [apply (rises_sum _ _ _ (K u) 0) | apply (rises_sum _ _ _ 0 (K u))];
        auto using rises_monotone; lra.
  Qed.

  (** A jump is steeper than any slope. *)
  Lemma costs_point p : costs (eq p) 0.
  Proof.
    intros margin ?.
    exists (fun u => if Rlt_dec u p then 0 else if Rlt_dec p u then margin else margin / 2).
    split; [intros u v ?|split]; [repeat destruct Rlt_dec; lra..|]. intros ? <-.
    pose proof (Rle_abs (K p)). pose proof (Rabs_pos (K p)).
    apply (soon_weaken _ _ (soon_below (margin / (2 * Rabs (K p) + 2))
                              ltac:(apply Rdiv_lt_0_compat; lra))).
    intros h ? small%Rlt_le%below_quotient; [|lra]. repeat destruct Rlt_dec; try lra. split; nra.
  Qed.

  Lemma rises_inside G g low high a b : (forall u, has_rate G u (g u)) ->
    (forall u, low < u < high -> 0 <= g u) -> low <= a -> a <= b <= high -> G a <= G b.
  Proof.
    intros rate positive ? [[ordered| ->] ?]; [|lra].
    destruct (MVT_cor2 G g a b ordered (fun u _ => rate u)) as (u & ? & ?).
    specialize (positive u ltac:(lra)). nra.
  Qed.

  Lemma costs_piece G g low high : low <= high -> (forall u, has_rate G u (g u)) ->
    (forall u, low < u < high -> 0 <= g u /\ K u <= g u) ->
    costs (fun u => low < u < high) (G high - G low).
  Proof.
    intros ? rate above margin ?.
    pose proof (fun a b => rises_inside G g low high a b rate (fun u it => proj1 (above u it)))
      as up.
    pose (kept u := if Rlt_dec u low then low else if Rlt_dec high u then high else u).
    exists (fun u => G (kept u) + margin * u). split; [|split].
    - intros u v ?. apply Rplus_le_compat; [|nra]. apply up; unfold kept; repeat destruct Rlt_dec;
        lra.
    - enough (G (kept 1) <= G high /\ G low <= G (kept 0)) by lra.
      split; apply up; unfold kept; repeat destruct Rlt_dec; lra.
    - intros u inside. apply (rises_by_rate _ _ (g u + margin)); [|apply above in inside; lra].
      apply (derivable_pt_lim_locally_ext (fun v => G v + margin * v) _ _ low high _ inside).
      + intros v ?. unfold kept. repeat destruct Rlt_dec; lra.
      + by_differentiation. ring.
  Qed.

  Theorem pieces_above total : in_pieces (fun u e => 0 <= e /\ K u <= e) 0 total ->
    0 <= total /\ lowest (majorised K) <= total.
  Proof.
    intro pieces. assert (0 <= total /\ costs (fun u => 0 <= u <= 1) total) as [? covered].
    { revert pieces. generalize 0 at 2 4. intro start.
      induction 1 as [|low high total G g ordered rate above _ [? IH]].
      - split; [lra|]. apply (costs_union _ _ _ _ _ _ (costs_point 1) (costs_point 1)); intros; lra.
      - split.
        + enough (G low <= G high) by lra.
          apply (rises_inside G g low high); [easy | now intros u []%above | lra..].
        + apply (costs_union (fun u => low <= u < high) _ _ (G high - G low) _ _) with (2 := IH);
            [|intros; lra..].
          apply (costs_union _ _ _ _ _ _ (costs_point low)
            (costs_piece _ _ _ _ ordered rate above));
            intros; lra. }
    split; [easy|]. apply below_by_any_margin. intros margin positive.
    destruct (covered margin positive) as (F & _ & ? & ?).
    apply lowest_below with (F 1 - F 0); [now exists F | lra..].
  Qed.
End Above.

(** * From below *)

Section Below.
  Variables (K F : R -> R).
  Hypothesis nonnegative : forall u, 0 <= K u.
  Hypothesis steep : forall u, 0 <= u <= 1 -> rises_at F u (K u).

  Lemma majorant_rises a b : 0 <= a -> a <= b <= 1 -> F a <= F b.
  Proof.
    intros. apply rises_throughout; [lra|]. intros u ?.
    apply (soon_weaken _ _ (steep u ltac:(lra))). intros h ? []. specialize (nonnegative u).
    split; nra.
  Qed.

  Lemma piece_below G g low high : 0 <= low -> low <= high <= 1 -> (forall u, has_rate G u (g u)) ->
    (forall u, low < u < high -> g u <= K u) -> G high - G low <= F high - F low.
  Proof.
    intros ? [[?| ->] ?] rate below; [|lra]. apply below_by_any_margin. intros margin ?.
    pose proof (fun u => continuous_nearby G u (margin / 3) (rate_continuous _ _ _ (rate u))
                           ltac:(lra)) as near.
    destruct (soon_once _ ((high - low) / 2) (soon_both _ _ (near low) (near high)))
      as (h & ? & start & finish); [lra|].
    specialize (start (low + h) ltac:(lra)). specialize (finish (high - h) ltac:(lra)).
    assert (F low <= F (low + h) /\ F (high - h) <= F high) as []
      by (split; apply majorant_rises; lra).
    pose (lead u := F u + (margin / 3 * u - G u)).
    enough (lead (low + h) <= lead (high - h)) by (unfold lead in *; nra).
    apply rises_throughout; [lra|]. intros u ?. specialize (below u ltac:(lra)).
    apply (rises_sum _ _ _ (K u) (- g u)); [apply steep; lra | | lra].
    apply (rises_by_rate _ _ (margin / 3 - g u)); [by_differentiation; ring | lra].
  Qed.

  Lemma majorant_above_pieces short low total : in_pieces (fun u e => e <= K u + short) low total ->
    0 <= low -> total <= F 1 - F low + short * (1 - low).
  Proof.
    induction 1 as [|low high total G g ? rate below ?%pieces_start IH]; intro; [lra|].
    enough (G high - short * high - (G low - short * low) <= F high - F low) by lra.
    apply (piece_below (fun u => G u - short * u) (fun u => g u - short)); try lra.
    - intro. by_differentiation. ring.
    - intros u ?%below. lra.
  Qed.
End Below.

Theorem pieces_below K short total : (forall u, 0 <= K u <= 1) ->
  in_pieces (fun u e => e <= K u + short) 0 total -> total - short <= lowest (majorised K).
Proof.
  intros range pieces. assert (each : forall v, majorised K v -> total - short <= v).
  { intros ? (F & -> & steep).
    pose proof (majorant_above_pieces K F (fun u => proj1 (range u)) steep _ _ _ pieces). lra. }
  apply lowest_above, each. apply each. exists (fun u => u). split; [ring|]. intros u _.
  apply soon_always. intros h ?. specialize (range u). split; nra.
Qed.
