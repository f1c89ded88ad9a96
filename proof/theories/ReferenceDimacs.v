(* The reference formula in DIMACS numbers: no two symbols share one. *)

From Strata Require Export ReferenceSteps.

Section ReferenceDimacs.
  Context {T : task} (WF : well_formed T = true) (Fragment : in_fragment T = true).
  Variable h : nat.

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
    In x timed_symbols -> In y timed_symbols -> reference_number T h x = reference_number T h y -> x = y.
  Proof.
    rewrite !in_timed_symbols. unfold indices, reference_number.
    destruct x as [i t|a t], y as [j u|b u]; rewrite ?in_below; intros [Ht Hx] [Hu Hy] E;
      apply digits_unique in E as [-> E]; try lia; [now subst|].
    f_equal. apply (position_injective fact_equal _ _ _ Hx). lia.
  Qed.

  Theorem steps_satisfy_reference : solvable_in T ForallSteps h -> satisfiable (reference_formula T h).
  Proof.
    intros [steps H].
    set (meaning symbol := match symbol with
                           | Operator i t => contains (steps t) i
                           | Atom a t => holds (state_at T (initial T) steps t) a
                           end).
    destruct (realize _ _ meaning reference_number_injective) as [n Hn].
    apply (satisfies_model n), satisfies_rename, (steps_give_clauses WF Fragment _ _ _ H).
    - intros t Ht a Ha. apply Hn, in_timed_symbols. auto with arith.
    - intros t i Ht Hi. apply Hn, in_timed_symbols. auto with arith.
  Qed.

  Theorem model_gives_steps model : is_model model (reference_formula T h) = true ->
    exists steps, reaches_goal T ForallSteps steps h /\ decode T h model = Some (in_order steps h).
  Proof.
    intros H. unfold decode. rewrite H. eexists. split; [|reflexivity].
    apply (clauses_give_steps WF Fragment). apply model_satisfies in H. now rewrite satisfies_rename in H.
  Qed.
End ReferenceDimacs.
