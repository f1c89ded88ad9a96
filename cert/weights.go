package cert

// This file checks a counting argument. Atoms have weights, none negative, and
// a state weighs the sum of its atoms. If no operator adds weight, and the goal
// weighs more than the initial state, there is no plan.

import (
	"errors"
	"fmt"
	"slices"
)

func (t *task) checkWeights(facts Facts, weights []uint32) error {
	if len(weights) != len(t.variable) {
		return fmt.Errorf("malformed header: %d weights for %d atoms", len(weights), len(t.variable))
	}
	kept, err := t.keep(facts)
	if err != nil {
		return err
	}
	weigh := func(atoms []Atom) (sum int64) {
		for _, a := range atoms {
			sum += int64(weights[a])
		}
		return sum
	}
	if weigh(t.goal) <= weigh(t.init) {
		return errors.New("the goal weighs no more than the initial state")
	}
	for _, i := range kept {
		var gained, lost []Atom
		o := &t.operators[i]
		for _, e := range o.effects {
			gained = append(gained, e.sets)
		}
		for _, a := range o.precondition {
			if slices.ContainsFunc(t.effectsOn(o.effects, t.variable[a]), func(e effect) bool { return len(e.conditions) == 0 }) {
				lost = append(lost, a)
			}
		}
		if weigh(gained) > weigh(lost) {
			return fmt.Errorf("(%s) may add weight", t.source.Operators[i].Name)
		}
	}
	return nil
}
