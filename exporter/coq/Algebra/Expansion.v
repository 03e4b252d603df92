(** Expands terms into polynomials over variables and opaque atoms. *)

From Coq Require Import Lia.
From DL Require Export Algebra.Fraction Interpretation Syntax.Basics.
Local Open Scope R_scope.

Fixpoint position (atoms : list term) (e : term) (first : positive) : option positive :=
  match atoms with
  | [] => None
  | atom :: rest => if term_eqb e atom then Some first else position rest e (Pos.succ first)
  end.

Definition reciprocal (e : term) : term := Div (natural 1) e.

(** Adds each atom that expanding [e] may meet. Atoms are the same only when they are the same
    term. *)
Fixpoint collect (e : term) (atoms : list term) : list term :=
  let note atom atoms := if any (term_eqb atom) atoms then atoms else atom :: atoms in
  match e with
  | Num _ => atoms
  | Neg a | Pow a _ => collect a atoms
  | Add a b | Sub a b | Mul a b => collect b (collect a atoms)
  | Div a (Num (Qmake (Zpos _) _)) => collect a atoms
  | Div a b => note (reciprocal b) (collect b (collect a atoms))
  | _ => note e atoms
  end.

Definition combination := list (bigZ * term).

Section Expand.
  Variable atoms : list term.

  Definition atom (e : term) : fraction :=
    match position atoms e 1 with Some x => Fraction.atom x | None => None end.

  Fixpoint expand (e : term) : fraction :=
    match e with
    | Num (Qmake n d) => Some (Constant (BigZ.of_Z n), BigZ.of_Z (Zpos d))
    | Neg a => Fraction.neg (expand a)
    | Add a b => Fraction.add (expand a) (expand b)
    | Sub a b => Fraction.add (expand a) (Fraction.neg (expand b))
    | Mul a b => Fraction.mul (expand a) (expand b)
    | Div a b =>
        let exact := Fraction.inverse (expand b) in
        Fraction.mul (if exact then exact else atom (reciprocal b)) (expand a)
    | Pow a n => Fraction.pow (expand a) n
    | _ => atom e
    end.

  Fixpoint expand_combination (parts : combination) : fraction :=
    match parts with
    | [] => Fraction.integer 0%bigZ
    | (factor, e) :: rest =>
        Fraction.add (Fraction.mul (Fraction.integer factor) (expand e)) (expand_combination rest)
    end.

  Variables (M : interpretation) (s : state).

  Fixpoint atom_value (atoms : list term) (first x : positive) : R :=
    match atoms with
    | [] => 0
    | e :: rest => if Pos.eqb x first then value M e s else atom_value rest (Pos.succ first) x
    end.

  Definition stands_for : fraction -> R -> Prop := Fraction.means (atom_value atoms 1).

  Lemma position_value e x candidates : forall first,
    position candidates e first = Some x ->
    (first <= x)%positive /\ atom_value candidates first x = value M e s.
  Proof.
    induction candidates as [|candidate rest IH]; intro first; simpl; [easy|].
    destruct (term_eqb e candidate) eqn:same.
    - intros [= ->]. rewrite Pos.eqb_refl. now apply term_eqb_eq in same as ->.
    - intros [later found]%IH. destruct (Pos.eqb_spec x first); split; trivial; lia.
  Qed.

  Lemma atom_sound e : stands_for (atom e) (value M e s).
  Proof.
    unfold atom. destruct (position atoms e 1) eqn:found; [|exact I].
    apply position_value in found as [_ <-]. apply Fraction.atom_means.
  Qed.

  Lemma expand_sound e : stands_for (expand e) (value M e s).
  Proof.
    induction e as [|[n d]| | | | | | | | | | |]; try apply atom_sound; cbn [expand value].
    - split; cbn [Poly.value]; rewrite !real_of_Z; [now apply IZR_lt|].
      unfold Q2R. simpl. field. now apply not_0_IZR.
    - now apply Fraction.neg_means.
    - now apply Fraction.add_means.
    - now apply Fraction.add_means, Fraction.neg_means.
    - now apply Fraction.mul_means.
    - rewrite Rmult_comm. apply Fraction.mul_means; [|easy].
      destruct (Fraction.inverse (expand e2)) eqn:exact.
      + destruct (Fraction.inverse_means _ _ _ _ IHe2 exact). now rewrite inv_nonzero.
      + eapply Fraction.means_equal; [apply atom_sound|]. simpl. rewrite Q2R_whole. ring.
    - now apply Fraction.pow_means.
  Qed.

  Lemma combination_sound parts : exists v, stands_for (expand_combination parts) v.
  Proof.
    induction parts as [|[factor e] rest [v IH]]; eexists; [apply Fraction.integer_means|].
    apply Fraction.add_means, IH. apply Fraction.mul_means, expand_sound.
    apply Fraction.integer_means.
  Qed.
End Expand.

Definition same_polynomial (a b : term) : bool :=
  match Fraction.constant_sign (expand (collect (Sub a b) []) (Sub a b)) with
  | Some Eq => true
  | _ => false
  end.

Lemma same_polynomial_sound M s a b : same_polynomial a b = true -> value M a s = value M b s.
Proof.
  unfold same_polynomial. destruct (Fraction.constant_sign _) eqn:sign; [|easy].
  destruct (Fraction.constant_sign_means _ _ _ _ (expand_sound _ M s _) sign); try easy.
  simpl in *. lra.
Qed.
