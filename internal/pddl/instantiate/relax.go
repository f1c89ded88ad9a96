// Package instantiate turns a lifted task into a propositional one (Helmert, 2009). It first
// finds the atoms and actions that are reachable if nothing is ever deleted, as
// the model of a Datalog program, and then evaluates the real conditions and
// effects on those alone.
package instantiate

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// smallProduct is the number of tuples up to which a disjunction's relation may
// hold variables that some of its disjuncts leave open.
const smallProduct = 4096

// A model over-approximates what is reachable.
type model struct {
	*datalog.Program
	lifted              *syntax.Task
	numbers             Numbers
	meter               *meter.Meter
	predicates, actions []datalog.Relation
	costs               []datalog.Relation // for each function, where it may have a value
	initial             []int              // how many rows of each predicate hold initially
	helpers             map[*syntax.Condition][]datalog.Literal
	variables           []syntax.Variable // of the action or rule at hand
	parameters          []syntax.Term     // the first variables, in order
}

func explore(lifted *syntax.Task, numbers Numbers, m *meter.Meter) *model {
	slots := lifted.MaxVariables()
	x := &model{
		Program:    datalog.NewProgram(len(lifted.Objects), slots, m),
		lifted:     lifted,
		numbers:    numbers,
		meter:      m,
		predicates: make([]datalog.Relation, len(lifted.Predicates)),
		costs:      make([]datalog.Relation, len(lifted.Functions)),
		actions:    make([]datalog.Relation, len(lifted.Actions)),
		initial:    make([]int, len(lifted.Predicates)),
		helpers:    map[*syntax.Condition][]datalog.Literal{},
	}
	for slot := range slots {
		x.parameters = append(x.parameters, syntax.VariableTerm(slot))
	}
	for i := range lifted.Predicates {
		x.predicates[i].Load(&lifted.Predicates[i].Init, m)
		x.initial[i] = x.predicates[i].Count
	}
	for i := range lifted.Functions {
		x.costs[i].Load(&lifted.Functions[i].Keys, m)
	}
	for i := range lifted.Rules {
		rule := &lifted.Rules[i]
		x.variables = rule.Variables
		x.AddRule(x.appendAtoms(nil, rule.Head), x.relax(nil, &rule.Body), x.variables)
	}
	for i := range lifted.Actions {
		m.Step()
		x.addAction(&lifted.Actions[i], &x.actions[i])
	}
	x.Solve()
	return x
}

func (x *model) appendAtoms(literals []datalog.Literal, atoms ...syntax.Atom) []datalog.Literal {
	for _, atom := range atoms {
		literals = append(literals, datalog.Literal{Relation: &x.predicates[atom.Symbol], Args: atom.Args})
	}
	return literals
}

func (x *model) addAction(action *syntax.Action, instances *datalog.Relation) {
	x.variables = action.Variables
	// The body has no variables but the parameters, so no instance comes up twice.
	instances.Arity, instances.Distinct = action.Arity, true
	heads := make([]datalog.Literal, 1, 1+len(action.Effect.Adds))
	heads[0] = datalog.Literal{Relation: instances, Args: x.parameters[:action.Arity]}
	body := x.relax(make([]datalog.Literal, 0, len(action.Precondition.Parts)), &action.Precondition)
	for _, term := range action.Cost.Terms {
		body = append(body, datalog.Literal{Relation: &x.costs[term.Symbol], Args: term.Args})
	}
	body = x.appendReads(body, action.Effect.Updates)
	x.AddRule(x.appendAssigned(x.appendAtoms(heads, action.Effect.Adds...), action.Effect.Updates), body, x.variables)
	x.addEffects(action.Effect.Nested, heads[:1])
}

func (x *model) addEffects(effects []syntax.Effect, context []datalog.Literal) {
	for i := range effects {
		e := &effects[i]
		body := x.relax(slices.Clip(context), &e.Condition)
		x.addEffects(e.Nested, body)
		if heads := x.appendAssigned(x.appendAtoms(nil, e.Adds...), e.Updates); len(heads) > 0 {
			x.AddRule(heads, slices.Clone(body), x.variables)
		}
	}
}

