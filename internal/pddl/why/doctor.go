package why

// This file finds out how a task uses its predicates, and lists the edits.

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A Doctor examines one task. It is not safe for concurrent use.
type Doctor struct {
	// Steps counts its work, in those of the grounder.
	Steps int64

	task     *syntax.Task
	uses     []use // of each predicate
	initial  map[string]bool
	wanted   map[string]bool // the goal's literals
	declared []int           // the type of each object
	base     *reach
	// baseSteps is what exploring the task itself took.
	baseSteps int64
	edits     []Edit
	partial   bool
	locator   *syntax.Locator
}

type use struct {
	// needed says whether anything gains from an atom that is true, or false.
	needed         [2]bool
	added, deleted bool
	inGoal         bool
	readers        int
}

// New returns nil if exploring the task takes more than so many steps, or the context ends.
func New(ctx context.Context, task *syntax.Task, steps int64) *Doctor {
	d := &Doctor{task: task, uses: make([]use, len(task.Predicates)), initial: map[string]bool{}, wanted: map[string]bool{}, declared: task.DeclaredTypes()}
	if d.base = d.explore(ctx, task, steps); d.base == nil {
		return nil
	}
	d.baseSteps = d.Steps
	for symbol := range task.Predicates {
		for tuples, row := &task.Predicates[symbol].Init, 0; row < tuples.Count; row++ {
			d.initial[key(symbol, tuples.At(row), false)] = true
		}
	}
	syntax.EachLiteral(&task.Goal, func(c *syntax.Condition) {
		d.uses[c.Atom.Symbol].inGoal = true
		d.need(c)
	})
	for _, goal := range d.Goals() {
		d.want(&goal, make([]syntax.Object, len(task.GoalVariables)))
	}
	for i := range task.Rules {
		syntax.EachLiteral(&task.Rules[i].Body, d.read)
	}
	for i := range task.Actions {
		syntax.EachLiteral(&task.Actions[i].Precondition, d.need)
		syntax.EachEffect(&task.Actions[i].Effect, func(e *syntax.Effect) {
			syntax.EachLiteral(&e.Condition, d.read)
			for _, atom := range e.Adds {
				d.uses[atom.Symbol].added = true
			}
			for _, atom := range e.Deletes {
				d.uses[atom.Symbol].deleted = true
			}
		})
	}
	return d
}

func (d *Doctor) need(c *syntax.Condition) {
	d.uses[c.Atom.Symbol].needed[bit(c.Negated)] = true
	d.uses[c.Atom.Symbol].readers++
}

func (d *Doctor) read(c *syntax.Condition) { d.uses[c.Atom.Symbol].needed = [2]bool{true, true} }

// want notes the literals that a part of the goal is made of.
func (d *Doctor) want(c *syntax.Condition, binding []syntax.Object) {
	switch {
	case len(d.wanted) > maxTuples:
	case c.Kind == syntax.Literal:
		var args []syntax.Object
		for _, arg := range c.Atom.Args {
			args = append(args, arg.Value(binding))
		}
		d.wanted[key(c.Atom.Symbol, args, c.Negated)] = true
	default:
		var columns [][]syntax.Object
		for _, v := range d.task.GoalVariables[c.Bound.From:c.Bound.To] {
			columns = append(columns, v.Type.Members)
		}
		for tuple := range product(columns, maxTuples/(1+len(d.wanted))) {
			copy(binding[c.Bound.From:], tuple)
			for i := range c.Parts {
				d.want(&c.Parts[i], binding)
			}
		}
	}
}

func bit(is bool) int {
	if is {
		return 1
	}
	return 0
}

func key(symbol int, args []syntax.Object, negated bool) string {
	text := binary.AppendUvarint(make([]byte, 0, 32), uint64(2*symbol+bit(negated)))
	for _, o := range args {
		text = binary.AppendUvarint(text, uint64(o))
	}
	return string(text)
}

// settable reports whether an initial state or an effect may name the predicate.
func (d *Doctor) settable(symbol int) bool {
	p := &d.task.Predicates[symbol]
	return symbol != syntax.Equality && !p.Derived && !p.TestsType
}

// Goals returns the parts of the goal.
func (d *Doctor) Goals() []syntax.Condition { return d.task.Goal.Flatten(syntax.And) }

// Goal writes one of them.
func (d *Doctor) Goal(index int) string { return d.asWritten(&d.Goals()[index], d.task.GoalVariables) }

// InReach reports whether a part of the goal can hold if nothing is ever lost.
func (d *Doctor) InReach(goal int) bool { return d.base.goals[goal] != nil }

// Edits lists them likeliest first, but those that make a goal true last. Partial says that there
// were too many changes to the initial state to list all that can matter.
func (d *Doctor) Edits() (edits []Edit, partial bool) {
	if d.edits == nil {
		c := newCensus(d)
		d.edits = slices.Concat(d.atomEdits(c), d.valueEdits(), d.typeEdits(c), d.effectEdits(), d.preconditionEdits())
		slices.SortStableFunc(d.edits, func(a, b Edit) int {
			return cmp.Or(cmp.Compare(bit(a.MakesGoal), bit(b.MakesGoal)), cmp.Compare(b.Score, a.Score))
		})
	}
	return d.edits, d.partial
}
