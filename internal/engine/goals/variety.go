package goals

// When the greedy list leads nowhere, a visit tries lists built around a single
// literal that no stretch from its state has reached yet.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/sat"
)

// somethingNew returns a list for an open goal half of the time, and otherwise
// for a step of a relaxed plan or for a rare value. It may be empty.
func (w *wisher) somethingNew(rarity rarity) []wish {
	kind := w.random.IntN(4)
	if kind < 2 {
		if goal, ok := w.anyGoal(); ok {
			return w.around(goal)
		}
		if !w.wentFar {
			return w.towardsFarGoal()
		}
	}
	if kind == 3 {
		if value, ok := w.rarest(rarity); ok {
			return w.around(value)
		}
	}
	if step, ok := w.anyStep(); ok {
		return w.around(step)
	}
	if value, ok := w.rarest(rarity); ok {
		return w.around(value)
	}
	if !w.wentFar {
		return w.towardsFarGoal()
	}
	return nil
}

func (w *wisher) coin() bool { return w.random.IntN(2) == 0 }

// around wishes for a literal. The secured goals either come before it or stay
// where that is easy, and the greedy wishes may follow.
func (w *wisher) around(lit sat.Lit) []wish {
	w.asked = append(w.asked, lit)
	w.begin()
	firm := w.coin()
	if firm {
		w.keep(true)
	}
	w.wishes = append(w.wishes, wish{lit: lit})
	if !firm {
		w.keep(false)
	}
	if w.coin() {
		w.reach(w.open)
		w.approach(w.open, false)
	}
	return w.wishes
}

// towardsFarGoal heads for any one goal, whether or not that has been done before.
func (w *wisher) towardsFarGoal() []wish {
	w.wentFar = true
	w.begin()
	if w.coin() {
		w.keep(true)
	}
	goal := []int{w.firstNeeded(w.open[w.random.IntN(len(w.open))])}
	w.reach(goal)
	w.approach(goal, true)
	return w.wishes
}

func (w *wisher) isNew(lit sat.Lit) bool {
	return !w.from.gotten.has(lit) && w.reachable(lit) && !slices.Contains(w.asked, lit)
}

// pick returns one of the wishes that are new, at random.
func (w *wisher) pick() (sat.Lit, bool) {
	w.wishes = slices.DeleteFunc(w.wishes, func(x wish) bool { return !w.isNew(x.lit) })
	if len(w.wishes) == 0 {
		return 0, false
	}
	return w.wishes[w.random.IntN(len(w.wishes))].lit, true
}

func (w *wisher) anyGoal() (sat.Lit, bool) {
	w.begin()
	for _, g := range w.open {
		if w.firstNeeded(g) == g {
			w.wishes = append(w.wishes, wish{lit: w.goals[g]})
		}
	}
	return w.pick()
}

func (w *wisher) anyStep() (sat.Lit, bool) {
	w.begin()
	w.approach(w.open, false)
	return w.pick()
}

func (w *wisher) rarest(rarity rarity) (best sat.Lit, ok bool) {
	least, ties := uint32(math.MaxUint32), 0
	for slot := range w.task.Domains.Len() {
		for _, value := range w.task.Domains.At(slot) {
			count := rarity.seen[value] + rarity.asked[value]
			if count > least || !w.isNew(value) {
				continue
			}
			if count < least {
				least, ties = count, 0
			}
			if ties++; w.random.IntN(ties) == 0 {
				best = value
			}
		}
	}
	rarity.asked[best]++
	return best, ties > 0
}
