(** QdL: the variables that hold the state of the followed objects. *)

From Coq Require Import Ascii DecimalString DecimalNat.
From DL Require Export Logics.Names Logics.Qdl.Meaning.

(** A name of the statement has no [_]. *)
Definition is_bare (x : name) : bool := negb (any (Ascii.eqb "_") (list_ascii_of_string x)).

(** [f_1] is [f] of the first object, and [f__1] its next value. *)
Definition copy (stem : name) (k : nat) : name := (stem ++ String "_" (count_name (S k)))%string.
Definition next (stem : name) (k : nat) : name :=
  (stem ++ String "_" (String "_" (count_name (S k))))%string.

Lemma suffixed_not_bare stem suffix : is_bare (stem ++ String "_" suffix)%string = false.
Proof.
  unfold is_bare. induction stem as [|c rest IH]; [easy|]. cbn [append list_ascii_of_string any].
  now destruct (Ascii.eqb "_" c).
Qed.

Lemma suffixed_injective a b f : forall g, is_bare f = true -> is_bare g = true ->
  (f ++ String "_" a = g ++ String "_" b)%string -> f = g /\ a = b.
Proof.
  unfold is_bare. induction f as [|c f IH]; intros [|d g]; cbn [append list_ascii_of_string any].
  - now intros _ _ [= ->].
  - now intros _ ? [= <-].
  - now intros ? _ [= ->].
  - destruct (Ascii.eqb "_" c), (Ascii.eqb "_" d); try easy. intros ? ? [= -> same].
    now apply IH in same as [-> ->].
Qed.

Lemma count_name_injective j k : count_name j = count_name k -> j = k.
Proof.
  intros same%(f_equal NilEmpty.uint_of_string). unfold count_name in same.
  rewrite !NilEmpty.usu in same.
  apply Unsigned.to_uint_inj. congruence.
Qed.

Lemma copy_injective f g j k :
  is_bare f = true -> is_bare g = true -> copy f j = copy g k -> f = g /\ j = k.
Proof. intros ? ? [? ?%count_name_injective]%suffixed_injective; auto. Qed.

Lemma next_injective f g j k :
  is_bare f = true -> is_bare g = true -> next f j = next g k -> f = g /\ j = k.
Proof.
  intros ? ? [? same]%suffixed_injective; trivial. split; [easy|].
  apply Nat.succ_inj, count_name_injective. congruence.
Qed.

Lemma copy_not_next f g j k : is_bare f = true -> is_bare g = true -> copy f j <> next g k.
Proof.
  intros ? ? [_ same%(f_equal NilEmpty.uint_of_string)]%suffixed_injective; trivial.
  unfold count_name at 1 in same. rewrite NilEmpty.usu in same. revert same.
  generalize (count_name (S k)), (Nat.to_uint (S j)). intros text digits. simpl.
  now destruct (NilEmpty.uint_of_string text).
Qed.

Lemma copy_not_bare x f k : is_bare x = true -> x <> copy f k.
Proof. intros bare ->. unfold copy in bare. now rewrite suffixed_not_bare in bare. Qed.

Lemma next_not_bare x f k : is_bare x = true -> x <> next f k.
Proof. intros bare ->. unfold next in bare. now rewrite suffixed_not_bare in bare. Qed.

Global Opaque copy next.

(** The functions that are applied, in order, each with its number of arguments. *)
Definition applications (found : list part) : list (name * nat) :=
  flat_map (fun it => match it with
    | OfTerm e => flat_map (fun e => match e with
        | Apply f arguments => if String.prefix "\" f then [] else [(f, length arguments)]
        | _ => []
        end) (subterms e)
    | _ => []
    end) found.

Definition function_names (found : list part) : list name :=
  insert_all (map fst (applications found)) [].

Definition part_names (found : list part) : list name :=
  fold_right (fun it =>
    match it with OfTerm e => term_names e | OfName x => insert x | _ => fun it => it end) [] found.

(** No name holds [_] or is the word [object]. *)
Definition leaves_room (found : list part) : bool :=
  all (fun x => is_bare x &&& negb (String.eqb x "object")) (part_names found).
