(* Counting (cert/weights.go). Atoms have weights, and a state weighs the sum of
   its atoms. If no operator adds weight, a plan loses at most what the initial
   state weighs more than the goal. *)

From Strata Require Export Invariants Order.

Section Check.
  (* With [implied], the invariants may tell what an effect replaces. *)
  Variables (T : task) (I : invariants) (implied : bool) (weight : fact -> nat).

  Definition weigh (s : state) := sum (fun v => weight (v, s v)) (variables T).
  Definition gain (o : operator) := sum (fun e => weight (sets e)) (effects o).

  Definition replaced (needs : list fact) (e : effect) :=
    sum (fun x => let a := (variable e, x) in
                  if (0 <? weight a) && (among needs a || implied && settles T I needs a) then weight a else 0)
        (seq 0 (size T (variable e))).

  Definition drop (o : operator) :=
    let needs := precondition o in sum (replaced needs) (filter unconditional (effects o)).
  Definition loss (i : nat) := drop (operator_at T i) - gain (operator_at T i).
End Check.

(* Returns what each operator loses, and the weights of the initial state and the goal. *)
Definition check_weights (T : task) (I : invariants) (kept : list nat) (implied : bool) (weights : list nat) :=
  let N := numbers I in
  require length weights =? total N else "malformed header: % weights for % atoms" with [length weights; total N];
  let listed := lookup weights 0 in
  each (seq 0 (total N)) must fun n => (listed n =? 0) || negb (derived T (fst (named N n)))
    else "atom % is derived, and has a weight";
  let weight a := if derived T (fst a) then 0 else listed (number N a) in
  each kept must fun i => gain weight (operator_at T i) <=? drop T I implied weight (operator_at T i)
    else "@ may add weight";
  Ok (loss T I implied weight, weigh T weight (init T), sum weight (goal T)).

(** * What it proves *)

Lemma sum_single n k w : sum (fun v => if k =? v then w else 0) (seq 0 n) = if k <? n then w else 0.
Proof.
  induction n as [|n IH]; [easy|]. rewrite seq_S, sum_app, IH, sum_cons. change (sum _ []) with 0. cbn [Nat.add].
  destruct (Nat.ltb_spec k n), (Nat.ltb_spec k (S n)), (Nat.eqb_spec k n); lia.
Qed.

Lemma sum_distinct {A} (key f : A -> nat) (g : nat -> nat) n l :
  distinct (map key l) = true -> (forall a, In a l -> key a < n /\ f a <= g (key a)) ->
  sum f l <= sum (fun v => if contains (map key l) v then g v else 0) (seq 0 n).
Proof.
  induction l as [|a l IH]; [intros; apply Nat.le_0_l|]. cbn [map distinct]. intros [Hnew%negb_true_iff Hl]%andb_prop H.
  destruct (H a (in_eq _ _)) as [Hkey%Nat.ltb_lt Ha]. specialize (IH Hl (fun b Hb => H b (in_cons _ _ _ Hb))).
  pose proof (sum_single n (key a) (g (key a))) as E. rewrite Hkey in E.
  rewrite <- E in Ha. rewrite sum_cons, (Nat.add_le_mono _ _ _ _ Ha IH), <- sum_add.
  apply sum_le. intros v _. unfold contains. simpl. rewrite (Nat.eqb_sym v).
  destruct (Nat.eqb_spec (key a) v) as [<-|]; [|easy]. rewrite Hnew. simpl. lia.
Qed.

