(** Facts about least upper bounds, sums, and the states on a path. *)

From DL Require Export Logics.Sdl.Budget.
Local Open Scope R_scope.

Lemma highest_spec values :
  0 <= highest values <= 1 /\ (forall v, values v -> Rmin v 1 <= highest values) /\
  forall c, 0 <= c -> (forall v, values v -> Rmin v 1 <= c) -> highest values <= c.
Proof.
  unfold highest. destruct completeness as (top & above & least). simpl.
  assert (below : forall c, 0 <= c -> (forall v, values v -> Rmin v 1 <= c) -> top <= c)
    by (intros c ? ?; apply least; intros ? [->|(v & ? & ->)]; auto).
  repeat split; eauto using Rle_0_1, Rmin_r.
Qed.

Global Opaque highest.

Lemma highest_below (values : R -> Prop) c : 0 <= c -> (forall v, values v -> v <= c) ->
  highest values <= c.
Proof.
  intros ? each. apply highest_spec; [easy|]. intros v ?%each. pose proof (Rmin_l v 1). lra.
Qed.

Lemma highest_above (values : R -> Prop) v c : values v -> c <= v -> c <= 1 -> c <= highest values.
Proof.
  intros ? ? ?. apply Rle_trans with (Rmin v 1); [now apply Rmin_glb | now apply highest_spec].
Qed.

Lemma highest_range values : 0 <= highest values <= 1.
Proof. apply highest_spec. Qed.

Lemma highest_monotone (some more : R -> Prop) : (forall v, some v -> more v) ->
  highest some <= highest more.
Proof. intro. apply highest_spec; [|intros]; apply highest_spec. auto. Qed.

Lemma highest_same (some other : R -> Prop) : (forall v, some v <-> other v) ->
  highest some = highest other.
Proof. intro same. apply Rle_antisym; apply highest_monotone; apply same. Qed.

Lemma lowest_range values : 0 <= lowest values <= 1.
Proof. unfold lowest. pose proof (highest_range (fun c => values (1 - c))). lra. Qed.

Lemma lowest_below (values : R -> Prop) v c : values v -> v <= c -> 0 <= c -> lowest values <= c.
Proof.
  intros. unfold lowest. enough (1 - c <= highest (fun c => values (1 - c))) by lra.
  apply highest_above with (1 - v); [|lra..]. now replace (1 - (1 - v)) with v by ring.
Qed.

Lemma lowest_above (values : R -> Prop) c : c <= 1 -> (forall v, values v -> c <= v) ->
  c <= lowest values.
Proof.
  intros ? each. unfold lowest. enough (highest (fun c => values (1 - c)) <= 1 - c) by lra.
  apply highest_below; [|intros v ?%each]; lra.
Qed.

Lemma lowest_same (some other : R -> Prop) : (forall v, some v <-> other v) ->
  lowest some = lowest other.
Proof. intro same. unfold lowest. f_equal. apply highest_same. intro. apply same. Qed.

Definition is_chance (K : state -> R) : Prop := forall z, 0 <= K z <= 1.

Lemma rounds_range (once : (state -> R) -> state -> R) K n :
  (forall later, is_chance later -> is_chance (once later)) -> is_chance K ->
  is_chance (Nat.iter n (fun later z => Rmax (K z) (once later z)) K).
Proof.
  intros kept last. induction n as [|n IH]; [easy|]. intro z. cbn [Nat.iter nat_rect].
  apply Rmax_case; [apply last | now apply kept].
Qed.

Lemma chance_range M hit failure a : forall K, is_chance K -> is_chance (chance M hit failure a K).
Proof.
  induction a; intros K range z; cbn [chance]; auto using highest_range, lowest_range.
  - now apply IHa1, IHa2.
  - apply Rmax_case; [now apply IHa1 | now apply IHa2].
Qed.

Lemma below_by_any_margin a b : (forall margin, 0 < margin -> a <= b + margin) -> a <= b.
Proof. intro near. apply Rnot_lt_le. intro. specialize (near ((a - b) / 2)). lra. Qed.

Lemma below_quotient a b k : 0 < k -> a <= b / k <-> k * a <= b.
Proof. intro. replace b with (k * (b / k)) at 2 by (field; lra). split; nra. Qed.

(** * Sums *)

Lemma total_cons {A} (amount : A -> R) it rest :
  total amount (it :: rest) = amount it + total amount rest.
Proof.
  unfold total. cbn [fold_left]. rewrite (Rplus_comm 0). generalize 0.
  induction rest as [|next rest IH]; intro c; [easy|]. cbn [fold_left].
  now rewrite Rplus_assoc, IH.
Qed.

Lemma total_same {A} (f g : A -> R) items : (forall it, In it items -> f it = g it) ->
  total f items = total g items.
