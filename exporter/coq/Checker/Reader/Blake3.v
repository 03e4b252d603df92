(** The BLAKE3 hash, on words of 32 bits. A wrong hash is refused, but no proof relies on one. *)

From DL Require Export Checker.Reader.Basics.

(** Eight words. *)
Definition digest := list int.

Local Notation low_word n := (n land 4294967295).
Local Notation rotate n bits rest := ((n >> bits) lor low_word (n << rest)).

Definition mix (a b c d x y : int) (continue : int -> int -> int -> int -> digest) : digest :=
  let a := low_word (a + b + x) in let d := d lxor a in let d := rotate d 16 16 in
  let c := low_word (c + d) in let b := b lxor c in let b := rotate b 12 20 in
  let a := low_word (a + b + y) in let d := d lxor a in let d := rotate d 8 24 in
  let c := low_word (c + d) in let b := b lxor c in let b := rotate b 7 25 in
  continue a b c d.

(** [mix] is unfolded here, so that the extracted rounds allocate nothing. *)
Definition rounds := Eval cbv beta delta [mix] in
  fix rounds (remaining : list unit) (a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
    m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15 : int) : digest :=
  match remaining with
  | [] => [a0 lxor c0; a1 lxor c1; a2 lxor c2; a3 lxor c3;
           b0 lxor d0; b1 lxor d1; b2 lxor d2; b3 lxor d3]
  | _ :: remaining =>
      mix a0 b0 c0 d0 m0 m1 (fun a0 b0 c0 d0 => mix a1 b1 c1 d1 m2 m3 (fun a1 b1 c1 d1 =>
      mix a2 b2 c2 d2 m4 m5 (fun a2 b2 c2 d2 => mix a3 b3 c3 d3 m6 m7 (fun a3 b3 c3 d3 =>
      mix a0 b1 c2 d3 m8 m9 (fun a0 b1 c2 d3 => mix a1 b2 c3 d0 m10 m11 (fun a1 b2 c3 d0 =>
      mix a2 b3 c0 d1 m12 m13 (fun a2 b3 c0 d1 => mix a3 b0 c1 d2 m14 m15 (fun a3 b0 c1 d2 =>
      rounds remaining a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
        m2 m6 m3 m10 m7 m0 m4 m13 m1 m11 m12 m5 m9 m14 m15 m8))))))))
  end.

Definition seven : list unit := repeat tt 7.

Definition initial : digest :=
  [0x6A09E667; 0xBB67AE85; 0x3C6EF372; 0xA54FF53A; 0x510E527F; 0x9B05688C; 0x1F83D9AB; 0x5BE0CD19].

(** Takes in the first sixteen of the words. *)
Definition compress (chain : digest) (words : list int) (chunk bytes flags : int) : digest :=
  match chain, words with
  | [a0; a1; a2; a3; b0; b1; b2; b3],
    m0 :: m1 :: m2 :: m3 :: m4 :: m5 :: m6 :: m7 ::
    m8 :: m9 :: m10 :: m11 :: m12 :: m13 :: m14 :: m15 :: _ =>
      rounds seven a0 a1 a2 a3 b0 b1 b2 b3 0x6A09E667 0xBB67AE85 0x3C6EF372 0xA54FF53A
        (low_word chunk) (chunk >> 32) bytes flags
        m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15
  | _, _ => []
  end.

Definition chunk_start := 1.
Definition chunk_end := 2.
Definition parent_flag := 4.
Definition root_flag (waiting : list digest) := match waiting with [] => 8 | _ => 0 end.

Definition parent (first second : digest) (flags : int) : digest :=
  compress initial (first ++ second) 0 64 (parent_flag lor flags).

(** [waiting] holds a complete subtree for each bit that is set in the number of chunks. *)
Fixpoint add_chunk (waiting : list digest) (chunks : int) (last : digest) : list digest :=
  match waiting with
  | first :: rest =>
      if chunks land 1 =? 0 then add_chunk rest (chunks >> 1) (parent first last 0)
      else last :: waiting
  | [] => [last]
  end.

Fixpoint join (waiting : list digest) (last : digest) : digest :=
  match waiting with
  | [] => last
  | first :: rest => join rest (parent first last (root_flag rest))
  end.

Fixpoint blocks (words : list int) (bytes block : int) (chain : digest) (waiting : list digest) :=
  let chunk := block >> 4 in
  let start := if block land 15 =? 0 then chunk_start else 0 in
  if bytes <=? 64
  then join waiting (compress chain words chunk bytes (start lor chunk_end lor root_flag waiting))
  else match words with
  | _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: rest =>
      if block land 15 =? 15
      then blocks rest (bytes - 64) (block + 1) initial
             (add_chunk waiting (chunk + 1) (compress chain words chunk 64 chunk_end))
      else blocks rest (bytes - 64) (block + 1) (compress chain words chunk 64 start) waiting
  | _ => []
  end.

(** * Messages *)

(** Its whole words, the last one first; the bytes after them; and its length in bytes. *)
Inductive message := Message (words : list int) (pending : int) (bytes : int).

Definition no_bytes := Message [] 0 0.

Definition add_byte '(Message words pending bytes) (byte : int) : message :=
  let pending := pending lor (byte << (8 * (bytes land 3))) in
  if bytes land 3 =? 3 then Message (pending :: words) 0 (bytes + 1)
  else Message words pending (bytes + 1).

Definition add_word '(Message words pending bytes) (word : int) : message :=
  let pending := pending lor (word << (8 * (bytes land 3))) in
  Message (low_word pending :: words) (pending >> 32) (bytes + 4).

Definition padding : list int := repeat 0 15.

Definition blake3 '(Message words pending bytes) : digest :=
  blocks (rev_append words (pending :: padding)) bytes 0 initial [].

Definition hexadecimal (hash : digest) : string :=
  let digit n := character (if n <? 10 then 48 + n else 87 + n) in
  let digits word :=
    map (fun bits => digit ((word >> bits) land 15)) [4; 0; 12; 8; 20; 16; 28; 24] in
  string_of_list_ascii (flat_map digits hash).
