package explicit

// This file chooses the heuristic by its gain for the effort. One search uses LM-cut with the
// pattern tables, and one only the tables. Whichever reached a bound with fewer ticks gets
// most of the time, and the tables improve in between.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/pdb"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/symmetry"
)

// AStar raises the lower bound on the problem's cost or number of actions, until it finds a
// plan at its bound, hears of one, or fills its memory.
type AStar struct {
	// Proving keeps what a certificate needs.
	Proving      bool
	MemoryBudget int64
}

const (
	// As the bounds close in, a proof is near and little is left to gain. So the work is
	// discounted by up to closingBoost, with this power of their ratio.
	closingBoost, closingPower = 16, 8

	// The slower search gets the square of its relative speed as its share, and at least
	// leastShare. Differences of some noiseTicks mean nothing.
	leastShare, noiseTicks = 1.0 / 16, 1 << 18
	// The tables get as much as the faster search until they have had earlyTicks, and
	// then lateShare of that.
	earlyTicks, lateShare = 1 << 27, 0.2
	// tablesPart is their part of the memory.
	tablesPart = 3
)

// turn is how long one search goes on. It is a variable so that tests can mix them finely.
var turn engine.Ticks = 1 << 15

// A milestone says how many ticks a search took to reach a bound.
type milestone struct{ bound, ticks int64 }

type racer struct {
	*aStar
	milestones []milestone
	spent      engine.Ticks
	clock      float64
}

func (r *racer) lower() int64 { return r.milestones[len(r.milestones)-1].bound }

// ticksFor returns the ticks that a bound took, or has taken so far.
func (r *racer) ticksFor(bound int64) float64 {
	at, _ := slices.BinarySearchFunc(r.milestones, bound, func(m milestone, bound int64) int { return cmp.Compare(m.bound, bound) })
	if at == len(r.milestones) {
		return float64(r.spent + noiseTicks)
	}
	return float64(r.milestones[at].ticks + noiseTicks)
}

type race struct {
	view
	board  engine.Board
	budget int64
	// evidence is that of a bound.
	evidence func(closedSet) *engine.Evidence
	racers   []*racer
	lower    int64
	// boundsOnly offers no plan.
	boundsOnly bool

	tables      *pdb.Builder
	tablesSpent engine.Ticks
	tablesClock float64
}

// Run implements [engine.Engine].
func (e AStar) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	v, err := newView(ctx, p, e.Proving)
	if err != nil {
		return err
	}
	return e.newRace(v, b, spend).run(ctx, spend)
}

func (e AStar) newRace(v view, b engine.Board, spend func(engine.Ticks)) *race {
	r := &race{view: v, board: b, budget: e.MemoryBudget}
	r.evidence = func(set closedSet) *engine.Evidence { return set.evidence(cert.Header{Claim: v.belowClaim(set.bound)}) }
	var swaps []symmetry.Swap
	if !e.Proving {
		var ticks engine.Ticks
		swaps, ticks = findSwaps(v.Problem)
		spend(ticks)
	}
	return r.withTables(swaps)
}

func (r *race) withTables(swaps []symmetry.Swap) *race {
	costs := r.costs()
	r.tables = r.newTables(costs, r.budget/tablesPart)
	if r.hasZones() {
		r.enter(true, costs, swaps)
	}
	r.enter(false, costs, swaps)
	if !r.proving {
		stubborn := newStubborn(r.Task)
		for _, a := range r.racers {
			a.stubborn = stubborn
		}
	}
	return r
}

func (r *race) enter(withLMCut bool, costs []int64, swaps []symmetry.Swap) {
	s := newSpace(r.view, withLMCut, r.proving)
	s.tables = r.tables
	r.racers = append(r.racers, &racer{aStar: newAStar(s, costs, swaps, engine.NoPlan), milestones: []milestone{{}}})
}

