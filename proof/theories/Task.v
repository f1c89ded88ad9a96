(* Planning tasks, what a plan is, and what it costs. The theorems are stated in
   these terms, so a reader must trust this file. It follows package sas,
   without names and mutex hints. *)

From Coq Require Export Arith Bool List.
Export ListNotations.

(* A variable and one of its values. *)
Notation fact := (nat * nat)%type.

Record effect := { conditions : list fact; variable : nat; old : option nat; new : nat }.
Record operator := { prevail : list fact; effects : list effect; price : nat }.
Record task := {
  variable_count : nat;
  domain : nat -> nat; (* how many values a variable has *)
  layer : nat -> nat; (* one more than the file's axiom layer, so 0 unless the variable is derived *)
  init : nat -> nat; (* for a derived variable, its default *)
  goal : list fact;
  operator_count : nat;
  operator_at : nat -> operator;
  axioms : list effect; (* whose old values count for nothing *)
  metric : bool
}.

Definition variables (T : task) := seq 0 (variable_count T).
Definition indices (T : task) := seq 0 (operator_count T).
Definition size (T : task) (v : nat) := if v <? variable_count T then domain T v else 0.
Definition derived (T : task) (v : nat) := 0 <? layer T v.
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
  && forallb (fun e => forallb (in_range T) (sets e :: conditions e) && negb (derived T (variable e))) (effects o)
  && distinct (map variable (filter unconditional (effects o))).

(* An axiom derives the value that is not the default. It reads no higher layer, and no default in its own. *)
Definition well_formed_axiom (T : task) (x : effect) :=
  let own := layer T (variable x) in
  derived T (variable x)
  && forallb (fun f => in_range T f
                       && ((layer T (fst f) <? own) || (layer T (fst f) =? own) && negb (snd f =? init T (fst f))))
             (sets x :: conditions x).

Definition well_formed (T : task) :=
  forallb (fun v => in_range T (v, init T v) && (negb (derived T v) || (size T v =? 2))) (variables T)
  && forallb (in_range T) (goal T)
  && distinct (map fst (goal T))
  && forallb (fun i => well_formed_operator T (operator_at T i)) (indices T)
  && forallb (well_formed_axiom T) (axioms T).

(** * Effects *)

Definition state := nat -> nat.

Definition holds (s : state) (f : fact) := s (fst f) =? snd f.
Definition all_hold (s : state) (facts : list fact) := forallb (holds s) facts.

(* Conditions are read in the state before, and a later effect overwrites an earlier one. *)
Definition fire (before next : state) (e : effect) : state :=
  fun v => if (variable e =? v) && all_hold before (conditions e) then new e else next v.

Definition apply (o : operator) (s : state) : state := fold_left (fire s) (effects o) s.

(** * Axioms *)

Fixpoint insert (x : nat) (ascending : list nat) :=
  match ascending with
  | [] => [x]
  | y :: rest => if x <? y then x :: ascending else if x =? y then ascending else y :: insert x rest
  end.

(* The axioms of each layer, lowest first. *)
Definition strata (T : task) : list (list effect) :=
  map (fun l => filter (fun x => layer T (variable x) =? l) (axioms T))
      (fold_left (fun layers x => insert (layer T (variable x)) layers) (axioms T) []).

Definition reset (T : task) (s : state) : state :=
  fold_left (fun u x v => if variable x =? v then init T v else u v) (axioms T) s.

Definition sweep (stratum : list effect) (s : state) := fold_left (fun u => fire u u) stratum s.

(* The least fixpoint. Until it is reached, each sweep derives another head; see [axioms_are_met]. *)
Definition saturate (s : state) (stratum : list effect) := Nat.iter (length stratum) (sweep stratum) s.

Definition derive (T : task) (s : state) := fold_left saturate (strata T) (reset T s).

(** * Plans *)

Definition initial (T : task) := derive T (init T).
Definition successor (T : task) (s : state) (i : nat) := derive T (apply (operator_at T i) s).

Definition applicable (T : task) (s : state) (i : nat) :=
  (i <? operator_count T) && all_hold s (precondition (operator_at T i)).

Fixpoint execute (T : task) (s : state) (plan : list nat) : option state :=
  match plan with
  | [] => Some s
  | i :: rest => if applicable T s i then execute T (successor T s i) rest else None
  end.

Definition solves (T : task) (s : state) (plan : list nat) :=
  match execute T s plan with
  | Some last => all_hold last (goal T)
  | None => false
  end.

Definition is_plan (T : task) (plan : list nat) := solves T (initial T) plan.

Definition cost (T : task) (i : nat) := if metric T then price (operator_at T i) else 1.
Definition plan_cost (T : task) (plan : list nat) := list_sum (map (cost T) plan).
