(* A formula whose LRAT proof passes has no model. Each step keeps the live
   clauses satisfiable, if they were. *)

From Strata Require Export Lrat.

(* An assignment to variables gives each literal its truth. *)
Definition truth (m : nat -> bool) (l : nat) := if Nat.even l then m (l / 2) else negb (m (l / 2)).

Definition code (sign : bool) (v : nat) := if sign then 2 * v else S (2 * v).

Lemma literal_cases l : exists sign v, l = code sign v.
Proof. destruct (Nat.Even_or_Odd l) as [[v ->]|[v ->]]; [exists true, v|exists false, v]; simpl; lia. Qed.

Lemma code_parts sign v : Nat.even (code sign v) = sign /\ code sign v / 2 = v.
Proof.
  destruct sign; unfold code; rewrite ?Nat.even_succ, ?Nat.odd_mul, ?Nat.even_mul; (split; [easy|]); symmetry;
    [apply (Nat.div_unique _ _ _ 0)|apply (Nat.div_unique _ _ _ 1)]; lia.
Qed.

Lemma truth_code m sign v : truth m (code sign v) = if sign then m v else negb (m v).
Proof. unfold truth. now destruct (code_parts sign v) as [-> ->]. Qed.

Lemma flip_code sign v : flip (code sign v) = code (negb sign) v.
Proof. unfold flip. destruct (code_parts sign v) as [-> _], sign; unfold code; simpl; lia. Qed.

Lemma truth_flip m l : truth m (flip l) = negb (truth m l).
Proof. destruct (literal_cases l) as ([] & v & ->); rewrite flip_code, !truth_code; now destruct (m v). Qed.

Lemma make_true m pivot :
  exists n, truth n pivot = true /\ forall l, l <> flip pivot -> truth m l = true -> truth n l = true.
Proof.
  destruct (literal_cases pivot) as (sign & v & ->). exists (fun w => if w =? v then sign else m w).
  rewrite truth_code, Nat.eqb_refl, flip_code. split; [now destruct sign|].
  intros l. destruct (literal_cases l) as (other & w & ->). rewrite !truth_code.
  destruct (Nat.eqb_spec w v) as [->|]; [|easy]. now destruct sign, other.
Qed.

(** * Partial assignments *)

Definition tidy (k : marks) := forall l, get (stamps k) l <= stamp k /\ (is_false k l = true -> In l (trail k)).
Definition all_false (m : nat -> bool) (c : list nat) := forall l, In l c -> truth m l = false.

Lemma tidy_cleared k : tidy k -> tidy (cleared k).
Proof. intros H l. destruct (H l) as [Hold _]. unfold is_false. simpl. rewrite Nat.eqb_eq. lia. Qed.

Lemma tidy_falsify k l : tidy k -> tidy (falsify k l).
Proof.
  intros H j. destruct (H j). unfold is_false in *. simpl. rewrite get_set. destruct (Nat.eqb_spec l j); auto.
Qed.

Lemma falsify_all c : forall k, tidy k ->
  tidy (fold_left falsify c k) /\ trail (fold_left falsify c k) = rev_append c (trail k).
Proof. induction c as [|l c IH]; intros k H; [easy|]. now apply (IH (falsify k l)), tidy_falsify. Qed.

Lemma skip_false_truth m k c :
  tidy k -> all_false m (trail k) -> existsb (truth m) (skip_false k c) = existsb (truth m) c.
Proof.
  intros Hk Hm. induction c as [|l c IH]; simpl; [easy|]. destruct is_false eqn:E; [|easy].
  now rewrite (Hm l) by now apply Hk.
Qed.

Lemma negate_all id lemma : forall k top k' top',
  negate id k top lemma = Ok (k', top') -> k' = fold_left falsify lemma k.
Proof. induction lemma; cbn [negate fold_left]; intros k top k' top' H; [congruence|]. passes H. eauto. Qed.

