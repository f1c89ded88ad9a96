(* Pattern tables that pass their checks never overestimate. Along a run, each sum
   falls by at most the cost of each move, and it ends at 0. *)

From Strata Require Export Patterns.

(** * Enumerations are complete *)

Lemma list_possible_keeps I n fs : forall known i found, In n found -> In n (list_possible I fs known i found).
Proof.
  induction fs as [|f fs IH]; intros known i found H; [now right|]. cbn [list_possible]. apply fold_left_finds.
  - intros. destruct excludes; auto.
  - left. destruct has_none; auto.
Qed.

Lemma transitions_keep p t levels : forall from to found, In t found -> In t (transitions p levels from to found).
Proof.
  induction levels as [|[size pairs] levels IH]; intros from to found H; cbn [transitions].
  - destruct (_ && _); auto using in_cons.
  - apply fold_left_finds; auto.
Qed.

Lemma transitions_complete p shifts_of before after scope :
  (forall ns, In ns scope -> In (item before (fst ns), item after (fst ns)) (shifts_of (fst ns))) ->
  forall from to found,
  has (possible p) (index scope before from) = true -> has (possible p) (index scope after to) = true ->
  In (index scope before from * row_size p, index scope after to * row_size p)
     (transitions p (map (fun ns => (snd ns, shifts_of (fst ns))) scope) from to found).
Proof.
  induction scope as [|[n size] scope IH]; intros H from to found; cbn [index map transitions fst snd].
  - intros -> ->. now left.
  - intros Hfrom Hto. apply fold_left_finds; [intros; now apply transitions_keep|]. right.
    exists (item before n, item after n). split; [apply (H (n, size)), in_eq|]. intros. apply IH; auto using in_cons.
Qed.

Lemma largest_fall_bounds lift entries c ts : forall best, let fall := largest_fall lift entries c ts best in
  fall <> 0 -> best <= fall /\ forall from to, In (from, to) ts -> item entries (to + c) <> 0 ->
    item entries (from + c) <> 0 /\ 2 <= fall /\ lift + item entries (from + c) <= fall + item entries (to + c).
Proof.
  induction ts as [|[from to] ts IH]; intros best; [easy|]. cbn [largest_fall]. cbv zeta.
  destruct (Nat.eqb_spec (item entries (to + c)) 0); [|destruct (Nat.eqb_spec (item entries (from + c)) 0); [easy|]];
    intros [Hbest Hrest]%IH; (split; [lia|]); intros from' to' [[= <- <-]|]; auto; lia.
Qed.

Lemma first_set_position x ks : forall i, first_set x ks i = i + position (has x) ks.
Proof. induction ks as [|k ks IH]; intros i; simpl; [|destruct has; rewrite ?IH]; lia. Qed.

(** * The hash table is only a shortcut *)

Definition remembers B lift (t : table (list memo)) :=
  forall slot m, In m (get t slot) -> memo_descent m = descend B lift (memo_pattern m) (memo_levels m).

Lemma same_levels_eq k l : same_levels k l = true -> k = l.
Proof.
  apply list_eqb_eq. intros [] [] [E%Nat.eqb_eq H]%andb_prop.
  apply list_eqb_eq in H; [simpl in *; congruence|apply same_fact_eq].
Qed.

