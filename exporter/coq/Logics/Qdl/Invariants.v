(** QdL in format 2: modalities whose program is taken as a whole, or has an invariant. *)

From Coq Require Import Classical_Pred_Type.
From DL Require Export Logics.Qdl.Goals.

Lemma insert_In x y names : y = x \/ In y names -> In y (insert x names).
Proof.
  induction names as [|first rest IH]; cbn [insert]; [cbn; intuition|].
  destruct (String.eqb_spec x first) as [->|]; [|destruct (String.ltb x first)]; cbn; intuition.
Qed.

Lemma unlisted_unwritten a x : member (insert_all (targets a) []) x = false -> writes a x = false.
Proof.
  intros absent%not_member. apply writes_targets. contradict absent. induction (targets a); [easy|].
  apply insert_In. destruct absent; auto.
Qed.

Lemma last_round step w middle w' :
  in_rounds step w middle -> step middle w' -> in_rounds step w w'.
Proof. induction 1; eauto using in_rounds. Qed.

Section Invariants.
  Context {the_scene : scene}.
  Variables (room : nat) (of_formula : qdl -> bool -> standing -> task formula).
  Variable of_modality : bool -> qdl_program -> task formula -> standing -> task formula.
  Hypotheses (formulas : formulas_sound of_formula) (modalities : modalities_sound of_modality).
  Variable env : scope.
  Let bound := standing_of env.
  Let conditions := formulas_conditions _ formulas.
  Notation fails u := (shows env u false).

  Definition leads (a : qdl_program) (u u' : world) : Prop :=
    qdl_run M is_of a (within env u) (within env u') /\ hides_same env u u'.

  Lemma leads_on a u middle u' :
    leads (QLoop a) u middle -> leads a middle u' -> leads (QLoop a) u u'.
  Proof.
    intros [? first] [? second]. split; [eapply last_round; eassumption|]. intros x ?.
    rewrite second; auto.
  Qed.

  Lemma leads_nowhere a u : leads (QLoop a) u u.
  Proof. split; [constructor | easy]. Qed.

  Lemma diamond_leads a Q u : modality env false a Q u <-> exists u', leads a u u' /\ Q u'.
  Proof.
    split; [intros (? & ? & u' & -> & ? & ?); now exists u'|]. intros (u' & [] & ?).
    exists (within env u'). now rewrite lands_at.
  Qed.

  Lemma leads_followed {who u z} a plain u' :
    as_program c room of_formula a true bound = Some plain -> sees env who u z -> leads a u u' ->
    exists z', run M0 plain z z' /\ sees env who u' z'.
  Proof.
    intros result seen [ran ?].
    apply (slot_program_all _ _ conditions who _ _ _ result _ _ _ seen) in ran.
    now apply lands_at in ran.
  Qed.

  Lemma box_broken {who u z} a plain Q :
    as_program c room of_formula a true bound = Some plain -> sees env who u z ->
    ~ modality env true a Q u -> exists u', leads a u u' /\ ~ Q u'.
  Proof.
    intros result seen wrong. apply NNPP. intro none. apply wrong. intros w' ran.
    destruct (slot_program_all _ _ conditions who _ _ _ result _ _ _ seen ran) as (u' & -> & ? & _).
    apply lands_at, NNPP; [easy|]. intro. apply none. now exists u'.
  Qed.

  Lemma as_a_whole_judges a Q rest :
    judges env true Q rest ->
    judges env true (modality env true a Q) (as_a_whole c room of_formula bound a rest).
  Proof.
    intros judged u wrong. unfold as_a_whole.
    destruct (changes_of a) as [[binds changes]|] eqn:found.
    - apply not_all_ex_not in wrong as [[F s] wrong]. apply imply_to_and in wrong as [ran missed].
      destruct (proj1 (update_run _ _ _ _ _ found) ran) as [same updated]. cbn [variables] in same.
      subst.
      eapply achieves_both; [apply (judged (World F (variables u)))
       | apply (update_slots_all _ _ _ _ _ _ conditions _ updated)|].
      + now intros ?%(lands_functions env).
      + intros p plain who untrue follows z (z' & ? & ?)%follows always.
        now apply (untrue z'), (proj1 (holds_every_run _ _ _ _) always).
    - apply shows_seen. intros who0 z0 seen0.
      destruct (as_program _ _ _ _ _ _) as [plain|] eqn:result.
      2: intros floor taken ? ?; unfold both; now destruct (rest floor taken) as [[]|].
      destruct (box_broken _ _ _ result seen0 wrong) as (u' & led & untrue%judged).
      apply (achieves_both _ _ _ _ (fun it _ => it = plain) _ untrue);
        [apply achieves_done; congruence|].
      intros p ? who shown -> z seen always.
      destruct (leads_followed _ _ _ result seen led) as (z' & ? & ?).
      now apply (shown z'), (proj1 (holds_every_run _ _ _ _) always).
  Qed.

  Lemma in_population_judges is_box a Q rest :
    is_population c = true -> judges env true Q rest ->
    judges env true (modality env is_box a Q) (in_population c room of_formula bound is_box a rest).
  Proof.
    intros whole judged u wrong. unfold in_population.
    destruct (as_program _ _ _ _ _ _) as [plain|] eqn:result; [|easy]. eapply achieves_mapped.
    { apply (achieves_each rest
         (fun u' p who => ~ Q u' -> forall z, sees env who u' z -> ~ holds M0 p z)).
      intro u'.
      destruct (classic (Q u')) as [|untrue%judged];
        [now apply achieves_always | now apply (achieves_weaken _ _ _ untrue)]. }
    intros p who shown z seen claimed%holds_modal. destruct is_box.
    - destruct (box_broken _ _ _ result seen wrong)
        as (u' & (z' & ? & ?)%(leads_followed _ _ _ result seen) & untrue).
      now apply (shown u' untrue z'), claimed.
    - destruct claimed
        as (z' & (w' & ? & u' & ? & ? & ?)%(slot_program_true _ _ conditions whole who _ _ _ result
            _ _ _ seen)
           & ?).
      apply (shown u') with (z := z'); trivial. intro. apply wrong. exists w'.
      split; [easy | now exists u'].
  Qed.

  (** * Cuts and loops *)

  Lemma by_cut_fails a first j rest u :
    fails u first \/ (exists u', leads a u u' /\ means env j u' /\ fails u' rest) ->
    fails u (by_cut c room of_formula bound a first j rest).
  Proof.
    intro wrong. unfold by_cut. destruct (as_program _ _ _ _ _ _) as [plain|] eqn:result; [|easy].
    apply (shows_either _ _ _ false false); [|cbn; tauto].
    destruct wrong as [|(u' & led & kept & untrue)]; [now left | right].
    apply (shows_mapped _ _ u' _ false).
    - apply (shows_both _ _ _ _ _ _ _ _ untrue (formulas env j false u' kept)).
      intros p q who z ?%consistent_holds. cbn [is negb holds]. tauto.
    - intros p who z seen shown always.
      destruct (leads_followed _ _ _ result seen led) as (z' & ran & ?).
      apply (shown z'), (for_all_holds _ _ _ _ _ always); [easy|]. intros x ?%unlisted_unwritten.
      now apply (run_writes _ _ _ _ ran).
  Qed.

  Lemma cut_judges is_box a first j Q rest :
    judges env true (modality env is_box a (means env j)) first -> judges env true Q rest ->
    judges env true (modality env is_box a Q) (by_cut c room of_formula bound a first j rest).
  Proof.
    intros reached judged u wrong. apply by_cut_fails.
    destruct (classic (modality env is_box a (means env j) u)) as [kept|];
      [right | left; now apply reached].
    enough (exists u', leads a u u' /\ means env j u' /\ ~ Q u') as (u' & ? & ? & ?%judged)
      by eauto.
    destruct is_box.
    - apply not_all_ex_not in wrong as [w' [ran missed]%imply_to_and].
      destruct (kept _ ran) as (u' & -> & ? & ?). exists u'. now rewrite lands_at in missed.
    - apply diamond_leads in kept as (u' & ? & ?). exists u'. do 2 (split; [easy|]). intro.
      apply wrong, diamond_leads. eauto.
  Qed.

  Lemma induction_judges body j Q rest :
    judges env true Q rest ->
    let kept := of_formula j true bound in
    judges env true (modality env true (QLoop body) Q)
      (by_cut c room of_formula bound (QLoop body) kept j
         (both true And (of_modality true body kept bound) rest)).
  Proof.
    intros judged kept u wrong. apply by_cut_fails.
    destruct (classic (means env j u)) as [start|]; [right | left; now apply (formulas env j true)].
    apply NNPP. intro none. apply wrong. intros w' rounds.
    assert (step :
       forall u', leads (QLoop body) u u' -> means env j u' ->
       modality env true body (means env j) u' /\ Q u').
    { intros u' ? ?. apply NNPP. intros broken%not_and_or. apply none. exists u'.
      do 2 (split; [easy|]). apply (shows_either _ _ _ false false); [|cbn; tauto].
      destruct broken;
        [left; now apply (modalities _ _ _ _ _ (formulas env j true)) | right; now apply judged]. }
    enough (forall w, in_rounds (qdl_run M is_of body) w w' ->
     forall u', w = within env u' -> leads (QLoop body) u u' -> means env j u' -> lands env u Q w')
      by eauto using leads_nowhere.
    clear rounds. induction 1 as [|? ? ? first _ IH]; intros u' -> led [next ?]%(step _ led).
    - apply lands_at; [apply led | easy].
    - destruct (next _ first) as (later & -> & ? & ?). apply (IH later); trivial.
      now apply (leads_on _ _ u').
  Qed.

  Lemma unrolled_judges body Q rest rounds :
    judges env true Q rest ->
    judges env true (modality env false (QLoop body) Q)
      (unrolled of_modality bound rounds body rest).
  Proof.
    intro judged.
    assert (stops : judges env true (modality env false (QLoop body) Q) rest)
      by (apply (judges_weaken _ _ _ _ _ judged); intros u ?; apply diamond_leads;
         eauto using leads_nowhere).
    induction rounds as [|rounds IH]; [easy|]. intros u wrong.
    apply (shows_both _ _ _ false false); [|now apply stops | cbn; tauto].
    apply (modalities _ _ _ _ _ IH). intros (? & ? & middle & -> & ? & w' & ? & ?). apply wrong.
    exists w'. cbn [qdl_run] in *. eauto using in_rounds, lands_later.
  Qed.
End Invariants.
