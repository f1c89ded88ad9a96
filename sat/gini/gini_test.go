package gini_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
	"github.com/strata-planner/strata/sat/gini"
	"github.com/strata-planner/strata/sat/internal/leaktest"
)

// newInstance stands for New of github.com/go-air/gini.
func newInstance() *sattest.GiniDouble { return sattest.NewGiniDouble(cdcl.New()) }

// An instance that already has a clause gets more through the adapter, and one
// that ties the two together.
func Example() {
	g := newInstance()
	mine := g.Lit()
	g.Add(mine)
	g.Add(0)

	solver := gini.New(g)
	const x, y = sat.Var(0), sat.Var(1)
	solver.Add(x.Pos(), y.Pos())

	g.Add(mine ^ 1)
	g.Add(solver.Lit(x.Neg()))
	g.Add(0)

	status, err := solver.Solve(context.Background(), nil, sat.Unlimited)
	fmt.Println(status, err, solver.Value(x.Pos()), solver.Value(y.Pos()))
	// Output: satisfiable <nil> false true
}

func TestConformance(t *testing.T) {
	sattest.Run(t, func() (sat.Solver, error) {
		// The instance is in use, so that its numbers are not the adapter's.
		g := newInstance()
		g.Add(g.Lit() ^ 1)
		g.Add(0)
		return gini.New(g), nil
	}, sattest.Options{Sequences: 1000})
}

func TestCancellingLeaksNothing(t *testing.T) {
	leaktest.Solver(t, func() (sat.Solver, error) { return gini.New(newInstance()), nil })
}

func TestValueOfAVariableThatGiniNeverSaw(t *testing.T) {
	solver := gini.New(newInstance())
	lit := sat.Var(5).Pos()
	solver.Lit(lit)
	if status, err := solver.Solve(t.Context(), nil, sat.Unlimited); status != sat.Satisfiable || solver.Value(lit) {
		t.Errorf("got %v, %v", status, err)
	}
}
