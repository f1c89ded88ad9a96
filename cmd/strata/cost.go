package main

// This file prints costs, which may be fractions, without rounding them.

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/pddl/exact"
)

// An amount prints as "4", "4.25" or "1/3".
type amount struct{ *big.Rat }

func newAmount(whole int64, fraction *big.Rat) amount {
	if fraction != nil {
		return amount{fraction}
	}
	return amount{big.NewRat(whole, 1)}
}

func costOf(result strata.Result) amount { return newAmount(result.Cost, result.FractionalCost) }

func lowerCostOf(result strata.Result) amount {
	return newAmount(result.LowerCost, result.FractionalLowerCost)
}

// lowerBoundOf is in the measure that was to be optimal, if any.
func lowerBoundOf(result strata.Result, measure cert.Measure) amount {
	if measure == cert.Cost {
		return newAmount(result.LowerBound, result.FractionalLowerCost)
	}
	return newAmount(result.LowerBound, nil)
}

func (a amount) String() string { return exact.Text(a.Rat) }

// MarshalJSON writes the nearest float if no decimal is exact. See [amount.ratio].
func (a amount) MarshalJSON() ([]byte, error) {
	if a.ratio() == "" {
		return []byte(a.String()), nil
	}
	nearest, _ := a.Float64()
	return strconv.AppendFloat(nil, nearest, 'f', -1, 64), nil
}

// ratio returns what a JSON number cannot hold, or "".
func (a amount) ratio() string {
	if _, ends := a.FloatPrec(); ends {
		return ""
	}
	return a.RatString()
}

// describeClaim adds what a bound on scaled costs comes to.
func describeClaim(claim cert.Claim, scale int64) string {
	if claim.Measure != cert.Cost || scale <= 1 {
		return claim.String()
	}
	return fmt.Sprintf("%v (with costs times %d; in the task's own units, %v)", claim, scale, amount{big.NewRat(claim.Bound, scale)})
}
