package forged_test

import (
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

func TestLargeCountsAreRefusedInLittleMemory(t *testing.T) {
	const variables = 40
	task := &sas.Task{Init: make([]sas.Value, variables)}
	features := []int{0, 0, variables}
	for v := range variables {
		task.Variables = append(task.Variables, sas.Variable{Name: "v", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}})
		task.Goal, features = append(task.Goal, sas.Fact{Var: sas.Var(v), Value: 1}), append(features, 1, 2*v+1)
	}
	pattern := func(length int) []int {
		return slices.Concat(features, []int{1, 1, length, 0}, slices.Repeat([]int{1}, length-1), []int{1, 0})
	}
	digest, err := cert.Digest(task)
	if err != nil {
		t.Fatal(err)
	}
	for want, numbers := range map[string][]int{
		"the number of terms is out":    {1 << 40},
		"an ignored variable is out":    {0, 1 << 40},
		"the number of features is out": {0, 0, 1 << 40},
		"a feature is out":              {0, 0, 1, 0},
		"the number of sums is out":     slices.Concat(features, []int{1 << 30}),
		"the number of patterns is out": slices.Concat(features, []int{1, 1 << 30}),
		"a list of sums is out":         slices.Concat(features, []int{0, 1, 1, 0, 1, 0}),
		"more than 33554432 entries":    pattern(variables),
		"cut off":                       pattern(25),
	} {
		var g guesser
		g.put(numbers...)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := verify(t, task, cert.Header{Task: digest, Claim: cert.Claim{Kind: cert.GoalUnreachable}}, g.body)
		if runtime.ReadMemStats(&after); err == nil || !strings.Contains(err.Error(), want) || after.TotalAlloc-before.TotalAlloc > 4<<20 {
			t.Errorf("got %v after %d bytes, want %q", err, after.TotalAlloc-before.TotalAlloc, want)
		}
	}
}
