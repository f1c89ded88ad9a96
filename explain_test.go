package strata_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// propositional returns a task over binary variables, as such and in PDDL.
func propositional(seed uint64) (*sas.Task, string) {
	const atoms = 7
	random, task := rand.New(rand.NewPCG(seed, 17)), &sas.Task{}
	var text, init strings.Builder
	facts := func(count int) (facts []sas.Fact, text string) {
		for _, v := range random.Perm(atoms)[:count] {
			facts = append(facts, sas.Fact{Var: sas.Var(v), Value: min(sas.Value(random.IntN(3)), 1)})
			text += " " + task.Variables[v].Values[facts[len(facts)-1].Value]
		}
		return facts, text
	}
	text.WriteString("(define (domain d) (:predicates")
	for v := range atoms {
		atom := fmt.Sprintf("(p%d)", v)
		task.Variables = append(task.Variables, sas.Variable{AxiomLayer: sas.NotDerived, Values: []string{"(not " + atom + ")", atom}})
		if task.Init = append(task.Init, sas.Value(random.IntN(3)/2)); task.Init[v] == 1 {
			init.WriteString(atom)
		}
		text.WriteString(atom)
	}
	text.WriteString(")")
	for i := range 3 + random.IntN(6) {
		needs, precondition := facts(1 + random.IntN(3))
		changes, _ := facts(1 + random.IntN(3))
		o, effects := sas.Operator{Name: fmt.Sprint("a", i), Prevail: needs}, ""
		for _, change := range changes {
			conditions, condition := facts(random.IntN(5) / 4)
			o.Effects = append(o.Effects, sas.Effect{Conditions: conditions, Var: change.Var, Old: sas.Any, New: change.Value})
			if literal := task.Variables[change.Var].Values[change.Value]; conditions == nil {
				effects += literal
			} else {
				effects += "(when" + condition + literal + ")"
			}
		}
		task.Operators = append(task.Operators, o)
		fmt.Fprintf(&text, "(:action %s :precondition (and%s) :effect (and %s))\n", o.Name, precondition, effects)
	}
	var goal string
	task.Goal, goal = facts(1 + random.IntN(4))
	return task, fmt.Sprintf("%s) (define (problem p) (:domain d) (:init %s) (:goal (and%s)))", &text, &init, goal)
}

// A judge checks an explanation by brute force, on a task whose values have the names that it uses.
type judge struct {
	*sas.Task
	seen map[string]int
}

func (j judge) facts(names ...string) (facts []sas.Fact) {
	for _, name := range names {
		for v, variable := range j.Variables {
			if value := slices.Index(variable.Values, name); value >= 0 {
				facts = append(facts, sas.Fact{Var: sas.Var(v), Value: sas.Value(value)})
			}
		}
	}
	return facts
}

func (j judge) variant(init []sas.Value, goal []sas.Fact) *sas.Task {
	task := *j.Task
	task.Init, task.Goal = init, goal
	return &task
}

func (j judge) solvable(init []sas.Value, goal []sas.Fact) bool {
	_, solvable := testkit.ShortestPlan(j.variant(init, goal))
	return solvable
}

func (j judge) replay(init []sas.Value, goal []sas.Fact, actions []string) error {
	var plan sas.Plan
	for _, action := range actions {
		plan = append(plan, slices.IndexFunc(j.Operators, func(o sas.Operator) bool { return "("+o.Name+")" == action }))
	}
	_, err := j.variant(init, goal).Replay(plan)
	return err
}

// suffices reports whether so many changes from some variable on give a plan, and make no goal true.
func (j judge) suffices(init []sas.Value, from, changes int) bool {
	if changes == 0 {
		return j.solvable(init, j.Goal)
	}
	for v := from; v < len(init); v++ {
		for value := range sas.Value(len(j.Variables[v].Values)) {
			other := slices.Clone(init)
			other[v] = value
			if value != init[v] && !j.Variables[v].Derived() && !slices.Contains(j.Goal, sas.Fact{Var: sas.Var(v), Value: value}) && j.suffices(other, v+1, changes-1) {
				return true
			}
		}
	}
	return false
}

