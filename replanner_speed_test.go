package strata_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// A replan is held against a fresh run from the same state, which need not read the files.
type comparison struct{ speedUps, kept []float64 }

const (
	fastestFresh, slowestFresh = 100 * time.Millisecond, 3 * time.Second
	executedActions            = 3
)

func timedPlan(b *testing.B, plan func(context.Context, strata.Options) (strata.Result, error)) (strata.Result, time.Duration) {
	ctx, cancel := context.WithTimeout(b.Context(), slowestFresh)
	defer cancel()
	started := time.Now()
	result, _ := plan(ctx, strata.Options{}) // a time-out shows in the status
	return result, time.Since(started)
}

func (c *comparison) add(b *testing.B, name string, r *strata.Replanner, rest []string) {
	fresh, freshTime := timedPlan(b, r.Task().Plan)
	if fresh.Status != strata.Solved {
		return
	}
	again, againTime := timedPlan(b, r.Plan)
	left := slices.Clone(again.Plan)
	for _, action := range rest {
		if at := slices.Index(left, action); at >= 0 {
			left = slices.Delete(left, at, at+1)
		}
	}
	kept := float64(len(again.Plan)-len(left)) / float64(max(len(rest), 1))
	c.speedUps, c.kept = append(c.speedUps, float64(freshTime)/float64(againTime)), append(c.kept, kept)
	b.Logf("%s: %v fresh, %v by %s, keeps %.2f", name, freshTime, againTime, again.Engine, kept)
}

func percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)*percent/100]
}

// BenchmarkReplanning takes the tasks of the suite whose fresh run is neither fast nor slow. It
// executes a few actions of the plan and a random one, and later asks for a new goal: half
// of the atoms that a random walk changes.
func BenchmarkReplanning(b *testing.B) {
	for b.Loop() {
		var surprise, newGoal comparison
		for _, row := range testkit.Table(b, "suite.tsv") {
			task, err := strata.Load(b.Context(), row["domain"], row["problem"])
			if err != nil {
				b.Fatal(err)
			}
			r, random := strata.NewReplanner(task), rand.New(rand.NewPCG(0, 0))
			if fresh, took := timedPlan(b, task.Plan); took < fastestFresh || fresh.Status != strata.Solved {
				continue
			}
			first, _ := timedPlan(b, r.Plan)
			if len(first.Plan) <= executedActions || r.Execute(b.Context(), first.Plan[:executedActions]) != nil {
				continue
			}
			if actions, _ := randomWalk(b, r, 1, random); r.Execute(b.Context(), actions) == nil {
				surprise.add(b, row.Name(), r, first.Plan[executedActions:])
			}
			if _, atoms := randomWalk(b, r, len(first.Plan), random); r.SetGoal(b.Context(), "(and "+strings.Join(atoms[:(len(atoms)+1)/2], " ")+")") == nil {
				newGoal.add(b, row.Name()+", new goal", r, nil)
			}
		}
		b.ReportMetric(float64(len(surprise.kept)), "tasks")
		for name, value := range map[string]float64{
			"median-speed-up": percentile(surprise.speedUps, 50), "worst-5%-speed-up": percentile(surprise.speedUps, 5),
			"median-kept": percentile(surprise.kept, 50), "worst-5%-kept": percentile(surprise.kept, 5),
			"goal-median-speed-up": percentile(newGoal.speedUps, 50), "goal-worst-5%-speed-up": percentile(newGoal.speedUps, 5),
		} {
			b.ReportMetric(value, name)
		}
	}
}

// randomWalk returns its actions from the present state, and the atoms that it makes true, shuffled.
func randomWalk(b *testing.B, r *strata.Replanner, length int, random *rand.Rand) (actions, atoms []string) {
	task, err := r.Task().Ground(b.Context(), nil)
	if err != nil {
		b.Fatal(err)
	}
	executor := sas.NewExecutor(task)
	state, walk := executor.Initial(), sas.Plan{}
	for len(walk) < length {
		chosen, choices := -1, 0
		for i := range task.Operators {
			if task.Operators[i].Applicable(state) {
				if choices++; random.IntN(choices) == 0 {
					chosen = i
				}
			}
		}
		if chosen < 0 {
			break
		}
		state, walk = executor.Apply(state, chosen), append(walk, chosen)
	}
	for _, v := range random.Perm(len(state)) {
		if name, isAtom := strings.CutPrefix(task.Variables[v].Values[state[v]], "Atom "); isAtom && state[v] != task.Init[v] && !task.Variables[v].Derived() {
			atoms = append(atoms, "("+planfile.Normalize(name)+")")
		}
	}
	return planfile.Actions(task, walk), atoms
}
