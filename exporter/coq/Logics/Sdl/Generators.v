(** Functions that have a generator: smooth terms, linear combinations, and functions in which some
    variables are fixed. *)

From DL Require Export Logics.Sdl.Bounds.
Local Open Scope R_scope.

(** * Continuity *)

Lemma continuous_steady d F : continuous d F <-> forall z, steady (defines (drift d)) z F.
Proof.
  assert (fixed : forall x, defines (drift d) x = false <-> lookup (drift d) x = None)
    by (intro; unfold defines; now destruct lookup).
  split.
  - intros each z margin (gap & wide & near)%(each z). apply (soon_weaken _ _ (soon_below _ wide)).
    intros h _ ? other same small. apply near.
    split; intro x; [intros ?%fixed; auto | specialize (small x); lra].
  - intros each z margin positive.
    destruct (soon_once _ 1 (each z _ positive) Rlt_0_1) as (gap & [? _] & near).
    exists gap. split; [easy|]. intros other [same ?]. apply near; [|easy]. intros x ?%fixed. auto.
Qed.

Lemma continuous_constant d c : continuous d (fun _ => c).
Proof. apply continuous_steady. intro. now apply steady_constant. Qed.

Lemma continuous_linear d F G j k :
  continuous d F -> continuous d G -> continuous d (fun z => j * F z + k * G z).
Proof. rewrite !continuous_steady. intros. apply steady_add; now apply steady_scale. Qed.

Lemma smooth_regular system e : is_smooth system e = true -> is_regular system e = true.
Proof. unfold is_smooth, is_regular. now destruct (differentiable system e), (guards system e). Qed.

Lemma regular_continuous M d e : is_regular (drift d) e = true -> continuous d (value M e).
Proof. intros []%both_true. apply continuous_steady. intro. now apply regular_steady. Qed.

(** * The generator of a term *)

Definition shifted M (direction : equations) (z : state) (h : R) : state :=
  fun x => match lookup direction x with Some e => z x + h * value M e z | None => z x end.

Lemma unshifted M direction z : shifted M direction z 0 = z.
Proof. extensionality x. unfold shifted. destruct (lookup direction x); ring. Qed.

Lemma regular_derives M direction e : is_regular direction e = true ->
  derives_along M direction (value M e) (value M (lie direction e)).
Proof.
  intros [derivable harmless]%both_true z.
  rewrite <- (f_equal (value M (lie direction e)) (unshifted M direction z)).
  apply (lie_sound direction M (shifted M direction z)); [|easy|now apply never_fails_holds].
  intro x. rewrite unshifted. unfold shifted. destruct (lookup direction x); [|easy].
  by_differentiation. ring.
Qed.

Lemma twice_generator_value M d v z :
  value M (twice_generator d v) z = 2 * value M (lie (drift d) v) z +
    total (fun column =>
      total (fun it => value M (snd it) z * value M (lie column (partial (fst it) v)) z) column)
      (columns d).
Proof.
  unfold twice_generator. erewrite total_value.
  - cbn [value natural]. now rewrite Q2R_whole.
  - intros sum column. now apply total_value.
Qed.

Lemma smooth_generates M d v : is_twice_smooth d v = true ->
  generates M d (value M v) (fun z => / 2 * value M (twice_generator d v) z).
Proof.
  intros [smooth each]%both_true.
  exists (fun x => value M (partial x v)), (value M (lie (drift d) v)),
         (fun direction x => value M (lie direction (partial x v))).
  split; [now apply regular_continuous|]. split; [now apply regular_derives|].
  split; [|intro; rewrite twice_generator_value; field].
  intros x [[[? ?]%both_true columns]%both_true axes]%(all_true _ _ _ each)%both_true.
  split; [now apply (regular_derives M (clock x))|]. split; [now apply regular_continuous|]. split.
  - intros column ?%(all_true _ _ _ columns). now apply regular_derives.
  - intros y []%(all_true _ _ _ axes)%both_true.
    split; [now apply (regular_derives M (clock y)) | now apply regular_continuous].
Qed.

Lemma generates_continuous M d V L : generates M d V L -> continuous d V.
Proof. now intros (_ & _ & _ & ? & _). Qed.

Lemma generates_linear M d V L U N j k : generates M d V L -> generates M d U N ->
  generates M d (fun z => j * V z + k * U z) (fun z => j * L z + k * N z).
