package main

import (
	"errors"
	"strings"
	"testing"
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
