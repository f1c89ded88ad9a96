package main

import (
	"errors"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/strata-planner/strata/internal/sys/crash"
)

func TestAnUnknownErrorIsInternalAndTakesOneLine(t *testing.T) {
	t.Setenv("GOTRACEBACK", "")
	err := errors.New("the search panicked\ngoroutine 1")
	var got strings.Builder
	printError(&got, exitCode(err), err)
	if exitCode(err) != 32 || got.String() != "strata: internal error: the search panicked\n" {
		t.Errorf("exit code %d, printing %q", exitCode(err), got.String())
	}
}

func TestMemoryFaultsShareOneCode(t *testing.T) {
	if code := exitCode(fmt.Errorf("cadical: %w", syscall.ENOMEM)); code != 22 || crash.CodeWithoutMemory != exitOutOfMemory {
		t.Errorf("a C solver ends with %d, and a process that cannot start with %d", code, crash.CodeWithoutMemory)
	}
}
