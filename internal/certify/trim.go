package certify

// This file turns the log of a live solver into a refutation of one fixed
// formula. A backward pass finds the lemmas that the refutation rests on, and a
// forward pass numbers them and deletes each after its last use.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/sat"
)

// A refutation is a clause of the log that holds only negated assumptions.
type refutation struct {
	log    *lemmaLog
	clause ref
	// inputs is the number of clauses that the solver had at the time. The
	// assumptions follow them as units.
	inputs, assumptions int64
}

const (
	unused    = 0 // no lemma is used by the first
	usedAtEnd = math.MaxUint32
)

// emit is a [proof].
func (r refutation) emit(ctx context.Context, emit func(drat.Step) error) error {
	if r.log.err != nil {
		return r.log.err
	}
	last := drat.Step{ID: r.inputs + r.assumptions + 1}
	for i := range r.assumptions {
		last.Hints = append(last.Hints, r.inputs+1+i)
	}
	id := int64(r.clause)
	if r.clause >= isLemma {
		t := trimmer{logReader: logReader{lemmaLog: r.log}, lastID: last.ID - 1}
		if err := t.mark(ctx, r.clause-isLemma); err != nil {
			return err
		}
		if refuted, err := t.emit(ctx, emit); refuted || err != nil {
			return err
		}
		id, last.ID = t.lastID, t.lastID+1
	}
	last.Hints = append(last.Hints, id)
	return emit(last)
}

type trimmer struct {
	logReader
	lastUse []uint32 // for each lemma up to the refutation, the last that needs it
	needed  []int    // the chunks that hold those lemmas, last first
	lastID  int64
}

func (t *trimmer) mark(ctx context.Context, root uint32) error {
	t.lastUse = make([]uint32, root+1)
	t.lastUse[root] = usedAtEnd
	for index, chunk := range slices.Backward(t.chunks) {
		if chunk.firstLemma > root {
			continue
		}
		records, err := t.read(index)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		t.needed = append(t.needed, index)
		for _, lemma := range slices.Backward(records) {
			if !t.used(lemma) {
				continue
			}
			for hint := range lemma.hints.all() {
				if hint >= isLemma && t.lastUse[hint-isLemma] == unused {
					t.lastUse[hint-isLemma] = lemma.index
				}
			}
		}
	}
	return nil
}

func (t *trimmer) used(lemma record) bool {
	return int(lemma.index) < len(t.lastUse) && t.lastUse[lemma.index] != unused
}

// emit hands out the marked lemmas, and reports whether the last was empty.
func (t *trimmer) emit(ctx context.Context, emit func(drat.Step) error) (refuted bool, err error) {
	const deletionBatch = 256
	inputs, numbers := t.lastID, make([]uint32, len(t.lastUse))
	var step drat.Step
	var spent []int64
	for _, index := range slices.Backward(t.needed) {
		records, err := t.read(index)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return false, err
		}
		for _, lemma := range records {
			if !t.used(lemma) {
				continue
			}
			if len(spent) >= deletionBatch {
				if err := emit(drat.Step{Deleted: spent}); err != nil {
					return false, err
				}
				spent = spent[:0]
			}
			t.lastID++
			numbers[lemma.index] = uint32(t.lastID - inputs)
			step = drat.Step{ID: t.lastID, Clause: step.Clause[:0], Hints: step.Hints[:0]}
			for lit := range lemma.literals.all() {
				step.Clause = append(step.Clause, sat.Lit(lit))
			}
			for hint := range lemma.hints.all() {
				id := int64(hint)
				if hint >= isLemma {
					id = inputs + int64(numbers[hint-isLemma])
					if t.lastUse[hint-isLemma] == lemma.index {
						t.lastUse[hint-isLemma] = unused // in case the hint repeats
						spent = append(spent, id)
					}
				}
				step.Hints = append(step.Hints, id)
			}
			if err := emit(step); err != nil {
				return false, err
			}
		}
	}
	return len(step.Clause) == 0, nil
}
