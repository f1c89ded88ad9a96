// Package differential tests Strata against strata-verified, the program that is
// extracted from Coq. proof/check builds that and runs these tests; without it they skip.
package differential

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/strata-planner/strata/sas"
)

// The exit codes that the tests expect.
const (
	accepted    = 0
	rejected    = 1
	badFile     = 33
	unsupported = 34
)

// An answer is what a run comes to. The wording of an error is no part of it.
type answer struct {
	code   int
	output string
}

// A program runs in a folder of its own.
type program struct {
	t         testing.TB
	path, dir string
	// These are of the last run.
	errors string
	time   time.Duration
}

// built finds one of the programs that proof/check has built.
func built(t testing.TB, name string) *program {
	t.Helper()
	dir := os.Getenv("STRATA_PROOF_PROGRAMS")
	if dir == "" {
		t.Skip("proof/check runs this")
	}
	return &program{t: t, path: filepath.Join(dir, name), dir: t.TempDir()}
}

func verified(t testing.TB) *program { return built(t, "strata-verified") }

func (p *program) write(name string, content []byte) string {
	path := filepath.Join(p.dir, name)
	must(0, os.WriteFile(path, content, 0o666))
	return path
}

func (p *program) writeTask(task *sas.Task) string {
	var text bytes.Buffer
	must(0, sas.Write(&text, task))
	return p.write("task.sas", text.Bytes())
}

func (p *program) run(input []byte, arguments ...string) answer {
	p.t.Helper()
	var output, messages bytes.Buffer
	command := exec.CommandContext(p.t.Context(), p.path, arguments...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = p.dir, bytes.NewReader(input), &output, &messages
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		p.t.Fatal(err)
	}
	state := command.ProcessState
	p.errors, p.time = messages.String(), state.UserTime()+state.SystemTime()
	return answer{state.ExitCode(), output.String()}
}

// expect fails unless the program answers as Strata does, which gave the reason.
func (p *program) expect(name string, got, want answer, reason error) {
	p.t.Helper()
	if got != want {
		p.t.Fatalf("%s:\n  strata-verified: %+v %s\n  Strata: %+v %v", name, got, p.errors, want, reason)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A tally counts cases by kind and exit code, so that a test cannot pass by never meeting one.
type tally map[string]int

func (c tally) add(kind string, code int) { c[fmt.Sprint(kind, ": ", code)]++ }

func (c tally) require(t *testing.T, least int, kinds []string, codes ...int) {
	t.Helper()
	for _, kind := range kinds {
		for _, code := range codes {
			key := fmt.Sprint(kind, ": ", code)
			if t.Logf("%s, %d times", key, c[key]); c[key] < least {
				t.Errorf("only %d cases of %q; want at least %d", c[key], key, least)
			}
		}
	}
}
