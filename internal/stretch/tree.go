package stretch

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A node is a state, and the stretch that leads to it.
type node struct {
	index  int32
	parent *node
	steps  [][]sat.Var
	state  boolean.State
	// gotten holds the values of this state and of those that stretches from it have reached.
	gotten litSet

	length   int32 // actions from the initial state
	open     int32 // goals that are not secured
	estimate int32 // actions of a relaxed plan
	// A state is novel if it is the first with some value among those with as many
	// open goals, or with the same estimate (Lipovetzky and Geffner, 2017).
	novelByGoals, novelByEstimate bool
}

// A litSet holds literals of atoms.
type litSet []uint64

func (s litSet) has(lit sat.Lit) bool { return int(lit/64) < len(s) && s[lit/64]>>(lit%64)&1 != 0 }

func (s *litSet) addAll(lits []sat.Lit) {
	for _, lit := range lits {
		for int(lit/64) >= len(*s) {
			*s = append(*s, 0)
		}
		(*s)[lit/64] |= 1 << (lit % 64)
	}
}

func (n *node) plan() (steps [][]sat.Var) {
	for ; n != nil; n = n.parent {
		for _, step := range slices.Backward(n.steps) {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}

// nodeBytes estimates a node without its state, with its places in all queues.
const nodeBytes = 640

// A tree holds and rates the states reached.
type tree struct {
	*agenda
	judge  *relaxed.Explorer
	judged *node // whose state the judge saw last
	spend  func(ticks int64)

	nodes    []*node
	solution *node
	bytes    int64
	// seen holds hashes. Two states with one hash only cost the search a chance.
	seen                map[uint64]struct{}
	byGoals, byEstimate map[int32][]uint32 // how many states have each value
	asked               map[int32][]uint32 // how often a value was wished for, by open goals
	secured             []bool

	fewestOpen, leastEstimate int32
	records                   int // how often one of those two fell
}

func newTree(agenda *agenda, judge *relaxed.Explorer, spend func(int64)) *tree {
	return &tree{
		agenda: agenda, judge: judge, spend: spend, seen: map[uint64]struct{}{}, secured: make([]bool, len(agenda.goals)),
		byGoals: map[int32][]uint32{}, byEstimate: map[int32][]uint32{}, asked: map[int32][]uint32{},
		fewestOpen: math.MaxInt32, leastEstimate: math.MaxInt32,
	}
}

// add returns nil for a state that is known, or a dead end other than the root.
func (t *tree) add(parent *node, steps [][]sat.Var, state boolean.State) *node {
	values := state[:t.task.Domains.Len()]
	if !t.isNew(values) {
		return nil
	}
	n := &node{index: int32(len(t.nodes)), parent: parent, steps: steps, state: state, open: int32(t.secure(state, t.secured))}
	if n.open == 0 {
		t.solution = n
	} else {
		t.judge.Explore(state)
		t.judged = n
		t.spend(t.judge.Ticks())
		estimate := t.judge.PlanLength(t.goals)
		if estimate == relaxed.Unreachable && parent != nil {
			return nil
		}
		n.estimate = int32(estimate)
	}
	if parent != nil {
		n.length = parent.length
	}
	for _, step := range steps {
		n.length += int32(len(step))
	}
	n.novelByGoals = tally(t.counts(t.byGoals, n.open), values)
	n.novelByEstimate = tally(t.counts(t.byEstimate, n.estimate), values)
	if n.open < t.fewestOpen || n.estimate < t.leastEstimate {
		t.fewestOpen, t.leastEstimate = min(t.fewestOpen, n.open), min(t.leastEstimate, n.estimate)
		t.records++
	}
	t.nodes = append(t.nodes, n)
	t.bytes += nodeBytes + 4*int64(len(state))
	return n
}

func (t *tree) isNew(values []sat.Lit) bool {
	hash := uint64(0)
	for _, value := range values {
		hash = (hash ^ uint64(value)) * 0x9E3779B97F4A7C15
		hash ^= hash >> 29
	}
	t.spend(int64(50 + len(values)))
	known := len(t.seen)
	t.seen[hash] = struct{}{}
	t.bytes += 24 * int64(len(t.seen)-known)
	return len(t.seen) > known
}

func (t *tree) counts(table map[int32][]uint32, key int32) []uint32 {
	if table[key] == nil {
		table[key] = make([]uint32, t.task.FirstGate.Pos())
		t.bytes += 4 * int64(len(table[key]))
	}
	return table[key]
}

func tally(counts []uint32, values []sat.Lit) (novel bool) {
	for _, value := range values {
		counts[value]++
		novel = novel || counts[value] == 1
	}
	return novel
}

// rarity counts, by literal, what has been seen and asked for in states like a node's.
type rarity struct{ seen, asked []uint32 }

func (t *tree) rarity(n *node) rarity {
	return rarity{t.counts(t.byGoals, n.open), t.counts(t.asked, n.open)}
}
