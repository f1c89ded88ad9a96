package planfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

var spellings = []string{
	"(move a b)\n(step)\n(drop c)\n; cost = 3 (unit cost)\n",
	"  ( MOVE  A\tB )(Step ) ; (not this)\n\n(drop ; nor this\n c)",
	"# a plan\n// in two styles\n(move a b), (step), (drop c)",
	"0 : (move a b)\n1 : (step)\n2 : (drop c)\n",
	"0.000: (move a b) [1.000]\n10.0: (drop c) [D:1.00; C:0.10]\n9.5:(step)[1]",
	"1. (move a b)\n2) (step)\n3 (drop c)",
	"STEP 0: move(a,b) step()\nSTEP 1: drop(c)\n",
	"STEP 0.9: move(a, b)\nSTEP 0.10: step()\nSTEP 1: drop(c)\n",
	"step    0: MOVE A B\n        1: STEP\n        2: DROP C\n",
	"move a b (1)\nstep  (0)\ndrop c (12)\n",
	"((move a b) (step) (drop c))",
	"; a list\n(\n  (move a b)\n  (step)\n  (drop c)\n)\n",
	"(move(a,b))\nstep\n(drop(c))",
}

func TestSpellings(t *testing.T) {
	for _, text := range spellings {
		plan, err := Read("plan", []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if !slices.Equal(plan.Actions, []string{"move a b", "step", "drop c"}) {
			t.Errorf("%q reads as %q", text, plan.Actions)
		}
	}
}

func TestCommaInAName(t *testing.T) {
	plan, err := Read("plan", []byte("(visit cell-1,2)"))
	if err != nil || !slices.Equal(plan.Actions, []string{"visit cell-1,2"}) {
		t.Errorf("got %v, %v", plan, err)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"(a)\n(move a b\n(drop c)": "plan:2:1: this bracket is not closed",
		"(a) (move a":              "plan:1:5: this bracket is not closed",
		"\n((a) (b)":               "plan:2:1: this bracket is not closed",
		"(a))":                     `plan:1:4: expected an action, found ")"`,
		"\n\n ( )":                 "plan:3:2: the action has no name",
		"(a) [1":                   "plan:1:5: expected a duration",
		"[(a), (b)]":               "plan:1:1: expected a duration",
		"Plan: (a)":                "plan:1:1: expected an action such as",
		"\x00\x01":                 "plan:1:1: expected an action, found",
	} {
		if _, err := Read("plan", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPlacesFollowTimeStamps(t *testing.T) {
	plan, err := Read("plan", []byte("2: (late)\n1:  (early)\n"))
	if err != nil {
		t.Fatal(err)
	}
	if got := plan.At(0, "wrong"); got.Line != 2 || got.Column != 5 || got.Width != len("(early)") {
		t.Errorf("the first action is at %+v", got)
	}
}

func TestMatchPicksAmongRepeatedNames(t *testing.T) {
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: true, Axioms: true, Costs: true})
		for i := range task.Operators {
			task.Operators[i].Name = fmt.Sprintf("Op %d", i%3)
		}
		cheapest, want, solvable := testkit.CheapestPlan(task)
		if !solvable {
			continue
		}
		file, err := Read("plan", Format(Actions(task, cheapest), want, false))
		if err != nil {
			t.Fatal(err)
		}
		plan, err := Match(t.Context(), task, file.Actions)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := task.Replay(plan); got != want || err != nil {
			t.Fatalf("seed %d: cost %d, %v; want %d", seed, got, err, want)
		}
	}
}

func TestMatchStopsAtTheFirstFault(t *testing.T) {
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "lamp", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
		Init:      []sas.Value{0},
		Operators: []sas.Operator{{Name: "light lamp", Effects: []sas.Effect{{Old: 0, New: 1}}}},
	}
	_, err := Match(t.Context(), task, []string{"light lamp", "lihgt lamp"})
	if want := `step 2: the task has no operator (lihgt lamp); did you mean "light lamp"?`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	plan, err := Match(t.Context(), task, []string{"light lamp", "light lamp", "unknown"})
	if err != nil || len(plan) != 2 {
		t.Errorf("got %v, %v; want the steps up to the one that is not applicable", plan, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		plan, err := Read("plan", text)
		if err != nil {
			if fault, ok := errors.AsType[*source.Diagnostic](err); !ok || fault.Line < 1 || fault.Error() == "" {
				t.Fatalf("an error without a line: %v", err)
			}
			return
		}
		var actions []string
		for _, action := range plan.Actions {
			actions = append(actions, "("+action+")")
		}
		again, err := Read("plan", Format(actions, 0, true))
		if err != nil || !slices.Equal(again.Actions, plan.Actions) {
			t.Fatalf("%q is written and read as %v, %v", plan.Actions, again, err)
		}
	})
}
