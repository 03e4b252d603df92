(** The records read so far, by line. *)

From DL Require Export Checker.Reader.Blake3.

(** [size] and [depth] are those of the item once its sharing is unfolded into a tree. *)
Record record (A : Type) := { item : A; hash : digest; size : int; depth : int }.
Arguments item {A}.
Arguments hash {A}.
Arguments size {A}.
Arguments depth {A}.

Section Stack.
  Context {A : Type}.

  Inductive tree := Leaf (top : A) | Fork (top : A) (upper lower : tree).

  (** Complete trees with their sizes, which rise: a skew binary list. *)
  Definition stack := list (int * tree).

  Definition push (top : A) (below : stack) : stack :=
    match below with
    | (m, upper) :: (n, lower) :: rest =>
        if m =? n then (m + n + 1, Fork top upper lower) :: rest else (1, Leaf top) :: below
    | _ => (1, Leaf top) :: below
    end.

  Fixpoint in_tree (items : tree) (n distance : int) : A :=
    match items with
    | Leaf top => top
    | Fork top upper lower =>
        let half := n >> 1 in
        if distance =? 0 then top
        else if distance <=? half then in_tree upper half (distance - 1)
        else in_tree lower half (distance - 1 - half)
    end.

  Fixpoint from_top (items : stack) (distance : int) : option A :=
    match items with
    | [] => None
    | (n, first) :: rest =>
        if distance <? n then Some (in_tree first n distance) else from_top rest (distance - n)
    end.
End Stack.

Fixpoint split_at (middle : int) (lines before after : list int) : list int * list int :=
  match lines with
  | [] => (before, after)
  | line :: rest =>
      if line <? middle then split_at middle rest (line :: before) after
      else split_at middle rest before (line :: after)
  end.

(** The first line from [low] up to [high], exclusive, that is not among the [lines] of that range.
    *)
Fixpoint first_missing (halvings : nat) (low high : int) (lines : list int) : option int :=
  match lines, halvings with
  | [], _ | _, O => if low <? high then Some low else None
  | _, S halvings =>
      if high - low =? 1 then None else
      let middle := (low + high) >> 1 in
      let (before, after) := split_at middle lines [] [] in
      match first_missing halvings low middle before with
      | None => first_missing halvings middle high after
      | missing => missing
      end
  end.
