(** Differential equations: domains, ghosts, projections and Darboux inequalities. *)

From DL Require Export Analysis.Comparison Rules.Flow.

Definition ode_start (f : signed) :=
  match f with
  | (Right, Box (Ode _ domain) _) => infer [f] [With All [(Left, domain)]]
  | (Left, Box (Ode _ domain) post) => infer [f] [With All [(Left, Imply domain post)]]
  | _ => None
  end.

Lemma stops_at_once M system domain s : holds M domain s -> run M (Ode system domain) s s.
Proof.
  intro inside.
  pose (tangent u x := s x + u * match lookup system x with Some e => value M e s | None => 0 end).
  assert (start : tangent 0 = s) by (extensionality x; unfold tangent; ring).
  exists tangent, 0. split; [lra|]. do 2 (split; [easy|]). intros t ?. replace t with 0 by lra.
  split; [intro x|]; rewrite start; [|easy]. unfold tangent.
  destruct (lookup system x); [by_differentiation | intro]; ring.
Qed.

Lemma ode_start_sound f : sound (ode_start f).
Proof.
  destruct f as [[] [| | | | | | | | | | |[] post|]]; try exact I;
    intros M s [known _] [premise _].
  - apply premise. split; [|exact I]. intro. now apply known, stops_at_once.
  - apply known, box_intro. intros flow duration ? <- along.
    destruct premise. split; [apply along; lra | exact I].
Qed.

Definition ode_weaken (goal : formula) :=
  match goal with
  | Box (Ode system domain) post =>
      infer [(Right, goal)] [throughout system domain [(Right, post)]]
  | _ => None
  end.

Lemma ode_weaken_sound goal : sound (ode_weaken goal).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  along_flow M flow duration along shows. destruct shows as [premise _].
  apply shows_right, (throughout_shows along premise). lra.
Qed.

Definition ode_cut (goal r : formula) :=
  match goal with
  | Box (Ode system domain) post =>
      infer [(Right, goal)]
        [With All [(Right, Box (Ode system domain) r)];
         With All [(Right, Box (Ode system (And domain r)) post)]]
  | _ => None
  end.

Lemma follows_refined M system domain r flow duration :
  follows M system domain flow duration -> holds M (Box (Ode system domain) r) (flow 0) ->
  follows M system r flow duration.
Proof. intros along box t ?. split; [now apply along | eapply box_along; eassumption]. Qed.

Lemma ode_cut_sound goal r : sound (ode_cut goal r).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  along_flow M flow duration along shows.
  destruct shows as (holding%shows_right & used%shows_right & _).
  apply (box_along _ _ _ _ _ duration _ used); [|lra]. intros t inside.
  destruct (along t inside). repeat split; trivial.
  now apply (box_along _ _ _ _ _ _ _ holding along).
Qed.

Definition ode_refine (goal r : formula) :=
  let from first second :=
    infer [(Right, goal)] [With All [(Right, first)]; With All [(Right, second)]] in
  match goal with
  | Box (Ode system domain) post => from (Box (Ode system domain) r) (Box (Ode system r) post)
  | Diamond (Ode system domain) post =>
      from (Box (Ode system r) domain) (Diamond (Ode system r) post)
  | _ => None
  end.

Lemma run_refined M system domain r s final :
  holds M (Box (Ode system domain) r) s -> run M (Ode system domain) s final ->
  run M (Ode system r) s final.
Proof.
  intros box (flow & duration & ? & <- & <- & along).
  apply (follows_run _ _ _ _ duration); [now apply (follows_refined _ _ domain) | lra].
Qed.

Lemma ode_refine_sound goal r : sound (ode_refine goal r).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|[] post]; try exact I;
    intros M s [known _] (within%shows_right & used%shows_right & _); apply known.
  - intros final runs. eapply used, run_refined; eassumption.
  - destruct used as (final & ? & ?). exists final. split; [eapply run_refined|]; eassumption.
Qed.

Definition ode_ghost (goal : formula) (y : name) (a b : term) :=
  match goal with
  | Box (Ode system domain) post =>
      let haunted := Box (Ode (system ++ [(y, Add (Mul a (Var y)) b)]) domain) post in
      provided (all (differentiable system) [a; b] &&&
                negb (mentions y goal ||| term_mentions y a ||| term_mentions y b))
        (infer [(Right, goal)]
           [all_throughout system domain (flat_map (guards system) [a; b]);
            With All [(Right, haunted)]])
  | _ => None
  end.

Lemma lookup_app first second x :
  lookup (first ++ second) x = match lookup first x with None => lookup second x | e => e end.
Proof. induction first as [|[y e] rest IH]; simpl; [easy|]. now destruct (String.eqb x y). Qed.

