(** The logics that a header may name, and how each reads the statement at the root. *)

From DL Require Export Checker.Reduced Checker.Reader.Extended.
From DL Require Export Checker.Reader.Qdl Checker.Reader.Sdl.
From DL Require Export Checker.Reader.Primes.

Record logic := {
  own_records : grammar;
  (** Takes whether a record is of format 2, the room for nesting, the statement and the advice. *)
  reduction : forall is_proof, bool -> nat -> field -> list field -> result (reduced is_proof)
}.

Definition logic_of {P A} (records : grammar) (statement : nat -> reader P)
  (advice : nat -> field -> result A)
    (reduce : forall is_proof, bool -> list A -> P -> reduced is_proof) : logic := {|
  own_records := ("granted", (OfFormula, "fF")) :: records;
  reduction is_proof is_later room it given :=
    let! p := all_of (statement room) [it] in
    let! advised := each (advice room) given in Ok (reduce is_proof is_later advised p)
|}.

(** The goals that a statement takes for granted stand at its front. *)
Fixpoint past_goals (reduce : field -> result (reduced true)) (it : field) :=
  match it with
  | Tree _ word [Formula goal; rest] =>
      if String.eqb word "granted"
      then let! later := past_goals reduce rest in Ok (granting goal later)
      else reduce it
  | _ => reduce it
  end.

Definition logics : list (string * option logic) :=
  [("dL", None);
   ("DAL", Some (logic_of dal_grammar an_extended extended_advice reduced_dal));
   ("dTL", Some (logic_of dtl_grammar an_extended extended_advice reduced_dtl));
   ("PdTL", Some (logic_of pdtl_grammar an_extended extended_advice reduced_pdtl));
   ("QdL", Some (logic_of qdl_grammar a_qdl (fun room it =>
     all_of (some_qdl_advice room) [it]) reduced_qdl));
   ("SdL", Some (logic_of sdl_grammar an_sdl read_sdl_advice reduced_sdl))].

(** Whether it holds a game or a call, or says that a function is differentiable. *)
Fixpoint is_foreign (p : formula) : bool :=
  match p with
  | Predicate f _ => String.prefix "\differentiable_" f
  | Not p | ForAll _ p | ThereExists _ p => is_foreign p
  | And p q | Or p q | Imply p q | Equiv p q => is_foreign p ||| is_foreign q
  | Box a p | Diamond a p => program_is_foreign a ||| is_foreign p
  | _ => false
  end
with program_is_foreign (a : program) : bool :=
  match a with
  | Assign _ _ => false
  (* A call is kept as an assignment to a text that is no name. *)
  | AssignAny x => negb (is_variable x)
  | Test p | Ode _ p => is_foreign p
  | Sequence a b | Choice a b => program_is_foreign a ||| program_is_foreign b
  | Loop a => program_is_foreign a
  | DualGame _ => true
  end.

(** Whether it holds any of those, or a primed symbol. *)
Fixpoint needs_plain_dl (it : field) : bool :=
  let in_formula p := is_foreign p ||| if primes [] p then false else true in
  match it with
  | Term e => in_formula (compare_zero Equal e)
  | Formula p => in_formula p
  | Program a => in_formula (Box a Truth)
  | Items items | Tree _ _ items => any needs_plain_dl items
  | _ => false
  end.
