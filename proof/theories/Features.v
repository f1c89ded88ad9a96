(* Features, and how operators move them (cert/tables.go and partition.go). A feature is
   a list of atoms of which no reachable state holds two. Its value is the place of the
   one that holds, or else their number. *)

From Strata Require Export Relaxation.

Fixpoint position {A} (p : A -> bool) (l : list A) :=
  match l with [] => 0 | a :: rest => if p a then 0 else S (position p rest) end.

Record feature := { choices : list fact; ranked : list (fact * nat); choice_bits : list nat; has_none : bool }.

Definition rank (atoms : list fact) (a : fact) := position (same_fact a) atoms.
Definition value_count (f : feature) := length (choices f) + if has_none f then 1 else 0.
Definition value_in (s : state) (f : feature) := position (holds s) (choices f).

Definition is_variable (T : task) (atoms : list fact) :=
  match atoms with
  | a :: _ => if list_eq_dec fact_equal atoms (values T (fst a)) then true else false
  | [] => false
  end.

Definition feature_of (T : task) (L : layout) (atoms : list fact) :=
  {| choices := atoms; ranked := map (fun a => (a, rank atoms a)) atoms; choice_bits := map (place L) atoms;
     has_none := negb (is_variable T atoms) |}.

Fixpoint exclusive (I : invariants) (atoms : list fact) :=
  match atoms with
  | [] => true
  | a :: later => forallb (fun b => excludes I [b] a) later && exclusive I later
  end.

Definition is_feature (T : task) (I : invariants) (R : relaxation) (atoms : list fact) :=
  forallb (is_plain T R) atoms && exclusive I atoms.

