package syntax

// The part of the tree that holds numeric and object fluents.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/exact"
)

// An Operation tells the forms of [Expression] apart.
type Operation uint8

// The forms of expression.
const (
	Constant Operation = iota
	Fluent
	// Name is an object, whose value is its index.
	Name
	Sum
	Difference
	Product
	Quotient
)

// An Expression is a number or an object. It is undefined if it reads a fluent that has no
// value, or divides by zero.
type Expression struct {
	Operation Operation
	Number    exact.Number // of a Constant
	Atom      Atom         // a Fluent's function and arguments; a Name has one argument
	Type      *Type        // unless nil, a Name of another type is undefined
	Operands  []Expression // two or more, combined from the left
}

// EachFluent visits the function terms.
func (e *Expression) EachFluent(visit func(Atom)) {
	if e.Operation == Fluent {
		visit(e.Atom)
	}
	for i := range e.Operands {
		e.Operands[i].EachFluent(visit)
	}
}

// Apply returns the sum, difference, product or quotient.
func (o Operation) Apply(a, b exact.Number) exact.Number {
	switch o {
	case Sum:
		return a.Add(b)
	case Difference:
		return a.Sub(b)
	case Product:
		return a.Mul(b)
	default:
		return a.Div(b)
	}
}

func (o Operation) String() string {
	return [...]string{Sum: "+", Difference: "-", Product: "*", Quotient: "/"}[o]
}

// A Relation is the set of signs of left - right for which a comparison holds.
type Relation uint8

// The relations are the unions of these.
const (
	Less Relation = 1 << iota
	Equal
	Greater
	anySign = Less | Equal | Greater
)

// Admits reports whether the relation holds for a difference of that sign.
func (r Relation) Admits(sign int) bool { return r>>(sign+1)&1 != 0 }

// Format writes a comparison as PDDL.
func (r Relation) Format(left, right string) string {
	if r == Less|Greater {
		return "(not " + Equal.Format(left, right) + ")"
	}
	return "(" + [...]string{Less: "<", Less | Equal: "<=", Equal: "=", Greater | Equal: ">=", Greater: ">"}[r] + " " + left + " " + right + ")"
}

// A Comparison is false if a side is undefined. A negation has gone into its relation, so it
// is false then too.
type Comparison struct {
	Relation    Relation
	Left, Right Expression
}

// EachFluent visits the function terms of both sides.
func (c *Comparison) EachFluent(visit func(Atom)) {
	c.Left.EachFluent(visit)
	c.Right.EachFluent(visit)
}

// A Change tells the forms of [Update] apart.
type Change uint8

// The forms of update.
const (
	Assign Change = iota
	Increase
	Decrease
	ScaleUp
	ScaleDown
	// Undefine takes an object fluent's value away.
	Undefine
	// Read changes nothing, but needs the target to have a value.
	Read
)

// Adds reports whether the change is an increase or a decrease.
func (c Change) Adds() bool { return c == Increase || c == Decrease }

// An Update changes a fluent by a value from the old state. The increases and decreases of
// one fluent add up, and its scalings multiply. An action does not apply if an update that
// takes place is undefined, or if it changes one fluent in two other ways, unless both
// assign the same value.
type Update struct {
	Change Change
	Target Atom
	Value  Expression
	At     Place
}

// EachUpdate visits those of the effect, and of the effects in it.
func (e *Effect) EachUpdate(visit func(*Update)) {
	for i := range e.Updates {
		visit(&e.Updates[i])
	}
	for i := range e.Nested {
		e.Nested[i].EachUpdate(visit)
	}
}

// A Weight is what a plan pays for each unit by which a ground fluent grows.
type Weight struct {
	Fluent Atom
	Factor exact.Number
}

// An Objective is a metric to minimise. An action costs Time, and what it adds to the fluents.
type Objective struct {
	Time    exact.Number
	Weights []Weight
}

// A Place is where something stands in a file.
type Place struct {
	file       *File
	start, end int32
}

func (at Place) place() place { return place{&file{File: at.file}, node{start: at.start, end: at.end}} }

// Refuse returns the error for what turns out to be unsupported only after reading.
func (at Place) Refuse(format string, args ...any) error {
	if at.file == nil {
		return Refusal{fmt.Errorf(format, args...)}
	}
	return Refusal{source.At(at.file.Name, at.file.Text, int(at.start), int(at.end), fmt.Sprintf(format, args...))}
}

// A Refusal names correct PDDL that cannot be handled. It matches [errors.ErrUnsupported].
type Refusal struct{ error }

func (r Refusal) Unwrap() []error { return []error{errors.ErrUnsupported, r.error} }

// NegativeCost is the format of a refusal, with an action and its cost.
const NegativeCost = "(%s) costs %v, and negative costs are not supported; add a constant to each action's cost, or drop the :metric"

// SetValue gives a function a value, in the place of any that it has. The function's slices
// must be the caller's own.
func (f *Function) SetValue(args []Object, value exact.Number) {
	for row := range f.Keys.Count {
		if slices.Equal(f.Keys.At(row), args) {
			f.Numbers[row] = value
			return
		}
	}
	f.Keys.Add(args)
	f.Numbers = append(f.Numbers, value)
}

// FormatFluent returns "(fuel van)".
func (t *Task) FormatFluent(symbol int, args []Object) string {
	text := append(append(make([]byte, 0, 48), '('), t.Functions[symbol].Name...)
	for _, o := range args {
		text = append(append(text, ' '), t.Objects[o]...)
	}
	return string(append(text, ')'))
}

// FormatValue writes a value of a function: a number, or the name of an object.
func (t *Task) FormatValue(symbol int, value exact.Number) string {
	if index, isWhole := value.Whole(); isWhole && t.Functions[symbol].Range != nil {
		return t.Objects[index]
	}
	return value.String()
}

// NumbersNeeded lists the numeric function terms without whose values an action never applies.
func (t *Task) NumbersNeeded(action *Action) (terms []Atom) {
	if !t.Numeric {
		return action.Cost.Terms
	}
	add := func(term Atom) {
		if t.Functions[term.Symbol].Range == nil {
			terms = append(terms, term)
		}
	}
	for _, part := range action.Precondition.Flatten(And) {
		if part.Kind == Compare {
			part.Comparison.EachFluent(add)
		}
	}
	for _, u := range action.Effect.Updates {
		if u.Value.EachFluent(add); u.Change != Assign {
			add(u.Target)
		}
	}
	return terms
}
