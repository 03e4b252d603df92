(** Conditions on the present state that decide a formula for a short while. *)

From DL Require Export Analysis.Vanishing Rules.Derivative.

(** Terms [p0, ..., pk], each the Lie derivative of the one before. Cofactors, if given, show that
    no higher derivative says more: [L pk = g0*p0 + ... + gk*pk]. *)
Definition chain : Type := list term * list term.

Fixpoint weighted_sum (cofactors terms : list term) : term :=
  match cofactors, terms with
  | g :: cofactors, p :: terms => Add (Mul g p) (weighted_sum cofactors terms)
  | _, _ => natural 0
  end.

Fixpoint links (system : equations) (terms : list term) (closing : option term) : list formula :=
  match terms with
  | [] => []
  | p :: rest =>
      match rest, closing with
      | next :: _, _ | [], Some next =>
          Compare Equal (lie system p) next :: links system rest closing
      | [], None => []
      end
  end.

Definition chain_equations (system : equations) '((terms, cofactors) : chain) : list formula :=
  links system terms (if cofactors then None else Some (weighted_sum cofactors terms)).

Definition chain_terms (c : chain) : list term := fst c ++ snd c.

Section Conditions.
  Variables (chains : list chain) (backward : bool).

  (** The first term that is not zero has the given sign; backward in time, odd ones flip. *)
  Fixpoint leaves_zero (terms : list term) (upward : bool) : formula :=
    match terms with
    | [] => Falsity
    | p :: rest =>
        Or (compare_zero (if upward then Greater else Less) p)
           (And (compare_zero Equal p) (leaves_zero rest (xorb upward backward)))
    end.

  Definition stays_zero '((terms, cofactors) : chain) : formula :=
    fold_right (fun p => And (compare_zero Equal p)) (if cofactors then Falsity else Truth) terms.

  Definition comparison_progress (r : relation) (c : chain) : formula :=
    let above := leaves_zero (fst c) true in
    let below := leaves_zero (fst c) false in
    match r with
    | Greater => above
    | Less => below
    | Equal => stays_zero c
    | GreaterEqual => Or above (stays_zero c)
    | LessEqual => Or below (stays_zero c)
    | Unequal => Or above below
    end.

  Definition chain_for (gap : term) : option chain :=
    find (fun c : chain => match fst c with p :: _ => term_eqb p gap | [] => false end) chains.

  (** A condition under which [p] has the truth value [wanted] for a while. *)
  Fixpoint progress (p : formula) (wanted : bool) : formula :=
    match p, wanted with
    | Truth, true | Falsity, false => Truth
    | Not p, _ => progress p (negb wanted)
    | And p q, true | Or p q, false => And (progress p wanted) (progress q wanted)
    | And p q, false | Or p q, true => Or (progress p wanted) (progress q wanted)
    | Imply p q, true => Or (progress p false) (progress q true)
    | Imply p q, false => And (progress p true) (progress q false)
    | Compare r a b, _ =>
        match chain_for (Sub a b) with
        | Some c => comparison_progress (if wanted then r else negated r) c
        | None => Falsity
        end
    | _, _ => Falsity
    end.
End Conditions.

Definition direction (backward : bool) : R := if backward then -1 else 1.

