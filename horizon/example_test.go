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
