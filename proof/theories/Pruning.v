(* The checker's test of omitted operators (cert/facts.go). If it passes, plans
   and steps that reach the goal still do without those operators. *)

From Strata Require Export Invariants Serialize.

Definition needed_atoms (T : task) (I : invariants) (kept : list nat) : fact -> bool :=
  let tested (es : list effect) := flat_map (fun e => map fst (conditions e)) es in
  let single := bits_of (S (total (numbers I)))
                        (map (atom I) (goal T ++ flat_map (fun i => precondition (operator_at T i)) kept)) in
  let whole := bits_of (variable_count T)
                       (tested (axioms T) ++ flat_map (fun i => tested (effects (operator_at T i))) kept) in
  fun a => has single (atom I a) || has whole (fst a).

(* With [may_restore], it may set a needed atom of its own precondition, which changes nothing. *)
Definition dispensable (I : invariants) (may_restore : bool) (needed : fact -> bool) (o : operator) :=
  let needs := precondition o in
  negb (existsb (fun e => needed (sets e) && negb (may_restore && among needs (sets e))) (effects o))
  || contradictory I needs.

(* Returns the other operators. *)
Definition omit (T : task) (I : invariants) (may_restore : bool) (omitted : list nat) :=
  require increasing omitted && forallb (fun i => i <? operator_count T) omitted
    else "an omitted operator is out of range or out of order" with [];
  let is_omitted := bits_of (operator_count T) omitted in
  let kept := filter (fun i => negb (has is_omitted i)) (indices T) in
  let needed := needed_atoms T I kept in
  each omitted must fun i => dispensable I may_restore needed (operator_at T i) else "@ is omitted, but may be needed";
  Ok kept.

Lemma omit_kept {T I may_restore omitted kept} : omit T I may_restore omitted = Ok kept ->
  NoDup kept /\ incl kept (indices T)
  /\ forall i, In i (indices T) -> ~ In i kept ->
     dispensable I may_restore (needed_atoms T I kept) (operator_at T i) = true.
Proof.
  unfold omit. intros H. passes H. injection H as <-. split; [apply NoDup_filter, seq_NoDup|].
  split; [apply incl_filter|].
  intros i Hi Hout. apply (find_none_all _ _ E0), (has_bits_of (operator_count T)).
  rewrite filter_In in Hout. destruct has; tauto.
Qed.

