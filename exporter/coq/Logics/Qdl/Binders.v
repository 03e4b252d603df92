(** QdL in format 2: the object variables that a program binds. *)

From DL Require Export Logics.Qdl.Atoms.

Lemma run_fold_choice M z z' others :
  forall first, run M (fold_left Choice others first) z z' <->
  exists a, In a (first :: others) /\ run M a z z'.
Proof.
  setoid_rewrite <- (Exists_exists (fun a => run M a z z')).
  induction others as [|a rest IH]; intro; cbn [fold_left]; rewrite ?IH, !Exists_cons, ?Exists_nil;
    cbn [run]; tauto.
Qed.

Lemma names_binder_found t (open : binders) :
  match find (names_binder t) open with
  | Some binder => In binder open /\ t = Var (fst binder)
  | None => forall x, t = Var x -> ~ In x (map fst open)
  end.
Proof.
  destruct (find _ _) eqn:found; [now apply find_some in found as [? <-%term_eqb_eq]|].
  intros x -> (binder & <- & clash%(find_none _ _ found))%in_map_iff.
  now apply String.eqb_neq in clash.
Qed.

Lemma matched_open c pairs :
  forall open bound left equal inner, matched c pairs open bound = Some (left, equal, inner) ->
  incl left open.
Proof.
  induction pairs as [|[t k] rest IH]; cbn [matched]; intros open bound left equal inner.
  { intros [= <- _ _]. apply incl_refl. }
  destruct (find _ _) as [[i sort]|].
  - destruct (String.eqb _ sort); [|easy]. intros fewer%IH. eapply incl_tran, incl_filter.
    exact fewer.
  - destruct (matched c rest _ _) as [[[? ?] ?]|] eqn:later; intros [= <- _ _]. eauto.
Qed.

Section Binders.
  Context {the_scene : scene}.

  (** [here] is [w] with some objects for the [open] variables. *)
  Record varies (open : binders) (w here : world) : Prop := {
    varies_functions : functions here = functions w;
    varies_objects : are_objects is_of open (variables here);
    varies_others : forall x, ~ In x (map fst open) -> variables here x = variables w x
  }.

  Lemma varies_binding open w here :
    varies open w here <->
    exists chosen, are_objects is_of open chosen /\ here = binding open chosen w.
  Proof.
    assert (bound : forall x, existsb (String.eqb x) (map fst open) = member (map fst open) x)
      by (intro; apply among_member).
    split.
    - intros [? ? others]. exists (variables here). split; [easy|]. apply same_world; [easy|].
      intro x. cbn. rewrite bound. destruct (member _ x) eqn:found; [easy|].
      now apply others, not_member.
    - intros (chosen & objects & ->).
      split; [easy | intros i sort listed | intros x outer]; cbn; rewrite bound.
      + rewrite (proj2 (member_In _ i) (in_map fst _ _ listed)). auto.
      + now apply not_member in outer as ->.
  Qed.

  Lemma varies_nil w here : varies [] w here <-> here = w.
  Proof. split; [intros []; apply same_world; auto | now intros ->]. Qed.

  Lemma varies_split open i sort rest w here :
    (forall it, In it open <-> In it ((i, sort) :: rest)) -> ~ In i (map fst rest) ->
    varies open w here <-> exists v, is_of sort v /\ varies rest (setting w i v) here.
  Proof.
    intros same new.
    assert (names : forall x, In x (map fst open) <-> In x (map fst ((i, sort) :: rest)))
      by (intro; rewrite !in_map_iff; now setoid_rewrite same).
    cbn [map fst In] in names. split.
    - intros [? objects others]. exists (variables here i). split; [apply objects, same, in_eq|].
      split; [easy | intros ? ? ?; now apply objects, same, in_cons|]. intros x ?. cbn.
      unfold update. destruct (String.eqb_spec x i) as [->|]; [easy|]. apply others. rewrite names.
      intuition.
    - intros (v & ? & [? ? others]). split; [easy| |].
      + intros ? ? [[= <- <-]|]%same; [|auto]. rewrite others by easy. cbn. now rewrite update_here.
      + intro x. rewrite names. intro. rewrite others by tauto. apply update_elsewhere. intuition.
  Qed.

  Lemma can_bind_cons i sort rest :
    can_bind_all c ((i, sort) :: rest) = true ->
    can_bind c (i, sort) = true /\ can_bind_all c rest = true /\
    forall w here, varies ((i, sort) :: rest) w here <->
    exists v, is_of sort v /\ varies rest (setting w i v) here.
  Proof.
    unfold can_bind_all. cbn [all map fst]. intros [[? ->]%both_true []%no_repeats_cons]%both_true.
    do 2 (split; [easy|]). intros. now apply varies_split.
  Qed.

  Lemma varies_somehow open :
    can_bind_all c open = true -> forall w, exists here, varies open w here.
  Proof.
    induction open as [|[i sort] rest IH]; [intros _ w; exists w; now apply varies_nil|].
    intros (_ & others & split)%can_bind_cons w. setoid_rewrite split.
    destruct (sorts_nonempty _ sorts sort) as [v ?], (IH others (setting w i v)). eauto.
  Qed.

  Lemma for_all_objects_holds q open :
    can_bind_all c open = true ->
    forall w, qdl_holds M is_of (for_all_objects open q) w <->
    forall here, varies open w here -> qdl_holds M is_of q here.
  Proof.
    induction open as [|[i sort] rest IH].
    - intros _ w. setoid_rewrite varies_nil. split; [now intros ? ? -> | auto].
    - intros (_ & others & split)%can_bind_cons w. setoid_rewrite split.
      cbn [for_all_objects fold_right qdl_holds]. setoid_rewrite (IH others).
      split; [intros ? ? (? & ? & ?)|]; eauto.
  Qed.

  (** * A choice of objects *)

  Lemma for_one_all {env who u z} i sort v body a :
    sees env who u z -> can_bind c (i, sort) = true -> is_of sort v ->
    for_one c i sort true body (standing_of env) = Some a ->
    exists k b, sees ((i, sort, k, v) :: env) who u z /\
    body (standing_of ((i, sort, k, v) :: env)) = Some b /\
    forall z', run M0 b z z' -> run M0 a z z'.
  Proof.
    unfold for_one. intros seen fits object.
    destruct (all_some _) as [[|first others]|] eqn:each; intros [= <-]. apply all_some_In in each.
    destruct (options_cover seen i sort v (reserved c ||| negb (is_population c)))
      as (k & listed & ?);
      trivial; [now destruct (reserved c), (is_population c)|].
    destruct (paired_left _ _ _ _ each listed) as (b & ? & ?). exists k, b. do 2 (split; [easy|]).
    intros. apply run_fold_choice. eauto.
  Qed.

  Lemma for_one_true {env who u z} i sort body a z' :
    sees env who u z -> can_bind c (i, sort) = true ->
    for_one c i sort false body (standing_of env) = Some a -> run M0 a z z' ->
    exists k v b, is_of sort v /\ sees ((i, sort, k, v) :: env) who u z /\
    body (standing_of ((i, sort, k, v) :: env)) = Some b /\ run M0 b z z'.
  Proof.
    unfold for_one. intros seen fits.
    destruct (all_some _) as [[|first others]|] eqn:each; intros [= <-]. apply all_some_In in each.
    intros (b & (k & listed & ?)%(paired_right _ _ _ _ each) & ?)%run_fold_choice.
    destruct (options_inhabited seen i sort k _ fits listed) as (v & ? & ?); [easy|].
    now exists k, v, b.
  Qed.

  (** * Whether a place is meant *)

  Definition hits (who : nat -> R) (pairs : list (term * nat)) (here : world) : Prop :=
    forall t k, In (t, k) pairs -> worth M t here = who k.

  Definition are_arguments (pairs : list (term * nat)) : Prop :=
    forall t k, In (t, k) pairs -> term_any_free is_own t = false /\ (k < slot_count c)%nat.

  Lemma hits_cons who t k rest here :
    hits who ((t, k) :: rest) here <-> worth M t here = who k /\ hits who rest here.
  Proof.
    split; [split; [|intros ? ? ?]; auto using in_eq, in_cons | intros [] ? ? [[= <- <-]|]; auto].
  Qed.

  Lemma hits_combine who here terms :
    forall at_slots, length at_slots = length terms -> hits who (combine terms at_slots) here <->
    map who at_slots = map (fun e => worth M e here) terms.
  Proof.
    induction terms as [|t rest IH]; intros [|k others] [=]; [easy|]. cbn [combine map].
    rewrite hits_cons, IH by easy. split; [intros []; congruence | now intros [=]].
  Qed.

  Lemma hit_toward {env who u z} room equal stronger :
    sees env who u z -> are_arguments equal ->
    toward stronger (holds M0 (hit c room equal stronger (standing_of env)) z)
      (hits who equal (within env u)).
  Proof.
    intros seen plain.
    assert (each :
       forall t k, In (t, k) equal ->
       toward stronger
         (holds M0 (slot_atom c room (standing_of env) (Compare Equal t (number c k)) stronger) z)
         (worth M t (within env u) = who k)).
    { intros t k [<-%(widened_worth seen) <-%(widened_number seen)]%plain.
      apply (equal_toward seen). }
    unfold hit. destruct stronger; cbn [toward] in *; rewrite connected_all.
    - intros always t k listed. apply (each _ _ listed), (always _ listed).
    - intros always [t k] ?. apply each; auto.
  Qed.

  Lemma missed_toward {who u z} room equal stronger open :
    are_arguments equal -> (stronger = true -> is_population c = true) ->
    can_bind_all c open = true ->
    forall env, sees env who u z ->
    toward stronger (holds M0 (missed c room open equal stronger (standing_of env)) z)
      (forall here, varies open (within env u) here -> ~ hits who equal here).
  Proof.
    intros plain whole. induction open as [|[i sort] rest IH]; intros fits env seen; cbn [missed].
    - pose proof (hit_toward room equal (negb stronger) seen plain).
      destruct stronger; cbn [toward negb holds] in *; setoid_rewrite varies_nil;
        [intros ? ? ->; tauto | intros never ?; apply (never _ eq_refl); tauto].
    - apply can_bind_cons in fits as (fits & others & split).
      destruct stronger; cbn [toward] in *; rewrite connected_all; setoid_rewrite split.
      + intros always here (v & object & ?).
        destruct (options_cover seen i sort v (is_population c &&& reserved c))
          as (k & listed & inner);
          trivial; [now rewrite whole|].
        now apply (IH others _ inner (always _ listed)).
      + intros never k listed.
        destruct (options_inhabited seen i sort k _ fits listed (both_true _ _)) as (v & ? & inner).
        apply (IH others _ inner). eauto.
  Qed.

  Lemma can_bind_without i sort open :
    can_bind_all c open = true -> In (i, sort) open ->
    let rest := filter (fun it => negb (String.eqb (fst it) i)) open in
    is_bare i = true /\ can_bind_all c rest = true /\ ~ In i (map fst rest) /\
    forall it, In it open <-> In it ((i, sort) :: rest).
  Proof.
    intros [fits distinct]%both_true listed rest. split; [|split; [|split]].
    - now apply (all_true _ _ _ fits), both_true in listed.
    - clear listed. subst rest. unfold can_bind_all in *.
      induction open as [|it others IH]; [easy|]. apply both_true in fits as [first fits].
      apply no_repeats_cons in distinct as [new distinct]. specialize (IH fits distinct).
      cbn [filter]. destruct (negb _); [|easy]. cbn [all map]. apply both_true in IH as [-> ?].
      rewrite first. apply no_repeats_cons. split; [|easy]. contradict new. revert new.
      apply incl_map, incl_filter.
    - intros (it & <- & [_ clash]%filter_In)%in_map_iff. now rewrite String.eqb_refl in clash.
    - intro it. cbn [In]. unfold rest. rewrite filter_In, negb_true_iff, String.eqb_neq.
      split; [|now intros [<-|[]]]. intro. destruct (String.string_dec (fst it) i); [left | auto].
      now apply (no_repeats_injective fst open).
  Qed.

  Lemma matched_sound {who u z} pairs : are_arguments pairs ->
    forall open env, can_bind_all c open = true -> sees env who u z ->
    let is_meant here := varies open (within env u) here /\ hits who pairs here in
    match matched c pairs open (standing_of env) with
    | None => forall here, ~ is_meant here
    | Some (others, equal, bound) => exists inner,
        bound = standing_of inner /\ sees inner who u z /\ can_bind_all c others = true /\
        are_arguments equal /\
        forall here, is_meant here <-> varies others (within inner u) here /\ hits who equal here
    end.
  Proof.
    induction pairs as [|[t k] rest IH]; intros plain open env fits seen; cbn [matched] in *;
      [now exists env|].
    specialize (IH (fun t k listed => plain t k (in_cons _ _ _ listed))).
    destruct (plain t k (in_eq _ _)) as [bare below].
    pose proof (names_binder_found t open) as found. destruct (find _ open) as [[i sort]|].
    - destruct found as [listed ->]. cbn [fst] in *.
      destruct (String.eqb_spec (sort_at c k) sort) as [own|other].
      + destruct (can_bind_without _ _ _ fits listed) as (named & fewer & new & same).
        assert (slot : In k (slots c sort)) by now apply slots_In.
        specialize (IH _ _ fewer (sees_slot seen i sort k named slot)).
        set (others := filter (fun it => negb (String.eqb (fst it) i)) open) in *.
        assert (meant :
           forall here, varies open (within env u) here /\ hits who ((Var i, k) :: rest) here <->
           varies others (setting (within env u) i (who k)) here /\ hits who rest here).
        { intro here. rewrite hits_cons, (varies_split _ _ _ _ _ _ same new).
          assert (at_i :
             forall v, varies others (setting (within env u) i v) here -> worth M (Var i) here = v)
            by (intros v [_ _ kept]; cbn; rewrite kept by easy; apply update_here).
          split; [intros ((v & _ & varied) & <- & ?); now rewrite (at_i _ varied)|]. intros [].
          split; [exists (who k); split; [subst; now apply seen | easy] | auto]. }
        cbv zeta in IH.
        change (standing_of (_ :: env)) with ((Var i, sort, Some k) :: standing_of env) in IH.
        destruct (matched _ _ _ _) as [[[? ?] ?]|]; setoid_rewrite meant; exact IH.
      + intros here [[_ objects _] [is_k _]%hits_cons].
        apply other, (sorts_disjoint _ sorts _ _ (who k)); [now apply seen|]. rewrite <- is_k.
        now apply objects.
    - specialize (IH _ _ fits seen).
      destruct (matched _ _ _ _) as [[[others equal] bound]|];
        [|intros here [? []%hits_cons]; now apply (IH here)].
      destruct IH as (inner & ? & ? & ? & plain' & meant). exists inner. do 3 (split; [easy|]).
      match goal with |- context [if ?b then equal else _] => destruct b eqn:known end.
      + split; [easy|]. intro here. rewrite <- meant, hits_cons.
        enough (varies open (within env u) here -> worth M t here = who k) by tauto.
        intros [_ _ kept]. unfold slot_of in known. pose proof (entry_cases env t) as entry.
        destruct (entry_for _ t) as [[[? ?] [j|]]|]; try easy. apply Nat.eqb_eq in known as ->.
        destruct entry as (x & v & -> & (_ & _ & _ & <-)%seen & same). cbn [worth value].
        rewrite kept; auto.
      + split; [intros ? ? [[= <- <-]|]; auto|]. intro here. rewrite !hits_cons.
        specialize (meant here). tauto.
  Qed.
End Binders.
