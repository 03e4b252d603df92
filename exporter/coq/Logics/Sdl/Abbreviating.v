(** A predicate of the reduction's own may stand for a formula, and a function for a probability. An
    obligation is valid whatever its symbols mean, so also if they mean these. *)

From Coq Require Import Ascii DecimalNat DecimalString Lia.
From DL Require Export Logics.Sdl.Carried Logics.Sdl.Reduction.
Local Open Scope R_scope.

Lemma claim_injective j k : own_name "claim" j = own_name "claim" k -> j = k.
Proof.
  intros [= same%(f_equal NilEmpty.uint_of_string)]. unfold count_name in same.
  rewrite !NilEmpty.usu in same. apply Unsigned.to_uint_inj. congruence.
Qed.

Fixpoint has_prime (x : name) : bool :=
  match x with EmptyString => false | String c rest => Ascii.eqb c "'"%char ||| has_prime rest end.

Lemma claim_unprimed k f : own_name "claim" k <> primed f.
Proof.
  intros same%(f_equal has_prime). replace (has_prime (primed f)) with true in same.
  - cbn in same. unfold count_name in same. now induction (Nat.to_uint k); auto.
  - clear. induction f as [|c f IH]; [easy|]. cbn. now destruct (Ascii.eqb c _).
Qed.

Lemma numbered_item {A} (items : list A) k item : forall first,
  In (k, item) (combine (seq first (length items)) items) ->
  exists j, k = (first + j)%nat /\ nth_error items j = Some item.
Proof.
  induction items as [|it rest IH]; [easy|]. intros first [[= <- <-]|(j & -> & ?)%IH].
  - now exists O.
  - exists (S j). split; [lia | easy].
Qed.

(** A state in which the names have the values. *)
Fixpoint state_with (names : list name) (values : list R) : state :=
  match names, values with
  | x :: names, v :: values => update (state_with names values) x v
  | _, _ => fun _ => 0
  end.

Lemma state_with_same names s : same_except (outside names) (state_with names (map s names)) s.
Proof.
  intros x listed%negb_false_iff. induction names as [|y rest IH]; [easy|].
  unfold member in *. cbn in *. unfold update. destruct (String.eqb_spec x y); [congruence | auto].
Qed.

Lemma names_complete pieces :
  every (lacks (outside (fold_right formula_names [] pieces))) pieces.
Proof.
  apply pieces_lack, not_true_is_false.
  intros (x & ?%member_In & ?%negb_true_iff)%any_true. congruence.
Qed.

