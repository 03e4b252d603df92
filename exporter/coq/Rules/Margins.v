(** Terms that must stay positive for a term to be locally Lipschitz in the evolving variables. *)

From Coq Require Import Lia.
From DL Require Export Analysis.Tame Rules.Derivative.

Definition joined (first second : option (list term)) (own : list term) : option (list term) :=
  match first, second with Some a, Some b => Some (a ++ b ++ own) | _, _ => None end.

Lemma joined_parts first second own all : joined first second own = Some all ->
  exists a b, first = Some a /\ second = Some b /\ all = a ++ b ++ own.
Proof. destruct first, second; intros [= <-]; eauto. Qed.

Definition is_entire (f : builtin) : bool :=
  match f with Exp | Sin | Cos | Tanh | Arctan => true | _ => false end.

Lemma entire_smooth M f : is_entire f = true -> exists slope, forall t,
  has_rate (fun u => applied M (builtin_name f) [u]) t (slope t) /\ continuity_pt slope t.
Proof.
  pose proof rate_tanh. pose proof derivable_pt_lim_sin. pose proof derivable_pt_lim_cos.
  pose proof derivable_pt_lim_exp. pose proof derivable_pt_lim_atan.
  destruct f; try discriminate; intros _; apply_builtins;
    [exists exp | exists cos | exists (fun t => - sin t) | exists (fun t => 1 - tanh t ^ 2)
    | exists (fun t => / (1 + t ^ 2))]; intro t; (split; [auto|]); eapply rate_continuous.
  1-4: differentiate.
  eapply (rate_compose (fun u => 1 + u ^ 2)); [differentiate | apply rate_inverse; [easy | nra]].
Qed.

Section Margins.
  Variable system : equations.

  (** From left to right and inside out. [None] if the term is not known to be Lipschitz. *)
  Fixpoint margins (e : term) : option (list term) :=
    if evolves system e then
      match e with
      | Var _ | Num _ => Some []
      | Neg a | Pow a _ | Abs a => margins a
      | Add a b | Sub a b | Mul a b | Min a b | Max a b => joined (margins a) (margins b) []
      | Div a b => joined (margins a) (margins b) (if evolves system b then [Pow b 2] else [])
      | Root a (S (S _)) => joined (margins a) (Some []) [a]
      | Root _ _ => None
      | Apply f arguments =>
          match builtin_named f, arguments with
          | Some Ln, [a] => joined (margins a) (Some []) [a]
          | Some Power, [a; b] => joined (margins a) (margins b) [a]
          | Some g, [a] => if is_entire g then margins a else None
          | _, _ => None
          end
      end
    else Some [].

  Definition all_margins (terms : list term) : option (list term) :=
    fold_right (fun e rest => joined (margins e) rest []) (Some []) terms.

  (** Induction over the terms that have margins, each of which is [clear]. *)
  Lemma margins_induction (clear P : term -> Prop) :
    (forall e, evolves system e = false -> P e) ->
    (forall x, defines system x = true -> P (Var x)) ->
    (forall a, P a -> P (Neg a) /\ P (Abs a) /\ forall n, P (Pow a n)) ->
    (forall a b, P a -> P b ->
       P (Add a b) /\ P (Sub a b) /\ P (Mul a b) /\ P (Min a b) /\ P (Max a b)) ->
    (forall a b, P a -> P b -> evolves system b = false \/ clear (Pow b 2) -> P (Div a b)) ->
    (forall f a, is_entire f = true -> P a -> P (call f [a])) ->
    (forall a, P a -> clear a -> P (call Ln [a]) /\ (forall n, P (Root a (S (S n)))) /\
                                 forall b, P b -> P (call Power [a; b])) ->
    forall e found, margins e = Some found -> every clear found -> P e.
  Proof.
    intros constant variable unary binary quotient entire positive.
    induction e using term_induction; intro found; cbn [margins];
      match goal with |- (if ?test then _ else _) = _ -> _ => destruct test eqn:moves end;
      try (intros; now apply constant); try (intros; now apply variable);
      try (intros; apply unary; now eauto).
    1-4, 6, 7: intros (? & ? & ? & ? & ->)%joined_parts; rewrite !every_app; intros (? & ? & own).
    1-3, 5, 6: apply binary; eauto.
    - apply quotient; eauto. destruct (evolves system e2); [right; apply own | now left].
    - destruct n as [|[|n]]; try discriminate. intros (? & ? & ? & _ & ->)%joined_parts.
      rewrite !every_app. intros (? & _ & ? & _). apply positive; eauto.
    - destruct (builtin_named f) as [g|] eqn:named; [|easy].
      apply builtin_named_name in named as ->.
      destruct g, arguments as [|a [|b []]]; try discriminate; cbn [every is_entire] in *;
        try (intros; apply entire; [easy | now eapply H; eauto]);
        intros (? & ? & ? & ? & ->)%joined_parts; rewrite !every_app; intros (? & ? & ? & _);
        decompose [and] H; apply positive; eauto.
  Qed.
