package lifted

// The search tree. Most nodes are never expanded, so a node holds only its parent
// and its action, and states are told apart by a 64-bit Zobrist hash.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// maxInstances bounds the successors of a state by one action, and so the memory of one step.
const maxInstances = 100_000

// A node is a row of tree.hashes. The root is 0.
type node = int32

type nodeInfo struct {
	parent    node
	action    int32 // an index into tree.actions
	state     int32 // an index into tree.states plus one, or 0 if the node was never visited
	evaluated bool
}

type tree struct {
	*space
	hashes  datalog.Relation
	nodes   []nodeInfo
	actions []byte // for each node its action's index and arguments, as varints
	states  [][]atom
	extra   int // bytes in states and the like
	novelty novelty

	current node
	hash    uint64 // of the current node
	open    int32  // its unmet goals
}

func newTree(s *space) *tree {
	t := &tree{space: s, nodes: make([]nodeInfo, 1)}
	t.hashes.Arity = 2
	t.hashes.Add([]int32{0, 0})
	return t
}

// bytes estimates the memory of the tree, and of a queue over its nodes.
func (t *tree) bytes() int64 {
	const perNode, perState, perSummary = 80, 40, 8*summaryWords + 48
	return int64(perNode*len(t.nodes) + len(t.actions) + perState*len(t.states) + perSummary*t.novelty.seen.Count + t.extra)
}

// visit loads the node's state, and reports whether the goal holds there.
func (t *tree) visit(n node) bool {
	if t.nodes[n].state == 0 {
		var state []atom
		if n != 0 {
			before := t.states[t.nodes[t.nodes[n].parent].state-1]
			t.load(before)
			flips := t.outcome(t.bind(n))
			slices.Sort(flips)
			state = difference(make([]atom, 0, len(before)+len(flips)), before, flips)
		}
		t.states, t.extra = append(t.states, state), t.extra+4*cap(state)
		t.nodes[n].state = int32(len(t.states))
	}
	t.load(t.states[t.nodes[n].state-1])
	halves := t.hashes.At(int(n))
	t.current, t.hash, t.open = n, uint64(halves[0])<<32|uint64(uint32(halves[1])), t.unmet()
	return t.open == 0 && t.holds(&t.task.Goal, t.task.GoalVariables)
}

// child returns the node that the bound action leads to from the current one, with
// its number of unmet goals.
func (t *tree) child(a *schema, flips []atom) (n node, open int32, isNew bool) {
	const stepsPerNode = 8 // mostly cache misses
	t.meter.Steps(stepsPerNode)
	hash, open := t.hash, t.open
	for _, flip := range flips {
		info := &t.atoms[flip]
		if hash ^= scramble(uint64(flip)); info.holds {
			open += int32(info.goal)
		} else {
			open -= int32(info.goal)
		}
	}
	if n, isNew = t.hashes.Intern([]int32{int32(hash >> 32), int32(hash)}); isNew {
		t.nodes = append(t.nodes, nodeInfo{parent: t.current, action: int32(len(t.actions))})
		t.actions = binary.AppendUvarint(t.actions, uint64(a.index))
		for _, o := range t.Binding[:a.Arity] {
			t.actions = binary.AppendUvarint(t.actions, uint64(o))
		}
	}
	return n, open, isNew
}

// expand calls found with the new children of the current node, whose novelty it may ask for.
func (t *tree) expand(found func(n node, open int32, flips []atom)) {
	t.novelty.enter(t.space)
	for _, a := range t.schemas {
		left := maxInstances
		t.successors(a, t.instances(a), func(flips []atom) bool {
			if n, open, isNew := t.child(a, flips); isNew {
				found(n, open, flips)
			}
			left--
			return left > 0
		})
	}
}

// bind returns the action that leads to the node, and binds its parameters.
func (t *tree) bind(n node) *syntax.Action {
	code := t.actions[t.nodes[n].action:]
	next := func() uint64 {
		value, size := binary.Uvarint(code)
		code = code[size:]
		return value
	}
	action := &t.task.Actions[next()]
	for slot := range action.Arity {
		t.Binding[slot] = syntax.Object(next())
	}
	return action
}

// plan returns the path to the current node.
func (t *tree) plan() (plan []instance) {
	for n := t.current; n != 0; n = t.nodes[n].parent {
		action := t.bind(n)
		plan = append(plan, instance{action, slices.Clone(t.Binding[:action.Arity])})
	}
	slices.Reverse(plan)
	return plan
}
