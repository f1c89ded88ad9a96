// Package replay executes actions on the lifted task. It shares only the syntax
// tree with the grounders, so that it can catch their faults.
package replay

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/sys/preempt"
)

// A Machine follows a plan from the initial state. Once its context has ended,
// its answers mean nothing.
type Machine struct {
	store
	ctx        context.Context
	polls      int
	ended      bool
	task       *syntax.Task
	objects    map[string]syntax.Object
	actions    map[string][]*syntax.Action
	rules      [][]*syntax.Rule // for each predicate
	fluents    map[string]*fluent
	rows       map[string]int // of the initial values
	allFluents []*fluent      // in the order of their first use
	weights    map[*fluent]*big.Rat
	loaded     []bool // for each predicate: its initial atoms are in the store

	branches []branch
	version  int       // counts the states
	queues   [][]*atom // for each stratum
	scratch  []syntax.Object
	culprits []string // the values in the last false comparison
	refusal  error    // once set, it is the answer to everything
}

// New returns a machine in the task's initial state.
func New(ctx context.Context, task *syntax.Task) *Machine {
	predicates := len(task.Predicates)
	m := &Machine{
		store: store{
			atoms: map[string]*atom{}, columns: map[column][]*atom{},
			ofKind: make([][]*atom, predicates), indexed: make([]int, predicates),
		},
		ctx: ctx, task: task, version: 1, branches: []branch{{cost: new(big.Rat)}},
		objects: make(map[string]syntax.Object, len(task.Objects)),
		actions: make(map[string][]*syntax.Action, len(task.Actions)),
		rules:   make([][]*syntax.Rule, predicates),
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
	m.loadValues()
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
	if m.polls++; m.polls%4096 == 0 {
		preempt.Point()
		m.ended = m.ctx.Err() != nil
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
	m.culprits = nil
	part := FalseCondition(m.falsePart(c, f))
	if len(m.culprits) == 0 {
		return part
	}
	return fmt.Errorf("%w: %s", part, strings.Join(m.culprits, ", "))
}

// An outcome is what an action does to the store's state.
type outcome struct {
	flipped []*atom
	values  map[*fluent]*big.Rat // nil for a fluent that loses its value
	cost    *big.Rat
}

// outcomes visits one for each way to bind the action's locals, and returns why another fails.
func (m *Machine) outcomes(action *syntax.Action, args []string, visit func(outcome)) error {
	f, err := m.bind(action, args)
	if err != nil {
		return err
	}
	locals, applicable := syntax.Slots{From: action.Arity - action.Locals, To: action.Arity}, false
	m.search(locals, &action.Precondition, true, f, func() bool {
		o, why := m.outcome(action, f)
		if applicable, err = true, cmp.Or(err, why); why == nil {
			visit(o)
		}
		return false
	})
	switch {
	case applicable:
		return err
	case action.Locals == 0:
		return m.require(&action.Precondition, f)
	}
	return m.require(&syntax.Condition{Kind: syntax.Exists, Bound: locals, Parts: []syntax.Condition{action.Precondition}}, f)
}

func (m *Machine) outcome(action *syntax.Action, f *frame) (o outcome, err error) {
	after := changes{atoms: map[*atom]bool{}}
	m.collect(&action.Effect, f, &after)
	for a, holds := range after.atoms {
		if holds != a.holds {
			o.flipped = append(o.flipped, a)
		}
	}
	if o.values, err = m.combine(after.updates); err != nil {
		return o, err
	}
	o.cost = m.cost(action, f, after.updates)
	return o, nil
}

func (m *Machine) bind(action *syntax.Action, args []string) (*frame, error) {
	if named := action.Arity - action.Locals; len(args) != named {
		return nil, fmt.Errorf("has %s, but %q takes %d", syntax.Arguments(len(args)), action.Name, named)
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

type changes struct {
	atoms   map[*atom]bool
	updates []update
}

// collect notes the new value of each atom that the effect sets, and its updates. An add wins.
func (m *Machine) collect(e *syntax.Effect, f *frame, after *changes) {
	set := func(atoms []syntax.Atom, value bool) {
		for _, lifted := range atoms {
			m.load(lifted.Symbol)
			a := m.findOrAdd(lifted.Symbol, m.values(lifted.Args, f))
			after.atoms[a] = after.atoms[a] || value
		}
	}
	m.search(e.Bound, &e.Condition, true, f, func() bool {
		set(e.Adds, true)
		set(e.Deletes, false)
		for i := range e.Updates {
			after.updates = append(after.updates, m.bindUpdate(&e.Updates[i], f))
		}
		for i := range e.Nested {
			m.collect(&e.Nested[i], f, after)
		}
		return false
	})
}
