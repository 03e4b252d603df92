(** Real induction: invariance of any Boolean combination of comparisons. *)

From DL Require Export Rules.Flow Rules.Progress.

Definition cofactors_fit '((terms, cofactors) : chain) : bool :=
  if cofactors then true else Nat.eqb (length cofactors) (length terms).

Definition chain_facts (system : equations) (chains : list chain) : list formula :=
  flat_map (guards system) (flat_map chain_terms chains) ++
  flat_map (chain_equations system) chains.

Definition real_induction (goal : formula) (chains : list chain) :=
  match goal with
  | Box (Ode system q) p =>
      let after f wanted := (Right, progress chains false f wanted) in
      let before f wanted := (Right, progress chains true f wanted) in
      provided (all (differentiable system) (flat_map chain_terms chains) &&&
                all cofactors_fit chains)
        (infer [(Right, goal)]
           [initially q p;
            all_throughout system q (chain_facts system chains);
            throughout system q [(Left, p); after p true; after q false];
            throughout system q [(Right, p); before p false; before q false]])
  | _ => None
  end.

Lemma progress_on_flow {M system domain flow duration chains} :
  follows M system domain flow duration ->
  all (differentiable system) (flat_map chain_terms chains) = true ->
  excluded M (flow 0) (all_throughout system domain (chain_facts system chains)) ->
  forall backward t room, 0 < room ->
  (forall h, 0 <= h <= room -> 0 <= t + direction backward * h <= duration) ->
  forall p wanted, holds M (progress chains backward p wanted) (flow t) ->
  soon (fun h => let now := flow (t + direction backward * h) in
                 if wanted then holds M p now else ~ holds M p now).
Proof.
  intros along smooth premise backward t room lasts inside p wanted condition.
  pose proof (fun u within => proj1 (every_app _ _ _) (all_throughout_shows along premise u within))
    as facts.
  pose proof (guarded_rates along smooth (fun u within => proj1 (facts u within))) as rates.
  apply (progress_sound M system backward (fun h => flow (t + direction backward * h))
           room lasts chains);
    [|now rewrite Rmult_0_r, Rplus_0_r].
  rewrite every_In. intros c listed. split; rewrite every_In; intros part ? h within%inside.
  - assert (has_rate (fun u => t + direction backward * u) h (direction backward)) as shift
      by (by_differentiation; ring).
    rewrite Rmult_comm. apply (rate_compose _ _ _ shift (fun u => value M part (flow u))).
    apply rates; [apply in_flat_map; eauto | easy].
  - destruct (facts _ within) as [_ linked]. rewrite every_In in linked.
    apply linked, in_flat_map. eauto.
Qed.

Lemma real_induction_sound goal chains : sound (real_induction goal chains).
Proof.
  destruct goal as [| | | | | | | | | | |[] post|]; try exact I.
  apply provided_sound. intros [smooth _]%both_true. along_flow M flow duration along shows.
  destruct shows as (start%(initially_shows along) & facts & stays & closed & _); [|easy].
  pose proof (progress_on_flow along smooth facts) as decides.
  apply (interval_induction (fun t => holds M post (flow t)) duration); [easy| | |lra].
  - intros t ? ?. specialize (decides false t (duration - t) ltac:(lra) ltac:(simpl; intros; lra)).
    apply NNPP. intro fails. apply (throughout_shows along stays t); [lra|].
    repeat split; trivial; intros near%decides; simpl in near.
    + apply fails, (soon_weaken _ _ near). intros h _. now rewrite Rmult_1_l.
    + destruct (soon_once _ (duration - t) near) as (h & ? & []); [lra|]. apply along. lra.
  - intros t ? earlier. specialize (decides true t t ltac:(lra) ltac:(simpl; intros; lra)).
    apply NNPP. intro. apply (throughout_shows along closed t); [lra|].
    repeat split; trivial; intros near%decides; simpl in near;
      destruct (soon_once _ t near) as (h & ? & []); try lra; [apply earlier | apply along]; lra.
Qed.
