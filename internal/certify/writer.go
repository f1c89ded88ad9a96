package certify

// This file writes certificates, as docs/certificate-format.md specifies them.

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/drat"
)

// Write writes a certificate, unchecked. Its header must be complete.
func Write(ctx context.Context, w io.Writer, evidence engine.Evidence) error {
	line, err := json.Marshal(evidence.Header)
	if err != nil {
		return err
	}
	zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	version := 1
	if evidence.Version2 != nil && evidence.Version2() {
		version = 2
	}
	if _, err = fmt.Fprintf(zipped, "strata-certificate %d\n%s\n", version, line); err == nil && evidence.Body != nil {
		err = evidence.Body(ctx, promptWriter{ctx, zipped})
	}
	if err != nil {
		return err
	}
	return zipped.Close()
}

// A promptWriter keeps the checker close behind, so that both stop when the
// context ends.
type promptWriter struct {
	ctx    context.Context
	zipped *gzip.Writer
}

func (p promptWriter) Write(bytes []byte) (n int, err error) {
	if err = p.ctx.Err(); err == nil {
		n, err = p.zipped.Write(bytes)
	}
	if err == nil {
		err = p.zipped.Flush()
	}
	return n, err
}

// A proof passes the steps of an LRAT refutation to emit.
type proof func(ctx context.Context, emit func(drat.Step) error) error

// write is the body of a certificate: the proof in binary LRAT.
func (steps proof) write(ctx context.Context, body io.Writer) error {
	const chunk = 64 << 10
	var bytes []byte
	err := steps(ctx, func(step drat.Step) (err error) {
		if bytes = appendStep(bytes, step); len(bytes) >= chunk {
			_, err = body.Write(bytes)
			bytes = bytes[:0]
		}
		return err
	})
	if err == nil {
		_, err = body.Write(bytes)
	}
	return err
}

func appendStep(bytes []byte, step drat.Step) []byte {
	if step.ID == 0 {
		return appendList(append(bytes, 'd'), step.Deleted)
	}
	bytes = appendNumber(append(bytes, 'a'), step.ID)
	for _, lit := range step.Clause {
		bytes = appendNumber(bytes, int64(lit.Dimacs()))
	}
	return appendList(append(bytes, 0), step.Hints)
}

func appendList(bytes []byte, numbers []int64) []byte {
	for _, n := range numbers {
		bytes = appendNumber(bytes, n)
	}
	return append(bytes, 0)
}

func appendNumber(bytes []byte, n int64) []byte {
	return binary.AppendUvarint(bytes, uint64(max(2*n, 1-2*n)))
}
