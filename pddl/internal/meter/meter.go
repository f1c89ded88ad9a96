// Package meter lets the grounder's inner loops notice cancellation and report
// progress at the cost of a decrement.
package meter

import (
	"context"
	"time"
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

	left     int
	ctx      context.Context
	report   func(stage string, operators int)
	reported time.Time
}

type abort struct{ err error }

// Run calls work, and returns the error that ended it early, if any. Report
// may be nil.
func Run(ctx context.Context, report func(stage string, operators int), work func(*Meter)) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	m := &Meter{ctx: ctx, report: report, reported: time.Now()}
	m.check()
	work(m)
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

func (m *Meter) check() {
	m.left = stepsPerCheck
	if err := m.ctx.Err(); err != nil {
		Abort(err)
	}
	if m.report != nil && time.Since(m.reported) >= reportInterval {
		m.reported = time.Now()
		m.report(m.Stage, m.Operators)
	}
}
