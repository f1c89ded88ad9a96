package main

// This file holds what --certificate adds to the plan command.

import (
	"context"
	"path/filepath"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/taskfile"
)

func (f *planFlags) checkCertificateFile(inputs []string) error {
	switch {
	case f.certificate == "":
		return nil
	case !isFile(f.certificate):
		return usageErrorf("the certificate needs a file: standard output is for the plan")
	case isFile(f.planFile) && samePath(f.certificate, f.planFile):
		return usageErrorf("the plan and the certificate cannot both go to %s", f.certificate)
	case taskfile.KindOf(f.certificate) != taskfile.Unknown:
		return usageErrorf("the certificate would overwrite %s, which is part of a task", f.certificate)
	}
	return checkOutput(f.certificate, inputs)
}

func samePath(a, b string) bool {
	a, errA := filepath.Abs(a)
	b, errB := filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// A deadlineContext tells of a deadline that its parent enforces.
type deadlineContext struct {
	context.Context
	deadline time.Time
}

func (c deadlineContext) Deadline() (time.Time, bool) { return c.deadline, true }

// announceDeadline lets a certified search leave time to write its best bound.
func (f *planFlags) announceDeadline(ctx context.Context, began time.Time) context.Context {
	if f.certificate == "" || f.limits.Time == 0 {
		return ctx
	}
	return deadlineContext{ctx, began.Add(time.Duration(f.limits.Time))}
}

func (f *planFlags) reportClaim(result strata.Result, err error) {
	if result.Claim != nil {
		f.display.printf("certified in %s: %v", f.certificate, result.Claim)
	} else if f.certificate != "" && err == nil {
		f.display.printf("no bound was certified, so %s was not written", f.certificate)
	}
}