End Margins.

Lemma min_by_abs a b : Rmin a b = (a + b - Rabs (a - b)) * / 2.
Proof. unclamp; split_Rabs; lra. Qed.

Lemma max_by_abs a b : Rmax a b = (a + b + Rabs (a - b)) * / 2.
Proof. unclamp; split_Rabs; lra. Qed.

(** With no margins, a term is continuous along a flow. *)
Lemma marginless_continuous M system flow t e :
  solves M system flow t -> margins system e = Some [] ->
  continuity_pt (fun u => value M e (flow u)) t.
Proof.
  intros solved none. pose (continuous f := continuity_pt f t).
  assert (same : forall f g, continuous f -> (forall u, f u = g u) -> continuous g)
    by (intros f g ? equal; now rewrite <- (functional_extensionality f g equal)).
  assert (constant : forall c, continuous (fun _ => c))
    by (intro; eapply rate_continuous, rate_constant).
  assert (abs : forall f, continuous f -> continuous (fun u => Rabs (f u)))
    by (intros; apply (continuity_pt_comp f Rabs); [easy | apply Rcontinuity_abs]).
  refine (margins_induction system (fun _ => False)
            (fun e => continuous (fun u => value M e (flow u))) _ _ _ _ _ _ _ e [] none I);
    clear e none; cbn [value]; try easy.
  - intros e fixed. eapply rate_continuous, constant_rate; eassumption.
  - intro x. specialize (solved x). unfold defines. destruct (lookup system x); [|easy].
    intro. eapply rate_continuous, solved.
  - intros a inner. split; [now apply continuity_pt_opp|]. split; [auto|].
    induction n; [apply (constant 1) | now apply continuity_pt_mult].
  - intros a b first second. pose proof (continuity_pt_plus _ _ _ first second) as sum.
    pose proof (continuity_pt_minus _ _ _ first second) as gap.
    repeat split; trivial; [now apply continuity_pt_mult| |];
      (eapply same; [|intro; symmetry; first [apply min_by_abs | apply max_by_abs]]);
      (apply continuity_pt_mult; [|apply constant]);
      [apply continuity_pt_minus | apply continuity_pt_plus]; trivial; now apply abs.
  - intros a b ? _ [fixed|[]]. apply continuity_pt_mult; [easy|].
    apply (same _ _ (constant (inv M (value M b (flow 0))))). intro. f_equal.
    eapply constant_value; eassumption.
  - intros f a [slope smooth]%(entire_smooth M) inner.
    apply (continuity_pt_comp _ (fun v => applied M (builtin_name f) [v]) _ inner).
    eapply rate_continuous, smooth.
Qed.

