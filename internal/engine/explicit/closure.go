package explicit

// This file gathers the reachable states, breadth first, but for those beyond a
// dead end. A dead end is a state outside a goal zone that no operator enters. Such a
// zone is learned once, and then rules out many states at little cost. Pattern tables
// find other dead ends.

import (
	"context"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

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

	alive, deadByTables = -1, -2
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

type closure struct {
	space
	budget int64
	full   bool
	// verdicts holds, for each state that has had its turn, the landmark of the zone
	// that makes it a dead end, or one of the two other verdicts.
	verdicts []int32
	traps    []trap    // those that were useful lately come first
	literals []sat.Lit // of the loaded state
	holding  []uint64  // the same, as a set
	nextTest engine.Ticks
	failed   int // tests since the last dead end
}

func newClosure(v view, budget int64) *closure {
	return &closure{space: newSpace(v, true, true), budget: budget, holding: make([]uint64, v.FirstAction.Pos()/64+1)}
}

// step implements [argument].
func (x *closure) step(context.Context) outcome {
	for start := x.work(); ; {
		switch id := states.ID(len(x.verdicts)); {
		case int(id) == x.registry.Len():
			return outcome{ended: true, refuted: true, why: x.evidence()}
		case x.bytes()+int64(4*cap(x.verdicts)) > x.budget:
			x.full = true
			return outcome{ended: true}
		case x.work()-start >= turn:
			return outcome{ticks: x.price(x.ticks - start)}
		default:
			if x.registry.Load(id, x.state); x.HoldAll(x.state, x.Goal) {
				return outcome{solved: true, plan: states.Path(id, x.registry.Origin)}
			}
			x.visit(id)
		}
	}
}

// deadEnds gives a closure pattern tables. Every operator is free, so a positive estimate
// shows a dead end.
type deadEnds struct {
	*closure
	budget, spent int64
}

// step implements [argument].
func (d *deadEnds) step(context.Context) (result outcome) {
	if d.tables == nil {
		d.tables = d.newTables(make([]int64, len(d.Kept)), d.budget)
	}
	for result.ticks < turn && !d.tables.Full() {
		result.ticks += d.tables.Improve()
	}
	d.spent += result.ticks
	result.ended = d.full || d.tables.Full() || d.spent > earlyTicks
	return result
}

func (x *closure) price(ticks engine.Ticks) engine.Ticks {
	done := len(x.verdicts)
	waiting := x.registry.Len() - done
	for _, level := range closing {
		if done > level.donePerWaiting*waiting {
			return ticks / int64(level.discount)
		}
	}
	return ticks * int64(max(waiting/(done+manyStates), 1))
}

func (x *closure) visit(id states.ID) {
	verdict := x.knownTrap()
	if verdict == alive && x.lookUp() > 0 {
		verdict = deadByTables
	} else if verdict == alive && x.lmCut != nil && x.work() >= x.nextTest {
		verdict = x.test()
	}
	if x.verdicts = append(x.verdicts, verdict); verdict != alive {
		return
	}
	for _, place := range x.applicable() {
		if action := x.ActionAt(place); x.lookAfter(action) == 0 {
			x.registry.AddSuccessor(x.state, states.Edge{Parent: id, Action: action})
		}
	}
}

func (x *closure) knownTrap() int32 {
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

func (x *closure) test() (verdict int32) {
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

func (x *closure) evidence() *engine.Evidence {
	set := closedSet{space: &x.space, count: x.registry.Len(), bound: 1}
	set.need = func(id states.ID) int64 {
		if x.verdicts[id] == deadByTables {
			return 0
		}
		return 1
	}
	set.appendShares = func(shares []relaxed.Share, id states.ID) []relaxed.Share {
		if x.verdicts[id] == alive {
			return shares
		}
		return append(shares, relaxed.Share{Landmark: x.verdicts[id], Weight: relaxed.Infinite})
	}
	return set.evidence(cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}})
}
