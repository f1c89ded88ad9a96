// Package schedulecheck holds a schedule, which may be a user's, to its contract.
package schedulecheck

import (
	"errors"
	"fmt"

	"github.com/strata-planner/strata/horizon"
)

// Err marks a fault of a schedule. It is the start of the message.
var Err = errors.New("the schedule")

// Choice checks a horizon that a schedule has picked.
func Choice(state horizon.State, chosen int) error {
	if chosen < state.Lower || chosen > state.Max {
		return fmt.Errorf("%w chose horizon %d, which is refuted or too long", Err, chosen)
	}
	return nil
}

// End checks that a schedule that has ended leaves an answer: a plan, or a
// refutation of each horizon that it picked.
func End(state horizon.State) error {
	if state.Solved != horizon.None {
		return nil
	}
	longest := 0
	for picked := range state.Effort {
		longest = max(longest, picked)
	}
	if longest >= state.Lower {
		return fmt.Errorf("%w ended before horizon %d was decided", Err, longest)
	}
	return nil
}
