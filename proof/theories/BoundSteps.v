(* One step of kept operators makes each clause of the checker's step true, when
   every symbol takes the value that it stands for. *)

From Strata Require Export Bound.

Lemma label_effects own es : forall k, map fst (label own k es) = es.
Proof. induction es as [|e es IH]; simpl; intros; [|destruct unconditional; simpl; rewrite IH]; easy. Qed.

Lemma label_own own t es : forall k, In t (label own k es) -> unconditional (fst t) = true -> snd t = own.
Proof.
  induction es as [|e es IH]; simpl; [easy|].
  destruct (unconditional e) eqn:E; intros k [<-|]; simpl; eauto; congruence.
Qed.

Lemma atom_literal_value T s m after a :
  state_fits T s -> (forall b, m (Atom after b) = holds s b) -> value m (atom_literal T after a) = holds s a.
Proof.
  intros Hfits Hname. unfold atom_literal. destruct is_negation eqn:E; [|apply Hname].
  apply andb_prop in E as [Hsize%Nat.eqb_eq E%Nat.eqb_eq]. rewrite value_no, Hname. unfold holds. rewrite E.
  assert (H : s (fst a) < size T (fst a)).
  { apply Nat.ltb_lt, Hfits, in_range_variable, Nat.ltb_lt. lia. }
  simpl. destruct (s (fst a)) as [|[|]]; easy || lia.
Qed.

Lemma conditional_grows T C v changes b g : In g (gates b) -> In g (gates (conditional_clauses T C v changes b)).
Proof. intros. now do 2 apply chain_grows. Qed.

Lemma write_step_grows T sem never mutexes kept C b g :
  In g (gates b) -> In g (gates (write_step T sem never mutexes kept C b)).
