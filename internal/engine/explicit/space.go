package explicit

import (
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
)

// A space is what both searches need. It starts with the start state as state 0.
type space struct {
	*engine.Problem
	registry    *states.Registry
	generator   *states.Generator
	lmCut       *relaxed.LMCut
	state, next boolean.State
	actions     []int32
	ticks       engine.Ticks
}

func newSpace(p *engine.Problem, keepZones bool) space {
	s := space{
		Problem: p, registry: p.Packer().NewRegistry(), generator: p.Successors(), lmCut: p.Relaxed().NewLMCut(p.Goal, keepZones),
		state: slices.Clone(p.Initial), next: slices.Clone(p.Initial),
	}
	s.registry.Add(p.Initial)
	return s
}

// work returns the ticks since they were last set to 0.
func (s *space) work() engine.Ticks {
	s.ticks += s.registry.Work() + s.lmCut.Work()
	return s.ticks
}

func (s *space) bytes() int64 { return s.registry.Bytes() + s.lmCut.Bytes() }

// applicable returns the places of the actions of the loaded state, until the next call.
func (s *space) applicable() []int32 {
	var ticks engine.Ticks
	s.actions, ticks = s.generator.AppendApplicable(s.actions[:0], s.state)
	s.ticks += ticks
	return s.actions
}
