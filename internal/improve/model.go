package improve

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A model is the pruned task with the indexes that the methods share. It never changes.
type model struct {
	*boolean.Task
	template *encode.Template
	// places holds, by literal of a value, its index in its domain.
	places []int32
	// keyed lists each action under one value that it needs, or else under True.
	keyed lists.Lists[sat.Var]
	// changes lists, by action, the slots that it may write.
	changes lists.Lists[boolean.Slot]
	// writers lists, by slot, the actions that may write it.
	writers lists.Lists[sat.Var]
	// applyTicks estimates the work of executing an action.
	applyTicks int64
}

// notAValue is the place of a gate, and of the negation of one of many values.
const notAValue = -1

func newModel(template *encode.Template) *model {
	m := &model{Task: template.Pruned(), template: template}
	m.places = slices.Repeat([]int32{notAValue}, int(m.FirstAction.Pos()))
	for slot := range m.Domains.Len() {
		for place, value := range m.Domains.At(slot) {
			m.places[value] = int32(place)
		}
	}
	m.indexChanges()
	m.indexConditions()
	m.applyTicks = 1 + int64(m.FirstAction-m.FirstGate)/2 + int64(m.End-m.FirstTrigger)/int64(2*m.actions()+1)
	return m
}

func (m *model) indexChanges() {
	var slots []boolean.Slot
	for action := m.FirstAction; action < m.FirstTrigger; action++ {
		slots = slots[:0]
		for _, value := range m.Effects(action) {
			slots = append(slots, m.Slot(value))
		}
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

// indexConditions keys an action by the condition that seems to hold least often.
func (m *model) indexConditions() {
	rarity := func(lit sat.Lit) int {
		if m.places[lit] == notAValue {
			return 0
		} else if m.Holds(m.Initial, lit) {
			return len(m.Domains.At(int(m.Slot(lit))))
		}
		return len(m.Domains.At(int(m.Slot(lit)))) + 4
	}
	m.keyed = lists.Group(int(m.FirstGate.Pos()), func(emit func(int, sat.Var)) {
		for action := m.FirstAction; action < m.FirstTrigger; action++ {
			key := boolean.True
			for _, lit := range m.Conditions(action) {
				if rarity(lit) > rarity(key) {
					key = lit
				}
			}
			emit(int(key), action)
		}
	})
}

func (m *model) actions() int { return int(m.FirstTrigger - m.FirstAction) }

func (m *model) changedBy(action sat.Var) []boolean.Slot {
	return m.changes.At(int(action - m.FirstAction))
}

func (m *model) cost(action sat.Var) int64 { return m.Source.Cost(m.Operator(action)) }

// unaffordable caps sums of costs, so that two of them can still be added.
const unaffordable = math.MaxInt64 / 2

func (m *model) price(actions []sat.Var) plan {
	p := plan{actions: actions}
	for _, action := range actions {
		p.cost = min(p.cost+m.cost(action), unaffordable)
	}
	return p
}

func (m *model) operators(actions []sat.Var) []int {
	operators := make([]int, len(actions))
	for i, action := range actions {
		operators[i] = m.Operator(action)
	}
	return operators
}

// fromOperators translates operators of the source. It leaves out those that were
// pruned, which a plan can do without.
func (m *model) fromOperators(operators []int) plan {
	var actions []sat.Var
	for _, operator := range operators {
		if action, kept := m.Action(operator); kept {
			actions = append(actions, action)
		}
	}
	return m.price(actions)
}

// A plan never changes once it is made.
type plan struct {
	actions []sat.Var
	cost    int64
}

// A ruler turns costs into small positive lengths, to guide a search whatever
// the scale of the costs. Free actions have a length too, or it would drown in them.
type ruler float64

// rulerFor makes the plan's average action about 32 long.
func rulerFor(p plan) ruler { return ruler(32 * float64(len(p.actions)) / float64(max(p.cost, 1))) }

func (r ruler) length(cost int64) int32 { return 2 + int32(min(float64(cost)*float64(r), 1<<20)) }
