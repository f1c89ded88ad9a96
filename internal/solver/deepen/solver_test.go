package deepen_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

const longest = 8

// fewestSteps searches breadth-first over steps: sets of operators, taken in the
// given order, that are all applicable before the step and pairwise allowed.
func fewestSteps(task *sas.Task, order []int, allowed func(earlier, later *sas.Operator) bool) int {
	executor := sas.NewExecutor(task)
	frontier, seen := []sas.State{executor.Initial()}, map[string]bool{}
	for steps := 0; steps <= longest; steps++ {
		var next []sas.State
		for _, before := range frontier {
			if before.Holds(task.Goal) {
				return steps
			}
			var extend func(state sas.State, chosen, rest []int)
			extend = func(state sas.State, chosen, rest []int) {
				if key := testkit.Key(state); !seen[key] {
					seen[key], next = true, append(next, state)
				}
				for k, i := range rest {
					clashes := func(j int) bool { return !allowed(&task.Operators[j], &task.Operators[i]) }
					if task.Operators[i].Applicable(before) && !slices.ContainsFunc(chosen, clashes) {
						extend(executor.Apply(state, i), append(slices.Clip(chosen), i), rest[k+1:])
					}
				}
			}
			extend(before, nil, order)
		}
		frontier = next
	}
	return longest + 1
}

// leavesAlone reports whether a's effects agree with b's and keep b's
// precondition. An effect that sets the value that it requires is no effect.
func leavesAlone(a, b *sas.Operator) bool {
	kept := b.AppendPrecondition(nil)
	for _, effect := range b.Effects {
		if !slices.Contains(kept, sas.Fact{Var: effect.Var, Value: effect.New}) && slices.ContainsFunc(a.Effects, func(e sas.Effect) bool {
			return e.Var == effect.Var && e.New != effect.New && !slices.Contains(a.AppendPrecondition(nil), sas.Fact{Var: e.Var, Value: e.New})
		}) {
			return false
		}
	}
	return !slices.ContainsFunc(a.Effects, func(e sas.Effect) bool {
		return slices.ContainsFunc(kept, func(f sas.Fact) bool { return f.Var == e.Var && f.Value != e.New })
	})
}

// allOperators lists them in a template's order of execution, or else in the task's.
func allOperators(task *sas.Task, template *encode.Template) (order []int) {
	if template != nil {
		return template.Operators(template.Steps(template.Layer(), 1, func(sat.Lit) bool { return true }))[0]
	}
	for i := range task.Operators {
		order = append(order, i)
	}
	return order
}

func anyPair(_, _ *sas.Operator) bool { return true }

// strangers allows operators that mention no variable in common, and no derived one.
func strangers(task *sas.Task) func(a, b *sas.Operator) bool {
	mentions := func(o *sas.Operator) []sas.Fact {
		facts := slices.Clone(o.Prevail)
		for _, effect := range o.Effects {
			facts = append(append(facts, effect.Conditions...), sas.Fact{Var: effect.Var})
		}
		return facts
	}
	return func(a, b *sas.Operator) bool {
		return len(task.Axioms) == 0 && !slices.ContainsFunc(mentions(a), func(f sas.Fact) bool {
			return slices.ContainsFunc(mentions(b), func(g sas.Fact) bool { return f.Var == g.Var })
		})
	}
}

// fewestByDefinition returns the least horizon with a plan, for a task without
// conditional effects and axioms unless the encoding is sequential.
func fewestByDefinition(task *sas.Task, template *encode.Template, encoding encode.Encoding) int {
	order := allOperators(task, nil)
	switch encoding {
	case encode.Sequential:
		return fewestSteps(task, order, func(_, _ *sas.Operator) bool { return false })
	case encode.Exists:
		return fewestSteps(task, allOperators(task, template), leavesAlone)
	default:
		return fewestSteps(task, order, func(a, b *sas.Operator) bool { return leavesAlone(a, b) && leavesAlone(b, a) })
	}
}

