// Package explicit proves by explicit search what no horizon can: that every plan,
// however long, has some least cost (A*, by Hart, Nilsson and Raphael, 1968), or that
// there is none (breadth-first search with dead-end learning, after Steinmetz and
// Hoffmann, 2017).
//
// Both gather a set of states which no plan can leave cheaply. Nothing here is
// trusted: package cert checks the set again.
package explicit

// In this A*, a successor inherits the landmarks that its operator is not in
// (Pommerening and Helmert), which bounds it before it is generated. It is generated
// only when that bound is the least of all (partial expansion, after Yoshizumi and
// others).

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/task/symmetry"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
)

// AStar raises the lower bound on the problem's cost or number of actions under
// LM-cut, until it finds a plan at its bound, hears of one, or fills its memory.
type AStar struct {
	// Proving keeps what a certificate needs.
	Proving      bool
	MemoryBudget int64
}

const (
	// As the bounds close in, a proof is near and little is left to gain. So the work is
	// discounted by up to closingBoost, with this power of their ratio.
	closingBoost, closingPower = 16, 8
	pushTicks                  = 20

	nodeBytes, openBytes = 32, 16
)

// A node is what A* knows of a state.
type node struct {
	reached int64       // the cost of the cheapest known path
	via     states.Edge // its last edge
	// due is the least bound of a successor that is yet to be generated.
	due    int64
	shares int64 // where its landmarks start in the search's shares
}

type aStar struct {
	AStar
	space
	costs []int64 // by owner
	swaps []symmetry.Swap
	nodes []node
	// shares holds lists: a length, and then each landmark and weight, as varints.
	shares       []byte
	open         heap.Heap[states.ID]
	lower, upper int64

	slack            []int64 // by owner: the cost that the current state's landmarks leave
	parent, children []relaxed.Share
}

// Run implements [engine.Engine].
func (e AStar) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	costs := make([]int64, len(p.Kept))
	for owner, operator := range p.Kept {
		costs[owner] = p.Price(operator)
	}
	return e.search(ctx, p, costs, nil, b, spend)
}

// search takes swaps that keep the costs. With any, what it offers is no plan.
func (e AStar) search(ctx context.Context, p *engine.Problem, costs []int64, swaps []symmetry.Swap, b engine.Board, spend func(engine.Ticks)) error {
	a := &aStar{AStar: e, space: newSpace(p, e.Proving), costs: costs, swaps: swaps, nodes: []node{{}}, upper: b.Best().Value}
	a.slack, a.ticks = slices.Clone(a.costs), p.SetUpTicks()
	a.enter(0, nil)
	for ctx.Err() == nil {
		lower := a.settle()
		if lower == relaxed.Infinite {
			b.Unsolvable(a.evidence(cert.Claim{Kind: cert.GoalUnreachable}))
			return nil
		} else if lower > a.lower {
			a.lower = lower
			b.Raise(p.Measure, lower, a.evidence(cert.Claim{Kind: cert.NoPlanBelow, Bound: lower}))
		}
		if a.lower >= a.upper || a.lower == relaxed.Infinite-1 || a.bytes() > e.MemoryBudget {
			return nil
		}
		_, id := a.open.Pop()
		if a.registry.Load(id, a.state); p.HoldAll(a.state, p.Goal) {
			return b.Offer(p.Parallel(states.Path(id, func(id states.ID) states.Edge { return a.nodes[id].via })))
		}
		if a.expand(ctx, id); a.work() > engine.BatchTicks {
			spend(int64(float64(a.ticks) / (1 + closingBoost*math.Pow(float64(a.lower)/float64(a.upper), closingPower))))
			a.ticks, a.upper = 0, b.Best().Value
		}
	}
	return ctx.Err()
}

func (a *aStar) bytes() int64 {
	return a.space.bytes() + int64(nodeBytes*cap(a.nodes)+cap(a.shares)+openBytes*a.open.Len())
}

// settle reads the bound off the open list.
func (a *aStar) settle() (lower int64) {
	for ; a.open.Len() > 0; a.open.Pop() {
		if due, id := a.open.Peek(); due == a.nodes[id].due {
			return min(due, a.upper)
		}
	}
	return a.upper
}

