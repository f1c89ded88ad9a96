(* Checking a certificate (cert/cert.go and anylength.go). *)

From Strata Require Export Unroll Closed Weights Parity Pruning Validate ParallelPlan Simplify Claim.

Inductive argument :=
| NoArgument (* for the bound 0 *)
| Exclusion
| Refutation (layers most_steps : nat) (proof : source proof_step)
| Closure (states : closed_set)
| Counting (implied : bool) (weights : list nat) (states : option closed_set)
| OddGoal (terms : list (nat * nat)).

(* All of a certificate but its claim. Atoms and operators go by their numbers. *)
Record evidence := {
  never_atoms : list nat;
  mutex_groups : list (list nat);
  omitted : list nat;
  may_restore : bool; (* from version 2 on; see [dispensable] *)
  witness : list (list nat); (* an optimal plan, step by step *)
  reason : argument
}.

Definition max_variables := 2 ^ 28.

Section Verify.
  Variables (hash : bits -> nat) (T : task) (E : evidence).

  Definition check_facts :=
    do inv <- prove_invariants T (never_atoms E) (mutex_groups E);
    do kept <- omit T inv (may_restore E) (omitted E);
    Ok (inv, kept).

  Definition misfit {A} : result A := Fail "the evidence does not fit the claim" [].
  Definition has_no_axioms := match axioms T with [] => true | _ => false end.

  Definition check_horizon (sem : semantics) (horizon : nat) :=
    match reason E with
    | Refutation layers most_steps proof =>
        require has_no_axioms else "steps do not cover axioms" with [];
        do (inv, kept) <- check_facts;
        do f <- template_of T sem (never inv) (mutexes inv) kept;
        require horizon <=? layers else "the horizon % is not within the formula's % steps" with [horizon; layers];
        require layers * Nat.max 1 (width f) + state_size f <=? max_variables
          else "% steps are too many for this task" with [layers];
        refute (clause_count f layers) (clause_by_id f layers horizon) (layers * width f + state_size f)
               most_steps proof
    | _ => misfit
    end.

  Definition check_cost (costs : nat -> nat) (bound : nat) :=
    match reason E with
    | Closure states => do (inv, kept) <- check_facts; check_closed hash T inv kept costs bound states
    | _ => misfit
    end.

  Definition check_below (m : measure) (bound : nat) :=
    if bound =? 0 then Ok tt else
      match m with
      | Steps => check_horizon ForallSteps (bound - 1)
      | Actions => check_cost (fun _ => 1) bound
      | Cost => check_cost (cost T) bound
      end.

  Definition check_unsolvable :=
    do (inv, kept) <- check_facts;
    match reason E with
    | Exclusion => require contradictory inv (goal T) else "the invariants do not exclude the goal" with []; Ok tt
    (* If all operators are free, and yet every plan costs something, there is none. *)
    | Closure states => check_closed hash T inv kept (fun _ => 0) 1 states
    | Counting implied weights states =>
        do (losses, start_weight, goal_weight) <- check_weights T inv kept implied weights;
        match states with
        | None =>
            require start_weight <? goal_weight else "the goal weighs no more than the initial state" with []; Ok tt
        | Some states =>
            require goal_weight <=? start_weight else "the certificate goes on after its end" with [];
            check_closed hash T inv kept losses (S (start_weight - goal_weight)) states
        end
    | OddGoal terms => check_parity T inv kept terms
    | _ => misfit
    end.

  Definition check_witness (m : measure) (bound : nat) :=
    let plan := concat (witness E) in
    do measured <-
      match m with
      | Steps =>
          require has_no_axioms && steps_solve T (initial T) (witness E)
            else "its plan is not one of forall-steps" with [];
          Ok (length (witness E))
      | _ =>
          match validate T 1 (map (fun i => [i]) plan) with
          | Valid cost => Ok (match m with Cost => cost | _ => length plan end)
          | Invalid step => Fail "its plan is wrong after % actions" [step]
          | Undecided => misfit
          end
      end;
    require measured =? bound else "its plan measures %, not %" with [measured; bound];
    Ok tt.

  Definition check_claim (c : claim) :=
    match c with
    | NoPlanWithin sem horizon => check_horizon sem horizon
    | NoPlan => check_unsolvable
    | NoPlanBelow m bound => check_below m bound
    | Optimal m bound => do _ <- check_witness m bound; check_below m bound
    end.
