package strata

// This file keeps costs exact where they are not whole numbers.

import (
	"fmt"
	"math/big"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/sas"
)

// notWhole stands in an int64 for a cost that is a fraction.
const notWhole = -1

// unscaled turns a cost of the ground task into one of the task as it was read.
func unscaled(cost int64, ground *sas.Task) *big.Rat {
	return big.NewRat(cost, max(1, ground.CostScale))
}

func (r *Result) setCost(cost *big.Rat) {
	if r.Cost, r.FractionalCost = notWhole, cost; cost.IsInt() {
		r.Cost, r.FractionalCost = cost.Num().Int64(), nil
	}
}

func (r *Result) exactCost() *big.Rat {
	if r.FractionalCost != nil {
		return r.FractionalCost
	}
	return big.NewRat(r.Cost, 1)
}

func (r *Result) setLowerCost(lower *big.Rat) {
	if r.LowerCost, r.FractionalLowerCost = exact.FromRat(lower).Floor(), lower; lower.IsInt() {
		r.LowerCost, r.FractionalLowerCost = lower.Num().Int64(), nil
	}
}

// checkCost holds a plan's cost as it was read against what a search took it for. Where a step
// has several readings, it costs what its cheapest does, which may be less.
func (t *Task) checkCost(cost, searched *big.Rat) error {
	if order := cost.Cmp(searched); order > 0 || order < 0 && t.lifted != nil && !t.lifted.SharesNames() {
		return fmt.Errorf("it costs %s, but %s on the ground task", exact.Text(cost), exact.Text(searched))
	}
	return nil
}

func (r *Result) exactLowerBound(measure cert.Measure) exact.Number {
	if measure == cert.Cost && r.FractionalLowerCost != nil {
		return exact.FromRat(r.FractionalLowerCost)
	}
	return exact.Int(r.LowerBound)
}
