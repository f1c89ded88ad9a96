(* Writing clauses that introduce variables, and the checker's chains
   (cert/chain.go). Each new variable comes with a gate that says what it stands
   for. Only the proofs look inside a gate. *)

From Strata Require Export Clauses Task.

(* An atom before or after a step, or any other variable of the step by its number. *)
Inductive symbol := Atom (after : bool) (a : fact) | Helper (k : nat).

(* [Given] tells the variable's truth from the state before, and the step's operators. *)
Inductive gate := Given (meaning : state -> list nat -> bool) | AnyOf (inputs : list (literal symbol)).

(* Both lists have the newest first. *)
Record builder := { free : nat; gates : list (nat * gate); emitted : clauses symbol }.

Definition emit (F : clauses symbol) (b : builder) :=
  {| free := free b; gates := gates b; emitted := rev_append F (emitted b) |}.
Definition define (g : gate) (b : builder) :=
  {| free := S (free b); gates := (free b, g) :: gates b; emitted := emitted b |}.
Definition for_all {A} (f : A -> builder -> builder) (l : list A) (b : builder) := fold_left (fun b a => f a b) l b.

Definition max_pending := 3.

Definition implications (pending c : list (literal symbol)) := map (fun p => opposite p :: c) (rev pending).

(* A chain visits items in order. At each, it may say that a clause holds if anything gathered so
   far is true, and then it gathers more. Links keep that linear. [pending] has the newest first. *)
Section Chain.
  Context {Item : Type} (alternatives : Item -> option (list (literal symbol)))
          (gathers : Item -> list (literal symbol)).

  Fixpoint chain (items : list Item) (pending : list (literal symbol)) (b : builder) :=
    match items with
    | [] => b
    | x :: rest =>
        match alternatives x with
        | None => chain rest (rev_append (gathers x) pending) b
        | Some c =>
            if max_pending <? length pending then
              let link := yes (Helper (free b)) in
              chain rest (rev_append (gathers x) [link])
                    (emit (implications [link] c) (emit (implications pending [link]) (define (AnyOf pending) b)))
            else chain rest (rev_append (gathers x) pending) (emit (implications pending c) b)
        end
    end.
End Chain.

Definition at_most_one {Item} (literal_of : Item -> literal symbol) (others items : list Item) :=
  chain (fun x => Some [opposite (literal_of x)]) (fun x => [literal_of x]) items (rev (map literal_of others)).

(** * Gates stay *)

Lemma chain_grows {Item} alternatives gathers (items : list Item) :
  forall pending b, incl (gates b) (gates (chain alternatives gathers items pending b)).
Proof.
  induction items as [|x items IH]; intros pending b g Hg; [easy|]. cbn [chain].
  destruct (alternatives x); [destruct (_ <? _)|]; apply IH; simpl; auto.
Qed.

Lemma for_all_grows {A} (f : A -> builder -> builder) l g :
  (forall a b, In g (gates b) -> In g (gates (f a b))) -> forall b, In g (gates b) -> In g (gates (for_all f l b)).
Proof. intros H. apply (fold_left_keeps (fun b => In g (gates b))). auto. Qed.

(** * The clauses are true if each variable equals its gate *)

Definition gate_value (s : state) (step : list nat) (m : symbol -> bool) (g : gate) :=
  match g with Given meaning => meaning s step | AnyOf inputs => existsb (value m) inputs end.

