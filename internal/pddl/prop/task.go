// Package prop holds a ground task over Boolean atoms in a few flat arrays, and
// the passes that simplify it in place.
package prop

import (
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// An Atom is an index into [Task.Atoms].
type Atom = int32

// A Lit is an atom shifted left once, with the low bit set for negation.
type Lit int32

// True returns the literal that says that the atom is true.
func True(a Atom) Lit { return Lit(a << 1) }

// False returns the literal that says that the atom is false.
func False(a Atom) Lit { return Lit(a<<1 | 1) }

// Atom returns the literal's atom.
func (l Lit) Atom() Atom { return Atom(l >> 1) }

// Negative reports whether the literal says that its atom is false.
func (l Lit) Negative() bool { return l&1 != 0 }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// A Span is a half-open range in [Task.Lits] or [Task.Effects]. No two overlap.
type Span struct{ From, To int32 }

// Len returns the number of elements.
func (s Span) Len() int { return int(s.To - s.From) }

// Basic is the layer of an atom that is not derived.
const Basic = -1

// Disjunction is the predicate of a derived atom that names a disjunction. It
// occurs only positively, and its axioms mention no later disjunction.
const Disjunction = -1

// Numeric is the predicate of an atom that speaks of numbers. [Task.Texts] names it.
const Numeric = -2

// AtomInfo describes an atom.
type AtomInfo struct {
	Predicate int32
	Layer     int32
	Initially bool
}

// An Effect, or an axiom, makes Lit true if Condition holds. An add wins over a delete.
type Effect struct {
	Condition Span
	Lit       Lit
}

// An Operator applies an action to the arguments in a row of its table.
type Operator struct {
	Precondition, Effects Span
	Action, Row           int32
	Cost                  int64
}

// A Table lists the ground instances of a predicate or an action.
type Table struct {
	Name string
	syntax.Tuples
	First  Atom // of a predicate: the atom for row 0
	Locals int  // of an action: the last arguments, which its name leaves out
}

// A Task is a propositional planning task.
type Task struct {
	Objects             []string
	Predicates, Actions []Table
	Metric              bool

	Atoms     []AtomInfo
	Operators []Operator // in the order of their effects, actions and rows
	Axioms    []Effect
	Goal      Span
	Lits      []Lit
	Effects   []Effect

	// Always marks the literals that are known to hold in every reachable state.
	Always []bool
	// GoalText has, for a disjunction in the goal, the PDDL it comes from.
	GoalText map[Atom]string
	// Texts has the PDDL of each [Numeric] atom.
	Texts map[Atom]string
	// FalseGoal, unless empty, names a part of the goal that can never hold.
	FalseGoal string
}

// In returns the literals in the span.
func (t *Task) In(s Span) []Lit { return t.Lits[s.From:s.To] }

// EffectsOf returns the operator's effects.
func (t *Task) EffectsOf(o *Operator) []Effect { return t.Effects[o.Effects.From:o.Effects.To] }

// Store copies the literals into the task.
func (t *Task) Store(lits []Lit) Span {
	from := len(t.Lits)
	t.Lits = append(Grow(t.Lits, len(lits)), lits...)
	return Span{int32(from), int32(len(t.Lits))}
}

// Constant reports whether the atom is known never to change.
func (t *Task) Constant(a Atom) bool { return t.Always[True(a)] || t.Always[False(a)] }

// Args returns the arguments of an atom that is not a disjunction.
func (t *Task) Args(a Atom) []syntax.Object {
	table := &t.Predicates[t.Atoms[a].Predicate]
	return table.At(int(a - table.First))
}

// AppendName appends the literal's name in Fast Downward's style: "Atom on(a, b)".
func (t *Task) AppendName(name []byte, l Lit) []byte {
	if predicate := t.Atoms[l.Atom()].Predicate; predicate == Numeric {
		if l.Negative() {
			name = append(name, "Negated"...)
		}
		return append(append(name, "Atom "...), t.Texts[l.Atom()]...)
	} else if predicate != Disjunction {
		return AppendLiteral(name, l.Negative(), t.Predicates[predicate].Name, t.Args(l.Atom()), t.Objects)
	}
	return AppendLiteral(name, l.Negative(), "or@"+strconv.Itoa(int(l.Atom())), nil, nil)
}

// AppendOperator appends a name such as "move a b".
func (t *Task) AppendOperator(name []byte, action, row int32) []byte {
	table := &t.Actions[action]
	name = append(name, table.Name...)
	for _, arg := range table.At(int(row))[:table.Arity-table.Locals] {
		name = append(append(name, ' '), t.Objects[arg]...)
	}
	return name
}

// AddNumeric adds a basic atom.
func (t *Task) AddNumeric(text string, initially bool) Atom {
	if t.Texts == nil {
		t.Texts = map[Atom]string{}
	}
	a := Atom(len(t.Atoms))
	t.Atoms, t.Texts[a] = append(Grow(t.Atoms, 1), AtomInfo{Numeric, Basic, initially}), text
	return a
}

// AppendLiteral is like [Task.AppendName] for any predicate and arguments.
func AppendLiteral(name []byte, negated bool, predicate string, args []syntax.Object, objects []string) []byte {
	if negated {
		name = append(name, "Negated"...)
	}
	name = append(append(append(name, "Atom "...), predicate...), '(')
	for i, o := range args {
		if i > 0 {
			name = append(name, ", "...)
		}
		name = append(name, objects[o]...)
	}
	return append(name, ')')
}
