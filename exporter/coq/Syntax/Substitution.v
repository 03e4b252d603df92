(** Substitution, swapping two names, and replacing a subformula. *)

From DL Require Export Syntax.Variables.

Fixpoint map_variables (image : name -> option term) (e : term) : term :=
  let recur := map_variables image in
  match e with
  | Var x => match image x with Some e' => e' | None => e end
  | Num _ => e
  | Neg a => Neg (recur a)
  | Add a b => Add (recur a) (recur b)
  | Sub a b => Sub (recur a) (recur b)
  | Mul a b => Mul (recur a) (recur b)
  | Div a b => Div (recur a) (recur b)
  | Pow a n => Pow (recur a) n
  | Root a n => Root (recur a) n
  | Abs a => Abs (recur a)
  | Min a b => Min (recur a) (recur b)
  | Max a b => Max (recur a) (recur b)
  | Apply f arguments => Apply f (map recur arguments)
  end.

Definition mapped_state M (image : name -> option term) (s : state) : state :=
  fun x => match image x with Some e => value M e s | None => s x end.

Lemma value_map_variables M image s e :
  value M (map_variables image e) s = value M e (mapped_state M image s).
Proof.
  induction e using term_induction; simpl; try congruence.
  - unfold mapped_state. now destruct (image x).
  - f_equal. rewrite map_map. apply map_ext_in. now rewrite every_In in H.
Qed.

(** Maps the direct subformulas and terms, and leaves bound names and programs as they are. *)
Definition map_parts (on_term : term -> term) (on_part : formula -> formula) (p : formula) :=
  match p with
  | Truth | Falsity => p
  | Compare r a b => Compare r (on_term a) (on_term b)
  | Predicate f arguments => Predicate f (map on_term arguments)
  | Not p => Not (on_part p)
  | And p q => And (on_part p) (on_part q)
  | Or p q => Or (on_part p) (on_part q)
  | Imply p q => Imply (on_part p) (on_part q)
  | Equiv p q => Equiv (on_part p) (on_part q)
  | ForAll x p => ForAll x (on_part p)
  | ThereExists x p => ThereExists x (on_part p)
  | Box a p => Box a (on_part p)
  | Diamond a p => Diamond a (on_part p)
  end.

(** * Substitution *)

Definition term_substitute (x : name) (e : term) : term -> term :=
  map_variables (fun y => if String.eqb y x then Some e else None).

Lemma value_substitute M x e a s :
  value M (term_substitute x e a) s = value M a (update s x (value M e s)).
Proof.
  unfold term_substitute. rewrite value_map_variables. f_equal.
  extensionality y. unfold mapped_state, update. compare_names.
Qed.

Definition blocked (x : name) (e : term) (p : formula) : bool :=
  match p with
  | ForAll bound _ | ThereExists bound _ => String.eqb bound x ||| term_mentions bound e
  | Box _ _ | Diamond _ _ => true
  | _ => false
  end.

(** The assignment itself stays in front of any modality, and of any quantifier that would
    capture a variable of [e]. *)
Fixpoint substitute (x : name) (e : term) (p : formula) : formula :=
  if blocked x e p then (if mentions x p then Box (Assign x e) p else p)
  else map_parts (term_substitute x e) (substitute x e) p.

Lemma holds_assign M x e p s :
  holds M (Box (Assign x e) p) s <-> holds M p (update s x (value M e s)).
Proof. simpl. split; [auto | now intros ? ? ->]. Qed.

Lemma holds_blocked M x e p s :
  holds M (if mentions x p then Box (Assign x e) p else p) s <->
  holds M p (update s x (value M e s)).
Proof. destruct (mentions x p) eqn:?; [apply holds_assign | now rewrite holds_update]. Qed.

Lemma holds_substitute M x e p : forall s,
  holds M (substitute x e p) s <-> holds M p (update s x (value M e s)).
