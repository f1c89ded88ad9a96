(* Checking that each step of a plan is a forall-step (cert/plan.go). *)

From Strata Require Export Serialize.

Definition leaves_alone (s : state) (o p : operator) :=
  forallb (fun e => let v := variable e in
                    match gives s (effects o) v with
                    | None => true
                    | Some x =>
                        match gives s (effects p) v with Some y => x =? y | None => true end
                        && ((x =? s v) || negb (reads p v))
                    end) (effects o).

Definition is_forall_step (T : task) (s : state) (step : list nat) :=
  forallb (applicable T s) step
  && forallb (fun i => forallb (fun j => (i =? j) || leaves_alone s (operator_at T i) (operator_at T j)) step) step.

(* The format lets a step list an operator twice, if that leaves itself alone. *)
Definition repeats_are_idle (T : task) (s : state) (listed : list nat) :=
  forallb (fun i => (count_occ Nat.eq_dec listed i =? 1) || leaves_alone s (operator_at T i) (operator_at T i)) listed.

Fixpoint steps_solve (T : task) (s : state) (steps : list (list nat)) :=
  match steps with
  | [] => all_hold s (goal T)
  | listed :: later =>
      let step := nodup Nat.eq_dec listed in
      is_forall_step T s step && repeats_are_idle T s listed
      && steps_solve T (cache (variable_count T) (after T s step)) later
  end.

Lemma is_forall_step_sound T s step : NoDup step -> is_forall_step T s step = true -> is_step T ForallSteps s step.
Proof.
  intros Hset [Hready Hapart]%andb_prop. split; [easy|intros i; now apply forallb_elim|].
  intros i j Hi%(forallb_elim Hapart) Hj%(forallb_elim Hi) Hne%Nat.eqb_neq. rewrite Hne in Hj. split; [easy|].
  split; intros v x; [intros y|]; intros Hx; pose proof Hx as (e & He%(forallb_elim Hj) & [= <- _] & _)%gives_some;
    cbv zeta in He; rewrite Hx in He; apply andb_prop in He as [Hsame Hunread]; intros E; rewrite E in *;
    rewrite ?orb_false_r in Hunread; now apply Nat.eqb_eq.
Qed.

Theorem steps_solve_sound T steps : steps_solve T (initial T) steps = true -> solvable_in T ForallSteps (length steps).
Proof.
  intros H. exists (fun t => nodup Nat.eq_dec (nth t steps [])). unfold reaches_goal, runs.
  revert H. generalize (initial T).
  induction steps as [|step steps IH]; intros s; [easy|]. cbn [steps_solve length].
  intros [[Hstep _]%andb_prop [Hruns Hgoal]%IH]%andb_prop.
  assert (E : forall t, state_at T s (fun t => nodup Nat.eq_dec (nth t (step :: steps) [])) (S t)
                        = state_at T (after T s (nodup Nat.eq_dec step)) (fun t =>
                            nodup Nat.eq_dec (nth t steps [])) t).
  { induction t as [|t IHt]; [easy|]. cbn [state_at] in *. now rewrite IHt. }
  split; [|now rewrite E]. intros [|t] Ht; [now apply is_forall_step_sound; [apply NoDup_nodup|]|].
  rewrite E. apply Hruns. lia.
Qed.
