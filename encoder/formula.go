package encoder

import (
	"context"
	"iter"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Formula says that a task has a plan within one horizon.
type Formula struct {
	variables int
	clauses   iter.Seq[[]sat.Lit]
	steps     func(value func(sat.Lit) bool) [][]int
}

// NewFormula encodes a well-formed task. Its memory does not grow with the
// horizon. It may return a [*FragmentError] or a [*HorizonError].
func NewFormula(ctx context.Context, task *sas.Task, encoding Encoding, horizon int) (*Formula, error) {
	if encoding != Plain {
		template, err := Compile(ctx, task, encoding)
		if err != nil {
			return nil, err
		}
		return template.unroll(horizon)
	}
	reference, err := NewReference(task)
	if err != nil {
		return nil, err
	}
	if err := reference.CheckHorizon(horizon); err != nil {
		return nil, err
	}
	steps := func(value func(sat.Lit) bool) [][]int { return reference.Steps(horizon, value) }
	return &Formula{reference.Variables(horizon), reference.Clauses(horizon), steps}, nil
}

// Variables returns the number of variables.
func (f *Formula) Variables() int { return f.variables }

// Clauses yields the clauses. Each slice is valid until the next.
func (f *Formula) Clauses() iter.Seq[[]sat.Lit] { return f.clauses }

// Steps lists the operators of each step of a model, in order of execution.
func (f *Formula) Steps(value func(sat.Lit) bool) [][]int { return f.steps(value) }

// CheckHorizon returns a [*HorizonError] unless the copies of a layer up to the
// horizon can be numbered.
func CheckHorizon(layer *sat.Layer, horizon int) error {
	if longest := sat.MaxVars/layer.Variables - 1; horizon < 0 || horizon > longest {
		return &HorizonError{Horizon: horizon, Max: longest}
	}
	return nil
}

func (t *Template) unroll(horizon int) (*Formula, error) {
	layer := t.layer.WithoutChains()
	if err := CheckHorizon(layer, horizon); err != nil {
		return nil, err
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
	return &Formula{layer.Variables * (horizon + 1), clauses, steps}, nil
}
