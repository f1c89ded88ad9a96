(* Planning tasks, and what a plan is. The theorems are stated in these terms,
   so a reader must trust this file. It follows package sas, without names,
   costs, mutex hints and derived variables. *)

From Coq Require Export Arith Bool List.
Export ListNotations.

(* A variable and one of its values. *)
Notation fact := (nat * nat)%type.

Record effect := { conditions : list fact; variable : nat; old : option nat; new : nat }.
Record operator := { prevail : list fact; effects : list effect }.
Record task := {
  sizes : list nat; (* how many values each variable has *)
  init : list nat;
  goal : list fact;
  operators : list operator
}.

Definition size (T : task) (v : nat) := nth v (sizes T) 0.
Definition operator_at (T : task) (i : nat) := nth i (operators T) {| prevail := []; effects := [] |}.
Definition sets (e : effect) : fact := (variable e, new e).

Definition precondition (o : operator) : list fact :=
  prevail o ++ flat_map (fun e => match old e with Some x => [(variable e, x)] | None => [] end) (effects o).

(** * Well-formedness *)

Definition in_range (T : task) (f : fact) := snd f <? size T (fst f).
Definition unconditional (e : effect) := match conditions e with [] => true | _ => false end.

Fixpoint distinct (l : list nat) :=
  match l with
  | [] => true
  | x :: rest => negb (existsb (Nat.eqb x) rest) && distinct rest
  end.

Definition well_formed_operator (T : task) (o : operator) :=
  forallb (in_range T) (precondition o)
  && forallb (fun e => in_range T (sets e) && forallb (in_range T) (conditions e)) (effects o)
  && distinct (map variable (filter unconditional (effects o))).

Definition well_formed (T : task) :=
  (length (init T) =? length (sizes T))
  && forallb (fun v => in_range T (v, nth v (init T) 0)) (seq 0 (length (sizes T)))
  && forallb (in_range T) (goal T)
  && distinct (map fst (goal T))
  && forallb (well_formed_operator T) (operators T).

(* Different values of one variable. *)
Definition rivals (a b : fact) := (fst a =? fst b) && negb (snd a =? snd b).

(* The tasks that the reference encoding is defined for. *)
Definition in_fragment (T : task) :=
  forallb (fun o => forallb unconditional (effects o)
                    && negb (existsb (fun a => existsb (rivals a) (precondition o)) (precondition o)))
          (operators T).

(** * Execution *)

Definition state := nat -> nat.

Definition initial (T : task) : state := fun v => nth v (init T) 0.
Definition holds (s : state) (f : fact) := s (fst f) =? snd f.
Definition all_hold (s : state) (facts : list fact) := forallb (holds s) facts.

(* Conditions are read in the state before, and a later effect overwrites an earlier one. *)
Definition fire (before next : state) (e : effect) : state :=
  fun v => if (variable e =? v) && all_hold before (conditions e) then new e else next v.

Definition apply (o : operator) (s : state) : state := fold_left (fire s) (effects o) s.

Definition applicable (T : task) (s : state) (i : nat) :=
  (i <? length (operators T)) && all_hold s (precondition (operator_at T i)).

Fixpoint execute (T : task) (s : state) (plan : list nat) : option state :=
  match plan with
  | [] => Some s
  | i :: rest => if applicable T s i then execute T (apply (operator_at T i) s) rest else None
  end.

Definition is_plan (T : task) (plan : list nat) :=
  match execute T (initial T) plan with
  | Some s => all_hold s (goal T)
  | None => false
  end.
