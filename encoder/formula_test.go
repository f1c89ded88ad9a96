package encoder_test

import (
	"errors"
	"math"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

var named = map[string]encoder.Encoding{
	"exists": encoder.Exists, "forall": encoder.Forall, "sequential": encoder.Sequential, "reference": encoder.Reference,
}

func TestNames(t *testing.T) {
	for name, want := range named {
		if got, err := encoder.ParseEncoding(name); got != want || err != nil || want.String() != name {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
	}
	for _, name := range []string{"", "default", "exist"} {
		if got, err := encoder.ParseEncoding(name); err == nil {
			t.Errorf("%q is read as %v", name, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	task := testkit.RandomTask(1, testkit.Features{})
	for name, encoding := range named {
		for _, horizon := range []int{-1, sat.MaxVars, math.MaxInt} {
			if _, err := encoder.NewFormula(t.Context(), task, encoding, horizon); !errors.Is(err, encoder.ErrHorizon) {
				t.Errorf("%s, horizon %d: got %v", name, horizon, err)
			}
		}
		if _, err := encoder.NewFormula(t.Context(), &sas.Task{Goal: []sas.Fact{{Var: 1}}}, encoding, 1); err == nil {
			t.Errorf("%s: an ill-formed task is accepted", name)
		}
	}
	if _, err := encoder.NewFormula(t.Context(), task, 99, 1); err == nil {
		t.Error("an unknown encoding is accepted")
	}
}
