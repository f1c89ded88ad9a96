(* The main theorems. To read them, know Task.v, Dimacs.v and, for
   [solvable_in] and [simplify], Steps.v. The other functions need no trust. *)

From Strata Require Import ReferenceDimacs Certificate.

(** * Steps *)

Theorem plans_are_steps : forall T sem plan h,
  is_plan T plan = true -> length plan <= h -> solvable_in T sem h.
Proof. exact plan_gives_steps. Qed.

Theorem steps_are_plans : forall T sem h,
  solvable_in T sem h -> exists plan, is_plan T plan = true.
Proof. intros T sem h [steps H]. eauto using steps_give_plan. Qed.

(** * The reference encoding *)

Theorem reference_sound : forall T h model,
  well_formed T = true -> in_fragment T = true ->
  is_model model (reference_formula T h) = true ->
  exists plan, decode T h model = Some plan /\ is_plan T plan = true.
Proof.
  intros T h model WF Fragment (steps & H & E)%(model_gives_steps WF Fragment). eauto using steps_give_plan.
Qed.

Theorem reference_exact : forall T h,
  well_formed T = true -> in_fragment T = true ->
  satisfiable (reference_formula T h) <-> solvable_in T ForallSteps h.
Proof.
  intros T h WF Fragment. split; [|now apply steps_satisfy_reference].
  intros [model (steps & H & _)%(model_gives_steps WF Fragment)]. now exists steps.
Qed.

Theorem reference_complete : forall T h plan,
  well_formed T = true -> in_fragment T = true ->
  is_plan T plan = true -> length plan <= h -> satisfiable (reference_formula T h).
Proof. intros. apply reference_exact; eauto using plans_are_steps. Qed.

Theorem reference_lower_bound : forall T h plan,
  well_formed T = true -> in_fragment T = true ->
  ~ satisfiable (reference_formula T h) -> is_plan T plan = true -> h < length plan.
Proof. intros. apply Nat.nle_gt. intros Hshort. eauto using reference_complete. Qed.

(** * Certificates, with conditional effects too *)

Theorem simplify_keeps_plans : forall T plan,
  well_formed T = true -> is_plan (simplify T) plan = is_plan T plan.
Proof. intros. now apply simplified_plans. Qed.

Theorem certificate_bounds_steps : forall T sem facts layers h formula,
  certificate_formula T sem facts layers h = Some formula ->
  ~ satisfiable formula -> ~ solvable_in (simplify T) sem h.
Proof.
  unfold certificate_formula. intros T sem facts layers h formula.
  destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [[[]%andb_prop]%andb_prop].
  intros [= <-] Hrefuted Hsolvable. now apply Hrefuted, steps_satisfy_bound.
Qed.

Theorem certificate_bounds_actions : forall T sem facts layers h formula plan,
  certificate_formula T sem facts layers h = Some formula ->
  ~ satisfiable formula -> is_plan T plan = true -> h < length plan.
Proof.
  intros T sem facts layers h formula plan H Hrefuted Hplan. apply Nat.nle_gt. intros Hshort.
  apply (certificate_bounds_steps _ _ _ _ _ _ H Hrefuted), (plans_are_steps _ _ plan); [|easy].
  rewrite simplify_keeps_plans; [easy|]. unfold certificate_formula in H. now destruct (well_formed T).
Qed.

Theorem certificate_excludes_goal : forall T facts plan,
  goal_excluded T facts = true -> is_plan T plan = false.
Proof.
  intros T facts plan [[[WF _]%andb_prop Proved]%andb_prop H]%andb_prop.
  rewrite <- (simplify_keeps_plans _ _ WF). exact (contradictory_goal _ _ Proved _ H).
Qed.
