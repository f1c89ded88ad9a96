package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/strata-planner/strata/internal/testkit"
)

// TestMain puts the test binary on PATH under the name strata.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"strata": main, "strata-unsound": unsoundMain, "strata-overrun": overrunMain,
		"strata-crash": crashMain, "strata-uncertified": uncertifiedMain,
	})
}

// TestScripts runs testdata/*.txtar. In a script, $TASKS is testdata/tasks, and
// "exits CODE PROGRAM ARGUMENT..." is an exec that expects that exit code.
func TestScripts(t *testing.T) {
	tasks := filepath.Join(testkit.Root(t), "testdata", "tasks")
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("TASKS", tasks)
			return nil
		},
	})
}

func exits(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: exits CODE PROGRAM ARGUMENT...")
	}
	code := 0
	err := script.Exec(args[1], args[2:]...)
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		code = failure.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("exit code %d, want %s", code, args[0])
	}
}
