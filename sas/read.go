package sas

import (
	"io"
	"math"
	"slices"
)

// Read parses a task in the translator's format, version 3. The name stands
// for the file in errors. A task that Read returns passes [Task.Validate]; a
// fault in the text is a [*SyntaxError].
//
// Read skips what has no bearing on plans: the sections that the old
// preprocessor appends, and the rules for a derived variable's default value
// that older translators write.
func Read(name string, r io.Reader) (*Task, error) {
	p := &parser{scanner: newScanner(name, r), task: &Task{}}
	p.parse()
	if p.err != nil {
		return nil, p.err
	}
	return p.task, nil
}

type parser struct {
	scanner
	task    *Task
	checker checker
	facts   arena[Fact]
	effects arena[Effect]
	values  arena[string]
}

func (p *parser) parse() {
	t := p.task
	p.keyword("begin_version")
	if version := p.number("the format version", 0, math.MaxInt32); version != 3 {
		p.fail("this is format version %d; only version 3 can be read", version)
	}
	p.keyword("end_version")
	p.keyword("begin_metric")
	t.Metric = p.number("the metric flag", 0, 1) == 1
	p.keyword("end_metric")

	t.Variables = appendList(p, nil, "the number of variables", p.variable)
	p.checker = newChecker(t)
	t.Mutexes = appendList(p, nil, "the number of mutex groups", p.mutexGroup)

	p.keyword("begin_state")
	for v := range t.Variables {
		t.Init = append(t.Init, p.value(Var(v), 0))
	}
	p.keyword("end_state")

	p.keyword("begin_goal")
	line := p.line
	t.Goal = p.factList("the number of goals")
	p.keyword("end_goal")
	p.check(line, "begin_goal", p.checker.goal)

	t.Operators = appendList(p, nil, "the number of operators", p.operator)
	t.Axioms = appendList(p, nil, "the number of axioms", p.axiom)
	t.Axioms = slices.DeleteFunc(t.Axioms, func(a Axiom) bool { return p.err != nil || t.isDefault(a.Head) })

	if word := p.word(); string(word) != "begin_SG" && (len(word) > 0 || p.lines.Err() != nil) {
		p.unexpected("the end of the file", word)
	}
}

// check reports a fault that concerns a whole section at the section's first line.
func (p *parser) check(line int, text string, test func() error) {
	if p.err != nil {
		return
	}
	if err := test(); err != nil {
		p.err = &SyntaxError{p.file, line, 1, text, err.Error()}
	}
}

func (p *parser) variable() (v Variable) {
	p.keyword("begin_variable")
	line := p.line
	v.Name = p.name("the variable's name")
	v.AxiomLayer = int(p.number("the axiom layer", NotDerived, math.MaxInt32))
	v.Values = p.values.list(p, "the number of values", func() string {
		name := p.name("a value's name")
		if name == "end_variable" {
			p.fail("variable %s has fewer values than it declares", v.Name)
		}
		return name
	})
	p.keyword("end_variable")
	p.check(line, "begin_variable", v.check)
	return v
}

func (p *parser) mutexGroup() []Fact {
	p.keyword("begin_mutex_group")
	group := p.factList("the size of the mutex group")
	p.keyword("end_mutex_group")
	return group
}

func (p *parser) operator() (o Operator) {
	p.keyword("begin_operator")
	o.Name = p.name("the operator's name")
	line := p.line
	o.Prevail = p.factList("the number of prevail conditions")
	o.Effects = p.effects.list(p, "the number of effects", p.effect)
	o.Cost = p.number("the operator's cost", 0, MaxCost)
	p.keyword("end_operator")
	p.check(line, o.Name, func() error { return p.checker.operator(&o) })
	return o
}

func (p *parser) effect() (e Effect) {
	e.Conditions = p.factList("the number of conditions")
	e.Var = p.variableIndex()
	e.Old = p.value(e.Var, Any)
	e.New = p.value(e.Var, 0)
	return e
}

func (p *parser) axiom() Axiom {
	p.keyword("begin_rule")
	line := p.line
	rule := p.effect()
	axiom := Axiom{rule.Conditions, Fact{rule.Var, rule.New}}
	p.keyword("end_rule")
	p.check(line, "begin_rule", func() error {
		if p.task.isDefault(axiom.Head) {
			return nil
		}
		return p.checker.axiom(&axiom)
	})
	return axiom
}

func (p *parser) factList(what string) []Fact {
	return p.facts.list(p, what, func() Fact {
		v := p.variableIndex()
		return Fact{v, p.value(v, 0)}
	})
}

func (p *parser) variableIndex() Var {
	return Var(p.number("a variable's index", 0, int64(len(p.task.Variables))-1))
}

func (p *parser) value(v Var, least Value) Value {
	if p.err != nil {
		return 0
	}
	return Value(p.number("the variable's value", int64(least), int64(len(p.task.Variables[v].Values))-1))
}

// appendList reads a count and that many items. The count may be a lie, so
// room is made only in proportion to what has been read.
func appendList[T any](p *parser, items []T, what string, item func() T) []T {
	for left := int(p.number(what, 0, math.MaxInt32)); left > 0 && p.err == nil; left-- {
		if len(items) == cap(items) {
			items = slices.Grow(items, min(left, max(3*len(items), 4096)))
		}
		items = append(items, item())
	}
	return items
}

// An arena lets many short lists share one allocation.
type arena[T any] struct {
	scratch, free []T
}

func (a *arena[T]) list(p *parser, what string, item func() T) []T {
	a.scratch = appendList(p, a.scratch[:0], what, item)
	n := len(a.scratch)
	if n == 0 {
		return nil
	}
	if n > len(a.free) {
		a.free = make([]T, max(n, 1024))
	}
	list := a.free[:n:n]
	a.free = a.free[n:]
	copy(list, a.scratch)
	return list
}