End Verify.

(* Simplifying keeps a task well formed, but testing that is shorter than proving it. *)
Definition verify (hash : bits -> nat) (source : task) (c : claim) (E : evidence) :=
  require well_formed source else "the task is not well formed" with [];
  let T := with_operators source (cache (operator_count source) (operator_at (simplify source))) in
  require well_formed T else "internal error: the simplified task is not well formed" with [];
  check_claim hash T E c.

(** * What it proves *)

Section Proof.
  Context (hash : bits -> nat) {T : task} (WF : well_formed T = true) (E : evidence).

  Lemma check_facts_sound inv kept : check_facts T E = Ok (inv, kept) ->
    proved T inv /\ omit T inv (may_restore E) (omitted E) = Ok kept.
  Proof. unfold check_facts. intros H. passes H. injection H as <- <-. eauto using prove_invariants_sound. Qed.

  Lemma check_horizon_sound sem horizon : check_horizon T E sem horizon = Ok tt ->
    axioms T = [] /\ forall n, solvable_in T sem n -> horizon < n.
  Proof.
    unfold check_horizon, has_no_axioms. generalize max_variables. intros limit H. destruct (reason E); try easy.
    destruct (axioms T) eqn:Plain; [|easy]. destruct check_facts as [[inv kept]|] eqn:Hfacts; [|easy].
    apply check_facts_sound in Hfacts as [Proved Hkept]. destruct template_of as [f|] eqn:Hf; [|easy]. passes H.
    split; [easy|]. intros n (steps & Hruns & Hsteps & Hgoal)%(prune_steps Proved Hkept Plain).
    apply Nat.nle_gt. intros Hshort.
    destruct (omit_kept Hkept) as (Hset & Hexist & _).
    pose proof (fun t => proj2 (run_good Proved Plain (Hruns t))) as Hgood.
    destruct (unrolled_satisfiable _ _ _ _ _ _ steps layers horizon Hf) as [m Hm]; auto.
    - intros t. apply Hgood.
    - intros t group Hgroup. split; [now apply Proved|]. intros a b. now apply (proj2 (Hgood t)).
    - now apply (refute_sound _ _ _ _ _ m) in H.
  Qed.

  Lemma check_cost_sound costs bound plan :
    check_cost hash T E costs bound = Ok tt -> is_plan T plan = true -> bound <= sum costs plan.
  Proof.
    unfold check_cost. destruct (reason E); try easy. destruct check_facts as [[inv kept]|] eqn:Hfacts; [|easy].
    apply check_facts_sound in Hfacts as [Proved Hkept].
    intros H (pruned & Hplan & Hincl & <-)%(prune_plan Proved Hkept).
    now apply (check_closed_sound hash T inv kept _ _ states); try apply (omit_kept Hkept).
  Qed.

  Lemma check_unsolvable_sound plan : check_unsolvable hash T E = Ok tt -> is_plan T plan = false.
  Proof.
    unfold check_unsolvable. destruct check_facts as [[inv kept]|] eqn:Hfacts; [|easy].
    apply check_facts_sound in Hfacts as [Proved Hkept]. intros H. apply not_true_is_false.
    intros (pruned & Hplan & Hincl & _)%(prune_plan Proved Hkept). destruct (omit_kept Hkept) as (_ & Hexist & _).
    pose proof (fun costs bound states H =>
        check_closed_sound hash T inv kept costs bound states _ WF Proved Hexist H Hplan Hincl) as Hclosed.
    destruct (reason E); try easy.
    - passes H. now rewrite (contradictory_goal Proved) in Hplan.
    - apply Hclosed in H. rewrite sum_constant in H. lia.
    - destruct check_weights as [[[losses start_weight] goal_weight]|] eqn:Hweights; [|easy].
      apply (check_weights_sound _ _ _ _ _ _ _ _ pruned) in Hweights; try easy.
      passes H; [apply Hclosed in H|apply Nat.ltb_lt in E1]; lia.
    - now apply (check_parity_sound _ _ _ _ pruned) in H.
  Qed.

  Lemma only_choice plan other : chosen_from other (map (fun i => [i]) plan) -> other = plan.
  Proof.
    revert other. induction plan as [|i plan IH]; intros other H; inversion H as [|j ? rest ? Hj Hrest]; [easy|].
    destruct Hj as [->|[]]. now rewrite (IH rest).
  Qed.

  Lemma check_witness_sound m bound : check_witness T E m bound = Ok tt ->
    match m with
    | Steps => solvable_in T ForallSteps bound
    | Actions => exists plan, is_plan T plan = true /\ length plan = bound
    | Cost => exists plan, is_plan T plan = true /\ plan_cost T plan = bound
    end.
  Proof.
    unfold check_witness. cbv zeta. pose proof (validate_right T 1 (map (fun i => [i]) (concat (witness E)))) as Hvalid.
    destruct m; [destruct (_ && _) eqn:Hsteps|destruct validate..]; try easy; intros H;
      passes H; apply Nat.eqb_eq in E0 as <-;
      [apply andb_prop in Hsteps as [_ Hsteps]; now apply steps_solve_sound|..];
      destruct Hvalid as [(plan & ->%only_choice & Hplan & Hcost) _]; eauto.
  Qed.
