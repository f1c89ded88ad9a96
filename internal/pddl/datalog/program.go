package datalog

// Each rule remembers how many rows of each body literal it has seen, and joins
// only what is new. So it finds every match of its body exactly once.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A Literal asks for a tuple. Only relations that no rule adds to may be negated.
type Literal struct {
	Relation *Relation
	Args     []syntax.Term
	Negated  bool
}

func (l *Literal) isGround() bool {
	return !l.Relation.Distinct && !slices.ContainsFunc(l.Args, syntax.Term.IsVariable)
}

type rule struct {
	heads, body []Literal
	variables   []syntax.Variable
	// ready counts the leading body literals that no longer keep the rule asleep.
	ready         int
	awake, queued bool
	seen          []int32
	plans         [][]step // for new rows of each body literal,
	plannedAt     int      // made when the body's relations had this many rows
}

// A Program is a set of rules.
type Program struct {
	// Binding holds an object for each variable slot.
	Binding []syntax.Object

	meter   *meter.Meter
	scratch []syntax.Object
	queue   []*rule
	grown   []*Relation
	stamps  []int32 // for each object
	stamp   int32
}

// NewProgram returns an empty program whose rules have at most that many variables.
func NewProgram(objects, variables int, m *meter.Meter) *Program {
	return &Program{
		Binding: make([]syntax.Object, variables),
		scratch: make([]syntax.Object, max(variables, syntax.MaxArity)),
		stamps:  make([]int32, objects),
		meter:   m,
	}
}

// AddRule adds a rule, which takes over the body. Variables that no positive
// literal binds range over their types.
func (p *Program) AddRule(heads, body []Literal, variables []syntax.Variable) {
	p.queue = append(p.queue, &rule{heads: heads, body: body, variables: variables})
}

// Solve adds all that follows from the rules to their relations.
func (p *Program) Solve() {
	for len(p.queue) > 0 {
		for _, r := range p.queue {
			p.meter.Step()
			if r.queued = false; r.awake {
				p.update(r)
			} else if p.canWake(r) {
				p.wake(r)
			}
		}
		p.queue = p.queue[:0]
		for _, relation := range p.grown {
			p.queue = append(p.queue, relation.waiters...)
			relation.grown, relation.waiters = false, relation.waiters[:0]
			for _, r := range relation.readers {
				if !r.queued {
					r.queued = true
					p.queue = append(p.queue, r)
				}
			}
		}
		p.grown = p.grown[:0]
	}
}

// canWake reports whether the body's ground literals hold and no relation in it
// is empty. If not, the rule waits for the relation that is in the way.
func (p *Program) canWake(r *rule) bool {
	for ; r.ready < len(r.body); r.ready++ {
		literal := &r.body[r.ready]
		blocked := !literal.Negated && literal.Relation.Count == 0
		if literal.isGround() {
			blocked = (literal.Relation.Find(p.Values(literal.Args)) < 0) != literal.Negated
		}
		if blocked {
			literal.Relation.waiters = append(literal.Relation.waiters, r)
			return false
		}
	}
	return true
}

// wake joins all the rows there are.
func (p *Program) wake(r *rule) {
	r.awake = true
	r.body = slices.DeleteFunc(r.body, func(l Literal) bool { return l.isGround() })
	r.seen = make([]int32, len(r.body))
	for i, literal := range r.body {
		r.seen[i] = int32(literal.Relation.Count)
		literal.Relation.readers = append(literal.Relation.readers, r)
	}
	p.fire(r, p.plan(r, -1), -1, 0)
}

// update joins the new rows of each literal with the seen rows of the others.
func (p *Program) update(r *rule) {
	rows := 0
	for _, literal := range r.body {
		rows += literal.Relation.Count
	}
	if r.plans == nil || rows > 2*r.plannedAt+64 {
		r.plans, r.plannedAt = make([][]step, len(r.body)), rows
	}
	for i, literal := range r.body {
		from := r.seen[i]
		if r.seen[i] = int32(literal.Relation.Count); from == r.seen[i] {
			continue
		}
		if r.plans[i] == nil {
			r.plans[i] = p.plan(r, i)
		}
		p.fire(r, r.plans[i], i, from)
	}
}

// plan orders the body, starting with the literal first unless that is -1.
func (p *Program) plan(r *rule, first int) []step {
	planner := p.newPlanner(r.body, r.variables)
	if first >= 0 {
		planner.place(first, false)
	}
	planner.placeAll()
	for _, head := range r.heads {
		planner.enumerate(head.Args...)
	}
	return planner.steps
}

// fire runs a plan, with the given literal's rows starting at from.
func (p *Program) fire(r *rule, steps []step, literal int, from int32) {
	for i := range steps {
		switch s := &steps[i]; {
		case s.kind == members:
		case s.literal == literal:
			p.limit(s, from, r.seen[literal])
		default:
			p.limit(s, 0, r.seen[s.literal])
		}
	}
	p.join(steps, func() bool {
		for i := range r.heads {
			relation := r.heads[i].Relation
			if relation.Add(p.Values(r.heads[i].Args)) && !relation.grown {
				relation.grown = true
				p.grown = append(p.grown, relation)
			}
			if relation.Distinct {
				p.meter.Operators++
			}
		}
		return true
	})
}
