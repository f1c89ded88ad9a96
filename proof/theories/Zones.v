(* Landmarks (cert/closed.go). A zone is a set of atoms with one of the goal. A run
   from a state that holds none of them uses a move that enters the zone. A state gives
   each of its zones a weight, which those moves pay out of their costs. *)

From Strata Require Export Relaxation.

Record zone := { inside : bits; landmark : list nat }.

(* A zone comes up with its atoms, and is later named by its number from 0. *)
Inductive zone_use := NewZone (atoms : list nat) | OldZone (number : nat).

(* A move has paid what its entry in [payments] exceeds [base], so raising that starts afresh. *)
Record ledger := { zone_count : nat; zones : table (option zone); payments : table nat; base : nat }.

(* For each bit, the moves with an effect that sets it, and the bits that the effect needs. *)
Definition achievers_of (R : relaxation) : nat -> list (nat * list nat) :=
  let L := frame R in
  let effects_of k := let o := move_at R k in
    let needs := map (place L) (prevail o) in
    map (fun e => (place L (sets e), (k, map (place L) (conditions e) ++ needs))) (effects o) in
  let by_bit := group_by (fun x => [fst x]) (flat_map effects_of (seq 0 (move_count R))) in
  cache (capacity L) (fun b => map snd (by_bit b)).

Section Zones.
  Variables (T : task) (I : invariants) (R : relaxation) (achievers : nat -> list (nat * list nat)) (prices : vector).
  Notation L := (frame R).

  Fixpoint entering (inside : bits) (candidates : list (nat * list nat)) (found : list nat) :=
    match candidates with
    | [] => found
    | (k, needs) :: rest => entering inside rest (if any_set inside needs then found else k :: found)
    end.

  Definition zone_of (numbers_listed : list nat) :=
    let atoms := map (named (numbers I)) numbers_listed in
    require forallb (is_plain T R) atoms else "a zone holds an atom that is not read, or derived" with [];
    let own := map (place L) atoms in
    let inside := bits_of (capacity L) own in
    require existsb (fun a => has inside (place L a)) (aim R) else "a zone holds no goal" with [];
    let found := fold_left (fun found b => entering inside (achievers b) found) own [] in
    Ok {| inside := inside; landmark := members (move_count R) (bits_of (move_count R) found) |}.

  Fixpoint pay (base weight : nat) (moves : list nat) (t : table nat) :=
    match moves with
    | [] => Ok t
    | k :: rest =>
        let paid := get t k - base + weight in
        require paid <=? item prices k else "a state's zones weigh more than an operator costs" with [];
        pay base weight rest (set t k (base + paid))
    end.

  Definition find_zone (l : ledger) (use : zone_use) :=
    match use with
    | OldZone n => match get (zones l) n with Some z => Ok (z, l) | None => Fail "there is no zone %" [S n] end
    | NewZone atoms =>
        do z <- zone_of atoms;
        Ok (z, {| zone_count := S (zone_count l); zones := set (zones l) (zone_count l) (Some z);
                  payments := payments l; base := base l |})
    end.

  (* Has the moves pay, and adds up the weights as far as [limit]. *)
  Fixpoint charge (x : bits) (limit : nat) (uses : list (zone_use * nat)) (l : ledger) (total : nat) :=
    match uses with
    | [] => Ok (l, total)
    | (use, weight) :: rest =>
        do (z, l) <- find_zone l use;
        require same (minus x (inside z)) x else "a state is not outside one of its zones" with [];
        do t <- pay (base l) weight (landmark z) (payments l);
        charge x limit rest {| zone_count := zone_count l; zones := zones l; payments := t; base := base l |}
               (Nat.min limit (total + weight))
    end.
End Zones.

(** * What it proves *)

Definition owed (weighted : list (zone * nat)) (k : nat) :=
  sum (fun zw => if contains (landmark (fst zw)) k then snd zw else 0) weighted.