Lemma descend_all_eq B lift slots shifts_of hashes patterns : forall t found, remembers B lift t ->
  let (t', descents) := descend_all B lift slots shifts_of hashes patterns t found in
  remembers B lift t'
  /\ descents = rev_append (map (fun n => descend B lift n (levels_of (pattern_at B n) shifts_of)) patterns) found.
Proof.
  induction patterns as [|n patterns IH]; intros t found Ht; [easy|]. cbn [descend_all map rev_append]. cbv zeta.
  destruct find as [m|] eqn:E.
  - apply find_some in E as [->%Ht [[_ ->%Nat.eqb_eq]%andb_prop ->%same_levels_eq]%andb_prop]. now apply IH.
  - apply IH. intros slot m. rewrite get_set. destruct (_ =? _); [intros [<-|]|]; eauto.
Qed.

Section Tables.
  Context {T : task} {I : invariants} {R : relaxation} (Faithful : faithful T I R).
  Variables (atoms : list (list fact)) (listed : listed_tables).
  Hypothesis Features : forallb (is_feature T I R) atoms = true.
  Hypothesis Scopes :
    forallb (fun p => forallb (fun n => n <? length atoms) (listed_features p)) (listed_patterns listed) = true.
  Let B := tables_of T I R atoms listed.
  Notation all := (seq 0 (pattern_count B)).
  Notation scope_of n := (listed_features (nth n (listed_patterns listed) no_pattern)).

  Definition values_in (s : state) := tabulate (feature_count B) (fun n => value_in s (feature_at B n)).
  Definition offset_in (s : state) (n : nat) := offset (pattern_at B n) (values_in s).
  Definition entry_in (s : state) (j n : nat) := entry (pattern_at B n) j (offset_in s n).

  Lemma feature_checked n : is_feature T I R (nth n atoms []) = true.
  Proof. destruct (nth_in_or_default n atoms []) as [H| ->]; [apply (forallb_elim Features H)|easy]. Qed.

  Lemma scope_value s n f :
    In f (scope_of n) -> f < feature_count B /\ item (values_in s) f = value_in s (feature_at B f).
  Proof.
    intros Hf. assert (H : f < feature_count B); [|split; [easy|now apply item_tabulate]].
    destruct (nth_in_or_default n (listed_patterns listed) no_pattern) as [Hn|E]; [|now rewrite E in Hf].
    apply Nat.ltb_lt, (forallb_elim (forallb_elim Scopes Hn) Hf).
  Qed.

  Lemma good_possible s n : good T I s ->
    has (possible (pattern_at B n)) (index (scope (pattern_at B n)) (values_in s) 0) = true.
  Proof.
    intros Hs. apply has_bits_of.
    change (In (index (map (fun f => (f, value_count (feature_at B f))) (scope_of n)) (values_in s) 0)
                                             (list_possible I (map (feature_at B) (scope_of n)) [] 0 [])).
    pose proof (scope_value s n) as Hvalues. assert (Hknown : all_hold s [] = true) by easy. revert Hknown.
    generalize (@nil fact) (@nil nat) 0. induction (scope_of n) as [|f fs IH]; intros known found i Hknown; [now left|].
    specialize (IH (fun g Hg => Hvalues g (in_cons _ _ _ Hg))). cbn [map index list_possible].
    destruct (Hvalues f (in_eq _ _)) as [_ ->]. apply fold_left_finds.
    { intros. destruct excludes; auto using list_possible_keeps. }
    change (feature_at B f) with (feature_of T (frame R) (nth f atoms [])).
    destruct (value_cases Faithful (feature_checked f) s Hs) as [(a & Hin & Ha & ->)|(_ & -> & ->)];
      [right|left; now apply IH].
    exists (a, rank (nth f atoms []) a). split; [apply in_map_iff; eauto|]. intros found'. cbn [fst snd].
    rewrite (not_excluded _ _ (invariants_proved _ _ _ Faithful) s) by easy. apply IH. simpl. now rewrite Ha.
  Qed.

  Lemma is_transition o s u n : good T I s -> good T I u -> all_hold s (prevail o) = true ->
    (forall a, is_plain T R a = true -> holds u a = holds (apply o s) a) ->
    In (offset_in s n, offset_in u n)
       (transitions (pattern_at B n) (levels_of (pattern_at B n) (fun f => shifts I (feature_at B f) o)) 0 0 []).
  Proof.
    intros Hs Hu Hpre Hnext.
    apply (transitions_complete _ (fun f => shifts I (feature_at B f) o)); auto using good_possible.
    intros ns (f & <- & Hf)%in_map_iff. cbn [fst].
    destruct (scope_value s n f Hf) as [_ ->], (scope_value u n f Hf) as [_ ->].
    apply (shifts_cover Faithful (feature_checked f)); eauto using (choice_plain (feature_checked f)).
  Qed.

  (** * What a move does not touch stays *)

  Lemma untouched_feature o s u f : leads T R o s u -> f < feature_count B -> has (touched_features B o) f = false ->
    value_in u (feature_at B f) = value_in s (feature_at B f).
  Proof.
    intros Hleads Hf H%not_true_iff_false. apply (value_unchanged Faithful (feature_checked f) o _ _ Hleads).
    intros a Ha (e & E & He)%in_map_iff. apply H, has_bits_of, in_flat_map. exists e. split; [easy|].
    apply in_group_by. rewrite in_below, nodup_In, E. auto using in_map.
  Qed.

  Notation touches o := (has (touched_patterns B (touched_features B o))).

  Lemma untouched_pattern o s u n : leads T R o s u -> In n all -> touches o n = false -> offset_in u n = offset_in s n.
  Proof.
    intros Hleads Hn H. unfold offset_in, offset. f_equal.
    assert (Hsame : forall f, In f (scope_of n) -> item (values_in u) f = item (values_in s) f).
    { intros f Hf. destruct (scope_value s n f Hf) as [Hbelow ->], (scope_value u n f Hf) as [_ ->].
      apply (untouched_feature o); try easy. apply not_true_is_false. intros Htouched. apply not_true_iff_false in H.
      apply H, has_additions. exists f. split; [now apply in_members|now apply in_group_by]. }
    change (scope (pattern_at B n)) with (map (fun f => (f, value_count (feature_at B f))) (scope_of n)).
    generalize 0. induction (scope_of n) as [|f fs IH]; intros i; [easy|]. cbn [map index].
    rewrite Hsame, IH; auto using in_eq, in_cons.
  Qed.

  Lemma entries_exchange o s u j : leads T R o s u ->
    sum (entry_in s j) all + sum (entry_in u j) (filter (touches o) all)
    = sum (entry_in u j) all + sum (entry_in s j) (filter (touches o) all).
  Proof. intros H. apply sum_exchange. intros n Hn E. unfold entry_in. now rewrite (untouched_pattern o s u). Qed.

  (** * Consistency *)

  Definition finite_in (s : state) := forall j n, In j (sums B) -> In n all -> entry_in s j n <> 0.

  Lemma descend_bounds lift n levels before after : let p := pattern_at B n in
    In (before, after) (transitions p levels 0 0 []) -> (forall j, In j (sums B) -> entry p j after <> 0) ->
    let d := descend B lift n levels in
    d <> Leaks -> d <> Useless /\ forall j, In j (sums B) ->
      entry p j before <> 0 /\ lift + entry p j before <= fall_in j d + entry p j after.
  Proof.
    intros p Ht Hafter. unfold descend. fold p. cbv zeta. set (falls := tabulate _ _).
    destruct existsb eqn:Hleaks; [easy|]. intros _. rewrite existsb_false in Hleaks.
    assert (H : forall j, In j (sums B) -> 2 <= item falls j /\ entry p j before <> 0
                                           /\ lift + entry p j before <= item falls j + entry p j after).
    { intros j Hj. specialize (Hleaks j Hj). specialize (Hafter j Hj).
      apply Nat.eqb_neq in Hleaks. revert Hleaks Hafter.
      unfold falls, entry. rewrite item_tabulate by now apply in_below. cbv zeta.
      destruct (Nat.eqb_spec (item (column p) j) 0); [lia|]. rewrite <- !Nat.add_sub_assoc by lia.
      intros [_ H]%largest_fall_bounds Hafter. specialize (H _ _ Ht Hafter). tauto. }
    destruct (existsb (fun j => _ =? 1) _) eqn:E; [apply existsb_exists in E as (j & []%H & E%Nat.eqb_eq); lia|].
    split; [easy|]. now intros j []%H.
  Qed.

  Definition consistent (o : operator) := forall s u, good T I s -> good T I u -> leads T R o s u -> finite_in u ->
    finite_in s /\ forall j, In j (sums B) -> sum (entry_in s j) all <= price o + sum (entry_in u j) all.

  Lemma check_move_consistent lift slots o t t' :
    check_move I B lift slots o t = Ok t' -> remembers B lift t -> remembers B lift t' /\ consistent o.
  Proof.
    unfold check_move, cache. rewrite members_eq. intros H Ht. set (touched := filter _ _) in *.
    set (descent n := descend B lift n (levels_of (pattern_at B n) (fun f => shifts I (feature_at B f) o))).
    assert (Hchecked : remembers B lift t' /\ (forall n, In n touched -> descent n <> Leaks)
                       /\ ((exists n, In n touched /\ descent n = Useless)
                           \/ forall j, In j (sums B) ->
                               sum (fun n => fall_in j (descent n)) touched <= price o + length touched * lift)).
    { destruct touched as [|n0 others];
        [injection H as <-; split; [easy|]; split; [easy|right; intros; apply Nat.le_0_l]|].
      set (touched := n0 :: others) in *. clearbody touched. cbv zeta in H. set (hashes := tabulate _ _) in H.
      pose proof (descend_all_eq B lift slots (fun f => shifts I (feature_at B f) o) hashes touched t [] Ht) as E.
      destruct descend_all as [t1 descents]. destruct E as [Ht1 ->]. fold descent in H. rewrite <- rev_alt in H.
      passes H. injection H as <-. split; [easy|]. split.
      - intros n Hn%(in_map descent)%in_rev%(forallb_elim E) Hleaks. now rewrite Hleaks in Hn.
      - apply orb_prop in E0 as [(d & (n & <- & Hn)%in_rev%in_map_iff & Hd)%existsb_exists|Hall]; [left|right].
        + exists n. now destruct (descent n).
        + intros j Hj%(forallb_elim Hall)%Nat.leb_le. now rewrite sum_rev, sum_map, rev_length, map_length in Hj. }
    destruct Hchecked as (Ht' & Hleaks & Hfalls). split; [easy|]. intros s u Hs Hu Hleads Hfinite.
    assert (Hbounds : forall n, In n touched -> descent n <> Useless /\ forall j, In j (sums B) ->
                        entry_in s j n <> 0 /\ lift + entry_in s j n <= fall_in j (descent n) + entry_in u j n).
    { intros n Hn. apply descend_bounds;
        [|intros j Hj; apply (Hfinite j n Hj); now apply filter_In in Hn|now apply Hleaks].
      apply is_transition; try easy; [apply Hleads|]. intros a. now apply (leads_plain T I). }
    split.
    - intros j n Hj Hn. destruct (touches o n) eqn:E; [apply Hbounds; [apply filter_In|]; easy|].
      unfold entry_in. rewrite <- (untouched_pattern o s u) by easy. now apply Hfinite.
    - intros j Hj. destruct Hfalls as [(n & []%Hbounds & E)|Hfalls]; [easy|]. specialize (Hfalls j Hj).
      pose proof (entries_exchange o s u j Hleads) as E. fold touched in E.
      pose proof (sum_le _ _ touched (fun n Hn => proj2 (proj2 (Hbounds n Hn) j Hj))) as Hsum.
      rewrite (sum_add (fun _ => lift) (entry_in s j)), (sum_add _ (entry_in u j)), sum_constant in Hsum. lia.
  Qed.

  Hypothesis Consistent : forall k, k < move_count R -> consistent (move_at R k).
  Hypothesis Zero : forall n, In n all ->
    zero_at_goal B (fun f => shifts I (feature_at B f) {| prevail := aim R; effects := []; price := 0 |}) n = true.

  Theorem admissible run : forall s, finishes T I R s run ->
    finite_in s /\ forall j, In j (sums B) -> sum (entry_in s j) all <= run_cost R run + pattern_count B.
  Proof.
    induction run as [|k run IH]; intros s [Hs H].
    - assert (Hone : forall j n, In j (sums B) -> In n all -> entry_in s j n = 1).
      { intros j n Hj Hn%Zero.
        apply (forallb_elim Hn), orb_prop in Hj as [E|E]; [unfold entry_in, entry; now rewrite E|].
        apply Nat.eqb_eq, (forallb_elim E (x := (offset_in s n, offset_in s n))). now apply is_transition. }
      split; [intros j n Hj Hn; now rewrite Hone|]. intros j Hj.
      rewrite (sum_same _ (fun _ => 1)), sum_constant, seq_length by auto. lia.
    - destruct H as (Hk & u & Hleads & Hu). destruct (IH u Hu) as [Hfinite Hsums].
      destruct (Consistent k Hk s u Hs (finishes_good _ _ _ _ _ Hu) Hleads Hfinite) as [Hfinite' Hstep]. split; [easy|].
      intros j Hj. specialize (Hsums j Hj). specialize (Hstep j Hj). unfold run_cost in *. rewrite sum_cons. lia.
  Qed.

  (** * Estimates *)

  Lemma first_set_value x s f : stands_for (frame R) x s ->
    first_set x (choice_bits (feature_at B f)) 0 = value_in s (feature_at B f).
  Proof. rewrite first_set_position. apply (value_of_bits (feature_checked f)). Qed.

  Lemma view_right x s : stands_for (frame R) x s -> finite_in s -> let w := view_of B x in
    feature_values w = values_in s /\ (forall n, In n all -> item (offsets w) n = offset_in s n)
    /\ forall j, In j (sums B) ->
       item (totals w) j + pattern_count B = 1 + sum (entry_in s j) all /\ item (totals w) j <> 0.
  Proof.
    intros Hx Hfinite w.
    assert (Hvalues : feature_values w = values_in s) by (apply tabulate_same; intros; now apply first_set_value).
    assert (Hoffsets : forall n, In n all -> item (offsets w) n = offset_in s n).
    { intros n Hn%in_below. unfold offset_in. rewrite <- Hvalues. now apply item_tabulate. }
    do 2 (split; [easy|]). intros j Hj.
    replace (item (totals w) j) with (add_up B j (offsets w) (filter (fun n =>
        0 <? item (column (pattern_at B n)) j) all) 1)
      by (symmetry; now apply (item_tabulate _ (fun j => add_up B j (offsets w) (owners B j) 1)), in_below).
    rewrite <- (seq_length (pattern_count B) 0) at 2. specialize (fun n => Hfinite j n Hj). clearbody w. clear Zero.
    assert (Htotal : 1 <> 0) by easy. revert Htotal. generalize 1 at 1 2 3 4.
    induction all as [|n ns IH]; intros total Htotal; [cbn; lia|].
    specialize (IH ltac:(auto using in_cons) ltac:(auto using in_cons)).
    specialize (Hfinite n (in_eq _ _)). rewrite sum_cons. cbn [filter length]. destruct (0 <? _) eqn:E.
    - cbn [add_up]. rewrite Hoffsets by apply in_eq. fold (entry_in s j n). cbv zeta.
      rewrite (proj2 (Nat.eqb_neq _ _) Hfinite).
      specialize (IH (total + (entry_in s j n - 1))). lia.
    - apply Nat.ltb_ge, Nat.le_0_r in E. unfold entry_in at 1, entry. rewrite E.
      specialize (IH total). cbn [Nat.eqb]. lia.
  Qed.

  Lemma estimate_sound x s run need :
    stands_for (frame R) x s -> finishes T I R s run -> estimate_reaches B (view_of B x) need = true ->
    need <= run_cost R run.
  Proof.
    intros Hx [Hfinite Hsums]%admissible (j & Hj & H)%existsb_exists.
    destruct (view_right x s Hx Hfinite) as (_ & _ & Htotals).
    specialize (Htotals j Hj). specialize (Hsums j Hj). rewrite orb_true_iff, Nat.eqb_eq, Nat.ltb_lt in H. lia.
  Qed.

  Lemma next_estimate_sound o x s first y u run need :
    stands_for (frame R) x s -> finishes T I R s first -> leads T R o s u ->
    stands_for (frame R) y u -> finishes T I R u run ->
    next_estimate_reaches B (view_of B x) (touched_features B o) (touched_patterns B (touched_features B o))
                          y need = true ->
    need <= run_cost R run.
  Proof.
    intros Hx [Hs _]%admissible Hleads Hy [Hu Hsums]%admissible.
    destruct (view_right x s Hx Hs) as (Hvalues & Hoffsets & Htotals).
    unfold next_estimate_reaches. replace (tabulate _ _) with (values_in u).
    - intros (j & Hj & H)%existsb_exists. unfold view_of, order in Hj. rewrite in_sort in Hj.
      specialize (Htotals j Hj). specialize (Hsums j Hj). rewrite members_eq in H.
      pose proof (entries_exchange o s u j Hleads) as E.
      pose proof (incl_filter (touches o) all) as Hall. set (touched := filter _ _) in *. clearbody touched.
      enough (S need + sum (entry_in s j) touched <= item (totals (view_of B x)) j + sum (entry_in u j) touched) by lia.
      clear E Htotals. revert H. generalize (item (totals (view_of B x)) j) (S need).
      induction touched as [|n ns IH]; intros have want; [intros H%Nat.leb_le; cbn; lia|].
      apply incl_cons_inv in Hall as [Hn Hall]. cbn [map stays_above]. rewrite !sum_cons, Hoffsets by easy. cbv zeta.
      fold (offset_in u n) (entry_in u j n) (entry_in s j n).
      intros [H%Nat.eqb_eq|H%(IH Hall)]%orb_prop; [now apply Hu in H|lia].
    - apply tabulate_same. intros f Hf. destruct has eqn:E; [symmetry; now apply first_set_value|].
      rewrite Hvalues. unfold values_in. rewrite item_tabulate by easy. now apply (untouched_feature o).
  Qed.
End Tables.

(* All that a closed set needs to know of its tables. *)
Record never_overestimate (T : task) (I : invariants) (R : relaxation) (B : tables) : Prop := {
  own_estimate : forall x s run need,
    stands_for (frame R) x s -> finishes T I R s run -> estimate_reaches B (view_of B x) need = true ->
    need <= run_cost R run;
  next_estimate : forall o x s first y u run need,
    stands_for (frame R) x s -> finishes T I R s first -> leads T R o s u ->
    stands_for (frame R) y u -> finishes T I R u run ->
    next_estimate_reaches B (view_of B x) (touched_features B o) (touched_patterns B (touched_features B o))
                          y need = true ->
    need <= run_cost R run
}.

Theorem check_tables_sound T I R listed B :
  faithful T I R -> check_tables T I R listed = Ok B -> never_overestimate T I R B.
Proof.
  unfold check_tables. generalize above_entries (Nat.min (S (move_count R)) most_slots).
  intros lift slots Faithful H. passes H. injection H as <-.
  apply andb_prop in E as [Features _]. pose proof (find_none_all _ _ E1) as Zero. set (atoms := map _ _) in *.
  apply (loop_keeps _ (fun n t => remembers (tables_of T I R atoms listed) lift t
                                  /\ forall k, k < n ->
                                      consistent (T := T) (I := I) (R := R) atoms listed (move_at R k))) in E2 as [_ H].
  - rewrite Nat.add_0_r in H. split; [now apply estimate_sound|now apply next_estimate_sound].
  - intros n t t' [Ht Hbefore] []%(check_move_consistent Faithful); try easy. split; [easy|].
    intros k [Hk| ->]%Nat.lt_succ_r%Nat.lt_eq_cases; auto.
  - split; [intros slot m; now rewrite get_empty|easy].
Qed.
