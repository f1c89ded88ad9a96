(* One step of the checker's lower-bound formula (cert/step.go), clause for
   clause as docs/certificate-format.md lists it. This file only defines it. *)

From Strata Require Export Chain Order Serialize.

(* An effect, and the variable that is true just if it fires. *)
Notation trigger := (effect * nat)%type.

Definition tests_or_undoes (o : operator) (v : nat) :=
  tests o v || existsb (fun a => (fst a =? v) && may_undo o a) (precondition o).
Definition writes (o : operator) (v : nat) := existsb (fun e => variable e =? v) (effects o).
Definition mentions (o : operator) :=
  nodup Nat.eq_dec (map fst (precondition o) ++ flat_map (fun e => variable e :: map fst (conditions e)) (effects o)).

(* An effect without conditions shares its operator's variable. The others take those from k on. *)
Fixpoint label (own k : nat) (es : list effect) : list trigger :=
  match es with
  | [] => []
  | e :: rest => if unconditional e then (e, own) :: label own k rest else (e, k) :: label own (S k) rest
  end.

(* The variables of the kept operators and their effects, and where each task variable and atom occurs. *)
Record cast := {
  own : nat -> nat;
  triggers : nat -> list trigger;
  users : nat -> list nat;
  setters : fact -> list trigger;
  cast_size : nat
}.

Definition cast_of (T : task) (kept : list nat) (state_size : nat) :=
  let count := operator_count T in
  let is_kept := bits_of count kept in
  let owns := numbering_of (fun i => if has is_kept i then 1 else 0) count in
  let conditional i := length (filter (fun e => negb (unconditional e)) (effects (operator_at T i))) in
  let firings := numbering_of (fun i => if has is_kept i then conditional i else 0) count in
  let own i := state_size + first owns i in
  let triggers := cache count (fun i =>
    label (own i) (state_size + total owns + first firings i) (by_variable (effects (operator_at T i)))) in
  let N := atom_numbering T in
  let setters := group_by (fun t : trigger => [number N (sets (fst t))]) (flat_map triggers kept) in
  {| own := own; triggers := triggers; users := group_by (fun i => mentions (operator_at T i)) kept;
     setters := fun a => setters (number N a); cast_size := state_size + total owns + total firings |}.

(* A variable with two values takes one symbol. *)
Definition is_negation (T : task) (a : fact) := (size T (fst a) =? 2) && (snd a =? 1).
Definition atom_literal (T : task) (after : bool) (a : fact) :=
  if is_negation T a then no (Atom after (fst a, 0)) else yes (Atom after a).

Section Bound.
  Variables (T : task) (sem : semantics) (never : list fact) (mutexes : list (list fact)) (kept : list nat) (C : cast).
  Notation op := (operator_at T).
  Notation now := (atom_literal T false).
  Notation next := (atom_literal T true).

  Definition chosen (i : nat) := yes (Helper (own C i)).
  Definition firing (t : trigger) := yes (Helper (snd t)).
  Definition triggers_on (i v : nat) := filter (fun t => variable (fst t) =? v) (triggers C i).

  (** * Operators *)

  Definition firing_gates (i : nat) :=
    map (fun t => (snd t, Given (fun s step => contains step i && all_hold s (conditions (fst t)))))
        (filter (fun t => negb (unconditional (fst t))) (triggers C i)).

  Definition operator_gates :=
    map (fun i => (own C i, Given (fun _ step => contains step i))) kept ++ flat_map firing_gates kept.

  Definition precondition_clauses (i : nat) (a : fact) : clauses symbol :=
    [opposite (chosen i); now a] :: if may_undo (op i) a then [] else [[opposite (chosen i); next a]].

  Definition firing_clauses (i : nat) (t : trigger) : clauses symbol :=
    if unconditional (fst t) then [] else
      let needs := chosen i :: map now (ascending_facts (conditions (fst t))) in
      map (fun l => [opposite (firing t); l]) needs ++ [firing t :: map opposite needs].

  (* Of the effects on one variable that fire, the last wins. *)
  Fixpoint effect_clauses (ts : list trigger) : clauses symbol :=
    match ts with
    | [] => []
    | t :: later =>
        (opposite (firing t) :: next (sets (fst t))
         :: map firing (filter (fun other => rivals (sets (fst other)) (sets (fst t))) later))
        :: effect_clauses later
    end.

  Definition operator_clauses (i : nat) :=
    flat_map (precondition_clauses i) (ascending_facts (precondition (op i)))
    ++ flat_map (firing_clauses i) (triggers C i)
    ++ effect_clauses (triggers C i).

  Definition frame_clause (a : fact) := now a :: opposite (next a) :: map firing (setters C a).

  Definition value_clauses (v : nat) (b : builder) :=
    if size T v =? 2 then b else at_most_one next [] (values T v) (emit [map next (values T v)] b).

  (** * Interference *)

  Definition is_conditional (v : nat) :=
    existsb (fun i => tests (op i) v || negb (forallb unconditional (on_variable v (effects (op i))))) (users C v).

  Definition plain_interference (v : nat) :=
    at_most_one chosen
      (filter (fun i => writes (op i) v && negb (tests_or_undoes (op i) v)) (users C v))
      (filter (fun i => tests_or_undoes (op i) v) (users C v)).

  Definition guard_chain (v : nat) (changes : symbol) (order : list nat) :=
    chain (fun i => if tests_or_undoes (op i) v then Some [opposite (chosen i); no changes] else None)
          (fun i => map firing (triggers_on i v)) order [].

  Definition conditional_clauses (v : nat) (changes : symbol) (b : builder) :=
    let b := emit (map (fun a => [opposite (now a); next a; yes changes]) (values T v)) b in
    guard_chain v changes (rev (users C v)) (guard_chain v changes (users C v) b).

  Definition interference (v : nat) (b : builder) :=
    if is_conditional v
    then conditional_clauses v (Helper (free b)) (define (Given (fun s step => negb (after T s step v =? s v))) b)
    else plain_interference v b.

  Definition write_step (b : builder) :=
    let b := for_all (fun i => emit (operator_clauses i)) kept b in
    let b := emit (map frame_clause (atoms T)) b in
    let b := for_all value_clauses (variables T) b in
    let b := emit (units (map (fun a => opposite (next a)) never)) b in
    let b := for_all (at_most_one next []) mutexes b in
    match sem with
    | Sequential => at_most_one chosen [] kept b
    | ForallSteps => for_all interference (variables T) b
    end.

  Definition bound_step := write_step {| free := cast_size C; gates := rev operator_gates; emitted := [] |}.
End Bound.
