(* From a certificate's file to a claim and its evidence, as docs/certificate-format.md
   lays them out. The body is read while the proved checker asks for it. *)

open Native
open Proved

let magic = "strata-certificate "
let latest_version = 2
let max_header = 64 lsl 20
let max_list = 1 lsl 24
let max_variables = 1 lsl 28
let max_terms = 1 lsl 22
let max_sums, max_patterns, max_pattern_length, max_entries = (1 lsl 8, 1 lsl 13, 64, 1 lsl 25)
let max_entry = 0xffffffff

(** LRAT *)

(* The codes up to the next 0, last first. *)
let rec codes body count found =
  match Body.unsigned body 64 with
  | _ when count = max_list -> Body.reject body "malformed proof: a list has %d numbers or more" max_list
  | 0 -> found
  | 1 -> Body.reject body "malformed proof: a number is minus zero"
  | code -> codes body (count + 1) (code :: found)

(* A negative hint starts a group. *)
let rec split_hints hints groups = function
  | [] -> (hints, groups)
  | code :: earlier when code land 1 = 0 -> split_hints (nat (code / 2) :: hints) groups earlier
  | code :: earlier -> split_hints [] ((nat (code / 2), hints) :: groups) earlier

let proof_step body () =
  let id code = if code land 1 = 0 then nat (code / 2) else Body.reject body "malformed proof: an id is negative" in
  if Body.at_end body then Body.reject body "the proof ends before the empty clause";
  match Char.chr (Body.byte body) with
  | 'd' -> Delete (List.rev_map id (codes body 0 []))
  | 'a' -> (
      match List.rev_map nat (codes body 0 []) with
      | [] -> Body.reject body "malformed proof: a lemma has no id"
      | first :: lemma ->
          let hints, groups = split_hints [] [] (codes body 0 []) in
          Add (id (int first), lemma, hints, groups))
  | tag -> Body.reject body "malformed proof: a step starts with byte %#02x" (Char.code tag)

(** Closed sets *)

let no_tables = { feature_atoms = []; listed_sum_count = zero; listed_patterns = [] }

let tables body task =
  let numbering = atom_numbering task in
  let atoms = int numbering.total in
  let feature_atoms =
    List.init (Body.number body "the number of features" 0 atoms) (fun _ ->
        Body.ascending body "a feature" ~shortest:1 ~longest:atoms ~below:atoms)
  in
  let size atoms = List.length atoms + if is_variable task (map numbering.named atoms) then 0 else 1 in
  let sizes = Array.of_list (map size feature_atoms) in
  let sum_count = Body.number body "the number of sums" 0 max_sums and room = ref max_entries in
  let pattern _ =
    let listed_features =
      Body.ascending body "a pattern" ~shortest:1 ~longest:max_pattern_length ~below:(Array.length sizes) in
    let listed_sums = Body.ascending body "a list of sums" ~shortest:1 ~longest:max_sums ~below:sum_count in
    let grow count f =
      if count > !room / sizes.(int f) then Body.reject body "the tables have more than %d entries" max_entries;
      count * sizes.(int f)
    in
    let count = List.fold_left grow (List.length listed_sums) listed_features in
    room := !room - count;
    { listed_features; listed_sums;
      listed_entries = Vector.tabulate (nat count) (fun _ -> nat (Body.number body "an entry" 0 max_entry)) }
  in
  let listed_patterns = List.init (Body.number body "the number of patterns" 0 max_patterns) pattern in
  { feature_atoms; listed_sum_count = nat sum_count; listed_patterns }

let closed_set body version task =
  let variables = int task.variable_count and atoms = int (atom_numbering task).total and zones = ref 0 in
  let ignored =
    if version = 1 then []
    else Body.ascending body "an ignored variable" ~shortest:0 ~longest:variables ~below:variables in
  let closed_tables = if version = 1 then no_tables else tables body task in
  let further_count = nat (Body.any body "the number of states") in
  let first_need = nat (Body.any body "a need") in
  let state () =
    let back = nat (Body.any body "a parent") in
    let by_operator = nat (Body.any body "an operator") in
    { back; by_operator; listed_need = nat (Body.any body "a need") }
  in
  let rec charges found =
    match Body.number body "a zone's number" 0 (!zones + 1) with
    | 0 -> List.rev found
    | n ->
        let use =
          if n <= !zones then OldZone (nat (n - 1))
          else (incr zones; NewZone (Body.ascending body "a zone" ~shortest:0 ~longest:atoms ~below:atoms))
        in
        charges ((use, nat (Body.number body "a weight" 1 Body.ceiling)) :: found)
  in
  { ignored; closed_tables; first_need; further_count;
    further = Source.make state; charges = Source.make (fun () -> charges []) }

let unreachable body version task = function
  | Header.Null ->
      let count = if version = 1 then 0 else Body.number body "the number of terms" 0 max_terms in
      let atom () = nat (Body.any body "a term") in
      if count = 0 then Closure (closed_set body version task)
      else OddGoal (List.init count (fun _ -> let a = atom () in (a, atom ())))
  | weights ->
      let weights = Header.list Header.natural weights in
      if List.exists (fun w -> int w > max_entry) weights then Header.malformed "a weight is too large";
      Counting (version > 1, weights,
                if version = 1 || Body.at_end body then None else Some (closed_set body version task))

