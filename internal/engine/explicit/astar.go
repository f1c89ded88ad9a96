// Package explicit proves by explicit search what no horizon can: that every plan,
// however long, has some least cost (A*, by Hart, Nilsson and Raphael, 1968), or that
// there is none (breadth-first search with dead-end learning, after Steinmetz and
// Hoffmann, 2017).
//
// Both gather a set of states which no plan can leave cheaply. Counting, parity and bounds
// on a resource show with fewer states, or none, that there is no plan. Nothing here is
// trusted: package cert checks the evidence again.
package explicit

// This A* takes the larger of two estimates: that of the pattern tables, which may rise while
// it runs, and LM-cut, which it computes only where the tables do not suffice (Tolpin and
// others, 2013). A successor inherits the landmarks that its operator is not in (Pommerening
// and Helmert), which bounds it before it is generated. It is generated only when that bound
// is the least of all (partial expansion, after Yoshizumi and others).

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/pdb"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/sat"
)

const (
	pushTicks, popTicks  = 8, 24
	nodeBytes, openBytes = 40, 16
	// Nodes are stored in chunks, so that growth copies little.
	chunkNodes = 1 << 12

	deadEnd = math.MaxInt32
)

// A node is what A* knows of a state.
type node struct {
	reached int64       // the cost of the cheapest known path
	via     states.Edge // its last edge
	// due is the least bound of a successor that is yet to be generated.
	due    int64
	shares int64 // where its landmarks start in the search's shares
	// looked is what the tables gave it last, or deadEnd.
	looked int32
	stage  stage
}

type stage uint8

const (
	inherited stage = iota // it has only its parent's landmarks
	estimated
	expanded // it has the successors whose bound is less than due
)

type aStar struct {
	space
	costs    []int64 // by owner
	swaps    []symmetry.Swap
	stubborn *stubborn // or nil
	nodes    [][]node
	// shares holds lists: a length, and then each landmark and weight, as varints. The
	// first is empty.
	shares []byte
	open   heap.Heap[states.ID]
	upper  int64

	slack            []int64 // by owner: the cost that the current state's landmarks leave
	parent, children []relaxed.Share
}

func newAStar(s space, costs []int64, swaps []symmetry.Swap, upper int64) *aStar {
	a := &aStar{space: s, costs: costs, swaps: swaps, nodes: [][]node{{{}}}, shares: []byte{0}, upper: upper, slack: slices.Clone(costs)}
	a.schedule(0, 0)
	return a
}

func (a *aStar) node(id states.ID) *node { return &a.nodes[id/chunkNodes][id%chunkNodes] }

func (a *aStar) bytes() int64 {
	return a.space.bytes() + int64(nodeBytes*a.registry.Len()+cap(a.shares)+openBytes*a.open.Len())
}

// settle reads the bound off the open list.
func (a *aStar) settle() (lower int64) {
	for ; a.open.Len() > 0; a.open.Pop() {
		if due, id := a.open.Peek(); due == a.node(id).due {
			return min(due, a.upper)
		}
	}
	return a.upper
}

// step takes the first state of a settled open list, and reports whether it is a goal.
func (a *aStar) step(ctx context.Context) (id states.ID, isGoal bool) {
	due, id := a.open.Pop()
	n := a.node(id)
	if a.registry.Load(id, a.state); a.HoldAll(a.state, a.Goal) {
		return id, true
	}
	a.ticks += popTicks
	a.parent = a.appendShares(a.parent[:0], id)
	n.setLooked(a.lookUp())
	if n.stage == inherited && a.lmCut != nil && n.bound(a.parent) <= due {
		a.parent = a.lmCut.Complete(a.state, a.costs, a.parent)
		n.shares, n.stage = a.store(a.parent), estimated
	}
	if bound := n.bound(a.parent); bound > due {
		n.stage = min(n.stage, estimated)
		a.schedule(id, bound)
	} else {
		a.expand(ctx, id)
	}
	return id, false
}

func (n *node) setLooked(estimate int64) {
	if n.looked = int32(min(estimate, deadEnd-1)); estimate == pdb.Infinite {
		n.looked = deadEnd
	}
}

// bound is the least cost of a plan through the node, given its landmarks.
func (n *node) bound(shares []relaxed.Share) int64 {
	estimate := relaxed.Total(shares)
	if estimate == relaxed.Infinite || n.looked == deadEnd {
		return relaxed.Infinite
	}
	return relaxed.Plus(n.reached, max(estimate, int64(n.looked)))
}

func (a *aStar) schedule(id states.ID, due int64) {
	if n := a.node(id); due < a.upper {
		n.due = due
		a.open.PushTied(due, int32(min(due-n.reached, math.MaxInt32)), id)
		a.ticks += pushTicks
	} else {
		n.due = relaxed.Infinite
	}
}

