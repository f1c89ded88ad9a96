(* The task as closed sets and pattern tables see it (cert/space.go): kept operators
   with given costs, without conditions on ignored variables, and without effects
   that nothing reads. Operators that come out alike count once. *)

From Strata Require Export Invariants Order Space.

(* A move is an operator whose whole precondition stands in [prevail], and whose [price] counts. *)
Record relaxation := { frame : layout; engine : space; aim : list fact; move_count : nat; move_at : nat -> operator }.

Definition operator_equal (o p : operator) : {o = p} + {o <> p}.
Proof. repeat first [apply Nat.eq_dec | decide equality]. Defined.

Fixpoint lexically_before (k l : list nat) :=
  match k, l with
  | a :: k', b :: l' => if a =? b then lexically_before k' l' else a <? b
  | [], _ :: _ => true
  | _, [] => false
  end.

(* Moves with a common start of their preconditions become neighbours, and so do equal ones. *)
Definition sort_moves (L : layout) (moves : list operator) :=
  let key o :=
    map (fun a => S (place L a)) (prevail o) ++ 0 :: price o :: map (fun e => place L (sets e)) (effects o) in
  map snd (sort_distinct (fun x y => lexically_before (fst x) (fst y))
                         (fun x y => if list_eq_dec Nat.eq_dec (fst x) (fst y)
                                     then if operator_equal (snd x) (snd y) then true else false else false)
                         (map (fun o => (key o, o)) moves)).

Definition no_move := {| prevail := []; effects := []; price := 0 |}.

(* An atom that is false at first mostly stays so, so a successor generator should test it early. *)
Definition rare_first (s : state) (l : list fact) := filter (fun a => negb (holds s a)) l ++ filter (holds s) l.

Lemma in_rare_first s a l : In a (rare_first s l) <-> In a l.
Proof. unfold rare_first. rewrite in_app_iff, !filter_In. destruct (holds s a); simpl; intuition. Qed.

Section Relax.
  Variables (T : task) (kept : list nat) (costs : nat -> nat).

  Definition strike (ignored : bits) (l : list fact) := filter (fun a => negb (has ignored (fst a))) l.

  Definition relaxed_reads (ignored : bits) :=
    strike ignored (goal T) ++ axiom_reads T
    ++ flat_map (fun i => let o := operator_at T i in
                          strike ignored (precondition o) ++ flat_map conditions (effects o)) kept.

  Definition matters (L : layout) (e : effect) := match places L (variable e) with [] => false | _ => true end.

  Definition move_of (ignored : bits) (L : layout) (i : nat) :=
    let o := operator_at T i in
    {| prevail := rare_first (init T) (ascending_facts (strike ignored (precondition o)));
       effects := by_variable (filter (matters L) (effects o));
       price := costs i |}.

  Definition relax (ignored : list nat) :=
    let ignored := bits_of (variable_count T) ignored in
    let L := layout_of T (relaxed_reads ignored) in
    let moves := sort_moves L (map (move_of ignored L) kept) in
    {| frame := L; engine := space_of T L; aim := strike ignored (goal T);
       move_count := length moves; move_at := lookup moves no_move |}.
End Relax.

(** * Runs *)

Section Runs.
  Variables (T : task) (I : invariants) (R : relaxation).
  Notation L := (frame R).

  Definition leads (o : operator) (s u : state) :=
    all_hold s (prevail o) = true
    /\ exists w, u = derive T w /\ forall a, is_read L a = true -> holds w a = holds (apply o s) a.

  (* The moves lead from the state to the aim, through states that the invariants allow. *)
  Fixpoint finishes (s : state) (run : list nat) :=
    good T I s
    /\ match run with
       | [] => all_hold s (aim R) = true
       | k :: rest => k < move_count R /\ exists u, leads (move_at R k) s u /\ finishes u rest
       end.

  Definition run_cost (run : list nat) := sum (fun k => price (move_at R k)) run.

  Record faithful : Prop := {
    task_well_formed : well_formed T = true;
    invariants_proved : proved T I;
    frame_fits : layout_fits T L;
    aim_read : all_read L (aim R);
    prevail_read : forall k, k < move_count R -> all_read L (prevail (move_at R k));
    conditions_read : forall k, k < move_count R -> all_read L (flat_map conditions (effects (move_at R k)));
    start_right : stands_for L (start (engine R)) (initial T);
    next_right : forall k x s u, k < move_count R -> leads (move_at R k) s u -> stands_for L x s ->
                                 stands_for L (next_bits (engine R) x (rules_of L (move_at R k))) u
  }.

  (* The atoms that zones and features may hold. *)
  Definition is_plain (a : fact) := is_read L a && negb (derived T (fst a)).

  Lemma finishes_good s run : finishes s run -> good T I s.
  Proof. now destruct run; intros []. Qed.

  Lemma leads_plain o s u a : faithful -> leads o s u -> is_plain a = true -> holds u a = holds (apply o s) a.
  Proof.
    intros F (_ & w & -> & H) [Ha Hbasic%negb_true_iff]%andb_prop. rewrite <- H by easy. unfold holds.
    now rewrite (derive_basic (task_well_formed F)).
  Qed.
End Runs.

