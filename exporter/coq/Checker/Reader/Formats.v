(** The steps that format 1 lacks although it has their words. *)

From DL Require Export Checker.Theorems.

Definition later_format : string := "it needs a later format than its header names".

(** A root or a function of something that evolves. *)
Fixpoint needs_chain_rule (system : equations) (e : term) : bool :=
  match e with
  | Root _ _ | Apply _ _ => term_any_free (defines system) e
  | Neg a | Pow a _ => needs_chain_rule system a
  | Add a b | Sub a b | Mul a b | Div a b =>
      needs_chain_rule system a ||| needs_chain_rule system b
  | _ => false
  end.

Definition is_later_step (r : rule) : bool :=
  match r with
  | Darboux (Box (Ode system _) (Compare _ a b)) g => any (needs_chain_rule system) [a; b; g]
  | OdeGhost (Box (Ode system _) _) _ a b => any (needs_chain_rule system) [a; b]
  | RealInduction (Box (Ode system _) _) chains =>
      any (needs_chain_rule system) (flat_map chain_terms chains)
  | _ => false
  end.
