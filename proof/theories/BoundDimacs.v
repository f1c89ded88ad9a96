(* The checker's formula, unrolled and in DIMACS numbers, is satisfiable
   whenever steps reach the goal. *)

From Strata Require Export BoundSteps.

Lemma bound_numbering T omitted m F :
  satisfies m F -> satisfiable (dimacs (rename (bound_number (symbol_table T omitted F)) F)).
Proof.
  intros H. set (table := symbol_table T omitted F).
  assert (Htable : forall x, In x (symbols F) -> In (snd x) table).
  { intros x Hx. apply first_occurrences_In. auto 7 using in_or_app, in_map. }
  destruct (realize (bound_number table) (symbols F) m) as [n Hn].
  - intros [t x] [u y] Hx%Htable Hy%Htable E. apply digits_unique in E as [E Etime]; try now apply position_below.
    f_equal; [easy|]. apply (position_injective _ _ _ _ Hx E).
  - now apply (satisfies_model n), satisfies_rename, (satisfies_same m).
Qed.

Theorem steps_satisfy_bound T sem I omitted layers h :
  well_formed T = true -> check_invariants T I = true -> check_omitted T I omitted = true ->
  solvable_in T sem h -> satisfiable (bound_formula T sem I omitted layers h).
Proof.
  intros WF Proved Checked (steps & Hruns & Hkept & Hgoal)%(prune T I omitted Proved Checked).
  set (s := state_at T (initial T) steps).
  assert (Hfits : forall t, state_fits T (s t)) by (intros t; apply (run_fits T WF (Hruns t))).
  apply (bound_numbering _ _ (fun x => meaning T (s (fst x)) (steps (fst x)) (snd x))).
  unfold bound_clauses. rewrite !satisfies_app, !satisfies_units, satisfies_flat_map. split; [|split].
  - intros l (a & <- & _)%in_map_iff. now rewrite value_signed.
  - intros t _. apply satisfies_rename, (satisfies_same (step_meaning T (s t) (steps t))); [now intros []|].
    apply bound_step_satisfied; auto.
    + apply (Hruns (S t)). lia.
    + apply (Hfits (S t)).
    + apply (run_invariants T I Proved (Hruns (S t))).
  - intros l (a & <- & [_ Ha]%in_ascending)%in_map_iff.
    rewrite (atom_literal_value T (s h)) by easy. apply (forallb_elim Hgoal Ha).
Qed.
