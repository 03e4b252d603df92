(** The names in a piece of syntax, and the names that a reduction makes up. *)

From Coq Require Import DecimalString.
From DL Require Export Logics.Quantifiers.

Definition count_name (k : nat) : name := NilEmpty.string_of_uint (Nat.to_uint k).

(** [next__0] *)
Definition own_name (stem : string) (k : nat) : name := (stem ++ "__" ++ count_name k)%string.

Definition own_names (stem : string) (count : nat) : list name := map (own_name stem) (seq 0 count).

(** * Sets of names, in dlcheck's order. What is needed of one is checked where it is used. *)

Fixpoint insert (x : name) (names : list name) : list name :=
  match names with
  | [] => [x]
  | y :: rest =>
      if String.eqb x y then names
      else if String.ltb x y then x :: names else y :: insert x rest
  end.

Definition insert_all (more found : list name) : list name := fold_right insert found more.

(** A built-in function is not a name. *)
Definition insert_symbol (f : name) (found : list name) : list name :=
  if String.prefix "\" f then found else insert f found.

Fixpoint term_names (e : term) (found : list name) : list name :=
  match e with
  | Var x => insert x found
  | Num _ => found
  | Neg a | Pow a _ | Root a _ | Abs a => term_names a found
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b => term_names a (term_names b found)
  | Apply f arguments => fold_right term_names (insert_symbol f found) arguments
  end.

Definition equations_names (system : equations) (found : list name) : list name :=
  fold_right (fun '(x, e) found => insert x (term_names e found)) found system.

Fixpoint formula_names (p : formula) (found : list name) : list name :=
  match p with
  | Truth | Falsity => found
  | Compare _ a b => term_names a (term_names b found)
  | Predicate f arguments => term_names (Apply f arguments) found
  | Not p => formula_names p found
  | And p q | Or p q | Imply p q | Equiv p q => formula_names p (formula_names q found)
  | ForAll x p | ThereExists x p => insert x (formula_names p found)
  | Box a p | Diamond a p => program_names a (formula_names p found)
  end
with program_names (a : program) (found : list name) : list name :=
  match a with
  | Assign x e => insert x (term_names e found)
  | AssignAny x => insert x found
  | Test p => formula_names p found
  | Ode system domain => equations_names system (formula_names domain found)
  | Sequence a b | Choice a b => program_names a (program_names b found)
  | Loop a | DualGame a => program_names a found
  end.

Fixpoint extended_program_names (a : extended_program) (found : list name) : list name :=
  match a with
  | Hybrid a => program_names a found
  | Flow inputs system q | Jump inputs system q =>
      insert_all inputs (program_names (Ode system q) found)
  | AssignAll assignments => equations_names assignments found
  | ExtSequence a b | ExtChoice a b => extended_program_names a (extended_program_names b found)
  | ExtLoop a => extended_program_names a found
  end.

Fixpoint extended_names (p : extended) (found : list name) : list name :=
  match p with
  | Plain p => formula_names p found
  | ExtNot p => extended_names p found
  | ExtAnd p q | ExtOr p q | ExtImply p q | ExtEquiv p q =>
      extended_names p (extended_names q found)
  | ExtForAll x p | ExtThereExists x p => insert x (extended_names p found)
  | ExtBox a p | ExtDiamond a p | BoxAlways a p | DiamondEventually a p | BoxEventually a p
  | DiamondAlways a p | AlmostAlways a p => extended_program_names a (extended_names p found)
  | AlmostAlwaysIn a moved p => insert_all moved (extended_program_names a (extended_names p found))
  | Closure moved p => insert_all moved (extended_names p found)
  end.

(** What the programs anywhere inside may write. *)
Fixpoint formula_written (p : formula) (found : list name) : list name :=
  match p with
  | Not p | ForAll _ p | ThereExists _ p => formula_written p found
  | And p q | Or p q | Imply p q | Equiv p q => formula_written p (formula_written q found)
  | Box a p | Diamond a p => program_written a (formula_written p found)
  | _ => found
  end
with program_written (a : program) (found : list name) : list name :=
  match a with
  | Assign x _ | AssignAny x => insert x found
  | Test p => formula_written p found
  | Ode system domain => insert_all (map fst system) (formula_written domain found)
  | Sequence a b | Choice a b => program_written a (program_written b found)
  | Loop a | DualGame a => program_written a found
  end.

Fixpoint extended_written (a : extended_program) (found : list name) : list name :=
  match a with
  | Hybrid a => program_written a found
  | Flow _ system q | Jump _ system q => program_written (Ode system q) found
  | AssignAll assignments => insert_all (map fst assignments) found
  | ExtSequence a b | ExtChoice a b => extended_written a (extended_written b found)
  | ExtLoop a => extended_written a found
  end.

Definition outside (names : list name) (x : name) : bool := negb (member names x).

(** * Whether a variable or predicate that is wanted occurs, free or bound *)

Section Occurs.
  Variable wanted : name -> bool.

  Definition in_equations (system : equations) : bool :=
    any (fun '(x, e) => wanted x ||| term_any_free wanted e) system.

  (** [\differentiable_f] is about functions, so it is no predicate of its own. *)
  Fixpoint in_formula (p : formula) : bool :=
    match p with
    | Truth | Falsity => false
    | Compare _ a b => term_any_free wanted a ||| term_any_free wanted b
    | Predicate f arguments =>
        (negb (String.prefix "\" f) &&& wanted f) ||| any (term_any_free wanted) arguments
    | Not p => in_formula p
    | And p q | Or p q | Imply p q | Equiv p q => in_formula p ||| in_formula q
    | ForAll x p | ThereExists x p => wanted x ||| in_formula p
    | Box a p | Diamond a p => in_program a ||| in_formula p
    end
  with in_program (a : program) : bool :=
    match a with
    | Assign x e => wanted x ||| term_any_free wanted e
    | AssignAny x => wanted x
    | Test p => in_formula p
    | Ode system domain => in_equations system ||| in_formula domain
    | Sequence a b | Choice a b => in_program a ||| in_program b
    | Loop a | DualGame a => in_program a
    end.

  Fixpoint in_extended_program (a : extended_program) : bool :=
    match a with
    | Hybrid a => in_program a
    | Flow inputs system q | Jump inputs system q =>
        any wanted inputs ||| (in_equations system ||| in_formula q)
    | AssignAll assignments => in_equations assignments
    | ExtSequence a b | ExtChoice a b => in_extended_program a ||| in_extended_program b
    | ExtLoop a => in_extended_program a
    end.

  Fixpoint in_extended (p : extended) : bool :=
    match p with
    | Plain p => in_formula p
    | ExtNot p | Closure _ p => in_extended p
    | ExtAnd p q | ExtOr p q | ExtImply p q | ExtEquiv p q => in_extended p ||| in_extended q
    | ExtForAll x p | ExtThereExists x p => wanted x ||| in_extended p
    | ExtBox a p | ExtDiamond a p | BoxAlways a p | DiamondEventually a p | BoxEventually a p
    | DiamondAlways a p | AlmostAlways a p | AlmostAlwaysIn a _ p =>
        in_extended_program a ||| in_extended p
    end.

  Lemma in_time_occurs a : in_extended_program (untimed (in_time a)) = in_extended_program a.
  Proof.
    induction a as [a| | | | | |]; simpl; rewrite ?IHa, ?IHa1, ?IHa2; trivial.
    induction a; simpl; now rewrite ?IHa, ?IHa1, ?IHa2.
  Qed.

  Lemma in_formula_free p : in_formula p = false ->
    forall some, (forall x, some x = wanted x) -> any_free some p = false.
  Proof.
    induction p using formula_induction with (P0 := fun a => in_program a = false ->
      forall some, (forall x, some x = wanted x) -> program_any_free some a = false);
      intros absent some same; apply functional_extensionality in same; subst some;
      simpl in *; trivial; split_tests; rewrite ?IHp, ?IHp0, ?IHp1, ?IHp2; trivial.
    1, 2: intro y; compare_names.
    unfold in_equations in H. now rewrite H.
  Qed.
End Occurs.

Lemma member_outside (wanted : name -> bool) names x :
  any wanted names = false -> wanted x = true -> member names x = false.
Proof.
  intros none ?. apply not_true_is_false. intros ?%member_In%(any_false _ _ _ none). congruence.
Qed.

Fixpoint no_repeats (names : list name) : bool :=
  match names with [] => true | x :: rest => negb (member rest x) &&& no_repeats rest end.

Lemma no_repeats_function {A} (table : list (name * A)) x a b :
  no_repeats (map fst table) = true -> In (x, a) table -> In (x, b) table -> a = b.
Proof.
  induction table as [|entry rest IH]; [easy|]. intros [new%negb_true_iff others]%both_true.
  intros [->|first] [second|second]; [congruence | | subst entry | auto];
    [apply (in_map fst), member_In in second as listed | apply (in_map fst), member_In in first
      as listed];
    destruct (eq_true_false_abs _ listed new).
Qed.

Lemma among_member names x : among names x = member names x.
Proof. induction names as [|y rest IH]; simpl; [easy|]. now rewrite IH. Qed.

(** A state that has given values for a few names. *)
Lemma values_chosen (pairs : list (name * R)) s : no_repeats (map fst pairs) = true ->
  exists z, same_except (member (map fst pairs)) s z /\ forall x v, In (x, v) pairs -> z x = v.
Proof.
  induction pairs as [|[x v] rest IH]; [now exists s|].
  intros [new%negb_true_iff (z & same & chosen)%IH]%both_true. exists (update z x v). split.
  - intros y [other ?]%both_false. unfold update. simpl in other. rewrite other. auto.
  - intros y w [[= <- <-]|listed]; [apply update_here|]. rewrite update_elsewhere; [auto|].
    intros ->. apply (in_map fst), member_In in listed. exact (eq_true_false_abs _ listed new).
Qed.
