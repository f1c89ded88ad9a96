package score

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

func ended(config, task string, status store.Status) store.Run {
	return store.Run{Key: store.Key{Config: config, Task: "d/" + task, Horizon: store.AnyHorizon}, Status: status, WallSeconds: 1}
}

func solved(config, task string, seconds, cost float64) store.Run {
	run := ended(config, task, store.Solved)
	run.Plans, run.PeakBytes = []store.Plan{{Seconds: seconds, Actions: int(cost), Cost: cost}}, int64(cost*cost)
	return run
}

func with(run store.Run, change func(*store.Run)) store.Run {
	change(&run)
	return run
}

func results(runs ...store.Run) *store.Results {
	r := &store.Results{Runs: runs}
	r.Limits.Seconds = 100
	r.Configs = []store.Config{
		{Name: "a"}, {Name: "b"}, {Name: "forall", Args: []string{"--encoding=forall"}},
		{Name: "certified", Args: []string{"--certificate", "c"}}, {Name: "bounded", Args: []string{"--max-horizon", "9"}},
	}
	for _, name := range []string{"1", "2", "3", "4", "5"} {
		r.Tasks = append(r.Tasks, suite.Task{Domain: "d", Problem: name})
	}
	return r
}

func wantClose(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestScoresAndRatios(t *testing.T) {
	g := NewGrid(results(
		solved("a", "1", 0.1, 10), solved("b", "1", 0.4, 5),
		solved("a", "2", 10, 8), solved("b", "2", 10, 16),
		ended("a", "3", store.Timeout), solved("b", "3", 100, 0),
		ended("a", "4", store.Unsolvable), ended("b", "4", store.Invalid),
		solved("a", "5", 1, 1),
	))
	wantClose(t, Totals{
		Tasks: 5, ByStatus: map[store.Status]float64{store.Solved: 3, store.Timeout: 1, store.Unsolvable: 1},
		PAR2: (0.1 + 10 + 200 + 1 + 1) / 5, Agile: 1 + 0.5 + 0 + 1 + 1, Quality: 0.5 + 1 + 1,
	}, g.Totals("a", g.Tasks))
	wantClose(t, 1+0.5+1, g.Totals("b", g.Tasks).Quality)

	c := g.Compare("a", "b", g.Tasks, 0)
	wantClose(t, []suite.Task{g.Tasks[3], g.Tasks[2]}, append(c.Won, c.Lost...))
	wantClose(t, Ratio{Tasks: 2, Mean: 0.5, Low: math.Pow(0.25, 0.75), High: math.Pow(0.25, 0.25)}, c.Time)
	wantClose(t, 1.0, c.Cost.Mean)
	long := g.Compare("a", "b", g.Tasks, 1)
	wantClose(t, []float64{1, 0.25, 0.5, 0.5}, []float64{long.Time.Mean, long.Memory.Mean, long.Actions.Mean, long.Cost.Mean})
}

func TestADisprovedAnswerSolvesNothing(t *testing.T) {
	r := results(ended("a", "1", store.Unsolvable), solved("b", "1", 2, 1))
	g := NewGrid(r)
	wantClose(t, Totals{Tasks: 1, ByStatus: map[store.Status]float64{Disproved: 1}, PAR2: 200}, g.Totals("a", g.Tasks))
	wantClose(t, store.Unsolvable, r.Runs[0].Status)
}

func TestSeedsAreAveraged(t *testing.T) {
	g := NewGrid(results(
		ended("a", "1", store.Timeout),
		with(solved("a", "1", 7, 1), func(r *store.Run) { r.Seed = 1 }),
		with(solved("a", "1", 3, 1), func(r *store.Run) { r.Seed = 2 }),
	))
	totals := g.Totals("a", g.Tasks)
	wantClose(t, []float64{2.0 / 3, 70, 7}, []float64{totals.Solved(), totals.PAR2, g.Typical("a", g.Tasks[0]).Seconds()})
}

func at(horizon int, run store.Run) store.Run {
	run.Horizon = horizon
	return run
}

func TestCountFormulas(t *testing.T) {
	got := CountFormulas(results(
		at(2, ended("a", "1", store.Refuted)), at(5, solved("a", "1", 1, 3)), solved("b", "1", 1, 3),
		at(5, with(ended("a", "1", store.Timeout), func(r *store.Run) { r.Seed = 1 })),
	), func(*store.Run) string { return "d" })
	wantClose(t, map[string]map[string]Formulas{"a": {"d": {Tried: 2, Satisfiable: 0.5, Unsatisfiable: 1}}}, got)
}

func TestAlarms(t *testing.T) {
	optimal := func(what string, cost float64) store.Run {
		return with(solved("a", "1", 1, cost), func(r *store.Run) { r.Optimal, r.Steps = what, new(int(cost)) })
	}
	refuted := func(horizon int) store.Run { return at(horizon, ended("a", "1", store.Refuted)) }
	plan := solved("b", "1", 1, 9)
	for i, c := range []struct {
		claim, witness store.Run
		want           string
	}{
		{ended("a", "1", store.Invalid), plan, "Invalid plan from a on d/1"},
		{ended("a", "1", store.Unsolvable), plan, "no plan, but there is one, from b on d/1"},
		{ended("a", "2", store.Unsolvable), plan, ""},
		{ended("a", "1", store.GaveUp), plan, ""},
		{ended("a", "1", store.Refuted), plan, ""},
		{refuted(9), plan, "one of 9 actions"},
		{refuted(8), plan, ""},
		{refuted(5), at(5, plan), "same encoding"},
		{refuted(4), at(5, plan), ""},
		{refuted(5), at(5, solved("forall", "1", 1, 9)), ""},
		{at(5, ended("certified", "1", store.Refuted)), at(5, plan), ""},
		{ended("bounded", "1", store.Refuted), plan, "one of 9 actions"},
		{ended("bounded", "1", store.Refuted), solved("b", "1", 1, 10), ""},
		{optimal("actions", 9), with(plan, func(r *store.Run) { r.Plans = append([]store.Plan{{Actions: 8, Cost: 20}}, r.Plans...) }), "a plan of 8"},
		{optimal("cost", 10), plan, "calls cost 10 optimal"},
		{optimal("actions", 10), plan, "calls 10 actions optimal"},
		{optimal("steps", 10), plan, "calls 10 steps optimal"},
		{optimal("cost", 9), plan, ""},
		{optimal("steps", 9), plan, ""},
		{optimal("", 10), plan, ""},
	} {
		got := strings.Join(Alarms(results(c.claim, c.witness)), "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}

func TestManyConfigurationsStillMeetEachPeer(t *testing.T) {
	r := results(solved("a", "1", 3, 1), solved("b", "1", 2, 1), ended("forall", "1", store.Timeout), solved("p", "1", 1, 1), solved("q", "1", 1, 1))
	r.Configs = append(r.Configs, store.Config{Name: "p", Peer: true}, store.Config{Name: "q", Peer: true})
	want := [][2]string{{"b", "a"}, {"b", "forall"}, {"b", "p"}, {"b", "q"}, {"a", "p"}, {"a", "q"}, {"forall", "p"}, {"forall", "q"}}
	wantClose(t, want, NewGrid(r).Pairs())
}

func TestAFixedHorizonDisprovesAndIsDisproved(t *testing.T) {
	r := results(ended("a", "1", store.Unsolvable), at(5, solved("b", "1", 1, 4)), at(5, ended("forall", "1", store.Refuted)))
	g := NewGrid(r)
	wantClose(t, map[store.Status]float64{Disproved: 1}, g.Totals("a", g.Tasks).ByStatus)
	wantClose(t, Formulas{Tried: 1}, CountFormulas(r, func(*store.Run) string { return "all" })["forall"]["all"])
}
