(** DAL: one flow has all the runs of another. *)

From DL Require Export Logics.Names Logics.Reach.
Local Open Scope R_scope.

Record constraint := Constraint { inputs_of : list name; system_of : equations; domain_of :
  formula }.

Definition as_flow (c : constraint) := Flow (inputs_of c) (system_of c) (domain_of c).

(** Some inputs give each variable the rate that is named beside it. *)
Definition has_rates (rates : list (name * name)) (c : constraint) : formula :=
  quantified ThereExists (inputs_of c)
    (fold_left (fun rest '(x, rate) =>
      And (Compare Equal (or_zero (lookup (system_of c) x)) (Var rate)) rest)
       rates (domain_of c)).

Lemma rates_hold M system rates : forall domain s,
  holds M (fold_left (fun rest '(x, rate) =>
    And (Compare Equal (or_zero (lookup system x)) (Var rate)) rest)
             rates domain) s <->
  holds M domain s /\ forall x rate, In (x, rate) rates ->
    value M (or_zero (lookup system x)) s = s rate.
Proof.
  induction rates as [|[x rate] rest IH]; intros domain s; cbn [fold_left];
    [now split; [|intros []]|].
  rewrite IH. cbn [holds related value In]. split.
  - intros [[? ?] ?]. split; [easy|]. intros ? ? [[= <- <-]|]; auto.
  - intros []. auto 6.
Qed.

Definition lacks (names : list name) (c : constraint) : bool :=
  negb (any (member names) (inputs_of c) |||
        program_any_free (member names) (Ode (system_of c) (domain_of c))).

(** In every state, some inputs of [larger] give whatever rates some inputs of [smaller] give. *)
Definition within (smaller larger : constraint) : formula :=
  let changed := map fst (system_of smaller) in
  let rates := combine changed (own_names "rate" (length changed)) in
  given (all (defines (system_of larger)) changed &&&
         all (defines (system_of smaller)) (map fst (system_of larger)) &&&
         all (member (map fst rates)) changed &&& no_repeats (map snd rates) &&&
         lacks (map snd rates) smaller &&& lacks (map snd rates) larger)
    (quantified ForAll (changed ++ map snd rates)
      (Imply (has_rates rates smaller) (has_rates rates larger))).

Lemma member_app first second x : member (first ++ second) x = member first x ||| member second x.
Proof.
  unfold member. induction first as [|y rest IH]; simpl; [easy|]. now destruct (String.eqb x y).
Qed.

Theorem within_sound M smaller larger s s' :
  holds M (within smaller larger) s ->
  extended_run M (as_flow smaller) s s' -> extended_run M (as_flow larger) s s'.
Proof.
  unfold within. generalize (combine (map fst (system_of smaller))
    (own_names "rate" (length (map fst (system_of smaller))))). intro rates.
  destruct smaller as [inputs system domain], larger as [inputs' system' domain'].
  unfold lacks, as_flow. cbn [inputs_of system_of domain_of program_any_free].
  intros [checked everywhere]%given_holds (flow & duration & ? & <- & <- & along).
  apply both_true in checked
    as [checked [apart' [rates' domain'_free]%both_false]%negb_true_iff%both_false].
  apply both_true in checked
    as [checked [apart [rates_free domain_free]%both_false]%negb_true_iff%both_false].
  apply both_true in checked as [[[onto into]%both_true each]%both_true different].
  exists flow, duration. do 3 (split; [easy|]).
  intros t (chosen & free%with_inputs_same & inside & moves)%along.
  set (extra := member (map snd rates)) in *.
  destruct (values_chosen
    (map (fun it => (snd it, value M (or_zero (lookup system (fst it))) chosen)) rates)
              (flow t)) as (here & same & named); rewrite map_map in *; [exact different|].
  change (same_except extra (flow t) here) in same.
  assert (rated : forall x rate, In (x, rate) rates ->
            extra rate = true /\ here rate = value M (or_zero (lookup system x)) chosen).
  { intros x rate listed. split; [now apply member_In, (in_map snd _ _ listed)|].
    apply named, in_map_iff. now exists (x, rate). }
  apply (for_all_holds _ _ _ _ here) in everywhere.
  2: { intro x. rewrite member_app. intros [constant%undefined_unlisted ?]%both_false.
       specialize (moves x). rewrite constant in moves. now rewrite <- same, (moves t). }
  assert (link : same_except extra chosen (fun x => if extra x then here x else chosen x))
    by now intros x ->.
  apply exists_holds in everywhere as (other & open & [inside' equal]%rates_hold).
  2: { eapply exists_shown, rates_hold;
         [|split; [exact (proj1 (holds_same _ _ _ _ _ link domain_free) inside)|]].
       - intros x ?. destruct (extra x) eqn:?; [easy|]. now rewrite <- same, free.
       - intros x rate [-> ->]%rated. cbn [system_of].
         destruct (lookup system x) eqn:found; [|easy].
         symmetry. apply (value_same _ _ _ _ _ link), (lookup_unmentioned _ _ _ _ rates_free found).
         }
  cbn [inputs_of system_of domain_of] in *.
  assert (back : same_except extra other (fun x => if extra x then flow t x else other x))
    by now intros x ->.
  exists (fun x => if extra x then flow t x else other x). split; [|split].
  - apply with_inputs_same. intros x ?. destruct (extra x) eqn:?; [easy|]. now rewrite same, open.
  - now apply (holds_same _ _ _ _ _ back).
  - intro x. specialize (moves x). specialize (equal x). specialize (rated x).
    destruct (lookup system' x) eqn:found', (lookup system x) eqn:found; trivial.
    + apply lookup_In, (in_map fst), (all_true _ _ _ each), member_In, in_map_iff in found
        as ([y rate] & first & listed). cbn [fst] in first. subst y.
      destruct (rated _ listed) as [is_extra at_rate].
      rewrite <- (value_same _ _ _ _ _ back) by apply (lookup_unmentioned _ _ _ _ rates' found').
      cbn [or_zero] in *. rewrite (equal _ listed), <- open, at_rate; eauto using member_outside.
    + apply lookup_In, (in_map fst), (all_true _ _ _ into) in found'. unfold defines in found'.
      cbn [fst] in found'. now rewrite found in found'.
    + apply lookup_In, (in_map fst), (all_true _ _ _ onto) in found. unfold defines in found.
      cbn [fst] in found. now rewrite found' in found.
Qed.

Lemma ode_as_flow M system domain s s' :
  run M (Ode system domain) s s' <-> extended_run M (Flow [] system domain) s s'.
Proof.
  split; [|apply flow_without_inputs]. intros (flow & duration & ? & ? & ? & along).
  exists flow, duration. do 3 (split; [easy|]). intros t []%along. now exists (flow t).
Qed.
