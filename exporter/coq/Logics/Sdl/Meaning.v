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

(** A run succeeds if some state of a flow is a [hit], or its final state is a [goal], or it fails a
    test and that counts as [failure_succeeds]. *)
Section Runs.
  Variables (M : interpretation) (hit : state -> Prop) (failure_succeeds : Prop).

  (** Some run succeeds. *)
  Fixpoint can (a : stochastic) (goal : state -> Prop) (s : state) : Prop :=
    match a with
    | SAssign x e => goal (update s x (value M e s))
    | SAssignAny x => exists v, goal (update s x v)
    | STest p => holds M p s /\ goal s \/ ~ holds M p s /\ failure_succeeds
    | Uniform x => exists v, 0 <= v <= 1 /\ goal (update s x v)
    | Mix _ a _ b | SChoice a b => can a goal s \/ can b goal s
    | Sde increments q =>
        let d := diffusion_of increments in
        exists path t, is_path d s path /\
          (lasts d (holds M q) path t /\ hit (path t) \/ leaves d (holds M q) path t /\
            goal (path t))
    | SSequence a b => can a (can b goal) s
    | SLoop a => exists rounds, Nat.iter rounds (can a) goal s
    end.

  (** The probability of success under the best scheduler, if that is [K] after the program. *)
  Fixpoint chance (a : stochastic) (K : state -> R) (s : state) : R :=
    match a with
    | SAssign x e => K (update s x (value M e s))
    | SAssignAny x => highest (fun c => exists v, c = K (update s x v))
    | STest p => highest (fun c => holds M p s /\ c = K s \/ ~ holds M p s /\ failure_succeeds /\
      c = 1)
    | Uniform x => lowest (majorised (fun v => K (update s x v)) 1)
    | Mix v a w b => value M v s * chance a K s + value M w s * chance b K s
    | Sde increments q =>
        let d := diffusion_of increments in
        let success path := highest (fun c => exists t,
          lasts d (holds M q) path t /\ hit (path t) /\ c = 1 \/
          leaves d (holds M q) path t /\ c = K (path t)) in
        highest (fun c => exists (outcome : Type) mean (path : outcome -> R -> state),
          solves_martingale_problem M d (holds M q) s mean path /\
            c = lowest (mean (fun o => success (path o))))
    | SSequence a b => chance a (chance b K) s
    | SChoice a b => Rmax (chance a K s) (chance b K s)
    | SLoop a =>
        highest (fun c =>
          exists rounds, c = Nat.iter rounds (fun later z => Rmax (K z) (chance a later z)) K s)
    end.
End Runs.

(** The quantity is above [c]. A failed test ends a run with the value 0. *)
Fixpoint exceeds (M : interpretation) (f : quantity) (c : R) (s : state) : Prop :=
  match f with
  | Amount e => value M e s > c
  | Indicator p => 0 > c \/ holds M p s /\ 1 > c
  | Weighted f k a g =>
      let passed u := can M (exceeds M g u) (0 > u) a (exceeds M g u) s in
      (exists u, is_lub passed u /\ exceeds M f (c - value M k s * u) s) \/
      value M k s > 0 /\ forall u, passed u
  end.

(** The probability that a flow comes within [slack] of the level, or the final value reaches it. *)
Definition reaching (M : interpretation) (a : stochastic) (f : quantity) (level slack : R) :
  state -> R :=
  chance M (exceeds M f (level - slack)) (0 >= level) a
    (fun z => highest (fun c => c = 1 /\ forall u, u < level -> exceeds M f u z)).

(** A supremum need not be attained, so a probability is the limit of [reaching] as the slack falls.
    *)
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
  | Supremum a f bound =>
      let c := value M bound s in ~ can M (exceeds M f c) (0 > c) a (exceeds M f c) s
  | Probability a f level bound =>
      forall margin, 0 < margin ->
        exists slack, 0 < slack /\ reaching M a f (value M level s) slack s <=
          value M bound s + margin
  | ProbabilityAtLeast a f level bound =>
      forall slack, 0 < slack -> reaching M a f (value M level s) slack s >= value M bound s
  end.

Definition sdl_valid (p : sdl) : Prop := forall M s, sdl_holds M p s.

(** One Brownian motion of an [Increment], with its coefficient. *)
Definition Noise (w : name) (e : term) : name * term := (w, e).

Arguments SHybrid a%program.
