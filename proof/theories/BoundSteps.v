(* One step of kept operators makes each clause of the checker's step true, when
   every symbol takes the value that it stands for. *)

From Coq Require FinFun.
From Strata Require Export Bound.

Definition member_true (T : task) (s : state) (step : list nat) (x : member) :=
  match x with
  | NextAtom a => holds (after T s step) a
  | InStep i => contains step i
  | Fired i ke => contains step i && all_hold s (conditions (snd ke))
  end.

Definition meaning (T : task) (s : state) (step : list nat) (x : symbol) :=
  match x with
  | Holds a => holds s a
  | Chosen i => contains step i
  | Fires i _ e => contains step i && all_hold s (conditions e)
  | Changes v => negb (after T s step v =? s v)
  | Link _ _ gathers => existsb (member_true T s step) gathers
  end.

Definition step_meaning (T : task) (s : state) (step : list nat) (x : step_symbol) :=
  match x with Now y => meaning T s step y | Next a => holds (after T s step) a end.

Lemma atom_literal_value {A} T s (m : A -> bool) name a :
  state_fits T s -> (forall b, m (name b) = holds s b) -> value m (atom_literal T name a) = holds s a.
Proof.
  intros Hfits Hname. unfold atom_literal. destruct is_negation eqn:E; [|apply Hname].
  apply andb_prop in E as [Hsize%Nat.eqb_eq E%Nat.eqb_eq]. rewrite value_no, Hname. unfold holds. rewrite E.
  assert (H : s (fst a) < size T (fst a)).
  { apply Nat.ltb_lt, Hfits, in_range_variable, Nat.ltb_lt. lia. }
  simpl. destruct (s (fst a)) as [|[|]]; easy || lia.
Qed.

Lemma effects_on_gives s o v : gives s (map snd (effects_on o v)) v = gives s (effects o) v.
Proof. unfold effects_on. rewrite numbered_items. apply gives_on_variable. Qed.

Lemma in_effects_on o v ke : In ke (effects_on o v) -> In (snd ke) (effects o) /\ variable (snd ke) = v.
Proof.
  intros H%(in_map snd). unfold effects_on, on_variable in H.
  now rewrite numbered_items, filter_In, Nat.eqb_eq in H.
Qed.

