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
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// An Engine searches until it has a plan, has seen all states, or fills its memory.
type Engine struct {
	Seed         uint64
	MemoryBudget int64
	// Lookahead adds the end of each relaxed plan as a successor, and follows the leads of
	// other engines. Both may lure the search into dead ends.
	Lookahead bool
}

const (
	// boost is how many turns in a row the lists of preferred operators get for a record.
	boost     = 1000
	nodeBytes = 96
)

// A node is a state that has been evaluated.
type node struct {
	depth, landmarks, estimate int32
}

type search struct {
	*engine.Problem
	registry  *states.Registry
	hFF       *relaxed.Additive
	landmarks *landmarks.Graph
	novelty   *novelty.Pairs
	ahead     *lookahead // or nil
	random    *rand.Rand
	seed      uint64
	shuffler  rand.PCG

	nodes     []node
	pasts     []uint64 // by state
	leaps     map[states.ID]leap
	leapBytes int64
	open      [lists]openList
	// preferred holds the preferred operators of all states, by their places.
	preferred []int32

	parent, state boolean.State
	loaded        states.ID // into parent
	needed        []bool
	changes       []sat.Lit

	leastFF, leastLandmarks int32
	nearest, reported       states.ID // by h^FF
	progress                engine.Progress
	// These are since the last report.
	record bool
	ticks  engine.Ticks
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	s := &search{
		Problem: p, registry: p.Packer().NewRegistry(), hFF: p.Relaxed().NewAdditive(nil), leaps: map[states.ID]leap{},
		landmarks: p.Landmarks(), novelty: novelty.NewPairs(p.Task), random: rand.New(rand.NewPCG(e.Seed, 2)), seed: e.Seed,
		parent: slices.Clone(p.Initial), state: slices.Clone(p.Initial), leastFF: math.MaxInt32, leastLandmarks: math.MaxInt32,
	}
	s.needed, s.pasts = make([]bool, len(s.landmarks.Landmarks)), make([]uint64, s.landmarks.Words())
	if e.Lookahead {
		s.ahead = newLookahead(p.Task, s.hFF)
	}
	id, _ := s.registry.Add(p.Initial)
	for ctx.Err() == nil {
		if p.HoldAll(s.state, p.Goal) {
			return b.Offer(p.Finish(s.path(id)))
		}
		var found bool
		id, found = s.lookAhead(id, s.evaluate(id))
		if s.ticks += s.registry.Work() + s.hFF.Work() + s.novelty.Work(); s.ticks >= engine.BatchTicks {
			if s.bytes() > e.MemoryBudget {
				return nil
			}
			if s.report(b, spend); !found {
				id, found = s.follow(b.Best().Lead)
			}
		}
		if !found {
			if id, found = s.nextState(); !found {
				b.Unsolvable(nil)
				return nil
			}
		}
	}
	return ctx.Err()
}

func (s *search) report(b engine.Board, spend func(engine.Ticks)) {
	var report engine.Report
	if s.nearest != s.reported {
		s.reported, report.Lead = s.nearest, &engine.Lead{Operators: s.Operators(s.path(s.nearest)), Estimate: s.leastFF}
	}
	b.Note(report)
	spend(s.progress.Charge(s.ticks, s.record))
	s.ticks, s.record = 0, false
}

func (s *search) bytes() int64 {
	return s.registry.Bytes() + s.novelty.Bytes() + s.leapBytes + int64(nodeBytes*len(s.nodes)+8*cap(s.pasts)+4*cap(s.preferred))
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
			s.pasts = append(s.pasts, s.past(edge.Parent)...)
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

// evaluate rates the newest state, whose parent is loaded, and queues its edges under its
// own estimates. It returns nil for a dead end.
func (s *search) evaluate(id states.ID) (relaxedPlan []int32) {
	s.landmarks.Pass(s.past(id), s.state)
	s.nodes = append(s.nodes, node{landmarks: s.landmarks.Count(s.past(id), s.state, s.needed)})
	n := &s.nodes[id]
	n.depth, s.ticks = s.nodes[s.loaded].depth+1, s.ticks+int64(20+len(s.needed)/2)

	s.hFF.Explore(s.state, s.Goal)
	plan, solvable := s.hFF.RelaxedPlan(s.Goal)
	if !solvable {
		return nil
	}
	n.estimate, s.changes = int32(len(plan)), s.changes[:0]
	for slot, value := range s.state[:s.Domains.Len()] {
		if value != s.parent[slot] {
			s.changes = append(s.changes, value)
		}
	}
	s.novelty.Enter(s.parent)
	s.push(id, s.novelty.Add(n.landmarks, s.changes), plan)
	if n.estimate < s.leastFF {
		s.nearest = id
	}
	if n.estimate < s.leastFF || n.landmarks < s.leastLandmarks {
		s.leastFF, s.leastLandmarks, s.record = min(s.leastFF, n.estimate), min(s.leastLandmarks, n.landmarks), true
		s.open[preferredByFF].turns -= boost
		s.open[preferredByLandmarks].turns -= boost
	}
	return plan
}
