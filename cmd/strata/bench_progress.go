package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/input/source"
)

// benchProgress shows one line that changes on a terminal, and a line for each
// run elsewhere.
type benchProgress struct {
	out                 io.Writer
	live                bool
	total, stored, done int
	started             time.Time
}

func newBenchProgress(total, stored int, quiet bool) *benchProgress {
	p := &benchProgress{out: os.Stderr, total: total, stored: stored, started: time.Now()}
	p.live = term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	if quiet {
		p.out = io.Discard
	}
	p.note(fmt.Sprintf("%s: %d stored, %d to do.", count(total, "run"), stored, total-stored))
	return p
}

func describeRun(run store.Run) string {
	return source.Printable(fmt.Sprintf("%v: %s, %.3f s", run.Key, run.Status, run.WallSeconds))
}

func (p *benchProgress) finished(run store.Run) { p.advance(1, describeRun(run)) }

func (p *benchProgress) advance(runs int, news string) {
	p.done += runs
	left := time.Since(p.started) / time.Duration(p.done) * time.Duration(p.total-p.stored-p.done)
	line := []rune(fmt.Sprintf("[%d/%d, about %v left] %s", p.stored+p.done, p.total, left.Round(time.Second), news))
	if !p.live {
		fmt.Fprintln(p.out, string(line))
		return
	}
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	p.clear()
	fmt.Fprint(p.out, string(line))
}

func (p *benchProgress) note(text string) {
	p.clear()
	fmt.Fprintln(p.out, text)
}

func (p *benchProgress) clear() {
	if p.live {
		fmt.Fprint(p.out, "\r\x1b[K")
	}
}