(* The last effect on the atom's variable sets it without conditions. *)
Definition surely_sets (o : operator) (a : fact) :=
  match rev (on_variable (fst a) (effects o)) with
  | e :: _ => unconditional e && (new e =? snd a)
  | [] => false
  end.

(* The pairs of values that a feature may have before and after a move. *)
Definition shifts (I : invariants) (f : feature) (o : operator) : list (nat * nat) :=
  let none := length (choices f) in
  let set := filter (among (choices f)) (map sets (effects o)) in
  let sure := find (surely_sets o) set in
  let targets := map (rank (choices f)) (match sure with Some a => [a] | None => set end) in
  let after (x : nat) (es : list effect) :=
    map (pair x) targets
    ++ match sure with
       | Some _ => []
       | None => (if existsb unconditional es then [] else [(x, x)])
                 ++ if forallb (fun e => among (choices f) (sets e)) es then [] else [(x, none)]
       end in
  flat_map (fun ax => if excludes I (prevail o) (fst ax) then []
                      else after (snd ax) (on_variable (fst (fst ax)) (effects o))) (ranked f)
  ++ if has_none f && negb (existsb (among (choices f)) (prevail o)) then after none [] else [].

(** * What they mean *)

Lemma position_same {A} (p q : A -> bool) l : (forall a, In a l -> p a = q a) -> position p l = position q l.
Proof. induction l as [|a l IH]; intros H; [easy|]. simpl. rewrite H, IH; auto using in_eq, in_cons. Qed.

Lemma position_map {A B} (p : B -> bool) (f : A -> B) l : position p (map f l) = position (fun a => p (f a)) l.
Proof. induction l; simpl; now try rewrite IHl. Qed.

Lemma position_none {A} (p : A -> bool) l : existsb p l = false -> position p l = length l.
Proof. induction l as [|a l IH]; [easy|]. simpl. destruct (p a); [easy|auto]. Qed.

Lemma rank_injective atoms a b : In a atoms -> rank atoms a = rank atoms b -> a = b.
Proof.
  unfold rank. induction atoms as [|c l IH]; [easy|]. simpl.
  destruct (same_fact a c) eqn:Ea, (same_fact b c) eqn:Eb; try easy; [rewrite same_fact_eq in *; congruence|].
  intros [->|H] [=]; [now rewrite (proj2 (same_fact_eq a a)) in Ea|auto].
Qed.

Lemma surely_sets_holds o s a : surely_sets o a = true -> holds (apply o s) a = true.
Proof.
  unfold surely_sets, holds, apply. rewrite fire_all, <- gives_on_variable.
  pose proof (fun e => proj1 (filter_In (fun e => variable e =? fst a) e (effects o))) as Hon.
  fold (on_variable (fst a) (effects o)) in Hon.
  destruct (on_variable _ _) as [|e es _] using rev_ind; [easy|]. rewrite rev_unit.
  intros [Hsure%(unconditional_fires s) Hnew]%andb_prop.
  destruct (Hon e (in_elt _ _ _)) as [_ E]. enough (gives s (es ++ [e]) (fst a) = Some (new e)) as -> by easy.
  clear Hon. induction es as [|e' es IH]; simpl; [now rewrite E, Hsure|now rewrite IH].
Qed.

Section Feature.
  Context {T : task} {I : invariants} {R : relaxation} (Faithful : faithful T I R).
  Context {atoms : list fact} (Checked : is_feature T I R atoms = true).
  Notation f := (feature_of T (frame R) atoms).
  Let Proved := invariants_proved _ _ _ Faithful.

  Lemma choice_plain a : In a atoms -> is_plain T R a = true.
  Proof. apply forallb_elim, (andb_prop _ _ Checked). Qed.

  Lemma value_of_bits x s : stands_for (frame R) x s -> position (has x) (choice_bits f) = value_in s f.
  Proof.
    intros H. simpl. rewrite position_map. apply position_same. intros a [Ha _]%choice_plain%andb_prop. now apply H.
  Qed.

  Lemma value_holding s a : good T I s -> In a atoms -> holds s a = true -> value_in s f = rank atoms a.
  Proof.
    intros Hs Hin Ha. destruct (andb_prop _ _ Checked) as [_ H]. unfold value_in, rank.
    cbn [choices feature_of]. clear Checked.
    induction atoms as [|b l IH]; [easy|]. apply andb_prop in H as [Hb H]. simpl.
    destruct (same_fact a b) eqn:E; [apply same_fact_eq in E as <-; now rewrite Ha|].
    destruct Hin as [->|Hin]; [now rewrite (proj2 (same_fact_eq a a)) in E|].
    apply (forallb_elim Hb) in Hin as Hexcluded.
    destruct (holds s b) eqn:Hholds; [|now rewrite IH]. rewrite (not_excluded _ _ Proved s) in Hexcluded; try easy.
    simpl. now rewrite Ha.
  Qed.

  Lemma value_cases s : good T I s ->
    (exists a, In a atoms /\ holds s a = true /\ value_in s f = rank atoms a)
    \/ (forall a, In a atoms -> holds s a = false) /\ has_none f = true /\ value_in s f = length atoms.
  Proof.
    intros Hs. destruct (existsb (holds s) atoms) eqn:E.
    - apply existsb_exists in E as (a & Hin & Ha). eauto 6 using value_holding.
    - right. split; [now apply existsb_false|]. split; [|now apply position_none]. simpl. unfold is_variable.
      pose proof choice_plain as Hplain. destruct atoms as [|a l]; [easy|]. destruct list_eq_dec as [Hall|]; [|easy].
      destruct (andb_prop _ _ (Hplain a (in_eq _ _)))
        as [Ha%(read_in_range _ _ (frame_fits _ _ _ Faithful))%in_range_variable _].
      rewrite Hall, (existsb_intro _ _ (fst a, s (fst a))) in E; [easy| |apply Nat.eqb_refl].
      apply in_values. split; [easy|now apply Hs].
  Qed.

  Lemma value_unchanged o s u : leads T R o s u ->
    (forall a, In a atoms -> ~ In (fst a) (map variable (effects o))) -> value_in u f = value_in s f.
  Proof.
    intros Hleads H. apply position_same. intros a Ha. rewrite (leads_plain T I R o s) by auto using choice_plain.
    unfold holds. now rewrite apply_elsewhere by auto.
  Qed.

  Theorem shifts_cover o s u : good T I s -> good T I u -> all_hold s (prevail o) = true ->
    (forall a, In a atoms -> holds u a = holds (apply o s) a) -> In (value_in s f, value_in u f) (shifts I f o).
  Proof.
    intros Hs Hu Hpre Hnext. unfold shifts. cbn [choices ranked feature_of]. cbv zeta.
    set (set := filter _ _). set (sure := find _ set). set (targets := map (rank atoms) _).
    assert (Htarget : In (value_in u f) targets \/ sure = None /\ forall a, In a set -> holds u a = false).
    { unfold targets. destruct sure as [a|] eqn:E.
      - apply find_some in E as [[_ Ha]%filter_In Hsure]. rewrite among_In in Ha. do 2 left. symmetry.
        apply value_holding; try easy. rewrite Hnext by easy. now apply surely_sets_holds.
      - destruct (existsb (holds u) set) eqn:Hset; [left|right; now rewrite <- existsb_false].
        apply existsb_exists in Hset as (a & Hin & Ha). rewrite (value_holding u a); auto using in_map.
        now apply filter_In in Hin as [_ Hin%among_In]. }
    assert (Hold : (forall a, In a set -> holds u a = false) -> forall b, In b atoms -> holds u b = true ->
                   holds s b = true /\ gives s (effects o) (fst b) = None).
    { intros Hset b Hin Hb. pose proof Hb as H. rewrite Hnext in H by easy.
      apply apply_cases in H as [(e & He & <- & _)|]; [|easy].
      rewrite Hset in Hb; [easy|]. apply filter_In. rewrite among_In. auto using in_map. }
    apply in_or_app. destruct (value_cases s Hs) as [(a & Hin & Ha & Ea)|(Hnone & -> & ->)]; [left|right].
    - apply in_flat_map. exists (a, rank atoms a). split; [apply in_map_iff; eauto|]. cbn [fst snd].
      rewrite (not_excluded _ _ Proved s), <- Ea by easy. apply in_or_app.
      destruct Htarget as [|[-> Hset]]; [left; now apply in_map|right]. apply in_or_app.
      destruct (value_cases u Hu) as [(b & Ib & Hb & ->)|(Hnone & _ & ->)]; [left|right].
      + destruct (Hold Hset b Ib Hb) as [Hb' Hgives]. rewrite <- (value_holding s b) by easy.
        assert (b = a) as -> by (apply (rank_injective atoms); try easy; now rewrite <- Ea, (value_holding s b)).
        destruct existsb eqn:E; [|now left].
        apply existsb_exists in E as (e & [He E%Nat.eqb_eq]%filter_In & Hsure%(unconditional_fires s)).
        rewrite <- E in Hgives. now rewrite (gives_none _ _ _ Hgives He) in Hsure.
      + destruct forallb eqn:E; [exfalso|now left].
        assert (H : forall b, In b atoms -> fst b = fst a -> snd b <> apply o s (fst a)).
        { intros b Ib <- Hb. apply (eq_true_false_abs (holds u b)); [|auto]. now rewrite Hnext, holds_iff. }
        unfold apply in H. rewrite fire_all, <- gives_on_variable in H. destruct gives as [x|] eqn:Hgives.
        * apply gives_some in Hgives as (e & He%(forallb_elim E) & Hsets & _).
          rewrite Hsets, among_In in He. now apply (H _ He).
        * apply holds_iff in Ha. now apply (H a).
    - replace (existsb _ (prevail o)) with false.
      + apply in_or_app. destruct Htarget as [|[-> Hset]]; [left; now apply in_map|right; left].
        destruct (value_cases u Hu) as [(b & Ib & [Hb _]%(Hold Hset b Ib) & _)|(_ & _ & ->)]; [|easy].
        now rewrite Hnone in Hb.
      + symmetry. apply existsb_false. intros a Ha%(forallb_elim Hpre). apply not_true_is_false.
        rewrite among_In. intros Hin.
        now rewrite Hnone in Ha.
  Qed.
End Feature.
