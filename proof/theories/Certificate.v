(* What the checker does with a certificate's header, short of checking a proof. *)

From Strata Require Export BoundDimacs Simplify.

(* cert.Facts: atoms and operators by their numbers. *)
Record header_facts := { never_atoms : list nat; mutex_groups : list (list nat); omitted_operators : list nat }.

(* A number that is out of range becomes a fact that is, which the check refuses. *)
Definition named_invariants (T : task) (facts : header_facts) :=
  let all := atoms T in
  let name := map (fun n => nth n all (length (sizes T), 0)) in
  {| never := name (never_atoms facts); mutexes := map name (mutex_groups facts) |}.

(* The formula that a no-plan-within certificate must refute, if its facts pass.
   Simplifying keeps a task well formed, but testing that is shorter than proving it. *)
Definition certificate_formula (source : task) (sem : semantics) (facts : header_facts) (layers horizon : nat) :=
  let T := simplify source in
  let I := named_invariants T facts in
  if well_formed source && well_formed T && check_invariants T I && check_omitted T I (omitted_operators facts)
  then Some (bound_formula T sem I (omitted_operators facts) layers horizon)
  else None.

(* Whether a goal-excluded certificate passes. *)
Definition goal_excluded (source : task) (facts : header_facts) :=
  let T := simplify source in
  let I := named_invariants T facts in
  well_formed source
  && match omitted_operators facts with [] => true | _ => false end
  && check_invariants T I
  && contradictory I (goal T).
