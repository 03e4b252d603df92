(** The maximal inequality: a nonnegative potential whose generator is not positive bounds the
    probability of success along a stochastic flow. *)

From DL Require Export Logics.Null Logics.Sdl.Generators.
Local Open Scope R_scope.

(** Dynkin's formula, for a generator that is at most [rate] until the path is stopped. *)
Lemma dynkin M d Q s mean V L G radius horizon rate F :
  let inside z := Q z /\ G z < 0 /\ squared_norm d z <= radius in
  solves_martingale_problem M d Q s mean -> generates M d V L -> continuous d G -> 0 <= horizon ->
  (forall z, same_except (defines (drift d)) s z -> inside z -> L z <= rate) ->
  (forall path t, is_path d s path -> stopped d inside horizon path t ->
     F path <= V (path t) - rate * t) ->
  mean F (V s).
Proof.
  intros inside [_ martingale] ? ? ? slow below. apply (martingale V L G radius horizon); trivial.
  intros path t integral is_one over integrates. specialize (below path t is_one over).
  apply stopped_lasts in over as ([later| <-] & _ & within); [|lra].
  destruct (MVT_cor2 _ (fun u => L (path u)) 0 t later integrates) as (u & -> & ?).
  specialize (slow _ (path_frame _ _ _ is_one u) (within u ltac:(lra))). nra.
Qed.

Lemma mean_below {outcome} (possible : outcome -> Prop) mean F c : is_expectation possible mean ->
  (forall o, possible o -> F o <= c) -> mean F c.
Proof.
  intros laws ?. apply (mean_monotone _ _ laws _ (fun _ => c) c); [apply laws | easy |]; lra.
Qed.

Section Maximal.
  Variables (M : interpretation) (d : diffusion) (Q hit : state -> Prop) (K V L : state -> R).
  Variables (s : state) (ceiling : R).
  Notation moves := (defines (drift d)).
  Hypotheses (positive : 0 < ceiling) (start : Q s) (generator : generates M d V L).
  Hypothesis falls : forall z, same_except moves s z -> Q z -> L z <= 0.
  Hypothesis passing : forall z, same_except moves s z -> closure moves Q z ->
    0 <= V z /\ (hit z -> ceiling <= V z) /\
      (closure moves (fun z => ~ Q z) z -> ceiling * K z <= V z).

  Let excess z := 1 * V z + -1 * ceiling.

  (** Success by the time [limit], and before the norm passes it. *)
  Definition success_by (limit : R) (path : R -> state) : R :=
    highest (fun c => exists t,
      (t <= limit /\ forall u, 0 <= u < t -> squared_norm d (path u) <= limit) /\
      (lasts d Q path t /\ hit (path t) /\ c = 1 \/ leaves d Q path t /\ c = K (path t))).

  (** Whatever succeeds within the limit is paid for by the potential where the path is stopped. *)
  Lemma stopped_pays path stop limit : is_path d s path ->
    stopped d (fun z => Q z /\ excess z < 0 /\ squared_norm d z <= limit) limit path stop ->
    success_by limit path <= V (path stop) / ceiling.
  Proof.
    intros is_one over. pose proof (path_frame _ _ _ is_one) as frame. unfold excess in over.
    destruct (stopped_lasts _ _ _ _ _ over) as (later & alive & within).
    pose proof (fun t long => passing _ (frame t) (lasts_closure _ _ _ is_one _ t start long))
      as known.
    destruct (known stop) as (nonnegative & _); [repeat split; trivial; now apply within|].
    apply highest_spec; [apply below_quotient; lra|]. intros c (t & [early near] & success).
    apply below_quotient; [easy|].
    assert (long : lasts d Q path t) by (destruct success as [[]|[[] _]]; easy).
    pose proof (Rmin_l c 1). pose proof (Rmin_r c 1). destruct (known t long) as (_ & hits & exits).
    destruct (Rtotal_order stop t) as [sooner|[->|after]].
    - enough (ceiling <= V (path stop)) by nra. destruct over as [_ [[_ soon]|[]]]; [|lra].
      apply Rnot_lt_le. intro low.
      destruct (stays_near _ _ _ is_one V stop (ceiling - V (path stop))) as (h & ? & close);
        eauto using generates_continuous; [lra|].
      destruct (soon (Rmin h (t - stop))) as (u & ? & outside); [apply Rmin_pos; lra|].
      pose proof (Rmin_l h (t - stop)). pose proof (Rmin_r h (t - stop)). apply outside.
      repeat split; [apply long; lra | | apply near; lra].
      specialize (close u ltac:(lra)). split_Rabs; lra.
    - destruct success as [(_ & ?%hits & ->)|[?%(leaves_closure _ _ _ is_one)%exits ->]]; nra.
    - exfalso. destruct success as [(_ & ?%hits & _)|[[_ soon] _]].
      + destruct (within t) as (_ & ? & _); [destruct long|]; lra.
      + destruct (soon (stop - t)) as (u & ? & outside); [lra|]. apply outside, within.
        destruct long. lra.
  Qed.

  Lemma success_in_the_limit path :
    is_lub (fun v => exists n, v = success_by (INR n) path) (success hit d Q K path).
  Proof.
    split.
    - intros ? [n ->]. apply highest_monotone. intros c (t & _ & ?). eauto.
    - intros top above. apply highest_spec.
      + apply Rle_trans with (success_by (INR 0) path); [apply highest_spec | eauto].
      + intros c [t success].
        assert (lasts d Q path t) as (_ & [radius near] & _)
          by (destruct success as [[]|[[] _]]; easy).
        destruct (steps_beyond 1 (Rmax t radius) Rlt_0_1) as [n []%Rmax_Rlt].
        apply Rle_trans with (success_by (INR n) path); [|eauto]. apply highest_spec. exists t.
        repeat split; [lra | intros u ?%near; lra | easy].
  Qed.

  Theorem maximal_inequality mean : solves_martingale_problem M d Q s mean ->
    mean (success hit d Q K) (/ ceiling * V s).
  Proof.
    intro solution. pose proof (proj1 solution) as laws.
    apply (mean_limit _ _ laws (fun n => success_by (INR n))); [| |apply success_in_the_limit].
    - intros n path. split; [apply highest_spec|]. apply highest_monotone.
      intros c (t & [? near] & ?). exists t. rewrite S_INR.
      repeat split; [lra | intros u ?%near; lra | easy].
    - intro n.
      apply (mean_monotone _ _ laws _ (fun path => / ceiling * (ceiling * success_by (INR n) path))
               (/ ceiling * V s)); [|intros; right; field|]; try lra.
      apply (mean_scaled _ _ laws); [now apply Rinv_0_lt_compat|].
      apply (dynkin M d Q s mean V L excess (INR n) (INR n) 0); auto using pos_INR.
      + apply continuous_linear; eauto using generates_continuous, continuous_constant.
      + intros z ? [? _]. auto.
      + intros path t is_one ?%(stopped_pays _ _ _ is_one)%below_quotient; lra.
  Qed.
End Maximal.
