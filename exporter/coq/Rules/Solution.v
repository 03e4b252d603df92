(** Polynomial solutions of triangular systems. *)

From DL Require Export Algebra.Expansion Rules.Flow.
Local Open Scope R_scope.

(** In the solution's order, a right-hand side mentions only earlier variables, which makes the
    solution unique, and a solution mentions no later one. *)
Fixpoint triangular (system solution : equations) : bool :=
  match solution with
  | [] => true
  | (x, y) :: later =>
      match lookup system x with
      | Some e =>
          negb (defines later x ||| evolves solution e ||| evolves later y) &&&
          triangular system later
      | None => false
      end
  end.

(** [y] starts at [x], and its derivative by [t] is what the system asks for. *)
Definition solves_equation (system solution : equations) (t : name) '((x, y) : name * term) :=
  match lookup system x, polynomial_derivative y t with
  | Some e, Some derivative =>
      same_polynomial (term_substitute t (natural 0) y) (Var x) &&&
      same_polynomial derivative (map_variables (lookup solution) e)
  | _, _ => false
  end.

Definition check_solution (system : equations) (t : name) (solution : equations) : bool :=
  all (fun equation => defines solution (fst equation)) system &&&
  triangular system solution &&& all (solves_equation system solution t) solution.

Fixpoint at_time (solution : equations) (p : formula) : formula :=
  match solution with
  | [] => p
  | (x, y) :: later => at_time later (substitute x y p)
  end.

Definition stays (solution : equations) (t s : name) (domain : formula) : formula :=
  let between := And (Compare LessEqual (natural 0) (Var s)) (Compare LessEqual (Var s) (Var t)) in
  ForAll s (Imply between (substitute t (Var s) (at_time solution domain))).

Definition ode_solve (within : signed) (modality : formula) (t s : name) (solution : equations) :=
  let solved system quantifier connective domain post :=
    provided (negb (mentions t modality ||| mentions s modality ||| String.eqb s t |||
                    any (fun equation => term_mentions s (snd equation)) solution) &&&
              check_solution system t solution)
      (rewriting within modality
         (quantifier t (connective (compare_zero GreaterEqual (Var t))
                          (connective (stays solution t s domain) (at_time solution post))))) in
  match modality with
  | Box (Ode system domain) post => solved system ForAll Imply domain post
  | Diamond (Ode system domain) post => solved system ThereExists And domain post
  | _ => None
  end.

(** No solution mentions a later variable, so substituting in turn is substituting at once. *)
Lemma holds_at_time M system solution start : triangular system solution = true ->
  forall p, holds M (at_time solution p) start <->
            holds M p (mapped_state M (lookup solution) start).
Proof.
  induction solution as [|[x y] later IH]; [reflexivity|]. cbn [triangular at_time].
  destruct (lookup system x); [|easy]. intros ordered p. split_tests.
  rewrite IH, holds_substitute, <- (value_same M (defines later) start) by
    (trivial; intro z; unfold defines, mapped_state; now destruct (lookup later z)).
  replace (update _ x _) with (mapped_state M (lookup ((x, y) :: later)) start); [reflexivity|].
  extensionality z. unfold mapped_state, update. simpl. now destruct (String.eqb z x).
Qed.

