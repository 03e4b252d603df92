(** Extraction to OCaml. Integers and naturals become Zarith's, and strings OCaml's. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From DL Require Import Checker.Main.

(** What the standard library's files leave to run bit by bit. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Constant Pos.eqb => "Big_int_Z.eq_big_int".
Extract Constant Z.of_nat => "(fun n -> n)".
Extract Constant Pos.to_nat => "(fun n -> n)".

(** Machine integers. No proof speaks of them, so the theorem holds whatever these compute. *)
Extract Inlined Constant PrimInt63.int => "int".
Extract Inlined Constant PrimInt63.add => "(+)".
Extract Inlined Constant PrimInt63.sub => "(-)".
Extract Inlined Constant PrimInt63.mul => "( * )".
Extract Inlined Constant PrimInt63.lsl => "(lsl)".
Extract Inlined Constant PrimInt63.lsr => "(lsr)".
Extract Inlined Constant PrimInt63.land => "(land)".
Extract Inlined Constant PrimInt63.lor => "(lor)".
Extract Inlined Constant PrimInt63.lxor => "(lxor)".
Extract Inlined Constant PrimInt63.eqb => "Uint63.equal".
Extract Inlined Constant PrimInt63.ltb => "Uint63.less".
Extract Inlined Constant PrimInt63.leb => "Uint63.at_most".
Extract Inlined Constant code => "Char.code".
Extract Inlined Constant character => "Char.chr".
Extract Inlined Constant whole => "Big_int_Z.big_int_of_int".

Extraction "extracted.ml" check_certificate.

Check check_certificate_sound.
Print Assumptions check_certificate_sound.
