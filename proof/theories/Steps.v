(* Steps of several operators, for tasks without axioms, as
   docs/certificate-format.md defines them. Only the theorems that count steps,
   and not actions, ask for trust in this file. *)

From Strata Require Export Task.

Inductive semantics := ForallSteps | Sequential.

(* The value that effects give a variable: that of the last one that fires. *)
Fixpoint gives (s : state) (es : list effect) (v : nat) : option nat :=
  match es with
  | [] => None
  | e :: later =>
      match gives s later v with
      | Some x => Some x
      | None => if (variable e =? v) && all_hold s (conditions e) then Some (new e) else None
      end
  end.

Definition tests (o : operator) (v : nat) :=
  existsb (fun e => existsb (fun c => fst c =? v) (conditions e)) (effects o).
Definition reads (o : operator) (v : nat) := existsb (fun a => fst a =? v) (precondition o) || tests o v.

Record independent (s : state) (o p : operator) : Prop := {
  same_values : forall v x y, gives s (effects o) v = Some x -> gives s (effects p) v = Some y -> x = y;
  reads_unchanged : forall v x, gives s (effects o) v = Some x -> reads p v = true -> x = s v
}.

(* Only a forall-step may hold two operators. Any step may be empty. *)
Record is_step (T : task) (sem : semantics) (s : state) (step : list nat) : Prop := {
  step_is_set : NoDup step;
  step_applicable : forall i, In i step -> applicable T s i = true;
  step_independent : forall i j, In i step -> In j step -> i <> j ->
    sem = ForallSteps /\ independent s (operator_at T i) (operator_at T j)
}.

Definition after (T : task) (s : state) (step : list nat) : state :=
  fold_left (fun next i => fold_left (fire s) (effects (operator_at T i)) next) step s.

Fixpoint state_at (T : task) (start : state) (steps : nat -> list nat) (time : nat) : state :=
  match time with
  | 0 => start
  | S t => after T (state_at T start steps t) (steps t)
  end.

Definition runs (T : task) (sem : semantics) (steps : nat -> list nat) (horizon : nat) :=
  forall t, t < horizon -> is_step T sem (state_at T (initial T) steps t) (steps t).

Definition reaches_goal (T : task) (sem : semantics) (steps : nat -> list nat) (horizon : nat) :=
  runs T sem steps horizon /\ all_hold (state_at T (initial T) steps horizon) (goal T) = true.

Definition solvable_in (T : task) (sem : semantics) (horizon : nat) :=
  exists steps, reaches_goal T sem steps horizon.

(** * The task whose steps a certificate counts *)

(* Different values of one variable. *)
Definition rivals (a b : fact) := (fst a =? fst b) && negb (snd a =? snd b).

Definition on_variable (v : nat) (es : list effect) := filter (fun e => variable e =? v) es.

(* "p if not p" becomes "p", where the variable has two values and no other effect. *)
Definition simplify_effect (T : task) (o : operator) (e : effect) :=
  if (size T (variable e) =? 2) && (length (on_variable (variable e) (effects o)) =? 1)
  then {| conditions := filter (fun c => negb (rivals c (sets e))) (conditions e);
          variable := variable e; old := old e; new := new e |}
  else e.

Definition simplify_operator (T : task) (o : operator) :=
  {| prevail := prevail o; effects := map (simplify_effect T o) (effects o); price := price o |}.

Definition with_operators (T : task) (at_index : nat -> operator) :=
  {| variable_count := variable_count T; domain := domain T; layer := layer T; init := init T; goal := goal T;
     operator_count := operator_count T; operator_at := at_index; axioms := axioms T; metric := metric T |}.

Definition simplify (T : task) := with_operators T (fun i => simplify_operator T (operator_at T i)).
