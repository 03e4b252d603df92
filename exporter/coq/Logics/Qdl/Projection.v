(** QdL in format 1: a few objects are followed through the program, as dlcheck does. *)

From DL Require Export Logics.Lowering Logics.Qdl.Copies.

Record view := View {
  (** The functions of the statement. *)
  stems : list name;
  (** The sort of each followed object. *)
  followed : list name;
  (** The followed object that each object variable in scope stands for, innermost first. *)
  scope : list (name * nat)
}.

Definition bind (v : view) (i : name) (k : nat) : view :=
  View (stems v) (followed v) ((i, k) :: scope v).
Definition follow (v : view) (sort : name) : view :=
  View (stems v) (followed v ++ [sort]) (scope v).

Definition object_of (v : view) (i : name) : option nat :=
  option_map snd (find (fun it => String.eqb i (fst it)) (scope v)).

Definition has_sort (v : view) (sort : name) (k : nat) : bool :=
  match nth_error (followed v) k with Some own => String.eqb own sort | None => false end.

Definition every_object (v : view) : list nat := seq 0 (length (followed v)).
Definition objects (v : view) (sort : name) : list nat := filter (has_sort v sort) (every_object v).

Definition is_real (v : view) (x : name) : bool := is_bare x &&& if object_of v x then false
else true.

Definition is_stem (v : view) (f : name) : bool :=
  member (stems v) f &&& if builtin_named f then false else true.

(** * Terms *)

(** Replaces [f(i)] and [i] by their copies. *)
Fixpoint copied (v : view) (e : term) : term :=
  let recur := copied v in
  match e with
  | Var x => match object_of v x with Some k => Var (copy "object" k) | None => e end
  | Apply f [Var i] => match object_of v i with Some k => Var (copy f k) | None => e end
  | Num _ | Apply _ _ => e
  | Neg a => Neg (recur a)
  | Add a b => Add (recur a) (recur b)
  | Sub a b => Sub (recur a) (recur b)
  | Mul a b => Mul (recur a) (recur b)
  | Div a b => Div (recur a) (recur b)
  | Pow a n => Pow (recur a) n
  | Root a n => Root (recur a) n
  | Abs a => Abs (recur a)
  | Min a b => Min (recur a) (recur b)
  | Max a b => Max (recur a) (recur b)
  end.

Fixpoint can_copy (v : view) (e : term) : bool :=
  match e with
  | Var x => is_bare x
  | Num _ => true
  | Apply f [Var i] => is_stem v f &&& if object_of v i then true else false
  | Apply _ _ => false
  | Neg a | Pow a _ | Root a _ | Abs a => can_copy v a
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b => can_copy v a &&& can_copy v b
  end.

Definition can_copy_atom (v : view) (p : formula) : bool :=
  match p with
  | Truth | Falsity => true
  | Compare _ a b => can_copy v a &&& can_copy v b
  | Predicate f arguments =>
      (if without_prefix "\differentiable_" f then false else true) &&& all (can_copy v) arguments
  | _ => false
  end.

Definition compare_copies (stem : name) (r : relation) (j k : nat) : formula :=
  Compare r (Var (copy stem j)) (Var (copy stem k)).

(** Adds to [known] that the object [new] agrees with any earlier one that it equals. *)
Definition agreeing (functions : list name) (known : formula) (new : nat) : formula :=
  fold_left (fun known old =>
    And (Imply (compare_copies "object" Equal old new)
               (fold_left (fun rest f =>
                 And (compare_copies f Equal old new) rest) functions Truth)) known)
    (seq 0 new) known.

(** * Programs *)

(** The function of a place [f(i)]. *)
Definition own_function (v : view) (i : name) (place : term) : option name :=
  match place with
  | Apply f [Var j] => if String.eqb j i &&& is_stem v f then Some f else None
  | _ => None
  end.

(** [f(n):=e] also changes every followed object that equals [n]. *)
Definition sharing (f : name) (k j : nat) : program :=
  Choice (Sequence (Test (compare_copies "object" Equal j k)) (Assign (copy f j) (Var (copy f k))))
         (Test (compare_copies "object" Unequal j k)).

Definition update_one (v : view) (f : name) (k : nat) (e : term) : program :=
  sequence (Assign (copy f k) (copied v e) ::
            map (sharing f k) (filter (fun j => negb (Nat.eqb j k)) (every_object v))).

