package explicit

import (
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/pdb"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// samplesPerDoubling is about how many states the tables hear of while a search doubles.
const samplesPerDoubling = 128

// A space is what both searches need. It starts with the start state as state 0.
type space struct {
	view
	registry  *states.Registry
	generator *states.Generator
	// Either heuristic may be nil.
	lmCut  *relaxed.LMCut
	tables *pdb.Builder

	state, next            boolean.State
	actions                []int32
	changes                []sat.Lit
	expansions, nextSample int
	ticks                  engine.Ticks
}

func newSpace(v view, withLMCut, keepZones bool) space {
	s := space{view: v, registry: v.Packer().NewRegistry(), generator: v.Successors(), state: slices.Clone(v.Initial), next: slices.Clone(v.Initial)}
	if withLMCut && v.hasZones() {
		s.lmCut = v.Relaxed().NewLMCut(v.Goal, keepZones)
	}
	s.registry.Add(v.Initial)
	return s
}

// work returns the ticks since they were last set to 0.
func (s *space) work() engine.Ticks {
	if s.ticks += s.registry.Work(); s.lmCut != nil {
		s.ticks += s.lmCut.Work()
	}
	if s.tables != nil {
		s.ticks += s.tables.Work()
	}
	return s.ticks
}

func (s *space) bytes() int64 {
	if s.lmCut == nil {
		return s.registry.Bytes()
	}
	return s.registry.Bytes() + s.lmCut.Bytes()
}

// applicable returns the places of the actions of the loaded state, until the next call.
func (s *space) applicable() []int32 {
	if s.expansions++; s.expansions > s.nextSample && s.tables != nil {
		s.tables.Sample(s.state)
		s.nextSample = s.expansions + s.expansions/samplesPerDoubling
	}
	var ticks engine.Ticks
	s.actions, ticks = s.generator.AppendApplicable(s.actions[:0], s.state)
	s.ticks += ticks
	return s.actions
}

// lookUp returns what the tables give the loaded state.
func (s *space) lookUp() int64 {
	if s.tables == nil {
		return 0
	}
	return s.tables.Focus(s.state)
}

// lookAfter returns what they give a successor, once the loaded state was looked up.
func (s *space) lookAfter(action sat.Var) int64 {
	if !s.hasTables() {
		return 0
	}
	s.changes = s.AppendChanges(s.changes[:0], s.state, action)
	return s.tables.After(s.changes)
}

func (s *space) hasTables() bool { return s.tables != nil && s.tables.Sums() > 0 }