func (a *aStar) store(shares []relaxed.Share) (at int64) {
	if len(shares) == 0 {
		return 0
	}
	at = int64(len(a.shares))
	a.shares = binary.AppendUvarint(a.shares, uint64(len(shares)))
	for _, share := range shares {
		a.shares = binary.AppendUvarint(binary.AppendUvarint(a.shares, uint64(share.Landmark)), uint64(share.Weight))
	}
	return at
}

func (a *aStar) appendShares(shares []relaxed.Share, id states.ID) []relaxed.Share {
	text := a.shares[a.node(id).shares:]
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
	n, applicable := *a.node(id), a.applicable()
	if a.stubborn != nil && a.stubborn.worthwhile() {
		var ticks engine.Ticks
		applicable, ticks = a.stubborn.prune(applicable, a.state)
		a.ticks += ticks
	}
	if a.lmCut != nil {
		for _, owner := range applicable {
			a.slack[owner] = a.costs[owner]
		}
		a.lmCut.Charge(a.slack, a.parent) // what it does to the other operators is never read
	}
	base, due, stage := relaxed.Plus(n.reached, relaxed.Total(a.parent)), int64(relaxed.Infinite), expanded
	for _, owner := range applicable {
		switch bound := relaxed.Plus(base, a.slack[owner]); {
		case bound > n.due:
			due = min(due, bound)
		case bound < n.due && n.stage == expanded:
		case a.lmCut != nil && ctx.Err() != nil:
			due, stage = n.due, estimated
		default:
			a.generate(id, owner, n.due)
		}
	}
	a.node(id).stage = stage
	a.schedule(id, due)
}

func (a *aStar) generate(parent states.ID, owner int32, due int64) {
	via := states.Edge{Parent: parent, Action: a.ActionAt(owner)}
	reached := relaxed.Plus(a.node(parent).reached, a.costs[owner])
	id, isNew, swapped := a.register(via)
	if isNew {
		if id%chunkNodes == 0 {
			a.nodes = append(a.nodes, make([]node, 0, chunkNodes))
		}
		a.nodes[id/chunkNodes] = append(a.nodes[id/chunkNodes], node{})
	} else if a.ticks += pushTicks; a.node(id).reached <= reached {
		return
	}
	n := a.node(id)
	n.reached, n.via, n.stage = reached, via, inherited
	if !swapped {
		n.setLooked(a.lookAfter(via.Action))
	} else if a.hasTables() {
		n.setLooked(a.tables.After(a.differences()))
	}
	a.children = a.children[:0]
	for _, share := range a.parent {
		if !swapped && !slices.Contains(a.lmCut.Owners(share.Landmark), owner) {
			a.children = append(a.children, share)
		}
	}
	if a.lmCut != nil && (swapped || n.bound(a.children) <= due) {
		a.registry.Load(id, a.next)
		a.children, n.stage = a.lmCut.Complete(a.next, a.costs, a.children), estimated
	}
	n.shares = a.store(a.children)
	a.schedule(id, n.bound(a.children))
}

// differences returns the values of the next state that the loaded one lacks.
func (a *aStar) differences() []sat.Lit {
	a.changes, a.ticks = a.changes[:0], a.ticks+int64(a.Domains.Len()/8)
	for slot, value := range a.next[:a.Domains.Len()] {
		if value != a.state[slot] {
			a.changes = append(a.changes, value)
		}
	}
	return a.changes
}

// register adds the end of an edge from the loaded state, or its canonical form.
func (a *aStar) register(via states.Edge) (id states.ID, isNew, swapped bool) {
	if len(a.swaps) == 0 {
		id, isNew = a.registry.AddSuccessor(a.state, via)
		return id, isNew, false
	}
	copy(a.next, a.state)
	a.Apply(a.next, via.Action)
	a.canonicalize(a.next, func(symmetry.Swap) { swapped = true })
	id, isNew = a.registry.Add(a.next)
	return id, isNew, swapped
}

// below returns the set that proves a bound. It stays right while the search goes on: a
// state that gets a cheaper path has estimates that make up for it.
func (a *aStar) below(bound int64) closedSet {
	return closedSet{space: &a.space, count: a.registry.Len(), bound: bound, appendShares: a.appendShares, need: func(id states.ID) int64 {
		if n := a.node(id); n.looked != deadEnd && bound-n.reached > int64(n.looked) {
			return bound - n.reached
		}
		return 0
	}}
}

// unsolvable returns the evidence of a search that has run out of states.
func (a *aStar) unsolvable() *engine.Evidence {
	set := closedSet{space: &a.space, count: a.registry.Len(), bound: 1, deadEndsOnly: true}
	set.need = func(id states.ID) int64 {
		if a.node(id).looked == deadEnd {
			return 0
		}
		return 1
	}
	set.appendShares = func(shares []relaxed.Share, id states.ID) []relaxed.Share {
		if shares = a.appendShares(shares, id); relaxed.Total(shares) == relaxed.Infinite {
			return shares
		}
		return shares[:0]
	}
	return set.evidence(cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}})
}
