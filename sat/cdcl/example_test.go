package cdcl_test

import (
	"context"
	"fmt"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
)

func Example() {
	rain, wet := sat.Var(0), sat.Var(1)
	solver := cdcl.New()
	solver.Add(rain.Neg(), wet.Pos())

	status, _ := solver.Solve(context.Background(), []sat.Lit{rain.Pos()}, sat.Unlimited)
	fmt.Println(status, solver.Value(wet.Pos()))
	status, _ = solver.Solve(context.Background(), []sat.Lit{rain.Pos(), wet.Neg()}, sat.Unlimited)
	fmt.Println(status, len(solver.Failed()))
	// Output:
	// satisfiable true
	// unsatisfiable 2
}
