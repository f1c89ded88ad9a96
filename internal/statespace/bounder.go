package statespace

// This file raises a lower bound by A* search. A successor inherits the
// landmarks that its operator is not in (Pommerening and Helmert), which bounds
// it before it is generated; it is generated only when that bound is the least
// of all (partial expansion, after Yoshizumi and others).

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// A node is what a [Bounder] knows of a state.
type node struct {
	reached int64 // the cost of the cheapest known path
	via     edge  // its last edge
	// due is the least bound of a successor that is yet to be generated.
	due    int64
	shares int64 // where its landmarks start in the Bounder's shares
}

// A Bounder proves ever better lower bounds on the cost of all plans, until it
// finds a plan at its bound or is told of one. It is not safe for concurrent use.
type Bounder struct {
	options Options
	task    *sas.Task
	estimator
	costs  []int64
	states *registry // nil until the first work
	nodes  []node
	// shares holds lists: a length, and then each landmark and weight, as varints.
	shares       []byte
	open         queue[id]
	lower, upper int64
	outcome      Outcome

	next             state
	applicable       []int32
	slack            []int64 // by operator: the cost that the current state's landmarks leave
	parent, children []share
}

// NewBounder does no work yet. The task must be well formed.
func NewBounder(task *sas.Task, options Options) *Bounder {
	return &Bounder{options: options, task: task, upper: infinite}
}

// Lower returns what every plan is proved to cost at least.
func (b *Bounder) Lower() int64 { return min(b.lower, b.upper) }

// Tighten tells of a plan's cost. The work ends once the bound reaches it.
func (b *Bounder) Tighten(upper int64) { b.upper = min(b.upper, upper) }

// Work goes on for about so many ticks, each near 10 ns, or until the context
// ends. It returns how many it took. The same calls give the same results.
func (b *Bounder) Work(ctx context.Context, ticks int64) (Outcome, int64) {
	var before int64
	if b.states != nil {
		before = b.ticks
	} else if b.upper == 0 {
		return Solved, 0
	} else if relaxation, err := newRelaxation(ctx, b.task, b.options.Operators); err != nil {
		return Open, 0
	} else {
		b.start(relaxation)
	}
	for b.settle(); b.outcome == Open && b.ticks-before < ticks && ctx.Err() == nil; b.settle() {
		b.expand(ctx, b.open.pop().item)
	}
	return b.outcome, b.ticks - before
}

func (b *Bounder) start(relaxation *relaxation) {
	b.estimator = estimator{relaxation: relaxation, pool: pool{proving: b.options.Proving}}
	for _, source := range b.options.Operators {
		cost := int64(1)
		if !b.options.CountActions {
			cost = min(b.task.Cost(source), infinite-1)
		}
		b.costs = append(b.costs, cost)
	}
	b.slack, b.next = slices.Clone(b.costs), b.newState()
	b.states, b.nodes = newRegistry(b.initial), []node{{}}
	b.enter(0, nil)
}

// settle reads the bound off the queue.
func (b *Bounder) settle() {
	if b.outcome == Solved {
		return
	}
	for len(b.open) > 0 && b.open[0].key != b.nodes[b.open[0].item].due {
		b.open.pop()
	}
	lower := b.upper
	if len(b.open) > 0 {
		lower = min(lower, b.open[0].key)
	}
	if lower == infinite {
		b.outcome = Unsolvable
		return
	}
	if lower > b.lower {
		if b.lower = lower; b.options.OnBound != nil {
			b.options.OnBound(lower)
		}
	}
	bytes := b.states.bytes() + b.pool.bytes + int64(32*cap(b.nodes)+cap(b.shares)+16*cap(b.open))
	if b.lower >= b.upper {
		b.outcome = Solved
	} else if !b.options.fits(len(b.nodes), bytes) || b.lower == infinite-1 {
		b.outcome = Full
	}
}

// enter estimates a state whose path is new, and queues it.
func (b *Bounder) enter(s id, inherited []share) {
	b.children = b.complete(b.states.at(s), b.costs, inherited)
	n := &b.nodes[s]
	n.shares = int64(len(b.shares))
	b.shares = binary.AppendUvarint(b.shares, uint64(len(b.children)))
	for _, share := range b.children {
		b.shares = binary.AppendUvarint(binary.AppendUvarint(b.shares, uint64(share.landmark)), uint64(share.weight))
	}
	if n.due = infinite; total(b.children) != infinite {
		b.schedule(s, plus(n.reached, total(b.children)), total(b.children))
	}
}

func (b *Bounder) schedule(s id, due, estimate int64) {
	if b.nodes[s].due = due; due < b.upper {
		b.open.push(entry[id]{due, int32(min(estimate, math.MaxInt32)), s})
		b.ticks += 20
	}
}

func (b *Bounder) sharesOf(s id, shares []share) []share {
	text := b.shares[b.nodes[s].shares:]
	next := func() uint64 {
		n, size := binary.Uvarint(text)
		text = text[size:]
		return n
	}
	for range next() {
		shares = append(shares, share{int32(next()), int64(next())})
	}
	return shares
}

// expand generates the successors whose inherited bound is due.
func (b *Bounder) expand(ctx context.Context, s id) {
	at, n := b.states.at(s), b.nodes[s]
	if at.hasAll(b.goal) {
		b.solve(s)
		return
	}
	b.parent = b.sharesOf(s, b.parent[:0])
	b.applicable = b.appendApplicable(b.applicable[:0], at)
	for _, operator := range b.applicable {
		b.slack[operator] = b.costs[operator]
	}
	b.charge(b.slack, b.parent) // what it does to the other operators is never read
	estimate, due := total(b.parent), int64(infinite)
	for _, operator := range b.applicable {
		switch bound := plus(plus(n.reached, estimate), b.slack[operator]); {
		case bound > n.due:
			due = min(due, bound)
		case bound < n.due:
		case ctx.Err() != nil:
			due = n.due
		default:
			b.generate(edge{s, operator})
		}
	}
	b.schedule(s, due, estimate)
}

func (b *Bounder) generate(via edge) {
	b.apply(b.next, b.states.at(via.parent), via.operator)
	reached := plus(b.nodes[via.parent].reached, b.costs[via.operator])
	s, fresh := b.states.insert(b.next, via)
	if fresh {
		b.nodes = append(b.nodes, node{})
	} else if b.nodes[s].reached <= reached {
		return
	}
	b.nodes[s].reached, b.nodes[s].via = reached, via
	inherited := b.children[:0]
	for _, share := range b.parent {
		if !slices.Contains(b.pool.operators[share.landmark], via.operator) {
			inherited = append(inherited, share)
		}
	}
	b.enter(s, inherited)
}

func (b *Bounder) solve(goal id) {
	b.outcome, b.upper = Solved, b.lower
	if b.options.OnPlan != nil {
		b.options.OnPlan(b.path(goal, func(s id) edge { return b.nodes[s].via }), b.lower)
	}
}