Section Proof.
  Context {T : task} {I : invariants} (WF : well_formed T = true) (Proved : proved T I).
  Variables (implied : bool) (weight : fact -> nat).
  Hypothesis Basic : forall a, derived T (fst a) = true -> weight a = 0.
  Notation weigh := (weigh T weight).

  Lemma weigh_derive s : weigh (derive T s) = weigh s.
  Proof. apply sum_same. intros v _. destruct (derived T v) eqn:E; [now rewrite !Basic|now rewrite derive_basic]. Qed.

  Lemma goal_lighter s : all_hold s (goal T) = true -> sum weight (goal T) <= weigh s.
  Proof.
    intros H. rewrite (sum_distinct fst weight (fun v => weight (v, s v)) (variable_count T)).
    - apply sum_le. intros v _. destruct contains; lia.
    - unfold well_formed in WF. now conjuncts.
    - intros a Ha. split; [now apply in_below, in_range_variable, goal_in_range|].
      now rewrite (proj1 (all_hold_iff _ _) H a Ha), <- surjective_pairing.
  Qed.

  Lemma replaced_holds s needs e :
    good T I s -> all_hold s needs = true -> replaced T I implied weight needs e <= weight (variable e, s (variable e)).
  Proof.
    intros Hs Hneeds. set (v := variable e).
    transitivity (sum (fun x => if s v =? x then weight (v, s v) else 0) (seq 0 (size T v)));
      [|rewrite sum_single; destruct (_ <? _); lia].
    apply sum_le. intros x Hx%in_below%Nat.ltb_lt. fold v. cbv zeta. destruct (_ && _) eqn:E; [|lia].
    assert (H : holds s (v, x) = true); [|apply holds_iff in H; simpl in H; now rewrite H, Nat.eqb_refl].
    apply andb_prop in E as [_ [E%among_In|[_ E]%andb_prop]%orb_prop];
      [apply (forallb_elim Hneeds E)|now apply (settled_holds Proved s needs)].
  Qed.

  Lemma given_lighter s es n :
    sum (fun v => match gives s es v with Some x => weight (v, x) | None => 0 end) (seq 0 n)
    <= sum (fun e => weight (sets e)) es.
  Proof.
    induction es as [|e es IH]; [simpl; rewrite sum_constant; lia|].
    assert (H : sum (fun v => if variable e =? v then weight (sets e) else 0) (seq 0 n) <= weight (sets e)).
    { rewrite sum_single. destruct (_ <? _); lia. }
    rewrite sum_cons, <- (Nat.add_le_mono _ _ _ _ H IH), <- sum_add.
    apply sum_le. intros v _. simpl. destruct (gives s es v); [lia|].
    destruct (Nat.eqb_spec (variable e) v) as [<-|], (all_hold s _); unfold sets; simpl; lia.
  Qed.

  Lemma operator_loses s i : good T I s -> applicable T s i = true ->
    weigh (successor T s i) + drop T I implied weight (operator_at T i) <= weigh s + gain weight (operator_at T i).
  Proof.
    intros Hs [Hi Hpre]%applicable_iff. unfold successor, drop, gain. rewrite weigh_derive.
    etransitivity; [apply Nat.add_le_mono_l, (sum_distinct variable _ (fun v => weight (v, s v)) (variable_count T))|].
    3: etransitivity; [|apply Nat.add_le_mono_l, (given_lighter s _ (variable_count T))].
    - apply (andb_prop _ _ (operator_well_formed WF Hi)).
    - intros e [[He _]%(effect_in_range WF Hi) _]%filter_In.
      split; [apply in_below, (in_range_variable _ _ He)|now apply replaced_holds].
    - unfold Weights.weigh, variables. rewrite <- !sum_add. apply sum_le. intros v _. unfold apply. rewrite fire_all.
      destruct gives eqn:E, contains eqn:Hsure; try lia.
      apply contains_In, in_map_iff in Hsure as (e & <- & [He Hsure%(unconditional_fires s)]%filter_In).
      now rewrite (gives_none _ _ _ E He) in Hsure.
  Qed.

  Lemma plan_loses plan :
    (forall i, In i plan -> gain weight (operator_at T i) <= drop T I implied weight (operator_at T i)) ->
    forall s, good T I s -> solves T s plan = true ->
    sum (loss T I implied weight) plan + sum weight (goal T) <= weigh s.
  Proof.
    induction plan as [|i plan IH]; intros Hplan s Hs; [apply goal_lighter|].
    rewrite solves_cons, sum_cons. intros [Hready Hrest]%andb_prop.
    apply IH in Hrest; [|auto using in_cons|now apply Proved].
    pose proof (operator_loses _ _ Hs Hready). specialize (Hplan i (in_eq _ _)). unfold loss at 1. lia.
  Qed.
End Proof.

Theorem check_weights_sound T I kept implied weights losses first last plan :
  well_formed T = true -> proved T I -> check_weights T I kept implied weights = Ok (losses, first, last) ->
  is_plan T plan = true -> incl plan kept -> sum losses plan + last <= first.
Proof.
  unfold check_weights. intros WF Proved H Hplan Hkept. passes H. injection H as <- <- <-.
  set (weight (a : fact) := if derived T (fst a) then 0 else _) in *.
  assert (Basic : forall a, derived T (fst a) = true -> weight a = 0) by (unfold weight; now intros a ->).
  rewrite <- (weigh_derive WF weight Basic). apply (plan_loses WF Proved); try easy; [|apply Proved].
  intros i Hi. now apply Nat.leb_le, (find_none_all _ _ E1), Hkept.
Qed.
