package certify

// This file decides when the best bound is written. Waiting for the end would
// lose it to a limit or a kill, and writing every bound would take longer than
// the search when there are many easy ones.

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sas"
)

const (
	// The search goes on for restFactor times as long as the last save took,
	// and for minRest, before it saves again.
	restFactor = 16
	minRest    = 200 * time.Millisecond
	// A proof grows with the time of the search. The last save starts early by marginFactor
	// times what that suggests, but by at most one of marginParts of the time.
	marginFactor, marginParts = 2, 3
)

// grace is how long a save may go on after the context has ended.
var grace = 200 * time.Millisecond

// A Keeper keeps a file as good as the best evidence, if the checker accepts that.
// It is not safe for concurrent use.
type Keeper struct {
	path   string
	once   bool // the path cannot be replaced
	task   *sas.Task
	digest string
	// pending, unless nil, claims more than the file does.
	pending *engine.Evidence
	claim   *cert.Claim // of the file
	// The last save took so long, and ended at saved.
	started, saved time.Time
	took           time.Duration
}

// NewKeeper fails for a task that is not well formed.
func NewKeeper(path string, task *sas.Task) (*Keeper, error) {
	digest, err := cert.Digest(task)
	return &Keeper{path: path, once: atomicfile.IsStream(path), task: task, digest: digest, started: time.Now(), saved: time.Now()}, err
}

// HasAxioms reports whether a task has derived variables, which need version 2.
func HasAxioms(task *sas.Task) bool {
	return slices.ContainsFunc(task.Variables, func(v sas.Variable) bool { return v.Derived() })
}

// Keep takes evidence that rests on some facts, to be saved sooner or later.
func (k *Keeper) Keep(evidence engine.Evidence, facts cert.Facts) {
	if omitted := evidence.Header.Facts.Omitted; omitted != nil {
		facts.Omitted = omitted
	}
	evidence.Header.Task, evidence.Header.Facts = k.digest, facts
	if HasAxioms(k.task) {
		evidence.Version2 = func() bool { return true }
	}
	k.pending = &evidence
}

// Claim returns what the file proves, or nil if none was written.
func (k *Keeper) Claim() *cert.Claim { return k.claim }

// lastCall is when the pending bound must be saved to meet the deadline.
func (k *Keeper) lastCall(ctx context.Context) (time.Time, bool) {
	deadline, limited := ctx.Deadline()
	if !limited || k.pending == nil || k.once {
		return deadline, false
	}
	all, share := deadline.Sub(k.started), 1.0/marginParts
	if k.took > 0 {
		share = min(share, marginFactor*k.took.Seconds()/k.saved.Sub(k.started).Seconds())
	}
	return deadline.Add(-time.Duration(share * float64(all))), true
}

// leaveTime returns a context that ends at the last call, if there is one.
func (k *Keeper) leaveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if at, ok := k.lastCall(ctx); ok {
		return context.WithDeadline(ctx, at)
	}
	return ctx, func() {}
}

func (k *Keeper) saveIfDue(ctx context.Context) error {
	at, limited := k.lastCall(ctx)
	if !k.once && time.Since(k.saved) >= max(minRest, restFactor*k.took) || limited && time.Until(at) <= 0 {
		return k.save(ctx)
	}
	return nil
}

// Finish saves the pending bound, even if the context has just ended.
func (k *Keeper) Finish(ctx context.Context) error {
	saving := ctx
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		saving, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
	}
	err := k.save(saving)
	if err != nil && errors.Is(err, saving.Err()) {
		return ctx.Err()
	}
	return err
}

func (k *Keeper) save(ctx context.Context) error {
	if k.pending == nil {
		return nil
	}
	start := time.Now()
	claim, err := publish(ctx, k.path, k.task, func(w io.Writer) error { return Write(ctx, w, *k.pending) })
	if err != nil {
		return err
	}
	k.pending, k.claim = nil, &claim
	k.saved, k.took = time.Now(), time.Since(start)
	return nil
}
