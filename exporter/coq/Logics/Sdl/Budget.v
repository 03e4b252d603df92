(** SdL: the conditions under which a budget pays for a program, as dlcheck makes them.

    For [\sup(<a>f) <= g] the budget is the first value of [g], and never changes. For
    [\Pr(<a>f >= l) <= p] it starts at [l*p], stays nonnegative, never rises on average, and reaches
    [l] if [f] does. For a lower bound it is a claim, which never falls on average. *)

From DL Require Export Logics.Affine Logics.Continuity Logics.Sdl.Advice.

(** * Diffusions *)

Definition partial (x : name) (e : term) : term := lie (clock x) e.

(** [2 * sum b_i d_i V + sum over W, i, j of s_i * s_j * d_i d_j V] *)
Definition twice_generator (d : diffusion) (v : term) : term :=
  fold_left (fun sum column =>
    fold_left (fun sum it => Add sum (Mul (snd it) (lie column (partial (fst it) v)))) column sum)
    (columns d) (Mul (natural 2) (lie (drift d) v)).

Definition is_regular (system : equations) (e : term) : bool :=
  differentiable system e &&& all never_fails (guards system e).

Definition is_twice_smooth (d : diffusion) (v : term) : bool :=
  let evolving := map fst (drift d) in
  is_regular (drift d) v &&&
  all (fun x =>
    is_regular (clock x) v &&& is_regular (drift d) (partial x v) &&&
    all (fun column => is_regular column (partial x v)) (columns d) &&&
    all (fun y =>
      is_regular (clock y) (partial x v) &&& is_regular (drift d) (partial y (partial x v)))
      evolving)
    evolving.

Definition norm_term (d : diffusion) : term :=
  fold_left (fun sum it => Add sum (Pow (Var (fst it)) 2)) (drift d) (natural 0).

Definition bounded_by (d : diffusion) (radius : term) : formula :=
  given (negb (evolves (drift d) radius)) (Compare LessEqual (norm_term d) radius).

(** A Boolean combination of smooth comparisons, and so measurable whatever is left open. *)
Fixpoint is_constructible (d : diffusion) (p : formula) : bool :=
  match p with
  | Truth | Falsity => true
  | Compare _ a b => is_smooth (drift d) (Sub a b)
  | Not p => is_constructible d p
  | And p q | Or p q | Imply p q => is_constructible d p &&& is_constructible d q
  | _ => false
  end.

Record bound := Bound {
  measured : quantity;
  (** The level of a probability; a pathwise bound has none. *)
  level : option term;
  budget : name;
  is_lower : bool;
  (** What the whole program writes. *)
  ever_changed : list name
}.

