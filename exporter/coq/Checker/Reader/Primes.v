(** Primed symbols are variables of their own. In dL an ODE also writes the primes of its variables,
    so a statement that uses one must say so itself: [{x'=e & Q} x':=e;]. *)

From DL Require Export Checker.Reader.Fields.

(** The primed names met so far, and [x]. *)
Definition note_prime (found : list name) (x : name) : list name :=
  if is_primed x &&& negb (listed found x) then x :: found else found.

Fixpoint term_primes (found : list name) (e : term) : list name :=
  match e with
  | Var x => note_prime found x
  | Num _ => found
  | Neg a | Pow a _ | Root a _ | Abs a => term_primes found a
  | Add a b | Sub a b | Mul a b | Div a b | Min a b | Max a b => term_primes (term_primes found a) b
  | Apply f arguments => fold_left term_primes arguments (note_prime found f)
  end.

Fixpoint primes (found : list name) (p : formula) : list name :=
  match p with
  | Truth | Falsity => found
  | Compare _ a b => term_primes (term_primes found a) b
  | Predicate _ arguments => fold_left term_primes arguments found
  | Not p => primes found p
  | And p q | Or p q | Imply p q | Equiv p q => primes (primes found p) q
  | ForAll x p | ThereExists x p => primes (note_prime found x) p
  | Box a p | Diamond a p => primes (program_primes found a) p
  end
with program_primes (found : list name) (a : program) : list name :=
  match a with
  | Assign x e => term_primes (note_prime found x) e
  | AssignAny x => note_prime found x
  | Test p => primes found p
  | Ode system domain => primes (fold_left term_primes (map snd system) found) domain
  | Sequence a b | Choice a b => program_primes (program_primes found a) b
  | Loop a | DualGame a => program_primes found a
  end.

Fixpoint assigned_in_turn (assignments : equations) : option program :=
  match assignments with
  | [] => None
  | (x, e) :: rest =>
      Some match assigned_in_turn rest with
           | Some later => Sequence (Assign x e) later
           | None => Assign x e
           end
  end.

Section Used.
  Variable used : list name.

  Definition is_followed (ode : program) (system : equations) (next : option program) : bool :=
    let rates := filter (fun '(x, _) =>
      listed used x) (map (fun '(x, e) => (primed x, e)) system) in
    match assigned_in_turn rates, next with
    | None, _ => true
    | Some needed, Some next =>
        program_eqb needed next &&& negb (program_any_free (defines rates) ode)
    | Some _, None => false
    end.

  Fixpoint shows_primes (p : formula) : bool :=
    match p with
    | Not p | ForAll _ p | ThereExists _ p => shows_primes p
    | And p q | Or p q | Imply p q | Equiv p q => shows_primes p &&& shows_primes q
    | Box a p | Diamond a p => program_shows_primes a None &&& shows_primes p
    | _ => true
    end
  with program_shows_primes (a : program) (next : option program) : bool :=
    match a with
    | Assign _ _ | AssignAny _ => true
    | Test p => shows_primes p
    | Ode system domain => is_followed a system next &&& shows_primes domain
    | Sequence a b => program_shows_primes a (Some b) &&& program_shows_primes b None
    | Choice a b => program_shows_primes a None &&& program_shows_primes b None
    | Loop a | DualGame a => program_shows_primes a None
    end.
End Used.

Definition hides_no_prime (p : formula) : bool := shows_primes (primes [] p) p.
