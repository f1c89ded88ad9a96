(* The checker's lower-bound formula (cert/step.go, chain.go and formula.go),
   clause for clause as docs/certificate-format.md lists it. This file only
   defines it. *)

From Strata Require Export Chain Pruning.

(* What a chain gathers: atoms of the next time, operators and effects. *)
Inductive member := NextAtom (a : fact) | InStep (i : nat) | Fired (i : nat) (ke : nat * effect).
Inductive chain_name := ValuesOf (v : nat) | Group (g : nat) | Forward (v : nat) | Backward (v : nat) | AllOperators.

(* The variables of one step. A symbol carries all that its meaning depends on;
   k and the name only keep it apart from others with the same meaning. *)
Inductive symbol :=
| Holds (a : fact)
| Chosen (i : nat)
| Fires (i k : nat) (e : effect)
| Changes (v : nat)
| Link (k : nat) (name : chain_name) (gathers : list member).

Inductive step_symbol := Now (x : symbol) | Next (a : fact).

Definition symbol_equal (x y : symbol) : {x = y} + {x <> y}.
Proof. repeat first [apply Nat.eq_dec | decide equality]. Defined.

Definition effects_on (o : operator) (v : nat) := numbered (on_variable v (effects o)).
Definition writes (o : operator) (v : nat) := existsb (fun e => variable e =? v) (effects o).
Definition guards (o : operator) (v : nat) :=
  tests o v || existsb (fun a => (fst a =? v) && may_undo o a) (precondition o).

Section Bound.
  Variables (T : task) (sem : semantics) (I : invariants) (omitted : list nat).
  Notation op := (operator_at T).
  Notation kept := (kept T omitted).

  (* A variable with two values takes one symbol. *)
  Definition is_negation (a : fact) := (size T (fst a) =? 2) && (snd a =? 1).
  Definition own_atoms := filter (fun a => negb (is_negation a)) (atoms T).

  Definition atom_literal {A} (name : fact -> A) (a : fact) :=
    if is_negation a then no (name (fst a, 0)) else yes (name a).

  Definition now := atom_literal (fun a => Now (Holds a)).
  Definition next := atom_literal Next.
  Definition chosen (i : nat) := yes (Now (Chosen i)).

  (** * Operators *)

  Definition firing (i : nat) (ke : nat * effect) :=
    if unconditional (snd ke) then chosen i else yes (Now (Fires i (fst ke) (snd ke))).

  Definition precondition_clauses (i : nat) (a : fact) : clauses step_symbol :=
    [opposite (chosen i); now a] :: if may_undo (op i) a then [] else [[opposite (chosen i); next a]].

  Definition firing_clauses (i : nat) (ke : nat * effect) : clauses step_symbol :=
    if unconditional (snd ke) then [] else
      let needs := chosen i :: map now (ascending T (conditions (snd ke))) in
      map (fun l => [opposite (firing i ke); l]) needs ++ [firing i ke :: map opposite needs].

  (* Of the effects on one variable that fire, the last wins. *)
  Fixpoint effect_clauses (i : nat) (es : list (nat * effect)) : clauses step_symbol :=
    match es with
    | [] => []
    | ke :: later =>
        (opposite (firing i ke) :: next (sets (snd ke))
         :: map (firing i) (filter (fun other => negb (new (snd other) =? new (snd ke))) later))
        :: effect_clauses i later
    end.

  Definition operator_clauses (i : nat) :=
    flat_map (precondition_clauses i) (ascending T (precondition (op i)))
    ++ flat_map (firing_clauses i) (flat_map (effects_on (op i)) (variables T))
    ++ flat_map (fun v => effect_clauses i (effects_on (op i) v)) (variables T).

  Definition setters (a : fact) :=
    flat_map (fun i => map (firing i) (filter (fun ke => new (snd ke) =? snd a) (effects_on (op i) (fst a)))) kept.

  Definition frame_clause (a : fact) := now a :: opposite (next a) :: setters a.

  (** * Chains *)

  Definition member_literal (x : member) :=
    match x with NextAtom a => next a | InStep i => chosen i | Fired i ke => firing i ke end.

  Definition named_chain {Item} (name : chain_name) :=
    chain (Item := Item) member_literal (fun k seen => Now (Link k name seen)).

  Definition at_most_one (name : chain_name) (others members : list member) :=
    named_chain name (fun x => Some [opposite (member_literal x)]) (fun x => [x]) others members.

  Definition value_clauses (v : nat) :=
    if size T v =? 2 then [] else map next (values T v) :: at_most_one (ValuesOf v) [] (map NextAtom (values T v)).

  Definition invariant_clauses :=
    units (map (fun a => opposite (next a)) (never I))
    ++ flat_map (fun g => at_most_one (Group (fst g)) [] (map NextAtom (snd g))) (numbered (mutexes I)).

  (** * Interference *)

  Definition is_conditional (v : nat) :=
    existsb (fun i => tests (op i) v || negb (forallb unconditional (on_variable v (effects (op i))))) kept.

  Definition plain_interference (v : nat) :=
    at_most_one (Forward v)
      (map InStep (filter (fun i => writes (op i) v && negb (guards (op i) v)) kept))
      (map InStep (filter (fun i => guards (op i) v) kept)).

  Definition guard_chain (name : chain_name) (v : nat) (order : list nat) :=
    named_chain name
      (fun i => if guards (op i) v then Some [opposite (chosen i); no (Now (Changes v))] else None)
      (fun i => map (Fired i) (effects_on (op i) v)) [] order.

  Definition conditional_interference (v : nat) :=
    map (fun a => [opposite (now a); next a; yes (Now (Changes v))]) (values T v)
    ++ guard_chain (Forward v) v kept
    ++ guard_chain (Backward v) v (rev kept).

  Definition interference_clauses :=
    match sem with
    | Sequential => at_most_one AllOperators [] (map InStep kept)
    | ForallSteps =>
        flat_map (fun v => if is_conditional v then conditional_interference v else plain_interference v) (variables T)
    end.

  Definition bound_step : clauses step_symbol :=
    flat_map operator_clauses kept
    ++ map frame_clause (atoms T)
    ++ flat_map value_clauses (variables T)
    ++ invariant_clauses
    ++ interference_clauses.

  (** * Unrolling *)

  Definition at_time (t : nat) (x : step_symbol) : nat * symbol :=
    match x with Now y => (t, y) | Next a => (S t, Holds a) end.

  Definition bound_clauses (layers horizon : nat) : clauses (nat * symbol) :=
    let step := bound_step in
    units (map (fun a => (holds (initial T) a, (0, Holds a))) own_atoms)
    ++ flat_map (fun t => rename (at_time t) step) (seq 0 layers)
    ++ units (map (atom_literal (fun a => (horizon, Holds a))) (ascending T (goal T))).

  (* The checker numbers a new variable just before the first clause that holds it. *)
  Definition symbol_table (F : clauses (nat * symbol)) :=
    first_occurrences symbol_equal (map Holds own_atoms ++ map Chosen kept ++ map snd (symbols F)).

  Definition bound_number (table : list symbol) : nat * symbol -> nat :=
    let width := length table in
    fun x => position symbol_equal (snd x) table + fst x * width.

  Definition bound_formula (layers horizon : nat) : cnf :=
    let F := bound_clauses layers horizon in
    dimacs (rename (bound_number (symbol_table F)) F).
End Bound.
