(** Which variables a piece of syntax reads and writes, and that no others matter. *)

From DL Require Export Syntax.Games.

Fixpoint term_any_free (wanted : name -> bool) (e : term) : bool :=
  match e with
  | Var x => wanted x
  | Num _ => false
  | Neg a | Pow a _ | Root a _ | Abs a => term_any_free wanted a
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b =>
      term_any_free wanted b ||| term_any_free wanted a
  | Apply _ arguments => any (term_any_free wanted) arguments
  end.

(** Only quantifiers bind: every variable that a program reads or writes counts as free. *)
Fixpoint any_free (wanted : name -> bool) (p : formula) {struct p} : bool :=
  match p with
  | Truth | Falsity => false
  | Compare _ a b => term_any_free wanted a ||| term_any_free wanted b
  | Predicate _ arguments => any (term_any_free wanted) arguments
  | Not p => any_free wanted p
  | And p q | Or p q | Imply p q | Equiv p q => any_free wanted p ||| any_free wanted q
  | ForAll bound p | ThereExists bound p =>
      any_free (fun x => if String.eqb x bound then false else wanted x) p
  | Box a p | Diamond a p => program_any_free wanted a ||| any_free wanted p
  end
with program_any_free (wanted : name -> bool) (a : program) {struct a} : bool :=
  match a with
  | Assign x e => wanted x ||| term_any_free wanted e
  | AssignAny x => wanted x
  | Test p => any_free wanted p
  | Ode system domain =>
      any (fun '(x, e) => wanted x ||| term_any_free wanted e) system ||| any_free wanted domain
  | Sequence a b | Choice a b => program_any_free wanted a ||| program_any_free wanted b
  | Loop a | DualGame a => program_any_free wanted a
  end.

Definition named (x : name) : name -> bool := fun y => String.eqb y x.
Definition term_mentions (x : name) : term -> bool := term_any_free (named x).
Definition mentions (x : name) : formula -> bool := any_free (named x).

Definition defines (system : equations) (x : name) : bool :=
  if lookup system x then true else false.

(** Whether some run may change [x]. *)
Fixpoint writes (a : program) (x : name) : bool :=
  match a with
  | Assign y _ | AssignAny y => String.eqb x y
  | Test _ => false
  | Ode system _ => defines system x
  | Sequence a b | Choice a b => writes a x ||| writes b x
  | Loop a | DualGame a => writes a x
  end.

Definition same_except (changed : name -> bool) (s s' : state) : Prop :=
  forall x, changed x = false -> s x = s' x.

Lemma same_except_sym changed s s' : same_except changed s s' -> same_except changed s' s.
Proof. intros same x ?. symmetry. auto. Qed.

Lemma same_except_trans changed s s' s'' :
  same_except changed s s' -> same_except changed s' s'' -> same_except changed s s''.
Proof. intros first second x ?. rewrite first; auto. Qed.

Lemma same_except_update s x v : same_except (named x) (update s x v) s.
Proof. unfold named, update. now intros y ->. Qed.

Lemma lookup_In system x e : lookup system x = Some e -> In (x, e) system.
Proof.
  induction system as [|[y e'] rest IH]; simpl; [easy|].
  compare_names; [intros [= ->]|]; auto.
Qed.

Lemma lookup_unmentioned (wanted : name -> bool) system x e :
  any (fun '(x, e) => wanted x ||| term_any_free wanted e) system = false ->
  lookup system x = Some e -> wanted x = false /\ term_any_free wanted e = false.
Proof. intros unused found%lookup_In. apply both_false, (any_false _ _ _ unused found). Qed.

Lemma solves_constant M system flow t :
  solves M system flow t -> forall u, same_except (defines system) (flow 0) (flow u).
Proof.
  intros solved u x. specialize (solved x). unfold defines. now destruct (lookup system x).
Qed.

Lemma run_writes M a : forall s s', run M a s s' -> same_except (writes a) s s'.
Proof.
  induction a; simpl; intros s s' runs.
  - subst. apply same_except_sym, same_except_update.
  - destruct runs as [v ->]. apply same_except_sym, same_except_update.
  - now destruct runs as [-> _].
  - destruct runs as (flow & duration & ? & <- & <- & along).
    apply (solves_constant M _ _ 0), along. lra.
  - destruct runs as (middle & first & second). intros x unwritten. simpl in unwritten.
    split_tests. rewrite (IHa1 _ _ first), (IHa2 _ _ second); auto.
  - intros x unwritten. simpl in unwritten. split_tests.
    destruct runs; [apply IHa1 | apply IHa2]; auto.
  - induction runs; [easy|]. eapply same_except_trans; [apply IHa|]; eassumption.
  - auto.
Qed.

(** A game ends in a state that differs only in what it writes. *)
Lemma wins_within M who a (X Y : state -> Prop) s :
  (forall z, same_except (writes a) s z -> X z -> Y z) -> wins M who a X s -> wins M who a Y s.
Proof.
  assert (kept : forall changed part, (forall x, changed x = false -> writes part x = false) ->
            simulates M (fun z z' => z = z' /\ same_except changed s z) part part).
  { intros changed part. induction part; intro within; simulate M;
      try (intros ? ? z [<- same] runs; exists z; do 2 (split; [easy|]); intros y outside;
           rewrite same by easy; now apply (run_writes _ _ _ _ runs), within);
      first [apply IHpart1 | apply IHpart2 | apply IHpart]; trivial;
      now intros y []%within%both_false. }
  intro weaker. apply (kept (writes a)); [easy | intros ? ? [<- ?]; auto | easy].
Qed.

Lemma unmentioned_unwritten x a : program_any_free (named x) a = false -> writes a x = false.
Proof.
  unfold named. induction a; simpl; intros unused; split_tests; auto.
  1, 2: now rewrite String.eqb_sym.
  2, 3: rewrite IHa1; auto.
  unfold defines. destruct (lookup system x) eqn:found; [|easy].
  eapply (lookup_unmentioned (named x)) in found as [other _]; [|eassumption].
  unfold named in other. now rewrite String.eqb_refl in other.
Qed.

(** * Coincidence *)

Lemma value_same M changed s s' e :
  same_except changed s s' -> term_any_free changed e = false -> value M e s = value M e s'.
Proof.
  intros same. induction e using term_induction; simpl; intros unused; split_tests;
    rewrite ?IHe, ?IHe1, ?IHe2 by assumption; auto.
  f_equal. apply map_ext_in. intros a ?. rewrite every_In in H. eauto using any_false.
Qed.

Lemma solves_same M (changed : name -> bool) system flow flow' t :
  any (fun '(x, e) => changed x ||| term_any_free changed e) system = false ->
  (forall u, same_except changed (flow u) (flow' u)) ->
  (forall u x, changed x = true -> flow' u x = flow' 0 x) ->
  solves M system flow t -> solves M system flow' t.
Proof.
  intros unused same constant solved x. specialize (solved x).
  destruct (lookup system x) as [e|] eqn:found.
  - destruct (lookup_unmentioned _ _ _ _ unused found).
    rewrite <- (value_same M changed (flow t)) by auto.
    eapply derivable_pt_lim_ext, solved. intro. now apply same.
  - intro u. destruct (changed x) eqn:?; [auto|]. now rewrite <- !same.
Qed.

Definition formula_coincides M p := forall changed s s',
  any_free changed p = false -> same_except changed s s' -> holds M p s <-> holds M p s'.

Definition runs_coincide M a := forall changed s s' final,
  program_any_free changed a = false -> same_except changed s s' -> run M a s final ->
  exists final', run M a s' final' /\ same_except changed final final'.

Lemma ode_coincides M system domain :
  formula_coincides M domain -> runs_coincide M (Ode system domain).
Proof.
  intros IH changed s s' final unused same (flow & duration & ? & <- & <- & along).
  simpl in unused. split_tests.
  pose (flow' u x := if changed x then s' x else flow u x).
  assert (forall u, same_except changed (flow u) (flow' u)) by (unfold flow'; now intros u x ->).
  exists (flow' duration). split; [|easy]. exists flow', duration.
  split; [|split; [|split]]; trivial.
  - extensionality x. unfold flow'. destruct (changed x) eqn:?; auto.
  - intros t [solved inside]%along. split; [|now apply (IH changed (flow t))].
    apply (solves_same M changed _ flow); trivial. unfold flow'. now intros u x ->.
Qed.

Lemma same_except_both changed s s' x v :
  same_except changed s s' -> same_except changed (update s x v) (update s' x v).
Proof. intros same y ?. unfold update. compare_names. auto. Qed.

Lemma same_except_bound changed s s' x v :
  same_except changed s s' ->
  same_except (fun y => if String.eqb y x then false else changed y) (update s x v) (update s' x v).
Proof. intros same y. unfold update. compare_names. auto. Qed.

Lemma runs_simulate M changed a :
  runs_coincide M a -> program_any_free changed a = false ->
  forall who X Y, carries (same_except changed) X Y ->
  carries (same_except changed)
    (fun s => picks who (run M a s) X) (fun s => picks who (run M a s) Y).
Proof.
  intros coincide unused. apply picks_carried; [eauto|]. intros s s' z' same%same_except_sym runs.
  destruct (coincide _ _ _ _ unused same runs) as (z & ? & ?). eauto using same_except_sym.
Qed.

Lemma coincidence M p : formula_coincides M p.
Proof.
  induction p using formula_induction with (P0 := fun a => forall changed,
    program_any_free changed a = false -> simulates M (same_except changed) a a).
  1-13: intros changed s s' unused same; simpl in *; split_tests.
  1, 2: reflexivity.
  3: now rewrite (IHp changed s s').
  3-6: now rewrite (IHp1 changed s s'), (IHp2 changed s s').
  3, 4: pose proof (fun v => IHp _ _ _ unused (same_except_bound _ _ _ x v same)) as body;
    now setoid_rewrite body.
  3, 4: split; refine (IHp changed _ _ _ _ _ _ _ _); auto using same_except_sym;
    intros z z' near; now rewrite (IHp0 changed z z').
  1: now rewrite !(value_same M changed s s').
  1: erewrite map_ext_in; [reflexivity|]; intros; eapply value_same; eauto using any_false.
  5-8: simpl; intros; split_tests; simulate M; auto.
  all: intros changed unused; refine (runs_simulate M changed _ _ unused); clear changed unused.
  4: now apply ode_coincides.
  all: intros changed s s' final unused same; simpl in *; split_tests.
  - intros ->. rewrite (value_same M changed s s') by assumption. eauto using same_except_both.
  - intros [v ->]. eauto using same_except_both.
  - intros [-> passed]. exists s'. now rewrite <- (IHp changed s s').
Qed.

Lemma holds_same M changed s s' p :
  same_except changed s s' -> any_free changed p = false -> holds M p s <-> holds M p s'.
Proof. intros. now apply (coincidence M p changed). Qed.

Lemma value_update M x v s e : term_mentions x e = false -> value M e (update s x v) = value M e s.
Proof. apply value_same, same_except_update. Qed.

Lemma holds_update M x v s p : mentions x p = false -> holds M p (update s x v) <-> holds M p s.
Proof. apply holds_same, same_except_update. Qed.
