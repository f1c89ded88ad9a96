(* The inflated bytes of a certificate, as lines and numbers. *)

type t =
  { path : string; channel : in_channel; buffer : bytes; mutable at : int; mutable filled : int; mutable total : int }

let reject body format = Printf.ksprintf (Input.stop 1 "%s: rejected: %s" body.path) format
let of_channel path channel = { path; channel; buffer = Bytes.create 65536; at = 0; filled = 0; total = 0 }

let at_end body =
  if body.at = body.filled then (
    body.at <- 0;
    body.filled <- input body.channel body.buffer 0 (Bytes.length body.buffer);
    body.total <- body.total + body.filled);
  body.filled = 0

let[@inline] byte body =
  if body.at = body.filled && at_end body then reject body "the certificate is cut off";
  body.at <- body.at + 1;
  Bytes.get_uint8 body.buffer (body.at - 1)

let line body ~longest =
  let text = Buffer.create 256 in
  let rec more () =
    match byte body with
    | 10 -> Buffer.contents text
    | _ when Buffer.length text >= longest -> reject body "a line of the header is longer than %d bytes" longest
    | c -> Buffer.add_uint8 text c; more ()
  in
  more ()

(* Larger numbers read as this one, plus 1 if they are odd. Needs and weights lose nothing by
   that, unless the claim's bound is larger too. *)
let ceiling = 1 lsl 60

(* An unsigned LEB128 number below 2 to the power of [width], which is 63 or 64. *)
let rec digits body width shift n =
  let b = byte body in
  if shift = 63 && b > width - 63 then reject body "malformed proof: a number is too large";
  let n =
    if shift >= 56 && b land 127 >= 1 lsl (60 - Int.min shift 60) then ceiling lor (n land 1)
    else n lor ((b land 127) lsl shift) in
  if b < 128 then n else digits body width (shift + 7) n

let[@inline] unsigned body width =
  let b = byte body in
  if b < 128 then b else digits body width 7 (b land 127)

let number body what least most =
  let n = Int.min ceiling (unsigned body 63) in
  if n < least || n > most then reject body "malformed proof: %s is out of range" what;
  n

let any body what = number body what 0 ceiling

(* A length, a first number and the gap to each next, all of them below an end. *)
let ascending body what ~shortest ~longest ~below =
  let last = ref 0 in
  List.init (number body what shortest longest) (fun i ->
      last := !last + number body what (Int.min i 1) (below - 1 - !last);
      Native.nat !last)
