(** Discrete programs, loops and games. *)

From DL Require Export Sequent.

(** The context [C]: the formulas whose truth no run of the program changes. *)
Definition constants (a : program) : context := Avoiding (writes a).

(** Uses a valid equivalence inside a formula of the conclusion. *)
Definition rewriting (within : signed) (old new : formula) :=
  infer [within] [With All [(fst within, replace old new (snd within))]].

Lemma rewriting_equivalent within old new :
  (forall M s, holds M new s <-> holds M old s) -> sound (rewriting within old new).
Proof.
  destruct within as [at_side p]. intros same M s [known _] [premise _]. apply premise.
  split; [|exact I]. revert known. now apply assumed_iff, holds_replace.
Qed.

Definition unfolded (modality : formula) : option formula :=
  match modality with
  | Box (Assign x e) p | Diamond (Assign x e) p => Some (substitute x e p)
  | Box (AssignAny x) p => Some (ForAll x p)
  | Diamond (AssignAny x) p => Some (ThereExists x p)
  | Box (Test q) p => Some (Imply q p)
  | Diamond (Test q) p => Some (And q p)
  | Box (Sequence a b) p => Some (Box a (Box b p))
  | Diamond (Sequence a b) p => Some (Diamond a (Diamond b p))
  | Box (Choice a b) p => Some (And (Box a p) (Box b p))
  | Diamond (Choice a b) p => Some (Or (Diamond a p) (Diamond b p))
  | Box (Loop a) p => Some (And p (Box a modality))
  | Diamond (Loop a) p => Some (Or p (Diamond a modality))
  | Box (DualGame a) p => Some (Diamond a p)
  | Diamond (DualGame a) p => Some (Box a p)
  | _ => None
  end.

Definition unfold (within : signed) (modality : formula) :=
  match unfolded modality with
  | Some equivalent => rewriting within modality equivalent
  | None => None
  end.

Lemma holds_assign_diamond M x e p s :
  holds M (Diamond (Assign x e) p) s <-> holds M p (update s x (value M e s)).
Proof. simpl. split; [now intros (? & -> & ?) | eauto]. Qed.

Lemma unfold_sound within modality : sound (unfold within modality).
Proof.
  destruct modality as [| | | | | | | | | | |[] post|[] post]; try exact I;
    apply rewriting_equivalent; intros M s;
    rewrite ?holds_substitute, ?holds_assign, ?holds_assign_diamond; try reflexivity.
  3: symmetry; apply demon_loop.
  5: symmetry; apply angel_loop.
  all: simpl; split.
  - now intros ? ? [v ->].
  - eauto.
  - intros ? ? [-> ?]. auto.
  - auto.
  - intros []. eauto.
  - intros (? & [v ->] & ?). eauto.
  - intros []. eauto.
  - now intros (? & [-> ?] & ?).
Qed.

Definition assign (f : signed) (y : name) :=
  match snd f with
  | Box (Assign x e) p | Diamond (Assign x e) p =>
      let equation := Compare Equal (Var x) (term_swap x y e) in
      infer_fresh y [f] [With (Swapped x y) [(Left, equation); (fst f, p)]]
  | _ => None
  end.

Lemma assign_renamed M x e p y s :
  mentions y (Box (Assign x e) p) = false ->
  let after := swap_state x y (update s y (value M e s)) in
  after x = value M (term_swap x y e) after /\
  (holds M p after <-> holds M p (update s x (value M e s))).
Proof.
  unfold mentions. simpl. intro. split_tests. split.
  - rewrite value_swap, swap_state_twice, value_update by assumption.
    unfold swap_state, swap_name, update. compare_names.
  - apply holds_same with (named y); [|assumption].
    intro z. unfold named, swap_state, swap_name, update. compare_names.
Qed.

Lemma assign_sound f y : sound (assign f y).
Proof.
  destruct f as [at_side [| | | | | | | | | | |[] post|[] post]]; try exact I;
    intros M s [known _] [[unused _] premise];
    destruct (assign_renamed M x e post y s unused) as [equation same];
    apply (premise (value M e s)); repeat split; try exact equation;
    revert known; apply assumed_iff; now rewrite same, ?holds_assign, ?holds_assign_diamond.
Qed.

Definition dual (f : signed) :=
  match f with
  | (at_side, Box a p) => infer [f] [With All [(opposite at_side, Diamond a (Not p))]]
  | (at_side, Diamond a p) => infer [f] [With All [(opposite at_side, Box a (Not p))]]
  | _ => None
  end.

Lemma dual_sound f : sound (dual f).
Proof.
  destruct f as [[] []]; try exact I; intros M s [known _] [premise _]; apply premise; simpl in *;
    rewrite ?angel_denies, ?demon_denies; tauto.
Qed.

(** The other player can make a game end in a lost test, and can aim for only one goal at a time.
    So this rule and the next refuse games. *)
Definition vacuous (goal : formula) :=
  match goal with
  | Box a p => provided (negb (is_game a)) (infer [(Right, goal)] [With (constants a) [(Right, p)]])
  | _ => None
  end.