Lemma in_sort_moves L moves o : In o (sort_moves L moves) <-> In o moves.
Proof.
  unfold sort_moves. rewrite in_map_iff. setoid_rewrite in_sort_distinct.
  - setoid_rewrite in_map_iff. split; [now intros (x & <- & p & <- & H)|]. intros H. eexists. split; [|eauto]. easy.
  - intros [k p] [l q]. cbn [fst snd]. destruct (list_eq_dec Nat.eq_dec k l), (operator_equal p q); congruence.
Qed.

Section Faithful.
  Context {T : task} {I : invariants} (WF : well_formed T = true) (Proved : proved T I).
  Variables (kept : list nat) (costs : nat -> nat) (listed : list nat).
  Hypothesis Exist : incl kept (indices T).
  Let ignored := bits_of (variable_count T) listed.
  Let L := layout_of T (relaxed_reads T kept ignored).
  Let R := relax T kept costs listed.
  Notation move := (move_of T costs ignored L).

  Lemma move_at_kept k : k < move_count R -> exists i, move_at R k = move i /\ In i kept.
  Proof. intros (i & E & Hi)%(nth_In _ no_move)%in_sort_moves%in_map_iff. eauto. Qed.

  Lemma kept_move_at i : In i kept -> exists k, k < move_count R /\ move_at R k = move i.
  Proof. intros Hi. now apply In_nth, in_sort_moves, in_map. Qed.

  Lemma move_reads i : In i kept ->
    all_read L (prevail (move i)) /\ all_read L (flat_map conditions (effects (move i))).
  Proof.
    intros Hi. assert (H : forall a, In a (strike ignored (precondition (operator_at T i)))
                                     \/ In a (flat_map conditions (effects (operator_at T i))) -> is_read L a = true).
    { intros a Ha. apply layout_of_reads.
      - do 2 (apply in_or_app; right). apply in_flat_map. eauto using in_or_app.
      - destruct Ha as [[]%filter_In|];
          [apply (precondition_in_range WF (Exist _ Hi))|apply (conditions_in_range WF (Exist _ Hi))]; easy. }
    split; intros a; cbn [move_of prevail effects]; [rewrite in_rare_first, in_ascending_facts; auto|].
    intros (e & [He _]%in_by_variable%filter_In & Ha)%in_flat_map. apply H. rewrite in_flat_map. eauto.
  Qed.

  Theorem relax_faithful : faithful T I R.
  Proof.
    pose proof (layout_of_fits T (relaxed_reads T kept ignored)) as Fits.
    assert (Haxioms : all_read L (axiom_reads T)) by apply (axioms_read _ _ WF), incl_appr, incl_appl, incl_refl.
    split; try easy.
    - intros a Ha. apply layout_of_reads; [now apply in_or_app; left|].
      apply filter_In in Ha as [Ha _]. now apply goal_in_range.
    - now intros k (i & -> & []%move_reads)%move_at_kept.
    - now intros k (i & -> & []%move_reads)%move_at_kept.
    - now apply start_stands.
    - intros k x s u (i & -> & []%move_reads)%move_at_kept (_ & w & -> & Hw) Hx.
      now apply (next_stands Fits Haxioms x s).
  Qed.

  Lemma all_hold_strike s l : all_hold s l = true -> all_hold s (strike ignored l) = true.
  Proof. intros H. apply forallb_forall. intros a [Ha _]%filter_In. apply (forallb_elim H Ha). Qed.

  Lemma operator_leads s i : applicable T s i = true -> leads T R (move i) s (successor T s i).
  Proof.
    intros [_ Hpre%all_hold_strike]%applicable_iff. split.
    - apply forallb_forall. intros a. cbn [move_of prevail]. rewrite in_rare_first, in_ascending_facts.
      apply (forallb_elim Hpre).
    - eexists. split; [reflexivity|]. intros a Ha. unfold holds, apply. rewrite !fire_all. cbn [move_of effects].
      assert (Hplaces : In (place L a) (places L (fst a))) by (apply (in_places _ _ (layout_of_fits _ _)); eauto).
      rewrite by_variable_gives.
      replace (gives s (filter _ _) _) with (gives s (effects (operator_at T i)) (fst a)); [easy|].
      induction (effects (operator_at T i)) as [|e es IH]; [easy|]. cbn [filter gives]. unfold matters at 1.
      destruct (places L (variable e)) eqn:E; cbn [gives]; rewrite <- IH; [|easy].
      destruct (Nat.eqb_spec (variable e) (fst a)) as [Ev|];
        [now rewrite <- Ev, E in Hplaces|now destruct (gives s es _)].
  Qed.

  Theorem plan_finishes plan : incl plan kept -> forall s, good T I s -> solves T s plan = true ->
    exists run, finishes T I R s run /\ run_cost R run = sum costs plan.
  Proof.
    induction plan as [|i plan IH]; intros Hkept s Hs.
    - intros H%all_hold_strike. now exists [].
    - apply incl_cons_inv in Hkept as [(k & Hk & E)%kept_move_at Hkept]. rewrite solves_cons.
      intros [Hready Hrest]%andb_prop.
      apply IH in Hrest as (run & Hrun & Hcost); [|easy|now apply Proved]. exists (k :: run).
      unfold run_cost in *. cbn [finishes]. rewrite !sum_cons, E, Hcost. eauto 7 using operator_leads.
  Qed.
End Faithful.
