(** QdL: advice, and how it is looked up. *)

From DL Require Export Logics.Qdl.Copies.

Scheme qdl_induction := Induction for qdl Sort Prop
  with qdl_program_induction := Induction for qdl_program Sort Prop.

Inductive qdl_advice :=
| Follow (sort : name)
| Slot (sort : name)
| Create (sort : name)
| Track (key : qdl) (e : term)
| Keeps (key : qdl_program) (j : qdl)
| Converge (key : qdl_program) (counter : name) (j : qdl)
| Choose (key : qdl_program) (e : term)
| Unroll (key : qdl_program).

Definition same_pairs : list (term * term) -> list (term * term) -> bool :=
  pairwise (fun a b => term_eqb (fst a) (fst b) &&& term_eqb (snd a) (snd b)).

Definition same_binders : binders -> binders -> bool :=
  pairwise (fun a b => String.eqb (fst a) (fst b) &&& String.eqb (snd a) (snd b)).

Fixpoint same_qdl (p p' : qdl) : bool :=
  match p, p' with
  | Atom p, Atom p' => formula_eqb p p'
  | QNot p, QNot p' => same_qdl p p'
  | QAnd p q, QAnd p' q' | QOr p q, QOr p' q' | QImply p q, QImply p' q' | QEquiv p q,
    QEquiv p' q' =>
      same_qdl p p' &&& same_qdl q q'
  | QForAll x p, QForAll x' p' | QThereExists x p, QThereExists x' p' =>
      String.eqb x x' &&& same_qdl p p'
  | QBox a p, QBox a' p' | QDiamond a p, QDiamond a' p' => same_qdl_program a a' &&& same_qdl p p'
  | ForAllObjects i sort p, ForAllObjects i' sort' p' | ExistsObject i sort p,
    ExistsObject i' sort' p'
  | Values i sort p, Values i' sort' p' => same_binders [(i, sort)] [(i', sort')] &&& same_qdl p p'
  | _, _ => false
  end
with same_qdl_program (a a' : qdl_program) : bool :=
  match a, a' with
  | QAssign x e, QAssign x' e' => String.eqb x x' &&& term_eqb e e'
  | QAssignAny x, QAssignAny x' => String.eqb x x'
  | QTest p, QTest p' => same_qdl p p'
  | QSequence a b, QSequence a' b' | QChoice a b, QChoice a' b' =>
      same_qdl_program a a' &&& same_qdl_program b b'
  | QLoop a, QLoop a' => same_qdl_program a a'
  | Update bound pairs, Update bound' pairs' =>
      same_binders bound bound' &&& same_pairs pairs pairs'
  | UpdateIf i sort place p yes no, UpdateIf i' sort' place' p' yes' no' =>
      same_binders [(i, sort)] [(i', sort')] &&& same_qdl p p' &&&
      pairwise term_eqb [place; yes; no] [place'; yes'; no']
  | Evolve bound pairs p, Evolve bound' pairs' p' =>
      same_binders bound bound' &&& same_pairs pairs pairs' &&& same_qdl p p'
  | WithObject n sort a, WithObject n' sort' a' =>
      same_binders [(n, sort)] [(n', sort')] &&& same_qdl_program a a'
  | _, _ => false
  end.

Definition advice_parts (item : qdl_advice) : list part :=
  match item with
  | Follow sort | Slot sort | Create sort => [OfName sort]
  | Track key e => OfTerm e :: parts key
  | Keeps key j => program_parts key ++ parts j
  | Converge key counter j => OfName counter :: program_parts key ++ parts j
  | Choose key e => OfTerm e :: program_parts key
  | Unroll key => program_parts key
  end.
