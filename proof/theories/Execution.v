(* Basic lemmas about atoms, effects and well-formed tasks. *)

From Strata Require Export Indexing Steps.

(** * Atoms *)

Definition fact_equal (a b : fact) : {a = b} + {a <> b}.
Proof. decide equality; apply Nat.eq_dec. Defined.

Definition same_fact (a b : fact) := (fst a =? fst b) && (snd a =? snd b).
Definition among (l : list fact) (a : fact) := existsb (same_fact a) l.

Definition values (T : task) (v : nat) : list fact := map (pair v) (seq 0 (size T v)).
Definition atoms (T : task) := flat_map (values T) (variables T).

Lemma same_fact_eq a b : same_fact a b = true <-> a = b.
Proof.
  destruct a, b. unfold same_fact. simpl. rewrite andb_true_iff, !Nat.eqb_eq. intuition congruence.
Qed.

Lemma among_In l a : among l a = true <-> In a l.
Proof.
  unfold among. rewrite existsb_exists. setoid_rewrite same_fact_eq.
  split; [intros (x & H & ->)|]; eauto.
Qed.

Lemma rivals_iff a b : rivals a b = true <-> fst a = fst b /\ snd a <> snd b.
Proof. unfold rivals. now rewrite andb_true_iff, negb_true_iff, Nat.eqb_eq, Nat.eqb_neq. Qed.

Lemma holds_iff s a : holds s a = true <-> s (fst a) = snd a.
Proof. apply Nat.eqb_eq. Qed.

Lemma all_hold_iff s l : all_hold s l = true <-> forall a, In a l -> s (fst a) = snd a.
Proof. unfold all_hold. rewrite forallb_forall. now setoid_rewrite holds_iff. Qed.

Lemma all_hold_app s k l : all_hold s k = true -> all_hold s l = true -> all_hold s (k ++ l) = true.
Proof. unfold all_hold. rewrite forallb_app. now intros -> ->. Qed.

Lemma all_hold_same s u l : (forall a, In a l -> s (fst a) = u (fst a)) -> all_hold s l = all_hold u l.
Proof. intros H. apply forallb_same. intros a Ha. unfold holds. now rewrite H. Qed.

Lemma in_range_variable T a : in_range T a = true -> In (fst a) (variables T).
Proof.
  intros H%Nat.ltb_lt. apply in_below. unfold size in H. destruct (Nat.ltb_spec (fst a) (variable_count T)); lia.
Qed.

Lemma in_values T v a : In a (values T v) <-> fst a = v /\ in_range T a = true.
Proof.
  unfold values, in_range. rewrite in_map_iff, Nat.ltb_lt. setoid_rewrite in_below. split.
  - now intros (x & <- & H).
  - destruct a. simpl. intros [-> H]. eauto.
Qed.

Lemma in_atoms T a : In a (atoms T) <-> in_range T a = true.
Proof.
  unfold atoms. rewrite in_flat_map. setoid_rewrite in_values.
  split; [now intros (v & H)|]. eauto using in_range_variable.
Qed.

Definition atom_numbering (T : task) := numbering_of (size T) (variable_count T).

Lemma named_atom T a : in_range T a = true ->
  number (atom_numbering T) a < total (atom_numbering T) /\ named (atom_numbering T) (number (atom_numbering T) a) = a.
Proof. intros H. apply named_number; [apply in_below, in_range_variable|apply Nat.ltb_lt]; easy. Qed.

Lemma number_injective T a b : in_range T a = true -> in_range T b = true ->
  number (atom_numbering T) a = number (atom_numbering T) b -> a = b.
Proof. intros [_ Ha]%named_atom [_ Hb]%named_atom E. congruence. Qed.

(** * Effects *)

Definition may_undo (o : operator) (a : fact) := existsb (fun e => rivals (sets e) a) (effects o).

Lemma fire_all s es next v :
  fold_left (fire s) es next v = match gives s es v with Some x => x | None => next v end.
