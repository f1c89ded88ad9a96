(* States as bit sets, and operators on them (cert/space.go). A bit set holds
   those atoms of a state that are read, which decide all that can follow. *)

From Strata Require Export Execution.

(* Where each atom has its bit, and the bits of each variable. Atoms that are not read share one that is never set. *)
Record layout := { capacity : nat; is_read : fact -> bool; place : fact -> nat; places : nat -> list nat }.

Definition layout_of (T : task) (reads : list fact) :=
  let N := atom_numbering T in
  let marked := bits_of (total N) (map (number N) reads) in
  let P := numbering_of (fun n => if has marked n then 1 else 0) (total N) in
  let is_read a := in_range T a && has marked (number N a) in
  let place a := if is_read a then number P (number N a, 0) else total P in
  {| capacity := S (total P); is_read := is_read; place := place;
     places := cache (variable_count T) (fun v => map place (filter is_read (values T v))) |}.

Record layout_fits (T : task) (L : layout) : Prop := {
  read_in_range : forall a, is_read L a = true -> in_range T a = true;
  place_injective : forall a b, is_read L a = true -> is_read L b = true -> place L a = place L b -> a = b;
  in_places : forall v k, In k (places L v) <-> exists a, place L a = k /\ fst a = v /\ is_read L a = true
}.

Lemma layout_of_fits T reads : layout_fits T (layout_of T reads).
Proof.
  split; unfold layout_of, cache; cbn [is_read place places].
  - now intros a []%andb_prop.
  - set (width n := if has _ n then 1 else 0). intros a b Ha Hb E. rewrite Ha, Hb in E.
    apply andb_prop in Ha as [Ha Ma], Hb as [Hb Mb].
    apply (number_injective T); try easy. apply (f_equal (named (numbering_of width (total (atom_numbering T))))) in E.
    rewrite !(fun a H1 H2 => proj2 (named_number width _ a H1 H2)) in E; try congruence; simpl;
      try (now apply named_atom); unfold width; now rewrite ?Ma, ?Mb; auto.
  - intros v k. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite in_values.
    setoid_rewrite andb_true_iff. firstorder.
Qed.

Lemma layout_of_reads T reads a : In a reads -> in_range T a = true -> is_read (layout_of T reads) a = true.
Proof. intros Ha Hrange. simpl. rewrite Hrange. now apply has_bits_of, in_map. Qed.

(** * Compiled operators *)

Record rule := { guard : list nat; change : list nat * list nat }.

Record space := {
  defaults : list (list nat * list nat);
  rule_strata : list (list (nat * rule)); (* each axiom with the bit of its head *)
  start : bits
}.

(* [forallb] and [existsb] of [has], without their closures. *)
Fixpoint all_set (x : bits) (ks : list nat) := match ks with [] => true | k :: rest => has x k && all_set x rest end.
Fixpoint any_set (x : bits) (ks : list nat) := match ks with [] => false | k :: rest => has x k || any_set x rest end.

Lemma all_set_eq x ks : all_set x ks = forallb (has x) ks.
Proof. induction ks; simpl; congruence. Qed.

Lemma any_set_eq x ks : any_set x ks = existsb (has x) ks.
Proof. induction ks; simpl; congruence. Qed.

Definition assign (L : layout) (a : fact) := (places L (fst a), if is_read L a then [place L a] else []).
Definition compile_effect (L : layout) (e : effect) :=
  {| guard := map (place L) (conditions e); change := assign L (sets e) |}.

Fixpoint sweep_bits (stratum : list (nat * rule)) (changed : bool) (x : bits) :=
  match stratum with
  | [] => (changed, x)
  | (head, r) :: rest =>
      if negb (has x head) && all_set x (guard r)
      then sweep_bits rest true (edit x [change r])
      else sweep_bits rest changed x
  end.

Fixpoint saturate_bits (times : nat) (stratum : list (nat * rule)) (x : bits) :=
  match times with
  | 0 => x
  | S rest => let (changed, y) := sweep_bits stratum false x in if changed then saturate_bits rest stratum y else x
  end.

Definition derive_bits (defaults : list (list nat * list nat)) (strata : list (list (nat * rule))) (x : bits) :=
  match defaults with
  | [] => x
  | _ => fold_left (fun y stratum => saturate_bits (length stratum) stratum y) strata (edit x defaults)
  end.

Fixpoint fired (x : bits) (rs : list rule) :=
  match rs with
  | [] => []
  | r :: rest => if all_set x (guard r) then change r :: fired x rest else fired x rest
  end.

Definition rules_of (L : layout) (o : operator) := map (compile_effect L) (effects o).
Definition next_bits (P : space) (x : bits) (rs : list rule) :=
  derive_bits (defaults P) (rule_strata P) (edit x (fired x rs)).

