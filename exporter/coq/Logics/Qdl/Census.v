(** QdL in format 2: a fixed list of slots, each for one object. Terms and atoms in their variables.

    This and the two files after it are dlcheck's reduction, step by step. That it is sound is the
    premise [slots_sound]. *)

From DL Require Export Logics.Lowering Logics.Qdl.Advice.

Record census := Census {
  slot_sorts : list name;
  (** For a refutation, the slots are the whole population but for a reserve. *)
  is_population : bool;
  reserved : bool;
  (** Each function at all slots. *)
  places : list (name * list nat);
  (** The functions whose values are objects, with their sorts. *)
  typed : list (name * name);
  hints : list qdl_advice
}.

(** The terms that stand for objects, with their sorts and slots, innermost first. *)
Definition standing := list (term * name * option nat).

Notation "'let?' x ':=' first 'in' rest" := (match first with Some x => rest | None => None end)
  (at level 200, x pattern, first at level 100, rest at level 200).

Fixpoint all_some {A} (items : list (option A)) : option (list A) :=
  match items with
  | [] => Some []
  | item :: rest => let? first := item in let? others := all_some rest in Some (first :: others)
  end.

(** The conjunction or the disjunction of a short list. *)
Fixpoint connected (is_all : bool) (items : list formula) : formula :=
  match items with
  | [] => truth is_all
  | [p] => p
  | p :: rest => (if is_all then And else Or) p (connected is_all rest)
  end.

(** [f_12] is [f] at the first two slots. *)
Definition slot_copy (stem : name) (slots : list nat) : name :=
  (stem ++ "_" ++ String.concat "" (map (fun k => count_name (S k)) slots))%string.

(** A term speaks of an object without a slot, or applies a function to a term with this value. *)
Inductive valued (A : Type) := Known (it : A) | Unknown | Argument (e its_value : term).
Arguments Known {A}.
Arguments Unknown {A}.
Arguments Argument {A}.

Definition known_then {A B} (first : valued A) (rest : A -> valued B) : valued B :=
  match first with Known it => rest it | Unknown => Unknown | Argument e v => Argument e v end.

Section EachKnown.
  Context {A : Type} (convert : term -> valued A).

  Fixpoint each_known (items : list term) : valued (list A) :=
    match items with
    | [] => Known []
    | e :: rest => known_then (convert e)
      (fun it => known_then (each_known rest) (fun more => Known (it :: more)))
    end.
End EachKnown.

Section Slots.
  Variable c : census.

  Definition all_slots : list nat := seq 0 (length (slot_sorts c)).
  Definition sort_at (k : nat) : name := nth k (slot_sorts c) "".

  Definition number (k : nat) : term :=
    if is_population c then natural (Z.of_nat (S k)) else Var (slot_copy "object" [k]).

  (** Every sort has a slot. *)
  Definition slots (sort : name) : option (list nat) :=
    match filter (fun k => String.eqb (sort_at k) sort) all_slots with [] => None |
      some => Some some end.

  Definition entry_for (bound : standing) (e : term) :=
    find (fun it => term_eqb (fst (fst it)) e) bound.

  (** For a term that stands for an object, its slot if it has one. *)
  Definition slot_of (bound : standing) (e : term) : option (option nat) :=
    option_map snd (entry_for bound e).

  Definition sort_of (bound : standing) (e : term) : option name :=
    match e with
    | Apply f _ => option_map snd (find (fun it => String.eqb (fst it) f) (typed c))
    | _ => option_map (fun it => snd (fst it)) (entry_for bound e)
    end.

  Definition as_real (bound : standing) (x : name) : option name :=
    if slot_of bound (Var x) then None else Some x.

  (** Slots that hold one object have one sort and one state. *)
  Definition consistent : formula :=
    let equal_at j k '(f, at_slots) agree :=
      fold_left (fun agree position =>
        if negb (Nat.eqb (nth position at_slots O) k) then agree else
        let other := firstn position at_slots ++ j :: skipn (S position) at_slots in
        And (Compare Equal (Var (slot_copy f other)) (Var (slot_copy f at_slots))) agree)
        (seq 0 (length at_slots)) agree in
    let agrees k j :=
      Imply (Compare Equal (number j) (number k))
        (if String.eqb (sort_at j) (sort_at k)
         then fold_left (fun agree place => equal_at j k place agree) (places c) Truth
         else Falsity) in
    if is_population c then Truth
    else connected true (flat_map (fun k => map (agrees k) (seq 0 k)) all_slots).

  Fixpoint slot_value (bound : standing) (is_atom : bool) (e : term) : valued term :=
    let recur := slot_value bound is_atom in
    let unary make a := known_then a (fun a : term => Known (make a : term)) in
    let binary make a b := known_then a (fun a : term => unary (make a) b) in
    match slot_of bound e, e with
    | Some (Some k), _ => Known (number k)
    | Some None, _ => Unknown
    | None, (Var _ | Num _) => Known e
    | None, Neg a => unary Neg (recur a)
    | None, Add a b => binary Add (recur a) (recur b)
    | None, Sub a b => binary Sub (recur a) (recur b)
    | None, Mul a b => binary Mul (recur a) (recur b)
    | None, Div a b => binary Div (recur a) (recur b)
    | None, Pow a n => unary (fun a => Pow a n) (recur a)
    | None, Root a n => unary (fun a => Root a n) (recur a)
    | None, Abs a => unary Abs (recur a)
    | None, Min a b => binary Min (recur a) (recur b)
    | None, Max a b => binary Max (recur a) (recur b)
    | None, Apply f arguments =>
        let slot t := known_then (recur t) (fun v =>
          match slot_of bound t with Some (Some k) => Known k | _ => Argument t v end) in
        let is_spare := match map (slot_of bound) arguments with [Some None] =>
          true | _ => false end in
        if String.prefix "\" f
        then known_then (each_known recur arguments) (fun it => Known (Apply f it))
        else if is_atom &&& is_population c &&& reserved c &&& String.eqb f "E" &&& is_spare
        then Known (natural 0)
        else known_then (each_known slot arguments) (fun it => Known (Var (slot_copy f it)))
    end.

  Definition atom_value (bound : standing) (p : formula) : valued formula :=
    let of_term := slot_value bound true in
    match p with
    | Compare r a b =>
        known_then (of_term a) (fun a => known_then (of_term b) (fun b => Known (Compare r a b)))
    | Predicate f arguments =>
        if String.prefix "\" f then Unknown
        else known_then (each_known of_term arguments) (fun it => Known (Predicate f it))
    | Truth | Falsity => Known p
    | _ => Unknown
    end.

  (** What an atom says of [f(t)] is known if [t] is the object of some slot. *)
  Fixpoint slot_atom (room : nat) (bound : standing) (p : formula) (stronger : bool) : formula :=
    match room, atom_value bound p with
    | _, Known projected => projected
    | S room, Argument t v =>
        connected (negb stronger) (map (fun k =>
          (if stronger then And else Imply) (Compare Equal v (number k))
            (slot_atom room ((t, sort_at k, Some k) :: bound) p stronger)) all_slots)
    | _, _ => truth (negb stronger)
    end.
End Slots.
