(* The checker of LRAT proofs (Cruz-Filipe and others, "Efficient Certified RAT
   Verification"), as in cert/lrat.go. This file only defines it. *)

From Strata Require Export Indexing Result.

(* A literal is twice its variable, plus 1 for negation, as in binary LRAT. *)
Definition flip (l : nat) := if Nat.even l then S l else l - 1.

Inductive proof_step :=
| Delete (ids : list nat)
(* Each group of a RAT step is a candidate's id and its hints. *)
| Add (id : nat) (lemma hints : list nat) (groups : list (nat * list nat)).

(** * Partial assignments *)

(* A literal is false if it bears the stamp, so a new stamp clears them all. *)
Record marks := { stamp : nat; stamps : table nat; trail : list nat }.

Definition is_false (k : marks) (l : nat) := get (stamps k) l =? stamp k.
Definition cleared (k : marks) := {| stamp := S (stamp k); stamps := stamps k; trail := [] |}.
Definition falsify (k : marks) (l : nat) :=
  {| stamp := stamp k; stamps := set (stamps k) l (stamp k); trail := l :: trail k |}.

Fixpoint skip_false (k : marks) (c : list nat) :=
  match c with
  | l :: rest => if is_false k l then skip_false k rest else c
  | [] => []
  end.

(** * Live clauses *)

Record database := { last_id : nat; deleted : table bool; lemmas : table (option (list nat)) }.

(* The ids below [indexed] of the clauses that hold each literal, highest first. Only RAT steps need it. *)
Record occurrences := { indexed : nat; holders : table (list nat) }.

Record checker := { live : database; occurs : occurrences; values : marks; highest : nat }.

Section Lrat.
  (* The formula's clauses have the ids from 1 to [inputs]. *)
  Variables (inputs : nat) (input : nat -> option (list nat)).

  Definition clause_at (db : database) (id : nat) :=
    if inputs <? id then get (lemmas db) (id - inputs) else if get (deleted db) id then None else input id.

  Definition without (db : database) (id : nat) :=
    if inputs <? id
    then {| last_id := last_id db; deleted := deleted db; lemmas := set (lemmas db) (id - inputs) None |}
    else {| last_id := last_id db; deleted := set (deleted db) id true; lemmas := lemmas db |}.

  Definition with_lemma (db : database) (lemma : list nat) :=
    {| last_id := S (last_id db); deleted := deleted db;
       lemmas := set (lemmas db) (S (last_id db) - inputs) (Some lemma) |}.

  Definition missing {A} (id : nat) : result A := Fail "clause % does not exist or was deleted" [id].

  Fixpoint delete (db : database) (ids : list nat) :=
    match ids with
    | [] => Ok db
    | id :: rest => match clause_at db id with Some _ => delete (without db id) rest | None => missing id end
    end.

  (* Unit propagation along the hints. The answer says whether it ends in a conflict. *)
  Fixpoint propagate (db : database) (k : marks) (hints : list nat) : result (bool * marks) :=
    match hints with
    | [] => Ok (false, k)
    | id :: later =>
        match clause_at db id with
        | None => missing id
        | Some c =>
            match skip_false k c with
            | [] => Ok (true, k)
            | l :: rest =>
                match skip_false k rest with
                | [] => propagate db (falsify k (flip l)) later
                | _ => Fail "lemma % does not follow: hint % is not a unit clause" [S (last_id db); id]
                end
            end
        end
    end.

  (** * RAT steps *)

  Definition index_clause (db : database) (t : table (list nat)) (id : nat) :=
    match clause_at db id with
    | Some c => fold_left (fun t l => set t l (id :: get t l)) c t
    | None => t
    end.

  Definition is_live (db : database) (id : nat) := match clause_at db id with Some _ => true | None => false end.

  (* Indexes the new clauses, and forgets the dead ones that hold the literal. *)
  Definition refresh (db : database) (o : occurrences) (l : nat) :=
    let t := fold_left (index_clause db) (seq (indexed o) (S (last_id db) - indexed o)) (holders o) in
    {| indexed := S (last_id db); holders := set t l (filter (is_live db) (get t l)) |}.

  (* [known] lists the literals that were false before the groups. *)
  Fixpoint resolve (db : database) (opposite : nat) (known : list nat) (k : marks) (groups : list (nat * list nat)) :=
    match groups with
    | [] => Ok k
    | (id, hints) :: later =>
        match clause_at db id with
        | None => missing id
        | Some c =>
            let others := filter (fun l => negb (l =? opposite)) c in
            let k := fold_left falsify (others ++ known) (cleared k) in
            do (conflict, k) <-
              if existsb (fun l => is_false k (flip l)) others then Ok (true, k) else propagate db k hints;
            require conflict
              else "lemma % does not follow: RAT candidate % gives no conflict" with [S (last_id db); id];
            resolve db opposite known k later
        end
    end.

  Definition check_rat (db : database) (o : occurrences) (k : marks) (lemma : list nat) groups :=
    match lemma with
    | [] => Fail "lemma % does not follow: its hints end without a conflict" [S (last_id db)]
    | pivot :: _ =>
        let o := refresh db o (flip pivot) in
        require list_eqb Nat.eqb (rev (get (holders o) (flip pivot))) (map fst groups)
          else "lemma % does not follow: its hints end without a conflict, and do not list its RAT candidates"
          with [S (last_id db)];
        do k <- resolve db (flip pivot) (trail k) k groups;
        Ok (o, k)
    end.

  (** * Steps *)

  (* Makes a lemma's literals false, and returns the highest variable so far. *)
  Fixpoint negate (id : nat) (k : marks) (top : nat) (lemma : list nat) :=
    match lemma with
    | [] => Ok (k, top)
    | l :: rest =>
        require l / 2 <=? S top else "lemma %: variable % is neither known nor the next new one" with [id; l / 2];
        require negb (is_false k l) else "lemma % repeats variable %" with [id; l / 2];
        negate id (falsify k l) (Nat.max top (l / 2)) rest
    end.

  Definition add (c : checker) (id : nat) (lemma hints : list nat) groups :=
    let db := live c in
    require id =? S (last_id db) else "lemma % should have the id %, so the proof is not for this formula"
      with [id; S (last_id db)];
    do (k, top) <- negate id (cleared (values c)) (highest c) lemma;
    do (conflict, k) <- propagate db k hints;
    do (o, k) <- if conflict then Ok (occurs c, k) else check_rat db (occurs c) k lemma groups;
    Ok {| live := with_lemma db lemma; occurs := o; values := k; highest := top |}.

  Fixpoint check_from (fuel i : nat) (proof : source proof_step) (c : checker) : result unit :=
    match fuel with
    | 0 => Fail "the proof ends before the empty clause" []
    | S rest =>
        match take proof i with
        | Delete ids =>
            do db <- delete (live c) ids;
            check_from rest (S i) proof {| live := db; occurs := occurs c; values := values c; highest := highest c |}
        | Add id lemma hints groups =>
            do c <- add c id lemma hints groups;
            match lemma with [] => Ok tt | _ => check_from rest (S i) proof c end
        end
    end.

  (* Checks at most [fuel] steps, up to the first empty lemma. *)
  Definition refute (variables fuel : nat) (proof : source proof_step) :=
    check_from fuel 0 proof
      {| live := {| last_id := inputs; deleted := empty false; lemmas := empty None |};
         occurs := {| indexed := 0; holders := empty [] |};
         values := {| stamp := 1; stamps := empty 0; trail := [] |};
         highest := variables |}.
End Lrat.
