package main

import (
	"errors"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// writers are commands that write a file, each with the first that it fails on.
var writers = map[string]string{
	"plan door.sas --plan-file out":                  "out",
	"plan door.sas --anytime --plan-file out":        "out.1",
	"plan door.sas --timeline out":                   "out",
	"plan door.sas --certificate out":                "out",
	"plan door.sas --optimal cost --certificate out": "out",
	"translate door.sas -o out":                      "out",
	"encode door.sas --horizon 5 -o out":             "out",
}

const copyDoor = `cp "$TASKS/sas/door.sas" .; `

func TestTimeLimitWhileGrounding(t *testing.T) {
	shell(t, explosive+"strata plan - --strategy mixed --json -q --time-limit 0.1").ends(23, "out of time", "timeout")
	shell(t, explosive+"strata translate - -q --time-limit 0.1 -o task.sas").ends(23, "out of time", "")
}

// A limit on the size of files stands for a full disk.
func TestFullDisk(t *testing.T) {
	const noRoom = copyDoor + "ulimit -f 0; exec strata -q "
	for arguments, file := range writers {
		shell(t, noRoom+arguments).allow("door.sas").ends(33, "cannot write "+file+": file too large", "")
	}
	shell(t, noRoom+"plan door.sas --json --plan-file a --timeline b").allow("door.sas").
		ends(33, "cannot write a: file too large; cannot write b: file too large", "solved")
	shell(t, copyDoor+"strata -q plan door.sas --horizon 4 --certificate cert; "+noRoom+"verify door.sas --certificate cert --export .").
		allow("door.sas", "cert").ends(33, "cannot write formula.cnf: file too large", "")
}

func TestSolverIsNotBlamedForAFullDisk(t *testing.T) {
	// The formula fits in 2 KiB, and the proof does not.
	p := shell(t, `ulimit -f 4; exec strata plan "$TASKS/sas/door.sas" -q --horizon 1 --solver "exec:sh -c 'yes >\$1' {cnf} {proof}"`)
	p.Stderr = &p.stdout
	if p.ends(33, "", ""); !strings.Contains(p.stdout.String(), "cannot write the solver's files") {
		t.Errorf("it prints %q", &p.stdout)
	}
}

func TestUnwritableFolder(t *testing.T) {
	for arguments, file := range writers {
		p := shell(t, "exec strata -q "+arguments)
		p.must(os.Chmod(p.Dir, 0o555))
		if os.Geteuid() == 0 { // in a namespace of its own, root has no privileges here
			p.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWUSER}
		}
		if err := p.Start(); err != nil {
			t.Skipf("cannot give up root's privileges: %v", err)
		}
		p.ends(33, "cannot write "+file+": permission denied", "")
	}
}

func TestTimeLimitEndsTheWaitForAPipe(t *testing.T) {
	t.Parallel()
	waiting := map[*shellRun]string{}
	for flags, file := range map[string]string{"--plan-file f": "f", "--timeline f": "f", "--anytime --plan-file f": "f.1"} {
		p := shell(t, "mkfifo "+file+`; exec strata plan "$TASKS/sas/door.sas" -q --json --time-limit 3 `+flags).allow(file)
		p.must(p.Start())
		waiting[p] = file
	}
	for p, file := range waiting {
		p.ends(33, "cannot write "+file+": nobody opened the pipe before the run ended", "solved")
	}
}

func TestACertificateThatNobodyReadsLeavesThePlan(t *testing.T) {
	t.Parallel()
	var waiting []*shellRun
	for _, flags := range []string{"", "--optimal cost"} {
		p := shell(t, `mkfifo f; exec strata plan "$TASKS/sas/door.sas" -q --json --time-limit 3 --certificate f `+flags).allow("f")
		p.must(p.Start())
		waiting = append(waiting, p)
	}
	for _, p := range waiting {
		p.ends(0, "the run ended before a bound was certified, so f was not written", "solved")
	}
}

func TestClosedPipe(t *testing.T) {
	reader, closed, err := os.Pipe()
	if err := errors.Join(err, reader.Close()); err != nil {
		t.Fatal(err)
	}
	defer closed.Close()
	for _, command := range []string{"plan", "plan --json", "plan --anytime", "translate", "encode --horizon 5"} {
		p := shell(t, "exec strata -q "+command+` "$TASKS/sas/door.sas"`)
		p.Stdout = closed
		p.ends(33, "cannot write standard output: broken pipe", "")
	}
	p := shell(t, `exec strata plan --json "$TASKS/sas/door.sas"`)
	p.Stderr = closed
	p.ends(0, "", "solved")
}

func skipUnderRaceDetector(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs terabytes of address space")
	}
}

func TestNoMemoryToStartIn(t *testing.T) {
	skipUnderRaceDetector(t)
	for _, kilobytes := range []int{200_000, 500_000} {
		shell(t, "ulimit -v "+strconv.Itoa(kilobytes)+"; exec strata --version").
			ends(22, "out of memory at the start; raise ulimit -v or ulimit -d", "")
	}
}

func TestCrashLeavesNoScratchFolder(t *testing.T) {
	shell(t, "exec strata-crash").ends(22, "out of memory", "")
}

func TestAShortPlanNeedsNoGrounding(t *testing.T) {
	skipUnderRaceDetector(t)
	p := shell(t, explosive+"strata plan - --memory-limit 100M --json -q >plan.json && grep -q '\"engine\":\"lifted\"' plan.json")
	if err := p.Run(); err != nil {
		t.Errorf("%v, printing %q; want a plan of the lifted search", err, p.stderr.String())
	}
}

func TestMemoryLimits(t *testing.T) {
	skipUnderRaceDetector(t)
	const endless = `{ echo begin_version 3 end_version begin_metric 0 end_metric 1 begin_variable; echo v; echo -1 2000000000; yes value; } | `
	for name, line := range map[string]string{
		"flag, reading":     endless + "strata plan - --memory-limit 100M",
		"flag, grounding":   explosive + "strata plan - --strategy mixed --memory-limit 100M",
		"ulimit, grounding": "ulimit -v 2000000; " + explosive + "strata plan - --strategy mixed",
		"flag, searching":   `strata plan "$TASKS/sas/counter.sas" --horizon 1000000 --memory-limit 100M`,
		"ulimit, reading":   "ulimit -v 2000000; " + endless + "strata plan -",
		"ulimit, searching": `ulimit -v 2000000; strata plan "$TASKS/sas/counter.sas" --horizon 1000000`,
	} {
		t.Run(name, func(t *testing.T) {
			shell(t, line+" --json -q --plan-file plan").ends(22, "out of memory", "out-of-memory")
		})
	}
}
