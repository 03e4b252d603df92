(** QdL in format 2: a program's projection has all its runs, or in a population only true ones. *)

From DL Require Export Logics.Qdl.Assignments Logics.Qdl.Lasting.

Section Runs.
  Context {the_scene : scene}.

  Lemma sees_puts {env who u z} x r z' :
    sees env who u z -> is_bare x = true -> puts x r z z' -> sees env who (setting u x r) z'.
  Proof.
    intros seen bare [<- same]. apply (sees_scratch (sees_setting seen x (z' x) bare)). intros y ?.
    unfold update. destruct (String.eqb_spec y x) as [->|]; [easy|]. pose proof any_scratch.
    apply same; congruence.
  Qed.

  Lemma lands_functions env u F (Q : world -> Prop) :
    Q (World F (variables u)) -> lands env u Q (World F (variables (within env u))).
  Proof. now exists (World F (variables u)). Qed.

  Lemma evolve_run {env binds motions system} q u w' :
    is_flow env binds motions system ->
    qdl_run M is_of (Evolve binds (map (fun m => (place_of m, snd m)) motions) q) (within env u)
      w' <->
    exists flow duration, 0 <= duration /\ flow 0 = u /\ w' = within env (flow duration) /\
    forall t, 0 <= t <= duration ->
    obeys env motions flow t /\ qdl_holds M is_of (for_all_objects binds q) (within env (flow t)).
  Proof.
    intros [fits accepted _ _ _]. setoid_rewrite (for_all_objects_holds _ _ fits).
    setoid_rewrite varies_binding. split.
    - intros (whole & duration & ? & start & <- & along).
      destruct (evolves_obeys env binds motions fits accepted u whole 0 start)
        as (flow & ? & same & obeyed);
        [apply along; lra|].
      exists flow, duration. do 3 (split; [auto|]). intros t []%along. rewrite <- same.
      split; [auto|]. intros ? (? & ? & ->). auto.
    - intros (flow & duration & ? & <- & -> & along).
      exists (fun t => within env (flow t)), duration. do 3 (split; [easy|]). intros t []%along.
      split; [now apply obeys_evolves | eauto].
  Qed.

  Lemma flow_found {env binds motions system who u} states duration :
    is_flow env binds motions system -> is_population c = true ->
    (reserved c = true -> is_affine system = true) -> sees env who u (states 0) -> 0 <= duration ->
    (forall t, 0 <= t <= duration -> solves M0 system states t) ->
    exists flow, flow 0 = u /\
    forall t, 0 <= t <= duration -> obeys env motions flow t /\ sees env who (flow t) (states t).
  Proof.
    intros checked whole affine seen ? solved. destruct (reserved c) eqn:some.
    - destruct (lasting_flow checked u seen) as (flow & <- & obeyed); [auto|]. exists flow.
      do 2 (split; [easy|]).
      rewrite (affine_unique M0 system states (fun r => showing who (flow r) (states 0)) duration);
        auto using eq_sym, (showing_same seen); [now apply (obeys_sees checked _ 0)|].
      split; [auto | now apply (obeys_solves checked)].
    - destruct (solution_followed checked states whole some seen) as (flow & ? & ?);
        [apply solved; lra | eauto].
  Qed.

  Variables (room : nat) (condition : standing -> qdl -> bool -> option formula).
  Hypothesis sound : conditions_sound condition.

  Definition follows_all env who (a : qdl_program) (plain : program) : Prop :=
    forall u z w', sees env who u z -> qdl_run M is_of a (within env u) w' ->
    lands env u (fun u' => exists z', run M0 plain z z' /\ sees env who u' z') w'.

  Lemma update_follows_all a binds changes env who plain :
    changes_of a = Some (binds, changes) ->
    without_taking c (update_slots c room condition binds changes true (standing_of env)) =
      Some plain ->
    follows_all env who a plain.
  Proof.
    intros found result u z [F s] seen [same updated]%(update_run _ _ _ _ _ found).
    cbn [variables] in same. subst. apply lands_functions.
    apply (achieves_without_taking _ _ _ who (update_slots_all _ _ _ _ _ _ sound _ updated) result);
      [apply seen | easy].
  Qed.

  Theorem slot_program_all who a :
    forall env plain, slot_program c room condition a true (standing_of env) = Some plain ->
    follows_all env who a plain.
  Proof.
    induction a
      as [x e|x|q|a IHa b IHb|a IHa b IHb|a IH|binds changes|i sort place q yes no|binds rates q|n
         sort a IH];
      intros env plain result; try (now eapply update_follows_all, result);
      cbn [slot_program] in result; intros u z w' seen.
    1, 2: destruct (can_set _ x) eqn:real; [apply can_set_real in real as [bare outer] | easy].
    4, 5: destruct (slot_program _ _ _ a _ _) eqn:first, (slot_program _ _ _ b _ _) eqn:second;
      try easy; injection result as <-; apply IHa in first; apply IHb in second.
    - intros ->. apply lands_setting; [easy|].
      destruct (set_term_computes _ _ _ _ _ seen result _ eq_refl) as (z' & ? & ?).
      eauto using sees_puts.
    - injection result as <-. intros [v ->]. apply lands_setting; [easy|]. eexists.
      split; [now exists v | now apply sees_setting].
    - destruct (condition _ _ _) eqn:test; [injection result as <- | easy].
      intros [-> ?%(sound _ _ _ _ _ _ _ seen test)]. apply lands_at; [easy | now exists z].
    - intros (? & (middle & -> & ? & z1 & ? & later)%(first _ _ _ seen) & ran).
      apply (lands_later _ _ middle), (lands_weaken _ _ _ _ _ (second _ _ _ later ran)); [easy|].
      intros ? (? & ? & ?). cbn [run]. eauto.
    - intros [ran%(first _ _ _ seen)|ran%(second _ _ _ seen)]; apply (lands_weaken _ _ _ _ _ ran);
        intros ? (? & ? & ?); cbn [run]; eauto.
    - destruct (slot_program _ _ _ a _ _) eqn:body;
        [injection result as <-; apply IH in body | easy].
      cbn [qdl_run]. intro rounds. remember (within env u) as w eqn:start. revert u z seen start.
      induction rounds as [|? ? ? first _ more]; intros u z seen ->.
      { apply lands_at; [easy|]. exists z. split; [constructor | easy]. }
      destruct (body _ _ _ seen first) as (u1 & -> & ? & z1 & ? & later).
      apply (lands_later _ _ u1), (lands_weaken _ _ _ _ _ (more _ _ later eq_refl)); [easy|].
      intros ? (? & ? & ?). cbn [run] in *. eauto using repeated.
    - destruct (slot_rates _ _ _ _ _) as [system|] eqn:found; [|easy].
      destruct (condition _ _ _) eqn:test; [injection result as <- | easy].
      apply slot_rates_flow in found as (motions & -> & checked & _).
      intros (flow & duration & ? & <- & -> & along)%(evolve_run _ _ _ checked).
      destruct (along 0) as [obeyed _]; [lra|].
      pose proof (fun r => obeys_sees checked _ _ r seen obeyed) as always.
      apply lands_at; [eapply obeys_hides, obeyed; apply checked|]. eexists. split; [|apply always].
      exists (fun r => showing who (flow r) z), duration. do 3 (split; [eauto using showing_same|]).
      intros t []%along.
      split; [now apply (obeys_solves checked) | now apply (sound _ _ _ _ _ _ _ (always t) test)].
    - destruct (can_bind _ _) eqn:fits; [|easy]. intros (v & inner & object & ran & ->).
      destruct (for_one_all _ _ _ _ _ seen fits object result) as (k & b & seen' & part%IH & more).
      apply (lands_outside n sort k v), (lands_weaken _ _ _ _ _ (part _ _ _ seen' ran)).
      intros ? (? & ? & ?%sees_outer). eauto.
  Qed.

  Hypothesis whole : is_population c = true.

  Definition follows_truly env who (a : qdl_program) (plain : program) : Prop :=
    forall u z z', sees env who u z -> run M0 plain z z' ->
    exists w', qdl_run M is_of a (within env u) w' /\ lands env u (fun u' => sees env who u' z') w'.

  Lemma update_follows_truly a binds changes env who plain :
    changes_of a = Some (binds, changes) ->
    without_taking c (update_slots c room condition binds changes false (standing_of env)) =
      Some plain ->
    follows_truly env who a plain.
  Proof.
    intros found result u z z' seen
      (F & ? & ?)%(update_slots_true _ _ _ _ _ _ sound _ _ whole seen result).
    eexists. split; [|apply (lands_functions _ _ F); eassumption].
    now apply (update_run _ _ _ _ _ found).
  Qed.

  Theorem slot_program_true who a :
    forall env plain, slot_program c room condition a false (standing_of env) = Some plain ->
    follows_truly env who a plain.
  Proof.
    induction a
      as [x e|x|q|a IHa b IHb|a IHa b IHb|a IH|binds changes|i sort place q yes no|binds rates q|n
         sort a IH];
      intros env plain result; try (now eapply update_follows_truly, result);
      cbn [slot_program] in result; intros u z z' seen.
    1, 2: destruct (can_set _ x) eqn:real; [apply can_set_real in real as [bare outer] | easy].
    4, 5: destruct (slot_program _ _ _ a _ _) eqn:first, (slot_program _ _ _ b _ _) eqn:second;
      try easy; injection result as <-; apply IHa in first; apply IHb in second.
    - intros (? & -> & ?)%(set_term_computes _ _ _ _ _ seen result). eexists. split; [reflexivity|].
      apply lands_setting; eauto using sees_puts.
    - injection result as <-. intros [v ->]. eexists. split; [now exists v|].
      now apply lands_setting, sees_setting.
    - destruct (condition _ _ _) eqn:test; [injection result as <- | easy].
      intros [-> ?%(sound _ _ _ _ _ _ _ seen test)]. exists (within env u).
      now split; [|apply lands_at].
    - intros (z1 & (? & ? & middle & -> & ? & later)%(first _ _ _ seen) & ran).
      destruct (second _ _ _ later ran) as (w' & ? & ?). exists w'. cbn [qdl_run].
      eauto using lands_later.
    - intros [(w' & ? & ?)%(first _ _ _ seen)|(w' & ? & ?)%(second _ _ _ seen)]; cbn [qdl_run];
        eauto.
    - destruct (slot_program _ _ _ a _ _) eqn:body;
        [injection result as <-; apply IH in body | easy].
      cbn [run qdl_run]. intro rounds. revert u seen.
      induction rounds as [|? ? ? first _ more]; intros u seen.
      { eexists. split; [constructor | now apply lands_at]. }
      destruct (body _ _ _ seen first) as (? & ? & u1 & -> & ? & (w' & ? & ?)%more).
      eauto using in_rounds, lands_later.
    - destruct (slot_rates _ _ _ _ _) as [system|] eqn:found; [|easy].
      destruct (condition _ _ _) eqn:test; [injection result as <- | easy].
      apply slot_rates_flow in found as (motions & -> & checked & affine).
      intros (states & duration & ? & <- & <- & along).
      destruct (flow_found states duration checked whole affine seen) as (flow & <- & followed);
        [easy | apply along|].
      exists (within env (flow duration)). split.
      + apply (evolve_run _ _ _ checked). exists flow, duration. do 3 (split; [easy|]).
        intros t inside. destruct (followed t inside) as [? now_seen]. split; [easy|].
        now apply (sound _ _ _ _ _ _ _ now_seen test), along.
      + destruct (followed duration) as [obeyed ?]; [lra|]. apply lands_at; [|easy].
        eapply obeys_hides, obeyed. apply checked.
    - destruct (can_bind _ _) eqn:fits; [|easy].
      intros (k & v & b & ? & seen' & part%IH & ran)%(for_one_true _ _ _ _ _ seen fits result).
      destruct (part _ _ _ seen' ran) as (inner & ? & landed). eexists.
      split; [now exists v, inner|].
      apply (lands_outside n sort k v), (lands_weaken _ _ _ _ _ landed). intro. apply sees_outer.
  Qed.
End Runs.
