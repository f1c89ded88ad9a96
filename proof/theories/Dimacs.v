(* Formulas and models as a SAT solver reads and prints them. Only the theorems
   about encode and decode ask for trust in this file. *)

From Coq Require Import Arith Bool List.

(* A literal is a sign, true for plus, and the number of a variable. *)
Definition cnf := list (list (bool * nat)).

Definition same_literal (l k : bool * nat) := eqb (fst l) (fst k) && (snd l =? snd k).

(* A model lists true literals. It need not mention every variable. *)
Definition listed (model : list (bool * nat)) (l : bool * nat) := existsb (same_literal l) model.

Definition is_model (model : list (bool * nat)) (F : cnf) :=
  forallb (fun l => negb (listed model (negb (fst l), snd l))) model && forallb (existsb (listed model)) F.

Definition satisfiable (F : cnf) := exists model, is_model model F = true.

(* A formula comes in parts, so that it need never be in memory whole. *)
Record formula := { highest_variable : nat; part_count : nat; part : nat -> cnf }.

Definition clauses_of (f : formula) : cnf := flat_map (part f) (seq 0 (part_count f)).
