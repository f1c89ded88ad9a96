package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// dropTicks caps one attempt at dropping actions, which is quadratic in the plan.
const dropTicks = 1 << 20

// drop leaves out one action after another, each with the later ones that no
// longer apply, wherever the goal is still reached (Nakhost and Müller, 2010).
// A plan too long for one attempt is entered at random.
func (w *worker) drop(p plan) plan {
	actions, state := slices.Clone(p.actions), slices.Clone(w.Initial)
	from, limit := 0, w.ticks+dropTicks
	if n := int64(len(actions)); n*n*w.applyTicks/2 > dropTicks {
		from = w.random.IntN(len(actions))
	}
	var trial boolean.State
	var kept []sat.Var
	for i := 0; i < len(actions) && w.ticks < limit; {
		if i >= from {
			trial, kept = append(trial[:0], state...), kept[:0]
			for _, action := range actions[i+1:] {
				if w.HoldAll(trial, w.Conditions(action)) {
					w.Apply(trial, action)
					kept = append(kept, action)
				}
			}
			w.ticks += int64(len(state)/32+len(actions)-i)/2 + int64(len(kept))*w.applyTicks
			if w.HoldAll(trial, w.Goal) {
				actions = append(actions[:i], kept...)
				continue
			}
		}
		w.Apply(state, actions[i])
		i++
	}
	return w.price(actions)
}
