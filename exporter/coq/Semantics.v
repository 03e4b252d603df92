(** The syntax and meaning of differential dynamic logic.

    This file and Notations.v are all that must be read to know what an exported theorem says.
    Coq checks the rest. *)

From Coq Require Export QArith_base Reals String List.
Export ListNotations.
Close Scope Q_scope.
Open Scope R_scope.

(** * Syntax *)

Definition name := string.

Inductive term :=
| Var (x : name)
| Num (q : Q)
| Neg (a : term)
| Add (a b : term)
| Sub (a b : term)
| Mul (a b : term)
| Div (a b : term)
| Pow (a : term) (n : nat)
| Root (a : term) (n : nat)
| Abs (a : term)
| Min (a b : term)
| Max (a b : term)
| Apply (f : name) (arguments : list term).

Inductive relation := Equal | Unequal | Less | LessEqual | Greater | GreaterEqual.

Definition equations := list (name * term).

Inductive formula :=
| Truth
| Falsity
| Compare (r : relation) (a b : term)
| Predicate (p : name) (arguments : list term)
| Not (p : formula)
| And (p q : formula)
| Or (p q : formula)
| Imply (p q : formula)
| Equiv (p q : formula)
| ForAll (x : name) (p : formula)
| ThereExists (x : name) (p : formula)
| Box (a : program) (p : formula)
| Diamond (a : program) (p : formula)
with program :=
| Assign (x : name) (e : term)
| AssignAny (x : name)
| Test (p : formula)
| Ode (system : equations) (domain : formula)
| Sequence (a b : program)
| Choice (a b : program)
| Loop (a : program)
| DualGame (a : program).

(** * Meaning *)

Definition state := name -> R.

Definition update (s : state) (x : name) (v : R) : state :=
  fun y => if String.eqb y x then v else s y.

(** What a formula leaves open: its undefined symbols, the inverse of zero, the roots of negative
    numbers, and built-in functions outside their domains. Interpretation.v shows that there is
    one. *)
Record interpretation := {
  function : name -> list R -> R;
  predicate : name -> list R -> Prop;
  inv : R -> R;
  root : nat -> R -> R;
  inv_law : forall b, b <> 0 -> b * inv b = 1;
  root_law : forall n a, (2 <= n)%nat -> a >= 0 -> root n a >= 0 /\ root n a ^ n = a
}.

Inductive builtin := Pi | Exp | Ln | Sin | Cos | Tanh | Arctan | Arcsin | Power.

Definition builtin_name (f : builtin) : name :=
  match f with
  | Pi => "\pi" | Exp => "\exp" | Ln => "\ln" | Sin => "\sin" | Cos => "\cos" | Tanh => "\tanh"
  | Arctan => "\arctan" | Arcsin => "\arcsin" | Power => "\pow"
  end%string.

Definition builtin_named (f : name) : option builtin :=
  find (fun g => String.eqb f (builtin_name g))
    [Pi; Exp; Ln; Sin; Cos; Tanh; Arctan; Arcsin; Power].

Definition applied (M : interpretation) (f : name) (arguments : list R) : R :=
  let unknown := function M f arguments in
  match builtin_named f, arguments with
  | Some Pi, [] => PI
  | Some Exp, [a] => exp a
  | Some Ln, [a] => if Rlt_dec 0 a then ln a else unknown
  | Some Sin, [a] => sin a
  | Some Cos, [a] => cos a
  | Some Tanh, [a] => tanh a
  | Some Arctan, [a] => atan a
  | Some Arcsin, [a] => if Rlt_dec (a ^ 2) 1 then asin a else unknown
  | Some Power, [a; b] => if Rlt_dec 0 a then Rpower a b else unknown
  | _, _ => unknown
  end.

Fixpoint without_prefix (prefix text : string) : option string :=
  match prefix, text with
  | EmptyString, _ => Some text
  | String a prefix, String b text => if Ascii.eqb a b then without_prefix prefix text else None
  | _, _ => None
  end.

Definition primed (x : name) : name := String.append x "'".