End Proof.

Theorem verify_sound hash T c E : verify hash T c E = Ok tt -> well_formed T = true /\ is_true_of T c.
Proof.
  unfold verify. change (with_operators _ _) with (simplify T). cbv zeta.
  destruct (well_formed T) eqn:WF; [|easy]. destruct (well_formed (simplify T)) eqn:WF'; [|easy].
  intros H. split; [easy|].
  pose proof (simplified_plans WF) as Hplans.
  assert (Hbelow : forall m bound, check_below hash (simplify T) E m bound = Ok tt ->
      forall n, achievable T m n -> bound <= n).
  { unfold check_below. intros m bound Hbound n Hn. destruct (Nat.eqb_spec bound 0); [lia|]. destruct m.
    - apply (check_horizon_sound WF' _ _ _ Hbound) in Hn. lia.
    - destruct Hn as (plan & Hplan & <-). rewrite <- Hplans in Hplan.
      apply (check_cost_sound _ WF' _ _ _ _ Hbound) in Hplan. rewrite sum_constant in Hplan. lia.
    - destruct Hn as (plan & Hplan & <-). rewrite <- Hplans in Hplan.
      apply (check_cost_sound _ WF' _ _ _ _ Hbound) in Hplan. now rewrite sum_eq in Hplan. }
  destruct c as [sem horizon| |m bound|m bound]; cbn [check_claim is_true_of] in *; [| |now apply Hbelow|].
  - apply (check_horizon_sound WF') in H as [Plain H]. split; [easy|]. intros plan. rewrite <- Hplans. intros Hplan.
    now apply H, (plan_gives_steps _ Plain _ plan).
  - intros plan. rewrite <- Hplans. now apply (check_unsolvable_sound hash WF' E).
  - destruct check_witness as [[]|] eqn:Hwitness; [|easy]. split; [|now apply Hbelow].
    apply check_witness_sound in Hwitness.
    destruct m; [easy|..]; destruct Hwitness as (plan & Hplan & Hbound); rewrite Hplans in Hplan; now exists plan.
Qed.
