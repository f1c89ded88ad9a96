package cert_test

// This file finds the fewest steps by breadth-first search, straight from the
// definition of a step in docs/certificate-format.md.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// fewestSteps returns the largest int for an unsolvable task.
func fewestSteps(task *sas.Task, semantics cert.Semantics) int {
	executor := sas.NewExecutor(task)
	frontier := []sas.State{executor.Initial()}
	seen := map[string]bool{testkit.Key(frontier[0]): true}
	for steps := 0; len(frontier) > 0; steps++ {
		var next []sas.State
		for _, state := range frontier {
			if state.Holds(task.Goal) {
				return steps
			}
			for _, step := range stepsIn(task, state, semantics) {
				after := state
				for _, operator := range step {
					after = executor.Apply(after, operator)
				}
				if key := testkit.Key(after); !seen[key] {
					seen[key], next = true, append(next, after)
				}
			}
		}
		frontier = next
	}
	return math.MaxInt
}

func stepsIn(task *sas.Task, state sas.State, semantics cert.Semantics) [][]int {
	steps := [][]int{nil}
	for i := range task.Operators {
		a := &task.Operators[i]
		if !a.Applicable(state) {
			continue
		}
		clashes := func(j int) bool {
			return semantics == cert.Sequential || disturbs(a, &task.Operators[j], state) || disturbs(&task.Operators[j], a, state)
		}
		for _, step := range steps {
			if !slices.ContainsFunc(step, clashes) {
				steps = append(steps, append(slices.Clip(step), i))
			}
		}
	}
	return steps
}

func disturbs(a, b *sas.Operator, state sas.State) bool {
	precondition, others := b.AppendPrecondition(nil), outcome(b, state)
	for v, value := range outcome(a, state) {
		contradicts := func(fact sas.Fact) bool { return fact.Var == v && fact.Value != value }
		if other, set := others[v]; set && other != value || slices.ContainsFunc(precondition, contradicts) {
			return true
		}
	}
	for _, written := range a.Effects {
		for _, effect := range b.Effects {
			reads := func(fact sas.Fact) bool { return fact.Var == written.Var }
			undone := func(fact sas.Fact) bool { return reads(fact) && fact.Var == effect.Var && fact.Value != effect.New }
			if slices.ContainsFunc(effect.Conditions, reads) || slices.ContainsFunc(precondition, undone) {
				return true
			}
		}
	}
	return false
}

func outcome(operator *sas.Operator, state sas.State) map[sas.Var]sas.Value {
	values := map[sas.Var]sas.Value{}
	for _, effect := range operator.Effects {
		if state.Holds(effect.Conditions) {
			values[effect.Var] = effect.New
		}
	}
	return values
}
