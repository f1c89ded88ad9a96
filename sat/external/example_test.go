//go:build unix

package external_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/external"
)

// A real command is "kissat {cnf} {proof}". This one always gives the same
// model, which passes only while it satisfies the clauses.
func Example() {
	command, err := external.Parse("sh -c 'echo s SATISFIABLE; echo v -1 2 0' {cnf}")
	if err != nil {
		log.Fatal(err)
	}
	solver := command.New()
	defer solver.Close()
	const x, y = sat.Var(0), sat.Var(1)
	solver.Add(x.Pos(), y.Pos())
	status, err := solver.Solve(context.Background(), nil, sat.Unlimited)
	fmt.Println(status, err, solver.Value(y.Pos()))

	solver.Add(y.Neg())
	fmt.Println(solver.Solve(context.Background(), nil, sat.Unlimited))
	// Output:
	// satisfiable <nil> true
	// unknown the solver sh gave a model that falsifies clause 2
}

func ExampleParse() {
	_, err := external.Parse("kissat formula.cnf")
	fmt.Println(err)
	// Output: solver command "kissat formula.cnf": put {cnf} where the formula's file goes, as in 'kissat {cnf} {proof}'
}
