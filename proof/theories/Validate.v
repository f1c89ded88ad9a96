(* Replaying a plan. Operators may share a name, so each action of the plan is a
   list of operators to choose from, and all choices are followed at once. *)

From Strata Require Export Space.

Inductive verdict :=
| Valid (cost : nat)
| Invalid (step : nat) (* from 0; the length of the plan if only the goal fails *)
| Undecided. (* the task is not well formed, or the choices leave too many states open *)

(* A state that some choice leads to, and the least cost of getting there. *)
Notation reading := (bits * nat)%type.

Fixpoint keep_cheapest (rs : list reading) (r : reading) :=
  match rs with
  | [] => [r]
  | q :: rest => if same (fst q) (fst r) then (if snd r <? snd q then r else q) :: rest else q :: keep_cheapest rest r
  end.

Section Replay.
  Variables (T : task) (L : layout) (P : space) (limit : nat).

  Definition continuations (choice : list nat) (r : reading) : list reading :=
    map (fun i => (next_bits P (fst r) (rules_of L (operator_at T i)), snd r + cost T i))
        (filter (fun i => (i <? operator_count T) && all_set (fst r) (map (place L) (precondition (operator_at T i))))
                choice).

  Fixpoint replay (step : nat) (rs : list reading) (choices : list (list nat)) :=
    match choices with
    | [] =>
        match map snd (filter (fun r => all_set (fst r) (map (place L) (goal T))) rs) with
        | [] => Invalid step
        | c :: others => Valid (fold_left Nat.min others c)
        end
    | choice :: later =>
        match fold_left keep_cheapest (flat_map (continuations choice) rs) [] with
        | [] => Invalid step
        | next => if length next <=? limit then replay (S step) next later else Undecided
        end
    end.
End Replay.

(* Follows at most [limit] states at a time. *)
Definition validate (T : task) (limit : nat) (choices : list (list nat)) :=
  if well_formed T then
    let L := layout_of T (atoms T) in
    let P := space_of T L in
    replay T L P limit 0 [(start P, 0)] choices
  else Undecided.

(** * Its verdict is right *)

Definition covers (rs : list reading) (r : reading) :=
  exists q, In q rs /\ (forall k, has (fst q) k = has (fst r) k) /\ snd q <= snd r.

Lemma keep_cheapest_keeps rs r :
  incl (keep_cheapest rs r) (r :: rs) /\ forall q, In q (r :: rs) -> covers (keep_cheapest rs r) q.
