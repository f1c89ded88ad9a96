(* The wording of help and of faults in the input. *)

let usage =
  {|strata-verified runs functions that are proved right in Coq, on a SAS task.

Usage:
  strata-verified encode   TASK --horizon H [-o FILE]      write the reference formula in DIMACS
  strata-verified decode   TASK --horizon H --model FILE   check a solver's model and print its plan
  strata-verified validate TASK PLAN                       replay a plan
  strata-verified verify   TASK --certificate FILE         check a certificate and print its claim

Any one file may be "-", and tasks, plans and models may be gzipped. Each command
takes --time-limit, --memory-limit and --quiet. The exit codes are those of strata.
For PDDL, write the task with "strata translate --canonical" first.
|}

(* The number of the line that holds a position. *)
let line text position =
  let count = ref 1 in
  for i = 0 to Int.min position (String.length text - 1) - 1 do
    if text.[i] = '\n' || (text.[i] = '\r' && text.[i + 1] <> '\n') then incr count
  done;
  !count

let expected what found =
  if found = "" then Printf.sprintf "the file ends where %s should be" what
  else Printf.sprintf "expected %s, found %S" what (String.sub found 0 (Int.min 40 (String.length found)))

let is_pddl text =
  let rec from i =
    i < String.length text && if text.[i] <= ' ' then from (i + 1) else text.[i] = '(' || text.[i] = ';' in
  from 0

let invalid_plan path actions step is_known =
  match List.nth_opt actions step with
  | None -> Printf.sprintf "%s: invalid plan: after the last step, the goal does not hold" path
  | Some (line, action) ->
      Printf.sprintf "%s:%d: invalid plan: step %d: %s" path line (step + 1)
        (if is_known action then action ^ " is not applicable" else "the task has no operator " ^ action)
