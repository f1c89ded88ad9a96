package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

type ending struct {
	code          int
	cause, status string
}

var signalEndings = map[syscall.Signal]ending{
	syscall.SIGINT:  {130, "interrupted", "interrupted"},
	syscall.SIGTERM: {130, "interrupted", "interrupted"},
	syscall.SIGXCPU: {23, "out of time", "timeout"},
}

func (p *shellRun) endsOn(signal syscall.Signal) {
	p.t.Helper()
	p.must(p.Process.Signal(signal))
	want := signalEndings[signal]
	if !strings.Contains(p.String(), "--json") {
		want.status = ""
	}
	p.ends(want.code, want.cause, want.status)
}

func TestSignalsWhileReading(t *testing.T) {
	const door = `"$TASKS/sas/door.sas"`
	for name, test := range map[string]struct{ arguments, start string }{
		"plan":      {"- --json --plan-file plan", "begin_version"},
		"translate": {"- -o task.sas", "(define"},
		"encode":    {"- --horizon 1 -o task.cnf", "begin_version"},
		"decode":    {door + " --horizon 1 --model -", "v 1"},
		"validate":  {door + " -", "(go)"},
	} {
		for signal := range signalEndings {
			t.Run(name+"/"+signal.String(), func(t *testing.T) {
				t.Parallel()
				p := shell(t, "exec strata -q "+name+" "+test.arguments)
				input, err := p.StdinPipe()
				p.must(err)
				p.must(p.Start())
				// This is more than a pipe holds, so the write ends only once strata reads.
				_, err = io.WriteString(input, test.start+strings.Repeat("\n", 1<<20))
				p.must(err)
				p.endsOn(signal)
			})
		}
	}
}

// Every stage ends with the same context, so each is tried with one signal.
func TestSignalsInLaterStages(t *testing.T) {
	const counter = `exec strata plan "$TASKS/sas/counter.sas" --json --plan-file plan --timeline svg`
	for _, test := range []struct {
		name, line, progress string
		signal               syscall.Signal
	}{
		{"encoding", `exec strata encode "$TASKS/sas/counter.sas" --horizon 1000000 -o task.cnf`, "] write: ", syscall.SIGXCPU},
		{"solving", counter, " conflicts, ", syscall.SIGINT},
		{"solving, anytime", counter + " --anytime", " conflicts, ", syscall.SIGXCPU},
		{"proving", counter + " --certificate cert", " conflicts, ", syscall.SIGTERM},
		{"verifying", `mkfifo cert; exec strata verify "$TASKS/sas/door.sas" --certificate - 0<>cert`, "] verify: ", syscall.SIGINT},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			p := shell(t, test.line).allow("cert")
			p.startUntilProgress(test.progress)
			p.endsOn(test.signal)
		})
	}
}

func TestSignalEndsTheSolver(t *testing.T) {
	t.Parallel()
	p := shell(t, `exec strata plan "$TASKS/sas/door.sas" -q --json --certificate cert --solver "exec:sh -c 'echo \$\$ >id; exec sleep 60' {cnf} {proof}"`).allow("id")
	var id []byte
	p.startUntil(func() bool {
		id, _ = os.ReadFile(filepath.Join(p.Dir, "id"))
		return len(id) > 0
	})
	p.endsOn(syscall.SIGTERM)
	if program, err := os.Readlink("/proc/" + strings.TrimSpace(string(id)) + "/exe"); err == nil {
		t.Errorf("%s still runs", program)
	}
}

const longWrite = `exec strata encode "$TASKS/sas/counter.sas" --horizon 2000 -q -o task.cnf`

func TestSignalWhileWriting(t *testing.T) {
	t.Parallel()
	p := shell(t, longWrite)
	p.startUntil(p.isWriting)
	p.endsOn(syscall.SIGTERM)
}

func TestKillWhileWriting(t *testing.T) {
	t.Parallel()
	probe, err := os.OpenFile(t.TempDir(), os.O_WRONLY|unix.O_TMPFILE, 0o600)
	if err != nil {
		t.Skip("this file system has no unnamed files")
	}
	defer probe.Close()
	p := shell(t, longWrite)
	p.startUntil(p.isWriting)
	p.must(p.Process.Kill())
	_ = p.Wait()
	p.leavesNothing()
}

func TestSignalEndsTheWaitForAPipe(t *testing.T) {
	t.Parallel()
	p := shell(t, `mkfifo pipe; exec strata plan "$TASKS/sas/door.sas" --json --plan-file pipe`).allow("pipe")
	p.startUntilProgress("found a plan")
	p.must(p.Process.Signal(syscall.SIGINT))
	p.ends(33, "", "solved")
}