Lemma solves_haunted M system flow y e (ghost : R -> R) t :
  any (fun '(x, e) => named y x ||| term_mentions y e) system = false ->
  solves M system flow t -> has_rate ghost t (value M e (update (flow t) y (ghost t))) ->
  solves M (system ++ [(y, e)]) (fun u => update (flow u) y (ghost u)) t.
Proof.
  intros unused solved moves x. specialize (solved x). rewrite lookup_app.
  destruct (lookup system x) eqn:found.
  - destruct (lookup_unmentioned (named y) _ _ _ unused found) as [other ?].
    rewrite value_update by easy. unfold update, named in *. now rewrite other.
  - simpl. unfold update at 1 3 4. now destruct (String.eqb x y).
Qed.

Lemma ode_ghost_sound goal y a b : sound (ode_ghost goal y a b).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  apply provided_sound. intros [smooth unused]%both_true. unfold mentions in unused.
  cbn [any_free program_any_free] in unused. split_tests.
  along_flow M flow duration along shows.
  destruct shows as (guarded & haunted%shows_right & _).
  pose proof (guarded_rates along smooth (all_throughout_shows along guarded)) as rates.
  destruct (linear_solution_exists (fun u => value M a (flow u)) (fun u => value M b (flow u))
              duration (flow 0 y)) as (ghost & start & moves); [easy| |].
  { split; eapply rate_continuous, rates; simpl; auto. }
  apply (holds_update M y (ghost duration)); [easy|].
  eapply (box_along M _ _ _ (fun u => update (flow u) y (ghost u)) duration); [| |lra].
  - rewrite start, update_unchanged. exact haunted.
  - intros t inside. destruct (along t inside). split; [|now apply holds_update].
    apply solves_haunted; trivial. simpl. rewrite update_here, !value_update by easy. auto.
Qed.

Definition ode_project (goal part : formula) :=
  match goal, part with
  | Box (Ode system domain) post, Box (Ode kept inside) post' =>
      let dropped x := defines system x &&& negb (defines kept x) in
      let agrees '(x, e) := Compare Equal (or_zero (lookup system x)) e in
      provided (formula_eqb post post' &&& all (fun '(x, _) => defines system x) kept &&&
                negb (any_free dropped part))
        (infer [(Right, goal)]
           [all_throughout system domain (inside :: map agrees kept); With All [(Right, part)]])
  | _, _ => None
  end.

Lemma ode_project_sound goal part : sound (ode_project goal part).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  destruct part as [| | | | | | | | | | |[| | |kept inside| | | |] post'|]; try exact I.
  apply provided_sound. intros [[<-%formula_eqb_eq covered]%both_true unused]%both_true.
  set (dropped x := defines system x &&& negb (defines kept x)) in *.
  cbn [any_free program_any_free] in unused. split_tests.
  along_flow M flow duration along shows. destruct shows as (agreeing & projected%shows_right & _).
  pose (shadow u x := if dropped x then flow 0 x else flow u x).
  assert (same : forall u, same_except dropped (shadow u) (flow u))
    by (unfold shadow; now intros u x ->).
  replace (flow 0) with (shadow 0) in projected
    by (extensionality x; unfold shadow; now destruct (dropped x)).
  apply (holds_same M _ _ _ post (same duration)); [easy|].
  apply (box_along _ _ _ _ _ duration _ projected); [|lra]. intros t within.
  destruct (all_throughout_shows along agreeing t within) as [? equal], (along t within)
    as [solved _].
  split; [|now apply (holds_same M _ _ _ _ (same t))].
  intro x. specialize (solved x). destruct (lookup kept x) as [e|] eqn:found.
  - edestruct (lookup_unmentioned dropped kept x e) as [stays ?]; trivial.
    rewrite (value_same M _ _ _ e (same t)) by easy. unfold shadow. rewrite stays.
    apply lookup_In in found. pose proof (all_true _ _ _ covered found) as listed.
    eapply in_map, (proj1 (every_In _ _) equal) in found. unfold defines in listed.
    simpl in found, listed. destruct (lookup system x); [now rewrite <- found | easy].
  - unfold shadow, dropped, defines. rewrite found. now destruct (lookup system x).
Qed.

(** An inequality's larger side minus its smaller, and what the step may assume of that. *)
Definition darboux_gap (post : formula) : option (term * relation) :=
  match post with
  | Compare GreaterEqual a b | Compare LessEqual b a => Some (Sub a b, Less)
  | Compare Greater a b | Compare Less b a => Some (Sub a b, Greater)
  | _ => None
  end.

Definition darboux (goal : formula) (g : term) :=
  match goal with
  | Box (Ode system domain) post =>
      match darboux_gap post with
      | Some (p, sign) =>
          let bounded := Compare GreaterEqual (lie system p) (Mul g p) in
          provided (all (differentiable system) [p; g])
            (infer [(Right, goal)]
               [initially domain post;
                all_throughout system domain (flat_map (guards system) [p; g]);
                throughout system domain [(Left, compare_zero sign p); (Right, bounded)]])
      | None => None
      end
  | _ => None
  end.

Lemma darboux_gap_meaning M post p sign :
  darboux_gap post = Some (p, sign) ->
  sign = Less /\ (forall s, holds M post s <-> value M p s >= 0) \/
  sign = Greater /\ (forall s, holds M post s <-> value M p s > 0).
Proof.
  destruct post as [| |[]| | | | | | | | | |]; intros [= <- <-]; [right|left|right|left];
    (split; [easy|]); intro; simpl; lra.
Qed.

Lemma darboux_sound goal g : sound (darboux goal g).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I. cbn [darboux].
  destruct (darboux_gap post) as [[p sign]|] eqn:gap; [|exact I].
  apply provided_sound. intro smooth. along_flow M flow duration along shows.
  destruct shows as (start%(initially_shows along) & guarded & step & _); [|easy].
  pose proof (guarded_rates along smooth (all_throughout_shows along guarded)) as rates.
  pose proof (fun t inside => shows_implication (throughout_shows along step t inside)) as bounded.
  pose proof (rates p (or_introl eq_refl)) as rate_p.
  pose proof (fun t inside =>
                rate_continuous _ _ _ (rates g (or_intror (or_introl eq_refl)) t inside))
    as continuous.
  cbn [assumed holds compare_zero value natural] in bounded. rewrite Q2R_whole in bounded.
  destruct (darboux_gap_meaning M _ _ _ gap) as [[-> meaning]|[-> meaning]];
    rewrite meaning in start |- *.
  - apply (stays_nonnegative _ _ _ _ rate_p continuous bounded start). lra.
  - apply (stays_positive _ _ _ _ rate_p continuous bounded start). lra.
Qed.
