package decoder_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

var lamp = &sas.Task{
	Variables: []sas.Variable{{Name: "lamp", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
	Init:      []sas.Value{0},
	Goal:      []sas.Fact{{Var: 0, Value: 1}},
	Operators: []sas.Operator{{Name: "switch on", Effects: []sas.Effect{{Var: 0, Old: 0, New: 1}}}},
}

func ExampleDecode() {
	formula, err := encoder.NewFormula(context.Background(), lamp, encoder.Reference, 1)
	if err != nil {
		log.Fatal(err)
	}
	answer, err := sat.ReadAnswer(strings.NewReader("s SATISFIABLE\nv 1 -2 3 -4 -5 6 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	plan, err := decoder.Decode(lamp, formula, answer.Model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lamp.Operators[plan[0]].Name)
	// Output: switch on
}

func TestDecode(t *testing.T) {
	formula, err := encoder.NewFormula(t.Context(), lamp, encoder.Reference, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		model []int
		want  string
	}{
		{[]int{6, -5, -4, 3, 1, 1}, "[0]"},
		{[]int{1, 2, 3, -4, -5, 6, sat.MaxVars}, "[0]"},
		{[]int{1, 3, -4, -5, 6, 2, -2}, "it holds both 2 and -2"},
		{[]int{-1, 3, -4, -5, 6}, "clause 10 (-3 4 1) has no true literal"},
		{[]int{1, 3, -4, 6}, "clause 2 (-5) has no true literal"},
		{nil, "clause 1 (3) has no true literal"},
	} {
		plan, err := decoder.Decode(lamp, formula, sattest.Lits(c.model...))
		got := fmt.Sprint(plan)
		if rejected, ok := errors.AsType[*decoder.ModelError](err); ok {
			got = rejected.Cause
		}
		if got != c.want {
			t.Errorf("%v: got %s (%v), want %s", c.model, got, err, c.want)
		}
	}
}

// oneClause is a wrong encoding: its models have no operators.
type oneClause []sat.Lit

func (c oneClause) Clauses() iter.Seq[[]sat.Lit] { return slices.Values([][]sat.Lit{c}) }

func (oneClause) Steps(func(sat.Lit) bool) [][]int { return nil }

func TestLongClauseIsAbridged(t *testing.T) {
	_, err := decoder.Decode(lamp, oneClause(sattest.Lits(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)), nil)
	if want := "not a model: clause 1 (1 2 3 4 5 6 7 8 9 10 and 2 more) has no true literal"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestModelOfAWrongEncodingIsNoPlan(t *testing.T) {
	plan, err := decoder.Decode(lamp, oneClause(sattest.Lits(1)), sattest.Lits(1))
	if _, ok := errors.AsType[*decoder.ReplayError](err); !ok || plan != nil {
		t.Errorf("got %v, %v", plan, err)
	}
}

func TestCheck(t *testing.T) {
	if plan, err := decoder.Check(lamp, [][]int{{}, {0}, nil}); err != nil || !slices.Equal(plan, sas.Plan{0}) {
		t.Errorf("empty steps: got %v, %v", plan, err)
	}
	_, err := decoder.Check(lamp, [][]int{{0}, {0}})
	if cause, ok := errors.AsType[*sas.PlanError](err); !ok || cause.Step != 1 {
		t.Errorf("an operator that is not applicable: got %v", err)
	}
	for _, operator := range []int{-1, 1} {
		_, err := decoder.Check(lamp, [][]int{{operator}})
		if _, ok := errors.AsType[*decoder.ReplayError](err); !ok {
			t.Errorf("operator %d: got %v", operator, err)
		}
	}
	solved := *lamp
	solved.Init = []sas.Value{1}
	if plan, err := decoder.Check(&solved, nil); err != nil || plan == nil || len(plan) > 0 {
		t.Errorf("a goal that holds at the start: got %#v, %v", plan, err)
	}
}
