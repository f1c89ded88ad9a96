// Package numeric holds a ground task with numeric fluents (Fox and Long, "PDDL2.1", 2003),
// its states, and its translation into a propositional task where the values are few.
package numeric

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A Task has only the fluents, atoms and operators that matter to its goal.
type Task struct {
	Fluents     []Fluent
	Comparisons []Comparison
	// Atoms lists those that something reads. One that stands for a comparison is never negated.
	Atoms     []prop.Atom
	Operators []Operator
	// Axioms are in the order of their layers.
	Axioms []Effect
	Goal   []prop.Lit
	// Skeleton names the atoms and operators, and says if the goal is out of reach.
	Skeleton *prop.Task

	lifted       *syntax.Task
	comparisonOf []int32 // for each atom of the skeleton, or -1
	bounds       []interval
}

// A Fluent is a function with its arguments.
type Fluent struct {
	Text    string
	Initial exact.Number
	symbol  int
}

// A Comparison is an atom whose truth follows from the fluents.
type Comparison struct {
	Atom     prop.Atom
	Relation syntax.Relation
	// Difference is the left side less the right, and Fluents lists those in it.
	Difference *Expression
	Fluents    []int32
}

// An Effect, or an axiom, makes Lit true if Condition holds. An add wins over a delete.
type Effect struct {
	Condition []prop.Lit
	Lit       prop.Lit
}

// An Update takes place if its Condition holds. It is no [syntax.Decrease].
type Update struct {
	Condition []prop.Lit
	Change    syntax.Change
	Value     *Expression
	at        syntax.Place
}

// An Assignment is all that one operator does to one fluent.
type Assignment struct {
	Fluent  int32
	Updates []Update
}

// Unread is the fluent of an assignment that matters only in that it may fail.
const Unread = -1

func (a *Assignment) old(r Reader) exact.Number {
	if a.Fluent == Unread {
		return exact.Number{}
	}
	return r.Value(a.Fluent)
}

// An Operator is a ground action.
type Operator struct {
	Precondition []prop.Lit
	Effects      []Effect
	Assignments  []Assignment
	// An operator costs Cost, and the values of the Charges that take place.
	Cost    exact.Number
	Charges []Update

	action, row int32
	costAt      syntax.Place // to blame for a negative cost
}

// A Reader is a state, or a part of one.
type Reader interface {
	Value(fluent int32) exact.Number
	Holds(prop.Lit) bool
}

// AllHold evaluates a conjunction.
func AllHold(r Reader, lits []prop.Lit) bool {
	for _, l := range lits {
		if !r.Holds(l) {
			return false
		}
	}
	return true
}

// ComparisonOf returns what the atom stands for, or nil.
func (t *Task) ComparisonOf(a prop.Atom) *Comparison {
	if index := t.comparisonOf[a]; index >= 0 {
		return &t.Comparisons[index]
	}
	return nil
}

// Admits reports whether the comparison holds for a value of its difference.
func (c *Comparison) Admits(difference exact.Number) bool {
	return difference.Valid() && c.Relation.Admits(difference.Sign())
}

// Derived reports whether axioms set the atom.
func (t *Task) Derived(a prop.Atom) bool { return t.Skeleton.Atoms[a].Layer != prop.Basic }

// Name returns an operator's, such as "(move a b)".
func (t *Task) Name(o *Operator) string {
	return "(" + string(t.Skeleton.AppendOperator(nil, o.action, o.row)) + ")"
}

// Without returns the task without the operators of some names.
func (t *Task) Without(names []string) *Task {
	if len(names) == 0 {
		return t
	}
	other := *t
	other.Operators = slices.DeleteFunc(slices.Clone(t.Operators), func(o Operator) bool { return slices.Contains(names, t.Name(&o)) })
	return &other
}

// An Outcome says what an assignment comes to.
type Outcome uint8

// The outcomes.
const (
	Idle Outcome = iota
	Sets
	// Fails makes the operator inapplicable.
	Fails
)

// Result follows the rules of [syntax.Update]. The value may be [exact.TooLong].
func (a *Assignment) Result(r Reader) (value exact.Number, outcome Outcome) {
	var last syntax.Change
	for i := range a.Updates {
		u := &a.Updates[i]
		if !AllHold(r, u.Condition) {
			continue
		}
		amount, change := u.Value.Evaluate(r), family(u.Change)
		if amount == exact.Undefined || change != syntax.Assign && a.old(r) == exact.Undefined {
			return value, Fails
		} else if change == syntax.Read {
			continue
		} else if u.Change == syntax.Undefine {
			amount = exact.Undefined
		}
		if outcome == Sets && (change != last || change == syntax.Assign && amount != value) {
			return value, Fails
		} else if outcome == Idle && change != syntax.Assign {
			value = a.old(r)
		}
		switch last, outcome = change, Sets; u.Change {
		case syntax.Increase:
			value = value.Add(amount)
		case syntax.ScaleUp:
			value = value.Mul(amount)
		case syntax.ScaleDown:
			if value = value.Div(amount); value == exact.Undefined {
				return value, Fails
			}
		default:
			value = amount
		}
	}
	if a.Fluent == Unread {
		return value, Idle
	}
	return value, outcome
}

// family returns one change for all that may meet on a fluent.
func family(c syntax.Change) syntax.Change {
	switch c {
	case syntax.Undefine:
		return syntax.Assign
	case syntax.ScaleDown:
		return syntax.ScaleUp
	default:
		return c
	}
}

// Step returns what the assignment adds, if that is the same in every state.
func (a *Assignment) Step() (step exact.Number, constant bool) {
	for _, u := range a.Updates {
		if len(u.Condition) > 0 || u.Change != syntax.Increase || u.Value.Operation != syntax.Constant {
			return step, false
		}
		step = step.Add(u.Value.Number)
	}
	return step, step.Valid()
}

// CostIn returns the operator's cost in a state where it applies.
func (o *Operator) CostIn(r Reader) exact.Number {
	cost := o.Cost
	for i := range o.Charges {
		if AllHold(r, o.Charges[i].Condition) {
			cost = cost.Add(o.Charges[i].Value.Evaluate(r))
		}
	}
	return cost
}

// UnitCost reports whether every operator costs 1.
func (t *Task) UnitCost() bool {
	return !slices.ContainsFunc(t.Operators, func(o Operator) bool { return o.Cost != exact.Int(1) || len(o.Charges) > 0 })
}
