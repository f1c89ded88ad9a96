(* Small cases, computed by Coq itself. They show that the theorems' hypotheses
   can be met, and that the checks can refuse. *)

From Coq Require Import ZArith.
From Strata Require Import Reference Certificate.

(* One variable, initially 0, and one operator that takes it from 0 to 1. *)
Definition switch (values wanted : nat) := {|
  sizes := [values]; init := [0]; goal := [(0, wanted)];
  operators := [{| prevail := []; effects := [{| conditions := []; variable := 0; old := Some 0; new := 1 |}] |}]
|}.

Definition listing never omitted := {| never_atoms := never; mutex_groups := []; omitted_operators := omitted |}.

Example switch_is_covered : well_formed (switch 2 1) && in_fragment (switch 2 1) = true.
Proof. reflexivity. Qed.

Example switch_plans : map (is_plan (switch 2 1)) [[]; [0]; [0; 0]; [1]] = [false; true; false; false].
Proof. reflexivity. Qed.

Example switch_formula :
  reference_formula (switch 2 1) 1
  = [[3]; [-5]; [-4]; [6]; [-1; 3]; [-1; -5]; [-1; -4]; [-1; 6]; [3; -4]; [-3; 4; 1]; [5; -6; 1]; [-5; 6]]%Z.
Proof. reflexivity. Qed.

Example switch_decodes : decode (switch 2 1) 1 [1; 3; -4; -5; 6]%Z = Some [0].
Proof. reflexivity. Qed.

Example switch_needs_an_action : certificate_formula (switch 2 1) Sequential (listing [] []) 0 0 = Some [[1]; [-1]]%Z.
Proof. reflexivity. Qed.

Example needed_operator_stays : certificate_formula (switch 2 1) Sequential (listing [] [0]) 1 1 = None.
Proof. reflexivity. Qed.

Example third_value_is_excluded : goal_excluded (switch 3 2) (listing [2] []) = true.
Proof. reflexivity. Qed.

Example second_value_is_not : goal_excluded (switch 3 1) (listing [1] []) = false.
Proof. reflexivity. Qed.
