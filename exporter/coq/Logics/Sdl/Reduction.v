(** The reduction of an SdL statement to its dL obligation, as dlcheck makes it. *)

From DL Require Export Logics.Sdl.Budget.

Section Reduce.
  Variables (is_later : bool) (advised : list (sdl_subject * sdl_advice)) (taken : list name).

  (** A symbol of the reduction's own for the formula, and its arguments: every name in it. *)
  Definition symbol_for (key : sdl) : option (name * list term) :=
    if negb is_later then None else
    match find (fun '(_, item) =>
      match snd item with SAbbreviate => is_about (OfBound key) item | _ => false end)
            (combine (seq 0 (length advised)) advised) with
    | Some (k, _) =>
        if member taken (own_name "claim" k) then None
        else Some (own_name "claim" k, map Var (sdl_names key) ++ [natural 0])
    | None => None
    end.

  Definition beside (stronger : bool) (itself : option formula) (reduced : formula) : formula :=
    match itself with Some p => (if stronger then Or else And) p reduced | None => reduced end.

  Definition sdl_named (stronger : bool) (key : sdl) : formula -> formula :=
    beside stronger
      (option_map (fun '(symbol, arguments) => Predicate symbol arguments) (symbol_for key)).

  (** The bound fails if an estimate holds that lies strictly beyond it. *)
  Definition denied inner (key : sdl) (it : bound) (a : stochastic) (p : term) : formula :=
    any_of (advice_about advised (OfBound key) (fun item =>
      match item, level it with
      | Estimate q, Some _ =>
          [And (Compare (if is_lower it then Greater else Less) q p)
            (starting is_later advised inner it a q)]
      | Exceed y l q, None =>
          [given (outside (budget it :: sdl_names key) y)
             (naming y l (And (And (Compare Greater (Var y) p) (compare_zero Greater q))
                (starting is_later advised inner
                   (Bound (measured it) (Some (Var y)) (budget it) (is_lower it) (ever_changed it))
                     a q)))]
      | _, _ => []
      end)).

  Definition reduced_bound inner (key : sdl) (at_least : bool) a f (l : option term) p
    (stronger : bool) : formula :=
    let lower := Bool.eqb at_least stronger in
    let found := any_of (advice_about advised (OfBound key) (fun item =>
      match item with
      | Budget b =>
          let it := Bound f l b lower (changed_in a) in
          [given (outside (sdl_names key) b)
             (if stronger then starting is_later advised inner it a p else denied inner key it a p)]
      | _ => []
      end)) in
    (* A probability is a number, so one symbol serves all bounds on it. *)
    let itself := match l with
                  | Some l => option_map (fun '(symbol, arguments) =>
                      Compare (if at_least then GreaterEqual else LessEqual)
                        (Apply symbol arguments) p)
                      (symbol_for (Probability a f l (natural 0)))
                  | None => None
                  end in
    guarded stronger
      ((is_later ||| stronger &&& negb at_least) &&& all is_measurable (sdl_pieces key) &&&
       negb (term_any_free (member (changed_in a)) (or_zero l)))
      (beside stronger itself (if stronger then found else Not found)).

  (** The term that the advice gives for [x:=*], and so for a quantifier that asks for a witness. *)
  Definition witnessed (asks : bool) (quantifier : name -> formula -> formula) (x : name) :
    formula -> formula :=
    match asks, rev (later_advice is_later advised (OfRun (SAssignAny x))
                       (fun item => match item with SChoose e => [e] | _ => [] end)) with
    | true, e :: _ => Box (Assign x e)
    | _, _ => quantifier x
    end.

  Section Inner.
    Variable inner : sdl -> bool -> formula.

    Fixpoint sdl_step (f : sdl) (stronger : bool) : formula :=
      let named := sdl_named stronger f in
      match f with
      | SPlain p => p
      | SNot p => named (Not (sdl_step p (negb stronger)))
      | SAnd p q => named (And (sdl_step p stronger) (sdl_step q stronger))
      | SOr p q => named (Or (sdl_step p stronger) (sdl_step q stronger))
      | SImply p q => named (Imply (sdl_step p (negb stronger)) (sdl_step q stronger))
      | SEquiv p q =>
          named (And (Imply (sdl_step p (negb stronger)) (sdl_step q stronger))
                     (Imply (sdl_step q (negb stronger)) (sdl_step p stronger)))
      | SForAll x p => named (witnessed (negb stronger) ForAll x (sdl_step p stronger))
      | SThereExists x p => named (witnessed stronger ThereExists x (sdl_step p stronger))
      | SBox a p => named (Box a (sdl_step p stronger))
      | SDiamond a p => named (Diamond a (sdl_step p stronger))
      | Supremum a g c => named (reduced_bound inner f false a g None c stronger)
      | Probability a g l c => named (reduced_bound inner f false a g (Some l) c stronger)
      | ProbabilityAtLeast a g l c => named (reduced_bound inner f true a g (Some l) c stronger)
      end.
  End Inner.

  (** [room] bounds the nesting of suprema inside quantities. *)
  Fixpoint sdl_reduce (room : nat) (f : sdl) (stronger : bool) : formula :=
    match room with O =>
      truth (negb stronger) | S room => sdl_step (sdl_reduce room) f stronger end.
End Reduce.

(** A refutation abbreviates nothing. *)
Definition sdl_obligation (is_later : bool) advised (statement : sdl) (is_proof : bool) : formula :=
  let pieces := sdl_pieces statement ++ flat_map advice_pieces advised in
  guarded is_proof (is_proof |||
    negb (any (fun it => match snd it with SAbbreviate => true | _ => false end) advised))
    (sdl_reduce is_later advised (fold_right formula_names [] pieces)
      (S (length pieces)) statement is_proof).
