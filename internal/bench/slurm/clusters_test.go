//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

// These stand for Slurm's commands at a site whose second cluster takes every job.
var federation = map[string]string{
	"scontrol": `case "$*" in --clusters=other*) echo "MaxArraySize = 10";; *) echo "MaxArraySize = 0";; esac`,
	"sbatch":   `for a; do case $a in --job-name=*) echo "${a#*=} 0" >"$QUEUE";; esac; done; echo "17;other"`,
	"squeue":   `case "$*" in "--clusters=other "*) echo "CLUSTER: other"; read -r line <"$QUEUE"; echo "$line";; esac`,
}

func mockFederation(t *testing.T) {
	bin := t.TempDir()
	for name, script := range federation {
		if err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
	t.Setenv("QUEUE", filepath.Join(bin, "queue"))
}

func TestAJobOnAnotherClusterIsNotLost(t *testing.T) {
	mockFederation(t)
	jobs := runner.Jobs([]store.Config{{Name: "a"}}, []suite.Task{{Problem: "1"}}, 1, nil)
	for _, form := range []string{"--clusters=other", "--clusters other,third", "--cluster=other", "-M other", "-Mother", "--cluster-constraint=x -M a -M other"} {
		r := &runner.Runner{Folder: store.Folder(t.TempDir())}
		submitted, err := Submit(t.Context(), r, jobs, Options{Sbatch: strings.Fields(form)})
		if err != nil || submitted.ID != "17" || submitted.Cluster != "other" {
			t.Fatalf("%s: submitted %+v, %v", form, submitted, err)
		}
		if queued, err := Queued(t.Context(), r.Folder); err != nil || len(queued) != 1 {
			t.Errorf("%s: %d jobs are queued, %v", form, len(queued), err)
		}
	}
}

// An array may outlast the release that submitted it. Never replace the stored file.
func TestAStoredSubmissionStillNamesItsCluster(t *testing.T) {
	mockFederation(t)
	if err := os.WriteFile(os.Getenv("QUEUE"), []byte("strata-000000000011 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if queued, err := Queued(t.Context(), "testdata/format1"); err != nil || len(queued) != 1 || queued[0].Task.Problem != "2" {
		t.Errorf("got %+v, %v", queued, err)
	}
}

func TestOnlyARequestForMemoryReplacesOurs(t *testing.T) {
	b := batch{Runner: runner.Runner{Limits: store.Limits{MemoryBytes: 1 << 30}}, Elements: make([][]runner.Job, 1)}
	for own, want := range map[string]bool{"--mem-bind=local": true, "--mem-bind local": true, "--mem=1G": false, "--mem 1G": false, "--mem-per-cpu=1G": false} {
		line := strings.Join(b.arguments("n", cluster{allotsMemory: true}, Options{Sbatch: strings.Fields(own)}), " ")
		if strings.Contains(line, "--mem=1536M") != want {
			t.Errorf("%s gives %s", own, line)
		}
	}
}
