(* Indexes and sorting, built on the native containers. *)

From Strata Require Export Native.

Definition bits_of (capacity : nat) (l : list nat) := edit (blank capacity) [([], l)].

Lemma has_bits_of n l k : has (bits_of n l) k = true <-> In k l.
Proof. unfold bits_of. rewrite has_edit, has_blank. simpl. now rewrite orb_false_r, contains_In. Qed.

Lemma has_additions {A} n (f : A -> list nat) l k :
  (exists a, In a l /\ In k (f a)) -> has (edit (blank n) (map (fun a => ([], f a)) l)) k = true.
Proof.
  intros (a & Ha & Hk%contains_In). rewrite has_edit. induction l as [|b l IH] using rev_ind; [easy|].
  rewrite map_app, fold_left_app. simpl. apply in_app_or in Ha as [->%IH|[->|[]]]; [apply orb_true_r|now rewrite Hk].
Qed.

(** * Inverted indexes *)

Section Group.
  Context {A : Type} (keys : A -> list nat).

  Definition file_under_keys (t : table (list A)) (a : A) := fold_left (fun t k => set t k (a :: get t k)) (keys a) t.

  (* The items that have each key, in their order. *)
  Definition group_by (l : list A) : nat -> list A :=
    let t := fold_left file_under_keys (rev l) (empty []) in fun k => get t k.

  Lemma group_by_cons a l k : group_by (a :: l) k = repeat a (count_occ Nat.eq_dec (keys a) k) ++ group_by l k.
  Proof.
    unfold group_by. simpl. rewrite fold_left_app. simpl. unfold file_under_keys at 1.
    induction (keys a) as [|j js IH] using rev_ind; [easy|].
    rewrite fold_left_app, count_occ_app. simpl. rewrite get_set.
    destruct (Nat.eq_dec j k) as [->|Hne%Nat.eqb_neq]; [rewrite Nat.eqb_refl, Nat.add_1_r|rewrite Hne, Nat.add_0_r];
      now rewrite IH.
  Qed.

  Lemma in_group_by l k a : In a (group_by l k) <-> In a l /\ In k (keys a).
  Proof.
    induction l as [|b l IH]; [now cbn|]. rewrite group_by_cons, in_app_iff, IH. simpl.
    enough (In a (repeat b (count_occ Nat.eq_dec (keys b) k)) <-> b = a /\ In k (keys b)) by intuition (subst; auto).
    rewrite (count_occ_In Nat.eq_dec (keys b)). destruct count_occ; simpl; [intuition lia|].
    split; [intros [|<-%repeat_spec]|]; intuition.
  Qed.

  Lemma group_by_distinct l k : (forall a, NoDup (keys a)) -> NoDup l -> NoDup (group_by l k).
  Proof.
    intros Hkeys. induction 1 as [|a l Hnew _ IH]; [constructor|]. rewrite group_by_cons.
    pose proof (proj1 (NoDup_count_occ Nat.eq_dec _) (Hkeys a) k). destruct count_occ as [|[|]]; [easy| |lia].
    constructor; [now intros []%in_group_by|easy].
  Qed.
End Group.

(** * Merge sort *)

