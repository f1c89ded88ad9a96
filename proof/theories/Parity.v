(* Parity (cert/parity.go). A term is a pair of atoms, and a state is odd if an odd
   number of the terms hold in it. If no operator changes that, and the goal differs
   in it from the initial state, there is no plan. *)

From Strata Require Export Invariants.

(* What is known of an atom or a term. *)
Inductive knowledge := Certain (b : bool) | Equals (a : fact) | Unknown.

Definition both (x y : knowledge) :=
  match x, y with
  | Certain false, _ | _, Certain false => Certain false
  | Certain true, other | other, Certain true => other
  | Equals a, Equals b => if same_fact a b then x else Unknown
  | _, _ => Unknown
  end.

Fixpoint toggle (a : fact) (l : list fact) :=
  match l with
  | [] => [a]
  | b :: rest => if same_fact a b then rest else b :: toggle a rest
  end.

(* Whether the items, a constant and some atoms add up to 0 modulo 2, whatever the atoms are. *)
Fixpoint cancels (items : list knowledge) (constant : bool) (odd : list fact) :=
  match items with
  | [] => match odd with [] => negb constant | _ => false end
  | Certain b :: rest => cancels rest (xorb b constant) odd
  | Equals a :: rest => cancels rest constant (toggle a odd)
  | Unknown :: _ => false
  end.

Notation term := (fact * fact)%type.

Definition of_term (know : fact -> knowledge) (t : term) := both (know (fst t)) (know (snd t)).
Definition term_holds (s : state) (t : term) := holds s (fst t) && holds s (snd t).
Definition parity {A} (p : A -> bool) (l : list A) := fold_left (fun odd a => xorb (p a) odd) l false.

Section Check.
  Variables (T : task) (I : invariants).

  Definition given (known : list fact) (a : fact) :=
    if excludes I known a then Certain false else if settles T I known a then Certain true else Equals a.

  Definition given_after (o : operator) (known : list fact) (a : fact) :=
    match find (fun e => variable e =? fst a) (effects o) with
    | Some e => Certain (new e =? snd a)
    | None => given known a
    end.

  (* [terms_on] lists the numbers of the terms with an atom of a variable. *)
  Definition keeps_parity (count : nat) (term_at : nat -> term) (terms_on : nat -> list nat) (i : nat) :=
    let o := operator_at T i in
    let known := precondition o in
    let touched := members count (bits_of count (flat_map (fun e => terms_on (variable e)) (effects o))) in
    forallb (fun e => unconditional e || match terms_on (variable e) with [] => true | _ => false end) (effects o)
    && cancels (flat_map (fun n => [of_term (given known) (term_at n); of_term (given_after o known) (term_at n)])
                         touched) false [].

  Definition is_basic (a : fact) := in_range T a && negb (derived T (fst a)).

  Definition check_parity (kept : list nat) (listed : list (nat * nat)) :=
    let count := length listed in
    let term_at :=
      lookup (map (fun t => (named (numbers I) (fst t), named (numbers I) (snd t))) listed) ((0, 0), (0, 0)) in
    let all := seq 0 count in
    each all must fun n => is_basic (fst (term_at n)) && is_basic (snd (term_at n))
      else "term % holds an atom that is derived or out of range";
    require cancels (map (fun n => of_term (given (goal T)) (term_at n)) all)
                    (negb (parity (fun n => term_holds (init T) (term_at n)) all)) []
      else "the goal may have the parity of the initial state" with [];
    let terms_on := group_by (fun n => [fst (fst (term_at n)); fst (snd (term_at n))]) all in
    each kept must keeps_parity count term_at terms_on else "@ may change the parity";
    Ok tt.
End Check.

(** * What it proves *)

Lemma parity_cons {A} (p : A -> bool) a l : parity p (a :: l) = xorb (p a) (parity p l).
Proof.
  unfold parity. cbn [fold_left]. generalize false. induction l as [|c l IH]; intros b; [easy|].
  cbn [fold_left]. rewrite <- IH. f_equal. now destruct (p a), (p c), b.
Qed.

Definition is_right (s : state) (x : knowledge) (truth : bool) :=
  match x with Certain b => b = truth | Equals a => holds s a = truth | Unknown => True end.

