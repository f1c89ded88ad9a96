package replan

// This file puts a PDDL goal on a ground task. Disjunctions become derived variables, and so
// does the negation of one of many values.

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/replay"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// mostGoalLiterals caps what quantifiers expand to.
const mostGoalLiterals = 1 << 24

// ErrHugeGoal says that a goal's quantifiers range over too much.
var ErrHugeGoal = errors.New("the goal's quantifiers expand to more than " + strconv.Itoa(mostGoalLiterals) + " literals")

type goalWriter struct {
	*Lifted
	ctx      context.Context
	task     *sas.Task
	machine  *replay.Machine // once a constant atom has come up
	layer    int             // above those of the base
	binding  []syntax.Object
	literals int
	err      error
}

func (w *Lifted) addGoal(ctx context.Context, task *sas.Task) error {
	g := goalWriter{Lifted: w, ctx: ctx, task: task, binding: make([]syntax.Object, len(w.Present.GoalVariables))}
	for i := range task.Variables {
		g.layer = max(g.layer, task.Variables[i].AxiomLayer+1)
	}
	task.Variables, task.Axioms = slices.Clip(task.Variables), slices.Clip(task.Axioms)
	facts, possible := g.conjoin(nil, &w.Present.Goal)
	if task.Goal = nil; !possible {
		facts = []sas.Fact{g.derive(g.layer)}
	}
	// A goal names each variable once.
	values := map[sas.Var]sas.Value{}
	for _, fact := range facts {
		if other, named := values[fact.Var]; !named {
			task.Goal, values[fact.Var] = append(task.Goal, fact), fact.Value
		} else if other != fact.Value {
			task.Goal = []sas.Fact{g.derive(g.layer)}
			break
		}
	}
	return errors.Join(g.err, ctx.Err())
}

// conjoin appends a condition's facts, or fails if it never holds.
func (g *goalWriter) conjoin(facts []sas.Fact, c *syntax.Condition) (_ []sas.Fact, possible bool) {
	switch c.Kind {
	case syntax.Literal:
		return g.literal(facts, c)
	case syntax.And, syntax.Forall:
		possible = g.each(c, c.Bound.From, func(part *syntax.Condition) bool {
			facts, possible = g.conjoin(facts, part)
			return possible
		})
		return facts, possible
	default:
		var terms [][]sas.Fact
		open := g.each(c, c.Bound.From, func(part *syntax.Condition) bool {
			term, possible := g.conjoin(nil, part)
			if possible {
				terms = append(terms, term)
			}
			return !possible || len(term) > 0
		})
		if !open || len(terms) == 0 {
			return facts, !open
		} else if len(terms) == 1 {
			return append(facts, terms[0]...), true
		}
		return append(facts, g.derive(g.layer+1, terms...)), true
	}
}

// each visits the parts of a connective, or a quantifier's under each binding of the
// variables from a slot on. It stops, and is false, once visit is.
func (g *goalWriter) each(c *syntax.Condition, slot int, visit func(*syntax.Condition) bool) bool {
	if slot == c.Bound.To {
		if g.literals++; g.literals > mostGoalLiterals {
			g.err = ErrHugeGoal
		}
		for i := range c.Parts {
			if g.err != nil || g.literals%4096 == 0 && g.ctx.Err() != nil || !visit(&c.Parts[i]) {
				return false
			}
		}
		return true
	}
	for _, g.binding[slot] = range g.Present.GoalVariables[slot].Type.Members {
		if !g.each(c, slot+1, visit) {
			return false
		}
	}
	return true
}

func (g *goalWriter) literal(facts []sas.Fact, c *syntax.Condition) (_ []sas.Fact, possible bool) {
	args := make([]syntax.Object, len(c.Atom.Args))
	for i, arg := range c.Atom.Args {
		args[i] = arg.Value(g.binding)
	}
	var fact sas.Fact
	isFact := c.Atom.Symbol < len(g.base.facts)
	if isFact {
		fact, isFact = g.base.facts[c.Atom.Symbol][keyOf(args)]
	}
	switch {
	case !isFact:
		if g.machine == nil {
			g.machine = replay.New(g.ctx, g.Present)
		}
		return facts, g.machine.Holds(c.Atom.Symbol, args) != c.Negated
	case c.Negated:
		if len(g.task.Variables[fact.Var].Values) != 2 {
			fact = g.derive(g.layer, []sas.Fact{fact})
		}
		fact.Value = 1 - fact.Value
	}
	return append(facts, fact), true
}

// derive adds a variable, and returns its fact that holds if one of the terms does.
func (g *goalWriter) derive(layer int, terms ...[]sas.Fact) sas.Fact {
	t := g.task
	head, name := sas.Fact{Var: sas.Var(len(t.Variables))}, "goal@"+strconv.Itoa(len(t.Variables))
	t.Variables = append(t.Variables, sas.Variable{Name: name, AxiomLayer: layer, Values: []string{"Atom " + name + "()", "NegatedAtom " + name + "()"}})
	t.Init = append(t.Init, 1)
	for _, term := range terms {
		t.Axioms = append(t.Axioms, sas.Axiom{Conditions: term, Head: head})
	}
	return head
}
