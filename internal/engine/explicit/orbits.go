package explicit

// This file lets A* search one state of each orbit under interchangeable objects (Domshlak,
// Katz and Shleyfman, 2015). No certificate can hold that.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/sat"
)

// A mirror finds the images of actions without triggers.
type mirror struct {
	*engine.Problem
	cheapest map[string]sat.Var // by what they do
	images   []sat.Lit          // the identity, but for the swap in use
	lits     []sat.Lit
	key      []byte
}

func newMirror(p *engine.Problem) *mirror {
	m := &mirror{Problem: p, cheapest: map[string]sat.Var{}}
	for lit := range p.FirstAction.Pos() {
		m.images = append(m.images, lit)
	}
	for action := p.FirstAction; action < p.FirstTrigger; action++ {
		if other, known := m.cheapest[string(m.describe(action))]; !known || m.cost(action) < m.cost(other) {
			m.cheapest[string(m.key)] = action
		}
	}
	return m
}

func (m *mirror) cost(action sat.Var) int64 { return m.Price(m.Operator(action)) }

func (m *mirror) describe(action sat.Var) []byte {
	m.key = m.key[:0]
	for _, lits := range [][]sat.Lit{m.Conditions(action), m.Effects(action)} {
		m.lits = m.lits[:0]
		for _, lit := range lits {
			m.lits = append(m.lits, m.images[lit])
		}
		slices.Sort(m.lits)
		for _, lit := range append(m.lits, boolean.True) {
			m.key = binary.AppendUvarint(m.key, uint64(lit))
		}
	}
	return m.key
}

// toggle puts a swap in use, or out of use again.
func (m *mirror) toggle(swap symmetry.Swap) {
	for _, pair := range swap {
		a, b := pair[0], pair[1]
		m.images[a], m.images[b] = m.images[b], m.images[a]
		m.images[a.Not()], m.images[b.Not()] = m.images[a].Not(), m.images[b].Not()
	}
}

// keeps reports whether a swap maps the start to itself, and each action to one no dearer.
func (m *mirror) keeps(swap symmetry.Swap) bool {
	m.toggle(swap)
	defer m.toggle(swap)
	moved := func(lit sat.Lit) bool { return m.images[lit] != lit }
	for action := m.FirstAction; action < m.FirstTrigger; action++ {
		if slices.ContainsFunc(m.Conditions(action), moved) || slices.ContainsFunc(m.Effects(action), moved) {
			if image, known := m.cheapest[string(m.describe(action))]; !known || m.cost(image) > m.cost(action) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(swap, func(pair [2]sat.Lit) bool { return m.Holds(m.Initial, pair[0]) != m.Holds(m.Initial, pair[1]) })
}

// findSwaps returns those that keep the costs.
func findSwaps(p *engine.Problem) (swaps []symmetry.Swap, ticks engine.Ticks) {
	if p.FirstTrigger < p.End {
		return nil, 0
	}
	if swaps, ticks = symmetry.Find(p.Task); len(swaps) > 0 {
		m := newMirror(p)
		ticks += int64(p.ActionCount() * (32 + 4*len(swaps)))
		swaps = slices.DeleteFunc(swaps, func(swap symmetry.Swap) bool { return !m.keeps(swap) })
	}
	return swaps, ticks
}

// canonicalize is [symmetry.Canonicalize], and tells of each swap that it applies.
func (a *aStar) canonicalize(state boolean.State, applied func(symmetry.Swap)) {
	for i := 0; i < len(a.swaps); i++ {
		changed, ticks := symmetry.Canonicalize(a.Task, a.swaps[i:i+1], state)
		if a.ticks += ticks / 2; changed {
			applied(a.swaps[i])
			i = max(i-2, -1)
		}
	}
}

// path returns the actions from the start to a state. Each swap on the way applies to all the
// actions before it too.
func (a *aStar) path(id states.ID) []sat.Var {
	path := states.Path(id, func(id states.ID) states.Edge { return a.node(id).via })
	if len(a.swaps) == 0 {
		return path
	}
	m, parent := newMirror(a.Problem), states.ID(0)
	for i, action := range slices.Clone(path) {
		// As in the search, the slots that no stored state holds keep their initial values.
		a.registry.Load(parent, a.state)
		copy(a.next, a.state)
		a.Apply(a.next, action)
		a.canonicalize(a.next, func(swap symmetry.Swap) {
			m.toggle(swap)
			for k := range path[:i+1] {
				path[k] = m.cheapest[string(m.describe(path[k]))]
			}
			m.toggle(swap)
		})
		parent, _ = a.registry.Add(a.next)
	}
	return path
}
