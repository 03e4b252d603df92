(** What the rules for differential equations share: premises, and what they say of a flow. *)

From DL Require Export Rules.Derivative Rules.Programs.

(** A solution that stays in the domain for the given time. *)
Definition follows M system domain (flow : R -> state) (duration : R) : Prop :=
  forall t, 0 <= t <= duration -> solves M system flow t /\ holds M domain (flow t).

Lemma follows_shorter M system domain flow duration t :
  follows M system domain flow duration -> t <= duration -> follows M system domain flow t.
Proof. intros along ? u ?. apply along. lra. Qed.

Lemma follows_run M system domain flow duration t :
  follows M system domain flow duration -> 0 <= t <= duration ->
  run M (Ode system domain) (flow 0) (flow t).
Proof.
  intros along []. exists flow, t. do 3 (split; [easy|]).
  now apply (follows_shorter _ _ _ _ _ _ along).
Qed.

Lemma box_intro M system domain post s :
  (forall flow duration, 0 <= duration -> flow 0 = s -> follows M system domain flow duration ->
     holds M post (flow duration)) ->
  holds M (Box (Ode system domain) post) s.
Proof. intros ends final (flow & duration & ? & ? & <- & ?). auto. Qed.

(** Opens the goal that a rule for [[{D & Q}]P] is sound, once the rule has been applied. *)
Ltac along_flow M flow duration along shows :=
  let s := fresh in let known := fresh in
  intros M s [known _] shows; apply known, box_intro; clear known;
  intros flow duration ? <- along.

(** A box speaks of every moment, since a flow may stop at any. *)
Lemma box_along M system domain post flow duration t :
  holds M (Box (Ode system domain) post) (flow 0) -> follows M system domain flow duration ->
  0 <= t <= duration -> holds M post (flow t).
Proof. intros box ? ?. eapply box, follows_run; eassumption. Qed.

(** The premise [G, Q |- P]. *)
Definition initially (domain post : formula) : premise := With All [(Left, domain); (Right, post)].

(** The premise [C, Q |-] with more formulas added, which speaks of every state on the flow. *)
Definition throughout system domain (added : list signed) : premise :=
  With (constants (Ode system domain)) ((Left, domain) :: added).

(** The premise [C, Q |- F1 /\ (F2 /\ ... true)]. *)
Definition all_throughout system domain (facts : list formula) : premise :=
  throughout system domain [(Right, fold_right And Truth facts)].

Section Premises.
  Context {M system domain flow duration} (along : follows M system domain flow duration).

  Lemma initially_shows post :
    0 <= duration -> excluded M (flow 0) (initially domain post) -> holds M post (flow 0).
  Proof. intros ? premise. apply (shows_implication premise), along. lra. Qed.

  Lemma throughout_shows {added} :
    excluded M (flow 0) (throughout system domain added) ->
    forall t, 0 <= t <= duration -> ~ every (assumed M (flow t)) added.
  Proof.
    intros premise t [solved ?]%along ?.
    apply (premise (flow t)); [apply (solves_constant _ _ _ _ solved) | now split].
  Qed.

  Lemma all_throughout_shows {facts} :
    excluded M (flow 0) (all_throughout system domain facts) ->
    forall t, 0 <= t <= duration -> every (fun p => holds M p (flow t)) facts.
  Proof.
    intros premise t inside. pose proof (shows_right (throughout_shows premise t inside)) as all.
    clear premise. induction facts; simpl in *; tauto.
  Qed.

  (** Terms have their Lie derivatives on a flow on which their guards hold. *)
  Lemma guarded_rates {terms} :
    all (differentiable system) terms = true ->
    (forall t, 0 <= t <= duration ->
       every (fun p => holds M p (flow t)) (flat_map (guards system) terms)) ->
    forall e, In e terms -> forall t, 0 <= t <= duration ->
    has_rate (fun u => value M e (flow u)) t (value M (lie system e) (flow t)).
  Proof.
    intros smooth guarded e listed t inside.
    apply lie_sound; [now apply along | exact (all_true _ _ _ smooth listed) |].
    specialize (guarded t inside). rewrite every_In in *. intros p ?.
    apply guarded, in_flat_map. eauto.
  Qed.
End Premises.