Section Pruning.
  Context {T : task} {I : invariants} {may_restore : bool} {omitted kept : list nat}.
  Context (WF : well_formed T = true) (Proved : proved T I) (Checked : omit T I may_restore omitted = Ok kept).
  Notation op := (operator_at T).
  Notation needed := (needed_atoms T I kept).
  Notation is_kept := (contains kept).

  (* Each needed atom holds in the second state if it holds in the first. *)
  Definition covered (s u : state) := forall v, needed (v, s v) = true -> u v = s v.

  Lemma covered_facts s u l :
    covered s u -> (forall a, In a l -> needed a = true) -> all_hold s l = true -> all_hold u l = true.
  Proof.
    rewrite !all_hold_iff. intros Hcovered Hneeded H a Ha.
    rewrite Hcovered; rewrite (H a Ha); [easy|]. rewrite <- surjective_pairing. auto.
  Qed.

  Lemma goal_needed a : In a (goal T) -> needed a = true.
  Proof. intros H. apply orb_true_intro. left. apply has_bits_of, in_map, in_or_app. now left. Qed.

  Lemma precondition_needed i a : In i kept -> In a (precondition (op i)) -> needed a = true.
  Proof. intros Hi H. apply orb_true_intro. left. apply has_bits_of, in_map, in_or_app. rewrite in_flat_map. eauto. Qed.

  Lemma tested_needed i v x : In i kept -> tests (op i) v = true -> needed (v, x) = true.
  Proof.
    intros Hi (e & He & (c & Hc & <-%Nat.eqb_eq)%existsb_exists)%existsb_exists. apply orb_true_intro. right.
    apply has_bits_of, in_or_app. right. apply in_flat_map. exists i. rewrite in_flat_map. simpl. eauto using in_map.
  Qed.

  Lemma axiom_needed e c x : In e (axioms T) -> In c (conditions e) -> needed (fst c, x) = true.
  Proof.
    intros He Hc. apply orb_true_intro. right. apply has_bits_of, in_or_app. left.
    apply in_flat_map. simpl. eauto using in_map.
  Qed.

  Lemma same_effects_fire s u i v : covered s u -> In i kept -> gives u (effects (op i)) v = gives s (effects (op i)) v.
  Proof. intros Hcovered Hi. apply gives_same. intros w Hw. now apply Hcovered, (tested_needed i). Qed.

  Lemma still_applicable s u i : covered s u -> In i kept -> applicable T s i = true -> applicable T u i = true.
  Proof.
    rewrite !applicable_iff. intros Hcovered Hkept [Hi Hpre]. split; [easy|].
    apply (covered_facts s); eauto using precondition_needed.
  Qed.

  Lemma gives_needed_kept s i v x : good T I s -> applicable T s i = true ->
    gives s (effects (op i)) v = Some x -> needed (v, x) = true -> In i kept \/ x = s v.
  Proof.
    intros Hs [Hi Hpre]%applicable_iff (e & He & E & _)%gives_some Hneeded.
    destruct (in_dec Nat.eq_dec i kept) as [|H]; [now left|right]. apply (omit_kept Checked) in H; [|easy].
    unfold dispensable in H.
    rewrite (not_contradictory Proved s), orb_false_r, negb_true_iff, existsb_false in H by easy.
    apply H in He. rewrite E, Hneeded in He. apply negb_false_iff, andb_prop in He as [_ Hin%among_In].
    symmetry. apply (proj1 (all_hold_iff _ _) Hpre _ Hin).
  Qed.

  (** * Plans *)

  (* The same before deriving, when only the basic variables and those that no axiom sets count. *)
  Definition covered_before (s u : state) :=
    forall v, ~ In v (map variable (axioms T)) -> needed (v, s v) = true -> u v = s v.

  Lemma derive_elsewhere s v : ~ In v (map variable (axioms T)) -> derive T s v = s v.
  Proof. intros H. destruct (derive_cases T s v) as [|(x & Hx & <- & _)]; [easy|]. now destruct H; apply in_map. Qed.

  Lemma derive_covered s u : covered_before s u -> covered (derive T s) (derive T u).
  Proof.
    intros H. set (R (s u : state) := forall v, In v (map variable (axioms T)) \/ needed (v, s v) = true -> u v = s v).
    enough (HR : R (derive T s) (derive T u)) by (intros v Hv; auto). apply derive_related.
    - intros s' u' x Hx HR v. unfold fire.
      rewrite (all_hold_same u' s') by (intros c Hc; apply HR; right; now apply (axiom_needed x)).
      destruct (_ && _); auto.
    - intros v. rewrite !reset_eq, <- contains_In. destruct contains eqn:E; [easy|]. intros [|Hv]; [easy|].
      apply H; [|easy]. now rewrite <- contains_In, E.
  Qed.

  Lemma prune_from plan : forall s u, good T I (derive T s) -> covered_before s u ->
    solves T (derive T s) plan = true -> solves T (derive T u) (filter is_kept plan) = true.
  Proof.
    induction plan as [|i plan IH]; intros s u Hs Hbefore; pose proof (derive_covered _ _ Hbefore) as Hcovered.
    { apply (covered_facts _ _ _ Hcovered goal_needed). }
    rewrite solves_cons. intros [Hready Hrest]%andb_prop. pose proof (good_successor _ _ Proved _ _ Hs Hready) as Hnext.
    cbn [filter]. destruct (is_kept i) eqn:Hi.
    - apply contains_In in Hi. rewrite solves_cons, (still_applicable _ _ _ Hcovered) by easy.
      apply (IH _ _ Hnext); [|easy]. intros v _. unfold apply.
      rewrite !fire_all, (same_effects_fire _ _ _ _ Hcovered Hi).
      destruct gives; auto.
    - apply (IH _ _ Hnext); [|easy]. intros v Hv. unfold apply. rewrite fire_all. destruct gives eqn:E.
      + intros Hneeded.
        destruct (gives_needed_kept _ _ _ _ Hs Hready E Hneeded) as [Hkept%contains_In| ->]; [congruence|].
        rewrite derive_elsewhere in * by easy. auto.
      + rewrite derive_elsewhere by easy. auto.
  Qed.

  Theorem prune_plan plan : is_plan T plan = true ->
    exists pruned, is_plan T pruned = true /\ incl pruned kept /\ forall costs, sum costs pruned <= sum costs plan.
  Proof.
    intros H. exists (filter is_kept plan). split; [|split].
    - apply (prune_from _ (init T)); try easy. apply Proved.
    - now intros i [_ Hi%contains_In]%filter_In.
    - intros costs. rewrite sum_filter. apply sum_le. intros i _. destruct contains; lia.
  Qed.

  (** * Steps *)

  Hypothesis Plain : axioms T = [].

  Lemma run_good {sem steps h} : runs T sem steps h -> good T I (state_at T (initial T) steps h).
  Proof.
    intros (u & H%(reachable_good Proved) & Hu)%(steps_execute T Plain).
    unfold good, state_fits, invariants_hold, holds in *.
    now setoid_rewrite <- Hu.
  Qed.

  Lemma in_pruned {step} i : In i (filter is_kept step) -> In i step /\ In i kept.
  Proof. now rewrite filter_In, contains_In. Qed.

  Lemma pruned_step {sem s u step} : covered s u -> is_step T sem s step -> is_step T sem u (filter is_kept step).
  Proof.
    intros Hcovered Hstep. pose proof Hstep as [Hset Happlicable Hindependent]. split.
    - now apply NoDup_filter.
    - intros i [Hi Hkept]%in_pruned. apply (still_applicable s); auto.
    - intros i j [Hi Ki]%in_pruned [Hj Kj]%in_pruned Hne.
      destruct (Hindependent i j Hi Hj Hne) as [-> [Hsame Hunchanged]]. split; [easy|].
      split; intros v x; rewrite !(same_effects_fire s u) by easy; [apply Hsame|].
      intros Hgives Hreads. rewrite Hcovered; [auto|].
      apply orb_prop in Hreads as [(a & Ha & <-%Nat.eqb_eq)%existsb_exists|]; [|now apply (tested_needed j)].
      rewrite (step_precondition T Hstep Hj Ha), <- surjective_pairing. now apply (precondition_needed j).
  Qed.

  Lemma pruned_after sem s u step :
    good T I s -> covered s u -> is_step T sem s step ->
    covered (after T s step) (after T u (filter is_kept step)).
  Proof.
    intros Hs Hcovered Hstep v Hneeded.
    destruct (after_cases T u (filter is_kept step) v) as [(i & [Hi Hkept]%in_pruned & H)|[-> Hnone]].
    { rewrite (same_effects_fire s) in H by easy. symmetry. apply (after_gives T Hstep Hi H). }
    enough (E : after T s step v = s v) by (rewrite E in *; now apply Hcovered).
    destruct (after_cases T s step v) as [(i & Hi & H)|[]]; [|easy].
    destruct (gives_needed_kept _ _ _ _ Hs (step_applicable _ _ _ _ Hstep i Hi) H Hneeded) as [Hkept|]; [|easy].
    rewrite <- (same_effects_fire s u), Hnone in H; try easy. now rewrite filter_In, contains_In.
  Qed.

  (* The result goes on for ever with empty steps, since a formula may have
     layers beyond its horizon. *)
  Theorem prune_steps sem h : solvable_in T sem h ->
    exists steps, (forall layers, runs T sem steps layers)
                  /\ (forall t, incl (steps t) kept)
                  /\ forall t, h <= t -> all_hold (state_at T (initial T) steps t) (goal T) = true.
  Proof.
    intros (steps & Hruns & Hgoal).
    set (pruned t := if lt_dec t h then filter is_kept (steps t) else []).
    assert (H : forall t, t <= h -> covered (state_at T (initial T) steps t) (state_at T (initial T) pruned t)).
    { induction t as [|t IH]; intros Ht; [easy|]. simpl. unfold pruned at 2. destruct lt_dec; [|lia].
      apply (pruned_after sem); auto with arith.
      apply (run_good (runs_shorter T t Hruns ltac:(lia))). }
    exists pruned. split; [|split].
    - intros layers t _. unfold pruned at 2. destruct lt_dec; [|apply empty_step].
      apply (pruned_step (H t ltac:(lia))). auto.
    - intros t i. unfold pruned. destruct lt_dec as [Ht|]; [|easy]. now intros Hi%in_pruned.
    - induction 1 as [|t Ht IH]; [apply (covered_facts _ _ _ (H h (le_n h)) goal_needed Hgoal)|].
      simpl. unfold pruned at 2. now destruct lt_dec; [lia|].
  Qed.
End Pruning.
