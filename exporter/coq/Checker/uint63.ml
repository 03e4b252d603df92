(* What extraction writes for Coq's machine integers. *)

external of_int : int -> int = "%identity"
external equal : int -> int -> bool = "%equal"
external less : int -> int -> bool = "%lessthan"
external at_most : int -> int -> bool = "%lessequal"
