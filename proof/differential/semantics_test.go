package differential

// These tests tie Task.v, which the theorems are stated in, to package sas.

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// disturb changes one part of the task, which may or may not stay well formed.
func (s sample) disturb() {
	task := s.task
	fact := s.facts(1)[0]
	switch s.IntN(4) {
	case 0:
		fact.Value = sas.Value(len(task.Variables[fact.Var].Values))
	case 1:
		fact.Var = sas.Var(len(task.Variables))
	}
	effect := sas.Effect{Old: sas.Any}
	operator := sas.Operator{Name: "added"}
	switch s.IntN(8) {
	case 0:
		task.Init[s.IntN(len(task.Init))] = fact.Value
	case 1:
		task.Init = append(task.Init, 0)[:s.IntN(len(task.Init)+2)]
	case 2:
		task.Goal = append(task.Goal, fact)
	case 3:
		operator.Prevail = []sas.Fact{fact}
	case 4:
		effect.Conditions = []sas.Fact{fact}
	case 5:
		effect.Var, effect.Old = fact.Var, fact.Value
	case 6:
		effect.Var, effect.New = fact.Var, fact.Value
	case 7:
		operator.Effects = []sas.Effect{{Conditions: s.facts(s.IntN(2)), Var: fact.Var, Old: sas.Any}}
	}
	operator.Effects = append(operator.Effects, effect)
	task.Operators = append(task.Operators, operator)
}

func TestWellFormedness(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		if err := s.task.Validate(); err != nil || !o.agrees("well-formed", s.task) {
			t.Fatalf("%s is refused; Go says %v", s.name, err)
		}
		s.disturb()
		err := s.task.Validate()
		if proved := o.agrees("well-formed", s.task); proved != (err == nil) {
			t.Fatalf("%s, disturbed: well formed is %t in Coq, and Go says %v", s.name, proved, err)
		}
		seen[fmt.Sprint(err == nil)]++
	}
	seen.require(t, 100, "true", "false")
}

// walk returns random applicable operators, and the state that they lead to.
func (s sample) walk(length int) (plan sas.Plan, end sas.State) {
	executor := sas.NewExecutor(s.task)
	end = executor.Initial()
	for range length {
		order := s.Perm(len(s.task.Operators))
		if at := slices.IndexFunc(order, func(i int) bool { return s.task.Operators[i].Applicable(end) }); at >= 0 {
			plan, end = append(plan, order[at]), executor.Apply(end, order[at])
		}
	}
	return plan, end
}

func TestExecution(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		compare := func(plan sas.Plan) {
			_, err := s.task.Replay(plan)
			if proved := o.agrees("is-plan", s.task, numbers(plan)); proved != (err == nil) {
				t.Fatalf("%s: that %v is a plan is %t in Coq, and Go says %v", s.name, plan, proved, err)
			}
			seen[fmt.Sprint(err == nil)]++
		}
		shortest, _ := testkit.ShortestPlan(s.task)
		compare(shortest)
		plan, end := s.walk(6)
		compare(plan)

		// With a whole state as the goal, any difference in an effect shows.
		s.task.Goal = nil
		for v, value := range end {
			s.task.Goal = append(s.task.Goal, sas.Fact{Var: sas.Var(v), Value: value})
		}
		compare(plan)
		compare(slices.Insert(plan, s.IntN(len(plan)+1), s.IntN(len(s.task.Operators)+1)))
	}
	seen.require(t, 500, "true", "false")
}
