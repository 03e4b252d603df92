(** QdL in format 2: formulas, and modalities as goals. If the statement is false, the slots can be
    filled, in their order, with the objects that show it. *)

From DL Require Export Logics.Loops Logics.Qdl.SlotPrograms.

(** What is being reduced depends on the slots below [floor], so it cannot fill them. [taken] holds
    those that another part of the statement may have filled. *)
Definition task := forall (bound : standing) (floor : nat) (taken : list nat),
  option (formula * list nat).

Definition done (p : option formula) : task := fun _ _ taken => let? p := p in Some (p, taken).

Definition changed_by (change : formula -> option formula) (first : task) : task :=
  fun bound floor taken =>
  let? (p, taken) := first bound floor taken in let? p := change p in Some (p, taken).

Definition mapped (change : formula -> formula) := changed_by (fun p => Some (change p)).

(** Puts off the making of a task, which may look at the objects in scope. *)
Definition in_scope (make : standing -> option task) : task := fun bound floor taken =>
  let? it := make bound in it bound floor taken.

Definition above (least : nat) (first : task) : task := fun bound floor =>
  first bound (Nat.max floor least).

Definition every_slot : nat := 10.

(** Only one of two goals has to be shown false, so these may share slots. *)
Definition both (are_goals : bool) (join : formula -> formula -> formula) (first second : task) :
  task :=
  fun bound floor before =>
    let? (p, after) := first bound floor before in
    let? (q, last) := second bound floor (if are_goals then before else after) in
    Some (join p q, nodup Nat.eq_dec (after ++ last)).

Fixpoint one_by_one (tasks : list task) bound floor taken : option (list formula * list nat) :=
  match tasks with
  | [] => Some ([], taken)
  | first :: rest =>
      let? (p, taken) := first bound floor taken in
      let? (others, taken) := one_by_one rest bound floor taken in Some (p :: others, taken)
  end.

