//go:build linux

package bench

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

func TestResumesAfterAKill(t *testing.T) {
	d := newDesk(t)
	tasks := d.solvableTasks(4)
	args := []string{"bench", "tasks", "--out", "r", "--config", "s=", "--peer", d.gatedPeer()}
	first := d.command(args...)
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = first.Process.Kill() }()
	d.await("the peer to reach its gate", func() bool { return d.read("gate") != "" })
	d.strata(36, "another benchmark is using", args...)
	_ = first.Process.Kill()
	_ = first.Wait()
	d.await("the peer and its scratch directory to go", d.gatedPeerIsGone)
	d.openGate()
	d.strata(0, "8 runs: 5 stored, 3 to do", args...)
	d.equal(allSolved(tasks, "s", "gated"), d.column("r", "status"))
	d.strata(0, "12 runs: 8 stored, 4 to do", append(args, "--config", "more=--seed 3")...)
	d.equal("t0.sas\nt1.sas\nt2.sas\nt2.sas\nt3.sas\n", d.read("starts"))
	d.strata(0, "8 runs: 4 stored, 4 to do", append(args, "--rerun", "s")...)
}

func (d desk) gatedPeerIsGone() bool {
	_, err := os.Stat("/proc/" + strings.TrimSpace(d.read("gate")))
	left, _ := os.ReadDir(d.path("tmp"))
	return err != nil && len(left) == 1
}

func TestSignalsLeaveNoHalfRun(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			d := newDesk(t)
			d.solvableTasks(3)
			command := d.command("bench", "tasks", "--out", "r", "--config", "s=", "--peer", d.gatedPeer(), "--rerun", "s")
			var printed strings.Builder
			command.Stderr = &printed
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = command.Process.Kill() }()
			d.await("the peer to reach its gate", func() bool { return d.read("gate") != "" })
			_ = command.Process.Signal(signal)
			_ = command.Wait()
			d.equal(130, command.ProcessState.ExitCode())
			d.await("the peer and its scratch directory to go", d.gatedPeerIsGone)
			if !strings.Contains(printed.String(), "The same command without --rerun resumes") {
				t.Errorf("the advice would lose runs:\n%s", &printed)
			}
			d.strata(0, "gated has 2 runs, where another has 3", "report", "r")
		})
	}
}

// A limit on the size of files stands in for a full disk.
func TestAFullDiskIsNoResult(t *testing.T) {
	d := newDesk(t)
	args := []string{"bench", door(t), "--out", "r", "--config", "s=", "--peer", `p=sh -c 'head -c 900000 /dev/zero >log && echo "$0" >plan' '` + doorPlan + "'"}
	cramped := exec.Command("sh", append([]string{"-c", `ulimit -f 400 && exec "$@"`, "sh", program}, args...)...)
	cramped.Dir, cramped.Env = d.dir, d.command().Env
	if printed, _ := cramped.CombinedOutput(); cramped.ProcessState.ExitCode() != 33 || !strings.Contains(string(printed), "TMPDIR") {
		t.Fatalf("%v:\n%s", cramped.ProcessState, printed)
	}
	d.strata(0, "1 stored, 1 to do", args...)
	d.equal(map[string]string{"s door.sas": "solved", "p door.sas": "solved"}, d.column("r", "status"))
}

func TestAPeerThatCannotStartIsWrongUsage(t *testing.T) {
	d := newDesk(t)
	d.write("peer", "a script without its first line\n")
	d.strata(36, "exec format error", "bench", door(t), "--out", "r", "--config", "s=", "--peer", "p=./peer")
}

func TestAHorizonTooLongForOneTaskEndsOnlyItsRun(t *testing.T) {
	d := newDesk(t)
	d.strata(0, "out of range", "bench", door(t), "--out", "r", "--config", "s=", "--horizons", "5,2000000000")
	d.equal(map[string]string{"s door.sas 5": "solved", "s door.sas 2000000000": "error"}, d.column("r", "status"))
}
