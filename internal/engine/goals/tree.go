package goals

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// A node is a state, and the stretch that leads to it.
type node struct {
	index  int32
	parent *node
	steps  [][]sat.Var
	state  states.ID
	past   landmarks.Past
	// gotten holds the values of this state and of those that stretches from it have reached.
	gotten litSet

	length   int32 // actions from the initial state
	open     int32 // goals that are not secured
	estimate int32 // h^FF
	// Its novelty among the states with as many open goals, or with the same estimate.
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
	registry *states.Registry
	hFF      *relaxed.Additive
	spend    func(engine.Ticks)

	nodes               []*node
	solution, nearest   *node // by h^FF
	byGoals, byEstimate *novelty.Counts
	asked               *novelty.Counts // how often a value was wished for, by open goals
	secured             []bool

	fewestOpen, leastEstimate int32
	records                   int // how often one of those two fell
}

func newTree(agenda *agenda, registry *states.Registry, hFF *relaxed.Additive, spend func(engine.Ticks)) *tree {
	literals := int(agenda.task.FirstGate.Pos())
	return &tree{
		agenda: agenda, registry: registry, hFF: hFF, spend: spend, secured: make([]bool, len(agenda.goals)),
		byGoals: novelty.NewCounts(literals), byEstimate: novelty.NewCounts(literals), asked: novelty.NewCounts(literals),
		fewestOpen: math.MaxInt32, leastEstimate: math.MaxInt32,
	}
}

func (t *tree) bytes() int64 {
	return nodeBytes*int64(len(t.nodes)) + t.registry.Bytes() + t.byGoals.Bytes() + t.byEstimate.Bytes() + t.asked.Bytes()
}

// add returns nil for a state that is known, or a dead end other than the root.
func (t *tree) add(parent *node, steps [][]sat.Var, state boolean.State, past landmarks.Past) *node {
	defer func() { t.spend(t.registry.Work() + t.hFF.Work()) }()
	id, isNew := t.registry.Add(state)
	if !isNew {
		return nil
	}
	n := &node{index: int32(len(t.nodes)), parent: parent, steps: steps, state: id, past: past, open: int32(t.secure(past, state, t.secured))}
	if t.task.HoldAll(state, t.task.Goal) {
		t.solution = n
	} else {
		t.hFF.Explore(state, t.task.Goal)
		plan, solvable := t.hFF.RelaxedPlan(t.task.Goal)
		if !solvable && parent != nil {
			return nil
		}
		n.estimate = int32(len(plan))
	}
	if parent != nil {
		n.length = parent.length
	}
	for _, step := range steps {
		n.length += int32(len(step))
	}
	values := state[:t.task.Domains.Len()]
	t.spend(int64(len(values)))
	n.novelByGoals, n.novelByEstimate = t.byGoals.Add(n.open, values), t.byEstimate.Add(n.estimate, values)
	if n.estimate < t.leastEstimate {
		t.nearest = n
	}
	if n.open < t.fewestOpen || n.estimate < t.leastEstimate {
		t.fewestOpen, t.leastEstimate = min(t.fewestOpen, n.open), min(t.leastEstimate, n.estimate)
		t.records++
	}
	t.nodes = append(t.nodes, n)
	return n
}

// rarity counts, by literal, what has been seen and asked for in states like a node's.
type rarity struct{ seen, asked []uint32 }

func (t *tree) rarity(n *node) rarity { return rarity{t.byGoals.Of(n.open), t.asked.Of(n.open)} }
