// Package stretch finds long plans goal by goal. From a state already reached it
// asks a live solver for a stretch of a few steps that gains goals, executes the
// answer, and goes on from the most promising state so far. Relaxed plans and
// novelty choose the start states and what to ask for; every action comes from
// the solver.
//
// The search is randomised and never gives up, so it cannot prove anything.
package stretch

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/task/boolean"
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
)

// Options configure a search.
type Options struct {
	Seed uint64
	// MemoryBudget is how many bytes the layers and the states may take.
	MemoryBudget int64
	// OnVisit hears of each visit to a state.
	OnVisit func(Visit)
}

// A Visit reports the probes from one state.
type Visit struct {
	Conflicts int64
	// Ticks is the work, in the solver's unit.
	Ticks int64
	// Improved says that they led closer to the goal than any before. It is
	// true a finite number of times.
	Improved bool
	// GoalsReached of Goals hold in the best state so far.
	GoalsReached, Goals int
}

type search struct {
	Options
	task     *boolean.Task
	random   *rand.Rand
	wisher   *wisher
	prober   *prober
	*attempt // the one at work
	ticks    int64
}

// Search returns the steps of a plan, or an error once the context ends. The
// template must be a pruned one.
func Search(ctx context.Context, template *encode.Template, options Options) ([][]sat.Var, error) {
	stencil, err := template.Stencil(ctx)
	if err != nil {
		return nil, err
	}
	task := template.Pruned()
	s := &search{Options: options, task: task, random: rand.New(rand.NewPCG(options.Seed, 1))}
	graph, agenda := template.Relaxed(), newAgenda(task)
	s.prober = newProber(template, stencil, agenda, options.Seed, s.spend)
	s.wisher = newWisher(agenda, graph.NewExplorer(), s.prober.reachable, s.random)
	attempts := attempts{memoryBudget: options.MemoryBudget / 4, begin: func(number int) *attempt {
		s.attempt = &attempt{
			tree:   newTree(agenda, graph.NewExplorer(), s.spend),
			scouts: newScouts(number, template.Layer().Variables, options.MemoryBudget/2),
		}
		s.admit(nil, nil, task.Initial)
		return s.attempt
	}}
	for {
		if s.attempt = attempts.due(); s.tree.solution == nil {
			if err := s.visit(ctx); err != nil && s.tree.solution == nil {
				return nil, err
			}
		}
		if s.tree.solution != nil {
			return s.tree.solution.plan(), nil
		}
	}
}

func (s *search) spend(ticks int64) { s.ticks += ticks }

// visit lets the scout that is due probe from the state of its choice.
func (s *search) visit(ctx context.Context) error {
	ticks, conflicts := s.ticks, s.prober.solver.Conflicts()
	nodes, records := len(s.tree.nodes), s.tree.records
	scout := s.scouts.due()
	from, visits := scout.take(s.tree.nodes)
	s.prepare(from, scout.horizon)
	enough := s.ticks + probingPerPreparation*(s.ticks-ticks)
	budget := sat.Budget((baseConflicts + conflictsPerStep*scout.horizon) * (1 + visits/3))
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
	visit := Visit{
		Conflicts: s.prober.solver.Conflicts() - conflicts, Ticks: s.ticks - ticks,
		Improved:     s.tree.records > records && s.number == 0,
		GoalsReached: len(s.wisher.goals) - int(s.tree.fewestOpen), Goals: len(s.wisher.goals),
	}
	scout.giveBack(from, len(s.tree.nodes) > nodes)
	s.charge(visit.Ticks, s.tree.records > records)
	scout.charge(visit.Ticks, s.tree.records > records)
	s.OnVisit(visit)
	return ctx.Err()
}

func (s *search) prepare(from *node, horizon int) {
	if s.tree.judged == from {
		s.wisher.explorer, s.tree.judge, s.tree.judged = s.tree.judge, s.wisher.explorer, nil
	} else if s.wisher.from != from {
		s.wisher.explorer.Explore(from.state)
	}
	// Charging for it even if it is spared keeps the length of a visit the same.
	s.spend(s.wisher.explorer.Ticks())
	s.wisher.lookFrom(from)
	s.prober.startFrom(from.state, horizon, s.wisher.explorer.Distance)
}

// follow executes a stretch and admits its end. Unless that sets a record, it
// admits the states on the way too, which cost less than a probe each.
func (s *search) follow(from *node, steps [][]sat.Var) {
	steps = slices.DeleteFunc(steps, func(step []sat.Var) bool { return len(step) == 0 })
	var states []boolean.State
	state := from.state
	for _, step := range steps {
		state = slices.Clone(state)
		if !s.execute(state, step) {
			break
		}
		states = append(states, state)
		from.gotten.addAll(state[:s.task.Domains.Len()])
	}
	records := s.tree.records
	for i := len(states) - 1; i >= 0 && s.tree.solution == nil; i-- {
		if s.admit(from, steps[:i+1], states[i]); s.tree.records > records && i == len(states)-1 {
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

func (s *search) admit(parent *node, steps [][]sat.Var, state boolean.State) {
	if n := s.tree.add(parent, steps, state); n != nil {
		s.scouts.offer(n)
	}
}
