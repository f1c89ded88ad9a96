package cdcl_test

import (
	"testing"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
)

func newPlainSolver() (sat.Solver, error) { return cdcl.New(), nil }

func TestConformance(t *testing.T) {
	sattest.Run(t, newPlainSolver, sattest.Options{Sequences: 3000, CountsConflicts: true})
}
