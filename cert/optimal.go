package cert

// This file checks the claims about plans of any length.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// A Measure is what an optimal plan has least of.
type Measure string

// The measures. Steps are [Forall] steps.
const (
	Steps   Measure = "steps"
	Actions Measure = "actions"
	Cost    Measure = "cost"
)

var errNoFormula = fmt.Errorf("%w: the certificate rests on no formula, so there is none to export", errors.ErrUnsupported)

// checkMeasured checks an [Optimal] or a [NoPlanBelow] claim.
func (t *task) checkMeasured(header Header, proof *proofReader, out *exporter) error {
	claim := header.Claim
	known := claim.Measure == Actions || claim.Measure == Cost || claim.Measure == Steps && claim.Kind == Optimal
	if !known || claim.Bound < 0 || claim.Semantics != "" || claim.Horizon != 0 || claim.Measure != Steps && header.Layers != 0 {
		return errors.New("malformed header: the claim takes a measure and a bound")
	}
	if claim.Kind == Optimal {
		if value, err := t.measure(header.Plan, claim.Measure); err != nil {
			return fmt.Errorf("its plan is wrong: %w", err)
		} else if value != claim.Bound {
			return fmt.Errorf("its plan measures %d in %s, not %d", value, claim.Measure, claim.Bound)
		}
	}
	switch {
	case claim.Measure == Steps && claim.Bound > 0:
		header.Claim = Claim{Kind: NoPlanWithin, Semantics: Forall, Horizon: int(claim.Bound) - 1}
		return t.checkBound(header, proof, out)
	case out != nil:
		return errNoFormula
	case claim.Bound == 0: // no plan is below it
		return nil
	case claim.Measure == Actions:
		return t.checkClosed(header.Facts, proof, func(int) int64 { return 1 }, claim.Bound)
	}
	return t.checkClosed(header.Facts, proof, t.source.Cost, claim.Bound)
}

// checkUnreachable checks a [GoalUnreachable] claim.
func (t *task) checkUnreachable(header Header, proof *proofReader, out *exporter) error {
	if header.Claim != (Claim{Kind: GoalUnreachable}) || header.Layers != 0 {
		return errors.New("malformed header: an unreachable goal takes facts and nothing else")
	}
	if out != nil {
		return errNoFormula
	}
	if header.Weights != nil {
		return t.checkWeights(header.Facts, header.Weights)
	}
	// If all operators are free, and yet every plan costs something, there is none.
	return t.checkClosed(header.Facts, proof, func(int) int64 { return 0 }, 1)
}

func (t *task) measure(steps [][]int, measure Measure) (int64, error) {
	plan := slices.Concat(steps...)
	cost, err := t.source.Replay(plan)
	switch {
	case err != nil || measure == Cost:
		return cost, err
	case measure == Actions:
		return int64(len(plan)), nil
	}
	return int64(len(steps)), t.checkSteps(steps)
}

// CheckSteps returns nil if the steps, which list operators by index, make a
// plan and each is a [Forall] step.
func CheckSteps(task *sas.Task, steps [][]int) error {
	t, err := compile(task)
	if err == nil {
		_, err = t.measure(steps, Steps)
	}
	return err
}

// checkSteps takes a plan that replays.
func (t *task) checkSteps(steps [][]int) error {
	now := slices.Clone(t.init)
	fails := func(a Atom) bool { return now[t.variable[a]] != a }
	for time, step := range steps {
		set, readers, changes := map[sas.Var]Atom{}, map[sas.Var][]int{}, map[sas.Var][]int{}
		for place, i := range step {
			o, own := &t.operators[i], map[sas.Var]Atom{}
			clash, reads := slices.ContainsFunc(o.precondition, fails), slices.Clone(o.precondition)
			for _, e := range o.effects {
				if reads = append(reads, e.conditions...); !slices.ContainsFunc(e.conditions, fails) {
					own[t.variable[e.sets]] = e.sets
				}
			}
			for _, a := range reads {
				readers[t.variable[a]] = append(readers[t.variable[a]], place)
			}
			for v, a := range own {
				other, taken := set[v]
				if set[v], clash = a, clash || taken && other != a; fails(a) {
					changes[v] = append(changes[v], place)
				}
			}
			if clash {
				return fmt.Errorf("(%s) cannot be part of parallel step %d", t.source.Operators[i].Name, time+1)
			}
		}
		for v, places := range changes {
			if slices.ContainsFunc(readers[v], func(reader int) bool { return len(places) > 1 || reader != places[0] }) {
				return fmt.Errorf("in parallel step %d, one operator changes what another reads", time+1)
			}
			now[v] = set[v]
		}
	}
	return nil
}
