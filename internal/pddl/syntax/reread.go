package syntax

// This file reads atoms and goals in the names of a task that has been parsed.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
)

// A Handle is the underlying type of the public task, so that the packages above this one
// can convert between the two without an exported name.
type Handle struct{ task *Task }

// Handle wraps the task.
func (t *Task) Handle() *Handle { return &Handle{t} }

// Task is the inverse of [Task.Handle].
func (h *Handle) Task() *Task { return h.task }

// keepTypes leaves the task what it needs of the declarations, without the files.
func (p *parser) keepTypes() {
	p.task.Universe, p.task.declared = p.typeSet(nil), p.declared
	for i := range p.declared {
		p.declared[i].at = place{}
	}
	for symbol, types := range p.signatures {
		p.task.Predicates[symbol].Types = types
	}
}

// reread scans a text, which must hold one list, and has that read on a copy of the task.
func (t *Task) reread(ctx context.Context, texts []File, what string, read func(p *parser, n node)) (*Task, Report) {
	other := *t
	other.Predicates, other.Functions = slices.Clone(t.Predicates), slices.Clone(t.Functions)
	return parse(ctx, &other, func(p *parser) {
		named := func(name string) *word { return &p.words[p.intern([]byte(name))] }
		for i, name := range t.Objects {
			named(name).object = int32(i + 1)
		}
		for i, predicate := range t.Predicates {
			w := named(predicate.Name)
			w.predicate, w.testsType, p.signatures = int32(i+1), predicate.TestsType, append(p.signatures, predicate.Types)
		}
		for i, function := range t.Functions {
			named(function.Name).function = int32(i + 1)
		}
		for i, declared := range t.declared {
			named(declared.name).typ = int32(i + 1)
		}
		p.declared, p.keepCommas = slices.Clone(t.declared), t.commaNames
		for _, text := range texts {
			if p.file = (&file{File: &text}); !p.scan() {
				continue
			}
			if len(p.file.top) != 1 || !p.file.top[0].isList() {
				p.fail(node{}, "expected %s", what)
			} else {
				read(p, p.file.top[0])
			}
		}
		p.keepTypes()
	})
}

// WithGoal returns a copy of the task with another goal, or nil.
func (t *Task) WithGoal(ctx context.Context, goal File) (*Task, Report) {
	return t.reread(ctx, []File{goal}, "one condition, such as (and (at a b) (at c d))", func(p *parser, n node) {
		p.task.Goal = p.condition(n, false)
		p.task.GoalVariables = p.closeScope(Slots{})
	})
}

// A Setting gives a ground fluent a value.
type Setting struct {
	Fluent Atom
	Value  exact.Number
}

// ReadAtoms reads one atom of a basic predicate from each text. In a task that is
// [Task.Numeric], the first so many may be settings instead, such as "(= (fuel van) 5)".
func (t *Task) ReadAtoms(ctx context.Context, texts []File, settable int) (atoms []Atom, settings []Setting, report Report) {
	_, report = t.reread(ctx, texts, "one atom, such as (at a b)", func(p *parser, n node) {
		if p.scope.ground = true; !p.isInitialValue(n) {
			if atom, ok := p.atom(n, nil); ok && p.isBasic(n, atom, "a state") {
				atoms = append(atoms, atom)
			}
			return
		}
		fluent, ok := p.functionTerm(p.items(n)[1])
		switch {
		case !ok:
		case !t.Numeric || t.Functions[fluent.Symbol].InMetric:
			p.refuse(n, "changes to a value that is part of the costs, or that nothing reads")
		case len(atoms)+len(settings) >= settable:
			p.fail(n, "a value cannot be made false; make another one true")
		default:
			if value, ok := p.givenValue(&t.Functions[fluent.Symbol], p.items(n)[2]); ok {
				settings = append(settings, Setting{fluent, value})
			}
		}
	})
	return atoms, settings, report
}
