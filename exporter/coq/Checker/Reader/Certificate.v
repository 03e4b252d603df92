(** A whole file: the header, the records, and the root. *)

From DL Require Export Checker.Reader.Folded Checker.Reader.Logics Checker.Reader.Primes.
From DL Require Export Checker.Reader.Steps.

Inductive root := Root (made : {it | is_right it}) (entry statement_hash certificate_hash : string).

Record header := {
  header_tokens : list (token field);
  is_second_format : bool;
  header_logic : option logic
}.

Definition read_header (backward : list ascii) : result header :=
  let foreign := "not a dlcert certificate" in
  require String.prefix "(dlcert " (string_of_list_ascii (rev' backward)) or foreign in
  let! tokens := tokens_of (fun _ => None) backward in
  let among {A} (table : list (string * A)) reason :=
    checked a_text (fun text => or_else (row table text) reason) in
  all_of (Build_header tokens <$> among [("1", false); ("2", true)] "an unknown format version"
                              <*> among logics "the header names no known logic")
    (map field_of (tl tokens)).

Fixpoint is_new (one : token field) : bool :=
  match one with
  | Bare word =>
      listed ["call"; "granted"; "ode_project"; "ode_enclose"; "ode_exists"]
        (string_of_list_ascii word)
  | Quoted text => any (fun c => Ascii.eqb c "'" ||| Ascii.eqb c "\") text
  | Bracketed items => any is_new items
  | Reference _ _ => false
  end.

(** What has been read before a line. *)
Record progress := {
  records : stack (A := record field);
  referred : list int;
  has_call : bool
}.

Section Read.
  Variables (bounds : limits) (plain : list (string * reader field)) (head : header).

  Definition read_node (word : string) (arguments : list field) : result field :=
    let own := match header_logic head with
               | Some it => read_tree bounds (own_records it) word arguments
               | None => None
               end in
    match own with Some tree => tree | None => all_of (by_word plain) (Word word :: arguments) end.

  Definition read_record (before : progress) tokens word arguments : result progress :=
    require is_second_format head ||| negb (String.eqb word "dual" ||| any is_new tokens |||
                                           extends_a_logic word arguments)
      or later_format in
    let! (found, size, depth) :=
      if String.eqb word "step" then
        require negb (has_call before) or "a step after a call" in
        let! step := read_step (is_second_format head) arguments in Ok (Proved step, 0, 0)
      else
        let (size, depth) := (fold_left add_size tokens 1, 1 + fold_left add_depth tokens 0) in
        require depth <=? max_nesting bounds or (over "nesting") in
        require size <=? max_tree_size bounds or (over "tree-size") in
        let! node := read_node word arguments in Ok (node, size, depth) in
    Ok {| records := push (Build_record _ found (hash_of tokens) size depth) (records before);
          referred := fold_left add_references tokens (referred before);
          has_call := has_call before ||| String.eqb word "call" |}.

  Definition read_statement is_proof (it : field) (more : list field) : result (reduced is_proof) :=
    match header_logic head, it, more with
    | None, Formula p, _ =>
        let! expanded :=
          match more with
          | [] => Ok p
          | [Items folded] =>
              require is_second_format head or later_format in expansion bounds folded
          | _ => Error wrong_fields
          end in
        require formula_eqb expanded p or "the definitions do not expand to the statement" in
        require negb (is_second_format head) ||| hides_no_prime p
          or "an ODE is not followed by assignments to its primes" in
        Ok (reduced_dl is_proof p)
    | Some logic, _, [Items advice] =>
        let whole := Items (it :: advice) in
        require negb (needs_plain_dl whole) or "games and primed symbols belong to plain dL" in
        let reduce is_proof rest :=
          reduction logic is_proof (has_later_record whole) (S (as_fuel (max_nesting bounds))) rest
            advice in
        if is_proof return result (reduced is_proof) then past_goals (reduce true) it
        else reduce false it
    | _, _, _ => Error wrong_fields
    end.

  (** Format 1 refutes only by values of variables. *)
  Definition gives_values (step : theorem) : bool :=
    all (fun p => match p with Compare Equal (Var _) _ => true | _ => false end)
      (assumptions step) &&&
    match goals step with [Not _] => true | _ => false end.

  Definition read_root (is_proof : bool) (tokens : list (token field)) : result root :=
    let signed := removelast tokens in
    let certificate_hash :=
      hexadecimal (hash_of [Bracketed (header_tokens head); Bracketed signed]) in
    match signed, field_of (last tokens (Bare [])) with
    | _ :: Quoted entry :: Reference _ it :: Reference _ step :: more, Text given =>
        require String.eqb given certificate_hash or "the hash is wrong" in
        let! step := all_of a_step [item step] in
        require is_proof ||| is_second_format head ||| gives_values step or later_format in
        let! goal := read_statement is_proof (item it) (map field_of more) in
        let! made := or_else (conclude step goal) "the root's step does not show the claim" in
        Ok (Root made (string_of_list_ascii entry) (hexadecimal (hash it)) certificate_hash)
    | _, _ => Error "the root needs a name, a formula, a step and a hash"
    end.

  Variables (source : file) (line_room : nat).

  Fixpoint only_empty_lines (room : nat) (position : int) : bool :=
    (length_in_bytes source <=? position) |||
    match room, next_line O source position [] with
    | S room, Ok (_, next) => only_empty_lines room next
    | _, _ => false
    end.

  Definition read_line (line position : int) (before : progress) :=
    require position <? length_in_bytes source or "the file ends before its root" in
    let! (backward, next) := next_line line_room source position [] in
    let record_at n := if n <? line then from_top (records before) (line - 1 - n) else None in
    let! tokens := tokens_of record_at backward in
    let! (word, arguments) := a_word (map field_of tokens) in
    Ok (tokens, word, arguments, next).

  (** Every line has a byte, so the length of the file is [room] enough. *)
  Fixpoint read_records (room : nat) (line position : int) (before : progress) :=
    match room, read_line line position before with
    | O, _ => inr (line, over "file-bytes")
    | _, Error reason => inr (line, reason)
    | S room, Ok (tokens, word, arguments, next) =>
        if String.eqb word "proves" ||| String.eqb word "refutes" then
          match Records.first_missing 63 2 line
            (fold_left add_references tokens (referred before)) with
          | Some unused => inr (unused, "no later record refers to this one")
          | None =>
              match (require only_empty_lines room next or "a line after the root" in
                     read_root (String.eqb word "proves") tokens) with
              | Ok found => inl found
              | Error reason => inr (line, reason)
              end
          end
        else
          match read_record before tokens word arguments with
          | Ok after => read_records room (line + 1) next after
          | Error reason => inr (line, reason)
          end
    end.
End Read.

(** The root, or the line and the reason of a refusal. *)
Definition read_certificate (bounds : limits) (source : file) : root + int * string :=
  let line_room := as_fuel (max_line_bytes bounds) in
  let start :=
    require length_in_bytes source <=? max_file_bytes bounds or (over "file-bytes") in
    let! (backward, next) := next_line line_room source (after_order_mark source) [] in
    let! head := read_header backward in Ok (head, next) in
  match start with
  | Ok (head, next) =>
      read_records bounds (nodes bounds) head source line_room (as_fuel (length_in_bytes source))
        2 next {| records := []; referred := []; has_call := false |}
  | Error reason => inr (1, reason)
  end.
