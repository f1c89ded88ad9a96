(* The solutions of the reference clauses are the runs of forall-steps. *)

From Strata Require Export Reference.

Lemma adds_iff o a : adds o a = true <-> In a (map sets (effects o)).
Proof. apply among_In. Qed.

Lemma may_undo_iff o a :
  may_undo o a = true <-> exists x, In (fst a, x) (map sets (effects o)) /\ x <> snd a.
Proof.
  unfold may_undo. rewrite existsb_exists. setoid_rewrite rivals_iff. setoid_rewrite in_map_iff. split.
  - intros (e & He & <- & H). exists (new e). split; [now exists e|easy].
  - intros (x & (e & E & He) & H). exists e. now rewrite E.
Qed.

Lemma in_writers T v i :
  In i (writers (contacts_of T) v) <-> In i (indices T) /\ In v (map variable (effects (operator_at T i))).
Proof. simpl. now rewrite in_group_by, nodup_In. Qed.

Lemma adds_writes o a : adds o a = true -> In (fst a) (map variable (effects o)).
Proof. rewrite adds_iff. intros (e & <- & He)%in_map_iff. now apply (in_map variable). Qed.

Lemma deletes_writes o a : deletes o a = true -> In (fst a) (map variable (effects o)).
Proof. intros (x & H%adds_iff%adds_writes & _)%may_undo_iff. easy. Qed.

Lemma in_interferers T i j :
  In j (interferers (contacts_of T) i)
  <-> In j (indices T) /\ i < j /\ interfere (operator_at T i) (operator_at T j) = true.
Proof.
  unfold contacts_of, cache. cbn [interferers].
  rewrite filter_In, in_ascending, filter_In, Nat.ltb_lt, in_app_iff, !in_flat_map.
  setoid_rewrite in_group_by. setoid_rewrite nodup_In. split; [firstorder|].
  intros (Hj & Hless & H). repeat split; try easy.
  apply orb_prop in H as [H|H]; apply existsb_exists in H as (a & Ha%(in_map fst) & H%deletes_writes); eauto.
Qed.

Lemma fragment_plain T : in_fragment T = true -> axioms T = [].
Proof. unfold in_fragment. now destruct (axioms T). Qed.

