(** QdL in format 2: if a modality is false, the slots can be filled so that its reduction is. *)

From Coq Require Import Classical_Pred_Type.
From DL Require Export Logics.Qdl.Invariants.

Section Modalities.
  Context {the_scene : scene}.
  Variables (room : nat) (of_formula : qdl -> bool -> standing -> task formula).
  Variable of_modality : bool -> qdl_program -> task formula -> standing -> task formula.
  Hypotheses (formulas : formulas_sound of_formula) (modalities : modalities_sound of_modality).
  Variable env : scope.
  Let bound := standing_of env.
  Notation fails u := (shows env u false).

  (** * Witnesses *)

  Lemma chosen_fails key x rest u :
    (forall v,
       achieves rest (fun p who => forall z, sees env who u z -> ~ holds M0 p (update z x v))) ->
    fails u (chosen c room bound key x rest).
  Proof.
    intro each. unfold chosen. destruct (about _ _ _) as [|e _].
    { apply (achieves_mapped _ _ _ _ (achieves_each _ _ each)). intros p who never z seen [v ?].
      now apply (never v z). }
    destruct (set_term _ _ _ _ _ _) as [plain|] eqn:result; [|easy].
    apply (achieves_mapped _ _ _ _ (each (worth M e (within env u)))).
    intros p who never z seen always.
    destruct (set_term_computes _ _ _ _ _ seen result _ eq_refl) as (z' & ran & at_x & same).
    apply (never _ (sees_update seen _ (z' "object__0") any_scratch)).
    replace (update _ x _) with z'; [now apply (proj1 (holds_every_run _ _ _ _) always)|].
    extensionality y. unfold update.
    destruct (String.eqb_spec y x), (String.eqb_spec y "object__0"); subst; auto.
  Qed.

  Lemma real_chosen_fails key x rest u :
    is_bare x = true -> (forall v, fails (setting u x v) rest) ->
    fails u (chosen c room bound key x rest).
  Proof.
    intros bare each. apply chosen_fails. intro v. apply (achieves_weaken _ _ _ (each v)).
    intros p who never z seen. now apply never, sees_setting.
  Qed.

  Lemma counting_down_judges binds rates q Q rest :
    judges env true Q rest ->
    judges env true (modality env false (Evolve binds rates q) Q)
      (counting_down c room of_formula bound binds rates q rest).
  Proof.
    intros judged u wrong. unfold counting_down.
    destruct (slot_rates _ _ _ _ _) as [system|] eqn:found; [|easy].
    apply slot_rates_flow in found as (motions & -> & checked & affine). apply shows_seen.
    intros who0 z0 seen0. destruct (lasting_flow checked u seen0) as (flow & <- & obeyed); [auto|].
    apply chosen_fails. intro duration. destruct (Rle_lt_dec 0 duration) as [forward|backward].
    2: eapply achieves_mapped; [now apply (achieves_always _ (fun _ _ => True))|];
      intros p who _ z _ [lasts _]; cbn in lasts; rewrite Q2R_whole in lasts; lra.
    assert (exists t, 0 <= t <= duration /\
     (~ means env (for_all_objects binds q) (flow t) \/ t = duration /\ ~ Q (flow t)))
      as (t & ? & broken).
    { apply NNPP. intro none. apply wrong, diamond_leads. exists (flow duration). split; [split|].
      - apply (evolve_run _ _ _ checked). exists flow, duration. do 3 (split; [easy|]). intros t ?.
        split; [easy|]. apply NNPP. intro. apply none. exists t. auto.
      - eapply obeys_hides, (obeyed 0). apply checked.
      - apply NNPP. intro. apply none. exists duration. split; [lra | auto]. }
    apply achieves_mapped
      with (F :=
         fun p who =>
           forall z, sees env who (flow t) z -> z "object__1" = duration - t -> ~ holds M0 p z).
    - eapply (achieves_either _ _ _ _
         (fun p who =>
            forall z, sees env who (flow t) z -> z "object__1" = duration - t -> ~ holds M0 p z)).
      + destruct broken as [untrue|[-> untrue%judged]];
          [left; apply (formulas env _ true _ untrue) | right].
        apply (achieves_mapped _ _ _ _ untrue). intros p who never z seen time implied.
        apply (never z seen), implied. cbn. rewrite Q2R_whole. lra.
      + intros p p' who [never|never] z seen time []; now apply (never z).
    - intros p who never z seen [_ always].
      apply (never _
         (sees_update (obeys_sees checked _ _ t seen (obeyed 0)) _ (duration - t) time_scratch)
         (update_here _ _ _)),
        always.
      exists (fun r => update (showing who (flow r) z) "object__1" (duration - r)), t.
      split; [easy|]. split; [now rewrite (showing_same seen), Rminus_0_r|]. split; [easy|].
      intros r ?. split; [now apply (obeys_counts_down checked); [apply time_scratch|..]|]. cbn.
      rewrite Q2R_whole. lra.
  Qed.

  (** * Convergence *)

  Lemma leads_setting a v u u' r :
    qdl_program_mentions v a = false -> ~ In v (names_of env) -> leads env a u u' ->
    variables u' v = variables u v /\ leads env a (setting u v r) (setting u' v r).
  Proof.
    intros absent outer [[same ran]%(unmentioned_passed _ _ _ _ absent) kept].
    rewrite !within_outside in same by easy. repeat split; [easy | now rewrite <- !within_setting|].
    intros x ?. cbn. unfold update. destruct (String.eqb x v); auto.
  Qed.

  Lemma counted_down body v (J : world -> Prop) u :
    qdl_program_mentions v body = false -> ~ In v (names_of env) ->
    (forall u' r, leads env (QLoop body) u u' -> J (setting u' v r) ->
     r > 0 /\
     modality env false body (fun next => J (setting next v (variables next v - 1)))
       (setting u' v r)) ->
    forall r, ~ J (setting u v r).
  Proof.
    intros absent outer step r. destruct (natural_above r) as [n small].
    generalize (leads_nowhere env body u). generalize u at 2 3. assert (low : r <= INR n) by lra.
    clear small. revert r low.
    induction n as [|n IH];
      intros r low u' led [positive (next & round & closer)%diamond_leads]%(step _ _ led);
      [cbn in low; lra|].
    apply (leads_setting _ v _ _ (variables u' v) absent outer) in round as [same round].
    rewrite setting_back in round. rewrite same in closer. cbn [setting variables] in closer.
    rewrite update_here in closer. rewrite S_INR in low.
    apply (IH (r - 1) ltac:(lra) _ (leads_on env _ _ _ _ led round)). now rewrite setting_twice.
  Qed.

  Lemma converging_judges body v j Q rest :
    judges env true Q rest ->
    judges env true (modality env false (QLoop body) Q)
      (converging c room of_formula of_modality bound body v j rest).
  Proof.
    intros judged u wrong. apply achieves_only_if.
    intros [[bare outer]%can_set_real absent%negb_true_iff]%both_true. apply by_cut_fails; [easy|].
    apply NNPP. intros [starts none]%not_or_and. apply starts, real_chosen_fails; [easy|]. intro r0.
    apply (formulas env j true), (counted_down body v _ u absent outer). intros u' r led kept.
    apply NNPP. intro broken. apply none. exists (setting u' v r). split; [|split; [easy|]].
    { apply (leads_setting (QLoop body) v _ _ r absent outer) in led as [_ [ran hidden]]. split.
      - eexists. split; [now exists r | now rewrite within_setting].
      - intros x ?. rewrite hidden by easy. now apply (hides_setting env). }
    assert (count : forall who z, sees env who (setting u' v r) z -> z v = r)
      by (intros who z seen; rewrite (sees_reals _ _ _ _ seen) by easy; apply update_here).
    apply (shows_either _ _ _ false false); [|cbn; tauto].
    destruct (Rle_lt_dec r 0); [right | left].
    - eapply achieves_changed; [apply (judged u'); intro; apply wrong, diamond_leads; eauto|].
      cbv beta. intros p ? who.
      destruct (mentions v p) eqn:free; intros [= <-] never z seen implied.
      apply (never (update z v (variables u' v)));
        [rewrite <- (setting_back u' v r) at 1; now apply sees_setting|].
      apply holds_update, implied; [easy|]. cbn. now rewrite Q2R_whole, (count _ _ seen).
    - apply (shows_mapped _ _ (setting u' v r) _ false).
      + apply (modalities env false body
           (fun next => means env j (setting next v (variables next v - 1))));
          [|cbn [is negb]; tauto].
        intros next untrue. apply (shows_mapped _ _ _ _ _ _ _ (formulas env j true _ untrue)).
        intros p who z seen never always. apply (never _ (sees_setting seen _ _ bare)), always. cbn.
        now rewrite Q2R_whole, (sees_reals _ _ _ _ seen).
      + intros p who z seen never implied. apply (never z seen), implied. cbn.
        now rewrite Q2R_whole, (count _ _ seen).
  Qed.

  (** * All programs *)

  Lemma assignment_judges a Q rest :
    (forall w, exists w', qdl_run M is_of a w w') -> judges env true Q rest ->
    judges env true (modality env false a Q) (as_a_whole c room of_formula bound a rest).
  Proof.
    intros total judged.
    apply (judges_weaken _ _ _ _ _ (as_a_whole_judges room _ formulas env a _ _ judged)).
    intros u always. destruct (total (within env u)) as [w' ?]. exists w'. auto.
  Qed.

  Lemma by_program_judges is_box a Q rest :
    judges env true Q rest ->
    judges env true (modality env is_box a Q)
      (by_program c room of_formula of_modality bound is_box a rest).
  Proof.
    intro judged. pose proof (as_a_whole_judges room _ formulas env a _ _ judged) as whole.
    destruct a as [x e|x|q|a b|a b|body| | |binds rates q|n sort body]; cbn [by_program].
    1, 7, 8: destruct is_box; [easy | apply assignment_judges; [|easy]]; intro;
      first [now eapply update_somehow | now eexists].
    - intros u wrong. apply achieves_only_if. intros [bare outer]%can_set_real. destruct is_box.
      + apply not_all_ex_not in wrong as [? [[v ->] untrue]%imply_to_and].
        rewrite lands_setting in untrue by easy.
        apply (shows_mapped _ _ _ _ _ _ _ (judged _ untrue)). intros p who z seen never always.
        apply (never _ (sees_setting seen _ _ bare)), always.
      + apply real_chosen_fails; [easy|]. intro v. apply judged. intro. apply wrong. eexists.
        split; [now exists v | now apply lands_setting].
    - intros u wrong. pose proof (judged u). pose proof (formulas env q true u).
      pose proof (formulas env q false u).
      assert (if is_box then ~ (means env q u -> Q u) else ~ (means env q u /\ Q u)).
      { destruct is_box; intro claim; apply wrong; [intros ? [-> ?]; apply lands_at; auto; easy|].
        apply diamond_leads. exists u. now repeat split. }
      clear wrong whole.
      destruct is_box;
        [apply (shows_both _ _ _ false true) | apply (shows_either _ _ _ false false)];
        cbn [is negb holds] in *; intros; tauto.
    - eapply judges_weaken; [apply modalities, modalities, judged|]. destruct is_box; intro u.
      + intros always w' (? & (middle & -> & ? & ?)%always & ?). eauto using lands_later.
      + intros (? & ? & middle & -> & ? & w' & ? & ?). exists w'. cbn [qdl_run].
        eauto using lands_later.
    - pose proof (modalities _ is_box a _ _ judged) as first.
      pose proof (modalities _ is_box b _ _ judged) as second.
      destruct is_box; [destruct (all _ _); [easy|]|]; intros u wrong.
      + apply (shows_either _ _ _ false false); [|cbn; tauto].
        destruct (classic (modality env true a Q u)) as [one|]; [right | left; now apply first].
        apply second. intro other. apply wrong. intros w' []; auto.
      + apply (shows_both _ _ _ false false); [apply first | apply second | cbn; tauto];
          intros (w' & ? & ?); apply wrong; exists w'; cbn [qdl_run]; auto.
    - destruct is_box; [easy|].
      destruct (about _ _ _) as [|[v j] _];
        [now apply unrolled_judges | now apply converging_judges].
    - destruct is_box; auto using counting_down_judges.
    - eapply judges_weaken.
      + apply (over_objects_judges env n sort is_box true _
           (fun v => modality ((n, sort, None, v) :: env) is_box body Q)).
        intros k v. apply (modalities ((n, sort, k, v) :: env)). intros u untrue%judged.
        apply (achieves_weaken _ _ _ untrue). eauto using sees_outer.
      + destruct is_box; intro u.
        * intros always ? (v & inner & object & ran & ->).
          now apply (lands_outside n sort None v), always.
        * intros (v & ? & inner & ? & ?%lands_outside). eexists.
          split; [now exists v, inner | easy].
  Qed.

  Lemma modality_step_judges is_box a Q rest :
    judges env true Q rest ->
    judges env true (modality env is_box a Q)
      (modality_step c room of_formula of_modality bound is_box a rest).
  Proof.
    intro judged. unfold modality_step.
    destruct (is_population c) eqn:whole; [now apply in_population_judges|].
    destruct (about _ _ _) as [|j _]; [now apply by_program_judges|].
    pose proof (cut_judges room _ formulas env is_box a _ j _ _
       (by_program_judges _ _ _ _ (formulas env j true)) judged).
    destruct a, is_box; trivial. now apply induction_judges.
  Qed.
End Modalities.

Theorem slot_formula_sound {the_scene : scene} room : formulas_sound (slot_formula c room).
Proof.
  enough (formulas_sound (slot_formula c room) /\ modalities_sound (slot_modality c room)) by easy.
  induction room as [|room [formulas modalities]]; [now split|]. split.
  - exact (formula_step_sound room _ _ formulas modalities).
  - exact (modality_step_judges room _ _ formulas modalities).
Qed.
