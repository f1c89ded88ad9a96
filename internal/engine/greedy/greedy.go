// Package greedy is lazy greedy best-first search in the manner of LAMA (Richter and
// Westphal, 2010) and NOLAN (Corrêa and Seipp, 2025). Open lists on h^FF, the landmark
// count and novelty alternate, and every action counts as costing 1.
package greedy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
)

// An Engine searches until it has a plan, has seen all states, or fills its memory.
type Engine struct {
	Seed         uint64
	MemoryBudget int64
}

const (
	// boost is how many turns in a row the lists of preferred operators get for a record.
	boost = 1000
	// batchTicks is the work between two reports.
	batchTicks = 1 << 16
	nodeBytes  = 96
)

// A node is a state that has been evaluated.
type node struct {
	depth, landmarks int32
}

type search struct {
	*engine.Problem
	registry  *states.Registry
	generator *states.Generator
	hFF       *relaxed.Additive
	landmarks *landmarks.Graph
	novelty   *novelty.Pairs
	random    *rand.Rand
	seed      uint64
	shuffler  rand.PCG

	nodes []node
	pasts []uint64 // by state
	open  [lists]openList
	// preferred holds the preferred operators of all states, by their places.
	preferred []int32

	parent, state boolean.State
	loaded        states.ID // into parent
	needed        []bool

	leastFF, leastLandmarks int32
	records                 int
	ticks                   engine.Ticks
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	s := &search{
		Problem: p, registry: p.Packer().NewRegistry(), generator: p.Successors(), hFF: p.Relaxed().NewAdditive(nil),
		landmarks: p.Landmarks(), novelty: novelty.NewPairs(p.Task), random: rand.New(rand.NewPCG(e.Seed, 2)), seed: e.Seed,
		parent: slices.Clone(p.Initial), state: slices.Clone(p.Initial), leastFF: math.MaxInt32, leastLandmarks: math.MaxInt32,
	}
	s.needed = make([]bool, len(s.landmarks.Landmarks))
	id, _ := s.registry.Add(p.Initial)
	for records := 0; ctx.Err() == nil; {
		if p.HoldAll(s.state, p.Goal) {
			actions := p.Shorten(plans.Singly(states.Path(id, s.registry.Origin)))
			return b.Offer(p.Parallel(slices.Concat(actions...)))
		}
		s.evaluate(id)
		var found bool
		if id, found = s.nextState(); !found {
			b.Unsolvable(nil)
			return nil
		}
		if s.ticks += s.registry.Work() + s.hFF.Work() + s.novelty.Work(); s.ticks < batchTicks {
			continue
		}
		if s.bytes() > e.MemoryBudget {
			return nil
		}
		b.Note(engine.Report{})
		if s.records == records {
			spend(s.ticks)
		}
		s.ticks, records = 0, s.records
	}
	return ctx.Err()
}

func (s *search) bytes() int64 {
	return s.registry.Bytes() + int64(nodeBytes*len(s.nodes)+8*cap(s.pasts)+4*cap(s.preferred))
}

func (s *search) past(id states.ID) landmarks.Past {
	return s.pasts[int(id)*s.landmarks.Words():][:s.landmarks.Words()]
}

// nextState takes edges off the open lists until one leads to a new state, and loads that.
func (s *search) nextState() (id states.ID, found bool) {
	for {
		edge, ok := s.pop()
		if !ok {
			return 0, false
		}
		s.load(edge.Parent)
		if id, isNew := s.registry.AddSuccessor(s.parent, edge); isNew {
			s.registry.Load(id, s.state)
			return id, true
		}
	}
}

func (s *search) load(id states.ID) {
	if s.loaded != id {
		s.registry.Load(id, s.parent)
		s.loaded = id
	}
}

// evaluate rates the newest state, and queues its edges under its own estimates.
func (s *search) evaluate(id states.ID) {
	var n, parent node
	if id == 0 {
		s.pasts = make([]uint64, s.landmarks.Words())
	} else {
		parent = s.nodes[s.loaded]
		s.pasts, n.depth = append(s.pasts, s.past(s.loaded)...), parent.depth+1
	}
	s.landmarks.Pass(s.past(id), s.state)
	n.landmarks = s.landmarks.Count(s.past(id), s.state, s.needed)
	s.nodes, s.ticks = append(s.nodes, n), s.ticks+int64(20+len(s.needed)/2)

	s.hFF.Explore(s.state, s.Goal)
	plan, solvable := s.hFF.RelaxedPlan(s.Goal)
	if !solvable {
		return
	}
	like := s.parent
	if id == 0 || parent.landmarks != n.landmarks {
		like = nil
	}
	estimate := int32(len(plan))
	s.push(id, estimate, s.novelty.Add(n.landmarks, s.state, like), plan)
	if estimate < s.leastFF || n.landmarks < s.leastLandmarks {
		s.leastFF, s.leastLandmarks = min(s.leastFF, estimate), min(s.leastLandmarks, n.landmarks)
		s.records++
		s.open[preferredByFF].turns -= boost
		s.open[preferredByLandmarks].turns -= boost
	}
}
