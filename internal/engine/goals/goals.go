// Package goals is goal-by-goal search along a goal agenda (Koehler and Hoffmann, 2000).
// From a state already reached it asks a live solver for a stretch of a few steps that
// gains goals, executes the answer, and goes on from the most promising state so far.
// h^FF and novelty choose the start states and what to ask for; every action comes from
// the solver.
//
// The search is randomised and never gives up, so it cannot prove anything.
package goals

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

const (
	// The probes of a visit share the cost of preparing it, and end early if they
	// have cost many times that.
	probesPerVisit        = 4
	probingPerPreparation = 20
	// A first probe's budget of conflicts is a base and some for each step.
	baseConflicts    = 6
	conflictsPerStep = 2
	// The budget grows by as much again for each so many visits to the state.
	visitsPerRaise = 3
)

// An Engine needs an encoding other than the reference.
type Engine struct {
	Seed uint64
	// MemoryBudget is how many bytes the layers and the states may take.
	MemoryBudget int64
}

type search struct {
	task     *boolean.Task
	wisher   *wisher
	prober   *prober
	*attempt // the one at work
	// lead is the best that the search has reported or borrowed.
	lead  *engine.Lead
	ticks engine.Ticks
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	layout, err := p.Layout(ctx)
	if err != nil {
		return err
	}
	stencil, err := layout.Stencil(ctx)
	if err != nil {
		return err
	}
	s, agenda := &search{task: p.Task}, newAgenda(p.Task, p.Landmarks())
	s.prober = newProber(layout.Template, stencil, agenda, e.Seed, s.spend)
	s.wisher = newWisher(agenda, p.Relaxed().NewAdditive(nil), s.prober.reachable, rand.New(rand.NewPCG(e.Seed, 1)))
	// The solver holds a state against all mutexes, so every value counts.
	packer, hFF := states.NewPacker(p.Task, func(sat.Lit) bool { return true }), p.Relaxed().NewAdditive(nil)
	attempts := attempts{memoryBudget: e.MemoryBudget / 4, begin: func(number int) *attempt {
		s.attempt = &attempt{
			tree:      newTree(agenda, packer.NewRegistry(), hFF, s.spend),
			openLists: newOpenLists(number, layout.Layer().Variables, e.MemoryBudget/2),
		}
		s.admit(nil, nil, p.Initial, agenda.pass(nil, p.Initial))
		if lead := b.Best().Lead; number > 0 && lead != s.lead && s.lead.Or(lead) == lead {
			s.lead = lead
			s.borrow(p.Actions(lead.Operators))
		}
		return s.attempt
	}}
	for {
		s.attempt = attempts.due()
		ticks, conflicts, records := s.ticks, s.prober.solver.Conflicts(), s.tree.records
		if s.tree.solution == nil {
			err = s.visit(ctx)
		}
		if s.tree.solution != nil {
			return b.Offer(p.StepOperators(p.Shorten(s.tree.solution.plan())))
		} else if err != nil {
			return err
		}
		goals := p.Landmarks().Goals
		report := engine.Report{Conflicts: s.prober.solver.Conflicts() - conflicts, GoalsReached: max(goals-int(s.tree.fewestOpen), 0), Goals: goals}
		if nearest := s.tree.nearest; s.lead == nil || nearest.estimate < s.lead.Estimate {
			s.lead = &engine.Lead{Operators: p.Operators(slices.Concat(nearest.plan()...)), Estimate: nearest.estimate}
			report.Lead = s.lead
		}
		b.Note(report)
		record := s.tree.records > records
		s.borrowed = s.borrowed && !record
		// The first records of a later attempt are no news.
		if price := s.Charge(s.ticks-ticks, record); s.number == 0 || report.Lead != nil {
			spend(price)
		} else {
			spend(s.ticks - ticks)
		}
	}
}

// borrow admits the end of a way from the start.
func (s *search) borrow(actions []sat.Var) {
	root, state, steps := s.tree.nodes[0], slices.Clone(s.task.Initial), plans.Steps(s.task, actions)
	past := root.past
	for _, step := range steps {
		s.execute(state, step)
		past = s.tree.pass(past, state)
	}
	s.admit(root, steps, state, past)
	s.borrowed = true
}

func (s *search) spend(ticks int64) { s.ticks += ticks }

// visit probes from the best state of the horizon that is due.
func (s *search) visit(ctx context.Context) error {
	ticks, nodes, records := s.ticks, len(s.tree.nodes), s.tree.records
	list := s.openLists.due()
	from, visits := list.take(s.tree.nodes)
	s.wisher.lookFrom(from, s.tree.registry)
	s.spend(s.wisher.hAdd.Work())
	s.prober.startFrom(s.wisher.state, s.wisher.secured, list.horizon, s.wisher.hAdd.Distance)
	enough := s.ticks + probingPerPreparation*(s.ticks-ticks)
	budget := sat.Budget((baseConflicts + conflictsPerStep*list.horizon) * (1 + visits/visitsPerRaise))
	for i := 0; i < probesPerVisit && s.ticks < enough && s.tree.records == records; i++ {
		var wishes []wish
		if i == 0 && visits == 0 {
			wishes = s.wisher.allGoals()
		} else if wishes = s.wisher.somethingNew(s.tree.rarity(from)); len(wishes) == 0 {
			break
		}
		steps, err := s.prober.probe(ctx, wishes, budget)
		if err != nil {
			return err
		}
		s.follow(from, steps)
	}
	list.giveBack(from, len(s.tree.nodes) > nodes)
	list.charge(s.ticks-ticks, s.tree.records > records)
	return ctx.Err()
}

// follow executes a stretch and admits its end. Unless that sets a record, it
// admits the states on the way too, which cost less than a probe each.
func (s *search) follow(from *node, steps [][]sat.Var) {
	steps = slices.DeleteFunc(steps, func(step []sat.Var) bool { return len(step) == 0 })
	var passed []boolean.State
	var pasts []landmarks.Past
	state, past := s.wisher.state, from.past
	for _, step := range steps {
		state = slices.Clone(state)
		if !s.execute(state, step) {
			break
		}
		past = s.tree.pass(past, state)
		passed, pasts = append(passed, state), append(pasts, past)
		from.gotten.addAll(state[:s.task.Domains.Len()])
	}
	records := s.tree.records
	for i := len(passed) - 1; i >= 0 && s.tree.solution == nil; i-- {
		if s.admit(from, steps[:i+1], passed[i], pasts[i]); s.tree.records > records && i == len(passed)-1 {
			break
		}
	}
}

// execute can fail only on a stretch whose probe ran out of budget before all
// triggers had values.
func (s *search) execute(state boolean.State, step []sat.Var) bool {
	for _, action := range step {
		if !s.task.HoldAll(state, s.task.Conditions(action)) {
			return false
		}
		s.task.Apply(state, action)
	}
	s.spend(int64(len(state)/4 + len(step)*(10+len(state)-s.task.Domains.Len())))
	return true
}

func (s *search) admit(parent *node, steps [][]sat.Var, state boolean.State, past landmarks.Past) {
	if n := s.tree.add(parent, steps, state, past); n != nil {
		s.openLists.offer(n)
	}
}