Section Abbreviating.
  Variables (is_later : bool) (advised : list (sdl_subject * sdl_advice)) (taken : list name).

  Definition faithful (M : interpretation) : Prop :=
    forall key symbol arguments s, symbol_for is_later advised taken key =
      Some (symbol, arguments) ->
      (holds M (Predicate symbol arguments) s <-> sdl_holds M key s) /\
      forall a f l c, key = Probability a f l c ->
        value M (Apply symbol arguments) s = probability M a (exceeds M f) (value M l s) s.

  Lemma symbol_found key symbol arguments :
    symbol_for is_later advised taken key = Some (symbol, arguments) ->
    exists k, symbol = own_name "claim" k /\ member taken symbol = false /\
      nth_error advised k = Some (OfBound key, SAbbreviate) /\
      arguments = map Var (sdl_names key) ++ [natural 0].
  Proof.
    unfold symbol_for. destruct (negb is_later); [easy|].
    destruct (find _ _) as [[k [subject item]]|] eqn:found; [|easy].
    destruct (member taken _) eqn:fresh; [easy|]. intros [= <- <-].
    apply find_some in found as [(j & -> & ?)%numbered_item about].
    destruct item; try discriminate about. destruct subject; [easy|].
    apply same_sdl_eq in about as <-. now exists j.
  Qed.

  Lemma faithful_unabbreviated M :
    any (fun it => match snd it with SAbbreviate => true | _ => false end) advised = false ->
      faithful M.
  Proof.
    intros none key symbol arguments s (k & _ & _ & listed%nth_error_In & _)%symbol_found.
    discriminate (any_false _ _ _ none listed).
  Qed.

  Definition stands_for (symbol : name) : option sdl :=
    match find (fun k => String.eqb (own_name "claim" k) symbol) (seq 0 (length advised)) with
    | Some k =>
        match member taken symbol, nth_error advised k with
        | false, Some (OfBound key, _) => Some key
        | _, _ => None
        end
    | None => None
    end.

  Lemma stands_for_own symbol : stands_for symbol = None \/
    is_own_symbol (outside taken) symbol = true /\ exists k, symbol = own_name "claim" k.
  Proof.
    unfold stands_for, is_own_symbol, outside. destruct (find _ _) as [k|] eqn:found; [|auto].
    apply find_some in found as [_ <-%name_eqb_eq]. destruct (member taken _); eauto.
  Qed.

  Lemma stands_for_found k key item : member taken (own_name "claim" k) = false ->
    nth_error advised k = Some (OfBound key, item) -> stands_for (own_name "claim" k) = Some key.
  Proof.
    intros fresh listed. unfold stands_for. destruct (find _ _) as [j|] eqn:found.
    - apply find_some in found as [_ ->%name_eqb_eq%claim_injective]. now rewrite fresh, listed.
    - apply find_none with (x := k) in found; [now rewrite String.eqb_refl in found|].
      apply in_seq. split; [lia|]. apply nth_error_Some. congruence.
  Qed.

  Variable M : interpretation.

  (** A function is shifted by an amount that its last argument has no part in. So one with a single
      argument keeps its derivative, of which a statement could speak. *)
  Definition shift (symbol : name) (values : list R) : R :=
    match stands_for symbol with
    | Some (Probability a f l _ as key) =>
        let z := state_with (sdl_names key) values in
        probability M a (exceeds M f) (value M l z) z - function M symbol
          (values ++ [Q2R (Qmake 0 1)])
    | _ => 0
    end.

  Definition abbreviating : interpretation :=
    Build_interpretation (fun f values => function M f values + shift f (removelast values))
      (fun p values =>
         match stands_for p with
         | Some key => sdl_holds M key (state_with (sdl_names key) (removelast values))
         | None => predicate M p values
         end)
      _ _ (inv_law M) (root_law M).

  Lemma applied_shifted f values :
    applied abbreviating f values = applied M f values + shift f (removelast values).
  Proof.
    destruct (stands_for_own f) as [none|(_ & k & ->)]; [|reflexivity].
    unfold applied. cbn [function abbreviating]. unfold shift. now rewrite none, !Rplus_0_r.
  Qed.

  Lemma abbreviating_agrees : agree (outside taken) M abbreviating.
  Proof.
    split; trivial; intros symbol values foreign; destruct (stands_for_own symbol) as [none|[]];
      try congruence.
    - rewrite applied_shifted. unfold shift. rewrite none. ring.
    - unfold asserted. cbn [predicate abbreviating]. rewrite none.
      destruct (without_prefix _ symbol) as [f|], values as [|a [|]]; try easy.
      rewrite applied_shifted. unfold shift.
      destruct (stands_for_own (primed f)) as [->|(_ & k & ?%eq_sym%claim_unprimed)]; [|easy].
      split; intro derives.
      + eapply derivable_pt_lim_ext, (rate_add _ _ _ _ _ derives (rate_constant (shift f []) a)).
        intro. now rewrite applied_shifted.
      + eapply rate_equal; [eapply derivable_pt_lim_ext,
          (rate_sub _ _ _ _ _ derives (rate_constant (shift f []) a)) | ring].
        intro. cbv beta. rewrite applied_shifted. cbn [removelast]. ring.
  Qed.

  Theorem abbreviating_faithful : every (lacks (outside taken)) (flat_map advice_pieces advised) ->
    faithful abbreviating.
  Proof.
    intros none key symbol arguments s (k & -> & fresh & listed & ->)%symbol_found.
    pose proof (stands_for_found _ _ _ fresh listed) as meant.
    assert (clean : every (lacks (outside taken)) (sdl_pieces key)).
    { rewrite every_In in *. intros p ?. apply none, in_flat_map. exists (OfBound key, SAbbreviate).
      split; [now apply nth_error_In in listed | apply in_or_app; now left]. }
    pose proof (names_complete (sdl_pieces key)) as complete.
    pose proof (state_with_same (sdl_names key) s) as near.
    assert (values :
      map (fun e => value abbreviating e s) (map Var (sdl_names key) ++ [natural 0]) =
                     map s (sdl_names key) ++ [Q2R (Qmake 0 1)]) by now rewrite map_app, map_map.
    split.
    - cbn [holds]. rewrite values. change (asserted ?N ?p ?v) with (predicate N p v).
      cbn [predicate abbreviating]. rewrite meant, removelast_last.
      rewrite (sdl_carried _ M M (agree_refl _ _) _ complete _ _ near).
      now apply (sdl_carried _ _ _ abbreviating_agrees).
    - intros a f l c ->. cbn [value]. rewrite values, applied_shifted, removelast_last.
      unfold shift. rewrite meant. cbv zeta. change (applied M ?f ?v) with (function M f v).
      rewrite (measure_carried _ M M (agree_refl _ _) _ _ _ _ _ complete _ _ near).
      rewrite (measure_carried _ _ _ abbreviating_agrees _ _ _ _ _ clean s s) by easy. ring.
  Qed.
End Abbreviating.
