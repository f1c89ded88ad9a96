(* What a certificate can claim, and what that means. A reader must trust this file. *)

From Strata Require Export Steps.

Inductive measure := Steps | Actions | Cost.

Inductive claim :=
| NoPlanWithin (sem : semantics) (horizon : nat)
| NoPlan
| NoPlanBelow (m : measure) (bound : nat)
| Optimal (m : measure) (bound : nat).

(* Some plan measures n. *)
Definition achievable (T : task) (m : measure) (n : nat) :=
  match m with
  | Steps => solvable_in (simplify T) ForallSteps n
  | Actions => exists plan, is_plan T plan = true /\ length plan = n
  | Cost => exists plan, is_plan T plan = true /\ plan_cost T plan = n
  end.

Definition is_true_of (T : task) (c : claim) :=
  match c with
  | NoPlanWithin sem horizon =>
      (forall n, solvable_in (simplify T) sem n -> horizon < n)
      /\ forall plan, is_plan T plan = true -> horizon < length plan
  | NoPlan => forall plan, is_plan T plan = false
  | NoPlanBelow m bound => forall n, achievable T m n -> bound <= n
  | Optimal m bound => achievable T m bound /\ forall n, achievable T m n -> bound <= n
  end.
