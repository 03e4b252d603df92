(** The sequents that show a formula to be false in some state and interpretation. *)

From DL Require Export Rules.Functions Syntax.Substitution.

Fixpoint distinct (names : list name) : bool :=
  match names with [] => true | x :: rest => negb (any (String.eqb x) rest) &&& distinct rest end.

Fixpoint entry_for {A} (table : list (name * A)) (x : name) : option A :=
  match table with
  | [] => None
  | (y, item) :: rest => if String.eqb x y then Some item else entry_for rest x
  end.

Lemma entry_once {A} (table : list (name * A)) x item :
  distinct (map fst table) = true -> In (x, item) table -> entry_for table x = Some item.
Proof.
  induction table as [|[y other] rest IH]; [easy|]. simpl.
  intros [unused%negb_true_iff ?]%both_true [[= -> ->]|listed]; [now rewrite String.eqb_refl|].
  rewrite String.eqb_sym, (any_false _ _ x unused (in_map fst _ _ listed)). auto.
Qed.

(** * Meanings of symbols *)

(** The term has no variable but the parameters, and applies no function. *)
Fixpoint is_explicit (parameters : list name) (e : term) : bool :=
  match e with
  | Var x => any (String.eqb x) parameters
  | Num _ => true
  | Neg a | Pow a _ | Root a _ | Abs a => is_explicit parameters a
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b =>
      is_explicit parameters a &&& is_explicit parameters b
  | Apply _ _ => false
  end.

Inductive meaning :=
| Value (parameters : list name) (e : term)
| Comparison (parameters : list name) (r : relation) (a b : term).

(** Reads [forall x1 ..., f(x1, ...) = e] or [forall x1 ..., p(x1, ...) <-> a ~ b]. *)
Fixpoint meaning_in (parameters : list name) (p : formula) : option (name * meaning) :=
  let defining symbol arguments body meant :=
    if is_plain symbol &&& distinct parameters &&&
       pairwise term_eqb arguments (map Var parameters) &&& all (is_explicit parameters) body
    then Some (symbol, meant) else None in
  match p with
  | ForAll x p => meaning_in (parameters ++ [x]) p
  | Compare Equal (Apply f arguments) e => defining f arguments [e] (Value parameters e)
  | Equiv (Predicate f arguments) (Compare r a b) =>
      defining f arguments [a; b] (Comparison parameters r a b)
  | _ => None
  end.

Definition given_to (parameters : list name) (arguments : list R) : state :=
  fun x => match entry_for (combine parameters arguments) x with Some v => v | None => 0 end.

Definition interpreting (table : list (name * meaning)) : interpretation :=
  ordinary
    (fun f arguments =>
       match entry_for table f with
       | Some (Value parameters e) => value standard e (given_to parameters arguments)
       | _ => 0
       end)
    (fun p arguments =>
       match entry_for table p with
       | Some (Comparison parameters r a b) =>
           holds standard (Compare r a b) (given_to parameters arguments)
       | _ => False
       end).

Lemma explicit_value table parameters s e : is_explicit parameters e = true ->
  value standard e (given_to parameters (map s parameters)) = value (interpreting table) e s.
Proof.
  induction e; cbn [is_explicit value]; intro explicit; split_tests;
    rewrite ?IHe, ?IHe1, ?IHe2 by easy; try easy.
  unfold given_to. induction parameters as [|y rest IH]; [easy|]. simpl in *.
  destruct (String.eqb_spec x y); [congruence | auto].
Qed.

Lemma plain_undefined functions predicates f arguments : is_plain f = true ->
  applied (ordinary functions predicates) f arguments = functions f arguments /\
  asserted (ordinary functions predicates) f arguments = predicates f arguments.
Proof.
  intro plain. unfold applied, asserted. cbn [function predicate ordinary]. split.
  - destruct (builtin_named f) as [g|] eqn:named; [|easy].
    apply builtin_named_name in named as ->. now destruct g.
  - destruct f as [|c f]; [easy|]. unfold is_plain in plain. cbn [without_prefix] in *.
    now destruct (Ascii.eqb _ c).
Qed.

Lemma meaning_holds table f meant p : entry_for table f = Some meant ->
  forall parameters s, meaning_in parameters p = Some (f, meant) -> holds (interpreting table) p s.
