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

(** [total] is the integral from 0 to [high] of a function that is above [K], piece by piece. *)
Inductive majorised (K : R -> R) : R -> R -> Prop :=
| no_piece : majorised K 0 0
| next_piece low high total primitive above :
    majorised K low total -> low <= high -> (forall u, derivable_pt_lim primitive u (above u)) ->
    (forall u, low < u < high -> K u <= above u) ->
    majorised K high (total + (primitive high - primitive low)).

(** [mean F c]: the outer expectation of [F] is at most [c]. So [F] need not be measurable. *)
Record is_expectation {outcome : Type} (mean : (outcome -> R) -> R -> Prop) : Prop := {
  mean_constant : forall c d, mean (fun _ => c) d <-> c <= d;
  mean_monotone : forall F G c d, mean G c -> (forall o, F o <= G o) -> c <= d -> mean F d;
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

  (** The martingale problem: [V] along the path, less the integral of [L V], is a martingale. All
      that is asked here is what that gives by optional stopping, at the first time at which the
      path leaves the domain, [V] reaches a ceiling, the norm passes a radius, or time is up. *)
  Definition solves_martingale_problem {outcome} (s : state) (mean : (outcome -> R) -> R -> Prop)
      (path : outcome -> R -> state) : Prop :=
    is_expectation mean /\ (forall o, is_path s (path o)) /\
    forall V L ceiling radius horizon, generates V L -> 0 <= horizon ->
      let inside z := Q z /\ V z < ceiling /\ squared_norm z <= radius in
      exists (stop : outcome -> R) (integral : outcome -> R -> R),
        (forall o, stop o <= horizon /\
                   (leaves inside (path o) (stop o) \/ lasts inside (path o) (stop o) /\
                     stop o = horizon)) /\
        (forall o, integral o 0 = 0 /\
                   forall t, 0 <= t <= stop o -> derivable_pt_lim (integral o) t (L (path o t))) /\
        mean (fun o => V (path o (stop o)) - integral o (stop o)) (V s).
End Flows.
