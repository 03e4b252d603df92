(** The syntax and meaning of QdL. A QdL theorem is read with this file and those of plain dL.

    Objects are numbers, and an object variable is a variable that holds one. Programs change the
    functions, so the interpretation is part of the world that they run in. *)

From DL Require Export Notations.

(** Object variables, each with its sort. *)
Definition binders := list (name * name).

(** An [Atom] is a comparison, a predicate, or a truth value. *)
Inductive qdl :=
| Atom (p : formula)
| QNot (p : qdl)
| QAnd (p q : qdl)
| QOr (p q : qdl)
| QImply (p q : qdl)
| QEquiv (p q : qdl)
| QForAll (x : name) (p : qdl)
| QThereExists (x : name) (p : qdl)
| QBox (a : qdl_program) (p : qdl)
| QDiamond (a : qdl_program) (p : qdl)
| ForAllObjects (i sort : name) (p : qdl)
| ExistsObject (i sort : name) (p : qdl)
| Values (f sort : name) (p : qdl)
with qdl_program :=
| QAssign (x : name) (e : term)
| QAssignAny (x : name)
| QTest (p : qdl)
| QSequence (a b : qdl_program)
| QChoice (a b : qdl_program)
| QLoop (a : qdl_program)
| Update (bound : binders) (changes : list (term * term))
| UpdateIf (i sort : name) (place : term) (condition : qdl) (yes no : term)
| Evolve (bound : binders) (rates : list (term * term)) (domain : qdl)
| WithObject (n sort : name) (a : qdl_program).

(** Plain dL is part of QdL. No statement of QdL has a dual. *)
Fixpoint QPlain (p : formula) : qdl :=
  match p with
  | Not p => QNot (QPlain p)
  | And p q => QAnd (QPlain p) (QPlain q)
  | Or p q => QOr (QPlain p) (QPlain q)
  | Imply p q => QImply (QPlain p) (QPlain q)
  | Equiv p q => QEquiv (QPlain p) (QPlain q)
  | ForAll x p => QForAll x (QPlain p)
  | ThereExists x p => QThereExists x (QPlain p)
  | Box a p => QBox (QHybrid a) (QPlain p)
  | Diamond a p => QDiamond (QHybrid a) (QPlain p)
  | _ => Atom p
  end
