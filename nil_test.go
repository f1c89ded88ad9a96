package strata_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

func second[T any](_ T, err error) error { return err }

func TestANilTaskIsAnError(t *testing.T) {
	ctx, options := t.Context(), strata.Options{}
	for _, task := range []*strata.Task{nil, {}, strata.FromPDDL(nil)} {
		r := strata.NewReplanner(task)
		_, _, several := r.Plans(ctx, 2, options)
		for i, err := range []error{
			second(task.Plan(ctx, options)), second(task.Ground(ctx, nil)), second(task.Canonical(ctx)), second(task.Validate(ctx, nil)),
			second(task.ValidateExact(ctx, nil)), second(task.UpperBound(ctx)), second(task.Explain(ctx, options)), second(strata.FromSAS(nil)),
			second(r.Plan(ctx, options)), second(r.Plan(ctx, strata.Options{Optimal: cert.Steps})), several,
			r.Execute(ctx, nil), r.Set(ctx, nil, nil), r.SetGoal(ctx, "(and)"), r.Forbid(ctx, nil),
		} {
			if !errors.Is(err, strata.ErrBadInput) || task.Warnings() != nil || r.Atoms() != nil {
				t.Errorf("call %d gives %v", i, err)
			}
		}
	}
	var lifted *pddl.Task
	for i, err := range []error{
		second(lifted.Ground(ctx, nil)), second(lifted.Canonical(ctx)), second(lifted.Replay(ctx, nil)), sas.Write(io.Discard, nil),
		second(incremental.New(ctx, nil, incremental.Options{})), second(incremental.Unroll(ctx, nil, incremental.UnrollingOptions{})),
		second(encoder.NewFormula(ctx, nil, encoder.Forall, 1)), second(decoder.Check(nil, nil)), second(cert.Digest(nil)),
		second(cert.Verify(nil, strings.NewReader(""))),
	} {
		if err == nil {
			t.Errorf("call %d of the other packages gives no error", i)
		}
	}
}