Section Sound.
  Variables (inputs : nat) (input : nat -> option (list nat)).
  Notation clause_at := (clause_at inputs input).

  Definition models (m : nat -> bool) (db : database) :=
    forall id c, clause_at db id = Some c -> existsb (truth m) c = true.

  Lemma propagate_sound db hints : forall k conflict k',
    propagate inputs input db k hints = Ok (conflict, k') -> tidy k ->
    tidy k' /\ forall m, models m db -> all_false m (trail k) -> conflict = false /\ all_false m (trail k').
  Proof.
    induction hints as [|id hints IH]; cbn [propagate]; intros k conflict k' H Hk; [now injection H as <- <-|].
    destruct (clause_at db id) as [c|] eqn:Hc; [|easy].
    assert (Hopen : forall m, models m db -> all_false m (trail k) -> existsb (truth m) (skip_false k c) = true).
    { intros m Hm Hfalse. rewrite skip_false_truth; eauto. }
    destruct (skip_false k c) as [|l rest].
    - injection H as <- <-. split; [easy|]. intros m Hm Hfalse. now specialize (Hopen m Hm Hfalse).
    - passes H. apply IH in H as [Hk' H]; [|now apply tidy_falsify]. split; [easy|].
      intros m Hm Hfalse. apply (H m Hm). intros j [<-|]; [|auto]. specialize (Hopen m Hm Hfalse). simpl in Hopen.
      rewrite <- (skip_false_truth m k rest), E, orb_false_r in Hopen by easy. now rewrite truth_flip, Hopen.
  Qed.

  (** * RAT steps *)

  Definition bounded (db : database) := inputs <= last_id db /\ forall id, last_id db < id -> clause_at db id = None.

  Definition lists_holders (db : database) (o : occurrences) :=
    indexed o <= S (last_id db)
    /\ forall id c l, id < indexed o -> clause_at db id = Some c -> In l c -> In id (get (holders o) l).

  Lemma index_clause_lists db t id j l :
    In j (get t l) \/ j = id /\ (exists c, clause_at db id = Some c /\ In l c) ->
    In j (get (index_clause inputs input db t id) l).
  Proof.
    unfold index_clause. destruct (clause_at db id) as [c|]; [|now intros [|(_ & c & [=] & _)]].
    intros H. assert (H' : In j (get t l) \/ j = id /\ In l c) by (destruct H as [|(-> & c' & [= <-] & H)]; auto).
    clear H. revert t H'. induction c as [|a c IH]; simpl; intros t H; [tauto|]. apply IH. rewrite get_set.
    destruct (Nat.eqb_spec a l) as [->|]; simpl; intuition.
  Qed.

  Lemma refresh_lists db o opposite : lists_holders db o -> lists_holders db (refresh inputs input db o opposite).
  Proof.
    intros [Hindexed Hold]. split; [easy|]. intros id c l Hid Hc Hl. unfold refresh in *. cbn [indexed holders] in *.
    set (t := fold_left _ _ _). assert (H : In id (get t l)).
    { assert (H : In id (get (holders o) l) \/ In id (seq (indexed o) (S (last_id db) - indexed o))).
      { rewrite in_seq. destruct (lt_dec id (indexed o)); [eauto|lia]. }
      unfold t. revert H. generalize (holders o). clear t.
      induction (seq _ _) as [|j js IH]; simpl; intros t H; [tauto|].
      apply IH. destruct H as [|[->|]]; eauto 8 using index_clause_lists. }
    rewrite get_set. destruct (Nat.eqb_spec opposite l) as [->|]; [|easy].
    apply filter_In. unfold is_live. now rewrite Hc.
  Qed.

  Lemma resolve_sound db opposite known groups : forall k k',
    resolve inputs input db opposite known k groups = Ok k' -> tidy k ->
    tidy k' /\ forall m id c, models m db -> all_false m known -> In id (map fst groups) -> clause_at db id = Some c ->
                              existsb (truth m) (filter (fun l => negb (l =? opposite)) c) = true.
  Proof.
    induction groups as [|[id hints] groups IH]; cbn [resolve]; intros k k' H Hk; [now injection H as <-|].
    destruct (clause_at db id) as [c|] eqn:Hc; [|easy]. set (others := filter _ c) in H.
    destruct (falsify_all (others ++ known) _ (tidy_cleared _ Hk)) as [Hk1 Htrail].
    set (k1 := fold_left _ _ _) in *. destruct (if existsb _ _ then _ else _) as [[[] k2]|] eqn:E; try easy.
    assert (Hk2 : tidy k2 /\ forall m, models m db -> all_false m others -> ~ all_false m (trail k1)).
    { destruct existsb eqn:Htrue.
      - injection E as <-. split; [easy|]. intros m _ Hothers Hfalse.
        apply existsb_exists in Htrue as (l & Hl%Hothers & Hflip%Hk1%Hfalse). now rewrite truth_flip, Hl in Hflip.
      - apply propagate_sound in E as [Hk2 E]; [|easy]. split; [easy|]. now intros m Hm _ []%(E m Hm). }
    apply IH in H as [Hk' H]; [|easy]. split; [easy|]. intros m j c' Hm Hknown [<-|Hj] Hc'; [|eauto].
    simpl in Hc'. replace c' with c by congruence. apply not_false_is_true. rewrite existsb_false. intros Hothers.
    apply (proj2 Hk2 m Hm Hothers). rewrite Htrail. intros l [[|]%in_app_or|[]]%in_rev_append; auto.
  Qed.

  Lemma check_rat_sound db o k lemma groups o' k' :
    check_rat inputs input db o k lemma groups = Ok (o', k') -> bounded db -> lists_holders db o -> tidy k ->
    lists_holders db o' /\ tidy k'
    /\ forall m, models m db -> all_false m (trail k) -> exists n, models n db /\ existsb (truth n) lemma = true.
  Proof.
    unfold check_rat. destruct lemma as [|pivot lemma]; [easy|]. cbv zeta.
    destruct list_eqb eqn:Hgroups; [|easy]. apply list_eqb_eq in Hgroups; [|apply Nat.eqb_eq].
    intros H [_ Hbounded] Ho%(refresh_lists _ _ (flip pivot)) Hk. passes H. injection H as <- <-.
    apply resolve_sound in E as [Hk' H]; [|easy]. do 2 (split; [easy|]). intros m Hm Hfalse.
    destruct (make_true m pivot) as (n & Hpivot & Hn). exists n. split; [|simpl; now rewrite Hpivot].
    intros id c Hc. destruct (in_dec Nat.eq_dec (flip pivot) c) as [Hin|Hout].
    - apply (H m id), existsb_exists in Hc as (l & [Hl Hne%negb_true_iff%Nat.eqb_neq]%filter_In & Htrue); try easy.
      + apply (existsb_intro _ _ l); auto.
      + rewrite <- Hgroups, <- in_rev. apply (proj2 Ho id c); try easy. simpl.
        apply Nat.lt_succ_r, Nat.nlt_ge. intros Hid%Hbounded. congruence.
    - apply Hm, existsb_exists in Hc as (l & Hl & Htrue). apply (existsb_intro _ _ l Hl), Hn; congruence.
  Qed.

  (** * Steps *)

  Definition good (db : database) (o : occurrences) := bounded db /\ lists_holders db o /\ exists m, models m db.

  Lemma without_fewer db id j c : clause_at (without inputs db id) j = Some c -> clause_at db j = Some c.
  Proof.
    unfold Lrat.clause_at, without. destruct (inputs <? id), (inputs <? j); simpl; rewrite ?get_set;
      try easy; now destruct (_ =? _).
  Qed.

  Lemma delete_good o ids : forall db db', delete inputs input db ids = Ok db' -> good db o -> good db' o.
  Proof.
    induction ids as [|id ids IH]; cbn [delete]; intros db db' H; [congruence|]. passes H.
    intros ([Hlast Hbounded] & [Hindexed Ho] & m & Hm). apply (IH _ _ H).
    assert (Hsame : last_id (without inputs db id) = last_id db) by (unfold without; now destruct (_ <? _)).
    unfold good, bounded, lists_holders, models. rewrite Hsame. repeat split; eauto using without_fewer.
    intros j Hj%Hbounded. destruct (clause_at (without _ _ _) j) eqn:Hc; [|easy]. apply without_fewer in Hc. congruence.
  Qed.

  Lemma with_lemma_clause db lemma id : bounded db ->
    clause_at (with_lemma inputs db lemma) id = if S (last_id db) =? id then Some lemma else clause_at db id.
  Proof.
    intros [Hlast _]. unfold Lrat.clause_at, with_lemma. cbn [lemmas deleted]. rewrite get_set.
    destruct (Nat.ltb_spec inputs id), (Nat.eqb_spec (S (last_id db)) id),
      (Nat.eqb_spec (S (last_id db) - inputs) (id - inputs)); easy || lia.
  Qed.

  Lemma with_lemma_good db o lemma m : bounded db -> lists_holders db o -> models m db ->
    existsb (truth m) lemma = true -> good (with_lemma inputs db lemma) o.
  Proof.
    intros Hdb [Hindexed Ho] Hm Hlemma. pose proof Hdb as [Hlast Hbounded].
    repeat split; [cbn; lia| |cbn; lia| |exists m]; intros id; rewrite with_lemma_clause by easy;
      cbn [last_id with_lemma];
      destruct (Nat.eqb_spec (S (last_id db)) id); intros; try lia; try congruence; eauto with arith.
  Qed.

  Lemma add_good c id lemma hints groups c' :
    add inputs input c id lemma hints groups = Ok c' -> good (live c) (occurs c) -> tidy (values c) ->
    good (live c') (occurs c') /\ tidy (values c') /\ lemma <> [].
  Proof.
    unfold add. intros H (Hdb & Ho & m & Hm) Hk%tidy_cleared. destruct (id =? _); [|easy].
    destruct negate as [[k1 top]|] eqn:E1; [|easy]. apply negate_all in E1.
    destruct (falsify_all lemma _ Hk) as [Hk1 Htrail]. rewrite <- E1 in *.
    destruct propagate as [[conflict k2]|] eqn:E2; [|easy]. apply propagate_sound in E2 as [Hk2 Hfollows]; [|easy].
    destruct (if conflict then _ else _) as [[o k3]|] eqn:E3; [|easy]. injection H as <-. simpl.
    assert (Hcases : existsb (truth m) lemma = true \/ conflict = false /\ all_false m (trail k2)).
    { destruct existsb eqn:E; [now left|right]. apply (Hfollows m Hm). rewrite Htrail, existsb_false in *.
      intros l [|[]]%in_rev_append. auto. }
    enough (lists_holders (live c) o /\ tidy k3 /\ exists n, models n (live c) /\ existsb (truth n) lemma = true)
      as (Ho' & Hk3 & n & Hn & Hlemma).
    { split; [eauto using with_lemma_good|]. split; [easy|]. now intros ->. }
    destruct conflict; [injection E3 as <- <-|apply check_rat_sound in E3 as (Ho' & Hk3 & Hrat); try easy];
      destruct Hcases as [|[]]; eauto; easy.
  Qed.

  Theorem refute_sound variables fuel proof m :
    refute inputs input variables fuel proof = Ok tt ->
    ~ (forall id c, input id = Some c -> existsb (truth m) c = true).
  Proof.
    unfold refute. set (c := Build_checker _ _ _ _). intros H Hm.
    assert (Hgood : good (live c) (occurs c)).
    { repeat split; try (simpl; lia); [|exists m]; intros id; unfold Lrat.clause_at; simpl; rewrite !get_empty.
      - now intros ->%Nat.ltb_lt.
      - destruct (_ <? _); [easy|apply Hm]. }
    assert (Htidy : tidy (values c)) by (intros l; unfold is_false; simpl; rewrite get_empty; split; [lia|easy]).
    revert H Hgood Htidy. generalize 0. generalize c. clear c.
    induction fuel as [|fuel IH]; cbn [check_from]; intros c i H Hgood Htidy; [easy|]. passes H.
    - apply (IH _ _ H); [apply (delete_good _ _ _ _ E0)|]; easy.
    - now apply add_good in E0.
    - apply add_good in E0; [apply (IH _ _ H)|..]; easy.
  Qed.
End Sound.
