(* One theorem for each command, about the function that it runs. To read them, know
   Task.v, Steps.v, Claim.v and Dimacs.v. The functions themselves need no trust. *)

From Strata Require Export ReferenceDimacs Stratified Verify.

(** * The commands *)

(* Whatever the hash function and the evidence are. *)
Theorem verify_proves_claim : forall hash T claim evidence,
  verify hash T claim evidence = Ok tt -> well_formed T = true /\ is_true_of T claim.
Proof. exact verify_sound. Qed.

(* Each action is given as the list of the operators that have its name. *)
Theorem validate_decides : forall T limit actions,
  let reading plan := Forall2 (@In nat) plan actions in
  match validate T limit actions with
  | Valid cost => (exists plan, reading plan /\ is_plan T plan = true /\ plan_cost T plan = cost)
                  /\ forall plan, reading plan -> is_plan T plan = true -> cost <= plan_cost T plan
  | Invalid _ => forall plan, reading plan -> is_plan T plan = false
  | Undecided => True
  end.
Proof. exact validate_right. Qed.

Theorem encode_is_exact : forall T h f, encode T h = Some f ->
  (satisfiable (clauses_of f) <-> solvable_in T ForallSteps h)
  /\ (satisfiable (clauses_of f) -> exists plan, is_plan T plan = true)
  /\ (forall plan, is_plan T plan = true -> length plan <= h -> satisfiable (clauses_of f)).
Proof.
  intros T h f (WF & Fragment & ->)%encode_some. pose proof (fragment_plain _ Fragment) as Plain.
  pose proof (steps_satisfy_reference WF Fragment h) as Hcomplete.
  pose proof (model_gives_steps WF Fragment h) as Hsound.
  repeat split; [intros [model H%Hsound]; eexists; apply H|easy|intros [model H%Hsound]; eauto using steps_give_plan|].
  eauto using plan_gives_steps.
Qed.

Theorem decode_finds_plan : forall T h model,
  match encode T h, decode T h model with
  | Some f, Some plan => is_model model (clauses_of f) = true /\ is_plan T plan = true
  | Some f, None => is_model model (clauses_of f) = false
  | None, answer => answer = None
  end.
Proof. exact decode_cases. Qed.

(** * The definitions are what they seem *)

(* The sweeps of [derive] are enough. *)
Theorem axioms_are_met : forall T s x, well_formed T = true -> In x (axioms T) ->
  all_hold (derive T s) (conditions x) = true -> holds (derive T s) (sets x) = true.
Proof. intros T s x WF. now apply derive_meets. Qed.

Theorem plans_are_steps : forall T sem plan h,
  axioms T = [] -> is_plan T plan = true -> length plan <= h -> solvable_in T sem h.
Proof. intros T sem plan h Plain. now apply plan_gives_steps. Qed.

Theorem steps_are_plans : forall T sem h, axioms T = [] -> solvable_in T sem h -> exists plan, is_plan T plan = true.
Proof. intros T sem h Plain [steps H]. eauto using steps_give_plan. Qed.

Theorem simplify_keeps_plans : forall T plan, well_formed T = true -> is_plan (simplify T) plan = is_plan T plan.
Proof. intros. now apply simplified_plans. Qed.
