(** PdTL: formulas for the closure of a formula. *)

From DL Require Export Logics.Continuity Logics.Lowering.
Local Open Scope R_scope.

(** It makes no difference to move variables that [P] does not depend on. *)
Lemma closure_moving (moves others : name -> bool) P s :
  local (fun x => moves x &&& negb (others x)) P -> closure moves P s -> closure others P s.
Proof.
  intros kept close margin positive. destruct (close _ positive) as (near & ? & fixed & small).
  exists (fun x => if others x then near x else s x). split; [|split].
  - apply (kept near); [|easy]. intro x. specialize (fixed x).
    destruct (moves x), (others x); try easy.
    intro. symmetry. auto.
  - now intros x ->.
  - intro x. destruct (others x); [easy | split_Rabs; lra].
Qed.

Lemma local_fewer (some more : name -> bool) P :
  local more P -> (forall x, more x = false -> some x = false) -> local some P.
Proof. intros kept fewer s z same. apply kept. intros x ?. auto. Qed.

Lemma closure_wider (moves more : name -> bool) P s :
  (forall x, moves x = true -> more x = true) -> closure moves P s -> closure more P s.
Proof.
  intros wider close margin (near & ? & fixed & ?)%close. exists near. repeat split; trivial.
  intros x ?. apply fixed, not_true_is_false. intros ?%wider. congruence.
Qed.

(** A path on which finitely many variables change, each with a rate, stays near for a while. *)
Lemma path_near (path : R -> state) t (changes : equations) margin : 0 < margin ->
  (forall x e, In (x, e) changes -> continuity_pt (fun u => path u x) t) ->
  soon (fun h => forall x e u, In (x, e) changes -> t - h <= u <= t + h ->
                   Rabs (path u x - path t x) < margin).
Proof.
  intros positive.
  induction changes as [|[y a] rest IH]; intro continuous; [now apply soon_always|].
  eapply soon_weaken; [apply soon_both;
    [apply IH; eauto using in_cons |
      exact (continuous_nearby _ _ _ (continuous y a (in_eq _ _)) positive)]|].
  intros h _ [others first] x e u [[= <- <-]|] within; [|eauto]. specialize (first u within).
  split_Rabs; lra.
Qed.

(** * By definition *)

