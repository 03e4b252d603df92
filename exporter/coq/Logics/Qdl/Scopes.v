(** QdL in format 2: the object variables in scope, and runs that leave them alone. *)

From DL Require Export Logics.Qdl.SlotNames.

(** The object variables in scope, innermost first, each with its sort, its slot and its value. *)
Definition scope := list (name * name * option nat * R).

Definition standing_of : scope -> standing := map (fun '(i, sort, k, _) => (Var i, sort, k)).
Definition names_of : scope -> list name := map (fun '(i, _, _, _) => i).

(** The slots see a world [u] in which no object variable is bound, since the reduction gives these
    no variable. The statement is evaluated [within] the scope. *)
Definition within (env : scope) (u : world) : world :=
  World (functions u) (fold_right (fun '(i, _, _, v) s => update s i v) (variables u) env).

Lemma within_cons i sort k v env u : within ((i, sort, k, v) :: env) u = setting (within env u) i v.
Proof. reflexivity. Qed.

Lemma same_world w w' :
  functions w = functions w' -> (forall x, variables w x = variables w' x) -> w = w'.
Proof. destruct w, w'. cbn. now intros -> ->%functional_extensionality. Qed.

Lemma within_outside env u x : ~ In x (names_of env) -> variables (within env u) x = variables u x.
Proof.
  induction env as [|[[[i ?] ?] v] env IH]; [easy|]. intros []%not_in_cons. cbn.
  rewrite update_elsewhere; auto.
Qed.

Lemma within_inside env u u' x :
  In x (names_of env) -> variables (within env u) x = variables (within env u') x.
Proof.
  induction env as [|[[[i ?] ?] v] env IH]; [easy|]. cbn. unfold update at 1 3.
  destruct (String.eqb_spec x i); [easy|]. intros []; [congruence | auto].
Qed.

Lemma within_same env u u' x :
  (~ In x (names_of env) -> variables u x = variables u' x) ->
  variables (within env u) x = variables (within env u') x.
Proof.
  intro. destruct (classic (In x (names_of env))); [now apply within_inside|].
  rewrite !within_outside; auto.
Qed.

Lemma within_setting env u x v :
  ~ In x (names_of env) -> setting (within env u) x v = within env (setting u x v).
Proof.
  intro. apply same_world; [easy|]. intro y. cbn [setting variables]. unfold update at 1.
  destruct (String.eqb_spec y x) as [->|].
  - rewrite within_outside by easy. symmetry. apply update_here.
  - apply within_same. intro. symmetry. now apply update_elsewhere.
Qed.

Lemma entry_cases env e :
  match entry_for (standing_of env) e with
  | Some (_, sort, k) => exists i v, e = Var i /\ In (i, sort, k, v) env /\
                                     forall u, variables (within env u) i = v
  | None => forall x, e = Var x -> ~ In x (names_of env)
  end.
Proof.
  induction env as [|[[[i sort] k] v] env IH]; [now intros ? _ []|]. unfold entry_for in *.
  cbn [standing_of map find fst]. destruct (term_eqb (Var i) e) eqn:same.
  - apply term_eqb_eq in same as <-. exists i, v. cbn. auto using update_here.
  - fold (standing_of env). destruct (find _ _) as [[[? ?] ?]|].
    + destruct IH as (j & r & -> & ? & at_j). exists j, r. repeat split; [now right|]. intro. cbn.
      apply String.eqb_neq in same. rewrite update_elsewhere by auto. apply at_j.
    + intros x -> [->|]; [now apply String.eqb_neq in same | now apply (IH x)].
Qed.

Lemma can_set_real env x :
  can_set (standing_of env) x = true -> is_bare x = true /\ ~ In x (names_of env).
Proof.
  unfold can_set, slot_of. pose proof (entry_cases env (Var x)).
  destruct (entry_for _ _); [easy | auto].
Qed.

(** [u'] has the old values of what the object variables hide. *)
Definition hides_same (env : scope) (u u' : world) : Prop :=
  forall x, In x (names_of env) -> variables u' x = variables u x.

(** A run from [within env u] ended in [w'], left the object variables alone, and reached [Q]. *)
Definition lands (env : scope) (u : world) (Q : world -> Prop) (w' : world) : Prop :=
  exists u', w' = within env u' /\ hides_same env u u' /\ Q u'.

Lemma lands_weaken env u (P Q : world -> Prop) w' :
  lands env u P w' -> (forall u', P u' -> Q u') -> lands env u Q w'.
Proof. intros (u' & ? & ? & ?) ?. exists u'. auto. Qed.

Lemma lands_at env u u' (Q : world -> Prop) :
  hides_same env u u' -> lands env u Q (within env u') <-> Q u'.
Proof.
  intro kept. split; [|now exists u']. intros (other & same & kept' & ?).
  replace u' with other; [easy|]. apply same_world; [now injection same|]. intro x.
  destruct (classic (In x (names_of env))); [now rewrite kept, kept'|].
  now rewrite <- (within_outside env), <- same, within_outside.
Qed.

Lemma lands_later env u middle Q w' :
  hides_same env u middle -> lands env middle Q w' -> lands env u Q w'.
Proof.
  intros first (u' & ? & second & ?). exists u'. repeat split; trivial. intros x ?.
  rewrite second; auto.
Qed.

Lemma hides_setting env u x v : ~ In x (names_of env) -> hides_same env u (setting u x v).
Proof. intros ? y ?. apply update_elsewhere. congruence. Qed.

Lemma lands_setting env u x v (Q : world -> Prop) :
  ~ In x (names_of env) -> lands env u Q (setting (within env u) x v) <-> Q (setting u x v).
Proof. intro. rewrite within_setting by easy. now apply lands_at, hides_setting. Qed.

Lemma lands_outside i sort k v env u Q inner :
  lands ((i, sort, k, v) :: env) u Q inner ->
  lands env u Q (setting inner i (variables (within env u) i)).
Proof.
  intros (u' & -> & kept & ?). exists u'.
  split; [|split; [intros x ?; apply kept; now right | easy]]. apply same_world; [easy|]. intro x.
  rewrite within_cons. cbn [setting variables].
  rewrite update_twice, (within_same env u u'), update_unchanged; [easy|]. intro. symmetry.
  apply kept. now left.
Qed.
