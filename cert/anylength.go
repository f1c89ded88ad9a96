package cert

// This file checks the claims about plans of any length.

import (
	"errors"
	"fmt"
	"slices"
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
	case claim.Bound == 0: // no plan is below it
		return nil
	case claim.Measure == Steps:
		header.Claim = Claim{Kind: NoPlanWithin, Semantics: Forall, Horizon: int(claim.Bound) - 1}
		return t.checkBound(header, proof, out)
	}
	inv, kept, err := t.keep(header.Facts)
	if err != nil {
		return err
	}
	costs := slices.Repeat([]int64{1}, len(t.operators))
	for i := 0; i < len(costs) && claim.Measure == Cost; i++ {
		costs[i] = t.source.Cost(i)
	}
	return inv.checkClosed(kept, proof, costs, claim.Bound)
}

// checkExcluded checks a [GoalExcluded] claim.
func (t *task) checkExcluded(facts Facts) error {
	inv, err := t.prove(facts)
	if err == nil && !inv.contradict(t.goal) {
		return errors.New("the invariants do not exclude the goal")
	}
	return err
}

// checkUnreachable checks a [GoalUnreachable] claim. Unless parity settles it, every
// plan would lose more weight than there is to lose. Without weights, that is any.
func (t *task) checkUnreachable(header Header, proof *body) error {
	inv, kept, err := t.keep(header.Facts)
	if err != nil {
		return err
	}
	losses, supply := make([]int64, len(t.operators)), int64(0)
	if header.Weights != nil {
		losses, supply, err = inv.weigh(kept, header.Weights, proof.version > 1)
	} else if proof.version > 1 {
		if terms := proof.number("the number of terms", 0, maxTerms); terms > 0 {
			return inv.checkParity(kept, proof, terms)
		}
	}
	switch {
	case err != nil || supply < 0:
		return err
	case header.Weights != nil && proof.version == 1:
		return errors.New("the goal weighs no more than the initial state")
	}
	return inv.checkClosed(kept, proof, losses, supply+1)
}
