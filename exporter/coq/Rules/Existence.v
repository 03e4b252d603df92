(** What follows from continuity: a flow leaves an open set through its boundary, and it goes on
    for as long as it stays bounded and away from the poles of its equations. *)

From DL Require Export Analysis.Picard Rules.Logic Rules.Margins Rules.Ode.

(** Makes each inequality weak, if the formula joins strict ones between continuous terms. *)
Fixpoint relaxed (system : equations) (p : formula) : option formula :=
  let both join p q := match p, q with Some p, Some q => Some (join p q) | _, _ => None end in
  let weak r a b :=
    match margins system a, margins system b with
    | Some [], Some [] => Some (Compare r a b)
    | _, _ => None
    end in
  match p with
  | And p q => both And (relaxed system p) (relaxed system q)
  | Or p q => both Or (relaxed system p) (relaxed system q)
  | Compare Greater a b => weak GreaterEqual a b
  | Compare Less a b => weak LessEqual a b
  | _ => None
  end.

Definition ode_enclose (goal : formula) :=
  match goal with
  | Box (Ode system domain) post =>
      match relaxed system post with
      | Some closed =>
          infer [(Right, goal)]
            [initially domain post; With All [(Right, Box (Ode system (And domain closed)) post)]]
      | None => None
      end
  | _ => None
  end.

Lemma relaxed_weaker M system s p :
  forall closed, relaxed system p = Some closed -> holds M p s -> holds M closed s.
Proof.
  induction p as [| |[] a b| | | | | | | | | |]; try discriminate; cbn [relaxed]; intro closed.
  1, 2: destruct (margins system a) as [[]|], (margins system b) as [[]|]; intros [= <-]; simpl;
    lra.
  all: destruct (relaxed system p1), (relaxed system p2); intros [= <-]; simpl;
    specialize (IHp1 _ eq_refl); specialize (IHp2 _ eq_refl); tauto.
Qed.

(** The formula describes an open set, and its relaxation a closed one. *)
Lemma relaxed_nearby M system flow t p : solves M system flow t ->
  forall closed, relaxed system p = Some closed ->
  soon (fun h => (holds M p (flow t) -> holds M p (flow (t + h))) /\
                 (holds M p (flow (t - h)) -> holds M closed (flow t))).
Proof.
  intro solved. induction p as [| |[] a b| | | | | | | | | |]; try discriminate; cbn [relaxed];
    intro closed.
  3, 4: destruct (relaxed system p1), (relaxed system p2); intros [= <-];
    apply (soon_weaken _ _ (soon_both _ _ (IHp1 _ eq_refl) (IHp2 _ eq_refl))); simpl; tauto.
  all: destruct (margins system a) as [[]|] eqn:first, (margins system b) as [[]|] eqn:second;
    intros [= <-]; apply (marginless_continuous M _ _ _ _ solved) in first, second; simpl.
  all: destruct (Req_dec (value M a (flow t) - value M b (flow t)) 0) as [|gap%Rabs_pos_lt];
    [apply soon_always; intros; lra|].
  all: apply (soon_weaken _ _
                (continuous_nearby _ _ _ (continuity_pt_minus _ _ _ first second) gap));
    unfold minus_fct; intros h ? near; pose proof (near (t + h) ltac:(lra));
    pose proof (near (t - h) ltac:(lra)); split_Rabs; lra.
Qed.

Lemma ode_enclose_sound goal : sound (ode_enclose goal).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I. cbn [ode_enclose].
  destruct (relaxed system post) as [closed|] eqn:weak; [|exact I].
  along_flow M flow duration along shows.
  destruct shows as (start%(initially_shows along) & kept%shows_right & _); [|easy].
  pose proof (fun t inside => relaxed_nearby M _ _ t _ (proj1 (along t inside)) _ weak) as near.
  apply (interval_induction (fun t => holds M post (flow t)) duration); [easy| | |lra].
  - intros t ? ?. apply (soon_weaken _ _ (near t ltac:(lra))). tauto.
  - intros t ? earlier. apply (box_along _ _ _ _ _ t _ kept); [|lra]. intros u ?.
    destruct (along u); [lra|]. repeat split; trivial. destruct (Req_dec u t) as [->|].
    + destruct (soon_once _ t (near t ltac:(lra))) as (h & ? & _ & limit); [lra|].
      apply limit, earlier. lra.
    + apply (relaxed_weaker _ _ _ _ _ weak), earlier. lra.
