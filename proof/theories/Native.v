(* Containers that run as OCaml arrays. Here each is a plain function or list.
   Its twin in native.ml gives the same answer or raises an exception, which
   ends the program. Other files use them only through the lemmas below. *)

From Strata Require Export Lists.

(** * Functions that are computed ahead *)

Definition cache {A} (count : nat) (f : nat -> A) := f.
Definition lookup {A} (l : list A) (default : A) (i : nat) := nth i l default.

(** * Vectors *)

(* Natively, an index out of range raises. *)
Definition vector := list nat.
Definition tabulate (count : nat) (f : nat -> nat) : vector := map f (seq 0 count).
Definition item (v : vector) (i : nat) := nth i v 0.

Lemma item_tabulate n f i : i < n -> item (tabulate n f) i = f i.
Proof.
  intros H. unfold item, tabulate.
  now rewrite (nth_indep _ 0 (f 0)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length.
Qed.

Lemma tabulate_same n f g : (forall i, i < n -> f i = g i) -> tabulate n f = tabulate n g.
Proof. intros H. apply map_ext_in. intros i Hi%in_below. auto. Qed.

(** * Tables *)

(* Natively, [set] works in place, and a later use of the old table raises. *)
Definition table (A : Type) := nat -> A.
Definition empty {A} (default : A) : table A := fun _ => default.
Definition get {A} (t : table A) (i : nat) := t i.
Definition set {A} (t : table A) (i : nat) (a : A) : table A := fun j => if i =? j then a else t j.

Lemma get_empty {A} (a : A) i : get (empty a) i = a.
Proof. easy. Qed.

Lemma get_set {A} (t : table A) i a j : get (set t i a) j = if i =? j then a else get t j.
Proof. easy. Qed.

(** * Evidence that is read as it is checked *)

(* Natively, the items must be taken in turn, each once. *)
Definition source (A : Type) := nat -> A.
Definition take {A} (from : source A) (i : nat) := from i.

(** * Sets of small numbers *)

(* Natively, a number beyond the capacity raises, and so do sets of different capacities. *)
Definition bits := list nat.
Definition blank (capacity : nat) : bits := [].
Definition has (x : bits) (k : nat) := contains x k.
Definition minus (x y : bits) : bits := filter (fun k => negb (has y k)) x.
Definition members (below : nat) (x : bits) := filter (has x) (seq 0 below).
Definition same (x y : bits) := forallb (has x) y && forallb (has y) x.

(* Each edit in turn removes some numbers, and then adds others. *)
Definition edit (x : bits) (edits : list (list nat * list nat)) : bits :=
  fold_left (fun y e => snd e ++ minus y (fst e)) edits x.

Lemma has_blank n k : has (blank n) k = false.
Proof. easy. Qed.

Lemma has_minus x y k : has (minus x y) k = has x k && negb (has y k).
Proof. apply eq_true_iff_eq. unfold has at 1 2, minus. now rewrite andb_true_iff, !contains_In, filter_In. Qed.

Lemma members_eq n x : members n x = filter (has x) (seq 0 n).
Proof. easy. Qed.

Lemma in_members n x k : In k (members n x) <-> k < n /\ has x k = true.
Proof. now rewrite members_eq, filter_In, in_below. Qed.

Lemma same_has x y : same x y = true -> forall k, has x k = has y k.
Proof.
  intros [Hy Hx]%andb_prop k. apply eq_true_iff_eq. split; intros H%contains_In; eauto using forallb_elim.
Qed.

Lemma has_edit x edits k :
  has (edit x edits) k = fold_left (fun b e => contains (snd e) k || b && negb (contains (fst e) k)) edits (has x k).
Proof.
  apply (fold_left_related (fun y b => has y k = b)); [|easy]. intros y b e _ <-.
  etransitivity; [apply existsb_app|apply (f_equal (orb _)), has_minus].
Qed.

Global Opaque tabulate item empty get set take blank has minus members same edit.
