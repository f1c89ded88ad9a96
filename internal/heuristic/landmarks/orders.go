package landmarks

// This file finds reasonable orders. A landmark that must hold at some later time, as a
// goal or to enable another, waits for those that would undo it before that time.

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// orderEffort caps the search for orders, which is quadratic, in mutexes looked up.
const orderEffort = 1 << 21

func (b *builder) order() {
	limit := b.effort + orderEffort
	waitFor := func(waiting, other int32) {
		w := &b.Landmarks[waiting]
		if other != waiting && len(w.Lits) == 1 && b.undoes(other, w.Lits[0]) && !slices.Contains(w.WaitsFor, other) {
			w.WaitsFor = append(w.WaitsFor, other)
		}
	}
	// Orders between goals matter most, so they come first.
	for _, span := range [][2]int{{0, b.Goals}, {b.Goals, len(b.Landmarks)}} {
		for goal := 0; goal < b.Goals && b.effort < limit; goal++ {
			for other := span[0]; other < span[1]; other++ {
				waitFor(int32(goal), int32(other))
			}
		}
	}
	for waiting := b.Goals; waiting < len(b.Landmarks) && b.effort < limit; waiting++ {
		for _, child := range b.Landmarks[waiting].Enables {
			for _, earlier := range b.labels[b.Landmarks[child].Lits[0]] {
				if other := b.numbers[earlier] - 1; other >= 0 && other != child && len(b.Landmarks[child].Lits) == 1 {
					waitFor(int32(waiting), other)
				}
			}
		}
	}
	b.sortGoals()
}

// undoes reports whether a literal is false just before or just after a landmark is
// achieved, and need not come before it. A goal may be achieved by any rule, and more
// than once.
func (b *builder) undoes(landmark int32, lit sat.Lit) bool {
	task, l := b.Graph.task, &b.Landmarks[landmark]
	rules := l.firstAchievers
	if l.Goal {
		rules = b.achievers.At(int(l.Lits[0]))
	}
	clashes := func(other sat.Lit) bool { b.effort++; return task.Mutex(other, lit) }
	for _, rule := range rules {
		if !slices.ContainsFunc(b.RuleConditions(rule), clashes) && !slices.ContainsFunc(b.Results(rule), clashes) || slices.Contains(b.Results(rule), lit) {
			return false
		}
	}
	b.effort++
	return len(rules) > 0 && (l.Goal || !slices.Contains(b.labels[l.Lits[0]], lit))
}

// sortGoals puts each goal after those that it waits for. Two that wait for each other
// have no order, and longer cycles are broken anywhere.
func (b *builder) sortGoals() {
	const unplaced, placing = -1, -2
	places, sorted := slices.Repeat([]int32{unplaced}, b.Goals), make([]Landmark, 0, b.Goals)
	var place func(goal int32)
	place = func(goal int32) {
		places[goal] = placing
		l := b.Landmarks[goal]
		l.WaitsFor = slices.DeleteFunc(slices.Clone(l.WaitsFor), func(other int32) bool {
			if int(other) >= b.Goals {
				return false
			} else if slices.Contains(b.Landmarks[other].WaitsFor, goal) {
				return true
			} else if places[other] == unplaced {
				place(other)
			}
			return places[other] == placing
		})
		places[goal], sorted = int32(len(sorted)), append(sorted, l)
	}
	for goal := range places {
		if places[goal] == unplaced {
			place(int32(goal))
		}
	}
	copy(b.Landmarks, sorted)
	for i := range b.Landmarks {
		l := &b.Landmarks[i]
		if l.firstAchievers = nil; l.Goal {
			b.numbers[l.Lits[0]] = int32(i + 1)
		}
		for _, list := range [][]int32{l.Enables, l.WaitsFor} {
			for k, other := range list {
				if int(other) < b.Goals {
					list[k] = places[other]
				}
			}
		}
	}
}
