package goals

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/backchain"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	// tries is how many wishes a probe may find too hard before it gives up.
	tries = 2
	// patience is how many conflicts a probe spends on gaining more, once it has a stretch.
	patience = 3
)

// A wish is a literal that would be good to have at the end of a stretch.
type wish struct {
	lit sat.Lit
	// after is the wish to go on with if this one is granted. Those in between
	// are steps towards it, and second best.
	after int32
	// A firm wish is fixed before any action is chosen for it, so the solver gives
	// it up only when it has refuted it.
	firm bool
	// A fallback is considered only while nothing new has been granted.
	fallback bool
	banned   bool
	waitsFor []int // goals of the agenda
}

// A prober asks a live solver for a stretch that grants wishes, in their order,
// as far as they go together. It is the solver's decider: a wish is a decision
// at the horizon, followed by the decisions that support it.
type prober struct {
	template *encode.Template
	agenda   *agenda
	solver   *cdcl.Solver
	chainer  *backchain.Chainer
	spend    func(ticks int64)
	start    boolean.State
	secured  []bool // at the start, by goal of the agenda
	horizon  int
	end      []cdcl.Truth // the values at the horizon

	wishes   []wish
	next     int       // the first wish not yet considered
	pending  int       // the last wish granted that is not firm, or -1
	gained   int       // granted wishes that the start lacks
	goals    int       // of these, how many are no fallback
	granted  []sat.Lit // scratch
	finished bool      // no wish is left

	best      [][]sat.Var
	bestScore int64
	lastGain  int64 // the solver's conflicts when best was found
}

func newProber(template *encode.Template, stencil *cdcl.Stencil, agenda *agenda, seed uint64, spend func(int64)) *prober {
	p := &prober{template: template, agenda: agenda, solver: cdcl.NewLayered(stencil), spend: spend}
	p.chainer = backchain.New(agenda.task, p.solver, template.Layer().Variables, seed)
	p.solver.Steer(p, false)
	p.solver.OnWork(func(ticks int64) { spend(ticks + p.chainer.Work()) })
	p.solver.Focus(0)
	for _, lit := range template.NoStep() {
		p.solver.Add(lit)
	}
	return p
}

// startFrom sets the state and the horizon of the next probes.
func (p *prober) startFrom(state boolean.State, secured []bool, horizon int, distance []int32) {
	p.chainer.Distance = distance
	p.solver.Focus(horizon)
	p.solver.Hold(state)
	p.start, p.secured, p.horizon = state, secured, horizon
	p.end = p.solver.Values()[p.template.Layer().At(0, horizon):]
}

// reachable is false if the solver knows that no stretch ends with the literal.
func (p *prober) reachable(lit sat.Lit) bool {
	return !p.solver.Fixed(p.template.Layer().At(lit.Not(), p.horizon))
}

// probe returns the stretch that gained most, or nil. A wish that takes more
// conflicts than the budget is dropped.
func (p *prober) probe(ctx context.Context, wishes []wish, budget sat.Budget) ([][]sat.Var, error) {
	p.wishes, p.best, p.bestScore = wishes, nil, 0
	p.spend(int64(100 + 4*len(wishes) + len(p.chainer.Distance)/4))
	for range tries {
		status, err := p.solver.Solve(ctx, nil, budget)
		if err != nil {
			return nil, err
		}
		if status != sat.Unknown || p.best != nil || p.pending < 0 {
			break
		}
		p.wishes[p.pending].banned = true
	}
	for _, step := range p.best {
		p.template.Sort(step)
	}
	return p.best, nil
}

// Decide implements [cdcl.Decider].
func (p *prober) Decide(undone bool) (sat.Lit, bool) {
	if undone {
		if p.best != nil && p.solver.Conflicts() > p.lastGain+patience {
			return 0, false
		}
		p.resume()
	}
	for !p.finished {
		w := p.peek()
		if w == nil || !w.firm {
			if lit, ok := p.chainer.Support(); ok {
				return lit, true
			}
			if p.score() > p.bestScore {
				p.keep()
			}
			w = p.peek()
		}
		if p.finished = w == nil; p.finished {
			break
		}
		p.grant(w)
		p.chainer.Add(w.lit)
		if p.end[w.lit] == cdcl.Unassigned {
			return p.template.Layer().At(w.lit, p.horizon), true
		}
	}
	if p.gained == 0 {
		return 0, false
	}
	lit, ok := p.chainer.Decide(false)
	if !ok && p.score() >= p.bestScore {
		p.keep()
	}
	return lit, ok
}

// resume finds again, after a backjump, the wishes that are still granted.
func (p *prober) resume() {
	p.next, p.pending, p.gained, p.goals, p.finished = 0, -1, 0, 0, false
	p.granted = p.granted[:0]
	for w := p.peek(); w != nil && p.end[w.lit] == cdcl.True; w = p.peek() {
		p.grant(w)
		p.granted = append(p.granted, w.lit)
	}
	p.chainer.Aim(p.granted, p.horizon)
}

// peek returns the next wish that may still be granted, or nil.
func (p *prober) peek() *wish {
	waiting := func(goal int) bool {
		return p.end[p.agenda.goals[goal]] != cdcl.True && (p.agenda.lasts(goal) || !p.secured[goal])
	}
	for ; p.next < len(p.wishes); p.next++ {
		w := &p.wishes[p.next]
		if w.fallback && p.goals > 0 {
			break
		}
		if !w.banned && p.end[w.lit] != cdcl.False && !slices.ContainsFunc(w.waitsFor, waiting) {
			return w
		}
	}
	return nil
}

func (p *prober) grant(w *wish) {
	if !p.agenda.task.Holds(p.start, w.lit) {
		p.pending = p.next
		p.gained++
		if !w.fallback {
			p.goals++
		}
	}
	p.next = max(p.next+1, int(w.after))
}

func (p *prober) score() int64 { return int64(p.goals)<<32 + int64(p.gained) }

func (p *prober) keep() {
	p.best, p.bestScore, p.lastGain = p.chainer.Steps(), p.score(), p.solver.Conflicts()
}
