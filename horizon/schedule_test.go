package horizon

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func mustParse(t *testing.T, spec string) Schedule {
	t.Helper()
	schedule, err := Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	return schedule
}

// simulate runs a search in which every horizon takes the given number of
// slices to decide, and those from shortest on have a plan.
func simulate(t *testing.T, schedule Schedule, shortest, longest int, cost int64) (tried []int, state State) {
	t.Helper()
	state = State{Max: longest, Solved: None, Effort: map[int]int64{}}
	for {
		horizon, ok := schedule.Next(state)
		if !ok {
			return tried, state
		}
		if horizon < state.Lower || horizon > state.Max || horizon >= state.Solved || len(tried) > 1e5 {
			t.Fatalf("%v picks %d in %+v, after %d slices", schedule, horizon, state, len(tried))
		}
		tried = append(tried, horizon)
		state.Effort[horizon]++
		switch {
		case state.Effort[horizon] < cost:
		case horizon >= shortest:
			state.Solved = horizon
		default:
			state.Lower = horizon + 1
		}
	}
}

func TestOrderOfHorizons(t *testing.T) {
	for _, test := range []struct {
		spec              string
		shortest, longest int
		cost              int64
		want              []int
	}{
		{"linear", 3, None, 1, []int{0, 1, 2, 3}},
		{"linear:1", 1, None, 2, []int{0, 0, 1, 1}},
		{"linear:5", 99, 12, 1, []int{0, 5, 10, 12}},
		{"geometric", 20, None, 1, []int{0, 1, 2, 3, 4, 6, 8, 11, 16, 22}},
		{"geometric:3", 99, 30, 1, []int{0, 1, 3, 9, 27, 30}},
		{"geometric:1.0000000001", 4, None, 1, []int{0, 1, 2, 3, 4}},
		{"geometric:1e300", None, None, 1, []int{0, 1, None - 1}},
		{"bisect", 11, None, 1, []int{0, 1, 2, 4, 8, 16, 12, 10, 11}},
		{"list:10,2,5,5", 99, None, 1, []int{2, 5, 10}},
		{"list:2,5,10", 99, 7, 1, []int{2, 5, 7}},
		{"list:2,5", 99, 7, 1, []int{2, 5, 7}},
		{"list:2,5", 99, 5, 1, []int{2, 5}},
		{"list:9", 99, 7, 1, nil},
		{"list:2,5,10", 4, None, 1, []int{2, 5}},
		{"A:3,2", 3, None, 2, []int{0, 2, 4, 0, 6, 2, 8, 4}},
		{"C:2,3", 1, None, 2, []int{5, 10, 20, 5}},
		{"C:2,9", 1, 12, 2, []int{5, 10, 12, 5}},
	} {
		got, _ := simulate(t, mustParse(t, test.spec), test.shortest, test.longest, test.cost)
		if !slices.Equal(got, test.want) {
			t.Errorf("%s tries %v, want %v", test.spec, got, test.want)
		}
	}
}

func TestNoPlanWithinTheLimitIsMissed(t *testing.T) {
	for _, spec := range append(Builtin(), "linear:7", "B:1e-300,1,9", "list:0", "list:9,0,30") {
		for longest := range 24 {
			for shortest := range 26 {
				_, state := simulate(t, mustParse(t, spec), shortest, longest, 3)
				solved := state.Solved != None
				if solved != (shortest <= longest) || !solved && state.Lower != longest+1 ||
					solved && spec == "bisect" && state.Solved != shortest {
					t.Fatalf("%s, plans from %d, limit %d: ends in %+v", spec, shortest, longest, state)
				}
			}
		}
	}
}

func TestSharesOfEffort(t *testing.T) {
	for spec, want := range map[string]map[int]float64{
		"A:3,5":     {5: 2000, 10: 2000, 15: 2000},
		"B:0.5,2,3": {2: 3429, 4: 1714, 6: 857},
		"C:1.41,4":  {5: 1500, 7: 1500, 10: 1500, 14: 1500},
	} {
		schedule := mustParse(t, spec)
		state := State{Lower: 1, Max: None, Solved: None, Effort: map[int]int64{}}
		for range 6000 {
			horizon, _ := schedule.Next(state)
			state.Effort[horizon]++
		}
		for horizon, effort := range state.Effort {
			if math.Abs(float64(effort)-want[horizon]) > 1 {
				t.Errorf("%s spends %v, want %v", spec, state.Effort, want)
			}
		}
	}
}

func TestParse(t *testing.T) {
	specs := map[string]string{"a": "A:8,5", "b:0.5": "B:0.5,5,20", " List: 2, 0": "list:2,0", "C:2": "C:2,20"}
	for _, spec := range Builtin() {
		specs[spec] = spec
	}
	for spec, want := range specs {
		if got := fmt.Sprint(mustParse(t, spec)); got != want {
			t.Errorf("%q reads as %s, want %s", spec, got, want)
		}
	}
	for spec, want := range map[string]string{
		"":                  "unknown schedule",
		"lineal:1":          "choose from linear:1",
		"linear:":           `not ""`,
		"linear:0":          "step must be a whole number from 1",
		"linear:1.5":        `not "1.5"`,
		"linear:9999999999": "whole number",
		"linear:1,2":        "too many parameters",
		"bisect:2":          "too many parameters",
		"geometric:1":       "above 1",
		"geometric:NaN":     "above 1",
		"geometric:Inf":     "above 1",
		"list":              "name the horizons",
		"list:1,-1":         `not "-1"`,
		"B:1.1":             "at most 1",
		"C:2,0":             "width",
	} {
		if _, err := Parse(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", spec, err, want)
		}
	}
}
