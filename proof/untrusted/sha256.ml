(* SHA-256, which OCaml's library lacks. *)

let mask = 0xffffffff

(* The first 32 bits after the point of a root of each of the first primes. *)
let fractions count root =
  let rec primes n found =
    if List.length found = count then List.rev found
    else primes (n + 1) (if List.exists (fun p -> n mod p = 0) found then found else n :: found)
  in
  Array.of_list (List.map (fun p -> truncate (ldexp (root (float p)) 32) land mask) (primes 2 []))

let round_constants = fractions 64 Float.cbrt

(* With a word twice in a row, a shift is a rotation. The bit that does not fit is never used. *)
let[@inline] twice x = x lor (x lsl 32)

let compress state schedule text start =
  for i = 0 to 15 do schedule.(i) <- Int32.to_int (String.get_int32_be text (start + (4 * i))) land mask done;
  for i = 16 to 63 do
    let x = schedule.(i - 15) and y = schedule.(i - 2) in
    let s0 = (twice x lsr 7) lxor (twice x lsr 18) lxor (x lsr 3)
    and s1 = (twice y lsr 17) lxor (twice y lsr 19) lxor (y lsr 10) in
    schedule.(i) <- (schedule.(i - 16) + s0 + schedule.(i - 7) + s1) land mask
  done;
  let rec round i a b c d e f g h =
    if i = 64 then List.iteri (fun k x -> state.(k) <- (state.(k) + x) land mask) [ a; b; c; d; e; f; g; h ]
    else
      let s0 = (twice a lsr 2) lxor (twice a lsr 13) lxor (twice a lsr 22) in
      let s1 = (twice e lsr 6) lxor (twice e lsr 11) lxor (twice e lsr 25) in
      let t = h + s1 + (e land f lxor (lnot e land g)) + round_constants.(i) + schedule.(i) in
      round (i + 1) ((t + s0 + (a land b lxor (a land c) lxor (b land c))) land mask) a b c ((d + t) land mask) e f g
  in
  round 0 state.(0) state.(1) state.(2) state.(3) state.(4) state.(5) state.(6) state.(7)

(* The digest of the buffer's contents, in hexadecimal. It pads the buffer. *)
let hex buffer =
  let bit_count = 8 * Buffer.length buffer in
  Buffer.add_uint8 buffer 0x80;
  while Buffer.length buffer mod 64 <> 56 do Buffer.add_uint8 buffer 0 done;
  Buffer.add_int64_be buffer (Int64.of_int bit_count);
  let text = Buffer.contents buffer and state = fractions 8 sqrt and schedule = Array.make 64 0 in
  for block = 0 to (String.length text / 64) - 1 do compress state schedule text (64 * block) done;
  String.concat "" (List.map (Printf.sprintf "%08x") (Array.to_list state))