Section Proof.
  Context {T : task} {I : invariants} {R : relaxation} (Faithful : faithful T I R).
  Notation L := (frame R).
  Notation prices := (tabulate (move_count R) (fun k => price (move_at R k))).
  Let Fits := frame_fits _ _ _ Faithful.

  Definition outside (z : zone) (s : state) :=
    forall a, is_read L a = true -> has (inside z) (place L a) = true -> holds s a = false.

  Record is_zone (z : zone) : Prop := {
    holds_goal : forall s, outside z s -> all_hold s (aim R) = false;
    stays_outside : forall k s u,
      k < move_count R -> leads T R (move_at R k) s u -> ~ In k (landmark z) -> outside z s -> outside z u
  }.

  Lemma entering_finds inside k candidates : forall found,
    In k found \/ (exists needs, In (k, needs) candidates /\ any_set inside needs = false) ->
    In k (entering inside candidates found).
  Proof.
    induction candidates as [|[j needs] rest IH]; simpl; intros found [H|(n & Hn & E)]; try tauto; apply IH.
    - left. destruct any_set; simpl; auto.
    - destruct Hn as [[= -> ->]|]; [rewrite E; simpl|]; eauto.
  Qed.

  Lemma zone_of_sound listed z : zone_of T I R (achievers_of R) listed = Ok z -> is_zone z.
  Proof.
    unfold zone_of. intros H. passes H. injection H as <-. set (atoms := map _ listed) in *.
    split; unfold outside; cbn [inside landmark].
    - intros s Hout. apply existsb_exists in E0 as (a & Ha & Hin). apply not_true_is_false. intros Hgoal.
      apply Hout in Hin; [|now apply Faithful]. now rewrite (forallb_elim Hgoal Ha) in Hin.
    - intros k s u Hk Hleads Hnot Hout a Ha Hin. pose proof Hin as (b & Eb & Hb)%has_bits_of%in_map_iff.
      pose proof (forallb_elim E Hb) as Hplain.
      apply (place_injective _ _ Fits) in Eb as ->; [|now apply andb_prop in Hplain|easy].
      rewrite (leads_plain T I R _ _ _ _ Faithful Hleads Hplain). apply not_true_is_false.
      intros [(e & He & <- & Hfires)|[H _]]%apply_cases; [|now rewrite Hout in H].
      apply Hnot, in_members. split; [easy|].
      apply has_bits_of, fold_left_finds; [intros; apply entering_finds; now left|].
      right. exists (place L (sets e)). split; [now apply in_map|]. intros found. apply entering_finds. right.
      exists (map (place L) (conditions e) ++ map (place L) (prevail (move_at R k))). split.
      + apply in_map_iff. eexists (place L (sets e), _). split; [reflexivity|]. apply in_group_by. split; [|now left].
        apply in_flat_map. exists k. rewrite in_below, in_map_iff. eauto.
      + rewrite <- map_app, any_set_eq, existsb_map. apply existsb_false. intros c Hc.
        apply not_true_is_false. intros Hzone.
        apply Hout in Hzone; [now rewrite (forallb_elim (all_hold_app _ _ _ Hfires (proj1 Hleads)) Hc) in Hzone|].
        apply in_app_or in Hc as [Hc|Hc]; [apply (conditions_read _ _ _ Faithful k Hk), in_flat_map; eauto|].
        now apply (prevail_read _ _ _ Faithful k).
  Qed.

  Definition bind_at (s : state) (weighted : list (zone * nat)) :=
    (forall zw, In zw weighted -> is_zone (fst zw) /\ outside (fst zw) s)
    /\ forall k, k < move_count R -> owed weighted k <= price (move_at R k).

  Definition avoiding (k : nat) := filter (fun zw : zone * nat => negb (contains (landmark (fst zw)) k)).

  Lemma split_weights weighted k : sum snd weighted = owed weighted k + sum snd (avoiding k weighted).
  Proof.
    unfold avoiding, owed. rewrite sum_filter, <- sum_add. apply sum_same. intros zw _. destruct contains; simpl; lia.
  Qed.

  Lemma still_bind s u k weighted :
    k < move_count R -> leads T R (move_at R k) s u -> bind_at s weighted -> bind_at u (avoiding k weighted).
  Proof.
    intros Hk Hleads [Hzones Howed]. split.
    - intros zw [[Hzone Hout]%Hzones H%negb_true_iff]%filter_In. split; [easy|].
      apply (stays_outside _ Hzone k s); try easy. now rewrite <- contains_In, H.
    - intros j <-%Howed. unfold owed, avoiding. rewrite sum_filter. apply sum_le. intros zw _. destruct negb; lia.
  Qed.

  Lemma weights_bound run : forall s weighted,
    bind_at s weighted -> finishes T I R s run -> sum snd weighted <= run_cost R run.
  Proof.
    induction run as [|k run IH]; intros s weighted Hbind [_ H].
    - destruct weighted as [|zw ?]; [easy|]. destruct (proj1 Hbind zw (in_eq _ _)) as [Hzone Hout].
      now rewrite (holds_goal _ Hzone s Hout) in H.
    - destruct H as (Hk & u & Hleads & Hu). apply (IH _ _ (still_bind _ _ _ _ Hk Hleads Hbind)) in Hu.
      pose proof (proj2 Hbind k Hk). unfold run_cost in *. rewrite (split_weights _ k), sum_cons. lia.
  Qed.

  Lemma pay_sound base weight moves : forall t t', pay prices base weight moves t = Ok t' -> forall k,
    get t k - base <= get t' k - base
    /\ (In k moves -> get t k - base + weight <= get t' k - base /\ get t k - base + weight <= item prices k).
  Proof.
    induction moves as [|j moves IH]; cbn [pay]; intros t t' H k; [now injection H as <-|].
    passes H. apply Nat.leb_le in E.
    destruct (IH _ _ H k) as [Hgrows Hpaid]. rewrite get_set in *. simpl.
    destruct (Nat.eqb_spec j k) as [->|]; [lia|tauto].
  Qed.

  Definition zones_known (l : ledger) := forall n z, get (zones l) n = Some z -> is_zone z.

  Lemma charge_keeps x limit uses : forall l total l' total' weighted,
    charge T I R (achievers_of R) prices x limit uses l total = Ok (l', total') -> zones_known l ->
    zones_known l' /\ forall s, stands_for L x s -> bind_at s weighted -> total <= sum snd weighted ->
      (forall k, owed weighted k <= get (payments l) k - base l) ->
      exists more, bind_at s more /\ total' <= sum snd more /\ forall k, owed more k <= get (payments l') k - base l'.
  Proof.
    induction uses as [|[use weight] uses IH]; cbn [charge]; intros l total l' total' weighted H Hl;
      [injection H as <- <-; eauto|].
    destruct find_zone as [[z l1]|] eqn:Hfind; [|easy].
    assert (Hz : is_zone z /\ zones_known l1 /\ payments l1 = payments l /\ base l1 = base l).
    { unfold find_zone in Hfind. passes Hfind; injection Hfind as <- <-; [apply zone_of_sound in E0|eauto 6].
      repeat (split; [easy|]). split; [|easy]. intros n z'. cbn [zones]. rewrite get_set.
      destruct (_ =? _); [congruence|apply Hl]. }
    destruct Hz as (Hz & Hl1 & <- & <-). passes H.
    apply (IH _ _ _ _ ((z, weight) :: weighted)) in H as [Hl' H]; [|exact Hl1].
    split; [easy|]. intros s Hx [Hzones Howed] Htotal Hpaid. pose proof (pay_sound _ _ _ _ _ E0) as Hpay.
    apply (H s Hx); [split|rewrite sum_cons; simpl; lia|].
    - intros zw [<-|]; [|auto]. split; [easy|]. intros b Hb Hin. simpl in Hin.
      now rewrite <- Hx, <- (same_has _ _ E), has_minus, Hin, andb_false_r.
    - intros k Hk. specialize (Howed k Hk). specialize (Hpaid k). destruct (Hpay k) as [_ Hk']. unfold owed in *.
      rewrite <- contains_In, item_tabulate in Hk' by easy. rewrite sum_cons. simpl. destruct contains; lia.
    - intros k. specialize (Hpaid k). destruct (Hpay k) as [Hgrows Hk]. unfold owed in *.
      rewrite <- contains_In in Hk. rewrite sum_cons. simpl. destruct contains; lia.
  Qed.

  (* The total bounds every run from the state. After a move, what it has not paid still does. *)
  Theorem charge_sound x limit uses l l' total :
    charge T I R (achievers_of R) prices x limit uses l 0 = Ok (l', total) -> zones_known l ->
    zones_known l' /\ forall s, stands_for L x s ->
      (forall run, finishes T I R s run -> total <= run_cost R run)
      /\ forall k u run, k < move_count R -> leads T R (move_at R k) s u -> finishes T I R u run ->
                         total <= get (payments l') k - base l' + run_cost R run.
  Proof.
    intros H Hl. destruct (charge_keeps _ _ _ _ _ _ _ [] H Hl) as [Hl' Hmore]. split; [easy|]. intros s Hx.
    destruct (Hmore s Hx) as (more & Hbind & Htotal & Hpaid); try split; try easy; try (intros; apply Nat.le_0_l).
    - intros run Hrun%(weights_bound _ _ _ Hbind). lia.
    - intros k u run Hk Hleads Hrun%(weights_bound _ _ _ (still_bind _ _ _ _ Hk Hleads Hbind)).
      specialize (Hpaid k). rewrite (split_weights _ k) in Htotal. lia.
  Qed.
End Proof.
