(* Plans and steps, in tasks without axioms. A plan of at most h actions gives h
   steps, and the operators of any steps, taken in order, are a plan. *)

From Strata Require Export Execution.

Section Serialize.
  Variable T : task.
  Notation effects_of i := (effects (operator_at T i)).

  Lemma after_snoc s step i v :
    after T s (step ++ [i]) v = match gives s (effects_of i) v with Some x => x | None => after T s step v end.
  Proof. unfold after. rewrite fold_left_app. apply fire_all. Qed.

  Lemma after_cases s step v :
    (exists i, In i step /\ gives s (effects_of i) v = Some (after T s step v))
    \/ after T s step v = s v /\ forall i, In i step -> gives s (effects_of i) v = None.
  Proof.
    induction step as [|j step IH] using rev_ind; [now right|].
    rewrite after_snoc. setoid_rewrite in_app_iff. simpl.
    destruct (gives s (effects_of j) v) eqn:E; [left; eauto|].
    destruct IH as [(i & Hi & H)|[H Hnone]]; [left; eauto|right]. intuition (subst; auto).
  Qed.

  Lemma after_gives {sem s step i v x} :
    is_step T sem s step -> In i step -> gives s (effects_of i) v = Some x -> after T s step v = x.
  Proof.
    intros Hstep Hi H. destruct (after_cases s step v) as [(j & Hj & Hgives)|[_ Hnone]].
    - destruct (Nat.eq_dec j i) as [|Hne]; [congruence|].
      destruct (step_independent _ _ _ _ Hstep j i Hj Hi Hne) as [_ [Hsame _]]. eauto.
    - now rewrite Hnone in H.
  Qed.

  Lemma step_precondition {sem s step i a} :
    is_step T sem s step -> In i step -> In a (precondition (operator_at T i)) -> s (fst a) = snd a.
  Proof.
    intros Hstep [_ H]%(step_applicable _ _ _ _ Hstep)%applicable_iff. rewrite all_hold_iff in H. apply H.
  Qed.

  Lemma others_leave {sem s step i j v x} :
    is_step T sem s step -> In i step -> In j step -> i <> j ->
    gives s (effects_of i) v = Some x -> reads (operator_at T j) v = true -> x = s v.
  Proof. intros Hstep Hi Hj Hne. apply reads_unchanged, (step_independent _ _ _ _ Hstep i j Hi Hj Hne). Qed.

  Lemma empty_step sem s : is_step T sem s [].
  Proof. split; [constructor|easy|easy]. Qed.

  (** * From plans to steps *)

  Hypothesis Plain : axioms T = [].

  Definition one_by_one (plan : list nat) (t : nat) :=
    match nth_error plan t with Some i => [i] | None => [] end.

  Lemma one_by_one_nil s t : state_at T s (one_by_one []) t = s.
  Proof. induction t as [|t IH]; simpl; [easy|]. rewrite IH. now destruct t. Qed.

  Lemma one_by_one_cons s i plan t :
    state_at T s (one_by_one (i :: plan)) (S t) = state_at T (apply (operator_at T i) s) (one_by_one plan) t.
  Proof. induction t as [|t IH]; [easy|]. simpl in *. now rewrite IH. Qed.

  Lemma one_by_one_runs sem plan : forall s u, execute T s plan = Some u -> forall t,
    is_step T sem (state_at T s (one_by_one plan) t) (one_by_one plan t)
    /\ (length plan <= t -> state_at T s (one_by_one plan) t = u).
  Proof.
    induction plan as [|i plan IH]; cbn [execute length]; intros s u H t.
    - rewrite one_by_one_nil. split; [destruct t; apply empty_step|congruence].
    - destruct (applicable T s i) eqn:E; [|easy]. unfold successor in H. rewrite derive_plain in H by easy.
      destruct t as [|t].
      + split; [|lia]. split; simpl; [repeat constructor; easy| |]; intuition congruence.
      + rewrite one_by_one_cons, <- Nat.succ_le_mono. apply (IH _ _ H).
  Qed.

  Theorem plan_gives_steps sem plan h : is_plan T plan = true -> length plan <= h -> solvable_in T sem h.
  Proof.
    unfold is_plan, solves. destruct execute as [u|] eqn:E; [|easy]. intros Hgoal Hlength.
    pose proof (one_by_one_runs sem _ _ _ E) as H. exists (one_by_one plan). split.
    - intros t _. apply H.
    - now rewrite (proj2 (H h)).
  Qed.

  (** * From steps to plans *)

  Lemma step_executes sem s u step :
    is_step T sem s step -> (forall v, u v = s v) ->
    exists u', execute T u step = Some u' /\ forall v, u' v = after T s step v.
  Proof.
    intros [Hset Happlicable Hindependent] Hu.
    induction step as [|j step IH] using rev_ind; [now exists u|].
    apply NoDup_remove in Hset. rewrite app_nil_r in Hset. destruct Hset as [Hset Hnew].
    destruct IH as (w & Hexecute & Hw); auto using in_or_app.
    assert (Hj : In j (step ++ [j])) by apply in_elt.
    assert (Hreads : forall v, reads (operator_at T j) v = true -> w v = s v).
    { intros v Hv. rewrite Hw. destruct (after_cases s step v) as [(i & Hi & H)|[-> _]]; [|easy].
      destruct (Hindependent i j) as [_ [_ Hunchanged]]; auto using in_or_app. congruence. }
    assert (Hready : applicable T w j = true).
    { rewrite <- (Happlicable j Hj). unfold applicable. f_equal. auto using all_hold_same, reads_precondition. }
    rewrite execute_app, Hexecute. simpl. rewrite Hready. eexists. split; [easy|].
    intros v. unfold successor, apply.
    rewrite derive_plain, fire_all, after_snoc, Hw, (gives_same w s); auto using reads_tested.
  Qed.

  Definition in_order (steps : nat -> list nat) (h : nat) := flat_map steps (seq 0 h).

  Lemma runs_shorter {sem steps h} t : runs T sem steps h -> t <= h -> runs T sem steps t.
  Proof. intros H Ht t' Ht'. apply H. lia. Qed.

  Lemma steps_execute {sem steps h} : runs T sem steps h ->
    exists u, execute T (initial T) (in_order steps h) = Some u /\ forall v, u v = state_at T (initial T) steps h v.
  Proof.
    induction h as [|h IH]; intros H; [now exists (initial T)|].
    destruct IH as (u & Hexecute & Hu); [apply (runs_shorter h H); lia|].
    unfold in_order in *. rewrite seq_S, flat_map_app, execute_app, Hexecute. simpl. rewrite app_nil_r.
    apply (step_executes sem); auto.
  Qed.

  Theorem steps_give_plan sem steps h : reaches_goal T sem steps h -> is_plan T (in_order steps h) = true.
  Proof.
    intros [(u & Hexecute & Hu)%steps_execute Hgoal]. unfold is_plan, solves. rewrite Hexecute, <- Hgoal.
    now apply all_hold_same.
  Qed.

  Lemma run_fits {sem steps h} :
    well_formed T = true -> runs T sem steps h -> state_fits T (state_at T (initial T) steps h).
  Proof.
    intros WF (u & Hexecute & Hu)%steps_execute v. rewrite <- Hu. revert v.
    refine (execute_keeps T (state_fits T) _ _ _ _ (initial_fits WF) Hexecute).
    intros s i Hs [Hi _]%applicable_iff. now apply successor_fits.
  Qed.
End Serialize.
