package planfile

// FF writes no plan file, so people save its whole output.

import (
	"bytes"
	"regexp"

	"github.com/strata-planner/strata/internal/input/source"
)

// The starts of lines in FF's output.
const (
	ffBanner    = "ff: parsing domain file"
	ffPlan      = "ff: found legal plan as follows"
	ffEmptyPlan = "ff: goal can be simplified to TRUE"
	ffCost      = "plan cost:"
	ffTimes     = "time spent:"
)

const ffGoalStep = "REACH-GOAL"

var startsLikeStep = regexp.MustCompile(`^(\(|(?i:step\s+)?[0-9.]+\s*:)`)

// planRange returns where the plan stands in the text: between the progress
// and the statistics in FF's output, and otherwise everywhere. It passes over
// nothing that looks like a step.
func planRange(file string, text []byte) (from, to int, err error) {
	if !hasLine(text, ffBanner, ffPlan, ffEmptyPlan) {
		return 0, len(text), nil
	}
	found, inPlan, end := false, false, 0
	for line := range bytes.Lines(text) {
		start := end
		end += len(line)
		switch line = bytes.TrimSpace(line); {
		case startsWith(line, ffPlan, ffEmptyPlan):
			if found {
				return 0, 0, source.At(file, text, start, end, "FF's output holds a second plan here")
			}
			found, inPlan, from, to = true, startsWith(line, ffPlan), end, end
		case startsWith(line, ffCost, ffTimes), isEmptyStep(line):
			inPlan = false
		case inPlan:
			to = end
		case startsLikeStep.Match(line):
			return 0, 0, source.At(file, text, start, end, "this step stands outside the plan in FF's output")
		}
	}
	if !found {
		return 0, 0, source.At(file, text, 0, len(text), "this is FF's output, but it holds no plan")
	}
	return from, to, nil
}

// isEmptyStep knows the "step" with which FF starts even a plan of no actions.
func isEmptyStep(line []byte) bool {
	rest, isStep := bytes.CutPrefix(line, []byte("step"))
	return isStep && (len(rest) == 0 || startsWith(bytes.TrimSpace(rest), ffCost))
}

// Check calls replay, which returns the index of the action at fault or -1, on the plan. FF
// ends a plan for a disjunctive goal with a step of its own. That step leaves the plan, unless
// the task has such an action and it applies.
func (p *Plan) Check(replay func(actions []string) (step int, err error)) error {
	step, err := replay(p.Actions)
	if last := len(p.Actions) - 1; last >= 0 && step == last && p.Actions[last] == "(reach-goal)" &&
		bytes.Contains(p.text[p.places[last].start:p.places[last].end], []byte(ffGoalStep)) {
		p.Actions, p.places = p.Actions[:last], p.places[:last]
		_, err = replay(p.Actions)
	}
	return err
}

func hasLine(text []byte, starts ...string) bool {
	for line := range bytes.Lines(text) {
		if startsWith(bytes.TrimSpace(line), starts...) {
			return true
		}
	}
	return false
}

func startsWith(line []byte, starts ...string) bool {
	for _, start := range starts {
		if bytes.HasPrefix(line, []byte(start)) {
			return true
		}
	}
	return false
}
