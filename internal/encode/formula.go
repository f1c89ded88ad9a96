package encode

import (
	"context"
	"iter"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Formula says that a task has a plan within one horizon.
type Formula struct {
	Variables int
	Clauses   iter.Seq[[]sat.Lit]
	Steps     func(value func(sat.Lit) bool) [][]int
}

// NewFormula encodes a well-formed task. Its memory does not grow with the
// horizon. It may return a [*FragmentError] or a [*HorizonError].
func NewFormula(ctx context.Context, task *sas.Task, encoding Encoding, horizon int) (Formula, error) {
	if encoding != Plain {
		template, err := Compile(ctx, task, encoding)
		if err != nil {
			return Formula{}, err
		}
		return template.unroll(horizon)
	}
	reference, err := NewReference(task)
	if err != nil {
		return Formula{}, err
	}
	if err := reference.CheckHorizon(horizon); err != nil {
		return Formula{}, err
	}
	steps := func(value func(sat.Lit) bool) [][]int { return reference.Steps(horizon, value) }
	return Formula{reference.Variables(horizon), reference.Clauses(horizon), steps}, nil
}

func (t *Template) unroll(horizon int) (Formula, error) {
	layer := t.layer.WithoutChains()
	if err := CheckHorizon(layer.Variables, horizon); err != nil {
		return Formula{}, err
	}
	clauses := func(yield func([]sat.Lit) bool) {
		for _, lit := range append(t.Start(), layer.At(t.Goal(), horizon)) {
			if !yield([]sat.Lit{lit}) {
				return
			}
		}
		for time := 0; time <= horizon; time++ {
			for clause := range layer.ClausesAt(time) {
				if !yield(clause) {
					return
				}
			}
		}
	}
	steps := func(value func(sat.Lit) bool) [][]int { return t.Operators(t.Steps(layer, horizon, value)) }
	return Formula{layer.Variables * (horizon + 1), clauses, steps}, nil
}
