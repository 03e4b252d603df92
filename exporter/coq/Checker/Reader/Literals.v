(** Names and numerals. Each has one spelling. *)

From Coq Require Import QArith_base.
From DL Require Export Checker.Reader.Basics.
Local Open Scope uint63_scope.

Definition characters := list_ascii_of_string.

(** What stands before the first [mark], and what follows it. *)
Fixpoint split_once (mark : ascii) (text : list ascii) : list ascii * option (list ascii) :=
  match text with
  | [] => ([], None)
  | c :: rest =>
      if Ascii.eqb c mark then ([], Some rest)
      else let (before, after) := split_once mark rest in (c :: before, after)
  end.

Definition without (mark : ascii) (text : list ascii) : list ascii :=
  match text with c :: rest => if Ascii.eqb c mark then rest else text | [] => [] end.

Definition is_natural (text : list ascii) : bool :=
  match text with
  | [] => false
  | [c] => is_digit c
  | c :: _ => negb (Ascii.eqb c "0") &&& forallb is_digit text
  end.

Definition reserved : list string :=
  ["true"; "false"; "Real"; "Bool"; "HP"; "HG"; "Axiom"; "End"; "Functions"; "Definitions";
   "ProgramVariables"; "Variables"; "Problem"; "Tactic"; "implicit"; "Sequent"; "Formula"; "Lemma";
   "Tool"; "SharedDefinitions"; "ArchiveEntry"; "Theorem"; "Exercise"; "if"; "else"; "abs"; "min";
   "max"].

Definition is_name (text : string) : bool :=
  match split_once "_" (characters text) with
  | (first :: stem, index) =>
      is_letter first &&& forallb (fun c => is_letter c ||| is_digit c) stem &&&
      match index with None | Some [] => true | Some index => is_natural (without "_" index) end &&&
      negb (listed reserved text)
  | _ => false
  end.

Definition is_primed (text : string) : bool :=
  match split_once "'" (characters text) with
  | (stem, Some []) => is_name (string_of_list_ascii stem)
  | _ => false
  end.

Definition is_variable (text : string) : bool := is_name text ||| is_primed text.

Definition is_differentiable (text : string) : bool :=
  String.prefix "\differentiable_" text &&&
  is_name (string_of_list_ascii (skipn 16 (characters text))).

Definition builtins : list (string * int) :=
  [("\pi", 0); ("\exp", 1); ("\ln", 1); ("\sin", 1); ("\cos", 1); ("\tanh", 1); ("\arctan", 1);
   ("\arcsin", 1); ("\pow", 2)].

(** Takes the digits in groups that fit a machine integer. *)
Fixpoint value_of (digits : list ascii) (sum : Z) (group scale : int) : Z :=
  let total _ := (sum * whole scale + whole group)%Z in
  match digits with
  | [] => total tt
  | c :: rest =>
      if scale <? 100000000000000000 then value_of rest sum (10 * group + code c - 48) (10 * scale)
      else value_of rest (total tt) (code c - 48) 10
  end.

Section Numerals.
  Variable bounds : limits.

  Definition natural_of (digits : list ascii) : result Z :=
    require count digits <=? max_digits bounds or (over "digits") in
    require is_natural digits or "not a whole number" in Ok (value_of digits 0 0 1).

  Definition integer_of (text : list ascii) : result Z :=
    match split_once "-" text with
    | ([], Some digits) =>
        let! n := natural_of digits in require (0 <? n)%Z or "not a whole number" in Ok (- n)%Z
    | _ => natural_of text
    end.

  Definition exponent_of (digits : list ascii) : result nat :=
    let! n := natural_of digits in
    require (n <=? whole (max_exponent bounds))%Z or (over "exponent") in Ok (Z.to_nat n).

  (** 1.25 is [125 # 100]. *)
  Definition decimal_of (text : list ascii) : result Q :=
    require count text <=? max_digits bounds or (over "digits") in
    match split_once "." text with
    | (digits, None) => let! n := natural_of digits in Ok (Qmake n 1)
    | (digits, Some part) =>
        require is_natural digits &&& forallb is_digit part &&&
                negb (Ascii.eqb (last part "0"%char) "0") or "not a numeral" in
        let scale := value_of (map (fun _ => "0"%char) part) 1 0 1 in
        Ok (Qmake (value_of (digits ++ part) 0 0 1) (Z.to_pos scale))
    end.
End Numerals.
