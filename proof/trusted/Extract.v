(* Every extraction directive. No standard set of them is loaded. *)

From Coq Require Extraction.
From Strata Require Import Theorems.

Extract Inductive bool => "bool" ["true" "false"].
Extract Inductive sumbool => "bool" ["true" "false"].
Extract Inductive unit => "unit" ["()"].
Extract Inductive option => "option" ["Some" "None"].
Extract Inductive prod => "( * )" [""].
Extract Inductive list => "list" ["[]" "( :: )"].
Extract Inlined Constant andb => "(&&)".
Extract Inlined Constant orb => "(||)".
Extraction Inline negb fst snd.

Extract Inductive nat => "Native.nat" ["Native.zero" "Native.succ"] "Native.case".
Extract Inlined Constant Init.Nat.add => "Native.add".
Extract Inlined Constant Init.Nat.sub => "Native.sub".
Extract Inlined Constant Init.Nat.mul => "Native.mul".
Extract Inlined Constant Nat.mul => "Native.mul".
Extract Inlined Constant Nat.div => "Native.div".
Extract Inlined Constant Nat.modulo => "Native.modulo".
Extract Inlined Constant Nat.even => "Native.even".
Extract Inlined Constant Nat.min => "Native.min".
Extract Inlined Constant Nat.max => "Native.max".
Extract Inlined Constant Nat.eqb => "Native.equal".
Extract Inlined Constant Nat.eq_dec => "Native.equal".
Extract Inlined Constant Nat.leb => "Native.at_most".
Extract Inlined Constant Nat.ltb => "Native.below".

Extract Inlined Constant length => "Native.length".
Extract Inlined Constant app => "Native.append".
Extract Inlined Constant map => "Native.map".
Extract Inlined Constant seq => "Native.seq".
Extract Inlined Constant rev => "List.rev".
Extract Inlined Constant filter => "List.filter".
Extract Inlined Constant flat_map => "List.concat_map".
Extract Inlined Constant concat => "(List.concat_map Fun.id)".

Extract Inlined Constant cache => "Native.cache".
Extract Inlined Constant lookup => "Native.lookup".
Extract Inlined Constant vector => "Native.Vector.t".
Extract Inlined Constant tabulate => "Native.Vector.tabulate".
Extract Inlined Constant item => "Native.Vector.item".
Extract Constant source "'a" => "'a Native.Source.t".
Extract Inlined Constant take => "Native.Source.take".
Extract Constant table "'a" => "'a Native.table".
Extract Inlined Constant empty => "Native.empty".
Extract Inlined Constant get => "Native.get".
Extract Inlined Constant set => "Native.set".
Extract Inlined Constant bits => "Native.bits".
Extract Inlined Constant blank => "Native.blank".
Extract Inlined Constant has => "Native.has".
Extract Inlined Constant minus => "Native.minus".
Extract Inlined Constant members => "Native.members".
Extract Inlined Constant same => "Native.same".
Extract Inlined Constant edit => "Native.edit".

Extraction "proved.ml" encode decode validate verify.
