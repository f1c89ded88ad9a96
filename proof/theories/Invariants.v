(* The checker's induction over listed invariants (cert/facts.go). Invariants
   that pass it hold in every reachable state. *)

From Strata Require Export Result Execution.

(* The listed facts, and their index by the numbers of atoms. [row] holds the atoms that share a group with one. *)
Record invariants := {
  never : list fact;
  mutexes : list (list fact);
  numbers : numbering;
  atom : fact -> nat;
  never_bits : bits;
  row : nat -> option bits
}.

Definition index_invariants (T : task) (never : list fact) (mutexes : list (list fact)) :=
  let N := atom_numbering T in
  let atom a := if in_range T a then number N a else total N in
  let groups := group_by (fun group => group) (map (map atom) mutexes) in
  {| never := never; mutexes := mutexes; numbers := N; atom := atom;
     never_bits := bits_of (S (total N)) (map atom never);
     row := cache (S (total N)) (fun n =>
       match groups n with
       | [] => None
       | own => Some (bits_of (S (total N)) (flat_map (filter (fun k => negb (k =? n))) own))
       end) |}.

Definition in_row (r : option bits) (n : nat) := match r with Some x => has x n | None => false end.

Section Check.
  Variables (T : task) (I : invariants).

  Definition is_never (a : fact) := has (never_bits I) (atom I a).
  Definition mutex (a b : fact) := in_row (row I (atom I a)) (atom I b).

  Definition excludes (known : list fact) (a : fact) :=
    let n := atom I a in
    has (never_bits I) n || existsb (rivals a) known
    || match row I n with Some r => existsb (fun k => has r (atom I k)) known | None => false end.

  Definition contradictory (known : list fact) := existsb (excludes known) known.

  Definition settles (known : list fact) (a : fact) :=
    negb (excludes known a) && forallb (fun x => (x =? snd a) || excludes known (fst a, x)) (seq 0 (size T (fst a))).

  (* No effect that sets a rival of a is sure to fire. *)
  Definition survives (known : list fact) (a : fact) (es : list effect) :=
    forallb (fun e => negb (rivals (sets e) a && forallb (among known) (conditions e))) es.

  Fixpoint may_be_set (known : list fact) (a : fact) (es : list effect) :=
    match es with
    | [] => false
    | e :: later =>
        same_fact (sets e) a && survives (conditions e ++ known) a later && negb (contradictory (conditions e ++ known))
        || may_be_set known a later
    end.

  Definition may_hold_after (o : operator) (known : list fact) (a : fact) :=
    may_be_set known a (effects o) || survives (a :: known) a (effects o) && negb (excludes known a).

  (* The atoms that are mutex with a, less those that a known atom excludes and that no effect sets. *)
  Definition suspects (o : operator) (known : list fact) (a : fact) :=
    match row I (atom I a) with
    | None => []
    | Some r =>
        let left := fold_left (fun x k => match row I (atom I k) with Some y => minus x y | None => x end) known r in
        filter (fun b => has r (atom I b)) (map sets (effects o))
        ++ map (named (numbers I)) (members (total (numbers I)) left)
    end.

  Definition kept_by (o : operator) (needs : list fact) (e : effect) :=
    let known := conditions e ++ needs in
    negb (is_never (sets e) || existsb (may_hold_after o known) (suspects o known (sets e)))
    || contradictory known
    || negb (may_hold_after o known (sets e)).

  Definition keeps_invariants (i : nat) :=
    let o := operator_at T i in
    let needs := precondition o in
    contradictory needs || forallb (kept_by o needs) (effects o).

  Definition is_basic_set (l : list fact) :=
    forallb (fun a => in_range T a && negb (derived T (fst a))) l && increasing (map (atom I) l).
End Check.

Definition prove_invariants (T : task) (never : list nat) (mutexes : list (list nat)) :=
  let name := map (named (atom_numbering T)) in
  let I := index_invariants T (name never) (map name mutexes) in
  require forallb (is_basic_set T I) (name never :: map name mutexes)
    else "an invariant lists an atom that is derived, out of range or out of order" with [];
  require negb (existsb (holds (init T)) (name never))
          && forallb (fun group => length (filter (holds (init T)) group) <=? 1) (map name mutexes)
    else "an invariant is false initially" with [];
  each (indices T) must keeps_invariants T I else "invariant not proved: @ may break one";
  Ok I.

(** * What it proves *)

Definition invariants_hold (I : invariants) (s : state) :=
  (forall a, In a (never I) -> holds s a = false)
  /\ forall group a b,
     In group (mutexes I) -> In a group -> In b group -> holds s a = true -> holds s b = true -> a = b.

