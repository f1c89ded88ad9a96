// Package decoder turns a model into a plan. It trusts neither the solver nor
// the encoder: every plan is replayed on the task as it was read.
package decoder

import (
	"iter"
	"slices"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Formula is the encoding of a task at one horizon.
type Formula interface {
	// Clauses yields the clauses. Each slice is valid until the next.
	Clauses() iter.Seq[[]sat.Lit]
	// Steps lists the operators that are true in a model, step by step and in
	// an order that executes.
	Steps(value func(sat.Lit) bool) [][]int
}

// Decode checks a list of true literals against the task's formula and returns
// its plan. A variable that the list leaves out makes neither of its literals
// true. A list that is no model gives a [*ModelError]; a model whose operators
// are no plan gives a [*ReplayError].
func Decode(task *sas.Task, formula Formula, model []sat.Lit) (sas.Plan, error) {
	truth, err := newLitSet(model)
	if err != nil {
		return nil, err
	}
	if err := truth.satisfies(formula.Clauses()); err != nil {
		return nil, err
	}
	return Check(task, formula.Steps(truth.has))
}

// Check joins steps of operators into a plan and replays it on the task. If
// that fails it returns a [*ReplayError]. The plan is not nil, even if empty.
func Check(task *sas.Task, steps [][]int) (sas.Plan, error) {
	plan := append(sas.Plan{}, slices.Concat(steps...)...)
	if _, err := task.Replay(plan); err != nil {
		return nil, &ReplayError{err}
	}
	return plan, nil
}

// A ReplayError says that the operators of a model are not a plan. The fault
// lies with the encoder or the solver, never with the user's input.
type ReplayError struct {
	// Err is what [sas.Task.Replay] returned.
	Err error
}

func (e *ReplayError) Error() string {
	return "the solver's model does not decode to a plan: " + e.Err.Error()
}

// Unwrap returns Err.
func (e *ReplayError) Unwrap() error { return e.Err }
