// Package width is best-first width search (Lipovetzky and Geffner, 2017). A state is rated
// by its novelty among those with as many open goals and as much of a relaxed plan behind
// them, and dropped if it has none. Only a state that gains a goal costs a relaxed plan, so
// it sees far more states than a search that evaluates each. It proves nothing.
package width

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// An Engine returns without an answer when no novel state is left, or its memory is full.
type Engine struct {
	Seed         uint64
	MemoryBudget int64
	// Hasty breaks ties by progress along the relaxed plan before depth. It solves other
	// tasks, with longer plans.
	Hasty bool
}

const (
	// longestList caps the open list. Most of what lies beyond would never have its turn.
	longestList = 1 << 17
	// A partition has the open goals above so many bits of progress.
	progressBits = 12
	edgeTicks    = 12
)

// A node is a state that has been expanded.
type node struct {
	open, depth int32
	guide       int32
}

// A guide holds the literals that a relaxed plan achieves from a state.
type guide struct {
	root     states.ID
	literals []sat.Lit
}

type search struct {
	*engine.Problem
	registry *states.Registry
	hFF      *relaxed.Additive
	novelty  *novelty.Pairs
	random   *rand.Rand
	hasty    bool

	goals, gateGoals []sat.Lit
	isGoal           []bool // by literal

	nodes      []node
	guides     []guide
	guideBytes int64
	open       heap.Heap[states.Edge]
	fewestOpen int32

	state, next boolean.State
	// wanted marks the literals of the state's guide that its path has not achieved.
	wanted     []bool
	applicable []int32
	changes    []sat.Lit
	ticks      engine.Ticks
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	s := e.newSearch(p)
	var progress engine.Progress
	id, _ := s.registry.Add(p.Initial)
	for found, before := true, s.fewestOpen; found && ctx.Err() == nil; id, found = s.nextState() {
		if p.HoldAll(s.state, p.Goal) {
			return b.Offer(p.Finish(states.Path(id, s.registry.Origin)))
		}
		s.expand(id)
		if s.ticks += s.registry.Work() + s.hFF.Work() + s.novelty.Work(); s.ticks < engine.BatchTicks {
			continue
		}
		if s.registry.Bytes()+s.novelty.Bytes()+s.guideBytes+int64(12*cap(s.nodes)) > e.MemoryBudget {
			return nil
		}
		spend(progress.Charge(s.ticks, s.fewestOpen < before))
		s.ticks, before = 0, s.fewestOpen
	}
	return ctx.Err()
}

func (e Engine) newSearch(p *engine.Problem) *search {
	s := &search{
		Problem: p, registry: p.Packer().NewRegistry(), hFF: p.Relaxed().NewAdditive(nil), novelty: novelty.NewPairs(p.Task),
		random: rand.New(rand.NewPCG(e.Seed, 3)), hasty: e.Hasty,
		goals: p.Conjuncts(p.Goal), state: slices.Clone(p.Initial), next: slices.Clone(p.Initial),
		isGoal: make([]bool, p.FirstAction.Pos()), wanted: make([]bool, p.FirstAction.Pos()),
	}
	for _, goal := range s.goals {
		if s.isGoal[goal] = true; goal.Var() >= p.FirstGate {
			s.gateGoals = append(s.gateGoals, goal)
		}
	}
	s.fewestOpen = s.unmet(s.state, s.goals)
	return s
}

// nextState takes edges off the open list until one leads to a new state, and loads that.
func (s *search) nextState() (id states.ID, found bool) {
	for s.open.Len() > 0 {
		_, edge := s.open.Pop()
		s.ticks += edgeTicks
		s.registry.Load(edge.Parent, s.state)
		if id, isNew := s.registry.AddSuccessor(s.state, edge); isNew {
			s.registry.Load(id, s.state)
			return id, true
		}
	}
	return 0, false
}

func (s *search) unmet(state boolean.State, goals []sat.Lit) (count int32) {
	for _, goal := range goals {
		if !s.Holds(state, goal) {
			count++
		}
	}
	s.ticks += int64(len(goals) / 4)
	return count
}

