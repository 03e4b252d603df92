(** Polynomials over one positive denominator. [None] stands for a failed computation. *)

From Coq Require Import ZArith Reals Lia Lra.
From DL Require Export Algebra.Polynomial.
Local Open Scope R_scope.

Definition fraction : Type := option (polynomial * bigZ).

Module Fraction.
  Definition integer (c : bigZ) : fraction := Some (Constant c, 1%bigZ).

  Definition atom (x : positive) : fraction := Some (Horner x Poly.zero (Constant 1%bigZ), 1%bigZ).

  Definition add (a b : fraction) : fraction :=
    match a, b with
    | Some (p, d), Some (q, e) =>
        match BigZ.compare d e with
        | Eq => Some (Poly.add p q, d)
        | _ =>
            let shared := BigZ.gcd d e in
            let for_p := BigZ.div e shared in
            let for_q := BigZ.div d shared in
            Some (Poly.add (Poly.scale for_p p) (Poly.scale for_q q), (for_p * d)%bigZ)
        end
    | _, _ => None
    end.

  Definition mul (a b : fraction) : fraction :=
    match a, b with
    | Some (p, d), Some (q, e) => Some (Poly.mul p q, (d * e)%bigZ)
    | _, _ => None
    end.

  Definition square (a : fraction) : fraction :=
    match a with Some (p, d) => Some (Poly.square p, (d * d)%bigZ) | None => None end.

  Definition neg (a : fraction) : fraction := mul (integer (- (1))%bigZ) a.

  Definition pow (a : fraction) (n : nat) : fraction := Nat.iter n (mul a) (integer 1%bigZ).

  (** The exact inverse of a nonzero constant. *)
  Definition inverse (a : fraction) : fraction :=
    match a with
    | Some (Constant c, d) =>
        match BigZ.compare c 0%bigZ with
        | Gt => Some (Constant d, c)
        | Lt => Some (Constant (- d)%bigZ, (- c)%bigZ)
        | Eq => None
        end
    | _ => None
    end.

  (** How a constant compares with zero. *)
  Definition constant_sign (a : fraction) : option comparison :=
    match a with Some (Constant c, _) => Some (BigZ.compare c 0%bigZ) | _ => None end.

  Lemma common_multiple d e :
    0 < real d -> 0 < real e ->
    let for_p := real (BigZ.div e (BigZ.gcd d e)) in
    0 < for_p /\ for_p * real d = real (BigZ.div d (BigZ.gcd d e)) * real e.
  Proof.
    unfold real. rewrite !BigZ.spec_div, BigZ.spec_gcd. generalize (BigZ.to_Z d), (BigZ.to_Z e).
    intros m n ?%lt_IZR ?%lt_IZR. pose proof (Z.gcd_nonneg m n).
    destruct (Z.gcd_divide_l m n) as [i left], (Z.gcd_divide_r m n) as [j right].
    set (shared := Z.gcd m n) in *. clearbody shared. subst. rewrite !Z.div_mul by lia.
    split; [apply IZR_lt; nia | rewrite !mult_IZR; ring].
  Qed.

  Section Meaning.
    Variable atoms : positive -> R.

    (** If the computation succeeded, its value is [v]. *)
    Definition means (a : fraction) (v : R) : Prop :=
      match a with
      | Some (p, d) => 0 < real d /\ Poly.value atoms p = v * real d
      | None => True
      end.

    Lemma means_equal a v w : means a v -> v = w -> means a w.
    Proof. now intros ? <-. Qed.

    Lemma integer_means c : means (integer c) (real c).
    Proof. cbn [means integer Poly.value]. rewrite real_one. lra. Qed.

    Lemma atom_means x : means (atom x) (atoms x).
    Proof. cbn [means atom Poly.value Poly.zero]. rewrite real_one, real_zero. lra. Qed.

    Lemma add_means a b v w : means a v -> means b w -> means (add a b) (v + w).
    Proof.
      destruct a as [[p d]|], b as [[q e]|]; try easy. intros [? left] [? right]. cbn [add].
      destruct (common_multiple d e) as [? common]; trivial.
      destruct (real_compare d e) as [same| |]; cbn [means];
        rewrite Poly.add_value, ?Poly.scale_value, ?real_mul, left, right.
      1: rewrite same; lra.
      all: split; [nra|]; apply (f_equal (Rmult w)) in common; lra.
    Qed.

    Lemma mul_means a b v w : means a v -> means b w -> means (mul a b) (v * w).
    Proof.
      destruct a as [[p d]|], b as [[q e]|]; try easy. intros [? left] [? right]. cbn [mul means].
      rewrite Poly.mul_value, real_mul, left, right. split; [nra | ring].
    Qed.

    Lemma square_means a v : means a v -> means (square a) (v * v).
    Proof.
      destruct a as [[p d]|]; [|easy]. intros [? same]. cbn [square means].
      rewrite Poly.square_value, real_mul, same. split; [nra | ring].
    Qed.

    Lemma neg_means a v : means a v -> means (neg a) (- v).
    Proof.
      intro. eapply means_equal; [apply mul_means; [apply integer_means | eassumption]|].
      rewrite real_opp, real_one. ring.
    Qed.

    Lemma pow_means a v n : means a v -> means (pow a n) (v ^ n).
    Proof. intro. induction n; [apply (integer_means 1%bigZ) | now apply mul_means]. Qed.

    Lemma inverse_means a v b : means a v -> inverse a = Some b -> v <> 0 /\ means (Some b) (/ v).
    Proof.
      destruct a as [[[c|] d]|]; try easy. cbn [means inverse Poly.value]. intros [? same].
      destruct (real_compare c 0%bigZ) as [|sign|sign]; intros [= <-]; rewrite real_zero in sign;
        cbn [Poly.value]; rewrite ?real_opp; assert (v <> 0) by nra; repeat split; try lra;
        rewrite same; now field.
    Qed.

    Lemma constant_sign_means a v sign :
      means a v -> constant_sign a = Some sign -> CompareSpec (v = 0) (v < 0) (v > 0) sign.
    Proof.
      destruct a as [[[c|] d]|]; try easy. cbn [means constant_sign Poly.value]. intros [] [= <-].
      destruct (real_compare c 0%bigZ); rewrite real_zero in *; constructor; nra.
    Qed.
  End Meaning.
End Fraction.
