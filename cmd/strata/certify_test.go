package main

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/prove"
	"github.com/strata-planner/strata/sas"
)

// unsoundMain is the command with a fault planted in its search: it takes the
// first two goals to exclude each other.
func unsoundMain() {
	sound := prove.FindFacts
	prove.FindFacts = func(ctx context.Context, task *sas.Task) (cert.Facts, error) {
		facts, err := sound(ctx, task)
		var mutex []cert.Atom
		for _, goal := range task.Goal[:2] {
			atom := cert.Atom(goal.Value)
			for _, earlier := range task.Variables[:goal.Var] {
				atom += cert.Atom(len(earlier.Values))
			}
			mutex = append(mutex, atom)
		}
		slices.Sort(mutex)
		facts.Mutexes = append(facts.Mutexes, mutex)
		return facts, err
	}
	main()
}
