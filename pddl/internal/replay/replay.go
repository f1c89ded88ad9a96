// Package replay executes actions on the lifted task. It shares only the syntax
// tree with the grounders, so that it can catch their faults.
package replay

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/pddl/internal/syntax"
)

// A Machine holds one state of a task, at first the initial one. Once its
// context has ended, its answers mean nothing.
type Machine struct {
	store
	ctx     context.Context
	polls   int
	ended   bool
	task    *syntax.Task
	objects map[string]syntax.Object
	actions map[string]*syntax.Action
	rules   [][]*syntax.Rule // for each predicate
	costs   map[string]int64
	loaded  []bool // for each predicate: its initial atoms are in the store

	version int       // counts the states
	queues  [][]*atom // for each stratum
	scratch []syntax.Object
}

// New returns a machine in the task's initial state.
func New(ctx context.Context, task *syntax.Task) *Machine {
	predicates := len(task.Predicates)
	m := &Machine{
		store: store{
			atoms: map[string]*atom{}, columns: map[column][]*atom{},
			ofKind: make([][]*atom, predicates), indexed: make([]int, predicates),
		},
		ctx: ctx, task: task, version: 1,
		objects: make(map[string]syntax.Object, len(task.Objects)),
		actions: make(map[string]*syntax.Action, len(task.Actions)),
		rules:   make([][]*syntax.Rule, predicates),
		costs:   map[string]int64{},
		loaded:  make([]bool, predicates),
		queues:  make([][]*atom, len(task.Rules)),
	}
	for o, name := range task.Objects {
		m.objects[name] = syntax.Object(o)
	}
	for i := range task.Actions {
		m.actions[task.Actions[i].Name] = &task.Actions[i]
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

// Goal returns nil if the goal holds, and else a [FalseCondition].
func (m *Machine) Goal() error { return m.require(&m.task.Goal, newFrame(m.task.GoalVariables, nil)) }

func (m *Machine) require(c *syntax.Condition, f *frame) error {
	if m.holds(c, f) {
		return nil
	}
	return FalseCondition(m.falsePart(c, f))
}

// Apply applies an action such as "move a b" and returns its cost. If it is not
// applicable, the state stays, and the error continues a sentence about it.
func (m *Machine) Apply(step string) (cost int64, err error) {
	action, f, err := m.resolve(strings.Fields(strings.ToLower(step)))
	if err != nil {
		return 0, err
	}
	if err := m.require(&action.Precondition, f); err != nil {
		return 0, err
	}
	if cost, err = m.cost(action, f); err != nil {
		return 0, err
	}
	var changes changes
	m.collect(&action.Effect, f, &changes)
	for _, a := range changes.deletes {
		a.holds = false
	}
	for _, a := range changes.adds {
		a.holds = true
	}
	m.version++
	return cost, nil
}

func (m *Machine) resolve(words []string) (*syntax.Action, *frame, error) {
	if len(words) == 0 {
		return nil, nil, errors.New("names no action")
	}
	action := m.actions[words[0]]
	if action == nil {
		return nil, nil, unknown("action", words[0], source.DidYouMean(words[0], maps.Keys(m.actions)))
	}
	if len(words)-1 != action.Arity {
		return nil, nil, fmt.Errorf("has %s, but %q takes %d", syntax.Arguments(len(words)-1), action.Name, action.Arity)
	}
	f := newFrame(action.Variables, nil)
	for i, name := range words[1:] {
		o, ok := m.objects[name]
		if !ok {
			return nil, nil, unknown("object", name, source.DidYouMean(name, slices.Values(m.task.Objects)))
		}
		if parameter := action.Variables[i]; !parameter.Type.Has(o) {
			return nil, nil, fmt.Errorf("needs %s to be of type %s, which %q is not", parameter.Name, parameter.Type.Name, name)
		}
		f.binding[i] = o
	}
	return action, f, nil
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

type changes struct{ adds, deletes []*atom }

// collect lists what the effect changes, and changes nothing yet.
func (m *Machine) collect(e *syntax.Effect, f *frame, into *changes) {
	ground := func(atoms []*atom, lifted []syntax.Atom) []*atom {
		for _, a := range lifted {
			m.load(a.Symbol)
			atoms = append(atoms, m.findOrAdd(a.Symbol, m.values(a.Args, f)))
		}
		return atoms
	}
	m.search(e.Bound, &e.Condition, true, f, func() bool {
		into.adds, into.deletes = ground(into.adds, e.Adds), ground(into.deletes, e.Deletes)
		for i := range e.Nested {
			m.collect(&e.Nested[i], f, into)
		}
		return false
	})
}