with QHybrid (a : program) : qdl_program :=
  match a with
  | Assign x e => QAssign x e
  | AssignAny x => QAssignAny x
  | Test p => QTest (QPlain p)
  | Ode system domain => Evolve [] (map (fun '(x, e) => (Var x, e)) system) (QPlain domain)
  | Sequence a b => QSequence (QHybrid a) (QHybrid b)
  | Choice a b => QChoice (QHybrid a) (QHybrid b)
  | Loop a => QLoop (QHybrid a)
  | DualGame a => QHybrid a
  end.

(** * Worlds *)

Record world := World { functions : name -> list R -> R; variables : state }.

Definition setting (w : world) (x : name) (v : R) : world :=
  World (functions w) (update (variables w) x v).

(** [w], in which the bound variables have the [chosen] values. *)
Definition binding (bound : binders) (chosen : state) (w : world) : world :=
  World (functions w)
    (fun x => if existsb (String.eqb x) (map fst bound) then chosen x else variables w x).

Inductive in_rounds (step : world -> world -> Prop) : world -> world -> Prop :=
| no_round w : in_rounds step w w
| one_more w middle w' : step w middle -> in_rounds step middle w' -> in_rounds step w w'.

Section Meaning.
  Variables (M : interpretation) (is_of : name -> R -> Prop).

  Definition in_world (w : world) : interpretation :=
    Build_interpretation (functions w) (predicate M) _ _ (inv_law M) (root_law M).

  Definition worth (e : term) (w : world) : R := value (in_world w) e (variables w).

  Definition are_objects (bound : binders) (chosen : state) : Prop :=
    forall i sort, In (i, sort) bound -> is_of sort (chosen i).

  (** The term [place] is [f] at these arguments. *)
  Definition is_place (place : term) (w : world) (f : name) (arguments : list R) : Prop :=
    exists terms, place = Apply f terms /\ arguments = map (fun e => worth e w) terms.

  (** Each place takes one of the values that it is [given] for some objects, and stays if there is
      none. All values are read in the old world. *)
  Definition rewritten (bound : binders) (given : world -> name -> list R -> R -> Prop)
    (w w' : world) :=
    let gets f arguments v :=
      exists chosen, are_objects bound chosen /\ given (binding bound chosen w) f arguments v in
    variables w' = variables w /\
    forall f arguments, gets f arguments (functions w' f arguments) \/
      functions w' f arguments = functions w f arguments /\ forall v, ~ gets f arguments v.

  (** At time [t] each place has its rate, for all objects. What is no place never changes. *)
  Definition evolves_at (bound : binders) (rates : list (term * term)) (flow : R -> world)
    (t : R) :=
    (forall chosen place e, are_objects bound chosen -> In (place, e) rates ->
       derivable_pt_lim (fun u => worth place (binding bound chosen (flow u))) t
         (worth e (binding bound chosen (flow t)))) /\
    (forall x u, ~ In (Var x) (map fst rates) -> variables (flow u) x = variables (flow 0) x) /\
    forall f arguments u,
      (forall chosen place, are_objects bound chosen -> In place (map fst rates) ->
         ~ is_place place (binding bound chosen (flow 0)) f arguments) ->
      functions (flow u) f arguments = functions (flow 0) f arguments.
End Meaning.

Fixpoint qdl_holds M (is_of : name -> R -> Prop) (p : qdl) (w : world) {struct p} : Prop :=
  match p with
  | Atom p => holds (in_world M w) p (variables w)
  | QNot p => ~ qdl_holds M is_of p w
  | QAnd p q => qdl_holds M is_of p w /\ qdl_holds M is_of q w
  | QOr p q => qdl_holds M is_of p w \/ qdl_holds M is_of q w
  | QImply p q => qdl_holds M is_of p w -> qdl_holds M is_of q w
  | QEquiv p q => qdl_holds M is_of p w <-> qdl_holds M is_of q w
  | QForAll x p => forall v, qdl_holds M is_of p (setting w x v)
  | QThereExists x p => exists v, qdl_holds M is_of p (setting w x v)
  | QBox a p => forall w', qdl_run M is_of a w w' -> qdl_holds M is_of p w'
  | QDiamond a p => exists w', qdl_run M is_of a w w' /\ qdl_holds M is_of p w'
  | ForAllObjects i sort p => forall v, is_of sort v -> qdl_holds M is_of p (setting w i v)
  | ExistsObject i sort p => exists v, is_of sort v /\ qdl_holds M is_of p (setting w i v)
  | Values f sort p => (forall arguments, is_of sort (functions w f arguments)) ->
    qdl_holds M is_of p w
  end
with qdl_run M (is_of : name -> R -> Prop) (a : qdl_program) (w w' : world) {struct a} : Prop :=
  match a with
  | QAssign x e => w' = setting w x (worth M e w)
  | QAssignAny x => exists v, w' = setting w x v
  | QTest p => w' = w /\ qdl_holds M is_of p w
  | QSequence a b => exists middle, qdl_run M is_of a w middle /\ qdl_run M is_of b middle w'
  | QChoice a b => qdl_run M is_of a w w' \/ qdl_run M is_of b w w'
  | QLoop a => in_rounds (qdl_run M is_of a) w w'
  | Update bound changes =>
      rewritten is_of bound (fun here f arguments v =>
        exists place e, In (place, e) changes /\ is_place M place here f arguments /\
          v = worth M e here) w w'
  | UpdateIf i sort place condition yes no =>
      rewritten is_of [(i, sort)] (fun here f arguments v => is_place M place here f arguments /\
        (qdl_holds M is_of condition here /\ v = worth M yes here \/
         ~ qdl_holds M is_of condition here /\ v = worth M no here)) w w'
  | Evolve bound rates domain =>
      exists (flow : R -> world) (duration : R),
        0 <= duration /\ flow 0 = w /\ flow duration = w' /\
        forall t, 0 <= t <= duration -> evolves_at M is_of bound rates flow t /\
          forall chosen, are_objects is_of bound chosen ->
            qdl_holds M is_of domain (binding bound chosen (flow t))
  | WithObject n sort a =>
      exists v inner, is_of sort v /\ qdl_run M is_of a (setting w n v) inner /\
        w' = setting inner n (variables w n)
  end.

(** * Validity *)

Inductive part := OfTerm (e : term) | OfName (x : name) | OfQuantifier | OfStep (a : qdl_program).

Definition pairs_parts (bound : binders) (pairs : list (term * term)) : list part :=
  flat_map (fun '(i, sort) => [OfName i; OfName sort]) bound ++
  flat_map (fun '(place, e) => [OfTerm place; OfTerm e]) pairs.

(** The whole terms, the names outside them, and every program. *)
Fixpoint parts (p : qdl) : list part :=
  match p with
  | Atom (Compare _ a b) => [OfTerm a; OfTerm b]
  | Atom (Predicate f arguments) => OfName f :: map OfTerm arguments
  | Atom _ => []
  | QNot p => parts p
  | QAnd p q | QOr p q | QImply p q | QEquiv p q => parts p ++ parts q
  | QForAll x p | QThereExists x p => OfName x :: parts p
  | QBox a p | QDiamond a p => program_parts a ++ parts p
  | ForAllObjects i sort p | ExistsObject i sort p | Values i sort p =>
      OfQuantifier :: OfName i :: OfName sort :: parts p
  end
with program_parts (a : qdl_program) : list part :=
  OfStep a ::
  match a with
  | QAssign x e => [OfName x; OfTerm e]
  | QAssignAny x => [OfName x]
  | QTest p => parts p
  | QSequence a b | QChoice a b => program_parts a ++ program_parts b
  | QLoop a => program_parts a
  | Update bound changes => pairs_parts bound changes
  | UpdateIf i sort place condition yes no =>
      OfTerm no :: pairs_parts [(i, sort)] [(place, yes)] ++ parts condition
  | Evolve bound rates domain => pairs_parts bound rates ++ parts domain
  | WithObject n sort a => OfName n :: OfName sort :: program_parts a
  end.

Fixpoint subterms (e : term) : list term :=
  e :: match e with
       | Var _ | Num _ => []
       | Neg a | Pow a _ | Root a _ | Abs a => subterms a
       | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b => subterms a ++ subterms b
       | Apply _ arguments => flat_map subterms arguments
       end.

Definition is_existence (e : term) : bool := match e with Apply f [_] =>
  String.eqb f "E" | _ => false end.

Definition creates_many (it : part) : bool :=
  match it with
  | OfStep (Update (_ :: _) pairs) | OfStep (Evolve (_ :: _) pairs _) =>
      existsb is_existence (map fst pairs)
  | OfStep (UpdateIf _ _ place _ _ _) => is_existence place
  | _ => false
  end.

(** The statement applies [E], and changes it only at single objects. *)
Definition has_reserve (p : qdl) : bool :=
  existsb (fun it => match it with OfTerm e => existsb is_existence (subterms e) | _ => false end)
    (parts p) &&
  negb (existsb creates_many (parts p)).

Record are_sorts (is_of : name -> R -> Prop) : Prop := {
  sorts_nonempty : forall sort, exists v, is_of sort v;
  sorts_disjoint : forall sort other v, is_of sort v -> is_of other v -> sort = other
}.

(** Each sort has infinitely many objects that do not exist yet. *)
Definition can_create (is_of : name -> R -> Prop) (w : world) : Prop :=
  forall sort used, exists v, is_of sort v /\ ~ In v used /\ functions w "E" [v] = 0.

Definition qdl_valid (p : qdl) : Prop :=
  forall M is_of w, are_sorts is_of -> (has_reserve p = true -> can_create is_of w) ->
    qdl_holds M is_of p w.

(** One bound variable, and one place with its new value or its rate. *)
Definition OfSort (i sort : name) : name * name := (i, sort).
Definition Gets (place e : term) : term * term := (place, e).

Arguments QPlain p%formula.
Arguments QHybrid a%program.
