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

Lemma forallb_map {A B} (p : B -> bool) (f : A -> B) l : forallb p (map f l) = forallb (fun a => p (f a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma existsb_map {A B} (p : B -> bool) (f : A -> B) l : existsb p (map f l) = existsb (fun a => p (f a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma in_rev_append {A} (a : A) k l : In a (rev_append k l) <-> In a k \/ In a l.
Proof. now rewrite rev_append_rev, in_app_iff, <- in_rev. Qed.

Lemma fold_left_keeps {A B} (P : A -> Prop) (f : A -> B -> A) l :
  (forall a b, In b l -> P a -> P (f a b)) -> forall a, P a -> P (fold_left f l a).
Proof. induction l; simpl; auto 6. Qed.

Lemma fold_left_related {A A' B} (R : A -> A' -> Prop) f g (l : list B) :
  (forall a a' b, In b l -> R a a' -> R (f a b) (g a' b)) ->
  forall a a', R a a' -> R (fold_left f l a) (fold_left g l a').
Proof. induction l; simpl; auto 6. Qed.

Lemma fold_left_finds {A B} (f : list A -> B -> list A) (a : A) l :
  (forall found b, In a found -> In a (f found b)) ->
  forall found, In a found \/ (exists b, In b l /\ forall found, In a (f found b)) -> In a (fold_left f l found).
Proof.
  intros Hkeeps. induction l as [|c l IH]; simpl; intros found [H|(b & Hb & H)]; try tauto; apply IH; [auto|].
  destruct Hb as [->|]; eauto.
Qed.

(* [list_sum] of a [map], in constant stack space. *)
Definition sum {A} (f : A -> nat) (l : list A) := fold_left (fun total a => total + f a) l 0.

Lemma sum_eq {A} (f : A -> nat) l : sum f l = list_sum (map f l).
Proof.
  unfold sum. rewrite <- (Nat.add_0_l (list_sum _)). generalize 0.
  induction l as [|a l IH]; simpl; intros n; [|rewrite IH]; lia.
Qed.

Lemma sum_cons {A} (f : A -> nat) a l : sum f (a :: l) = f a + sum f l.
Proof. now rewrite !sum_eq. Qed.

Lemma sum_app {A} (f : A -> nat) k l : sum f (k ++ l) = sum f k + sum f l.
Proof. now rewrite !sum_eq, map_app, list_sum_app. Qed.

Lemma sum_le {A} (f g : A -> nat) l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; intros; [easy|]. rewrite !sum_cons. apply Nat.add_le_mono; auto using in_eq, in_cons. Qed.

Lemma sum_same {A} (f g : A -> nat) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. intros H. rewrite !sum_eq. f_equal. now apply map_ext_in. Qed.

Lemma sum_add {A} (f g : A -> nat) l : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; [easy|]. rewrite !sum_cons. lia. Qed.

Lemma sum_filter {A} (f : A -> nat) p l : sum f (filter p l) = sum (fun a => if p a then f a else 0) l.
Proof. induction l as [|a l IH]; [easy|]. simpl. rewrite sum_cons, <- IH. destruct (p a); now rewrite ?sum_cons. Qed.

Lemma sum_map {A B} (f : B -> nat) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. now rewrite !sum_eq, map_map. Qed.

Lemma sum_rev {A} (f : A -> nat) l : sum f (rev l) = sum f l.
Proof. induction l; [easy|]. simpl. rewrite sum_app, !sum_cons. change (sum f []) with 0. lia. Qed.

Lemma sum_constant {A} n (l : list A) : sum (fun _ => n) l = length l * n.
Proof. induction l; [easy|]. rewrite sum_cons. simpl. lia. Qed.

(* Two sums that differ only where p holds. *)
Lemma sum_exchange {A} (f g : A -> nat) p l : (forall a, In a l -> p a = false -> f a = g a) ->
  sum f l + sum g (filter p l) = sum g l + sum f (filter p l).
Proof.
  intros H. rewrite !sum_filter, <- !sum_add. apply sum_same. intros a Ha. specialize (H a Ha). destruct (p a); lia.
Qed.

Section Equal.
  Context {A : Type} (equal : A -> A -> bool).

  Fixpoint list_eqb (k l : list A) :=
    match k, l with
    | [], [] => true
    | a :: k', b :: l' => equal a b && list_eqb k' l'
    | _, _ => false
    end.

  Lemma list_eqb_eq : (forall a b, equal a b = true -> a = b) -> forall k l, list_eqb k l = true -> k = l.
  Proof. intros H. induction k as [|a k IH]; intros [|b l]; try easy. now intros [->%H ->%IH]%andb_prop. Qed.
End Equal.

Fixpoint increasing (l : list nat) :=
  match l with
  | a :: (b :: _) as rest => (a <? b) && increasing rest
  | _ => true
  end.

Lemma increasing_distinct l : increasing l = true -> NoDup l.
Proof.
  intros H. enough (NoDup l /\ forall b, In b (tl l) -> hd 0 l < b) by tauto.
  induction l as [|a [|b l] IH]; [repeat constructor; easy..|].
  apply andb_prop in H as [Hab%Nat.ltb_lt [Hset Hrest]%IH]. simpl in Hrest.
  assert (Habove : forall c, In c (b :: l) -> a < c) by (intros c [<-|Hc%Hrest]; lia).
  split; [|easy]. constructor; [|easy]. intros Ha%Habove. lia.
Qed.

(* Splits every hypothesis of the form [a && b = true]. *)
Ltac conjuncts := repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.
