package explicit

// This file gathers the reachable states, breadth first, but for those beyond a
// dead end. A dead end is a state outside a goal zone that no operator enters. Such a
// zone is learned once, and then rules out many states at little cost.

import (
	"context"
	"io"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// Exhaustive finds out whether a problem has a plan at all, unless it fills its
// memory first. It takes turns with a search for a counting argument.
type Exhaustive struct {
	// Proving keeps to the arguments that a certificate can hold.
	Proving      bool
	MemoryBudget int64
}

const (
	// maxTraps is how many zones a state is compared with.
	maxTraps = 96
	// A test by the relaxation costs as much as dozens of states. It gets one
	// tick for each that goes elsewhere while it finds dead ends, and else one in
	// idleTestShare.
	idleTestShare = 16
	// testPatience is how many tests in a row may fail before they count as idle.
	testPatience = 32

	// Beyond manyStates, the work is as many times dearer as states wait for each that is
	// done. Such a search only fills the memory.
	manyStates = 1 << 15

	alive = -1
)

// closing discounts the work once the end seems near: when so many states are done
// for each that waits.
var closing = [...]struct{ donePerWaiting, discount int }{{12, 28}, {3, 7}}

// A trap is a zone that no operator enters.
type trap struct {
	landmark int32
	masks    []mask
}

// A mask is a part of one word of a set of literals.
type mask struct {
	word int32
	bits uint64
}

type exhaustive struct {
	space
	// verdicts holds, for each state that has had its turn, the landmark of the zone
	// that makes it a dead end, or alive.
	verdicts []int32
	traps    []trap    // those that were useful lately come first
	literals []sat.Lit // of the loaded state
	holding  []uint64  // the same, as a set
	nextTest engine.Ticks
	failed   int // tests since the last dead end
}

// Run implements [engine.Engine].
func (e Exhaustive) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	x := &exhaustive{space: newSpace(p, true), holding: make([]uint64, p.FirstAction.Pos()/64+1)}
	counting := newBalance(p.Task, !e.Proving, e.MemoryBudget)
	var countingLead, spent engine.Ticks
	for ctx.Err() == nil {
		switch id, before := states.ID(len(x.verdicts)), x.work(); {
		case counting != nil && countingLead <= 0:
			weights, ended := counting.step()
			if weights != nil && !e.Proving {
				b.Unsolvable(nil)
				return nil
			} else if weights != nil {
				b.Unsolvable(&engine.Evidence{Header: cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: weights}})
				return nil
			}
			countingLead, x.ticks, counting.ticks = countingLead+counting.ticks, x.ticks+counting.ticks, 0
			if ended {
				counting = nil
			}
		case int(id) == x.registry.Len():
			b.Unsolvable(&engine.Evidence{Header: cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}}, Body: x.write})
			return nil
		case x.bytes()+int64(4*cap(x.verdicts)) > e.MemoryBudget:
			return nil
		default:
			if x.registry.Load(id, x.state); p.HoldAll(x.state, p.Goal) {
				return b.Offer(p.Parallel(states.Path(id, x.registry.Origin)))
			}
			x.visit(id)
			countingLead -= x.work() - before
		}
		if x.ticks-spent > engine.BatchTicks {
			spend(x.price(x.ticks - spent))
			spent = x.ticks
		}
	}
	return ctx.Err()
}

func (x *exhaustive) price(ticks engine.Ticks) engine.Ticks {
	done := len(x.verdicts)
	waiting := x.registry.Len() - done
	for _, level := range closing {
		if done > level.donePerWaiting*waiting {
			return ticks / int64(level.discount)
		}
	}
	return ticks * int64(max(waiting/(done+manyStates), 1))
}

func (x *exhaustive) visit(id states.ID) {
	verdict := x.knownTrap()
	if verdict == alive && x.work() >= x.nextTest {
		verdict = x.test()
	}
	if x.verdicts = append(x.verdicts, verdict); verdict != alive {
		return
	}
	for _, place := range x.applicable() {
		x.registry.AddSuccessor(x.state, states.Edge{Parent: id, Action: x.ActionAt(place)})
	}
}

func (x *exhaustive) knownTrap() int32 {
	if len(x.traps) == 0 {
		return alive
	}
	clear(x.holding)
	x.literals = x.Relaxed().AppendTrue(x.literals[:0], x.state)
	for _, lit := range x.literals {
		x.holding[lit/64] |= 1 << (lit % 64)
	}
	x.ticks += int64(len(x.literals)/4 + len(x.traps)/2)
traps:
	for i := range x.traps {
		for _, m := range x.traps[i].masks {
			if x.holding[m.word]&m.bits != 0 {
				continue traps
			}
		}
		x.traps[i], x.traps[i/2] = x.traps[i/2], x.traps[i]
		return x.traps[i/2].landmark
	}
	return alive
}

func (x *exhaustive) test() (verdict int32) {
	before := x.work()
	verdict, x.failed = alive, x.failed+1
	if shares := x.lmCut.Complete(x.state, nil, nil); len(shares) > 0 {
		verdict, x.failed = shares[0].Landmark, 0
		x.traps = append(x.traps[:min(len(x.traps), maxTraps-1)], trap{verdict, masksOf(x.lmCut.Zone(verdict))})
		last := len(x.traps) - 1
		x.traps[last], x.traps[last/2] = x.traps[last/2], x.traps[last]
	}
	pause := x.work() - before
	if x.failed > testPatience {
		pause *= idleTestShare
	}
	x.nextTest = x.ticks + pause
	return verdict
}

// masksOf gathers ascending literals by word.
func masksOf(lits []sat.Lit) (masks []mask) {
	for _, lit := range lits {
		if len(masks) == 0 || masks[len(masks)-1].word != int32(lit/64) {
			masks = append(masks, mask{word: int32(lit / 64)})
		}
		masks[len(masks)-1].bits |= 1 << (lit % 64)
	}
	return masks
}

func (x *exhaustive) write(_ context.Context, w io.Writer) error {
	return x.writeClosedSet(w, func(states.ID) int64 { return 1 }, func(shares []relaxed.Share, id states.ID) []relaxed.Share {
		if x.verdicts[id] == alive {
			return shares
		}
		return append(shares, relaxed.Share{Landmark: x.verdicts[id], Weight: relaxed.Infinite})
	})
}
