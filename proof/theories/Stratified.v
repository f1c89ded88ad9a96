(* Deriving ends in a state that meets every axiom. No check rests on this. It shows
   that Task.v sweeps often enough, and takes the layers in the right order. *)

From Coq Require Import Sorted.
From Strata Require Export Execution.

Definition meets (s : state) (x : effect) := all_hold s (conditions x) = true -> holds s (sets x) = true.

Lemma meets_same s u x : (forall a, In a (sets x :: conditions x) -> u (fst a) = s (fst a)) -> meets s x -> meets u x.
Proof. unfold meets, holds. intros H. now rewrite (all_hold_same u s), H by auto using in_eq, in_cons. Qed.

Lemma saturate_elsewhere stratum s v : ~ In v (map variable stratum) -> saturate s stratum v = s v.
Proof.
  intros Hv. unfold saturate. induction (length stratum); [easy|].
  apply (fold_left_keeps (fun u => u v = s v)); [|easy].
  intros u x Hx%(in_map variable) Hu. unfold fire. destruct (Nat.eqb_spec (variable x) v); [congruence|easy].
Qed.

Section Stratum.
  Variable stratum : list effect.
  Hypothesis Agree : forall x y, In x stratum -> In y stratum -> variable x = variable y -> new x = new y.

  Definition underived (s : state) := sum (fun x => if holds s (sets x) then 0 else 1) stratum.

  Lemma fire_progresses s x : In x stratum ->
    meets s x /\ (forall v, fire s s x v = s v) \/ underived (fire s s x) < underived s.
  Proof.
    intros Hx. unfold meets. destruct (all_hold s (conditions x)) eqn:Hfires, (holds s (sets x)) eqn:Hhead;
      [left|right|left..]; try (split; [easy|]; intros v; unfold fire; rewrite Hfires, ?andb_false_r; try easy).
    { apply holds_iff in Hhead. now destruct (Nat.eqb_spec (variable x) v) as [<-|]. }
    assert (Hle : forall l, incl l stratum -> sum (fun y => if holds (fire s s x) (sets y) then 0 else 1) l
                                              <= sum (fun y => if holds s (sets y) then 0 else 1) l).
    { intros l Hl. apply sum_le. intros y Hy%Hl. unfold holds, fire. rewrite Hfires. simpl.
      destruct (Nat.eqb_spec (variable x) (variable y)); [|easy]. simpl.
      rewrite (Agree x y), Nat.eqb_refl by easy. lia. }
    assert (Hnow : holds (fire s s x) (sets x) = true) by (unfold holds, fire; simpl;
      now rewrite Hfires, !Nat.eqb_refl).
    unfold underived. apply in_split in Hx as (k & l & E). rewrite E in *. rewrite !sum_app, !sum_cons, Hhead, Hnow.
    pose proof (Hle k (incl_appl _ (incl_refl _))). pose proof (Hle l (incl_appr _ (incl_tl _ (incl_refl _)))). lia.
  Qed.

  Lemma underived_same s u : (forall v, u v = s v) -> underived u = underived s.
  Proof. intros H. apply sum_same. intros x _. unfold holds. now rewrite H. Qed.

  Lemma sweep_progresses l s : incl l stratum ->
    (forall x, In x l -> meets s x) /\ (forall v, sweep l s v = s v) \/ underived (sweep l s) < underived s.
  Proof.
    induction l as [|x l IH] using rev_ind; [now left|]. intros [Hl [Hx _]%incl_cons_inv]%incl_app_inv.
    unfold sweep in *. rewrite fold_left_app. simpl. set (u := fold_left _ l s) in *.
    destruct (IH Hl) as [[Hmet Hu]|], (fire_progresses u x Hx) as [[Hmeets Hsame]|];
      [left|right; rewrite <- (underived_same _ _ Hu)|right; rewrite (underived_same _ _ Hsame)|right; lia]; try easy.
    split; [|congruence]. intros y [|[<-|[]]]%in_app_or; [auto|]. now apply (meets_same u).
  Qed.

  Lemma sweep_idle s : (forall x, In x stratum -> meets s x) -> forall v, sweep stratum s v = s v.
  Proof.
    intros H. apply (fold_left_keeps (fun u => forall v, u v = s v)); [|easy]. intros u x Hx%H Hu v. unfold fire.
    rewrite (all_hold_same u s) by easy.
    destruct (Nat.eqb_spec (variable x) v) as [<-|], (all_hold s _) eqn:E; try apply Hu.
    symmetry. apply (holds_iff s (sets x)), Hx, E.
  Qed.

  Lemma saturate_meets s x : In x stratum -> meets (saturate s stratum) x.
  Proof.
    assert (H : forall n, let u := Nat.iter n (sweep stratum) s in
                          (forall x, In x stratum -> meets u x) \/ n + underived u <= length stratum).
    { induction n as [|n IH]; cbv zeta in *.
      - right. rewrite <- Nat.mul_1_r, <- sum_constant. apply sum_le. intros y _. destruct holds; lia.
      - change (Nat.iter (S n) _ s) with (sweep stratum (Nat.iter n (sweep stratum) s)). set (u := Nat.iter n _ s) in *.
        destruct IH as [Hmet|], (sweep_progresses stratum u (incl_refl _)) as [[Hmet' _]|]; try (right; lia);
          left; intros y Hy; apply (meets_same u); auto using sweep_idle. }
    intros Hx. destruct (H (length stratum)) as [|Hnone]; [auto|]. intros _. fold (saturate s stratum) in Hnone.
    unfold underived in Hnone. apply in_split in Hx as (k & l & E). set (u := saturate _ _) in *. clearbody u.
    rewrite E, sum_app, sum_cons in Hnone. destruct (holds u (sets x)); [easy|lia].
  Qed.
End Stratum.

Lemma insert_spec x l :
  StronglySorted lt l -> StronglySorted lt (insert x l) /\ forall y, In y (insert x l) <-> x = y \/ In y l.
Proof.
  induction 1 as [|z l Hsorted [IH Hin] Hz]; [split; [repeat constructor|easy]|]. simpl.
  rewrite Forall_forall in Hz.
  destruct (Nat.ltb_spec x z); [|destruct (Nat.eqb_spec x z) as [->|]];
    (split; [|intros y; simpl; rewrite ?Hin; tauto]); constructor; rewrite ?Forall_forall; try easy.
  - constructor; now rewrite ?Forall_forall.
  - intros y [|Hy%Hz]; lia.
  - intros y [|]%Hin; [lia|auto].
Qed.

Section Task.
  Context {T : task} (WF : well_formed T = true).
  Notation own x := (layer T (variable x)).
  Notation stratum l := (filter (fun x => own x =? l) (axioms T)).

  Lemma axiom_layers x : In x (axioms T) ->
    new x = 1 - init T (variable x) /\ forall a, In a (sets x :: conditions x) -> layer T (fst a) <= own x.
  Proof.
    intros Hx. pose proof WF as H. unfold well_formed in H. rewrite !andb_true_iff in H.
    destruct H as ((((Hvariables & _) & _) & _) & Haxioms).
    apply (forallb_elim Haxioms), andb_prop in Hx as [Hderived H].
    split; [|intros a [_ [Ha%Nat.ltb_lt|[Ha%Nat.eqb_eq _]%andb_prop]%orb_prop]%(forallb_elim H)%andb_prop; lia].
    apply andb_prop in H as [[Hrange Hnew]%andb_prop _].
    destruct (andb_prop _ _ (forallb_elim Hvariables (in_range_variable _ _ Hrange))) as [Hinit Hsize].
    unfold in_range in *. cbn [sets fst snd] in *. rewrite Hderived in Hsize.
    rewrite Nat.ltb_irrefl, Nat.eqb_refl in Hnew.
    apply Nat.ltb_lt in Hrange, Hinit. apply Nat.eqb_eq in Hsize. apply negb_true_iff, Nat.eqb_neq in Hnew. lia.
  Qed.

  Theorem derive_meets s x : In x (axioms T) -> meets (derive T s) x.
  Proof.
    intros Hx. unfold derive, strata. set (layers := fold_left _ (axioms T) []).
    assert (H : StronglySorted lt layers /\ forall y, In y (axioms T) -> In (own y) layers).
    { subst layers. clear. induction (axioms T) as [|y l [[Hsorted Hin]%(insert_spec (own y)) IH]] using rev_ind.
      - split; [constructor|easy].
      - rewrite fold_left_app. split; [easy|]. intros z [|[->|[]]]%in_app_or; apply Hin; auto. }
    destruct H as [Hsorted Hin]. specialize (Hin x Hx). generalize (reset T s).
    induction Hsorted as [|l higher _ IH Hhigher]; [easy|]. intros u. destruct Hin as [->|]; [simpl|now apply IH].
    apply (fold_left_keeps (fun w => meets w x)).
    - intros w later (l & <- & Hl)%in_map_iff. apply meets_same. intros a Ha%(axiom_layers x Hx).
      apply saturate_elsewhere.
      intros (y & E & [_ Hy%Nat.eqb_eq]%filter_In)%in_map_iff. apply (proj1 (Forall_forall _ _) Hhigher) in Hl.
      rewrite E in Hy. lia.
    - apply saturate_meets; [|apply filter_In; now rewrite Nat.eqb_refl].
      intros y z [[-> _]%axiom_layers _]%filter_In [[-> _]%axiom_layers _]%filter_In. congruence.
  Qed.
End Task.
