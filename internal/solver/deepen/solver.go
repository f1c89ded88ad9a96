// Package deepen is incremental SAT planning (Gocht and Balyo, 2017): the live
// solver behind whole-plan search and package incremental. It repeats a template from the initial state, as far as the
// longest horizon asked for, and selects a horizon by assuming its goal switch.
package deepen

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/solver/backchain"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Options configure a [Solver].
type Options struct {
	// Backend is a solver without clauses, which the Solver then owns. If it is
	// nil the built-in one is used, which stores the layer once and decides
	// with the goal in mind.
	Backend sat.Solver
	// Seed varies the built-in solver's decisions.
	Seed uint64
	// OnWork hears of the built-in solver's work; see [cdcl.Solver.OnWork].
	OnWork func(ticks int64)
	// Task, unless nil, is the template's pruned task with another start and goal.
	Task *boolean.Task
	// Stencil and Distance, unless nil, spare the built-in solver the work of
	// indexing the layer, and of computing h^add in the start state.
	Stencil  *cdcl.Stencil
	Distance []int32
	// Pool, unless nil, has the built-in solver share lemmas with others like it.
	Pool *cdcl.Pool
	// Tracer, unless nil, gets the built-in solver's proof. In that, a clause over the goal
	// switch stands for the same over the goals.
	Tracer cdcl.Tracer
	// Unguided leaves all decisions to the built-in solver.
	Unguided bool
}

// A Solver answers, for any horizon in any order, whether there is a plan. It
// is not safe for concurrent use.
type Solver struct {
	Options // Backend is nil until the built-in solver is opened
	// Hopeful says that the next horizons are only probed for a plan. The built-in solver
	// then spends nothing on the ways of deciding that refute.
	Hopeful  bool
	template *encode.Template
	layer    *layered.Layer
	builtin  *cdcl.Solver       // the backend, or nil
	chainer  *backchain.Chainer // or nil
	points   int                // time points so far
	horizon  int                // of the last call
	reach    int
	refuted  bool // by the last call
}

// New returns a Solver without layers.
func New(template *encode.Template, options Options) *Solver {
	s := &Solver{Options: options, template: template, layer: template.Layer()}
	s.Task = cmp.Or(s.Task, template.Pruned())
	if s.Backend != nil {
		s.layer = s.layer.WithoutChains()
	}
	return s
}

func (s *Solver) openBuiltin(ctx context.Context) (err error) {
	if s.Stencil == nil {
		if s.Stencil, err = cdcl.NewStencil(ctx, s.layer); err != nil {
			return err
		}
	}
	s.builtin = cdcl.NewLayered(s.Stencil)
	s.Backend = s.builtin
	s.builtin.Share(s.Pool)
	s.builtin.TrackSlack()
	if s.Tracer != nil {
		s.builtin.Trace(s.Tracer)
	}
	if s.Task != nil && !s.Unguided {
		s.chainer = backchain.New(s.Task, s.builtin, s.layer.Variables, s.Seed)
		if s.chainer.Distance = s.Distance; s.Distance == nil {
			s.chainer.Distance = relaxed.NewGraph(s.Task).Distances(s.Task.Initial)
		}
		s.builtin.Focus(0)
		s.chainer.Aim(s.Task.Goal, 0)
		s.builtin.Steer(s.chainer, false)
	}
	if s.OnWork != nil {
		s.builtin.OnWork(func(ticks int64) {
			if s.chainer != nil {
				ticks += s.chainer.Work()
			}
			s.OnWork(ticks)
		})
	}
	return nil
}

// Solve looks for a plan of at most the given steps. It may return an
// [*encode.HorizonError], the context's error or the back end's.
func (s *Solver) Solve(ctx context.Context, horizon int, budget sat.Budget) (sat.Status, error) {
	if err := encode.CheckHorizon(s.layer.Variables, horizon); err != nil {
		return sat.Unknown, err
	}
	if err := s.extend(ctx, horizon); err != nil {
		return sat.Unknown, err
	}
	if s.builtin != nil && s.refuted && horizon > s.horizon && !s.Hopeful {
		s.builtin.Shift(horizon - s.horizon)
		s.reach += horizon - s.horizon
	}
	s.horizon, s.reach = horizon, max(s.reach, horizon)
	if s.chainer != nil {
		// Splitting on atoms refutes sooner than on actions, of which each rules out little.
		s.builtin.Alternate(!s.Hopeful, s.Task.FirstAction)
		s.chainer.Aim(s.chainer.Goals(), horizon)
	}
	status, err := s.Backend.Solve(ctx, s.goalAt(horizon), budget)
	if s.refuted = status == sat.Unsatisfiable; s.refuted && s.builtin != nil && s.Task != nil {
		s.excludeGoal()
	}
	return status, err
}

