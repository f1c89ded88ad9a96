// Package diameter bounds the length of shortest plans by composing bounds on parts of a
// task (Abdulaziz, Gretton and Norrish, 2017; Abdulaziz, 2019).
//
// A system is some slots and some of the actions that write them. Its bound says that any
// run of it has a subsequence of at most so many actions, with the same end, in which each
// action reads what it read before. That is what lets bounds compose.
package diameter

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/strata-planner/strata/internal/container/graph"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	// The work is counted in slots and actions looked at. Snapshots can be exponential in
	// number, so they end after snapshotWork. After mostWork only products are left.
	snapshotWork, mostWork = 1 << 20, 1 << 24
	ticksPerWork           = 10
)

type system struct {
	slots   []boolean.Slot // ascending
	actions []sat.Var      // ascending
}

type bounder struct {
	*boolean.Task
	ctx context.Context
	// reads and writes list slots by an action's place. A gate stands for all slots.
	reads, writes lists.Lists[boolean.Slot]
	readsAll      []bool
	known         map[string]*big.Int
	work          int
}

// Bound returns a number such that a task with a plan has one of at most so many actions.
func Bound(ctx context.Context, task *boolean.Task) (_ *big.Int, ticks int64, err error) {
	b := &bounder{Task: task, ctx: ctx, known: map[string]*big.Int{}}
	var all system
	for slot := 1; slot < task.Domains.Len(); slot++ {
		all.slots = append(all.slots, boolean.Slot(slot))
	}
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		all.actions = append(all.actions, action)
		b.index(action)
	}
	return b.bound(all), ticksPerWork * int64(b.work), ctx.Err()
}

func (b *bounder) index(action sat.Var) {
	var reads, writes []boolean.Slot
	add := func(v sat.Var) {
		for _, lit := range b.Conditions(v) {
			reads = append(reads, b.Slot(lit))
		}
		for _, lit := range b.Effects(v) {
			writes = append(writes, b.Slot(lit))
		}
	}
	add(action)
	for trigger, end := b.Triggers(action); trigger < end; trigger++ {
		add(trigger)
	}
	b.reads.Append(reads...)
	b.writes.Append(writes...)
	b.readsAll = append(b.readsAll, slices.ContainsFunc(reads, func(slot boolean.Slot) bool { return int(slot) >= b.Domains.Len() }))
}

func (b *bounder) place(action sat.Var) int { return int(action - b.FirstAction) }

// trim drops the actions that write none of the slots, and the slots that none writes.
func (b *bounder) trim(s system) (trimmed system) {
	written := make([]bool, len(s.slots))
	for _, action := range s.actions {
		useful := false
		for _, slot := range b.writes.At(b.place(action)) {
			if at, found := slices.BinarySearch(s.slots, slot); found {
				written[at], useful = true, true
			}
		}
		if b.work += 1 + len(b.writes.At(b.place(action))); useful {
			trimmed.actions = append(trimmed.actions, action)
		}
	}
	for at, slot := range s.slots {
		if written[at] {
			trimmed.slots = append(trimmed.slots, slot)
		}
	}
	b.work += len(s.slots)
	return trimmed
}

func (s system) key() string {
	text := binary.AppendUvarint(nil, uint64(len(s.slots)))
	for _, slot := range s.slots {
		text = binary.AppendUvarint(text, uint64(slot))
	}
	last := sat.Var(0)
	for _, action := range s.actions {
		text, last = binary.AppendUvarint(text, uint64(action-last)), action
	}
	return string(text)
}

// bound is the least of what the ways to compose give. Callers must not change it.
func (b *bounder) bound(s system) *big.Int {
	if s = b.trim(s); len(s.actions) == 0 {
		return new(big.Int)
	}
	key := s.key()
	if known := b.known[key]; known != nil {
		return known
	}
	graphs := b.transitions(s)
	least := product(graphs)
	consider := func(other *big.Int) {
		if other != nil && other.Cmp(least) < 0 {
			least = other
		}
	}
	if len(s.slots) > 1 && b.work < mostWork && b.ctx.Err() == nil {
		if sum := b.sum(s); sum != nil {
			consider(sum)
		} else {
			consider(b.phases(s, graphs))
			consider(b.snapshots(s, graphs))
		}
	}
	b.known[key] = least
	return least
}