(* What is known of every reachable state. *)
Definition good (T : task) (I : invariants) (s : state) := state_fits T s /\ invariants_hold I s.

Record proved (T : task) (I : invariants) : Prop := {
  groups_distinct : forall group, In group (mutexes I) -> NoDup group;
  not_excluded : forall s known a,
    good T I s -> all_hold s known = true -> holds s a = true -> excludes I known a = false;
  good_initially : good T I (initial T);
  good_successor : forall s i, good T I s -> applicable T s i = true -> good T I (successor T s i)
}.

Section Proof.
  Context {T : task} (WF : well_formed T = true) (listed : list fact) (groups : list (list fact)).
  Let I := index_invariants T listed groups.
  Hypothesis Sets : forallb (is_basic_set T I) (listed :: groups) = true.

  Lemma listed_basic l a : In l (listed :: groups) -> In a l -> in_range T a = true /\ derived T (fst a) = false.
  Proof. now intros [H _]%(forallb_elim Sets)%andb_prop [? ?%negb_true_iff]%(forallb_elim H)%andb_prop. Qed.

  Lemma in_numbers l a : In l (listed :: groups) -> In (atom I a) (map (atom I) l) <-> In a l.
  Proof.
    intros Hl. split; [|apply in_map]. intros (b & E & Hb)%in_map_iff. destruct (listed_basic _ _ Hl Hb) as [Hrange _].
    simpl in E. rewrite Hrange in E. destruct (in_range T a) eqn:Ha; [now rewrite <- (number_injective T b a)|].
    apply named_atom in Hrange. lia.
  Qed.

  Lemma is_never_iff a : is_never I a = true <-> In a listed.
  Proof. rewrite <- (in_numbers listed) by now left. apply has_bits_of. Qed.

  Lemma mutex_iff a b : mutex I a b = true <-> a <> b /\ exists group, In group groups /\ In a group /\ In b group.
  Proof.
    transitivity (In (atom I b) (flat_map (filter (fun k => negb (k =? atom I a)))
                                          (group_by (fun group => group) (map (map (atom I)) groups) (atom I a)))).
    { unfold mutex. change (row I (atom I a)) with
        (match group_by (fun group => group) (map (map (atom I)) groups) (atom I a) with
         | [] => None
         | own => Some (bits_of (S (total (numbers I))) (flat_map (filter (fun k => negb (k =? atom I a))) own))
         end).
      destruct group_by; [easy|apply has_bits_of]. }
    rewrite in_flat_map. setoid_rewrite in_group_by. setoid_rewrite filter_In. setoid_rewrite negb_true_iff.
    setoid_rewrite Nat.eqb_neq. split.
    - intros (l & [(group & <- & Hgroup)%in_map_iff Ha] & Hb & Hne). rewrite in_numbers in Ha, Hb by now right.
      split; [congruence|eauto].
    - intros (Hne & group & Hgroup & Ha & Hb). exists (map (atom I) group). repeat split; auto using in_map.
      apply (listed_basic _ _ (in_cons _ _ _ Hgroup)) in Ha as [Ha _], Hb as [Hb _]. simpl. rewrite Ha, Hb.
      intros E%number_injective; auto.
  Qed.

  Lemma mutex_symmetric a b : mutex I a b = true -> mutex I b a = true.
  Proof. rewrite !mutex_iff. intros (Hne & group & H). split; [auto|]. exists group. tauto. Qed.

  Lemma invariants_hold_iff s : invariants_hold I s <->
    forall a, holds s a = true -> is_never I a = false /\ forall b, holds s b = true -> mutex I a b = false.
  Proof.
    setoid_rewrite <- not_true_iff_false. setoid_rewrite is_never_iff. setoid_rewrite mutex_iff. split.
    - intros [Hnever Hmutex] a Ha. split; [intros H%Hnever; congruence|]. intros b Hb (Hne & group & ? & ? & ?). eauto.
    - intros H. split; [intros a Ha; apply not_true_is_false; now intros []%H|].
      intros group a b Hgroup Ia Ib [_ Ha]%H Hb. destruct (fact_equal a b); [easy|]. destruct (Ha b Hb). eauto.
  Qed.

  Section InState.
    Context {s : state} (Hs : invariants_hold I s).

    Lemma holding_not_excluded known a : all_hold s known = true -> holds s a = true -> excludes I known a = false.
    Proof.
      intros Hknown Ha. destruct (proj1 (invariants_hold_iff s) Hs a Ha) as [Hnever Hmutex].
      unfold excludes, mutex in *. apply orb_false_intro; [apply orb_false_intro; [easy|]|destruct (row I _); [|easy]];
        apply existsb_false; intros k Hk%(forallb_elim Hknown); [|now apply Hmutex].
      apply not_true_is_false. intros [E Hne]%rivals_iff. rewrite holds_iff in *. congruence.
    Qed.

    Lemma holding_not_contradictory known : all_hold s known = true -> contradictory I known = false.
    Proof. intros H. apply existsb_false. intros a Ha. apply (holding_not_excluded _ _ H (forallb_elim H Ha)). Qed.

    Lemma untouched_survives known a es :
      all_hold s known = true -> gives s es (fst a) = None -> survives known a es = true.
    Proof.
      intros Hknown Hnone. apply forallb_forall. intros e He. apply negb_true_iff, not_true_is_false.
      intros [[E _]%rivals_iff H]%andb_prop. rewrite <- E in Hnone.
      apply (eq_true_false_abs (all_hold s (conditions e))); [|apply (gives_none _ _ _ Hnone He)].
      apply forallb_forall. intros c Hc. apply (forallb_elim Hknown), among_In, (forallb_elim H Hc).
    Qed.

    Lemma given_may_be_set known v x es :
      all_hold s known = true -> gives s es v = Some x -> may_be_set I known (v, x) es = true.
    Proof.
      intros Hknown. induction es as [|e es IH]; cbn [gives may_be_set]; [easy|]. destruct (gives s es v) eqn:Elater.
      - intros ->%IH. apply orb_true_r.
      - destruct (_ && all_hold _ _) eqn:E; [|easy]. apply andb_prop in E as [<-%Nat.eqb_eq E]. intros [= <-].
        pose proof (all_hold_app _ _ _ E Hknown).
        now rewrite holding_not_contradictory, untouched_survives, (proj2 (same_fact_eq _ _)).
    Qed.

    Lemma holds_may_hold_after o known a :
      all_hold s known = true -> holds (apply o s) a = true -> may_hold_after I o known a = true.
    Proof.
      destruct a as [v x]. unfold may_hold_after, apply. rewrite holds_iff, fire_all. cbn [fst snd]. intros Hknown H.
      destruct gives eqn:E; [subst; now rewrite given_may_be_set|].
      assert (Ha : holds s (v, x) = true) by now apply holds_iff.
      rewrite holding_not_excluded, untouched_survives; auto using orb_true_r. now apply andb_true_intro.
    Qed.

    Lemma is_suspect o known a b :
      all_hold s known = true -> mutex I a b = true -> holds (apply o s) b = true -> In b (suspects I o known a).
    Proof.
      intros Hknown Hmutex Hb. destruct (proj1 (mutex_iff _ _) Hmutex) as (_ & group & Hgroup & _ & Hin).
      apply (listed_basic _ _ (in_cons _ _ _ Hgroup)) in Hin as [Hrange _].
      unfold suspects, mutex in *. destruct (row I (atom I a)) as [r|]; [|easy]. apply in_or_app.
      destruct (apply_cases _ _ _ Hb) as [(e & He & <- & _)|[Hold _]]; [left; apply filter_In; auto using in_map|right].
      destruct (named_atom _ _ Hrange) as [Hbelow Hnamed].
      assert (E : number (atom_numbering T) b = atom I b) by (simpl; now rewrite Hrange).
      rewrite E in *. apply in_map_iff. exists (atom I b). split; [easy|]. apply in_members. split; [easy|].
      apply (fold_left_keeps (fun x => has x (atom I b) = true)); [|easy]. intros x k Hk%(forallb_elim Hknown) Hx.
      apply (proj1 (invariants_hold_iff s) Hs k Hk) in Hold. unfold mutex, in_row in Hold.
      destruct (row I (atom I k)); [|easy]. now rewrite has_minus, Hx, Hold.
    Qed.

    (* An atom that holds afterwards is either old, or breaks no invariant. *)
    Lemma old_or_harmless i a : let o := operator_at T i in
      keeps_invariants T I i = true -> all_hold s (precondition o) = true -> holds (apply o s) a = true ->
      holds s a = true \/ is_never I a = false /\ forall b, holds (apply o s) b = true -> mutex I a b = false.
    Proof.
      intros o Hkept Hpre Ha. unfold keeps_invariants in Hkept. rewrite holding_not_contradictory in Hkept by easy.
      destruct (apply_cases _ _ _ Ha) as [(e & He%(forallb_elim Hkept) & <- & Hfires)|[]]; [right|now left].
      pose proof (all_hold_app _ _ _ Hfires Hpre) as Hknown. unfold kept_by in He.
      rewrite holding_not_contradictory, (holds_may_hold_after _ _ (sets e)), !orb_false_r in He by easy.
      apply negb_true_iff, orb_false_elim in He as [Hnever Hsuspects]. split; [easy|].
      intros b Hb. apply not_true_is_false. intros Hmutex.
      rewrite (existsb_intro _ _ b) in Hsuspects; auto using holds_may_hold_after, is_suspect. easy.
    Qed.
  End InState.

  Lemma derive_invariants s : invariants_hold I s -> invariants_hold I (derive T s).
  Proof.
    assert (E : forall l a, In l (listed :: groups) -> In a l -> holds (derive T s) a = holds s a).
    { intros l a Hl [_ Ha]%(listed_basic _ _ Hl). unfold holds. now rewrite derive_basic. }
    intros [Hnever Hmutex]. split; [intros a Ha; rewrite (E listed); auto using in_eq|].
    intros group a b Hgroup Ha Hb. rewrite !(E group) by auto using in_cons. eauto.
  Qed.

  Lemma induction_step s i : keeps_invariants T I i = true ->
    invariants_hold I s -> all_hold s (precondition (operator_at T i)) = true -> invariants_hold I (successor T s i).
  Proof.
    intros Hkept Hs Hpre. apply derive_invariants, invariants_hold_iff.
    pose proof (fun a => old_or_harmless Hs i a Hkept Hpre) as H. rewrite invariants_hold_iff in Hs.
    intros a Ha. destruct (H a Ha) as [[Hnever Hold]%Hs|]; [|easy]. split; [easy|]. intros b [|[_ Hb]]%H; [auto|].
    apply not_true_is_false. intros E%mutex_symmetric. now rewrite Hb in E.
  Qed.
