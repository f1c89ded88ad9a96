package forward

// The subgoaling relaxation (Scala, Haslum and Thiébaux, 2016): a comparison is reached like an
// atom, by any operator that moves it the right way, repeated as often as it takes. What it
// calls a dead end is one, since only exact signs decide what is reached.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/numeric"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const axiom = -1

// A unit is an axiom, an operator without its conditional effects, or one such effect.
type unit struct {
	operator int32
	needs    []int32 // nodes
	gives    []int32
	pushes   []push
	// updates are those whose outcome depends on the state, without their conditions.
	updates []numeric.Assignment
}

// A push changes the difference of a comparison, whose index is also its node.
type push struct {
	comparison int32
	sign       int8 // 0 if it depends on the state
	size       float64
}

// A mover changes a fluent. Its step is 0 if that depends on the state.
type mover struct {
	unit, fluent int32
	step         float64
}

type graph struct {
	*numeric.Task
	lits    []prop.Lit // of each node
	nodeOf  map[prop.Lit]int32
	units   []unit
	waiting prop.Lists // for each node, the units that need it
	free    []int32    // the units that need nothing
	goal    []int32
	// movers are by fluent, and moves by operator.
	movers, moves [][]mover
	// Comparisons are irregular if an operator's total push on them is not always the same.
	irregular []bool
}

// A reading is a fluent's factor in a comparison, which is Undefined if that is not linear.
type reading struct {
	comparison int32
	factor     exact.Number
}

func newGraph(t *numeric.Task, m *meter.Meter) *graph {
	g := &graph{
		Task: t, nodeOf: map[prop.Lit]int32{}, movers: make([][]mover, len(t.Fluents)), moves: make([][]mover, len(t.Operators)),
		irregular: make([]bool, len(t.Comparisons)),
	}
	readers := make([][]reading, len(t.Fluents))
	for i, c := range t.Comparisons {
		g.nodes(nil, prop.True(c.Atom))
		form, isLinear := c.Difference.Linear()
		for _, f := range c.Fluents {
			r := reading{int32(i), exact.Undefined}
			if at := slices.IndexFunc(form.Terms, func(term numeric.Term) bool { return term.Fluent == f }); isLinear && at >= 0 {
				r.factor = form.Terms[at].Factor
			}
			readers[f] = append(readers[f], r)
		}
	}
	g.goal = g.nodes(nil, t.Goal...)
	for _, a := range t.Axioms {
		g.units = append(g.units, unit{operator: axiom, needs: g.nodes(nil, a.Condition...), gives: g.nodes(nil, a.Lit)})
	}
	b := pushBuilder{graph: g, meter: m, readers: readers, jumpsOnly: jumpsOnly(t), sums: map[int32]exact.Number{}}
	for i := range t.Operators {
		b.addOperator(int32(i))
	}
	g.waiting = prop.Bucket(len(g.lits), func(add func(key, item int32)) {
		for i := range g.units {
			for _, node := range g.units[i].needs {
				add(node, int32(i))
			}
		}
	})
	for i := range g.units {
		if len(g.units[i].needs) == 0 {
			g.free = append(g.free, int32(i))
		}
	}
	return g
}

