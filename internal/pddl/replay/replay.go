// Package replay executes actions on the lifted task. It shares only the syntax
// tree with the grounders, so that it can catch their faults.
package replay

import (
	"context"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A Machine follows a plan from the initial state. Once its context has ended,
// its answers mean nothing.
type Machine struct {
	store
	ctx     context.Context
	polls   int
	ended   bool
	task    *syntax.Task
	objects map[string]syntax.Object
	actions map[string][]*syntax.Action
	rules   [][]*syntax.Rule // for each predicate
	costs   map[string]int64
	loaded  []bool // for each predicate: its initial atoms are in the store

	branches []branch
	version  int       // counts the states
	queues   [][]*atom // for each stratum
	scratch  []syntax.Object
}

// New returns a machine in the task's initial state.
func New(ctx context.Context, task *syntax.Task) *Machine {
	predicates := len(task.Predicates)
	m := &Machine{
		store: store{
			atoms: map[string]*atom{}, columns: map[column][]*atom{},
			ofKind: make([][]*atom, predicates), indexed: make([]int, predicates),
		},
		ctx: ctx, task: task, version: 1, branches: []branch{{}},
		objects: make(map[string]syntax.Object, len(task.Objects)),
		actions: make(map[string][]*syntax.Action, len(task.Actions)),
		rules:   make([][]*syntax.Rule, predicates),
		costs:   map[string]int64{},
		loaded:  make([]bool, predicates),
		queues:  make([][]*atom, len(task.Rules)),
	}
	for o, name := range task.Objects {
		m.objects[name] = syntax.Object(o)
	}
	for i := range task.Actions {
		action := &task.Actions[i]
		m.actions[action.Name] = append(m.actions[action.Name], action)
	}
	for i := range task.Rules {
		rule := &task.Rules[i]
		m.rules[rule.Head.Symbol] = append(m.rules[rule.Head.Symbol], rule)
	}
	for symbol, function := range task.Functions {
		for row, value := range function.Values {
			m.costs[string(m.keyOf(symbol, function.Keys.At(row)))] = value
		}
	}
	return m
}

func (m *Machine) load(predicate int) {
	if m.loaded[predicate] {
		return
	}
	m.loaded[predicate] = true
	tuples := &m.task.Predicates[predicate].Init
	for row := range tuples.Count {
		m.findOrAdd(predicate, tuples.At(row)).holds = true
	}
}

func (m *Machine) cancelled() bool {
	if m.polls++; m.polls%4096 == 0 && m.ctx.Err() != nil {
		m.ended = true
	}
	return m.ended
}

// A FalseCondition is a false part of a precondition or the goal, in PDDL.
type FalseCondition string

func (c FalseCondition) Error() string { return "needs " + string(c) + ", which is false" }

func (m *Machine) require(c *syntax.Condition, f *frame) error {
	if m.holds(c, f) {
		return nil
	}
	return FalseCondition(m.falsePart(c, f))
}

// outcome returns the atoms that an action flips in the store's state, and its cost.
func (m *Machine) outcome(action *syntax.Action, args []string) (flipped []*atom, cost int64, err error) {
	f, err := m.bind(action, args)
	if err != nil {
		return nil, 0, err
	}
	if err := m.require(&action.Precondition, f); err != nil {
		return nil, 0, err
	}
	if cost, err = m.cost(action, f); err != nil {
		return nil, 0, err
	}
	after := map[*atom]bool{}
	m.collect(&action.Effect, f, after)
	for a, holds := range after {
		if holds != a.holds {
			flipped = append(flipped, a)
		}
	}
	return flipped, cost, nil
}

func (m *Machine) bind(action *syntax.Action, args []string) (*frame, error) {
	if len(args) != action.Arity {
		return nil, fmt.Errorf("has %s, but %q takes %d", syntax.Arguments(len(args)), action.Name, action.Arity)
	}
	f := newFrame(action.Variables, nil)
	for i, name := range args {
		o, ok := m.objects[name]
		if !ok {
			return nil, unknown("object", name, source.DidYouMean(name, slices.Values(m.task.Objects)))
		}
		if parameter := action.Variables[i]; !parameter.Type.Has(o) {
			return nil, fmt.Errorf("needs %s to be of type %s, which %q is not", parameter.Name, parameter.Type.Name, name)
		}
		f.binding[i] = o
	}
	return f, nil
}

func unknown(kind, name, hint string) error {
	if hint != "" {
		hint = "; " + hint
	}
	return fmt.Errorf("names the unknown %s %q%s", kind, name, hint)
}

func (m *Machine) cost(action *syntax.Action, f *frame) (int64, error) {
	cost := action.Cost.Constant
	for _, term := range action.Cost.Terms {
		args := m.values(term.Args, f)
		value, ok := m.costs[string(m.keyOf(term.Symbol, args))]
		if !ok {
			text := m.task.Functions[term.Symbol].Name
			for _, o := range args {
				text += " " + m.task.Objects[o]
			}
			return 0, fmt.Errorf("needs a value for (%s), which the problem does not give", text)
		}
		cost += value
	}
	if !m.task.Metric {
		return 1, nil
	}
	return cost, nil
}

// collect notes the new value of each atom that the effect sets. An add wins.
func (m *Machine) collect(e *syntax.Effect, f *frame, after map[*atom]bool) {
	set := func(atoms []syntax.Atom, value bool) {
		for _, lifted := range atoms {
			m.load(lifted.Symbol)
			a := m.findOrAdd(lifted.Symbol, m.values(lifted.Args, f))
			after[a] = after[a] || value
		}
	}
	m.search(e.Bound, &e.Condition, true, f, func() bool {
		set(e.Adds, true)
		set(e.Deletes, false)
		for i := range e.Nested {
			m.collect(&e.Nested[i], f, after)
		}
		return false
	})
}
