package backend_test

import (
	"errors"
	"os"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/solver/backend"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
	"github.com/strata-planner/strata/sat/gini"
)

// A knownTask has a plan of the given reference steps and none of fewer.
type knownTask struct {
	name  string
	task  *sas.Task
	steps int
}

// knownTasks returns the rows of small.tsv whose reference formula is small, or
// all that have one.
func knownTasks(t testing.TB, all bool) (tasks []knownTask) {
	for _, row := range testkit.Table(t, "small.tsv") {
		steps, known := row.Int("steps")
		if clauses, _ := row.Int("cnf_clauses"); known && (all || clauses < 15000) {
			tasks = append(tasks, knownTask{row.Name(), testkit.ReadSAS(t, row["sas"]), steps})
		}
	}
	if len(tasks) == 0 {
		t.Fatal("no row has steps")
	}
	return tasks
}

// available skips the test if the back end is not built in.
func available(t testing.TB, spec string) backend.Factory {
	t.Helper()
	factory, err := backend.Parse(spec)
	if errors.Is(err, errors.ErrUnsupported) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return factory
}

func backEndNamed(t *testing.T, name string) backend.Factory {
	switch name {
	case "gini":
		return func() (sat.Solver, error) { return gini.New(sattest.NewGiniDouble(cdcl.New())), nil }
	case "ipasir":
		return available(t, "ipasir:"+sattest.IpasirLibrary(t))
	case "exec":
		testkit.Peer(t, "cadical")
		return available(t, "exec:cadical {cnf} {proof}")
	}
	return available(t, name)
}

// Set STRATA_ALL_ROWS to run every row and not only the quick ones.
func TestBackEndsAgreeOnTheFewestSteps(t *testing.T) {
	tasks := knownTasks(t, os.Getenv("STRATA_ALL_ROWS") != "")
	for _, name := range []string{"builtin", "cadical", "ipasir", "gini", "exec"} {
		t.Run(name, func(t *testing.T) {
			options := portfolio.Defaults()
			options.NewSolver = backEndNamed(t, name)
			for _, known := range tasks {
				for _, options.Encoding = range []encode.Encoding{encode.Plain, encode.Forall} {
					for i, want := range []portfolio.Status{portfolio.NoPlanWithinHorizon, portfolio.Solved} {
						options.Horizon = known.steps - 1 + i
						result, err := portfolio.Run(t.Context(), known.task, options)
						if err != nil || result.Status != want {
							t.Errorf("%s, %v, horizon %d: got status %v, %v; want %v",
								known.name, options.Encoding, options.Horizon, result.Status, err, want)
						}
					}
				}
			}
			t.Logf("%d tasks", len(tasks))
		})
	}
}
