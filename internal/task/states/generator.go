package states

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A Generator is a successor generator: a decision tree over preconditions. It
// never changes.
type Generator struct {
	// A node has the actions whose conditions all lie on the way to it, and
	// switches that lead on. The root is the last.
	actions  lists.Lists[int32]
	switches lists.Lists[valueSwitch]
	children []int32 // nodes, or noChild
}

const (
	noChild = -1
	// widestGap is how far apart two literals in the table of one switch may be.
	widestGap = 8
)

// A valueSwitch looks up the value of a slot in a table of children.
type valueSwitch struct {
	slot         boolean.Slot
	least, count sat.Lit
	table        int32
}

// NewGenerator indexes some actions, and knows them by their places in the list.
func NewGenerator(task *boolean.Task, actions []sat.Var) *Generator {
	// A condition that seldom holds cuts most off: one of many values, or one that
	// is false at first.
	rarity := func(lit sat.Lit) int {
		if slot := int(task.Slot(lit)); slot < task.Domains.Len() && len(task.Domains.At(slot)) > 2 {
			return len(task.Domains.At(slot))
		} else if task.Holds(task.Initial, lit) {
			return 0
		}
		return 1
	}
	b := treeBuilder{Generator: &Generator{}, task: task}
	order := make([]int32, len(actions))
	for i := range order {
		order[i] = int32(i)
		b.paths.Append(task.Conditions(actions[i])...)
		slices.SortFunc(b.paths.At(i), func(x, y sat.Lit) int { return cmp.Or(rarity(y)-rarity(x), cmp.Compare(x, y)) })
	}
	slices.SortFunc(order, func(x, y int32) int {
		return cmp.Or(slices.Compare(b.paths.At(int(x)), b.paths.At(int(y))), cmp.Compare(x, y))
	})
	b.addNode(order, 0)
	return b.Generator
}

type treeBuilder struct {
	*Generator
	task  *boolean.Task
	paths lists.Lists[sat.Lit] // by action: its conditions, in the order of their tests
	// These are stacks, with a part for each node under construction.
	values []sat.Lit
	nodes  []int32

	ownSwitches []valueSwitch
}

// addNode takes sorted actions that agree on so many conditions.
func (b *treeBuilder) addNode(actions []int32, depth int) int32 {
	own, base := 0, len(b.values)
	for own < len(actions) && len(b.paths.At(int(actions[own]))) == depth {
		own++
	}
	for rest := actions[own:]; len(rest) > 0; {
		value, alike := b.paths.At(int(rest[0]))[depth], 1
		for alike < len(rest) && b.paths.At(int(rest[alike]))[depth] == value {
			alike++
		}
		child := b.addNode(rest[:alike], depth+1)
		b.values, b.nodes, rest = append(b.values, value), append(b.nodes, child), rest[alike:]
	}
	b.ownSwitches = b.ownSwitches[:0]
	for i := base; i < len(b.values); i++ {
		value, slot := b.values[i], b.task.Slot(b.values[i])
		if i == base || slot != b.task.Slot(b.values[i-1]) || value-b.values[i-1] > widestGap {
			b.ownSwitches = append(b.ownSwitches, valueSwitch{slot: slot, least: value, table: int32(len(b.children))})
		}
		last := &b.ownSwitches[len(b.ownSwitches)-1]
		for ; last.least+last.count <= value; last.count++ {
			b.children = append(b.children, noChild)
		}
		b.children[len(b.children)-1] = b.nodes[i]
	}
	b.values, b.nodes = b.values[:base], b.nodes[:base]
	b.actions.Append(actions[:own]...)
	b.switches.Append(b.ownSwitches...)
	return int32(b.actions.Len() - 1)
}

// AppendApplicable appends the places of the actions that apply in a state.
func (g *Generator) AppendApplicable(actions []int32, state boolean.State) (_ []int32, ticks int64) {
	var scratch [64]int32
	for open := append(scratch[:0], int32(g.actions.Len()-1)); len(open) > 0; {
		node := int(open[len(open)-1])
		open, actions = open[:len(open)-1], append(actions, g.actions.At(node)...)
		switches := g.switches.At(node)
		for _, s := range switches {
			if offset := state[s.slot] - s.least; offset < s.count && g.children[s.table+int32(offset)] != noChild {
				open = append(open, g.children[s.table+int32(offset)])
			}
		}
		ticks += int64(1 + len(switches)/4)
	}
	return actions, ticks
}
