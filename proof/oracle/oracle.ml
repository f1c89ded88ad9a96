(* Answers the differential test with the proved functions. A request is a word
   and then numbers, in which a list is its length and then its items. A reply
   is a line of numbers, or "none". *)

open Proved

let number () = Scanf.scanf " %d" Fun.id

let list item () =
  let rec read n items = if n = 0 then List.rev items else read (n - 1) (item () :: items) in
  read (number ()) []

let numbers = list number

let fact () =
  let variable = number () in
  (variable, number ())

let effect_ () =
  let conditions = list fact () in
  let variable = number () in
  let old = match number () with -1 -> None | value -> Some value in
  { conditions; variable; old; new0 = number () }

let operator () =
  let prevail = list fact () in
  { prevail; effects = list effect_ () }

let task () =
  let sizes = numbers () in
  let init = numbers () in
  let goal = list fact () in
  { sizes; init; goal; operators = list operator () }

let facts () =
  let never_atoms = numbers () in
  let mutex_groups = list numbers () in
  { never_atoms; mutex_groups; omitted_operators = numbers () }

let verdict yes = if yes then Some [] else None
let dimacs formula = List.concat_map (fun clause -> clause @ [ 0 ]) formula

let answer request task =
  match request with
  | "well-formed" -> verdict (well_formed task)
  | "in-fragment" -> verdict (in_fragment task)
  | "is-plan" -> verdict (is_plan task (numbers ()))
  | "reference" -> Some (dimacs (reference_formula task (number ())))
  | "decode" ->
      let horizon = number () in
      decode task horizon (numbers ())
  | "forall" | "sequential" ->
      let semantics = if request = "forall" then ForallSteps else Sequential in
      let facts = facts () in
      let layers = number () in
      Option.map dimacs (certificate_formula task semantics facts layers (number ()))
  | "goal-excluded" -> verdict (goal_excluded task (facts ()))
  | _ -> failwith ("unknown request " ^ request)

let rec serve () =
  match Scanf.scanf " %s" Fun.id with
  | "" -> ()
  | request ->
      (match answer request (task ()) with
      | None -> print_string "none"
      | Some reply -> List.iter (Printf.printf "%d ") reply);
      print_newline ();
      serve ()

let () = serve ()
