(* What the standard library lacks about lists and numbers. *)

From Coq Require Export Arith Bool List Lia.
Export ListNotations.

Lemma existsb_false {A} (p : A -> bool) l : existsb p l = false <-> forall x, In x l -> p x = false.
Proof.
  induction l as [|a l IH]; simpl; [tauto|].
  rewrite orb_false_iff, IH. intuition (subst; auto).
Qed.

Lemma existsb_intro {A} (p : A -> bool) l x : In x l -> p x = true -> existsb p l = true.
Proof. intros. apply existsb_exists. eauto. Qed.

Lemma forallb_elim {A} {p : A -> bool} {l x} : forallb p l = true -> In x l -> p x = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma forallb_same {A} (p q : A -> bool) l : (forall x, In x l -> p x = q x) -> forallb p l = forallb q l.
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma in_below i n : In i (seq 0 n) <-> i < n.
Proof. rewrite in_seq. lia. Qed.

Lemma digits_unique base a b p q : a + p * base = b + q * base -> a < base -> b < base -> a = b /\ p = q.
Proof. intros. destruct (Nat.div_mod_unique base p q a b); lia. Qed.

Definition contains (l : list nat) (i : nat) := existsb (Nat.eqb i) l.

Lemma contains_In l i : contains l i = true <-> In i l.
Proof.
  unfold contains. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [intros (x & H & ->)|]; eauto.
Qed.

Definition numbered {A} (l : list A) := combine (seq 0 (length l)) l.

Lemma numbered_items {A} (l : list A) : map snd (numbered l) = l.
Proof. unfold numbered. generalize 0. induction l; simpl; intros; f_equal; auto. Qed.

Section Positions.
  Context {A : Type} (equal : forall a b : A, {a = b} + {a <> b}).

  Fixpoint position (a : A) (l : list A) :=
    match l with
    | [] => 0
    | b :: rest => if equal a b then 0 else S (position a rest)
    end.

  Lemma position_below a l : In a l -> position a l < length l.
  Proof.
    induction l as [|b l IH]; simpl; [tauto|].
    destruct (equal a b); [lia|]. intros [->|H%IH]; [tauto|lia].
  Qed.

  Lemma position_injective a b l : In a l -> position a l = position b l -> a = b.
  Proof.
    induction l as [|c l IH]; simpl; [tauto|].
    destruct (equal a c), (equal b c); try congruence. intros [->|H] [=]; [tauto|auto].
  Qed.

  (* The list without repeats, each item where it first occurs. *)
  Definition first_occurrences (l : list A) :=
    rev' (fold_left (fun seen a => if in_dec equal a seen then seen else a :: seen) l []).

  Lemma first_occurrences_In a l : In a l -> In a (first_occurrences l).
  Proof.
    unfold first_occurrences, rev'. rewrite <- rev_alt, <- in_rev.
    induction l as [|b l IH] using rev_ind; [auto|].
    rewrite fold_left_app, in_app_iff. simpl. destruct in_dec; simpl; intuition congruence.
  Qed.
End Positions.
