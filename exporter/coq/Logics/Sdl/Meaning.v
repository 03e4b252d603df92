(** The syntax and meaning of SdL. An SdL theorem is read with this file and those that it loads. *)

From DL Require Export Notations Logics.Sdl.Laws.

(** [dx = drift dt + (e) dW + ...] *)
Inductive increment := Increment (x : name) (drift : term) (noises : equations).

Inductive stochastic :=
| SAssign (x : name) (e : term)
| SAssignAny (x : name)
| STest (p : formula)
| Uniform (x : name)
| Mix (v : term) (a : stochastic) (w : term) (b : stochastic)
| Sde (increments : list increment) (domain : formula)
| SSequence (a b : stochastic)
| SChoice (a b : stochastic)
| SLoop (a : stochastic).

(** No statement has a dual or a plain ODE inside a bound. *)
Fixpoint SHybrid (a : program) : stochastic :=
  match a with
  | Assign x e => SAssign x e
  | AssignAny x => SAssignAny x
  | Test p => STest p
  | Sequence a b => SSequence (SHybrid a) (SHybrid b)
  | Choice a b => SChoice (SHybrid a) (SHybrid b)
  | Loop a => SLoop (SHybrid a)
  | Ode _ _ | DualGame _ => STest (Diamond a Truth)
  end.

(** [Weighted f k a g] is [f + k*\sup(<a>g)]. *)
Inductive quantity :=
| Amount (e : term)
| Indicator (p : formula)
| Weighted (f : quantity) (k : term) (a : stochastic) (g : quantity).

Inductive sdl :=
| SPlain (p : formula)
| SNot (p : sdl)
| SAnd (p q : sdl)
| SOr (p q : sdl)
| SImply (p q : sdl)
| SEquiv (p q : sdl)
| SForAll (x : name) (p : sdl)
| SThereExists (x : name) (p : sdl)
| SBox (a : program) (p : sdl)
| SDiamond (a : program) (p : sdl)
| Supremum (a : stochastic) (f : quantity) (bound : term)
| Probability (a : stochastic) (f : quantity) (level bound : term)
| ProbabilityAtLeast (a : stochastic) (f : quantity) (level bound : term).

(** The names of the Brownian motions, once each and in order. *)
Fixpoint with_noise (w : name) (others : list name) : list name :=
  match others with
  | [] => [w]
  | first :: rest =>
      if String.eqb w first then others else if String.ltb w first then w :: others
      else first :: with_noise w rest
  end.