Section Step.
  (** The reduction of formulas and of modalities, for what lies deeper. *)
  Variables (c : census) (room : nat) (of_formula : qdl -> bool -> task).
  Variable of_modality : bool -> qdl_program -> task -> task.

  Definition free_slot (sort : name) (floor : nat) (taken : list nat) : option nat :=
    if is_population c then None else
    find (fun k => Nat.leb floor k &&& String.eqb (sort_at c k) sort &&&
      negb (any (Nat.eqb k) taken))
      (all_slots c).

  Definition condition (bound : standing) (q : qdl) (stronger : bool) : option formula :=
    option_map fst (of_formula q stronger bound every_slot []).

  Definition as_program := slot_program c room condition.

  (** A goal about all objects, or an assumption about some, takes a free slot. In the other two
      cases every slot gives an instance, and so does a new object: any one with [E = 0] that is in
      no earlier slot. *)
  Definition over_objects (i sort : name) (is_all stronger : bool) (body : task) : task :=
    fun bound floor taken =>
    let? own := slots c sort in
    let instance k : task := fun bound =>
      above (match k with Some k => S k | None => O end) body ((Var i, sort, k) :: bound) in
    if Bool.eqb is_all stronger &&& negb (is_population c) then
      match free_slot sort floor taken with
      | Some k => instance (Some k) bound floor (k :: taken)
      | None => instance None bound floor taken
      end
    else
      let reserve := if is_population c &&& reserved c then [None] else [] in
      let? (instances, taken) :=
        one_by_one (map instance (map Some own ++ reserve)) bound floor taken in
      let creates :=
        any (fun it => match it with Create it => String.eqb it sort | _ => false end) (hints c) in
      match reserved c &&& creates, free_slot sort floor taken with
      | true, Some k =>
          let is_new := And (compare_zero Equal (Var (slot_copy "E" [k])))
            (connected true (map (fun j => Compare Unequal (number c j) (number c k)) (seq 0 k))) in
          let? (p, taken) := instance (Some k) bound floor (k :: taken) in
          Some (connected is_all (instances ++ [(if stronger then Imply else And) is_new p]), taken)
      | _, _ => Some (connected is_all instances, taken)
      end.

  (** * Formulas *)

  Definition by_connective (f : qdl) (stronger : bool) : task :=
    let signed := mapped (fun p => if stronger then p else Not p) in
    let binary (is_and : bool) (join : formula -> formula -> formula) p wanted q :=
      both (Bool.eqb is_and stronger) (fun q p => join p q) (of_formula q stronger)
        (of_formula p wanted) in
    let modal is_box a p :=
      signed (of_modality (Bool.eqb is_box stronger) a (signed (of_formula p stronger))) in
    match f with
    | Atom p => in_scope (fun bound => Some (done (Some (slot_atom c room bound p stronger))))
    | QNot p => mapped Not (of_formula p (negb stronger))
    | QAnd p q => binary true And p stronger q
    | QOr p q => binary false Or p stronger q
    | QImply p q => binary false Imply p (negb stronger) q
    | QEquiv p q => of_formula (QAnd (QImply p q) (QImply q p)) stronger
    | QForAll x p => modal true (QAssignAny x) p
    | QThereExists x p => modal false (QAssignAny x) p
    | QBox a p => modal true a p
    | QDiamond a p => modal false a p
    | ForAllObjects i sort p => over_objects i sort true stronger (of_formula p stronger)
    | ExistsObject i sort p => over_objects i sort false stronger (of_formula p stronger)
    | Values _ _ _ => done None
    end.

  (** A tracked term's value gets a slot, where one is free. *)
  Fixpoint tracking (tracked : list term) (last : task) : task := fun bound floor taken =>
    match tracked with
    | [] => last bound floor taken
    | t :: rest =>
        match (let? sort := sort_of c bound t in free_slot sort floor taken) with
        | None => last bound floor taken
        | Some k =>
            mapped (Imply (slot_atom c room bound (Compare Equal (number c k) t) false))
              (above (S k) (tracking rest last)) bound floor (k :: taken)
        end
    end.

  Definition formula_step (f : qdl) (stronger : bool) : task :=
    tracking (flat_map (fun it => match it with
                                  | Track key t => if stronger &&& same_qdl key f then [t] else []
                                  | _ => []
                                  end) (hints c))
      (by_connective f stronger).

  (** * Modalities *)

  Definition about {A} (a : qdl_program) (read : qdl_advice -> option (qdl_program * A)) : list A :=
    flat_map (fun it => match read it with
                        | Some (key, found) => if same_qdl_program key a then [found] else []
                        | None => []
                        end) (hints c).

  (** [first], and [J -> rest] for all values of what [a] writes. *)
  Definition by_cut (a : qdl_program) (first : task) (j : qdl) (rest : task) : task :=
    both true And first (in_scope (fun bound =>
      let? plain := as_program a true bound in
      Some (both false (fun p j =>
        quantified ForAll (insert_all (targets plain) []) (Imply (And (consistent c) j) p))
              rest (of_formula j false)))).

  (** A value for [x]. Unless the advice gives it, it may depend on every slot. *)
  Definition chosen (key : qdl_program) (x : name) (rest : task) : task :=
    match about key (fun it => match it with Choose key e => Some (key, e) | _ => None end) with
    | e :: _ => in_scope (fun bound => Some (mapped (Box (set_term c room x e true bound)) rest))
    | [] => mapped (ThereExists x) (above every_slot rest)
    end.

  Fixpoint unrolled (rounds : nat) (body : qdl_program) (rest : task) : task :=
    match rounds with
    | O => rest
    | S rounds => both false Or (of_modality false body (unrolled rounds body rest)) rest
    end.

  (** The rule of convergence, with [v] free in neither the body nor what follows. *)
  Definition converging (a body : qdl_program) (v : name) (j : qdl) (rest : task) : task :=
    let closer := mapped (Box (Assign v (Sub (Var v) (natural 1)))) (of_formula j true) in
    let round := mapped (Imply (compare_zero Greater (Var v))) (of_modality false body closer) in
    let exit := changed_by (fun p =>
      if mentions v p ||| member (part_names (program_parts body)) v then None
      else Some (Imply (compare_zero LessEqual (Var v)) p)) rest in
    by_cut (QSequence (QAssignAny v) a) (chosen (QAssignAny v) v (of_formula j true)) j
      (both true And round exit).

  Definition is_simple (it : part) : bool :=
    match it with
    | OfQuantifier | OfStep (QLoop _ | Update _ _ | UpdateIf _ _ _ _ _ _ | Evolve (_ :: _) _ _ |
      WithObject _ _ _) =>
        false
    | _ => true
    end.

  (** An assignment always has a run, so its box implies its diamond. *)
  Definition as_a_whole (a : qdl_program) (rest : task) : task := fun bound floor taken =>
    let? (p, taken) := rest bound floor taken in
    let free least taken sort := free_slot sort (Nat.max floor least) taken in
    let? (plain, taken) :=
      match changes_of a with
      | Some (binds, changes) => update_slots c room condition free binds changes true bound taken
      | None => let? plain := as_program a true bound in Some (plain, taken)
      end in
    Some (Box plain p, taken).

  Definition by_program (is_box : bool) (a : qdl_program) (rest : task) : task :=
    in_scope (fun bound =>
    match a, is_box with
    | QSequence a b, _ => Some (of_modality is_box a (of_modality is_box b rest))
    | QChoice b d, _ =>
        if is_box &&& all is_simple (program_parts a) then Some (as_a_whole a rest)
        else Some (both is_box (if is_box then And else Or) (of_modality is_box b rest)
          (of_modality is_box d rest))
    | QTest q, _ =>
        Some (both (negb is_box) (fun p q => (if is_box then Imply else And) q p) rest
          (of_formula q (negb is_box)))
    | WithObject n sort body, _ =>
        Some (over_objects n sort is_box true (of_modality is_box body (fun _ => rest bound)))
    | QAssignAny x, _ =>
        let? x := as_real bound x in
        Some (if is_box then mapped (ForAll x) rest else chosen a x rest)
    | Evolve binds rates q, false =>
        (* The solution exists for ever, so it is enough to count down a duration. *)
        let time := "object__1" in
        let? system := slot_rates c binds rates true bound in
        let ode := Ode (system ++ [(time, Neg (natural 1))])
          (compare_zero GreaterEqual (Var time)) in
        Some (chosen a time
          (mapped (fun p => And (compare_zero GreaterEqual (Var time)) (Box ode p))
          (both true And (of_formula (for_all_objects binds q) true)
             (mapped (Imply (compare_zero Equal (Var time))) rest))))
    | QLoop body, false =>
        match about a (fun it =>
          match it with Converge key v j => Some (key, (v, j)) | _ => None end) with
        | (v, j) :: _ => let? v := as_real bound v in Some (converging a body v j rest)
        | [] => Some (unrolled
          (length (about a (fun it => match it with Unroll key => Some (key, tt) | _ => None end)))
                        body rest)
        end
    | _, _ => Some (as_a_whole a rest)
    end).

  (** An invariant of a program other than a loop is a cut: it holds afterwards, and is all that is
      then known of what the program writes. *)
  Definition modality_step (is_box : bool) (a : qdl_program) (rest : task) : task :=
    if is_population c then in_scope (fun bound =>
      let? plain := as_program a is_box bound in
      Some (mapped ((if is_box then Box else Diamond) plain) rest))
    else
      match about a (fun it => match it with Keeps key j => Some (key, j) | _ => None end), a,
        is_box with
      | [], _, _ => by_program is_box a rest
      | j :: _, QLoop body, true =>
          by_cut a (of_formula j true) j
            (both true And (of_modality true body (of_formula j true)) rest)
      | j :: _, _, _ => by_cut a (by_program is_box a (of_formula j true)) j rest
      end.
End Step.

Fixpoint slot_formula (c : census) (room : nat) (f : qdl) (stronger : bool) (bound : standing)
  (floor : nat)
    (taken : list nat) {struct room} : option (formula * list nat) :=
  match room with
  | O => None
  | S room => formula_step c room (slot_formula c room) (slot_modality c room) f stronger bound
    floor taken
  end
with slot_modality (c : census) (room : nat) (is_box : bool) (a : qdl_program) (rest : task)
  (bound : standing)
    (floor : nat) (taken : list nat) {struct room} : option (formula * list nat) :=
  match room with
  | O => None
  | S room => modality_step c room (slot_formula c room) (slot_modality c room) is_box a rest bound
    floor taken
  end.

(** * The statement *)

Fixpoint typed_in (statement : qdl) : list (name * name) :=
  match statement with Values f sort p => (f, sort) :: typed_in p | _ => [] end.

Fixpoint slot_statement (c : census) (statement : qdl) : option formula :=
  match statement with
  | Values f sort p =>
      let? reduced := slot_statement c p in
      fold_left (fun so_far '(g, at_slots) =>
        if negb (is_population c &&& String.eqb g f) then so_far else
        let? own := slots c sort in
        option_map (Imply (connected false
          (map (fun k => Compare Equal (Var (slot_copy f at_slots)) (number c k)) own)))
          so_far) (places c) (Some reduced)
  | _ => option_map fst (slot_formula c 700 statement (negb (is_population c)) [] O [])
  end.

Fixpoint tuples (count arity : nat) : list (list nat) :=
  match arity with
  | O => [[]]
  | S arity => let later := tuples count arity in
  flat_map (fun k => map (cons k) later) (seq 0 count)
  end.

Definition slots_obligation (advice : list qdl_advice) (statement : qdl) (is_proof : bool) :
  formula :=
  let whole := parts statement ++ flat_map advice_parts advice in
  let sorts := flat_map (fun it => match it with Slot sort => [sort] | _ => [] end) advice in
  let applied := applications whole in
  let places_of f arity :=
    if any (fun it => String.eqb (fst it) f &&& Nat.eqb (snd it) arity) applied
    then map (pair f) (tuples (length sorts) arity) else [] in
  if negb (leaves_room whole &&& Nat.leb (length sorts) 9 &&&
    all (fun it => Nat.leb (snd it) 4) applied)
  then truth (negb is_proof) else
  let c := Census sorts (negb is_proof)
    (has_reserve statement &&& (negb is_proof ||| negb (existsb creates_many whole)))
    (flat_map (fun f => flat_map (places_of f) (seq 0 5)) (function_names whole))
      (typed_in statement) advice in
  match slot_statement c statement with Some p =>
    Imply (consistent c) p | None => truth (negb is_proof) end.
