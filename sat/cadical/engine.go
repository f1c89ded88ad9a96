//go:build cadical && cgo

package cadical

// #cgo LDFLAGS: -lcadical -lm
// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"syscall"
	"unsafe"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

type engine struct {
	handle    *C.strata_cadical
	proofPath string
	conflicts int64
}

func newSolver(proofPath string) (sat.Solver, error) {
	var path *C.char
	if proofPath != "" {
		path = C.CString(proofPath)
		defer C.free(unsafe.Pointer(path))
	}
	handle, err := C.strata_cadical_new(path)
	switch {
	case handle != nil:
		return adapt.NewSolver(&engine{handle: handle, proofPath: proofPath}), nil
	case proofPath != "":
		return nil, &fs.PathError{Op: "cadical: open", Path: proofPath, Err: err}
	}
	return nil, fmt.Errorf("cadical: %w", err)
}

func numbers(s []int32) *C.int32_t { return (*C.int32_t)(unsafe.SliceData(s)) }

func flags(s []bool) *C.bool { return (*C.bool)(unsafe.SliceData(s)) }

func (e *engine) errorOf(code C.int) error {
	switch code {
	case C.STRATA_CADICAL_NO_MEMORY:
		return fmt.Errorf("cadical: %w", syscall.ENOMEM)
	case C.STRATA_CADICAL_PROOF_LOST:
		return &fs.PathError{Op: "cadical: write", Path: e.proofPath, Err: errors.New("the proof could not be written; the disk may be full")}
	}
	return nil
}

func (e *engine) Add(clauses []int32) error {
	return e.errorOf(C.strata_cadical_add(e.handle, numbers(clauses), C.size_t(len(clauses))))
}

func (e *engine) Solve(ctx context.Context, assumptions []int32, budget sat.Budget) (sat.Status, error) {
	if budget < 0 || budget > math.MaxInt32 {
		budget = sat.Unlimited
	}
	C.strata_cadical_set_stop(e.handle, false)
	defer adapt.OnEnd(ctx, func() { C.strata_cadical_set_stop(e.handle, true) })()
	before := C.strata_cadical_learned(e.handle)
	code := C.strata_cadical_solve(e.handle, numbers(assumptions), C.size_t(len(assumptions)), C.int(budget))
	spent := int64(C.strata_cadical_learned(e.handle) - before)
	if code == 0 && ctx.Err() == nil {
		spent = max(spent, int64(budget)) // a few conflicts teach no clause
	}
	e.conflicts += spent
	return adapt.StatusOf(int(code)), e.errorOf(code)
}

func (e *engine) Values(variables []int32, model []bool) {
	C.strata_cadical_values(e.handle, numbers(variables), C.size_t(len(variables)), flags(model))
}

func (e *engine) Failed(assumptions []int32, failed []bool) {
	C.strata_cadical_failed(e.handle, numbers(assumptions), C.size_t(len(assumptions)), flags(failed))
}

func (e *engine) Conflicts() int64 { return e.conflicts }

func (e *engine) Close() error { return e.errorOf(C.strata_cadical_delete(e.handle)) }
