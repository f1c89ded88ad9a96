package steps

// This file finds which applicable actions cannot share a forall-step. It may miss a pair that
// the encoding forbids, which only lowers the bound.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

type exclusion struct {
	task *boolean.Task
	// A resource is a slot or, after those, a zone. needs lists those of each action.
	zones []boolean.Slot
	needs lists.Lists[int32]

	// actions holds the places of those that apply, and changes the values that each makes true.
	actions []int32
	changes [][]sat.Lit
	values  []sat.Lit
	// matrix has a row of so many words for each, and so has needers for each resource.
	words           int
	matrix, needers []uint64
}

func newExclusion(task *boolean.Task) exclusion {
	x := exclusion{task: task, zones: encode.Zones(task)}
	var needs []int32
	x.needs = lists.Group(task.ActionCount(), func(emit func(int, int32)) {
		for place := range task.ActionCount() {
			action := task.ActionAt(int32(place))
			needs = needs[:0]
			for _, lit := range task.Conditions(action) {
				if needs = append(needs, int32(task.Slot(lit))); lit.Var() >= task.FirstGate {
					needs[len(needs)-1] = x.zone(lit)
				}
			}
			for trigger, end := task.Triggers(action); trigger < end; trigger++ {
				for _, lit := range task.Conditions(trigger) {
					needs = append(needs, x.zone(lit))
				}
			}
			slices.Sort(needs)
			for _, resource := range slices.Compact(needs) {
				emit(place, resource)
			}
		}
	})
	return x
}

func (x *exclusion) zone(lit sat.Lit) int32 {
	return int32(len(x.zones)) + int32(x.zones[x.task.Slot(lit)])
}

func (x *exclusion) row(i int) []uint64 { return x.matrix[i*x.words:][:x.words] }

// find drops the actions that change nothing, and fills the matrix.
func (x *exclusion) find(state boolean.State, all bool) (ticks engine.Ticks) {
	x.changes, x.values = x.changes[:0], x.values[:0]
	x.actions = slices.DeleteFunc(x.actions, func(place int32) bool {
		from, action := len(x.values), x.task.ActionAt(place)
		first, end := x.task.Triggers(action)
		if x.values, ticks = x.task.AppendChanges(x.values, state, action), ticks+8+int64(end-first); len(x.values) > from {
			x.changes = append(x.changes, x.values[from:])
		}
		return len(x.values) == from
	})
	x.words = len(x.actions)/64 + 1
	x.matrix = append(x.matrix[:0], make([]uint64, len(x.actions)*x.words)...)
	if ticks += int64(len(x.matrix)); all {
		for i := range x.matrix {
			x.matrix[i] = ^uint64(0)
		}
		return ticks
	}
	if size := 2 * len(x.zones) * x.words; size > len(x.needers) {
		x.needers = make([]uint64, size)
	}
	mark := func(is uint64) {
		for i, place := range x.actions {
			for _, resource := range x.needs.At(int(place)) {
				word := &x.needers[int(resource)*x.words+i/64]
				*word = is * (*word | 1<<(i%64))
			}
			ticks += int64(len(x.needs.At(int(place)))) / 2
		}
	}
	mark(1)
	for i, values := range x.changes {
		row := x.row(i)
		for _, value := range values {
			for k := range row {
				row[k] |= x.needers[int(x.task.Slot(value))*x.words+k] | x.needers[int(x.zone(value))*x.words+k]
			}
		}
	}
	mark(0)
	// Only the later action of a pair is looked up in the row of the earlier.
	for i := range x.actions {
		for k := range i {
			x.matrix[k*x.words+i/64] |= x.matrix[i*x.words+k/64] >> (k % 64) & 1 << (i % 64)
		}
	}
	return ticks + int64(len(x.actions)*len(x.actions)/8)
}
