(* The proved functions as OCaml, for the differential test. Machine integers
   stand in for Coq's numbers; no theorem rests on that. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZInt ZArith.
From Strata Require Import Reference Certificate.

Extract Inlined Constant Nat.eqb => "Int.equal".
Extract Inlined Constant Nat.eq_dec => "Int.equal".
Extract Constant Nat.ltb => "fun (a : int) b -> a < b".
Extract Inlined Constant Z.eqb => "Int.equal".
Extract Inlined Constant Z.of_nat => "Fun.id".

Extraction "proved.ml" well_formed in_fragment is_plan reference_formula decode certificate_formula goal_excluded.