Lemma triangular_unique M system flow flow' duration solution :
  triangular system solution = true -> flow 0 = flow' 0 ->
  (forall u, 0 <= u <= duration -> solves M system flow u /\ solves M system flow' u) ->
  (forall u, 0 <= u <= duration -> same_except (defines solution) (flow u) (flow' u)) ->
  forall u, 0 <= u <= duration -> flow u = flow' u.
Proof.
  intros ordered start solved. induction solution as [|[x y] later IH]; intro same.
  - intros u ?. extensionality z. now apply same.
  - cbn [triangular] in ordered. destruct (lookup system x) as [e|] eqn:found; [|easy].
    split_tests. apply IH; [easy|]. intros u inside z unsolved.
    destruct (String.eqb z x) eqn:which;
      [|apply same; [easy|]; unfold defines; simpl; now rewrite which].
    apply String.eqb_eq in which as ->.
    apply (same_rate_same_value (fun v => flow v x) (fun v => flow' v x)
             (fun v => value M e (flow v)) duration); [|now rewrite start|easy].
    intros v within. destruct (solved v within) as [first second].
    specialize (first x). specialize (second x). rewrite found in first, second.
    split; [easy|]. now rewrite (value_same M _ _ _ e (same v within)).
Qed.

Section Solved.
  Variables (M : interpretation) (system solution : equations) (t : name).
  Hypothesis checked : check_solution system t solution = true.
  Hypothesis time_unused : any (fun '(x, e) => named t x ||| term_mentions t e) system = false.

  Definition trajectory (start : state) (u : R) : state := fun x =>
    match lookup solution x with Some y => value M y (update start t u) | None => start x end.

  Lemma trajectory_mapped start u :
    same_except (named t)
      (mapped_state M (lookup solution) (update start t u)) (trajectory start u).
  Proof.
    intros x other. unfold mapped_state, trajectory. destruct (lookup solution x); [easy|].
    now apply same_except_update.
  Qed.

  Lemma solution_ordered : triangular system solution = true.
  Proof using checked. unfold check_solution in checked. now split_tests. Qed.

  Lemma solution_entry start x :
    match lookup system x, lookup solution x with
    | Some e, Some y =>
        value M y (update start t 0) = start x /\
        forall u,
          has_rate (fun v => value M y (update start t v)) u (value M e (trajectory start u))
    | None, None => True
    | _, _ => False
    end.
  Proof.
    destruct (both_true _ _ checked) as [[covered _]%both_true right].
    destruct (lookup solution x) as [y|] eqn:listed.
    - apply lookup_In, (all_true _ _ _ right) in listed. unfold solves_equation in listed.
      destruct (lookup system x) as [e|] eqn:found; [|easy].
      destruct (polynomial_derivative y t) eqn:smooth; [|easy].
      apply both_true in listed as [starts%(same_polynomial_sound M start) moves]. split.
      + rewrite value_substitute in starts. simpl in starts. now rewrite Q2R_whole in starts.
      + intro u. eapply rate_equal; [apply polynomial_derivative_sound, smooth|].
        rewrite (same_polynomial_sound M _ _ _ moves), value_map_variables.
        apply (value_same _ _ _ _ _ (trajectory_mapped start u)).
        apply (lookup_unmentioned (named t) _ _ _ time_unused found).
    - destruct (lookup system x) eqn:found; [|easy].
      apply lookup_In, (all_true _ _ _ covered) in found. unfold defines in found. simpl in found.
      now rewrite listed in found.
  Qed.

  Lemma trajectory_start start : trajectory start 0 = start.
  Proof.
    extensionality x. pose proof (solution_entry start x). unfold trajectory at 1.
    now destruct (lookup system x), (lookup solution x).
  Qed.

  Lemma trajectory_solves start u : solves M system (trajectory start) u.
  Proof.
    intro x. pose proof (solution_entry start x) as entry. unfold trajectory at 1 3 4.
    now destruct (lookup system x), (lookup solution x).
  Qed.

  Lemma run_trajectory domain start final :
    run M (Ode system domain) start final <->
    exists duration, duration >= 0 /\ final = trajectory start duration /\
      forall u, 0 <= u <= duration -> holds M domain (trajectory start u).
  Proof.
    split.
    - intros (flow & duration & ? & <- & <- & along). exists duration.
      assert (unique : forall u, 0 <= u <= duration -> flow u = trajectory (flow 0) u).
      { apply (triangular_unique M system _ _ _ _ solution_ordered);
          [now rewrite trajectory_start| |].
        - split; [now apply along | apply trajectory_solves].
        - intros u [solved _]%along x. specialize (solved x).
          pose proof (solution_entry (flow 0) x).
          unfold defines, trajectory. now destruct (lookup system x), (lookup solution x). }
      split; [lra|]. split; [apply unique; lra|].
      intros u ?. rewrite <- unique by easy. now apply along.
    - intros (duration & ? & -> & inside). exists (trajectory start), duration.
      repeat split; auto using trajectory_start, trajectory_solves with real.
  Qed.

  Lemma holds_trajectory p start u :
    mentions t p = false ->
    holds M (at_time solution p) (update start t u) <-> holds M p (trajectory start u).
  Proof.
    rewrite (holds_at_time _ _ _ _ solution_ordered). apply holds_same, trajectory_mapped.
  Qed.

  Lemma holds_stays s domain start duration :
    mentions t domain = false -> mentions s domain = false -> s <> t ->
    any (fun equation => term_mentions s (snd equation)) solution = false ->
    holds M (stays solution t s domain) (update start t duration) <->
    forall u, 0 <= u <= duration -> holds M domain (trajectory start u).
  Proof.
    intros ? ? other unused.
    assert (moment : forall u,
      holds M (substitute t (Var s) (at_time solution domain))
        (update (update start t duration) s u)
      <-> holds M domain (trajectory start u)).
    { intro u. rewrite holds_substitute. cbn [value].
      rewrite update_here, (update_commute _ s), update_twice, update_commute,
        holds_trajectory by auto.
      apply holds_same with (named s); [|easy]. intros x ?. unfold trajectory.
      destruct (lookup solution x) eqn:listed; [|now apply same_except_update].
      rewrite update_commute by easy. apply value_update.
      exact (any_false _ _ _ unused (lookup_In _ _ _ listed)). }
    split; intros always u; specialize (always u); revert always; cbn [holds related value natural];
      now rewrite moment, Q2R_whole, update_here, update_elsewhere, update_here by auto.
  Qed.
End Solved.

Lemma ode_solve_sound within modality t s solution : sound (ode_solve within modality t s solution).
Proof.
  destruct modality as [| | | | | | | | | | |[] post|[] post]; try exact I;
    apply provided_sound; intros [unused checked]%both_true; unfold mentions in unused;
    cbn [any_free program_any_free] in unused; split_tests.
  all: apply rewriting_equivalent; intros M start.
  all: assert (s <> t) by now apply String.eqb_neq.
  all: pose proof (fun final =>
                     run_trajectory M _ _ _ checked ltac:(easy) domain start final) as runs.
  all: pose proof (fun u => holds_trajectory M _ _ _ checked post start u ltac:(easy)) as after.
  all: pose proof (fun u => holds_stays M _ _ _ checked s domain start u
                              ltac:(easy) ltac:(easy) ltac:(easy) ltac:(easy)) as inside.
  all: rewrite ?holds_box, ?holds_diamond by easy.
  all: set (ode := Ode system domain) in *; set (staying := stays _ _ _ _) in *.
  all: clearbody ode staying; cbn [holds compare_zero related value natural].
  all: rewrite Q2R_whole; setoid_rewrite update_here; split.
  - intros box final (duration & ? & -> & ?%inside)%runs. now apply after, box.
  - intros box duration ? ?. apply after, box, runs. exists duration. now rewrite <- inside.
  - intros (duration & ? & ? & ?%after). eexists. split; [|eassumption].
    apply runs. exists duration. now rewrite <- inside.
  - intros (final & (duration & ? & -> & ?%inside)%runs & ?%after). eauto.
Qed.
