(* strata-verified: the arguments, the calls of the proved functions, and what is printed. *)

open Printf
open Native
open Proved

let stop = Input.stop

let rec parse flags files = function
  | [] -> (flags, List.rev files)
  | "--" :: rest -> (flags, List.rev_append files rest)
  | ("-h" | "--help") :: _ -> print_string Fault.usage; exit 0
  | ("-q" | "--quiet") :: rest -> parse flags files rest
  | "-o" :: rest -> parse flags files ("--output" :: rest)
  | file :: rest when file = "-" || not (Input.starts file "-") -> parse flags (file :: files) rest
  | flag :: rest -> (
      match (Str.bounded_split_delim (Str.regexp "=") flag 2, rest) with
      | [ name; value ], rest | [ name ], value :: rest -> parse ((name, value) :: flags) files rest
      | _ -> stop 36 "%s needs a value" flag)

let sentence = function
  | NoPlan -> "no plan of any length"
  | NoPlanWithin (Sequential, h) -> sprintf "no plan of %d or fewer actions" (int h)
  | NoPlanWithin (_, h) -> sprintf "no plan of %d forall-steps, hence none of %d or fewer actions" (int h) (int h)
  | NoPlanBelow (Cost, n) -> sprintf "no plan costs less than %d" (int n)
  | NoPlanBelow (Actions, n) when int n > 0 -> sprintf "no plan of %d or fewer actions" (int n - 1)
  | NoPlanBelow _ -> "no claim"
  | Optimal (Cost, n) -> sprintf "a plan of cost %d is optimal: none costs less" (int n)
  | Optimal (Actions, n) -> sprintf "a plan of %d actions is optimal: none has fewer" (int n)
  | Optimal (Steps, n) -> sprintf "a plan of %d steps is optimal: none has fewer" (int n)

let write_dimacs f out =
  let parts = seq zero f.part_count in
  fprintf out "p cnf %d %d\n" (int f.highest_variable) (int (sum (fun k -> length (f.part k)) parts));
  let literal (plus, v) = output_string out (string_of_int (if plus then int v else -int v)); output_char out ' ' in
  List.iter (fun k -> List.iter (fun clause -> List.iter literal clause; output_string out "0\n") (f.part k)) parts;
  close_out out

(* A file is either complete or untouched. *)
let write_file path write =
  if path = "-" then write stdout
  else if Sys.file_exists path && (Unix.stat path).st_kind <> S_REG then write (open_out_bin path)
  else
    let draft, out = Filename.open_temp_file ~perms:0o666 ~temp_dir:(Filename.dirname path) ".strata" "" in
    at_exit (fun () -> if Sys.file_exists draft then Sys.remove draft);
    write out;
    Sys.rename draft path

(* Replays actions, each with its line in a file, and returns the cost of the cheapest operators of these names. *)
let replay task name_of path actions =
  let operators = Hashtbl.create 1024 and most_readings = 1024 in
  List.iter (fun i -> Hashtbl.add operators (Plan.line (name_of i)) i) (indices task);
  match validate task (nat most_readings) (map (fun (_, action) -> Hashtbl.find_all operators action) actions) with
  | Valid cost -> int cost
  | Invalid step -> stop 1 "%s" (Fault.invalid_plan path actions (int step) (Hashtbl.mem operators))
  | Undecided -> stop 34 "repeated operator names give the plan more than %d meanings" most_readings

let run () =
  let flags, words = parse [] [] (List.tl (Array.to_list Sys.argv)) in
  let flag name = match List.assoc_opt name flags with Some value -> value | None -> stop 36 "%s is required" name in
  let horizon () = nat (int_of_string (flag "--horizon")) in
  let formula task = let f = encode task (horizon ()) in Usage.check_formula f; Option.get f in
  Usage.check flags words;
  match words with
  | [ "encode"; path ] ->
      let f = formula (fst (Sas.read path)) in
      write_file (Option.value (List.assoc_opt "--output" flags) ~default:"-") (write_dimacs f)
  | [ "decode"; path ] -> (
      let model = Model.read (flag "--model") and task, name_of = Sas.read path in
      ignore (formula task);
      match decode task (horizon ()) model with
      | None -> stop 1 "%s: not a model: it contradicts itself, or leaves a clause false" (flag "--model")
      | Some plan ->
          let actions = map (fun i -> (0, Plan.line (name_of i))) plan in
          let total = replay task name_of path actions in
          let unit = List.for_all (fun i -> int (cost task i) = 1) (indices task) in
          List.iter (fun (_, action) -> print_string (action ^ "\n")) actions;
          printf "; cost = %d (%s cost)\n%!" total (if unit then "unit" else "general"))
  | [ "validate"; path; plan ] ->
      let actions = Plan.read plan and task, name_of = Sas.read path in
      let count = List.length actions and total = replay task name_of plan actions in
      printf "valid plan: %d action%s, cost %d\n%!" count (if count = 1 then "" else "s") total
  | [ "verify"; path ] -> (
      let task, name_of = Sas.read path and file = flag "--certificate" in
      let claim, evidence, finish = Certificate.read file task name_of in
      match verify (fun x -> nat (Hashtbl.hash x)) task claim evidence with
      | Ok () -> finish (); printf "verified: %s\n%!" (sentence claim)
      | Fail (message, numbers) -> stop 1 "%s: rejected: %s" file (Reason.text name_of message numbers))
  | _ -> stop 36 "wrong arguments; see strata-verified --help"

let () = try run () with failure -> exit (Int.max 1 (Usage.report failure))
