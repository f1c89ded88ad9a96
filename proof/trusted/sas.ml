(* Reading a task in the translator's format, version 3. *)

open Native
open Proved

(* Returns the task and the names of its operators. *)
let read path =
  let text = Input.text path and start = ref 0 and at = ref 0 in
  let fail cause = Input.stop 33 "%s:%d: %s" path (Fault.line text !start) cause in
  let size = String.length text in
  let word () =
    while !at < size && text.[!at] <= ' ' do incr at done;
    start := !at;
    while !at < size && text.[!at] > ' ' do incr at done;
    String.sub text !start (!at - !start) in
  let keyword expected = let found = word () in if found <> expected then fail (Fault.expected expected found) in
  let number what least most =
    let found = word () in
    match int_of_string_opt found with
    | Some n when least <= n && n <= most && String.for_all (fun c -> c <= '9' && c <> '+') found -> n
    | _ -> fail (Fault.expected (Printf.sprintf "%s, from %d to %d" what least most) found) in
  let name () =
    let before = !at and ends c = c = '\n' || c = '\r' in
    if word () = "" || not (String.exists ends (String.sub text before (!start - before))) then fail "expected a name";
    while !at < size && not (ends text.[!at]) do incr at done;
    String.sub text !start (!at - !start) in
  let list what item = List.init (number what 0 0x7fffffff) (fun _ -> item ()) in
  let section name content =
    keyword ("begin_" ^ name);
    let first = !start in
    let x = content () in
    keyword ("end_" ^ name); start := first; x in
  let check ok what x = if ok x then x else fail what in

  if Fault.is_pddl text then Input.stop 34 "%s: this is PDDL; ground it with strata translate --canonical" path;
  ignore (section "version" (fun () -> number "the format version" 3 3));
  let metric = section "metric" (fun () -> number "the metric flag" 0 1 = 1) in
  let variables = list "the number of variables" (fun () -> section "variable" (fun () ->
      ignore (name ());
      let layer = number "the axiom layer" (-1) 0x7fffffff + 1 in
      (nat layer, length (list "the number of values" name)))
      |> check (fun (layer, size) -> int layer = 0 || int size = 2) "a derived variable must have 2 values") in
  let variable_count = length variables in
  let layer = lookup (map fst variables) zero and domain = lookup (map snd variables) zero in
  let index () = nat (number "a variable's index" 0 (int variable_count - 1)) in
  let value least v = number "the variable's value" least (int (domain v) - 1) in
  let facts what = list what (fun () -> let v = index () in (v, nat (value 0 v))) in
  let effect_ () =
    let conditions = facts "the number of conditions" in
    let variable = index () in
    let old = match value (-1) variable with -1 -> None | x -> Some (nat x) in
    { conditions; variable; old; new0 = nat (value 0 variable) } in
  ignore (list "the number of mutex groups" (fun () -> section "mutex_group" (fun () -> facts "its size")));
  let init = lookup (section "state" (fun () -> map (fun v -> nat (value 0 v)) (seq zero variable_count))) zero in
  let goal = section "goal" (fun () -> facts "the number of goals")
             |> check (fun goal -> distinct (map fst goal)) "the goal names a variable twice" in
  let none = { prevail = []; effects = []; price = zero } in
  let task = { variable_count; domain; layer; init; goal; operator_count = zero;
               operator_at = (fun _ -> none); axioms = []; metric } in
  let operators = list "the number of operators" (fun () -> section "operator" (fun () ->
      let name = name () in
      let prevail = facts "the number of prevail conditions" in
      let effects = list "the number of effects" effect_ in
      (name, { prevail; effects; price = nat (number "the operator's cost" 0 (1 lsl 40)) }))
      |> check (fun (_, o) -> well_formed_operator task o) "it sets a derived variable, or sets one twice") in
  (* Older translators write rules for default values, which mean nothing. *)
  let idle x = derived task x.variable && x.new0 = init x.variable in
  let axioms = list "the number of axioms" (fun () -> section "rule" effect_
      |> check (fun x -> idle x || well_formed_axiom task x) "it sets no derived variable, or is not stratified") in
  (match word () with "" | "begin_SG" -> () | found -> fail (Fault.expected "the end of the file" found));
  ({ task with operator_count = length operators; operator_at = lookup (map snd operators) none;
               axioms = List.filter (fun x -> not (idle x)) axioms }, lookup (map fst operators) "")
