package instantiate

import (
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type builder struct {
	*model
	task  *prop.Task
	grids []*grid // for each predicate, or nil

	stack        []prop.Lit // the conjunction being built
	queries      map[*syntax.Condition]*datalog.Query
	disjunctions map[string]prop.Atom
	key          []byte
	firstEffect  int32 // of the operator being built
}

// Task grounds the task. Static atoms are evaluated, and each disjunction that
// is left becomes a derived atom. Without numbers, a numeric task is relaxed: a comparison
// holds wherever its fluents may have values.
func Task(lifted *syntax.Task, numbers Numbers, m *meter.Meter) *prop.Task {
	if numbers == nil && lifted.Numeric {
		numbers = lenient{}
	}
	m.Stage = "exploring"
	b := builder{
		model:        explore(lifted, numbers, m),
		task:         &prop.Task{Objects: lifted.Objects, Metric: lifted.Metric},
		queries:      map[*syntax.Condition]*datalog.Query{},
		disjunctions: map[string]prop.Atom{},
	}
	m.Stage = "instantiating"
	b.numberAtoms()
	if b.goal(); b.task.FalseGoal == "" {
		b.reserve()
		for i := range lifted.Actions {
			b.action(i)
		}
		for i := range lifted.Rules {
			b.rule(&lifted.Rules[i])
		}
	}
	b.task.Always = make([]bool, 2*len(b.task.Atoms))
	return b.task
}

func (b *builder) numberAtoms() {
	t := b.task
	t.Predicates, b.grids = make([]prop.Table, len(b.predicates)), make([]*grid, len(b.predicates))
	room := min(b.meter.Operators, datalog.MaxRows) // for all grids, which then cost little beside the operators
	for i := range b.predicates {
		predicate := &b.lifted.Predicates[i]
		if predicate.Static() {
			continue
		}
		t.Predicates[i] = prop.Table{Name: predicate.Name, Tuples: b.predicates[i].Tuples, First: prop.Atom(len(t.Atoms))}
		if g := newGrid(&t.Predicates[i], len(t.Objects), room); g != nil {
			b.grids[i], room = g, room-len(g.cells)-len(g.offsets)*len(t.Objects)
		}
		layer := int32(prop.Basic)
		if predicate.Derived {
			layer = int32(predicate.Stratum)
		}
		t.Atoms = prop.Grow(t.Atoms, b.predicates[i].Count)
		for row := range b.predicates[i].Count {
			t.Atoms = append(t.Atoms, prop.AtomInfo{Predicate: int32(i), Layer: layer, Initially: row < b.initial[i]})
		}
	}
}

// reserve sizes the arrays, since growing them would touch twice the memory.
func (b *builder) reserve() {
	var operators, lits, effects int
	for i := range b.actions {
		litsEach, effectsEach := b.measure(i)
		operators += b.actions[i].Count
		lits += int(litsEach * float64(b.actions[i].Count))
		effects += int(effectsEach * float64(b.actions[i].Count))
	}
	t := b.task
	t.Operators, t.Lits, t.Effects = prop.Grow(t.Operators, operators), prop.Grow(t.Lits, lits), prop.Grow(t.Effects, effects)
	t.Actions = make([]prop.Table, len(b.actions))
}

// measure estimates the size of an action's instances: exactly for STRIPS, and
// else from a sample.
func (b *builder) measure(index int) (lits, effects float64) {
	const sample, margin = 16, 1.2
	t, action, count := b.task, &b.lifted.Actions[index], b.actions[index].Count
	plain := len(action.Effect.Nested) == 0
	for _, part := range action.Precondition.Flatten(syntax.And) {
		if part.Kind != syntax.Literal {
			plain = false
		} else if !b.lifted.Predicates[part.Atom.Symbol].Static() {
			lits++
		}
	}
	if plain || count < 8*sample || b.numbers != nil {
		return lits, float64(len(action.Effect.Adds) + len(action.Effect.Deletes))
	}
	litsBefore, axiomsBefore := len(t.Lits), len(t.Axioms)
	for i := range sample {
		b.operator(index, i*(count/sample))
	}
	lits, effects = float64(len(t.Lits)-litsBefore), float64(len(t.Effects))
	if t.Effects = t.Effects[:0]; len(t.Axioms) == axiomsBefore { // new axioms stay, and need their literals
		t.Lits = t.Lits[:litsBefore]
	}
	return margin * lits / sample, margin * effects / sample
}

func (b *builder) goal() {
	b.variables, b.task.GoalText = b.lifted.GoalVariables, map[prop.Atom]string{}
	parts := b.lifted.Goal.Flatten(syntax.And)
	for i := range parts {
		part, from := &parts[i], len(b.stack)
		if !b.conjoin(part, false) {
			b.task.FalseGoal = b.describe(part)
			return
		}
		text := ""
		for _, l := range b.stack[from:] {
			if b.task.Atoms[l.Atom()].Predicate == prop.Disjunction {
				if text == "" {
					text = b.describe(part)
				}
				b.task.GoalText[l.Atom()] = text
			}
		}
	}
	b.task.Goal = b.task.Store(b.stack)
}

func (b *builder) describe(c *syntax.Condition) string {
	if c.Kind != syntax.Literal {
		return b.lifted.Format(c, b.variables, b.Binding)
	}
	return string(prop.AppendLiteral(nil, c.Negated, b.lifted.Predicates[c.Atom.Symbol].Name, b.Values(c.Atom.Args), b.lifted.Objects))
}

func (b *builder) action(index int) {
	t := b.task
	t.Actions[index] = prop.Table{Name: b.lifted.Actions[index].Name, Tuples: b.actions[index].Tuples, Locals: b.lifted.Actions[index].Locals}
	for row := range b.actions[index].Count {
		if o, ok := b.operator(index, row); ok {
			t.Operators = append(t.Operators, o)
		}
	}
}

// operator instantiates an action, unless its precondition never holds.
func (b *builder) operator(index, row int) (o prop.Operator, ok bool) {
	b.meter.Step()
	t, action := b.task, &b.lifted.Actions[index]
	b.variables, b.stack = action.Variables, b.stack[:0]
	copy(b.Binding, b.actions[index].At(row))
	if !b.conjoin(&action.Precondition, true) {
		return o, false
	}
	o = prop.Operator{Precondition: t.Store(b.stack), Action: int32(index), Row: int32(row), Cost: action.Cost.Constant}
	for i := 0; b.numbers == nil && i < len(action.Cost.Terms); i++ {
		term := action.Cost.Terms[i]
		o.Cost += b.lifted.Functions[term.Symbol].Values[b.costs[term.Symbol].Find(b.Values(term.Args))]
	}
	b.stack, o.Effects.From = b.stack[:0], int32(len(t.Effects))
	b.firstEffect = o.Effects.From
	b.effect(&action.Effect)
	o.Effects.To = int32(len(t.Effects))
	return o, true
}

// effect adds what the effect does, given that its conditions are on the stack.
func (b *builder) effect(e *syntax.Effect) {
	b.changes(e.Deletes, 1)
	b.changes(e.Adds, 0)
	for i := 0; b.numbers != nil && i < len(e.Updates); i++ {
		if a := b.numbers.Update(b.task, &e.Updates[i], b.Binding, b.firstEffect); a >= 0 {
			b.task.Effects = append(prop.Grow(b.task.Effects, 1), prop.Effect{Condition: b.task.Store(b.stack), Lit: prop.True(a)})
		}
	}
	for i := range e.Nested {
		nested, from := &e.Nested[i], len(b.stack)
		b.each(&nested.Condition, nested.Bound, false, func() bool {
			if b.conjoin(&nested.Condition, false) {
				b.effect(nested)
			}
			b.stack = b.stack[:from]
			return true
		})
	}
}

func (b *builder) changes(atoms []syntax.Atom, negative prop.Lit) {
	t := b.task
	for i := range atoms {
		// An atom outside the model is never true: nothing to delete, and no add that can fire.
		if a := b.find(&atoms[i]); a >= 0 {
			e := prop.Effect{Lit: prop.True(a) | negative}
			if len(b.stack) > 0 {
				e.Condition = t.Store(b.stack)
			}
			t.Effects = append(prop.Grow(t.Effects, 1), e)
		}
	}
}

func (b *builder) rule(rule *syntax.Rule) {
	t, heads := b.task, &b.task.Predicates[rule.Head.Symbol]
	b.variables = rule.Variables
next:
	for row := range heads.Count {
		b.meter.Step()
		for slot, o := range heads.At(row) {
			if b.Binding[slot] = o; !rule.Variables[slot].Type.Has(o) {
				continue next
			}
		}
		if b.stack = b.stack[:0]; b.conjoin(&rule.Body, false) {
			t.Axioms = append(prop.Grow(t.Axioms, 1), prop.Effect{Condition: t.Store(b.stack), Lit: prop.True(heads.First + int32(row))})
		}
	}
}
