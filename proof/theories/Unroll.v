(* The checker's formula in the numbers of a proof (cert/formula.go). One step is
   stored, and every other step is that one with its variables shifted. It has a
   model whenever kept operators reach the goal. *)

From Strata Require Export LratSound BoundSteps.

Definition state_numbering (T : task) :=
  numbering_of (fun v => if size T v =? 2 then 1 else size T v) (variable_count T).

(* A reversed [map], without its closure, since each hint of a proof calls it. *)
Fixpoint add_to_all (offset : nat) (c done : list nat) :=
  match c with [] => done | l :: rest => add_to_all offset rest (offset + l :: done) end.

Lemma in_add_to_all offset l c : forall done,
  In l c \/ In (offset + l) done -> In (offset + l) (add_to_all offset c done).
Proof. induction c as [|k c IH]; simpl; intros done H; [tauto|]. apply IH. simpl. intuition (subst; auto). Qed.

Section Numbers.
  Variables (T : task) (N : numbering) (width : nat).

  (* Symbols count from 0, and a proof's variables from 1. *)
  Definition symbol_number (x : symbol) :=
    match x with Atom after a => (if after then width else 0) + number N a | Helper k => k end.
  Definition literal_code (l : literal symbol) := code (fst l) (S (symbol_number (snd l))).
  Definition shift (time : nat) (c : list nat) := add_to_all (2 * (time * width)) c [].

  (* Whether the symbol has a number of its own. *)
  Definition numbered (l : literal symbol) :=
    match snd l with
    | Atom _ a => in_range T a && negb (is_negation T a)
    | Helper k => (total N <=? k) && (k <? width)
    end.
End Numbers.

(* The clauses before, in and after the steps, the last for the time 0. *)
Record template :=
  { state_size : nat; width : nat; initial_units : list nat; step_clauses : list (list nat); goal_units : list nat }.

Definition template_of (T : task) (sem : semantics) (never : list fact) (mutexes : list (list fact))
                       (kept : list nat) :=
  let N := state_numbering T in
  let b := bound_step T sem never mutexes kept (cast_of T kept (total N)) in
  let width := free b in
  let start := initial T in
  let initial := map (fun a => (holds start a, Atom false a)) (filter (fun a => negb (is_negation T a)) (atoms T)) in
  let goal := map (atom_literal T false) (ascending_facts (goal T)) in
  (* These hold by construction, but testing them is shorter than proving them. *)
  require (total N <=? width) && ordered width (gates b)
          && forallb (forallb (numbered T N width)) (initial :: goal :: emitted b)
    else "internal error: the formula's variables are not numbered apart" with [];
  Ok {| state_size := total N; width := width;
        initial_units := map (literal_code N width) initial;
        step_clauses := rev (map (fun c => ascending (map (literal_code N width) c)) (emitted b));
        goal_units := map (literal_code N width) goal |}.

Definition clause_count (f : template) (layers : nat) :=
  length (initial_units f) + layers * length (step_clauses f) + length (goal_units f).

Definition clause_by_id (f : template) (layers horizon : nat) : nat -> option (list nat) :=
  let first_step := S (length (initial_units f)) in
  let per_step := length (step_clauses f) in
  let first_goal := first_step + layers * per_step in
  let initial := lookup (None :: map (fun l => Some [l]) (initial_units f)) None in
  let step := lookup (map Some (step_clauses f)) None in
  let goal := lookup (map (fun l => Some (shift (width f) horizon [l])) (goal_units f)) None in
  fun id =>
    if id <? first_step then initial id
    else if first_goal <=? id then goal (id - first_goal)
    else let time := (id - first_step) / per_step in
         match step (id - first_step - time * per_step) with Some c => Some (shift (width f) time c) | None => None end.

(** * A model *)

Lemma lookup_some {A B} (f : A -> B) l i b :
  lookup (map (fun a => Some (f a)) l) None i = Some b -> exists a, In a l /\ b = f a.
Proof.
  unfold lookup. intros H. destruct (nth_in_or_default i (map (fun a => Some (f a)) l) None) as [Hin|E]; [|congruence].
  apply in_map_iff in Hin as (a & E & Ha). exists a. split; congruence.
Qed.

Section Model.
  Variables (T : task) (width : nat) (states : nat -> state) (helpers : nat -> nat -> bool).
  Notation N := (state_numbering T).

  Definition unrolled_model (variable : nat) :=
    let time := (variable - 1) / width in
    let k := (variable - 1) mod width in
    if k <? total N then holds (states time) (named N k) else helpers time k.

  Definition symbol_value (time : nat) (x : symbol) :=
    match x with Atom after a => holds (states (if after then S time else time)) a | Helper k => helpers time k end.

  Hypothesis Wide : total N <= width.

  Lemma unrolled_at time k : k < width ->
    unrolled_model (S (time * width + k)) = if k <? total N then holds (states time) (named N k) else helpers time k.
  Proof.
    intros Hk. unfold unrolled_model. replace (S (time * width + k) - 1) with (width * time + k) by lia.
    now rewrite <- (Nat.div_unique _ width time k), <- (Nat.mod_unique _ width time k).
  Qed.

  Lemma shifted_truth time l : numbered T N width l = true ->
    truth unrolled_model (2 * (time * width) + literal_code N width l) = value (symbol_value time) l.
  Proof.
    destruct l as [sign x]. unfold numbered, literal_code, value. cbn [fst snd]. intros H.
    replace (_ + code _ _) with (code sign (S (time * width + symbol_number N width x)))
      by (destruct sign; unfold code; lia).
    rewrite truth_code. enough (unrolled_model _ = symbol_value time x) as -> by easy.
    destruct x as [after a|k]; apply andb_prop in H as [H1 H2]; cbn [symbol_number symbol_value].
    - destruct (named_number (fun v => if size T v =? 2 then 1 else size T v) (variable_count T) a) as [Hbelow Hnamed].
      { now apply in_below, in_range_variable. }
      { apply Nat.ltb_lt in H1. unfold is_negation in H2. destruct (Nat.eqb_spec (size T (fst a)) 2); [|easy].
        apply negb_true_iff, Nat.eqb_neq in H2. lia. }
      fold N in Hbelow, Hnamed.
      replace (time * width + _) with ((if after then S time else time) * width + number N a) by (destruct after; lia).
      now rewrite unrolled_at, (proj2 (Nat.ltb_lt _ _)), Hnamed by lia.
    - apply Nat.leb_le, Nat.ltb_ge in H1. apply Nat.ltb_lt in H2. now rewrite unrolled_at, H1.
  Qed.

  Lemma shifted_clause time c codes :
    forallb (numbered T N width) c = true -> incl (map (literal_code N width) c) codes ->
    existsb (value (symbol_value time)) c = true -> existsb (truth unrolled_model) (shift width time codes) = true.
  Proof.
    intros Hc Hcodes (l & Hl & Htrue)%existsb_exists.
    apply (existsb_intro _ _ (2 * (time * width) + literal_code N width l)); [apply in_add_to_all; auto using in_map|].
    now rewrite shifted_truth by apply (forallb_elim Hc Hl).
  Qed.
End Model.

Theorem unrolled_satisfiable T sem never mutexes kept f steps layers horizon :
  template_of T sem never mutexes kept = Ok f ->
  well_formed T = true -> axioms T = [] -> NoDup kept -> incl kept (indices T) ->
  (forall n, runs T sem steps n) -> (forall t, incl (steps t) kept) ->
  let s := state_at T (initial T) steps in
  all_hold (s horizon) (goal T) = true ->
  (forall t a, In a never -> holds (s t) a = false) ->
  (forall t group, In group mutexes ->
     NoDup group /\ forall a b, In a group -> In b group -> holds (s t) a = true -> holds (s t) b = true -> a = b) ->
  exists m, forall id c, clause_by_id f layers horizon id = Some c -> existsb (truth m) c = true.
Proof.
  unfold template_of. set (b := bound_step _ _ _ _ _ _). cbv zeta. destruct (_ && _) eqn:E; [|easy].
  intros [= <-] WF Plain KeptSet KeptExist Hruns Hkept. set (s := state_at T (initial T) steps).
  intros Hgoal Hnever Hmutexes.
  cbn [forallb] in E. rewrite !andb_true_iff, Nat.leb_le in E.
  destruct E as ((Hwide & Hordered) & Ninitial & Ngoal & Nstep).
  assert (Hfits : forall t, state_fits T (s t)) by (intros t; apply (run_fits T Plain WF (Hruns t))).
  set (solved t := solution (s t) (steps t) (fun after => holds (s (if after then S t else t))) (gates b)).
  set (helpers t k := solved t (Helper k)). exists (unrolled_model T (free b) s helpers).
  intros id c. unfold clause_by_id. cbn [width initial_units step_clauses goal_units].
  destruct (id <? _); [|destruct (_ <=? id)].
  - destruct id as [|id]; [easy|]. intros (x & (l & <- & Hl)%in_map_iff & ->)%(lookup_some (fun l => [l])).
    apply (shifted_clause T _ s helpers Hwide 0 [l] [_]);
      [simpl; now rewrite (forallb_elim Ninitial Hl)|apply incl_refl|].
    apply in_map_iff in Hl as (a & <- & _). cbn [existsb]. now rewrite orb_false_r, value_signed.
  - intros (x & (l & <- & Hl)%in_map_iff & ->)%(lookup_some (fun l => shift _ _ [l])).
    apply (shifted_clause T _ s helpers Hwide _ [l]); [simpl; now rewrite (forallb_elim Ngoal Hl)|apply incl_refl|].
    apply in_map_iff in Hl as (a & <- & Ha). rewrite in_ascending_facts in Ha. cbn [existsb].
    now rewrite (atom_literal_value T (s horizon)), (forallb_elim Hgoal Ha).
  - set (t := _ / _). destruct lookup as [codes|] eqn:Hc; [|easy]. intros [= <-].
    apply (lookup_some (fun c => c)) in Hc as (x & (c & <- & Hc)%in_rev%in_map_iff & ->).
    apply (shifted_clause T _ s helpers Hwide t c _ (forallb_elim Nstep Hc)); [intros l; apply in_ascending|].
    assert (Hfollows : follows (s t) (steps t) (solved t) (gates b)) by apply (solution_follows _ _ _ _ _ Hordered).
    assert (H : satisfies (solved t) (emitted b)).
    { refine (proj2 (write_step_sound T sem never mutexes kept _ (s t) (steps t) (solved t) WF KeptSet KeptExist
                       (Hruns (S t) t (le_n _)) (Hkept t) (Hfits t) (Hfits (S t)) (Hnever (S t)) (Hmutexes (S t))
                       _ _ _ _ Hfollows) I _); try (intros; apply solution_atom); [|easy].
      intros k g Hg. apply Hfollows, write_step_grows. now rewrite in_rev in Hg. }
    apply H, existsb_exists in Hc as ([sign x] & Hl & Htrue). apply (existsb_intro _ _ _ Hl).
    unfold value, solved in *. cbn [fst snd] in *. destruct x; [now rewrite !solution_atom in Htrue|easy].
Qed.
