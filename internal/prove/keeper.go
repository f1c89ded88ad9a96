package prove

// This file decides when the best bound is written. Waiting for the end would
// lose it to a limit or a kill, and writing every bound would take longer than
// the search when there are many easy ones.

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sas"
)

const (
	// The search goes on for restFactor times as long as the last save took,
	// and for minRest, before it saves again.
	restFactor = 4
	minRest    = 50 * time.Millisecond
)

// grace is how long a save may go on after the context has ended.
var grace = 200 * time.Millisecond

type keeper struct {
	path   string
	once   bool // the path cannot be replaced
	task   *sas.Task
	digest string
	// pending, unless nil, claims more than the file does.
	pending Certificate
	claim   *cert.Claim // of the file
	saved   time.Time
	rest    time.Duration
}

// newKeeper fails for a task that certificates do not cover.
func newKeeper(path string, task *sas.Task) (*keeper, error) {
	digest, err := cert.Digest(task)
	return &keeper{path: path, once: atomicfile.IsStream(path), task: task, digest: digest, saved: time.Now(), rest: minRest}, err
}

// lastCall is when the pending bound must be saved to meet the deadline.
func (k *keeper) lastCall(ctx context.Context) (time.Time, bool) {
	deadline, limited := ctx.Deadline()
	return deadline.Add(-k.rest), limited && k.pending != nil && !k.once
}

// leaveTime returns a context that ends at the last call, if there is one.
func (k *keeper) leaveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if at, ok := k.lastCall(ctx); ok {
		return context.WithDeadline(ctx, at)
	}
	return ctx, func() {}
}

func (k *keeper) saveIfDue(ctx context.Context) error {
	at, limited := k.lastCall(ctx)
	if !k.once && time.Since(k.saved) >= k.rest || limited && time.Until(at) <= 0 {
		return k.save(ctx)
	}
	return nil
}

// finish saves the pending bound, even if the context has just ended.
func (k *keeper) finish(ctx context.Context) error {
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

func (k *keeper) save(ctx context.Context) error {
	if k.pending == nil {
		return nil
	}
	start := time.Now()
	claim, err := publish(ctx, k.path, k.task, func(w io.Writer) error { return k.pending(ctx, w, k.digest) })
	if err != nil {
		return err
	}
	k.pending, k.claim = nil, &claim
	k.saved, k.rest = time.Now(), max(minRest, restFactor*time.Since(start))
	return nil
}