Section Pays.
  (** [inner] reduces a bound that stands inside a quantity. *)
  Variables (is_later : bool) (advised : list (sdl_subject * sdl_advice)).
  Variable inner : sdl -> bool -> formula.

  (** Format 1 never asks for this advice. *)
  Definition later_advice {A} key (read : sdl_advice -> list A) : list A :=
    if is_later then advice_about advised key read else [].

  (** [f < c], [f <= c] or [f >= c]. The advice bounds each supremum inside [f]. *)
  Fixpoint measured_is (f : quantity) (r : relation) (c : term) : formula :=
    let with_value n := Compare r (natural n) c in
    let is_above := relation_eqb r GreaterEqual in
    match f with
    | Amount e => Compare r e c
    | Indicator p =>
        if is_above then Or (with_value 0%Z) (And p (with_value 1%Z))
        else And (with_value 0%Z) (Imply p (with_value 1%Z))
    | Weighted f k a g =>
        match rev (later_advice (OfBound (Supremum a g k)) (fun it =>
          match it with Split e => [e] | _ => [] end)) with
        | [] => Falsity
        | part :: _ =>
            And (And (compare_zero Greater k) (measured_is f r (Sub c (Mul k part))))
                (if is_above then Not (inner (Supremum a g part) false)
                else inner (Supremum a g part) true)
        end
    end.

  Variable it : bound.
  Let b := Var (budget it).
  Let one := natural 1.

  Definition is_constant (e : term) : bool :=
    negb (term_any_free (member (budget it :: ever_changed it)) e).

  (** For a probability, a budget that has reached the level does as well as the condition. *)
  Definition or_reached (condition : formula) : formula :=
    match level it with
    | None => condition
    | Some l => And (compare_zero GreaterEqual b) (Or condition (Compare GreaterEqual b l))
    end.

  Definition on_the_way (ceiling : term) : formula :=
    or_reached (measured_is (measured it) LessEqual ceiling).

  (** The claim is void, or [success] settles it. *)
  Definition settled_by (success : formula) : formula :=
    Or (compare_zero LessEqual b) (And (Compare LessEqual b one) success).

  Definition is_fair (average : term) : formula :=
    Compare (if is_lower it then GreaterEqual else LessEqual) average b.

  Definition with_budget (e : term) (rest : formula) : formula := Box (Assign (budget it) e) rest.

  Definition by_induction (written : list name) (j step exit : formula) : formula :=
    And j (quantified ForAll written (Imply j (And exit step))).

  (** * Random choices *)

  Definition mixed (key : stochastic) (v w : term) (p q : formula) : formula :=
    And (And (And (compare_zero GreaterEqual v) (compare_zero GreaterEqual w))
      (Compare Equal (Add v w) one))
      (if level it
       then any_of (advice_about advised (OfRun key) (fun item =>
         match item with
         | Shares c d =>
             [And (is_fair (Add (Mul v c) (Mul w d))) (And (with_budget c p) (with_budget d q))]
         | _ => []
         end))
       else And p q).

  Definition in_between (x : name) (low : term) (r : relation) (high : term) (rest : formula) :
    formula :=
    ForAll x (Imply (And (Compare r low (Var x)) (Compare r (Var x) high)) rest).

  (** Each piece gives its upper end, and a polynomial whose derivative is the budget inside it. *)
  Fixpoint integrated (x : name) (rest : formula) (pieces : list (term * term)) (low sum : term)
    (so_far : formula) :=
    match pieces with
    | [] => And (And (Compare Equal low one) (is_fair sum)) so_far
    | (high, primitive) :: later =>
        given (negb (term_mentions x high) &&& is_smooth (clock x) primitive)
          (integrated x rest later high
             (Add sum (Sub (term_substitute x high primitive) (term_substitute x low primitive)))
             (And (And (Compare LessEqual low high)
               (in_between x low Less high (with_budget (partial x primitive) rest)))
                  so_far))
    end.

  Definition drawn (x : name) (rest : formula) : formula :=
    if level it
    then any_of (advice_about advised (OfRun (Uniform x)) (fun item =>
      match item with Integral pieces =>
        [integrated x rest pieces (natural 0) (natural 0) Truth] | _ => [] end))
    else in_between x (natural 0) LessEqual one rest.

  (** * Flows *)

  Section Flow.
    Variables (key : stochastic) (d : diffusion) (q rest : formula).
    Let everywhere := quantified ForAll (map fst (drift d)).
    Let closure_of := relaxed is_later (drift d).

    (** The budget on the way is a potential [v]. *)
    Definition paid_by (v : term) (steady passing : formula) : formula :=
      given (is_twice_smooth d v)
        (And (Compare LessEqual v b)
             (everywhere (And (Imply q steady)
               (Imply (closure_of q true) (with_budget v passing))))).

    Definition flowing_below : formula :=
      let leaving := Imply (closure_of q false) rest in
      let passing := And (on_the_way b) leaving in
      let falls v := compare_zero LessEqual (twice_generator d v) in
      let by_potential := any_of (advice_about advised (OfRun key) (fun item =>
        match item with
        | Potential v radius => [paid_by v (And (falls v) (bounded_by d radius)) passing]
        | _ => []
        end)) in
      let moving :=
        match level it, later_advice (OfRun key)
                          (fun item => match item with Supermartingale v k => [(v, k)] |
                            _ => [] end) with
        | None, _ => everywhere (Imply (closure_of q true) passing)
        | Some l, (v, k) :: _ =>
            if negb (is_constant k) then by_potential else
            And (compare_zero Greater k)
              (paid_by v (falls v) (And (on_the_way (Add l (Mul k (Sub b l)))) leaving))
        | Some _, [] => by_potential
        end in
      And (Imply q moving) (Or q (And (on_the_way b) rest)).

    Definition level_reached : formula :=
      match measured it, level it with
      | Amount e, Some l => Compare GreaterEqual e l
      | _, _ => Falsity
      end.

    (** Until the flow leaves [q] or reaches the level, the claim is a potential [v <= 1] with
        [L v >= 0]. A clock [u >= 0] with [L u <= -1] shows that this happens. *)
    Definition escaping (v u radius : term) : formula :=
      let going := And q (Not level_reached) in
      let steady := And (compare_zero GreaterEqual (twice_generator d v))
                        (Compare LessEqual (twice_generator d u) (Neg (natural 2))) in
      let steady := if all (fun e => Nat.leb (degree (drift d) e) 1) (coefficients d) then steady
                    else And steady (bounded_by d radius) in
      let kept := And (And (Compare LessEqual v one) (compare_zero GreaterEqual u))
                      (Or level_reached (Imply (closure_of q false) (with_budget v rest))) in
      given (is_twice_smooth d v &&& is_twice_smooth d u &&& is_constructible d going)
        (And (Compare LessEqual b v)
          (everywhere (And (Imply going steady) (Imply (closure_of going true) kept)))).

    Definition flowing_above : formula :=
      let moving := any_of (advice_about advised (OfRun key)
        (fun item => match item with Escape v u radius => [escaping v u radius] | _ => [] end)) in
      settled_by (Or level_reached (Or (And q moving) (And (Not q) rest))).

    Definition flowing : formula :=
      given (no_repeats (map fst (drift d)) &&& all (is_smooth (drift d)) (coefficients d))
        (if is_lower it then flowing_above else flowing_below).
  End Flow.

  (** Each round raises the claim by a constant. A claim is at most 1, so the rounds end. *)
  Definition in_rounds_above (body : stochastic) (pays : formula -> formula) (rest : formula) :
    formula :=
    let repeated := advice_about advised (OfRun (SLoop body)) (fun item =>
      match item with
      | Rounds j gain =>
          [given (is_constant gain) (And (compare_zero Greater gain)
             (by_induction (insert_all (budget it :: changed_in body) []) j
                (settled_by (Or rest (with_budget (Add b gain) (pays j))))
                  (Compare LessEqual b one)))]
      | _ => []
      end) in
    Or (fold_left (fun later _ => Or rest (pays later))
          (later_advice (OfRun (SLoop body)) (fun item =>
            match item with SUnroll => [tt] | _ => [] end)) rest)
       (any_of repeated).

  (** A condition under which the budget pays for the program and leaves [rest] true. *)
  Fixpoint pays (a : stochastic) (rest : formula) : formula :=
    match a, is_lower it with
    | SAssign x e, _ => Box (Assign x e) rest
    | SAssignAny x, lower => (if lower then Diamond else Box) (AssignAny x) rest
    | STest q, false => And (Imply q rest) (Or q (compare_zero GreaterEqual b))
    | STest q, true =>
        Or (And q rest) (settled_by (And (Not q) (compare_zero LessEqual (or_zero (level it)))))
    | Uniform x, _ => drawn x rest
    | Mix v first w second, _ => mixed a v w (pays first rest) (pays second rest)
    | Sde increments q, _ => flowing a (diffusion_of increments) q rest
    | SSequence a c, _ => pays a (pays c rest)
    | SChoice a c, lower => (if lower then Or else And) (pays a rest) (pays c rest)
    | SLoop body, true => in_rounds_above body (pays body) rest
    | SLoop body, false =>
        let written := insert_all ((if level it then [budget it] else []) ++ changed_in body) [] in
        any_of (advice_about advised (OfRun a) (fun item =>
          match item with
          | SInvariant j => [by_induction written j (pays body j) rest]
          | _ => []
          end))
    end.

  (** A condition under which [p] is a bound. *)
  Definition starting (a : stochastic) (p : term) : formula :=
    match level it, is_lower it with
    | Some l, true =>
        naming (budget it) p (pays a (settled_by (measured_is (measured it) GreaterEqual l)))
    | Some l, false =>
        And (compare_zero Greater l)
          (naming (budget it) (Mul l p) (pays a (or_reached (measured_is (measured it) Less l))))
    | None, _ => naming (budget it) p (pays a (measured_is (measured it) LessEqual b))
    end.
End Pays.
