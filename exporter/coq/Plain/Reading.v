(** A formula as plain mathematics. For a given formula, these functions compute to a proposition
    about real numbers, real functions and tuples. dlcert writes that proposition out, and Coq's
    kernel finds that it is the same. *)

From DL Require Export Plain.Binders Plain.Vocabulary Rules.Derivative.

(** What the open parts of an interpretation are called. *)
Record operations := {
  inverse_of : R -> R;
  root_of : nat -> R -> R;
  ln_of : R -> R;
  arcsin_of : R -> R;
  power_of : R -> R -> R;
  function_of : name -> list R -> R;
  predicate_of : name -> list R -> Prop
}.

Section Terms.
  Variable ops : operations.

  Definition plain_applied (f : name) (arguments : list R) : R :=
    match builtin_named f, arguments with
    | Some Pi, [] => PI
    | Some Exp, [a] => exp a
    | Some Ln, [a] => ln_of ops a
    | Some Sin, [a] => sin a
    | Some Cos, [a] => cos a
    | Some Tanh, [a] => tanh a
    | Some Arctan, [a] => atan a
    | Some Arcsin, [a] => arcsin_of ops a
    | Some Power, [a; b] => power_of ops a b
    | _, _ => function_of ops f arguments
    end.

  Definition plain_asserted (p : name) (arguments : list R) : Prop :=
    match without_prefix "\differentiable_" p, arguments with
    | Some f, [a] =>
        derivable_pt_lim (fun u => plain_applied f [u]) a (plain_applied (primed f) [a])
    | _, _ => predicate_of ops p arguments
    end.

  Definition is_positive_numeral (e : term) : bool :=
    match e with Num (Qmake (Zpos _) _) => true | _ => false end.

  Variable s : state.

  Fixpoint plain_value (e : term) : R :=
    match e with
    | Var x => s x
    | Num (Qmake n 1) => IZR n
    | Num q => Q2R q
    | Neg a => - plain_value a
    | Add a b => plain_value a + plain_value b
    | Sub a b => plain_value a - plain_value b
    | Mul a b => plain_value a * plain_value b
    | Div a b =>
        if is_positive_numeral b then plain_value a / plain_value b
        else plain_value a * inverse_of ops (plain_value b)
    | Pow a n => plain_value a ^ n
    | Root a n => root_of ops n (plain_value a)
    | Abs a => Rabs (plain_value a)
    | Min a b => Rmin (plain_value a) (plain_value b)
    | Max a b => Rmax (plain_value a) (plain_value b)
    | Apply f arguments => plain_applied f (map plain_value arguments)
    end.
End Terms.

(** A duration, and a function of time for each variable that evolves. *)
Definition plain_flow ops (system : equations) (inside : state -> list Prop) (s out : state) :=
  let names := map fst system in
  exists duration, for_some names (fun x _ => s x) (fun path : name -> R -> R =>
    let moment t :=
      let now x := path x t in
      let moves x :=
        derivative_within 0 duration (path x) t (plain_value ops now (or_zero (lookup system x))) in
      all_of (map moves names ++ inside now) in
    all_of ((0 <= duration) :: map (fun x => path x 0 = s x) names ++
            (forall t, 0 <= t <= duration -> moment t) ::
            map (fun x => out x = path x duration) names)).

(** One branch of a choice leaves alone what only the other writes. *)
Definition plain_branch (a other : program) (runs : Prop) (s out : state) : Prop :=
  all_of (runs :: map (fun x => out x = s x) (filter (fun x => negb (writes a x)) (written other))).

Definition plain_loop (P : packing) (step : state -> state -> Prop) (s out : state) : Prop :=
  repeats (fun before after => unpack P before s (fun old => unpack P after s (step old)))
    (pack P s) (pack P out).

Definition strategy : Type := player -> (state -> Prop) -> state -> Prop.

(** A program without a dual is read as a relation, even as a part of a game. *)
Definition playing (a : program) (runs : state -> state -> Prop) (game : strategy) : strategy :=
  fun who goal s =>
    match is_game a, who with
    | true, _ => game who goal s
    | false, Angel => for_some (written a) s (fun out => runs s out /\ goal out)
    | false, Demon => for_all (written a) s (fun out => runs s out -> goal out)
    end.

Definition plain_fixpoint (names : list name) (round : strategy) : strategy :=
  fun who goal s =>
    let P := packing_of names in
    let again (Z : tuple P -> Prop) := round who (fun z => Z (pack P z)) in
    match who with
    | Angel =>
        forall Z, for_all names s (fun z => goal z \/ again Z z -> Z (pack P z)) -> Z (pack P s)
    | Demon =>
        exists Z, Z (pack P s) /\ for_all names s (fun z => Z (pack P z) -> goal z /\ again Z z)
    end.

Section Formulas.
  Variable ops : operations.

  Fixpoint plain_holds (p : formula) (s : state) {struct p} : Prop :=
    match p with
    | Truth => True
    | Falsity => False
    | Compare r a b => related r (plain_value ops s a) (plain_value ops s b)
    | Predicate p arguments => plain_asserted ops p (map (plain_value ops s) arguments)
    | Not p => ~ plain_holds p s
    | And p q => plain_holds p s /\ plain_holds q s
    | Or p q => plain_holds p s \/ plain_holds q s
    | Imply p q => plain_holds p s -> plain_holds q s
    | Equiv p q => plain_holds p s <-> plain_holds q s
    | ForAll x p => forall v, plain_holds p (update s x v)
    | ThereExists x p => exists v, plain_holds p (update s x v)
    | Box a p => playing a (plain_run a) (plain_game a) Demon (plain_holds p) s
    | Diamond a p => playing a (plain_run a) (plain_game a) Angel (plain_holds p) s
    end

  (** From [s], the variables that [a] writes can get the values that they have in [out]. *)
  with plain_run (a : program) (s out : state) {struct a} : Prop :=
    match a with
    | Assign x e => out x = plain_value ops s e
    | AssignAny _ => True
    | Test p => plain_holds p s
    | Ode system domain =>
        plain_flow ops system
          (fun now => match domain with Truth => [] | _ => [plain_holds domain now] end) s out
    | Sequence a b =>
        for_some (filter (writes b) (written a)) out (fun middle =>
          plain_run a s middle /\ plain_run b (overlay (writes a) middle s) out)
    | Choice a b =>
        plain_branch a b (plain_run a s out) s out \/ plain_branch b a (plain_run b s out) s out
    | Loop a => plain_loop (packing_of (written a)) (plain_run a) s out
    | DualGame a => plain_run a s out
    end

  with plain_game (a : program) (who : player) (goal : state -> Prop) (s : state)
    {struct a} : Prop :=
    match a with
    | Sequence a b =>
        playing a (plain_run a) (plain_game a) who
          (playing b (plain_run b) (plain_game b) who goal) s
    | Choice a b =>
        let first := playing a (plain_run a) (plain_game a) who goal s in
        let second := playing b (plain_run b) (plain_game b) who goal s in
        match who with Angel => first \/ second | Demon => first /\ second end
    | Loop a => plain_fixpoint (written a) (playing a (plain_run a) (plain_game a)) who goal s
    | DualGame a => playing a (plain_run a) (plain_game a) (opponent who) goal s
    | _ => False
    end.
End Formulas.
