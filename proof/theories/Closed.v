(* Closed sets (cert/closed.go). Each listed state has a need: what every run from it
   is claimed to cost at least. The claims hold together by induction on the length of
   a run, so free moves and cycles are no exception. *)

From Strata Require Export PatternsSound Successors Zones.

(* A state after the first is an earlier one, so many places back, after an operator. *)
Record listed_state := { back : nat; by_operator : nat; listed_need : nat }.

Record closed_set := {
  ignored : list nat;
  closed_tables : listed_tables;
  first_need : nat;
  further_count : nat;
  further : source listed_state;
  charges : source (list (zone_use * nat)) (* for each state, its zones and their weights *)
}.

Notation entry_of_set := (bits * nat)%type.

(* The listed states with their needs, by number and by hash. *)
Record registry := { by_number : table entry_of_set; by_hash : table (list entry_of_set) }.

Record compiled_move := { move_rules : list rule; move_features : bits; move_patterns : bits }.

Fixpoint find_state (x : bits) (bucket : list entry_of_set) :=
  match bucket with
  | [] => None
  | (y, need) :: rest => if same y x then Some need else find_state x rest
  end.

Section Check.
  Variables (T : task) (I : invariants) (R : relaxation) (B : tables) (slot : bits -> nat).
  Notation L := (frame R).

  Definition register (n : nat) (x : bits) (need : nat) (r : registry) :=
    let h := slot x in
    let bucket := get (by_hash r) h in
    match find_state x bucket with
    | Some _ => Fail "state % repeats an earlier one" [n]
    | None =>
        let e := (x, need) in
        Ok {| by_number := set (by_number r) n e; by_hash := set (by_hash r) h (e :: bucket) |}
    end.

  (* The operator only describes the state. It need not be applicable, or kept. *)
  Definition read_state (further : source listed_state) (n : nat) (r : registry) :=
    let listed := take further n in
    require (0 <? back listed) && (back listed <=? S n) && (by_operator listed <? operator_count T)
      else "the parent or the operator of state % is out of range" with [S n];
    let parent := fst (get (by_number r) (S n - back listed)) in
    register (S n) (next_bits (engine R) parent (rules_of L (operator_at T (by_operator listed))))
             (listed_need listed) r.

  Definition compile_move (k : nat) :=
    let o := move_at R k in
    let features := touched_features B o in
    {| move_rules := rules_of L o; move_features := features; move_patterns := touched_patterns B features |}.

  Section States.
    Variables (r : registry) (achievers : nat -> list (nat * list nat)) (prices : vector) (dearest : nat).
    Variables (compiled : nat -> compiled_move) (generator : tree) (aim_bits : list nat).

    Definition move_keeps_need (x : bits) (need weight : nat) (w : view) (l : ledger) (k : nat) :=
      let price := item prices k in
      (get (payments l) k - base l + need <=? price + weight) || (need <=? price)
      || let m := compiled k in
         let y := next_bits (engine R) x (move_rules m) in
         match find_state y (get (by_hash r) (slot y)) with Some rest => need <=? price + rest | None => false end
         || next_estimate_reaches B w (move_features m) (move_patterns m) y (need - price).

    Definition check_state (charges : source (list (zone_use * nat))) (n : nat) (l : ledger) :=
      let (x, need) := get (by_number r) n in
      let fresh := {| zone_count := zone_count l; zones := zones l; payments := payments l;
                      base := base l + dearest |} in
      do (l, weight) <- charge T I R achievers prices x need (take charges n) fresh 0;
      if need <=? weight then Ok l else
        let w := view_of B x in
        if estimate_reaches B w need then Ok l else
          require negb (all_set x aim_bits) else "the goal holds in state %" with [n];
          require forallb (move_keeps_need x need weight w l) (applicable_moves x generator [])
            else "an operator leads from state % out of the set" with [n];
          Ok l.
  End States.

  Definition check_states (evidence : closed_set) :=
    let start := start (engine R) in
    do r <- register 0 start (first_need evidence) {| by_number := empty (start, 0); by_hash := empty [] |};
    do r <- loop (read_state (further evidence)) (further_count evidence) 0 r;
    let count := move_count R in
    let prices := tabulate count (fun k => price (move_at R k)) in
    let dearest := fold_left (fun most k => Nat.max most (item prices k)) (seq 0 count) 0 in
    let generator := tree_of (fun k => map (place L) (prevail (move_at R k))) count in
    loop (check_state r (achievers_of R) prices dearest (cache count compile_move)
                      generator (map (place L) (aim R)) (charges evidence))
         (S (further_count evidence)) 0 {| zone_count := 0; zones := empty None; payments := empty 0; base := 0 |}.
