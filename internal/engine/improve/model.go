package improve

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A model is the pruned task with the indexes that the methods share. It never changes.
type model struct {
	*engine.Problem
	// places holds, by literal of a value, its index in its domain.
	places []int32
	// changes lists, by action, the slots that it may write.
	changes lists.Lists[boolean.Slot]
	// writers lists, by slot, the actions that may write it.
	writers lists.Lists[sat.Var]
	// replaces holds, by action, the slots of which it needs one value and sets another.
	replaces []signature
	isGoal   []bool // by slot
	// applyTicks estimates the work of executing an action.
	applyTicks int64
}

// A signature is a Bloom filter of slots.
type signature uint64

func (s signature) with(slot boolean.Slot) signature { return s | 1<<(slot%64) }

// notAValue is the place of a gate, and of the negation of one of many values.
const notAValue = -1

func newModel(p *engine.Problem) *model {
	m := &model{Problem: p}
	m.places = slices.Repeat([]int32{notAValue}, int(m.FirstAction.Pos()))
	for slot := range m.Domains.Len() {
		for place, value := range m.Domains.At(slot) {
			m.places[value] = int32(place)
		}
	}
	m.isGoal = make([]bool, len(m.Initial))
	for _, value := range m.Goal {
		m.isGoal[m.Slot(value)] = true
	}
	m.indexChanges()
	m.applyTicks = 2 + int64(m.FirstAction-m.FirstGate) + int64(m.End-m.FirstTrigger)/int64(m.ActionCount()+1)
	return m
}

func (m *model) indexChanges() {
	var slots []boolean.Slot
	for action := m.FirstAction; action < m.FirstTrigger; action++ {
		slots = slots[:0]
		var replaced signature
		for _, value := range m.Effects(action) {
			slots = append(slots, m.Slot(value))
			if old, ok := m.OldValue(action, m.Slot(value)); ok && old != value {
				replaced = replaced.with(m.Slot(value))
			}
		}
		m.replaces = append(m.replaces, replaced)
		for trigger, end := m.Triggers(action); trigger < end; trigger++ {
			slots = append(slots, m.Slot(m.Effects(trigger)[0]))
		}
		slices.Sort(slots)
		m.changes.Append(slices.Compact(slots)...)
	}
	m.writers = lists.Group(m.Domains.Len(), func(emit func(int, sat.Var)) {
		for action := m.FirstAction; action < m.FirstTrigger; action++ {
			for _, slot := range m.changedBy(action) {
				emit(int(slot), action)
			}
		}
	})
}

func (m *model) changedBy(action sat.Var) []boolean.Slot {
	return m.changes.At(int(action - m.FirstAction))
}

func (m *model) cost(action sat.Var) int64 { return m.Price(m.Operator(action)) }

// unaffordable caps sums of costs, so that two of them can still be added.
const unaffordable = math.MaxInt64 / 2

func (m *model) price(actions []sat.Var) plan {
	p := plan{actions: actions}
	for _, action := range actions {
		p.cost = min(p.cost+m.cost(action), unaffordable)
	}
	return p
}

// fromSteps translates a plan of the source. It leaves out the operators that were
// pruned, which a plan can do without.
func (m *model) fromSteps(steps [][]int) plan { return m.price(m.Actions(slices.Concat(steps...))) }

// depth is how many steps some plan needs in a formula, at most.
func (m *model) depth(p plan) int { return len(plans.Steps(m.Task, p.actions)) }

// A plan never changes once it is made.
type plan struct {
	actions []sat.Var
	cost    int64
}

// A ruler turns costs into small positive lengths, to guide a search whatever
// the scale of the costs. Free actions have a length too, or it would drown in them.
type ruler float64

// On a plan's ruler, its average action is about averageLength long.
const shortestLength, averageLength, longestLength = 2, 32, 1 << 20

func rulerFor(p plan) ruler {
	return ruler(averageLength * float64(len(p.actions)) / float64(max(p.cost, 1)))
}

func (r ruler) length(cost int64) int32 {
	return shortestLength + int32(min(float64(cost)*float64(r), longestLength))
}