Section BoundSteps.
  Variables (T : task) (sem : semantics) (I : invariants) (omitted : list nat) (s : state) (step : list nat).
  Notation op := (operator_at T).
  Notation s' := (after T s step).
  Notation m := (step_meaning T s step).
  Notation is_true := (member_true T s step).

  Hypotheses (WF : well_formed T = true) (Proved : check_invariants T I = true).
  Hypotheses (Step : is_step T sem s step) (Kept : incl step (kept T omitted)).
  Hypotheses (Fits : state_fits T s) (Fits' : state_fits T s') (Invariant : invariants_hold I s').

  Lemma value_now a : value m (now T a) = holds s a.
  Proof. now apply atom_literal_value. Qed.

  Lemma value_next a : value m (next T a) = holds s' a.
  Proof. now apply atom_literal_value. Qed.

  Lemma value_chosen i : value m (chosen i) = contains step i.
  Proof. easy. Qed.

  Lemma value_firing i ke : value m (firing i ke) = contains step i && all_hold s (conditions (snd ke)).
  Proof.
    unfold firing, unconditional. destruct (conditions (snd ke)) eqn:E; [now rewrite andb_true_r|now rewrite <- E].
  Qed.

  Lemma value_member x : value m (member_literal T x) = is_true x.
  Proof. destruct x; [apply value_next|easy|apply value_firing]. Qed.

  Ltac evaluate :=
    cbn [existsb]; rewrite ?value_opposite, ?value_now, ?value_next, ?value_chosen, ?value_firing, ?orb_false_r.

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

  Lemma precondition_satisfied i a : In a (precondition (op i)) -> satisfies m (precondition_clauses T i a).
  Proof.
    intros Ha. pose proof (fun Hi => precondition_kept i a Hi Ha) as H. rewrite <- contains_In in H.
    unfold precondition_clauses. destruct may_undo; rewrite !satisfies_cons, satisfies_nil; evaluate;
      destruct (contains step i); simpl; tauto.
  Qed.

  Lemma firing_satisfied i ke :
    forallb (in_range T) (conditions (snd ke)) = true -> satisfies m (firing_clauses T i ke).
  Proof.
    intros Hrange. unfold firing_clauses. destruct unconditional; [easy|].
    set (needs := chosen i :: _).
    assert (H : value m (firing i ke) = forallb (value m) needs).
    { rewrite value_firing. unfold needs. cbn [forallb]. apply (f_equal (andb _)), eq_true_iff_eq.
      unfold all_hold. rewrite !forallb_forall. split.
      - intros H l (a & <- & [_ Ha]%in_ascending)%in_map_iff. rewrite value_now. auto.
      - intros H a Ha. rewrite <- value_now. apply H, in_map, in_ascending. eauto using forallb_elim. }
    clearbody needs. rewrite satisfies_app, satisfies_map, satisfies_cons. cbn [existsb]. rewrite value_opposite, H.
    split; [|split; [|easy]].
    - intros l Hl. destruct (forallb _ needs) eqn:E; [|easy]. now rewrite (forallb_elim E Hl).
    - clear H. induction needs as [|l needs IH]; simpl; [easy|]. rewrite value_opposite.
      destruct (value m l); easy.
  Qed.

  Lemma giver i es v x : In i step -> gives s (map snd es) v = Some x ->
    exists ke, In ke es /\ new (snd ke) = x /\ value m (firing i ke) = true.
  Proof.
    intros Hi%contains_In (e & (ke & <- & Hke)%in_map_iff & [= _ E] & H)%gives_some.
    exists ke. now rewrite value_firing, Hi.
  Qed.

  Lemma effects_satisfied i v es :
    (forall ke, In ke es -> variable (snd ke) = v) ->
    (forall x, In i step -> gives s (map snd es) v = Some x -> s' v = x) ->
    satisfies m (effect_clauses T i es).
  Proof.
    induction es as [|ke later IH]; intros Hon Hgives; [easy|]. cbn [effect_clauses map gives] in *.
    apply satisfies_cons. split.
    - evaluate. destruct (contains step i) eqn:Hi, (all_hold s _); try easy. rewrite contains_In in Hi.
      unfold holds. simpl. rewrite (Hon ke), Nat.eqb_refl in * by now left.
      destruct (gives s (map snd later) v) as [x|] eqn:E; rewrite (Hgives _ Hi eq_refl); [|now rewrite Nat.eqb_refl].
      destruct (giver _ _ _ _ Hi E) as (other & Hother & <- & H). destruct (new _ =? new _) eqn:Esame; [easy|].
      apply (existsb_intro _ _ (firing i other)); [|easy]. apply in_map, filter_In. now rewrite Esame.
    - apply IH; [auto using in_cons|]. intros x Hi E. rewrite E in Hgives. auto.
  Qed.

  Lemma operator_satisfied i : In i (indices T) -> satisfies m (operator_clauses T i).
  Proof.
    intros Hi. unfold operator_clauses. rewrite !satisfies_app, !satisfies_flat_map. split; [|split].
    - intros a [_ Ha]%in_ascending. now apply precondition_satisfied.
    - intros ke (v & _ & [He _]%in_effects_on)%in_flat_map. now apply firing_satisfied, (effect_in_range WF Hi).
    - intros v _. apply (effects_satisfied i v); [apply in_effects_on|].
      intros x. rewrite effects_on_gives. apply (after_gives T Step).
  Qed.

  Lemma frame_satisfied a : existsb (value m) (frame_clause T omitted a) = true.
  Proof.
    unfold frame_clause. evaluate. destruct (holds s a) eqn:Hnow, (holds s' a) eqn:Hnext; try easy.
    destruct (after_cases T s step (fst a)) as [(i & Hi & H)|[E _]]; [|unfold holds in *; congruence].
    rewrite <- effects_on_gives in H. destruct (giver _ _ _ _ Hi H) as (ke & Hke & E & Hfires).
    apply (existsb_intro _ _ (firing i ke)); [|easy]. apply in_flat_map. exists i. split; [auto|].
    apply in_map, filter_In. now rewrite E.
  Qed.

  (** * Chains *)

  Lemma any_member l : existsb (value m) (map (member_literal T) l) = existsb is_true l.
  Proof. induction l as [|x l IH]; simpl; [easy|]. now rewrite IH, value_member. Qed.

  Lemma at_most_one_satisfied {A} name (f : A -> member) others l :
    FinFun.Injective f -> NoDup l -> (forall a, In a others -> ~ In a l) ->
    (forall a b, In a (others ++ l) -> In b l -> is_true (f a) = true -> is_true (f b) = true -> a = b) ->
    satisfies m (at_most_one T name (map f others) (map f l)).
  Proof.
    intros Hf Hl Hothers Hone. apply chain_satisfied.
    - intros k seen. now rewrite any_member.
    - now apply FinFun.Injective_map_NoDup.
    - intros y (b & <- & Hb)%in_map_iff c [= <-]. rewrite any_member. evaluate. rewrite value_member.
      intros (x & (a & <- & Ha)%in_map_iff & Ea)%existsb_exists. destruct (is_true (f b)) eqn:Eb; [|easy].
      destruct (Hothers a Ha). rewrite (Hone a b); auto using in_or_app.
    - intros x y (a & <- & Ha)%in_map_iff (b & <- & Hb)%in_map_iff Hne c [= <-]. rewrite any_member. evaluate.
      rewrite value_member. intros Ea. destruct (is_true (f b)) eqn:Eb; [|easy].
      destruct Hne. f_equal. auto using in_or_app.
  Qed.

  Lemma values_satisfied v : In v (variables T) -> satisfies m (value_clauses T v).
  Proof.
    intros Hv. unfold value_clauses. destruct (_ =? 2); [easy|]. apply satisfies_cons. split.
    - apply (existsb_intro _ _ (next T (v, s' v))); [apply in_map, in_values; auto|].
      now rewrite value_next, holds_iff.
    - apply (at_most_one_satisfied _ NextAtom []); [now intros a b [=]|apply values_distinct|easy|].
      intros [va x] [vb y] [Ea _]%in_values [Eb _]%in_values. cbn [member_true]. rewrite !holds_iff.
      simpl in *. congruence.
  Qed.

  Lemma invariants_satisfied : satisfies m (invariant_clauses T I).
  Proof.
    destruct Invariant as [Hnever Hmutex]. apply satisfies_app. rewrite satisfies_units, satisfies_flat_map. split.
    - intros l (a & <- & Ha)%in_map_iff. evaluate. apply negb_true_iff, not_true_is_false. exact (Hnever a Ha).
    - intros g Hg%(in_map snd). rewrite numbered_items in Hg.
      apply (at_most_one_satisfied _ NextAtom []);
        [now intros a b [=]|apply (invariants_are_sets T I Proved); now right|easy|].
      intros a b Ha Hb Ea Eb. destruct (fact_equal a b); [easy|]. destruct (Hmutex a b); try easy. split; eauto.
  Qed.

  (** * Interference *)

  Lemma kept_distinct : NoDup (kept T omitted).
  Proof. apply NoDup_filter, seq_NoDup. Qed.

  (* The variable's next value is the one that i gives it, and j reads it. *)
  Lemma guarded_stays i j v e :
    In i step -> In j step -> i <> j -> guards (op j) v = true ->
    In e (effects (op i)) -> variable e = v -> all_hold s (conditions e) = true -> s' v = s v.
  Proof.
    intros Hi Hj Hne Hguards He <- Hfires. destruct (gives s (effects (op i)) (variable e)) eqn:E.
    - rewrite (after_gives T Step Hi E). apply (others_leave T Step Hi Hj Hne E).
      apply orb_prop in Hguards as [H|(a & Ha & [<-%Nat.eqb_eq _]%andb_prop)%existsb_exists];
        auto using reads_tested, reads_precondition.
    - now rewrite (gives_none _ _ _ E He) in Hfires.
  Qed.

  Lemma not_conditional i v : is_conditional T omitted v = false -> In i step ->
    tests (op i) v = false /\ forall e, In e (effects (op i)) -> variable e = v -> unconditional e = true.
  Proof.
    intros Hv Hi%Kept. apply (proj1 (existsb_false _ _) Hv), orb_false_elim in Hi as [Htests H%negb_false_iff].
    split; [easy|]. intros e He E. apply (forallb_elim H), filter_In. now rewrite Nat.eqb_eq.
  Qed.

  Lemma plain_guard_changes j v : is_conditional T omitted v = false -> In j step -> guards (op j) v = true ->
    writes (op j) v = true /\ s' v <> s v.
  Proof.
    intros Hv Hj. destruct (not_conditional j v Hv Hj) as [Htests Hplain]. unfold guards. rewrite Htests.
    intros (a & Ha & [<-%Nat.eqb_eq (e & He & [E Hother]%rivals_iff)%existsb_exists]%andb_prop)%existsb_exists.
    simpl in E, Hother. split; [now apply (existsb_intro _ _ e He), Nat.eqb_eq|].
    destruct (proj1 (filter_In _ _ _) (Kept j Hj)) as [Hindex _].
    rewrite (step_precondition T Step Hj Ha). rewrite <- E in *.
    now rewrite (after_gives T Step Hj (sole_effect_gives WF Hindex s e He Hplain)).
  Qed.

  Lemma plain_satisfied v : is_conditional T omitted v = false -> satisfies m (plain_interference T omitted v).
  Proof.
    intros Hv. apply at_most_one_satisfied; [now intros i j [=]|apply NoDup_filter, kept_distinct| |].
    - intros i [_ [_ H]%andb_prop]%filter_In [_ E]%filter_In. now rewrite E in H.
    - cbn [member_true]. intros i j Huses [_ Hguards]%filter_In. rewrite !contains_In. intros Hi Hj.
      assert (Hwrites : writes (op i) v = true).
      { apply in_app_or in Huses as [[_ [H _]%andb_prop]%filter_In|[_ H]%filter_In]; [easy|].
        now apply plain_guard_changes. }
      apply existsb_exists in Hwrites as (e & He & E%Nat.eqb_eq).
      destruct (Nat.eq_dec i j) as [|Hne]; [easy|]. destruct (plain_guard_changes j v Hv Hj Hguards) as [_ []].
      apply (guarded_stays i j v e); try easy. now apply unconditional_fires, (not_conditional i v).
  Qed.

  Lemma guard_chain_satisfied name v order : NoDup order -> satisfies m (guard_chain T name v order).
  Proof.
    intros Horder. apply chain_satisfied; [intros k seen; now rewrite any_member|easy|easy|].
    intros i j _ _ Hne c. destruct guards eqn:Hguards; [|easy]. intros [= <-]. rewrite any_member.
    intros (x & (ke & <- & [He E]%in_effects_on)%in_map_iff & [Hi Hfires]%andb_prop)%existsb_exists.
    evaluate. destruct (contains step j) eqn:Hj; [|easy]. rewrite contains_In in Hi, Hj.
    rewrite value_no. simpl. rewrite negb_involutive, Nat.eqb_eq. now apply (guarded_stays i j v (snd ke)).
  Qed.

  Lemma conditional_satisfied v : satisfies m (conditional_interference T omitted v).
  Proof.
    unfold conditional_interference. rewrite !satisfies_app, satisfies_map.
    split; [|auto using guard_chain_satisfied, NoDup_rev, kept_distinct].
    intros a [<- _]%in_values. evaluate. rewrite value_yes. unfold holds. simpl.
    destruct (Nat.eqb_spec (s' (fst a)) (s (fst a))) as [->|]; [now destruct (_ =? _)|]. now rewrite !orb_true_r.
  Qed.

  Lemma interference_satisfied : satisfies m (interference_clauses T sem omitted).
  Proof.
    pose proof (step_independent _ _ _ _ Step) as Hindependent. setoid_rewrite <- contains_In in Hindependent.
    unfold interference_clauses. case_eq sem; intros Hsem.
    - apply satisfies_flat_map. intros v _.
      destruct is_conditional eqn:E; auto using plain_satisfied, conditional_satisfied.
    - apply (at_most_one_satisfied _ InStep []); [now intros i j [=]|apply kept_distinct|easy|].
      intros i j _ _ Ei Ej. destruct (Nat.eq_dec i j) as [|Hne]; [easy|].
      destruct (Hindependent i j Ei Ej Hne). congruence.
  Qed.

  Theorem bound_step_satisfied : satisfies m (bound_step T sem I omitted).
  Proof.
    unfold bound_step. rewrite !satisfies_app, !satisfies_flat_map, satisfies_map.
    split; [intros i [Hi _]%filter_In; now apply operator_satisfied|].
    auto 6 using frame_satisfied, values_satisfied, invariants_satisfied, interference_satisfied.
  Qed.
End BoundSteps.
