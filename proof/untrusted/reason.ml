(* Putting into words why the proved checker rejects a certificate. *)

open Proved

let character (Ascii (b0, b1, b2, b3, b4, b5, b6, b7)) =
  Char.chr (List.fold_right (fun bit higher -> Bool.to_int bit + (2 * higher)) [ b0; b1; b2; b3; b4; b5; b6; b7 ] 0)

(* In a message, % stands for the next number, and @ for the operator that has it. *)
let text name_of message numbers =
  let words = Buffer.create 80 in
  let rec add numbers = function
    | EmptyString -> Buffer.contents words
    | String (c, rest) -> (
        match (character c, numbers) with
        | '%', n :: later -> Buffer.add_string words (string_of_int (Native.int n)); add later rest
        | '@', n :: later -> Buffer.add_string words (Plan.line (name_of n)); add later rest
        | c, _ -> Buffer.add_char words c; add numbers rest)
  in
  add numbers message
