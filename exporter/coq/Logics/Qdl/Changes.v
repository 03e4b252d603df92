(** QdL: what an assignment to functions does to a world. It always has a run. *)

From DL Require Export Logics.Qdl.Writes.

Section Changes.
  Context {the_scene : scene}.

  Definition assigns binds (changes : list (term * new_value)) w f arguments r : Prop :=
    exists terms v here, In (Apply f terms, v) changes /\ varies binds w here /\
    arguments = map (fun e => worth M e here) terms /\ gives v here r.

  Definition updates binds changes w (F : name -> list R -> R) : Prop :=
    forall f arguments,
      becomes (assigns binds changes w f arguments) (functions w f arguments) (F f arguments).

  Lemma update_run a binds changes w w' :
    changes_of a = Some (binds, changes) -> qdl_run M is_of a w w' <->
    variables w' = variables w /\ updates binds changes w (functions w').
  Proof.
    intro found.
    assert (same :
       forall given :
         world -> name -> list R -> R ->
         Prop, (forall here f arguments r, given here f arguments r <->
          exists terms v, In (Apply f terms, v) changes /\
          arguments = map (fun e => worth M e here) terms /\ gives v here r) ->
         rewritten is_of binds given w w' <->
         variables w' = variables w /\ updates binds changes w (functions w')).
    { intros given is_given.
      enough (gets :
         forall f arguments r, assigns binds changes w f arguments r <->
         exists chosen, are_objects is_of binds chosen /\
         given (binding binds chosen w) f arguments r)
        by (unfold updates, becomes; now setoid_rewrite gets).
      intros. unfold assigns. setoid_rewrite is_given. setoid_rewrite varies_binding.
      split; [intros (? & ? & ? & ? & (? & ? & ->) & ?) | intros (? & ? & ? & ? & ? & ?)];
        eauto 9. }
    destruct a; try discriminate; injection found as <- <-; apply same; intros here f arguments r;
      split.
    - intros (? & e & listed & (terms & -> & ?) & ?). exists terms, (Always e). split; [|easy].
      apply in_map_iff. now exists (Apply f terms, e).
    - intros (terms & ? & ([? e] & [= -> <-] & ?)%in_map_iff & ? & ?). exists (Apply f terms), e.
      repeat split; trivial. now exists terms.
    - intros [(terms & -> & ?) ?]. do 2 eexists. split; [now left | easy].
    - intros (terms & ? & [[= -> <-]|[]] & ? & ?). split; [now exists terms | easy].
  Qed.

  Lemma update_somehow a binds changes w :
    changes_of a = Some (binds, changes) -> exists w', qdl_run M is_of a w w'.
  Proof.
    intro found.
    exists (World (fun f at_f => settle (assigns binds changes w f at_f) (functions w f at_f))
       (variables w)).
    apply (update_run _ _ _ _ _ found). split; [easy | intros ? ?; apply settle_becomes].
  Qed.

  Lemma writes_In changes it :
    In it (writes_of c changes) <->
    In (Apply (written it) (written_at it), written_value it) changes /\
    length (written_slots it) = length (written_at it) /\ incl (written_slots it) (all_slots c).
  Proof.
    unfold writes_of. rewrite in_flat_map. split.
    - intros ([[] ?] & ? & listed); try easy.
      now apply in_map_iff in listed as (? & <- & ?%tuples_over).
    - intros [listed ?%tuples_over]. eexists. split; [exact listed|]. destruct it. now apply in_map.
  Qed.
End Changes.