// nodes appends those of some literals. A derived atom counts as false whenever that helps.
func (g *graph) nodes(nodes []int32, lits ...prop.Lit) []int32 {
	for _, l := range lits {
		if l.Negative() && g.Derived(l.Atom()) {
			continue
		}
		node, known := g.nodeOf[l]
		if !known {
			node = int32(len(g.lits))
			g.nodeOf[l], g.lits = node, append(g.lits, l)
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// jumpsOnly marks the fluents that are only ever given constants, as object fluents mostly are.
func jumpsOnly(t *numeric.Task) []bool {
	only := slices.Repeat([]bool{true}, len(t.Fluents))
	for _, o := range t.Operators {
		for _, a := range o.Assignments {
			if a.Fluent != numeric.Unread && slices.ContainsFunc(a.Updates, func(u numeric.Update) bool {
				return u.Value.Operation != syntax.Constant || u.Change != syntax.Assign && u.Change < syntax.Undefine
			}) {
				only[a.Fluent] = false
			}
		}
	}
	return only
}

type pushBuilder struct {
	*graph
	meter     *meter.Meter
	readers   [][]reading
	jumpsOnly []bool
	// sums holds what the unit at hand adds to each comparison, in the order of touched.
	sums    map[int32]exact.Number
	touched []int32
}

func (b *pushBuilder) addOperator(index int32) {
	o := &b.Operators[index]
	whole := unit{operator: index, needs: b.nodes(nil, o.Precondition...)}
	conditional := func(condition []prop.Lit) unit {
		return unit{operator: index, needs: b.nodes(slices.Clip(whole.needs), condition...)}
	}
	for _, e := range o.Effects {
		if b.meter.Steps(8); len(e.Condition) == 0 {
			whole.gives = b.nodes(whole.gives, e.Lit)
			continue
		}
		u := conditional(e.Condition)
		u.gives = b.nodes(nil, e.Lit)
		b.units = append(b.units, u)
	}
	var plain []numeric.Assignment
	for _, a := range o.Assignments {
		rest := numeric.Assignment{Fluent: a.Fluent}
		for _, update := range a.Updates {
			switch condition := update.Condition; {
			case a.Fluent == numeric.Unread || update.Change >= syntax.Undefine: // no comparison gains by those
			case len(condition) == 0:
				rest.Updates = append(rest.Updates, update)
			default:
				update.Condition = nil
				b.addUnit(conditional(condition), []numeric.Assignment{{Fluent: a.Fluent, Updates: []numeric.Update{update}}}, false)
			}
		}
		if len(rest.Updates) > 0 {
			plain = append(plain, rest)
		}
	}
	b.addUnit(whole, plain, true)
}

func (b *pushBuilder) addUnit(u unit, assignments []numeric.Assignment, regular bool) {
	clear(b.sums)
	b.touched, u.updates = b.touched[:0], assignments
	for i := range assignments {
		a := &assignments[i]
		step, isStep := a.Step()
		move := mover{int32(len(b.units)), a.Fluent, step.Float()}
		if !isStep {
			step, move.step = exact.Undefined, 0
		}
		if b.movers[a.Fluent] = append(b.movers[a.Fluent], move); regular {
			b.moves[u.operator] = append(b.moves[u.operator], move)
		}
		for _, r := range b.readers[a.Fluent] {
			b.meter.Steps(8)
			if c := &b.Comparisons[r.comparison]; b.jumpsOnly[a.Fluent] && len(c.Fluents) == 1 {
				if c.Admits(c.Difference.Evaluate(jump{a.Updates[0].Value.Number})) {
					u.gives, b.irregular[r.comparison] = append(u.gives, r.comparison), true
				}
				continue
			}
			if _, seen := b.sums[r.comparison]; !seen {
				b.touched = append(b.touched, r.comparison)
			}
			b.sums[r.comparison] = b.sums[r.comparison].Add(r.factor.Mul(step))
		}
	}
	for _, c := range b.touched {
		sum, relation := b.sums[c], b.Comparisons[c].Relation
		b.irregular[c] = b.irregular[c] || !regular || !sum.Valid()
		if sign := sum.Sign(); !sum.Valid() || sign != 0 && (helps(relation, -sign, sign) || helps(relation, 0, sign)) {
			u.pushes = append(u.pushes, push{c, int8(sign), float64(sign) * sum.Float()})
		}
	}
	b.units = append(b.units, u)
}

// helps reports whether a comparison is false at a sign, and true further in a direction.
func helps(relation syntax.Relation, from, direction int) bool {
	return !relation.Admits(from) && from != direction && (relation.Admits(direction) || relation.Admits(0))
}

// A jump is a state in which every fluent has one value.
type jump struct{ value exact.Number }

func (j jump) Value(int32) exact.Number { return j.value }

func (j jump) Holds(prop.Lit) bool { return true }