func (j judge) checkGoals(e strata.Explanation) error {
	conflict, most := j.facts(e.Conflict...), 0
	for subset := range 1 << len(j.Goal) {
		goals := slices.DeleteFunc(slices.Clone(j.Goal), func(goal sas.Fact) bool { return subset>>slices.Index(j.Goal, goal)&1 == 0 })
		solvable := j.solvable(j.Init, goals)
		if solvable {
			most = max(most, bits.OnesCount(uint(subset)))
		}
		if inConflict := !slices.ContainsFunc(goals, func(goal sas.Fact) bool { return !slices.Contains(conflict, goal) }); inConflict && solvable == (len(goals) == len(conflict)) {
			return fmt.Errorf("%q is no minimal conflict", e.Conflict)
		}
	}
	if j.seen[fmt.Sprint("a conflict of ", len(conflict))]++; len(e.Reached) != most || len(e.Reached)+len(e.Missed) != len(j.Goal) {
		return fmt.Errorf("%q are reached, but %d can be", e.Reached, most)
	}
	return j.replay(j.Init, j.facts(e.Reached...), e.PartialPlan)
}

func (j judge) checkRepairs(e strata.Explanation) error {
	least, first := 1, true
	for least <= len(j.Init) && !j.suffices(j.Init, 0, least) {
		least++
	}
	for _, s := range e.Suggestions {
		init, changes, makesGoal := slices.Clone(j.Init), 0, false
		for _, fact := range j.facts(s.Remove...) {
			init[fact.Var] = 0
		}
		for _, fact := range j.facts(s.Add...) {
			init[fact.Var] = fact.Value
		}
		for v, value := range init {
			if value != j.Init[v] {
				changes, makesGoal = changes+1, makesGoal || slices.Contains(j.Goal, sas.Fact{Var: sas.Var(v), Value: value})
			}
		}
		if changes == 0 {
			j.seen["a change to the domain"]++
			continue
		} else if err := j.replay(init, j.Goal, s.Plan); err != nil {
			return fmt.Errorf("%s: %w", s.Text, err)
		} else if first && least <= len(j.Init) && (makesGoal || changes != least) {
			return fmt.Errorf("the first repair is %q, but the best has %d changes", s.Text, least)
		}
		j.seen[fmt.Sprint("a repair of ", changes, " ", makesGoal)]++
		first = false
	}
	if first && (len(j.Axioms) == 0 || least <= len(j.Init)) {
		return fmt.Errorf("there is no repair")
	}
	return nil
}

