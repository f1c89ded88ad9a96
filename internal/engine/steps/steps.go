// Package steps bounds the number of steps from below, so that hopeless horizons need no
// solver: by LM-cut on actions that exclude each other, and by breadth-first search in which an
// edge is a whole step. It offers no plan.
package steps

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/sat"
)

// An Engine raises the lower bound on the horizon.
type Engine struct{ MemoryBudget int64 }

const (
	// Work is hopelessPrice times dearer while the search is not expected to catch up with the
	// solver's bound within patience times its work so far, or leastPatience.
	hopelessPrice, patience, leastPatience = 16, 8, 1 << 26
	// It is leadingDiscount times cheaper while the last bound was its own, and its layers grow slowly.
	leadingDiscount, slowGrowth = 4, 2
	// It looks for symmetries after symmetryDelay times the work of setting up.
	symmetryDelay = 4
	// trendLayers is how many layers that forecast rests on.
	trendLayers = 4
)

type search struct {
	*engine.Problem
	registry *states.Registry
	swaps    []symmetry.Swap
	exclusion
	state, next boolean.State
	// stack holds a state for each action of the step so far, and open the actions that may follow.
	stack []boolean.State
	open  [][]uint64
	ticks engine.Ticks
	// pause reports whether the search may go on.
	pause func() bool
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	b.Raise(engine.Horizon, cliqueBound(ctx, p, spend), nil)
	if p.Encoding == encode.Exists { // its steps are many, and depend on an order
		return ctx.Err()
	}
	s := &search{Problem: p, exclusion: newExclusion(p.Task), state: slices.Clone(p.Initial), next: slices.Clone(p.Initial)}
	if s.run(ctx, b, e.MemoryBudget, spend); len(s.swaps) > 0 {
		s.run(ctx, b, e.MemoryBudget, spend)
	}
	return ctx.Err()
}

// run also ends when it has found symmetries, with which it pays to start over.
func (s *search) run(ctx context.Context, b engine.Board, memory int64, spend func(engine.Ticks)) {
	p, known := s.Problem, len(s.swaps)
	s.registry = p.Packer().NewRegistry()
	s.registry.Add(p.Initial)
	var spent []engine.Ticks // by layer
	leads := false
	s.pause = func() bool {
		ticks := s.ticks + s.registry.Work()
		s.ticks, spent[len(spent)-1] = 0, spent[len(spent)-1]+ticks
		total, growth, due := forecast(spent, b.Best().Lower[engine.Horizon])
		if total > symmetryDelay*p.SetUpTicks() {
			s.swaps, s.ticks = p.Swaps()
		}
		if leads && growth < slowGrowth && b.Best().Lower[engine.Horizon] == int64(len(spent)) {
			ticks /= leadingDiscount
		} else if total > leastPatience/patience && due > float64(max(patience*total, leastPatience)) {
			ticks *= hopelessPrice
		}
		spend(ticks)
		return ctx.Err() == nil && s.registry.Bytes() <= memory && len(s.swaps) == known
	}
	for from, to := 0, 1; from < to; from, to = to, s.registry.Len() {
		spent = append(spent, 0)
		if !s.each(from, to, func(states.ID) bool { return !p.HoldAll(s.state, p.Goal) }) {
			return
		}
		leads = b.Best().Lower[engine.Horizon] < int64(len(spent))
		if b.Raise(engine.Horizon, int64(len(spent)), nil); !s.each(from, to, s.expand) {
			return
		}
	}
	b.Unsolvable(nil)
}

// forecast returns the work so far, how it has grown from layer to layer lately, and what some
// layer will take at that rate.
func forecast(spent []engine.Ticks, layer int64) (total engine.Ticks, growth, due float64) {
	last := len(spent) - 1
	for _, ticks := range spent {
		total += ticks
	}
	// The present layer may be far from done, so it counts only if it is the larger.
	if last > 0 && spent[last] < spent[last-1] {
		last--
	}
	layers := min(last, trendLayers)
	growth = math.Pow(float64(1+spent[last])/float64(1+spent[last-layers]), 1/float64(max(layers, 1)))
	return total, growth, float64(spent[last]) * math.Pow(growth, float64(layer-int64(last)))
}

// each loads some states, for as long as visit returns true.
func (s *search) each(from, to int, visit func(states.ID) bool) bool {
	for id := states.ID(from); int(id) < to; id++ {
		s.registry.Load(id, s.state)
		if s.ticks += int64(4 + len(s.state)/8); !visit(id) || s.ticks > engine.BatchTicks && !s.pause() {
			return false
		}
	}
	return true
}

func (s *search) expand(id states.ID) bool {
	var ticks engine.Ticks
	s.actions, ticks = s.Successors().AppendApplicable(s.actions[:0], s.state)
	s.ticks += ticks + s.find(s.state, s.Encoding == encode.Sequential)
	s.room(0)
	copy(s.stack[0], s.state)
	for i := range s.actions {
		s.open[0][i/64] |= 1 << (i % 64)
	}
	return s.extend(id, 0)
}

func (s *search) room(depth int) {
	if depth == len(s.stack) {
		s.stack, s.open = append(s.stack, slices.Clone(s.state)), append(s.open, nil)
	}
	s.open[depth] = append(s.open[depth][:0], make([]uint64, s.words)...)
}

// extend adds each open action to a step of so many, and then the later ones that go with it.
func (s *search) extend(id states.ID, depth int) bool {
	for word, open := 0, s.open[depth]; word < len(open); word++ {
		for open[word] != 0 {
			i := 64*word + bits.TrailingZeros64(open[word])
			open[word] &= open[word] - 1
			s.room(depth + 1)
			var rest uint64
			for k, excluded := range s.row(i) {
				s.open[depth+1][k] = open[k] &^ excluded
				rest |= s.open[depth+1][k]
			}
			plain := depth == 0 && len(s.swaps) == 0
			if plain {
				s.registry.AddSuccessor(s.state, states.Edge{Parent: id, Action: s.ActionAt(s.actions[i])})
			}
			if !plain || rest != 0 {
				s.set(s.stack[depth+1], s.stack[depth], s.changes[i])
			}
			if !plain {
				s.add(s.stack[depth+1])
			}
			if s.ticks > engine.BatchTicks && !s.pause() || rest != 0 && !s.extend(id, depth+1) {
				return false
			}
		}
	}
	return true
}

func (s *search) set(to, from boolean.State, values []sat.Lit) {
	copy(to, from)
	for _, value := range values {
		to[s.Slot(value)] = value
	}
	s.ticks += int64(4 + len(from)/16)
}

func (s *search) add(state boolean.State) {
	if len(s.swaps) > 0 {
		copy(s.next, state)
		_, ticks := symmetry.Canonicalize(s.Task, s.swaps, s.next)
		state, s.ticks = s.next, s.ticks+ticks
	}
	s.registry.Add(state)
}
