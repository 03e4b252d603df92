(** Lower bounds along a stochastic flow. They hold for every solution of its martingale problem. *)

From DL Require Export Logics.Sdl.Maximal Logics.Sdl.Growth.
Local Open Scope R_scope.

(** A flow that starts outside its domain has a solution, which stands still. *)
Lemma standing_solves M d (Q : state -> Prop) s : ~ Q s ->
  is_path d s (fun _ => s) /\ solves_martingale_problem M d Q s (fun F c => F (fun _ => s) <= c).
Proof.
  intro outside. assert (still : is_path d s (fun _ => s)).
  { repeat split. intros. exists 1. repeat split; intros; try split_Rabs; lra. }
  split; [easy|]. split.
  - split; try (intros; nra).
    + intros F G c e ? below ?. specialize (below _ still). lra.
    + intros F G c _ each limit. apply limit. now intros ? [n ->].
  - intros V L G radius horizon F _ _ ? below.
    enough (F (fun _ => s) <= V s - (L s * 0 - L s * 0)) by lra.
    apply (below _ 0 (fun u => L s * u) still); [|intros; by_differentiation; ring].
    split; [easy | left]. apply (leaves_at_once _ _ _ still). tauto.
Qed.

Lemma constructible_same d (P P' : state -> Prop) :
  constructible d P -> (forall z, P z <-> P' z) -> constructible d P'.
Proof.
  intros [G ? meets|A B ? ? meets] same; [apply (open_set _ _ G) | apply (neither _ _ A B)];
    trivial; intro; now rewrite <- same.
Qed.

Lemma constructible_not d P : constructible d P -> constructible d (fun z => ~ P z).
Proof. intro. apply (neither _ _ P P); trivial. intro. tauto. Qed.

Lemma constructible_or d P Q :
  constructible d P -> constructible d Q -> constructible d (fun z => P z \/ Q z).
Proof.
  intros first second.
  apply (constructible_same _ (fun z => ~ (~ P z /\ ~ Q z))); [|intro; tauto].
  now apply constructible_not, (neither _ _ P Q).
Qed.

Lemma constructible_holds M d p : is_constructible d p = true -> constructible d (holds M p).
Proof.
  pose proof (fun G steady => open_set d _ G steady (fun _ => iff_refl _)) as below.
  induction p; cbn [is_constructible]; intro checked; try discriminate; split_tests.
  - apply (open_set _ _ _ (continuous_constant d (-1))). simpl. intuition lra.
  - apply (open_set _ _ _ (continuous_constant d 1)). simpl. intuition lra.
  - apply smooth_regular, (regular_continuous M) in checked.
    pose proof (below _ checked) as less.
    pose proof (below _ (continuous_linear _ _ _ (-1) 0 checked checked)) as greater.
    pose proof (constructible_or _ _ _ less greater) as unequal.
    destruct r; eapply constructible_same;
      [apply constructible_not, unequal | | apply unequal | | apply less |
      | apply constructible_not, greater | | apply greater | | apply constructible_not, less |];
      intro; simpl; lra.
  - now apply constructible_not, IHp.
  - apply (neither _ _ (fun z => ~ holds M p1 z) (fun z => ~ holds M p2 z));
      auto using constructible_not. intro. simpl. tauto.
  - apply constructible_or; auto.
  - apply (constructible_same _ (fun z => ~ holds M p1 z \/ holds M p2 z));
      [auto using constructible_or, constructible_not | intro; simpl; tauto].
Qed.

Section Escape.
  Variables (M : interpretation) (d : diffusion) (Q hit : state -> Prop) (K G V L U N : state -> R).
  Variables (s : state) (short : R).
  Notation moves := (defines (drift d)).
  Let going z := Q z /\ G z < 0.
  Hypotheses (potential : generates M d V L) (clock : generates M d U N) (gap : continuous d G).
  Hypotheses (start : going s) (unexploding : confined M d s going) (allowed : 0 <= short).
  Hypothesis hits : forall z, same_except moves s z -> 0 <= G z -> hit z.
  Hypothesis steady : forall z, same_except moves s z -> going z -> 0 <= L z /\ N z <= -1.
  Hypothesis passing : forall z, same_except moves s z -> closure moves going z ->
    V z <= 1 /\ 0 <= U z /\
      (G z < 0 -> closure moves (fun z => ~ Q z) z -> V z <= K z + short).

  (** Where the path is stopped, it succeeds as the potential claims, or it is late or far away. *)
  Lemma stopped_succeeds far radius height path t : continuous d far -> is_path d s path ->
    (forall z, same_except moves s z -> going z -> radius < squared_norm d z -> height <= far z) ->
    stopped d (fun z => Q z /\ G z < 0 /\ squared_norm d z <= radius) height path t ->
    V (path t) <= 1 /\ 0 <= U (path t) /\
      (V (path t) - short <= success hit d Q K path \/ t = height \/ height <= far (path t)).
  Proof.
    intros smooth is_one large over. pose proof (path_frame _ _ _ is_one) as frame.
    pose proof (stopped_lasts _ _ _ _ _ over) as long.
    apply (lasts_within _ _ _ going) in long; [|now intros z (? & ? & _)].
    destruct (passing _ (frame t) (lasts_closure _ _ _ is_one _ t start long)) as (? & ? & exits).
    apply (lasts_within _ _ _ Q) in long; [|now intros z []]. do 2 (split; [easy|]).
    destruct over as [_ [[(later & alive & _) soon]|[]]]; [|auto].
    destruct (Rle_lt_dec 0 (G (path t))) as [?%hits|below]; [| easy |].
    { left. apply highest_above with 1; [exists t; auto | lra..]. }
    destruct (classic (leaves d Q path t)) as [left|stays].
    { left. specialize (exits below (leaves_closure _ _ _ is_one _ _ left)).
      apply highest_above with (K (path t)); [exists t; auto | lra..]. }
    do 2 right. apply Rnot_lt_le. intro near. apply stays. split; [easy|]. intros h ?.
    destruct (stays_near _ _ _ is_one G t (- G (path t))) as (j & ? & short_of); trivial; [lra|].
    destruct (stays_near _ _ _ is_one far t (height - far (path t))) as (k & ? & close); trivial;
      [lra|].
    destruct (soon (Rmin h (Rmin j k))) as (u & ? & outside); [auto using Rmin_pos|].
    assert (u - t < Rmin h (Rmin j k)) as [? []%Rmin_Rgt_l]%Rmin_Rgt_l by lra.
    specialize (short_of u ltac:(lra)). specialize (close u ltac:(lra)).
    apply Rabs_def2 in short_of, close. exists u. split; [lra|]. intro inside. apply outside.
    repeat split; [easy | lra |]. apply Rnot_lt_le.
    intros ?%large; [lra | easy | split; [easy | lra]].
  Qed.

  (** Dynkin's formula for a small multiple of the clocks, less the potential. *)
  Theorem escape_inequality mean c : solves_martingale_problem M d Q s mean ->
    mean (success hit d Q K) c -> V s - short <= c.
  Proof.
    intros solution expected. pose proof (proj1 solution) as laws.
    destruct unexploding as (far & spread & distance & nonnegative & slow & large).
    destruct (passing s) as (_ & ? & _); [easy | now apply closure_here |].
    pose proof (nonnegative s). apply below_by_any_margin. intros margin ?.
    pose (small := margin / (2 * U s + far s + 1)).
    assert (0 < small /\ small * (2 * U s + far s + 1) = margin) as [? ?]
      by (split; [apply Rdiv_lt_0_compat | unfold small; field]; lra).
    clearbody small.
    assert (0 < / small /\ small * / small = 1) as [? ?] by (split; auto with real).
    destruct (large (/ small)) as [radius beyond].
    pose (W z := -1 * V z + small * (2 * U z + 1 * far z)).
    enough (- short <= c + W s) by (unfold W in *; lra).
    enough (mean (fun path => - short - success hit d Q K path) (W s)) as fair.
    { apply (mean_constant _ _ laws),
        (mean_monotone _ _ laws _ _ _ _ (mean_sum _ _ laws _ _ _ _ expected fair));
        intros; lra. }
    apply (dynkin M d Q s mean W _ G radius (/ small) (- small) _ solution
             (generates_linear _ _ _ _ _ _ _ _ potential
               (generates_linear _ _ _ _ _ _ 2 1 clock distance)) gap);
      [lra|..].
    - intros z same (? & ? & _). assert (inside : going z) by easy.
      destruct (steady z same inside). specialize (slow z same inside).
      assert (2 * N z + 1 * spread z <= -1) as ?%(Rmult_le_compat_l small); lra.
    - intros path t is_one over. destruct (stopped_lasts _ _ _ _ _ over) as [later _].
      apply (stopped_succeeds far) in over as (? & timed & cases); eauto using generates_continuous.
      assert (0 <= success hit d Q K path) by apply highest_range.
      specialize (nonnegative (path t)).
      apply (Rmult_le_compat_l small) in later, timed, nonnegative; [|lra..]. unfold W.
      destruct cases as [|[->|?%(Rmult_le_compat_l small)]]; lra.
  Qed.
End Escape.
