// Package adapt holds what the adapters for other people's solvers share.
package adapt

import (
	"math"
	"time"

	"github.com/strata-planner/strata/sat"
)

// perConflict is the time that stands for one conflict. Only its order of
// magnitude matters: it sets how often a search changes horizon.
const perConflict = 100 * time.Microsecond

// A Clock measures the effort of a solver that cannot count conflicts.
type Clock struct{ spent time.Duration }

// Slice returns the time that a call may take. Slices grow with the time spent,
// so that even a solver that is slow to start a call ends up making progress.
func (c *Clock) Slice(budget sat.Budget) time.Duration {
	if budget < 0 || time.Duration(budget) > math.MaxInt64/perConflict {
		return math.MaxInt64
	}
	return max(time.Duration(budget)*perConflict, c.spent/64, time.Millisecond)
}

// Charge adds the time since start to the effort.
func (c *Clock) Charge(start time.Time) { c.spent += time.Since(start) }

// Conflicts returns the effort in the unit of [sat.Budget].
func (c *Clock) Conflicts() int64 { return int64(c.spent / perConflict) }
