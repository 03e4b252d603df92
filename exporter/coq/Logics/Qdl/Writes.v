(** QdL in format 2: the next value of one variable or place. *)

From Coq Require Import Lia.
From DL Require Export Logics.Qdl.Binders Logics.Qdl.Fillings Logics.Qdl.Settling.

Definition puts (x : name) (r : R) (z z' : state) : Prop :=
  z' x = r /\ forall y, y <> x -> y <> "object__0" -> z' y = z y.

Lemma update_puts x r z : puts x r z (update z x r).
Proof. split; auto using update_here, update_elsewhere. Qed.

Section Computes.
  Context {the_scene : scene}.

  (** [a] can give [x] all the values in [G], or else gives it only such values. *)
  Definition computes (all : bool) (a : program) (z : state) (x : name) (G : R -> Prop) : Prop :=
    if all then forall r, G r -> exists z', run M0 a z z' /\ puts x r z z'
    else forall z', run M0 a z z' -> exists r, G r /\ puts x r z z'.

  Lemma computes_weaken all a z x (F G : R -> Prop) :
    computes all a z x F -> (forall r, toward (negb all) (F r) (G r)) -> computes all a z x G.
  Proof. destruct all; cbn; [auto|]. intros each ? z' (r & ? & ?)%each. eauto. Qed.

  Lemma computes_assign all e z x : computes all (Assign x e) z x (fun r => r = value M0 e z).
  Proof. destruct all; intros ? ->; eexists; (split; [reflexivity | apply update_puts]). Qed.

  Lemma computes_choice all a b z x F G :
    computes all a z x F -> computes all b z x G ->
    computes all (Choice a b) z x (fun r => F r \/ G r).
  Proof.
    destruct all; intros first second ? [(? & ? & ?)%first|(? & ? & ?)%second]; cbn [run]; eauto.
  Qed.

  Lemma computes_test all p P a z x G :
    toward (negb all) (holds M0 p z) P -> computes all a z x G ->
    computes all (Sequence (Test p) a) z x (fun r => P /\ G r).
  Proof.
    destruct all; intros test rest; cbn in test.
    - intros r [? (z' & ? & ?)%rest]. exists z'. split; [exists z; cbn; auto | easy].
    - intros z' (? & [-> ?] & (r & ? & ?)%rest). eauto.
  Qed.

  Lemma for_some_computes {who u z} all x body (G : world -> R -> Prop) open :
    (forall env b, sees env who u z -> body (standing_of env) = Some b ->
     computes all b z x (G (within env u))) ->
    can_bind_all c open = true ->
    forall env a, sees env who u z -> for_some c open all body (standing_of env) = Some a ->
    computes all a z x (fun r => exists here, varies open (within env u) here /\ G here r).
  Proof.
    intro each. induction open as [|[i sort] rest IH]; intros fits env a seen result.
    { apply (computes_weaken _ _ _ _ _ _ (each _ _ seen result)). intro r.
      destruct all; cbn; setoid_rewrite varies_nil; [now intros (? & -> & ?) | eauto]. }
    apply can_bind_cons in fits as (fits & others & split). destruct all; cbn [computes] in *.
    - intros r (here & (v & object & ?)%split & ?).
      destruct (for_one_all _ _ _ _ _ seen fits object result) as (k & b & inner & part & more).
      destruct (IH others _ _ inner part r) as (z' & ? & ?); eauto.
    - intros z' (k & v & b & ? & inner & part & ran)%(for_one_true _ _ _ _ _ seen fits result).
      destruct (IH others _ _ inner part _ ran) as (r & (here & ? & ?) & ?). exists r.
      split; [|easy]. exists here. rewrite split. eauto.
  Qed.

  Lemma set_term_computes {env who u z} room x e all a :
    sees env who u z -> set_term c room x e all (standing_of env) = Some a ->
    computes all a z x (fun r => r = worth M e (within env u)).
  Proof.
    unfold set_term. intro seen. destruct (term_any_free is_own e) eqn:bare; [easy|].
    destruct (slot_value _ _ _ e) eqn:known.
    { intros [= <-]. rewrite <- (known_worth seen _ _ bare known). apply computes_assign. }
    all: clear known; intros [= <-].
    all: pose proof (fun r => sees_update seen _ r any_scratch) as any.
    all: pose proof (fun r => equal_toward (any r) room (Var "object__0") e (negb all)) as fits.
    all: setoid_rewrite (fun r => widened_own (any r) "object__0" eq_refl) in fits.
    all: setoid_rewrite (fun r => widened_worth (any r) _ bare) in fits.
    all: assert (stored : forall r, puts x r z (update (update z "object__0" r) x r))
      by (split; [apply update_here | intros; now rewrite !update_elsewhere]).
    all: destruct all; cbn [computes toward negb run] in *;
      [intros r same | intros ? (? & [r ->] & ? & [-> ?%fits] & ->); now exists r].
    all: eexists; split; [|apply stored]; eexists; split; [now exists r|]; eexists.
    all: split; [split; [reflexivity | now apply fits] | reflexivity].
  Qed.

  Definition gives (v : new_value) (here : world) (r : R) : Prop :=
    match v with
    | Always e => r = worth M e here
    | Conditional q yes no =>
        qdl_holds M is_of q here /\ r = worth M yes here \/
        ~ qdl_holds M is_of q here /\ r = worth M no here
    end.

  Lemma gives_something v here : exists r, gives v here r.
  Proof. destruct v as [|q]; [|destruct (classic (qdl_holds M is_of q here))]; cbn; eauto. Qed.

  Definition conditions_sound (condition : standing -> qdl -> bool -> option formula) : Prop :=
    forall env who u z q stronger p, sees env who u z ->
    condition (standing_of env) q stronger = Some p ->
    toward stronger (holds M0 p z) (qdl_holds M is_of q (within env u)).

  Variables (room : nat) (condition : standing -> qdl -> bool -> option formula).
  Hypothesis sound : conditions_sound condition.

  Lemma set_value_computes {who u z} x v all env a :
    sees env who u z -> set_value c room condition x v all (standing_of env) = Some a ->
    computes all a z x (gives v (within env u)).
  Proof.
    intro seen. destruct v as [e|q yes no]; [now apply (set_term_computes (who := who))|].
    cbn [set_value]. destruct (condition _ q (negb all)) eqn:passes; [|easy].
    destruct (condition _ q all) eqn:fails; [|easy].
    destruct (set_term _ _ _ yes _ _) eqn:first; [|easy].
    destruct (set_term _ _ _ no _ _) eqn:second; intros [= <-].
    apply (sound _ _ _ _ _ _ _ seen) in passes, fails.
    apply computes_choice; apply computes_test; eauto using set_term_computes.
    destruct all; cbn in *; tauto.
  Qed.

  (** * A place *)

  Variables (env : scope) (u : world) (binds : binders) (it : write).
  Hypothesis fits : can_bind_all c binds = true.
  Let pairs := combine (written_at it) (written_slots it).
  Hypothesis plain : are_arguments pairs.
  Hypothesis shown : is_shown c (written it) (written_slots it).

  Definition offers (who : nat -> R) (r : R) : Prop :=
    exists here, (varies binds (within env u) here /\ hits who pairs here) /\
    gives (written_value it) here r.

  Let attempt all equal bound :=
    option_map (Sequence (Test (hit c room equal (negb all) bound)))
      (set_value c room condition (new_name it) (written_value it) all bound).

  Lemma attempt_computes {who z} all equal inner a :
    are_arguments equal -> sees inner who u z -> attempt all equal (standing_of inner) = Some a ->
    computes all a z (new_name it)
      (fun r => hits who equal (within inner u) /\ gives (written_value it) (within inner u) r).
  Proof.
    unfold attempt. intros ? ?. destruct (set_value _ _ _ _ _ _ _) eqn:?; intros [= <-].
    apply computes_test; eauto using hit_toward, set_value_computes.
  Qed.

  (** With [all], a run that ends in the functions [wanted] is to be followed. *)
  Variables (all : bool) (wanted : name -> list R -> R).
  Hypothesis whole : all = false -> is_population c = true.

  Let is_wanted who r := all = true -> r = wanted (written it) (map who (written_slots it)).

  Let writes_one a who :=
    forall z, sees env who u z ->
    computes all a z (new_name it) (fun r => offers who r /\ is_wanted who r).

  Lemma any_writer_computes open equal bound :
    matched c pairs binds (standing_of env) = Some (open, equal, bound) ->
    achieves (done (for_some c open all (attempt all equal) bound)) writes_one.
  Proof.
    intro found. apply achieves_done. intros a who result z seen.
    pose proof (matched_sound _ plain _ _ fits seen) as meant. rewrite found in meant.
    destruct meant as (inner & -> & seen' & fits' & plain' & meant). eapply computes_weaken.
    - apply (for_some_computes (who := who) (u := u) _ _ _
         (fun here r => hits who equal here /\ gives (written_value it) here r))
        with (4 := result);
        eauto using attempt_computes.
    - intro r. unfold offers, is_wanted.
      destruct all; cbn; setoid_rewrite meant;
        [intros [(? & [] & ?) _] | intros (? & ? & []); split; [|easy]]; eauto.
  Qed.

  Lemma named_writer_computes i sort equal bound :
    matched c pairs binds (standing_of env) = Some ([(i, sort)], equal, bound) ->
    achieves (above (list_max (map S (written_slots it)))
       (taking c sort (fun k => done (attempt all equal ((Var i, sort, Some k) :: bound)))
          (done (for_some c [(i, sort)] all (attempt all equal) bound))))
      writes_one.
  Proof.
    intro found. apply achieves_above. intros first _. apply achieves_taking.
    { eapply achieves_weaken; [now apply any_writer_computes | easy]. }
    intros k earlier proving slot _.
    assert (is_all : all = true) by (destruct all; [easy | now rewrite whole in proving]).
    pose (target := wanted (written it) (map first (written_slots it))).
    assert (exists v, is_of sort v /\
     (offers first target ->
      exists here, variables here i = v /\
      (varies binds (within env u) here /\ hits first pairs here) /\
      gives (written_value it) here target))
      as (v & ? & writer).
    { destruct (classic (offers first target)) as [(here & [varied ?] & ?)|].
      - exists (variables here i). split; [|eauto].
        eapply varied, matched_open; [eassumption | now left].
      - destruct (sorts_nonempty _ sorts sort) as [v ?]. now exists v. }
    exists v. split; [easy|]. apply achieves_done. intros a who result _ <- agree z seen.
    assert (same : forall j, In j (written_slots it) -> who j = first j).
    { intros j listed%(in_map S). apply agree. revert listed.
      apply (Forall_forall (fun n => n <= _)%nat), list_max_le, le_n. }
    assert (same_hits : forall here, hits who pairs here <-> hits first pairs here).
    { split; intros hit t j listed; rewrite (hit _ _ listed); apply in_combine_r, same in listed;
        congruence. }
    pose proof (matched_sound _ plain _ _ fits seen) as meant. rewrite found in meant.
    destruct meant
      as (inner & -> & seen' & ([named _]%both_true & _ & split)%can_bind_cons & plain' & meant).
    pose proof (attempt_computes _ _ _ _ plain' (sees_slot seen' i sort k named slot) result)
      as computed.
    apply (computes_weaken _ _ _ _ _ _ computed). unfold is_wanted. rewrite is_all.
    intros r [offered is_it]. specialize (is_it eq_refl). rewrite (map_ext_in _ _ _ same) in is_it.
    subst r. unfold offers in offered. setoid_rewrite same_hits in offered.
    destruct (writer offered) as (here & at_i & is_meant & ?).
    rewrite <- same_hits, meant, split in is_meant.
    destruct is_meant as [(r & _ & ->%varies_nil) ?]. cbn [setting variables] in at_i.
    rewrite update_here in at_i. now subst r.
  Qed.

  Lemma update_place_computes :
    achieves (update_place c room condition binds all (standing_of env) it)
      (fun step who =>
         forall z, sees env who u z ->
         computes all step z (new_name it)
           (fun r =>
              becomes (offers who) (functions u (written it) (map who (written_slots it))) r /\
              is_wanted who r)).
  Proof.
    assert (keeps :
       forall who z, sees env who u z ->
       computes all (Assign (new_name it) (Var (old_name it))) z (new_name it)
         (fun r => r = functions u (written it) (map who (written_slots it))))
      by (intros who z seen; rewrite <- (sees_places _ _ _ _ seen) by easy; apply computes_assign).
    assert (none :
       forall who, (forall r, ~ offers who r) <->
       forall here, ~ (varies binds (within env u) here /\ hits who pairs here)).
    { split; [intros never here ? | intros never r (here & ? & _); now apply (never here)].
      destruct (gives_something (written_value it) here) as [r ?]. apply (never r).
      now exists here. }
    pose proof (fun who z => matched_sound (who := who) (u := u) (z := z) _ plain _ env fits)
      as meant.
    unfold update_place. fold pairs. cbv zeta in meant.
    destruct (matched _ _ _ _) as [[[open [|equation more]] bound]|] eqn:found.
    - apply achieves_done. intros a who result z seen.
      destruct (meant _ _ seen) as (inner & -> & seen' & fits' & _ & is_meant).
      eapply computes_weaken; [eapply for_some_computes; eauto using set_value_computes|].
      destruct (varies_somehow _ fits' (within inner u)) as [some ?]. intro r.
      assert (offers who r <->
       exists here, varies open (within inner u) here /\ gives (written_value it) here r)
        by (unfold offers; setoid_rewrite is_meant; split;
           [intros (here & [] & ?) | intros (here & ? & ?)]; now exists here).
      assert (~ forall r, ~ offers who r)
        by (rewrite none; intro never; now apply (never some), is_meant).
      unfold becomes, is_wanted. destruct all; cbn; intuition easy.
    - apply achieves_mapped with (F := writes_one).
      { pose proof (any_writer_computes _ _ _ found). destruct open as [|[i sort] []]; trivial.
        now apply named_writer_computes. }
      intros a who written z seen.
      destruct (meant _ _ seen) as (inner & -> & seen' & fits' & plain' & is_meant).
      eapply computes_weaken.
      + apply computes_choice; [apply (written _ seen)|].
        apply computes_test; [|apply (keeps _ _ seen)].
        apply (missed_toward (who := who) (u := u)); trivial. now intros ?%negb_true_iff%whole.
      + assert ((forall r, ~ offers who r) <->
         forall here, varies open (within inner u) here -> ~ hits who (equation :: more) here)
          by (rewrite none; setoid_rewrite is_meant; split; intros never here;
             specialize (never here); tauto).
        intro r. unfold becomes, is_wanted. destruct all; cbn; intuition easy.
    - apply achieves_done. intros a who [= <-] z seen.
      apply (computes_weaken _ _ _ _ _ _ (keeps _ _ seen)).
      pose proof (proj2 (none who) (meant _ _ seen)) as never. intro r. pose proof (never r).
      unfold becomes, is_wanted. destruct all; cbn; intuition easy.
  Qed.
End Computes.
