(** The maximal inequality: a nonnegative potential whose generator is not positive bounds the
    probability of success along a stochastic flow. *)

From Coq Require Import Lia.
From DL Require Export Logics.Null Logics.Sdl.Bounds.
Local Open Scope R_scope.

(** * The generator of a term *)

Lemma smooth_derives M direction e : is_smooth direction e = true ->
  derives_along M direction (value M e) (value M (lie direction e)).
Proof.
  intros [derivable unguarded]%both_true z.
  pose (flow h x := match lookup direction x with Some e =>
    z x + h * value M e z | None => z x end).
  assert (start : flow 0 = z) by (extensionality x; unfold flow; destruct (lookup direction x);
    ring).
  replace (value M (lie direction e) z) with (value M (lie direction e) (flow 0))
    by now rewrite start.
  apply (lie_sound direction M flow); [|easy|now destruct (guards _ e)].
  intro x. rewrite start. unfold flow. destruct (lookup direction x); [|easy]. by_differentiation.
  ring.
Qed.

Lemma smooth_continuous M d e : is_smooth (drift d) e = true -> continuous d (value M e).
Proof.
  intros [derivable unguarded]%both_true z margin positive.
  destruct (guards _ e) eqn:none; [|easy].
  destruct (soon_once _ 1 (smooth_steady M _ z e derivable none _ positive) Rlt_0_1)
    as (gap & [? _] & near).
  exists gap. split; [easy|]. intros other [fixed ?]. apply near; [|easy].
  intros x constant. apply fixed. unfold defines in constant. now destruct (lookup _ x).
Qed.

Lemma twice_generator_value M d v z :
  value M (twice_generator d v) z = 2 * value M (lie (drift d) v) z +
    total (fun column =>
      total (fun it => value M (snd it) z * value M (lie column (partial (fst it) v)) z) column)
      (columns d).
Proof.
  unfold twice_generator, total at 1. set (start := Mul _ _).
  replace (2 * _) with (value M start z) by (simpl; now rewrite Q2R_whole).
  rewrite <- (Rplus_0_r (value M (fold_left _ _ _) z)). generalize 0 at 1 2. generalize start.
  induction (columns d) as [|column rest IH]; intros first c; [easy|]. cbn [fold_left].
  set (amount := total _ column). specialize (fun start => IH start (c + amount)).
  set (next := fold_left _ column first). specialize (IH next).
  assert (value M next z = value M first z + amount)
    by now apply (total_value column (fun it => Mul (snd it) (lie column (partial (fst it) v)))).
  lra.
Qed.

Lemma smooth_generates M d v : is_twice_smooth d v = true ->
  generates M d (value M v) (fun z => / 2 * value M (twice_generator d v) z).
Proof.
  intros [smooth each]%both_true.
  exists (fun x => value M (partial x v)), (value M (lie (drift d) v)),
         (fun direction x => value M (lie direction (partial x v))).
  split; [now apply smooth_continuous|]. split; [now apply smooth_derives|].
  split; [|intro; rewrite twice_generator_value; field].
  intros x [[[? ?]%both_true columns]%both_true axes]%(all_true _ _ _ each)%both_true.
  split; [now apply (smooth_derives M (clock x))|]. split; [now apply smooth_continuous|]. split.
  - intros column ?%(all_true _ _ _ columns). now apply smooth_derives.
  - intros y []%(all_true _ _ _ axes)%both_true.
    split; [now apply (smooth_derives M (clock y)) | now apply smooth_continuous].
Qed.

(** * Fixing a variable that the diffusion does not hold *)

Lemma total_same {A} (f g : A -> R) items : (forall it, In it items -> f it = g it) ->
  total f items = total g items.
Proof.
  unfold total. generalize 0. induction items as [|it rest IH]; intros c same; [easy|].
  cbn [fold_left].
  rewrite same by apply in_eq. auto using in_cons.
Qed.

