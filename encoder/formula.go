package encoder

import (
	"context"
	"iter"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// ErrHorizon marks a horizon that is negative, or so long that its formula has
// more variables than literals can name.
var ErrHorizon = encode.ErrHorizon

// A Formula says that a task has a plan within one horizon. It is safe for
// concurrent use.
type Formula struct{ formula encode.Formula }

// NewFormula encodes a task, which must not change afterwards. Its memory does
// not grow with the horizon. The error matches [ErrHorizon], or
// [errors.ErrUnsupported] for a task outside the [Reference] encoding, or says
// why the task is not well-formed.
func NewFormula(ctx context.Context, task *sas.Task, encoding Encoding, horizon int) (*Formula, error) {
	if err := task.Validate(); err != nil {
		return nil, err
	}
	formula, err := encode.NewFormula(ctx, task, encode.Encoding(encoding), horizon)
	if err != nil {
		return nil, err
	}
	return &Formula{formula}, nil
}

// Variables returns the number of variables.
func (f *Formula) Variables() int { return f.formula.Variables }

// Clauses yields the clauses. Each slice is valid until the next.
func (f *Formula) Clauses() iter.Seq[[]sat.Lit] { return f.formula.Clauses }

// Steps lists the operators of each step of a model, in order of execution.
func (f *Formula) Steps(value func(sat.Lit) bool) [][]int { return f.formula.Steps(value) }
