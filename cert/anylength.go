package cert

// This file checks the claims about plans of any length.

import (
	"errors"
	"fmt"
)

// checkMeasured checks an [Optimal] or a [NoPlanBelow] claim.
func (t *task) checkMeasured(header Header, proof *body, out *exporter) error {
	claim := header.Claim
	if claim.Kind == Optimal {
		if value, err := t.measure(header.Plan, claim.Measure); err != nil {
			return fmt.Errorf("its plan is wrong: %w", err)
		} else if value != claim.Bound {
			return fmt.Errorf("its plan measures %d in %s, not %d", value, claim.Measure, claim.Bound)
		}
	}
	switch {
	case claim.Measure == Steps && claim.Bound > 0:
		header.Claim = Claim{Kind: NoPlanWithin, Semantics: Forall, Horizon: int(claim.Bound) - 1}
		return t.checkBound(header, proof, out)
	case claim.Bound == 0: // no plan is below it
		return nil
	case claim.Measure == Actions:
		return t.checkClosed(header.Facts, proof, func(int) int64 { return 1 }, claim.Bound)
	}
	return t.checkClosed(header.Facts, proof, t.source.Cost, claim.Bound)
}

// checkExcluded checks a [GoalExcluded] claim.
func (t *task) checkExcluded(facts Facts) error {
	inv, err := t.prove(facts)
	if err == nil && !inv.contradict(t.goal) {
		return errors.New("the invariants do not exclude the goal")
	}
	return err
}

// checkUnreachable checks a [GoalUnreachable] claim.
func (t *task) checkUnreachable(header Header, proof *body) error {
	if header.Weights != nil {
		return t.checkWeights(header.Facts, header.Weights)
	}
	// If all operators are free, and yet every plan costs something, there is none.
	return t.checkClosed(header.Facts, proof, func(int) int64 { return 0 }, 1)
}
