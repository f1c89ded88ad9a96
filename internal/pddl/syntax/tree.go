// Package syntax reads PDDL into a tree in which every name is resolved to a
// number and every condition is in negation normal form. The tree is all that
// the grounders and the plan checker share.
package syntax

import "slices"

// An Object is an index into [Task.Objects].
type Object = int32

// A Term is an object or, if negative, the complement of a variable's slot.
// Each variable of an action, a rule or the goal has a slot of its own.
type Term int32

// VariableTerm returns the term for the variable in the slot.
func VariableTerm(slot int) Term { return ^Term(slot) }

// IsVariable reports whether the term is a variable.
func (t Term) IsVariable() bool { return t < 0 }

// Slot returns a variable's index in its owner's list of variables.
func (t Term) Slot() int { return int(^t) }

// Value returns the object that the term stands for under the binding.
func (t Term) Value(binding []Object) Object {
	if t < 0 {
		return binding[^t]
	}
	return Object(t)
}

// Slots is a half-open range of variable slots.
type Slots struct{ From, To int }

// Has reports whether the term is one of these variables.
func (s Slots) Has(t Term) bool { return t.IsVariable() && s.From <= t.Slot() && t.Slot() < s.To }

// A Type is a set of objects: a declared type with its subtypes, or a union.
type Type struct {
	Name    string
	Members []Object // ascending
	bits    []uint64
}

// Has reports whether the object is of this type.
func (t *Type) Has(o Object) bool { return t.bits[o>>6]>>(o&63)&1 != 0 }

// excludes reports whether both types have objects, and none in common.
func (t *Type) excludes(other *Type) bool {
	if len(t.Members) > len(other.Members) {
		t, other = other, t
	}
	return len(t.Members) > 0 && !slices.ContainsFunc(t.Members, other.Has)
}

// A Variable is a parameter or a quantified variable.
type Variable struct {
	Name string
	Type *Type
}

// Equality is the index of the static predicate "=".
const Equality = 0

// Tuples lists argument tuples of one length, end to end.
type Tuples struct {
	Arity, Count int
	Objects      []Object
}

// At returns the tuple with the given index.
func (t *Tuples) At(i int) []Object { return t.Objects[i*t.Arity : (i+1)*t.Arity] }

// Add appends a tuple.
func (t *Tuples) Add(objects []Object) { t.Objects, t.Count = append(t.Objects, objects...), t.Count+1 }

// A Predicate is a relation between objects.
type Predicate struct {
	Name  string
	Types []*Type
	// TestsType says that it is no declared predicate, but a type in a condition.
	TestsType bool
	// Init holds the tuples that are true initially, perhaps with repeats.
	Init Tuples
	// Changed says that some effect names the predicate, Derived that some rule does.
	Changed, Derived bool
	// Stratum orders derived predicates: a rule reads no higher stratum than
	// its head's, and negates only lower ones.
	Stratum int
}

// Static reports whether the predicate is the same in every state.
func (p *Predicate) Static() bool { return !p.Changed && !p.Derived }

// A Function is a static, partial table of action costs.
type Function struct {
	Name   string
	Keys   Tuples // without repeats
	Values []int64
}

// An Atom applies a predicate or, in a [Cost], a function.
type Atom struct {
	Symbol int
	Args   []Term
}

// A Kind tells the forms of [Condition] apart.
type Kind uint8

// The kinds of condition.
const (
	And Kind = iota
	Or
	Literal
	Exists
	Forall
)

// A Condition is a formula in negation normal form. The zero value is true.
type Condition struct {
	Kind    Kind
	Negated bool        // of a Literal
	Atom    Atom        // of a Literal
	Parts   []Condition // a quantifier has one
	Bound   Slots       // of a quantifier
}

// Flatten returns the parts of a condition of the given kind, And or Or, and
// any other condition alone. No part is of that kind itself.
func (c *Condition) Flatten(kind Kind) []Condition {
	if c.Kind == kind {
		return c.Parts
	}
	return []Condition{*c}
}

// An Effect takes place for each value of its Bound variables under which its
// Condition holds in the old state.
type Effect struct {
	Bound         Slots
	Condition     Condition
	Adds, Deletes []Atom
	Nested        []Effect
}

// A Cost is a constant plus values of functions. An action that needs a value
// which the problem does not give is not applicable.
type Cost struct {
	Constant int64
	Terms    []Atom
}

// An Action is an action schema. Its first Arity variables are its parameters.
type Action struct {
	Name         string
	Arity        int
	Variables    []Variable
	Precondition Condition
	Effect       Effect // binds nothing and has no condition
	Cost         Cost
}

// A Rule derives its Head, whose arguments are its first variables.
type Rule struct {
	Head      Atom
	Variables []Variable
	Body      Condition
}

// A Task is a domain with a problem. All names are in lower case.
type Task struct {
	Objects       []string
	Predicates    []Predicate
	Functions     []Function
	Actions       []Action
	Rules         []Rule
	Goal          Condition
	GoalVariables []Variable
	// Metric says whether costs count. Without it every action costs 1.
	Metric bool
	// SharesNames says whether two actions have one name.
	SharesNames bool
	// Universe is the type of all objects.
	Universe *Type
	declared []declaredType
	files    []File
}

// MaxVariables returns the most variables that an action, a rule or the goal has.
func (t *Task) MaxVariables() int {
	slots := len(t.GoalVariables)
	for i := range t.Actions {
		slots = max(slots, len(t.Actions[i].Variables))
	}
	for i := range t.Rules {
		slots = max(slots, len(t.Rules[i].Variables))
	}
	return slots
}