func parse(t *testing.T, text string) *strata.Task {
	parsed, _, err := pddl.Parse(t.Context(), pddl.File{Name: "task", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return strata.FromPDDL(parsed)
}

func TestExplanationsAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(700) {
		model, text := propositional(seed)
		task := parse(t, text)
		if seed%2 == 1 {
			model, text = testkit.AnyTask(seed), "a finite-domain task"
			for v := range model.Variables {
				for value := range model.Variables[v].Values {
					model.Variables[v].Values[value] = fmt.Sprint(v, "=", value)
				}
			}
			for i := range model.Operators {
				model.Operators[i].Name = fmt.Sprint("a", i)
			}
			task, _ = strata.FromSAS(model)
		}
		j := judge{model, seen}
		e, err := task.Explain(t.Context(), strata.Options{})
		switch solvable := j.solvable(model.Init, model.Goal); {
		case err != nil:
		case solvable != (e.Result.Status == strata.Solved) || !solvable && (!e.MinimalConflict || !e.MostGoals || !e.SmallestRepair):
			err = fmt.Errorf("the explanation is %+v", e)
		case !solvable:
			if err = j.checkGoals(e); err == nil {
				err = j.checkRepairs(e)
			}
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
	}
	for _, what := range []string{"a conflict of 1", "a conflict of 2", "a repair of 1 false", "a repair of 2 false", "a repair of 2 true", "a change to the domain"} {
		if seen[what] < 5 {
			t.Errorf("%q came up only %d times", what, seen[what])
		}
	}
}

// The two ways have the same precondition and effect, so a plain grounding keeps only one.
func TestAnEqualActionStandsInForAForbiddenOne(t *testing.T) {
	const text = `(define (domain d) (:predicates (way ?w) (there) (open) (inside)) (:functions (fuel))
		(:action go :parameters (?w) :precondition (and (way ?w) %s) :effect (and (there) %s))
		(:action enter :precondition (and (there) (open)) :effect (inside)))
		(define (problem p) (:domain d) (:objects a b) (:init (way a) (way b) (= (fuel) 1)) (:goal (there)))`
	for _, fuel := range [][]any{{"", ""}, {"(> (fuel) 0)", "(decrease (fuel) 1)"}} {
		for forbidden, other := range map[string]string{"(go a)": "(go b)", "(go b)": "(go a)"} {
			r := strata.NewReplanner(parse(t, fmt.Sprintf(text, fuel...)))
			if err := r.Forbid(t.Context(), []string{forbidden}); err != nil {
				t.Fatal(err)
			}
			if e, err := r.Explain(t.Context(), strata.Options{}); err != nil || !slices.Equal(e.Result.Plan, []string{other}) {
				t.Errorf("%v without %s: got %+v, %v", fuel, forbidden, e, err)
			}
			if err := r.SetGoal(t.Context(), "(and (there) (inside))"); err != nil {
				t.Fatal(err)
			}
			e, err := r.Explain(t.Context(), strata.Options{})
			if err != nil || !slices.Equal(e.Reached, []string{"(there)"}) || len(e.Suggestions) == 0 || !slices.Equal(e.Suggestions[0].Add, []string{"(open)"}) {
				t.Errorf("%v without %s, and with a shut door: got %+v, %v", fuel, forbidden, e, err)
			}
		}
	}
}

func TestEachSlipIsNamed(t *testing.T) {
	var courier string
	for _, name := range []string{"p01", "domain"} {
		text, err := os.ReadFile("testdata/tasks/courier/" + name + ".pddl")
		if err != nil {
			t.Fatal(err)
		}
		courier += string(text)
	}
	const vault = `(define (domain vault) (:predicates (open ?d) (key ?d) (barred ?d) (inside ?d) (coin) (tea) (cake) (fed))
		(:action unlock :parameters (?d) :precondition (key ?d) :effect (open ?d))
		(:action enter :parameters (?d) :precondition (and (open ?d) (not (barred ?d))) :effect (inside ?d))
		(:action tea :precondition (coin) :effect (and (tea) (not (coin))))
		(:action cake :precondition (coin) :effect (and (cake) (not (coin))))
		(:action dine :precondition (and (tea) (cake)) :effect (fed)))
		(define (problem p) (:domain vault) (:objects a b c) (:init (coin) (open a) (open b) (key c)) (:goal (forall (?d) (inside ?d))))`
	for _, c := range []struct{ task, old, slip, reason, first string }{
		{courier, " (road shop home)", "", `task:4: (road shop home) is not in :init, and no action adds "road"; (road home shop) is there`, "add (road shop home) to"},
		{courier, "(parked van depot)", "", `is not in :init, nor is any other "parked" of van`, "add (parked van "},
		{courier, "(lies book shop)", "(lies shop book)", "task:5: (lies book shop) is not in :init; (lies shop book) is there, with the arguments swapped", "add (lies book shop)"},
		{courier, "van - van", "van - train", "task:3: van is of type train; should it be of type van?", "declare van with the type van"},
		{courier, "(aboard ?x ?v)))", "))", `no action adds "aboard"; is (aboard ?x ?v) missing from the effect of collect?`, "add (aboard ?x ?v) to the effect of collect"},
		{courier, " (parked ?v ?to)", "", "is (parked ?v ?to) missing from the effect of drive?", "add (parked ?v ?to) to the effect of drive"},
		{vault, "(key c)", "", "it needs (inside c)\n  task:3: (enter c) would achieve that, but needs (open c)\n  task:2: (unlock c) would achieve that, but needs (key c)", "add (key c)"},
		{vault, "(coin) (open a)", "(barred b) (open a)", `(barred b) is in :init, and no action deletes "barred"`, "remove (barred b)"},
		{vault, "(forall (?d) (inside ?d))", "(fed)", "(dine) would achieve it, but needs (tea) and (cake), which exclude each other", "add (tea)"},
		{vault, "(forall (?d) (inside ?d))", "(and (tea) (cake))", "the goals (tea) and (cake) exclude each other", "add (tea)"},
	} {
		task := parse(t, strings.Replace(c.task, c.old, c.slip, 1))
		result, err := task.Plan(t.Context(), strata.Options{})
		if err != nil || !strings.Contains(result.Reason, c.reason) {
			t.Errorf("%s for %s: the reason is %q (%v), want %q in it", c.slip, c.old, result.Reason, err, c.reason)
		}
		e, err := task.Explain(t.Context(), strata.Options{})
		if err != nil || len(e.Suggestions) == 0 || !strings.Contains(e.Suggestions[0].Text, c.first) {
			t.Errorf("%s for %s: the suggestions are %q (%v), want %q first", c.slip, c.old, e.Suggestions, err, c.first)
		}
	}
}
