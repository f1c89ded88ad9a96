package numeric

// Bounds on a fluent come from the guards of the operators that move it, or else from what they
// use up. For the second, weights on resources are sought such that no operator raises the
// fluent plus the weighted resources. That is a dual solution of the state equation (van den
// Briel and others, 2007), found by repair instead of linear programming.

import (
	"errors"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const (
	// repairsPerOperator ends a search for weights that would rise for ever.
	repairsPerOperator = 8
	// boundSteps caps all searches for weights.
	boundSteps = 1 << 23
)

// A side is a direction in which a fluent may move.
type side int

const (
	up side = iota
	down
)

// toward turns a value so that larger means further to the side.
func (s side) toward(n exact.Number) exact.Number {
	if s == down {
		return n.Neg()
	}
	return n
}

// An interval holds, for each side, the most that toward gives for a value, or Undefined.
type interval [2]exact.Number

func (i interval) has(n exact.Number) bool {
	return n == exact.Undefined || (!i[up].Valid() || !i[up].Less(n)) && (!i[down].Valid() || !i[down].Less(n.Neg()))
}

func larger(a, b exact.Number) exact.Number {
	if !a.Valid() || b.Valid() && b.Less(a) {
		return a
	}
	return b
}

// A move says how far an operator may take a fluent to one side: by a step, and to a limit.
// Either may be Undefined.
type move struct {
	operator    int32
	step, limit exact.Number
}

// A flow is the most that an operator adds to a resource. A resource is a literal, which
// counts 1 where it holds, or a fluent's distance from one of its bounds.
type flow struct {
	resource int32
	amount   exact.Number
}

type bounder struct {
	*Task
	meter     *meter.Meter
	moves     [][2][]move // for each fluent
	flows     [][]flow    // for each operator
	producers map[int32][]int32
	stock     map[int32]exact.Number // of each resource, initially
	until     int64
}

func (t *Task) findBounds(m *meter.Meter) []interval {
	b := bounder{Task: t, meter: m, moves: make([][2][]move, len(t.Fluents))}
	for i := range t.Operators {
		m.Steps(16)
		for _, a := range t.Operators[i].Assignments {
			for s := up; s <= down && a.Fluent != Unread; s++ {
				b.moves[a.Fluent][s] = append(b.moves[a.Fluent][s], b.move(int32(i), a, s))
			}
		}
	}
	bounds := slices.Repeat([]interval{{exact.Undefined, exact.Undefined}}, len(t.Fluents))
	b.until = m.Spent() + boundSteps
	for grown := true; grown; {
		grown, b.flows = false, nil
		for f := range bounds {
			for s := up; s <= down; s++ {
				if !bounds[f][s].Valid() {
					bounds[f][s] = b.bound(int32(f), s, bounds)
					grown = grown || bounds[f][s].Valid()
				}
			}
		}
	}
	return bounds
}

func (b *bounder) move(operator int32, a Assignment, s side) move {
	m, assigned := move{operator: operator, limit: exact.Undefined}, 0
	for _, u := range a.Updates {
		switch amount := s.toward(u.Value.Number); {
		case u.Change == syntax.Read || u.Change == syntax.Undefine || u.Value.isUndefined():
		case !u.Value.isConstant() || family(u.Change) == syntax.ScaleUp:
			return move{operator, exact.Undefined, exact.Undefined}
		case u.Change == syntax.Assign:
			if assigned++; assigned == 1 || m.limit.Less(amount) {
				m.limit = amount
			}
		case len(u.Condition) == 0 || amount.Sign() > 0:
			m.step = m.step.Add(amount)
		}
	}
	if assigned > 0 {
		if m.step.Sign() > 0 {
			m.limit = exact.Undefined
		}
		return move{operator, exact.Undefined, m.limit}
	}
	for _, l := range b.Operators[operator].Precondition {
		if c := b.ComparisonOf(l.Atom()); c != nil && len(c.Fluents) == 1 && c.Fluents[0] == a.Fluent {
			if form, ok := c.Difference.Linear(); ok && len(form.Terms) == 1 && !c.Relation.Admits(s.toward(form.Terms[0].Factor).Sign()) {
				m.limit = s.toward(form.Constant.Neg().Div(form.Terms[0].Factor)).Add(m.step)
			}
		}
	}
	return m
}

func (b *bounder) bound(f int32, s side, known []interval) exact.Number {
	base, hasBase := s.toward(b.Fluents[f].Initial), b.Fluents[f].Initial.Valid()
	// If every move has a step, one that goes back may pay for one that goes on.
	steps, unguarded := map[int32]exact.Number{}, map[int32]exact.Number{}
	for _, m := range b.moves[f][s] {
		switch {
		case m.step.Valid() && m.step.Sign() <= 0:
		case m.limit.Valid() && hasBase:
			base = larger(base, m.limit)
		case m.limit.Valid():
			base, hasBase = m.limit, true
		case m.step.Valid():
			unguarded[m.operator] = m.step
		default:
			return exact.Undefined
		}
		if m.step.Valid() {
			steps[m.operator] = m.step
		}
	}
	if len(unguarded) == 0 {
		return base
	}
	if b.flows == nil {
		b.findFlows(known)
	}
	if len(steps) == len(b.moves[f][s]) {
		if gain := b.potential(f, s, steps); gain.Valid() {
			return s.toward(b.Fluents[f].Initial).Add(gain)
		}
	}
	return base.Add(b.potential(f, s, unguarded))
}

func (b *bounder) findFlows(known []interval) {
	b.flows, b.producers, b.stock = make([][]flow, len(b.Operators)), map[int32][]int32{}, map[int32]exact.Number{}
	add := func(operator, resource int32, amount exact.Number) {
		if b.flows[operator] = append(b.flows[operator], flow{resource, amount}); amount.Sign() > 0 {
			b.producers[resource] = append(b.producers[resource], operator)
		}
	}
	for i, o := range b.Operators {
		b.meter.Steps(16 * len(o.Effects))
		for _, e := range o.Effects {
			if b.Skeleton.Atoms[e.Lit.Atom()].Initially != e.Lit.Negative() {
				b.stock[int32(e.Lit)] = exact.Int(1)
			} else {
				b.stock[int32(e.Lit.Not())] = exact.Int(1)
			}
			has := func(resource prop.Lit) bool {
				return slices.ContainsFunc(b.flows[i], func(f flow) bool { return f.resource == int32(resource) })
			}
			if !slices.Contains(o.Precondition, e.Lit) && !has(e.Lit) {
				add(int32(i), int32(e.Lit), exact.Int(1))
			}
			overruled := e.Lit.Negative() && slices.ContainsFunc(o.Effects, func(other Effect) bool { return other.Lit == e.Lit.Not() })
			if len(e.Condition) == 0 && slices.Contains(o.Precondition, e.Lit.Not()) && !overruled && !has(e.Lit.Not()) {
				add(int32(i), int32(e.Lit.Not()), exact.Int(-1))
			}
		}
	}
	for f, sides := range b.moves {
		for s := up; s <= down; s++ {
			// The distance from this side's bound grows by a move to the other side.
			stock, moves := known[f][s].Sub(s.toward(b.Fluents[f].Initial)), sides[1-s]
			if !stock.Valid() || slices.ContainsFunc(moves, func(m move) bool { return !m.step.Valid() }) {
				continue
			}
			resource := ^int32(2*f + int(s))
			b.stock[resource] = stock
			for _, m := range moves {
				add(m.operator, resource, m.step)
			}
		}
	}
}

// potential returns how much the gains of any sequence of operators add up to at most, or Undefined.
func (b *bounder) potential(f int32, s side, gains map[int32]exact.Number) (total exact.Number) {
	weights := map[int32]exact.Number{}
	excess := func(operator int32) exact.Number {
		sum := gains[operator]
		for _, flow := range b.flows[operator] {
			b.meter.Steps(4)
			sum = sum.Add(weights[flow.resource].Mul(flow.amount))
		}
		return sum
	}
	var queue []int32
	for _, m := range b.moves[f][s] {
		queue = append(queue, m.operator)
	}
	for repairs := 0; len(queue) > 0; queue = queue[1:] {
		over := excess(queue[0])
		if over.Valid() && over.Sign() <= 0 {
			continue
		}
		// Of the resources that the operator uses up, take one whose weight upsets the fewest others.
		best, raise, fewest := int32(0), exact.Undefined, 0
		for _, flow := range b.flows[queue[0]] {
			if flow.amount.Sign() >= 0 {
				continue
			}
			old, more, upset := weights[flow.resource], over.Div(flow.amount.Neg()), 0
			weights[flow.resource] = old.Add(more)
			for _, producer := range b.producers[flow.resource] {
				upset += max(0, excess(producer).Sign())
			}
			if weights[flow.resource] = old; !raise.Valid() || upset < fewest {
				best, raise, fewest = flow.resource, more, upset
			}
		}
		if repairs++; !raise.Valid() || repairs > repairsPerOperator*len(b.Operators) || b.meter.Spent() > b.until {
			return exact.Undefined
		}
		weights[best], total = weights[best].Add(raise), total.Add(raise.Mul(b.stock[best]))
		if fewest > 0 {
			queue = append(queue, b.producers[best]...)
		}
	}
	return total
}

// Bounds returns the least and the greatest value that a fluent may take. Either may be Undefined.
func (t *Task) Bounds(fluent int32) (least, greatest exact.Number) {
	return t.bounds[fluent][down].Neg(), t.bounds[fluent][up]
}

// least returns a value that the expression is never below, or Undefined.
func (t *Task) least(e *Expression) exact.Number {
	if form, ok := e.Linear(); ok {
		sum := form.Constant
		for _, term := range form.Terms {
			extreme, greatest := t.Bounds(term.Fluent)
			if term.Factor.Sign() < 0 {
				extreme = greatest
			}
			sum = sum.Add(term.Factor.Mul(extreme))
		}
		return sum
	}
	if e.Left == nil || e.Operation == syntax.Difference {
		return exact.Undefined
	}
	left, right := t.least(e.Left), t.least(e.Right)
	switch {
	case e.Operation == syntax.Sum:
		return left.Add(right)
	case !left.Valid() || !right.Valid() || left.Sign() < 0 || right.Sign() < 0:
		return exact.Undefined
	}
	return exact.Number{}
}

// ErrSignOfCost marks the refusal of a cost that the bounds do not keep from being negative.
var ErrSignOfCost = errors.New("a cost might be negative")

// LeastCost returns what the operator costs at least, or [ErrSignOfCost].
func (t *Task) LeastCost(o *Operator) (exact.Number, error) {
	cost := o.Cost
	for _, charge := range o.Charges {
		if least := t.least(charge.Value); len(charge.Condition) == 0 || least.Sign() <= 0 {
			cost = cost.Add(least)
		}
	}
	if !cost.Valid() || cost.Sign() < 0 {
		return cost, marked{o.costAt.Refuse("the cost of %s depends on the state and might be negative, so no plan can be called cheapest; "+
			"bound the fluents in it by preconditions, or ask for any plan", t.Name(o)), ErrSignOfCost}
	}
	return cost, nil
}