(** The header *)

let claim_of header =
  let field = Header.fields [ "kind"; "semantics"; "horizon"; "measure"; "bound" ] (header "claim") in
  let kind = Header.text (field "kind") and semantics = Header.text (field "semantics")
  and measure = Header.text (field "measure") in
  let horizon = Header.natural (field "horizon") and bound = Header.natural (field "bound") in
  let claim =
    match (kind, semantics, int horizon, measure, int bound) with
    | "no-plan-within", "forall", _, "", 0 -> NoPlanWithin (ForallSteps, horizon)
    | "no-plan-within", "sequential", _, "", 0 -> NoPlanWithin (Sequential, horizon)
    | ("goal-excluded" | "goal-unreachable"), "", 0, "", 0 -> NoPlan
    | "no-plan-below", "", 0, "actions", _ -> NoPlanBelow (Actions, bound)
    | "no-plan-below", "", 0, "cost", _ -> NoPlanBelow (Cost, bound)
    | "optimal", "", 0, "steps", _ -> Optimal (Steps, bound)
    | "optimal", "", 0, "actions", _ -> Optimal (Actions, bound)
    | "optimal", "", 0, "cost", _ -> Optimal (Cost, bound)
    | _ -> Header.malformed "there is no such claim"
  in
  (kind, claim)

let read_version body =
  if not (String.for_all (fun c -> (not (Body.at_end body)) && Body.byte body = Char.code c) magic) then
    Body.reject body "the file is not a certificate";
  let digits = Body.line body ~longest:max_header in
  let is_number = digits <> "" && digits.[0] <> '0' && String.for_all (fun c -> '0' <= c && c <= '9') digits in
  match int_of_string_opt digits with
  | Some version when is_number && version <= latest_version -> version
  | Some version when is_number ->
      Input.stop 34 "the certificate has format version %d, and this release reads up to %d" version latest_version
  | _ -> Body.reject body "malformed version"

let read_body body task name_of =
  let version = read_version body in
  let header = Header.fields [ "task"; "claim"; "layers"; "facts"; "plan"; "weights" ]
      (Header.parse (Body.line body ~longest:max_header)) in
  let facts = Header.fields [ "never"; "mutexes"; "omitted" ] (header "facts") in
  let refuse_axioms () =
    if List.exists (derived task) (variables task) then
      Input.stop 34 "certificates of steps, and those of version 1, do not cover axioms"
  in
  if version = 1 then refuse_axioms ();
  if Header.text (header "task") <> Fingerprint.of_task task name_of then
    Body.reject body "the certificate is for another task";
  let kind, claim = claim_of header and layers = Header.index (header "layers") and indices = Header.(list index) in
  let layered = match claim with NoPlanWithin _ | Optimal (Steps, _) -> true | _ -> false
  and omitted = indices (facts "omitted") in
  if (int layers > 0 && not layered) || (header "plan" <> Null && kind <> "optimal")
     || (header "weights" <> Null && kind <> "goal-unreachable") || (omitted <> [] && kind = "goal-excluded")
  then Header.malformed "it has keys that %s does not take" kind;
  if layered then refuse_axioms ();
  let reason =
    match claim with
    | (NoPlanBelow (_, bound) | Optimal (_, bound)) when int bound = 0 -> NoArgument
    | _ when layered -> Refutation (min layers (nat (max_variables + 1)), nat max_int, Source.make (proof_step body))
    | NoPlan -> if kind = "goal-excluded" then Exclusion else unreachable body version task (header "weights")
    | _ -> Closure (closed_set body version task)
  in
  ( claim,
    { never_atoms = indices (facts "never"); mutex_groups = Header.list indices (facts "mutexes"); omitted;
      may_restore = version > 1; witness = Header.list indices (header "plan"); reason } )

(* Also returns a function that checks the end of the file, once all evidence is used. *)
let read path task name_of =
  let data = Input.raw path in
  if Input.starts data magic then
    Input.stop 1 "%s: rejected: the certificate has been unpacked; compress it again with gzip" path;
  if not (Input.starts data "\x1f\x8b") then Input.stop 1 "%s: rejected: the file is not a certificate" path;
  let channel, intact = Input.inflate data in
  let body = Body.of_channel path channel in
  let finish () =
    (* gzip passes over further members and trailing zeros. A lone member ends with its size. *)
    let size = String.get_int32_le data (String.length data - 4) in
    if not (Body.at_end body) then Body.reject body "the certificate goes on after its end";
    if not (intact () && size = Int32.of_int body.total) then
      Body.reject body "the gzip data is damaged, or goes on after its end"
  in
  match read_body body task name_of with
  | claim, evidence -> (claim, evidence, finish)
  | exception Header.Malformed cause -> Body.reject body "malformed header: %s" cause
