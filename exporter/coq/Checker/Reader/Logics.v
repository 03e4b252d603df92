(** The logics that a header may name, and how each reads the statement at the root. *)

From DL Require Export Checker.Reader.Extended.

Record logic := {
  own_records : grammar;
  (** Takes the room for nesting, the statement and the advice. *)
  reduction : forall is_proof, nat -> field -> list field -> result (reduced is_proof)
}.

Definition dal := {|
  own_records := dal_grammar;
  reduction is_proof room it advice :=
    let! p := all_of (an_extended room) [it] in
    let! advised := each (dal_advice room) advice in Ok (reduced_dal is_proof advised p)
|}.

Definition dtl := {|
  own_records := dtl_grammar;
  reduction is_proof room it advice :=
    let! p := all_of (an_extended room) [it] in
    if advice then Ok (reduced_dtl is_proof p) else Error "dTL takes no advice"
|}.

Definition logics : list (string * option logic) :=
  [("dL", None); ("DAL", Some dal); ("dTL", Some dtl)].
