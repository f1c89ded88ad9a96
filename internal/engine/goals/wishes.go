package goals

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// nearGoals is how many goals are approached at a time.
const nearGoals = 32

// A wisher writes wish lists for one state. Each list is valid until the next.
type wisher struct {
	*agenda
	hAdd   *relaxed.Additive
	random *rand.Rand

	reachable func(sat.Lit) bool

	from     *node
	state    boolean.State // its state
	asked    []sat.Lit     // in this visit
	wentFar  bool          // in this visit
	secured  []bool
	distance []int32 // by goal
	open     []int   // goals, nearest first

	wishes []wish
	listed []int32 // by literal: the last list that has it as a step
	list   int32
}

func newWisher(agenda *agenda, hAdd *relaxed.Additive, reachable func(sat.Lit) bool, random *rand.Rand) *wisher {
	return &wisher{
		agenda: agenda, hAdd: hAdd, reachable: reachable, random: random, listed: make([]int32, len(hAdd.Distance)),
		state: slices.Clone(agenda.task.Initial), secured: make([]bool, len(agenda.goals)), distance: make([]int32, len(agenda.goals)),
	}
}

// lookFrom starts a visit to a node.
func (w *wisher) lookFrom(from *node, registry *states.Registry) {
	w.from, w.asked, w.wentFar = from, w.asked[:0], false
	registry.Load(from.state, w.state)
	w.hAdd.Explore(w.state, nil)
	from.gotten.addAll(w.state[:w.task.Domains.Len()])
	w.secure(from.past, w.state, w.secured)
	w.open = w.open[:0]
	for g, goal := range w.goals {
		// A goal is as far as the farthest that it waits for.
		w.distance[g] = w.hAdd.Distance[goal]
		for _, earlier := range w.waitsFor[g] {
			if !w.secured[earlier] {
				w.distance[g] = max(w.distance[g], w.distance[earlier])
			}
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

// firstNeeded returns an open goal, or one that it waits for, that waits for none.
func (w *wisher) firstNeeded(goal int) int {
	for _, earlier := range w.waitsFor[goal] {
		if !w.secured[earlier] {
			return w.firstNeeded(earlier)
		}
	}
	return goal
}

func (w *wisher) begin() {
	w.wishes = w.wishes[:0]
	w.list++
}

// keep wishes that the secured goals stay.
func (w *wisher) keep(firm bool) {
	for g, goal := range w.goals {
		if w.secured[g] && w.lasts(g) {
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
	approached := 0
	for _, g := range goals {
		if approached < nearGoals && w.firstNeeded(g) == g {
			approached++
			w.stepsTo(w.goals[g], fallback)
		}
	}
}

func (w *wisher) stepsTo(lit sat.Lit, fallback bool) {
	distance := w.hAdd.Distance
	if distance[lit] == 0 || distance[lit] == relaxed.Unreachable {
		return
	}
	var scratch [8]sat.Lit
	steps := scratch[:0]
	for _, condition := range w.hAdd.Conditions(lit) {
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
	return slices.ContainsFunc(w.hAdd.Conditions(lit), func(c sat.Lit) bool { return w.task.Mutex(c, other) })
}
