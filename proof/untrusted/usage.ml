(* All that ends a run early: wrong flags, limits and signals. *)

let stop = Input.stop

(* Each command, the number of its files, and its own flags. *)
let commands =
  [ ("encode", (1, [ "--horizon"; "--encoding"; "--output" ]));
    ("decode", (1, [ "--horizon"; "--encoding"; "--model" ]));
    ("validate", (2, []));
    ("verify", (1, [ "--certificate"; "--export" ])) ]

(* Adds up terms such as "1h" and "30m". *)
let quantity flag units text =
  let term = Str.regexp "\\([0-9]+\\(\\.[0-9]+\\)?\\)\\([a-z]*\\)" and lower = String.lowercase_ascii text in
  let rec from at total =
    if at = String.length text && total > 0. then total
    else if Str.string_match term lower at && List.mem_assoc (Str.matched_group 3 lower) units then
      from (Str.match_end ())
        (total +. (float_of_string (Str.matched_group 1 lower) *. List.assoc (Str.matched_group 3 lower) units))
    else stop 36 "%s cannot be %S" flag text
  in
  from 0 0.

let time_units = [ ("", 1.); ("ms", 0.001); ("s", 1.); ("m", 60.); ("h", 3600.) ]

let memory_units =
  let spellings (letter, power) = List.map (fun suffix -> (letter ^ suffix, 1024. ** power)) [ ""; "b"; "ib" ] in
  ("", 1024. ** 2.) :: List.concat_map spellings [ ("k", 1.); ("m", 2.); ("g", 3.); ("t", 4.) ]

let seconds_between_looks = 0.02

let watch flags =
  let limit flag units = Option.fold ~none:infinity ~some:(quantity flag units) (List.assoc_opt flag flags) in
  let deadline = Unix.gettimeofday () +. limit "--time-limit" time_units
  and bytes = limit "--memory-limit" memory_units in
  let look _ =
    if Unix.gettimeofday () > deadline then stop 23 "out of time";
    if float ((Gc.quick_stat ()).heap_words * (Sys.word_size / 8)) > bytes then raise Out_of_memory
  in
  List.iter (fun signal -> Sys.set_signal signal (Signal_handle (fun _ -> stop 130 "interrupted")))
    Sys.[ sigint; sigterm; sighup ];
  Sys.set_signal Sys.sigxcpu (Signal_handle (fun _ -> stop 23 "out of time"));
  if deadline < infinity || bytes < infinity then (
    Sys.set_signal Sys.sigalrm (Signal_handle look);
    ignore (Unix.setitimer ITIMER_REAL { it_value = seconds_between_looks; it_interval = seconds_between_looks }))

let max_variables = 1 lsl 29

let check_horizon text =
  let digits = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text in
  match int_of_string_opt text with
  | Some horizon when digits && horizon <= max_variables -> ()
  | _ -> stop 36 "the horizon must be a number from 0 to %d, not %S" max_variables text

let check_formula = function
  | None -> stop 34 "the reference encoding has no axioms, conditional effects or contradictory preconditions"
  | Some f when Native.int f.Proved.highest_variable > max_variables ->
      stop 36 "the formula would have more than %d variables" max_variables
  | Some _ -> ()

let same_file a b =
  try
    let a = Unix.stat a and b = Unix.stat b in
    a.st_kind = S_REG && a.st_dev = b.st_dev && a.st_ino = b.st_ino
  with Unix.Unix_error _ -> false

(* Most of what is read or built lives to the end, so the collector should be in no hurry. *)
let collector =
  { (Gc.get ()) with space_overhead = 400; major_heap_increment = 50; allocation_policy = 0; max_overhead = 1_000_000 }

(* Refuses what cannot be meant, and sets the limits. *)
let check flags = function
  | command :: files when List.mem_assoc command commands ->
      let file_count, own = List.assoc command commands in
      flags |> List.iter (fun (name, _) ->
          if not (List.mem name ("--time-limit" :: "--memory-limit" :: own)) then
            stop 36 "%s has no flag %s" command name);
      if List.length files = file_count + 1 then
        stop 34 "the task must be one SAS file; ground PDDL with strata translate --canonical";
      if List.mem_assoc "--export" flags then stop 34 "--export is not supported; use strata verify";
      (match List.assoc_opt "--encoding" flags with
      | None | Some "reference" -> ()
      | Some ("exists" | "forall" | "sequential") -> stop 34 "only the reference encoding is supported"
      | Some other -> stop 36 "there is no encoding %S" other);
      let inputs = files @ List.filter_map (fun name -> List.assoc_opt name flags) [ "--model"; "--certificate" ] in
      if List.length (List.filter (( = ) "-") inputs) > 1 then stop 36 "only one file can come from standard input";
      List.assoc_opt "--output" flags |> Option.iter (fun output ->
          if List.exists (same_file output) inputs then stop 36 "%s is an input, and would be overwritten" output;
          if output <> "-" && not (Sys.file_exists output) then Unix.access (Filename.dirname output) [ W_OK ]);
      Option.iter check_horizon (List.assoc_opt "--horizon" flags);
      Gc.set collector;
      watch flags
  | _ -> ()

(* Prints why the run failed, and returns the exit code. *)
let report failure =
  ignore (Unix.setitimer ITIMER_REAL { it_value = 0.; it_interval = 0. });
  let code, message =
    match failure with
    | Input.Stop (code, message) -> (code, message)
    | Out_of_memory -> (22, "out of memory")
    | Native.Overflow -> (34, "a number does not fit in 62 bits")
    | Sys_error cause -> (33, cause)
    | Unix.Unix_error (cause, call, argument) ->
        (33, Printf.sprintf "%s %s: %s" call argument (Unix.error_message cause))
    | other -> (32, "internal error: " ^ Printexc.to_string other)
  in
  prerr_endline ("strata-verified: " ^ message);
  code
