(** A statement as its author wrote it, with definitions. It must expand to the one that is proved,
    which is the one that is printed. *)

From DL Require Export Checker.Reader.Nodes.

(** Its parameters, and a term, formula or program. *)
Definition definition : Type := list name * field.

Definition parameter (e : term) : result name :=
  match e with Var x => Ok x | _ => Error "a parameter is a variable" end.

Definition definition_of '(head, body) : result (name * definition) :=
  let wrong := "expected the head and body of a definition" in
  let! (defined, arguments) :=
    match head, body with
    | Term (Var x), Term _ => Ok (x, [])
    | Term (Apply f arguments), Term _ | Formula (Predicate f arguments), Formula _ =>
        Ok (f, arguments)
    | Program a, Program _ => let! defined := or_else (called a) wrong in Ok (defined, [])
    | _, _ => Error wrong
    end in
  let! parameters := each parameter arguments in
  require is_name defined &&& distinct parameters or wrong in Ok (defined, (parameters, body)).

Fixpoint written_by (a : program) (others : list name) : list name :=
  match a with
  | Assign x _ | AssignAny x => x :: others
  | Test _ => others
  | Ode system _ => map fst system ++ others
  | Sequence a b | Choice a b => written_by a (written_by b others)
  | Loop a | DualGame a => written_by a others
  end.

Section Expand.
  Variable table : list (name * definition).

  (** [given] holds the parameters of the definition that is being expanded, with their arguments.
      One that is given as itself may be bound, since nothing is put in its place. *)
  Definition may_bind (given : equations) (x : name) : bool :=
    let captures '(y, e) := negb (term_eqb e (Var y)) &&& (String.eqb x y ||| term_mentions x e) in
    if row table x then false else negb (any captures given).

  Definition captured : string := "a definition captures a variable".
  Definition misused : string := "a name is not used as it is defined".

  (** The body of the definition of [f], expanded, or else [undefined]. *)
  Definition use {A} (f : name) (arguments : list term) (undefined : result A)
      (body_of : reader A) (expand : equations -> A -> result A) : result A :=
    match row table f with
    | None => undefined
    | Some (parameters, body) =>
        require count parameters =? count arguments or misused in
        let! body := all_of body_of [body] in expand (combine parameters arguments) body
    end.

  (** The bound on depth also refuses a definition that depends on itself. *)
  Fixpoint expand_term (room : nat) (given : equations) (e : term) : result term :=
    match room with O => Error (over "nesting") | S room =>
    let recur := expand_term room given in
    let unary make a := let! a := recur a in Ok (make a) in
    let binary make a b := let! a := recur a in unary (make a) b in
    match e with
    | Var x => if lookup given x then or_else (lookup given x) misused
               else use x [] (Ok e) a_term (expand_term room)
    | Num _ => Ok e
    | Neg a => unary Neg a
    | Add a b => binary Add a b
    | Sub a b => binary Sub a b
    | Mul a b => binary Mul a b
    | Div a b => binary Div a b
    | Pow a n => unary (fun a => Pow a n) a
    | Root a n => unary (fun a => Root a n) a
    | Abs a => unary Abs a
    | Min a b => binary Min a b
    | Max a b => binary Max a b
    | Apply f arguments =>
        let! arguments := each recur arguments in
        use f arguments (Ok (Apply f arguments)) a_term (expand_term room)
    end end.

  Fixpoint expand_formula (room : nat) (given : equations) (p : formula) : result formula :=
    match room with O => Error (over "nesting") | S room =>
    let term := expand_term room given in
    let unary make p := let! p := expand_formula room given p in Ok (make p) in
    let binary make p q := let! p := expand_formula room given p in unary (make p) q in
    let binder make x p := require may_bind given x or captured in unary (make x) p in
    let modality make a p := let! a := expand_program room given a in unary (make a) p in
    match p with
    | Truth | Falsity => Ok p
    | Compare r a b => let! a := term a in let! b := term b in Ok (Compare r a b)
    | Predicate f arguments =>
        let! arguments := each term arguments in
        use f arguments (Ok (Predicate f arguments)) a_formula (expand_formula room)
    | Not p => unary Not p
    | And p q => binary And p q
    | Or p q => binary Or p q
    | Imply p q => binary Imply p q
    | Equiv p q => binary Equiv p q
    | ForAll x p => binder ForAll x p
    | ThereExists x p => binder ThereExists x p
    | Box a p => modality Box a p
    | Diamond a p => modality Diamond a p
    end end
  with expand_program (room : nat) (given : equations) (a : program) : result program :=
    match room with O => Error (over "nesting") | S room =>
    let unary make a := let! a := expand_program room given a in Ok (make a) in
    let binary make a b := let! a := expand_program room given a in unary (make a) b in
    let equation '(x, e) :=
      require may_bind given x or captured in let! e := expand_term room given e in Ok (x, e) in
    match a with
    | Assign x e => let! (x, e) := equation (x, e) in Ok (Assign x e)
    | AssignAny _ =>
        let! a :=
          match called a with
          | Some f => use f [] (Error "a program with no definition") a_program
            (expand_program room)
          | None => Ok a
          end in
        (* What a program writes stays written in the formula around it. *)
        require all (may_bind given) (written_by a []) or captured in Ok a
    | Test p => let! p := expand_formula room given p in Ok (Test p)
    | Ode system domain =>
        let! system := each equation system in
        let! domain := expand_formula room given domain in Ok (Ode system domain)
    | Sequence a b => binary Sequence a b
    | Choice a b => binary Choice a b
    | Loop a => unary Loop a
    | DualGame a => unary DualGame a
    end end.
End Expand.

(** From the list [(statement head body ...)]. *)
Definition expansion (bounds : limits) (fields : list field) : result formula :=
  let a_definition := checked (pair <$> a_field <*> a_field) definition_of in
  let! (folded, table) := all_of (pair <$> a_formula <*> many a_definition) fields in
  require distinct (map fst table) or "two definitions of one name" in
  expand_formula table (S (as_fuel (max_nesting bounds))) [] folded.
