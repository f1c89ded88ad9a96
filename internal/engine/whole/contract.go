package whole

// This file holds a schedule, which may be a user's, to its contract.

import (
	"errors"
	"fmt"

	"github.com/strata-planner/strata/horizon"
)

// ErrSchedule marks a fault of a schedule. It is the start of the message.
var ErrSchedule = errors.New("the schedule")

func checkChoice(state horizon.State, chosen int) error {
	if chosen < state.Lower || chosen > state.Max {
		return fmt.Errorf("%w chose horizon %d, which is refuted or too long", ErrSchedule, chosen)
	}
	return nil
}

// checkEnd wants an answer of a schedule that has ended: a plan, or a refutation of
// the maximum and of each horizon that it picked.
func checkEnd(state horizon.State) error {
	if state.Solved != horizon.None {
		return nil
	}
	longest := 0
	for picked := range state.Effort {
		longest = max(longest, picked)
	}
	if longest < state.Lower && state.Max != horizon.None {
		longest = state.Max
	}
	if longest >= state.Lower {
		return fmt.Errorf("%w ended before horizon %d was decided", ErrSchedule, longest)
	}
	return nil
}
