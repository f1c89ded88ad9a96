(* Formulas and models as a SAT solver reads and prints them. A reader must
   trust this file. *)

From Coq Require Import Bool List ZArith.

Definition cnf := list (list Z).

(* A model lists true literals. It need not mention every variable. *)
Definition listed (model : list Z) (literal : Z) := existsb (Z.eqb literal) model.

Definition is_model (model : list Z) (formula : cnf) :=
  forallb (fun literal => negb (listed model (- literal))) model
  && forallb (existsb (listed model)) formula.

Definition satisfiable (formula : cnf) := exists model, is_model model formula = true.
