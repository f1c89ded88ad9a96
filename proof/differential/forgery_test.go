package differential

// This file makes small changes to certificates of any kind.

import (
	"slices"

	"github.com/strata-planner/strata/cert"
)

// toggle adds or removes one number, which is at times just out of range. A
// few lists come out with a repeat or out of order.
func toggle[N ~int | ~int32](s sample, items []N, count int) []N {
	item := N(s.IntN(count + 1))
	items = slices.Clone(items)
	at, found := slices.BinarySearch(items, item)
	switch {
	case s.IntN(20) == 0:
		return append(items, item)
	case found:
		return slices.Delete(items, at, at+1)
	}
	return slices.Insert(items, at, item)
}

// nudged returns the list with one number a little changed, dropped or doubled.
func nudged[N ~int | ~uint32 | ~uint64](s sample, numbers []N) []N {
	if len(numbers) == 0 {
		return []N{N(s.IntN(3))}
	}
	numbers = slices.Clone(numbers)
	switch at := s.IntN(len(numbers)); s.IntN(8) {
	case 0:
		return slices.Delete(numbers, at, at+1)
	case 1:
		return slices.Insert(numbers, at, numbers[at])
	case 2:
		numbers[at] = numbers[s.IntN(len(numbers))]
	default:
		numbers[at] += N(s.IntN(5)) - 2
	}
	return numbers
}

func (s sample) alteredFacts(facts cert.Facts) cert.Facts {
	atoms, groups := atomCount(s.task), slices.Clone(facts.Mutexes)
	switch choice := s.IntN(6); {
	case choice == 0:
		facts.Never = toggle(s, facts.Never, atoms)
	case choice == 1:
		facts.Omitted = toggle(s, facts.Omitted, len(s.task.Operators))
	case choice == 2 && len(groups) > 0:
		at := s.IntN(len(groups))
		facts.Mutexes = slices.Delete(groups, at, at+1)
	case choice == 3 && len(groups) > 0:
		at := s.IntN(len(groups))
		groups[at] = toggle(s, groups[at], atoms)
		facts.Mutexes = groups
	default:
		facts.Mutexes = append(groups, toggle(s, toggle(s, []cert.Atom{}, atoms), atoms))
	}
	return facts
}

// alteredPlan changes an action, or joins two steps and claims one fewer.
func (s sample) alteredPlan(c certificate) certificate {
	plan, at := slices.Clone(c.Plan), s.IntN(len(c.Plan))
	if at == 0 || s.IntN(2) == 0 {
		plan[at] = nudged(s, plan[at])
	} else {
		plan[at-1] = slices.Concat(plan[at-1], plan[at])
		plan[at] = nil
	}
	c.Plan = plan
	return c
}

func (s sample) forged(c certificate) certificate {
	switch choice, change := s.IntN(12), 1-2*s.IntN(2); {
	case choice == 0:
		c.version = 3 - c.version
	case choice == 1 && c.Claim.Kind == cert.NoPlanWithin:
		c.Claim.Horizon += change
	case choice == 1:
		c.Claim.Bound += int64(change)
	case choice == 2 && c.Layers > 0:
		c.Layers += change
	case choice <= 3 && c.Claim.Kind == cert.Optimal:
		c.Claim.Kind, c.Plan, c.Claim.Bound = cert.NoPlanBelow, nil, c.Claim.Bound+s.Int64N(3)-1
	case choice == 4 && len(c.Plan) > 0:
		return s.alteredPlan(c)
	case choice <= 5 && c.Weights != nil:
		c.Weights = nudged(s, c.Weights)
	case choice <= 7 || len(c.body) == 0:
		c.Facts = s.alteredFacts(c.Facts)
	default:
		c.body = nudged(s, c.body)
	}
	return c
}
