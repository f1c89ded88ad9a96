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

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/boolean"
	"github.com/strata-planner/strata/internal/relaxed"
	"github.com/strata-planner/strata/sat"
)

const (
	// probesPerVisit share the cost of propagating a start state.
	probesPerVisit = 4
	// conflictsPerStep is a first probe's budget for each step of its horizon.
	conflictsPerStep = 4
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
	tree     *tree
	scouts   scouts
	ticks    int64
	restarts int
}

// Search returns the steps of a plan, or an error once the context ends. The
// template must be a pruned one.
func Search(ctx context.Context, template *encoder.Template, options Options) ([][]sat.Var, error) {
	task := template.Pruned()
	s := &search{Options: options, task: task, random: rand.New(rand.NewPCG(options.Seed, 1))}
	graph, agenda := relaxed.NewGraph(task), newAgenda(task)
	s.wisher = newWisher(agenda, graph.NewExplorer(), s.random)
	s.prober = newProber(template, agenda, s.wisher.explorer.Distance, options.Seed, s.spend)
	judge := graph.NewExplorer()
	// A tree that has filled its memory makes way for a new one.
	for ; ; s.restarts++ {
		s.tree = newTree(agenda, judge, s.spend)
		s.scouts = newScouts(template.Layer().Variables, options.MemoryBudget/2)
		s.admit(nil, nil, task.Initial)
		for s.tree.solution == nil && (s.tree.bytes < options.MemoryBudget/2 || len(s.tree.nodes) == 1) {
			if err := s.visit(ctx); err != nil {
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
	s.wisher.lookFrom(from.state)
	s.spend(s.wisher.explorer.Ticks())
	s.prober.startFrom(from.state, scout.horizon)
	budget := sat.Budget(conflictsPerStep * scout.horizon * (1 + visits/3))
	for i := 0; i < probesPerVisit && s.tree.records == records; i++ {
		var wishes []wish
		if i == 0 && visits == 0 {
			wishes = s.wisher.allGoals()
		} else {
			wishes = s.wisher.something(s.prober.reachable, s.tree.rarity(from))
		}
		steps, err := s.prober.probe(ctx, wishes, budget)
		if err != nil {
			return err
		}
		s.follow(from, steps)
	}
	visit := Visit{
		Conflicts: s.prober.solver.Conflicts() - conflicts, Ticks: s.ticks - ticks,
		Improved:     s.tree.records > records && s.restarts == 0,
		GoalsReached: len(s.wisher.goals) - int(s.tree.fewestOpen), Goals: len(s.wisher.goals),
	}
	scout.giveBack(from, len(s.tree.nodes) > nodes)
	scout.charge(visit.Ticks, s.tree.records > records)
	s.OnVisit(visit)
	return nil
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
