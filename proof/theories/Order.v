(* The order in which the format takes conditions and effects (cert/task.go). *)

From Coq Require FinFun.
From Strata Require Export Execution.

Definition fact_before (a b : fact) := (fst a <? fst b) || (fst a =? fst b) && (snd a <? snd b).
Definition ascending_facts := sort_distinct fact_before same_fact.

Fixpoint insert_effect (e : effect) (sorted : list effect) :=
  match sorted with
  | f :: rest => if variable f <? variable e then f :: insert_effect e rest else e :: sorted
  | [] => [e]
  end.

Definition by_variable (es : list effect) := fold_right insert_effect [] es.

Lemma in_ascending_facts a l : In a (ascending_facts l) <-> In a l.
Proof. apply in_sort_distinct, same_fact_eq. Qed.

Lemma values_distinct T v : NoDup (values T v).
Proof. apply FinFun.Injective_map_NoDup; [now intros x y [=]|apply seq_NoDup]. Qed.

Lemma by_variable_on v es : on_variable v (by_variable es) = on_variable v es.
Proof.
  induction es as [|e es IH]; [easy|]. simpl. rewrite <- IH. clear IH.
  induction (by_variable es) as [|f sorted IH]; [easy|]. simpl.
  destruct (Nat.ltb_spec (variable f) (variable e)); [|easy].
  simpl. rewrite IH. destruct (Nat.eqb_spec (variable f) v), (Nat.eqb_spec (variable e) v); easy || lia.
Qed.

Lemma by_variable_gives s es v : gives s (by_variable es) v = gives s es v.
Proof. now rewrite <- gives_on_variable, by_variable_on, gives_on_variable. Qed.

Lemma in_by_variable e es : In e (by_variable es) -> In e es.
Proof.
  intros H. enough (E : In e (on_variable (variable e) es)) by now apply filter_In in E.
  rewrite <- by_variable_on. apply filter_In. now rewrite Nat.eqb_refl.
Qed.