// relax appends literals that hold in the model if the condition can ever hold.
// They have no variables but the condition's free ones.
func (x *model) relax(body []datalog.Literal, c *syntax.Condition) []datalog.Literal {
	switch c.Kind {
	case syntax.Literal:
		return x.relaxLiteral(body, c.Atom, c.Negated)
	case syntax.And:
		for i := range c.Parts {
			body = x.relax(body, &c.Parts[i])
		}
	case syntax.Or, syntax.Exists, syntax.Compare:
		if _, made := x.helpers[c]; !made {
			x.helpers[c] = x.helper(c)
		}
		return append(body, x.helpers[c]...)
	case syntax.Forall:
	}
	return body
}

func (x *model) relaxLiteral(body []datalog.Literal, atom syntax.Atom, negated bool) []datalog.Literal {
	if negated && !x.lifted.Predicates[atom.Symbol].Static() {
		return body
	}
	return append(body, datalog.Literal{Relation: &x.predicates[atom.Symbol], Args: atom.Args, Negated: negated})
}

// helper makes a relation for a disjunction or an existential condition, and
// returns its literal, or none if it would say nothing.
func (x *model) helper(c *syntax.Condition) []datalog.Literal {
	if c.Kind == syntax.Compare {
		return x.relaxComparison(c)
	}
	bodies := make([][]datalog.Literal, len(c.Parts))
	for i := range c.Parts {
		if bodies[i] = x.relax(nil, &c.Parts[i]); len(bodies[i]) == 0 {
			return nil
		}
	}
	var used, shared []syntax.Term // in some body; bound by every body
	product := 1
	for _, body := range bodies {
		for _, literal := range body {
			for _, arg := range literal.Args {
				if !arg.IsVariable() || c.Bound.Has(arg) || slices.Contains(used, arg) {
					continue
				}
				used = append(used, arg)
				product = min(product*len(x.variables[arg.Slot()].Type.Members), smallProduct+1)
				if !slices.ContainsFunc(bodies, func(body []datalog.Literal) bool { return !binds(body, arg) }) {
					shared = append(shared, arg)
				}
			}
		}
	}
	if product > smallProduct {
		used = shared
	}
	head := []datalog.Literal{{Relation: &datalog.Relation{Tuples: syntax.Tuples{Arity: len(used)}}, Args: used}}
	for _, body := range bodies {
		x.AddRule(head, dropOpenNegations(body, used), x.variables)
	}
	return head
}

func binds(body []datalog.Literal, variable syntax.Term) bool {
	return slices.ContainsFunc(body, func(l datalog.Literal) bool { return !l.Negated && slices.Contains(l.Args, variable) })
}

// dropOpenNegations removes the negations that would loop over whole types.
func dropOpenNegations(body []datalog.Literal, head []syntax.Term) []datalog.Literal {
	isOpen := func(arg syntax.Term) bool {
		return arg.IsVariable() && !binds(body, arg) && !slices.Contains(head, arg)
	}
	return slices.DeleteFunc(slices.Clone(body), func(l datalog.Literal) bool { return slices.ContainsFunc(l.Args, isOpen) })
}

// guard returns literals that hold in the finished model for every binding under
// which the condition can hold or, if negated, can fail.
func (x *model) guard(body []datalog.Literal, c *syntax.Condition, negated bool) []datalog.Literal {
	switch {
	case c.Kind == syntax.Literal:
		return x.relaxLiteral(body, c.Atom, c.Negated != negated)
	case c.Kind == syntax.And && !negated, c.Kind == syntax.Or && negated:
		for i := range c.Parts {
			body = x.guard(body, &c.Parts[i], negated)
		}
	case !negated:
		body = append(body, x.helpers[c]...)
	}
	return body
}