Section Fixed.
  Variables (M : interpretation) (d : diffusion) (b : name) (c : R).
  Notation fixed F := (fun z => F (update z b c)).

  Lemma derives_fixed direction F dF : in_equations (named b) direction = false ->
    derives_along M direction F dF -> derives_along M direction (fixed F) (fixed dF).
  Proof.
    intros unused derives z. eapply derivable_pt_lim_ext, derives. intro h. cbv beta. f_equal.
    extensionality x.
    unfold update at 4. destruct (lookup direction x) eqn:found; [|easy].
    destruct (lookup_unmentioned _ _ _ _ unused found) as [other ?]. unfold named in other.
    rewrite value_update by easy. unfold update. now rewrite other.
  Qed.

  Lemma continuous_fixed F : continuous d F -> continuous d (fixed F).
  Proof.
    intros steady z margin (gap & ? & near)%(steady (update z b c)). exists gap. split; [easy|].
    intros other [same small]. apply near.
    split; intro x; unfold update; destruct (String.eqb x b); auto.
    split_Rabs; lra.
  Qed.

  Lemma generates_fixed V L : any (in_equations (named b)) (drift d :: columns d) = false ->
    generates M d V L -> generates M d (fixed V) (fixed L).
  Proof.
    intros [drifts noises]%both_false (slope & drifting & bend & ? & ? & each & sum).
    assert (axes : forall x, In x (map fst (drift d)) -> in_equations (named b) (axis x) = false).
    { intros ? ([x e] & <- & [other _]%(any_false _ _ _ drifts)%both_false)%in_map_iff.
      unfold in_equations, axis. cbn [any fst]. now rewrite other. }
    exists (fun x => fixed (slope x)), (fixed drifting),
      (fun direction x => fixed (bend direction x)).
    split; [now apply continuous_fixed|]. split; [now apply derives_fixed|]. split.
    - intros x listed. destruct (each x listed) as (? & ? & along & across).
      split; [apply derives_fixed; auto|]. split; [now apply continuous_fixed|]. split.
      + intros column ?. apply derives_fixed; [now apply (any_false _ _ _ noises) | auto].
      + intros y other. destruct (across y other).
        split; [apply derives_fixed; auto | now apply continuous_fixed].
    - intro z. rewrite sum. do 2 f_equal. apply total_same.
      intros column unused%(any_false _ _ _ noises).
      apply total_same. intros [x e] [_ ?]%(any_false _ _ _ unused)%both_false.
      now rewrite value_update.
  Qed.
End Fixed.

