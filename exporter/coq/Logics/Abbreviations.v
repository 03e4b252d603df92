(** A predicate of the reduction's own may stand for a formula. An obligation is valid whatever its
    symbols mean, so also if this one means the formula. *)

From DL Require Export Logics.Advice Logics.Reinterpret.

Definition abbreviations (g : guidance) : list (name * extended) :=
  flat_map (fun '(k, item) =>
    match item with (AboutFormula p, Abbreviate) => [(own_name "claim" k, p)] | _ => [] end)
    (combine (seq 0 (length (advised g))) (advised g)).

(** Every name in the formula. *)
Definition arguments_for (p : extended) : list term := map Var (extended_names p []) ++ [natural 0].

Definition abbreviated (g : guidance) (stronger : bool) (p : extended) (reduced : formula) :
  formula :=
  match find (fun entry => same_formula (snd entry) p) (abbreviations g) with
  | Some (symbol, _) => (if stronger then Or else And) (Predicate symbol (arguments_for p)) reduced
  | None => reduced
  end.

Definition faithful (g : guidance) (M : interpretation) : Prop :=
  forall symbol p s, In (symbol, p) (abbreviations g) ->
    holds M (Predicate symbol (arguments_for p)) s <-> extended_holds M p s.

Lemma abbreviated_cases g M p reduced s : faithful g M ->
  (holds M (abbreviated g true p reduced) s -> extended_holds M p s \/ holds M reduced s) /\
  (extended_holds M p s -> holds M reduced s -> holds M (abbreviated g false p reduced) s).
Proof.
  intro right. unfold abbreviated. destruct (find _ _) as [[symbol q]|] eqn:found; [|tauto].
  apply find_some in found as [listed same%same_formula_eq]. cbn [snd] in same. subst q.
  rewrite <- (right _ _ s listed). now split.
Qed.

Lemma abbreviated_sound g M stronger p reduced s : faithful g M ->
  toward stronger (holds M reduced s) (extended_holds M p s) ->
  toward stronger (holds M (abbreviated g stronger p reduced) s) (extended_holds M p s).
Proof. intros ?%(abbreviated_cases g M p reduced s). destruct stronger; cbn [toward]; tauto. Qed.

Definition can_abbreviate (g : guidance) : bool :=
  no_repeats (map fst (abbreviations g)) &&&
  all (fun '(symbol, p) =>
         (negb (String.prefix "\" symbol) &&& own g symbol) &&&
         (if without_prefix "\differentiable_" symbol then false else true) &&&
         negb (in_extended (own g) p) &&& negb (in_extended (outside (extended_names p [])) p))
      (abbreviations g).

Theorem faithful_exists g M : can_abbreviate g = true -> exists M', alike (own g) M' M /\
  faithful g M'.
Proof.
  intros [different fitting]%both_true.
  pose (meaning symbol values :=
    if member (map fst (abbreviations g)) symbol
    then exists p s, In (symbol, p) (abbreviations g) /\ extended_holds M p s /\
           values = map s (extended_names p []) ++ [Q2R (Qmake 0 1)]
    else predicate M symbol values).
  pose (M' := Build_interpretation (function M) meaning _ _ (inv_law M) (root_law M)).
  assert (same : alike (own g) M' M).
  { split.
    - intros e s.
      induction e using term_induction; cbn [value]; try (cbn [inv root M']; congruence).
      change (applied M') with (applied M). f_equal. apply map_ext_in. now rewrite every_In in H.
    - intros p values foreign. unfold asserted. change (applied M') with (applied M).
      replace (predicate M' p values) with (predicate M p values); [easy|].
      cbn [predicate M']. unfold meaning. destruct (member _ p) eqn:listed; [|easy].
      apply member_In, in_map_iff in listed as ([? q] & <- & checked%(all_true _ _ _ fitting)).
      cbn [fst] in foreign. cbv beta iota in checked. now rewrite foreign in checked. }
  exists M'. split; [easy|]. intros symbol p s listed.
  pose proof (all_true _ _ _ fitting listed) as checked. cbv beta iota in checked.
  apply both_true in checked
    as [[[_ plain]%both_true clean%negb_true_iff]%both_true complete%negb_true_iff].
  cbn [holds]. unfold asserted, arguments_for. destruct (without_prefix _ symbol); [easy|].
  rewrite map_app, map_map. cbn [predicate M' value map natural]. unfold meaning.
  rewrite (proj2 (member_In _ _) (in_map fst _ _ listed : In symbol _)). split.
  - intros (q & z & other & true & values%app_inv_tail).
    rewrite <- (no_repeats_function _ _ _ _ different listed other) in *.
    apply (extended_carried _ _ clean M M' (alike_sym _ _ _ same) s); [easy|].
    apply (extended_local _ M _ complete z); [|easy].
    intros x inside%negb_false_iff%member_In. symmetry. now apply (ext_in_map values).
  - intro. exists p, s. repeat split; trivial. now apply (extended_carried _ _ clean M' M same s).
Qed.
