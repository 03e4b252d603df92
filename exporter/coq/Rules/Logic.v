(** First-order logic. *)

From Coq Require Import Classical_Pred_Type.
From DL Require Export Sequent.

Definition identity (p : formula) := infer [(Left, p); (Right, p)] [].

Lemma identity_sound p : sound (identity p).
Proof. unfold identity. open_rule. tauto. Qed.

Definition cut (p : formula) := infer [] [With All [(Right, p)]; With All [(Left, p)]].

Lemma cut_sound p : sound (cut p).
Proof. unfold cut. open_rule. tauto. Qed.

Definition decompose (f : signed) :=
  let cases added := infer [f] (map (With All) added) in
  match f with
  | (Left, Falsity) | (Right, Truth) => cases []
  | (at_side, Not p) => cases [[(opposite at_side, p)]]
  | (Left, And p q) => cases [[(Left, p); (Left, q)]]
  | (Right, And p q) => cases [[(Right, p)]; [(Right, q)]]
  | (Left, Or p q) => cases [[(Left, p)]; [(Left, q)]]
  | (Right, Or p q) => cases [[(Right, p); (Right, q)]]
  | (Left, Imply p q) => cases [[(Right, p)]; [(Left, q)]]
  | (Right, Imply p q) => cases [[(Left, p); (Right, q)]]
  | (Left, Equiv p q) => cases [[(Left, p); (Left, q)]; [(Right, p); (Right, q)]]
  | (Right, Equiv p q) => cases [[(Left, p); (Right, q)]; [(Left, q); (Right, p)]]
  | _ => None
  end.

Lemma decompose_sound f : sound (decompose f).
Proof. destruct f as [[] []]; cbn; trivial; intros M s; tauto. Qed.

Definition skolem (f : signed) (y : name) :=
  match f with
  | (Right, ForAll x p) | (Left, ThereExists x p) =>
      infer_fresh y [f] [With All [(fst f, formula_swap x y p)]]
  | _ => None
  end.

Lemma holds_renamed M x y p s v :
  mentions y (ForAll x p) = false ->
  holds M (formula_swap x y p) (update s y v) <-> holds M p (update s x v).
Proof.
  intro unused. rewrite holds_swap. eapply holds_same, unused.
  intro z. unfold named, swap_state, swap_name, update. compare_names.
Qed.

Lemma skolem_sound f y : sound (skolem f y).
Proof.
  destruct f as [[] []]; try exact I; intros M s [known _] [[unused _] premise]; simpl in known.
  2: apply not_all_ex_not in known.
  all: destruct known as [v known]; apply (premise v); simpl; now rewrite holds_renamed.
Qed.

Definition instantiate (f : signed) (e : term) :=
  match f with
  | (Left, ForAll x p) | (Right, ThereExists x p) =>
      infer [f] [With All [(fst f, substitute x e p)]]
  | _ => None
  end.

Lemma instantiate_sound f e : sound (instantiate f e).
Proof.
  destruct f as [[] []]; try exact I; intros M s [known _] [premise _]; apply premise;
    simpl in *; rewrite holds_substitute; eauto.
Qed.

Definition swap (x y : name) := infer [] [With (Swapped x y) []].

Lemma swap_sound x y : sound (swap x y).
Proof. unfold swap. open_rule. tauto. Qed.

(** Adds a valid formula on the left. *)
Definition adding (fact : formula) := infer [] [With All [(Left, fact)]].

Lemma adding_valid fact : valid fact -> sound (adding fact).
Proof. intros always M s _ [premise _]. apply premise. now split; [apply always|]. Qed.

Definition leibniz (x : name) (e : term) (p : formula) :=
  adding (Imply (Compare Equal (Var x) e) (Equiv p (substitute x e p))).

Lemma leibniz_sound x e p : sound (leibniz x e p).
Proof.
  apply adding_valid. intros M s same. simpl in *.
  now rewrite holds_substitute, <- same, update_unchanged.
Qed.
