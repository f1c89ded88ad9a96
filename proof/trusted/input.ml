(* Reading files, which may be gzipped. *)

exception Stop of int * string (* an exit code, and why *)

let stop code format = Printf.ksprintf (fun message -> raise (Stop (code, message))) format
let starts text prefix = String.starts_with ~prefix text

let to_end channel =
  let text = Buffer.create 65536 in
  try while true do Buffer.add_channel text channel 65536 done; assert false with End_of_file -> Buffer.contents text

let raw path =
  try to_end (if path = "-" then stdin else open_in_bin path)
  with Sys_error cause -> stop 33 "%s" (if starts cause path then cause else path ^ ": " ^ cause)

(* Returns what gzip makes of the data, and a function that waits for its approval. *)
let inflate data =
  let inflated, feed = Unix.open_process_args "gzip" [| "gzip"; "-dc" |] in
  let feeder = Unix.fork () in
  if feeder = 0 then (close_in inflated; (try output_string feed data; close_out feed with _ -> ()); Unix._exit 0);
  close_out feed;
  let reap () = try ignore (Unix.waitpid [] feeder) with Unix.Unix_error _ -> () in
  let ended = lazy (Fun.protect ~finally:reap (fun () -> Unix.close_process (inflated, feed))) in
  at_exit (fun () -> ignore (Lazy.force ended));
  (inflated, fun () -> Lazy.force ended = WEXITED 0)

let from_utf16 path text unit_at =
  let utf8 = Buffer.create 65536 in
  for i = 1 to String.length text / 2 - 1 do
    let code = unit_at text (2 * i) in
    if code > 0 && Uchar.is_valid code then Buffer.add_utf_8_uchar utf8 (Uchar.of_int code)
    else stop 33 "%s: the encoding is not known; save the file as UTF-8" path
  done;
  Buffer.contents utf8

let text path =
  let text = raw path in
  let text = if not (starts text "\x1f\x8b") then text else
      let inflated, intact = inflate text in
      let text = to_end inflated in
      if intact () then text else stop 33 "%s: the gzip data is damaged" path in
  if starts text "\xef\xbb\xbf" then String.sub text 3 (String.length text - 3)
  else if starts text "\xff\xfe" then from_utf16 path text String.get_uint16_le
  else if starts text "\xfe\xff" then from_utf16 path text String.get_uint16_be
  else text

let lines path = Str.split_delim (Str.regexp "\r\n\\|[\r\n]") (text path)
let blank c = if c < ' ' then ' ' else c
let words text = List.filter (( <> ) "") (String.split_on_char ' ' (String.map blank text))
