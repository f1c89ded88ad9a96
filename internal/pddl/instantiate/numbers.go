package instantiate

// In a numeric task, the tables of functions narrow the joins as types and static atoms do.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// tabulatedBindings is how many are tried at most, to list where a static comparison holds.
const tabulatedBindings = 1 << 19

// Numbers gives atoms to comparisons and updates.
type Numbers interface {
	// Compare returns a negative atom, with its truth, for a comparison of constants.
	Compare(t *prop.Task, c *syntax.Condition, variables []syntax.Variable, binding []syntax.Object) (a prop.Atom, truth bool)
	// Update returns an atom that the operator has no other update for, or a negative one for no effect.
	Update(t *prop.Task, u *syntax.Update, binding []syntax.Object, operator int32) prop.Atom
}

// lenient takes every comparison to hold, and ignores updates.
type lenient struct{}

func (lenient) Compare(*prop.Task, *syntax.Condition, []syntax.Variable, []syntax.Object) (prop.Atom, bool) {
	return -1, true
}

func (lenient) Update(*prop.Task, *syntax.Update, []syntax.Object, int32) prop.Atom { return -1 }

func (x *model) defined(term syntax.Atom) datalog.Literal {
	return datalog.Literal{Relation: &x.costs[term.Symbol], Args: term.Args}
}

// appendReads appends that what the updates read has a value.
func (x *model) appendReads(body []datalog.Literal, updates []syntax.Update) []datalog.Literal {
	for i := 0; x.numbers != nil && i < len(updates); i++ {
		u := &updates[i]
		if u.Change != syntax.Assign && u.Change != syntax.Undefine {
			body = append(body, x.defined(u.Target))
		}
		u.Value.EachFluent(func(term syntax.Atom) { body = append(body, x.defined(term)) })
	}
	return body
}

func (x *model) appendAssigned(heads []datalog.Literal, updates []syntax.Update) []datalog.Literal {
	for i := range updates {
		if updates[i].Change == syntax.Assign {
			heads = append(heads, x.defined(updates[i].Target))
		}
	}
	return heads
}

func (x *model) relaxComparison(c *syntax.Condition) (body []datalog.Literal) {
	static := true
	c.Comparison.EachFluent(func(term syntax.Atom) {
		body, static = append(body, x.defined(term)), static && !x.lifted.Functions[term.Symbol].Changed
	})
	if !static {
		return body
	}
	args := slices.Concat(c.Comparison.Left.Atom.Args, c.Comparison.Right.Atom.Args) // an object may be a side
	for _, literal := range body {
		args = append(args, literal.Args...)
	}
	args = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(args))), func(t syntax.Term) bool { return !t.IsVariable() })
	candidates, product := make([][]syntax.Object, len(args)), 1
	for i, arg := range args {
		candidates[i] = x.candidates(arg, body)
		product = min(product*len(candidates[i]), tabulatedBindings+1)
	}
	if product > tabulatedBindings || len(args) > syntax.MaxArity {
		return body
	}
	table := &datalog.Relation{Tuples: syntax.Tuples{Arity: len(args)}}
	for index := range product {
		for i, arg := range args {
			x.Binding[arg.Slot()], index = candidates[i][index%len(candidates[i])], index/len(candidates[i])
		}
		if _, truth := x.numbers.Compare(nil, c, x.variables, x.Binding); truth {
			table.Add(x.Values(args))
		}
	}
	return []datalog.Literal{{Relation: table, Args: args}}
}

// candidates returns the objects of a variable's type that stand in each column which it has.
func (x *model) candidates(variable syntax.Term, body []datalog.Literal) []syntax.Object {
	objects := slices.Clone(x.variables[variable.Slot()].Type.Members)
	for _, literal := range body {
		if column := slices.Index(literal.Args, variable); column >= 0 {
			present := map[syntax.Object]bool{}
			for row := range literal.Relation.Count {
				x.meter.Step()
				present[literal.Relation.At(row)[column]] = true
			}
			objects = slices.DeleteFunc(objects, func(o syntax.Object) bool { return !present[o] })
		}
	}
	return objects
}
