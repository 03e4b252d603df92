(** QdL in format 2: formulas, and modalities as goals. If the statement is false, the slots can be
    filled, in their order, with the objects that show it. *)

From DL Require Export Logics.Loops Logics.Qdl.SlotPrograms Logics.Qdl.Unmentioned.

Section Step.
  (** The reduction of formulas and of modalities, for what lies deeper. *)
  Variables (c : census) (room : nat) (of_formula : qdl -> bool -> standing -> task formula).
  Variable of_modality : bool -> qdl_program -> task formula -> standing -> task formula.

  Definition condition (bound : standing) (q : qdl) (stronger : bool) : option formula :=
    without_taking c (of_formula q stronger bound).

  Definition as_program := slot_program c room condition.

  (** The object has [E = 0], and is in no earlier slot. *)
  Definition is_uncreated (k : nat) : formula :=
    And (compare_zero Equal (Var (slot_copy "E" [k])))
        (connected true (map (fun j => Compare Unequal (number c j) (number c k)) (seq 0 k))).

  (** A goal about all objects, or an assumption about some, takes a free slot. In the other two
      cases every slot gives an instance, and so does a new object. *)
  Definition over_objects (i sort : name) (is_all stronger : bool)
    (body : standing -> task formula) (bound : standing) : task formula :=
    let within k := body ((Var i, sort, k) :: bound) in
    let instance k := above (match k with Some k => S k | None => O end) (within k) in
    let creates :=
      any (fun it => match it with Create it => String.eqb it sort | _ => false end) (hints c) in
    let if_new k := mapped (fun p => [(if stronger then Imply else And) (is_uncreated k) p])
                      (within (Some k)) in
    only_if (can_bind c (i, sort))
      (if Bool.eqb is_all stronger &&& negb (is_population c)
       then taking c sort (fun k => within (Some k)) (within None)
       else both false (fun instances more => connected is_all (instances ++ more))
         (one_by_one (map instance (options c sort (is_population c &&& reserved c))))
         (if reserved c &&& creates then taking c sort if_new (done (Some []))
          else done (Some []))).

  (** * Formulas *)

  Definition by_connective (f : qdl) (stronger : bool) (bound : standing) : task formula :=
    let signed := mapped (fun p => if stronger then p else Not p) in
    let binary (is_and : bool) (join : formula -> formula -> formula) p wanted q :=
      both (Bool.eqb is_and stronger) (fun q p => join p q) (of_formula q stronger bound)
        (of_formula p wanted bound) in
    let modal is_box a p :=
      signed (of_modality (Bool.eqb is_box stronger) a (signed (of_formula p stronger bound))
                bound) in
    match f with
    | Atom p => only_if (negb (any_free is_own p)) (done (Some (slot_atom c room bound p stronger)))
    | QNot p => mapped Not (of_formula p (negb stronger) bound)
    | QAnd p q => binary true And p stronger q
    | QOr p q => binary false Or p stronger q
    | QImply p q => binary false Imply p (negb stronger) q
    | QEquiv p q => of_formula (QAnd (QImply p q) (QImply q p)) stronger bound
    | QForAll x p => modal true (QAssignAny x) p
    | QThereExists x p => modal false (QAssignAny x) p
    | QBox a p => modal true a p
    | QDiamond a p => modal false a p
    | ForAllObjects i sort p => over_objects i sort true stronger (of_formula p stronger) bound
    | ExistsObject i sort p => over_objects i sort false stronger (of_formula p stronger) bound
    | Values _ _ _ => done None
    end.

  (** A tracked term's value gets a slot, where one is free. *)
  Fixpoint tracking (tracked : list term) (bound : standing) (last : task formula) :=
    match tracked with
    | [] => last
    | t :: rest =>
        match sort_of c bound t with
        | None => last
        | Some sort =>
            only_if (negb (term_any_free is_own t)) (taking c sort (fun k =>
              mapped (Imply (slot_atom c room bound (Compare Equal (number c k) t) false))
                (tracking rest bound last)) last)
        end
    end.

  Definition formula_step (f : qdl) (stronger : bool) (bound : standing) : task formula :=
    let tracked it :=
      match it with Track key t => if same_qdl key f then [t] else [] | _ => [] end in
    tracking (if stronger &&& negb (is_population c) then flat_map tracked (hints c) else []) bound
      (by_connective f stronger bound).

  (** * Modalities *)

  Definition about {A} (a : qdl_program) (read : qdl_advice -> option (qdl_program * A)) : list A :=
    flat_map (fun it => match read it with
                        | Some (key, found) => if same_qdl_program key a then [found] else []
                        | None => []
                        end) (hints c).

  Section Modalities.
    Variable bound : standing.

    (** [first], and [J -> rest] for all values of what [a] writes. *)
    Definition by_cut (a : qdl_program) (first : task formula) (j : qdl) (rest : task formula) :=
      match as_program a true bound with
      | None => done None
      | Some plain =>
          both true And first
            (mapped (quantified ForAll (insert_all (targets plain) []))
               (both false (fun p j => Imply (And (consistent c) j) p) rest
                  (of_formula j false bound)))
      end.

    (** A value for [x]. Unless the advice gives it, it may depend on every slot. *)
    Definition chosen (key : qdl_program) (x : name) (rest : task formula) : task formula :=
      match about key (fun it => match it with Choose key e => Some (key, e) | _ => None end) with
      | e :: _ =>
          match set_term c room x e true bound with
          | Some plain => mapped (every_run plain) rest
          | None => done None
          end
      | [] => mapped (ThereExists x) (above (slot_count c) rest)
      end.

    Fixpoint unrolled (rounds : nat) (body : qdl_program) (rest : task formula) : task formula :=
      match rounds with
      | O => rest
      | S rounds => both false Or (of_modality false body (unrolled rounds body rest) bound) rest
      end.

    (** The rule of convergence, with [v] free in neither the body nor what follows. *)
    Definition converging (body : qdl_program) (v : name) (j : qdl) (rest : task formula) :=
      let closer := mapped (Box (Assign v (Sub (Var v) (natural 1)))) (of_formula j true bound) in
      let round :=
        mapped (Imply (compare_zero Greater (Var v))) (of_modality false body closer bound) in
      let exit := changed_by (fun p =>
        if mentions v p then None else Some (Imply (compare_zero LessEqual (Var v)) p)) rest in
      only_if (can_set bound v &&& negb (qdl_program_mentions v body))
        (by_cut (QSequence (QAssignAny v) (QLoop body))
           (chosen (QAssignAny v) v (of_formula j true bound)) j (both true And round exit)).

    (** The solution exists for ever, so it is enough to count down a duration. *)
    Definition counting_down binds rates (q : qdl) (rest : task formula) : task formula :=
      match slot_rates c binds rates true bound with
      | None => done None
      | Some system =>
          let time := "object__1" in
          let lasts := compare_zero GreaterEqual (Var time) in
          chosen (Evolve binds rates q) time
            (mapped (fun p => And lasts (Box (Ode (system ++ [(time, Neg (natural 1))]) lasts) p))
               (both true And (of_formula (for_all_objects binds q) true bound)
                  (mapped (Imply (compare_zero Equal (Var time))) rest)))
      end.

    Definition is_simple (it : part) : bool :=
      match it with
      | OfQuantifier
      | OfStep (QLoop _ | Update _ _ | UpdateIf _ _ _ _ _ _ | Evolve (_ :: _) _ _
               | WithObject _ _ _) => false
      | _ => true
      end.

    (** An assignment always has a run, so its box implies its diamond. *)
    Definition as_a_whole (a : qdl_program) (rest : task formula) : task formula :=
      both false (fun p plain => every_run plain p) rest
        match changes_of a with
        | Some (binds, changes) => update_slots c room condition binds changes true bound
        | None => done (as_program a true bound)
        end.

    Definition by_program (is_box : bool) (a : qdl_program) (rest : task formula) : task formula :=
      match a, is_box with
      | QSequence a b, _ => of_modality is_box a (of_modality is_box b rest bound) bound
      | QChoice b d, _ =>
          if is_box &&& all is_simple (program_parts a) then as_a_whole a rest
          else both is_box (if is_box then And else Or) (of_modality is_box b rest bound)
                 (of_modality is_box d rest bound)
      | QTest q, _ =>
          both (negb is_box) (fun p q => (if is_box then Imply else And) q p) rest
            (of_formula q (negb is_box) bound)
      | WithObject n sort body, _ =>
          over_objects n sort is_box true (of_modality is_box body rest) bound
      | QAssignAny x, _ =>
          only_if (can_set bound x) (if is_box then mapped (ForAll x) rest else chosen a x rest)
      | Evolve binds rates q, false => counting_down binds rates q rest
      | QLoop body, false =>
          match about a (fun it =>
            match it with Converge key v j => Some (key, (v, j)) | _ => None end) with
          | (v, j) :: _ => converging body v j rest
          | [] =>
              let asks it := match it with Unroll key => Some (key, tt) | _ => None end in
              unrolled (length (about a asks)) body rest
          end
      | _, _ => as_a_whole a rest
      end.

    Definition in_population (is_box : bool) (a : qdl_program) (rest : task formula) :=
      match as_program a is_box bound with
      | Some plain => mapped (modal is_box plain) (above (slot_count c) rest)
      | None => done None
      end.

    (** An invariant of a program other than a loop is a cut: it holds afterwards, and is all that
        is then known of what the program writes. *)
    Definition modality_step (is_box : bool) (a : qdl_program) (rest : task formula) :=
      if is_population c then in_population is_box a rest else
      match about a (fun it => match it with Keeps key j => Some (key, j) | _ => None end) with
      | [] => by_program is_box a rest
      | j :: _ =>
          let kept := of_formula j true bound in
          match a, is_box with
          | QLoop body, true =>
              by_cut a kept j (both true And (of_modality true body kept bound) rest)
          | _, _ => by_cut a (by_program is_box a kept) j rest
          end
      end.
  End Modalities.
End Step.

(** Both wait for [floor] and [taken], so a task that is not run costs nothing. *)
Fixpoint slot_formula (c : census) (room : nat) (f : qdl) (stronger : bool) (bound : standing)
  (floor : nat) (taken : list nat) {struct room} : option (formula * list nat) :=
  match room with
  | O => None
  | S room =>
      formula_step c room (slot_formula c room) (slot_modality c room) f stronger bound floor taken
  end
with slot_modality (c : census) (room : nat) (is_box : bool) (a : qdl_program) (rest : task formula)
  (bound : standing) (floor : nat) (taken : list nat) {struct room} : option (formula * list nat) :=
  match room with
  | O => None
  | S room =>
      modality_step c room (slot_formula c room) (slot_modality c room) bound is_box a rest floor
        taken
  end.

(** * The statement *)

Fixpoint typed_in (statement : qdl) : list (name * name) :=
  match statement with Values f sort p => (f, sort) :: typed_in p | _ => [] end.

Fixpoint without_values (statement : qdl) : qdl :=
  match statement with Values _ _ p => without_values p | _ => statement end.

(** In a population, a function to objects has the number of a slot at each place. *)
Definition assuming_values (c : census) (it : name * name) (reduced : formula) : formula :=
  fold_left (fun so_far place =>
    if negb (String.eqb (fst place) (fst it)) then so_far else
    let is_it k := Compare Equal (Var (slot_copy (fst place) (snd place))) (number c k) in
    Imply (connected false (map is_it (slots c (snd it)))) so_far) (places c) reduced.

Definition census_of (advice : list qdl_advice) (statement : qdl) (is_proof : bool) : census :=
  let whole := parts statement ++ flat_map advice_parts advice in
  let found := applications whole in
  let is_found it := any (fun other => String.eqb (fst other) (fst it) &&&
                                       Nat.eqb (snd other) (snd it)) found in
  Census (flat_map (fun it => match it with Slot sort => [sort] | _ => [] end) advice)
    (negb is_proof)
    (has_reserve statement &&& (negb is_proof ||| negb (existsb creates_many whole)))
    (filter is_found (list_prod (function_names whole) (seq 0 5))) (typed_in statement) advice.

Definition is_symbol (f : name) : bool :=
  is_bare f &&& negb (String.eqb f "object") &&& negb (String.prefix "\" f).

(** A slot is one digit of a name. [\values] names a function once, and never [E]. *)
Definition is_orderly (c : census) : bool :=
  Nat.leb (slot_count c) 9 &&& all is_symbol (map fst (signatures c)) &&&
  all is_symbol (map fst (typed c)) &&& no_repeats ("E" :: map fst (typed c)) &&&
  (negb (reserved c) ||| is_function c "E" 1).

Definition slots_obligation (advice : list qdl_advice) (statement : qdl) (is_proof : bool) :
  formula :=
  let c := census_of advice statement is_proof in
  let whole := slot_formula c 700 (without_values statement) is_proof [] in
  if negb (is_orderly c) then truth (negb is_proof) else
  match (if is_proof then option_map fst (whole O []) else without_taking c whole) with
  | Some p =>
      Imply (consistent c) (if is_proof then p else fold_right (assuming_values c) p (typed c))
  | None => truth (negb is_proof)
  end.