Proof.
  assert (linear : forall direction F dF G dG,
            derives_along M direction F dF -> derives_along M direction G dG ->
            derives_along M direction (fun z => j * F z + k * G z) (fun z => j * dF z + k * dG z)).
  { intros direction F dF G dG first second z. specialize (first z). specialize (second z).
    by_differentiation. ring. }
  intros (slope & drifting & bend & ? & ? & each & sum)
         (slope' & drifting' & bend' & ? & ? & each' & sum').
  exists (fun x z => j * slope x z + k * slope' x z), (fun z => j * drifting z + k * drifting' z),
         (fun direction x z => j * bend direction x z + k * bend' direction x z).
  split; [now apply continuous_linear|]. split; [now apply linear|]. split.
  - intros x listed.
    destruct (each x listed) as (? & ? & ? & across), (each' x listed) as (? & ? & ? & across').
    split; [now apply linear|]. split; [now apply continuous_linear|]. split; [auto|].
    intros y other. destruct (across y other), (across' y other). auto using continuous_linear.
  - intro z. rewrite sum, sum'.
    pose (bent bend column := total (fun it => value M (snd it) z * bend column (fst it) z)
                                (column : equations)).
    symmetry. rewrite (total_same _ (fun column => j * bent bend column + k * bent bend' column)).
    + rewrite total_linear. unfold bent. ring.
    + intros column _. unfold bent. rewrite <- total_linear. apply total_same. intros. ring.
Qed.

(** * Fixing variables that the diffusion does not hold *)

Definition fixing (own : name -> bool) (values z : state) : state :=
  fun x => if own x then values x else z x.

Lemma fixing_linked own values z : same_except own z (fixing own values z).
Proof. unfold fixing. now intros x ->. Qed.

Section Fixed.
  Variables (M M' : interpretation) (own : name -> bool) (d : diffusion).

  (** The terms have the same values under [M] and [M'], whatever the [own] variables are. *)
  Definition ignores (direction : equations) : Prop :=
    forall x e, In (x, e) direction ->
      own x = false /\ forall s z, same_except own s z -> value M e s = value M' e z.

  Variable values : state.
  Notation fixed F := (fun z => F (fixing own values z)).

  Lemma derives_fixed direction F dF : ignores direction ->
    derives_along M' direction F dF -> derives_along M direction (fixed F) (fixed dF).
  Proof.
    intros unused derives z. eapply derivable_pt_lim_ext, derives. intro h. cbv beta. f_equal.
    extensionality x. unfold fixing at 4. destruct (lookup direction x) eqn:found; [|easy].
    destruct (unused _ _ (lookup_In _ _ _ found)) as [other same].
    rewrite <- (same z) by apply fixing_linked. unfold fixing. now rewrite other.
  Qed.

  Lemma differs_fixed gap z near : 0 < gap -> differs_within d gap z near ->
    differs_within d gap (fixing own values z) (fixing own values near).
  Proof.
    intros ? [same small]. split; intro x; unfold fixing; destruct (own x); auto. split_Rabs; lra.
  Qed.

  Lemma continuous_fixed F : continuous d F -> continuous d (fixed F).
  Proof.
    intros steady z margin (gap & ? & near)%(steady (fixing own values z)). exists gap.
    auto using differs_fixed.
  Qed.

  Hypothesis apart : forall direction, In direction (drift d :: columns d) -> ignores direction.

  Lemma norm_fixed z : squared_norm d (fixing own values z) = squared_norm d z.
  Proof.
    apply total_same. intros [x e] [other _]%(apart _ (in_eq _ _)). unfold fixing. cbn [fst].
    now rewrite other.
  Qed.

  Lemma generates_fixed V L : generates M' d V L -> generates M d (fixed V) (fixed L).
  Proof.
    intros (slope & drifting & bend & ? & ? & each & sum).
    assert (axes : forall x, In x (map fst (drift d)) -> ignores (axis x)).
    { now intros ? ([x e] & <- & [other _]%(apart _ (in_eq _ _)))%in_map_iff ? ? [[= <- <-]|[]]. }
    exists (fun x => fixed (slope x)), (fixed drifting),
      (fun direction x => fixed (bend direction x)).
    split; [now apply continuous_fixed|]. split; [apply derives_fixed; auto using in_eq|]. split.
    - intros x listed. destruct (each x listed) as (? & ? & along & across).
      split; [apply derives_fixed; auto|]. split; [now apply continuous_fixed|]. split.
      + intros column ?. apply derives_fixed; auto using in_cons.
      + intros y other. destruct (across y other).
        split; [apply derives_fixed; auto | now apply continuous_fixed].
    - intro z. rewrite sum. do 2 f_equal. apply total_same. intros column listed.
      apply total_same. intros [x e] [_ same]%(apart _ (in_cons _ _ _ listed)).
      f_equal. symmetry. apply same, fixing_linked.
  Qed.
End Fixed.
