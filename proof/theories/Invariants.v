(* The checker's induction over listed invariants (cert/facts.go). Invariants
   that pass it hold in every reachable state. *)

From Coq Require FinFun.
From Strata Require Export Serialize.

Record invariants := { never : list fact; mutexes : list (list fact) }.

(* The set of the facts that are in range, in the order of their atoms. *)
Definition ascending (T : task) (l : list fact) := filter (among l) (atoms T).
Definition is_ascending (T : task) (l : list fact) := if list_eq_dec fact_equal (ascending T l) l then true else false.

Lemma in_ascending T l a : In a (ascending T l) <-> in_range T a = true /\ In a l.
Proof. unfold ascending. now rewrite filter_In, in_atoms, among_In. Qed.

Lemma values_distinct T v : NoDup (values T v).
Proof. apply FinFun.Injective_map_NoDup; [now intros x y [=]|apply seq_NoDup]. Qed.

Lemma atoms_distinct T : NoDup (atoms T).
Proof.
  unfold atoms, variables. induction (seq_NoDup (length (sizes T)) 0) as [|v l Hnew _ IH]; simpl; [constructor|].
  assert (H : forall a, In a (values T v) -> ~ In a (flat_map (values T) l)).
  { intros a [<- _]%in_values (w & Hw & [<- _]%in_values)%in_flat_map. auto. }
  induction (values_distinct T v); simpl in *; [easy|]. constructor; [rewrite in_app_iff|]; firstorder.
Qed.

Lemma is_ascending_set T l : is_ascending T l = true -> NoDup l /\ forall a, In a l -> in_range T a = true.
Proof.
  unfold is_ascending. destruct list_eq_dec as [<-|]; [|easy]. split; [apply NoDup_filter, atoms_distinct|].
  now intros a Ha%in_ascending.
Qed.

