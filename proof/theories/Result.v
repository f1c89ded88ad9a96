(* Checks that can fail, with a reason. No theorem speaks of the reasons. *)

From Coq Require String.
From Strata Require Export Lists.
Export String.StringSyntax.
Delimit Scope string_scope with string.

(* In the message, % stands for one of the numbers, and @ for the operator that has it. *)
Inductive result (A : Type) := Ok (a : A) | Fail (message : String.string) (numbers : list nat).
Arguments Ok {A}.
Arguments Fail {A} _%string _.

Notation "'require' b 'else' message 'with' numbers ; rest" := (if b then rest else Fail message numbers)
  (at level 200, b at level 100, message at level 0, numbers at level 0, right associativity, only parsing).
Notation "'do' x <- r ; rest" := (match r with Ok x => rest | Fail message numbers => Fail message numbers end)
  (at level 200, x pattern, r at level 100, right associativity, only parsing).

(* Follows a hypothesis that a check passes through each of its parts. *)
Ltac passes H :=
  cbv beta iota zeta in H;
  lazymatch type of H with
  | match ?r with _ => _ end = Ok _ => let E := fresh "E" in destruct r eqn:E; try discriminate H; passes H
  | _ => idtac
  end.

Section Loop.
  Context {A : Type} (body : nat -> A -> result A).

  Fixpoint loop (times i : nat) (a : A) : result A :=
    match times with
    | 0 => Ok a
    | S rest => do b <- body i a; loop rest (S i) b
    end.

  Lemma loop_keeps (P : nat -> A -> Prop) : (forall i a b, P i a -> body i a = Ok b -> P (S i) b) ->
    forall times i a b, P i a -> loop times i a = Ok b -> P (times + i) b.
  Proof.
    intros Hbody. induction times as [|n IH]; simpl; intros i a b Ha H; [congruence|].
    passes H. rewrite <- Nat.add_succ_r. eauto.
  Qed.
End Loop.

Lemma find_none_all {A} (p : A -> bool) l : find (fun a => negb (p a)) l = None -> forall a, In a l -> p a = true.
Proof. intros H a Ha. apply negb_false_iff, (find_none _ _ H a Ha). Qed.

(* The message names the first number that fails the test. *)
Notation "'each' l 'must' p 'else' message ; rest" :=
  (match find (fun i => negb (p i)) l with Some i => Fail message [i] | None => rest end)
  (at level 200, l at level 9, p at level 100, message at level 0, right associativity, only parsing).
