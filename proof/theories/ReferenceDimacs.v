(* The reference formula in DIMACS numbers: no two symbols share one. *)

From Strata Require Export ReferenceSteps.

Section ReferenceDimacs.
  Context {T : task} (WF : well_formed T = true) (Fragment : in_fragment T = true).
  Variable h : nat.
  Notation dimacs := (reference_number T (atom_numbering T) h).

  Lemma formula_clauses : clauses_of (reference_formula T h) = rename dimacs (reference_clauses T (contacts_of T) h).
  Proof.
    unfold clauses_of, reference_clauses, rename. now rewrite !flat_map_concat_map, concat_map, map_map.
  Qed.

  Definition timed_symbols :=
    flat_map (fun t => map (fun i => Operator i t) (indices T) ++ map (fun a => Atom a t) (atoms T)) (seq 0 (S h)).

  Lemma in_timed_symbols symbol :
    In symbol timed_symbols <->
    match symbol with
    | Operator i t => t < S h /\ In i (indices T)
    | Atom a t => t < S h /\ In a (atoms T)
    end.
  Proof.
    unfold timed_symbols. rewrite in_flat_map.
    setoid_rewrite in_below. setoid_rewrite in_app_iff. setoid_rewrite in_map_iff. split.
    - now intros (t & Ht & [(i & <- & H)|(a & <- & H)]).
    - destruct symbol as [i t|a t]; intros [Ht H]; exists t; eauto.
  Qed.

  Lemma reference_number_injective x y :
    In x timed_symbols -> In y timed_symbols -> dimacs x = dimacs y -> x = y.
  Proof.
    rewrite !in_timed_symbols. unfold indices, reference_number.
    destruct x as [i t|a t], y as [j u|b u]; rewrite ?in_below; intros [Ht Hx] [Hu Hy] [= E];
      apply digits_unique in E as [-> E]; try lia; [now subst|].
    f_equal. apply (number_injective T); try (now apply in_atoms). lia.
  Qed.

  Theorem steps_satisfy_reference : solvable_in T ForallSteps h -> satisfiable (clauses_of (reference_formula T h)).
  Proof.
    intros [steps H].
    set (meaning symbol := match symbol with
                           | Operator i t => contains (steps t) i
                           | Atom a t => holds (state_at T (initial T) steps t) a
                           end).
    destruct (realize _ _ meaning reference_number_injective) as [n Hn].
    rewrite formula_clauses.
    apply (satisfies_model n), satisfies_rename, (steps_give_clauses WF Fragment _ _ _ H).
    - intros t Ht a Ha. apply Hn, in_timed_symbols. auto with arith.
    - intros t i Ht Hi. apply Hn, in_timed_symbols. auto with arith.
  Qed.

  Theorem model_gives_steps model : is_model model (clauses_of (reference_formula T h)) = true ->
    reaches_goal T ForallSteps (true_operators T (fun symbol => assignment model (dimacs symbol))) h.
  Proof.
    intros H%model_satisfies. apply (clauses_give_steps WF Fragment).
    now rewrite formula_clauses, satisfies_rename in H.
  Qed.
End ReferenceDimacs.

Lemma model_index_listed n model l : model_index n model l = listed model l.
Proof. apply eq_true_iff_eq. unfold model_index. rewrite !listed_In, in_group_by. simpl. tauto. Qed.

Lemma encode_some {T h f} :
  encode T h = Some f -> well_formed T = true /\ in_fragment T = true /\ f = reference_formula T h.
Proof. unfold encode. destruct (well_formed T), (in_fragment T); try easy. now intros [= <-]. Qed.

Theorem decode_cases T h model :
  match encode T h, decode T h model with
  | Some f, Some plan => is_model model (clauses_of f) = true /\ is_plan T plan = true
  | Some f, None => is_model model (clauses_of f) = false
  | None, answer => answer = None
  end.
Proof.
  unfold decode. destruct (encode T h) as [f|] eqn:E; [|easy]. cbv zeta.
  replace (_ && _) with (is_model model (clauses_of f)).
  - destruct is_model eqn:Hmodel; [|easy]. split; [easy|]. apply encode_some in E as (WF & Fragment & ->).
    apply (model_gives_steps WF Fragment), (steps_give_plan _ (fragment_plain _ Fragment)) in Hmodel.
    rewrite <- Hmodel. f_equal. apply flat_map_ext. intros t. apply filter_ext. intros i. apply model_index_listed.
  - unfold is_model, clauses_of. f_equal; [apply forallb_same; intros; now rewrite model_index_listed|].
    induction (seq 0 _) as [|k ks IH]; [easy|]. cbn [flat_map forallb]. rewrite forallb_app, IH. f_equal.
    apply forallb_same. intros c _. induction c as [|l c IHc]; [easy|]. cbn [existsb].
    now rewrite model_index_listed, IHc.
Qed.