// fewestBySolver asks for the horizons in random order, and replays every plan.
func fewestBySolver(t *testing.T, task *sas.Task, solver *deepen.Solver, encoding encode.Encoding, seed uint64) int {
	t.Helper()
	solved, refuted := longest+1, -1
	for _, horizon := range rand.New(rand.NewPCG(seed, 0)).Perm(longest + 1) {
		status, err := solver.Solve(t.Context(), horizon, sat.Unlimited)
		if err != nil {
			t.Fatal(err)
		}
		if status == sat.Unsatisfiable {
			refuted = max(refuted, horizon)
			continue
		}
		solved = min(solved, horizon)
		steps := solver.Steps()
		if _, err := task.Replay(slices.Concat(steps...)); err != nil {
			t.Fatalf("seed %d, %v, horizon %d: %v", seed, encoding, horizon, err)
		}
		for _, step := range steps {
			slices.Reverse(step)
		}
		if _, err := task.Replay(slices.Concat(steps...)); err != nil && encoding != encode.Exists {
			t.Fatalf("seed %d, %v, horizon %d, steps reversed: %v", seed, encoding, horizon, err)
		}
	}
	if solved != refuted+1 {
		t.Fatalf("seed %d, %v: a plan at %d but none at %d", seed, encoding, solved, refuted)
	}
	return solved
}

func TestEncodingsAgreeWithBreadthFirstSearch(t *testing.T) {
	parallel := map[encode.Encoding]int{}
	for seed := range uint64(2400) {
		features := testkit.Features{ConditionalEffects: seed%6 >= 4, Axioms: seed%6 == 3 || seed%6 == 5}
		plain := features == testkit.Features{}
		task := testkit.RandomTask(seed, features)
		sequential := fewestByDefinition(task, nil, encode.Sequential)
		for _, encoding := range []encode.Encoding{encode.Sequential, encode.Forall, encode.Exists, encode.Plain} {
			template, err := encode.Compile(t.Context(), task, encoding)
			if err != nil && encoding == encode.Plain {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			got := fewestBySolver(t, task, deepen.New(template, deepen.Options{}), encoding, seed)
			spelledOut := fewestBySolver(t, task, deepen.New(template, deepen.Options{Backend: cdcl.New()}), encoding, seed)
			// With conditional effects or axioms an encoding may keep more actions apart than
			// it must, but never those that touch nothing in common.
			least, most := fewestSteps(task, allOperators(task, template), anyPair), fewestSteps(task, allOperators(task, nil), strangers(task))
			if plain || encoding == encode.Sequential {
				least = fewestByDefinition(task, template, encoding)
				most = least
			}
			if got < least || got > most || spelledOut != got {
				t.Fatalf("seed %d, %v: %d steps, and %d without chains; want %d to %d", seed, encoding, got, spelledOut, least, most)
			}
			if got < sequential {
				parallel[encoding]++
			}
		}
	}
	if parallel[encode.Forall] < 10 || parallel[encode.Exists] <= parallel[encode.Forall] {
		t.Errorf("too few tasks gain from parallel steps to mean much: %v", parallel)
	}
}

func TestAnEndedContextStopsTheGrowth(t *testing.T) {
	template, err := encode.Compile(t.Context(), deliveries(2, 5, 5), encode.Exists)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	solver, before := deepen.New(template, deepen.Options{}), liveHeap()
	if _, err := solver.Solve(ctx, 200_000, sat.Unlimited); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
	if grown := liveHeap() - before; grown > 1e6 {
		t.Errorf("the solver grew by %.0f bytes", grown)
	}
	if status, err := solver.Solve(t.Context(), 20, sat.Unlimited); status != sat.Satisfiable {
		t.Errorf("afterwards: %v, error %v", status, err)
	}
}

// countingSolver calls a function with the number of each clause that it gets.
type countingSolver struct {
	sat.Solver
	clauses int
	onAdd   func(clauses int)
}

func (c *countingSolver) Add(clause ...sat.Lit) {
	c.clauses++
	c.onAdd(c.clauses)
	c.Solver.Add(clause...)
}

// One layer of the reference encoding is quadratic in the operators.
func TestALayerCanBeCutShortAndFinishedLater(t *testing.T) {
	template, err := encode.Compile(t.Context(), deliveries(2, 8, 4), encode.Plain)
	if err != nil {
		t.Fatal(err)
	}
	whole := 0
	for range template.Layer().Clauses {
		whole++
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	backend := &countingSolver{Solver: cdcl.New(), onAdd: func(clauses int) {
		if clauses == 1000 {
			cancel()
		}
	}}
	solver := deepen.New(template, deepen.Options{Backend: backend})
	if _, err := solver.Solve(ctx, 1, sat.Unlimited); !errors.Is(err, context.Canceled) || backend.clauses >= whole {
		t.Errorf("got error %v after %d of %d clauses", err, backend.clauses, whole)
	}
	for horizon, want := range map[int]sat.Status{1: sat.Unsatisfiable, 12: sat.Satisfiable} {
		if status, err := solver.Solve(t.Context(), horizon, sat.Unlimited); status != want {
			t.Errorf("afterwards, at horizon %d: %v, error %v", horizon, status, err)
		}
	}
}
