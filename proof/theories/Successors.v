(* A successor generator: a decision tree over the bits of preconditions. *)

From Strata Require Export Space.

(* [Test] holds the subtree for when the bit is set. The rest counts either way. *)
Inductive tree := Stop | Yield (move : nat) (rest : tree) | Test (bit : nat) (if_set rest : tree).

(* Shares a start only with the move inserted last, so moves should come sorted. *)
Fixpoint plant (needs : list nat) (k : nat) (t : tree) :=
  match needs with
  | [] => Yield k t
  | b :: later =>
      match t with
      | Test c if_set rest => if b =? c then Test c (plant later k if_set) rest else Test b (plant later k Stop) t
      | _ => Test b (plant later k Stop) t
      end
  end.

Definition tree_of (needs : nat -> list nat) (count : nat) :=
  fold_left (fun t k => plant (needs k) k t) (seq 0 count) Stop.

Fixpoint applicable_moves (x : bits) (t : tree) (found : list nat) :=
  match t with
  | Stop => found
  | Yield k rest => applicable_moves x rest (k :: found)
  | Test b if_set rest => applicable_moves x rest (if has x b then applicable_moves x if_set found else found)
  end.

Fixpoint yields (x : bits) (k : nat) (t : tree) :=
  match t with
  | Stop => False
  | Yield j rest => j = k \/ yields x k rest
  | Test b if_set rest => has x b = true /\ yields x k if_set \/ yields x k rest
  end.

Lemma yields_found x k t : forall found, yields x k t \/ In k found -> In k (applicable_moves x t found).
Proof.
  induction t as [|j rest IH|b if_set IHset rest IH]; simpl; intros found H; [tauto|apply IH; simpl; tauto|].
  apply IH. specialize (IHset found). destruct has; intuition discriminate.
Qed.

Lemma plant_yields x j k needs : forall t,
  yields x j t \/ j = k /\ all_set x needs = true -> yields x j (plant needs k t).
Proof.
  induction needs as [|b needs IH]; intros t; simpl; [intuition|]. rewrite andb_true_iff.
  pose proof (IH Stop). destruct t as [| |c if_set rest]; simpl in *; try tauto.
  specialize (IH if_set). destruct (Nat.eqb_spec b c) as [<-|]; simpl; tauto.
Qed.

Theorem applicable_found needs count x k :
  k < count -> all_set x (needs k) = true -> In k (applicable_moves x (tree_of needs count) []).
Proof.
  intros Hk%in_below H. apply yields_found. left. unfold tree_of.
  induction (seq 0 count) as [|j l IH] using rev_ind; [easy|]. rewrite fold_left_app. apply plant_yields.
  apply in_app_or in Hk as [|[->|[]]]; auto.
Qed.
