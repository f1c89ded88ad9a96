package encode

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Template is one time step of a task, compiled once and repeated for any
// horizon. Each time point holds a state, the step that leads to it, and a
// switch that asks for the goal there. A Template is safe for concurrent use.
//
// The literals of its methods are places within a time point.
type Template struct {
	encoding   Encoding
	layer      layered.Layer
	start      []sat.Lit
	goalSwitch sat.Var
	firstStep  sat.Var // the variables of the step end at goalSwitch
	// order lists the variables that stand for operators, in order of execution.
	order    []sat.Var
	operator func(sat.Var) int
	rank     []int32 // by variable from firstStep: its index in order
	task     *boolean.Task
	// goals are what the switch implies, if the task is pruned.
	goals []sat.Lit
	// helpers are true at time 0, though they are no part of the task's state.
	helpers []sat.Lit
}

// Compile makes the template of a well-formed task, which must not change
// afterwards. Unless the encoding is [Plain], it prunes the task and adds
// invariants; a horizon has a plan or not regardless of that.
func Compile(ctx context.Context, task *sas.Task, encoding Encoding) (*Template, error) {
	switch encoding {
	case Plain:
		reference, err := NewReference(task)
		if err != nil {
			return nil, err
		}
		return reference.template().ranked(Plain), nil
	case Default, Exists, Forall, Sequential:
		pruned, err := boolean.Compile(ctx, task)
		if err != nil {
			return nil, err
		}
		return NewTemplate(pruned, encoding), nil
	}
	return nil, fmt.Errorf("there is no encoding %d", encoding)
}

// NewTemplate is [Compile] for a compiled task. The encoding is not [Plain].
func NewTemplate(task *boolean.Task, encoding Encoding) *Template {
	encoding = cmp.Or(encoding, Exists)
	return newTemplate(task, encoding).ranked(encoding)
}

// Around returns the template of a layer that was written elsewhere, for [Forall] or
// [Sequential] steps. The layer has the task's variables, then the switch, which implies
// the goals, and then others, some of which have values at time 0.
func Around(layer layered.Layer, task *boolean.Task, encoding Encoding, goals, others []sat.Lit) *Template {
	t := frameOf(task)
	t.layer, t.goals, t.helpers = layer, goals, others
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		t.order = append(t.order, action)
	}
	return t.ranked(encoding)
}

// frameOf returns a template that lacks its layer and its order.
func frameOf(task *boolean.Task) *Template {
	return &Template{
		task: task, firstStep: task.FirstAction, goalSwitch: task.End, operator: task.Operator,
		start: task.Initial[:task.Domains.Len()], goals: task.Goal,
	}
}

func (t *Template) ranked(encoding Encoding) *Template {
	t.encoding = encoding
	t.rank = make([]int32, len(t.order))
	for index, v := range t.order {
		t.rank[v-t.firstStep] = int32(index)
	}
	return t
}

// Encoding returns the template's own, which is never [Default].
func (t *Template) Encoding() Encoding { return t.encoding }

// Layer returns the constraints of one time point.
func (t *Template) Layer() *layered.Layer { return &t.layer }

// Start returns what is true at time 0: the initial state, and no step.
func (t *Template) Start() []sat.Lit { return append(t.NoStep(), t.start...) }

// NoStep returns the literals that say that nothing happens in a step.
func (t *Template) NoStep() []sat.Lit {
	lits := make([]sat.Lit, 0, int(t.goalSwitch-t.firstStep)+len(t.start))
	for v := t.firstStep; v < t.goalSwitch; v++ {
		lits = append(lits, v.Neg())
	}
	return append(lits, t.helpers...)
}

// Goal returns the switch: where it is true, the goal holds.
func (t *Template) Goal() sat.Lit { return t.goalSwitch.Pos() }

// Goals returns what the switch of a pruned task implies.
func (t *Template) Goals() []sat.Lit { return t.goals }

// Pruned returns the task that the variables stand for, or nil for [Plain] and [Pattern],
// which the decision heuristic cannot read.
func (t *Template) Pruned() *boolean.Task { return t.task }

// Steps reads the actions of each step from a model, in order of execution. The
// layer is the template's own, or that without chains.
func (t *Template) Steps(layer *layered.Layer, horizon int, value func(sat.Lit) bool) [][]sat.Var {
	steps := make([][]sat.Var, horizon)
	for i := range steps {
		for _, action := range t.order {
			if value(layer.At(action.Pos(), i+1)) {
				steps[i] = append(steps[i], action)
			}
		}
	}
	return steps
}

// Sort puts the actions of one step in order of execution.
func (t *Template) Sort(actions []sat.Var) {
	slices.SortFunc(actions, func(a, b sat.Var) int { return int(t.rank[a-t.firstStep] - t.rank[b-t.firstStep]) })
}

// Operators turns steps of actions into steps of indices into the task's operators.
func (t *Template) Operators(steps [][]sat.Var) [][]int {
	operators := make([][]int, len(steps))
	for i, step := range steps {
		for _, action := range step {
			operators[i] = append(operators[i], t.operator(action))
		}
	}
	return operators
}

// template numbers a time point as the atoms, the operators and the switch.
func (r *Reference) template() *Template {
	atoms := sat.Var(r.atomCount())
	t := &Template{firstStep: atoms, goalSwitch: atoms + sat.Var(len(r.task.Operators))}
	t.operator = func(v sat.Var) int { return int(v - atoms) }
	for v := t.firstStep; v < t.goalSwitch; v++ {
		t.order = append(t.order, v)
	}
	start := r.newWriter(func(unit []sat.Lit) bool { t.start = append(t.start, unit[0]); return true })
	for v, value := range r.task.Init {
		start.holds(sas.Fact{Var: sas.Var(v), Value: value}, varBlock{0, 1})
	}
	own := t.goalSwitch + 1
	t.layer = layered.Layer{Variables: int(own), Chains: func(func([]layered.Link) bool) {}}
	t.layer.Clauses = func(yield func([]sat.Lit) bool) {
		goal := r.newWriter(yield)
		for _, fact := range r.task.Goal {
			goal.holds(fact, varBlock{int(own), 1}, (own + t.goalSwitch).Neg())
		}
		if !goal.stopped {
			r.stepClauses(own+atoms, 0, own)(yield)
		}
	}
	return t
}