// sum is nil if the causal graph is strongly connected. Otherwise a component may have to
// cross its whole space between any two actions of the components that read it.
func (b *bounder) sum(s system) *big.Int {
	// The nodes are the slots, then the actions, and last one that reads every slot.
	everything := len(s.slots) + len(s.actions)
	edges := lists.Group(everything+1, func(emit func(int, int32)) {
		for at := range s.slots {
			emit(at, int32(everything))
		}
		for i, action := range s.actions {
			node, place := len(s.slots)+i, b.place(action)
			for _, slot := range b.reads.At(place) {
				if at, found := slices.BinarySearch(s.slots, slot); found {
					emit(at, int32(node))
				}
			}
			for _, slot := range b.writes.At(place) {
				if at, found := slices.BinarySearch(s.slots, slot); found {
					emit(at, int32(node))
					emit(node, int32(at))
				}
			}
			if b.readsAll[place] {
				emit(everything, int32(node))
			}
		}
	})
	b.work += edges.Total()
	numbers, count := graph.Components(edges.Len(), edges.At)
	parts := make([]system, count)
	for at, slot := range s.slots {
		parts[numbers[at]].slots = append(parts[numbers[at]].slots, slot)
	}
	if len(parts[numbers[0]].slots) == len(s.slots) {
		return nil
	}
	for i, action := range s.actions {
		part := &parts[numbers[len(s.slots)+i]]
		part.actions = append(part.actions, action)
	}
	readers := make([][]int32, count)
	for node, number := range numbers {
		for _, next := range edges.At(node) {
			if numbers[next] != number {
				readers[number] = append(readers[number], numbers[next])
			}
		}
	}
	total, actions := new(big.Int), make([]*big.Int, count)
	for number, part := range parts {
		crossings := big.NewInt(1)
		for _, reader := range slices.Compact(slices.Sorted(slices.Values(readers[number]))) {
			crossings.Add(crossings, actions[reader])
		}
		// Only the last node can be alone without a slot, and then nothing reads it.
		actions[number] = crossings.Mul(crossings, b.bound(part))
		total.Add(total, crossings)
	}
	return total
}

// phases takes all slots that never return to a value at once. They change only so often,
// and in between the other slots are a system.
func (b *bounder) phases(s system, graphs []transitions) *big.Int {
	var rest system
	changes := int64(0)
	for at, slot := range s.slots {
		if graphs[at].acyclic {
			changes += int64(graphs[at].longestWalk - 1)
		} else {
			rest.slots = append(rest.slots, slot)
		}
	}
	if len(rest.slots) == len(s.slots) {
		return nil
	}
	rest.actions = slices.DeleteFunc(slices.Clone(s.actions), func(action sat.Var) bool {
		return slices.ContainsFunc(b.Effects(action), func(value sat.Lit) bool {
			at, found := slices.BinarySearch(s.slots, b.Slot(value))
			_, changes := b.OldValue(action, b.Slot(value))
			return found && graphs[at].acyclic && changes
		})
	})
	bound := new(big.Int).Mul(b.bound(rest), big.NewInt(changes+1))
	return bound.Add(bound, big.NewInt(changes))
}

// snapshots takes one slot that never returns to a value. At each value, the actions that
// can run there and leave it are a system.
func (b *bounder) snapshots(s system, graphs []transitions) *big.Int {
	at := slices.IndexFunc(graphs, func(g transitions) bool { return g.acyclic })
	if at < 0 || b.work > snapshotWork {
		return nil
	}
	slot, g, longest := s.slots[at], graphs[at], new(big.Int)
	values, others := b.Domains.At(int(slot)), slices.Delete(slices.Clone(s.slots), at, at+1)
	from := make([]*big.Int, len(values))
	for _, node := range g.order {
		if b.work > mostWork {
			return nil
		}
		differs := func(lits []sat.Lit) bool {
			value, found := b.ValueIn(lits, slot)
			return found && value != values[node]
		}
		staying := slices.DeleteFunc(slices.Clone(s.actions), func(action sat.Var) bool {
			return differs(b.Conditions(action)) || differs(b.Effects(action))
		})
		b.work += len(s.actions)
		from[node] = new(big.Int)
		for _, next := range g.successors(node) {
			if from[next].Cmp(from[node]) >= 0 {
				from[node].Add(from[next], big.NewInt(1))
			}
		}
		if from[node].Add(from[node], b.bound(system{others, staying})); from[node].Cmp(longest) > 0 {
			longest = from[node]
		}
	}
	return longest
}
