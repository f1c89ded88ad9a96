package planfile

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/sas"
)

// maxReadings limits the states that repeated operator names may leave open.
// The translator's operators of one name share their effects, and leave one.
const maxReadings = 1024

// An UnknownError says that no operator has the name of a plan's action.
type UnknownError struct {
	Step   int // from 0
	Action string
	Hint   string
}

func (e *UnknownError) Error() string {
	message := fmt.Sprintf("step %d: the task has no operator (%s)", e.Step+1, e.Action)
	if e.Hint != "" {
		message += "; " + e.Hint
	}
	return message
}

// Match turns action names into operators. Where names repeat, it picks the
// cheapest operators that make a plan; if there are none, it returns a choice
// that gets furthest, for [sas.Task.Replay] to explain.
func Match(ctx context.Context, task *sas.Task, actions []string) (sas.Plan, error) {
	byName := make(map[string][]int, len(task.Operators))
	for i := range task.Operators {
		name := Normalize(task.Operators[i].Name)
		byName[name] = append(byName[name], i)
	}
	executor := sas.NewExecutor(task)
	readings := []reading{{state: executor.Initial()}}
	for step, action := range actions {
		name := Normalize(action)
		operators := byName[name]
		if len(operators) == 0 {
			return nil, &UnknownError{step, name, source.DidYouMean(name, maps.Keys(byName))}
		}
		var next []reading
		for _, r := range readings {
			for _, operator := range operators {
				if task.Operators[operator].Applicable(r.state) {
					next = keepCheapest(next, reading{executor.Apply(r.state, operator), r.cost + task.Cost(operator), &choice{operator, r.last}})
				}
				if len(next) > maxReadings {
					return nil, fmt.Errorf("step %d: repeated operator names give the plan more than %d meanings", step+1, maxReadings)
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(next) == 0 {
			return append(readings[0].plan(), operators[0]), nil
		}
		readings = next
	}
	best := readings[0]
	for _, r := range readings {
		if r.state.Holds(task.Goal) && (r.cost < best.cost || !best.state.Holds(task.Goal)) {
			best = r
		}
	}
	return best.plan(), nil
}

// A reading is one way to take the actions so far.
type reading struct {
	state sas.State
	cost  int64
	last  *choice
}

type choice struct {
	operator int
	previous *choice
}

func (r reading) plan() (plan sas.Plan) {
	for c := r.last; c != nil; c = c.previous {
		plan = append(plan, c.operator)
	}
	slices.Reverse(plan)
	return plan
}

func keepCheapest(readings []reading, r reading) []reading {
	i := slices.IndexFunc(readings, func(other reading) bool { return slices.Equal(other.state, r.state) })
	if i < 0 {
		return append(readings, r)
	}
	if r.cost < readings[i].cost {
		readings[i] = r
	}
	return readings
}
