package prove

// This file writes a certificate, and has it checked on its way to the disk.

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/klauspost/compress/gzip"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/drat"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Proof passes the steps of an LRAT refutation to emit.
type Proof func(ctx context.Context, emit func(drat.Step) error) error

// ErrRejected means that the checker refused a result of the search, which is
// a fault in Strata.
var ErrRejected = errors.New("the checker rejected the search's result")

// Write writes a certificate without checking it. The formula has the given
// number of variables; the proof's own are renumbered to follow them.
func Write(ctx context.Context, w io.Writer, header cert.Header, variables int, proof Proof) error {
	const chunk = 64 << 10
	line, err := json.Marshal(header)
	if err != nil {
		return err
	}
	zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	steps := stepEncoder{variables: sat.Var(variables), renamed: map[sat.Var]sat.Var{}}
	steps.bytes = fmt.Appendf(nil, "%s%d\n%s\n", cert.Magic, cert.Version, line)
	flush := func() error {
		_, err := zipped.Write(steps.bytes)
		steps.bytes = steps.bytes[:0]
		return errors.Join(err, ctx.Err())
	}
	err = proof(ctx, func(step drat.Step) error {
		if steps.add(step); len(steps.bytes) >= chunk {
			return flush()
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := flush(); err != nil {
		return err
	}
	return zipped.Close()
}

// A stepEncoder turns steps into binary LRAT.
type stepEncoder struct {
	bytes     []byte
	variables sat.Var
	renamed   map[sat.Var]sat.Var
}

func (e *stepEncoder) add(step drat.Step) {
	if step.ID == 0 {
		e.bytes = append(e.bytes, 'd')
		e.list(step.Deleted)
		return
	}
	e.bytes = append(e.bytes, 'a')
	e.number(step.ID)
	for _, lit := range step.Clause {
		e.number(int64(e.rename(lit).Dimacs()))
	}
	e.bytes = append(e.bytes, 0)
	e.list(step.Hints)
}

func (e *stepEncoder) rename(lit sat.Lit) sat.Lit {
	if lit.Var() < e.variables {
		return lit
	}
	v, known := e.renamed[lit.Var()]
	if !known {
		v = e.variables + sat.Var(len(e.renamed))
		e.renamed[lit.Var()] = v
	}
	return v.Pos() | lit&1
}

func (e *stepEncoder) list(numbers []int64) {
	for _, n := range numbers {
		e.number(n)
	}
	e.bytes = append(e.bytes, 0)
}

func (e *stepEncoder) number(n int64) {
	e.bytes = binary.AppendUvarint(e.bytes, uint64(max(2*n, 1-2*n)))
}

// publish replaces the file with what write writes, but only if the checker
// accepts those very bytes.
func publish(path string, task *sas.Task, write func(io.Writer) error) (claim cert.Claim, err error) {
	err = atomicfile.Write(path, func(file io.Writer) error {
		var writeErr error
		next, stop := iter.Pull(func(yield func([]byte) bool) {
			writeErr = write(io.MultiWriter(file, yieldWriter(yield)))
		})
		claim, err = cert.Verify(task, &pullReader{next: next})
		stop()
		switch {
		case writeErr != nil && !errors.Is(writeErr, errUnread):
			return writeErr
		case err != nil:
			// Not wrapped: whatever the checker says, the fault is ours.
			return fmt.Errorf("%w: %s", ErrRejected, err.Error())
		}
		return nil
	})
	return claim, err
}

// The writer and the checker take turns as coroutines. Unlike a pipe between
// goroutines, that keeps to one thread and lets a panic reach the caller.

var errUnread = errors.New("the checker stopped reading")

type yieldWriter func([]byte) bool

func (yield yieldWriter) Write(bytes []byte) (int, error) {
	if !yield(bytes) {
		return 0, errUnread
	}
	return len(bytes), nil
}

type pullReader struct {
	next func() ([]byte, bool)
	rest []byte
}

func (r *pullReader) Read(into []byte) (int, error) {
	for len(r.rest) == 0 {
		var more bool
		if r.rest, more = r.next(); !more {
			return 0, io.EOF
		}
	}
	n := copy(into, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