Qed.

(** Some variable has the rate 1. *)
Definition has_clock (system : equations) : bool :=
  any (fun '(x, _) => term_eqb (or_zero (lookup system x)) (natural 1)) system.

Definition in_bounds (system : equations) (b : term) (found : list term) : formula :=
  fold_right And Truth
    (map (fun '(x, _) => Compare Less (Pow (Var x) 2) b) system ++
     map (fun m => Compare Greater (Mul m b) (natural 1)) found).

(** Within the bounds the right sides are Lipschitz, so the solution goes on, and its clock runs out
    of them. *)
Definition ode_exists (system : equations) (b : term) :=
  match all_margins system (map snd system) with
  | Some found =>
      provided (has_clock system &&& negb (evolves system b))
        (adding (Diamond (Ode system Truth) (Not (in_bounds system b found))))
  | None => None
  end.

(** A solution that cannot leave a region, near which the field is regular, lasts for ever. *)
Lemma confined_solution M system start (region : state -> Prop) field bound duration :
  0 < bound -> 0 <= duration -> (forall x, regular (fun s => field s x) bound) ->
  (forall s x, lookup system x = None -> field s x = 0) ->
  nearby (same_except (defines system) start) region
    (fun s => forall x, field s x = right_side M system s x) ->
  (forall s, run M (Ode system Truth) start s -> region s) ->
  exists flow, flow 0 = start /\ follows M system Truth flow duration.
Proof.
  intros positive lasts smooth resting (r & ? & agrees) confined.
  destruct (solution_exists field bound start duration positive lasts) as [z solution].
  { intros s x. apply smooth. }
  { intros d s s' near x. apply smooth; [|easy]. exact (Rle_trans _ _ _ (Rabs_pos _) (near x)). }
  pose (flow t x := if defines system x then z t x else start x).
  assert (same : forall t, 0 <= t <= duration -> flow t = z t).
  { intros t inside. extensionality x. unfold flow, defines. destruct (solution x) as [? rate].
    destruct (lookup system x) eqn:found; [easy|]. revert t inside.
    apply (same_rate_same_value _ _ (fun _ => 0)); [|easy]. intros t inside%rate.
    rewrite resting in inside by easy. auto using rate_constant. }
  assert (starts : flow 0 = start) by (rewrite same by lra; extensionality x; apply solution).
  assert (onward : forall t u, 0 <= t <= u -> u <= duration -> bound * (u - t) <= r ->
                               region (flow t) -> solves M system flow u).
  { intros t u ? ? ? inside x. specialize (agrees _ (flow u) inside).
    unfold right_side in agrees. lapply agrees;
      [clear agrees; intro agrees|unfold flow; now intros y ->].
    lapply agrees; [clear agrees; intro agrees; specialize (agrees x)|].
    - unfold flow at 1 3 4, defines. destruct (lookup system x); [|easy].
      rewrite <- agrees, same by lra. apply solution. lra.
    - rewrite !same by lra. intro y. eapply Rle_trans.
      + apply (rate_lipschitz (fun v => z v y) (fun v => field (z v) y) 0 duration bound); try lra.
        split; [now apply solution | apply smooth].
      + split_Rabs; nra. }
  assert (step : 0 < r / bound /\ bound * (r / bound) = r)
    by (split; [now apply Rdiv_lt_0_compat | field; lra]).
  assert (steps : forall n u, 0 <= u <= duration -> u <= INR n * (r / bound) ->
    solves M system flow u).
  { induction n as [|n IH]; intros u ? early.
    - simpl in early. apply (onward 0); try nra. rewrite starts. now apply confined, stops_at_once.
    - rewrite S_INR in early. pose proof (pos_INR n). set (t := INR n * (r / bound)) in *.
      assert (0 <= t) by (unfold t; nra). assert (u - t <= r / bound) by (unfold t; lra).
      destruct (Rle_lt_dec u t); [auto|]. apply (onward t); try nra.
      apply confined. rewrite <- starts. apply (follows_run _ _ _ _ t); [|lra].
      intros v ?. split; [apply IH; lra | easy]. }
  exists flow. split; [easy|]. intros u ?. split; [|easy].
  destruct (natural_above (u / (r / bound))) as [n ?]. apply (steps n); [easy|].
  assert (u / (r / bound) * (r / bound) = u) by (field; lra). nra.
Qed.

Lemma in_bounds_holds M system b found s : holds M (in_bounds system b found) s ->
  (forall x, defines system x = true -> s x ^ 2 < value M b s) /\
  forall m, In m found -> value M m s * value M b s > 1.
Proof.
  intros [[bounded clear]%every_app _]%conjunction_holds. rewrite every_In in bounded, clear. split.
  - intro x. unfold defines. destruct (lookup system x) eqn:listed; [intros _ | easy].
    eapply lookup_In, in_map, bounded in listed. exact listed.
  - intros m listed. eapply in_map, clear in listed. simpl in listed.
    now rewrite Q2R_whole in listed.
Qed.

Lemma ode_exists_sound system b : sound (ode_exists system b).
Proof.
  unfold ode_exists. destruct (all_margins _ _) as [found|] eqn:measured; [|exact I].
  apply provided_sound.
  intros [([c ?] & _ & ticks%term_eqb_eq)%any_true fixed%negb_true_iff]%both_true.
  destruct (lookup system c) eqn:clock; [simpl in ticks; subst | easy].
  assert (timed : defines system c = true) by (unfold defines; now rewrite clock).
  apply adding_valid. intros M s. apply NNPP. intro stays. set (size := value M b s).
  pose (region := run M (Ode system Truth) s).
  assert (bounds : forall z, region z -> (forall x, defines system x = true -> z x ^ 2 < size) /\
                                         forall m, In m found -> value M m z * size > 1).
  { intros z runs. unfold size. rewrite (value_same M _ _ _ b (run_writes _ _ _ _ runs) fixed).
    apply in_bounds_holds, NNPP. contradict stays. now exists z. }
  assert (0 < size) by (pose proof (proj1 (bounds s (stops_at_once M _ Truth s I)) c timed); nra).
  destruct (field_exists M system s region (size + 1) (/ size))
    with (part := system) (found := found)
    as (field & bound & positive & smooth & resting & agrees); auto with real.
  { intro z. apply (run_writes M (Ode system Truth)). }
  { intros x z moves [small _]%bounds. specialize (small x moves). split_Rabs; nra. }
  { apply every_In. intros m listed z [_ clear]%bounds. specialize (clear m listed).
    pose proof (Rinv_r size ltac:(lra)). nra. }
  pose (late := Rabs (s c) + size + 1). assert (0 <= late) by (unfold late; split_Rabs; lra).
  destruct (confined_solution M system s region field bound late) as (flow & <- & along); trivial.
  assert (ends : flow late c = flow 0 c + late).
  { apply (same_rate_same_value (fun u => flow u c) (fun u => flow 0 c + u) (fun _ => 1) late);
      try lra. intros u [solved _]%along. specialize (solved c). rewrite clock in solved.
    simpl in solved. rewrite Q2R_whole in solved. split; [easy | by_differentiation; ring]. }
  pose proof (proj1 (bounds _ (follows_run _ _ _ _ _ late along ltac:(lra))) c timed).
  assert (size + 1 <= flow late c) by (unfold late in *; split_Rabs; lra). nra.
Qed.
