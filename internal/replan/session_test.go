package replan_test

import (
	"errors"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/replan"
	"github.com/strata-planner/strata/internal/testkit"
)

func TestAKindOfChangeIsDearOnlyOnce(t *testing.T) {
	var files []syntax.File
	for _, name := range []string{"domain", "p01"} {
		text, err := os.ReadFile("../../testdata/tasks/courier/" + name + ".pddl")
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, syntax.File{Name: name, Text: text})
	}
	task, _ := syntax.Parse(t.Context(), files...)
	w, session, ctx := &replan.Lifted{Present: task}, &replan.Session{}, t.Context()
	set := func(truth, falsehood []string) func() error {
		return func() error { return w.Set(ctx, truth, falsehood) }
	}
	one := func(atom string) []string { return []string{atom} }
	for _, step := range []struct {
		name       string
		change     func() error
		groundings int
		compiles   bool
	}{
		{"the start", set(nil, nil), 1, true},
		{"an action", func() error { _, err := w.Execute(ctx, one("(drive van depot shop)")); return err }, 1, false},
		{"a move from outside", set(one("(parked van home)"), one("(parked van shop)")), 1, false},
		{"a new goal", func() error { return w.SetGoal(ctx, "(lies book depot)") }, 1, false},
		{"a road closes", set(nil, one("(road shop home)")), 2, true},
		{"another closes, and that opens", set(one("(road shop home)"), one("(road depot shop)")), 2, false},
		{"a new road", set(one("(road home home)"), nil), 3, true},
		{"another new road", set(one("(road depot depot)"), nil), 3, false},
		{"a broken mutex", set(one("(lies book home)"), nil), 4, true},
		{"broken again", set(one("(lies book depot)"), nil), 4, false},
	} {
		compilations, err := session.Compilations, step.change()
		base, present, groundErr := w.Ground(ctx, nil)
		if err = errors.Join(err, groundErr); err == nil {
			_, _, err = session.Problem(ctx, base, present, nil)
		}
		if compiled := session.Compilations > compilations; err != nil || w.Groundings != step.groundings || compiled != step.compiles {
			t.Fatalf("%s: %d groundings, compiled %t, error %v; want %d and %t", step.name, w.Groundings, compiled, err, step.groundings, step.compiles)
		}
	}
}

func TestRecallingAPlanAgreesWithLookingItUp(t *testing.T) {
	base := testkit.Tower(3, 1)
	for i := range base.Operators {
		base.Operators[i].Name = "move " + strconv.Itoa(i/3)
	}
	var session replan.Session
	if _, _, err := session.Problem(t.Context(), base, base, nil); err != nil {
		t.Fatal(err)
	}
	session.Remember([]int{4, 0, 5, len(base.Operators) - 1})
	last := planfile.Name(base.Operators[len(base.Operators)-1].Name)
	for _, actions := range [][]string{{"(move 1)", "(move 0)", last}, {"(move 1)", "(move 2)", "(fly)"}} {
		got, want := session.Recall(actions), session.Operators(actions)
		if !slices.EqualFunc(got, want, slices.Equal) || !slices.Equal(got[0], []int{3, 4, 5}) {
			t.Errorf("%v: got %v, want %v", actions, got, want)
		}
	}
}
