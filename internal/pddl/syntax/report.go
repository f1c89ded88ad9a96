package syntax

// Mistakes, refusals and warnings.

import (
	"fmt"
	"slices"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/preempt"
)

// maxReported is the number of errors at which reading stops, and the number
// of warnings that are kept.
const maxReported = 20

// A Report lists what the reader has to say about its input.
type Report struct {
	Errors, Warnings []*source.Diagnostic
	// Unsupported says that the errors name features that Strata does not have.
	Unsupported bool
}

// stop is the panic that ends reading early.
type stop struct{}

// poll stops reading if the context has ended.
func (p *parser) poll() {
	if p.polls++; p.polls%(1<<14) == 0 {
		if preempt.Point(); p.ctx.Err() != nil {
			panic(stop{})
		}
	}
}

func (p *parser) diagnose(n node, message string) *source.Diagnostic {
	return source.At(p.file.Name, p.file.Text, int(n.start), int(n.end), message)
}

func (p *parser) fail(n node, format string, args ...any) {
	if p.muted = false; !p.failAsComment(n) {
		p.record(n, fmt.Sprintf(format, args...))
	}
}

func (p *parser) record(n node, message string) {
	if len(p.mistakes) == maxReported {
		panic(stop{})
	}
	p.mistakes = append(p.mistakes, p.diagnose(n, message))
}

// failAt reports a mistake that shows only after its section was read.
func (p *parser) failAt(at place, format string, args ...any) {
	p.file = at.file
	p.fail(at.node, format, args...)
}

// hint adds to the last mistake.
func (p *parser) hint(text string) {
	if !p.muted {
		p.mistakes[len(p.mistakes)-1].Hint = text
	}
}

// refuse reports the first use of a feature that Strata does not have.
func (p *parser) refuse(n node, feature string) {
	message := feature + " are not supported"
	if !slices.ContainsFunc(p.refusals, func(d *source.Diagnostic) bool { return d.Message == message }) {
		d := p.diagnose(n, message)
		d.Hint, p.refusals = waysRound[feature], append(p.refusals, d)
	}
}

var waysRound = map[string]string{
	"metrics to maximize":                             "minimize what a plan uses up or misses, or ask in the goal for a value to reach",
	"metrics that multiply or divide by what changes": "minimize a weighted sum, or let each action increase one function by its share",
	fallingMetrics:                                    "count what is spent in a function that only grows, and minimize that; or drop the :metric",
	repeatedAssignments:                               "write each change as an \"increase\", since those add up",
	"durative actions":                                "write an :action, and add its duration to (total-cost)",
	"processes and events":                            "write an :action that advances time by one tick, with a \"when\" for each",
	"timed initial literals":                          "keep the time in a function, and compare with it",
	"trajectory constraints":                          "put each into the preconditions or the goal",
	"preferences":                                     "make it a goal, with an action that waives it at a cost",
	"task hierarchies":                                "state a :goal in the place of the tasks and methods",
	"sensing actions":                                 "plan for one case, and use strata replan once more is known",
	"uncertain effects and states":                    "plan for the likeliest case, and use strata replan if another comes about",
	"domain extensions":                               "copy the other domain into this one",
}

const (
	fallingMetrics      = "metrics that an action may lower"
	repeatedAssignments = "metrics with a fluent that one action assigns and may change once more"
)

func (p *parser) warn(n node, format string, args ...any) {
	if len(p.warnings) < maxReported {
		d := p.diagnose(n, fmt.Sprintf(format, args...))
		d.Warning = true
		p.warnings = append(p.warnings, d)
	}
}

// unknown reports the first use of a name that is not declared as that kind.
func (p *parser) unknown(n node, kind string, declared func(*word) int32) {
	key := unknownName{kind, n.word}
	if p.unknowns[key] {
		return
	}
	if p.unknowns[key] = true; p.failAsGlued(n, declared) {
		return
	}
	p.fail(n, "unknown %s %q", kind, p.text(n))
	p.hint(source.DidYouMean(p.text(n), func(yield func(string) bool) {
		for i := range p.words {
			if declared(&p.words[i]) != 0 && !yield(p.words[i].text) {
				return
			}
		}
	}))
}

type unknownName struct {
	kind string
	word int32
}

// expect reports that n is not what its place calls for.
func (p *parser) expect(n node, what string) {
	if n.isList() {
		p.fail(n, "expected %s", what)
	} else {
		p.fail(n, "expected %s, found %q", what, p.text(n))
	}
}

// operands returns the items after a list's head, if there are that many.
func (p *parser) operands(n node, count int) ([]node, bool) {
	items := p.items(n)
	if len(items) != count+1 {
		if !slices.ContainsFunc(items[1:], p.failAsComment) {
			p.fail(items[0], "%q takes %s, not %d", p.head(n), Arguments(count), len(items)-1)
		}
		return nil, false
	}
	return items[1:], true
}

// Arguments returns "1 argument", "2 arguments" and so on.
func Arguments(count int) string {
	if count == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", count)
}

// report lets refusals hide mistakes: a file in a richer language is full of
// things that only look like mistakes.
func (p *parser) report() Report {
	if len(p.refusals) > 0 {
		return Report{Errors: p.refusals, Unsupported: true}
	}
	return Report{Errors: p.mistakes, Warnings: p.warnings}
}
