package testkit

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// Reachable returns every reachable state, in breadth-first order.
func Reachable(task *sas.Task) (states []sas.State) {
	explore(task, unitCost, func(n *node) bool {
		states = append(states, n.state)
		return false
	})
	return states
}

// ShortestPlan returns a plan with the fewest actions, by breadth-first search.
func ShortestPlan(task *sas.Task) (plan sas.Plan, solvable bool) {
	goal := explore(task, unitCost, func(n *node) bool { return n.state.Holds(task.Goal) })
	return goal.plan(), goal != nil
}

// CheapestPlan returns a plan of least cost, by Dijkstra's algorithm.
func CheapestPlan(task *sas.Task) (plan sas.Plan, cost int64, solvable bool) {
	goal := explore(task, task.Cost, func(n *node) bool { return n.state.Holds(task.Goal) })
	if goal == nil {
		return nil, 0, false
	}
	return goal.plan(), goal.cost, true
}

// CheckEveryOrder returns nil if the steps reach the goal, and each step's
// operators apply before it and lead to one state in every order.
func CheckEveryOrder(task *sas.Task, steps [][]int) error {
	executor := sas.NewExecutor(task)
	var leadsTo func(state sas.State, rest []int, want sas.State) bool
	leadsTo = func(state sas.State, rest []int, want sas.State) bool {
		for i, operator := range rest {
			if !task.Operators[operator].Applicable(state) || !leadsTo(executor.Apply(state, operator), slices.Delete(slices.Clone(rest), i, i+1), want) {
				return false
			}
		}
		return len(rest) > 0 || slices.Equal(state, want)
	}
	state := executor.Initial()
	for time, step := range steps {
		after := state
		for _, operator := range step {
			if task.Operators[operator].Applicable(after) {
				after = executor.Apply(after, operator)
			}
		}
		if !leadsTo(state, step, after) {
			return fmt.Errorf("step %d does not execute in every order", time+1)
		}
		state = after
	}
	if !state.Holds(task.Goal) {
		return errors.New("the goal is not reached")
	}
	return nil
}

// Key returns a text that is equal for equal states, for use in maps.
func Key(state sas.State) string {
	key := make([]byte, 0, len(state))
	for _, value := range state {
		key = binary.AppendUvarint(key, uint64(value))
	}
	return string(key)
}

func unitCost(int) int64 { return 1 }

type node struct {
	state    sas.State
	cost     int64
	parent   *node
	operator int
}

func (n *node) plan() (plan sas.Plan) {
	for ; n != nil && n.parent != nil; n = n.parent {
		plan = append(plan, n.operator)
	}
	slices.Reverse(plan)
	return plan
}

// explore visits each reachable state once, cheapest first, and returns the
// first for which stop is true.
func explore(task *sas.Task, cost func(operator int) int64, stop func(*node) bool) *node {
	executor := sas.NewExecutor(task)
	open := map[int64][]*node{0: {{state: executor.Initial()}}}
	closed := map[string]bool{}
	for len(open) > 0 {
		least := int64(-1)
		for c := range open {
			if least < 0 || c < least {
				least = c
			}
		}
		bucket := open[least]
		delete(open, least)
		for _, n := range bucket {
			key := Key(n.state)
			if closed[key] {
				continue
			}
			closed[key] = true
			if stop(n) {
				return n
			}
			for i := range task.Operators {
				if task.Operators[i].Applicable(n.state) {
					child := &node{executor.Apply(n.state, i), least + cost(i), n, i}
					open[child.cost] = append(open[child.cost], child)
				}
			}
		}
	}
	return nil
}