(** Where the variables are bounded and the margins keep away from zero, a term is tame. *)
Section Region.
  Variables (M : interpretation) (system : equations) (start : state) (region : state -> Prop).
  Variables (size low : R).
  Let space := same_except (defines system) start.
  Hypothesis within : forall s, region s -> space s.
  Hypothesis bounded : forall x s, defines system x = true -> region s -> Rabs (s x) <= size.
  Hypothesis positive : 0 < low.

  Definition keeps_clear (m : term) : Prop := forall s, region s -> low <= value M m s.

  Let tame_term (e : term) : Prop := tame space region (fun s => value M e s).

  Lemma quotient_tame a b :
    tame_term a -> tame_term b -> evolves system b = false \/ keeps_clear (Pow b 2) ->
    tame_term (Div a b).
  Proof.
    unfold tame_term. cbn [value]. intros above below [fixed|clear]; apply tame_mul; trivial.
    - apply (tame_equal _ _ _ _ (tame_constant _ _ (inv M (value M b start)))). intros s same.
      f_equal. now apply (value_same M _ _ _ _ same).
    - destruct (tame_ln _ _ within _ _ (tame_pow _ _ _ 2 below) positive clear) as [log nonzero].
      eapply tame_same; [|apply (nearby_weaken _ _ _ _ nonzero)].
      + exact (tame_mul _ _ _ _ below
          (tame_exp _ _ _ (tame_sub _ _ _ _ (tame_constant _ _ 0) log))).
      + intros s ?. cbv beta. assert (value M b s <> 0) by (intro; nra).
        rewrite Rminus_0_l, exp_Ropp, exp_ln, inv_nonzero by easy. now field.
  Qed.

  Lemma margins_tame e found :
    margins system e = Some found -> every keeps_clear found -> tame space region (value M e).
  Proof.
    apply (margins_induction system keeps_clear tame_term); try exact quotient_tame; clear e found;
      unfold tame_term; cbn [value].
    - intros e fixed. apply (tame_equal _ _ _ _ (tame_constant _ _ (value M e start))).
      intros s same. now apply (value_same M _ _ _ _ same).
    - intros x ?. apply (tame_coordinate _ _ x size). auto.
    - intros a inner. split; [|split; [now apply tame_abs | intro; now apply tame_pow]].
      apply (tame_equal _ _ _ _ (tame_sub _ _ _ _ (tame_constant _ _ 0) inner)). intros. simpl.
      ring.
    - intros a b first second. pose proof (tame_add _ _ _ _ first second) as sum.
      pose proof (tame_sub _ _ _ _ first second) as gap.
      repeat split; trivial; [now apply tame_mul| |];
        (eapply tame_equal; [|intros; symmetry; first [apply min_by_abs | apply max_by_abs]]);
        (apply tame_mul; [|apply tame_constant]); [apply tame_sub | apply tame_add];
        trivial; now apply tame_abs.
    - intros f a [slope smooth]%(entire_smooth M).
      apply (tame_smooth _ _ (fun v => applied M (builtin_name f) [v]) slope); apply smooth.
    - intros a inner clear. destruct (tame_ln _ _ within _ _ inner positive clear) as [log above].
      split; [|split; [intro n | intros b exponent]];
        (eapply tame_same; [|apply (nearby_weaken _ _ _ _ above); intros s ?]).
      + exact log.
      + apply_builtins. now destruct Rlt_dec.
      + exact (tame_exp _ _ _ (tame_mul _ _ _ _ (tame_constant _ _ (/ INR (S (S n)))) log)).
      + rewrite root_positive; trivial. lia.
      + exact (tame_exp _ _ _ (tame_mul _ _ _ _ exponent log)).
      + apply_builtins. now destruct Rlt_dec.
  Qed.

  Definition right_side (part : equations) (s : state) (x : name) : R :=
    match lookup part x with Some e => value M e s | None => 0 end.

  (** Near the region, the right sides are those of a field that Picard's iteration solves. *)
  Lemma field_exists part : forall found,
    all_margins system (map snd part) = Some found -> every keeps_clear found ->
    exists field bound, 0 < bound /\ (forall x, regular (fun s => field s x) bound) /\
      (forall s x, lookup part x = None -> field s x = 0) /\
      nearby space region (fun s => forall x, field s x = right_side part s x).
  Proof.
    induction part as [|[y e] rest IH]; intro found.
    - intros _ _. exists (fun _ _ => 0), 1. repeat split; intros; try (split_Rabs; lra).
      now apply nearby_always.
    - intros (first & others & own & later & ->)%joined_parts. rewrite !every_app.
      intros ((g & a & ? & smooth & same)%(margins_tame _ _ own) & clear & _).
      destruct (IH _ later clear) as (field & b & ? & smooth' & ? & same').
      exists (fun s x => if String.eqb x y then g s else field s x), (a + b).
      split; [lra|]. split; [|split].
      + intro x. destruct (String.eqb x y); (eapply regular_weaken; [eauto | lra]).
      + intros s x. simpl. destruct (String.eqb x y); [easy | auto].
      + apply (nearby_both _ _ _ _ _ same same'). intros s ? agrees x. specialize (agrees x).
        unfold right_side in *. simpl. now destruct (String.eqb x y).
  Qed.
End Region.
