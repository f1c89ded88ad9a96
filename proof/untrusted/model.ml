(* Reading a solver's answer: lines that start with c, s and v, MiniSat's result file, or bare integers. *)

let colour = Str.regexp "\027\\[[0-9;]*m"
let max_variable = 1 lsl 29

let read path =
  let model = ref [] and has_model = ref false and ended = ref false and verdict = ref None in
  let read_line number line =
    let fail cause = Input.stop 33 "%s:%d: %s" path (number + 1) cause in
    let literal word =
      match int_of_string_opt word with
      | Some n when abs n <= max_variable
                    && String.for_all (fun c -> c = '-' || c = '+' || ('0' <= c && c <= '9')) word ->
          if !ended then fail (Printf.sprintf "literal %d follows the 0 that ends the model" n);
          if n = 0 then ended := true else model := (n > 0, Native.nat (abs n)) :: !model
      | _ -> fail (Fault.expected "a literal" word)
    in
    let literals text = has_model := true; List.iter literal (Input.words text) in
    let conclude status =
      if Option.fold ~none:false ~some:(( <> ) status) !verdict then fail "the verdict contradicts an earlier one";
      verdict := Some status
    in
    let line = String.trim (Str.global_replace colour "" line) in
    match if line = "" then 'c' else line.[0] with
    | 'c' -> ()
    | 'v' -> literals (Str.string_after line 1)
    | '-' | '0' .. '9' -> literals line
    | _ -> (
        match match Input.words (String.uppercase_ascii line) with "S" :: rest -> rest | all -> all with
        | [ ("SAT" | "SATISFIABLE") ] -> conclude "satisfiable"
        | [ ("UNSAT" | "UNSATISFIABLE") ] -> conclude "unsatisfiable"
        | [ ("UNKNOWN" | "INDET" | "INDETERMINATE") ] -> conclude "unknown"
        | _ -> fail (Fault.expected "a verdict or literals" line))
  in
  List.iteri read_line (Input.lines path);
  match (!verdict, !has_model) with
  | (None | Some "satisfiable"), true -> !model
  | (None | Some "satisfiable"), false -> Input.stop 33 "%s: found no model" path
  | Some status, true -> Input.stop 33 "%s: there is a model, but the verdict is %s" path status
  | Some status, false -> Input.stop 1 "%s holds no model: the solver's verdict is %s" path status