Proof.
  unfold incl, covers. induction rs as [|p rs [Hincl Hcovers]]; simpl; [eauto 7|]. destruct same eqn:E.
  - pose proof (same_has _ _ E). destruct (Nat.ltb_spec (snd r) (snd p)); simpl; (split; [tauto|]);
      intros q [<-|[<-|Hq]]; eauto 7 with arith.
  - simpl in *. split; [intros q [|[]%Hincl]; auto|]. intros q Hq.
    assert (p = q \/ r = q \/ In q rs) as [<-|(q' & ? & ?)%Hcovers] by tauto; eauto 6.
Qed.

Lemma cheapest_keeps l :
  incl (fold_left keep_cheapest l []) l /\ forall q, In q l -> covers (fold_left keep_cheapest l []) q.
Proof.
  induction l as [|r l [Hincl Hcovers]] using rev_ind; [easy|]. rewrite fold_left_app. simpl.
  destruct (keep_cheapest_keeps (fold_left keep_cheapest l []) r) as [Hsub Hall]. split.
  - intros q [<-|Hq]%Hsub; auto using in_or_app, in_eq.
  - intros q [(p & Hp & Hbits & Hcost)%Hcovers|[<-|[]]]%in_app_or; [|auto using in_eq].
    destruct (Hall p (in_cons _ _ _ Hp)) as (p' & Hp' & Hbits' & Hcost'). exists p'.
    repeat split; [easy|congruence|lia].
Qed.

Lemma least_of others : forall c, In (fold_left Nat.min others c) (c :: others)
  /\ forall d, In d (c :: others) -> fold_left Nat.min others c <= d.
Proof.
  induction others as [|a l IH]; simpl; intros c; [intuition lia|]. destruct (IH (Nat.min c a)) as [Hin Hleast].
  simpl in *. pose proof (Hleast _ (or_introl eq_refl)). split; [destruct Hin; [lia|auto]|].
  intros d [|[|]]; auto; lia.
Qed.

Definition chosen_from (plan : list nat) (choices : list (list nat)) := Forall2 (@In nat) plan choices.

Section Right.
  Context {T : task} (WF : well_formed T = true) (limit : nat).
  Notation L := (layout_of T (atoms T)).
  Notation P := (space_of T L).
  Let Fits := layout_of_fits T (atoms T).

  Lemma all_are_read l : (forall a, In a l -> in_range T a = true) -> all_read L l.
  Proof. intros H a Ha%H. apply layout_of_reads; [apply in_atoms|]; easy. Qed.

  Lemma axioms_are_read : all_read L (axiom_reads T).
  Proof. apply all_are_read. intros a (e & He & Ha)%in_flat_map. now apply (axiom_well_formed WF e). Qed.

  Lemma in_continuations choice x c s r : stands_for L x s ->
    In r (continuations T L P choice (x, c))
    <-> exists i, r = (next_bits P x (rules_of L (operator_at T i)), c + cost T i)
                  /\ In i choice /\ applicable T s i = true.
  Proof.
    intros H. unfold continuations. rewrite in_map_iff. setoid_rewrite filter_In. cbn [fst snd].
    assert (E : forall i,
        (i <? operator_count T) && all_set x (map (place L) (precondition (operator_at T i))) = applicable T s i).
    { intros i. unfold applicable. destruct (Nat.ltb_spec i (operator_count T)); [|easy].
      now apply all_set_holds, all_are_read, (precondition_in_range WF), in_below. }
    setoid_rewrite E. firstorder.
  Qed.

  Lemma step_stands x s i : stands_for L x s -> applicable T s i = true ->
    stands_for L (next_bits P x (rules_of L (operator_at T i))) (successor T s i).
  Proof.
    intros H [Hi _]%applicable_iff. apply (next_stands Fits axioms_are_read x s); try easy.
    now apply all_are_read, conditions_in_range.
  Qed.

  (* [reached] holds of the states, with their costs, that the choices so far lead to. *)
  Lemma replay_right choices : forall step rs (reached : state -> nat -> Prop),
    (forall x c, In (x, c) rs -> exists s, stands_for L x s /\ reached s c) ->
    (forall s c, reached s c -> exists x d, In (x, d) rs /\ stands_for L x s /\ d <= c) ->
    let total c := exists s d plan, reached s d /\ chosen_from plan choices /\ solves T s plan = true
                                    /\ c = d + plan_cost T plan in
    match replay T L P limit step rs choices with
    | Valid c => total c /\ forall d, total d -> c <= d
    | Invalid _ => forall d, ~ total d
    | Undecided => True
    end.
  Proof.
    induction choices as [|choice later IH]; intros step rs reached Hsound Hcomplete total; cbn [replay].
    - set (costs := map snd _).
      assert (Hgoal := fun x s H => all_set_holds x s _ H (all_are_read _ (goal_in_range WF))).
      assert (Hfrom : forall c, In c costs -> total c).
      { intros c ([x d] & <- & [(s & Hs & Hreached)%Hsound E]%filter_In)%in_map_iff. exists s, d, [].
        repeat split; [easy|constructor| |easy]. unfold solves. simpl. now rewrite <- (Hgoal x). }
      assert (Hto : forall c, total c -> exists d, In d costs /\ d <= c).
      { intros c (s & d & plan & (x & d' & Hin & Hs & Hle)%Hcomplete & Hplan & Hsolves & ->). inversion Hplan. subst.
        exists d'. split; [|lia]. apply (in_map snd _ (x, d')), filter_In. split; [easy|].
        now rewrite <- Hsolves; apply Hgoal. }
      destruct costs as [|c others]; [now intros d (? & [] & _)%Hto|].
      destruct (least_of others c) as [Hin Hleast]. split; [auto|]. intros d (d' & Hd%Hleast & Hle)%Hto. lia.
    - destruct (cheapest_keeps (flat_map (continuations T L P choice) rs)) as [Hincl Hcovers].
      set (next := fold_left _ _ _) in *.
      set (reached' u e := exists s c i, reached s c /\ In i choice /\ applicable T s i = true
                                         /\ u = successor T s i /\ e = c + cost T i).
      assert (Hcomplete' : forall u e, reached' u e -> exists x d, In (x, d) next /\ stands_for L x u /\ d <= e).
      { intros u e (s & c & i & (x & d & Hin & Hs & Hle)%Hcomplete & Hi & Hready & -> & ->).
        destruct (Hcovers (next_bits P x (rules_of L (operator_at T i)), d + cost T i))
          as ([y d'] & Hy & Hbits & Hcost).
        - apply in_flat_map. exists (x, d). rewrite in_continuations; eauto.
        - exists y, d'. cbn [fst snd] in *. repeat split; [easy| |lia].
          apply (stands_for_same _ _ _ _ Hbits (fun _ => eq_refl)). now apply step_stands. }
      assert (Htotal : forall c, total c <-> exists s d plan, reached' s d /\ chosen_from plan later
                                                              /\ solves T s plan = true /\ c = d + plan_cost T plan).
      { intros c. split.
        - intros (s & d & plan & Hreached & Hplan & Hsolves & ->). inversion Hplan as [|i ? rest]. subst.
          rewrite solves_cons in Hsolves. conjuncts. exists (successor T s i), (d + cost T i), rest.
          repeat split; try easy; [now exists s, d, i|apply Nat.add_assoc].
        - intros (u & e & plan & (s & d & i & Hreached & Hi & Hready & -> & ->) & Hplan & Hsolves & ->).
          exists s, d, (i :: plan). rewrite solves_cons, Hready.
          repeat split; try easy; [now constructor|symmetry; apply Nat.add_assoc]. }
      specialize (IH (S step) next reached'). cbv zeta in IH. destruct next as [|r others] eqn:E.
      { now intros c (s & d & _ & (? & ? & [] & _)%Hcomplete' & _)%Htotal. }
      destruct (_ <=? _); [|easy]. destruct replay; try easy; setoid_rewrite Htotal; (apply IH; [|easy]);
        intros y e ([x c] & (s & Hs & Hreached)%Hsound & (i & [= ->
            ->] & Hi & Hready)%(in_continuations _ _ _ _ _ Hs))%Hincl%in_flat_map;
        exists (successor T s i); (split; [now apply step_stands|now exists s, c, i]).
  Qed.
End Right.

Theorem validate_right T limit choices :
  match validate T limit choices with
  | Valid c => (exists plan, chosen_from plan choices /\ is_plan T plan = true /\ plan_cost T plan = c)
               /\ forall plan, chosen_from plan choices -> is_plan T plan = true -> c <= plan_cost T plan
  | Invalid _ => forall plan, chosen_from plan choices -> is_plan T plan = false
  | Undecided => True
  end.
Proof.
  unfold validate. destruct (well_formed T) eqn:WF; [|easy]. cbv zeta.
  pose proof (start_stands (layout_of_fits T (atoms T)) (axioms_are_read WF)) as Hstart.
  set (x := start _) in *.
  pose proof (replay_right WF limit choices 0 [(x, 0)] (fun s c => s = initial T /\ c = 0)) as H. cbv zeta in H.
  specialize (H ltac:(intros y c [[= <- <-]|[]]; eauto) ltac:(intros s c [-> ->]; eauto 6 using in_eq)).
  destruct replay; [|intros plan Hplan; apply not_true_is_false; intros E; eapply H; eauto 8|easy].
  destruct H as [(s & d & plan & [-> ->] & Hplan & Hsolves & ->) Hleast]. split; [eauto|].
  intros other Hother E. apply Hleast. exists (initial T), 0, other. easy.
Qed.
