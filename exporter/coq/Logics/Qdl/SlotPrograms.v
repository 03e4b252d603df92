(** QdL programs as the slots see them: with [all] runs and maybe more, or else with only true ones.
    The latter serves for a whole population alone. *)

From DL Require Export Logics.Qdl.Tasks.

(** What a place becomes. *)
Inductive new_value := Always (e : term) | Conditional (condition : qdl) (yes no : term).

Definition changes_of (a : qdl_program) : option (binders * list (term * new_value)) :=
  match a with
  | Update binds changes => Some (binds, map (fun it => (fst it, Always (snd it))) changes)
  | UpdateIf i sort place q yes no => Some ([(i, sort)], [(place, Conditional q yes no)])
  | _ => None
  end.

Fixpoint formula_chooses (p : formula) : bool :=
  match p with
  | Not p | ForAll _ p | ThereExists _ p => formula_chooses p
  | And p q | Or p q | Imply p q | Equiv p q => formula_chooses p ||| formula_chooses q
  | Box a p | Diamond a p => chooses a ||| formula_chooses p
  | _ => false
  end
with chooses (a : program) : bool :=
  match a with
  | Assign _ _ => false
  | AssignAny _ => true
  | Test p | Ode _ p => formula_chooses p
  | Sequence a b | Choice a b => chooses a ||| chooses b
  | Loop a | DualGame a => chooses a
  end.