Definition space_of (T : task) (L : layout) :=
  let defaults := map (fun v => assign L (v, init T v)) (ascending (map variable (axioms T))) in
  let rule_strata := map (map (fun e => (place L (sets e), compile_effect L e))) (strata T) in
  {| defaults := defaults;
     rule_strata := rule_strata;
     start := derive_bits defaults rule_strata
                          (edit (blank (capacity L)) (map (fun v => assign L (v, init T v)) (variables T))) |}.

(** * They do what the task's operators do *)

Definition axiom_reads (T : task) := flat_map (fun e => sets e :: conditions e) (axioms T).

Section Simulation.
  Context {T : task} {L : layout} (Fits : layout_fits T L).

  Definition all_read (l : list fact) := forall a, In a l -> is_read L a = true.
  Definition stands_for (x : bits) (s : state) := forall a, is_read L a = true -> has x (place L a) = holds s a.

  Lemma stands_for_same x y s u :
    (forall k, has y k = has x k) -> (forall v, u v = s v) -> stands_for x s -> stands_for y u.
  Proof. intros Hbits Hstate H a Ha. unfold holds. rewrite Hbits, Hstate. now apply H. Qed.

  Lemma all_set_holds x s l : stands_for x s -> all_read l -> all_set x (map (place L) l) = all_hold s l.
  Proof. intros H Hl. rewrite all_set_eq, forallb_map. apply forallb_same. auto. Qed.

  Lemma has_edit_app x k l j : has (edit x (k ++ l)) j = has (edit (edit x k) l) j.
  Proof. now rewrite !has_edit, fold_left_app. Qed.

  Lemma assign_bit x b a : is_read L a = true ->
    has (edit x [assign L b]) (place L a) = if fst b =? fst a then snd b =? snd a else has x (place L a).
  Proof.
    intros Ha. rewrite has_edit. simpl.
    replace (contains (places L (fst b)) (place L a)) with (fst b =? fst a).
    replace (contains _ (place L a)) with (same_fact b a).
    - unfold same_fact. now destruct (fst b =? fst a), (snd b =? snd a), (has x _).
    - apply eq_true_iff_eq. rewrite same_fact_eq, contains_In. split; [intros ->; rewrite Ha; now left|].
      destruct (is_read L b) eqn:Hb; [|easy]. intros [E|[]]. now apply (place_injective _ _ Fits).
    - apply eq_true_iff_eq. rewrite Nat.eqb_eq, contains_In, (in_places _ _ Fits). split; [eauto|].
      intros (c & E & <- & Hc). f_equal. now apply (place_injective _ _ Fits).
  Qed.

  Lemma assign_stands x s b :
    stands_for x s -> stands_for (edit x [assign L b]) (fun v => if fst b =? v then snd b else s v).
  Proof. intros H a Ha. rewrite assign_bit, H by easy. unfold holds. now destruct (fst b =? fst a). Qed.

  Lemma assign_defaults x vs a : is_read L a = true ->
    has (edit x (map (fun v => assign L (v, init T v)) vs)) (place L a)
    = if contains vs (fst a) then holds (init T) a else has x (place L a).
  Proof.
    intros Ha. induction vs as [|v vs IH] using rev_ind; [now rewrite has_edit|].
    unfold contains in *. rewrite map_app, has_edit_app, existsb_app. simpl.
    rewrite assign_bit, IH, (Nat.eqb_sym (fst a)) by easy. simpl.
    destruct (Nat.eqb_spec v (fst a)) as [->|]; now rewrite ?orb_true_r, ?orb_false_r.
  Qed.

  Lemma fired_stands x s es : stands_for x s -> all_read (flat_map conditions es) ->
    forall y u, stands_for y u -> stands_for (edit y (fired x (map (compile_effect L) es))) (fold_left (fire s) es u).
  Proof.
    intros Hx. induction es as [|e es IH]; simpl; intros Hread y u Hy.
    - apply (stands_for_same y _ u); easy.
    - assert (Hes : all_read (flat_map conditions es)) by (intros a Ha; auto using in_or_app).
      rewrite (all_set_holds x s) by (easy || intros a Ha; auto using in_or_app). unfold fire at 2.
      destruct (all_hold s (conditions e)).
      + eapply stands_for_same; [apply (has_edit_app y [_])|easy|]. apply (IH Hes).
        eapply stands_for_same; [easy| |apply (assign_stands _ _ (sets e) Hy)]. intros v. now rewrite andb_true_r.
      + apply (IH Hes), (stands_for_same y _ u); try easy. intros v. now rewrite andb_false_r.
  Qed.

  (** ** Axioms *)

  Notation compiled := (map (fun e => (place L (sets e), compile_effect L e))).
  Definition rules_read (stratum : list effect) := forall e, In e stratum -> all_read (sets e :: conditions e).

  Lemma sweep_stands stratum : rules_read stratum -> forall changed x s, stands_for x s ->
    let (changed', y) := sweep_bits (compiled stratum) changed x in
    stands_for y (sweep stratum s) /\ (changed' = false -> changed = false /\ y = x).
  Proof.
    induction stratum as [|e es IH]; intros Hread changed x s H; [easy|].
    specialize (IH (fun e He => Hread e (in_cons _ _ _ He))). specialize (Hread e (in_eq _ _)). simpl.
    rewrite H, (all_set_holds x s) by (auto using in_eq || intros a Ha; auto using in_cons).
    destruct (_ && _) eqn:E; [apply andb_prop in E as [_ E]|apply IH].
    - specialize (IH true (edit x [assign L (sets e)]) (fire s s e)). destruct sweep_bits. destruct IH as [Hy Hsame].
      + eapply stands_for_same; [easy| |apply (assign_stands _ _ (sets e) H)]. intros v. unfold fire.
        now rewrite E, andb_true_r.
      + split; [easy|]. now intros []%Hsame.
    - apply (stands_for_same x _ s); try easy. intros v. unfold fire.
      destruct (Nat.eqb_spec (variable e) v) as [<-|], (all_hold s _); try easy.
      now rewrite andb_true_r, negb_false_iff, holds_iff in E.
  Qed.

  Lemma saturate_stands stratum times : rules_read stratum -> forall x s, stands_for x s ->
    stands_for (saturate_bits times (compiled stratum) x) (Nat.iter times (sweep stratum) s).
  Proof.
    intros Hread. induction times as [|n IH]; intros x s H; [easy|]. cbn [saturate_bits].
    pose proof (sweep_stands _ Hread false x) as Hsweep. destruct sweep_bits as [[] y].
    - unfold Nat.iter. rewrite nat_rect_succ_r. now apply IH, Hsweep.
    - induction (S n) as [|k IHk]; [easy|]. destruct (Hsweep _ IHk) as [Hy [_ ->]]; easy.
  Qed.

  Hypothesis AxiomsRead : all_read (axiom_reads T).
  Notation P := (space_of T L).

  Lemma derive_stands x s : stands_for x s -> stands_for (derive_bits (defaults P) (rule_strata P) x) (derive T s).
  Proof.
    intros H. unfold derive_bits. destruct (defaults P) eqn:E.
    - rewrite derive_plain; [easy|]. apply map_eq_nil in E. destruct (axioms T) as [|e es]; [easy|].
      destruct (@in_nil _ (variable e)). rewrite <- E. apply in_ascending, in_eq.
    - rewrite <- E. unfold derive. cbn [rule_strata defaults space_of].
      assert (Hread : forall stratum, In stratum (strata T) -> rules_read stratum).
      { intros stratum Hstratum e He a Ha. apply AxiomsRead, in_flat_map. eauto using in_strata. }
      induction (strata T) as [|stratum lower IH] using rev_ind.
      + intros a Ha. simpl. unfold holds. rewrite assign_defaults, reset_eq, H by easy.
        replace (contains (ascending _) _) with (contains (map variable (axioms T)) (fst a)); [now destruct contains|].
        apply eq_true_iff_eq. now rewrite !contains_In, in_ascending.
      + rewrite map_app, !fold_left_app. simpl. rewrite map_length. apply saturate_stands; auto using in_or_app, in_eq.
  Qed.

  Theorem start_stands : stands_for (start P) (initial T).
  Proof.
    apply derive_stands. intros a Ha. rewrite assign_defaults by easy.
    now rewrite (proj2 (contains_In _ _)) by now apply in_range_variable, (read_in_range _ _ Fits).
  Qed.

  (* w may differ from the operator's result where nothing reads. *)
  Theorem next_stands x s o w : all_read (flat_map conditions (effects o)) -> stands_for x s ->
    (forall a, is_read L a = true -> holds w a = holds (apply o s) a) ->
    stands_for (next_bits P x (rules_of L o)) (derive T w).
  Proof. intros Hread H Hw. apply derive_stands. intros a Ha. rewrite Hw by easy. now apply fired_stands. Qed.
End Simulation.

Arguments stands_for : clear implicits.
Arguments all_read : clear implicits.

Lemma axioms_read T reads :
  well_formed T = true -> incl (axiom_reads T) reads -> all_read (layout_of T reads) (axiom_reads T).
Proof.
  intros WF H a Ha. apply layout_of_reads; [auto|]. apply in_flat_map in Ha as (e & He & Ha).
  now apply (axiom_well_formed WF e).
Qed.
