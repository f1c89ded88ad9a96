(* The checker's test of omitted operators (cert/facts.go). If it passes, steps
   that reach the goal still do without those operators. *)

From Strata Require Export Invariants.

Section Pruning.
  Variables (T : task) (I : invariants) (omitted : list nat).
  Notation op := (operator_at T).

  Definition is_kept (i : nat) := negb (contains omitted i).
  Definition kept := filter is_kept (indices T).

  Definition needed (a : fact) :=
    among (goal T) a || existsb (fun i => among (precondition (op i)) a || tests (op i) (fst a)) kept.

  Definition dispensable (o : operator) :=
    contradictory I (precondition o) || negb (existsb (fun e => needed (sets e)) (effects o)).

  Definition check_omitted :=
    (if list_eq_dec Nat.eq_dec (filter (contains omitted) (indices T)) omitted then true else false)
    && forallb (fun i => dispensable (op i)) omitted.

  Hypotheses (Proved : check_invariants T I = true) (Checked : check_omitted = true).

  (* Each needed atom holds in the second state if it holds in the first. *)
  Definition covered (s u : state) := forall v, needed (v, s v) = true -> u v = s v.

  Lemma covered_facts s u l :
    covered s u -> (forall a, In a l -> needed a = true) -> all_hold s l = true -> all_hold u l = true.
  Proof.
    rewrite !all_hold_iff. intros Hcovered Hneeded H a Ha.
    rewrite Hcovered; rewrite (H a Ha); [easy|]. rewrite <- surjective_pairing. auto.
  Qed.

  Lemma kept_needs i a : In i kept -> among (precondition (op i)) a || tests (op i) (fst a) = true -> needed a = true.
  Proof. intros Hi H. apply orb_true_intro. right. now apply (existsb_intro _ _ i). Qed.

  Lemma same_effects_fire s u i v : covered s u -> In i kept -> gives u (effects (op i)) v = gives s (effects (op i)) v.
  Proof.
    intros Hcovered Hi. apply gives_same. intros w Hw. apply Hcovered, (kept_needs i _ Hi), orb_true_intro. now right.
  Qed.

  Lemma in_pruned {sem s step} i : is_step T sem s step -> In i (filter is_kept step) -> In i step /\ In i kept.
  Proof.
    intros Hstep [Hi H]%filter_In. split; [easy|]. apply filter_In.
    now apply (step_applicable _ _ _ _ Hstep), applicable_iff in Hi.
  Qed.

  Lemma pruned_step {sem s u step} : covered s u -> is_step T sem s step -> is_step T sem u (filter is_kept step).
  Proof.
    intros Hcovered Hstep. pose proof Hstep as [Hset Happlicable Hindependent]. split.
    - now apply NoDup_filter.
    - intros i [Hi Hkept]%(in_pruned _ Hstep). apply Happlicable, applicable_iff in Hi as [Hi Hpre].
      apply applicable_iff. split; [easy|]. apply (covered_facts s); try easy.
      intros a Ha%among_In. apply (kept_needs i _ Hkept). now rewrite Ha.
    - intros i j [Hi Ki]%(in_pruned _ Hstep) [Hj Kj]%(in_pruned _ Hstep) Hne.
      destruct (Hindependent i j Hi Hj Hne) as [-> [Hsame Hunchanged]]. split; [easy|].
      split; intros v x; rewrite !(same_effects_fire s u) by easy; [apply Hsame|].
      intros Hgives Hreads. rewrite Hcovered; [auto|]. apply (kept_needs j _ Kj), orb_true_intro.
      apply orb_prop in Hreads as [(a & Ha & <-%Nat.eqb_eq)%existsb_exists|]; [left|now right].
      now rewrite (step_precondition T Hstep Hj Ha), <- surjective_pairing, among_In.
  Qed.

  Lemma gives_needed_kept s i v x :
    invariants_hold I s -> applicable T s i = true ->
    gives s (effects (op i)) v = Some x -> needed (v, x) = true -> is_kept i = true.
  Proof.
    intros Hs [_ Hpre]%applicable_iff (e & He & <- & _)%gives_some Hneeded.
    apply negb_true_iff, not_true_is_false. rewrite contains_In. intros Hi.
    apply (forallb_elim (proj2 (andb_prop _ _ Checked))) in Hi. unfold dispensable in Hi.
    now rewrite (not_contradictory I Hs), (existsb_intro _ _ e) in Hi.
  Qed.

  Lemma pruned_after sem s u step :
    invariants_hold I s -> covered s u -> is_step T sem s step ->
    covered (after T s step) (after T u (filter is_kept step)).
  Proof.
    intros Hs Hcovered Hstep v Hneeded. destruct (after_cases T s step v) as [(i & Hi & H)|[E Hnone]].
    - assert (Hin : In i (filter is_kept step)).
      { apply filter_In. split; [easy|].
        apply (gives_needed_kept _ _ _ _ Hs (step_applicable _ _ _ _ Hstep i Hi) H Hneeded). }
      apply (after_gives T (pruned_step Hcovered Hstep) Hin).
      rewrite (same_effects_fire s); try easy. apply (in_pruned _ Hstep Hin).
    - destruct (after_cases T u (filter is_kept step) v) as [(i & [Hi Hkept]%(in_pruned _ Hstep) & H)|[-> _]].
      + now rewrite (same_effects_fire s), Hnone in H.
      + rewrite E in *. now apply Hcovered.
  Qed.

  (* The result goes on for ever with empty steps, since a formula may have
     layers beyond its horizon. *)
  Theorem prune sem h : solvable_in T sem h ->
    exists steps, (forall layers, runs T sem steps layers)
                  /\ (forall t, incl (steps t) kept)
                  /\ all_hold (state_at T (initial T) steps h) (goal T) = true.
  Proof.
    intros (steps & Hruns & Hgoal).
    set (pruned t := if lt_dec t h then filter is_kept (steps t) else []).
    assert (H : forall t, t <= h -> covered (state_at T (initial T) steps t) (state_at T (initial T) pruned t)).
    { induction t as [|t IH]; intros Ht; [easy|]. simpl. unfold pruned at 2. destruct lt_dec; [|lia].
      apply (pruned_after sem); auto with arith.
      apply (run_invariants T I Proved (runs_shorter T t Hruns ltac:(lia))). }
    exists pruned. split; [|split].
    - intros layers t _. unfold pruned at 2. destruct lt_dec; [|apply empty_step].
      apply (pruned_step (H t ltac:(lia))). auto.
    - intros t i. unfold pruned. destruct lt_dec as [Ht|]; [|easy]. now intros Hi%(in_pruned _ (Hruns t Ht)).
    - apply (covered_facts _ _ _ (H h (le_n h))); [|easy]. intros a Ha%among_In. unfold needed. now rewrite Ha.
  Qed.
End Pruning.