Section Invariants.
  Variables (T : task) (I : invariants).

  (** * The check *)

  Definition partners (a : fact) :=
    flat_map (fun group => if among group a then remove fact_equal a group else []) (mutexes I).

  Definition excludes (known : list fact) (a : fact) :=
    among (never I) a || existsb (rivals a) known || existsb (among known) (partners a).

  Definition contradictory (known : list fact) := existsb (excludes known) known.

  (* No effect that sets a rival of a is sure to fire. *)
  Definition survives (known : list fact) (a : fact) (es : list effect) :=
    forallb (fun e => negb (rivals (sets e) a && forallb (among known) (conditions e))) es.

  Fixpoint may_be_set (known : list fact) (a : fact) (es : list effect) :=
    match es with
    | [] => false
    | e :: later =>
        same_fact (sets e) a && negb (contradictory (known ++ conditions e)) && survives (known ++ conditions e) a later
        || may_be_set known a later
    end.

  Definition may_hold_after (o : operator) (known : list fact) (a : fact) :=
    may_be_set known a (effects o) || negb (excludes known a) && survives (a :: known) a (effects o).

  Definition kept_by (o : operator) (e : effect) :=
    let known := precondition o ++ conditions e in
    contradictory known
    || negb (may_hold_after o known (sets e))
    || negb (among (never I) (sets e) || existsb (may_hold_after o known) (partners (sets e))).

  Definition hold_initially :=
    negb (existsb (holds (initial T)) (never I))
    && forallb (forallb (fun a => negb (holds (initial T) a && existsb (holds (initial T)) (partners a)))) (mutexes I).

  Definition check_invariants :=
    forallb (is_ascending T) (never I :: mutexes I)
    && hold_initially
    && forallb (fun o => forallb (kept_by o) (effects o)) (operators T).

  (** * What it proves *)

  Definition mutex (a b : fact) := a <> b /\ exists group, In group (mutexes I) /\ In a group /\ In b group.

  Definition invariants_hold (s : state) :=
    (forall a, In a (never I) -> holds s a = true -> False)
    /\ (forall a b, mutex a b -> holds s a = true -> holds s b = true -> False).

  Lemma in_partners a b : In b (partners a) <-> mutex a b.
  Proof.
    unfold partners, mutex. rewrite in_flat_map. split.
    - intros (group & Hgroup & H). destruct among eqn:E; [|easy].
      apply among_In in E. apply in_remove in H as [H Hne]. eauto 6.
    - intros (Hne & group & Hgroup & Ha%among_In & Hb). exists group. rewrite Ha. auto using in_in_remove.
  Qed.

  Lemma mutex_symmetric a b : mutex a b -> mutex b a.
  Proof. intros (Hne & group & H). split; [auto|]. exists group. tauto. Qed.

  Section InState.
    Context {s : state} (Hs : invariants_hold s).

    Lemma not_excluded known a : all_hold s known = true -> holds s a = true -> excludes known a = false.
    Proof.
      intros Hknown Ha. apply not_true_is_false. intros [[H|H]%orb_prop|H]%orb_prop.
      - apply among_In in H. now apply (proj1 Hs a).
      - apply existsb_exists in H as (k & Hk%(forallb_elim Hknown) & [E Hne]%rivals_iff).
        rewrite holds_iff in *. congruence.
      - apply existsb_exists in H as (b & Hb%in_partners & H). rewrite among_In in H.
        apply (proj2 Hs a b Hb Ha (forallb_elim Hknown H)).
    Qed.

    Lemma not_contradictory known : all_hold s known = true -> contradictory known = false.
    Proof. intros H. apply existsb_false. intros a Ha. apply (not_excluded _ _ H (forallb_elim H Ha)). Qed.

    Lemma untouched_survives known a es :
      all_hold s known = true -> gives s es (fst a) = None -> survives known a es = true.
    Proof.
      intros Hknown Hnone. apply forallb_forall. intros e He. apply negb_true_iff, not_true_is_false.
      intros [[E _]%rivals_iff H]%andb_prop. rewrite <- E in Hnone.
      apply (eq_true_false_abs (all_hold s (conditions e))); [|apply (gives_none _ _ _ Hnone He)].
      apply forallb_forall. intros c Hc. apply (forallb_elim Hknown), among_In, (forallb_elim H Hc).
    Qed.

    Lemma given_may_be_set known v x es :
      all_hold s known = true -> gives s es v = Some x -> may_be_set known (v, x) es = true.
    Proof.
      intros Hknown. induction es as [|e es IH]; simpl; [easy|]. destruct (gives s es v) eqn:Elater.
      - intros ->%IH. apply orb_true_r.
      - destruct (_ && all_hold _ _) eqn:E; [|easy]. apply andb_prop in E as [<-%Nat.eqb_eq E]. intros [= <-].
        apply (all_hold_app _ _ _ Hknown) in E.
        now rewrite not_contradictory, untouched_survives, (proj2 (same_fact_eq _ _)).
    Qed.

    Lemma holds_may_hold_after o known a :
      all_hold s known = true -> holds (apply o s) a = true -> may_hold_after o known a = true.
    Proof.
      destruct a as [v x]. unfold may_hold_after, apply. rewrite holds_iff, fire_all. cbn [fst snd]. intros Hknown H.
      destruct gives eqn:E; [subst; now rewrite given_may_be_set|].
      assert (Ha : holds s (v, x) = true) by now apply holds_iff.
      rewrite not_excluded, untouched_survives; auto using orb_true_r. now apply andb_true_intro.
    Qed.

    (* An atom that holds afterwards is either old, or breaks no invariant. *)
    Lemma old_or_harmless o a :
      forallb (kept_by o) (effects o) = true -> all_hold s (precondition o) = true -> holds (apply o s) a = true ->
      holds s a = true \/ ~ In a (never I) /\ forall b, mutex a b -> holds (apply o s) b = true -> False.
    Proof.
      intros Hkept Hpre Ha. pose proof Ha as Hvalue. unfold holds, apply in Hvalue. rewrite fire_all in Hvalue.
      destruct gives eqn:E; [right|now left]. apply Nat.eqb_eq in Hvalue as ->.
      apply gives_some in E as (e & He%(forallb_elim Hkept) & E & Hknown%(all_hold_app _ _ _ Hpre)).
      rewrite <- surjective_pairing in E. unfold kept_by in He.
      rewrite E, not_contradictory, holds_may_hold_after in He by easy.
      apply negb_true_iff, orb_false_elim in He as [Hnever Hpartners]. split.
      - now rewrite <- among_In, Hnever.
      - intros b Hb%in_partners H. rewrite (existsb_intro _ _ b) in Hpartners; auto using holds_may_hold_after. easy.
    Qed.
  End InState.

  Hypothesis Checked : check_invariants = true.

  Lemma invariants_are_sets l : In l (never I :: mutexes I) -> NoDup l /\ forall a, In a l -> in_range T a = true.
  Proof.
    destruct (andb_prop _ _ Checked) as [[H _]%andb_prop _]. intros Hl. apply is_ascending_set, (forallb_elim H Hl).
  Qed.

  Lemma induction_base : invariants_hold (initial T).
  Proof.
    destruct (andb_prop _ _ Checked) as [[_ [Hnever Hmutex]%andb_prop]%andb_prop _]. split.
    - intros a Ha H. now rewrite (existsb_intro _ _ a) in Hnever.
    - intros a b Hab Ha Hb. destruct (proj2 Hab) as (group & Hgroup & Hin & _).
      pose proof (forallb_elim (forallb_elim Hmutex Hgroup) Hin) as H. simpl in H.
      rewrite Ha, (existsb_intro _ _ b) in H; try easy. now apply in_partners.
  Qed.

  Lemma induction_step s i :
    invariants_hold s -> applicable T s i = true -> invariants_hold (apply (operator_at T i) s).
  Proof.
    intros Hs [Hi Hpre]%applicable_iff. destruct (andb_prop _ _ Checked) as [_ Hkept].
    pose proof (fun a => old_or_harmless Hs _ a (every_operator Hkept Hi) Hpre) as H. split.
    - intros a Hnever [Ha|[]]%H; [|easy]. now apply (proj1 Hs a).
    - intros a b Hab Ha Hb. destruct (H a Ha) as [Ha'|[_ Hnone]]; [|eauto].
      destruct (H b Hb) as [Hb'|[_ Hnone]]; [|eauto using mutex_symmetric]. now apply (proj2 Hs a b).
  Qed.

  Theorem reachable_invariants plan s : execute T (initial T) plan = Some s -> invariants_hold s.
  Proof. apply (execute_keeps _ _ induction_step), induction_base. Qed.

  Lemma run_invariants {sem steps h} : runs T sem steps h -> invariants_hold (state_at T (initial T) steps h).
  Proof.
    intros (u & H%reachable_invariants & Hu)%steps_execute. unfold invariants_hold, holds in *.
    now setoid_rewrite <- Hu.
  Qed.

  Theorem contradictory_goal plan : contradictory (goal T) = true -> is_plan T plan = false.
  Proof.
    intros H. unfold is_plan. destruct execute as [s|] eqn:E; [|easy]. apply not_true_is_false. intros Hgoal.
    now rewrite (not_contradictory (reachable_invariants _ _ E)) in H.
  Qed.
End Invariants.
