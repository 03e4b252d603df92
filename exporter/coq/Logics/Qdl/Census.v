(** QdL in format 2: a fixed list of slots, each for one object. Terms and atoms in their variables.

    With Tasks.v, SlotPrograms.v and Slots.v, this is dlcheck's reduction, step by step. What
    dlcheck checks once of all names is checked here wherever a name is used. *)

From Coq Require Import Ascii.
From DL Require Export Logics.Lowering Logics.Qdl.Advice.

Record census := Census {
  slot_sorts : list name;
  (** For a refutation, the slots are the whole population but for a reserve. *)
  is_population : bool;
  reserved : bool;
  (** The functions, each with its number of arguments. *)
  signatures : list (name * nat);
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

Definition slot_digit (k : nat) : ascii := nth k (list_ascii_of_string "123456789") "0"%char.
Definition slot_digits : list nat -> string := fold_right (fun k => String (slot_digit k)) "".

(** [f_12] is [f] at the first two slots, and [f__12] its next value. *)
Definition slot_copy (stem : name) (slots : list nat) : name :=
  (stem ++ String "_" (slot_digits slots))%string.
Definition next_copy (stem : name) (slots : list nat) : name :=
  (stem ++ String "_" (String "_" (slot_digits slots)))%string.

Definition is_own (x : name) : bool := negb (is_bare x).

(** All ways to take one item of each list. *)
Fixpoint tuples {A} (lists : list (list A)) : list (list A) :=
  match lists with
  | [] => [[]]
  | items :: rest => let later := tuples rest in flat_map (fun it => map (cons it) later) items
  end.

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

  Definition slot_count : nat := length (slot_sorts c).
  Definition all_slots : list nat := seq 0 slot_count.
  Definition sort_at (k : nat) : name := nth k (slot_sorts c) "".

  Definition number (k : nat) : term :=
    if is_population c then natural (Z.of_nat (S k)) else Var (slot_copy "object" [k]).

  Definition slots (sort : name) : list nat :=
    filter (fun k => String.eqb (sort_at k) sort) all_slots.

  (** The slots that an object may be in, and maybe none. *)
  Definition options (sort : name) (or_none : bool) : list (option nat) :=
    map Some (slots sort) ++ if or_none then [None] else [].

  (** Every sort has a slot. *)
  Definition can_bind (binder : name * name) : bool :=
    is_bare (fst binder) &&& member (slot_sorts c) (snd binder).

  Definition is_function (f : name) (arity : nat) : bool :=
    any (fun it => String.eqb (fst it) f &&& Nat.eqb (snd it) arity) (signatures c).

  (** Each function at all slots. *)
  Definition places : list (name * list nat) :=
    flat_map (fun it => map (pair (fst it)) (tuples (repeat all_slots (snd it)))) (signatures c).

  Definition value_sort (f : name) : option name :=
    option_map snd (find (fun it => String.eqb (fst it) f) (typed c)).

  Definition entry_for (bound : standing) (e : term) :=
    find (fun it => term_eqb (fst (fst it)) e) bound.

  (** For a term that stands for an object, its slot if it has one. *)
  Definition slot_of (bound : standing) (e : term) : option (option nat) :=
    option_map snd (entry_for bound e).

  Definition sort_of (bound : standing) (e : term) : option name :=
    match e with
    | Apply f _ => value_sort f
    | Var _ => option_map (fun it => snd (fst it)) (entry_for bound e)
    | _ => None
    end.

  Definition can_set (bound : standing) (x : name) : bool :=
    if slot_of bound (Var x) then false else is_bare x.

  (** Slots that hold one object have one sort and one state. *)
  Definition consistent : formula :=
    let equal_at j k agree '(f, at_slots) :=
      fold_left (fun agree position =>
        if negb (Nat.eqb (nth position at_slots O) k) then agree else
        let other := firstn position at_slots ++ j :: skipn (S position) at_slots in
        And (Compare Equal (Var (slot_copy f other)) (Var (slot_copy f at_slots))) agree)
        (seq 0 (length at_slots)) agree in
    let agrees k j :=
      Imply (Compare Equal (number j) (number k))
        (if String.eqb (sort_at j) (sort_at k) then fold_left (equal_at j k) places Truth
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
        let is_spare :=
          match map (slot_of bound) arguments with [Some None] => true | _ => false end in
        if String.prefix "\" f
        then known_then (each_known recur arguments) (fun it => Known (Apply f it))
        else if negb (is_function f (length arguments)) then Unknown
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
