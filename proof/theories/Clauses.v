(* Clauses over named symbols, and their translation to DIMACS. Numbering the
   symbols loses no solution if it gives different symbols different numbers. *)

From Strata Require Export Lists Dimacs.

(* A sign and a symbol. *)
Definition literal (A : Type) := (bool * A)%type.
Definition clauses (A : Type) := list (list (literal A)).

Section Symbols.
  Context {A : Type}.

  Definition yes (a : A) : literal A := (true, a).
  Definition no (a : A) : literal A := (false, a).
  Definition opposite (l : literal A) : literal A := (negb (fst l), snd l).
  Definition units (ls : list (literal A)) : clauses A := map (fun l => [l]) ls.

  Variable m : A -> bool.

  Definition value (l : literal A) := if fst l then m (snd l) else negb (m (snd l)).
  Definition satisfies (F : clauses A) := forall c, In c F -> existsb value c = true.

  Lemma value_yes a : value (yes a) = m a.
  Proof. easy. Qed.

  Lemma value_no a : value (no a) = negb (m a).
  Proof. easy. Qed.

  Lemma value_opposite l : value (opposite l) = negb (value l).
  Proof. destruct l as [[] a]; unfold value; simpl; now destruct (m a). Qed.

  Lemma value_signed b a : value (b, a) = true <-> m a = b.
  Proof. unfold value. simpl. now destruct b, (m a). Qed.

  Lemma satisfies_nil : satisfies [] <-> True.
  Proof. easy. Qed.

  Lemma satisfies_cons c F : satisfies (c :: F) <-> existsb value c = true /\ satisfies F.
  Proof. unfold satisfies. simpl. intuition (subst; auto). Qed.

  Lemma satisfies_app F G : satisfies (F ++ G) <-> satisfies F /\ satisfies G.
  Proof. unfold satisfies. setoid_rewrite in_app_iff. intuition. Qed.

  Lemma satisfies_map {B} (f : B -> list (literal A)) l :
    satisfies (map f l) <-> forall b, In b l -> existsb value (f b) = true.
  Proof. split; [auto using in_map|]. intros H c (b & <- & Hb)%in_map_iff. auto. Qed.

  Lemma satisfies_flat_map {B} (f : B -> clauses A) l :
    satisfies (flat_map f l) <-> forall b, In b l -> satisfies (f b).
  Proof. unfold satisfies. setoid_rewrite in_flat_map. firstorder. Qed.

  Lemma satisfies_units ls : satisfies (units ls) <-> forall l, In l ls -> value l = true.
  Proof. unfold units. rewrite satisfies_map. simpl. now setoid_rewrite orb_false_r. Qed.
End Symbols.

Definition rename {A B} (f : A -> B) (F : clauses A) : clauses B :=
  map (map (fun l => (fst l, f (snd l)))) F.

Lemma satisfies_rename {A B} (f : A -> B) m F : satisfies m (rename f F) <-> satisfies (fun a => m (f a)) F.
Proof.
  assert (H : forall c, existsb (value m) (map (fun l : literal A => (fst l, f (snd l))) c)
                        = existsb (value (fun a => m (f a))) c).
  { induction c as [|l c IH]; simpl; [easy|now rewrite IH]. }
  unfold rename. rewrite satisfies_map. now setoid_rewrite H.
Qed.

Lemma realize {A} (number : A -> nat) (domain : list A) (m : A -> bool) :
  (forall a b, In a domain -> In b domain -> number a = number b -> a = b) ->
  exists n : nat -> bool, forall a, In a domain -> n (number a) = m a.
Proof.
  intros Hinjective. exists (fun k => existsb (fun b => (number b =? k) && m b) domain).
  intros a Ha. apply eq_true_iff_eq. rewrite existsb_exists. split.
  - intros (b & Hb & [E%Nat.eqb_eq H]%andb_prop). now rewrite <- (Hinjective b a).
  - intros H. exists a. now rewrite Nat.eqb_refl.
Qed.

(** * DIMACS *)

Definition assignment (model : list (literal nat)) (k : nat) := listed model (yes k).

Lemma listed_In model l : listed model l = true <-> In l model.
Proof.
  unfold listed, same_literal. rewrite existsb_exists. setoid_rewrite andb_true_iff.
  setoid_rewrite eqb_true_iff. setoid_rewrite Nat.eqb_eq. split; [|eauto].
  destruct l. intros ([] & H & E & E'). simpl in *. congruence.
Qed.

Theorem model_satisfies model F : is_model model F = true -> satisfies (assignment model) F.
Proof.
  intros [Hconsistent H]%andb_prop c Hc. apply (forallb_elim H), existsb_exists in Hc as (l & Hl & Hlisted).
  apply (existsb_intro _ _ l Hl). destruct l as [[] k]; [easy|].
  apply listed_In in Hlisted. apply (forallb_elim Hconsistent Hlisted).
Qed.

Theorem satisfies_model m F : satisfies m F -> satisfiable F.
Proof.
  intros H. exists (filter (value m) (concat F)). apply andb_true_intro. rewrite !forallb_forall. split.
  - intros l [_ Hl]%filter_In. apply negb_true_iff, not_true_is_false. intros [_ Hopposite]%listed_In%filter_In.
    change (value m (opposite l) = true) in Hopposite. now rewrite value_opposite, Hl in Hopposite.
  - intros c Hc. destruct (proj1 (existsb_exists _ _) (H c Hc)) as (l & Hl & Hvalue).
    apply (existsb_intro _ _ l Hl), listed_In, filter_In. rewrite in_concat. eauto.
Qed.
