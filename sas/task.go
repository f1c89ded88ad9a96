// Package sas holds the FD-AST, the finite-domain planning task of Fast
// Downward's translator format (version 3), and defines what executing a plan
// on it means. Certificates rest on this package, so it is plain and imports
// only the standard library.
package sas

// A Var is an index into [Task.Variables].
type Var int32

// A Value is an index into [Variable.Values].
type Value int32

// Any stands for the old value of an effect that requires none.
const Any Value = -1

// NotDerived is the axiom layer of a variable that operators change.
const NotDerived = -1

// A Fact says that a variable has a value.
type Fact struct {
	Var   Var
	Value Value
}

// A Variable has a finite set of named values.
type Variable struct {
	Name string
	// AxiomLayer is the stratum in which axioms compute the variable, or NotDerived.
	// An ordinary variable must say so: 0 is the first stratum.
	AxiomLayer int
	Values     []string
}

// Derived reports whether axioms, and not operators, set the variable.
func (v *Variable) Derived() bool { return v.AxiomLayer != NotDerived }

// An Effect sets Var to New if its Conditions hold in the old state. Unless
// Old is Any, the operator requires Var = Old, whether the effect fires or not.
type Effect struct {
	Conditions []Fact
	Var        Var
	Old, New   Value
}

// An Operator is a ground action. Its Name, such as "move a b", need not be
// unique. If several of its effects on one variable fire, the last one wins.
type Operator struct {
	Name    string
	Prevail []Fact
	Effects []Effect
	// Cost counts only if the task has a metric; see [Task.Cost].
	Cost int64
}

// AppendPrecondition appends the operator's prevail conditions and its
// effects' old values to facts. A fact may occur more than once.
func (o *Operator) AppendPrecondition(facts []Fact) []Fact {
	facts = append(facts, o.Prevail...)
	for _, effect := range o.Effects {
		if effect.Old != Any {
			facts = append(facts, Fact{effect.Var, effect.Old})
		}
	}
	return facts
}

// An Axiom derives Head wherever its Conditions hold. A derived variable has
// two values, and keeps the one from [Task.Init] unless an axiom derives the other.
type Axiom struct {
	Conditions []Fact
	Head       Fact
}

// A Task is a planning problem over finite-domain variables.
type Task struct {
	// Metric says whether operator costs count. Without it each operator costs 1.
	Metric bool
	// CostScale, unless 0, is the factor by which the fractional costs of a PDDL task became
	// these whole ones. It is no part of the file format, and changes nothing about plans.
	CostScale int64
	Variables []Variable
	// Mutexes are groups of facts of which, the file says, at most one holds in
	// any reachable state. They are hints, and have no bearing on what a plan is.
	Mutexes [][]Fact
	// Init holds each variable's initial value; for a derived one, its default.
	Init      []Value
	Goal      []Fact
	Operators []Operator
	Axioms    []Axiom
}

// A Plan lists indices into [Task.Operators] in the order of execution.
type Plan []int

// Cost returns what applying the operator with the given index costs.
func (t *Task) Cost(operator int) int64 {
	if !t.Metric {
		return 1
	}
	return t.Operators[operator].Cost
}
