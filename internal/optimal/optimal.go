// Package optimal finds a plan that is proved best by some measure.
//
// A prover raises a lower bound until it meets a plan. The ordinary search takes
// turns with it until that has a first plan, which is the answer if time runs
// out, and which spares the prover its last and dearest step if it is optimal.
package optimal

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/prove"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/sas"
)

// Options say what to prove.
type Options struct {
	Measure cert.Measure
	// Search configures the search for a first plan. Only steps take a
	// MaxHorizon, and then there is no such search.
	Search search.Options
	// Solver decides the horizons for steps. It must be new; the caller closes it.
	Solver prove.Solver
	// Certificate, unless "", is the file for the proof of the result.
	Certificate string
	// Progress, unless nil, hears of each better bound or plan.
	Progress func(Result)
}

// A Result is the best that is known.
type Result struct {
	// Status is Solved as soon as there is a plan.
	Status search.Status
	// Steps holds the plan's operators, in forall-steps. Its measure is Value.
	Steps [][]int
	Value int64
	// Lower is what every plan is proved to measure at least.
	Lower int64
	// Claim is what the certificate proves, or nil if none was written.
	Claim *cert.Claim
	// Horizons lists those that the proof of the fewest steps has tried.
	Horizons []prove.Horizon
}

// Optimal reports whether there is a plan, and none is better.
func (r Result) Optimal() bool { return r.Status == search.Solved && r.Lower >= r.Value }

// A prover raises the lower bound of a run.
type prover interface {
	// work does a slice of work, and tells the run what it finds. It returns
	// false if it can do no more.
	work(ctx context.Context) (ticks int64, more bool, err error)
	// certificate proves that the run's plan is optimal, or else its lower bound.
	certificate() prove.Certificate
}

type run struct {
	Options
	Result
	task    *sas.Task
	facts   cert.Facts
	reserve reserve
	// operators lists those that a best plan may need.
	operators []int
	// unsolvable proves the status Unsolvable, if a certificate is wanted.
	unsolvable prove.Certificate
}

// Run works on a well-formed task until the best plan is proved so, or the
// context ends. With the context's error, the result holds the best plan and bound.
func Run(ctx context.Context, task *sas.Task, options Options) (_ Result, err error) {
	r := &run{Options: options, task: task, reserve: newReserve()}
	if r.Certificate != "" || r.Measure == cert.Steps {
		// This refuses axioms before any work is done.
		if _, err := cert.Digest(task); err != nil {
			return Result{}, err
		}
	}
	p, err := r.newProver(ctx)
	if err != nil {
		return r.Result, err
	}
	working, cancel := r.leaveTime(ctx)
	defer cancel()
	if err = r.solve(working, p); err != nil && !errors.Is(err, working.Err()) {
		return Result{}, err
	}
	r.useReserve()
	if saveErr := r.save(ctx, p); saveErr != nil {
		// Without its certificate, the answer is not what was asked for.
		if r.Status != search.Solved {
			r.Status = search.Stopped
		}
		return r.Result, saveErr
	}
	if err != nil && r.Status == search.Stopped {
		<-ctx.Done() // only the time for the certificate is left
		err = ctx.Err()
	} else if err != nil {
		err = ctx.Err()
	}
	return r.Result, err
}

// leaveTime returns a context that ends in time for the bound to be certified.
func (r *run) leaveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	// Writing and checking a set of states takes up to about 0.6 times as long as finding it.
	const working, parts = 3, 5
	if deadline, limited := ctx.Deadline(); limited && r.Certificate != "" {
		return context.WithTimeout(ctx, time.Until(deadline)/parts*working)
	}
	return ctx, func() {}
}

func (r *run) done() bool {
	return r.Optimal() || r.Status == search.Unsolvable || r.Status == search.NoPlanWithinHorizon
}

// headStart is the work with which the prover settles a small task alone.
const headStart = 1 << 20

func (r *run) solve(ctx context.Context, p prover) error {
	more := true
	work := func(ctx context.Context, goOn func(ticks int64) bool) (err error) {
		for ticks := int64(0); more && !r.done() && goOn(ticks); {
			if ticks, more, err = p.work(ctx); err != nil || !r.done() && ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
		}
		return nil
	}
	var worked int64
	if err := work(ctx, func(ticks int64) bool { worked += ticks; return worked < headStart }); err != nil {
		return err
	}
	if !r.done() && r.Search.MaxHorizon == horizon.None {
		options := r.Search
		options.Companions = []search.Companion{
			func(racing context.Context, spend func(int64)) (bool, error) {
				r.exhaust(racing, spend)
				return r.Status != search.Stopped, nil
			},
			func(racing context.Context, spend func(int64)) (bool, error) {
				// It gets at least as much as all the searchers together.
				err := work(ctx, func(ticks int64) bool { spend(ticks / 3); return racing.Err() == nil })
				return r.done(), err
			},
		}
		found, err := search.Run(ctx, r.task, options)
		switch {
		case found.Status == search.Solved:
			r.offer(parallel(r.task, found.Plan))
		case found.Status == search.Unsolvable && r.Certificate == "":
			r.Status = search.Unsolvable
		case found.Status == search.Unsolvable && !r.done():
			// The search's reason has no certificate, and no horizon will give one.
			r.exhaust(ctx, func(int64) {})
		case err != nil && !r.done():
			return err
		}
	}
	var reserveErr error
	err := work(ctx, func(int64) bool { reserveErr = r.improveIfDue(ctx); return reserveErr == nil })
	if err = cmp.Or(err, reserveErr); err != nil || r.done() {
		return err
	}
	return r.improve(ctx) // the prover is out of memory
}

// offer takes a plan if it is the best so far.
func (r *run) offer(steps [][]int) {
	var value int64
	for _, step := range steps {
		for _, operator := range step {
			if r.Measure == cert.Cost {
				value += r.task.Cost(operator)
			} else {
				value++
			}
		}
	}
	if r.Measure == cert.Steps {
		value = int64(len(steps))
	}
	if r.Status != search.Solved || value < r.Value {
		r.Status, r.Steps, r.Value = search.Solved, steps, value
		r.tell()
	}
}

func (r *run) raise(lower int64) {
	if lower > r.Lower {
		r.Lower = lower
		r.tell()
	}
}

func (r *run) tell() {
	if r.Progress != nil {
		r.Progress(r.Result)
	}
}

func (r *run) save(ctx context.Context, p prover) (err error) {
	switch {
	case r.Certificate == "":
	case r.Status == search.Unsolvable:
		r.Claim, err = prove.Publish(ctx, r.Certificate, r.task, r.unsolvable)
	case r.Optimal() || r.Lower > 0:
		r.Claim, err = prove.Publish(ctx, r.Certificate, r.task, p.certificate())
	}
	return err
}
