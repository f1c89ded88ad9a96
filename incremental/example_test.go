package incremental_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func Example() {
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "floor", AxiomLayer: sas.NotDerived, Values: []string{"0", "1", "2"}}},
		Init:      []sas.Value{0},
		Goal:      []sas.Fact{{Var: 0, Value: 2}},
		Operators: []sas.Operator{
			{Name: "climb 0 1", Effects: []sas.Effect{{Var: 0, Old: 0, New: 1}}},
			{Name: "climb 1 2", Effects: []sas.Effect{{Var: 0, Old: 1, New: 2}}},
		},
	}
	ctx := context.Background()
	solver, err := incremental.New(ctx, task, incremental.Options{Encoding: encoder.Exists})
	if err != nil {
		log.Fatal(err)
	}
	for horizon := range 3 {
		status, err := solver.Solve(ctx, horizon, sat.Unlimited)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(horizon, status)
	}
	fmt.Println(solver.Steps())
	// Output:
	// 0 unsatisfiable
	// 1 unsatisfiable
	// 2 satisfiable
	// [[0] [1]]
}
