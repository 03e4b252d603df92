(* dlcheck-verified: reads files, hands them to the extracted checker, and prints its verdicts. *)

let accepted, rejected, wrong_call = 0, 1, 2

let limits = List.map (fun (flag, default) -> "--max-" ^ flag, ref default) [
  "file-bytes", 100_000_000; "line-bytes", 4_000_000; "nesting", 2_000; "digits", 20_000;
  "exponent", 1_000; "tree-size", 2_000_000; "monomials", 200_000; "work", 60_000_000 ]

let limit flag = !(List.assoc ("--max-" ^ flag) limits)

let usage = "Usage: dlcheck-verified [LIMIT]... CERT.dlc|FOLDER...\n\nLimits:" ^ String.concat ""
  (List.map (fun (flag, value) -> Printf.sprintf "\n  %s N (default %d)" flag !value) limits)

let fail cause = prerr_endline ("dlcheck-verified: " ^ cause); exit wrong_call

(* Stops soon after the limit, so that an endless file is refused like a long one. *)
let read path =
  let channel = open_in_bin path and bytes = Buffer.create 1024 in
  (try while Buffer.length bytes <= limit "file-bytes" do Buffer.add_channel bytes channel 1024 done
   with End_of_file -> ());
  Buffer.contents bytes

let check bytes = Extracted.(check_certificate
  { max_file_bytes = limit "file-bytes"; max_line_bytes = limit "line-bytes";
    max_nesting = limit "nesting"; max_digits = limit "digits";
    max_exponent = limit "exponent"; max_tree_size = limit "tree-size" }
  { length_in_bytes = String.length bytes; byte_at = fun position -> bytes.[position] })

let reject path reason = Printf.printf "rejected %S\n  %s\n%!" path reason; rejected

let report path =
  match check (read path) with
  | Accepted (shown, entry, statement_hash, certificate_hash) ->
      Printf.printf "valid %S\n  entry: %S\n  %s\n  statement hash: %s\n  certificate hash: %s\n%!"
        path entry (String.concat "\n  " shown)
        (String.escaped statement_hash) (String.escaped certificate_hash);
      accepted
  | Rejected (line, reason) -> reject path (Printf.sprintf "line %d: %s" line (String.escaped reason))
  | exception Sys_error cause -> fail (Printf.sprintf "cannot read %S: %s" path (String.escaped cause))
  | exception Stack_overflow -> reject path "over the limit of the stack"
  | exception Out_of_memory -> reject path "over the limit --max-monomials, which bounds memory"

(* The rules count no work. So each file has a process of its own, which is ended after 250
   nanoseconds for each unit of work, or once its heap has 512 words for each monomial. *)
let bounded_report path =
  match Unix.fork () with
  | 0 ->
      let seconds = 1e-6 +. 250e-9 *. float (limit "work") in
      Sys.set_signal Sys.sigprof Signal_default;
      ignore (Unix.setitimer ITIMER_PROF { it_value = seconds; it_interval = 0. });
      ignore (Gc.create_alarm (fun () ->
        if (Gc.quick_stat ()).heap_words / 512 > limit "monomials" then raise Out_of_memory));
      exit (report path)
  | child ->
      match snd (Unix.waitpid [] child) with
      | WEXITED status -> status
      | WSIGNALED signal when signal = Sys.sigprof -> reject path "over the limit --max-work"
      | _ -> reject path "the check was stopped"

(* The file itself, or every .dlc file of a folder. *)
let certificates path =
  if not (Sys.file_exists path && Sys.is_directory path) then [path] else
  match List.filter (fun name -> Filename.extension name = ".dlc") (Array.to_list (Sys.readdir path)) with
  | [] -> fail (Printf.sprintf "%S: holds no .dlc file" path)
  | names -> List.map (Filename.concat path) (List.sort compare names)

let rec files = function
  | [] -> []
  | "--help" :: _ -> print_endline usage; exit accepted
  | "--version" :: _ -> print_endline ("dlcheck-verified " ^ Version.number); exit accepted
  | flag :: value :: rest when List.mem_assoc flag limits ->
      (match int_of_string_opt value with
       | Some number when number >= 0 -> List.assoc flag limits := number
       | _ -> fail (flag ^ " needs a number\n\n" ^ usage));
      files rest
  | flag :: _ when String.length flag > 1 && String.sub flag 0 2 = "--" ->
      fail (Printf.sprintf "%S is no flag, or lacks its number\n\n%s" flag usage)
  | path :: rest -> certificates path @ files rest

let () =
  match files (List.tl (Array.to_list Sys.argv)) with
  | [] -> fail ("no certificate given\n\n" ^ usage)
  | paths -> exit (List.fold_left (fun worst path -> max worst (bounded_report path)) accepted paths)
  | exception Sys_error cause -> fail (String.escaped cause)