Proof.
  revert next. induction es as [|e es IH]; simpl; intros; [easy|].
  rewrite IH. unfold fire. destruct (gives s es v); [easy|]. now destruct (_ && _).
Qed.

Lemma gives_some s es v x :
  gives s es v = Some x -> exists e, In e es /\ sets e = (v, x) /\ all_hold s (conditions e) = true.
Proof.
  induction es as [|e es IH]; simpl; [easy|]. destruct (gives s es v).
  - intros (e' & H)%IH. exists e'. tauto.
  - destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [<-%Nat.eqb_eq E]. intros [= <-]. eauto.
Qed.

Lemma gives_none s es e :
  gives s es (variable e) = None -> In e es -> all_hold s (conditions e) = false.
Proof.
  induction es as [|e' es IH]; simpl; [easy|]. destruct (gives s es _); [easy|].
  intros H [->|Hin]; [|auto]. rewrite Nat.eqb_refl in H. now destruct (all_hold _ _).
Qed.

Lemma gives_on_variable s es v : gives s (on_variable v es) v = gives s es v.
Proof.
  induction es as [|e es IH]; simpl; [easy|].
  destruct (variable e =? v) eqn:E; simpl; rewrite IH, ?E; [easy|]. now destruct (gives s es v).
Qed.

Lemma unconditional_fires s e : unconditional e = true -> all_hold s (conditions e) = true.
Proof. unfold unconditional. now destruct (conditions e). Qed.

(* An atom that holds after an operator was set by it, or left alone. *)
Lemma apply_cases o s a : holds (apply o s) a = true ->
  (exists e, In e (effects o) /\ sets e = a /\ all_hold s (conditions e) = true)
  \/ holds s a = true /\ gives s (effects o) (fst a) = None.
Proof.
  destruct a as [v x]. unfold apply. rewrite !holds_iff, fire_all. simpl.
  destruct gives eqn:E; [intros <-; left; now apply gives_some|auto].
Qed.

Lemma apply_elsewhere o s v : ~ In v (map variable (effects o)) -> apply o s v = s v.
Proof.
  intros H. unfold apply. rewrite fire_all. destruct gives eqn:E; [|easy].
  apply gives_some in E as (e & He & [= <- _] & _). now destruct H; apply in_map.
Qed.

Lemma reads_precondition o a : In a (precondition o) -> reads o (fst a) = true.
Proof. intros Ha. unfold reads. now rewrite (existsb_intro _ _ a Ha) by apply Nat.eqb_refl. Qed.

Lemma reads_tested o v : tests o v = true -> reads o v = true.
Proof. unfold reads. intros ->. apply orb_true_r. Qed.

(* Which effects fire depends only on the variables that they test. *)
Lemma gives_same s u o v :
  (forall w, tests o w = true -> s w = u w) -> gives s (effects o) v = gives u (effects o) v.
Proof.
  unfold tests. induction (effects o) as [|e es IH]; simpl; intros H; [easy|].
  rewrite IH, (all_hold_same s u); [easy| |].
  - intros c Hc. apply H. now rewrite (existsb_intro _ _ c Hc) by apply Nat.eqb_refl.
  - intros w Hw. apply H. rewrite Hw. apply orb_true_r.
Qed.

Lemma applicable_iff T s i :
  applicable T s i = true <-> In i (indices T) /\ all_hold s (precondition (operator_at T i)) = true.
Proof. unfold applicable, indices. now rewrite andb_true_iff, Nat.ltb_lt, in_below. Qed.

Lemma execute_app T s p q :
  execute T s (p ++ q) = match execute T s p with Some u => execute T u q | None => None end.
Proof. revert s. induction p; simpl; intros; [easy|]. now destruct applicable. Qed.

Lemma execute_keeps T (P : state -> Prop) :
  (forall s i, P s -> applicable T s i = true -> P (successor T s i)) ->
  forall plan s u, P s -> execute T s plan = Some u -> P u.
Proof.
  intros H. induction plan as [|i plan IH]; simpl; intros s u Hs; [congruence|].
  destruct applicable eqn:E; [|easy]. apply IH. auto.
Qed.

Lemma solves_cons T s i plan : solves T s (i :: plan) = applicable T s i && solves T (successor T s i) plan.
Proof. unfold solves. simpl. now destruct applicable. Qed.

(** * Axioms *)

Lemma derive_plain T s : axioms T = [] -> derive T s = s.
Proof. unfold derive, strata, reset. now intros ->. Qed.

Lemma in_strata T stratum x : In stratum (strata T) -> In x stratum -> In x (axioms T).
Proof. now intros (l & <- & _)%in_map_iff [H _]%filter_In. Qed.

Lemma reset_eq T s v : reset T s v = if contains (map variable (axioms T)) v then init T v else s v.
Proof.
  unfold reset. induction (axioms T) as [|e es IH] using rev_ind; [easy|]. unfold contains in *.
  rewrite fold_left_app, map_app, existsb_app. simpl. rewrite IH, (Nat.eqb_sym v).
  now destruct (variable e =? v), (existsb _ _).
Qed.

(* Deriving keeps any relation between two states that each axiom keeps. *)
Lemma derive_related T (R : state -> state -> Prop) :
  (forall s u x, In x (axioms T) -> R s u -> R (fire s s x) (fire u u x)) ->
  forall s u, R (reset T s) (reset T u) -> R (derive T s) (derive T u).
Proof.
  intros Hfire s u H. apply (fold_left_related R); [|easy].
  intros s' u' stratum Hstratum H'. unfold saturate. induction (length stratum); [easy|].
  apply (fold_left_related R); eauto using in_strata.
Qed.

Lemma derive_same T s u : (forall v, s v = u v) -> forall v, derive T s v = derive T u v.
Proof.
  intros Hsame. apply (derive_related T (fun s u => forall v, s v = u v)); [|intros v; now rewrite !reset_eq, Hsame].
  intros s' u' x _ H v. unfold fire. now rewrite (all_hold_same s' u'), H.
Qed.

(* A variable ends with its old value, its default, or the head of an axiom. *)
Lemma derive_cases T s v :
  derive T s v = s v
  \/ exists x, In x (axioms T) /\ variable x = v /\ (derive T s v = init T v \/ derive T s v = new x).
Proof.
  set (P u := u v = s v \/ exists x, In x (axioms T) /\ variable x = v /\ (u v = init T v \/ u v = new x)).
  refine (derive_related T (fun u _ => P u) _ s s _); unfold P.
  - intros u _ x Hx H. unfold fire. destruct (Nat.eqb_spec (variable x) v), (all_hold u _); try exact H. right. eauto 6.
  - rewrite reset_eq. destruct contains eqn:E; [right|now left].
    apply contains_In, in_map_iff in E as (x & E & Hx). eauto 6.
Qed.

(** * Well-formed tasks *)

Lemma distinct_keys {A} (key : A -> nat) l :
  distinct (map key l) = true -> forall a b, In a l -> In b l -> key a = key b -> a = b.
Proof.
  induction l as [|c l IH]; simpl; [easy|]. intros [Hnew%negb_true_iff H]%andb_prop.
  rewrite existsb_false in Hnew. setoid_rewrite Nat.eqb_neq in Hnew.
  intros a b [->|Ha] [->|Hb] E; auto; [destruct (Hnew (key b))|destruct (Hnew (key a))]; auto using in_map.
Qed.

Definition state_fits (T : task) (s : state) := forall v, In v (variables T) -> in_range T (v, s v) = true.

Section WellFormed.
  Context {T : task} (WF : well_formed T = true).

  Lemma init_fits : state_fits T (init T).
  Proof.
    unfold well_formed in WF. rewrite !andb_true_iff in WF.
    destruct WF as ((((H & _) & _) & _) & _). now intros v [Hv _]%(forallb_elim H)%andb_prop.
  Qed.

  Lemma goal_in_range a : In a (goal T) -> in_range T a = true.
  Proof. unfold well_formed in WF. rewrite !andb_true_iff in WF. apply forallb_elim, WF. Qed.

  Lemma axiom_well_formed x : In x (axioms T) ->
    derived T (variable x) = true /\ forall a, In a (sets x :: conditions x) -> in_range T a = true.
  Proof.
    destruct (andb_prop _ _ WF) as [_ H]. intros [Hderived Hx]%(forallb_elim H)%andb_prop.
    split; [easy|]. now intros a [Ha _]%(forallb_elim Hx)%andb_prop.
  Qed.

  Lemma derive_basic s v : derived T v = false -> derive T s v = s v.
  Proof. intros Hv. destruct (derive_cases T s v) as [|(x & []%axiom_well_formed & <- & _)]; congruence. Qed.

  Lemma derive_fits s : state_fits T s -> state_fits T (derive T s).
  Proof.
    intros Hs v Hv. destruct (derive_cases T s v) as [->|(x & [_ H]%axiom_well_formed & <- & [->| ->])];
      [now apply Hs|now apply init_fits|apply H, in_eq].
  Qed.

  Lemma initial_fits : state_fits T (initial T).
  Proof. apply derive_fits, init_fits. Qed.

  Context {i : nat} (Hi : In i (indices T)).
  Let o := operator_at T i.

  Lemma operator_well_formed : well_formed_operator T o = true.
  Proof. destruct (andb_prop _ _ WF) as [[_ H]%andb_prop _]. apply (forallb_elim H Hi). Qed.

  Lemma precondition_in_range a : In a (precondition o) -> in_range T a = true.
  Proof.
    destruct (andb_prop _ _ operator_well_formed) as [[H _]%andb_prop _]. apply (forallb_elim H).
  Qed.

  Lemma effect_in_range e :
    In e (effects o) -> in_range T (sets e) = true /\ forallb (in_range T) (conditions e) = true.
  Proof.
    destruct (andb_prop _ _ operator_well_formed) as [[_ H]%andb_prop _].
    intros [He _]%(forallb_elim H)%andb_prop. now apply andb_prop.
  Qed.

  Lemma conditions_in_range a : In a (flat_map conditions (effects o)) -> in_range T a = true.
  Proof. intros (e & [_ H]%effect_in_range & Ha)%in_flat_map. apply (forallb_elim H Ha). Qed.

  Lemma effect_basic e : In e (effects o) -> derived T (variable e) = false.
  Proof.
    destruct (andb_prop _ _ operator_well_formed) as [[_ H]%andb_prop _].
    now intros [_ He%negb_true_iff]%(forallb_elim H)%andb_prop.
  Qed.

  Lemma apply_fits s : state_fits T s -> state_fits T (apply o s).
  Proof.
    intros Hs v Hv. unfold apply. rewrite fire_all. destruct gives eqn:E; [|auto].
    apply gives_some in E as (e & He & <- & _). now apply effect_in_range.
  Qed.

  Lemma successor_fits s : state_fits T s -> state_fits T (successor T s i).
  Proof. intros Hs. now apply derive_fits, apply_fits. Qed.

  Lemma one_unconditional e e' : In e (effects o) -> In e' (effects o) ->
    unconditional e = true -> unconditional e' = true -> variable e = variable e' -> e = e'.
  Proof.
    intros He He' Hu Hu' E. destruct (andb_prop _ _ operator_well_formed) as [_ H].
    apply (distinct_keys variable _ H); try apply filter_In; easy.
  Qed.

  (* An effect gives its value if all the effects on its variable are unconditional. *)
  Lemma sole_effect_gives s e : In e (effects o) ->
    (forall e', In e' (effects o) -> variable e' = variable e -> unconditional e' = true) ->
    gives s (effects o) (variable e) = Some (new e).
  Proof.
    intros He Hplain. destruct gives eqn:E.
    - apply gives_some in E as (e' & He' & [= E <-] & _). rewrite (one_unconditional e' e); auto.
    - apply gives_none in E; [|easy]. rewrite unconditional_fires in E; auto. easy.
  Qed.
End WellFormed.
