package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/sys/limits"
)

// A display shows progress on standard error: one line that is redrawn on a
// terminal, and a new line now and then elsewhere. A timer drives it, so that
// it moves even in a stage that sends no events.
type display struct {
	mutex sync.Mutex
	out   io.Writer
	live  bool
	event strata.Event
	timer *time.Timer // nil when quiet or stopped
	drawn int         // the width of the live line
}

func startDisplay(quiet bool) *display {
	if quiet {
		return &display{out: io.Discard}
	}
	d := &display{
		out:   os.Stderr,
		live:  term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb",
		event: strata.Event{Stage: "read"},
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.timer = time.AfterFunc(d.pause(), d.draw)
	return d
}

// pause grows with the run in a log, so that an hour takes a page or two.
func (d *display) pause() time.Duration {
	if d.live {
		return 200 * time.Millisecond
	}
	return min(max(time.Since(started)/4, time.Second), time.Minute)
}

func (d *display) update(event strata.Event) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.event = event
}

func (d *display) lastEvent() strata.Event {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.event
}

func (d *display) draw() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.timer == nil {
		return
	}
	line := describe(d.event, time.Since(started), limits.Resident())
	if d.live {
		if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && 0 < width && width <= len(line) {
			line = line[:width-1] // a line that wraps cannot be redrawn
		}
		fmt.Fprintf(d.out, "\r%-*s", d.drawn, line)
		d.drawn = len(line)
	} else {
		fmt.Fprintln(d.out, line)
	}
	d.timer.Reset(d.pause())
}

// printf prints a line that stays.
func (d *display) printf(format string, args ...any) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.erase()
	fmt.Fprintf(d.out, format+"\n", args...)
}

// stop ends the progress lines, before anything goes to standard output.
func (d *display) stop() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.erase()
	if d.timer != nil {
		d.timer.Stop()
		d.timer = nil
	}
}

func (d *display) erase() {
	if d.drawn > 0 {
		fmt.Fprintf(d.out, "\r%*s\r", d.drawn, "")
		d.drawn = 0
	}
}

func describe(event strata.Event, elapsed time.Duration, memory limits.Bytes) string {
	var parts []string
	if event.Detail != "" {
		parts = append(parts, event.Detail)
	}
	switch open := event.Open; {
	case len(open) == 1:
		parts = append(parts, fmt.Sprintf("horizon %d", open[0]))
	case len(open) > 1:
		parts = append(parts, fmt.Sprintf("%d horizons from %d to %d", len(open), open[0], open[len(open)-1]))
	}
	if event.Goals > 0 {
		parts = append(parts, fmt.Sprintf("%d/%d goals", event.GoalsReached, event.Goals))
	}
	if event.Stage == "improve" && event.Cost < 0 { // it is a fraction
		parts = append(parts, fmt.Sprintf("lower bound %d", event.LowerCost))
	} else if event.Stage == "improve" {
		parts = append(parts, fmt.Sprintf("best cost %d, lower bound %d", event.Cost, event.LowerCost))
	}
	if event.Stage == "search" && event.Detail == "" {
		parts = append(parts, fmt.Sprintf("%d conflicts", event.Conflicts))
	}
	return fmt.Sprintf("[%.1f s] %s: %s", elapsed.Seconds(), event.Stage, strings.Join(append(parts, memory.String()), ", "))
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
