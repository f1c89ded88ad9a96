package slurm

import (
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

func TestReadCluster(t *testing.T) {
	for settings, want := range map[string]cluster{
		"MaxArraySize            = 1001\nSelectTypeParameters    = CR_CORE\n":                                          {1001, false},
		"MaxArraySize = 50000\nSchedulerParameters = defer,max_array_tasks=200\nSelectTypeParameters = CR_CORE_MEMORY": {200, true},
		"MaxArraySize = 0\n": {0, false},
	} {
		if got := readCluster(settings); got != want {
			t.Errorf("%q: got %+v", settings, got)
		}
	}
}

func TestBatchFitsTheArrayAndKeepsTasksTogether(t *testing.T) {
	configs := []store.Config{{Name: "a"}, {Name: "b", Args: []string{"--threads", "2"}}}
	jobs := runner.Jobs(configs, []suite.Task{{Problem: "1"}, {Problem: "2"}, {Problem: "3"}}, 1, nil)
	b := batch{Runner: runner.Runner{Folder: "r%j", Limits: store.Limits{Seconds: 30, MemoryBytes: 1 << 30}}, Elements: pack(jobs, 2)}
	got := ""
	for _, element := range b.Elements {
		for _, job := range element {
			got += job.Config.Name + job.Task.Problem + " "
		}
		got += "| "
	}
	if want := "a1 b1 a3 b3 | b2 a2 | "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	line := strings.Join(b.arguments("n", cluster{allotsMemory: true}, Options{AtOnce: 7, Sbatch: []string{"--time=1"}}), " ")
	for _, want := range []string{"--cpus-per-task=2 --time=5 ", "r%%j", "--mem=1536M --time=1 ", "--array=0-1%7"} {
		if !strings.Contains(line, want) {
			t.Errorf("%q lacks %q", line, want)
		}
	}
}