(* Order only serves speed and the format's numbering, so all that is proved is that the items stay. *)
Section Sort.
  Context {A : Type} (before : A -> A -> bool).

  Fixpoint merge (k : list A) :=
    fix with_rest (l done : list A) :=
      match k, l with
      | [], rest | rest, [] => rev_append done rest
      | a :: k', b :: l' => if before b a then with_rest l' (b :: done) else merge k' l (a :: done)
      end.

  Lemma in_merge x k : forall l done, In x (merge k l done) <-> In x k \/ In x l \/ In x done.
  Proof.
    induction k as [|a k IHk]; induction l as [|b l IHl]; intros done; try (simpl; rewrite in_rev_append; simpl; tauto).
    cbn [merge] in *. destruct (before b a); rewrite ?IHl, ?IHk; simpl; tauto.
  Qed.

  (* The runs are the digits of a binary counter. *)
  Fixpoint carry (run : list A) (runs : list (list A)) :=
    match runs with
    | [] => [run]
    | [] :: higher => run :: higher
    | other :: higher => [] :: carry (merge other run []) higher
    end.

  Lemma in_carry x runs : forall run, In x (concat (carry run runs)) <-> In x run \/ In x (concat runs).
  Proof.
    induction runs as [|[|a other] runs IH]; intros run; cbn [carry concat];
      rewrite ?in_app_iff, ?IH, ?in_merge; simpl; tauto.
  Qed.

  Definition sort (l : list A) :=
    fold_left (fun run other => merge other run []) (fold_left (fun runs a => carry [a] runs) l []) [].

  Lemma in_sort x l : In x (sort l) <-> In x l.
  Proof.
    unfold sort. transitivity (In x (concat (fold_left (fun runs a => carry [a] runs) l []))).
    - induction (fold_left (fun runs a => carry [a] runs) l []) as [|run runs IH] using rev_ind; [easy|].
      rewrite fold_left_app, concat_app. simpl. rewrite in_merge, !in_app_iff, IH. tauto.
    - induction l as [|a l IH] using rev_ind; [easy|].
      rewrite fold_left_app. simpl. rewrite in_carry, in_app_iff, IH. tauto.
  Qed.

  Context (equal : A -> A -> bool) (Equal : forall a b, equal a b = true -> a = b).

  Definition add_new (done : list A) (a : A) :=
    match done with b :: _ => if equal a b then done else a :: done | [] => [a] end.

  Definition sort_distinct (l : list A) := rev (fold_left add_new (sort l) []).

  Lemma in_sort_distinct x l : In x (sort_distinct l) <-> In x l.
  Proof.
    unfold sort_distinct. rewrite <- in_rev, <- (in_sort x l). induction (sort l) as [|a k IH] using rev_ind; [easy|].
    rewrite fold_left_app, in_app_iff, <- IH. simpl. destruct (fold_left add_new k []) as [|b done]; simpl; [tauto|].
    destruct (equal a b) eqn:E; [apply Equal in E as ->|]; simpl; tauto.
  Qed.
End Sort.

Definition ascending := sort_distinct Nat.ltb Nat.eqb.

Lemma in_ascending k l : In k (ascending l) <-> In k l.
Proof. apply in_sort_distinct, Nat.eqb_eq. Qed.

(** * Numbering pairs *)

(* Pairs (v, x) with x below a width that depends on v, numbered by v and then by x. *)
Record numbering := { total : nat; first : nat -> nat; named : nat -> nat * nat }.

Definition number (N : numbering) (a : nat * nat) := first N (fst a) + snd a.

Section Numbering.
  Variables (width : nat -> nat) (count : nat).

  Definition pairs (n : nat) := flat_map (fun v => map (pair v) (seq 0 (width v))) (seq 0 n).
  Definition running_sums (n : nat) := fold_left (fun sums v => hd 0 sums + width v :: sums) (seq 0 n) [0].

  Definition numbering_of :=
    let sums := running_sums count in
    {| total := hd 0 sums; first := lookup (rev sums) 0; named := lookup (pairs count) (count, 0) |}.

  Lemma pairs_next n : pairs (S n) = pairs n ++ map (pair n) (seq 0 (width n)).
  Proof. unfold pairs. rewrite seq_S, flat_map_app. simpl. now rewrite app_nil_r. Qed.

  Lemma running_sums_eq n : running_sums n = length (pairs n) :: rev (map (fun v => length (pairs v)) (seq 0 n)).
  Proof.
    unfold running_sums. induction n as [|n IH]; [easy|].
    rewrite seq_S, fold_left_app, IH, pairs_next, map_app, rev_app_distr, app_length, map_length, seq_length. easy.
  Qed.

  Lemma pairs_nth n v x : v < n -> x < width v -> nth_error (pairs n) (length (pairs v) + x) = Some (v, x).
  Proof.
    intros Hv Hx. induction Hv as [|n _ IH]; rewrite pairs_next.
    - rewrite nth_error_app2, Nat.add_comm, Nat.add_sub by lia. apply map_nth_error.
      now rewrite (nth_error_nth' _ 0), seq_nth by now rewrite ?seq_length.
    - rewrite nth_error_app1; [easy|]. apply nth_error_Some. congruence.
  Qed.

  Lemma named_number a : fst a < count -> snd a < width (fst a) ->
    number numbering_of a < total numbering_of /\ named numbering_of (number numbering_of a) = a.
  Proof.
    destruct a as [v x]. unfold number, numbering_of, lookup. rewrite running_sums_eq. simpl. intros Hv Hx.
    rewrite rev_involutive, app_nth1 by now rewrite map_length, seq_length.
    change 0 with ((fun v => length (pairs v)) 0) at 2 4. rewrite map_nth, seq_nth by easy.
    pose proof (pairs_nth _ _ _ Hv Hx) as H. split; [apply nth_error_Some; simpl; congruence|now apply nth_error_nth].
  Qed.
End Numbering.

Global Opaque group_by sort numbering_of.