Definition diffusion_of (increments : list increment) : diffusion :=
  let noises := fold_right with_noise []
    (flat_map (fun '(Increment _ _ noises) => map fst noises) increments) in
  let column w :=
    flat_map (fun '(Increment x _ noises) =>
      match lookup noises w with Some e => [(x, e)] | None => [] end) increments in
  Diffusion (map (fun '(Increment x drift _) => (x, drift)) increments) (map column noises).

(** Skorokhod's theorem: an equation with continuous coefficients has a weak solution until it
    explodes. The outer expectation under its law solves the martingale problem. This is not proved
    here: it is a premise of the theorems that bound a probability from below through a flow. *)
Definition flows_exist : Prop :=
  forall M increments Q s, let d := diffusion_of increments in
    NoDup (map fst (drift d)) -> (forall e, In e (coefficients d) -> continuous d (value M e)) ->
    constructible d Q -> exists mean, solves_martingale_problem M d Q s mean.

(** A run succeeds if some state of a flow is a [hit], or it fails a test and that counts as
    [failure_succeeds]. If it ends in the state [z], it succeeds with the probability [K z]. *)
Section Runs.
  Variables (M : interpretation) (hit : state -> Prop) (failure_succeeds : Prop).

  Definition success (d : diffusion) (Q : state -> Prop) (K : state -> R) (path : R -> state) : R :=
    highest (fun c => exists t,
      lasts d Q path t /\ hit (path t) /\ c = 1 \/ leaves d Q path t /\ c = K (path t)).

  (** The probability of success under the best scheduler. *)
  Fixpoint chance (a : stochastic) (K : state -> R) (s : state) : R :=
    match a with
    | SAssign x e => K (update s x (value M e s))
    | SAssignAny x => highest (fun c => exists v, c = K (update s x v))
    | STest p =>
        highest (fun c => holds M p s /\ c = K s \/ ~ holds M p s /\ failure_succeeds /\ c = 1)
    | Uniform x => lowest (majorised (fun v => K (update s x v)))
    | Mix v a w b => highest (eq (value M v s * chance a K s + value M w s * chance b K s))
    | Sde increments q =>
        let d := diffusion_of increments in
        highest (fun c => hit s /\ c = 1 \/
          exists mean, solves_martingale_problem M d (holds M q) s mean /\
                       c = lowest (mean (success d (holds M q) K)))
    | SSequence a b => chance a (chance b K) s
    | SChoice a b => Rmax (chance a K s) (chance b K s)
    | SLoop a =>
        highest (fun c =>
          exists rounds, c = Nat.iter rounds (fun later z => Rmax (K z) (chance a later z)) K s)
    end.
End Runs.

(** [above c z] says that the measured quantity is above [c] in the state [z]. *)
Section Measured.
  Variables (M : interpretation) (a : stochastic) (above : R -> state -> Prop).

  (** The probability that a flow comes within [slack] of the level, or the final value reaches it.
      A failed test ends a run with the value 0. *)
  Definition reaching (level slack : R) : state -> R :=
    chance M (above (level - slack)) (0 >= level) a
      (fun z => highest (fun c => c = 1 /\ forall u, u < level -> above u z)).

  (** A supremum need not be attained, so this is the limit as the slack falls. *)
  Definition probability (level : R) (s : state) : R :=
    lowest (fun c => exists slack, 0 < slack /\ c = reaching level slack s).

  (** [c] is no almost sure bound. *)
  Definition passes (s : state) (c : R) : Prop :=
    exists level, c < level /\ 0 < probability level s.
End Measured.

Fixpoint exceeds (M : interpretation) (f : quantity) (c : R) (s : state) : Prop :=
  match f with
  | Amount e => value M e s > c
  | Indicator p => 0 > c \/ holds M p s /\ 1 > c
  | Weighted f k a g =>
      let passed := passes M a (exceeds M g) s in
      (exists u, is_lub passed u /\ exceeds M f (c - value M k s * u) s) \/
      value M k s > 0 /\ forall u, passed u
  end.

Fixpoint sdl_holds (M : interpretation) (p : sdl) (s : state) : Prop :=
  match p with
  | SPlain p => holds M p s
  | SNot p => ~ sdl_holds M p s
  | SAnd p q => sdl_holds M p s /\ sdl_holds M q s
  | SOr p q => sdl_holds M p s \/ sdl_holds M q s
  | SImply p q => sdl_holds M p s -> sdl_holds M q s
  | SEquiv p q => sdl_holds M p s <-> sdl_holds M q s
  | SForAll x p => forall v, sdl_holds M p (update s x v)
  | SThereExists x p => exists v, sdl_holds M p (update s x v)
  | SBox a p => wins M Demon a (sdl_holds M p) s
  | SDiamond a p => wins M Angel a (sdl_holds M p) s
  | Supremum a f bound => ~ passes M a (exceeds M f) s (value M bound s)
  | Probability a f level bound =>
      probability M a (exceeds M f) (value M level s) s <= value M bound s
  | ProbabilityAtLeast a f level bound =>
      probability M a (exceeds M f) (value M level s) s >= value M bound s
  end.

Definition sdl_valid (p : sdl) : Prop := forall M s, sdl_holds M p s.

(** One Brownian motion of an [Increment], with its coefficient. *)
Definition Noise (w : name) (e : term) : name * term := (w, e).

Arguments SHybrid a%program.