Proof.
  induction items as [|it rest IH]; intro same; [easy|].
  rewrite !total_cons, same, IH; auto using in_eq, in_cons.
Qed.

Lemma total_linear {A} (f g : A -> R) j k items :
  total (fun it => j * f it + k * g it) items = j * total f items + k * total g items.
Proof. induction items as [|it rest IH]; [cbn | rewrite !total_cons, IH]; ring. Qed.

Lemma total_value {A} (items : list A) (added : term -> A -> term) (amount : A -> R) M z :
  (forall sum it, value M (added sum it) z = value M sum z + amount it) ->
  forall start, value M (fold_left added items start) z = value M start z + total amount items.
Proof.
  intro step. induction items as [|it rest IH]; intro start; [cbn; ring|]. cbn [fold_left].
  rewrite IH, step, total_cons. ring.
Qed.

Lemma norm_value M d z : value M (norm_term d) z = squared_norm d z.
Proof.
  unfold norm_term. rewrite (total_value _ _ (fun it => z (fst it) ^ 2)) by easy.
  simpl. rewrite Q2R_whole. apply Rplus_0_l.
Qed.

(** * Paths *)

Section Paths.
  Variables (d : diffusion) (s : state) (path : R -> state).
  Hypothesis is_one : is_path d s path.
  Notation moves := (defines (drift d)).

  Lemma path_frame t : same_except moves s (path t).
  Proof.
    intros x constant. apply is_one. unfold defines in constant. now destruct (lookup _ x).
  Qed.

  (** What holds at times that are as near as one likes holds in the closure. *)
  Lemma path_closure (P : state -> Prop) t : 0 <= t -> unexploded d path t ->
    (forall h, 0 < h -> exists u, 0 <= u /\ Rabs (u - t) < h /\ P (path u)) ->
      closure moves P (path t).
  Proof.
    intros later alive near gap positive. destruct is_one as (_ & _ & continuous).
    destruct (continuous t gap later alive positive) as (h & (u & ? & ? & ?)%near & close).
    exists (path u). repeat split; trivial; [|now apply close].
    intros x ?. now rewrite <- !path_frame.
  Qed.

  Lemma lasts_closure (P : state -> Prop) t : P s -> lasts d P path t -> closure moves P (path t).
  Proof.
    intros start (later & alive & inside). apply path_closure; trivial. intros h ?.
    exists (Rmax 0 (t - h / 2)). unfold Rmax. destruct Rle_dec.
    - repeat split; [easy | split_Rabs; lra | apply inside; lra].
    - repeat split; [lra | split_Rabs; lra | now rewrite (proj1 is_one)].
  Qed.

  Lemma leaves_closure (P : state -> Prop) t :
    leaves d P path t -> closure moves (fun z => ~ P z) (path t).
  Proof.
    intros [(later & alive & _) soon]. apply path_closure; trivial. intros h (u & ? & ?)%soon.
    exists u. repeat split; [lra | split_Rabs; lra | easy].
  Qed.

  Lemma outside_at_once (P : state -> Prop) t : ~ P s -> lasts d P path t -> path t = s.
  Proof.
    intros outside ([| <-] & _ & inside); [|apply is_one]. destruct outside.
    rewrite <- (proj1 is_one).
    apply inside. lra.
  Qed.

  Lemma stopped_lasts P horizon t : stopped d P horizon path t -> lasts d P path t.
  Proof. now intros [_ [[]|[]]]. Qed.

  Lemma lasts_within (P Q : state -> Prop) t : (forall z, P z -> Q z) ->
    lasts d P path t -> lasts d Q path t.
  Proof. intros wider (? & ? & ?). repeat split; auto. Qed.

  (** A continuous function is continuous along the path. *)
  Lemma stays_near F t margin : continuous d F -> 0 <= t -> unexploded d path t -> 0 < margin ->
    exists h, 0 < h /\ forall u, t <= u < t + h -> Rabs (F (path u) - F (path t)) < margin.
  Proof.
    intros steady later alive (gap & wide & near)%(steady (path t)).
    destruct (proj2 (proj2 is_one) t gap later alive wide) as (h & ? & close).
    exists h. split; [easy|]. intros u ?. apply near, close; [|split_Rabs]; lra.
  Qed.

  Lemma lasts_at_once (P : state -> Prop) : lasts d P path 0.
  Proof. repeat split; [lra | exists 0 |]; intros; lra. Qed.

  Lemma leaves_at_once (P : state -> Prop) : ~ P s -> leaves d P path 0.
  Proof.
    intro. split; [apply lasts_at_once|]. intros h ?. exists 0. rewrite (proj1 is_one).
    split; [lra | easy].
  Qed.
End Paths.
