(** Differential variants: an affine system runs for ever, so a term that keeps rising gets to 0. *)

From Coq Require Import Lia.
From DL Require Export Analysis.Linear Rules.Ode.
Local Open Scope R_scope.

Section Affine.
  Variable system : equations.

  (** 0 for a term in which nothing evolves, 1 for an affine one, and more for any other. *)
  Fixpoint degree (e : term) : nat :=
    match e with
    | Var x => if defines system x then 1 else 0
    | Neg a => degree a
    | Add a b | Sub a b => Nat.max (degree a) (degree b)
    | Mul a b => Nat.min (degree a + degree b) 2
    | Div a b => Nat.min (degree a + 2 * degree b) 2
    | _ => if evolves system e then 2 else 0
    end%nat.

  Definition is_affine : bool := all (fun equation => Nat.leb (degree (snd equation)) 1) system.

  Lemma degree_zero e : degree e = O -> evolves system e = false.
  Proof.
    induction e; cbn [degree]; intro zero.
    2, 8-13: apply not_true_is_false; intro moves; now rewrite moves in zero.
    all: unfold evolves in *; cbn [term_any_free].
    - now destruct (defines system x).
    - auto.
    - now rewrite IHe1, IHe2 by lia.
    - now rewrite IHe1, IHe2 by lia.
    - now rewrite IHe1, IHe2 by lia.
    - now rewrite IHe1, IHe2 by lia.
  Qed.

  Variables (M : interpretation) (s : state).

  Definition moved (d : name -> R) : state := fun x => if defines system x then s x + d x else s x.

  Fixpoint linear_part (e : term) : row :=
    match e with
    | Var x => if defines system x then [(1, x)] else []
    | Neg a => scaled (-1) (linear_part a)
    | Add a b => linear_part a ++ linear_part b
    | Sub a b => linear_part a ++ scaled (-1) (linear_part b)
    | Mul a b =>
        if degree a then scaled (value M a s) (linear_part b)
        else scaled (value M b s) (linear_part a)
    | Div a b => scaled (inv M (value M b s)) (linear_part a)
    | _ => []
    end.

  Lemma unmoved d e : degree e = O -> value M e (moved d) = value M e s.
  Proof.
    intro. apply (value_same M (defines system));
      [unfold moved; now intros x -> | now apply degree_zero].
  Qed.

  Lemma affine_value d e :
    (degree e <= 1)%nat -> value M e (moved d) = value M e s + dot (linear_part e) d.
  Proof.
    induction e; intro low; cbn [linear_part].
    2, 8-13: rewrite unmoved; [cbn [dot fold_right]; ring|]; cbn [degree] in *;
      destruct (evolves system _); lia.
    all: cbn [degree value] in *; rewrite ?dot_app, ?dot_scaled.
    - unfold moved. destruct (defines system x); simpl; ring.
    - rewrite IHe by lia. ring.
    - rewrite IHe1, IHe2 by lia. ring.
    - rewrite IHe1, IHe2 by lia. ring.
    - destruct (degree e1) eqn:first; rewrite dot_scaled;
        [rewrite (unmoved d e1), IHe2 by lia | rewrite (unmoved d e2), IHe1 by lia]; ring.
    - rewrite (unmoved d e2), IHe1 by lia. ring.
  Qed.

  Lemma affine_solution :
    is_affine = true -> exists flow, flow 0 = s /\ forall t, solves M system flow t.
  Proof.
    intro affine. pose (right x := or_zero (lookup system x)).
    assert (exists bound, 1 <= bound /\ forall x,
              norm (linear_part (right x)) <= bound /\ Rabs (value M (right x) s) <= bound)
      as (bound & large & bounded).
    { unfold right. generalize linear_part (eq_refl : linear_part (natural 0) = []).
      intros part zero.
      clear - zero. induction system as [|[y e] rest (bound & ? & IH)].
      - exists 1. split; [lra|]. intro. cbn [lookup or_zero]. rewrite zero. simpl.
        rewrite Q2R_whole, Rabs_R0. lra.
      - pose proof (Rabs_pos (norm (part e))). pose proof (Rle_abs (norm (part e))).
        pose proof (Rabs_pos (value M e s)).
        exists (bound + Rabs (norm (part e)) + Rabs (value M e s)). split; [lra|]. intro x.
        specialize (IH x). cbn [lookup]. destruct (String.eqb x y); cbn [or_zero]; lra. }
    pose (rows x := linear_part (right x)).
    destruct (linear_system_solution rows (fun x => value M (right x) s)) as (d & solved).
    { exists (fun _ => True), bound. repeat split; trivial; apply bounded. }
    exists (fun t => moved (d t)). split.
    - extensionality x. unfold moved. destruct (solved x) as [-> _]. destruct (defines _ x); ring.
    - intros t x. destruct (solved x) as [_ moves]. specialize (moves t).
      unfold rows, right in moves. unfold moved at 1 3 4, defines.
      destruct (lookup system x) eqn:found; [|easy].
      apply lookup_In, (all_true _ _ _ affine), Nat.leb_le in found.
      rewrite affine_value by easy. by_differentiation. simpl. ring.
  Qed.
End Affine.

(** What must hold while the variant [p] has not been positive; [c] is its least rate. *)
Definition approach (system : equations) (domain post : formula) (p : term) (c : name) : formula :=
  let rises := Compare GreaterEqual (lie system p) (Var c) in
  Box (Ode system (compare_zero LessEqual p))
      (And domain (And rises (Imply (compare_zero Equal p) post))).

Lemma approach_arrives M system domain post p c s :
  is_affine system = true -> differentiable system p = true -> guards system p = [] ->
  defines system c = false -> value M p s <= 0 -> s c > 0 ->
  holds M (approach system domain post p c) s -> holds M (Diamond (Ode system domain) post) s.
Proof.
  intros (flow & <- & solved)%(affine_solution _ M s) smooth unguarded fixed start positive box.
  assert (runs : forall t, 0 <= t -> (forall u, 0 <= u <= t -> value M p (flow u) <= 0) ->
                   run M (Ode system (compare_zero LessEqual p)) (flow 0) (flow t)).
  { intros t ? below. exists flow, t. do 3 (split; [easy|]). intros u ?. split; [easy|].
    simpl. rewrite Q2R_whole. auto. }
  destruct (reaches_zero (fun t => value M p (flow t)) (fun t => value M (lie system p) (flow t))
              (flow 0 c)) as (t & ? & zero & below); trivial.
  - intro t. apply lie_sound; trivial. now rewrite unguarded.
  - intros t ? ?. rewrite (solves_constant _ _ _ _ (solved t) t c fixed). now apply box, runs.
  - exists (flow t). split.
    + exists flow, t. do 3 (split; [easy|]). intros u ?. split; [easy|].
      apply box, runs; [lra|]. intros. apply below. lra.
    + apply box; [now apply runs|]. simpl. now rewrite Q2R_whole.
Qed.
