(** QdL in format 2: steps of the reduction that may take slots. *)

From DL Require Export Logics.Qdl.Census.

(** What is being reduced depends on the slots below [floor], so it cannot fill them. [taken] holds
    those that another part of the statement may have filled. With its result, a task gives the
    slots that it took. *)
Definition task (A : Type) := forall (floor : nat) (taken : list nat), option (A * list nat).

Definition done {A} (it : option A) : task A := fun _ _ => let? it := it in Some (it, []).

Definition only_if {A} (condition : bool) (first : task A) : task A :=
  if condition then first else done None.

Definition changed_by {A B} (change : A -> option B) (first : task A) : task B :=
  fun floor taken =>
    let? (it, used) := first floor taken in let? it := change it in Some (it, used).

Definition mapped {A B} (change : A -> B) := changed_by (fun it => Some (change it)).

Definition above {A} (least : nat) (first : task A) : task A :=
  fun floor taken => first (Nat.max floor least) taken.

(** Only one of two goals has to be shown false, so these may share slots. *)
Definition both {A B C} (are_goals : bool) (join : A -> B -> C) (first : task A)
  (second : task B) : task C := fun floor taken =>
  let? (a, used) := first floor taken in
  let? (b, more) := second floor (if are_goals then taken else used ++ taken) in
  Some (join a b, used ++ more).

Definition one_by_one {A} : list (task A) -> task (list A) :=
  fold_right (both false cons) (done (Some [])).

(** Takes the first free slot of a sort, if there is one. *)
Definition taking {A} (c : census) (sort : name) (some : nat -> task A) (none : task A) : task A :=
  fun floor taken =>
    let is_free k := Nat.leb floor k &&& negb (any (Nat.eqb k) taken) in
    match (if is_population c then None else find is_free (slots c sort)) with
    | Some k => let? (it, used) := some k (S k) (k :: taken) in Some (it, k :: used)
    | None => none floor taken
    end.

(** What may be met in many states fills no slot. *)
Definition without_taking {A} (c : census) (first : task A) : option A :=
  option_map fst (first (slot_count c) []).
