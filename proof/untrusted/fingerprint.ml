(* The digest of a task. It only gives a clear message for the wrong task. *)

open Native
open Proved

let of_task task name_of =
  let text = Buffer.create 65536 and numbering = atom_numbering task in
  let rec add n =
    if n < 128 then Buffer.add_uint8 text n else (Buffer.add_uint8 text (n land 127 lor 128); add (n lsr 7)) in
  let list numbers = add (List.length numbers); List.iter add numbers in
  let atom fact = int (number numbering fact) in
  let atoms facts = list (List.sort_uniq Int.compare (List.rev_map atom facts)) in
  list (map (fun v -> int (numbering.first v)) (seq zero (succ task.variable_count)));
  list (map (fun v -> atom (v, task.init v)) (variables task));
  atoms task.goal;
  indices task |> List.iter (fun i ->
      let o = simplify_operator task (task.operator_at i) in
      Buffer.add_string text (String.concat " " (Input.words (name_of i)) ^ "\n");
      add (int (cost task i));
      atoms (precondition o);
      add (List.length o.effects);
      List.iter (fun e -> atoms e.conditions; add (atom (sets e))) (by_variable o.effects));
  List.iter (fun x -> atoms x.conditions; atoms [ sets x ]) task.axioms;
  Sha256.hex text
