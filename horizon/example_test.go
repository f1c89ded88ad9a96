package horizon_test

import (
	"fmt"
	"log"

	"github.com/strata-planner/strata/horizon"
)

// Find the shortest horizon of a task that needs 6 steps.
func Example() {
	schedule, err := horizon.Parse("bisect")
	if err != nil {
		log.Fatal(err)
	}
	state := horizon.State{Max: horizon.None, Solved: horizon.None}
	var tried []int
	for next, ok := schedule.Next(state); ok; next, ok = schedule.Next(state) {
		tried = append(tried, next)
		if next >= 6 {
			state.Solved = next
		} else {
			state.Lower = next + 1
		}
	}
	fmt.Println(tried, state.Solved)
	// Output: [0 1 2 4 8 6 5] 6
}

// even tries the even horizons, and the maximum.
type even struct{}

func (even) Next(state horizon.State) (int, bool) {
	next := min(state.Lower+state.Lower%2, state.Max)
	return next, state.Solved == horizon.None && state.Lower <= state.Max
}

// Run a schedule of one's own on a task without a plan.
func ExampleSchedule() {
	var schedule horizon.Schedule = even{}
	state := horizon.State{Max: 5, Solved: horizon.None}
	for next, ok := schedule.Next(state); ok; next, ok = schedule.Next(state) {
		fmt.Println("refuted", next)
		state.Lower = next + 1
	}
	// Output:
	// refuted 0
	// refuted 2
	// refuted 4
	// refuted 5
}
