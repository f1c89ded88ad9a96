// Package repair is plan repair (Fox, Gerevini, Long and Serina, 2006): it keeps as much of
// an old plan as is easy. It skips the actions that no longer apply, and bridges the gap to
// what the rest needs, first by a few achievers and then by a search. It proves nothing.
package repair

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// An Engine gives up after a few searches of bounded effort.
type Engine struct {
	// Plan holds, for each action, the operators that it may stand for.
	Plan [][]int
	// Search finds the longer bridges.
	Search engine.Engine
}

const (
	// A search gets leastTicks, and enough for so many relaxed plans.
	leastTicks, relaxedPlans = 1 << 22, 32
	// tidyTicks caps action elimination, which could take longer than the repair.
	tidyTicks = 1 << 17
)

type repairer struct {
	*engine.Problem
	ctx    context.Context
	search engine.Engine
	spend  func(engine.Ticks)
}

// A run is some actions from the start, and their end.
type run struct {
	actions []sat.Var
	state   boolean.State
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	r := repairer{p, ctx, e.Search, spend}
	if found, ok := r.repair(r.resolve(e.Plan)); ok {
		steps, _ := plans.Eliminate(p.Task, plans.Singly(found.actions), 0, tidyTicks)
		return b.Offer(p.Parallel(slices.Concat(steps...)))
	}
	return ctx.Err()
}

func (r repairer) repair(old []sat.Var) (_ run, ok bool) {
	useful, needs := r.regress(old)
	if whole := r.follow(r.start(), useful, false); r.done(whole) {
		return whole, true
	} else if whole = r.follow(r.start(), old, false); r.done(whole) {
		return whole, true
	} else if len(useful) == 0 { // the plan may have lost its end
		return r.nearby(whole, r.Goal)
	}
	if bridge, ok := r.nearby(r.start(), needs); ok {
		if whole := r.follow(bridge, useful, false); r.done(whole) {
			return whole, true
		}
	}
	patched := r.follow(r.start(), useful, true)
	if whole, ok := r.nearby(patched, r.Goal); ok {
		return whole, true
	}
	// A plan for a quite different goal is a detour, and what it needs is hard to bridge to.
	if len(useful) < len(old) && 2*r.unserved(useful) > r.unmet(r.Initial, r.Goal) {
		return r.far(r.start(), r.Goal)
	}
	// Finishing what is left keeps more than starting anew, but may meet a dead end.
	ways := []func() (run, bool){
		func() (run, bool) { return r.far(patched, r.Goal) },
		func() (run, bool) {
			bridge, ok := r.far(r.start(), needs)
			whole := r.follow(bridge, useful, false)
			return whole, ok && r.done(whole)
		},
	}
	if r.unmet(r.Initial, needs) < r.unmet(patched.state, r.Goal) {
		slices.Reverse(ways)
	}
	for _, way := range ways {
		if whole, ok := way(); ok {
			return whole, true
		}
	}
	return r.far(r.follow(r.start(), patched.actions[:len(patched.actions)/2], false), r.Goal)
}

func (r repairer) start() run { return run{nil, r.Initial} }

func (r repairer) done(so run) bool { return r.HoldAll(so.state, r.Goal) }

func (r repairer) unmet(state boolean.State, lits []sat.Lit) (count int) {
	for _, lit := range lits {
		if !r.Holds(state, lit) {
			count++
		}
	}
	return count
}

// resolve takes, of the operators of one name, the one that comes nearest to applying.
func (r repairer) resolve(plan [][]int) (actions []sat.Var) {
	state := slices.Clone(r.Initial)
	for _, operators := range plan {
		if choices := r.Actions(operators); len(choices) > 0 {
			action := slices.MinFunc(choices, func(a, b sat.Var) int { return r.unmet(state, r.Conditions(a)) - r.unmet(state, r.Conditions(b)) })
			actions = append(actions, action)
			r.Apply(state, action)
		}
	}
	return actions
}

// regress returns the actions that serve the goal, and what they need at the start. Where
// needs clash, the earlier wins. Conditional effects are taken to do their part.
func (r repairer) regress(plan []sat.Var) (useful []sat.Var, needs []sat.Lit) {
	needed, derived := make([]sat.Lit, len(r.Initial)), false // by slot
	need := func(lits []sat.Lit) {
		for _, lit := range lits {
			if lit.Var() >= r.FirstGate {
				derived = true
			} else {
				needed[r.Slot(lit)] = lit
			}
		}
	}
	need(r.Conjuncts(r.Goal))
	for _, action := range slices.Backward(plan) {
		first, end := r.Triggers(action)
		serves := func(value sat.Lit) bool { return needed[r.Slot(value)] == value }
		if !derived && first == end && !slices.ContainsFunc(r.Effects(action), serves) {
			continue
		}
		for _, value := range r.Effects(action) {
			needed[r.Slot(value)] = boolean.True
		}
		for trigger := first; trigger < end; trigger++ {
			if value := r.Effects(trigger)[0]; serves(value) {
				needed[r.Slot(value)] = boolean.True
			}
		}
		need(r.Conditions(action))
		useful = append(useful, action)
	}
	slices.Reverse(useful)
	return useful, slices.DeleteFunc(needed, func(lit sat.Lit) bool { return lit <= boolean.False })
}

// follow goes on by those actions of a plan that apply, until the goal holds. Patching, it
// also takes those that a short bridge makes apply.
func (r repairer) follow(from run, plan []sat.Var, patching bool) run {
	const mostFailures = 16
	so, failures := run{slices.Clone(from.actions), slices.Clone(from.state)}, 0
	for _, action := range plan {
		if r.done(so) {
			break
		}
		if !r.HoldAll(so.state, r.Conditions(action)) {
			if !patching || failures > mostFailures || len(r.Effects(action)) > 0 && r.HoldAll(so.state, r.Effects(action)) {
				continue
			}
			bridged, ok := r.nearby(so, r.Conditions(action))
			if !ok {
				failures++
				continue
			}
			so = bridged
		}
		so.actions = append(so.actions, action)
		r.Apply(so.state, action)
	}
	return so
}

// far bridges a gap by a search.
func (r repairer) far(from run, goal []sat.Lit) (_ run, ok bool) {
	ctx, cancel := context.WithCancel(r.ctx)
	defer cancel()
	slate, left := engine.NewSlate(), leastTicks+relaxedPlans*r.Relaxed().Size()
	// A failure is no more than a wasted try.
	_ = r.search.Run(ctx, r.From(from.state, goal), slate, func(ticks engine.Ticks) {
		if left -= ticks; left < 0 {
			cancel()
		}
		r.spend(ticks)
	})
	return r.follow(from, r.Actions(slices.Concat(slate.Plan...)), false), slate.Solved
}

// unserved counts the goals that are false, and that no action of a plan achieves.
func (r repairer) unserved(plan []sat.Var) (count int) {
	state := slices.Clone(r.Initial)
	for _, action := range plan {
		r.Apply(state, action)
	}
	for _, goal := range r.Goal {
		if !r.Holds(r.Initial, goal) && !r.Holds(state, goal) {
			count++
		}
	}
	return count
}
