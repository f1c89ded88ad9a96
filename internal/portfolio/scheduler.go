package portfolio

// This file is the scheduler: stride scheduling (Waldspurger and Weihl, 1995) of
// coroutines. Turns are measured in ticks, so one thread always gives the same answer.

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/sys/preempt"
)

// turn is how many ticks an engine works before the next of its thread.
const turn = 1 << 18

// A runner is an engine under way.
type runner struct {
	entry
	// clock is its ticks over its share. The engine that is furthest behind goes next.
	clock  float64
	resume func() (struct{}, bool)
	cancel context.CancelFunc
}

// A lane holds the runners of one thread.
type lane []*runner

type scheduler struct {
	problem *engine.Problem
	board   *board
	lanes   []lane
	ticks   atomic.Int64
}

// run plays a table: first until there is a plan, and then until the board is closed.
func (s *scheduler) run(table []entry, planned func()) {
	defer s.retire(func(*runner) bool { return true })
	s.start(table, func(e entry) bool { return e.when == atFirst })
	s.race(s.board.answered)
	s.start(table, func(e entry) bool { return e.when == untilPlan || e.when == throughout })
	s.race(s.board.answered)
	s.retire(func(r *runner) bool { return r.when <= untilPlan })
	if planned(); s.board.Best().Value != engine.NoPlan && !s.board.closed() {
		s.start(table, func(e entry) bool { return e.when == afterPlan })
		s.race(s.board.finished)
	}
}

func (s *scheduler) start(table []entry, due func(entry) bool) {
	for _, l := range s.lanes {
		for _, r := range l {
			r.clock = 0
		}
	}
	for _, e := range table {
		if !due(e) {
			continue
		}
		for len(s.lanes) <= e.thread {
			s.lanes = append(s.lanes, nil)
		}
		s.lanes[e.thread] = append(s.lanes[e.thread], s.newRunner(e))
	}
}

func (s *scheduler) newRunner(e entry) *runner {
	r := &runner{entry: e, clock: float64(e.delay)}
	ctx := s.board.finished
	if e.when <= untilPlan {
		ctx = s.board.answered
	}
	ctx, r.cancel = context.WithCancel(ctx)
	r.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
		var worked engine.Ticks
		err := s.guarded(ctx, e, func(ticks engine.Ticks) {
			r.clock += float64(ticks) / e.share
			if worked += ticks; worked >= turn {
				if total := s.ticks.Add(worked); s.board.Budget > 0 && total > s.board.Budget {
					s.board.runOut()
				}
				if s.board.OnTurn != nil {
					s.board.OnTurn(worked)
				}
				worked = 0
				preempt.Point()
				yield(struct{}{})
			}
		})
		s.ticks.Add(worked)
		if ctx.Err() == nil && (err != nil || e.decisive) {
			s.board.giveUp(e.name, err)
		}
	})
	return r
}

// guarded turns a panic into an error, since the caller cannot catch one on
// another goroutine.
func (s *scheduler) guarded(ctx context.Context, e entry, spend func(engine.Ticks)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.board.giveUp(e.name, fmt.Errorf("the search panicked: %v\n%s", cause, debug.Stack()))
		}
	}()
	if err := ctx.Err(); err != nil {
		return err
	}
	return e.Run(ctx, s.problem, view{s.board, e}, spend)
}

// race gives turns until a context ends, or no engine is left.
func (s *scheduler) race(until context.Context) {
	var threads sync.WaitGroup
	for i := 1; i < len(s.lanes); i++ {
		threads.Go(func() { s.lanes[i].takeTurns(until) })
	}
	if len(s.lanes) > 0 {
		s.lanes[0].takeTurns(until)
	}
	threads.Wait()
}

func (l *lane) takeTurns(until context.Context) {
	for len(*l) > 0 && until.Err() == nil {
		next := slices.MinFunc(*l, func(a, b *runner) int { return cmp.Compare(a.clock, b.clock) })
		if _, more := next.resume(); !more {
			next.cancel()
			*l = slices.DeleteFunc(*l, func(r *runner) bool { return r == next })
		}
	}
}

// retire ends some engines, and lets them return.
func (s *scheduler) retire(chosen func(*runner) bool) {
	for i, l := range s.lanes {
		s.lanes[i] = slices.DeleteFunc(l, func(r *runner) bool {
			if !chosen(r) {
				return false
			}
			r.cancel()
			for more := true; more; {
				_, more = r.resume()
			}
			return true
		})
	}
}