End Proof.

Theorem prove_invariants_sound T listed groups I :
  well_formed T = true -> prove_invariants T listed groups = Ok I -> proved T I.
Proof.
  unfold prove_invariants. intros WF H. passes H. injection H as <-. split.
  - intros group Hgroup. destruct (andb_prop _ _ (forallb_elim E (in_cons _ _ _ Hgroup))) as [_ H].
    now apply increasing_distinct, NoDup_map_inv in H.
  - intros s known a [_ Hs]. now apply holding_not_excluded.
  - split; [now apply initial_fits|]. apply derive_invariants; try easy.
    apply andb_prop in E0 as [Hnever%negb_true_iff Hmutex]. split; [now apply existsb_false|].
    intros group a b Hone%(forallb_elim Hmutex) Ia Ib Ha Hb.
    assert (H : In a (filter (holds (init T)) group) /\ In b (filter (holds (init T)) group)) by now rewrite !filter_In.
    destruct (filter _ group) as [|c [|]]; simpl in *; intuition congruence.
  - intros s i [Hfits Hs] [Hi Hpre]%applicable_iff. split; [now apply successor_fits|].
    apply induction_step; try easy. apply (find_none_all _ _ E1 _ Hi).
Qed.

(** * Consequences *)

Section Proved.
  Context {T : task} {I : invariants} (Proved : proved T I).

  Lemma not_contradictory s known : good T I s -> all_hold s known = true -> contradictory I known = false.
  Proof.
    intros Hs H. apply existsb_false. intros a Ha. apply (not_excluded _ _ Proved s _ _ Hs H (forallb_elim H Ha)).
  Qed.

  Lemma settled_holds s known a :
    good T I s -> all_hold s known = true -> in_range T a = true -> settles T I known a = true -> holds s a = true.
  Proof.
    intros Hs Hknown Ha%in_range_variable%(proj1 Hs)%Nat.ltb_lt%in_below [_ H]%andb_prop. apply (forallb_elim H) in Ha.
    cbn [snd] in Ha. rewrite (not_excluded _ _ Proved s), orb_false_r in Ha; try easy. apply Nat.eqb_refl.
  Qed.

  Lemma reachable_good plan s : execute T (initial T) plan = Some s -> good T I s.
  Proof. apply (execute_keeps _ _ (good_successor _ _ Proved)), Proved. Qed.

  Theorem contradictory_goal plan : contradictory I (goal T) = true -> is_plan T plan = false.
  Proof.
    intros H. unfold is_plan, solves. destruct execute as [s|] eqn:E; [|easy]. apply not_true_is_false. intros Hgoal.
    now rewrite (not_contradictory s _ (reachable_good _ _ E)) in H.
  Qed.
End Proved.
