(* The reference encoding of Abdulaziz and Kurz, "Formally Verified SAT-Based AI
   Planning" (AAAI 2023), and its decoder. This file only defines them. *)

From Strata Require Export Clauses Serialize.

Inductive timed := Operator (i time : nat) | Atom (a : fact) (time : nat).

Definition adds (o : operator) (a : fact) := among (map sets (effects o)) a.
Definition deletes := may_undo.
Definition interfere (o p : operator) :=
  existsb (deletes o) (precondition p) || existsb (deletes p) (precondition o).

Section Reference.
  Variable T : task.

  (* Each fact's atom is true, and its variable's other atoms are false. *)
  Definition describe (facts : list fact) (t : nat) : list (literal timed) :=
    flat_map (fun f => map (fun a => (snd a =? snd f, Atom a t)) (values T (fst f))) facts.

  Definition initial_facts := map (fun v => (v, initial T v)) (variables T).

  Definition consequences (t i : nat) : clauses timed :=
    let o := operator_at T i in
    map (fun l => [no (Operator i t); l])
        (describe (nodup fact_equal (precondition o)) t ++ describe (map sets (effects o)) (S t)).

  Definition one_of (p : operator -> bool) (t : nat) :=
    map (fun i => yes (Operator i t)) (filter (fun i => p (operator_at T i)) (indices T)).

  Definition explanations (t : nat) (a : fact) : clauses timed :=
    [ yes (Atom a t) :: no (Atom a (S t)) :: one_of (fun o => adds o a) t;
      no (Atom a t) :: yes (Atom a (S t)) :: one_of (fun o => deletes o a) t ].

  Definition exclusions (t i : nat) : clauses timed :=
    map (fun j => [no (Operator i t); no (Operator j t)])
        (filter (fun j => (i <? j) && interfere (operator_at T i) (operator_at T j)) (indices T)).

  Definition reference_step (t : nat) : clauses timed :=
    flat_map (consequences t) (indices T)
    ++ flat_map (explanations t) (atoms T)
    ++ flat_map (exclusions t) (indices T).

  Definition reference_clauses (h : nat) : clauses timed :=
    units (describe initial_facts 0) ++ units (describe (goal T) h) ++ flat_map reference_step (seq 0 h).

  (* One less than the symbol's DIMACS number. *)
  Definition reference_number (h : nat) : timed -> nat :=
    let all := atoms T in
    fun symbol =>
      match symbol with
      | Operator i t => t + i * S h
      | Atom a t => t + (length (operators T) + position fact_equal a all) * S h
      end.

  Definition reference_formula (h : nat) : cnf := dimacs (rename (reference_number h) (reference_clauses h)).

  Definition true_operators (m : timed -> bool) (t : nat) := filter (fun i => m (Operator i t)) (indices T).

  Definition decode (h : nat) (model : list BinNums.Z) : option (list nat) :=
    let number := reference_number h in
    if is_model model (reference_formula h)
    then Some (in_order (true_operators (fun symbol => assignment model (number symbol))) h)
    else None.
End Reference.
