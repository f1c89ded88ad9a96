package stretch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/boolean"
	"github.com/strata-planner/strata/internal/relaxed"
	"github.com/strata-planner/strata/sat"
)

// A wisher writes wish lists for one state. Each list is valid until the next.
type wisher struct {
	*agenda
	explorer *relaxed.Explorer
	random   *rand.Rand

	state    boolean.State
	secured  []bool
	distance []int32 // by goal
	open     []int   // goals, nearest first

	wishes []wish
	listed []int32 // by literal: the last list that has it as a step
	list   int32
}

func newWisher(agenda *agenda, explorer *relaxed.Explorer, random *rand.Rand) *wisher {
	return &wisher{
		agenda: agenda, explorer: explorer, random: random, listed: make([]int32, len(explorer.Distance)),
		secured: make([]bool, len(agenda.goals)), distance: make([]int32, len(agenda.goals)),
	}
}

func (w *wisher) lookFrom(state boolean.State) {
	w.state = state
	w.explorer.Explore(state)
	w.secure(state, w.secured)
	w.open = w.open[:0]
	for g, goal := range w.goals {
		// A goal is as far as the farthest that it waits for.
		w.distance[g] = w.explorer.Distance[goal]
		for _, earlier := range w.waitsFor[g] {
			w.distance[g] = max(w.distance[g], w.distance[earlier])
		}
		if !w.secured[g] {
			w.open = append(w.open, g)
		}
	}
	slices.SortFunc(w.open, func(a, b int) int { return cmp.Or(cmp.Compare(w.distance[a], w.distance[b]), a-b) })
}

// allGoals is the greedy list: keep what is secured, and gain as many goals as
// fit, or else come closer to them.
func (w *wisher) allGoals() []wish {
	w.begin()
	w.keep(true)
	w.reach(w.open)
	w.approach(w.open, true)
	return w.wishes
}

// something returns a random list of one of four kinds, to leave a plateau.
func (w *wisher) something(reachable func(sat.Lit) bool, rarity rarity) []wish {
	w.begin()
	switch kind := w.random.IntN(4); kind {
	case 0, 1:
		if kind == 0 {
			w.keep(true)
		}
		goal := []int{w.firstNeeded(w.open[w.random.IntN(len(w.open))])}
		w.reach(goal)
		w.approach(goal, true)
	case 2:
		w.approach(w.open, false)
		if w.wishes = slices.DeleteFunc(w.wishes, func(step wish) bool { return !reachable(step.lit) }); len(w.wishes) > 0 {
			w.wishes = append(w.wishes[:0], wish{lit: w.wishes[w.random.IntN(len(w.wishes))].lit})
			w.keep(false)
		}
	default:
		if value, ok := w.rarest(reachable, rarity); ok {
			rarity.asked[value]++
			if w.random.IntN(2) == 0 {
				w.keep(true)
			}
			w.wishes = append(w.wishes, wish{lit: value})
		}
	}
	return w.wishes
}

// firstNeeded returns an open goal, or one that it waits for, that waits for none.
func (w *wisher) firstNeeded(goal int) int {
	for _, earlier := range w.waitsFor[goal] {
		if !w.secured[earlier] {
			return w.firstNeeded(earlier)
		}
	}
	return goal
}

func (w *wisher) rarest(reachable func(sat.Lit) bool, rarity rarity) (best sat.Lit, ok bool) {
	least, ties := uint32(math.MaxUint32), 0
	for slot := range w.task.Domains.Len() {
		for _, value := range w.task.Domains.At(slot) {
			count := rarity.seen[value] + rarity.asked[value]
			if value == w.state[slot] || count > least || !reachable(value) {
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
	return best, ties > 0
}

func (w *wisher) begin() {
	w.wishes = w.wishes[:0]
	w.list++
}

// keep wishes that the secured goals stay.
func (w *wisher) keep(firm bool) {
	for g, goal := range w.goals {
		if w.secured[g] {
			w.wishes = append(w.wishes, wish{lit: goal, firm: firm})
		}
	}
}

// reach wishes for goals.
func (w *wisher) reach(goals []int) {
	for _, g := range goals {
		w.wishes = append(w.wishes, wish{lit: w.goals[g], waitsFor: w.waitsFor[g]})
	}
}

// approach wishes for what a relaxed plan achieves on the way to goals that wait
// for no other.
func (w *wisher) approach(goals []int, fallback bool) {
	for _, g := range goals {
		if w.firstNeeded(g) == g {
			w.stepsTo(w.goals[g], fallback)
		}
	}
}

func (w *wisher) stepsTo(lit sat.Lit, fallback bool) {
	distance := w.explorer.Distance
	if distance[lit] == 0 || distance[lit] == relaxed.Unreachable {
		return
	}
	var scratch [8]sat.Lit
	steps := scratch[:0]
	for _, condition := range w.explorer.Conditions(lit) {
		if distance[condition] > 0 && w.listed[condition] != w.list {
			w.listed[condition] = w.list
			steps = append(steps, condition)
		}
	}
	// The farthest goes first, unless the way to another would undo it.
	slices.SortStableFunc(steps, func(a, b sat.Lit) int { return cmp.Compare(distance[b], distance[a]) })
	if len(steps) <= len(scratch) {
		for i := range steps {
			for j := i + 1; j < len(steps); j++ {
				if w.wayUndoes(steps[j], steps[i]) && !w.wayUndoes(steps[i], steps[j]) {
					steps[i], steps[j] = steps[j], steps[i]
				}
			}
		}
	}
	for _, step := range steps {
		index := len(w.wishes)
		w.wishes = append(w.wishes, wish{lit: step, fallback: fallback})
		w.stepsTo(step, fallback)
		w.wishes[index].after = int32(len(w.wishes))
	}
}

func (w *wisher) wayUndoes(lit, other sat.Lit) bool {
	return slices.ContainsFunc(w.explorer.Conditions(lit), func(c sat.Lit) bool { return w.task.Mutex(c, other) })
}
