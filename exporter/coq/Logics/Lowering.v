(** Programs of DAL and dTL as plain programs. These have the same runs, but for names of the
    reduction's own, which they write before they read them. *)

From DL Require Export Logics.Advice Logics.Reach Logics.Reinterpret.

(** * Steps in turn *)

Fixpoint sequence (steps : list program) : program :=
  match steps with
  | [] => Test Truth
  | [a] => a
  | a :: rest => Sequence a (sequence rest)
  end.

Lemma run_sequence M a rest s s' :
  run M (sequence (a :: rest)) s s' <-> exists middle, run M a s middle /\
    run M (sequence rest) middle s'.
Proof.
  destruct rest; [|easy]. cbn [sequence run holds]. split; [eauto | now intros (? & ? & -> & _)].
Qed.

Lemma run_sequence_app M first second : forall s s',
  run M (sequence (first ++ second)) s s' <->
  exists middle, run M (sequence first) s middle /\ run M (sequence second) middle s'.
Proof.
  induction first as [|a rest IH]; intros s s'; cbn [app].
  - split; [now exists s | now intros (? & [-> _] & ?)].
  - setoid_rewrite run_sequence. setoid_rewrite IH.
    split; [intros (? & ? & ? & ? & ?) | intros (? & (? & ? & ?) & ?)]; eauto.
Qed.

Definition assignments_of : equations -> list program := map (fun '(x, e) => Assign x e).

Lemma independent_lookup changes x e :
  independent changes = true -> In (x, e) changes -> lookup changes x = Some e.
Proof.
  induction changes as [|[y a] rest IH]; [easy|]. intros [unused%negb_true_iff others]%both_true.
  cbn [lookup]. intros [[= -> ->]|listed]; [now rewrite String.eqb_refl|].
  destruct (both_false _ _ (any_false _ _ _ unused listed)) as [other _]. unfold named in other.
  rewrite other. auto.
Qed.

Lemma run_assignments M changes : independent changes = true -> forall s s',
  run M (sequence (assignments_of changes)) s s' <-> s' = mapped_state M (lookup changes) s.
Proof.
  induction changes as [|[x e] later IH]; [now split; [intros [-> _]|]|].
  intros [unused%negb_true_iff others]%both_true s s'. cbn [assignments_of map].
  rewrite run_sequence.
  setoid_rewrite (IH others).
  replace (mapped_state M (lookup (_ :: _)) s)
    with (mapped_state M (lookup later) (update s x (value M e s))).
  { split; [now intros (? & -> & ?) | intro; now eexists]. }
  extensionality y. unfold mapped_state. cbn [lookup]. destruct (lookup later y) eqn:found.
  - destruct (lookup_unmentioned (named x) _ _ _ unused found) as [other ?].
    unfold named in other. now rewrite other, value_update.
  - unfold update. now destruct (String.eqb y x).
Qed.

Lemma run_choices M inputs : forall s s',
  run M (sequence (map AssignAny inputs)) s s' <-> same_except (member inputs) s s'.
Proof.
  induction inputs as [|u rest IH]; intros s s'.
  - split; [now intros [-> _] | split; [extensionality x; symmetry; auto | easy]].
  - cbn [map]. rewrite run_sequence. setoid_rewrite IH. split.
    + intros (? & [v ->] & same) x [other ?]%both_false. rewrite <- same by easy.
      unfold update. now rewrite other.
    + intro same. exists (update s u (s' u)). split; [now eexists|]. intros x ?. unfold update.
      destruct (String.eqb x u) eqn:other; [now apply name_eqb_eq in other as ->|].
      apply same. unfold member. simpl. now rewrite other.
Qed.

Lemma run_swap M x y a : forall s s',
  run M (program_swap x y a) s s' <-> run M a (swap_state x y s) (swap_state x y s').
Proof.
  induction a; intros s s'; cbn [program_swap run]; trivial.
  - now rewrite value_swap, (swap_state_eq x y), swap_update.
  - split; intros [v same]; exists v; revert same; now rewrite <- swap_update, <- swap_state_eq.
  - now rewrite holds_swap, (swap_state_eq x y s').
  - apply flows_swap, holds_swap.
  - setoid_rewrite IHa1. setoid_rewrite IHa2.
    split; intros [middle ?]; exists (swap_state x y middle); now rewrite ?swap_state_twice.
  - now rewrite IHa1, IHa2.
  - split; [induction 1; [apply stop | eapply again; [apply IHa|]; eassumption]|].
    rewrite <- (swap_state_twice x y s), <- (swap_state_twice x y s') at 2.
    generalize (swap_state x y s), (swap_state x y s'). induction 1; [apply stop|].
    eapply again; [|eassumption]. now rewrite IHa, !swap_state_twice.
Qed.

Section Lowering.
  Variable g : guidance.
  Notation linked := (same_except (own g)).

  (** * Assigning at once: each new value goes to a name of its own first. *)

  Fixpoint computed (k : nat) (changes : equations) : equations :=
    match changes with [] =>
      [] | (_, e) :: rest => (own_name "next" k, e) :: computed (S k) rest end.

  Fixpoint stored (k : nat) (changes : equations) : equations :=
    match changes with
    | [] => []
    | (x, _) :: rest => (x, Var (own_name "next" k)) :: stored (S k) rest
    end.

  Definition at_once (changes : equations) : list program :=
    assignments_of (computed 0 changes) ++ assignments_of (stored 0 changes).

  Definition can_stage (changes : equations) : bool :=
    independent (computed 0 changes) &&& independent (stored 0 changes) &&&
    all (own g) (map fst (computed 0 changes)).

  Lemma staged_lookup x changes : forall k,
    match lookup changes x with
    | Some e => exists y, lookup (stored k changes) x = Some (Var y) /\
      In (y, e) (computed k changes)
    | None => lookup (stored k changes) x = None
    end.
  Proof.
    induction changes as [|[y e] rest IH]; intro k; cbn [lookup stored computed In]; [easy|].
    destruct (String.eqb x y); [eauto|]. specialize (IH (S k)).
    destruct (lookup rest x); [destruct IH as (? & ? & ?)|]; eauto.
  Qed.

  Lemma at_once_runs M changes s : can_stage changes = true ->
    exists final, (forall s', run M (sequence (at_once changes)) s s' <-> s' = final) /\
                  linked (assigned_at_once M changes s s) final.
  Proof.
    intros [[first second]%both_true fresh]%both_true.
    exists (mapped_state M (lookup (stored 0 changes))
      (mapped_state M (lookup (computed 0 changes)) s)).
    split.
    - intro. unfold at_once. rewrite run_sequence_app. setoid_rewrite (run_assignments M _ first).
      setoid_rewrite (run_assignments M _ second). split; [now intros (? & -> & ?) | eauto].
    - intros x foreign. pose proof (staged_lookup x changes 0) as staged.
      unfold assigned_at_once, mapped_state. destruct (lookup changes x).
      + destruct staged as (y & -> & listed). cbn [value].
        now rewrite (independent_lookup _ _ _ first listed).
      + rewrite staged. destruct (lookup (computed 0 changes) x) eqn:found; [|easy].
        apply lookup_In, (in_map fst), (all_true _ _ _ fresh) in found. simpl in found. congruence.
  Qed.

  (** * Jumps: each input is swapped for a name of the reduction's own. *)

  Fixpoint hidden (k : nat) (inputs : list name) (a : program) : option program :=
    match inputs with
    | [] => Some a
    | u :: rest =>
        let y := own_name "input" k in
        if own g y &&& negb (writes a y) then hidden (S k) rest (program_swap u y a) else None
    end.

  Definition own_or (inputs : list name) (x : name) : bool := member inputs x ||| own g x.

  Definition equivalent (ignored : name -> bool) (first second : state -> state -> Prop) : Prop :=
    mimics ignored first second /\ mimics ignored second first.

  Lemma hidden_sound M (jump : state -> state -> Prop) inputs : forall k a lowered,
    (forall u s s', In u inputs -> jump s s' -> s u = s' u) -> hidden k inputs a = Some lowered ->
    equivalent (own_or inputs) jump (run M a) -> equivalent (own g) jump (run M lowered).
  Proof.
    induction inputs as [|u rest IH]; intros k a lowered kept; cbn [hidden]; [now intros [= <-]|].
    generalize (own_name "input" k). intro y.
    destruct (own g y) eqn:fresh, (writes a y) eqn:unwritten; try easy. intros found [forth back].
    apply (IH _ _ _ (fun v s s' listed => kept v s s' (or_intror listed)) found).
    assert (starts : forall s z, same_except (own_or rest) s z ->
                       same_except (own_or (u :: rest)) s (swap_state u y z)).
    { intros s z same x [[other ?]%both_false ?]%both_false. unfold swap_state, swap_name.
      rewrite other. destruct (String.eqb_spec x y); [congruence|]. apply same. unfold own_or.
      now rewrite (H : member rest x = false). }
    assert (ends : forall s z s' t, same_except (own_or rest) s z -> jump s s' ->
                     run M a (swap_state u y z) t -> same_except (own_or (u :: rest)) s' t ->
                     same_except (own_or rest) s' (swap_state u y t)).
    { intros s z s' t same jumped ran%run_writes close x plain. unfold swap_state, swap_name.
      destruct (both_false _ _ plain) as [unlisted foreign]. destruct (String.eqb x u) eqn:other.
      - apply name_eqb_eq in other as ->. rewrite <- (kept u s s'), <- (ran y), same; simpl; auto.
        unfold swap_state, swap_name. compare_names.
      - destruct (String.eqb_spec x y); [congruence|]. apply close. unfold own_or, member in *.
        simpl.
        now rewrite other. }
    split.
    - intros s z s' same jumped. destruct (forth _ _ _ (starts _ _ same) jumped) as (t & ? & ?).
      exists (swap_state u y t). rewrite run_swap, swap_state_twice. eauto.
    - intros z s z' same%same_except_sym ran%run_swap.
      destruct (back _ _ _ (same_except_sym _ _ _ (starts _ _ same)) ran)
        as (s' & ? & ?%same_except_sym).
      exists s'. split; [easy|]. rewrite <- (swap_state_twice u y z'). eauto using same_except_sym.
  Qed.

  Definition open_jump (inputs : list name) (changes : equations) (q : formula) : program :=
    sequence (map AssignAny inputs ++ Test q :: at_once changes).

  Lemma open_jump_sound M inputs changes q :
    can_stage changes = true -> in_equations (own g) changes = false ->
      in_formula (own g) q = false ->
    equivalent (own_or inputs) (extended_run M (Jump inputs changes q))
      (run M (open_jump inputs changes q)).
  Proof.
    intros staged clean plain.
    pose proof (holds_carried _ M M (alike_refl (own g) M) q plain) as kept.
    pose (taking (chosen s : state) x := if member inputs x then chosen x else s x).
    assert (takes : forall chosen s, same_except (member inputs) s (taking chosen s))
      by (unfold taking; now intros ? ? x ->).
    assert (close : forall s z chosen, same_except (own_or inputs) s z ->
                      same_except (member inputs) s chosen -> linked chosen (taking chosen z)).
    { intros s z chosen same free x ?. unfold taking. destruct (member inputs x) eqn:input; [easy|].
      rewrite <- free by easy. apply same. unfold own_or. now rewrite input. }
    assert (ends : forall s chosen other final,
      same_except (member inputs) s chosen -> linked chosen other ->
      linked (assigned_at_once M changes other other) final ->
      same_except (own_or inputs) (assigned_at_once M changes chosen s) final).
    { intros s chosen other final free link near x [? ?]%both_false. rewrite <- near by easy.
      rewrite <- (assigned_linked _ M M (alike_refl _ M) changes _ _ _ _ clean link link) by easy.
      unfold assigned_at_once. destruct (lookup changes x); auto. }
    unfold open_jump. split.
    - intros s z s' same (chosen & free%with_inputs_same & ? & ->).
      destruct (at_once_runs M changes (taking chosen z) staged) as (final & ran & ?).
      exists final. split; [|eauto]. apply run_sequence_app. exists (taking chosen z).
      rewrite run_choices, run_sequence. split; [easy|]. exists (taking chosen z).
      rewrite ran. repeat split. eauto.
    - intros z s z' same
        (other & free%run_choices & (? & [-> ?] & ran)%run_sequence)%run_sequence_app.
      destruct (at_once_runs M changes other staged) as (final & only & ?). apply only in ran as ->.
      exists (assigned_at_once M changes (taking other s) s). split.
      + exists (taking other s). rewrite with_inputs_same. eauto.
      + apply same_except_sym, (ends _ _ other); eauto using same_except_sym.
  Qed.

  (** * Whole programs *)

  Definition both_parts (join : program -> program -> program) (a b : option program) :=
    match a, b with Some a, Some b => Some (join a b) | _, _ => None end.

  (** Where [some_runs] will do, a flow becomes the ODE that the advice steers it to. *)
  Fixpoint lowered (some_runs : bool) (a : extended_program) : option program :=
    match a with
    | Hybrid a => if is_game a then None else Some a
    | Flow inputs system domain =>
        match by_advice g (AboutProgram a) (fun it =>
          match it with Steer c => [c] | _ => [] end) with
        | choices :: _ =>
            if some_runs &&& same_names (map fst choices) inputs
            then Some (steered choices system domain) else None
        | [] => None
        end
    | Jump inputs changes q =>
        if can_stage changes &&& negb (any (defines changes) inputs)
        then hidden 0 inputs (open_jump inputs changes q) else None
    | AssignAll changes => if can_stage changes then Some (sequence (at_once changes)) else None
    | ExtSequence a b => both_parts Sequence (lowered some_runs a) (lowered some_runs b)
    | ExtChoice a b => both_parts Choice (lowered some_runs a) (lowered some_runs b)
    | ExtLoop a => option_map Loop (lowered some_runs a)
    end.

  Lemma lowered_sound M some_runs a : in_extended_program (own g) a = false ->
    forall plain, lowered some_runs a = Some plain ->
    mimics (own g) (run M plain) (extended_run M a) /\
    (some_runs = false -> mimics (own g) (extended_run M a) (run M plain)).
  Proof.
    induction a; intros clean plain; cbn [lowered];
      pose proof (extended_runs_mimic _ M M (alike_refl _ M) _ clean) as itself;
      cbn [in_extended_program] in clean.
    - destruct (is_game a); now intros [= <-].
    - destruct (by_advice _ _ _) as [|choices ?], some_runs; try easy.
      destruct (same_names _ _) eqn:same; [|easy]. apply same_names_eq in same as <-.
      intros [= <-]. split; [|easy]. eapply then_mimics, itself. intros s s' ?%steered_run.
      now exists s'.
    - destruct (can_stage assignments) eqn:staged, (any (defines assignments) inputs) eqn:constant;
      try easy. split_tests.
      intro found. eapply (hidden_sound M) in found as [? ?]; [eauto | | now apply open_jump_sound].
      intros u s s' unchanged%(any_false _ _ _ constant) (chosen & _ & _ & ->).
      unfold defines, assigned_at_once in *. now destruct (lookup assignments u).
    - destruct (can_stage _) eqn:staged; [|easy]. intros [= <-].
      split; [eapply then_mimics, itself | intros _; apply (mimics_then _ _ _ _ itself)];
        intros s s';
        destruct (at_once_runs M _ s staged) as (final & only & ?).
      + intros ->%only. eexists. split; [reflexivity | now apply same_except_sym].
      + intros ->. exists final. now rewrite only.
    - split_tests. destruct (lowered _ a1), (lowered _ a2); try easy. intros [= <-].
      destruct (IHa1 H _ eq_refl), (IHa2 H0 _ eq_refl).
      split; [|intro]; apply mimics_sequence; auto.
    - split_tests. destruct (lowered _ a1), (lowered _ a2); try easy. intros [= <-].
      destruct (IHa1 H _ eq_refl), (IHa2 H0 _ eq_refl). split; [|intro]; apply mimics_choice; auto.
    - destruct (lowered _ a); try easy. intros [= <-].
      destruct (IHa clean _ eq_refl). split; [|intro]; apply mimics_loop; auto.
  Qed.

  (** The modality of the lowered program. *)
  Definition lowered_modal (some_runs stronger is_box : bool) (a : extended_program) post :
    formula :=
    match lowered some_runs a with
    | Some plain => modal is_box plain post
    | None => truth (negb stronger)
    end.

  Lemma lowered_modal_sound M (some_runs : bool) stronger is_box a post P s :
    some_runs &&& Bool.eqb stronger is_box = false ->
    in_extended_program (own g) a = false -> local (own g) P ->
    (forall z, toward stronger (holds M post z) (P z)) ->
    toward stronger (holds M (lowered_modal some_runs stronger is_box a post) s)
      (after is_box (extended_run M a s) P).
  Proof.
    intros enough clean kept goals. unfold lowered_modal.
    destruct (lowered some_runs a) as [plain|] eqn:found; [|now destruct stronger].
    destruct (lowered_sound M _ _ clean _ found) as [some each].
    destruct stronger; cbn [toward] in *; rewrite holds_modal.
    - apply (after_carried (own g) is_box (run M plain) (extended_run M a));
        [|intros ? ? ? ?; eauto|easy].
      destruct is_box, some_runs; auto.
    - apply (after_carried (own g) is_box (extended_run M a) (run M plain));
        [|intros ? ? ? ?; eauto|easy].
      destruct is_box, some_runs; auto.
  Qed.
End Lowering.
