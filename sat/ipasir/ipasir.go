//go:build ipasir && cgo && unix

package ipasir

// #cgo linux LDFLAGS: -ldl
// #include "bridge.h"
import "C"

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"
	"unsafe"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// A Library is a loaded solver. It stays loaded until the process ends.
type Library struct{ api C.library }

// Open loads a shared library. A bare name is looked for in the working
// directory, and then wherever the system keeps libraries.
func Open(path string) (*Library, error) {
	if _, err := os.Stat(path); err == nil && filepath.Base(path) == path {
		path = "./" + path
	}
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var library Library
	var message [1024]C.char
	if !C.library_open(&library.api, name, &message[0], C.size_t(len(message))) {
		return nil, fmt.Errorf("cannot load the IPASIR library: %s", C.GoString(&message[0]))
	}
	return &library, nil
}

// Signature returns the name and version that the solver gives itself.
func (l *Library) Signature() string { return C.GoString(C.library_signature(&l.api)) }

// New returns a solver without clauses. Close frees its memory. IPASIR has no
// conflict limit, so the solver spends its budgets as time.
func (l *Library) New() (sat.Solver, error) {
	instance := C.instance_new(&l.api)
	if instance == nil {
		return nil, fmt.Errorf("%s could not create a solver", l.Signature())
	}
	return adapt.NewSolver(&engine{instance: instance}), nil
}

type engine struct {
	adapt.Clock
	instance *C.instance
}

func numbers(s []int32) *C.int32_t { return (*C.int32_t)(unsafe.SliceData(s)) }

func flags(s []bool) *C.bool { return (*C.bool)(unsafe.SliceData(s)) }

func (e *engine) Add(clauses []int32) error {
	C.instance_add(e.instance, numbers(clauses), C.size_t(len(clauses)))
	return nil
}

func (e *engine) Solve(ctx context.Context, assumptions []int32, budget sat.Budget) (sat.Status, error) {
	defer e.Charge(time.Now())
	ctx, cancel := context.WithTimeout(ctx, e.Slice(budget))
	defer cancel()
	C.instance_set_stop(e.instance, 0)
	defer adapt.OnEnd(ctx, func() { C.instance_set_stop(e.instance, 1) })()
	code := C.instance_solve(e.instance, numbers(assumptions), C.size_t(len(assumptions)))
	status := adapt.StatusOf(int(code))
	if status == sat.Unknown && ctx.Err() == nil {
		return sat.Unknown, fmt.Errorf("the IPASIR solver gave up, with the code %d", code)
	}
	return status, nil
}

func (e *engine) Values(variables []int32, model []bool) {
	C.instance_values(e.instance, numbers(variables), C.size_t(len(variables)), flags(model))
}

func (e *engine) Failed(assumptions []int32, failed []bool) {
	C.instance_failed(e.instance, numbers(assumptions), C.size_t(len(assumptions)), flags(failed))
}

func (e *engine) Close() error {
	C.instance_delete(e.instance)
	return nil
}
