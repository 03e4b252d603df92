(** QdL: a variable that does not occur is neither read nor written. *)

From DL Require Export Logics.Qdl.Advice.

Definition pairs_mention (v : name) (bound : binders) (pairs : list (term * term)) : bool :=
  member (map fst bound) v ||| any (fun it => term_mentions v (fst it) ||| term_mentions v (snd it))
    pairs.

Fixpoint qdl_mentions (v : name) (p : qdl) : bool :=
  match p with
  | Atom p => mentions v p
  | QNot p | Values _ _ p => qdl_mentions v p
  | QAnd p q | QOr p q | QImply p q | QEquiv p q => qdl_mentions v p ||| qdl_mentions v q
  | QForAll x p | QThereExists x p | ForAllObjects x _ p | ExistsObject x _ p =>
      String.eqb x v ||| qdl_mentions v p
  | QBox a p | QDiamond a p => qdl_program_mentions v a ||| qdl_mentions v p
  end
with qdl_program_mentions (v : name) (a : qdl_program) : bool :=
  match a with
  | QAssign x e => String.eqb x v ||| term_mentions v e
  | QAssignAny x => String.eqb x v
  | QTest p => qdl_mentions v p
  | QSequence a b | QChoice a b => qdl_program_mentions v a ||| qdl_program_mentions v b
  | QLoop a => qdl_program_mentions v a
  | Update bound changes => pairs_mention v bound changes
  | UpdateIf i sort place condition yes no =>
      pairs_mention v [(i, sort)] [(place, yes); (place, no)] ||| qdl_mentions v condition
  | Evolve bound rates domain => pairs_mention v bound rates ||| qdl_mentions v domain
  | WithObject n _ a => String.eqb n v ||| qdl_program_mentions v a
  end.

Lemma setting_back w v r : setting (setting w v r) v (variables w v) = w.
Proof. destruct w. unfold setting. cbn. now rewrite update_twice, update_unchanged. Qed.

Lemma setting_twice w v r r' : setting (setting w v r) v r' = setting w v r'.
Proof. unfold setting. cbn. now rewrite update_twice. Qed.

Lemma setting_commute w x a v r :
  String.eqb x v = false -> setting (setting w v r) x a = setting (setting w x a) v r.
Proof. intros ?%String.eqb_neq. unfold setting. cbn. now rewrite update_commute by auto. Qed.

