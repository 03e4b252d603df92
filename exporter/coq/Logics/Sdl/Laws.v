(** Stochastic flows, as solutions of the martingale problem. This file is part of what an SdL
    theorem says. *)

From DL Require Export Semantics.

(** The least upper bound of a set, kept between 0 and 1. *)
Definition highest (values : R -> Prop) : R.
Proof.
  refine (proj1_sig (completeness (fun c => c = 0 \/ exists v, values v /\ c = Rmin v 1) _ _)).
  - exists 1. intros c [->|(v & _ & ->)]; [apply Rle_0_1 | apply Rmin_r].
  - exists 0. now left.
Defined.

Definition lowest (values : R -> Prop) : R := 1 - highest (fun c => values (1 - c)).

Definition rises_at (F : R -> R) (u rate : R) : Prop :=
  exists gap, 0 < gap /\
    forall h, 0 < h < gap -> F u + rate * h <= F (u + h) /\ F (u - h) + rate * h <= F u.

(** A function whose slope is at least [K] rises by [total] from 0 to 1. The lowest such total is
    Perron's upper integral, which for a bounded [K] is Lebesgue's outer integral. *)
Definition majorised (K : R -> R) (total : R) : Prop :=
  exists F, total = F 1 - F 0 /\ forall u, 0 <= u <= 1 -> rises_at F u (K u).

(** [mean F c]: the outer expectation of [F] is at most [c]. So [F] need not be measurable. *)
Record is_expectation {outcome : Type} (possible : outcome -> Prop)
    (mean : (outcome -> R) -> R -> Prop) : Prop := {
  mean_constant : forall c d, mean (fun _ => c) d <-> c <= d;
  mean_monotone : forall F G c d,
    mean G c -> (forall o, possible o -> F o <= G o) -> c <= d -> mean F d;
  mean_scaled : forall F c k, 0 < k -> mean F c -> mean (fun o => k * F o) (k * c);
  mean_sum : forall F G c d, mean F c -> mean G d -> mean (fun o => F o + G o) (c + d);
  mean_limit : forall (F : nat -> outcome -> R) G c,
    (forall n o, 0 <= F n o <= F (S n) o) -> (forall n, mean (F n) c) ->
    (forall o, is_lub (fun v => exists n, v = F n o) (G o)) -> mean G c
}.

(** [dx = drift dt + noise dW + ...]. Each column holds the coefficients of one Brownian motion. *)
Record diffusion := Diffusion { drift : equations; columns : list equations }.

Section Flows.
  Variables (M : interpretation) (d : diffusion) (Q : state -> Prop).

  Definition total {A} (amount : A -> R) (items : list A) : R :=
    fold_left (fun sum it => sum + amount it) items 0.

  Definition squared_norm (z : state) : R := total (fun it => z (fst it) ^ 2) (drift d).

  Definition differs_within (gap : R) (z near : state) : Prop :=
    (forall x, lookup (drift d) x = None -> z x = near x) /\ forall x, Rabs (near x - z x) < gap.

  (** * Paths *)

  Definition unexploded (path : R -> state) (t : R) : Prop :=
    exists radius, forall u, 0 <= u < t -> squared_norm (path u) <= radius.

  (** A path is continuous until it explodes, and only the variables with an increment move. *)
  Definition is_path (s : state) (path : R -> state) : Prop :=
    path 0 = s /\ (forall t x, lookup (drift d) x = None -> s x = path t x) /\
    forall t gap, 0 <= t -> unexploded path t -> 0 < gap ->
      exists h, 0 < h /\ forall u, 0 <= u -> Rabs (u - t) < h ->
        differs_within gap (path t) (path u).

  Definition lasts (inside : state -> Prop) (path : R -> state) (t : R) : Prop :=
    0 <= t /\ unexploded path t /\ forall u, 0 <= u < t -> inside (path u).

  (** A flow stops when it leaves its domain: at once, or on the boundary. *)
  Definition leaves (inside : state -> Prop) (path : R -> state) (t : R) : Prop :=
    lasts inside path t /\ forall h, 0 < h -> exists u, t <= u < t + h /\ ~ inside (path u).

  (** * The generator *)

  Definition continuous (F : state -> R) : Prop :=
    forall z margin, 0 < margin ->
      exists gap, 0 < gap /\ forall near, differs_within gap z near -> Rabs (F near - F z) < margin.

  (** [dF] is the derivative of [F] in the direction that the terms give. *)
  Definition derives_along (direction : equations) (F dF : state -> R) : Prop :=
    forall z, derivable_pt_lim
      (fun h => F (fun x => match lookup direction x with Some e => z x + h * value M e z |
        None => z x end))
      0 (dF z).

  Definition axis (x : name) : equations := [(x, Num 1%Q)].

  (** [V] is twice continuously differentiable, and [L] is
      [sum b_i d_i V + 1/2 * sum over W, i, j of s_i * s_j * d_i d_j V]. *)
  Definition generates (V L : state -> R) : Prop :=
    exists (slope : name -> state -> R) (drifting : state -> R) (bend : equations -> name ->
      state -> R),
      continuous V /\ derives_along (drift d) V drifting /\
      (forall x, In x (map fst (drift d)) ->
         derives_along (axis x) V (slope x) /\ continuous (slope x) /\
         (forall column, In column (columns d) -> derives_along column (slope x) (bend column x)) /\
         forall y, In y (map fst (drift d)) ->
           derives_along (axis y) (slope x) (bend (axis y) x) /\ continuous (bend (axis y) x)) /\
      forall z, L z = drifting z +
        / 2 * total (fun column =>
          total (fun it => value M (snd it) z * bend column (fst it) z) column) (columns d).

  (** * Laws *)

  (** The path leaves [inside] at the time [t], or time is up before it does. *)
  Definition stopped (inside : state -> Prop) (horizon : R) (path : R -> state) (t : R) : Prop :=
    t <= horizon /\ (leaves inside path t \/ lasts inside path t /\ t = horizon).

  (** The martingale problem: [V] along the path, less the integral of [L V], is a local martingale.
      All that is asked here is what that gives by optional stopping, at the first time at which the
      path leaves the domain, [G] reaches 0, the norm passes a radius, or time is up. *)
  Definition solves_martingale_problem (s : state) (mean : ((R -> state) -> R) -> R -> Prop) :=
    is_expectation (is_path s) mean /\
    forall V L G radius horizon F, generates V L -> continuous G -> 0 <= horizon ->
      (forall path t integral, is_path s path ->
         stopped (fun z => Q z /\ G z < 0 /\ squared_norm z <= radius) horizon path t ->
         (forall u, 0 <= u <= t -> derivable_pt_lim integral u (L (path u))) ->
         F path <= V (path t) - (integral t - integral 0)) ->
      mean F (V s).

  (** Finite Boolean combinations of open sets. These are Borel sets, so the time at which a path
      leaves one is a stopping time. *)
  Inductive constructible (P : state -> Prop) : Prop :=
  | open_set G : continuous G -> (forall z, P z <-> G z < 0) -> constructible P
  | neither A B :
      constructible A -> constructible B -> (forall z, P z <-> ~ A z /\ ~ B z) -> constructible P.
End Flows.

Definition coefficients (d : diffusion) : list term := map snd (drift d ++ concat (columns d)).
