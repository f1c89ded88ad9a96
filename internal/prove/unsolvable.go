package prove

// This file looks for a certificate that there is no plan at all, between the
// attempts at horizons.

import (
	"context"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/sas"
)

// Excluded returns the certificate that the facts rule the goal out, or nil if
// they do not.
func Excluded(task *sas.Task, facts cert.Facts) Certificate {
	if !excludesGoal(task, facts) {
		return nil
	}
	facts.Omitted = nil
	return WithBody(cert.Header{Claim: cert.Claim{Kind: cert.GoalExcluded}, Facts: facts}, nil)
}

// Exhausted returns the certificate of a closure that has found no plan.
func Exhausted(closure *statespace.Closure, facts cert.Facts) Certificate {
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Facts: facts, Weights: closure.Weights()}
	if header.Weights != nil {
		return WithBody(header, nil)
	}
	return WithBody(header, closure.WriteEvidence)
}

// The closure never yields a plan, so sharing by the clock changes no plan.
const (
	// exhaustionDelay keeps the closure out of the searches that end at once.
	exhaustionDelay = 50 * time.Millisecond
	// Its share grows evenly to the full one in exhaustionRamp of the solver's time.
	exhaustionRamp  = time.Second
	exhaustionTicks = 1 << 17
)

// exhaustionShare is the closure's time for each unit of the solver's, by
// [statespace.Closure.Closing].
var exhaustionShare = [...]float64{1, 4, 8}

// An exhauster gives a closure its share of the time.
type exhauster struct {
	closure *statespace.Closure // nil if it is of no use
	began   time.Time
	worked  time.Duration // since it began
}

// exhaust reports whether there is now a certificate that no plan exists.
func (s *search) exhaust(ctx context.Context) bool {
	e := &s.exhauster
	if e.closure == nil {
		return false
	}
	working, cancel := s.keeper.leaveTime(ctx)
	defer cancel()
	solving := time.Since(e.began) - e.worked
	earned := float64(solving-exhaustionDelay) * min(float64(solving)/float64(exhaustionRamp), 1)
	for working.Err() == nil && float64(e.worked) < earned*exhaustionShare[e.closure.Closing()] {
		outcome, _ := e.closure.Work(working, exhaustionTicks)
		e.worked = time.Since(e.began) - solving
		switch outcome {
		case statespace.Open:
		case statespace.Unsolvable:
			s.keeper.pending = Exhausted(e.closure, s.Facts)
			return true
		default:
			e.closure = nil
			return false
		}
	}
	return false
}
