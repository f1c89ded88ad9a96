package why

// This file chooses the edits that a trace ends in.

import (
	"context"
	"slices"
)

const (
	// maxSuspects is how many of the likeliest edits may work together.
	maxSuspects = 1 << 11
	// EachFurther is what a second slip takes from the odds.
	EachFurther = 3
)

// Roots returns the likeliest edits that together bring some goals within reach, or with none
// given, all. It is nil if it finds none before [Doctor.Steps] passes a limit.
func (d *Doctor) Roots(ctx context.Context, until int64, goals ...int) []Edit {
	all, _ := d.Edits()
	spent := func() bool { return d.Steps > until || ctx.Err() != nil }
	suspects := slices.DeleteFunc(slices.Clone(all), func(e Edit) bool {
		return e.Kind >= Retype && e.Score <= 0 || e.MakesGoal && d.achievable(e)
	})
	suspects = suspects[:min(len(suspects), maxSuspects)]
	roots := d.preferred(ctx, suspects, spent, func(r *reach) bool { return r.attains(goals...) })
	if len(roots) != 1 {
		score := EachFurther - EachFurther*float64(len(roots))
		for _, e := range roots {
			score += e.Score
		}
		if roots != nil {
			all = slices.DeleteFunc(slices.Clone(all), func(e Edit) bool { return e.Score <= score || e.MakesGoal })
		}
		for sieve := d.NewSieve(all, goals...); !sieve.Done() && !spent(); {
			if e, passed := sieve.Next(ctx); passed {
				roots = []Edit{e}
				break
			}
		}
	}
	return d.causes(ctx, roots, suspects, spent)
}

// achievable reports whether any action changes an atom of the predicate as the edit does.
func (d *Doctor) achievable(e Edit) bool {
	return e.Kind == AddAtom && d.uses[e.atom.Symbol].added || e.Kind == RemoveAtom && d.uses[e.atom.Symbol].deleted
}

// causes replaces each symptom by edits that it follows from, and that do not follow from it.
func (d *Doctor) causes(ctx context.Context, roots, suspects []Edit, spent func() bool) []Edit {
	for i := 0; i < len(roots) && !spent(); i++ {
		if symptom := roots[i]; d.achievable(symptom) {
			others, follows := slices.Delete(slices.Clone(roots), i, i+1), d.Follows(ctx, symptom)
			suspects = slices.DeleteFunc(suspects, follows)
			likely := slices.DeleteFunc(slices.Clone(suspects), func(e Edit) bool { return e.Score < min(symptom.Score, giveaway)-giveaway })
			if deeper := d.preferred(ctx, likely, spent, func(r *reach) bool { return r.gives(symptom) }); len(deeper) > 0 {
				deeper = slices.DeleteFunc(deeper, func(e Edit) bool { return slices.ContainsFunc(others, e.Equal) })
				roots, i = append(others, deeper...), i-1
			}
		}
	}
	return roots
}

// Equal reports whether two edits make the same change.
func (e Edit) Equal(other Edit) bool {
	return e.Kind == other.Kind && e.action == other.action && e.index == other.index && e.deletes == other.deletes && matches(e.atom, other.atom)
}

// preferred returns a minimal set of edits that suffices, and whose last lies as early in the
// list as can be, as in QuickXplain (Junker, 2004). It is nil if it finds none.
func (d *Doctor) preferred(ctx context.Context, edits []Edit, spent func() bool, suffices func(*reach) bool) (chosen []Edit) {
	for !spent() {
		// The first so many edits suffice with the chosen ones if that is high, and not if low.
		low, high := -1, -1
		for size := 0; high < 0 || high > low+1; {
			r := d.allowing(ctx, slices.Concat(chosen, edits[:size])...)
			switch {
			case r == nil || spent() || size == len(edits) && !suffices(r):
				return nil
			case suffices(r):
				high = size
			default:
				low = size
			}
			if size = (low + high) / 2; high < 0 {
				size = min(4*low+1, len(edits))
			}
		}
		if high == 0 {
			return chosen
		}
		chosen, edits = append(chosen, edits[high-1]), edits[:high-1]
	}
	return nil
}
