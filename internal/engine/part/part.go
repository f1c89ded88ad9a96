// Package part plans with few of a large task's actions, in the spirit of partial
// grounding (Gnad and others, 2019). It keeps the actions that stay among the facts of
// a relaxed plan, and lets another engine search with those. Where that stalls, it
// chooses again from the best state, or widens the part. A part without a plan
// proves nothing.
package part

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// An Engine returns once a part is no longer much smaller than the task.
type Engine struct {
	// Inner must report its leads.
	Inner engine.Engine
	Seed  uint64
	// LeastActions is the size below which a task is left to other engines.
	LeastActions int
	// A part has at most one in so many actions.
	Shrinking int
}

const (
	// After mostWidenings a part hardly grows any more.
	mostWidenings = 12
	// A search stalls after leastIdle ticks without a lead, and as many more as choosing its
	// part takes, and setting it up idleSetUps times.
	leastIdle, idleSetUps = 1 << 22, 8
)

type search struct {
	*engine.Problem
	hFF    *relaxed.Additive
	random *rand.Rand

	// way leads to the state, whose h^FF is the estimate.
	way      []sat.Var
	state    boolean.State
	estimate int
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if p.ActionCount() < e.LeastActions {
		return nil
	}
	s := &search{Problem: p, hFF: p.Relaxed().NewAdditive(nil), random: rand.New(rand.NewPCG(e.Seed, 4))}
	if !s.restart() {
		return nil
	}
	for widenings := 0; widenings <= mostWidenings && ctx.Err() == nil; {
		operators := s.choose(widenings, spend)
		if len(operators) > p.ActionCount()/e.Shrinking {
			return nil
		}
		task, err := p.Part(ctx, operators, s.state)
		if err != nil {
			return err
		}
		part := engine.NewProblem(task, p.Encoding, p.Measure)
		switch slate := e.search(ctx, part, leastIdle+p.Relaxed().Size()+idleSetUps*part.SetUpTicks(), b, spend); {
		case slate.Solved:
			return b.Offer(p.Finish(append(s.way, p.Actions(slices.Concat(slate.Plan...))...)))
		case slate.Lead != nil && s.advance(p.Actions(slate.Lead.Operators), s.state):
			b.Note(engine.Report{Lead: &engine.Lead{Operators: p.Operators(s.way), Estimate: int32(s.estimate)}})
		default:
			// If a wider part does not help either, the state may be a dead end.
			if widenings++; widenings%2 == 0 {
				s.restart()
			}
		}
	}
	return ctx.Err()
}

// restart fails if the relaxation has no plan.
func (s *search) restart() bool {
	s.way, s.estimate = nil, math.MaxInt
	return s.advance(nil, s.Initial)
}

// advance goes on by some actions, if that lowers the estimate.
func (s *search) advance(actions []sat.Var, from boolean.State) bool {
	state := slices.Clone(from)
	for _, action := range actions {
		s.Apply(state, action)
	}
	s.hFF.Explore(state, s.Goal)
	plan, solvable := s.hFF.RelaxedPlan(s.Goal)
	if !solvable || len(plan) >= s.estimate {
		return false
	}
	s.way, s.state, s.estimate = append(s.way, actions...), state, len(plan)
	return true
}

// choose returns the operators that need only facts of a relaxed plan, and achieve one. Each
// widening gives every condition of that plan one more achiever.
func (s *search) choose(widenings int, spend func(engine.Ticks)) (operators []int) {
	facts, planned := make([]bool, s.FirstAction.Pos()), make([]bool, len(s.Kept))
	mark := func(lits []sat.Lit) {
		for _, lit := range lits {
			facts[lit] = true
		}
	}
	mark(s.state)
	s.hFF.Explore(s.state, nil)
	for goals := s.Goal; ; widenings-- {
		plan, _ := s.hFF.RelaxedPlan(goals)
		mark(s.hFF.Needed())
		for _, place := range plan {
			if planned[place] = true; int(place) < s.ActionCount() {
				mark(s.Effects(s.ActionAt(place)))
			}
		}
		if spend(s.hFF.Work() + 2*int64(s.ActionCount())); widenings == 0 {
			break
		}
		goals = slices.Compact(slices.Sorted(slices.Values(s.hFF.Needed())))
		for _, lit := range goals {
			if achiever, found := s.nextAchiever(lit, facts); found {
				goals = append(append(goals, s.Conditions(achiever)...), s.Conditions(s.ActionOf(achiever))...)
			}
		}
	}
	known := func(lit sat.Lit) bool { return facts[lit] }
	unknown := func(lit sat.Lit) bool { return !facts[lit] && lit.Var() < s.FirstGate }
	for place := range int32(s.ActionCount()) {
		action := s.ActionAt(place)
		if first, end := s.Triggers(action); planned[place] ||
			!slices.ContainsFunc(s.Conditions(action), unknown) && (first < end || slices.ContainsFunc(s.Effects(action), known)) {
			operators = append(operators, s.Operator(action))
		}
	}
	return operators
}

// nextAchiever returns, of those that need a new fact, the one whose new facts are nearest.
func (s *search) nextAchiever(lit sat.Lit, facts []bool) (best sat.Var, found bool) {
	if lit.Var() >= s.FirstGate {
		return 0, false
	}
	least, ties := int64(relaxed.Unreachable-1), 0
	for _, achiever := range s.Achievers(lit) {
		distance := s.missing(achiever, facts)
		if action := s.ActionOf(achiever); action != achiever {
			distance += s.missing(action, facts)
		}
		if distance == 0 || distance > least {
			continue
		} else if distance < least {
			least, ties = distance, 0
		}
		if ties++; s.random.IntN(ties) == 0 {
			best, found = achiever, true
		}
	}
	return best, found
}

func (s *search) missing(v sat.Var, facts []bool) (distance int64) {
	for _, condition := range s.Conditions(v) {
		if !facts[condition] {
			distance += int64(s.hFF.Distance[condition])
		}
	}
	return distance
}

// search runs the inner engine until it stalls.
func (e Engine) search(ctx context.Context, part *engine.Problem, patience engine.Ticks, b engine.Board, spend func(engine.Ticks)) *engine.Slate {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	slate := engine.NewSlate()
	var lead *engine.Lead
	var idle engine.Ticks
	// A failure is no more than a stall.
	_ = e.Inner.Run(ctx, part, slate, func(ticks engine.Ticks) {
		if idle += ticks; slate.Lead != lead {
			lead, idle = slate.Lead, 0
		} else if idle > patience {
			cancel()
		}
		b.Note(engine.Report{})
		spend(ticks)
	})
	return slate
}
