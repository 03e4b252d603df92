(** Plain syntax means the same whatever the variables, functions and predicates that it lacks
    stand for. *)

From DL Require Export Interpretation Logics.Reinterpret.

Section Lacks.
  Variable own : name -> bool.

  Lemma any_insert x names : any own (insert x names) = own x ||| any own names.
  Proof.
    induction names as [|y rest IH]; [easy|]. cbn [insert].
    destruct (String.eqb_spec x y) as [->|_]; [|destruct (String.ltb x y); [easy|]]; cbn [any];
      rewrite ?IH; [now destruct (own y) | now destruct (own x), (own y)].
  Qed.

  Definition is_own_symbol (f : name) : bool := negb (String.prefix "\" f) &&& own f.

  Lemma any_insert_symbol f names :
    any own (insert_symbol f names) = is_own_symbol f ||| any own names.
  Proof. unfold insert_symbol, is_own_symbol. destruct (prefix _ f); [easy | apply any_insert]. Qed.

  (** The interpretations differ at most in the symbols that are [own]. *)
  Record agree (M M' : interpretation) : Prop := {
    same_inverse : inv M = inv M';
    same_root : root M = root M';
    same_function : forall f values, is_own_symbol f = false ->
      applied M f values = applied M' f values;
    same_predicate : forall p values, is_own_symbol p = false ->
      asserted M p values <-> asserted M' p values
  }.

  Lemma agree_refl M : agree M M.
  Proof. easy. Qed.

  Variables M M' : interpretation.
  Hypothesis same : agree M M'.

  Definition term_unaffected (e : term) : Prop :=
    term_any_free own e = false /\ forall s, value M e s = value M' e s.

  Lemma arguments_lack arguments found :
    every (fun e => forall found, any own (term_names e found) = false ->
                      any own found = false /\ term_unaffected e) arguments ->
    any own (fold_right term_names found arguments) = false ->
    any own found = false /\ any (term_any_free own) arguments = false /\
    forall s, map (fun e => value M e s) arguments = map (fun e => value M' e s) arguments.
  Proof.
    induction arguments as [|e rest IH]; [easy|]. cbn [every fold_right any map].
    intros [first others] [(? & ? & ?)%(IH others) [-> ?]]%first.
    repeat split; trivial. intro. f_equal; auto.
  Qed.

  Lemma term_lacks e : forall found, any own (term_names e found) = false ->
    any own found = false /\ term_unaffected e.
  Proof.
    induction e using term_induction; intros found none; unfold term_unaffected;
      cbn [term_names term_any_free value] in *;
        rewrite ?(same_inverse _ _ same), ?(same_root _ _ same).
    1: rewrite any_insert in none; now split_tests.
    1: easy.
    all: try (apply IHe in none as (? & -> & ?); repeat split; congruence).
    all: try (apply IHe1 in none as ((? & -> & ?)%IHe2 & -> & ?); repeat split; congruence).
    apply (arguments_lack _ _ H) in none as (none & ? & values). rewrite any_insert_symbol in none.
    split_tests. repeat split; trivial. intro. rewrite values. now apply same.
  Qed.

  Lemma equations_lack system found : any own (equations_names system found) = false ->
    any own found = false /\ in_equations own system = false /\
    forall flow t, solves M system flow t <-> solves M' system flow t.
  Proof.
    intro none. enough (any own found = false /\ in_equations own system = false /\
                        forall x e, In (x, e) system -> term_unaffected e) as (? & ? & each).
    { do 2 (split; [easy|]). intros flow t. unfold solves.
      split; intros solved x; specialize (solved x); destruct (lookup system x) eqn:listed; trivial;
        apply lookup_In, each in listed as [_ equal]; [rewrite <- equal | rewrite equal]; easy. }
    induction system as [|[x e] rest IH]; [easy|]. cbn [equations_names fold_right] in none.
    rewrite any_insert in none.
    apply both_false in none as [other [(? & ? & ?)%IH kept]%term_lacks].
    split; [easy|]. split; [|intros ? ? [[= <- <-]|]; eauto].
    unfold in_equations. cbn [any]. now rewrite other, (proj1 kept).
  Qed.

  Lemma syntax_lacks :
    (forall p found, any own (formula_names p found) = false ->
       any own found = false /\ in_formula own p = false /\ forall s, holds M p s <->
         holds M' p s) /\
    (forall a found, any own (program_names a found) = false ->
       any own found = false /\ in_program own a = false /\
       forall who X s, wins M who a X s <-> wins M' who a X s).
  Proof.
    apply syntax_induction; intros; cbn [formula_names program_names in_formula in_program] in *;
      fold (in_formula own) (in_program own).
    4: { apply arguments_lack in H as (none & -> & values);
      [|apply every_In; auto using term_lacks].
         rewrite any_insert_symbol in none. apply both_false in none as [foreign ?].
         fold (is_own_symbol p). rewrite foreign. do 2 (split; [easy|]). intro. cbn [holds].
         rewrite values. now apply same. }
    all: repeat match goal with
         | none : any own (insert _ _) = false |- _ =>
             rewrite any_insert in none; apply both_false in none as [-> none]
         | none : any own (term_names _ _) = false |- _ => apply term_lacks in none
           as (none & -> & ?)
         | none : any own (equations_names _ _) = false |- _ =>
             apply equations_lack in none as (none & -> & ?)
         | IH : forall found, any own (?names found) = false ->
           _, none : any own (?names _) = false |- _ =>
             apply IH in none as (none & -> & ?); clear IH
         end; do 2 (split; [easy|]); intros; cbn [holds wins]; try destruct who;
           unfold picks, flows_to;
      repeat match goal with equal : forall _, _ |- _ => setoid_rewrite equal; clear equal end;
      try reflexivity; now apply wins_iff.
  Qed.

  Definition lacks (p : formula) : Prop := exists found, any own (formula_names p found) = false.

  Notation linked := (same_except own).

  Definition same_numbers (F F' : state -> R) : Prop := forall s z, linked s z -> F s = F' z.
  Definition same_truth (P P' : state -> Prop) : Prop := forall s z, linked s z -> P s <-> P' z.

  Lemma sides_kept r a b : lacks (Compare r a b) ->
    same_numbers (value M a) (value M' a) /\ same_numbers (value M b) (value M' b).
  Proof.
    intros [found ((_ & ? & second)%term_lacks & ? & first)%term_lacks].
    split; intros s z ?; rewrite ?first, ?second; now apply (value_same _ own).
  Qed.

  Lemma formula_kept p : lacks p -> same_truth (holds M p) (holds M' p).
  Proof.
    intros [found (_ & absent & equal)%syntax_lacks] s z link. rewrite equal.
    apply (holds_same _ own _ _ _ link). now apply (in_formula_free own).
  Qed.

  Lemma program_kept who a X Y : lacks (Box a Truth) -> same_truth X Y ->
    same_truth (wins M who a X) (wins M' who a Y).
  Proof.
    intros [found (_ & absent & equal)%(proj2 syntax_lacks a)] goals s z link. rewrite equal.
    assert (simulates M' linked a a) as follows.
    { clear equal link s z.
      induction a; pose proof (runs_mimic own M' M' (alike_refl _ _) _ absent) as mimic;
        simulate M';
        cbn [in_program] in absent; split_tests; auto; intros s z z' link%same_except_sym ran;
        destruct (mimic _ _ _ link ran) as (? & ? & ?%same_except_sym); eauto. }
    split; apply follows; auto using same_except_sym; intros u v ?; apply goals;
      auto using same_except_sym.
  Qed.
End Lacks.

Section Absent.
  Variable own : name -> bool.
  Let same := agree_refl own standard.

  Lemma pieces_lack pieces :
    any own (fold_right formula_names [] pieces) = false -> every (lacks own) pieces.
  Proof.
    induction pieces as [|p rest IH]; [easy|]. intro none.
    split; [eexists; exact none | now apply IH, (proj1 (syntax_lacks _ _ _ same) p)].
  Qed.

  Lemma target_lacks x e : lacks own (Compare Equal (Var x) e) -> own x = false.
  Proof. now intros [found (_ & ? & _)%(term_lacks _ _ _ same (Var x))]. Qed.

  Lemma binder_lacks x : lacks own (ForAll x Truth) -> own x = false.
  Proof. now intros [found (_ & ? & _)%(term_lacks _ _ _ same (Var x))]. Qed.
End Absent.
