(** QdL in format 2: the variables that show a world, and the state that has them. *)

From DL Require Export Logics.Qdl.Motions Logics.Qdl.Settling.

Definition filled (who : nat -> R) (s : spot nat) : spot R :=
  with_arguments s (map who (arguments_of s)).

Lemma filled_with {A} who (s : spot A) at_slots :
  filled who (with_arguments s at_slots) = with_arguments s (map who at_slots).
Proof. now destruct s. Qed.

Section Showing.
  Context {the_scene : scene}.

  Definition is_visible (s : spot nat) : Prop :=
    match s with AtVariable x => is_bare x = true | AtPlace f at_slots => is_shown c f at_slots end.

  Lemma visible_injective s s' :
    is_visible s -> is_visible s' -> variable_for s = variable_for s' -> s = s'.
  Proof.
    destruct s, s'; cbn; intros first second same; [congruence | | |].
    1, 2: subst; now rewrite slot_copy_own in *.
    now destruct (shown_injective _ _ _ _ first second same) as [-> ->].
  Qed.

  Lemma visible_not_number s k : is_visible s -> variable_for s <> slot_copy "object" [k].
  Proof.
    destruct s; cbn [is_visible variable_for]; [intros bare ->; now rewrite slot_copy_own in bare|].
    now intros [(? & ? & _)%function_symbol _] []%suffixed_injective.
  Qed.

  Lemma sees_spot {env who u z} s :
    sees env who u z -> is_visible s -> z (variable_for s) = spot_value u (filled who s).
  Proof. intro seen. destruct s; apply seen. Qed.

  Lemma sees_spots {env who u z} u' z' :
    sees env who u z -> lawful (functions u') ->
    (forall s, is_visible s -> z' (variable_for s) = spot_value u' (filled who s)) ->
    (forall x, (forall s, is_visible s -> variable_for s <> x) -> z' x = z x) -> sees env who u' z'.
  Proof.
    intros seen ? shown others. apply (sees_changed seen); auto using visible_not_number.
    - intro x. apply (shown (AtVariable x)).
    - intros f at_slots. apply (shown (AtPlace f at_slots)).
  Qed.

  (** The state that sees [u], and is otherwise [z]. *)
  Definition showing who u (z : state) : state :=
    fun x =>
      settle
        (fun r => exists s, is_visible s /\ variable_for s = x /\ r = spot_value u (filled who s))
        (z x).

  Lemma showing_visible who u z s :
    is_visible s -> showing who u z (variable_for s) = spot_value u (filled who s).
  Proof.
    intro. unfold showing.
    match goal with |- settle ?given ?old = _ => edestruct (settle_given given old)
      as (other & ? & same & ->);
      [now exists s|] end.
    now rewrite (visible_injective other s).
  Qed.

  Lemma showing_hidden who u z x :
    (forall s, is_visible s -> variable_for s <> x) -> showing who u z x = z x.
  Proof. intro hidden. apply settle_old. now intros r (s & ?%hidden & ? & _). Qed.

  Lemma visible_cases x :
    (exists s, is_visible s /\ x = variable_for s) \/ forall s, is_visible s -> variable_for s <> x.
  Proof.
    destruct (classic (exists s, is_visible s /\ x = variable_for s)); [now left | right].
    intros s ? <-. eauto.
  Qed.

  Lemma showing_same {env who u z} : sees env who u z -> showing who u z = z.
  Proof.
    intro seen. extensionality x.
    destruct (visible_cases x) as [(s & ? & ->)|]; [|now apply showing_hidden].
    now rewrite showing_visible, (sees_spot s seen).
  Qed.
End Showing.