(** [path] is a piece of a flow, forward or backward from the present state [path 0]. *)
Section Meaning.
  Variables (M : interpretation) (system : equations) (backward : bool).
  Variables (path : R -> state) (duration : R).
  Hypothesis lasts : 0 < duration.

  Definition on_path (e : term) (h : R) : R := value M e (path h).

  Definition moves (e : term) : Prop := forall h, 0 <= h <= duration ->
    has_rate (on_path e) h (direction backward * on_path (lie system e) h).

  Definition always (p : formula) : Prop := forall h, 0 <= h <= duration -> holds M p (path h).

  Definition chain_holds (c : chain) : Prop :=
    every moves (chain_terms c) /\ every always (chain_equations system c).

  Lemma leaves_zero_sound closing rest : forall p upward,
    every moves (p :: rest) -> every always (links system (p :: rest) closing) ->
    holds M (leaves_zero backward (p :: rest) upward) (path 0) ->
    soon (fun h => direction (negb upward) * on_path p h > 0).
  Proof.
    induction rest as [|next rest IH]; intros p upward [moving others] linked [signed|[zero later]].
    2: destruct later.
    1, 2: apply soon_positive;
      [ specialize (moving 0 ltac:(lra)); eapply rate_continuous; differentiate
      | destruct upward; unfold on_path; simpl in *; rewrite Q2R_whole in signed; lra].
    destruct linked as [link linked]. simpl in zero. rewrite Q2R_whole in zero.
    apply (soon_rises _ (fun h => direction (negb (xorb upward backward)) * on_path next h)
             duration);
      [easy| |unfold on_path; nra|now apply IH].
    intros h inside. specialize (moving h inside). by_differentiation.
    unfold on_path. rewrite (link h inside). destruct upward, backward; simpl; ring.
  Qed.

  Lemma weighted_sum_dominated family cofactors : forall terms,
    every moves cofactors -> incl terms family ->
    dominated on_path duration family (on_path (weighted_sum cofactors terms)).
  Proof.
    induction cofactors as [|g cofactors IH]; intros [|p terms] moving members.
    1-3: apply (dominated_same _ _ _ _ _ (dominated_zero _ _ _)); intros; f_equal; apply Q2R_whole.
    destruct moving, (incl_cons_inv members).
    apply (dominated_add on_path _ _ (on_path g) p); eauto using rate_continuous.
  Qed.

  Lemma links_dominated family closing terms :
    dominated on_path duration family (on_path closing) -> incl terms family ->
    every always (links system terms (Some closing)) ->
    every (fun p => dominated on_path duration family (on_path (lie system p))) terms.
  Proof.
    intro closed. induction terms as [|p [|next rest] IH]; [easy| |];
      intros [_ members]%incl_cons_inv [link linked]; (split; [|now apply IH]).
    - apply (dominated_same _ _ _ _ _ closed). intros h inside. f_equal. now apply link.
    - eapply dominated_same.
      + apply (dominated_add _ _ _ (fun _ => 1) next), dominated_zero; [apply members; now left|].
        intros. eapply rate_continuous, rate_constant.
      + intros h inside. unfold on_path. rewrite (link h inside). f_equal. ring.
  Qed.

  Lemma stays_zero_sound c p :
    chain_holds c -> In p (fst c) -> holds M (stays_zero c) (path 0) ->
    soon (fun h => on_path p h = 0).
  Proof.
    destruct c as [terms cofactors]. intros [[moving smooth]%every_app linked] member zero.
    cbn [fst snd] in *.
    assert (every (fun q => on_path q 0 = 0) terms /\ cofactors <> []) as [starts given].
    { clear - zero. induction terms; simpl in *; [now destruct cofactors|].
      rewrite Q2R_whole in zero. tauto. }
    apply (soon_weaken _ _ (soon_below _ lasts)). intros h ? ?. rewrite every_In in starts, moving.
    apply (family_vanishes on_path duration terms _ starts moving); [|easy|lra].
    pose proof (weighted_sum_dominated terms _ _ smooth (incl_refl _)) as closed.
    destruct cofactors; [easy|]. apply (links_dominated _ _ _ closed (incl_refl _)) in linked.
    rewrite every_In in linked. intros q small%linked. apply (dominated_same _ _ _ _ _ small).
    intros. destruct backward; simpl; split_Rabs; lra.
  Qed.

  Lemma comparison_progress_sound r a b rest cofactors :
    chain_holds (Sub a b :: rest, cofactors) ->
    holds M (comparison_progress backward r (Sub a b :: rest, cofactors)) (path 0) ->
    soon (fun h => holds M (Compare r a b) (path h)).
  Proof.
    intro right. pose proof (stays_zero_sound _ _ right (or_introl eq_refl)) as zero.
    destruct right as [[moving _]%every_app linked].
    pose proof (fun upward => leaves_zero_sound _ _ _ upward moving linked) as leaves.
    destruct r; [intros near%zero | intros [near%leaves|near%leaves] | intros near%leaves
      | intros [near%leaves|near%zero] | intros near%leaves | intros [near%leaves|near%zero]];
      apply (soon_weaken _ _ near); unfold on_path; simpl; intros; lra.
  Qed.

  Lemma progress_sound chains p : every chain_holds chains -> forall wanted,
    holds M (progress chains backward p wanted) (path 0) ->
    soon (fun h => if wanted then holds M p (path h) else ~ holds M p (path h)).
  Proof.
    rewrite every_In. intro right. induction p; intro wanted; cbn [progress]; try easy.
    1, 2: destruct wanted; try easy; intro; now apply soon_always.
    3-5: destruct wanted;
      first [ intros [first%IHp1 second%IHp2]; apply (soon_weaken _ _ (soon_both _ _ first second))
            | intros [near%IHp1|near%IHp2]; apply (soon_weaken _ _ near) ]; simpl; tauto.
    - destruct (chain_for chains _) as [[[|gap rest] cofactors]|] eqn:found; [| |easy];
        apply find_some in found as [listed%right same]; [easy|]. apply term_eqb_eq in same as ->.
      intros near%(comparison_progress_sound _ _ _ _ _ listed). apply (soon_weaken _ _ near).
      intros h _. destruct wanted; [easy | apply related_negated].
    - intros near%IHp. apply (soon_weaken _ _ near). destruct wanted; simpl; tauto.
  Qed.
End Meaning.