// expand queues the novel successors of the newest state.
func (s *search) expand(id states.ID) {
	s.nodes = append(s.nodes, node{open: s.unmet(s.state, s.goals)})
	n, parent := &s.nodes[id], s.nodes[s.registry.Origin(id).Parent]
	if n.guide, n.depth = parent.guide, parent.depth+1; id == 0 || n.open < parent.open {
		if n.guide = int32(len(s.guides)); !s.addGuide(id) {
			return
		}
	}
	s.fewestOpen = min(s.fewestOpen, n.open)
	g := s.guides[n.guide]
	progress, gatesOpen := s.follow(g, id), s.unmet(s.state, s.gateGoals)

	var ticks int64
	s.applicable, ticks = s.Successors().AppendApplicable(s.applicable[:0], s.state)
	s.random.Shuffle(len(s.applicable), func(i, j int) { s.applicable[i], s.applicable[j] = s.applicable[j], s.applicable[i] })
	s.ticks += ticks + int64(edgeTicks*len(s.applicable))
	s.novelty.Enter(s.state)
	for _, place := range s.applicable {
		open, gained := s.try(s.ActionAt(place))
		if open, gained = n.open+open-gatesOpen, progress+gained; open < n.open {
			gained = 0 // it will have a new guide
		}
		if width := s.novelty.Add(open<<progressBits+gained, s.changes); width < novelty.NothingNew {
			key := int64(width)<<60 | int64(open)<<30
			if s.hasty && open >= n.open {
				key += 1<<29 - int64(gained)
			}
			s.open.PushTied(key, n.depth, states.Edge{Parent: id, Action: s.ActionAt(place)})
		}
	}
	if s.open.Len() > longestList {
		s.open.Truncate(longestList / 2)
	}
	for _, lit := range g.literals {
		s.wanted[lit] = false
	}
}

// addGuide fails in a dead end.
func (s *search) addGuide(root states.ID) bool {
	s.hFF.Explore(s.state, s.Goal)
	if _, solvable := s.hFF.RelaxedPlan(s.Goal); !solvable {
		return false
	}
	s.changes = s.changes[:0]
	for _, lit := range s.hFF.Needed() {
		if s.hFF.Distance[lit] > 0 && !s.wanted[lit] {
			s.changes, s.wanted[lit] = append(s.changes, lit), true
		}
	}
	s.guides, s.guideBytes = append(s.guides, guide{root, slices.Clone(s.changes)}), s.guideBytes+int64(32+4*len(s.changes))
	return true
}

// follow marks what a state still wants of its guide, and counts the rest.
func (s *search) follow(g guide, id states.ID) (progress int32) {
	for _, lit := range g.literals {
		if s.wanted[lit] = !s.Holds(s.state, lit); !s.wanted[lit] {
			progress++
		}
	}
	for ; id != g.root; id = s.registry.Origin(id).Parent {
		for _, value := range s.Effects(s.registry.Origin(id).Action) {
			if s.wanted[value] {
				s.wanted[value] = false
				progress++
			}
		}
		s.ticks += 2
	}
	s.ticks += int64(len(g.literals) / 2)
	return progress
}

// try finds the changes of an action. It returns by how many the open goals on atoms grow,
// plus those on gates that are then open, and how many wanted literals it gains.
func (s *search) try(action sat.Var) (open, gained int32) {
	s.changes = s.AppendChanges(s.changes[:0], s.state, action)
	for _, value := range s.changes {
		if s.isGoal[value] {
			open--
		} else if s.isGoal[s.state[s.Slot(value)]] {
			open++
		}
		if s.wanted[value] {
			gained++
		}
	}
	first, end := s.Triggers(action)
	if s.ticks += int64(end - first); len(s.gateGoals) > 0 {
		copy(s.next, s.state)
		s.Apply(s.next, action)
		open, s.ticks = open+s.unmet(s.next, s.gateGoals), s.ticks+int64(s.FirstAction-s.FirstGate)
	}
	return open, gained
}
