(* The checker's chains (cert/chain.go). A chain visits items in order. At each,
   it may say that a clause holds if anything gathered so far is true, and then
   it gathers more. Links keep that linear, and rule out no solution. *)

From Strata Require Export Clauses.

Section Chain.
  Context {A Member Item : Type} (literal_of : Member -> literal A).
  (* [link k seen] is made at the k-th item, and stands for the members seen. *)
  Variable link : nat -> list Member -> A.
  Variables (alternatives : Item -> option (list (literal A))) (gathers : Item -> list Member).

  (* Returns the clauses, and the literals that are pending afterwards. *)
  Definition exclude (name : A) (pending : list (literal A)) (clause : option (list (literal A))) :=
    match clause with
    | None => ([], pending)
    | Some c =>
        if 3 <? length pending
        then (map (fun p => [opposite p; yes name]) pending ++ [no name :: c], [yes name])
        else (map (fun p => opposite p :: c) pending, pending)
    end.

  Fixpoint chain_from k seen pending (items : list Item) : clauses A :=
    match items with
    | [] => []
    | x :: rest =>
        let excluded := exclude (link k seen) pending (alternatives x) in
        fst excluded ++ chain_from (S k) (gathers x ++ seen) (snd excluded ++ map literal_of (gathers x)) rest
    end.

  Definition chain (start : list Member) := chain_from 0 start (map literal_of start).

  Variable m : A -> bool.
  Notation any := (existsb (value m)).
  Notation any_member l := (any (map literal_of l)).

  Lemma implications_satisfied pending c :
    (any pending = true -> any c = true) -> satisfies m (map (fun p => opposite p :: c) pending).
  Proof.
    intros H. apply satisfies_map. intros p Hp. cbn [existsb]. rewrite value_opposite.
    destruct (value m p) eqn:E; [|easy]. now apply H, (existsb_intro _ _ p).
  Qed.

  Lemma exclude_satisfied name pending clause :
    m name = any pending -> (forall c, clause = Some c -> any pending = true -> any c = true) ->
    satisfies m (fst (exclude name pending clause)) /\ any (snd (exclude name pending clause)) = any pending.
  Proof.
    intros Hname H. destruct clause as [c|]; [|easy]. specialize (H c eq_refl).
    assert (E : any [yes name] = any pending) by (rewrite <- Hname; apply orb_false_r).
    unfold exclude. destruct (3 <? _); (split; [|easy]); [apply satisfies_app; split|].
    - apply implications_satisfied. now rewrite E.
    - apply (implications_satisfied [yes name]). now rewrite E.
    - now apply implications_satisfied.
  Qed.

  (* Each item's clause is true if one of the members is. *)
  Definition answers (members : list Member) (x : Item) :=
    forall c, alternatives x = Some c -> any_member members = true -> any c = true.

  Hypothesis Links : forall k seen, m (link k seen) = any_member seen.

  Lemma chain_from_satisfied items :
    NoDup items -> (forall x y, In x items -> In y items -> x <> y -> answers (gathers x) y) ->
    forall k seen pending, any pending = any_member seen -> (forall y, In y items -> answers seen y) ->
    satisfies m (chain_from k seen pending items).
  Proof.
    induction 1 as [|x items Hnew _ IH]; intros Hitems k seen pending Hpending Hseen; [easy|].
    destruct (exclude_satisfied (link k seen) pending (alternatives x)) as [Hclauses E].
    { now rewrite Links. }
    { rewrite Hpending. apply Hseen. now left. }
    apply satisfies_app. split; [easy|]. apply IH; [auto using in_cons| |].
    - rewrite map_app, !existsb_app, E, Hpending. apply orb_comm.
    - intros y Hy c Hc. rewrite map_app, existsb_app. intros [H|H]%orb_prop.
      + apply (Hitems x y); simpl; auto. congruence.
      + apply (Hseen y); simpl; auto.
  Qed.

  Theorem chain_satisfied start items :
    NoDup items -> (forall y, In y items -> answers start y) ->
    (forall x y, In x items -> In y items -> x <> y -> answers (gathers x) y) ->
    satisfies m (chain start items).
  Proof. intros. now apply chain_from_satisfied. Qed.
End Chain.