Definition for_all_objects (bound : binders) (p : qdl) : qdl :=
  fold_right (fun '(i, sort) => ForAllObjects i sort) p bound.

(** A variable, or a function at some arguments. *)
Inductive spot (A : Type) := AtVariable (x : name) | AtPlace (f : name) (arguments : list A).
Arguments AtVariable {A}.
Arguments AtPlace {A}.

Definition arguments_of {A} (s : spot A) : list A :=
  match s with AtVariable _ => [] | AtPlace _ arguments => arguments end.

Definition with_arguments {A B} (s : spot A) (arguments : list B) : spot B :=
  match s with AtVariable x => AtVariable x | AtPlace f _ => AtPlace f arguments end.

Definition variable_for (s : spot nat) : name :=
  match s with AtVariable x => x | AtPlace f at_slots => slot_copy f at_slots end.

(** A spot whose arguments are quantified variables, with its rate. *)
Definition motion : Type := spot (name * name) * term.

Definition names_binder (t : term) (binder : name * name) : bool := term_eqb (Var (fst binder)) t.

Section Programs.
  (** [condition] reduces a formula inside a program, which fills no slot. *)
  Variables (c : census) (room : nat) (condition : standing -> qdl -> bool -> option formula).

  Definition can_bind_all (binds : binders) : bool :=
    all (can_bind c) binds &&& no_repeats (map fst binds).

  (** A choice among the slots, and an object without one where there may be any. *)
  Definition for_one (i sort : name) (all : bool) (body : standing -> option program)
    (bound : standing) : option program :=
    match all_some (map (fun k => body ((Var i, sort, k) :: bound))
                        (options c sort (all &&& (reserved c ||| negb (is_population c))))) with
    | Some (first :: others) => Some (fold_left Choice others first)
    | _ => None
    end.

  Definition for_some (open : binders) (all : bool) (body : standing -> option program) :=
    fold_right (fun binder => for_one (fst binder) (snd binder) all) body open.

  (** * Assignments *)

  (** A value that the slots do not fix is any that may be right. *)
  Definition set_term (x : name) (e : term) (all : bool) (bound : standing) : option program :=
    if term_any_free is_own e then None else
    match slot_value c bound false e with
    | Known v => Some (Assign x v)
    | _ =>
        let any := "object__0" in
        let fits := slot_atom c room bound (Compare Equal (Var any) e) (negb all) in
        Some (sequence [AssignAny any; Test fits; Assign x (Var any)])
    end.

  Definition set_value (x : name) (v : new_value) (all : bool) (bound : standing) :
    option program :=
    match v with
    | Always e => set_term x e all bound
    | Conditional q yes no =>
        let? passes := condition bound q (negb all) in
        let? fails := condition bound q all in
        let? yes := set_term x yes all bound in
        let? no := set_term x no all bound in
        Some (Choice (Sequence (Test passes) yes) (Sequence (Test (Not fails)) no))
    end.

  (** A function to objects keeps its sort, and the reserve is not created. *)
  Definition can_write (binds : binders) (bound : standing) (change : term * new_value) : bool :=
    match fst change with
    | Apply f arguments =>
        let sort_within e :=
          match find (names_binder e) binds with
          | Some binder => Some (snd binder)
          | None => sort_of c bound e
          end in
        let fits e :=
          match value_sort c f, sort_within e with
          | None, _ => true
          | Some wanted, Some sort => String.eqb wanted sort
          | _, _ => false
          end in
        let has_slot i := match slot_of bound i with Some (Some _) => true | _ => false end in
        is_function c f (length arguments) &&& negb (any (term_any_free is_own) arguments) &&&
        match snd change with Always e => fits e | Conditional _ yes no => fits yes &&& fits no end
        &&& (negb (reserved c &&& is_existence (fst change)) |||
             if binds then negb (is_population c) ||| all has_slot arguments else false)
    | _ => false
    end.

  (** Binds each variable that is an argument to its slot. Gives the other variables, and the other
      arguments, unless the place is plainly not meant. *)
  Fixpoint matched (arguments : list (term * nat)) (open : binders) (bound : standing) :
    option (binders * list (term * nat) * standing) :=
    match arguments with
    | [] => Some (open, [], bound)
    | (t, k) :: rest =>
        match find (names_binder t) open with
        | Some (i, sort) =>
            if String.eqb (sort_at c k) sort
            then matched rest (filter (fun it => negb (String.eqb (fst it) i)) open)
                   ((Var i, sort, Some k) :: bound)
            else None
        | None =>
            let is_known :=
              match slot_of bound t with Some (Some j) => Nat.eqb j k | _ => false end in
            let? (open, equal, bound) := matched rest open bound in
            Some (open, if is_known then equal else (t, k) :: equal, bound)
        end
    end.

  Definition hit (equal : list (term * nat)) (stronger : bool) (bound : standing) : formula :=
    connected true (map (fun it =>
      slot_atom c room bound (Compare Equal (fst it) (number c (snd it))) stronger) equal).

  Fixpoint missed (open : binders) equal (stronger : bool) (bound : standing) : formula :=
    match open with
    | [] => Not (hit equal (negb stronger) bound)
    | (i, sort) :: rest =>
        connected true (map (fun k => missed rest equal stronger ((Var i, sort, k) :: bound))
                            (options c sort (is_population c &&& reserved c)))
    end.

  (** A function, the arguments and the value of an assignment to it, and some slots. *)
  Record write := Write {
    written : name; written_at : list term; written_value : new_value; written_slots : list nat
  }.

  Definition old_name (it : write) : name := slot_copy (written it) (written_slots it).
  Definition new_name (it : write) : name := next_copy (written it) (written_slots it).

  Definition writes_of : list (term * new_value) -> list write :=
    flat_map (fun change =>
      match fst change with
      | Apply f arguments =>
          map (Write f arguments (snd change)) (tuples (repeat (all_slots c) (length arguments)))
      | _ => []
      end).

  (** The place takes the value for some objects that give it. If there are none, it stays. The
      object that writes takes a slot, where one is free. *)
  Definition update_place (binds : binders) (all : bool) (outer : standing) (it : write) :
    task program :=
    let keep := Assign (new_name it) (Var (old_name it)) in
    let set := set_value (new_name it) (written_value it) all in
    match matched (combine (written_at it) (written_slots it)) binds outer with
    | None => done (Some keep)
    | Some (open, [], bound) => done (for_some open all set bound)
    | Some (open, equal, bound) =>
        let attempt bound :=
          option_map (Sequence (Test (hit equal (negb all) bound))) (set bound) in
        let any_writer := done (for_some open all attempt bound) in
        mapped (fun a => Choice a (Sequence (Test (missed open equal (negb all) bound)) keep))
          match open with
          | [(i, sort)] =>
              above (list_max (map S (written_slots it)))
                (taking c sort (fun k => done (attempt ((Var i, sort, Some k) :: bound)))
                   any_writer)
          | _ => any_writer
          end
    end.

  (** All places change at once, each by way of a variable such as [f__12]. *)
  Definition update_slots (binds : binders) (changes : list (term * new_value)) (is_all : bool)
    (bound : standing) : task program :=
    let each := writes_of changes in
    let stored := map (fun it => (old_name it, Var (new_name it))) each in
    only_if (can_bind_all binds &&& all (can_write binds bound) changes &&&
             no_repeats (map new_name each) &&& independent stored)
      (mapped (fun computed =>
         let whole := sequence (computed ++ assignments_of stored) in
         if chooses whole then Sequence whole (Test (consistent c)) else whole)
       (one_by_one (map (update_place binds is_all bound) each))).

  (** * Flows *)

  (** A place has distinct quantified variables for its arguments, and its rate reads no other one.
      *)
  Definition motion_of (binds : binders) (bound : standing) (rate : term * term) : option motion :=
    let? s :=
      match fst rate with
      | Var x => if can_set bound x then Some (AtVariable x) else None
      | Apply f arguments =>
          if is_function c f (length arguments) &&& (if value_sort c f then false else true) &&&
             negb (reserved c &&& is_existence (fst rate))
          then option_map (AtPlace f)
                 (all_some (map (fun t => find (names_binder t) binds) arguments))
          else None
      | _ => None
      end in
    let own := map fst (arguments_of s) in
    let is_foreign x := is_own x ||| (member (map fst binds) x &&& outside own x) in
    if no_repeats own &&& negb (term_any_free is_foreign (Add (fst rate) (snd rate)))
    then Some (s, snd rate) else None.

  Definition slots_for (m : motion) : list (list nat) :=
    map (fun binder => slots c (snd binder)) (arguments_of (fst m)).

  Definition slot_rate (bound : standing) (m : motion) (at_slots : list nat) : valued term :=
    let own := map (fun it => (Var (fst (fst it)), snd (fst it), Some (snd it)))
                   (combine (arguments_of (fst m)) at_slots) in
    slot_value c (own ++ bound) false (snd m).

  Definition system_of (bound : standing) (motions : list motion) : option equations :=
    all_some (flat_map (fun m => map (fun at_slots =>
      match slot_rate bound m at_slots with
      | Known rate => Some (variable_for (with_arguments (fst m) at_slots), rate)
      | _ => None
      end) (tuples (slots_for m))) motions).

  Definition first_variable (m : motion) : name :=
    variable_for (with_arguments (fst m) (map (hd O) (slots_for m))).

  (** Each place has one rate. If all objects must have a solution, the system is affine. *)
  Definition slot_rates (binds : binders) (rates : list (term * term)) (must_exist : bool) bound :=
    let? motions := all_some (map (motion_of binds bound) rates) in
    let? system := system_of bound motions in
    if can_bind_all binds &&& no_repeats (map first_variable motions) &&&
       no_repeats (map fst system) &&& (negb must_exist ||| is_affine system)
    then Some system else None.

  Fixpoint slot_program (a : qdl_program) (all : bool) (bound : standing) : option program :=
    match a with
    | QAssign x e => if can_set bound x then set_term x e all bound else None
    | QAssignAny x => if can_set bound x then Some (AssignAny x) else None
    | QTest q => option_map Test (condition bound q (negb all))
    | QSequence a b => both_parts Sequence (slot_program a all bound) (slot_program b all bound)
    | QChoice a b => both_parts Choice (slot_program a all bound) (slot_program b all bound)
    | QLoop a => option_map Loop (slot_program a all bound)
    | WithObject n sort a =>
        if can_bind c (n, sort) then for_one n sort all (slot_program a all) bound else None
    | Evolve binds rates q =>
        let? system := slot_rates binds rates (negb all &&& reserved c) bound in
        option_map (Ode system) (condition bound (for_all_objects binds q) (negb all))
    | _ =>
        let? (binds, changes) := changes_of a in
        without_taking c (update_slots binds changes all bound)
    end.
End Programs.
