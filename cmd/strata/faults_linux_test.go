package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/strata-planner/strata/internal/testkit"
)

// A shellRun is a shell line that runs in an empty folder, with $TASKS set.
type shellRun struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr strings.Builder
}

func shell(t *testing.T, line string) *shellRun {
	t.Helper()
	p := &shellRun{Cmd: exec.CommandContext(t.Context(), "sh", "-c", line), t: t}
	p.Dir, p.Stdout, p.Stderr = t.TempDir(), &p.stdout, &p.stderr
	p.Env = append(os.Environ(), "GOTRACEBACK=", "TASKS="+filepath.Join(testkit.Root(t), "testdata", "tasks"))
	return p
}

func (p *shellRun) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// ends expects an exit code, a one-line cause, the JSON status if one is given,
// and no file left behind.
func (p *shellRun) ends(code int, cause, status string) {
	p.t.Helper()
	if p.Process == nil {
		p.must(p.Start())
	}
	err := p.Wait()
	if got := p.stderr.String(); p.ProcessState.ExitCode() != code || p.Stderr == &p.stderr && got != "strata: "+cause+"\n" {
		p.t.Errorf("%v, printing %q; want code %d and %q", err, got, code, cause)
	}
	if status != "" {
		var got report
		if err := json.Unmarshal([]byte(p.stdout.String()), &got); err != nil || got.Status != status || got.Seconds <= 0 {
			p.t.Errorf("the report is %q, want status %s", p.stdout.String(), status)
		}
	}
	if left, err := os.ReadDir(p.Dir); len(left) > 0 || err != nil {
		p.t.Errorf("left behind: %v, %v", left, err)
	}
}

var signals = []struct {
	signal        syscall.Signal
	code          int
	cause, status string
}{
	{syscall.SIGINT, 130, "interrupted", "interrupted"},
	{syscall.SIGTERM, 130, "interrupted", "interrupted"},
	{syscall.SIGXCPU, 23, "out of time", "timeout"},
}

func TestSignalsWhileReading(t *testing.T) {
	for _, test := range signals {
		t.Run(test.signal.String(), func(t *testing.T) {
			t.Parallel()
			p := shell(t, "exec strata plan - --json -q --plan-file plan")
			input, err := p.StdinPipe()
			p.must(err)
			p.must(p.Start())
			// This is more than a pipe holds, so the write ends only once strata reads.
			_, err = io.WriteString(input, "begin_version"+strings.Repeat("\n", 1<<20))
			p.must(err)
			p.must(p.Process.Signal(test.signal))
			p.ends(test.code, test.cause, test.status)
		})
	}
}

// explosive pipes a task with a billion operators into what follows.
const explosive = `echo "(define (domain d) (:predicates (p ?a ?b ?c ?d ?e ?f) (done))
	(:action a :parameters (?a ?b ?c ?d ?e ?f) :effect (p ?a ?b ?c ?d ?e ?f))
	(:action b :parameters (?a ?b ?c ?d ?e ?f) :precondition (p ?a ?b ?c ?d ?e ?f) :effect (done)))
	(define (problem p) (:domain d) (:objects $(seq -f o%g 32)) (:goal (done)))" | `

func TestTimeLimitWhileGrounding(t *testing.T) {
	shell(t, explosive+"strata plan - --json -q --time-limit 0.1").ends(23, "out of time", "timeout")
	shell(t, explosive+"strata translate - -q --time-limit 0.1 -o task.sas").ends(23, "out of time", "")
}

func TestSignalsWhileSearching(t *testing.T) {
	for _, test := range signals {
		t.Run(test.signal.String(), func(t *testing.T) {
			t.Parallel()
			p := shell(t, `exec strata plan "$TASKS/sas/counter.sas" --json --plan-file plan`)
			p.Stderr = nil
			progress, err := p.StderrPipe()
			p.must(err)
			p.must(p.Start())
			for lines := bufio.NewScanner(progress); !strings.Contains(lines.Text(), " conflicts, "); {
				if !lines.Scan() {
					t.Fatal("no progress line came")
				}
			}
			p.must(p.Process.Signal(test.signal))
			p.ends(test.code, test.cause, test.status)
		})
	}
}

// startWriting returns once a command has written part of a large file.
func startWriting(t *testing.T) *shellRun {
	p := shell(t, `exec strata encode "$TASKS/sas/counter.sas" --horizon 2000 -q -o task.cnf`)
	p.must(p.Start())
	isDraft := func(descriptor string) bool {
		target, _ := os.Readlink(descriptor)
		info, err := os.Stat(descriptor)
		return strings.HasPrefix(target, p.Dir) && err == nil && info.Mode().IsRegular() && info.Size() > 0
	}
	for ; alive(p.Process.Pid); time.Sleep(time.Millisecond) {
		open, err := filepath.Glob(filepath.Join("/proc", strconv.Itoa(p.Process.Pid), "fd", "*"))
		if p.must(err); slices.ContainsFunc(open, isDraft) {
			return p
		}
	}
	t.Fatal("nothing was written")
	return nil
}

func TestSignalWhileWriting(t *testing.T) {
	t.Parallel()
	p := startWriting(t)
	p.must(p.Process.Signal(syscall.SIGTERM))
	p.ends(130, "interrupted", "")
}

func TestKillWhileWriting(t *testing.T) {
	t.Parallel()
	probe, err := os.OpenFile(t.TempDir(), os.O_WRONLY|unix.O_TMPFILE, 0o600)
	if err != nil {
		t.Skip("this file system has no unnamed files")
	}
	defer probe.Close()
	p := startWriting(t)
	p.must(p.Process.Kill())
	_ = p.Wait()
	if left, err := os.ReadDir(p.Dir); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestFileTooLargeForTheDisk(t *testing.T) {
	p := shell(t, `ulimit -f 1; exec strata translate "$TASKS/sas/counter.sas" -q -o task.sas`)
	p.ends(33, "cannot write task.sas: file too large", "")
}

func TestClosedPipe(t *testing.T) {
	p := shell(t, `exec strata plan "$TASKS/sas/door.sas" -q`)
	reader, writer, err := os.Pipe()
	p.must(errors.Join(err, reader.Close()))
	defer writer.Close()
	p.Stdout = writer
	p.ends(33, "cannot write standard output: broken pipe", "")
}

func TestMemoryLimits(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs terabytes of address space")
	}
	const endless = `{ echo begin_version 3 end_version begin_metric 0 end_metric 1 begin_variable; echo v; echo -1 2000000000; yes value; } | `
	for name, line := range map[string]string{
		"flag, reading":     endless + "strata plan - --memory-limit 100M",
		"flag, grounding":   explosive + "strata plan - --memory-limit 100M",
		"ulimit, grounding": "ulimit -v 2000000; " + explosive + "strata plan -",
		"flag, searching":   `strata plan "$TASKS/sas/counter.sas" --horizon 1000000 --memory-limit 100M`,
		"ulimit, reading":   "ulimit -v 2000000; " + endless + "strata plan -",
		"ulimit, searching": `ulimit -v 2000000; strata plan "$TASKS/sas/counter.sas" --horizon 1000000`,
	} {
		t.Run(name, func(t *testing.T) {
			shell(t, line+" --json -q --plan-file plan").ends(22, "out of memory", "out-of-memory")
		})
	}
}

// alive reports whether a child that was not waited for is still running.
func alive(pid int) bool {
	_, err := os.Readlink(filepath.Join("/proc", strconv.Itoa(pid), "exe"))
	return err == nil
}
