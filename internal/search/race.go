package search

import (
	"context"
	"fmt"
	"iter"
	"runtime/debug"
	"slices"
	"sync"
)

// turn is how many ticks a searcher works before the next of its lane.
const turn = 1 << 18

type report struct {
	answer
	err error
}

// race runs each lane on a thread, and returns the first answer or error.
func race(ctx context.Context, lanes [][]searcher) (answer, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var first report
	var once sync.Once
	finish := func(r report) {
		once.Do(func() { first = r })
		cancel()
	}
	var threads sync.WaitGroup
	for _, lane := range lanes[1:] {
		threads.Go(func() { takeTurns(ctx, lane, finish) })
	}
	takeTurns(ctx, lanes[0], finish)
	threads.Wait()
	return first.answer, first.err
}

// takeTurns runs the searchers as coroutines until all have returned. The one
// that has worked least goes next. Turns are measured in ticks, so one thread
// always gives the same answer.
func takeTurns(ctx context.Context, lane []searcher, finish func(report)) {
	type coroutine struct {
		resume func() (struct{}, bool)
		worked int64
	}
	var running []*coroutine
	for _, s := range lane {
		c := &coroutine{}
		var stop func()
		c.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			turnEnd := int64(turn)
			finish(guarded(ctx, s, func(ticks int64) {
				if c.worked += ticks; c.worked >= turnEnd {
					turnEnd = c.worked + turn
					yield(struct{}{})
				}
			}))
		})
		defer stop()
		running = append(running, c)
	}
	for len(running) > 0 {
		next := slices.MinFunc(running, func(a, b *coroutine) int { return int(a.worked - b.worked) })
		if _, more := next.resume(); !more {
			running = slices.DeleteFunc(running, func(c *coroutine) bool { return c == next })
		}
	}
}

// guarded turns a panic into an error, since the caller cannot catch one on
// another goroutine.
func guarded(ctx context.Context, s searcher, spend func(int64)) (r report) {
	defer func() {
		if cause := recover(); cause != nil {
			r.err = fmt.Errorf("the search panicked: %v\n%s", cause, debug.Stack())
		}
	}()
	if r.err = ctx.Err(); r.err == nil {
		r.answer, r.err = s.search(ctx, spend)
	}
	return r
}
