(** Facts about least upper bounds, and about the states on a path. *)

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

Lemma highest_monotone (some more : R -> Prop) : (forall v, some v -> more v) ->
  highest some <= highest more.
Proof. intro. apply highest_spec; [|intros]; apply highest_spec. auto. Qed.

Lemma lowest_below (values : R -> Prop) c : values c -> 0 <= c -> lowest values <= c.
Proof.
  intros ? ?. unfold lowest. destruct (highest_spec (fun c => values (1 - c))) as (_ & above & _).
  specialize (above (1 - c)). rewrite Rmin_left in above by lra. lapply above; [lra|].
  now replace (1 - (1 - c)) with c by ring.
Qed.

Lemma total_value {A} (items : list A) (term_of : A -> term) (amount : A -> R) M z :
  (forall it, value M (term_of it) z = amount it) -> forall start,
  value M (fold_left (fun sum it => Add sum (term_of it)) items start) z =
    value M start z + total amount items.
Proof.
  intros same. unfold total.
  enough (forall start c,
    value M (fold_left (fun sum it => Add sum (term_of it)) items start) z + c =
                                       value M start z + fold_left (fun sum it =>
                                         sum + amount it) items c) as general.
  { intro. rewrite <- general. ring. }
  induction items as [|it rest IH]; intros start c; [easy|]. cbn [fold_left].
  pose proof (IH (Add start (term_of it)) (c + amount it)) as next. cbn [value] in next.
  rewrite same in next. lra.
Qed.

Lemma norm_value M d z : value M (norm_term d) z = squared_norm d z.
Proof.
  unfold norm_term.
  rewrite (total_value _ (fun it => Pow (Var (fst it)) 2) (fun it => z (fst it) ^ 2)) by easy.
  simpl. rewrite Q2R_whole. apply Rplus_0_l.
Qed.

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
End Paths.

(** Closures and relaxed formulas do not notice the budget [b]. *)
Lemma relaxed_with M is_later system q (wanted : bool) b c z :
  mentions b q = false -> defines system b = false ->
  closure (defines system) (fun z => if wanted then holds M q z else ~ holds M q z) z ->
  holds M (relaxed is_later system q wanted) (update z b c).
Proof.
  intros unused constant close. apply relaxed_sound. intros gap positive.
  destruct (close _ positive) as (near & ? & fixed & small). exists (update near b c).
  split; [|split].
  - destruct wanted; now rewrite holds_update.
  - now apply same_except_both.
  - intro x. unfold update. destruct (String.eqb x b); [split_Rabs; lra | easy].
Qed.
