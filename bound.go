package strata

import (
	"context"
	"math/big"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/diameter"
)

// UpperBound returns a number such that, if the task has a plan, it has one of at most so
// many actions. It is small where a task falls apart or uses things up, and else astronomic.
func (t *Task) UpperBound(ctx context.Context) (*big.Int, error) {
	ground, err := t.Ground(ctx, nil)
	if err != nil {
		return nil, err
	}
	compiled, err := boolean.Compile(ctx, ground)
	if err != nil {
		return nil, err
	}
	bound, _, err := diameter.Bound(ctx, compiled)
	if err != nil {
		return nil, err
	}
	return bound, nil
}