Lemma both_right s x y b c : is_right s x b -> is_right s y c -> is_right s (both x y) (b && c).
Proof.
  destruct x as [[]|a|], y as [[]|a'|]; simpl; intros; subst; rewrite ?andb_true_r, ?andb_false_r; try easy.
  destruct same_fact eqn:E; [|easy]. apply same_fact_eq in E as <-. simpl. now destruct holds.
Qed.

Lemma toggle_parity s a l : parity (holds s) (toggle a l) = xorb (holds s a) (parity (holds s) l).
Proof.
  induction l as [|b l IH]; [apply parity_cons|]. simpl. destruct same_fact eqn:E; [apply same_fact_eq in E as <-|];
    rewrite !parity_cons, ?IH; now destruct (holds s a), (parity _ l); try destruct (holds s b).
Qed.

Lemma cancels_right s items truths : Forall2 (is_right s) items truths -> forall constant odd,
  cancels items constant odd = true -> parity (fun b => b) truths = xorb constant (parity (holds s) odd).
Proof.
  induction 1 as [|x b items truths Hx _ IH]; intros constant odd; [now destruct odd, constant|].
  rewrite parity_cons. destruct x; simpl in Hx; [| |easy]; intros ->%IH; rewrite ?toggle_parity, Hx;
    now destruct b, constant, (parity _ odd).
Qed.

Section Proof.
  Context {T : task} {I : invariants} (WF : well_formed T = true) (Proved : proved T I).
  Variables (count : nat) (term_at : nat -> term).
  Hypothesis Basic : forall n, In n (seq 0 count) ->
    is_basic T (fst (term_at n)) && is_basic T (snd (term_at n)) = true.
  Notation terms_on := (group_by (fun n => [fst (fst (term_at n)); fst (snd (term_at n))]) (seq 0 count)).

  Definition odd_state (s : state) := parity (fun n => term_holds s (term_at n)) (seq 0 count).

  Lemma given_right s known a :
    good T I s -> all_hold s known = true -> is_basic T a = true -> is_right s (given T I known a) (holds s a).
  Proof.
    intros Hs Hknown [Ha _]%andb_prop. unfold given. destruct excludes eqn:E; [|destruct settles eqn:Hsettles; [|easy]].
    - simpl. destruct holds eqn:H; [|easy]. now rewrite (not_excluded _ _ Proved s) in E.
    - symmetry. now apply (settled_holds Proved s known).
  Qed.

  Lemma odd_derive s : odd_state (derive T s) = odd_state s.
  Proof.
    unfold odd_state. induction (seq 0 count) as [|n l IH]; [easy|]. rewrite !parity_cons, IH by auto using in_cons.
    destruct (andb_prop _ _ (Basic n (in_eq _ _))) as [[_ Ha%negb_true_iff]%andb_prop [_ Hb%negb_true_iff]%andb_prop].
    unfold term_holds, holds. now rewrite !derive_basic.
  Qed.

  Lemma parity_kept s i : good T I s -> applicable T s i = true -> keeps_parity T I count term_at terms_on i = true ->
    odd_state (successor T s i) = odd_state s.
  Proof.
    intros Hs [Hi Hpre]%applicable_iff [Hplain H]%andb_prop. unfold successor. rewrite odd_derive.
    set (o := operator_at T i) in *. rewrite members_eq in H. set (touched := has _) in H.
    set (truths n := [term_holds s (term_at n); term_holds (apply o s) (term_at n)]).
    assert (Hafter : forall a n, is_basic T a = true -> In n (terms_on (fst a)) ->
                                 is_right s (given_after T I o (precondition o) a) (holds (apply o s) a)).
    { intros a n Ha Hn. unfold given_after, holds at 1. destruct find as [e|] eqn:E.
      - apply find_some in E as [He E%Nat.eqb_eq]. unfold apply. rewrite fire_all, <- E.
        unfold o. rewrite (sole_effect_gives WF Hi s e He); [easy|]. intros e' He'%(forallb_elim Hplain) E'.
        rewrite E', E in He'. destruct (terms_on (fst a)); [easy|now rewrite orb_false_r in He'].
      - rewrite apply_elsewhere; [now apply given_right|].
        intros (e & Ev%Nat.eqb_eq & He%(find_none _ _ E))%in_map_iff. congruence. }
    assert (Hon : forall n, In n (seq 0 count) -> In n (terms_on (fst (fst (term_at n))))
        /\ In n (terms_on (fst (snd (term_at n))))).
    { intros n Hn. rewrite !in_group_by. simpl. auto 6. }
    assert (Hsame : forall n, In n (seq 0 count) -> touched n = false ->
        term_holds (apply o s) (term_at n) = term_holds s (term_at n)).
    { intros n []%Hon Hn%not_true_iff_false. unfold term_holds, holds. rewrite !apply_elsewhere; try easy;
        intros (e & E & He)%in_map_iff; apply Hn, has_bits_of, in_flat_map; exists e; now rewrite E. }
    assert (Hright : forall n, In n (seq 0 count) ->
      Forall2 (is_right s) [of_term (given T I (precondition o)) (term_at n);
        of_term (given_after T I o (precondition o)) (term_at n)] (truths n)).
    { intros n Hn. destruct (andb_prop _ _ (Basic n Hn)), (Hon n Hn).
      repeat constructor; apply both_right; eauto using given_right. }
    apply (cancels_right s _ (flat_map truths (filter touched (seq 0 count)))) in H.
    - apply xorb_eq. change (xorb false _) with false in H. rewrite <- H. unfold odd_state.
      revert Hsame. clearbody touched. clear.
      induction (seq 0 count) as [|n l IH]; intros Hsame; [easy|].
      specialize (IH (fun k Hk => Hsame k (in_cons _ _ _ Hk))).
      cbn [filter]. destruct (touched n) eqn:E; simpl; rewrite !parity_cons, <- IH; [|rewrite (Hsame n (in_eq _ _) E)];
        now destruct (term_holds s (term_at n)), (term_holds (apply o s) (term_at n)), (parity _ l), (parity _ l).
    - revert Hright. clearbody touched. clear. induction (seq 0 count) as [|n l IH]; intros Hright; [constructor|].
      cbn [filter].
      destruct (touched n); [apply Forall2_app|]; auto using in_eq, in_cons.
  Qed.

  Lemma goal_parity s constant : good T I s -> all_hold s (goal T) = true ->
    cancels (map (fun n => of_term (given T I (goal T)) (term_at n)) (seq 0 count)) constant [] = true ->
    odd_state s = constant.
  Proof.
    intros Hs Hgoal H. apply (cancels_right s _ (map (fun n => term_holds s (term_at n)) (seq 0 count))) in H.
    - rewrite xorb_false_r in H. rewrite <- H. unfold odd_state. clear. induction (seq 0 count); [easy|].
      simpl. rewrite !parity_cons. congruence.
    - clear H. induction (seq 0 count) as [|n l IH]; constructor; [|auto using in_cons].
      destruct (andb_prop _ _ (Basic n (in_eq _ _))). apply both_right; now apply given_right.
  Qed.
End Proof.

Theorem check_parity_sound T I kept terms plan :
  well_formed T = true -> proved T I -> check_parity T I kept terms = Ok tt -> incl plan kept -> is_plan T plan <> true.
Proof.
  unfold check_parity. intros WF Proved H Hkept. passes H. set (term_at := lookup _ _) in *.
  pose proof (find_none_all _ _ E) as Basic. pose proof (odd_derive WF _ _ Basic (init T)) as Hodd.
  unfold is_plan. pose proof (good_initially _ _ Proved) as Hs. fold (initial T) in Hodd. revert Hs Hodd.
  generalize (initial T). induction plan as [|i plan IH]; intros s Hs Hodd.
  - intros Hgoal. rewrite (goal_parity Proved _ _ Basic s _ Hs Hgoal E0) in Hodd. now apply no_fixpoint_negb in Hodd.
  - apply incl_cons_inv in Hkept as [Hi%(find_none_all _ _ E1) Hkept]. rewrite solves_cons.
    intros [Hready Hrest]%andb_prop.
    revert Hrest. apply IH; [easy|now apply Proved|]. now rewrite (parity_kept WF Proved).
Qed.
