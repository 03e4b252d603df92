(** One line of a certificate: a bracketed list of words, texts, references and lists. *)

From DL Require Export Checker.Reader.Records.

(** * Lines *)

(** Any function will do for [byte_at]: the theorem is about the statement that is printed. *)
Record file := { length_in_bytes : int; byte_at : int -> ascii }.

Definition is_at (source : file) (position byte : int) : bool :=
  (position <? length_in_bytes source) &&& (code (byte_at source position) =? byte).

Definition after_order_mark (source : file) : int :=
  if is_at source 0 0xef &&& is_at source 1 0xbb &&& is_at source 2 0xbf then 3 else 0.

(** The characters of a line, the last one first, and where the next line starts. *)
Fixpoint next_line (room : nat) (source : file) (position : int) (backward : list ascii) :=
  if length_in_bytes source <=? position then Ok (backward, position) else
  let c := byte_at source position in
  if (32 <=? code c) &&& (code c <=? 126) then
    match room with
    | O => Error (over "line-bytes")
    | S room => next_line room source (position + 1) (c :: backward)
    end
  else if code c =? 10 then Ok (backward, position + 1)
  else if (code c =? 13) &&& is_at source (position + 1) 10 then Ok (backward, position + 2)
  else Error "a character that is not printable ASCII".

(** * Escapes *)

Definition utf8 (n : int) : result (list ascii) :=
  let later bits := 0x80 lor ((n >> bits) land 63) in
  require (n <? 0xd800) ||| (0xe000 <=? n) or "a bad escape in a string" in
  Ok (map character
    (if n <? 0x80 then [n]
     else if n <? 0x800 then [0xc0 lor (n >> 6); later 0]
     else if n <? 0x10000 then [0xe0 lor (n >> 12); later 6; later 0]
     else [0xf0 lor (n >> 18); later 12; later 6; later 0])).

Definition hex_digit (c : ascii) : option int :=
  if is_digit c then Some (code c - 48)
  else if between "a" "f" c ||| between "A" "F" c then Some ((code c land 7) + 9)
  else None.

Inductive escape := Outside | Opened | Signed | Digits (value : int).

Fixpoint unescape (text : list ascii) (within : escape) (backward : list ascii) :=
  let bad := Error "a bad escape in a string" in
  match text, within with
  | [], Outside => Ok (rev' backward)
  | [], _ => bad
  | c :: rest, Outside =>
      if negb (Ascii.eqb c "\") then unescape rest Outside (c :: backward) else
      match rest with
      | u :: brace :: rest =>
          if Ascii.eqb u "u" &&& Ascii.eqb brace "{" then unescape rest Opened backward else bad
      | _ => bad
      end
  | c :: rest, _ =>
      match hex_digit c, within with
      | Some digit, Digits n =>
          if n <? 0x11000 then unescape rest (Digits (16 * n + digit)) backward else bad
      | Some digit, _ => unescape rest (Digits digit) backward
      | None, Opened => if Ascii.eqb c "+" then unescape rest Signed backward else bad
      | None, Digits n =>
          if Ascii.eqb c "}"
          then let! bytes := utf8 n in unescape rest Outside (rev_append bytes backward)
          else bad
      | None, _ => bad
      end
  end.

(** * Tokens *)

Section Tokens.
  Context {A : Type}.

  Inductive token :=
  | Bare (word : list ascii)
  | Quoted (text : list ascii)
  | Reference (line : int) (found : record A)
  | Bracketed (items : list token).

  Variable record_at : int -> option (record A).

  Fixpoint line_number (digits : list ascii) (n : int) : int :=
    match digits with
    | [] => n
    | c :: rest => if is_digit c &&& (n <? 1 << 50) then line_number rest (10 * n + code c - 48)
    else 0
    end.

  Definition add_atom (atom : list ascii) (later : list token) : result (list token) :=
    match atom with
    | [] => Ok later
    | first :: _ =>
        if negb (is_digit first) then Ok (Bare atom :: later) else
        let line := line_number atom 0 in
        match record_at line with
        | Some found => Ok (Reference line found :: later)
        | None => Error "a reference that is not the line of an earlier record"
        end
    end.

  (** Reads from the end of the line, so that everything is gathered in its order. [later] holds the
      tokens of the innermost open bracket, and [outer] those of the record, if that is a list. *)
  Fixpoint gather (backward : list ascii) (quoting : bool) (atom : list ascii) (later : list token)
      (outer : option (list token)) : result (list token) :=
    match backward with
    | [] => Error "a record starts with ("
    | c :: rest =>
        let n := code c in
        if quoting then
          if n =? 34
          then let! text := unescape atom Outside [] in
          gather rest false [] (Quoted text :: later) outer
          else gather rest true (c :: atom) later outer
        else if (41 <? n) ||| negb ((n =? 32) ||| (n =? 34) ||| (40 <=? n))
        then gather rest false (c :: atom) later outer
        else
          let! later := add_atom atom later in
          if n <? 40 then gather rest (n =? 34) [] later outer else
          match n =? 40, outer, rest with
          | true, None, [] => Ok later
          | true, None, _ => Error "a ( is not closed"
          | true, Some outer, _ => gather rest false [] (Bracketed later :: outer) None
          | false, None, _ => gather rest false [] [] (Some later)
          | false, Some _, _ => Error "over the limit of one list inside a record"
          end
    end.

  Definition tokens_of (backward : list ascii) : result (list token) :=
    match backward with
    | c :: rest => if Ascii.eqb c ")" then gather rest false [] [] None
    else Error "a record ends with )"
    | [] => Error "an empty line"
    end.

  (** Each item starts with its own marker and has a known end. *)
  Fixpoint encode (before : message) (field : token) : message :=
    let start marker bytes := add_word (add_word (add_byte before (code marker)) bytes) 0 in
    let characters marker text :=
      fold_left (fun so_far c => add_byte so_far (code c)) text (start marker (count text)) in
    match field with
    | Bare word => characters "w"%char word
    | Quoted text => characters "t"%char text
    | Reference _ found => fold_left add_word (hash found) (start "#"%char 32)
    | Bracketed items => add_byte (fold_left encode items (add_byte before (code "("))) (code ")")
    end.

  Definition hash_of (fields : list token) : digest := blake3 (encode no_bytes (Bracketed fields)).

  (** A long name or numeral costs as much to copy or print as many nodes. *)
  Fixpoint add_size (sum : int) (field : token) : int :=
    match field with
    | Bare _ => sum
    | Quoted text => sum + (count text >> 4)
    | Reference _ found => sum + size found
    | Bracketed items => fold_left add_size items sum
    end.

  Fixpoint add_depth (most : int) (field : token) : int :=
    match field with
    | Reference _ found => if most <? depth found then depth found else most
    | Bracketed items => fold_left add_depth items most
    | _ => most
    end.

  Fixpoint add_references (lines : list int) (field : token) : list int :=
    match field with
    | Reference line _ => line :: lines
    | Bracketed items => fold_left add_references items lines
    | _ => lines
    end.
End Tokens.
Arguments token : clear implicits.