Section Unmentioned.
  Variables (M : interpretation) (is_of : name -> R -> Prop) (v : name).

  Lemma worth_setting e w r : term_mentions v e = false -> worth M e (setting w v r) = worth M e w.
  Proof. apply (value_update (in_world M w)). Qed.

  Lemma is_place_setting place w r f arguments :
    term_mentions v place = false -> is_place M place (setting w v r) f arguments <->
    is_place M place w f arguments.
  Proof.
    intro absent.
    split; intros (terms & -> & ->); exists terms; (split; [easy|]); apply map_ext_in;
      intros e ?%(any_false _ _ _ absent); now rewrite worth_setting.
  Qed.

  Lemma pairs_unmentioned bound pairs :
    pairs_mention v bound pairs = false ->
    (forall chosen w r,
       binding bound chosen (setting w v r) = setting (binding bound chosen w) v r) /\
    forall place e, In (place, e) pairs ->
    term_mentions v place = false /\ term_mentions v e = false.
  Proof.
    intros [free absent]%both_false. split; [|now intros ? ? ?%(any_false _ _ _ absent)%both_false].
    intros. unfold binding, setting. cbn. f_equal. extensionality x. unfold update.
    destruct (String.eqb_spec x v) as [->|]; [|easy]. fold (among (map fst bound) v).
    now rewrite among_member, free.
  Qed.

  Definition passes_over (runs : world -> world -> Prop) : Prop :=
    forall w w', runs w w' ->
    variables w' v = variables w v /\ forall r, runs (setting w v r) (setting w' v r).

  Lemma rewritten_passes bound (given : world -> name -> list R -> R -> Prop) :
    (forall chosen w r f arguments a, given (binding bound chosen (setting w v r)) f arguments a <->
     given (binding bound chosen w) f arguments a) ->
    passes_over (rewritten is_of bound given).
  Proof.
    intros same w w' [kept each]. split; [now rewrite kept|]. intro r.
    split; [cbn; now rewrite kept|]. setoid_rewrite same. exact each.
  Qed.

  Lemma evolve_passes bound rates domain :
    pairs_mention v bound rates = false ->
    (forall w r, qdl_holds M is_of domain (setting w v r) <-> qdl_holds M is_of domain w) ->
    passes_over (qdl_run M is_of (Evolve bound rates domain)).
  Proof.
    intros [commute absent]%pairs_unmentioned same ? ? (flow & duration & ? & <- & <- & along).
    split.
    - apply (along 0); [lra|]. intros ([place e] & is_it & [clash _]%absent)%in_map_iff.
      cbn in is_it. subst. cbn in clash. unfold named in clash.
      now rewrite String.eqb_refl in clash.
    - intro r. exists (fun t => setting (flow t) v r), duration. do 3 (split; [easy|]).
      intros t [(rate & fixed & rests) inside]%along. split; [split; [|split]|].
      + intros chosen place e objects listed. destruct (absent _ _ listed).
        rewrite commute, worth_setting by easy.
        eapply derivable_pt_lim_ext, (rate _ _ _ objects listed). intro.
        now rewrite commute, worth_setting.
      + intros x t' ?. cbn. unfold update. destruct (String.eqb x v); auto.
      + intros f arguments t' never. apply rests. intros chosen place objects listed.
        specialize (never _ _ objects listed). apply in_map_iff in listed as ([] & <- & []%absent).
        now rewrite commute, is_place_setting in never.
      + intros. rewrite commute. now apply same, inside.
  Qed.

  Lemma passing_modality runs (P : world -> Prop) w r :
    passes_over runs -> (forall w r, P (setting w v r) <-> P w) ->
    (exists w', runs (setting w v r) w' /\ P w') <-> exists w', runs w w' /\ P w'.
  Proof.
    intros passed same. split; intros (w' & [_ ran]%passed & ?).
    - specialize (ran (variables w v)). rewrite setting_back in ran. eexists.
      split; [exact ran | now apply same].
    - eexists. split; [apply ran | now apply same].
  Qed.

  Theorem unmentioned_passed a :
    qdl_program_mentions v a = false -> passes_over (qdl_run M is_of a).
  Proof.
    induction a using qdl_program_induction
      with (P :=
         fun p =>
           qdl_mentions v p = false ->
           forall w r, qdl_holds M is_of p (setting w v r) <-> qdl_holds M is_of p w);
      cbn [qdl_mentions qdl_program_mentions]; intro absent; split_tests;
      repeat match goal with IH :
      ?b = false -> _, H : ?b = false |- _ => specialize (IH H) end.
    1-13: intros w r; cbn [qdl_holds].
    1: now apply (holds_update (in_world M w)).
    1: now rewrite IHa.
    1-4: now rewrite IHa, IHa0.
    1, 2, 5, 6: setoid_rewrite (fun a => setting_commute w _ a v r H); now setoid_rewrite IHa.
    - pose proof (passing_modality _ (fun w => ~ qdl_holds M is_of p w) w r IHa) as dual.
      lapply dual; [|intros; now rewrite IHa0]. clear. intro dual.
      split; intros always w' ?; apply NNPP; intro;
        [destruct (proj2 dual) as (? & ?%always & ?) | destruct (proj1 dual) as (? & ?%always & ?)];
        eauto.
    - now apply passing_modality.
    - now rewrite IHa.
    - intros w ? ->. split; [apply update_elsewhere; now apply not_eq_sym, String.eqb_neq|]. intro.
      cbn [qdl_run]. now rewrite worth_setting, (setting_commute w x).
    - intros w ? [a ->]. split; [apply update_elsewhere; now apply not_eq_sym, String.eqb_neq|].
      exists a. now rewrite (setting_commute w x).
    - intros w ? [-> ?]. split; [easy|]. split; [easy | now apply IHa].
    - intros w w' (middle & [<- ?]%IHa1 & [? ?]%IHa2). cbn [qdl_run]. eauto.
    - intros w w' [[]%IHa1|[]%IHa2]; cbn [qdl_run]; auto.
    - intros w w'. cbn [qdl_run]. induction 1 as [|? ? ? [<- ?]%IHa _ []]; eauto using in_rounds.
    - apply pairs_unmentioned in absent as [commute absent]. apply rewritten_passes. intros.
      rewrite commute.
      split; intros (place & e & listed & ?); exists place, e; destruct (absent _ _ listed);
        now rewrite is_place_setting, worth_setting in * by easy.
    - apply pairs_unmentioned in H as [commute absent]. apply rewritten_passes. intros.
      destruct (absent place yes), (absent place no); [cbn; auto..|].
      now rewrite commute, is_place_setting, !worth_setting, IHa.
    - now apply evolve_passes.
    - assert (v <> n) by now apply not_eq_sym, String.eqb_neq.
      intros w ? (o & inner & ? & [kept ran]%IHa & ->). cbn [setting variables] in kept |- *.
      rewrite update_elsewhere in kept |- * by easy. split; [easy|]. intro r.
      exists o, (setting inner v r). rewrite !(setting_commute _ n _ v) by easy.
      cbn [setting variables]. now rewrite update_elsewhere by auto.
  Qed.
End Unmentioned.