Section Maximal.
  Variables (M : interpretation) (d : diffusion) (Q hit : state -> Prop) (K V L : state -> R)
    (s : state).
  Variables (ceiling radius : R).
  Notation moves := (defines (drift d)).
  Hypotheses (positive : 0 < ceiling) (start : Q s) (generator : generates M d V L).
  Hypothesis steady : forall z, same_except moves s z -> Q z -> L z <= 0 /\
    squared_norm d z <= radius.
  Hypothesis passing : forall z, same_except moves s z -> closure moves Q z ->
    0 <= V z /\ (hit z -> ceiling <= V z) /\
      (closure moves (fun z => ~ Q z) z -> ceiling * K z <= V z).

  Let inside z := Q z /\ V z < ceiling /\ squared_norm d z <= radius.

  Definition succeeds_at (path : R -> state) (c t : R) : Prop :=
    lasts d Q path t /\ hit (path t) /\ c = 1 \/ leaves d Q path t /\ c = K (path t).

  Definition success_by (horizon : R) (path : R -> state) : R :=
    highest (fun c => exists t, t <= horizon /\ succeeds_at path c t).

  (** Whatever succeeds before time is up is paid for by the potential where the path is stopped. *)
  Lemma stopped_pays path stop horizon : is_path d s path ->
    leaves d inside path stop \/ lasts d inside path stop /\ stop = horizon ->
    ceiling * success_by horizon path <= V (path stop).
  Proof.
    intros is_one stopped. pose proof (path_frame _ _ _ is_one) as frame.
    assert (lasts d inside path stop) as (later & alive & within)
      by (destruct stopped as [[]|[]]; easy).
    pose proof (fun t long => passing _ (frame t) (lasts_closure _ _ _ is_one _ t start long))
      as known.
    destruct (known stop) as (nonnegative & _); [repeat split; trivial; now apply within|].
    enough (success_by horizon path <= V (path stop) / ceiling) as bounded
      by (apply (Rmult_le_compat_l ceiling) in bounded; [field_simplify in bounded|]; lra).
    assert (scaled : forall c, ceiling * c <= V (path stop) -> c <= V (path stop) / ceiling)
      by (intros c ?; apply (Rmult_le_reg_l ceiling); [|field_simplify]; lra).
    apply highest_spec; [apply scaled; lra|]. intros c (t & early & success). apply scaled.
    assert (long : lasts d Q path t) by (destruct success as [[]|[[] _]]; easy).
    pose proof (Rmin_l c 1). pose proof (Rmin_r c 1). destruct (known t long) as (_ & hits & exits).
    destruct (Rtotal_order stop t) as [sooner|[->|after]].
    - enough (ceiling <= V (path stop)) by nra. destruct stopped as [[_ soon]|[]]; [|lra].
      apply Rnot_lt_le. intro low. destruct generator as (_ & _ & _ & continuous & _).
      destruct (continuous (path stop) (ceiling - V (path stop))) as (gap & wide & near); [lra|].
      destruct (proj2 (proj2 is_one) stop gap later alive wide) as (h & ? & close).
      destruct (soon (Rmin h (t - stop))) as (u & ? & outside); [apply Rmin_pos; lra|].
      pose proof (Rmin_l h (t - stop)). pose proof (Rmin_r h (t - stop)).
      assert (Q (path u)) by (apply long; lra). apply outside.
      repeat split; [easy | | now apply steady].
      specialize (near _ (close u ltac:(lra) ltac:(split_Rabs; lra))). split_Rabs; lra.
    - destruct success as [(_ & ?%hits & ->)|[?%(leaves_closure _ _ _ is_one)%exits ->]]; nra.
    - exfalso. destruct success as [(_ & ?%hits & _)|[[_ soon] _]].
      + destruct (within t) as (_ & ? & _); [destruct long|]; lra.
      + destruct (soon (stop - t)) as (u & ? & outside); [lra|]. apply outside, within.
        destruct long. lra.
  Qed.

  Lemma success_in_the_limit path :
    is_lub (fun v => exists n, v = success_by (INR n) path)
      (highest (fun c => exists t, succeeds_at path c t)).
  Proof.
    split.
    - intros ? [n ->]. apply highest_monotone. intros c (t & _ & ?). eauto.
    - intros top above. apply highest_spec.
      + apply Rle_trans with (success_by (INR 0) path); [apply highest_spec | eauto].
      + intros c [t ?]. destruct (steps_beyond 1 t Rlt_0_1) as [n ?].
        apply Rle_trans with (success_by (INR n) path); [|eauto]. apply highest_spec. exists t.
        split; [lra | easy].
  Qed.

  Theorem maximal_inequality {outcome} mean (path : outcome -> R -> state) :
    solves_martingale_problem M d Q s mean path ->
    mean (fun o => highest (fun c => exists t, succeeds_at (path o) c t)) (/ ceiling * V s).
  Proof.
    intros (laws & paths & martingale).
    apply (mean_limit _ laws (fun n o => success_by (INR n) (path o))).
    - intros n o. split; [apply highest_spec|]. apply highest_monotone. intros c (t & ? & ?).
      exists t. rewrite S_INR. split; [lra | easy].
    - intro n. destruct (martingale V L ceiling radius (INR n) generator (pos_INR n))
        as (stop & integral & stopped & integrates & fair).
      apply (mean_scaled _ laws _ _ (/ ceiling)) in fair; [|now apply Rinv_0_lt_compat].
      apply (mean_monotone _ laws _ _ _ _ fair); [|lra]. intro o.
      destruct (stopped o) as [_ cases], (integrates o) as [zero rate].
      pose proof (stopped_pays _ _ _ (paths o) cases) as paid.
      assert (lasts d inside (path o) (stop o)) as (later & _ & within)
        by (destruct cases as [[]|[]]; easy).
      enough (integral o (stop o) <= 0) by (apply (Rmult_le_reg_l ceiling); [|field_simplify]; lra).
      destruct later as [later| <-]; [|lra].
      destruct (MVT_cor2 (integral o) (fun t => L (path o t)) 0 (stop o) later rate)
        as (t & change & ?).
      destruct (steady (path o t)); [apply path_frame, paths | apply within; lra | nra].
    - intro. apply success_in_the_limit.
  Qed.
End Maximal.
