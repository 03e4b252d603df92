(** Polynomials with integer coefficients, over numbered atoms.

    The operations keep a normal form, in which a constant polynomial is a [Constant]. Soundness
    does not depend on that, so it is not proved. *)

From Coq Require Import ZArith Reals.
From Bignums Require Export BigZ.
Local Open Scope R_scope.

(** [Horner x p q] is [p + x*q]. Atoms of [p] come after [x], those of [q] not before it, and [q]
    is not zero. *)
Inductive polynomial :=
| Constant (c : bigZ)
| Horner (x : positive) (p q : polynomial).

Definition real (c : bigZ) : R := IZR (BigZ.to_Z c).

Lemma real_add a b : real (a + b)%bigZ = real a + real b.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma real_mul a b : real (a * b)%bigZ = real a * real b.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma real_opp a : real (- a)%bigZ = - real a.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma real_of_Z n : real (BigZ.of_Z n) = IZR n.
Proof. unfold real. now rewrite BigZ.spec_of_Z. Qed.

Lemma real_zero : real 0%bigZ = 0.
Proof. reflexivity. Qed.

Lemma real_one : real 1%bigZ = 1.
Proof. reflexivity. Qed.

Lemma real_compare a b :
  CompareSpec (real a = real b) (real a < real b) (real b < real a) (BigZ.compare a b).
Proof.
  unfold real. rewrite BigZ.spec_compare.
  destruct (Z.compare_spec (BigZ.to_Z a) (BigZ.to_Z b)); constructor; auto using IZR_lt, f_equal.
Qed.

Module Poly.
  Definition zero := Constant 0%bigZ.

  Definition is_zero (p : polynomial) : bool :=
    match p with
    | Constant c => match BigZ.compare c 0%bigZ with Eq => true | _ => false end
    | Horner _ _ _ => false
    end.

  Definition horner x p q := if is_zero q then p else Horner x p q.

  Fixpoint add (a : polynomial) : polynomial -> polynomial :=
    fix add_a b :=
      match a, b with
      | Constant c, Constant d => Constant (c + d)%bigZ
      | Constant _, Horner y p' q' => Horner y (add_a p') q'
      | Horner x p q, Constant _ => Horner x (add p b) q
      | Horner x p q, Horner y p' q' =>
          match Pos.compare x y with
          | Eq => horner x (add p p') (add q q')
          | Lt => Horner x (add p b) q
          | Gt => Horner y (add_a p') q'
          end
      end.

  Fixpoint scale_all (c : bigZ) (a : polynomial) : polynomial :=
    match a with
    | Constant d => if is_zero a then a else Constant (c * d)%bigZ
    | Horner x p q => Horner x (scale_all c p) (scale_all c q)
    end.

  Definition scale (c : bigZ) (a : polynomial) : polynomial :=
    if is_zero (Constant c) then zero
    else match BigZ.compare c 1%bigZ with Eq => a | _ => scale_all c a end.

  (** [x*a] *)
  Fixpoint shift (x : positive) (a : polynomial) : polynomial :=
    match a with
    | Constant _ => horner x zero a
    | Horner y p q => if Pos.ltb y x then Horner y (shift x p) (shift x q) else Horner x zero a
    end.

  Fixpoint mul (a b : polynomial) : polynomial :=
    match a with
    | Constant c => scale c b
    | Horner x p q => add (mul p b) (shift x (mul q b))
    end.

  (** Takes half the multiplications of [mul a a]. *)
  Fixpoint square (a : polynomial) : polynomial :=
    match a with
    | Constant c => Constant (c * c)%bigZ
    | Horner x p q => add (square p) (shift x (add (mul (add p p) q) (shift x (square q))))
    end.

  Section Meaning.
    Variable atom : positive -> R.

    Fixpoint value (a : polynomial) : R :=
      match a with
      | Constant c => real c
      | Horner x p q => value p + atom x * value q
      end.

    Lemma is_zero_value a : is_zero a = true -> value a = 0.
    Proof. destruct a; simpl; [|easy]. now destruct (real_compare c 0%bigZ). Qed.

    Lemma horner_value x p q : value (horner x p q) = value p + atom x * value q.
    Proof.
      unfold horner. destruct (is_zero q) eqn:nothing; [|easy].
      rewrite (is_zero_value q nothing). ring.
    Qed.

    Lemma add_value a : forall b, value (add a b) = value a + value b.
    Proof.
      induction a as [c|x p IHp q IHq]; induction b as [d|y p' IH q' _]; cbn [add value] in *.
      - apply real_add.
      - rewrite IH. ring.
      - rewrite IHp. cbn [value]. ring.
      - destruct (Pos.compare_spec x y) as [->| |]; cbn [value];
          rewrite ?horner_value, ?IH, ?IHp, ?IHq; cbn [value]; ring.
    Qed.

    Lemma scale_all_value c a : value (scale_all c a) = real c * value a.
    Proof.
      induction a as [d|x p IHp q IHq]; cbn [scale_all].
      - destruct (is_zero _) eqn:nothing; [|apply real_mul]. rewrite is_zero_value by easy. ring.
      - cbn [value]. rewrite IHp, IHq. ring.
    Qed.

    Lemma scale_value c a : value (scale c a) = real c * value a.
    Proof.
      unfold scale. destruct (is_zero _) eqn:nothing.
      - apply is_zero_value in nothing. cbn [value zero] in *. rewrite nothing, real_zero. ring.
      - destruct (real_compare c 1%bigZ) as [->| |]; try apply scale_all_value.
        rewrite real_one. ring.
    Qed.

    Lemma shift_value x a : value (shift x a) = atom x * value a.
    Proof.
      induction a as [d|y p IHp q IHq]; cbn [shift];
        [rewrite horner_value | destruct (Pos.ltb y x)];
        cbn [value zero]; rewrite ?IHp, ?IHq, ?real_zero; ring.
    Qed.

    Lemma mul_value a b : value (mul a b) = value a * value b.
    Proof.
      induction a as [c|x p IHp q IHq]; cbn [mul value]; [apply scale_value|].
      rewrite add_value, shift_value, IHp, IHq. ring.
    Qed.

    Lemma square_value a : value (square a) = value a * value a.
    Proof.
      induction a as [c|x p IHp q IHq]; cbn [square value]; [apply real_mul|].
      repeat rewrite ?add_value, ?shift_value, ?mul_value. rewrite IHp, IHq. ring.
    Qed.
  End Meaning.
End Poly.
