package numeric

// A task with few values becomes propositional: an atom for each value of a fluent, and a copy
// of an operator for each case. Where the copies would be too many, conditional effects take
// their place. A comparison of one fluent is an atom that its writers keep up, and any other is
// derived.

import (
	"errors"
	"maps"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// nodesPerCase allows for the cases that guards rule out.
const nodesPerCase = 8

// Limits say how hard [Task.Compile] tries.
type Limits struct {
	// Size is how many cases of operators, effects and axioms the numbers may add.
	Size int
	// Explore lets it list the states, to find the values.
	Explore bool
	// Cut, unless 0, keeps just so many values of each fluent. Plans may then be lost.
	Cut int
}

// A Finite is a propositional task with the plans of a numeric one.
type Finite struct {
	*prop.Task
	// Groups holds the atoms of each fluent.
	Groups [][]prop.Atom
	// Scale is what all costs are multiplied by.
	Scale int64
}

// ErrNotFinite marks the refusal of a task that has no finite-domain form within the limits.
var ErrNotFinite = errors.New("no finite-domain form")

// A marked is a refusal that matches its kind too.
type marked struct {
	error
	kind error
}

func (m marked) Unwrap() []error { return []error{m.kind, m.error} }

func notFinite(at syntax.Place, format string, args ...any) error {
	return marked{at.Refuse("this needs a finite-domain task, but "+format, args...), ErrNotFinite}
}

// Compile returns [ErrNotFinite] with its cause, or the task.
func (t *Task) Compile(limits Limits, m *meter.Meter) (f *Finite, err error) {
	m.Stage = "finding ranges"
	nodes := nodesPerCase * (limits.Size + len(t.Operators))
	if limits.Cut > 0 {
		r, _ := t.relaxedRanges(limits.Cut, nodes, true, m)
		return t.compile(r, limits, m)
	}
	explores := limits.Explore && len(t.Fluents) > 0
	if explores {
		if r, done := t.exploredRanges(glanceSteps, m); done {
			return t.compile(r, limits, m)
		}
	}
	r, done := t.relaxedRanges(MaxValues, nodes, false, m)
	if done {
		if f, err = t.compile(r, limits, m); err == nil {
			return f, nil
		}
	}
	if explores {
		if explored, done := t.exploredRanges(explorationSteps, m); done {
			return t.compile(explored, limits, m)
		} else if explored.overflow >= 0 {
			r = explored
		}
	}
	if err != nil {
		return nil, err
	}
	return nil, t.tooMany(r)
}

func (t *Task) tooMany(r *ranges) error {
	var costAt syntax.Place
	widest := r.widest()
	for _, o := range t.Operators {
		for _, a := range o.Assignments {
			if a.Fluent == widest {
				return notFinite(a.Updates[0].at, "%s may take too many values; bound it in the preconditions of the actions that change it, "+
					"or plan with the default options", t.Fluents[widest].Text)
			}
		}
		if len(o.Charges) > 0 {
			costAt = o.costAt
		}
	}
	return notFinite(costAt, "its numbers have too many cases; split the actions that have many under \"when\", or plan with the default options")
}

// A write gives a fluent the value of an index. The old one may be open.
type write struct {
	condition        []prop.Lit
	fluent, old, new int32
}

type operatorCase struct {
	*Operator
	precondition []prop.Lit
	writes       []write
	cost         exact.Number
}

type compiler struct {
	*splitter
	*ranges
	cut   bool
	first []prop.Atom // for each fluent, the atom of its initial value
	cases []operatorCase
	room  int
	out   *prop.Task

	aliases map[prop.Atom]prop.Lit
	kept    [][]keptComparison // for each fluent
}

// A keptComparison has its truth for each value of its fluent.
type keptComparison struct {
	atom  prop.Atom
	truth []bool
}

func (t *Task) compile(r *ranges, limits Limits, m *meter.Meter) (*Finite, error) {
	m.Stage = "splitting operators"
	for _, copies := range []int{MaxValues, 0} {
		c := compiler{splitter: t.newSplitter(r.values, m), ranges: r, cut: limits.Cut > 0, room: limits.Size + len(t.Operators)}
		f := c.start()
		for i := 0; i < len(t.Operators) && c.room >= 0; i++ {
			c.within(&t.Operators[i], func() { c.split(&t.Operators[i], copies) })
		}
		if c.room < 0 || !c.addComparisons() {
			continue
		}
		var err error
		if f.Scale, err = c.scale(); err != nil {
			return nil, err
		} else if c.emit(f.Scale, limits.Size) {
			return f, nil
		}
	}
	return nil, t.tooMany(r)
}

// start copies what the later stages change or release.
func (c *compiler) start() *Finite {
	t := c.Skeleton
	c.out = &prop.Task{
		Objects: t.Objects, Predicates: t.Predicates, Actions: slices.Clone(t.Actions), Metric: t.Metric, Atoms: slices.Clone(t.Atoms),
		GoalText: t.GoalText, Texts: maps.Clone(t.Texts),
	}
	for i := range c.out.Actions {
		c.out.Actions[i].Objects = slices.Clone(t.Actions[i].Objects)
	}
	f := &Finite{Task: c.out}
	for index, fluent := range c.Fluents {
		var group []prop.Atom
		for i, value := range c.ranges.values[index] {
			group = append(group, c.out.AddNumeric(syntax.Equal.Format(fluent.Text, c.lifted.FormatValue(fluent.symbol, value)), i == 0))
		}
		c.first, f.Groups = append(c.first, group[0]), append(f.Groups, group)
	}
	return f
}

// chosenSince returns the literals of the choices from a place in the trail on.
func (c *compiler) chosenSince(from int) (lits []prop.Lit) {
	for _, choice := range c.trail[from:] {
		if choice >= 0 {
			lits = append(lits, prop.True(c.first[choice]+c.chosen[choice]))
		} else {
			lits = append(lits, prop.False(prop.Atom(^choice))^prop.Lit(c.assumed[^choice]))
		}
	}
	return lits
}

// split makes so many copies at most for cases that conditional effects could tell apart.
func (c *compiler) split(o *Operator, copies int) {
	before, room := len(c.cases), c.room
	if c.nodes = nodesPerCase * copies; copies > 0 {
		if c.addCases(o, c.guards, o.Assignments, nil); c.nodes >= 0 && len(c.cases)-before <= copies {
			return
		}
	}
	c.cases, c.room, c.nodes = c.cases[:before], room, nodesPerCase*room
	var failing, safe []Assignment
	for _, a := range o.Assignments {
		fails := false
		c.eachResult(&a, func(value exact.Number, outcome Outcome) {
			fails = fails || outcome == Fails || c.cut && outcome == Sets && !c.has(a.Fluent, value)
		})
		if fails {
			failing = append(failing, a)
		} else {
			safe = append(safe, a)
		}
	}
	if c.addCases(o, nil, failing, safe); c.nodes < 0 {
		c.room = -1
	}
}

func (c *compiler) has(f int32, value exact.Number) bool {
	_, known := c.indices[f][value]
	return known
}

// addCases copies the operator for some guards and assignments, and gives the others conditional effects. A
// case that leaves the ranges is dropped: either no state has it, or they are cut off.
func (c *compiler) addCases(o *Operator, guards []*Comparison, copied, conditional []Assignment) {
	var writes []write
	var cost exact.Number
	c.each(func() bool {
		writes = writes[:0]
		for i := range copied {
			a := &copied[i]
			if value, outcome := a.Result(c.splitter); outcome == Fails || outcome == Sets && !c.has(a.Fluent, value) {
				return false
			} else if outcome == Sets {
				writes = append(writes, write{fluent: a.Fluent, new: c.indices[a.Fluent][value]})
			}
		}
		for _, guard := range guards { // copies spare an axiom, or tell an old value
			if (len(guard.Fluents) > 1 || guard.Relation == syntax.Equal) && !c.admits(guard) {
				return false
			}
		}
		cost = o.CostIn(c.splitter)
		return true
	}, func() {
		own := operatorCase{o, c.chosenSince(0), slices.Clone(writes), cost}
		for i := range own.writes {
			own.writes[i].old = c.chosen[own.writes[i].fluent]
		}
		for _, l := range o.Precondition {
			if guard := c.ComparisonOf(l.Atom()); guard == nil || !c.decided(guard) {
				own.precondition = append(own.precondition, l)
			}
		}
		depth := len(c.trail)
		for i := range conditional {
			f := conditional[i].Fluent
			c.eachResult(&conditional[i], func(value exact.Number, outcome Outcome) {
				if outcome == Sets && c.has(f, value) && c.indices[f][value] != c.chosen[f] {
					own.writes = append(own.writes, write{c.chosenSince(depth), f, c.chosen[f], c.indices[f][value]})
					c.room--
				}
			})
		}
		c.cases, c.room = append(c.cases, own), c.room-1
	})
}

// scale returns the common denominator of the costs.
func (c *compiler) scale() (int64, error) {
	scale, dearest := exact.Int(1), exact.Int(1)
	for _, own := range c.cases {
		if !own.cost.Valid() || own.cost.Sign() < 0 {
			return 0, notFinite(own.costAt, "%s might cost %v; bound the fluents in its cost by preconditions", c.Name(own.Operator), own.cost)
		}
		scale, dearest = exact.Scale(scale, own.cost), larger(dearest, own.cost)
		if most := scale.Mul(dearest); !most.Valid() || exact.Int(sas.MaxCost).Less(most) {
			return 0, notFinite(own.costAt, "the costs, times their common denominator, pass the limit of %d; round them", int64(sas.MaxCost))
		}
	}
	return scale.Floor(), nil
}