// enter estimates a state whose path is new, and queues it.
func (a *aStar) enter(id states.ID, inherited []relaxed.Share) {
	a.registry.Load(id, a.next)
	a.children = a.lmCut.Complete(a.next, a.costs, inherited)
	n := &a.nodes[id]
	n.shares = int64(len(a.shares))
	a.shares = binary.AppendUvarint(a.shares, uint64(len(a.children)))
	for _, share := range a.children {
		a.shares = binary.AppendUvarint(binary.AppendUvarint(a.shares, uint64(share.Landmark)), uint64(share.Weight))
	}
	n.due = relaxed.Infinite
	if estimate := relaxed.Total(a.children); estimate != relaxed.Infinite {
		a.schedule(id, relaxed.Plus(n.reached, estimate), estimate)
	}
}

func (a *aStar) schedule(id states.ID, due, estimate int64) {
	if a.nodes[id].due = due; due < a.upper {
		a.open.PushTied(due, int32(min(estimate, math.MaxInt32)), id)
		a.ticks += pushTicks
	}
}

func (a *aStar) appendShares(shares []relaxed.Share, id states.ID) []relaxed.Share {
	text := a.shares[a.nodes[id].shares:]
	next := func() uint64 {
		n, size := binary.Uvarint(text)
		text = text[size:]
		return n
	}
	for range next() {
		shares = append(shares, relaxed.Share{Landmark: int32(next()), Weight: int64(next())})
	}
	return shares
}

// expand generates those successors of the loaded state whose inherited bound is due.
func (a *aStar) expand(ctx context.Context, id states.ID) {
	n, applicable := a.nodes[id], a.applicable()
	a.parent = a.appendShares(a.parent[:0], id)
	for _, owner := range applicable {
		a.slack[owner] = a.costs[owner]
	}
	a.lmCut.Charge(a.slack, a.parent) // what it does to the other operators is never read
	estimate, due := relaxed.Total(a.parent), int64(relaxed.Infinite)
	for _, owner := range applicable {
		switch bound := relaxed.Plus(relaxed.Plus(n.reached, estimate), a.slack[owner]); {
		case bound > n.due:
			due = min(due, bound)
		case bound < n.due:
		case ctx.Err() != nil:
			due = n.due
		default:
			a.generate(id, owner)
		}
	}
	a.schedule(id, due, estimate)
}

func (a *aStar) generate(parent states.ID, owner int32) {
	via := states.Edge{Parent: parent, Action: a.ActionAt(owner)}
	reached := relaxed.Plus(a.nodes[via.Parent].reached, a.costs[owner])
	id, isNew, swapped := a.register(via)
	if isNew {
		a.nodes = append(a.nodes, node{})
	} else if a.nodes[id].reached <= reached {
		return
	}
	a.nodes[id].reached, a.nodes[id].via = reached, via
	inherited := a.children[:0]
	for _, share := range a.parent {
		if !swapped && !slices.Contains(a.lmCut.Owners(share.Landmark), owner) {
			inherited = append(inherited, share)
		}
	}
	a.enter(id, inherited)
}

// register adds the end of an edge from the loaded state, or its canonical form.
func (a *aStar) register(via states.Edge) (id states.ID, isNew, swapped bool) {
	if len(a.swaps) == 0 {
		id, isNew = a.registry.AddSuccessor(a.state, via)
		return id, isNew, false
	}
	copy(a.next, a.state)
	a.Apply(a.next, via.Action)
	swapped, ticks := symmetry.Canonicalize(a.Task, a.swaps, a.next)
	id, isNew = a.registry.Add(a.next)
	a.ticks += ticks
	return id, isNew, swapped
}

// evidence stays right while the search goes on, since its bound only rises.
func (a *aStar) evidence(claim cert.Claim) *engine.Evidence {
	if !a.Proving {
		return nil
	}
	need := func(id states.ID) int64 { return max(claim.Bound-a.nodes[id].reached, 0) }
	shares := a.appendShares
	if claim.Kind == cert.GoalUnreachable {
		need = func(states.ID) int64 { return 1 }
		shares = func(shares []relaxed.Share, id states.ID) []relaxed.Share {
			if shares = a.appendShares(shares, id); relaxed.Total(shares) == relaxed.Infinite {
				return shares
			}
			return shares[:0]
		}
	} else if claim.Measure = cert.Cost; a.Measure == engine.Actions {
		claim.Measure = cert.Actions
	}
	write := func(_ context.Context, w io.Writer) error { return a.writeClosedSet(w, need, shares) }
	return &engine.Evidence{Header: cert.Header{Claim: claim}, Body: write}
}
