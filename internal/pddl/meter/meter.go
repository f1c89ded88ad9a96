// Package meter lets the grounder's inner loops notice cancellation and report
// progress at the cost of a decrement.
package meter

import (
	"context"
	"time"

	"github.com/strata-planner/strata/internal/sys/preempt"
)

const (
	stepsPerCheck  = 1 << 13
	reportInterval = 200 * time.Millisecond
)

// A Meter counts the steps of one run.
type Meter struct {
	// Stage and Operators are what the next report will say.
	Stage     string
	Operators int
	// Pause, if set, is called every few thousand steps. It may do other work, or [Abort].
	Pause func()

	left     int
	spent    int64 // if left steps more are taken
	ctx      context.Context
	report   func(stage string, operators int)
	reported time.Time
}

type abort struct{ err error }

// Run calls work, and returns the error that ended it early, if any. Report
// may be nil.
func Run(ctx context.Context, report func(stage string, operators int), work func(*Meter)) error {
	return Catch(func() {
		m := &Meter{ctx: ctx, report: report, reported: time.Now()}
		m.check()
		work(m)
	})
}

// Catch calls work, and returns the error that it was aborted with, if any.
func Catch(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// Abort ends the run with the error.
func Abort(err error) { panic(abort{err}) }

// Step counts a few nanoseconds of work. It does not return if the context has ended.
func (m *Meter) Step() {
	if m.left--; m.left < 0 {
		m.check()
	}
}

// Steps counts n steps at once.
func (m *Meter) Steps(n int) {
	if m.left -= n; m.left < 0 {
		m.check()
	}
}

// Spent returns the number of steps so far.
func (m *Meter) Spent() int64 { return m.spent - int64(m.left) }

func (m *Meter) check() {
	m.spent, m.left = m.Spent()+stepsPerCheck, stepsPerCheck
	preempt.Point()
	if err := m.ctx.Err(); err != nil {
		Abort(err)
	}
	if m.report != nil && time.Since(m.reported) >= reportInterval {
		m.reported = time.Now()
		m.report(m.Stage, m.Operators)
	}
	if m.Pause != nil {
		m.Pause()
	}
}
