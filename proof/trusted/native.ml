(* What Extract.v puts in place of Coq's numbers, list functions and Native.v.
   Each function answers as its twin in Coq does, or raises. *)

exception Overflow

(* A sum of two natural numbers that overflows is negative. *)
module Nat : sig type t = private int val of_int : int -> t end = struct
  type t = int
  let[@inline] of_int n = if n < 0 then raise Overflow else n
end

type nat = Nat.t
external int : nat -> int = "%identity"
let[@inline] nat n = Nat.of_int n
let zero = nat 0
let[@inline] succ n = nat (int n + 1)
let case if_zero if_succ n = if int n = 0 then if_zero () else if_succ (nat (int n - 1))
let[@inline] add a b = nat (int a + int b)
let[@inline] sub a b = nat (if int a < int b then 0 else int a - int b)
let[@inline] mul a b =
  if int a lor int b < 1 lsl 31 || int b = 0 || int a <= max_int / int b then nat (int a * int b) else raise Overflow
let[@inline] div a b = nat (int a / int b)
let[@inline] modulo a b = nat (int a mod int b)
let[@inline] even n = int n land 1 = 0
let[@inline] equal a b = int a = int b
let[@inline] at_most a b = int a <= int b
let[@inline] below a b = int a < int b
let[@inline] min a b = if below a b then a else b
let[@inline] max a b = if below a b then b else a

(* These take little stack, however long the list. *)
let length l = nat (List.length l)
let append k l = List.rev_append (List.rev k) l
let map f l = List.rev (List.rev_map f l)
let seq first count = List.init (int count) (fun i -> add first (nat i))

let of_array a beyond = Sys.opaque_identity (fun i -> if int i < Array.length a then a.(int i) else beyond i)
let cache count f = of_array (Array.init (int count) (fun i -> f (nat i))) f
let lookup l default = of_array (Array.of_list l) (fun _ -> default)

(* The signatures keep a reader from changing what it has handed over. *)
module Vector : sig type t val tabulate : nat -> (nat -> nat) -> t val item : t -> nat -> nat end = struct
  type t = nat array
  let tabulate n f = let v = Array.make (int n) zero in for i = 0 to int n - 1 do v.(i) <- f (nat i) done; v
  let[@inline] item (v : t) i = v.(int i)
end

module Source : sig type 'a t val make : (unit -> 'a) -> 'a t val take : 'a t -> nat -> 'a end = struct
  type 'a t = { next : unit -> 'a; mutable taken : int }
  let make next = { next; taken = 0 }
  let take s i = assert (s.taken = int i); s.taken <- s.taken + 1; s.next ()
end

type 'a table = { cells : 'a array; default : 'a; mutable newest : bool }
let empty default = { cells = [||]; default; newest = true }
let[@inline] get t i = assert t.newest; if int i < Array.length t.cells then t.cells.(int i) else t.default
let set t i x =
  assert t.newest;
  t.newest <- false;
  let cells = if int i < Array.length t.cells then t.cells else Array.(append t.cells (make (int i + 1) t.default)) in
  cells.(int i) <- x;
  { t with cells; newest = true }

(* Whole words of 64 bits, which never change once the set is made. *)
type bits = bytes
let blank capacity = Bytes.make ((int capacity / 64 + 1) * 8) '\000'
let[@inline] has x k = Bytes.get_uint8 x (int k lsr 3) land (1 lsl (int k land 7)) <> 0
let same x y = assert (Bytes.length x = Bytes.length y); Bytes.equal x y
let[@inline] word x i = Bytes.get_int64_ne x (8 * i)
let minus x y =
  let z = Bytes.copy x in
  for i = 0 to Bytes.length x / 8 - 1 do
    Bytes.set_int64_ne z (8 * i) (Int64.logand (word x i) (Int64.lognot (word y i)))
  done;
  z
let members below x =
  let rec down k found =
    if k < 0 then found
    else if k land 63 = 63 && word x (k / 64) = 0L then down (k - 64) found
    else down (k - 1) (if has x (nat k) then nat k :: found else found) in
  down (int below - 1) []
let rec put x value = function
  | [] -> ()
  | k :: rest ->
      let at = int k lsr 3 and bit = int k land 7 in
      Bytes.set_uint8 x at (Bytes.get_uint8 x at land lnot (1 lsl bit) lor (value lsl bit));
      put x value rest
let edit x edits = let y = Bytes.copy x in List.iter (fun (off, on) -> put y 0 off; put y 1 on) edits; y
