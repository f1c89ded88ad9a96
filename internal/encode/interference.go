package encode

// Actions contend for resources. An action that spoils a resource may not come
// before one that needs it, in the same step. There are three kinds:
//
//   - a value that some actions require and leave, and others overwrite;
//   - the change of a slot to a value, which ends any other value required there;
//   - a zone of slots that effect conditions or derived preconditions read.
//
// Each resource gives one chain, so the size is linear. Pairs of actions whose
// preconditions or effects contradict each other need no chain.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A use is an action's or a trigger's part in a resource.
type use struct {
	by            sat.Var
	spoils, needs bool
}

type interference struct {
	*boolean.Task
	encoding Encoding
	order    []sat.Var
	uses     lists.Lists[use] // by resource, in order of execution

	zones  []boolean.Slot       // by slot
	kept   lists.Lists[sat.Lit] // by slot: the values that some action keeps
	needed []bool               // by resource
}

func (n *interference) valueResource(value sat.Lit) int { return int(value) }

func (n *interference) zoneResource(lit sat.Lit) int {
	return int(n.FirstGate.Pos()) + int(n.zones[n.Slot(lit)])
}

func (n *interference) changeResource(value sat.Lit) int {
	return int(n.FirstGate.Pos()) + len(n.zones) + int(value)
}

func newInterference(task *boolean.Task, encoding Encoding) *interference {
	n := &interference{Task: task, encoding: encoding}
	n.order = make([]sat.Var, 0, task.FirstTrigger-task.FirstAction)
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		n.order = append(n.order, action)
	}
	if encoding == Sequential {
		return n
	}
	n.zones = Zones(task)
	n.needed = make([]bool, n.changeResource(task.FirstGate.Pos()))
	needers := lists.Group(len(n.needed), func(emit func(int, sat.Var)) {
		for _, action := range n.order {
			n.needs(action, func(resource int) { n.needed[resource] = true; emit(resource, action) })
		}
	})
	n.kept = lists.Group(task.Domains.Len(), func(emit func(int, sat.Lit)) {
		for value := range task.FirstGate.Pos() {
			if n.needed[n.valueResource(value)] {
				emit(int(task.Slot(value)), value)
			}
		}
	})
	if encoding == Exists {
		n.putNeedersFirst(&needers)
	}
	n.uses = lists.Group(len(n.needed), func(emit func(int, use)) {
		for _, action := range n.order {
			n.needs(action, func(resource int) { emit(resource, use{by: action, needs: true}) })
			n.spoils(action, func(resource int, by sat.Var) { emit(resource, use{by: by, spoils: true}) })
		}
	})
	return n
}

// Zones gives each slot a representative, which a gate shares with its inputs. An action that
// sets a slot interferes with one whose effect conditions or derived preconditions read its zone.
func Zones(task *boolean.Task) []boolean.Slot {
	zones := make([]boolean.Slot, len(task.Initial))
	for slot := range zones {
		zones[slot] = boolean.Slot(slot)
	}
	root := func(slot boolean.Slot) boolean.Slot {
		for zones[slot] != slot {
			zones[slot] = zones[zones[slot]]
			slot = zones[slot]
		}
		return slot
	}
	for gate := task.FirstGate; gate < task.FirstAction; gate++ {
		for _, input := range task.Inputs(gate) {
			zones[root(task.Slot(input))] = root(task.Slot(gate.Pos()))
		}
	}
	for slot := range zones {
		zones[slot] = root(boolean.Slot(slot))
	}
	return zones
}

// prevails reports whether a precondition is a value that the action cannot change.
func prevails(task *boolean.Task, action sat.Var, precondition sat.Lit) bool {
	slot := task.Slot(precondition)
	_, changes := task.ValueIn(task.Effects(action), slot)
	for trigger, end := task.Triggers(action); trigger < end && !changes; trigger++ {
		_, changes = task.ValueIn(task.Effects(trigger), slot)
	}
	return !changes && precondition.Var() < task.FirstGate
}

// needs names the resources that an action needs, some more than once.
func (n *interference) needs(action sat.Var, name func(resource int)) {
	for _, lit := range n.Conditions(action) {
		if lit.Var() >= n.FirstGate {
			name(n.zoneResource(lit))
		} else if value, changes := n.ValueIn(n.Effects(action), n.Slot(lit)); changes {
			name(n.changeResource(value))
		} else if n.encoding == Exists || !prevails(n.Task, action, lit) {
			name(n.valueResource(lit))
		}
	}
	for trigger, end := n.Triggers(action); trigger < end; trigger++ {
		for _, lit := range n.Conditions(trigger) {
			name(n.zoneResource(lit))
		}
	}
}

// spoils names the needed resources that an action spoils, and then its triggers.
func (n *interference) spoils(action sat.Var, name func(resource int, by sat.Var)) {
	n.spoilsBy(action, name)
	for trigger, end := n.Triggers(action); trigger < end; trigger++ {
		n.spoilsBy(trigger, name)
	}
}

func (n *interference) spoilsBy(v sat.Var, name func(resource int, by sat.Var)) {
	nameIfNeeded := func(resource int) {
		if n.needed[resource] {
			name(resource, v)
		}
	}
	for _, value := range n.Effects(v) {
		nameIfNeeded(n.changeResource(value))
		nameIfNeeded(n.zoneResource(value))
		if old, ok := n.OldValue(v, n.Slot(value)); ok {
			if old != value {
				nameIfNeeded(n.valueResource(old))
			}
			continue
		}
		for _, old := range n.kept.At(int(n.Slot(value))) {
			if old != value {
				name(n.valueResource(old), v)
			}
		}
	}
}

// putNeedersFirst orders the actions by depth-first search from each to those
// that it would disable. That is a topological order of the strongly connected
// components, so only pairs on a cycle ever block each other. Changes do not
// count as edges, as they mostly exclude each other in either order.
func (n *interference) putNeedersFirst(needers *lists.Lists[sat.Var]) {
	placed, entered := make([]bool, len(n.order)), make([]bool, n.changeResource(0))
	n.order = n.order[:0]
	var place func(action sat.Var)
	enter := func(resource int, _ sat.Var) {
		if resource < len(entered) && !entered[resource] {
			entered[resource] = true
			for _, needer := range needers.At(resource) {
				place(needer)
			}
		}
	}
	place = func(action sat.Var) {
		if !placed[action-n.FirstAction] {
			placed[action-n.FirstAction] = true
			n.spoils(action, enter)
			n.order = append(n.order, action)
		}
	}
	for action := n.FirstAction; action < n.FirstTrigger; action++ {
		place(action)
	}
}

func (n *interference) write(w *chainWriter) {
	if n.encoding == Sequential {
		for _, action := range n.order {
			w.add(action.Pos(), true, true)
		}
		w.flush()
	}
	var merged []use
	for resource := range n.uses.Len() {
		merged = merged[:0]
		for _, u := range n.uses.At(resource) {
			if last := len(merged) - 1; last >= 0 && merged[last].by == u.by {
				merged[last].spoils = merged[last].spoils || u.spoils
			} else {
				merged = append(merged, u)
			}
		}
		writeUses(w, merged)
		if n.encoding == Forall {
			// An action must stay ahead of its own triggers, or they would block it.
			slices.SortStableFunc(merged, func(a, b use) int { return int(n.ActionOf(b.by)) - int(n.ActionOf(a.by)) })
			writeUses(w, merged)
		}
	}
}

func writeUses(w *chainWriter, uses []use) {
	for _, u := range uses {
		w.add(u.by.Pos(), u.spoils, u.needs)
	}
	w.flush()
}
