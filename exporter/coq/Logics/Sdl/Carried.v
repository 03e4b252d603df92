(** A formula of SdL means the same whatever the names that it lacks stand for. *)

From DL Require Export Logics.Sdl.Generators Logics.Sdl.Symbols.
Local Open Scope R_scope.

Section Flow.
  Variables (own : name -> bool) (M M' : interpretation) (d : diffusion) (z : state).
  Hypothesis apart : forall direction, In direction (drift d :: columns d) ->
    ignores M M' own direction.
  Notation moved path := (fun t : R => fixing own z (path t)).

  Lemma unexploded_moved path t : unexploded d (moved path) t <-> unexploded d path t.
  Proof. unfold unexploded. now setoid_rewrite (norm_fixed M M' own d z apart). Qed.

  Section Inside.
    Variables P P' : state -> Prop.
    Hypothesis same : forall s, P' (fixing own z s) <-> P s.

    Lemma lasts_moved path t : lasts d P' (moved path) t <-> lasts d P path t.
    Proof. unfold lasts. rewrite unexploded_moved. now setoid_rewrite same. Qed.

    Lemma leaves_moved path t : leaves d P' (moved path) t <-> leaves d P path t.
    Proof. unfold leaves. rewrite lasts_moved. now setoid_rewrite same. Qed.
  End Inside.

  Variables (s : state) (Q Q' : state -> Prop).
  Hypotheses (link : same_except own s z) (domains : same_truth own Q Q').

  Lemma start_moved : fixing own z s = z.
  Proof. extensionality x. unfold fixing. destruct (own x) eqn:?; auto. Qed.

  Lemma path_moved path : is_path d s path -> is_path d z (moved path).
  Proof.
    intros (start & frame & steady). split; [rewrite start; apply start_moved|]. split.
    - intros t x ?. unfold fixing. destruct (own x) eqn:?; [easy|]. rewrite <- link; auto.
    - intros t gap later alive wide. rewrite unexploded_moved in alive.
      destruct (steady t gap later alive wide) as (h & ? & ?). exists h. auto using differs_fixed.
  Qed.

  Lemma solution_moved mean : solves_martingale_problem M d Q s mean ->
    solves_martingale_problem M' d Q' z (fun F => mean (fun path => F (moved path))).
  Proof.
    intros [laws martingale]. split; [split|].
    - apply laws.
    - intros F G c e known ?. apply (mean_monotone _ _ laws _ _ _ _ known). auto using path_moved.
    - intro. apply (mean_scaled _ _ laws).
    - intros F G. apply (mean_sum _ _ laws).
    - intros F G c ? ? ?. now apply (mean_limit _ _ laws (fun n path => F n (moved path))).
    - intros V L G radius horizon F generator%(generates_fixed M M' own d z apart)
        gap%(continuous_fixed own d z) later below.
      rewrite <- (f_equal V start_moved).
      apply (martingale _ _ _ radius horizon _ generator gap later).
      intros path t integral is_one%path_moved over. apply (below _ _ _ is_one).
      unfold stopped. rewrite leaves_moved, lasts_moved; [exact over|..]; intro u;
        now rewrite (norm_fixed M M' own d z apart), <- (domains u) by apply fixing_linked.
  Qed.

  Lemma expectation_moved hit hit' K K' mean : same_truth own hit hit' -> same_numbers own K K' ->
    solves_martingale_problem M d Q s mean ->
    exists mean', solves_martingale_problem M' d Q' z mean' /\
      mean (success hit d Q K) = mean' (success hit' d Q' K').
  Proof.
    intros hits ends solution%solution_moved. eexists. split; [exact solution|]. cbv beta. f_equal.
    extensionality path. apply highest_same. intro c.
    assert (inside : forall u, Q' (fixing own z u) <-> Q u)
      by (symmetry; apply domains, fixing_linked).
    split; intros [t cases]; exists t; revert cases;
      now rewrite (lasts_moved _ _ inside), (leaves_moved _ _ inside),
        (hits _ _ (fixing_linked own z (path t))), (ends _ _ (fixing_linked own z (path t))).
  Qed.
End Flow.

Lemma ignores_sym M M' own direction : ignores M M' own direction -> ignores M' M own direction.
Proof.
  intros unused x e [? same]%unused. split; [easy|]. intros s z ?%same_except_sym%same. easy.
Qed.

Lemma in_column increments column x e :
  In column (columns (diffusion_of increments)) -> In (x, e) column ->
  exists rate noises w, In (Increment x rate noises) increments /\ In (w, e) noises.
Proof.
  intros (w & <- & _)%in_map_iff ([y rate noises] & ? & listed)%in_flat_map.
  destruct (lookup noises w) eqn:found; [|easy]. destruct listed as [[= <- <-]|[]].
  eauto 6 using lookup_In.
Qed.

Section Carried.
  Variables (own : name -> bool) (M M' : interpretation).
  Hypothesis same : agree own M M'.
  Notation all_lack := (every (lacks own)).

  Lemma diffusion_ignores increments q : all_lack (stochastic_pieces (Sde increments q)) ->
    let d := diffusion_of increments in
    forall direction, In direction (drift d :: columns d) -> ignores M M' own direction.
  Proof.
    intros [_ none] d direction listed x e within. rewrite every_In in none.
    assert (each : forall x rate noises, In (Increment x rate noises) increments ->
                     forall w e, In (w, e) ((x, rate) :: noises) ->
                       lacks own (Compare Equal (Var w) e)).
    { intros y rate noises ? w f ?. apply none, in_flat_map. exists (Increment y rate noises).
      split; [easy|]. apply in_map_iff. now exists (w, f). }
    assert (exists rate noises w, In (Increment x rate noises) increments /\
      In (w, e) ((x, rate) :: noises))
      as (rate & noises & w & found & coefficient).
    { destruct listed as [<-|listed].
      - apply in_map_iff in within as ([] & [= -> ->] & ?). eauto 6 using in_eq.
      - destruct (in_column _ _ _ _ listed within) as (? & ? & ? & ? & ?). eauto 6 using in_cons. }
    split; [exact (target_lacks own _ _ (each _ _ _ found _ _ (in_eq _ _)))|].
    apply (sides_kept own M M' same _ _ _ (each _ _ _ found _ _ coefficient)).
  Qed.

  Lemma chance_carried hit hit' failure a : same_truth own hit hit' ->
    all_lack (stochastic_pieces a) ->
    forall K K', same_numbers own K K' ->
    same_numbers own (chance M hit failure a K) (chance M' hit' failure a K').
  Proof.
    intro hits. induction a; intros none K K' ends s z link; cbn [chance];
      pose proof (fun x v => ends _ _ (same_except_both _ _ _ x v link)) as updated.
    - destruct none as [[_ equal]%(sides_kept own M M' same) _]. now rewrite (equal s z).
    - apply highest_same. now setoid_rewrite updated.
    - destruct none as [equal%(formula_kept own M M' same) _]. apply highest_same. intro.
      now rewrite (equal s z), (ends s z).
    - do 2 f_equal. now extensionality v.
    - destruct none as [[first second]%(sides_kept own M M' same) [left right]%every_app].
      now rewrite (first s z), (second s z), (IHa1 left K K' ends s z), (IHa2 right K K' ends s z).
    - pose proof (diffusion_ignores _ _ none) as apart.
      destruct none as [domains%(formula_kept own M M' same) _].
      apply highest_same. intro c. rewrite (hits s z link).
      apply or_iff_compat_l. split; intros (mean & solution & ->).
      + destruct (expectation_moved own M M' _ z apart s _ _ link domains _ _ _ _ _ hits ends
          solution)
          as (other & ? & ->). eauto.
      + apply (expectation_moved own M' M _ s (fun it listed =>
          ignores_sym _ _ _ _ (apart it listed))
                 z _ (holds M domain)) with (hit := hit') (hit' := hit) (K := K') (K' := K)
          in solution as (other & ? & ->); [eauto | now apply same_except_sym |..];
          intros u v ?%same_except_sym; symmetry; auto.
    - apply every_app in none as []. apply IHa1; auto.
    - apply every_app in none as []. f_equal; [now apply IHa1 | now apply IHa2].
    - assert (rounds : forall n, same_numbers own
                (Nat.iter n (fun later z => Rmax (K z) (chance M hit failure a later z)) K)
                (Nat.iter n (fun later z => Rmax (K' z) (chance M' hit' failure a later z)) K')).
      { induction n as [|n IH]; [easy|]. intros u v ?. cbn [Nat.iter nat_rect].
        f_equal; [auto | now apply IHa]. }
      apply highest_same. intro. split; intros [n ->]; exists n; [|symmetry]; now apply rounds.
  Qed.

  Section Measured.
    Variables (a : stochastic) (above above' : R -> state -> Prop).
    Hypothesis none : all_lack (stochastic_pieces a).
    Hypothesis measures : forall c, same_truth own (above c) (above' c).

    Lemma probability_carried level :
      same_numbers own (probability M a above level) (probability M' a above' level).
    Proof.
      intros s z link.
      enough (equal : forall slack, reaching M a above level slack s =
        reaching M' a above' level slack z)
        by (apply lowest_same; now setoid_rewrite equal).
      intro. apply chance_carried; trivial. intros u v near. apply highest_same.
      pose proof (fun c => measures c u v near) as equal. now setoid_rewrite equal.
    Qed.

    Lemma passes_carried s z c : same_except own s z ->
      passes M a above s c <-> passes M' a above' z c.
    Proof.
      intro link. pose proof (fun level => probability_carried level s z link) as equal.
      unfold passes. now setoid_rewrite equal.
    Qed.
  End Measured.

  Lemma exceeds_carried f : all_lack (quantity_pieces f) ->
    forall c, same_truth own (exceeds M f c) (exceeds M' f c).
  Proof.
    induction f; intros [first none] c s z link; cbn [exceeds].
    - now rewrite (proj1 (sides_kept own M M' same _ _ _ first) s z).
    - now rewrite (formula_kept own M M' same _ first s z).
    - apply every_app in none as [outer [unread inner]%every_app].
      pose proof (fun c => passes_carried a _ _ unread (IHf2 inner) s z c link) as passed.
      pose proof (fun c => IHf1 outer c s z link) as rest.
      rewrite (proj1 (sides_kept own M M' same _ _ _ first) s z link).
      unfold is_lub, is_upper_bound.
      setoid_rewrite passed. now setoid_rewrite rest.
  Qed.

  Lemma measure_carried a f r l c :
    all_lack (Compare r l c :: stochastic_pieces a ++ quantity_pieces f) ->
    same_numbers own (fun s => probability M a (exceeds M f) (value M l s) s)
                     (fun s => probability M' a (exceeds M' f) (value M' l s) s).
  Proof.
    intros [[level _]%(sides_kept own M M' same) []%every_app] s z link. rewrite (level s z link).
    apply probability_carried; auto using exceeds_carried.
  Qed.

  Theorem sdl_carried p : all_lack (sdl_pieces p) ->
    same_truth own (sdl_holds M p) (sdl_holds M' p).
  Proof.
    induction p; cbn [sdl_pieces]; intros none s z link; cbn [sdl_holds].
    3-6: apply every_app in none as [first second]; now rewrite (IHp1 first s z), (IHp2 second s z).
    3, 4: pose proof (fun v => IHp (proj2 none) _ _ (same_except_both _ _ _ x v link)) as body;
      now setoid_rewrite body.
    3, 4: destruct none; apply (program_kept own M M' same); auto.
    4, 5: now rewrite (measure_carried _ _ _ _ _ none s z link),
      (proj2 (sides_kept own M M' same _ _ _ (proj1 none)) s z link).
    - now apply (formula_kept own M M' same), link; apply none.
    - now rewrite (IHp none s z).
    - destruct none as [[equal _]%(sides_kept own M M' same) []%every_app].
      rewrite (equal s z link).
      apply not_iff_compat, passes_carried; auto using exceeds_carried.
  Qed.
End Carried.
