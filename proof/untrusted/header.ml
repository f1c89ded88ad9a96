(* A certificate's line of JSON, read as strictly as the format demands. *)

exception Malformed of string

type json = Null | Number of int | Text of string | List of json list | Object of (string * json) list

let malformed format = Printf.ksprintf (fun cause -> raise (Malformed cause)) format

(* An object in an object holds lists of lists. *)
let deepest = 4

let parse line =
  let at = ref 0 in
  let peek () = if !at < String.length line then line.[!at] else '\000' in
  let span belongs = let start = !at in while belongs (peek ()) do incr at done; String.sub line start (!at - start) in
  let next () = while peek () = ' ' || peek () = '\t' || peek () = '\r' do incr at done; peek () in
  let expect c = if peek () = c then incr at else malformed "expected %C at byte %d" c (!at + 1) in
  let is_plain c = ('a' <= c && c <= 'z') || ('0' <= c && c <= '9') || c = '-' in
  let text () = ignore (next ()); expect '"'; let plain = span is_plain in expect '"'; plain in
  let sequence close item =
    let rec more items =
      let items = item () :: items in if next () = ',' then (incr at; more items) else List.rev items in
    incr at;
    let items = if next () = close then [] else more [] in
    expect close;
    items
  in
  let rec value depth =
    match next () with
    | ('[' | '{') when depth = deepest -> malformed "it is nested too deeply"
    | '[' -> List (sequence ']' (fun () -> value (depth + 1)))
    | '{' ->
        Object (sequence '}' (fun () -> let key = text () in ignore (next ()); expect ':'; (key, value (depth + 1))))
    | '"' -> Text (text ())
    | _ -> (
        let word = span is_plain in
        match int_of_string_opt word with
        | Some n when string_of_int n = word || word = "-0" -> Number n
        | _ ->
            if word = "null" then Null else malformed "expected a whole number of at most 62 bits at byte %d" (!at + 1))
  in
  let json = value 0 in
  if !at < String.length line then malformed "text follows the JSON object";
  json

(* Returns a look-up, for which a missing key is null. *)
let fields keys json =
  let pairs = match json with Object pairs -> pairs | Null -> [] | _ -> malformed "expected an object" in
  List.iter (fun (key, _) -> if not (List.mem key keys) then malformed "there is no key %S" key) pairs;
  let count key = List.length (List.filter (fun (other, _) -> other = key) pairs) in
  List.iter (fun key -> if count key > 1 then malformed "%S occurs twice" key) keys;
  fun key -> Option.value (List.assoc_opt key pairs) ~default:Null

let text = function Text s -> s | Null -> "" | _ -> malformed "expected a string"
let list item = function List items -> Native.map item items | Null -> [] | _ -> malformed "expected a list"
let signed = function Number n -> n | Null -> 0 | _ -> malformed "expected a number"
let natural json = if signed json < 0 then malformed "a number is negative" else Native.nat (signed json)

(* A negative index is out of range like a large one, which matters only if the list is used. *)
let index json = Native.nat (if signed json < 0 then max_int else signed json)