Section Sound.
  Variables (s : state) (step : list nat) (m : symbol -> bool).
  Notation any := (existsb (value m)).

  Definition follows (gs : list (nat * gate)) := forall k g, In (k, g) gs -> m (Helper k) = gate_value s step m g.

  (* The writer keeps the gates, and adds only true clauses provided that P holds. *)
  Definition sound_if (P : Prop) (before after : builder) :=
    follows (gates after) ->
    follows (gates before) /\ (P -> satisfies m (emitted before) -> satisfies m (emitted after)).

  Definition sound (writer : builder -> builder) := forall b, sound_if True b (writer b).

  Lemma satisfies_emit F b : satisfies m F -> satisfies m (emitted b) -> satisfies m (emitted (emit F b)).
  Proof. intros HF Hb c [|]%in_rev_append; auto. Qed.

  Lemma emit_sound F : satisfies m F -> sound (emit F).
  Proof. intros HF b H. split; auto using satisfies_emit. Qed.

  Lemma sound_trans a b c : sound_if True a b -> sound_if True b c -> sound_if True a c.
  Proof. intros Hab Hbc [[Ha H1]%Hab H2]%Hbc. auto. Qed.

  Lemma then_sound f g : sound f -> sound g -> sound (fun b => g (f b)).
  Proof. intros Hf Hg b. apply (sound_trans _ (f b)); auto. Qed.

  Lemma for_all_sound {A} (f : A -> builder -> builder) l : (forall a, In a l -> sound (f a)) -> sound (for_all f l).
  Proof.
    induction l as [|a l IH]; intros H; [now intros b|].
    apply (then_sound (f a) (for_all f l)); auto using in_eq, in_cons.
  Qed.

  Lemma implications_satisfied pending c : (any pending = true -> any c = true) -> satisfies m (implications pending c).
  Proof.
    intros H. apply satisfies_map. intros p Hp%in_rev. cbn [existsb]. rewrite value_opposite.
    destruct (value m p) eqn:E; [|easy]. now apply H, (existsb_intro _ _ p).
  Qed.

  Lemma any_rev_append k l : any (rev_append k l) = any k || any l.
  Proof.
    revert l. induction k as [|a k IH]; intros l; simpl; [easy|]. rewrite IH. simpl. now destruct (value m a), (any k).
  Qed.

  Section Items.
    Context {Item : Type} (alternatives : Item -> option (list (literal symbol)))
            (gathers : Item -> list (literal symbol)).

    (* The item's clause is true if one of the literals is. *)
    Definition answers (gathered : list (literal symbol)) (x : Item) :=
      forall c, alternatives x = Some c -> any gathered = true -> any c = true.

    Lemma chain_sound_if items :
      NoDup items -> (forall x y, In x items -> In y items -> x <> y -> answers (gathers x) y) ->
      forall pending b, sound_if (forall y, In y items -> answers pending y)
                                 b (chain alternatives gathers items pending b).
    Proof.
      induction 1 as [|x items Hnew _ IH]; intros Hitems pending b; [easy|].
      specialize (IH (fun x y Hx Hy => Hitems x y (in_cons _ _ _ Hx) (in_cons _ _ _ Hy))).
      assert (Hmore : forall same, any same = any pending -> (forall y, In y (x :: items) -> answers pending y) ->
                                   forall y, In y items -> answers (rev_append (gathers x) same) y).
      { intros same E H y Hy c Hc. rewrite any_rev_append, E. intros [|]%orb_prop; [apply (Hitems x y)|apply (H y)];
          simpl; auto; congruence. }
      cbn [chain]. destruct (alternatives x) as [c|] eqn:Hc; [destruct (_ <? _)|]; intros [Hgates H]%IH.
      - split; [intros k g Hg; now apply Hgates; right|]. intros Hanswers Hb.
        assert (Hlink : any [yes (Helper (free b))] = any pending).
        { cbn [existsb]. now rewrite orb_false_r, value_yes, (Hgates _ _ (in_eq _ _)). }
        apply H; [auto|]. repeat apply satisfies_emit; try apply implications_satisfied; rewrite ?Hlink; try easy.
        apply (Hanswers x (in_eq _ _) c Hc).
      - split; [easy|]. intros Hanswers Hb. apply H; [auto|].
        apply satisfies_emit; [apply implications_satisfied, (Hanswers x (in_eq _ _) c Hc)|easy].
      - auto.
    Qed.

    Theorem chain_sound items pending :
      NoDup items -> (forall x y, In x items -> In y items -> x <> y -> answers (gathers x) y) ->
      (forall y, In y items -> answers pending y) -> sound (chain alternatives gathers items pending).
    Proof. intros Hset Hitems Hpending b [Hb H]%(chain_sound_if _ Hset Hitems). auto. Qed.
  End Items.

  Theorem at_most_one_sound {Item} (f : Item -> literal symbol) others l :
    NoDup l -> (forall a, In a others -> ~ In a l) ->
    (forall a b, In a (others ++ l) -> In b l -> value m (f a) = true -> value m (f b) = true -> a = b) ->
    sound (at_most_one f others l).
  Proof.
    intros Hl Hothers Hone. apply chain_sound; [easy| |].
    - intros a b Ha Hb Hne c [= <-]. cbn [existsb]. rewrite value_opposite, !orb_false_r. intros Ea.
      destruct (value m (f b)) eqn:Eb; [|easy]. destruct Hne. auto using in_or_app.
    - intros b Hb c [= <-] (p & (a & <- & Ha)%in_rev%in_map_iff & Ea)%existsb_exists. cbn [existsb].
      rewrite value_opposite. destruct (value m (f b)) eqn:Eb; [|easy].
      destruct (Hothers a Ha). rewrite (Hone a b); auto using in_or_app.
  Qed.
End Sound.

(** * Gates that read only earlier variables have a solution *)

Definition reads_below (k : nat) (g : gate) :=
  match g with
  | Given _ => true
  | AnyOf inputs => forallb (fun l => match snd l with Helper j => j <? k | _ => true end) inputs
  end.

Fixpoint ordered (limit : nat) (gs : list (nat * gate)) :=
  match gs with
  | [] => true
  | (k, g) :: older => (k <? limit) && reads_below k g && ordered k older
  end.

Section Solve.
  Variables (s : state) (step : list nat) (atom : bool -> fact -> bool).

  Fixpoint solution (gs : list (nat * gate)) (x : symbol) :=
    match x, gs with
    | Atom after a, _ => atom after a
    | Helper j, (k, g) :: older => if j =? k then gate_value s step (solution older) g else solution older x
    | Helper _, [] => false
    end.

  Lemma solution_atom gs after a : solution gs (Atom after a) = atom after a.
  Proof. now destruct gs. Qed.

  Lemma ordered_below gs : forall limit k g, ordered limit gs = true -> In (k, g) gs ->
    k < limit /\ reads_below k g = true.
  Proof.
    induction gs as [|[j h] gs IH]; [easy|]. simpl. intros limit k g [[Hj%Nat.ltb_lt Hh]%andb_prop Hgs]%andb_prop.
    intros [[= <- <-]|[]%(IH _ _ _ Hgs)]; split; easy || lia.
  Qed.

  Theorem solution_follows gs : forall limit, ordered limit gs = true -> follows s step (solution gs) gs.
  Proof.
    induction gs as [|[j h] gs IH]; [easy|]. intros limit [[_ Hh]%andb_prop Hgs]%andb_prop.
    assert (Hsame : forall k g, k <= j -> reads_below k g = true ->
                                gate_value s step (solution ((j, h) :: gs)) g = gate_value s step (solution gs) g).
    { intros k [|inputs] Hk; [easy|]. cbn [gate_value reads_below].
      induction inputs as [|[sign x] inputs IHinputs]; [easy|]. cbn [existsb forallb snd].
      intros [Hx ->%IHinputs]%andb_prop. f_equal. unfold value. cbn [fst snd].
      destruct x as [|i]; [now rewrite !solution_atom|].
      apply Nat.ltb_lt in Hx. simpl. now destruct (Nat.eqb_spec i j); [lia|]. }
    intros k g [[= <- <-]|Hg].
    - rewrite (Hsame j) by easy. simpl. now rewrite Nat.eqb_refl.
    - destruct (ordered_below _ _ _ _ Hgs Hg) as [Hk Hreads]. rewrite (Hsame k), <- (IH _ Hgs _ _ Hg) by (easy || lia).
      simpl. now destruct (Nat.eqb_spec k j); [lia|].
  Qed.
End Solve.
