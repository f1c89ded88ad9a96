package explicit

// This file finds the amounts that a resource's values stand for, from the one condition
// that operators of a class use up the same. Names play no part.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// A form is an amount as a linear function of what each class uses up.
type form []float64

func (f form) sum() (sum float64) {
	for _, coefficient := range f {
		sum += coefficient
	}
	return sum
}

// amounts returns whole numbers by value, or nil. A value that nothing leads on from may stand
// for many amounts, so it takes no part and gets 0.
func amounts(uses []use, values int, start sas.Value) []uint32 {
	leaving := make([][]use, values)
	for _, u := range uses {
		leaving[u.from.Value] = append(leaving[u.from.Value], u)
	}
	inner := slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return len(leaving[u.to]) == 0 })
	unknownOf, unknowns := mergeClasses(inner)
	if unknowns == 0 || unknowns > maxUses {
		return nil
	}
	used, levels := make([]form, unknowns), make([]form, values)
	for i := range used {
		used[i] = make(form, unknowns)
		used[i][i] = 1
	}
	levels[start] = make(form, unknowns)
	order, after := []sas.Value{start}, make(form, unknowns)
	for i := 0; i < len(order); i++ {
		for _, u := range leaving[order[i]] {
			if len(leaving[u.to]) == 0 {
				continue
			}
			for k, step := range used[unknownOf[u.class]] {
				after[k] = levels[order[i]][k] - step
			}
			if levels[u.to] == nil {
				levels[u.to], order = slices.Clone(after), append(order, u.to)
			} else {
				equate(after, levels[u.to], used, levels)
			}
		}
	}
	// The unknowns that are still free count as 1.
	sums, least := make([]float64, values), 0.0
	for _, value := range order {
		sums[value] = levels[value].sum()
		for _, u := range leaving[value] {
			if unknown, known := unknownOf[u.class]; known {
				least = min(least, sums[value]-used[unknown].sum())
			}
		}
	}
	for _, value := range order {
		sums[value] -= least
	}
	return wholeNumbers(sums)
}

// mergeClasses gives one unknown to the classes that share a change.
func mergeClasses(uses []use) (unknownOf map[int]int, unknowns int) {
	parents, first := map[int]int{}, map[use]int{}
	var root func(class int) int
	root = func(class int) int {
		if parent, merged := parents[class]; merged {
			parents[class] = root(parent)
			return parents[class]
		}
		return class
	}
	for _, u := range uses {
		change := use{from: u.from, to: u.to}
		if other, known := first[change]; !known {
			first[change] = u.class
		} else if a, b := root(u.class), root(other); a != b {
			parents[a] = b
		}
	}
	unknownOf = map[int]int{}
	for _, u := range uses {
		if _, known := unknownOf[root(u.class)]; !known {
			unknownOf[root(u.class)] = unknowns
			unknowns++
		}
		unknownOf[u.class] = unknownOf[root(u.class)]
	}
	return unknownOf, unknowns
}

// equate eliminates an unknown from all forms, so that two become equal. It overwrites the first.
func equate(difference, other form, all ...[]form) {
	pivot := 0
	for k := range difference {
		if difference[k] -= other[k]; math.Abs(difference[k]) > math.Abs(difference[pivot]) {
			pivot = k
		}
	}
	if math.Abs(difference[pivot]) < 1e-7 {
		return
	}
	for _, f := range slices.Concat(all...) {
		if f != nil {
			factor := f[pivot] / difference[pivot]
			for k := range f {
				f[k] -= factor * difference[k]
			}
		}
	}
}

// wholeNumbers scales fractions by their common denominator. It returns nil if one is
// negative, or no plain fraction, or too large.
func wholeNumbers(fractions []float64) []uint32 {
	const maxDenominator = 1 << 12
	scale := 1.0
	for _, fraction := range fractions {
		denominator := 1.0
		for ; math.Abs(math.Remainder(fraction*scale*denominator, 1)) > 1e-4; denominator++ {
			if denominator == maxDenominator {
				return nil
			}
		}
		scale *= denominator
	}
	whole := make([]uint32, len(fractions))
	for i, fraction := range fractions {
		rounded := math.Round(fraction * scale)
		if !(0 <= rounded && rounded <= math.MaxUint32) {
			return nil
		}
		whole[i] = uint32(rounded)
	}
	return whole
}
