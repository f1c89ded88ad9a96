(* The checker drops idle effect conditions (cert/task.go). That changes no plan. *)

From Strata Require Export Execution.

Section Simplify.
  Context {T : task} (WF : well_formed T = true).

  Lemma simplified_precondition o : precondition (simplify_operator T o) = precondition o.
  Proof.
    unfold precondition. simpl. f_equal. rewrite !flat_map_concat_map, map_map. f_equal.
    apply map_ext. intros e. unfold simplify_effect. now destruct (_ && _).
  Qed.

  Lemma simplified_on_variable o v es :
    on_variable v (map (simplify_effect T o) es) = map (simplify_effect T o) (on_variable v es).
  Proof.
    induction es as [|e es IH]; simpl; [easy|].
    replace (variable (simplify_effect T o e)) with (variable e) by (unfold simplify_effect; now destruct (_ && _)).
    rewrite IH. now destruct (variable e =? v).
  Qed.

  (* If only the dropped conditions are false, the effect sets the value that is there. *)
  Lemma idle_conditions s a l :
    size T (fst a) = 2 -> s (fst a) < 2 -> snd a < 2 -> forallb (in_range T) l = true ->
    s (fst a) = snd a \/ all_hold s (filter (fun c => negb (rivals c a)) l) = all_hold s l.
  Proof.
    intros Hsize Hs Ha Hl. destruct (Nat.eq_dec (s (fst a)) (snd a)); [now left|right].
    induction l as [|c l IH]; simpl in *; [easy|]. apply andb_prop in Hl as [Hc%Nat.ltb_lt Hl].
    destruct (rivals c a) eqn:E; simpl; rewrite IH by easy; [|easy].
    apply rivals_iff in E as [E Hne]. rewrite (proj2 (holds_iff s c)); [easy|]. rewrite E in *. lia.
  Qed.

  Lemma simplified_apply s i v : In i (indices T) -> state_fits T s ->
    apply (simplify_operator T (operator_at T i)) s v = apply (operator_at T i) s v.
  Proof.
    intros Hi Hfits. pose proof (effect_in_range WF Hi) as Hrange. set (o := operator_at T i) in *.
    unfold apply. rewrite !fire_all, <- gives_on_variable, <- (gives_on_variable s (effects o)).
    cbn [simplify_operator effects]. rewrite simplified_on_variable.
    assert (Hon : forall e, In e (on_variable v (effects o)) -> In e (effects o) /\ variable e = v).
    { now intros e [He E%Nat.eqb_eq]%filter_In. }
    destruct ((size T v =? 2) && (length (on_variable v (effects o)) =? 1)) eqn:Hsole.
    - destruct (andb_prop _ _ Hsole) as [Hsize%Nat.eqb_eq Hone].
      destruct (on_variable v (effects o)) as [|e [|]] eqn:E; try easy.
      destruct (Hon e (in_eq _ _)) as [[Hsets Hconditions]%Hrange <-].
      cbn [map]. unfold simplify_effect. rewrite E, Hsole. simpl. rewrite Nat.eqb_refl. simpl.
      pose proof (Hfits _ (in_range_variable _ _ Hsets)) as Hs. apply Nat.ltb_lt in Hs, Hsets. simpl in Hs, Hsets.
      destruct (idle_conditions s (sets e) (conditions e)) as [H| ->]; simpl; try easy; try lia.
      simpl in H. now destruct (all_hold s (filter _ _)), (all_hold s (conditions e)).
    - rewrite (map_ext_in _ (fun e => e)), map_id; [easy|].
      intros e [_ <-]%Hon. unfold simplify_effect. now rewrite Hsole.
  Qed.

  Lemma apply_same o s u v : (forall w, u w = s w) -> apply o u v = apply o s v.
  Proof. intros H. unfold apply. now rewrite !fire_all, H, (gives_same u s). Qed.

  Theorem simplified_plans plan : is_plan (simplify T) plan = is_plan T plan.
  Proof.
    unfold is_plan. pose proof (initial_fits WF) as Hfits.
    assert (Hsame : forall v, initial (simplify T) v = initial T v) by easy.
    revert Hfits Hsame. generalize (initial T), (initial (simplify T)).
    induction plan as [|i plan IH]; intros s u Hfits Hsame; [now apply all_hold_same|]. rewrite !solves_cons.
    replace (applicable (simplify T) u i) with (applicable T s i).
    - destruct (applicable T s i) eqn:E; [|easy]. apply applicable_iff in E as [Hi _].
      apply IH; [now apply successor_fits|]. apply (derive_same T).
      intros v. rewrite (apply_same _ s) by easy. now apply simplified_apply.
    - unfold applicable. simpl. now rewrite simplified_precondition, (all_hold_same u s).
  Qed.
End Simplify.
