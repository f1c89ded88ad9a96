package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Problem is a compiled task with a start state and a goal. It builds each derived
// form when the first engine asks for it, and is safe for concurrent use.
type Problem struct {
	// Task holds the start state as Initial, and the goal.
	*boolean.Task
	Encoding encode.Encoding
	// Measure is what better plans have less of.
	Measure Measure
	// Landmarks returns those of the start state and the goal.
	Landmarks func() *landmarks.Graph
	// Swaps returns its symmetries, and to the first caller the work of finding them.
	Swaps func() ([]symmetry.Swap, Ticks)
	*forms
}

// The forms depend on neither the start state nor the goal.
type forms struct {
	compiled *boolean.Task
	// Relaxed returns the task without deletes, and Successors its successor generator.
	// Both know an action by its place; see [boolean.Task.ActionAt].
	Relaxed    func() *relaxed.Graph
	Successors func() *states.Generator
	// Packer tells states apart only where their plans may differ.
	Packer func() *states.Packer

	// Facts are those that a certificate will list.
	Facts cert.Facts

	mutex   sync.Mutex
	layouts map[encode.Encoding]*Layout
}

// A Layout is a template, and its layer as the built-in solver takes it.
type Layout struct {
	*encode.Template
	mutex   sync.Mutex
	stencil *cdcl.Stencil
}

// NewProblem starts from the task's own initial state and goal.
func NewProblem(task *boolean.Task, encoding encode.Encoding, measure Measure) *Problem {
	if encoding == encode.Default {
		encoding = encode.Exists
	}
	p := Problem{Task: task, Encoding: encoding, Measure: measure, forms: &forms{
		compiled:   task,
		Relaxed:    sync.OnceValue(func() *relaxed.Graph { return relaxed.NewGraph(task) }),
		Successors: sync.OnceValue(func() *states.Generator { return states.NewGenerator(task, task.Actions(task.Kept)) }),
		Packer:     sync.OnceValue(func() *states.Packer { return states.NewPacker(task, task.Read) }),
		layouts:    map[encode.Encoding]*Layout{},
	}}
	return p.From(task.Initial, task.Goal)
}

// From returns a problem that shares the derived forms; see [boolean.Task.From]. The
// template of [encode.Plain] keeps the source's start and goal.
func (p *Problem) From(start boolean.State, goal []sat.Lit) *Problem {
	return p.on(p.Task.From(start, goal))
}

// Restart is like From; see [boolean.Task.Restart].
func (p *Problem) Restart(source *sas.Task) (_ *Problem, ok bool) {
	task, ok := p.Task.Restart(source)
	if !ok {
		return nil, false
	}
	return p.on(task), true
}

func (p *Problem) on(task *boolean.Task) *Problem {
	found := sync.OnceValue(func() *landmarks.Graph { return landmarks.New(task, p.Relaxed()) })
	var once sync.Once
	var swaps []symmetry.Swap
	return &Problem{task, p.Encoding, p.Measure, found, func() (_ []symmetry.Swap, ticks Ticks) {
		once.Do(func() { swaps, ticks = symmetry.Find(task) })
		return swaps, ticks
	}, p.forms}
}

// SetUpTicks estimates the work of building a template or a successor generator. An engine
// spends that first, so that on a large task the engines that need neither get ahead.
func (p *Problem) SetUpTicks() Ticks {
	const ticksPerVariable = 200
	return ticksPerVariable * int64(p.End)
}

// In returns the problem with another encoding.
func (p *Problem) In(encoding encode.Encoding) *Problem {
	return &Problem{p.Task, encoding, p.Measure, p.Landmarks, p.Swaps, p.forms}
}

// Layout returns the template of the problem's encoding. Only [encode.Plain] can fail.
func (p *Problem) Layout(ctx context.Context) (_ *Layout, err error) {
	if p.Encoding == encode.Pattern { // which depends on the start state
		return &Layout{Template: encode.NewPattern(p.Task, p.Relaxed().Distances(p.Initial))}, nil
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.layouts[p.Encoding] == nil {
		layout := &Layout{}
		if p.Encoding != encode.Plain {
			layout.Template = encode.NewTemplate(p.compiled, p.Encoding)
		} else if layout.Template, err = encode.Compile(ctx, p.Source, encode.Plain); err != nil {
			return nil, err
		}
		p.layouts[p.Encoding] = layout
	}
	return p.layouts[p.Encoding], nil
}

// Stencil fails as [cdcl.NewStencil] does.
func (l *Layout) Stencil(ctx context.Context) (_ *cdcl.Stencil, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.stencil == nil {
		l.stencil, err = cdcl.NewStencil(ctx, l.Layer())
	}
	return l.stencil, err
}

// Price returns what an operator of the source adds to a plan's cost or length,
// whichever is the measure.
func (p *Problem) Price(operator int) int64 {
	if p.Measure == Cost {
		return p.Source.Cost(operator)
	}
	return 1
}

// eliminationTicks caps the search for redundant actions in a new plan.
const eliminationTicks = 1 << 22

// Shorten drops the redundant actions of a plan and keeps its steps.
func (p *Problem) Shorten(steps [][]sat.Var) [][]sat.Var {
	steps, _ = plans.Eliminate(p.Task, steps, 0, eliminationTicks)
	return steps
}

// Finish turns a sequence of actions into a plan to offer.
func (p *Problem) Finish(actions []sat.Var) [][]int {
	return p.Parallel(slices.Concat(p.Shorten(plans.Singly(actions))...))
}

// StepOperators turns steps of actions into steps of the source's operators.
func (p *Problem) StepOperators(steps [][]sat.Var) [][]int {
	operators := make([][]int, len(steps))
	for i, step := range steps {
		operators[i] = p.Operators(step)
	}
	return operators
}

// Parallel puts a sequence of actions into steps that every encoding allows, except
// that the sequential one gets an action a step.
func (p *Problem) Parallel(actions []sat.Var) [][]int {
	if p.Encoding == encode.Sequential && p.Measure != Steps {
		return plans.Singly(p.Operators(actions))
	}
	return p.StepOperators(plans.Steps(p.Task, actions))
}