End Check.

(* The number of states may be a lie. *)
Definition most_buckets := 2 ^ 24.

(* Proves that every plan of kept operators costs at least the bound. Any hash function will do. *)
Definition check_closed (hash : bits -> nat) (T : task) (I : invariants) (kept : list nat) (costs : nat -> nat)
                        (bound : nat) (evidence : closed_set) :=
  require bound <=? first_need evidence
    else "the initial state needs %, which is less than %" with [first_need evidence; bound];
  let R := relax T kept costs (ignored evidence) in
  do B <- check_tables T I R (closed_tables evidence);
  let slots := S (Nat.min (further_count evidence) most_buckets) in
  do _ <- check_states T I R B (fun x => hash x mod slots) evidence;
  Ok tt.

(** * What it proves *)

Lemma find_state_some x bucket need :
  find_state x bucket = Some need -> exists y, In (y, need) bucket /\ same y x = true.
Proof.
  induction bucket as [|[y n] rest IH]; [easy|]. simpl.
  destruct same eqn:E; [intros [= ->]|intros (z & ? & ?)%IH]; eauto.
Qed.

Section Proof.
  Context {T : task} {I : invariants} {R : relaxation} {B : tables} (Faithful : faithful T I R).
  Context (Tables : never_overestimate T I R B) (slot : bits -> nat).
  Notation L := (frame R).

  Definition registers (count : nat) (r : registry) :=
    forall h e, In e (get (by_hash r) h) -> exists n, n < count /\ get (by_number r) n = e.

  Lemma register_registers n x need r r' : register slot n x need r = Ok r' -> registers n r ->
    registers (S n) r' /\ forall m, get (by_number r') m = if n =? m then (x, need) else get (by_number r) m.
  Proof.
    unfold register. intros H Hr. passes H. injection H as <-. split; [|intros; apply get_set].
    intros h e. cbn [by_hash by_number].
    assert (Hold : forall h, In e (get (by_hash r) h) -> exists m, m < S n
        /\ get (set (by_number r) n (x, need)) m = e).
    { intros h' (m & Hm & <-)%Hr. exists m. rewrite get_set. destruct (Nat.eqb_spec n m); auto; lia. }
    rewrite get_set. destruct (_ =? h); [intros [<-|]|]; eauto. exists n. now rewrite get_set, Nat.eqb_refl; auto.
  Qed.

  (* The need is right for runs of fewer moves than the limit. *)
  Definition needs_within (limit : nat) (e : entry_of_set) :=
    forall s run, stands_for L (fst e) s -> finishes T I R s run -> length run < limit -> snd e <= run_cost R run.

  Definition follows_from_shorter (r : registry) (e : entry_of_set) :=
    forall limit, (forall h other, In other (get (by_hash r) h) -> needs_within limit other) ->
    needs_within (S limit) e.

  Lemma check_state_sound r dearest charges n l l' :
    check_state T I R B slot r (achievers_of R) (tabulate (move_count R) (fun k => price (move_at R k)))
                dearest (compile_move R B)
                (tree_of (fun k => map (place L) (prevail (move_at R k))) (move_count R))
                (map (place L) (aim R)) charges n l = Ok l' ->
    zones_known (T := T) (R := R) l -> zones_known (T := T) (R := R) l' /\ follows_from_shorter r (get (by_number r) n).
  Proof.
    unfold check_state. destruct (get (by_number r) n) as [x need]. cbv zeta.
    destruct charge as [[l1 weight]|] eqn:Hcharge; [|easy]. intros H Hl.
    apply (charge_sound Faithful) in Hcharge as [Hl1 Hzones]; [|exact Hl]. split; [passes H; now injection H as <-|].
    intros limit IH s run Hx Hrun Hlength. cbn [fst snd] in *. destruct (Hzones s Hx) as [Hweight Hpaid].
    destruct (Nat.leb_spec need weight); [specialize (Hweight _ Hrun); lia|].
    destruct estimate_reaches eqn:Hestimate; [now apply (own_estimate _ _ _ _ Tables x s)|]. passes H.
    destruct run as [|k run];
      [destruct Hrun as [_ Hgoal]; now rewrite (all_set_holds x s), Hgoal in E by (easy || apply Faithful)|].
    pose proof Hrun as (_ & Hk & u & Hleads & Hu). specialize (Hpaid _ _ _ Hk Hleads Hu).
    pose proof (next_right _ _ _ Faithful _ _ _ _ Hk Hleads Hx) as Hy.
    assert (Hkeeps := forallb_elim (x := k) E0). unfold move_keeps_need in Hkeeps.
    rewrite item_tabulate in Hkeeps by easy.
    unfold run_cost in *. rewrite sum_cons. cbv zeta in Hkeeps. rewrite !orb_true_iff, !Nat.leb_le in Hkeeps.
    destruct Hkeeps as [[|]|[Hlisted|Htables]]; try lia.
    - apply applicable_found; [easy|]. rewrite (all_set_holds x s); [apply Hleads|easy|now apply Faithful].
    - destruct find_state as [rest|] eqn:Hfound; [|easy]. apply Nat.leb_le in Hlisted.
      apply find_state_some in Hfound as (y & Hin%IH & Hsame). simpl in Hlength.
      specialize (Hin u run (stands_for_same _ _ _ _ (same_has _ _ Hsame) (fun _ => eq_refl) Hy) Hu).
      unfold run_cost in Hin. simpl in Hin. lia.
    - apply (next_estimate _ _ _ _ Tables _ _ _ _ _ _ _ _ Hx Hrun Hleads Hy Hu) in Htables.
      unfold run_cost in Htables. lia.
  Qed.

  Lemma check_states_sound evidence l run :
    check_states T I R B slot evidence = Ok l -> finishes T I R (initial T) run ->
    first_need evidence <= run_cost R run.
  Proof.
    unfold check_states, cache. intros H Hrun. cbv zeta in H. destruct register as [r0|] eqn:Hfirst; [|easy].
    destruct (loop (read_state _ _ _ _)) as [r|] eqn:Hread; [|easy].
    apply register_registers in Hfirst as [Hr0 Hfirst]; [|intros h e; cbn [by_hash]; now rewrite get_empty].
    apply (loop_keeps _ (fun n r => registers (S n) r /\ get (by_number r) 0 = (start (engine R), first_need evidence)))
      in Hread as [Hr Hstart]; [| |now rewrite Hfirst].
    - apply (loop_keeps _ (fun n l => zones_known (T := T) (R := R) l /\ forall m, m < n ->
          follows_from_shorter r (get (by_number r) m)))
        in H as [_ Hall].
      + assert (H : forall limit n, n < S (further_count evidence) + 0 -> needs_within limit (get (by_number r) n)).
        { induction limit as [|limit IH]; intros n Hn; [easy|]. apply (Hall n Hn).
          intros h other (m & Hm & <-)%Hr. now apply IH. }
        specialize (H (S (length run)) 0 (Nat.lt_0_succ _)). rewrite Hstart in H.
        apply (H (initial T)); auto. apply Faithful.
      + intros n l1 l2 [Hl Hbefore] []%check_state_sound; [|easy]. split; [easy|].
        intros m [Hm| ->]%Nat.lt_succ_r%Nat.lt_eq_cases; auto.
      + split; [|easy]. intros n z. cbn [zones]. now rewrite get_empty.
    - unfold read_state. intros n r1 r2 [Hr1 Hstart] Hstep. passes Hstep.
      now apply register_registers in Hstep as [? ->].
  Qed.
End Proof.

Theorem check_closed_sound hash T I kept costs bound evidence plan :
  well_formed T = true -> proved T I -> incl kept (indices T) ->
  check_closed hash T I kept costs bound evidence = Ok tt ->
  is_plan T plan = true -> incl plan kept -> bound <= sum costs plan.
Proof.
  unfold check_closed. generalize most_buckets. intros slots WF Proved Exist H Hplan Hkept.
  passes H. apply Nat.leb_le in E.
  pose proof (relax_faithful WF Proved kept costs (ignored evidence) Exist) as Faithful.
  destruct (plan_finishes Proved kept costs (ignored evidence) plan Hkept _ (good_initially _ _ Proved) Hplan)
    as (run & Hrun & <-).
  apply (check_states_sound Faithful (check_tables_sound _ _ _ _ _ Faithful E0) _ _ _ _ E1) in Hrun. lia.
Qed.
