// Package cdcl is Strata's own incremental SAT solver, by conflict-driven
// clause learning. It is pure Go.
package cdcl

import (
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// New returns a solver without clauses. Its Solve returns [sat.ErrFull] once the
// clauses take 4 GB.
func New() sat.Solver { return cdcl.New() }
