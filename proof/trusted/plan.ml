(* Plans in the competitions' format. *)

let tidy name = "(" ^ String.concat " " (Input.words (String.lowercase_ascii name)) ^ ")"

(* Where the bracket that opens at [at] closes, plus 1. *)
let rec group_end text at depth =
  if at = String.length text then None else
    let depth = depth + match text.[at] with '(' -> 1 | ')' -> -1 | _ -> 0 in
    if depth = 0 then Some (at + 1) else group_end text (at + 1) depth

(* The line for an operator. A name that would not read back is escaped. *)
let line name =
  let escape text = Printf.sprintf "%%%x" (Char.code (Str.matched_string text).[0]) and line = tidy name in
  if group_end line 0 0 = Some (String.length line) then line
  else tidy (Str.global_substitute (Str.regexp "[();]") escape name)

let stamp = Str.regexp "[ \t]*\\([0-9]+\\(\\.[0-9]*\\)?\\)[ \t]*:"
let gap = Str.regexp "\\([ \t]\\|\\[[0-9. ]+\\]\\)*\\(;.*\\)?" (* spaces, durations and a comment *)

(* Returns the actions with their line numbers, in the order of their time stamps and otherwise of the file. *)
let read path =
  let time = ref 0. and actions = ref [] in
  Input.lines path |> List.iteri (fun i text ->
      let rec from at =
        let at = if Str.string_match gap text at then Str.match_end () else at in
        match group_end text at 0 with
        | Some stop when text.[at] = '(' ->
            actions := (!time, (i + 1, tidy (String.sub text (at + 1) (stop - at - 2)))) :: !actions;
            from stop
        | _ -> if at < String.length text then Input.stop 33 "%s:%d: expected an action in brackets" path (i + 1) in
      if not (Str.string_match stamp text 0) then from 0
      else (time := float_of_string (Str.matched_group 1 text); from (Str.match_end ())));
  Native.map snd (List.stable_sort (fun (t, _) (u, _) -> compare t u) (List.rev !actions))
