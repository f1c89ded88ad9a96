package landmarks

import (
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A Past is the set of landmarks that have held on a path.
type Past []uint64

// Has reports whether a landmark has held.
func (p Past) Has(landmark int32) bool { return p[landmark/64]>>(landmark%64)&1 != 0 }

// Words returns the length of a [Past].
func (g *Graph) Words() int { return len(g.Landmarks)/64 + 1 }

// Pass adds the landmarks of the next state of a path.
func (g *Graph) Pass(past Past, state boolean.State) {
	for i := range int32(len(g.Landmarks)) {
		if !past.Has(i) && g.holds(i, state) {
			past[i/64] |= 1 << (i % 64)
		}
	}
}

// PassValues adds the landmarks that have one of some values.
func (g *Graph) PassValues(past Past, values []sat.Lit) {
	for _, value := range values {
		for _, number := range [...]int32{g.numbers[value], g.disjuncts[value]} {
			if landmark := number - 1; landmark >= 0 {
				past[landmark/64] |= 1 << (landmark % 64)
			}
		}
	}
}

// Count marks and counts the landmarks that a path has yet to achieve, which ends in the
// given state: those that have never held, and those that must hold later but are false
// or will be undone.
func (g *Graph) Count(past Past, state boolean.State, needed []bool) (count int32) {
	for i := range g.Landmarks {
		if needed[i] = !past.Has(int32(i)) || g.neededAgain(int32(i), past, state, needed); needed[i] {
			count++
		}
	}
	return count
}

// CountUnordered is [Graph.Count] without the orders: it needs again only the goals that are false.
func (g *Graph) CountUnordered(past Past, state boolean.State, needed []bool) (count int32) {
	for i := range int32(len(g.Landmarks)) {
		if needed[i] = !past.Has(i) || g.Landmarks[i].Goal && !g.holds(i, state); needed[i] {
			count++
		}
	}
	return count
}

// Change estimates how the count changes when some values become true in a state, given
// the marks of [Graph.Count].
func (g *Graph) Change(needed []bool, state boolean.State, values []sat.Lit) (change int32) {
	for _, value := range values {
		for _, number := range [...]int32{g.numbers[value], g.disjuncts[value]} {
			if number > 0 && needed[number-1] {
				change--
			}
		}
		if old := g.numbers[state[g.task.Slot(value)]] - 1; old >= 0 && g.Landmarks[old].Goal && !needed[old] {
			change++
		}
	}
	return change
}

func (g *Graph) neededAgain(landmark int32, past Past, state boolean.State, needed []bool) bool {
	l := &g.Landmarks[landmark]
	later := l.Goal
	for i := 0; i < len(l.Enables) && !later; i++ {
		later = !past.Has(l.Enables[i])
	}
	if !later || !g.holds(landmark, state) {
		return later
	}
	for _, other := range l.WaitsFor {
		if !past.Has(other) || l.Goal && int(other) < g.Goals && needed[other] {
			return true
		}
	}
	return false
}
