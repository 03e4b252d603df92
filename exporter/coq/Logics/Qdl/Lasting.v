(** QdL in format 2: if the slots' equations are affine, all objects have a flow for all time, and
    the slots have no other solution. *)

From DL Require Export Analysis.Vanishing Logics.Qdl.Rates.

Lemma affine_unique M system first second duration :
  is_affine system = true -> first 0 = second 0 ->
  (forall t, 0 <= t <= duration -> solves M system first t /\ solves M system second t) ->
  forall t, 0 <= t <= duration -> first t = second t.
Proof.
  intros affine start solved t inside. pose (gap x r := first r x - second r x).
  assert (still : forall x r, lookup system x = None -> gap x r = 0).
  { intros x r absent. destruct (solved t inside) as [one other]. specialize (one x).
    specialize (other x). rewrite absent in *. unfold gap. rewrite one, other, start. ring. }
  assert (unlisted : forall x, In x (map fst system) \/ lookup system x = None)
    by (intro x; destruct (lookup system x) eqn:?; eauto using lookup_listed).
  extensionality x. apply Rminus_diag_uniq. destruct (unlisted x); [|now apply still].
  pose (row y := linear_part system M (first 0) (or_zero (lookup system y))).
  apply (family_vanishes gap duration (map fst system) (fun y r => dot (row y) (fun v => gap v r)));
    trivial.
  - intros. unfold gap. rewrite start. ring.
  - intros y _ r [one other]%solved.
    assert (shifted :
       forall flow, flow 0 = first 0 -> solves M system flow r ->
       flow r = moved system (first 0) (fun v => flow r v - first 0 v)).
    { intros flow <- same%(fun solved => solves_constant _ _ _ _ solved r). extensionality v.
      unfold moved. destruct (defines system v) eqn:?; [ring | symmetry; auto]. }
    pose proof (one y) as rate. pose proof (other y) as rate'. unfold row.
    destruct (lookup system y) as [e|] eqn:found; cbn [or_zero].
    + apply lookup_In, (all_true _ _ _ affine), Nat.leb_le in found.
      rewrite (shifted first), affine_value in rate by easy.
      rewrite (shifted second), affine_value in rate' by easy.
      eapply rate_equal; [apply (rate_sub _ _ _ _ _ rate rate')|]. clear. unfold gap.
      induction (linear_part _ _ _ _) as [|[] ? IH]; cbn [dot fold_right] in *; unfold dot in *;
        nra.
    + apply (derivable_pt_lim_ext (fun _ => 0)); [symmetry; auto | apply rate_constant].
  - intros y _. induction (row y) as [|[k v] rest IH]; [apply dominated_zero|].
    destruct (unlisted v).
    + apply (dominated_add gap _ _ (fun _ => k)); trivial. intros. now apply continuity_pt_const.
    + apply (dominated_same _ _ _ _ _ IH). intros. cbn [dot fold_right]. rewrite (still v) by easy.
      f_equal. unfold dot. ring.
Qed.

Section Lasting.
  Context {the_scene : scene}.
  Context {env binds motions system} (checked : is_flow env binds motions system).
  Variable u : world.
  Notation shifted := (shifted motions u).
  Context {who z} (seen : sees env who u z).
  Hypothesis affine : is_affine system = true.
  Let outer : list R := map snd env.

  Lemma first_fitting m : In m motions -> fitting m (map (hd O) (slots_for c m)).
  Proof.
    intro listed. generalize (fun binder => own_binder checked m binder listed).
    unfold fitting, slots_for. fold (own m).
    induction (own m); intro; constructor; auto using first_slot, in_eq, in_cons.
  Qed.

  Lemma fitting_like m at_slots values :
    fitting m at_slots -> are_for m values -> are_like at_slots values.
  Proof.
    unfold are_for. intro fit. revert values.
    induction fit as [|? ? ? ? [? same]%slots_In]; inversion 1; constructor;
      [now rewrite same | now apply IHfit].
  Qed.

  Lemma rate_linear m values :
    In m motions -> are_for m values ->
    is_linear motions (arguments_of (with_arguments (fst m) values) ++ outer)
      (fun d => rate_at env m values (shifted d)).
  Proof.
    intros listed objects. pose proof (first_fitting m listed) as fit.
    replace (arguments_of _) with values
      by (unfold are_for, own in objects; destruct (fst m); [now inversion objects | easy]).
    destruct (flow_rate _ _ _ _ checked _ _ listed fit)
      as (rate & known & low%lookup_In%(all_true _ _ _ affine)%Nat.leb_le).
    destruct (own_scope env _ _ _ (fitting_like _ _ _ fit objects) _ fit)
      as (inner & standing & same & entries).
    unfold slot_rate in known. fold (own m) in known. rewrite <- standing in known.
    destruct (known_linear _ checked u inner (values ++ outer)) with (2 := known)
      as (r & offset & ? & sum);
      trivial.
    - intros i sort k v [old|(? & ? & ? & ? & [= <- <- <- <-] & _ & _ & ? & ?)]%entries;
        rewrite in_app_iff; [|auto].
      split; [|right; apply (in_map snd _ _ old)]. apply seen in old as (_ & _ & ? & <-).
      split; [easy | now apply seen].
    - exists r, offset. split; [easy|]. intro. unfold rate_at. now rewrite <- same.
  Qed.

  Lemma one_motion m m' values values' :
    In m motions -> In m' motions -> are_for m values -> are_for m' values' ->
    with_arguments (fst m) values = with_arguments (fst m') values' -> m = m' /\ values = values'.
  Proof.
    intros first second objects objects' same. assert (values = values') as <-.
    { unfold are_for, own in *. destruct (fst m), (fst m'); try easy; [|now injection same].
      now inversion objects; inversion objects'. }
    split; [|easy].
    apply (no_repeats_injective _ _ _ _ (flow_distinct _ _ _ _ checked) first second).
    unfold first_variable. replace (slots_for c m') with (slots_for c m).
    - destruct (fst m), (fst m'); try easy; now injection same as ->.
    - unfold slots_for, are_for, own in *. clear - objects objects'. revert objects'.
      generalize (arguments_of (fst m')).
      induction objects as [|? ? ? ? one _ IH]; inversion 1 as [|? ? ? ? other later]; [easy|].
      cbn [map]. now rewrite (sorts_disjoint _ sorts _ _ _ one other), (IH _ later).
  Qed.

  (** * The flow *)

  Lemma bounded_on {A} (size : A -> R) items :
    exists bound, 1 <= bound /\ forall x, In x items -> size x <= bound.
  Proof.
    induction items as [|x rest (bound & ? & small)]; [exists 1; now split; [lra|]|].
    pose proof (Rmax_l bound (size x)). pose proof (Rmax_r bound (size x)).
    exists (Rmax bound (size x)). split; [lra | intros y [<-|?%small]; lra].
  Qed.

  Lemma lasting_flow : exists flow, flow 0 = u /\ forall t, obeys env motions flow t.
  Proof.
    assert (equation :
       forall s,
         {it :
            row * R
            | is_over motions (arguments_of s ++ outer) (fst it) /\
            forall m values, In m motions -> are_for m values ->
            s = with_arguments (fst m) values ->
            forall d, rate_at env m values (shifted d) = dot (fst it) d + snd it}).
    { intro s. apply picked.
      destruct (classic (moves motions s)) as [(m & values & listed & objects & ->)|rests].
      - destruct (rate_linear _ _ listed objects) as (r & offset & ? & ?). exists (r, offset).
        split; [easy|]. now intros ? ? ? ? [<- <-]%one_motion.
      - exists ([], 0). split; [easy|]. intros m values ? ? ?. destruct rests.
        now exists m, values. }
    pose (rows s := fst (proj1_sig (equation s))). pose (offset s := snd (proj1_sig (equation s))).
    destruct (linear_system_solution rows offset) as (d & solved).
    { intro s. set (objects := arguments_of s ++ outer).
      destruct (bounded_on (fun y => Rmax (norm (rows y)) (Rabs (offset y)))
         (s :: flat_map
            (fun m => map (with_arguments (fst m)) (tuples (repeat objects (length (own m)))))
            motions))
        as (bound & ? & small).
      exists (fun y => (y = s \/ moves motions y) /\ incl (arguments_of y) objects), bound.
      split; [split; [now left | apply incl_appl, incl_refl]|]. split; [easy|].
      intros y [which inside]. pose proof (Rmax_l (norm (rows y)) (Rabs (offset y))).
      pose proof (Rmax_r (norm (rows y)) (Rabs (offset y))).
      lapply (small y); [intro; do 2 (split; [lra|])|].
      - intros x [? near]%(proj2_sig (equation y)). split; [now right|].
        apply (incl_tran near), incl_app; [easy | apply incl_appr, incl_refl].
      - destruct which as [->|(m & values & ? & same%paired_length & ->)]; [now left | right].
        apply in_flat_map. exists m. split; [easy|]. apply in_map, tuples_over. split; [easy|].
        unfold own in same. destruct (fst m); [now destruct values | easy]. }
    exists (fun t => shifted (d t)). split; [|split].
    - apply same_spots. intro s. destruct (classic (moves motions s)); [|now apply shifted_resting].
      rewrite shifted_moving, (proj1 (solved s)) by easy. ring.
    - intros m values listed objects. set (s := with_arguments (fst m) values).
      rewrite (proj2 (proj2_sig (equation s)) m values) by easy.
      apply (derivable_pt_lim_ext (fun r => spot_value u s + d r s));
        [symmetry; apply shifted_moving; now exists m, values|].
      eapply rate_equal; [apply rate_add; [apply rate_constant | apply solved] | apply Rplus_0_l].
    - intros. now rewrite !shifted_resting.
  Qed.
End Lasting.