(** [\differentiable_f(a)] says that [f] has the derivative [f'(a)] at [a]. *)
Definition asserted (M : interpretation) (p : name) (arguments : list R) : Prop :=
  match without_prefix "\differentiable_" p, arguments with
  | Some f, [a] => derivable_pt_lim (fun u => applied M f [u]) a (applied M (primed f) [a])
  | _, _ => predicate M p arguments
  end.

Fixpoint value (M : interpretation) (e : term) (s : state) : R :=
  match e with
  | Var x => s x
  | Num q => Q2R q
  | Neg a => - value M a s
  | Add a b => value M a s + value M b s
  | Sub a b => value M a s - value M b s
  | Mul a b => value M a s * value M b s
  | Div a b => value M a s * inv M (value M b s)
  | Pow a n => value M a s ^ n
  | Root a n => root M n (value M a s)
  | Abs a => Rabs (value M a s)
  | Min a b => Rmin (value M a s) (value M b s)
  | Max a b => Rmax (value M a s) (value M b s)
  | Apply f arguments => applied M f (map (fun a => value M a s) arguments)
  end.

Definition related (r : relation) (a b : R) : Prop :=
  match r with
  | Equal => a = b
  | Unequal => a <> b
  | Less => a < b
  | LessEqual => a <= b
  | Greater => a > b
  | GreaterEqual => a >= b
  end.

Fixpoint lookup (system : equations) (x : name) : option term :=
  match system with
  | [] => None
  | (y, e) :: rest => if String.eqb x y then Some e else lookup rest x
  end.

(** At time [t], each variable that has an equation has that derivative. The others never change.

    Derivatives are two-sided. That excludes no solution on a closed interval, since it can be
    continued along its tangents at both ends. *)
Definition solves (M : interpretation) (system : equations) (flow : R -> state) (t : R) : Prop :=
  forall x,
    match lookup system x with
    | Some e => derivable_pt_lim (fun u => flow u x) t (value M e (flow t))
    | None => forall u, flow u x = flow 0 x
    end.

(** Some solution goes from [s] to [s'], and is [inside] all the time. *)
Definition flows_to M (system : equations) (inside : state -> Prop) (s s' : state) : Prop :=
  exists (flow : R -> state) (duration : R),
    0 <= duration /\ flow 0 = s /\ flow duration = s' /\
    forall t, 0 <= t <= duration -> solves M system flow t /\ inside (flow t).

(** Angel makes every choice, until a dual hands that to her opponent. *)
Inductive player := Angel | Demon.

Definition opponent (who : player) : player := match who with Angel => Demon | Demon => Angel end.

(** Angel picks one of the options, and loses if there is none. [who] then has reached the goal. *)
Definition picks (who : player) (options goal : state -> Prop) : Prop :=
  match who with
  | Angel => exists s', options s' /\ goal s'
  | Demon => forall s', options s' -> goal s'
  end.

Fixpoint holds (M : interpretation) (p : formula) (s : state) {struct p} : Prop :=
  match p with
  | Truth => True
  | Falsity => False
  | Compare r a b => related r (value M a s) (value M b s)
  | Predicate p arguments => asserted M p (map (fun a => value M a s) arguments)
  | Not p => ~ holds M p s
  | And p q => holds M p s /\ holds M q s
  | Or p q => holds M p s \/ holds M q s
  | Imply p q => holds M p s -> holds M q s
  | Equiv p q => holds M p s <-> holds M q s
  | ForAll x p => forall v, holds M p (update s x v)
  | ThereExists x p => exists v, holds M p (update s x v)
  | Box a p => wins M Demon a (holds M p) s
  | Diamond a p => wins M Angel a (holds M p) s
  end

(** The winning region: from [s], [who] can make the game [a] end in [goal]. For a loop it is a
    least fixed point for Angel, who must stop at some time, and a greatest one for Demon. *)
with wins (M : interpretation) (who : player) (a : program) (goal : state -> Prop) (s : state)
  {struct a} : Prop :=
  match a with
  | Assign x e => picks who (fun s' => s' = update s x (value M e s)) goal
  | AssignAny x => picks who (fun s' => exists v, s' = update s x v) goal
  | Test p => picks who (fun s' => s' = s /\ holds M p s) goal
  | Ode system domain => picks who (flows_to M system (holds M domain) s) goal
  | Sequence a b => wins M who a (wins M who b goal) s
  | Choice a b =>
      match who with
      | Angel => wins M Angel a goal s \/ wins M Angel b goal s
      | Demon => wins M Demon a goal s /\ wins M Demon b goal s
      end
  | Loop a =>
      match who with
      | Angel => forall Z : state -> Prop, (forall z, goal z \/ wins M Angel a Z z -> Z z) -> Z s
      | Demon => exists Z : state -> Prop, Z s /\ forall z, Z z -> goal z /\ wins M Demon a Z z
      end
  | DualGame a => wins M (opponent who) a goal s
  end.

Inductive repeated (step : state -> state -> Prop) : state -> state -> Prop :=
| stop s : repeated step s s
| again s middle s' : step s middle -> repeated step middle s' -> repeated step s s'.

(** [a] can go from [s] to [s'], whoever chooses. Without a dual, a box speaks of every run and a
    diamond of some run: see [holds_box] and [holds_diamond] in Syntax/Games.v. *)
Fixpoint run (M : interpretation) (a : program) (s s' : state) : Prop :=
  match a with
  | Assign x e => s' = update s x (value M e s)
  | AssignAny x => exists v, s' = update s x v
  | Test p => s' = s /\ holds M p s
  | Ode system domain => flows_to M system (holds M domain) s s'
  | Sequence a b => exists middle, run M a s middle /\ run M b middle s'
  | Choice a b => run M a s s' \/ run M b s s'
  | Loop a => repeated (run M a) s s'
  | DualGame a => run M a s s'
  end.

Definition valid (p : formula) : Prop := forall M s, holds M p s.

(** Wherever all the assumptions hold, one of the goals does. Named lemmas have this form. *)
Definition entails (assumptions goals : list formula) : Prop :=
  forall M s, (forall p, In p assumptions -> holds M p s) -> exists q, In q goals /\ holds M q s.