Definition displaced (shifts : list (name * name)) (p : formula) : formula :=
  fold_left (fun p '(x, d) => substitute x (Add (Var x) (Var d)) p) shifts p.

Definition distance (shifts : list name) (start : term) : term :=
  fold_left (fun sum d => Add sum (Pow (Var d) 2)) shifts start.

Lemma displaced_holds M shifts : no_repeats (map fst shifts) = true ->
  any (member (map fst shifts)) (map snd shifts) = false -> forall z, exists there,
  same_except (member (map fst shifts)) z there /\
    (forall x d, In (x, d) shifts -> there x = z x + z d) /\
  forall p, holds M (displaced shifts p) z <-> holds M p there.
Proof.
  induction shifts as [|[x d] rest IH]; [intros _ _ z; now exists z|].
  intros [new%negb_true_iff others]%both_true [[_ first]%both_false apart]%both_false z.
  destruct (IH others) with (z := z) as (there & same & moved & meaning).
  { apply not_true_is_false. intros (y & listed & found)%any_true.
    apply (any_false _ _ _ apart), both_false in listed as [_ absent].
    exact (eq_true_false_abs _ found absent). }
  exists (update there x (there x + there d)). split; [|split].
  - intros y [other ?]%both_false. unfold update. cbn [fst] in other. rewrite other. auto.
  - intros y e [[= <- <-]|listed]; [now rewrite update_here, <- !same|].
    rewrite update_elsewhere; [auto|]. intros ->. apply (in_map fst), member_In in listed.
    exact (eq_true_false_abs _ listed new).
  - intro p. etransitivity; [apply meaning | apply holds_substitute].
Qed.

Lemma distance_bounds M z shifts : forall start,
  value M start z <= value M (distance shifts start) z /\
  (forall d, In d shifts -> value M start z + z d ^ 2 <= value M (distance shifts start) z) /\
  forall bound, (forall d, In d shifts -> z d ^ 2 <= bound) ->
    value M (distance shifts start) z <= value M start z + INR (length shifts) * bound.
Proof.
  induction shifts as [|d rest IH]; intro start; [simpl; repeat split; try easy; intros; lra|].
  destruct (IH (Add start (Pow (Var d) 2))) as (least & each & most). pose proof (pow2_ge_0 (z d)).
  unfold distance in *. cbn [fold_left length value] in *. rewrite S_INR. repeat split; [lra| |].
  - intros e [<-|?%each]; lra.
  - intros bound small. pose proof (small d (in_eq _ _)).
    specialize (most bound (fun e listed => small e (in_cons _ _ _ listed))). lra.
Qed.

(** [\forall r (r > 0 -> \exists d (|d|^2 < r & P(x + d)))] *)
Definition exactly (stronger : bool) (p : formula) (moved : list name) : formula :=
  let radius := own_name "radius" 0 in
  let shifts := combine moved (own_names "shift" (length moved)) in
  let fresh := radius :: map snd shifts in
  guarded stronger
    (same_names (map fst shifts) moved &&& no_repeats moved &&& no_repeats fresh &&&
     negb (any (member moved) fresh) &&& negb (any_free (member fresh) p))
    (ForAll radius (Imply (compare_zero Greater (Var radius))
       (quantified ThereExists (map snd shifts)
          (And (Compare Less (distance (map snd shifts) (natural 0)) (Var radius))
            (displaced shifts p))))).

Theorem exactly_sound M stronger p moved s :
  toward stronger (holds M (exactly stronger p moved) s) (closure (member moved) (holds M p) s).
Proof.
  unfold exactly.
  generalize (own_name "radius" 0), (combine moved (own_names "shift" (length moved))).
  intros radius shifts. apply guarded_toward.
  intros [[[[<-%same_names_eq distinct]%both_true different]%both_true
    apart%negb_true_iff]%both_true
            unused%negb_true_iff]%both_true.
  pose proof (displaced_holds M shifts distinct (proj2 (both_false _ _ apart))) as displace.
  apply both_true in different as [other%negb_true_iff different].
  set (fresh := member (radius :: map snd shifts)) in *.
  assert (outer : forall r z, same_except (member (map snd shifts)) (update s radius r) z ->
                    z radius = r /\ same_except fresh s z).
  { intros r z same. split; [now rewrite <- same, update_here|].
    intros x [unequal ?]%both_false. rewrite <- same by easy. unfold update. now rewrite unequal. }
  assert (paired : forall x, member (map fst shifts) x = true ->
                     fresh x = false /\ exists d, In (x, d) shifts).
  { intros x listed. split; [exact (member_outside _ _ _ apart listed)|].
    apply member_In, in_map_iff in listed as ([y d] & <- & ?). eauto. }
  destruct stronger; cbn [toward holds compare_zero related value natural]; rewrite Q2R_whole.
  - intros near margin ?.
    destruct (exists_holds _ _ _ _ (near (margin * margin) ltac:(rewrite update_here; nra)))
      as (z & [at_radius same]%outer & small & true).
    destruct (displace z) as (there & fixed & shifted & meaning). apply meaning in true.
    exists (fun x => if member (map fst shifts) x then there x else s x). split; [|split].
    + revert true. apply holds_same with fresh; [|easy]. intros x ?.
      destruct (member _ x) eqn:?; [easy|]. now rewrite same, fixed.
    + now intros x ->.
    + intro x. destruct (member _ x) eqn:listed; [|split_Rabs; lra].
      destruct (paired x listed) as (? & d & pair). rewrite (shifted _ _ pair), same by easy.
      apply (in_map snd), (distance_bounds M z _ (natural 0)) in pair.
      cbn [holds related value natural snd] in small, pair. rewrite Q2R_whole in pair.
      split_Rabs; nra.
  - intros close r. rewrite update_here. intro. pose proof (pos_INR (length (map snd shifts))).
    pose (bound := r / (INR (length (map snd shifts)) + 1)).
    assert (0 < bound /\ bound * (INR (length (map snd shifts)) + 1) = r) as []
      by (split; [apply Rdiv_lt_0_compat | unfold bound; field]; lra).
    destruct (close (Rmin 1 bound)) as (near & true & fixed & small); [apply Rmin_pos; lra|].
    destruct (values_chosen (map (fun it => (snd it, near (fst it) - s (fst it))) shifts)
      (update s radius r))
      as (z & open & named); rewrite map_map in *; [exact different|].
    assert (chosen : forall x d, In (x, d) shifts -> z d = near x - s x)
      by (intros x d ?; apply named, in_map_iff; now exists (x, d)).
    apply (exists_shown _ _ _ _ z open). destruct (outer _ _ open) as [at_radius same]. split.
    + destruct (distance_bounds M z (map snd shifts) (natural 0)) as (_ & _ & most).
      cbn [holds related value natural] in *. rewrite Q2R_whole in most.
      lapply (most bound); [lra|]. intros ? ([x d] & <- & pair%chosen)%in_map_iff. cbn [snd].
      rewrite pair. specialize (small x). pose proof (Rmin_l 1 bound). pose proof (Rmin_r 1 bound).
      clear - small H3 H4. split_Rabs; nra.
    + destruct (displace z) as (there & unmoved & shifted & ->).
      revert true. apply holds_same with fresh; [|easy]. intros x ?.
      destruct (member (map fst shifts) x) eqn:listed; [|now rewrite <- unmoved, <- same, fixed].
      destruct (paired x listed) as (_ & d & pair).
      rewrite (shifted _ _ pair), (chosen _ _ pair), <- same by easy. ring.
Qed.

(** * By a path *)

Fixpoint is_open (p : formula) : bool :=
  match p with
  | Not p => is_open p
  | And p q | Or p q | Imply p q | Equiv p q => is_open p &&& is_open q
  | ForAll _ _ | ThereExists _ _ | Box _ _ | Diamond _ _ => false
  | _ => true
  end.

Fixpoint shifted (changes : equations) (p : formula) : formula :=
  map_parts (map_variables (lookup changes)) (shifted changes) p.

Lemma shifted_holds M changes s p : is_open p = true ->
  holds M (shifted changes p) s <-> holds M p (mapped_state M (lookup changes) s).
Proof.
  induction p; cbn [is_open]; intro; try discriminate; split_tests; cbn [shifted map_parts holds];
    rewrite ?value_map_variables, ?IHp, ?IHp1, ?IHp2 by easy; try reflexivity.
  rewrite map_map. erewrite map_ext; [reflexivity | intro; apply value_map_variables].
Qed.

Section Approach.
  Variable g : guidance.

  (** [\forall s (0 < s & s < 1 -> P(x + s*d))], where each [d] is a polynomial in [s]. *)
  Definition approached (movable : name -> bool) (p : formula) (step : name)
    (directions : equations) :=
    let changes := map (fun '(x, d) => (x, Add (Var x) (Mul (Var step) d)))
                       (filter (fun it => movable (fst it)) directions) in
    given (negb (mentions step p) &&& all (fun it => is_smooth (clock step) (snd it)) directions)
      (ForAll step (Imply
        (And (Compare Less (natural 0) (Var step)) (Compare Less (Var step) (natural 1)))
         (if is_open p then shifted changes p
          else given (can_stage g changes) (every_run (sequence (at_once changes)) p)))).

  Theorem approached_sound M movable p step directions P s :
    local (own g) P -> (forall z, holds M p z -> P z) ->
    holds M (approached movable p step directions) s -> closure movable P s.
  Proof.
    unfold approached. set (changes := map _ _).
    intros kept goals [[unused%negb_true_iff smooth]%both_true along]%given_holds margin positive.
    pose (path h := update (mapped_state M (lookup changes) (update s step h)) step (s step)).
    assert (shape : forall x, (forall h, path h x = s x) \/ exists d, In (x, d) directions /\
              movable x = true /\ forall h, path h x = s x + h * value M d (update s step h)).
    { intro x. unfold path, mapped_state. destruct (String.eqb_spec x step) as [->|other].
      { left. intro. apply update_here. }
      destruct (lookup changes x) eqn:found; [right | left].
      2: { intro. rewrite update_elsewhere, found by easy. now apply update_elsewhere. }
      pose proof found as ([y d] & [= -> <-] & [? ?]%filter_In)%lookup_In%in_map_iff.
      exists d. repeat split; trivial. intro h. rewrite update_elsewhere, found by easy.
      cbn [value].
      now rewrite update_here, update_elsewhere. }
    assert (start : forall x, path 0 x = s x)
      by (intro x; destruct (shape x) as [->|(? & _ & _ & ->)]; ring).
    assert (continuous : forall x e, In (x, e) directions -> continuity_pt (fun h => path h x) 0).
    { intros x _ _. destruct (shape x) as [same|(d & listed & _ & same)].
      { eapply rate_continuous, derivable_pt_lim_ext, (rate_constant (s x)). intro.
        now rewrite same. }
      apply (all_true _ _ _ smooth), both_true in listed as [derivable unguarded]. cbn [snd] in *.
      pose proof (polynomial_derivative_sound M d step (lie (clock step) d) s 0) as moves.
      unfold polynomial_derivative in moves. rewrite derivable in moves.
      destruct (guards _ d); [specialize (moves eq_refl) | easy].
      eapply rate_continuous,
        (derivable_pt_lim_ext (fun h => s x + h * value M d (update s step h)));
        [intro; now rewrite same | differentiate]. }
    destruct (soon_once _ 1 (path_near _ _ _ _ positive continuous) Rlt_0_1) as (h & small & close).
    exists (path h). split; [|split].
    - specialize (along h). cbn [holds related value natural] in along.
      rewrite !Q2R_whole, update_here in along. specialize (along small).
      assert (exists z, holds M p z /\
        same_except (own g) z (mapped_state M (lookup changes) (update s step h)))
        as (z & true & link).
      { destruct (is_open p) eqn:open; [eexists; split; [apply shifted_holds; eassumption | easy]|].
        apply given_holds in along as [(z & ran & ?)%(at_once_runs g M _ (update s step h)) box].
        exists z. split; [|now apply same_except_sym]. rewrite holds_every_run in box.
        now apply box, ran. }
      apply (kept (update z step (s step)));
        [now apply same_except_both | now apply goals, holds_update].
    - intros x ?. destruct (shape x) as [->|(? & _ & ? & _)]; congruence.
    - intro x. destruct (shape x) as [->|(d & listed & _)]; [split_Rabs; lra|].
      rewrite <- start. apply (close x d); [easy | lra].
  Qed.
End Approach.
