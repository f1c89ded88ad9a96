package why

// This file is relaxed reachability of literals, with the way to each.

import (
	"context"
	"errors"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/finite"
	"github.com/strata-planner/strata/internal/pddl/instantiate"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

const (
	// A task with edits may take maxGrowth times the steps of the task itself, and leastSteps.
	maxGrowth, leastSteps = 16, 1 << 21
	// These stand for the work that the meter does not count.
	stepsPerSchema, stepsPerPart = 256, 4
)

// A support gives a literal: an effect of an operator, or an axiom if that is nil.
type support struct {
	operator *prop.Operator
	prop.Effect
}

// given supports what holds from the start.
var given = &support{}

type reach struct {
	*prop.Task
	lifted *syntax.Task
	// first holds the first support of each literal, or nil, and read whether anything that
	// can apply asks for it.
	first []*support
	read  []bool
	// goals has an operator for each part of the goal that is within reach, which needs that part.
	goals []*prop.Operator
	atoms map[string]prop.Atom
}

var errTooLarge = errors.New("the task is too large to explore")

// explore returns nil if it takes more than so many steps, or the context ends.
func (d *Doctor) explore(ctx context.Context, task *syntax.Task, steps int64) *reach {
	lifted, goals := *task, d.Goals()
	lifted.Goal, lifted.Actions = syntax.Condition{}, slices.Clip(task.Actions)
	for _, goal := range goals {
		lifted.Actions = append(lifted.Actions, syntax.Action{Variables: task.GoalVariables, Precondition: goal})
	}
	r := &reach{lifted: &lifted, goals: make([]*prop.Operator, len(goals))}
	if !d.limited(ctx, steps, func(m *meter.Meter) {
		m.Steps(stepsPerSchema * len(lifted.Actions))
		r.Task = instantiate.Task(&lifted, m)
		m.Steps(stepsPerPart * (len(r.Lits) + len(r.Effects)))
		r.saturate(m)
	}) {
		return nil
	}
	return r
}

// Unpruned grounds the task with all the actions of the relaxation, and a variable for each atom.
// It is nil if that takes more than so many steps.
func (d *Doctor) Unpruned(ctx context.Context, steps int64) (task *sas.Task) {
	d.limited(ctx, steps, func(m *meter.Meter) {
		t, groups := instantiate.Task(d.task, m), &prop.Lists{}
		if t.Normalize(groups, m); t.FalseGoal == "" {
			task = finite.Task(t, groups, slices.Repeat([]bool{true}, len(t.Atoms)), nil, m)
		}
	})
	return task
}

// limited reports whether some work came to its end.
func (d *Doctor) limited(ctx context.Context, steps int64, work func(*meter.Meter)) bool {
	return meter.Run(ctx, nil, func(m *meter.Meter) {
		defer func() { d.Steps += m.Spent() }()
		m.Pause = func() {
			if m.Spent() > steps {
				meter.Abort(errTooLarge)
			}
		}
		work(m)
	}) == nil
}

// allowing explores the task with some edits. The old type of an object may be in the way, so
// one that is retyped alone loses that.
func (d *Doctor) allowing(ctx context.Context, edits ...Edit) *reach {
	return d.explore(ctx, d.edited(edits, len(edits) != 1 || edits[0].Kind != Retype), maxGrowth*d.baseSteps+leastSteps)
}

// saturate goes in layers, so that the first support of a literal lies on a shortest way.
func (r *reach) saturate(m *meter.Meter) {
	r.first, r.read = make([]*support, 2*len(r.Atoms)), make([]bool, 2*len(r.Atoms))
	for a, info := range r.Atoms {
		r.first[prop.True(prop.Atom(a))+prop.Lit(bit(!info.Initially))] = given
	}
	var operators []*prop.Operator
	for i := range r.Operators {
		operators = append(operators, &r.Operators[i])
	}
	var effects, fired []support
	for _, axiom := range r.Axioms {
		effects = append(effects, support{Effect: axiom})
	}
	for {
		m.Steps(len(operators) + len(effects))
		operators = slices.DeleteFunc(operators, func(o *prop.Operator) bool {
			if !r.allHold(o.Precondition) {
				return false
			}
			for _, effect := range r.EffectsOf(o) {
				effects = append(effects, support{o, effect})
			}
			if goal := int(o.Action) - len(r.lifted.Actions) + len(r.goals); goal >= 0 {
				r.goals[goal] = o
			}
			return true
		})
		fired, effects = fired[:0], slices.DeleteFunc(effects, func(s support) bool {
			return r.first[s.Lit] != nil && s.Condition.Len() == 0
		})
		effects = slices.DeleteFunc(effects, func(s support) bool {
			holds := r.allHold(s.Condition)
			if holds {
				fired = append(fired, s)
			}
			return holds
		})
		if len(fired) == 0 {
			return
		}
		for _, s := range fired {
			if r.first[s.Lit] == nil {
				r.first[s.Lit] = new(s)
			}
		}
	}
}

// allHold marks the literals as read if they do.
func (r *reach) allHold(span prop.Span) bool {
	if slices.ContainsFunc(r.In(span), func(l prop.Lit) bool { return r.first[l] == nil }) {
		return false
	}
	for _, l := range r.In(span) {
		r.read[l] = true
	}
	return true
}

func (r *reach) find(symbol int, args []syntax.Object) (prop.Atom, bool) {
	if r.atoms == nil {
		r.atoms = map[string]prop.Atom{}
		for a, info := range r.Atoms {
			if info.Predicate != prop.Disjunction {
				r.atoms[key(int(info.Predicate), r.Args(prop.Atom(a)), false)] = prop.Atom(a)
			}
		}
		for symbol, predicate := range r.lifted.Predicates {
			for row := 0; row < predicate.Init.Count && predicate.Static(); row++ {
				r.atoms[key(symbol, predicate.Init.At(row), false)] = -1
			}
		}
	}
	a, found := r.atoms[key(symbol, args, false)]
	return a, found
}

// holds reports whether a literal is within reach.
func (r *reach) holds(symbol int, args []syntax.Object, negated bool) bool {
	a, found := r.find(symbol, args)
	if !found || a < 0 {
		return found != negated
	}
	return r.first[prop.True(a)+prop.Lit(bit(negated))] != nil
}

// gives reports whether what an edit of the initial state makes true is within reach.
func (r *reach) gives(e Edit) bool {
	return e.Kind <= RemoveAtom && r.holds(e.atom.Symbol, objects(e.atom), e.Kind == RemoveAtom)
}

// ignores reports whether nothing that can apply reads the atom of an edit.
func (r *reach) ignores(e Edit) bool {
	if e.Kind > RemoveAtom {
		return false
	}
	a, found := r.find(e.atom.Symbol, objects(e.atom))
	return found && !r.read[prop.True(a)] && !r.read[prop.False(a)]
}

// attains reports whether some parts of the goal are within reach, or with none given, all.
func (r *reach) attains(goals ...int) bool {
	if len(goals) == 0 {
		return !slices.Contains(r.goals, nil)
	}
	return !slices.ContainsFunc(goals, func(goal int) bool { return r.goals[goal] == nil })
}