Proof.
  induction p; intro s; cbn [substitute]; destruct (blocked x e _) eqn:free;
    try apply holds_blocked; try discriminate free; simpl in *;
    rewrite ?value_substitute, ?IHp, ?IHp1, ?IHp2; try reflexivity.
  1: rewrite map_map; erewrite map_ext; [reflexivity | intro; apply value_substitute].
  all: apply both_false in free as [other%String.eqb_neq unused].
  all: assert (body : forall v, holds M (substitute x e p) (update s x0 v) <->
                                holds M p (update (update s x (value M e s)) x0 v))
         by (intro; now rewrite IHp, value_update, update_commute).
  all: now setoid_rewrite body.
Qed.

(** * Swapping *)

Section Swap.
  Variables (x y : name).

  Definition swap_name (z : name) : name :=
    if String.eqb z x then y else if String.eqb z y then x else z.

  Definition swap_state (s : state) : state := fun z => s (swap_name z).

  Definition term_swap : term -> term := map_variables (fun z => Some (Var (swap_name z))).

  Definition equations_swap : equations -> equations :=
    map (fun '(z, e) => (swap_name z, term_swap e)).
End Swap.

Fixpoint formula_swap (x y : name) (p : formula) {struct p} : formula :=
  match p with
  | ForAll bound p => ForAll (swap_name x y bound) (formula_swap x y p)
  | ThereExists bound p => ThereExists (swap_name x y bound) (formula_swap x y p)
  | Box a p => Box (program_swap x y a) (formula_swap x y p)
  | Diamond a p => Diamond (program_swap x y a) (formula_swap x y p)
  | Truth | Falsity => p
  | Compare r a b => Compare r (term_swap x y a) (term_swap x y b)
  | Predicate f arguments => Predicate f (map (term_swap x y) arguments)
  | Not p => Not (formula_swap x y p)
  | And p q => And (formula_swap x y p) (formula_swap x y q)
  | Or p q => Or (formula_swap x y p) (formula_swap x y q)
  | Imply p q => Imply (formula_swap x y p) (formula_swap x y q)
  | Equiv p q => Equiv (formula_swap x y p) (formula_swap x y q)
  end
with program_swap (x y : name) (a : program) {struct a} : program :=
  match a with
  | Assign z e => Assign (swap_name x y z) (term_swap x y e)
  | AssignAny z => AssignAny (swap_name x y z)
  | Test p => Test (formula_swap x y p)
  | Ode system domain => Ode (equations_swap x y system) (formula_swap x y domain)
  | Sequence a b => Sequence (program_swap x y a) (program_swap x y b)
  | Choice a b => Choice (program_swap x y a) (program_swap x y b)
  | Loop a => Loop (program_swap x y a)
  | DualGame a => DualGame (program_swap x y a)
  end.

Section SwapMeaning.
  Variables (M : interpretation) (x y : name).
  Notation rename := (swap_name x y).
  Notation swapped := (swap_state x y).

  Lemma swap_name_twice z : rename (rename z) = z.
  Proof. unfold swap_name. compare_names. Qed.

  Lemma swap_name_eqb a b : String.eqb (rename a) (rename b) = String.eqb a b.
  Proof.
    destruct (String.eqb_spec a b) as [->|other]; [apply String.eqb_refl|].
    apply String.eqb_neq. contradict other.
    now rewrite <- (swap_name_twice a), other, swap_name_twice.
  Qed.

  Lemma swap_state_twice s : swapped (swapped s) = s.
  Proof. extensionality z. unfold swap_state. now rewrite swap_name_twice. Qed.

  Lemma swap_state_eq s s' : s = s' <-> swapped s = swapped s'.
  Proof.
    split; [congruence|]. intro same. now rewrite <- (swap_state_twice s), same, swap_state_twice.
  Qed.

  Lemma swap_update s z v : swapped (update s (rename z) v) = update (swapped s) z v.
  Proof. extensionality w. unfold swap_state, update. now rewrite swap_name_eqb. Qed.

  Lemma value_swap e s : value M (term_swap x y e) s = value M e (swapped s).
  Proof. apply value_map_variables. Qed.

  Lemma lookup_swap system z :
    lookup (equations_swap x y system) (rename z) = option_map (term_swap x y) (lookup system z).
  Proof.
    induction system as [|[w e] rest IH]; simpl; [easy|]. rewrite swap_name_eqb. compare_names.
    reflexivity.
  Qed.

  Lemma solves_swap system flow t :
    solves M (equations_swap x y system) flow t <-> solves M system (fun u => swapped (flow u)) t.
  Proof.
    split; intros solved z; [|rewrite <- (swap_name_twice z)]; specialize (solved (rename z));
      rewrite lookup_swap in *; destruct (lookup system _); simpl in *;
      rewrite ?value_swap in *; exact solved.
  Qed.

  Lemma flows_swap system (inside inside' : state -> Prop) s s' :
    (forall z, inside z <-> inside' (swapped z)) ->
    flows_to M (equations_swap x y system) inside s s' <->
    flows_to M system inside' (swapped s) (swapped s').
  Proof.
    intro same. split; intros (flow & duration & ? & start & final & along);
      exists (fun u => swapped (flow u)), duration; rewrite start, final, ?swap_state_twice;
      do 3 (split; [easy|]); intros t now%along; revert now; rewrite solves_swap, same.
    - trivial.
    - replace (fun u => swapped (swapped (flow u))) with flow; [now rewrite swap_state_twice|].
      extensionality u. now rewrite swap_state_twice.
  Qed.

  Definition mirrored (s s' : state) : Prop := s' = swapped s.

  Definition mirror (a a' : program) : Prop :=
    simulates M mirrored a a' /\ simulates M mirrored a' a.

  Lemma runs_mirror (step step' : state -> state -> Prop) :
    (forall s s', step s s' <-> step' (swapped s) (swapped s')) ->
    let carried step step' := forall who X Y, carries mirrored X Y ->
      carries mirrored (fun s => picks who (step s) X) (fun s => picks who (step' s) Y) in
    carried step step' /\ carried step' step.
  Proof.
    intro same. split; refine (picks_carried _ _ _ _ _); intros s ? z ->; exists (swapped z);
      unfold mirrored; rewrite ?same, ?swap_state_twice in *; easy.
  Qed.

  Lemma holds_swap p : forall s, holds M (formula_swap x y p) s <-> holds M p (swapped s).
  Proof.
    induction p using formula_induction with (P0 := fun a => mirror (program_swap x y a) a).
    1-13: intro s; simpl; rewrite ?value_swap, ?IHp1, ?IHp2; try reflexivity.
    1: rewrite map_map; erewrite map_ext; [reflexivity | intro; apply value_swap].
    1: now rewrite IHp.
    1, 2: setoid_rewrite IHp; now setoid_rewrite swap_update.
    1, 2: destruct IHp as [forth back]; split; [apply forth | apply back];
      try intros z ? ->; unfold mirrored; now rewrite ?IHp0, ?swap_state_twice.
    5-8: unfold mirror in *; cbn [program_swap]; split; simulate M; tauto.
    all: lazymatch goal with
         | |- mirror ?a ?a' => apply (runs_mirror (run M a) (run M a')); intros s s'; simpl
         end.
    - now rewrite value_swap, swap_state_eq, swap_update.
    - split; intros [v same]; exists v; revert same; now rewrite <- swap_update, <- swap_state_eq.
    - now rewrite IHp, (swap_state_eq s').
    - now apply flows_swap.
  Qed.
End SwapMeaning.

(** * Replacing *)

(** Replaces every occurrence of [old] that is not inside a program. *)
Fixpoint replace (old new p : formula) : formula :=
  if formula_eqb p old then new else map_parts (fun e => e) (replace old new) p.

Lemma holds_replace M old new :
  (forall s, holds M new s <-> holds M old s) ->
  forall p s, holds M (replace old new p) s <-> holds M p s.
Proof.
  intros same p. induction p; intro s; cbn [replace]; destruct (formula_eqb _ old) eqn:found;
    try (apply formula_eqb_eq in found; rewrite found; apply same);
    simpl; try apply wins_iff, IHp; rewrite ?map_id, ?IHp1, ?IHp2; try setoid_rewrite IHp;
    reflexivity.
Qed.
