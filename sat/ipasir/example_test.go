//go:build ipasir && cgo && unix

package ipasir_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/ipasir"
)

func Example() {
	library, err := ipasir.Open("./libsolver.so")
	if err != nil {
		log.Fatal(err)
	}
	solver, err := library.New()
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()
	const x, y = sat.Var(0), sat.Var(1)
	solver.Add(x.Pos(), y.Pos())
	status, err := solver.Solve(context.Background(), []sat.Lit{x.Neg()}, sat.Unlimited)
	fmt.Println(status, err, solver.Value(y.Pos()))
}
