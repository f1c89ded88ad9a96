(* Small cases, computed by Coq itself from the definitions that a reader must trust. *)

From Strata Require Import Reference.

Definition sets_if conditions v x := {| conditions := conditions; variable := v; old := None; new := x |}.

(* One variable, initially 0, and one operator that takes it from 0 to 1 at the price 5. *)
Definition switch := {|
  variable_count := 1; domain := fun _ => 2; layer := fun _ => 0; init := fun _ => 0; goal := [(0, 1)];
  operator_count := 1;
  operator_at := fun _ =>
    {| prevail := []; effects := [{| conditions := []; variable := 0; old := Some 0; new := 1 |}]; price := 5 |};
  axioms := []; metric := true
|}.

Example switch_plans : map (is_plan switch) [[]; [0]; [0; 0]; [1]] = [false; true; false; false].
Proof. reflexivity. Qed.

Example switch_cost : plan_cost switch [0] = 5.
Proof. reflexivity. Qed.

Example switch_formula :
  option_map clauses_of (encode switch 1)
  = Some [[yes 3]; [no 5]; [no 4]; [yes 6]; [no 1; yes 3]; [no 1; no 5]; [no 1; no 4]; [no 1; yes 6];
          [yes 3; no 4]; [no 3; yes 4; yes 1]; [yes 5; no 6; yes 1]; [no 5; yes 6]].
Proof. reflexivity. Qed.

Example switch_decodes : decode switch 1 [yes 1; yes 3; no 4; no 5; yes 6] = Some [0].
Proof. reflexivity. Qed.

(* The switch with three derived variables: 1 and 2 support each other, 2 follows from
   the switch, and 3 says in a higher layer that 1 is false. *)
Definition circuit := {|
  variable_count := 4; domain := fun _ => 2; layer := fun v => nth v [0; 1; 1; 2] 0; init := fun _ => 0; goal := [];
  operator_count := 1; operator_at := operator_at switch;
  axioms := [sets_if [(1, 0)] 3 1; sets_if [(2, 1)] 1 1; sets_if [(1, 1)] 2 1; sets_if [(0, 1)] 2 1]; metric := false
|}.

Example circuit_is_well_formed : well_formed circuit = true.
Proof. reflexivity. Qed.

Example no_head_supports_itself : map (initial circuit) [0; 1; 2; 3] = [0; 0; 0; 1].
Proof. reflexivity. Qed.

Example heads_are_derived_anew : map (successor circuit (initial circuit) 0) [0; 1; 2; 3] = [1; 1; 1; 0].
Proof. reflexivity. Qed.