(** All objects change at once: each new value goes to [f__k] first. *)
Definition update_all {A} (changed : list nat) (changes : list (name * A))
    (compute : A -> nat -> name -> program) : program :=
  let places := list_prod changes changed in
  sequence (map (fun '(f, how, k) => compute how k (next f k)) places ++
            map (fun '(f, _, k) => Assign (copy f k) (Var (next f k))) places).

Definition function_of (place : term) : name := match place with Apply f _ => f | _ => "" end.

Definition can_update (v : view) (i : name) (changes : list (term * term)) : bool :=
  no_repeats (map (fun it => function_of (fst it)) changes) &&&
  all (fun '(place, e) => (if own_function v i place then true else false) &&&
    can_copy (bind v i 0) e) changes.

(** A place is [f(i)], or a real variable whose rate is free of [i]. *)
Definition rates_for (v : view) (bound : binders) '(place, e) : equations :=
  match place, bound with
  | Var x, _ => [(x, copied v e)]
  | Apply f _, [(i, sort)] => map (fun k => (copy f k, copied (bind v i k) e)) (objects v sort)
  | _, _ => []
  end.

Definition can_evolve (v : view) (bound : binders) '(place, e) : bool :=
  match place, bound with
  | Var x, _ =>
      is_real v x &&& can_copy v e &&& negb (term_any_free (member (map fst bound)) (Add (Var x) e))
  | _, [(i, _)] => (if own_function v i place then true else false) &&& can_copy (bind v i 0) e
  | _, _ => false
  end.

(** Whether the program can be projected. A test that cannot is only weakened. *)
Fixpoint can_project (v : view) (a : qdl_program) : bool :=
  match a with
  | QAssign x e => is_real v x &&& can_copy v e
  | QAssignAny x => is_real v x
  | QTest _ => true
  | QSequence a b | QChoice a b => can_project v a &&& can_project v b
  | QLoop a => can_project v a
  | Update [] [(Apply _ [Var _] as place, e)] => can_copy v place &&& can_copy v e
  | Update [(i, _)] changes => can_update v i changes
  | Update _ _ => false
  | UpdateIf i _ place _ yes no => can_update v i [(place, Add yes no)]
  | Evolve bound rates _ => Nat.leb (length bound) 1 &&& all (can_evolve v bound) rates
  | WithObject n sort a => can_project (bind (follow v sort) n (length (followed v))) a
  end.

(** A stronger or a weaker formula. The [unused] objects are still arbitrary here: a [\forall] that
    can be moved to the front of the statement may stand for one of them. *)
Fixpoint projected (f : qdl) (v : view) (stronger : bool) (unused : list nat) {struct f} :
  formula :=
  let implication (p q : view -> bool -> list nat -> formula) :=
    Imply (p v (negb stronger) []) (q v stronger unused) in
  let instances (p : view -> bool -> list nat -> formula) i sort :=
    fold_left (fun rest k => (if stronger then Or else And) (p (bind v i k) stronger []) rest)
      (objects v sort) (truth (negb stronger)) in
  match f with
  | Atom p => guarded stronger (can_copy_atom v p) (map_parts (copied v) (fun q => q) p)
  | QNot p => Not (projected p v (negb stronger) [])
  | QAnd p q => And (projected p v stronger unused) (projected q v stronger unused)
  | QOr p q => Or (projected p v stronger []) (projected q v stronger unused)
  | QImply p q => implication (projected p) (projected q)
  | QEquiv p q =>
      And (implication (projected p) (projected q)) (implication (projected q) (projected p))
  | QForAll x p => guarded stronger (is_real v x) (ForAll x (projected p v stronger unused))
  | QThereExists x p => guarded stronger (is_real v x) (ThereExists x (projected p v stronger []))
  | QBox a p =>
      if stronger &&& can_project v a
      then every_run (projected_program a v) (projected p v true unused)
      else truth (negb stronger)
  | QDiamond a p =>
      if negb stronger &&& can_project v a
      then some_run (projected_program a v) (projected p v false [])
      else truth (negb stronger)
  | ForAllObjects i sort p =>
      if negb stronger then instances (projected p) i sort else
      match find (has_sort v sort) unused with
      | Some k => projected p (bind v i k) true (filter (fun j => negb (Nat.eqb j k)) unused)
      | None => Falsity
      end
  | ExistsObject i sort p => if stronger then instances (projected p) i sort else Truth
  | Values _ _ _ => truth (negb stronger)
  end

(** A plain program that has every run of the given one, as the followed objects see it. *)
with projected_program (a : qdl_program) (v : view) {struct a} : program :=
  match a with
  | QAssign x e => Assign x (copied v e)
  | QAssignAny x => AssignAny x
  | QTest q => Test (projected q v false [])
  | QSequence a b => Sequence (projected_program a v) (projected_program b v)
  | QChoice a b => Choice (projected_program a v) (projected_program b v)
  | QLoop a => Loop (projected_program a v)
  | Update [] [(Apply f [Var i], e)] =>
      match object_of v i with Some k => update_one v f k e | None => Test Truth end
  | Update [(i, sort)] changes =>
      update_all (objects v sort) (map (fun it => (function_of (fst it), snd it)) changes)
        (fun e k y => Assign y (copied (bind v i k) e))
  | Update _ _ => Test Truth
  | UpdateIf i sort place q yes no =>
      update_all (objects v sort) [(function_of place, tt)] (fun _ k y =>
        let v := bind v i k in
        Choice (Sequence (Test (projected q v false [])) (Assign y (copied v yes)))
               (Sequence (Test (Not (projected q v true []))) (Assign y (copied v no))))
  | Evolve bound rates q =>
      let domain :=
        match bound with
        | [(i, sort)] =>
            fold_left (fun rest k => And (projected q (bind v i k) false []) rest)
              (objects v sort) Truth
        | _ => projected q v false []
        end in
      match flat_map (rates_for v bound) rates with [] =>
        Test domain | system => Ode system domain end
  | WithObject n sort a =>
      let k := length (followed v) in
      sequence (map AssignAny (map (fun stem => copy stem k) ("object" :: stems v)) ++
                [Test (agreeing (stems v) Truth k); projected_program a (bind (follow v sort) n k)])
  end.

(** The obligation for a proof that follows objects of these sorts. *)
Definition followed_obligation (sorts : list name) (statement : qdl) : formula :=
  let v := View (function_names (parts statement)) sorts [] in
  given (leaves_room (parts statement) &&& all is_bare (stems v) &&& outside (stems v) "object")
    (Imply (fold_left (agreeing (stems v)) (every_object v) Truth)
           (projected statement v true (every_object v))).
