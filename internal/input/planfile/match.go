package planfile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/strata-planner/strata/internal/input/source"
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
	names := newNameIndex(task)
	executor := sas.NewExecutor(task)
	readings := []reading{{state: executor.Initial()}}
	for step, action := range actions {
		operators := names.find(action)
		if len(operators) == 0 {
			return nil, names.unknown(step, action)
		}
		var next []reading
		for _, r := range readings {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, operator := range operators {
				if task.Operators[operator].Applicable(r.state) {
					next = keepCheapest(next, reading{executor.Apply(r.state, operator), r.cost + task.Cost(operator), &choice{operator, r.last}})
				}
				if len(next) > maxReadings {
					return nil, fmt.Errorf("%w: by step %d, repeated operator names give the plan more than %d meanings", errors.ErrUnsupported, step+1, maxReadings)
				}
			}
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

// A nameIndex finds the operators that an action names.
type nameIndex struct {
	operators map[string][]int // by what [Actions] prints
	// spellings has the keys of operators by their normal form. It is made on first use.
	spellings map[string][]string
}

func newNameIndex(task *sas.Task) *nameIndex {
	x := &nameIndex{operators: make(map[string][]int, len(task.Operators))}
	for i := range task.Operators {
		name := Name(task.Operators[i].Name)
		x.operators[name] = append(x.operators[name], i)
	}
	return x
}

// find takes "move(a,b)" for "move a b", and the reverse, only where that
// cannot mean two different names.
func (x *nameIndex) find(action string) []int {
	if operators := x.operators[spelling(action)]; operators != nil {
		return operators
	}
	if x.spellings == nil {
		x.spellings = make(map[string][]string, len(x.operators))
		for name := range x.operators {
			normal := Normalize(name)
			x.spellings[normal] = append(x.spellings[normal], name)
		}
	}
	if alike := x.spellings[Normalize(action)]; len(alike) == 1 {
		return x.operators[alike[0]]
	}
	return nil
}

// unknown explains why find found nothing.
func (x *nameIndex) unknown(step int, action string) error {
	name := Normalize(action)
	hint := source.DidYouMean(name, maps.Keys(x.spellings))
	if alike := x.spellings[name]; len(alike) > 1 {
		slices.Sort(alike)
		hint = fmt.Sprintf("write %s or %s", alike[0], alike[1])
	}
	return &UnknownError{step, name, hint}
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
