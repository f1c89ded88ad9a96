(* Clauses over named symbols, and their translation to DIMACS. Numbering the
   symbols loses no solution if it gives different symbols different numbers. *)

From Coq Require Import ZArith.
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
  Definition symbols (F : clauses A) := flat_map (map snd) F.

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

Lemma satisfies_same {A} (m n : A -> bool) F :
  (forall a, In a (symbols F) -> n a = m a) -> satisfies m F -> satisfies n F.
Proof.
  intros Hsame H c Hc. destruct (proj1 (existsb_exists _ _) (H c Hc)) as (l & Hl & Hvalue).
  apply (existsb_intro _ _ l Hl). unfold value. rewrite Hsame; [easy|].
  apply in_flat_map. eauto using in_map.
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

(* Variables count from 0 here, and from 1 in DIMACS. *)
Definition dimacs_literal (l : literal nat) : Z :=
  if fst l then Z.of_nat (S (snd l)) else Z.opp (Z.of_nat (S (snd l))).

Definition dimacs (F : clauses nat) : cnf := map (map dimacs_literal) F.
Definition assignment (model : list Z) (k : nat) := listed model (dimacs_literal (yes k)).

Lemma listed_In model z : listed model z = true <-> In z model.
Proof.
  unfold listed. rewrite existsb_exists. setoid_rewrite Z.eqb_eq.
  split; [intros (x & H & ->)|]; eauto.
Qed.

Theorem model_satisfies model F : is_model model (dimacs F) = true -> satisfies (assignment model) F.
Proof.
  intros [Hconsistent H]%andb_prop c Hc.
  apply (in_map (map dimacs_literal)), (forallb_elim H), existsb_exists in Hc.
  destruct Hc as (z & (l & <- & Hl)%in_map_iff & Hlisted).
  apply (existsb_intro _ _ l Hl). destruct l as [[] k]; [easy|].
  apply listed_In in Hlisted. apply (forallb_elim Hconsistent Hlisted).
Qed.

Theorem satisfies_model m F : satisfies m F -> satisfiable (dimacs F).
Proof.
  intros H. exists (map dimacs_literal (filter (value m) (concat F))).
  apply andb_true_intro. rewrite !forallb_forall. split.
  - intros z ([b k] & <- & [_ Hk]%filter_In)%in_map_iff.
    apply negb_true_iff, not_true_is_false.
    intros ([b' k'] & E & [_ Hk']%filter_In)%listed_In%in_map_iff.
    rewrite value_signed in Hk, Hk'. unfold dimacs_literal in E. cbn [fst snd] in E.
    destruct b, b'; try lia; assert (k = k') by lia; congruence.
  - intros z (c & <- & Hc)%in_map_iff.
    destruct (proj1 (existsb_exists _ _) (H c Hc)) as (l & Hl & Hvalue).
    apply (existsb_intro _ _ (dimacs_literal l)); [now apply in_map|].
    apply listed_In, in_map, filter_In. rewrite in_concat. eauto.
Qed.
