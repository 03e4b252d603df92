(** QdL in format 2: an assignment to functions, as the slots see it. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Changes.

Section Assignments.
  Context {the_scene : scene}.
  Variables (env : scope) (u : world) (binds : binders) (changes : list (term * new_value)).
  Let each := writes_of c changes.
  Let stored := map (fun it => (old_name it, Var (new_name it))) each.
  Let assigned := assigns binds changes (within env u).

  Section Checked.
    Hypothesis writable : all (can_write c binds (standing_of env)) changes = true.
    Hypothesis distinct : no_repeats (map new_name each) = true.

    Lemma written_function f terms v :
      In (Apply f terms, v) changes ->
      is_function c f (length terms) = true /\ any (term_any_free is_own) terms = false.
    Proof.
      intros fits%(all_true _ _ _ writable). unfold can_write in fits. cbn [fst] in fits.
      now split_tests.
    Qed.

    Lemma write_shown it :
      In it each ->
      is_shown c (written it) (written_slots it) /\
      are_arguments (combine (written_at it) (written_slots it)).
    Proof.
      intros ([? plain]%written_function & same & inside)%writes_In.
      split; [split; [now rewrite same | easy]|]. intros t k listed.
      split; [eapply any_false, in_combine_l; eassumption|].
      eapply all_slots_In, inside, in_combine_r, listed.
    Qed.

    Lemma offers_assigned it who r :
      In it each -> offers env u binds it who r <->
      assigned (written it) (map who (written_slots it)) r.
    Proof.
      intros listed. pose proof (proj1 (writes_In _ _) listed) as (? & same & ?). split.
      - intros (here & [? ?%hits_combine] & ?); [|easy].
        now exists (written_at it), (written_value it), here.
      - intros (terms & v & here & ? & ? & at_it & ?).
        assert (length (written_slots it) = length terms)
          by (apply (f_equal (@length _)) in at_it; now rewrite !map_length in at_it).
        rewrite
          (no_repeats_injective _ _ it (Write (written it) terms v (written_slots it)) distinct);
          [exists here; now rewrite hits_combine | easy | now apply writes_In | easy].
    Qed.

    Lemma assigned_sorted {who z} f arguments r sort :
      sees env who u z -> is_population c = false -> assigned f arguments r ->
      value_sort c f = Some sort -> is_of sort r.
    Proof.
      intros seen proving
        (terms & v & here & fits%(all_true _ _ _ writable) & [same objects kept] & _ & given) typed.
      unfold can_write in fits. cbn [fst snd] in fits. rewrite typed in fits.
      apply both_true in fits as [[_ fits]%both_true _].
      assert (sorted :
         forall e, match match find (names_binder e) binds with Some b => Some (snd b)
         | None => sort_of c (standing_of env) e end with Some other => String.eqb sort other
         | None => false end = true -> is_of sort (worth M e here)).
      { intro e. pose proof (names_binder_found e binds) as found.
        destruct (find _ _) as [[i other]|].
        { destruct found as [? ->]. intros ->%name_eqb_eq. now apply objects. }
        destruct (sort_of _ _ e) eqn:known; [intros ->%name_eqb_eq | easy]. destruct e; try easy.
        - cbn [worth value]. rewrite kept by auto.
          apply (sort_of_sound seen (Var x) _ proving known).
        - unfold worth. cbn [value]. rewrite plain_applied by now apply typed_plain in known.
          cbn [function in_world]. rewrite same. now apply seen. }
      destruct v;
        [rewrite given | apply both_true in fits as []; destruct given as [[_ ->]|[_ ->]]]; auto.
    Qed.

    (** Only the objects that are named are created. *)
    Lemma assigned_existence v r :
      reserved c = true -> assigned "E" [v] r ->
      exists i value, In (Apply "E" [i], value) changes /\ v = worth M i (within env u) /\
      (is_population c = true -> exists k, slot_of (standing_of env) i = Some (Some k)).
    Proof.
      intros some ([|i []] & value & here & listed & varied & [= ->] & _). exists i, value.
      destruct (both_true _ _ (all_true _ _ _ writable listed)) as [_ single].
      rewrite some in single. cbn in single. destruct binds; [|easy].
      apply varies_nil in varied as ->. do 2 (split; [easy|]). intro whole. rewrite whole in single.
      cbn in single. destruct (slot_of _ i) as [[|]|]; now eauto.
    Qed.

    Lemma updates_lawful {who z} F :
      sees env who u z -> updates binds changes (within env u) F -> lawful F.
    Proof.
      intros seen updated. pose proof (sees_lawful _ _ _ _ seen) as [builtin sorted reserve]. split.
      - intros f arguments ?.
        destruct (updated f arguments) as [(? & ? & ? & listed & _)|[-> _]]; [|now apply builtin].
        apply written_function in listed as [(_ & _ & ?)%function_symbol _]. congruence.
      - intros proving f sort arguments ?.
        destruct (updated f arguments) as [|[-> _]];
          [eapply assigned_sorted; eassumption | now apply sorted].
      - intro some. specialize (reserve some). destruct (is_population c) eqn:whole.
        + intros v negative.
          destruct (updated "E" [v]) as [(i & ? & _ & -> & [k slot])%assigned_existence|[-> _]];
            trivial; [|now apply reserve].
          unfold slot_of in slot. pose proof (entry_cases env i) as entry.
          destruct (entry_for _ i) as [[[? ?] ?]|]; [injection slot as -> | easy].
          destruct entry as (? & ? & -> & (_ & _ & ? & <-)%seen & same).
          cbn [worth value] in negative.
          rewrite same, (population_numbers seen) in negative by easy. pose proof (pos_INR (S k)).
          lra.
        + intros sort used.
          pose (named (change : term * new_value) :=
             match fst change with Apply _ [i] => worth M i (within env u) | _ => 0 end).
          destruct (reserve sort (used ++ map named changes)) as (v & ? & new & ?).
          rewrite in_app_iff in new. exists v. repeat split; [easy | tauto|]. cbn [functions].
          destruct (updated "E" [v])
            as [(i & ? & listed%(in_map named) & -> & _)%assigned_existence|[-> _]];
            tauto.
    Qed.

    (** [z'] differs from [z] only in what the steps for these writes compute. *)
    Definition staged (items : list write) (z z' : state) : Prop :=
      forall y, y <> "object__0" -> ~ In y (map new_name items) -> z' y = z y.

    Lemma new_scratch it : In it each -> is_scratch (new_name it) /\ new_name it <> "object__0".
    Proof.
      intros [[(? & ? & _)%function_symbol _] _]%write_shown.
      split; [now apply next_scratch | now apply next_not_any].
    Qed.

    Lemma staged_unseen items z z' y :
      incl items each -> staged items z z' -> ~ is_scratch y -> z' y = z y.
    Proof.
      intros part same visible. apply same; contradict visible; [subst; apply any_scratch|].
      now apply in_map_iff in visible as (it & <- & []%part%new_scratch).
    Qed.

    Lemma steps_compute who (is_all : bool) (G : write -> R -> Prop) items steps :
      Forall2
        (fun it step => forall z, sees env who u z -> computes is_all step z (new_name it) (G it))
        items steps ->
      incl items each -> no_repeats (map new_name items) = true ->
      forall z, sees env who u z ->
      let is_ready z' (P : write -> R -> Prop) :=
        staged items z z' /\ forall it, In it items -> P it (z' (new_name it)) in
      if is_all
      then forall values : write -> R, (forall it, In it items -> G it (values it)) ->
           exists z', run M0 (sequence steps) z z' /\ is_ready z' (fun it r => r = values it)
      else forall z', run M0 (sequence steps) z z' -> is_ready z' G.
    Proof.
      cbv zeta. induction 1 as [|it step items steps first _ IH].
      { intros _ _ z _. destruct is_all; [now exists z | now intros ? [-> _]]. }
      intros [[scratch other]%new_scratch part]%incl_cons_inv [new others]%no_repeats_cons z seen.
      assert (next : forall r middle, puts (new_name it) r z middle -> sees env who u middle).
      { intros r middle [_ same]. apply (sees_scratch seen). intros y ?. pose proof any_scratch.
        apply same; congruence. }
      assert (joined :
         forall r middle z' (P : write -> R -> Prop), puts (new_name it) r z middle -> P it r ->
         staged items middle z' /\ (forall b, In b items -> P b (z' (new_name b))) ->
         staged (it :: items) z z' /\ forall b, In b (it :: items) -> P b (z' (new_name b))).
      { intros r middle z' P [<- same] ? [later ?].
        split; [|intros b [<-|]; [rewrite later|]; auto]. intros y ? []%not_in_cons.
        rewrite later; auto. }
      specialize (first _ seen). destruct is_all; setoid_rewrite run_sequence.
      - intros values given. destruct (first _ (given _ (in_eq _ _))) as (middle & ? & put).
        destruct (IH part others _ (next _ _ put) values) as (z' & ? & ?); [auto using in_cons|].
        exists z'. split; [eauto | now apply (joined _ _ _ (fun it r => r = values it) put)].
      - intros z' (middle & (r & ? & put)%first & ?). apply (joined _ _ _ _ put); [easy|].
        now apply (IH part others _ (next _ _ put)).
    Qed.

    Lemma stored_seen {who z} z' F :
      independent stored = true -> sees env who u z -> updates binds changes (within env u) F ->
      staged each z z' ->
      (forall it, In it each -> z' (new_name it) = F (written it) (map who (written_slots it))) ->
      sees env who (World F (variables u)) (mapped_state M0 (lookup stored) z').
    Proof.
      intros apart seen updated same ready.
      pose proof (sees_scratch seen z' (fun y => staged_unseen _ _ _ y (incl_refl _) same))
        as later.
      assert (cases :
         forall x, lookup stored x = None \/
         exists it, In it each /\ x = old_name it /\ lookup stored x = Some (Var (new_name it))).
      { intro x. destruct (lookup stored x) eqn:found; [right | now left].
        apply lookup_In, in_map_iff in found as (it & [= <- <-] & ?). eauto. }
      unfold mapped_state. apply (sees_changed later); [now apply (updates_lawful _ seen) | | |].
      - intros k _.
        destruct (cases (slot_copy "object" [k])) as [->|(it & listed & clash & _)]; [easy|].
        apply write_shown in listed as [[(? & ? & _)%function_symbol _] _].
        apply suffixed_injective in clash as []; congruence || easy.
      - intros x bare. destruct (cases x) as [->|(it & _ & -> & _)]; [now apply later|].
        unfold old_name in bare. now rewrite slot_copy_own in bare.
      - intros f at_slots shown. cbn [functions].
        destruct (cases (slot_copy f at_slots)) as [absent|(it & listed & is_it & ->)].
        + rewrite absent.
          destruct (updated f (map who at_slots)) as [(terms & v & ? & ? & _ & at_it & _)|[-> _]];
            [|now apply later].
          rewrite (independent_lookup _ _ (Var (next_copy f at_slots)) apart) in absent; [easy|].
          apply in_map_iff. exists (Write f terms v at_slots). split; [easy|]. apply writes_In.
          apply (f_equal (@length _)) in at_it. rewrite !map_length in at_it. now destruct shown.
        + apply shown_injective in is_it as [-> ->];
            [now apply ready | easy | now apply write_shown].
    Qed.
  End Checked.

  Variables (room : nat) (condition : standing -> qdl -> bool -> option formula).
  Hypothesis sound : conditions_sound condition.

  (** The steps, and what the assignment makes of them. *)
  Lemma update_slots_steps is_all wanted :
    (is_all = false -> is_population c = true) ->
    achieves (update_slots c room condition binds changes is_all (standing_of env))
      (fun plain who =>
         all (can_write c binds (standing_of env)) changes = true /\
         no_repeats (map new_name each) = true /\ independent stored = true /\
         exists steps,
           Forall2 (fun it step =>
              forall z, sees env who u z ->
              computes is_all step z (new_name it)
                (fun r =>
                   becomes (offers env u binds it who)
                     (functions u (written it) (map who (written_slots it))) r /\
                   (is_all = true -> r = wanted (written it) (map who (written_slots it)))))
             each steps /\
         forall z z', (run M0 plain z z' \/ holds M0 (consistent c) z') -> run M0 plain z z' <->
         exists middle, run M0 (sequence steps) z middle /\
         z' = mapped_state M0 (lookup stored) middle).
  Proof.
    intro whole. apply achieves_only_if.
    intros [[[fits writable]%both_true distinct]%both_true apart]%both_true. eapply achieves_mapped.
    { apply achieves_all. intros it []%(write_shown writable).
      now apply (update_place_computes room condition sound env u binds it)
        with (wanted := wanted). }
    intros steps who computed. do 3 (split; [easy|]). exists steps. split; [exact computed|].
    intros z z'. setoid_rewrite <- (run_assignments M0 stored apart). rewrite <- run_sequence_app.
    cbv zeta. destruct (chooses _); [|easy]. cbn [run]. intro agrees.
    split; [now intros (? & ? & -> & _)|]. destruct agrees; eauto.
  Qed.

  Lemma becomes_assigned it who old r :
    no_repeats (map new_name each) = true -> In it each ->
    becomes (offers env u binds it who) old r <->
    becomes (assigned (written it) (map who (written_slots it))) old r.
  Proof.
    intros distinct listed. unfold becomes.
    now setoid_rewrite (fun r => offers_assigned distinct it who r listed).
  Qed.

  Lemma update_slots_all F :
    updates binds changes (within env u) F ->
    achieves (update_slots c room condition binds changes true (standing_of env))
      (fun plain who =>
         forall z, sees env who u z ->
         exists z', run M0 plain z z' /\ sees env who (World F (variables u)) z').
  Proof.
    intro updated. eapply achieves_weaken; [now apply (update_slots_steps true F)|].
    intros plain who (writable & distinct & apart & steps & computed & runs) z seen.
    destruct (steps_compute writable _ _ _ _ _ computed (incl_refl _) distinct z seen
       (fun it => F (written it) (map who (written_slots it))))
      as (middle & ? & ? & ?).
    { intros it ?. split; [now apply becomes_assigned, updated | easy]. }
    assert (sees env who (World F (variables u)) (mapped_state M0 (lookup stored) middle))
      by now apply (stored_seen writable _ _ apart seen).
    eexists. split; [apply runs|]; eauto using consistent_holds.
  Qed.

  Lemma update_slots_true {who z} plain z' :
    is_population c = true -> sees env who u z ->
    without_taking c (update_slots c room condition binds changes false (standing_of env)) =
      Some plain ->
    run M0 plain z z' ->
    exists F, updates binds changes (within env u) F /\ sees env who (World F (variables u)) z'.
  Proof.
    intros whole seen result ran.
    destruct (achieves_without_taking _ _ _ who
       (update_slots_steps false (functions u) (fun _ => whole)) result)
      as (writable & distinct & apart & steps & computed & runs);
      [apply seen|].
    destruct (proj1 (runs _ _ (or_introl ran)) ran) as (middle & first & ->).
    apply (steps_compute writable _ _ _ _ _ computed (incl_refl _) distinct z seen) in first
      as [same ready].
    pose (computed_for f arguments r :=
       exists it, In it each /\ written it = f /\ map who (written_slots it) = arguments /\
       r = middle (new_name it)).
    pose (F f arguments :=
       settle (computed_for f arguments) (settle (assigned f arguments) (functions u f arguments))).
    assert (updated : updates binds changes (within env u) F).
    { intros f arguments. unfold F. set (old := settle (assigned f arguments) _).
      destruct (settle_becomes (computed_for f arguments) old) as [(it & ? & <- & <- & ->)|[-> _]];
        [|apply settle_becomes].
      now apply becomes_assigned, ready. }
    exists F. split; [easy|]. apply (stored_seen writable _ _ apart seen); trivial.
    intros it listed. unfold F. set (old := settle (assigned _ _) _).
    edestruct (settle_given (computed_for (written it) (map who (written_slots it))) old)
      as (other & listed' & same_f & same_at & ->);
      [now exists it|].
    apply (population_distinct seen) in same_at; [unfold new_name; congruence | easy | |];
      now apply (write_shown writable).
  Qed.
End Assignments.
