package cert

// This file checks the plan of an [Optimal] claim.

import (
	"fmt"
	"slices"

	"github.com/strata-planner/strata/sas"
)

func (t *task) measure(steps [][]int, measure Measure) (int64, error) {
	if err := t.refuseAxioms(); err != nil && measure == Steps {
		return 0, err
	}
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
		// Readers and changers are places in the step.
		set, readers, changers := map[sas.Var]Atom{}, map[sas.Var][]int{}, map[sas.Var][]int{}
		for place, i := range step {
			o, own := &t.operators[i], map[sas.Var]Atom{}
			clash, reads := slices.ContainsFunc(o.precondition, fails), slices.Clone(o.precondition)
			for _, e := range o.effects {
				reads = append(reads, e.conditions...)
				if !slices.ContainsFunc(e.conditions, fails) {
					own[t.variable[e.sets]] = e.sets
				}
			}
			for _, a := range reads {
				readers[t.variable[a]] = append(readers[t.variable[a]], place)
			}
			for v, a := range own {
				other, taken := set[v]
				if clash, set[v] = clash || taken && other != a, a; a != now[v] {
					changers[v] = append(changers[v], place)
				}
			}
			if clash {
				return fmt.Errorf("(%s) cannot be part of parallel step %d", t.source.Operators[i].Name, time+1)
			}
		}
		for v, places := range changers {
			if slices.ContainsFunc(readers[v], func(reader int) bool { return len(places) > 1 || reader != places[0] }) {
				return fmt.Errorf("in parallel step %d, one operator changes what another reads", time+1)
			}
			now[v] = set[v]
		}
	}
	return nil
}
