//go:build linux

package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// needCluster skips the test unless .ci/slurm has started a cluster: tests must
// not submit to a real one that happens to be there.
func needCluster(t *testing.T) {
	if settings, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.HasPrefix(string(settings), "ClusterName=strata\n") {
		t.Skip("SLURM_CONF does not name the cluster of .ci/slurm")
	}
}

func (d desk) slurm(args ...string) string {
	d.Helper()
	printed, err := exec.Command(args[0], args[1:]...).CombinedOutput()
	if err != nil {
		d.Fatalf("%q: %v: %s", args, err, printed)
	}
	return strings.TrimSpace(string(printed))
}

func TestSlurmGivesTheLocalCoverage(t *testing.T) {
	needCluster(t)
	d := newDesk(t)
	tasks := d.solvableTasks(5)
	args := []string{"bench", "tasks", "--config", "s=", "--config", "two=--threads 2", "--peer", `where=sh -c 'echo $SLURM_JOB_PARTITION $NOTE; exit 1'`}
	d.strata(0, "", append(args, "--out", "local")...)
	args = append(args, "--out", "cluster", "--slurm")
	d.strata(36, "invalid partition", append(args, "--partition", "absent")...)
	d.strata(0, "15 runs as job", append(args, "--partition", "other", "--sbatch", "--export='ALL,NOTE=a b' --nice=1")...)
	d.equal(d.column("local", "status"), d.column("cluster", "status"))
	d.equal("exit code 1 other a b", d.column("cluster", "message")["where t0.sas"])
	for run, status := range allSolved(tasks, "s", "two") {
		d.equal(status, d.column("cluster", "status")[run])
	}
}

func TestSlurmResubmitsOnlyWhatWasLost(t *testing.T) {
	needCluster(t)
	d := newDesk(t)
	tasks := d.solvableTasks(4)
	args := []string{"bench", "tasks", "--out", "r", "--config", "s=", "--peer", d.gatedPeer(), "--slurm"}
	d.strata(0, "an array of 3 elements", append(args, "--detach")...)
	batches := func() []string {
		files, _ := filepath.Glob(d.path("r/slurm/*.json"))
		return files
	}
	name := "--name=" + strings.TrimSuffix(filepath.Base(batches()[0]), ".json")
	defer d.slurm("scancel", name)
	d.await("all but the gated run to end", func() bool {
		return d.read("gate") != "" && d.slurm("squeue", "-hr", "-o", "%K", name) == "2"
	})

	d.strata(0, "Slurm has 1 run to do", append(args, "--detach")...)
	d.strata(36, "Slurm still has runs", args[:len(args)-1]...)
	d.equal(1, len(batches()))

	waiting := d.command(args...)
	waiting.Stderr, _ = os.Create(d.path("waiting"))
	if err := waiting.Start(); err != nil {
		t.Fatal(err)
	}
	d.await("the command to wait", func() bool { return strings.Contains(d.read("waiting"), "1 to do") })
	d.slurm("scancel", name)
	_ = waiting.Wait()
	if code := waiting.ProcessState.ExitCode(); code != 130 || !strings.Contains(d.read("waiting"), "lost 1 run") {
		t.Fatalf("exit code %d: %s", code, d.read("waiting"))
	}

	d.openGate()
	d.strata(0, "Submitted 1 run ", args...)
	d.equal(allSolved(tasks, "s", "gated"), d.column("r", "status"))
	d.equal(5, strings.Count(d.read("starts"), "\n"))
}
