package main

// This file runs the command as a process, for the tests of faults and signals.

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata/internal/testkit"
)

// A shellRun is a shell line that runs in an empty folder, which is also its
// temporary directory, with $TASKS set.
type shellRun struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr strings.Builder
	allowed        []string
}

func shell(t *testing.T, line string) *shellRun {
	t.Helper()
	p := &shellRun{Cmd: exec.CommandContext(t.Context(), "sh", "-c", line), t: t}
	p.Dir, p.Stdout, p.Stderr = t.TempDir(), &p.stdout, &p.stderr
	// If the test binary links glibc, each thread's arena would take 64 MB of ulimit -v.
	p.Env = append(os.Environ(), "MALLOC_ARENA_MAX=1", "GOTRACEBACK=", "TMPDIR="+p.Dir, "TASKS="+filepath.Join(testkit.Root(t), "testdata", "tasks"))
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
	p.leavesNothing()
}

func (p *shellRun) leavesNothing() {
	p.t.Helper()
	left, err := os.ReadDir(p.Dir)
	if left = slices.DeleteFunc(left, func(e os.DirEntry) bool { return slices.Contains(p.allowed, e.Name()) }); len(left) > 0 || err != nil {
		p.t.Errorf("left behind: %v, %v", left, err)
	}
}

// allow names files that may stay.
func (p *shellRun) allow(names ...string) *shellRun {
	p.allowed = names
	return p
}

// startUntilProgress returns once a line on standard error holds the text.
func (p *shellRun) startUntilProgress(text string) {
	p.t.Helper()
	reader, writer, err := os.Pipe()
	p.must(err)
	p.t.Cleanup(func() { _ = reader.Close() })
	p.Stderr = writer
	p.must(errors.Join(p.Start(), writer.Close()))
	for lines := bufio.NewScanner(reader); !strings.Contains(lines.Text(), text); {
		if !lines.Scan() {
			p.t.Fatalf("no line with %q came", text)
		}
	}
	go func() { _, _ = io.Copy(io.Discard, reader) }()
}

// startUntil returns once the condition holds, and fails if the process ends first.
func (p *shellRun) startUntil(holds func() bool) {
	p.t.Helper()
	for p.must(p.Start()); !holds(); time.Sleep(time.Millisecond) {
		if stat, _ := os.ReadFile(p.proc("stat")); strings.Contains(string(stat), ") Z ") {
			p.t.Fatalf("it ended too soon: %v: %s", p.Wait(), &p.stderr)
		}
	}
}

func (p *shellRun) proc(name string) string {
	return filepath.Join("/proc", strconv.Itoa(p.Process.Pid), name)
}

// isWriting reports whether the process holds part of a file in its folder.
func (p *shellRun) isWriting() bool {
	descriptors, _ := filepath.Glob(p.proc("fd/*"))
	return slices.ContainsFunc(descriptors, func(descriptor string) bool {
		target, _ := os.Readlink(descriptor)
		info, err := os.Stat(descriptor)
		return strings.HasPrefix(target, p.Dir) && err == nil && info.Mode().IsRegular() && info.Size() > 0
	})
}

// explosive pipes a task with a billion operators into what follows.
const explosive = `echo "(define (domain d) (:predicates (p ?a ?b ?c ?d ?e ?f) (done))
	(:action a :parameters (?a ?b ?c ?d ?e ?f) :effect (p ?a ?b ?c ?d ?e ?f))
	(:action b :parameters (?a ?b ?c ?d ?e ?f) :precondition (p ?a ?b ?c ?d ?e ?f) :effect (done)))
	(define (problem p) (:domain d) (:objects $(seq -f o%g 32)) (:goal (done)))" | `
