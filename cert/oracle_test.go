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
	var operators []*sas.Operator
	for _, operator := range task.Operators {
		operators = append(operators, withoutIdleConditions(task, operator))
	}
	frontier := []sas.State{executor.Initial()}
	seen := map[string]bool{testkit.Key(frontier[0]): true}
	for steps := 0; len(frontier) > 0; steps++ {
		var next []sas.State
		for _, state := range frontier {
			if state.Holds(task.Goal) {
				return steps
			}
			for _, step := range stepsIn(operators, state, semantics) {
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

func stepsIn(operators []*sas.Operator, state sas.State, semantics cert.Semantics) [][]int {
	steps := [][]int{nil}
	for i, a := range operators {
		if !a.Applicable(state) {
			continue
		}
		clashes := func(j int) bool {
			return semantics == cert.Sequential || disturbs(a, operators[j], state) || disturbs(operators[j], a, state)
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
	read, others := b.AppendPrecondition(nil), outcome(b, state)
	for _, effect := range b.Effects {
		read = append(read, effect.Conditions...)
	}
	for v, value := range outcome(a, state) {
		other, set := others[v]
		if set && other != value || value != state[v] && slices.ContainsFunc(read, func(fact sas.Fact) bool { return fact.Var == v }) {
			return true
		}
	}
	return false
}

// withoutIdleConditions returns the operator as steps see it.
func withoutIdleConditions(task *sas.Task, operator sas.Operator) *sas.Operator {
	count := map[sas.Var]int{}
	for _, effect := range operator.Effects {
		count[effect.Var]++
	}
	operator.Effects = slices.Clone(operator.Effects)
	for i, effect := range operator.Effects {
		if count[effect.Var] == 1 && len(task.Variables[effect.Var].Values) == 2 {
			idle := func(fact sas.Fact) bool { return fact == sas.Fact{Var: effect.Var, Value: 1 - effect.New} }
			operator.Effects[i].Conditions = slices.DeleteFunc(slices.Clone(effect.Conditions), idle)
		}
	}
	return &operator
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

// isTrue decides a claim by brute force.
func isTrue(task *sas.Task, claim cert.Claim) bool {
	plan, solvable := testkit.ShortestPlan(task)
	least := int64(len(plan))
	switch claim.Measure {
	case cert.Cost:
		_, least, _ = testkit.CheapestPlan(task)
	case cert.Steps:
		least = int64(fewestSteps(task, cert.Forall))
	}
	switch claim.Kind {
	case cert.NoPlanWithin:
		return fewestSteps(task, claim.Semantics) > claim.Horizon
	case cert.NoPlanBelow:
		return !solvable || least >= claim.Bound
	case cert.Optimal:
		return solvable && least == claim.Bound
	}
	return !solvable
}