func (r *race) run(ctx context.Context, spend func(engine.Ticks)) error {
	for total := r.SetUpTicks(); ctx.Err() == nil; {
		ticks, ended, err := r.turn(ctx)
		if ended {
			return err
		}
		if total += ticks; total > engine.BatchTicks {
			spend(r.price(total))
			total = 0
		}
	}
	return ctx.Err()
}

func (r *race) price(ticks engine.Ticks) engine.Ticks {
	return int64(float64(ticks) / (1 + closingBoost*math.Pow(float64(r.lower)/float64(r.board.Best().Value), closingPower)))
}

// turn gives one to whoever is furthest behind their share.
func (r *race) turn(ctx context.Context) (ticks engine.Ticks, ended bool, err error) {
	if !r.makeRoom() {
		return 0, true, nil
	}
	next := slices.MinFunc(r.racers, func(a, b *racer) int { return cmp.Compare(a.clock, b.clock) })
	if r.tablesClock < next.clock && !r.tables.Full() {
		return r.improve(), false, nil
	}
	ended, err = r.advance(ctx, next, r.board.Best().Value)
	next.spent += next.ticks
	next.clock += float64(next.ticks) / r.share(next)
	return next.ticks, ended, err
}

func (r *race) improve() (ticks engine.Ticks) {
	for ticks < turn && !r.tables.Full() {
		ticks += r.tables.Improve()
	}
	if r.tablesSpent += ticks; r.tablesSpent < earlyTicks {
		r.tablesClock += float64(ticks)
	} else {
		r.tablesClock += float64(ticks) / lateShare
	}
	return ticks
}

// advance gives a search one turn.
func (r *race) advance(ctx context.Context, a *racer, upper int64) (ended bool, err error) {
	for a.upper, a.ticks = upper, 0; ; a.work() {
		lower := a.settle()
		if lower == relaxed.Infinite {
			r.board.Unsolvable(r.proof(a.unsolvable))
			return true, nil
		}
		if lower > a.lower() {
			a.milestones = append(a.milestones, milestone{lower, a.spent + a.ticks})
		}
		if lower > r.lower {
			r.lower = lower
			r.board.Raise(r.original.Measure, lower, r.proof(func() *engine.Evidence { return r.evidence(a.below(lower)) }))
		}
		if r.lower >= upper || r.lower == relaxed.Infinite-1 {
			return true, nil
		} else if a.ticks >= turn {
			return false, nil
		} else if id, isGoal := a.step(ctx); isGoal && r.boundsOnly {
			return true, nil
		} else if isGoal {
			return true, r.board.Offer(r.plan(a.path(id)))
		}
	}
}

func (r *race) proof(evidence func() *engine.Evidence) *engine.Evidence {
	if !r.proving {
		return nil
	}
	return evidence()
}

// share compares a search with the other, at the highest bound that both have reached and
// at the next.
func (r *race) share(a *racer) float64 {
	if len(r.racers) == 1 {
		return 1
	}
	ahead, behind := r.racers[0], r.racers[1]
	if ahead.lower() < behind.lower() {
		ahead, behind = behind, ahead
	}
	bound := behind.lower()
	speed := ahead.ticksFor(bound) / behind.ticksFor(bound) // of the one behind
	if bound < ahead.lower() {
		speed = min(speed, ahead.ticksFor(bound+1)/behind.ticksFor(bound+1))
	}
	if a == ahead {
		speed = 1 / speed
	}
	return max(min(speed*speed, 1), leastShare)
}

// makeRoom drops the slower search if the memory is full, and reports whether one is left.
func (r *race) makeRoom() bool {
	bytes := r.tables.Bytes()
	for _, a := range r.racers {
		bytes += a.bytes()
	}
	if bytes > r.budget {
		slowest := slices.MinFunc(r.racers, func(a, b *racer) int { return cmp.Compare(r.share(a), r.share(b)) })
		r.racers = slices.DeleteFunc(r.racers, func(a *racer) bool { return a == slowest })
	}
	return len(r.racers) > 0
}
