package statespace

// This file computes h-max (Bonet and Geffner): what each bit costs if nothing
// is ever deleted, and an action costs as much as its dearest condition more.

import (
	"context"
	"math"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// infinite is the cost of what cannot be reached. Sums stop just below it.
const infinite = math.MaxInt64

func plus(a, b int64) int64 { return min(a, infinite-1-b) + b }

// An action is an operator's unconditional effects, or one conditional effect.
type action struct {
	needs, sets []bit
	operator    int32
}

// An actionStatus is kept apart from its action, to be reset in one copy.
type actionStatus struct {
	missing int32 // how many of its needs are not reached
	dearest bit   // of its needs once all are reached, or noBit if it has none
}

type relaxation struct {
	*space
	actions            []action
	firstAction        []int32   // by operator, and then the number of actions
	readers, achievers [][]int32 // by bit
	free               []int32   // the actions that need nothing
	goals              []bit
	fresh, status      []actionStatus

	price []int64 // by operator
	cost  []int64 // by bit
	level int64   // the cost of the bits in plateau
	// Most actions are free once landmarks have taken their share, and what they
	// reach bypasses the heap.
	plateau []bit
	later   queue[bit]

	inZone     []bool // by bit
	inLandmark []bool // by operator
}

// newRelaxation fails only if the context ends.
func newRelaxation(ctx context.Context, task *sas.Task, kept []int) (*relaxation, error) {
	s, err := newSpace(ctx, task, kept)
	if err != nil {
		return nil, err
	}
	r := &relaxation{
		space: s, readers: make([][]int32, len(s.facts)), achievers: make([][]int32, len(s.facts)),
		price: make([]int64, len(s.operators)), cost: make([]int64, len(s.facts)),
		inZone: make([]bool, len(s.facts)), inLandmark: make([]bool, len(s.operators)),
	}
	r.goals = r.basic(s.goal)
	for i, o := range s.operators {
		if ended(ctx, i) {
			return nil, ctx.Err()
		}
		r.firstAction = append(r.firstAction, int32(len(r.actions)))
		var always []bit
		for _, e := range o.effects {
			if e.sets != noBit && len(e.conditions) == 0 {
				always = append(always, e.sets)
			} else if e.sets != noBit {
				r.addAction(int32(i), slices.Concat(o.precondition, e.conditions), []bit{e.sets})
			}
		}
		r.addAction(int32(i), o.precondition, always)
	}
	r.firstAction = append(r.firstAction, int32(len(r.actions)))
	r.status = slices.Clone(r.fresh)
	return r, nil
}

// basic leaves out the derived facts, which the relaxation takes to be true.
func (r *relaxation) basic(bits []bit) []bit {
	bits = slices.DeleteFunc(slices.Clone(bits), func(b bit) bool { return r.task.Variables[r.facts[b].Var].Derived() })
	slices.Sort(bits)
	return slices.Compact(bits)
}

func (r *relaxation) addAction(operator int32, needs, sets []bit) {
	if len(sets) == 0 {
		return
	}
	a, needs := int32(len(r.actions)), r.basic(needs)
	r.actions = append(r.actions, action{needs, sets, operator})
	r.fresh = append(r.fresh, actionStatus{int32(len(needs)), noBit})
	for _, b := range needs {
		r.readers[b] = append(r.readers[b], a)
	}
	for _, b := range sets {
		r.achievers[b] = append(r.achievers[b], a)
	}
	if len(needs) == 0 {
		r.free = append(r.free, a)
	}
	r.ticks += 20 * int64(len(needs)+len(sets))
}

// explore computes every bit's cost from a state, at the current prices.
func (r *relaxation) explore(from state) {
	copy(r.status, r.fresh)
	for b := range r.cost {
		r.cost[b] = infinite
	}
	r.level = 0
	for b := range from.all() {
		r.cost[b], r.plateau = 0, append(r.plateau, b)
	}
	for _, a := range r.free {
		r.fire(a, 0)
	}
	work := len(r.status) / 4
	for b := r.cheapest(); b != noBit; b = r.cheapest() {
		work += 4 + len(r.readers[b])
		for _, a := range r.readers[b] {
			status := &r.status[a]
			if status.missing--; status.missing == 0 {
				status.dearest = b
				r.fire(a, r.level)
				work += 3
			}
		}
	}
	r.ticks += int64(work / 2)
}

// repair lowers the costs after the prices of some operators fell.
func (r *relaxation) repair(cheaper []int32) {
	r.level = 0
	for _, operator := range cheaper {
		for a := r.firstAction[operator]; a < r.firstAction[operator+1]; a++ {
			if r.status[a].missing == 0 {
				r.refire(a)
			}
		}
	}
	for b := r.cheapest(); b != noBit; b = r.cheapest() {
		r.ticks += int64(2 + len(r.readers[b])/2)
		for _, a := range r.readers[b] {
			if r.status[a].dearest == b {
				r.refire(a)
			}
		}
	}
}

func (r *relaxation) refire(a int32) {
	dearest, cost := r.dearest(r.actions[a].needs)
	r.status[a].dearest = dearest
	r.fire(a, cost)
	r.ticks += 4
}

// dearest returns noBit and 0 for no bits.
func (r *relaxation) dearest(bits []bit) (dearest bit, cost int64) {
	dearest = noBit
	for _, b := range bits {
		if r.cost[b] >= cost {
			dearest, cost = b, r.cost[b]
		}
	}
	return dearest, cost
}

func (r *relaxation) fire(a int32, needsCost int64) {
	action := &r.actions[a]
	cost := plus(needsCost, r.price[action.operator])
	for _, b := range action.sets {
		if cost >= r.cost[b] {
			continue
		}
		if r.cost[b] = cost; cost <= r.level {
			r.plateau = append(r.plateau, b)
		} else {
			r.later.push(entry[bit]{key: cost, item: b})
		}
	}
}

// cheapest takes the next bit to be settled, or returns noBit.
func (r *relaxation) cheapest() bit {
	if last := len(r.plateau) - 1; last >= 0 {
		b := r.plateau[last]
		r.plateau = r.plateau[:last]
		return b
	}
	for len(r.later) > 0 {
		if next := r.later.pop(); next.key == r.cost[next.item] {
			r.level = next.key
			return next.item
		}
	}
	return noBit
}