// excludeGoal keeps a refutation. A plan of one step more must then reach a goal in its last.
func (s *Solver) excludeGoal() {
	goals, refutation := s.Task.Goal, s.builtin.Refutation()
	if s.switched() {
		goals = s.template.Goals()
	}
	var clause []sat.Lit
	for _, goal := range goals {
		clause = append(clause, s.layer.At(goal.Not(), s.horizon))
	}
	if s.builtin.AddAs(refutation, clause...); s.switched() {
		s.builtin.AddAs(refutation, s.goalAt(s.horizon)[0].Not())
	}
}

// switched reports whether the goal is that of the template.
func (s *Solver) switched() bool {
	return s.Task == nil || slices.Equal(s.Task.Goal, s.template.Pruned().Goal)
}

// goalAt prefers the switch, which takes one decision level for all the goals.
func (s *Solver) goalAt(horizon int) (assumptions []sat.Lit) {
	if s.switched() {
		return []sat.Lit{s.layer.At(s.template.Goal(), horizon)}
	}
	for _, goal := range s.Task.Goal {
		assumptions = append(assumptions, s.layer.At(goal, horizon))
	}
	return assumptions
}

func (s *Solver) start() []sat.Lit {
	if s.Task == nil {
		return s.template.Start()
	}
	return append(s.template.NoStep(), s.Task.Initial[:s.Task.Domains.Len()]...)
}

// variablesAtOnce is how many the built-in solver gains between two looks at the
// context. Smaller steps would have it copy its arrays again and again.
const variablesAtOnce = 1 << 25

func (s *Solver) extend(ctx context.Context, horizon int) error {
	if s.Backend == nil {
		if err := s.openBuiltin(ctx); err != nil {
			return err
		}
	}
	for s.points <= horizon {
		if err := ctx.Err(); err != nil {
			return err
		}
		first := s.points == 0
		if s.builtin != nil {
			s.points = min(horizon+1, s.points+1+variablesAtOnce/s.layer.Variables)
			s.builtin.Focus(s.points - 1)
		} else if err := s.addLayer(ctx); err != nil {
			return err
		}
		if first {
			for _, lit := range s.start() {
				s.Backend.Add(lit)
			}
		}
	}
	if s.builtin != nil {
		s.builtin.Focus(horizon)
	}
	return nil
}

// addLayer spells out the next time point. If it is cut short, the next call adds
// some clauses again, which does no harm.
func (s *Solver) addLayer(ctx context.Context) error {
	const clausesPerLook = 1 << 12 // at the context
	added := 0
	for clause := range s.layer.ClausesAt(s.points) {
		if added++; added%clausesPerLook == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s.Backend.Add(clause...)
	}
	s.points++
	return nil
}

// Actions returns the plan after Satisfiable, as the template's variables: one
// list for each step, in order of execution.
func (s *Solver) Actions() [][]sat.Var {
	if s.chainer == nil {
		return s.template.Steps(s.layer, s.horizon, s.Backend.Value)
	}
	steps := s.chainer.Steps()
	for _, step := range steps {
		s.template.Sort(step)
	}
	return steps
}

// Steps is [Solver.Actions] as indices into the task's operators. Package
// decoder checks them.
func (s *Solver) Steps() [][]int { return s.template.Operators(s.Actions()) }

// Builtin returns the built-in solver, once that has been used.
func (s *Solver) Builtin() *cdcl.Solver { return s.builtin }

// Reach returns how many steps a derivation may mention. Shifted lemmas take it past the
// longest horizon.
func (s *Solver) Reach() int { return s.reach }

// Conflicts returns the effort spent on all horizons.
func (s *Solver) Conflicts() int64 {
	if s.Backend == nil {
		return 0
	}
	return s.Backend.Conflicts()
}

// Close closes the back end.
func (s *Solver) Close() error {
	if s.Backend == nil {
		return nil
	}
	return s.Backend.Close()
}
