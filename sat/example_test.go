package sat_test

import (
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/strata-planner/strata/sat"
)

func ExampleWriteDimacs() {
	const x, y = sat.Var(0), sat.Var(1)
	clauses := [][]sat.Lit{{x.Pos(), y.Pos()}, {x.Neg()}}
	if err := sat.WriteDimacs(os.Stdout, 2, slices.Values(clauses)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p cnf 2 2
	// 1 2 0
	// -1 0
}

func ExampleReadAnswer() {
	answer, err := sat.ReadAnswer(strings.NewReader("s SATISFIABLE\nv -1 2 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Model)
	// Output: satisfiable [-1 2]
}
