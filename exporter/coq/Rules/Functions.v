(** All that is known of the built-in functions: one fact about each, and its derivative. *)

From Coq Require Import Lia.
From DL Require Export Analysis.Elementary Interpretation Syntax.Basics.

Definition call (f : builtin) (arguments : list term) : term := Apply (builtin_name f) arguments.

(** Whether the name has neither a prime nor a backslash, and so no meaning of its own. *)
Definition is_plain (x : name) : bool :=
  let fix has_prime text :=
    match text with
    | EmptyString => false
    | String c rest => Ascii.eqb c (Ascii.ascii_of_nat 39) ||| has_prime rest
    end in
  if without_prefix "\" x then false else negb (has_prime x).

Lemma builtin_named_name f g : builtin_named f = Some g -> f = builtin_name g.
Proof. now intros [_ ?%name_eqb_eq]%find_some. Qed.

(** Computes the values of built-in functions in the goal. *)
Ltac apply_builtins :=
  cbn [holds related value map call compare_zero natural]; unfold applied;
  repeat match goal with
  | |- context [builtin_named (builtin_name ?f)] =>
      change (builtin_named (builtin_name f)) with (Some f)
  end;
  cbv beta iota zeta; rewrite ?Q2R_whole.

(** What [define] adds for the function applied to these arguments. *)
Definition fact_of (f : builtin) (arguments : list term) : option formula :=
  let e := call f arguments in
  let at_zero v := Some (Compare Equal (call f [natural 0]) (natural v)) in
  match f, arguments with
  | (Exp | Cos), [_] => at_zero 1%Z
  | (Sin | Tanh | Arctan | Arcsin), [_] => at_zero 0%Z
  | Ln, [a] => Some (Imply (compare_zero Greater a) (Compare Equal (call Exp [e]) a))
  | Power, [a; b] =>
      Some (Imply (compare_zero Greater a) (Compare Equal e (call Exp [Mul b (call Ln [a])])))
  | Pi, [] =>
      let x := Var "x"%string in
      let before := And (compare_zero Greater x) (Compare Less x e) in
      Some (And (compare_zero Greater e)
              (And (compare_zero Equal (call Sin [e]))
                 (ForAll "x"%string (Imply before (compare_zero Greater (call Sin [x]))))))
  | _, _ => None
  end.

Lemma fact_valid f arguments fact : fact_of f arguments = Some fact -> valid fact.
Proof.
  destruct f, arguments as [|a [|b []]]; try discriminate; intros [= <-] M s; apply_builtins.
  - split; [apply PI_RGT_0|]. split; [apply sin_PI|]. intros v []. now apply sin_gt_0.
  - apply exp_0.
  - intro. destruct Rlt_dec; [now apply exp_ln | easy].
  - apply sin_0.
  - apply cos_0.
  - unfold tanh. rewrite sinh_0. lra.
  - apply atan_0.
  - destruct Rlt_dec; [apply asin_0 | lra].
  - intro. now destruct Rlt_dec.
Qed.

(** The derivative at [a] of a function of one argument, and the guards under which it has that. *)
Definition slope (f : name) (a : term) : option (term * list formula) :=
  let one := natural 1 in
  match builtin_named f with
  | Some Exp => Some (call Exp [a], [])
  | Some Ln => Some (Div one a, [compare_zero Greater a])
  | Some Sin => Some (call Cos [a], [])
  | Some Cos => Some (Neg (call Sin [a]), [])
  | Some Tanh => Some (Sub one (Pow (call Tanh [a]) 2), [])
  | Some Arctan => Some (Div one (Add one (Pow a 2)), [])
  | Some Arcsin => Some (Div one (Root (Sub one (Pow a 2)) 2), [Compare Less (Pow a 2) one])
  | Some (Pi | Power) => None
  | None =>
      if is_plain f
      then Some (Apply (primed f) [a], [Predicate (String.append "\differentiable_" f) [a]])
      else None
  end.

Lemma slope_sound M s f a d guards :
  slope f a = Some (d, guards) -> every (fun p => holds M p s) guards ->
  has_rate (fun u => applied M f [u]) (value M a s) (value M d s).
Proof.
  unfold slope. destruct (builtin_named f) as [g|] eqn:named.
  2: destruct (is_plain f); [|easy]; now intros [= <- <-] [known _].
  apply builtin_named_name in named as ->.
  destruct g; try discriminate; intros [= <- <-]; cbn [every]; apply_builtins;
    generalize (value M a s); intros x guard.
  - apply derivable_pt_lim_exp.
  - rewrite inv_nonzero, Rmult_1_l by lra. apply (rate_on_positive ln); [easy| |].
    + intros. now destruct Rlt_dec.
    + now apply derivable_pt_lim_ln.
  - apply derivable_pt_lim_sin.
  - apply derivable_pt_lim_cos.
  - apply rate_tanh.
  - rewrite inv_nonzero, Rmult_1_l by nra. apply derivable_pt_lim_atan.
  - assert (0 < sqrt (1 - x ^ 2)) by (apply sqrt_lt_R0; lra).
    rewrite root_square, inv_nonzero by lra. apply (rate_locally asin _ _ _ (-1) 1); [nra| |].
    + intros. destruct Rlt_dec; [easy | nra].
    + now apply rate_arcsin.
Qed.

Lemma rate_root M n x :
  (2 <= n)%nat -> 0 < x -> has_rate (root M n) x (root M n x * inv M (INR n * x)).
Proof.
  intros ? positive. assert (0 < INR n) by (apply lt_0_INR; lia).
  rewrite root_positive, inv_nonzero by (trivial; nra).
  apply (rate_on_positive (fun u => Rpower u (/ INR n))); [easy| |].
  - intros. now rewrite root_positive.
  - eapply rate_equal;
      [apply (rate_real_power _ _ _ _ _ (rate_time x) (rate_constant _ x) positive)|].
    field. lra.
Qed.

Definition is_power (f : name) : bool := String.eqb f (builtin_name Power).

Lemma rate_power M f g t df dg :
  has_rate f t df -> has_rate g t dg -> 0 < f t ->
  let power u := applied M (builtin_name Power) [f u; g u] in
  has_rate power t
    (power t * (dg * applied M (builtin_name Ln) [f t] + g t * df * inv M (f t))).
Proof.
  intros rate_f rate_g positive. cbv zeta. apply_builtins.
  destruct (Rlt_dec 0 (f t)); [|easy]. rewrite inv_nonzero by lra.
  eapply (rate_while_positive _ _ f), rate_real_power; eauto using rate_continuous.
  intros. cbv beta. now destruct Rlt_dec.
Qed.
