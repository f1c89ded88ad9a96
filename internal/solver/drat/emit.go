package drat

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// emit numbers the derivations and hands them out, first to last.
func (e *elaborator) emit(emit func(Step) error) error {
	id, err := e.numberInputs(emit)
	if err != nil {
		return err
	}
	variables := newRenaming(e.variables.inputs) // trimming has left gaps
	var step Step
	var spent []int64
	end := len(e.hints)
	for remaining, d := range slices.Backward(e.derivations) {
		if err := e.poll(); err != nil {
			return err
		}
		id++
		e.arena[d.clause+linkWord] = sat.Lit(id)
		step, spent = Step{ID: id, Clause: step.Clause[:0], Hints: step.Hints[:0]}, spent[:0]
		for _, lit := range e.literals(d.clause) {
			step.Clause = append(step.Clause, variables.apply(lit))
		}
		sign := int64(1)
		for _, hint := range e.hints[d.firstHint:end] {
			if hint == candidateMark {
				sign = -1
				continue
			}
			hintID := int64(e.arena[hint+linkWord])
			step.Hints, sign = append(step.Hints, sign*hintID), 1
			e.arena[hint+usesWord]--
			if !e.core(hint) {
				spent = append(spent, hintID)
			}
		}
		end = d.firstHint
		if err := emit(step); err != nil {
			return err
		}
		if len(spent) > 0 && remaining > 0 {
			if err := emit(Step{Deleted: spent}); err != nil {
				return err
			}
		}
	}
	return nil
}

// numberInputs gives the inputs their ids, and deletes those outside the core.
func (e *elaborator) numberInputs(emit func(Step) error) (count int64, err error) {
	const batch = 4096
	var unused []int64
	for c := firstRef; c < e.firstLemma; c = e.after(c) {
		count++
		e.arena[c+linkWord] = sat.Lit(count)
		if !e.core(c) {
			unused = append(unused, count)
		}
		if len(unused) == batch || len(unused) > 0 && e.after(c) == e.firstLemma {
			if err := emit(Step{Deleted: unused}); err != nil {
				return 0, err
			}
			unused = unused[:0]
		}
	}
	return count, nil
}
