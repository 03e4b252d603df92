(** DAL: a sufficient condition in plain dL for each modality. *)

From DL Require Export Logics.Loops Logics.Lowering Logics.PlainDal Logics.Refinement.

Section Advised.
  Variable g : guidance.

  (** No input is a variable that changes, or free in the postcondition. *)
  Definition with_local (inputs : list name) (system : equations) (post : formula) :=
    given (negb (any (defines system) inputs ||| any_free (member inputs) post)).

  Definition flow_modality (c : constraint) (is_box : bool) (post : formula) : formula :=
    let (inputs, system, domain) := c in
    with_local inputs system post
      (if is_box
       then any_of (by_advice g (AboutProgram (as_flow c)) (fun item =>
         match item with Cuts old cuts =>
           [by_cuts inputs system domain old cuts post] | _ => [] end))
       else reach g (as_flow c) inputs system domain post).

  Lemma flow_modality_sound M c is_box post s :
    holds M (flow_modality c is_box post) s ->
      after is_box (extended_run M (as_flow c) s) (holds M post).
  Proof.
    destruct c. intros [[constant free]%negb_true_iff%both_false found]%given_holds.
    destruct is_box; [|now apply reach_sound in found].
    apply by_advice_holds in found as ([] & ? & listed & cutting); try easy.
    destruct listed as [<-|[]]. intro s'. eapply by_cuts_sound; eassumption.
  Qed.

  Definition unrefined (c : constraint) (is_box : bool) (post : formula) : formula :=
    if is_lowered g (as_flow c)
    then given (negb (in_extended_program (own g) (as_flow c)))
           (lowered_modal g (negb is_box) true is_box (as_flow c) post)
    else flow_modality c is_box post.

  Definition as_constraint (a : extended_program) : option constraint :=
    match a with
    | Hybrid (Ode system domain) => Some (Constraint [] system domain)
    | Flow inputs system domain => Some (Constraint inputs system domain)
    | _ => None
    end.

  (** The modality of the flow that another is compared with. It is not refined in its turn. *)
  Definition compared (other : extended_program) (theirs : constraint)
    (stronger is_box : bool) post :=
    match other with
    | Hybrid a => reduce_plain g ((if is_box then Box else Diamond) a post) stronger
    | _ =>
        abbreviated g stronger ((if is_box then ExtBox else ExtDiamond) other (Plain post))
          (by_duality (unrefined theirs) stronger is_box (reduce_plain g post stronger))
    end.

  (** A box passes from a flow to one with fewer runs, and a diamond to one with more. *)
  Definition refined (c : constraint) (other : extended_program) (stronger is_box : bool) post :
    formula :=
    match as_constraint other with
    | Some theirs =>
        (if stronger then And else Imply)
          (if Bool.eqb is_box stronger then within c theirs else within theirs c)
          (compared other theirs stronger is_box post)
    | None => truth (negb stronger)
    end.

  (** The modality of a flow that the advice compares with another, and otherwise [default]. *)
  Definition unless_refined (a : extended_program) (stronger is_box : bool) post
    (default : unit -> formula) :=
    match a, by_advice g (AboutProgram a) (fun it =>
      match it with Refine b => [b] | _ => [] end) with
    | Flow inputs system domain, other :: _ =>
        refined (Constraint inputs system domain) other stronger is_box post
    | _, _ => default tt
    end.

  Section Sound.
    Variable M : interpretation.
    Hypothesis right : faithful g M.

    Lemma lowered_sufficient is_box a post P s :
      in_extended_program (own g) a = false -> local (own g) P ->
        (forall z, holds M post z -> P z) ->
      holds M (lowered_modal g (negb is_box) true is_box a post) s ->
        after is_box (extended_run M a s) P.
    Proof. apply (lowered_modal_sound g M _ true). now destruct is_box. Qed.

    Lemma compared_sound other theirs stronger is_box post P s :
      local (own g) P -> (forall z, toward stronger (holds M post z) (P z)) ->
        as_constraint other = Some theirs ->
      toward stronger (holds M (compared other theirs stronger is_box post) s)
        (after is_box (extended_run M (as_flow theirs) s) P).
    Proof.
      intros kept goals.
      destruct other as [[]| | | | | |]; try discriminate; intros [= <-]; unfold compared.
      - pose proof (reduce_plain_sound g M
          ((if is_box then Box else Diamond) (Ode system domain) post) right stronger s)
          as sound. pose proof (ode_as_flow M system domain s) as same.
        destruct stronger, is_box; cbn [toward after] in *.
        + intros box%sound s' ?%same. now apply goals, box.
        + intros (s' & ?%same & ?)%sound. eauto.
        + intro box. apply sound. intros s' ?%same. auto.
        + intros (s' & ?%same & ?). apply sound. exists s'. auto.
      - set (c := Constraint inputs system domain). set (inner := by_duality _ _ _ _).
        assert (sound : toward stronger (holds M inner s)
          (after is_box (extended_run M (as_flow c) s) P)).
        { apply by_duality_sound.
          - intro z. specialize (goals z).
            pose proof (reduce_plain_sound g M post right stronger z).
            destruct stronger; cbn [toward] in *; auto.
          - intros ? ? Q choice weaker. unfold unrefined. destruct (is_lowered g _).
            + intros [?%negb_true_iff shown]%given_holds. revert shown.
              apply lowered_sufficient; trivial. destruct choice as [-> | ->]; auto using local_not.
            + intros shown%flow_modality_sound. exact (after_monotone _ _ _ _ weaker shown). }
        destruct (abbreviated_cases g M
          ((if is_box then ExtBox else ExtDiamond) (as_flow c) (Plain post)) inner s right)
          as [forth back]. destruct stronger; cbn [toward] in *.
        + intros [|]%forth; [|auto]. apply (after_monotone _ _ _ _ goals). now destruct is_box.
        + intro known. apply back; [|auto]. apply (after_monotone _ _ _ _ goals) in known.
          now destruct is_box.
    Qed.

    Lemma unless_refined_sound a stronger is_box post default P s :
      local (own g) P -> (forall z, toward stronger (holds M post z) (P z)) ->
      toward stronger (holds M (default tt) s) (after is_box (extended_run M a s) P) ->
      toward stronger (holds M (unless_refined a stronger is_box post default) s)
        (after is_box (extended_run M a s) P).
    Proof.
      intros kept goals otherwise. unfold unless_refined. destruct a; trivial.
      destruct (by_advice _ _ _) as [|other ?]; [easy|]. clear otherwise. unfold refined.
      destruct (as_constraint other) as [theirs|] eqn:found; [|now destruct stronger].
      apply (compared_sound _ _ stronger is_box post P s kept goals) in found.
      pose proof (fun s' => within_sound M (Constraint inputs system domain) theirs s s') as fewer.
      pose proof (fun s' => within_sound M theirs (Constraint inputs system domain) s s') as more.
      destruct stronger, is_box; cbn [toward after Bool.eqb] in *.
      - intros [? ?] s' ?. apply found; auto.
      - intros [? (s' & ? & ?)%found]. exists s'. split; [now apply more | easy].
      - intros box ?. apply found. intros s' ?. now apply box, more.
      - intros (s' & ? & ?) ?. apply found. exists s'. auto.
    Qed.
  End Sound.

  Fixpoint sufficient (a : extended_program) (is_box : bool) (post : formula) : formula :=
    let as_plain _ := lowered_modal g (negb is_box) true is_box a post in
    unless_refined a true is_box post (fun _ =>
    if is_lowered g a then as_plain tt else
    match a with
    | Hybrid a => hybrid_modality g a is_box post
    | AssignAll _ => as_plain tt
    | Flow inputs system domain => flow_modality (Constraint inputs system domain) is_box post
    | Jump inputs assignments condition =>
        with_local inputs assignments post (given (independent assignments)
          (if is_box then quantified ForAll inputs (Imply condition (assigning assignments post))
           else quantified ThereExists inputs (And condition (assigning assignments post))))
    | ExtSequence a b => sufficient a is_box (sufficient b is_box post)
    | ExtChoice a b =>
        (if is_box then And else Or) (sufficient a is_box post) (sufficient b is_box post)
    | ExtLoop body =>
        if negb is_box then post else
        any_of (by_advice g (AboutProgram a) (fun item =>
          match item with
          | Invariant j =>
              let written := extended_written body [] in
              [given (all (member written) (extended_targets body) &&& negb (in_formula (own g) j))
                 (And j (quantified ForAll written (Imply j (And post (sufficient body true j)))))]
          | _ => []
          end))
    end).

  Theorem sufficient_sound M a : faithful g M -> in_extended_program (own g) a = false ->
    forall is_box post P s, local (own g) P -> (forall z, holds M post z -> P z) ->
    holds M (sufficient a is_box post) s -> after is_box (extended_run M a s) P.
  Proof.
    intro right. induction a; intros clean is_box post P s kept goals; cbn [sufficient];
      apply (unless_refined_sound M right _ true _ _ _ P s kept goals); cbn [toward];
      destruct (is_lowered g _); try now apply lowered_sufficient.
    - intros known%hybrid_modality_sound. exact (after_monotone _ _ _ _ goals known).
    - intros known%flow_modality_sound. exact (after_monotone _ _ _ _ goals known).
    - intros [[_ free]%negb_true_iff%both_false [ordered jumps]%given_holds]%given_holds.
      apply (after_monotone _ _ _ _ goals). destruct is_box.
      + intros s' (chosen & same%with_inputs_same & ? & ->). apply (jump_holds M inputs); trivial.
        now apply (for_all_holds _ _ _ _ _ jumps same).
      + apply exists_holds in jumps as (chosen & same & ? & ?). eexists.
        split; [|eapply jump_holds; eassumption]. exists chosen. now rewrite with_inputs_same.
    - apply both_false in clean as [first second].
      intros known%(IHa1 first _ _ (fun middle => after is_box (extended_run M a2 middle) P)).
      + exact (after_sequence _ (extended_run M a1) (extended_run M a2) _ _ s (fun _ it =>
          it) known).
      + now apply modality_carried.
      + intro. now apply IHa2.
    - apply both_false in clean as []. apply after_choice; [now apply IHa1 | now apply IHa2].
    - destruct is_box; [|exists s; split; [apply stop | auto]].
      intros ([] & ? & listed & invariant)%by_advice_holds; try easy. destruct listed as [<-|[]].
      apply given_holds in invariant as ([covered plain%negb_true_iff]%both_true & start & step).
      apply (invariant_sound _ _ _ _ _ _ covered start). intros now same invariant.
      destruct (for_all_holds _ _ _ _ _ step same invariant). split; [auto|].
      apply (IHa clean true j); trivial. now apply holds_carried.
  Qed.
End Advised.
