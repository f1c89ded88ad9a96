package sattest

import (
	"context"
	"testing"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

type dropsUnits struct{ sat.Solver }

func (s dropsUnits) Add(clause ...sat.Lit) {
	if len(clause) != 1 {
		s.Solver.Add(clause...)
	}
}

type keepsAssumptions struct{ sat.Solver }

func (s keepsAssumptions) Solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	for _, lit := range assumptions {
		s.Add(lit)
	}
	return s.Solver.Solve(ctx, nil, budget)
}

type failsTooFew struct{ sat.Solver }

func (s failsTooFew) Failed() []sat.Lit {
	failed := s.Solver.Failed()
	return failed[min(1, len(failed)):]
}

func TestRandomSequencesCatchFaultySolvers(t *testing.T) {
	for name, spoil := range map[string]func(sat.Solver) sat.Solver{
		"drops units":       func(s sat.Solver) sat.Solver { return dropsUnits{s} },
		"keeps assumptions": func(s sat.Solver) sat.Solver { return keepsAssumptions{s} },
		"fails too few":     func(s sat.Solver) sat.Solver { return failsTooFew{s} },
	} {
		caught := false
		for seed := range uint64(10) {
			caught = caught || againstBruteForce(t.Context(), spoil(cdcl.New()), seed) != nil
		}
		if !caught {
			t.Errorf("a solver that %s passes", name)
		}
	}
}
