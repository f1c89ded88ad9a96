package planfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

const (
	ffProgress = "\nff: parsing domain file\ndomain 'D' defined\n ... done.\n\n" +
		"Cueing down from goal distance:    3 into depth [1]\n    2    [1][2]\n    0\n\n"
	ffSteps      = "ff: found legal plan as follows\n\nstep    0: MOVE A B\n        1: STEP\n        2: DROP C\n"
	ffStatistics = "     \n\ntime spent:    0.00 seconds instantiating 3 easy, 0 hard action templates\n    0.00 seconds total time\n"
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
	ffSteps,
	ffProgress + ffSteps + ffStatistics,
	ffProgress + ffSteps + "plan cost: 3.000000\n" + ffStatistics,
}

func TestSpellings(t *testing.T) {
	for _, text := range spellings {
		plan, err := Read("plan", []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if !slices.Equal(normalized(plan), []string{"move a b", "step", "drop c"}) {
			t.Errorf("%q reads as %q", text, plan.Actions)
		}
	}
}

func normalized(plan *Plan) (names []string) {
	for _, action := range plan.Actions {
		names = append(names, Normalize(action))
	}
	return names
}

func TestEmptyPlanOfFF(t *testing.T) {
	for _, text := range []string{
		"ff: goal can be simplified to TRUE. The empty plan solves it\n\n",
		"ff: found legal plan as follows\n\nstep \n" + ffStatistics,
		"ff: found legal plan as follows\nstep plan cost: 0.000000\n" + ffStatistics,
	} {
		if plan, err := Read("plan", []byte(ffProgress+text)); err != nil || len(plan.Actions) > 0 {
			t.Errorf("%q gives %v, %v", text, plan, err)
		}
	}
}

func TestCommaInAName(t *testing.T) {
	for _, text := range []string{"(visit cell-1,2)", "((visit cell-1,2))", "visit cell-1,2"} {
		plan, err := Read("plan", []byte(text))
		if err != nil || !slices.Equal(normalized(plan), []string{"visit cell-1,2"}) {
			t.Errorf("%q: got %v, %v", text, plan, err)
		}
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
		"(a)\n[b]\n(c)":            "plan:2:1: expected a duration",
		"(a) [drop 1]":             "plan:1:5: expected a duration",
		"(a ; see :-)\n b)":        `plan:2:3: expected an action, found ")"`,
		ffProgress + "problem proven unsolvable.": "plan:1:1: this is FF's output, but it holds no plan",
		ffSteps + ffStatistics + ffSteps:          "plan:10:1: FF's output holds a second plan",
		"(a)\n" + ffSteps:                         "plan:1:1: this step stands outside the plan",
		ffSteps + ffStatistics + " 3: A":          "plan:10:1: this step stands outside the plan",
		"Plan: (a)":                               "plan:1:1: expected an action such as",
		"\x00\x01":                                "plan:1:1: expected an action, found",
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
		file, err := Read("plan", Format(Actions(task, cheapest), big.NewRat(want, 1), false))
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

// namedTask has an operator of each name, which is always applicable.
func namedTask(names ...string) *sas.Task {
	task := &sas.Task{}
	for _, name := range names {
		task.Operators = append(task.Operators, sas.Operator{Name: name})
	}
	return task
}

func TestNamesArePrintedAsTheyStand(t *testing.T) {
	for name, want := range map[string]string{
		"Move\u2003A  B": "(move a b)",
		"move(a,b)":      "(move(a,b))",
		"move (a) b":     "(move (a) b)",
		"(move a b)":     "((move a b))",
		"wait; go":       "(wait; go)",
		"step 1) go":     "(step 1%29 go)",
		"(a) (b)":        "(%28a%29 %28b%29)",
	} {
		if got := Actions(namedTask(name), sas.Plan{0})[0]; got != want {
			t.Errorf("%q prints as %s, want %s", name, got, want)
		}
	}
}

func TestEveryShortNameReadsBack(t *testing.T) {
	names := []string{""}
	for i := 0; len(names[i]) < 5; i++ {
		for _, char := range "a ();,[" {
			names = append(names, names[i]+string(char))
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" || name != strings.Join(strings.Fields(name), " ") })
	task := namedTask(names...)
	all := make(sas.Plan, len(names))
	for i, name := range names {
		all[i] = i
		checkReadsBack(t, name)
	}
	file, err := Read("plan", Format(Actions(task, all), new(big.Rat), true))
	if err != nil {
		t.Fatal(err)
	}
	if plan, err := Match(t.Context(), task, file.Actions); err != nil || !slices.Equal(plan, all) {
		t.Errorf("the names do not lead back to their operators: %v", err)
	}
}

func TestMatchTellsSimilarNamesApart(t *testing.T) {
	task := namedTask("f(a) b", "f(a b)", "move a b", "drop(c)")
	plan, err := Match(t.Context(), task, []string{"(f(a b))", "f(a) b", "MOVE(a,b)", "(drop c)"})
	if err != nil || !slices.Equal(plan, sas.Plan{1, 0, 2, 3}) {
		t.Errorf("got %v, %v", plan, err)
	}
	_, err = Match(t.Context(), task, []string{"(f a b)"})
	if want := "step 1: the task has no operator (f a b); write (f(a b)) or (f(a) b)"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestLimitOfReadings(t *testing.T) {
	for count, wantError := range map[int]bool{maxReadings: false, maxReadings + 1: true} {
		task := &sas.Task{
			Variables: []sas.Variable{{AxiomLayer: sas.NotDerived, Values: make([]string, count)}},
			Init:      []sas.Value{0},
		}
		for value := range sas.Value(count) {
			task.Operators = append(task.Operators, sas.Operator{Name: "set", Effects: []sas.Effect{{Old: sas.Any, New: value}}})
		}
		if _, err := Match(t.Context(), task, []string{"set"}); (err != nil) != wantError || errors.Is(err, errors.ErrUnsupported) != wantError {
			t.Errorf("%d meanings give the error %v", count, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if name := tidy(string(text)); name != "" {
			checkReadsBack(t, name)
		}
		plan, err := Read("plan", text)
		if err != nil {
			if fault, ok := errors.AsType[*source.Diagnostic](err); !ok || fault.Line < 1 || fault.Error() == "" {
				t.Fatalf("an error without a line: %v", err)
			}
			return
		}
		for _, name := range normalized(plan) {
			checkReadsBack(t, name)
		}
	})
}

// checkReadsBack prints an operator's name twice, as the first action of a file
// is special: it might open a list.
func checkReadsBack(t *testing.T, name string) {
	t.Helper()
	actions := Actions(namedTask(name), sas.Plan{0, 0})
	if file, err := Read("plan", Format(actions, big.NewRat(2, 1), true)); err != nil || !slices.Equal(file.Actions, actions) {
		t.Fatalf("%q reads back as %v, %v", name, file, err)
	}
}
