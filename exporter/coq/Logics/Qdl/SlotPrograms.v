(** QdL programs as the slots see them: with [all] runs and maybe more, or else with only true ones.
    The latter serves for a whole population alone. *)

From DL Require Export Logics.Qdl.Census.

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

Definition without_slots (bound : binders) (outer : standing) : standing :=
  fold_left (fun outer '(i, sort) => (Var i, sort, None) :: outer) bound outer.

Definition few_and_distinct (bound : binders) : bool :=
  Nat.leb (length bound) 4 &&& no_repeats (map fst bound).

Section Programs.
  (** [condition] reduces a formula inside a program, which fills no slot. *)
  Variables (c : census) (room : nat) (condition : standing -> qdl -> bool -> option formula).

  (** A choice among the slots for each variable, and an object without one where there may be any.
      *)
  Fixpoint for_some (open : binders) (all : bool) (body : standing -> option program)
    (bound : standing) :=
    match open with
    | [] => body bound
    | (i, sort) :: rest =>
        let? own := slots c sort in
        let other := if all &&& (reserved c ||| negb (is_population c)) then [None] else [] in
        match all_some (map (fun k => for_some rest all body ((Var i, sort, k) :: bound))
          (map Some own ++ other)) with
        | Some (first :: others) => Some (fold_left Choice others first)
        | _ => None
        end
    end.

  (** A value that the slots do not fix is any that may be right. *)
  Definition set_term (x : name) (e : term) (all : bool) (bound : standing) : program :=
    match slot_value c bound false e with
    | Known v => Assign x v
    | _ =>
        let any := "object__0" in
        sequence [AssignAny any;
          Test (slot_atom c room bound (Compare Equal (Var any) e) (negb all));
                  Assign x (Var any)]
    end.

  Definition set_value (x : name) (v : new_value) (all : bool) (bound : standing) :
    option program :=
    match v with
    | Always e => Some (set_term x e all bound)
    | Conditional q yes no =>
        let? passes := condition bound q (negb all) in
        let? fails := condition bound q all in
        Some (Choice (Sequence (Test passes) (set_term x yes all bound))
                     (Sequence (Test (Not fails)) (set_term x no all bound)))
    end.

  (** The function and arguments of a place, and where the slots have it. A function to objects
      keeps its sort, and the reserve is not created. *)
  Definition target (binds : binders) (place : term) (v : new_value) (outer : standing) :=
    let bound := without_slots binds outer in
    let fits e :=
      match sort_of c bound place, sort_of c bound e with
      | None, _ => true
      | Some wanted, Some sort => String.eqb wanted sort
      | _, _ => false
      end in
    match place with
    | Apply f arguments =>
        let is_spare i := is_population c &&& reserved c &&& String.eqb f "E" &&&
                          match slot_of bound i with Some (Some _) => false | _ => true end in
        if String.prefix "\" f ||| any is_spare arguments |||
           negb match v with Always e => fits e | Conditional _ yes no => fits yes &&& fits no end
        then None
        else Some (f, arguments, map snd (filter (fun it =>
               String.eqb (fst it) f &&& Nat.eqb (length (snd it)) (length arguments)) (places c)))
    | _ => None
    end.

  (** Binds each variable that is an argument to its slot. Gives the other variables, and equations
      for the other arguments, unless the place is plainly not meant. *)
  Fixpoint matched (arguments : list (term * nat)) (open : binders) (equal : list formula)
    (bound : standing) :=
    match arguments with
    | [] => Some (Some (open, equal, bound))
    | (t, k) :: rest =>
        let is_it (it : name * name) := term_eqb (Var (fst it)) t in
        match find is_it open with
        | Some (_, sort) =>
            let? own := slots c sort in
            if any (Nat.eqb k) own
            then matched rest (filter (fun it => negb (is_it it)) open) equal
              ((t, sort, Some k) :: bound)
            else Some None
        | None =>
            let is_known := match slot_of bound t with Some (Some j) =>
              Nat.eqb j k | _ => false end in
            matched rest open (if is_known then equal else equal ++ [Compare Equal t (number c k)])
              bound
        end
    end.

  (** The place takes the value for some objects that give it. If there are none, it stays. Where
      the assignment runs only once, [writer] gives a free slot for the object that writes. *)
  Definition update_place (writer : name -> option nat) binds arguments (v : new_value)
    (old new : name)
      (all : bool) (outer : standing) : option (program * list nat) :=
    let keep := Assign new (Var old) in
    match matched arguments binds [] outer with
    | None => None
    | Some None => Some (keep, [])
    | Some (Some (open, [], bound)) => let? a := for_some open all (set_value new v all) bound in
    Some (a, [])
    | Some (Some (open, equal, bound)) =>
        let hit := QPlain (connected true equal) in
        let write bound :=
          let? passes := condition bound hit (negb all) in
          option_map (Sequence (Test passes)) (set_value new v all bound) in
        let? missed := condition bound (for_all_objects open (QNot hit)) (negb all) in
        let finish a used := let? a := a in Some (Choice a (Sequence (Test missed) keep), used) in
        match map (fun '(i, sort) => (i, sort, writer sort)) open with
        | [(i, sort, Some k)] => finish (write ((Var i, sort, Some k) :: bound)) [k]
        | _ => finish (for_some open all write bound) []
        end
    end.

  (** All places change at once, each by way of a variable such as [f__12]. *)
  Definition update_slots (free : nat -> list nat -> name -> option nat) (binds : binders)
      (changes : list (term * new_value)) (all : bool) bound taken : option (program * list nat) :=
    let each_place '(place, v) :=
      let? (f, arguments, where_at) := target binds place v bound in
      Some (map (fun at_slots => (f, arguments, v, at_slots)) where_at) in
    let next so_far '(f, arguments, v, at_slots) :=
      let? (computed, stored, taken) := so_far in
      let (old, new) := (slot_copy f at_slots, slot_copy (String.append f "_") at_slots) in
      let? (step, used) := update_place (free (list_max (map S at_slots)) taken) binds
                             (combine arguments at_slots) v old new all bound in
      Some (step :: computed, (old, Var new) :: stored, used ++ taken) in
    let? each := all_some (map each_place changes) in
    let? (computed, stored, taken) := fold_left next (concat each) (Some ([], [], taken)) in
    let whole := sequence (rev computed ++ assignments_of (rev stored)) in
    if few_and_distinct binds &&& no_repeats (map fst stored)
    then Some (if chooses whole then Sequence whole (Test (consistent c)) else whole, taken)
    else None.

  (** A place has distinct quantified variables for its arguments, and its rate reads no other one.
      If all objects must have a solution, the system is affine. *)
  Definition slot_rates (binds : binders) (rates : list (term * term)) (must_exist : bool) outer :=
    let bound := without_slots binds outer in
    let equations '(place, e) :=
      let? (stem, arguments, where_at) :=
        match place with
        | Var x => let? x := as_real bound x in Some (x, [], [[]])
        | _ => target binds place (Always e) bound
        end in
      all_some (map (fun at_slots : list nat =>
        match matched (combine arguments at_slots) binds [] bound with
        | None => None
        | Some None => Some []
        | Some (Some (open, _, bound)) =>
            match Nat.eqb (length open + length at_slots) (length binds) &&&
              outside (map fst (typed c)) stem,
                  slot_value c bound false e with
            | true, Known rate => Some [(if at_slots then stem else slot_copy stem at_slots, rate)]
            | _, _ => None
            end
        end) where_at) in
    let? each := all_some (map equations rates) in
    let system := concat (concat each) in
    if few_and_distinct binds &&& no_repeats (map fst system) &&&
      (if system then false else true) &&&
       (negb must_exist ||| is_affine system)
    then Some system else None.

  Fixpoint slot_program (a : qdl_program) (all : bool) (bound : standing) : option program :=
    match a with
    | QAssign x e => let? x := as_real bound x in Some (set_term x e all bound)
    | QAssignAny x => option_map AssignAny (as_real bound x)
    | QTest q => option_map Test (condition bound q (negb all))
    | QSequence a b => both_parts Sequence (slot_program a all bound) (slot_program b all bound)
    | QChoice a b => both_parts Choice (slot_program a all bound) (slot_program b all bound)
    | QLoop a => option_map Loop (slot_program a all bound)
    | WithObject n sort a => for_some [(n, sort)] all (slot_program a all) bound
    | Evolve binds rates q =>
        let? system := slot_rates binds rates (negb all &&& reserved c) bound in
        option_map (Ode system) (condition bound (for_all_objects binds q) (negb all))
    | _ =>
        let? (binds, changes) := changes_of a in
        option_map fst (update_slots (fun _ _ _ => None) binds changes all bound [])
    end.
End Programs.
