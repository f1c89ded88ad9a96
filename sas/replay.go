package sas

import (
	"errors"
	"fmt"
	"math"
)

// A PlanError says where and why a sequence of operators is not a plan.
type PlanError struct {
	// Step is the index in the plan of the first operator that is not
	// applicable, or the length of the plan if the goal is not reached.
	Step int
	// Condition is a part of that precondition or goal that is false.
	Condition Fact
	message   string
}

// Error counts steps from 1, as people do.
func (e *PlanError) Error() string { return e.message }

// Replay executes the plan on a well-formed task and returns its cost. It
// returns a [*PlanError] if an operator is not applicable or the goal is not
// reached.
func (t *Task) Replay(plan Plan) (cost int64, err error) {
	if t == nil {
		return 0, t.Validate()
	}
	executor := NewExecutor(t)
	state, next := executor.Initial(), make(State, len(t.Variables))
	for step, index := range plan {
		if index < 0 || index >= len(t.Operators) {
			return 0, fmt.Errorf("step %d: there is no operator %d", step+1, index)
		}
		operator := &t.Operators[index]
		if fact, found := operator.firstFalse(state); found {
			return 0, &PlanError{step, fact, fmt.Sprintf("step %d: (%s) %s", step+1, operator.Name, t.explain(fact, state))}
		}
		if cost > math.MaxInt64-t.Cost(index) {
			return 0, errors.New("the plan's cost does not fit in 64 bits")
		}
		cost += t.Cost(index)
		executor.applyInto(next, state, index)
		state, next = next, state
	}
	if fact, found := state.firstFalse(t.Goal); found {
		return 0, &PlanError{len(plan), fact, "after the last step, the goal " + t.explain(fact, state)}
	}
	return cost, nil
}

func (t *Task) explain(fact Fact, state State) string {
	v := &t.Variables[fact.Var]
	return fmt.Sprintf("needs %s = %s, but it is %s", v.Name, v.Values[fact.Value], v.Values[state[fact.Var]])
}
