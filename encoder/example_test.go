package encoder_test

import (
	"context"
	"log"
	"os"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// The reference formula for switching a lamp on in one step. Variable 1 is the
// operator, 3 and 4 say that the lamp is off before and after, and 5 and 6 on.
func ExampleNewFormula() {
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "lamp", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
		Init:      []sas.Value{0},
		Goal:      []sas.Fact{{Var: 0, Value: 1}},
		Operators: []sas.Operator{{Name: "switch-on", Effects: []sas.Effect{{Var: 0, Old: 0, New: 1}}, Cost: 1}},
	}
	formula, err := encoder.NewFormula(context.Background(), task, encoder.Reference, 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := sat.WriteDimacs(os.Stdout, formula.Variables(), formula.Clauses()); err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// p cnf 6 12
	// 3 0
	// -5 0
	// -4 0
	// 6 0
	// -1 3 0
	// -1 -5 0
	// -1 -4 0
	// -1 6 0
	// 3 -4 0
	// 5 -6 1 0
	// -3 4 1 0
	// -5 6 0
}
