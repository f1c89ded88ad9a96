(* The reference encoding of Abdulaziz and Kurz, "Formally Verified SAT-Based AI
   Planning" (AAAI 2023), and its decoder. This file only defines them. *)

From Strata Require Export Clauses Serialize.

Inductive timed := Operator (i time : nat) | Atom (a : fact) (time : nat).

Definition adds (o : operator) (a : fact) := among (map sets (effects o)) a.
Definition deletes := may_undo.
Definition interfere (o p : operator) :=
  existsb (deletes o) (precondition p) || existsb (deletes p) (precondition o).

(* The tasks that the reference encoding is defined for. *)
Definition in_fragment_operator (o : operator) :=
  forallb unconditional (effects o) && negb (existsb (fun a => existsb (rivals a) (precondition o)) (precondition o)).

Definition in_fragment (T : task) :=
  match axioms T with [] => forallb (fun i => in_fragment_operator (operator_at T i)) (indices T) | _ => false end.

(* What all steps share: who sets each variable, and the later operators that interfere with each. *)
Record contacts := { writers : nat -> list nat; interferers : nat -> list nat }.

Definition contacts_of (T : task) :=
  let writes i := nodup Nat.eq_dec (map variable (effects (operator_at T i))) in
  let needs i := map fst (precondition (operator_at T i)) in
  let writers := group_by writes (indices T) in
  let readers := group_by needs (indices T) in
  let near i := ascending (filter (Nat.ltb i) (flat_map readers (writes i) ++ flat_map writers (needs i))) in
  {| writers := writers;
     interferers := cache (operator_count T) (fun i =>
       filter (fun j => interfere (operator_at T i) (operator_at T j)) (near i)) |}.

Section Reference.
  Variables (T : task) (C : contacts).

  (* Each fact's atom is true, and its variable's other atoms are false. *)
  Definition describe (facts : list fact) (t : nat) : list (literal timed) :=
    flat_map (fun f => map (fun a => (snd a =? snd f, Atom a t)) (values T (fst f))) facts.

  Definition initial_facts := let s := initial T in map (fun v => (v, s v)) (variables T).

  Definition consequences (t i : nat) : clauses timed :=
    let o := operator_at T i in
    map (fun l => [no (Operator i t); l])
        (describe (nodup fact_equal (precondition o)) t ++ describe (map sets (effects o)) (S t)).

  Definition one_of (p : operator -> fact -> bool) (a : fact) (t : nat) :=
    map (fun i => yes (Operator i t)) (filter (fun i => p (operator_at T i) a) (writers C (fst a))).

  Definition explanations (t : nat) (a : fact) : clauses timed :=
    [ yes (Atom a t) :: no (Atom a (S t)) :: one_of adds a t;
      no (Atom a t) :: yes (Atom a (S t)) :: one_of deletes a t ].

  Definition exclusions (t i : nat) : clauses timed :=
    map (fun j => [no (Operator i t); no (Operator j t)]) (interferers C i).

  Definition reference_step (t : nat) : clauses timed :=
    flat_map (consequences t) (indices T)
    ++ flat_map (explanations t) (atoms T)
    ++ flat_map (exclusions t) (indices T).

  Definition reference_part (h k : nat) : clauses timed :=
    match k with 0 => units (describe initial_facts 0) ++ units (describe (goal T) h) | S t => reference_step t end.

  Definition reference_clauses (h : nat) := flat_map (reference_part h) (seq 0 (S h)).

  Definition true_operators (m : timed -> bool) (t : nat) := filter (fun i => m (Operator i t)) (indices T).
End Reference.

Definition reference_number (T : task) (N : numbering) (h : nat) (symbol : timed) :=
  match symbol with
  | Operator i t => S (t + i * S h)
  | Atom a t => S (t + (operator_count T + number N a) * S h)
  end.

Definition reference_formula (T : task) (h : nat) :=
  let N := atom_numbering T in
  let C := contacts_of T in
  {| highest_variable := (operator_count T + total N) * S h;
     part_count := S h;
     part := fun k => rename (reference_number T N h) (reference_part T C h k) |}.

Definition encode (T : task) (h : nat) := if well_formed T && in_fragment T then Some (reference_formula T h) else None.

(* [listed], by a hash table. *)
Definition model_index (buckets : nat) (model : list (literal nat)) : literal nat -> bool :=
  let bucket := group_by (fun l : literal nat => [snd l mod buckets]) model in
  fun l => listed (bucket (snd l mod buckets)) l.

Definition decode (T : task) (h : nat) (model : list (literal nat)) : option (list nat) :=
  match encode T h with
  | None => None
  | Some f =>
      let N := atom_numbering T in
      let is_true := model_index (S (length model)) model in
      if forallb (fun l => negb (is_true (opposite l))) model
         && forallb (fun k => forallb (existsb is_true) (part f k)) (seq 0 (part_count f))
      then Some (in_order (true_operators T (fun symbol => is_true (yes (reference_number T N h symbol)))) h)
      else None
  end.