Proof.
  intro found. induction p; intros parameters s; try discriminate; cbn [meaning_in].
  3: intros inner v; eauto.
  1: destruct r, a; try discriminate.
  2: clear IHp1 IHp2; destruct p1; try discriminate; destruct p2; try discriminate.
  all: match goal with |- (if ?test then _ else _) = _ -> _ => destruct test eqn:checked end;
    intros [= -> <-]; apply both_true in checked
      as [[[plain _]%both_true ->%terms_eqb_eq]%both_true body];
    cbn [all] in body; split_tests; cbn [holds value related]; rewrite map_map.
  - unfold interpreting at 1. rewrite (proj1 (plain_undefined _ _ _ _ plain)), found.
    now apply explicit_value.
  - unfold interpreting at 1. rewrite (proj2 (plain_undefined _ _ _ _ plain)), found.
    cbn [holds]. now rewrite !(explicit_value table parameters s).
Qed.

(** * Refutations *)

Definition value_in (p : formula) : option (name * term) :=
  match p with Compare Equal (Var x) e => Some (x, e) | _ => None end.

Definition gathered {A} (read : formula -> option A) : list formula -> list A :=
  flat_map (fun p => match read p with Some item => [item] | None => [] end).

Lemma gathered_In {A} (read : formula -> option A) formulas p item :
  In p formulas -> read p = Some item -> In item (gathered read formulas).
Proof. intros ? found. apply in_flat_map. exists p. rewrite found. simpl. auto. Qed.

(** Each assumption gives a variable of its own a value in which no variable occurs, or a symbol of
    its own a meaning. *)
Definition can_all_hold (assumptions : list formula) : bool :=
  distinct (map fst (gathered value_in assumptions)) &&&
  distinct (map fst (gathered (meaning_in []) assumptions)) &&&
  all (fun p => match value_in p with
                | Some (_, e) => negb (term_any_free (fun _ => true) e)
                | None => if meaning_in [] p then true else false
                end) assumptions.

Lemma can_all_hold_sound assumptions :
  can_all_hold assumptions = true ->
  exists table s, forall p, In p assumptions -> holds (interpreting table) p s.
Proof.
  intros [[valued meant]%both_true shaped]%both_true.
  exists (gathered (meaning_in []) assumptions). set (M := interpreting _).
  exists (mapped_state M (entry_for (gathered value_in assumptions)) (fun _ => 0)).
  intros p listed. apply (all_true _ _ _ shaped) in listed as shape.
  destruct (value_in p) as [[x e]|] eqn:read.
  - pose proof (entry_once _ _ _ valued (gathered_In _ _ _ _ listed read)) as found.
    destruct p as [| |[] [] ?| | | | | | | | | |]; try discriminate read. injection read as -> ->.
    cbn [holds related value]. unfold mapped_state at 1. rewrite found. split_tests.
    now apply (value_same _ (fun _ => true)).
  - destruct (meaning_in [] p) as [[f ?]|] eqn:means; [|easy].
    eapply meaning_holds, means. eapply entry_once, gathered_In; eassumption.
Qed.

(** The goal is [exists y1 ..., W /\ ~ p], and no [y] has a value already. *)
Fixpoint describes_failure (valued : equations) (goal p : formula) : bool :=
  match goal with
  | ThereExists y body => negb (defines valued y) &&& describes_failure valued body p
  | And _ denied => formula_eqb denied (Not p)
  | _ => false
  end.

Definition refutes (assumptions : list formula) (goal p : formula) : bool :=
  can_all_hold assumptions &&&
  (formula_eqb goal (Not p) ||| describes_failure (gathered value_in assumptions) goal p).

Lemma entails_failure {assumptions goal} p :
  entails assumptions [goal] -> refutes assumptions goal p = true ->
  exists functions predicates s, ~ holds (ordinary functions predicates) p s.
Proof.
  intros follows [(table & s & given)%can_all_hold_sound shape]%both_true.
  enough (exists z, ~ holds (interpreting table) p z) by (do 2 eexists; eassumption).
  destruct (follows _ s given) as (q & [<-|[]] & denial). clear follows given.
  destruct (formula_eqb goal (Not p)) eqn:plain; [apply formula_eqb_eq in plain as ->; eauto|].
  clear plain. revert s denial.
  induction goal; try discriminate shape; cbn [describes_failure] in shape.
  - apply formula_eqb_eq in shape as ->. intros s [_ denial]. eauto.
  - split_tests. intros s [v ?]. eauto.
Qed.

Lemma entails_not_valid {assumptions goal} p :
  entails assumptions [goal] -> refutes assumptions goal p = true -> ~ valid p.
Proof.
  intros follows (? & ? & s & fails)%(entails_failure p follows) always. apply fails, always.
Qed.