Lemma vacuous_sound goal : sound (vacuous goal).
Proof.
  destruct goal; try exact I. apply provided_sound. intros plain%negb_true_iff.
  intros M s [known _] [premise _]. apply known, holds_box; [easy|].
  intros s' same%run_writes. exact (shows_right (premise s' same)).
Qed.

Definition box_and (goal : formula) :=
  match goal with
  | Box a (And p q) =>
      provided (negb (is_game a))
        (infer [(Right, goal)] [With All [(Right, Box a p)]; With All [(Right, Box a q)]])
  | _ => None
  end.

Lemma box_and_sound goal : sound (box_and goal).
Proof.
  destruct goal as [| | | | | | | | | | |a []|]; try exact I.
  apply provided_sound. intros plain%negb_true_iff.
  intros M s [known _] (first%shows_right & second%shows_right & _). apply known.
  rewrite holds_box in * by easy. simpl. auto.
Qed.

Definition monotone (goal q : formula) :=
  let through stronger a p :=
    infer [(Right, goal)]
      [With All [(Right, stronger)]; With (constants a) [(Left, q); (Right, p)]] in
  match goal with
  | Box a p => through (Box a q) a p
  | Diamond a p => through (Diamond a q) a p
  | _ => None
  end.

Lemma monotone_sound goal q : sound (monotone goal q).
Proof.
  destruct goal; try exact I; intros M s [known _] (stronger%shows_right & after & _); apply known;
    revert stronger; apply wins_within; intros z same; exact (shows_implication (after z same)).
Qed.

Definition induction (goal j : formula) :=
  match goal with
  | Box (Loop a) p =>
      infer [(Right, goal)]
        [With All [(Right, j)];
         With (constants a) [(Left, j); (Right, Box a j)];
         With (constants a) [(Left, j); (Right, p)]]
  | _ => None
  end.

Lemma induction_sound goal j : sound (induction goal j).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  intros M s [known _] (start%shows_right & step & exit & _). apply known.
  exists (fun z => same_except (writes a) s z /\ holds M j z). split; [easy|].
  intros z [same invariant]. split; [exact (shows_implication (exit z same) invariant)|].
  generalize (shows_implication (step z same) invariant). apply wins_within.
  eauto using same_except_trans.
Qed.

Definition convergence (goal : formula) (v : name) (j : formula) :=
  match goal with
  | Diamond (Loop a) p =>
      let closer := Diamond a (substitute v (Sub (Var v) (natural 1)) j) in
      infer_fresh v [(Right, goal)]
        [With All [(Right, ThereExists v j)];
         With (constants a) [(Left, compare_zero Greater (Var v)); (Left, j); (Right, closer)];
         With (constants a) [(Left, compare_zero LessEqual (Var v)); (Left, j); (Right, p)]]
  | _ => None
  end.

Lemma natural_above x : exists n, x < INR n.
Proof.
  exists (Z.abs_nat (up x)). rewrite INR_IZR_INZ, Zabs2Nat.id_abs, abs_IZR.
  pose proof (archimed x). pose proof (Rle_abs (IZR (up x))). lra.
Qed.

Lemma convergence_sound goal v j : sound (convergence goal v j).
Proof.
  destruct goal as [| | | | | | | | | | | |[] post]; try exact I.
  intros M s [known _] [[unused _] premises]. cbn [snd] in unused.
  assert (unwritten : writes a v = false).
  { apply unmentioned_unwritten. unfold mentions in unused. simpl in unused. now split_tests. }
  assert (arrives : forall n now, now v < INR n ->
            same_except (writes a) (update s v (now v)) now ->
            holds M j now -> holds M (Diamond (Loop a) post) now).
  { induction n as [|n IH]; intros now bound same variant;
      destruct (premises (now v)) as (_ & step & exit & _);
      specialize (step now same); specialize (exit now same); simpl in step, exit;
      rewrite Q2R_whole in step, exit; destruct (Rle_lt_dec (now v) 0) as [done|more].
    1, 3: apply angel_loop; left; apply NNPP; tauto.
    1: simpl in bound; lra.
    apply angel_loop. right. apply NNPP. contradict step. repeat split; trivial.
    contradict step. revert step. apply wins_within. intros middle kept closer.
    rewrite holds_substitute in closer. simpl in closer. rewrite Q2R_whole in closer.
    apply IH in closer.
    - now rewrite holds_update in closer.
    - rewrite update_here, <- kept by assumption. rewrite S_INR in bound. lra.
    - rewrite update_here. intros x ?. specialize (same x). unfold update in *.
      destruct (String.eqb x v); [easy|]. rewrite same; auto. }
  destruct (premises (s v)) as [start%shows_right _]. rewrite update_unchanged in start.
  destruct start as [count variant], (natural_above count) as [n ?].
  apply known, (holds_update M v count); [assumption|].
  apply (arrives n); rewrite ?update_here; easy.
Qed.
