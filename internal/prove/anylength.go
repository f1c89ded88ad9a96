package prove

// This file writes the certificates about plans of any length, and looks for
// one of unsolvability between the attempts at horizons.

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/sas"
)

// A Certificate writes itself, unchecked. Its task's digest is given.
type Certificate func(ctx context.Context, w io.Writer, digest string) error

// Publish replaces the file with the certificate, if the checker accepts it. It
// has a short grace if the context has ended already.
func Publish(ctx context.Context, path string, task *sas.Task, certificate Certificate) (*cert.Claim, error) {
	digest, err := cert.Digest(task)
	if err != nil {
		return nil, err
	}
	k := newKeeper(path, task)
	k.pending = func(ctx context.Context, w io.Writer) error { return certificate(ctx, w, digest) }
	err = k.finish(ctx)
	return k.claim, err
}

// WithBody returns a certificate whose header is followed by what body, unless
// nil, writes.
func WithBody(header cert.Header, body func(io.Writer) error) Certificate {
	return func(ctx context.Context, w io.Writer, digest string) error {
		header.Task = digest
		line, err := json.Marshal(header)
		if err != nil {
			return err
		}
		zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if err != nil {
			return err
		}
		if _, err = fmt.Fprintf(zipped, "%s%d\n%s\n", cert.Magic, cert.Version, line); err == nil && body != nil {
			err = body(promptWriter{ctx, zipped})
		}
		if err != nil {
			return err
		}
		return zipped.Close()
	}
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

// Excluded returns the certificate that the facts rule the goal out, or nil if
// they do not.
func Excluded(task *sas.Task, facts cert.Facts) Certificate {
	if !excludesGoal(task, facts) {
		return nil
	}
	facts.Omitted = nil
	return WithBody(cert.Header{Claim: cert.Claim{Kind: cert.GoalExcluded}, Facts: facts}, nil)
}

// Exhausted returns the certificate of a closure that has found no plan.
func Exhausted(closure *statespace.Closure, facts cert.Facts) Certificate {
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Facts: facts, Weights: closure.Weights()}
	if header.Weights != nil {
		return WithBody(header, nil)
	}
	return WithBody(header, closure.WriteEvidence)
}

// Kept returns the operators that the facts do not omit.
func Kept(task *sas.Task, facts cert.Facts) (kept []int) {
	for i := range task.Operators {
		if _, omitted := slices.BinarySearch(facts.Omitted, i); !omitted {
			kept = append(kept, i)
		}
	}
	return kept
}

// The closure never yields a plan, so sharing by the clock changes no plan.
const (
	// exhaustionDelay keeps the closure out of the searches that end at once.
	exhaustionDelay = 50 * time.Millisecond
	// Its share grows evenly to the full one in exhaustionRamp of the solver's time.
	exhaustionRamp  = time.Second
	exhaustionTicks = 1 << 17
)

// exhaustionShare is the closure's time for each unit of the solver's, by
// [statespace.Closure.Closing].
var exhaustionShare = [...]float64{1, 4, 8}

// An exhauster gives a closure its share of the time.
type exhauster struct {
	closure      *statespace.Closure // nil if it is of no use
	began        time.Time
	worked, rest time.Duration
}

// exhaust reports whether there is now a certificate that no plan exists.
func (s *search) exhaust(ctx context.Context) bool {
	e := &s.exhauster
	if e.closure == nil {
		return false
	}
	working, cancel := s.keeper.leaveTime(ctx)
	defer cancel()
	e.rest = time.Since(e.began) - e.worked
	defer func() { e.worked = time.Since(e.began) - e.rest }()
	earned := float64(e.rest-exhaustionDelay) * min(float64(e.rest)/float64(exhaustionRamp), 1)
	for working.Err() == nil && float64(time.Since(e.began)-e.rest) < earned*exhaustionShare[e.closure.Closing()] {
		switch outcome, _ := e.closure.Work(working, exhaustionTicks); outcome {
		case statespace.Open:
		case statespace.Unsolvable:
			s.keep(Exhausted(e.closure, s.Facts))
			return true
		default:
			e.closure = nil
			return false
		}
	}
	return false
}

func (s *search) keep(certificate Certificate) {
	s.keeper.pending = func(ctx context.Context, w io.Writer) error { return certificate(ctx, w, s.digest) }
}
