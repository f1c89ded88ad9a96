package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// A state is outpaced if the best plan is paceLead levels ahead of it, for a cost that is less
// by one part in paceMargin of that plan's.
const paceLead, paceMargin = 3, 20

// A pacer is the best plan, as it runs along in a sweep. Its states are kept whatever the quota,
// so that the sweep can branch off anywhere. The zero value has no plan.
type pacer struct {
	course    []sat.Var
	positions map[states.ID]int
	// reached holds, by level, the cost at which the plan first gets there.
	reached []int64
}

func (s *sweep) newPacer(best plan) pacer {
	state, past := slices.Clone(s.Initial), make(landmarks.Past, s.landmarks.Words())
	level := func() int32 {
		s.landmarks.Pass(past, state)
		return s.count(s.landmarks, past, state, s.needed)
	}
	front, cost := level(), best.cost/paceMargin
	reached := slices.Repeat([]int64{unaffordable}, int(front))
	for _, action := range best.actions {
		s.Apply(state, action)
		cost += s.cost(action)
		for now := level(); front > now; front-- {
			reached[front-1] = cost
		}
	}
	s.ticks += int64(len(best.actions)) * (s.applyTicks + int64(len(s.needed)/2))
	return pacer{best.actions, map[states.ID]int{0: 0}, reached}
}

func (p *pacer) outpaces(level int32, cost int64) bool {
	ahead := int(level - paceLead)
	return ahead >= 0 && ahead < len(p.reached) && p.reached[ahead] < cost
}

// after returns the plan's action in one of its states.
func (p *pacer) after(id states.ID) (action sat.Var, ok bool) {
	if at, ok := p.positions[id]; ok && at < len(p.course) {
		return p.course[at], true
	}
	return 0, false
}

// advance notes the plan's next state, and reports whether it is there for the first time.
func (p *pacer) advance(from, to states.ID) bool {
	_, seen := p.positions[to]
	if !seen {
		p.positions[to] = p.positions[from] + 1
	}
	return !seen
}