Proof.
  intros H. unfold write_step. set (b' := for_all _ mutexes _). assert (H' : In g (gates b')).
  { apply for_all_grows; [intros; now apply chain_grows|]. apply for_all_grows; [|now apply for_all_grows].
    intros v c Hc. unfold value_clauses. destruct (_ =? _); [|apply chain_grows]; easy. }
  destruct sem; [apply for_all_grows; [|easy]|now apply chain_grows].
  intros v c Hc. unfold interference.
  destruct is_conditional; [apply conditional_grows; now right|now apply chain_grows].
Qed.

Section BoundSteps.
  Variables (T : task) (sem : semantics) (never : list fact) (mutexes : list (list fact)) (kept : list nat).
  Variables (state_size : nat) (s : state) (step : list nat) (m : symbol -> bool).
  Notation op := (operator_at T).
  Notation s' := (after T s step).
  Let C := cast_of T kept state_size.
  Notation sound := (sound s step m).

  Hypotheses (WF : well_formed T = true) (KeptSet : NoDup kept) (KeptExist : incl kept (indices T)).
  Hypotheses (Step : is_step T sem s step) (Kept : incl step kept) (Fits : state_fits T s) (Fits' : state_fits T s').
  Hypothesis Never : forall a, In a never -> holds s' a = false.
  Hypothesis Mutexes : forall group, In group mutexes ->
    NoDup group /\ forall a b, In a group -> In b group -> holds s' a = true -> holds s' b = true -> a = b.
  Hypotheses (Now : forall a, m (Atom false a) = holds s a) (Next : forall a, m (Atom true a) = holds s' a).

  (** * The cast *)

  Lemma triggers_give u i v : gives u (map fst (triggers C i)) v = gives u (effects (op i)) v.
  Proof. simpl. unfold cache. now rewrite label_effects, by_variable_gives. Qed.

  Lemma trigger_effect i t : In t (triggers C i) -> In (fst t) (effects (op i)).
  Proof.
    intros H%(in_map fst). simpl in H. unfold cache in H. rewrite label_effects in H.
    now apply in_by_variable.
  Qed.

  Lemma users_kept v i : In i (users C v) -> In i kept.
  Proof. now intros []%in_group_by. Qed.

  Lemma users_distinct v : NoDup (users C v).
  Proof. apply group_by_distinct; [intros; apply NoDup_nodup|easy]. Qed.

  Lemma value_now a : value m (atom_literal T false a) = holds s a.
  Proof. now apply atom_literal_value. Qed.

  Lemma value_next a : value m (atom_literal T true a) = holds s' a.
  Proof. now apply atom_literal_value. Qed.

  Ltac evaluate := cbn [existsb]; rewrite ?value_opposite, ?value_now, ?value_next, ?orb_false_r.

  Hypothesis Gates : follows s step m (operator_gates kept C).

  Lemma value_chosen i : In i kept -> value m (chosen C i) = contains step i.
  Proof.
    intros Hi. apply (Gates _ (Given (fun _ step => contains step i))), in_or_app. left. apply in_map_iff. eauto.
  Qed.

  Lemma value_firing i t : In i kept -> In t (triggers C i) ->
    value m (firing t) = contains step i && all_hold s (conditions (fst t)).
  Proof.
    intros Hi Ht. destruct (unconditional (fst t)) eqn:E.
    - rewrite unconditional_fires, andb_true_r, <- value_chosen by easy. unfold firing.
      now rewrite (label_own _ _ _ _ Ht).
    - apply (Gates _ (Given (fun s step => contains step i && all_hold s (conditions (fst t))))), in_or_app. right.
      apply in_flat_map. exists i. split; [easy|]. apply in_map_iff. exists t. now rewrite filter_In, E.
  Qed.

  (** * Operators *)

  Lemma precondition_kept i a :
    In i step -> In a (precondition (op i)) -> holds s a = true /\ (may_undo (op i) a = false -> holds s' a = true).
  Proof.
    intros Hi Ha. destruct (proj1 (applicable_iff _ _ _) (step_applicable _ _ _ _ Step i Hi)) as [_ Hpre].
    pose proof (forallb_elim Hpre Ha) as Hnow. split; [easy|]. intros Hundo. rewrite holds_iff in *.
    destruct (after_cases T s step (fst a)) as [(j & Hj & H)|[-> _]]; [|easy].
    destruct (Nat.eq_dec j i) as [->|Hne].
    - apply gives_some in H as (e & He & E & _). apply (proj1 (existsb_false _ _) Hundo) in He.
      rewrite E, <- not_true_iff_false, rivals_iff in He. simpl in He. lia.
    - rewrite <- Hnow. now apply (others_leave T Step Hj Hi Hne H), reads_precondition.
  Qed.

  Lemma precondition_satisfied i a :
    In i kept -> In a (precondition (op i)) -> satisfies m (precondition_clauses T C i a).
  Proof.
    intros Hi Ha. pose proof (fun Hi => precondition_kept i a Hi Ha) as H. rewrite <- contains_In in H.
    unfold precondition_clauses. destruct may_undo; rewrite !satisfies_cons, satisfies_nil; evaluate;
      rewrite value_chosen by easy; destruct (contains step i); simpl; tauto.
  Qed.

  Lemma firing_satisfied i t : In i kept -> In t (triggers C i) -> satisfies m (firing_clauses T C i t).
  Proof.
    intros Hi Ht. unfold firing_clauses. destruct unconditional; [easy|]. set (needs := chosen C i :: _).
    assert (H : value m (firing t) = forallb (value m) needs).
    { rewrite (value_firing i) by easy. unfold needs. cbn [forallb]. rewrite value_chosen, forallb_map by easy.
      apply (f_equal (andb _)), eq_true_iff_eq. unfold all_hold. rewrite !forallb_forall.
      setoid_rewrite in_ascending_facts. now setoid_rewrite value_now. }
    clearbody needs. rewrite satisfies_app, satisfies_map, satisfies_cons. cbn [existsb]. rewrite value_opposite, H.
    split; [|split; [|easy]].
    - intros l Hl. destruct (forallb _ needs) eqn:E; [|easy]. now rewrite (forallb_elim E Hl).
    - clear H. induction needs as [|l needs IH]; simpl; [easy|]. rewrite value_opposite. destruct (value m l); easy.
  Qed.

  Lemma giver i ts v x : In i step -> incl ts (triggers C i) -> gives s (map fst ts) v = Some x ->
    exists t, In t ts /\ sets (fst t) = (v, x) /\ value m (firing t) = true.
  Proof.
    intros Hi Hts (e & (t & <- & Ht)%in_map_iff & E & H)%gives_some. exists t.
    rewrite (value_firing i), (proj2 (contains_In _ _)); auto.
  Qed.

  Lemma effects_satisfied i ts : In i kept -> incl ts (triggers C i) ->
    (forall v x, In i step -> gives s (map fst ts) v = Some x -> s' v = x) -> satisfies m (effect_clauses T ts).
  Proof.
    intros Hkept. induction ts as [|t later IH]; [easy|]. intros [Ht Hlater]%incl_cons_inv Hgives.
    cbn [effect_clauses map gives] in *. apply satisfies_cons. split.
    - evaluate. rewrite (value_firing i) by easy. specialize (Hgives (variable (fst t))).
      destruct (contains step i) eqn:Hi, (all_hold s _); try easy. rewrite contains_In in Hi.
      unfold holds. simpl. rewrite Nat.eqb_refl in Hgives.
      destruct (gives s (map fst later) _) as [x|] eqn:E; rewrite (Hgives _ Hi eq_refl); [|now rewrite Nat.eqb_refl].
      destruct (giver _ _ _ _ Hi Hlater E) as (other & Hother & Hsets & H).
      destruct (Nat.eqb_spec x (new (fst t))); [easy|].
      apply (existsb_intro _ _ (firing other)); [|easy]. apply in_map, filter_In. now rewrite Hsets, rivals_iff.
    - apply IH; [easy|]. intros v x Hi E. specialize (Hgives v). rewrite E in Hgives. auto.
  Qed.

  Lemma operator_satisfied i : In i kept -> satisfies m (operator_clauses T C i).
  Proof.
    intros Hi. unfold operator_clauses. rewrite !satisfies_app, !satisfies_flat_map. split; [|split].
    - intros a. rewrite in_ascending_facts. now apply precondition_satisfied.
    - intros t. now apply firing_satisfied.
    - apply (effects_satisfied i); try easy. intros v x. rewrite triggers_give. apply (after_gives T Step).
  Qed.

  Lemma frame_satisfied a : existsb (value m) (frame_clause T C a) = true.
  Proof.
    unfold frame_clause. evaluate. destruct (holds s a) eqn:Hnow, (holds s' a) eqn:Hnext; try easy.
    destruct (after_cases T s step (fst a)) as [(i & Hi & H)|[E _]]; [|unfold holds in *; congruence].
    rewrite <- triggers_give in H. destruct (giver _ _ _ _ Hi (incl_refl _) H) as (t & Ht & E & Hfires).
    rewrite (proj1 (holds_iff _ _) Hnext), <- surjective_pairing in E.
    apply (existsb_intro _ _ (firing t)); [|easy]. apply in_map, in_group_by. rewrite E, in_flat_map.
    split; [exists i; auto|now left].
  Qed.

  Lemma values_sound v : In v (variables T) -> sound (value_clauses T v).
  Proof.
    intros Hv. unfold value_clauses. destruct (_ =? 2); [easy|]. apply (then_sound _ _ _ (emit _)).
    - apply emit_sound, satisfies_cons. split; [|easy].
      apply (existsb_intro _ _ (atom_literal T true (v, s' v))); [apply in_map, in_values; auto|].
      now rewrite value_next, holds_iff.
    - apply at_most_one_sound; [apply values_distinct|easy|].
      intros [va x] [vb y] [Ea _]%in_values [Eb _]%in_values. rewrite !value_next, !holds_iff. simpl in *. congruence.
  Qed.

  (** * Interference *)

  (* The variable's next value is the one that i gives it, and j reads it. *)
  Lemma guarded_stays i j v e :
    In i step -> In j step -> i <> j -> tests_or_undoes (op j) v = true ->
    In e (effects (op i)) -> variable e = v -> all_hold s (conditions e) = true -> s' v = s v.
  Proof.
    intros Hi Hj Hne Hguards He <- Hfires. destruct (gives s (effects (op i)) (variable e)) eqn:E.
    - rewrite (after_gives T Step Hi E). apply (others_leave T Step Hi Hj Hne E).
      apply orb_prop in Hguards as [H|(a & Ha & [<-%Nat.eqb_eq _]%andb_prop)%existsb_exists];
        auto using reads_tested, reads_precondition.
    - now rewrite (gives_none _ _ _ E He) in Hfires.
  Qed.

  Lemma not_conditional i v : is_conditional T C v = false -> In i (users C v) ->
    tests (op i) v = false /\ forall e, In e (effects (op i)) -> variable e = v -> unconditional e = true.
  Proof.
    intros Hv Hi. apply (proj1 (existsb_false _ _) Hv), orb_false_elim in Hi as [Htests H%negb_false_iff].
    split; [easy|]. intros e He E. apply (forallb_elim H), filter_In. now rewrite Nat.eqb_eq.
  Qed.

  Lemma plain_guard_changes j v :
    is_conditional T C v = false -> In j (users C v) -> In j step -> tests_or_undoes (op j) v = true ->
    writes (op j) v = true /\ s' v <> s v.
  Proof.
    intros Hv Huser Hj. destruct (not_conditional j v Hv Huser) as [Htests Hplain].
    unfold tests_or_undoes. rewrite Htests.
    intros (a & Ha & [<-%Nat.eqb_eq (e & He & [E Hother]%rivals_iff)%existsb_exists]%andb_prop)%existsb_exists.
    simpl in E, Hother. split; [now apply (existsb_intro _ _ e He), Nat.eqb_eq|].
    rewrite (step_precondition T Step Hj Ha). rewrite <- E in *.
    now rewrite (after_gives T Step Hj (sole_effect_gives WF (KeptExist _ (Kept _ Hj)) s e He Hplain)).
  Qed.

  Lemma plain_sound v : is_conditional T C v = false -> sound (plain_interference T C v).
  Proof.
    intros Hv. apply at_most_one_sound; [apply NoDup_filter, users_distinct| |].
    - intros i [_ [_ H]%andb_prop]%filter_In [_ E]%filter_In. now rewrite E in H.
    - intros i j Huses [Uj Hguards]%filter_In.
      assert (Ui : In i (users C v)) by now apply in_app_or in Huses as [[]%filter_In|[]%filter_In].
      rewrite !value_chosen, !contains_In by eauto using users_kept. intros Hi Hj.
      assert (Hwrites : writes (op i) v = true).
      { apply in_app_or in Huses as [[_ [H _]%andb_prop]%filter_In|[_ H]%filter_In]; [easy|].
        now apply plain_guard_changes. }
      apply existsb_exists in Hwrites as (e & He & E%Nat.eqb_eq).
      destruct (Nat.eq_dec i j) as [|Hne]; [easy|]. destruct (plain_guard_changes j v Hv Uj Hj Hguards) as [_ []].
      apply (guarded_stays i j v e); try easy. now apply unconditional_fires, (not_conditional i v).
  Qed.

  Lemma guard_chain_sound v changes order : m changes = negb (s' v =? s v) -> NoDup order -> incl order kept ->
    sound (guard_chain T C v changes order).
  Proof.
    intros Hchanges Horder Hkept. apply chain_sound; [easy| |easy].
    intros i j Ki%Hkept Kj%Hkept Hne c. destruct tests_or_undoes eqn:Hguards; [|easy]. intros [= <-].
    intros (x & (t & <- & [Ht E%Nat.eqb_eq]%filter_In)%in_map_iff & H)%existsb_exists.
    rewrite (value_firing i) in H by easy. apply andb_prop in H as [Hi Hfires].
    evaluate. rewrite value_chosen by easy. destruct (contains step j) eqn:Hj; [|easy]. rewrite contains_In in Hi, Hj.
    rewrite value_no, Hchanges, negb_involutive.
    apply Nat.eqb_eq, (guarded_stays i j v (fst t)); auto using trigger_effect.
  Qed.

  Lemma conditional_sound v changes : m changes = negb (s' v =? s v) -> sound (conditional_clauses T C v changes).
  Proof.
    intros Hchanges.
    apply (then_sound _ _ _ (fun b => guard_chain _ _ _ _ _ (emit _ b))); [apply (then_sound _ _ _ (emit _))|].
    - apply emit_sound, satisfies_map. intros a [<- _]%in_values. evaluate. rewrite value_yes, Hchanges. unfold holds.
      destruct (Nat.eqb_spec (s' (fst a)) (s (fst a))) as [->|]; [now destruct (_ =? _)|]. now rewrite !orb_true_r.
    - apply guard_chain_sound; [easy|apply users_distinct|exact (users_kept v)].
    - apply guard_chain_sound; [easy|apply NoDup_rev, users_distinct|]. now intros i Hi%in_rev%users_kept.
  Qed.

  Lemma interference_sound v : sound (interference T C v).
  Proof.
    intros b. unfold interference. destruct is_conditional eqn:E; [|now apply plain_sound]. intros H.
    assert (Hdefined := fun k g Hg => H k g (conditional_grows T C _ _ _ _ Hg)).
    apply conditional_sound in H as [_ H]; [|apply (Hdefined _ _ (in_eq _ _))].
    split; [intros k g Hg; now apply Hdefined; right|easy].
  Qed.

  Theorem write_step_sound : sound (write_step T sem never mutexes kept C).
  Proof.
    intros b. unfold write_step. set (b' := for_all _ mutexes _). apply (sound_trans _ _ _ _ b'); subst b'.
    - eapply sound_trans; [eapply sound_trans; [eapply sound_trans; [eapply sound_trans|]|]|].
      + apply (for_all_sound _ _ _ (fun i => emit (operator_clauses T C i)) kept). intros i Hi.
        now apply emit_sound, operator_satisfied.
      + apply (emit_sound _ _ _ (map (frame_clause T C) (atoms T))), satisfies_map. intros a _. apply frame_satisfied.
      + apply for_all_sound, values_sound.
      + apply (emit_sound _ _ _ (units (map (fun a => opposite (atom_literal T true a)) never))), satisfies_units.
        intros l (a & <- & Ha)%in_map_iff. evaluate. now rewrite Never.
      + apply for_all_sound. intros group [Hset Hone]%Mutexes. apply at_most_one_sound; try easy.
        intros x y. rewrite !value_next. apply Hone.
    - pose proof (step_independent _ _ _ _ Step) as Hindependent. case_eq sem; intros Hsem.
      + apply for_all_sound. intros. apply interference_sound.
      + apply at_most_one_sound; try easy. intros i j Ki Kj. rewrite !value_chosen, !contains_In by easy. intros Hi Hj.
        destruct (Nat.eq_dec i j) as [|Hne]; [easy|]. destruct (Hindependent i j Hi Hj Hne). congruence.
  Qed.
End BoundSteps.