Section ReferenceSteps.
  Context {T : task} (WF : well_formed T = true) (Fragment : in_fragment T = true).
  Variable m : timed -> bool.

  Notation op := (operator_at T).
  Notation C := (contacts_of T).
  Notation chosen := (true_operators T m).

  Lemma effects_plain {i} : In i (indices T) -> forallb unconditional (effects (op i)) = true.
  Proof.
    unfold in_fragment in Fragment. destruct (axioms T); [|easy]. now intros []%(forallb_elim Fragment)%andb_prop.
  Qed.

  Lemma gives_iff {i} s v x :
    In i (indices T) -> gives s (effects (op i)) v = Some x <-> In (v, x) (map sets (effects (op i))).
  Proof.
    intros Hi. split; [intros (e & He & <- & _)%gives_some; now apply in_map|].
    intros (e & [= <- <-] & He)%in_map_iff. apply (sole_effect_gives WF Hi _ _ He).
    intros e' He' _. apply (forallb_elim (effects_plain Hi) He').
  Qed.

  Lemma tests_nothing {i} v : In i (indices T) -> tests (op i) v = false.
  Proof.
    intros Hi. apply existsb_false. intros e He%(forallb_elim (effects_plain Hi)).
    unfold unconditional in He. now destruct (conditions e).
  Qed.

  Lemma chosen_index {t i} : In i (chosen t) -> In i (indices T).
  Proof. now intros H%filter_In. Qed.

  (** * What the clauses say *)

  Definition describes (facts : list fact) (t : nat) :=
    forall f a, In f facts -> In a (values T (fst f)) -> m (Atom a t) = (snd a =? snd f).

  Definition represents (s : state) (t : nat) := forall a, In a (atoms T) -> m (Atom a t) = holds s a.

  Definition consequences_hold t := forall i, In i (chosen t) ->
    describes (precondition (op i)) t /\ describes (map sets (effects (op i))) (S t).

  Definition changes_explained t := forall a, In a (atoms T) ->
    (m (Atom a t) = false -> m (Atom a (S t)) = true -> exists i, In i (chosen t) /\ adds (op i) a = true)
    /\ (m (Atom a t) = true -> m (Atom a (S t)) = false -> exists i, In i (chosen t) /\ deletes (op i) a = true).

  Definition none_interfere t := forall i j, In i (chosen t) -> In j (chosen t) -> i < j ->
    interfere (op i) (op j) = false.

  Lemma describe_says facts t : (forall l, In l (describe T facts t) -> value m l = true) <-> describes facts t.
  Proof.
    unfold describe. setoid_rewrite in_flat_map. setoid_rewrite in_map_iff. split.
    - intros H f a Hf Ha. apply (proj1 (value_signed m _ _)), H. eauto.
    - intros H l (f & Hf & a & <- & Ha). rewrite value_signed. auto.
  Qed.

  Lemma consequences_say t : satisfies m (flat_map (consequences T t) (indices T)) <-> consequences_hold t.
  Proof.
    assert (Hrepeats : forall l, describes l t <-> describes (nodup fact_equal l) t).
    { intros l. unfold describes. now setoid_rewrite nodup_In. }
    rewrite satisfies_flat_map. split; intros H i Hi.
    - apply filter_In in Hi as [Hi Htrue]. specialize (H i Hi). unfold consequences in H.
      rewrite satisfies_map in H. cbn [existsb] in H. rewrite value_no, Htrue in H.
      rewrite Hrepeats, <- !describe_says.
      split; intros l Hl; rewrite <- (orb_false_r (value m l)); apply H, in_or_app; auto.
    - apply satisfies_map. intros l Hl. cbn [existsb]. rewrite value_no, orb_false_r.
      destruct (m (Operator i t)) eqn:E; [|easy]. destruct (H i) as [Hpre Heff]; [now apply filter_In|].
      rewrite Hrepeats in Hpre. rewrite <- describe_says in Hpre, Heff. apply in_app_or in Hl as [|]; simpl; auto.
  Qed.

  Lemma one_of_says p a t : (forall o, p o a = true -> In (fst a) (map variable (effects o))) ->
    existsb (value m) (one_of T C p a t) = true <-> exists i, In i (chosen t) /\ p (op i) a = true.
  Proof.
    intros Hwrites. rewrite existsb_exists. unfold one_of, true_operators.
    setoid_rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite in_writers. split.
    - intros (l & (i & <- & [Hi _] & Hp) & H). eauto.
    - intros (i & [Hi H] & Hp). exists (yes (Operator i t)). eauto 7.
  Qed.

  Lemma explanations_say t : satisfies m (flat_map (explanations T C t) (atoms T)) <-> changes_explained t.
  Proof.
    rewrite satisfies_flat_map. unfold explanations.
    split; intros H a Ha; specialize (H a Ha); revert H;
      rewrite !satisfies_cons, satisfies_nil; cbn [existsb];
      rewrite !orb_true_iff, !one_of_says, !value_yes, !value_no by auto using adds_writes, deletes_writes;
      destruct (m (Atom a t)), (m (Atom a (S t))); simpl; intuition discriminate.
  Qed.

  Lemma exclusions_say t : satisfies m (flat_map (exclusions C t) (indices T)) <-> none_interfere t.
  Proof.
    rewrite satisfies_flat_map. unfold exclusions. setoid_rewrite satisfies_map. setoid_rewrite in_interferers. split.
    - intros H i j [Hi Ei]%filter_In [Hj Ej]%filter_In Hless. apply not_true_is_false. intros E.
      specialize (H i Hi j). cbn [existsb] in H. rewrite !value_no, Ei, Ej in H. now discriminate H.
    - intros H i Hi j (Hj & Hless & E). cbn [existsb]. rewrite !value_no.
      destruct (m (Operator i t)) eqn:Ei, (m (Operator j t)) eqn:Ej; try easy.
      rewrite H in E; try apply filter_In; easy.
  Qed.

  Lemma step_says t :
    satisfies m (reference_step T C t) <-> consequences_hold t /\ changes_explained t /\ none_interfere t.
  Proof. unfold reference_step. now rewrite !satisfies_app, consequences_say, explanations_say, exclusions_say. Qed.

  Lemma describes_holding {s t} facts : represents s t -> all_hold s facts = true -> describes facts t.
  Proof.
    rewrite all_hold_iff. intros Hs H f a Hf [E Ha]%in_values. rewrite Hs by now apply in_atoms.
    unfold holds. rewrite E, H by easy. apply Nat.eqb_sym.
  Qed.

  Lemma described_hold {s t} facts :
    represents s t -> (forall f, In f facts -> in_range T f = true) -> describes facts t -> all_hold s facts = true.
  Proof.
    intros Hs Hrange H. apply forallb_forall. intros f Hf.
    rewrite <- Hs, (H f f), Nat.eqb_refl; try easy; [apply in_values|apply in_atoms]; auto.
  Qed.

  Lemma initial_says : describes (initial_facts T) 0 <-> represents (initial T) 0.
  Proof.
    split; intros H.
    - intros a Ha%in_atoms. rewrite (H (fst a, initial T (fst a))); [apply Nat.eqb_sym| |now apply in_values].
      apply in_map_iff. eauto using in_range_variable.
    - apply (describes_holding _ H), all_hold_iff. now intros a (v & <- & _)%in_map_iff.
  Qed.

  Lemma clauses_say h : satisfies m (reference_clauses T C h)
    <-> represents (initial T) 0 /\ describes (goal T) h /\ forall t, t < h -> satisfies m (reference_step T C t).
  Proof.
    unfold reference_clauses. cbn [seq flat_map reference_part].
    rewrite <- seq_shift, !satisfies_app, !satisfies_units, !describe_says, initial_says, satisfies_flat_map, and_assoc.
    setoid_rewrite in_map_iff. setoid_rewrite in_below. do 2 apply and_iff_compat_l.
    split; [intros H t Ht; apply (H (S t)); eauto|intros H k (t & <- & Ht); now apply H].
  Qed.

  (** * From clauses to steps *)

  Lemma chosen_agree {t i j v x y} : consequences_hold t -> In i (chosen t) -> In j (chosen t) ->
    In (v, x) (map sets (effects (op i))) -> In (v, y) (map sets (effects (op j))) -> x = y.
  Proof.
    intros H Hi Hj Hx Hy. assert (Ha : In (v, x) (values T v)).
    { apply in_values. split; [easy|]. apply in_map_iff in Hx as (e & <- & He).
      now apply (effect_in_range WF (chosen_index Hi)). }
    apply (proj2 (H i Hi) _ (v, x)) in Hx; [|easy]. apply (proj2 (H j Hj) _ (v, x)) in Hy; [|easy].
    simpl in *. rewrite Nat.eqb_refl in Hx. apply Nat.eqb_eq. congruence.
  Qed.

  Lemma chosen_independent s t i j : consequences_hold t -> none_interfere t ->
    In i (chosen t) -> In j (chosen t) -> i <> j -> all_hold s (precondition (op j)) = true ->
    independent s (op i) (op j).
  Proof.
    intros Hholds Hapart Hi Hj Hne Hpre. pose proof (chosen_index Hi). pose proof (chosen_index Hj). split.
    - intros v x y. rewrite !gives_iff by easy. now apply (chosen_agree Hholds).
    - intros v x. unfold reads. rewrite gives_iff, tests_nothing, orb_false_r by easy.
      intros Hx (a & Ha & <-%Nat.eqb_eq)%existsb_exists. rewrite (proj1 (all_hold_iff _ _) Hpre a Ha).
      destruct (Nat.eq_dec x (snd a)); [easy|].
      assert (E : existsb (deletes (op i)) (precondition (op j)) = true).
      { apply (existsb_intro _ _ a Ha), may_undo_iff. eauto. }
      apply Nat.lt_gt_cases in Hne as [Hless|Hless]; apply Hapart, orb_false_elim in Hless as []; congruence.
  Qed.

  Lemma step_sound s t : represents s t -> satisfies m (reference_step T C t) ->
    is_step T ForallSteps s (chosen t) /\ represents (after T s (chosen t)) (S t).
  Proof.
    intros Hs (Hholds & Hexplained & Hapart)%step_says.
    assert (Hpre : forall i, In i (chosen t) -> all_hold s (precondition (op i)) = true).
    { intros i Hi. apply (described_hold _ Hs (precondition_in_range WF (chosen_index Hi))), Hholds, Hi. }
    split; [split|].
    - apply NoDup_filter, seq_NoDup.
    - intros i Hi. apply applicable_iff. eauto using chosen_index.
    - eauto 6 using chosen_independent.
    - intros [v x] Ha. unfold holds. simpl. destruct (after_cases T s (chosen t) v) as [(i & Hi & H)|[-> Hnone]].
      + rewrite (gives_iff _ _ _ (chosen_index Hi)) in H. rewrite Nat.eqb_sym.
        apply (proj2 (Hholds i Hi) _ (v, x) H), in_values. now rewrite <- in_atoms.
      + assert (Hidle : forall i y, In i (chosen t) -> ~ In (v, y) (map sets (effects (op i)))).
        { intros i y Hi. now rewrite <- (gives_iff s _ _ (chosen_index Hi)), Hnone. }
        change (s v =? x) with (holds s (v, x)). rewrite <- Hs by easy.
        destruct (Hexplained _ Ha) as [Hgain Hloss].
        destruct (m (Atom (v, x) t)), (m (Atom (v, x) (S t))); try easy; exfalso.
        * destruct Hloss as (i & Hi & (y & H & _)%may_undo_iff); try easy. apply (Hidle _ _ Hi H).
        * destruct Hgain as (i & Hi & H%adds_iff); try easy. apply (Hidle _ _ Hi H).
  Qed.

  Theorem clauses_give_steps h : satisfies m (reference_clauses T C h) -> reaches_goal T ForallSteps chosen h.
  Proof.
    intros (Hinitial & Hgoal & Hsteps)%clauses_say.
    assert (H : forall t, t <= h -> represents (state_at T (initial T) chosen t) t).
    { induction t; intros; [easy|]. apply step_sound; auto with arith. }
    split.
    - intros t Ht. apply step_sound; auto with arith.
    - apply (described_hold _ (H h (le_n h)) (goal_in_range WF) Hgoal).
  Qed.

  (** * From steps to clauses *)

  Lemma step_complete s step t :
    is_step T ForallSteps s step -> represents s t -> represents (after T s step) (S t) ->
    (forall i, In i (indices T) -> m (Operator i t) = contains step i) ->
    satisfies m (reference_step T C t).
  Proof.
    intros Hstep Hnow Hnext Hoperators.
    assert (Hready := fun i Hi => proj1 (applicable_iff _ _ _) (step_applicable _ _ _ _ Hstep i Hi)).
    assert (Hchosen : forall i, In i (chosen t) <-> In i step).
    { intros i. unfold true_operators. rewrite filter_In. split.
      - intros [Hi H]. now rewrite Hoperators, contains_In in H.
      - intros Hi. rewrite Hoperators, contains_In; destruct (Hready i Hi); easy. }
    apply step_says. split; [|split].
    - intros i Hi%Hchosen. destruct (Hready i Hi) as [Hi' Hpre]. split; [now apply (describes_holding _ Hnow)|].
      apply (describes_holding _ Hnext), all_hold_iff. intros [v x] H.
      apply (after_gives T Hstep Hi). now apply gives_iff.
    - intros [v x] Ha. rewrite Hnow, Hnext by easy. unfold holds. simpl. rewrite !Nat.eqb_eq, !Nat.eqb_neq.
      destruct (after_cases T s step v) as [(i & Hi%Hchosen & H)|[-> _]]; [|easy].
      rewrite (gives_iff _ _ _ (chosen_index Hi)) in H.
      split; intros _ E; exists i; (split; [easy|]); [apply adds_iff; now subst|apply may_undo_iff; eauto].
    - assert (H : forall i j, In i step -> In j step -> i <> j ->
                              existsb (deletes (op i)) (precondition (op j)) = false).
      { intros i j Hi Hj Hne. apply not_true_is_false.
        intros (a & Ha & (x & Hx & Hother)%may_undo_iff)%existsb_exists.
        apply Hother. rewrite <- (step_precondition T Hstep Hj Ha).
        apply (others_leave T Hstep Hi Hj Hne); [|now apply reads_precondition].
        apply gives_iff; [now apply Hready|easy]. }
      intros i j Hi%Hchosen Hj%Hchosen Hless. unfold interfere. rewrite !H; auto; lia.
  Qed.

  Theorem steps_give_clauses steps h :
    reaches_goal T ForallSteps steps h ->
    (forall t, t <= h -> represents (state_at T (initial T) steps t) t) ->
    (forall t i, t <= h -> In i (indices T) -> m (Operator i t) = contains (steps t) i) ->
    satisfies m (reference_clauses T C h).
  Proof.
    intros [Hruns Hgoal] Hstates Hoperators. apply clauses_say. split; [|split].
    - apply (Hstates 0). lia.
    - now apply (describes_holding _ (Hstates h (le_n h))).
    - intros t Ht. apply (step_complete _ _ _ (Hruns t Ht)); [|apply (Hstates (S t))|]; auto with arith.
  Qed.
End ReferenceSteps.
