//go:build !race

package crash

import (
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"
)

func recurse(depth int) int { return recurse(depth+1) + depth } //nolint:staticcheck // the overflow is the test

var report = []byte("report")

var crashes = []struct {
	name           string
	crash          func()
	code           int
	stdout, stderr string
}{
	{"panic", func() { panic("broken") }, 32, "", "bug: panic: broken\n"},
	{"stack", func() { debug.SetMaxStack(1 << 20); os.Exit(recurse(0)) }, 32, "", "bug: fatal error: stack overflow\n"},
	{"memory", func() { runtime.KeepAlive(make([]byte, 1<<47)) }, 22, "report", "no memory\n"},
	{"time", OutOfTime, 23, "", "no time\n"},
	{"none", func() { println("passes"); os.Exit(7) }, 7, "", "passes\n"},
}

func TestCrashInAnotherGoroutine(t *testing.T) {
	for _, test := range crashes {
		if os.Getenv("CRASH") == test.name {
			Intercept(Endings{
				OutOfMemory: Ending{22, "no memory", func() []byte { return report }},
				OutOfTime:   Ending{23, "no time", nil},
				Other:       Ending{32, "bug: ", nil},
			})
			go test.crash()
			time.Sleep(time.Minute)
			os.Exit(0)
		}
	}
	for _, test := range crashes {
		var stdout, stderr strings.Builder
		child := exec.Command(os.Args[0], "-test.run=^TestCrashInAnotherGoroutine$")
		child.Env, child.Stdout, child.Stderr = append(os.Environ(), "CRASH="+test.name), &stdout, &stderr
		err := child.Run()
		if child.ProcessState.ExitCode() != test.code || stdout.String() != test.stdout || stderr.String() != test.stderr {
			t.Errorf("%s: %v, output %q and %q", test.name, err, stdout.String(), stderr.String())
		}
	}
}
