(** DAL: what holds after every run of a flow with inputs, by differential cuts. *)

From DL Require Export Logics.Quantifiers Rules.Ode.
Local Open Scope R_scope.

Section Cuts.
  Variables (inputs : list name) (system : equations) (domain : formula).

  (** Each cut is an inequality that the Darboux rule keeps for every input, given those before. *)
  Fixpoint cut_steps (cuts : list (formula * term)) (post : formula) : formula :=
    match cuts with
    | [] => post
    | (cut, g) :: rest =>
        match darboux_gap cut with
        | Some (p, sign) =>
            let step :=
              Imply (compare_zero sign p) (Compare GreaterEqual (lie system p) (Mul g p)) in
            given (all (differentiable system) [p; g] &&&
                   negb (any (term_any_free (member inputs)) [p; g]))
              (And (fold_right And step (guards system p ++ guards system g))
                   (Imply cut (cut_steps rest post)))
        | None => Falsity
        end
    end.

  Definition for_inputs (body : formula) : formula := quantified ForAll inputs (Imply domain body).

  Definition is_fresh (post : formula) (y : name) : bool :=
    negb (mentions y (Box (Ode system domain) post) ||| member inputs y).

  Fixpoint by_cuts (old : equations) (cuts : list (formula * term)) (post : formula) : formula :=
    match old with
    | [] =>
        And (for_inputs (fold_right And Truth (map fst cuts)))
            (quantified ForAll (map fst system) (for_inputs (cut_steps cuts post)))
    | (y, e) :: rest => given (is_fresh post y) (naming y e (by_cuts rest cuts post))
    end.

  Variable M : interpretation.
  Hypothesis inputs_constant : any (defines system) inputs = false.

  (** [chosen] holds the inputs that the flow has at time [t]. *)
  Definition drives (flow : R -> state) (t : R) (chosen : state) : Prop :=
    same_except (member inputs) (flow t) chosen /\ holds M domain chosen /\
    forall x,
      match lookup system x with
      | Some e => has_rate (fun u => flow u x) t (value M e chosen)
      | None => forall u, flow u x = flow 0 x
      end.

  Lemma steerable_drives flow t :
    steerable M inputs system domain flow t <-> exists chosen, drives flow t chosen.
  Proof. unfold steerable, drives. now setoid_rewrite with_inputs_same. Qed.

  (** With its inputs frozen, the flow solves the system at this one moment. *)
  Lemma driven_rate flow t chosen e :
    drives flow t chosen -> differentiable system e = true ->
    term_any_free (member inputs) e = false ->
    every (fun p => holds M p chosen) (guards system e) ->
    has_rate (fun u => value M e (flow u)) t (value M (lie system e) chosen).
  Proof.
    intros (same & _ & moves) smooth free.
    pose (frozen u x := if member inputs x then chosen x else flow u x).
    assert (now : frozen t = chosen)
      by (extensionality x; unfold frozen; destruct (member inputs x) eqn:?; auto).
    rewrite <- now. intro guarded.
    eapply derivable_pt_lim_ext, (lie_sound system M frozen); trivial.
    - intro u. apply (value_same M (member inputs)); [unfold frozen; now intros x ->|easy].
    - intro x. rewrite now. specialize (moves x). unfold frozen.
      destruct (member inputs x) eqn:input; [|easy].
      apply member_In, (any_false _ _ _ inputs_constant) in input. unfold defines in input.
      now destruct (lookup system x).
  Qed.

  Section OnFlow.
    Variables (flow : R -> state) (duration : R).
    Hypothesis driven : forall t, 0 <= t <= duration -> exists chosen, drives flow t chosen.

    Definition under_inputs (p : formula) : Prop :=
      forall t chosen, 0 <= t <= duration -> drives flow t chosen -> holds M p chosen.

    Lemma cut_kept cut g rest post first :
      drives flow 0 first -> holds M cut first ->
      under_inputs (cut_steps ((cut, g) :: rest) post) ->
      under_inputs (cut_steps rest post).
    Proof.
      cbn [cut_steps]. intros [same_first _] start steps t chosen inside now.
      destruct (darboux_gap cut) as [[p sign]|] eqn:gap; [|destruct (steps t chosen inside now)].
      destruct (given_holds _ _ _ _ (steps t chosen inside now)) as (checked & _ & next).
      cbn [all any] in checked. split_tests. apply next.
      assert (moment : forall u, 0 <= u <= duration ->
        continuity_pt (fun v => value M g (flow v)) u /\
        exists d, has_rate (fun v => value M p (flow v)) u d /\
          (related sign (value M p (flow u)) 0 -> d >= value M g (flow u) * value M p (flow u))).
      { intros u within. destruct (driven u within) as [other driving].
        destruct (given_holds _ _ _ _ (steps u other within driving))
          as (_ & [[? ?]%every_app bounded]%conjunction_holds & _).
        split; [eapply rate_continuous | eexists; split]; eauto using driven_rate.
        simpl in bounded. rewrite Q2R_whole in bounded. destruct driving as [same _].
        now rewrite (value_same M _ _ _ p same), (value_same M _ _ _ g same). }
      destruct (rates_collected _ _ _ (fun u within => proj2 (moment u within))) as (dp & rates).
      destruct now as [same _].
      destruct (darboux_gap_meaning M _ _ _ gap) as [[-> meaning]|[-> meaning]];
        rewrite meaning in start |- *; rewrite <- (value_same M _ _ _ p same) by easy;
        rewrite <- (value_same M _ _ _ p same_first) in start by easy;
        [ apply (stays_nonnegative duration (fun v => value M p (flow v)) dp
                   (fun v => value M g (flow v)))
        | apply (stays_positive duration (fun v => value M p (flow v)) dp
                   (fun v => value M g (flow v))) ];
        trivial; first [apply rates | apply moment].
    Qed.
  End OnFlow.

  Lemma flow_unaware y v s s' post :
    is_fresh post y = true -> extended_run M (Flow inputs system domain) s s' ->
    extended_run M (Flow inputs system domain) (update s y v) (update s' y v).
  Proof.
    unfold is_fresh, mentions. cbn [any_free program_any_free].
    intros ? (flow & duration & ? & <- & <- & along). split_tests.
    exists (fun u => update (flow u) y v), duration. do 3 (split; [easy|]).
    intros t (chosen & same & inside & moves)%along. exists (update chosen y v). split; [|split].
    - apply with_inputs_same, same_except_both. now apply with_inputs_same.
    - now apply holds_update.
    - intro x. specialize (moves x). destruct (lookup system x) eqn:found.
      + eapply (lookup_unmentioned (named y)) in found as [other ?]; [|eassumption].
        rewrite value_update by easy. unfold update, named in *. now rewrite other.
      + unfold update. now destruct (String.eqb x y).
  Qed.

  Lemma undefined_unlisted x : member (map fst system) x = false -> lookup system x = None.
  Proof.
    clear. unfold member. induction system as [|[y e] rest IH]; simpl; [easy|].
    now destruct (String.eqb x y).
  Qed.

  Lemma by_cuts_sound old cuts post : any_free (member inputs) post = false ->
    forall s s', holds M (by_cuts old cuts post) s ->
    extended_run M (Flow inputs system domain) s s' -> holds M post s'.
  Proof.
    intro free. induction old as [|[y e] rest IH]; intros s s'; cbn [by_cuts].
    - intros [initial everywhere] (flow & duration & ? & <- & <- & along).
      setoid_rewrite steerable_drives in along.
      destruct (along 0) as [first starting], (along duration) as [last ending]; try lra.
      assert (holds M (fold_right And Truth (map fst cuts)) first) as start
        by (apply (for_all_holds _ _ _ _ first initial); apply starting).
      assert (steps : under_inputs flow duration (cut_steps cuts post)).
      { intros t chosen _ (same & inside & moves).
        apply (for_all_holds _ _ _ _ (flow t)) in everywhere;
          [now apply (for_all_holds _ _ _ _ chosen everywhere)|].
        intros x found%undefined_unlisted. specialize (moves x). now rewrite found in moves. }
      clear initial everywhere. induction cuts as [|[cut g] later IH].
      + apply (holds_same M _ _ _ _ (proj1 ending) free), (steps duration); [lra | easy].
      + destruct start as [holding others].
        exact (IH others (cut_kept flow duration along _ _ _ _ _ starting holding steps)).
    - intros [unused named%naming_holds]%given_holds.
      intros runs%(flow_unaware y (value M e s) _ _ _ unused).
      apply (holds_update M y (value M e s)); [|eauto].
      unfold is_fresh, mentions in unused. cbn [any_free] in unused. now split_tests.
  Qed.
End Cuts.
