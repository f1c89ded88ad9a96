(* Pattern tables: checking that they never overestimate (cert/partition.go), and
   looking states up in them (cert/tables.go). This file only defines that. *)

From Strata Require Export Features.

(* A pattern as listed: its features, its sums, and its entries. An entry is its value plus 1, or 0 for infinite. *)
Record listed_pattern := { listed_features : list nat; listed_sums : list nat; listed_entries : vector }.
Record listed_tables :=
  { feature_atoms : list (list nat); listed_sum_count : nat; listed_patterns : list listed_pattern }.

Record pattern := {
  scope : list (nat * nat); (* each feature's number, and how many values it has *)
  row_size : nat;
  column : vector; (* by sum: the place of its table in a row plus 1, or 0 if it has none *)
  entries : vector;
  possible : bits
}.

Record tables := {
  feature_count : nat; feature_at : nat -> feature;
  pattern_count : nat; pattern_at : nat -> pattern;
  sums : list nat; sum_count : nat;
  features_on : nat -> list nat; (* by variable *)
  patterns_with : nat -> list nat; (* by feature *)
  owners : nat -> list nat (* by sum, the patterns with a table in it *)
}.

Fixpoint index (scope : list (nat * nat)) (values : vector) (i : nat) :=
  match scope with [] => i | (n, size) :: rest => index rest values (i * size + item values n) end.

Definition offset (p : pattern) (values : vector) := index (scope p) values 0 * row_size p.

(* A pattern without a table in the sum adds 0 to it. *)
Definition entry (p : pattern) (j offset : nat) :=
  let c := item (column p) j in if c =? 0 then 1 else item (entries p) (offset + c - 1).

(** * Reading *)

Fixpoint list_possible (I : invariants) (fs : list feature) (known : list fact) (i : nat) (found : list nat) :=
  match fs with
  | [] => i :: found
  | f :: rest =>
      let base := i * value_count f in
      fold_left (fun found ax =>
                   if excludes I known (fst ax) then found
                   else list_possible I rest (fst ax :: known) (base + snd ax) found)
                (ranked f) (if has_none f then list_possible I rest known (base + length (choices f)) found else found)
  end.

Definition pattern_of (I : invariants) (feature_at : nat -> feature) (sum_count : nat) (p : listed_pattern) :=
  let fs := map feature_at (listed_features p) in
  {| scope := map (fun n => (n, value_count (feature_at n))) (listed_features p);
     row_size := length (listed_sums p);
     column := tabulate sum_count (fun j =>
       if contains (listed_sums p) j then S (position (Nat.eqb j) (listed_sums p)) else 0);
     entries := listed_entries p;
     possible := bits_of (fold_left (fun size f => size * value_count f) fs 1) (list_possible I fs [] 0 []) |}.

Definition no_pattern := {| listed_features := []; listed_sums := []; listed_entries := tabulate 0 (fun _ => 0) |}.

Definition tables_of (T : task) (I : invariants) (R : relaxation) (atoms : list (list fact)) (listed : listed_tables) :=
  let feature_count := length atoms in
  let atoms_at := lookup atoms [] in
  let feature_at := cache feature_count (fun n => feature_of T (frame R) (atoms_at n)) in
  let pattern_count := length (listed_patterns listed) in
  let listed_at := lookup (listed_patterns listed) no_pattern in
  let sum_count := listed_sum_count listed in
  let pattern_at := cache pattern_count (fun n => pattern_of I feature_at sum_count (listed_at n)) in
  let all := seq 0 pattern_count in
  {| feature_count := feature_count; feature_at := feature_at; pattern_count := pattern_count; pattern_at := pattern_at;
     sums := seq 0 sum_count; sum_count := sum_count;
     features_on := group_by (fun n => nodup Nat.eq_dec (map fst (atoms_at n))) (seq 0 feature_count);
     patterns_with := group_by (fun n => listed_features (listed_at n)) all;
     owners := cache sum_count (fun j => filter (fun n => 0 <? item (column (pattern_at n)) j) all) |}.

(* The features with a variable that a move has an effect on, and the patterns with such a feature. *)
Definition touched_features (B : tables) (o : operator) :=
  bits_of (feature_count B) (flat_map (fun e => features_on B (variable e)) (effects o)).
Definition touched_patterns (B : tables) (features : bits) :=
  edit (blank (pattern_count B)) (map (fun n => ([], patterns_with B n)) (members (feature_count B) features)).

(** * Cost partitioning *)

(* The offsets before and after each transition that the features' shifts make up. *)
Fixpoint transitions (p : pattern) (levels : list (nat * list (nat * nat))) (from to : nat)
                     (found : list (nat * nat)) :=
  match levels with
  | [] => if has (possible p) from && has (possible p) to then (from * row_size p, to * row_size p) :: found else found
  | (size, pairs) :: rest =>
      fold_left (fun found xy => transitions p rest (from * size + fst xy) (to * size + snd xy) found) pairs found
  end.

Definition levels_of (p : pattern) (shifts_of : nat -> list (nat * nat)) :=
  map (fun ns => (snd ns, shifts_of (fst ns))) (scope p).

(* The first three are primes. No proof depends on these constants. *)
Definition hash_factor := 2 ^ 13 - 1.
Definition hash_modulus := 2 ^ 24 - 3.
Definition most_slots := 2 ^ 9 - 3.
Definition above_entries := 2 ^ 33.
Global Opaque hash_factor hash_modulus most_slots above_entries.

Definition mix (hash n : nat) := (hash * hash_factor + n) mod hash_modulus.

Inductive descent := Leaks | Useless | Falls (by_sum : vector).

Section Partition.
  (* Falls may be negative, so each has [lift] added, which is above every entry. *)
  Variables (I : invariants) (B : tables) (lift : nat).

  (* 0 if a transition leads from an infinite entry to a finite one, and 1 if none leads to a finite one. *)
  Fixpoint largest_fall (entries : vector) (c : nat) (ts : list (nat * nat)) (best : nat) :=
    match ts with
    | [] => best
    | (from, to) :: rest =>
        let after := item entries (to + c) in
        if after =? 0 then largest_fall entries c rest best else
          let before := item entries (from + c) in
          if before =? 0 then 0 else largest_fall entries c rest (Nat.max best (Nat.max 2 (lift + before - after)))
    end.

  Definition descend (n : nat) (levels : list (nat * list (nat * nat))) :=
    let p := pattern_at B n in
    let ts := transitions p levels 0 0 [] in
    let falls := tabulate (sum_count B) (fun j =>
      let c := item (column p) j in if c =? 0 then Nat.max 2 lift else largest_fall (entries p) (c - 1) ts 1) in
    if existsb (fun j => item falls j =? 0) (sums B) then Leaks
    else if existsb (fun j => item falls j =? 1) (sums B) then Useless else Falls falls.

  (* Many moves shift a pattern alike, so a hash table remembers what [descend] gave. *)
  Record memo :=
    { memo_hash : nat; memo_pattern : nat; memo_levels : list (nat * list (nat * nat)); memo_descent : descent }.

  Definition same_levels :=
    list_eqb (fun k l : nat * list (nat * nat) => (fst k =? fst l) && list_eqb same_fact (snd k) (snd l)).

  Fixpoint descend_all (slots : nat) (shifts_of : nat -> list (nat * nat)) (hashes : vector)
                       (patterns : list nat) (t : table (list memo)) (found : list descent) :=
    match patterns with
    | [] => (t, found)
    | n :: rest =>
        let p := pattern_at B n in
        let levels := levels_of p shifts_of in
        let hash := fold_left (fun hash ns => mix hash (item hashes (fst ns))) (scope p) 0 in
        let slot := n * slots + hash mod slots in
        match find (fun m => (memo_hash m =? hash) && (memo_pattern m =? n) && same_levels (memo_levels m) levels)
                   (get t slot) with
        | Some m => descend_all slots shifts_of hashes rest t (memo_descent m :: found)
        | None =>
            let m := {| memo_hash := hash; memo_pattern := n; memo_levels := levels;
                        memo_descent := descend n levels |} in
            descend_all slots shifts_of hashes rest (set t slot (m :: get t slot)) (memo_descent m :: found)
        end
    end.

  Definition fall_in (j : nat) (d : descent) := match d with Falls by_sum => item by_sum j | _ => 0 end.

  Definition check_move (slots : nat) (o : operator) (t : table (list memo)) :=
    match members (pattern_count B) (touched_patterns B (touched_features B o)) with
    | [] => Ok t
    | touched =>
        let shifts_of := cache (feature_count B) (fun n => shifts I (feature_at B n) o) in
        let hashes := tabulate (feature_count B) (fun n =>
          fold_left (fun h xy => mix (mix h (S (fst xy))) (snd xy)) (shifts_of n) 0) in
        let (t, descents) := descend_all slots shifts_of hashes touched t [] in
        require forallb (fun d => match d with Leaks => false | _ => true end) descents
          else "an operator leads from an infinite entry of a table to a finite one" with [];
        let allowed := price o + length descents * lift in
        require existsb (fun d => match d with Useless => true | _ => false end) descents
                || forallb (fun j => sum (fall_in j) descents <=? allowed) (sums B)
          else "the tables of a sum fall by more than an operator costs" with [];
        Ok t
    end.

  Definition zero_at_goal (shifts_of : nat -> list (nat * nat)) (n : nat) :=
    let p := pattern_at B n in
    let ts := transitions p (levels_of p shifts_of) 0 0 [] in
    forallb (fun j => (item (column p) j =? 0) || forallb (fun t => entry p j (fst t) =? 1) ts) (sums B).
End Partition.

Definition check_tables (T : task) (I : invariants) (R : relaxation) (listed : listed_tables) :=
  let atoms := map (map (named (numbers I))) (feature_atoms listed) in
  require forallb (is_feature T I R) atoms && increasing (sort Nat.ltb (concat (feature_atoms listed)))
    else "a feature holds an atom that is not read, or derived, or in another, or may hold with another" with [];
  let count := length atoms in
  require forallb (fun p => forallb (fun n => n <? count) (listed_features p)) (listed_patterns listed)
    else "a pattern names a feature that does not exist" with [];
  let B := tables_of T I R atoms listed in
  let idle := {| prevail := aim R; effects := []; price := 0 |} in
  let shifts_of := cache count (fun n => shifts I (feature_at B n) idle) in
  each (seq 0 (pattern_count B)) must zero_at_goal B shifts_of
    else "a table of pattern % is not 0 where the goal may hold";
  let slots := Nat.min (S (move_count R)) most_slots in
  do _ <- loop (fun k => check_move I B above_entries slots (move_at R k)) (move_count R) 0 (empty []);
  Ok B.

(** * Estimates *)

(* The entries of one state: its features' values, its patterns' offsets, and the total of each
   sum plus 1, or 0 for infinite. [order] has the largest sum first. *)
Record view := { feature_values : vector; offsets : vector; totals : vector; order : list nat }.

Section Estimates.
  Variable B : tables.

  Fixpoint first_set (x : bits) (ks : list nat) (i : nat) :=
    match ks with [] => i | k :: rest => if has x k then i else first_set x rest (S i) end.

  Fixpoint add_up (j : nat) (offsets : vector) (patterns : list nat) (total : nat) :=
    match patterns with
    | [] => total
    | n :: rest =>
        let e := entry (pattern_at B n) j (item offsets n) in
        if e =? 0 then 0 else add_up j offsets rest (total + (e - 1))
    end.

  Definition view_of (x : bits) :=
    let values := tabulate (feature_count B) (fun n => first_set x (choice_bits (feature_at B n)) 0) in
    let offsets := tabulate (pattern_count B) (fun n => offset (pattern_at B n) values) in
    let totals := tabulate (sum_count B) (fun j => add_up j offsets (owners B j) 1) in
    {| feature_values := values; offsets := offsets; totals := totals;
       order := sort (fun j k => item totals k <? item totals j) (sums B) |}.

  Definition estimate_reaches (w : view) (need : nat) :=
    existsb (fun j => (item (totals w) j =? 0) || (need <? item (totals w) j)) (sums B).

  (* Whether [have] reaches [want], once each pattern's old entry is replaced by its new one. *)
  Fixpoint stays_above (j : nat) (changes : list (pattern * nat * nat)) (have want : nat) :=
    match changes with
    | [] => want <=? have
    | (p, before, after) :: rest =>
        let e := entry p j after in (e =? 0) || stays_above j rest (have + e) (want + entry p j before)
    end.

  (* The same for the state y after a move, which looks only at the features and patterns that the move touches. *)
  Definition next_estimate_reaches (w : view) (features patterns y : bits) (need : nat) :=
    let values := tabulate (feature_count B) (fun n =>
      if has features n then first_set y (choice_bits (feature_at B n)) 0 else item (feature_values w) n) in
    let changes := map (fun n => let p := pattern_at B n in (p, item (offsets w) n, offset p values))
                       (members (pattern_count B) patterns) in
    existsb (fun j => stays_above j changes (item (totals w) j) (S need)) (order w).
End Estimates.
