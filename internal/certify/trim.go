package certify

// This file turns the log of a live solver into a refutation of one fixed
// formula. A backward pass finds the lemmas that the refutation rests on, and a
// forward pass numbers them and deletes each after its last use. A lemma that was
// shifted in time is derived again at each time where it is used.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/sat"
)

// A refutation is a lemma of the log that denies the goal at a horizon.
type refutation struct {
	*translation
	solver *cdcl.Solver
	log    *lemmaLog
	clause cdcl.ID
	layers int
}

// emit is a [proof].
func (r refutation) emit(ctx context.Context, emit func(drat.Step) error) error {
	if r.log.err != nil {
		return r.log.err
	}
	r.indexClauses()
	t := trimmer{refutation: r, reader: logReader{lemmaLog: r.log}, inputs: r.goalID(r.layers) + int64(len(r.goals)) - 1}
	var last drat.Step
	for i := range r.goals {
		last.Hints = append(last.Hints, r.goalID(r.layers)+int64(i))
	}
	// Two goals may be a literal and its negation.
	if !slices.ContainsFunc(r.goals, func(goal sat.Lit) bool { return slices.Contains(r.goals, goal.Not()) }) {
		if err := t.mark(ctx); err != nil {
			return err
		}
		if err := t.emit(ctx, emit); err != nil {
			return err
		}
		last.Hints = t.appendHint(last.Hints, r.clause, 0)
	}
	last.ID = t.inputs + int64(t.emitted) + 1
	return emit(last)
}

type trimmer struct {
	refutation
	reader  logReader
	inputs  int64
	copies  [][]copyOfLemma // by lemma, and by how much later
	needed  []int           // the chunks that hold those lemmas, last first
	emitted uint32
	spent   []int64 // lemmas that are to be deleted
	// These hold the last lemma that had a literal of the solver, and that gave a link a value.
	written, linked []uint32
}

// A copyOfLemma is needed if it has uses. It gets its number when it is emitted.
type copyOfLemma struct{ uses, number uint32 }

// resolve replaces the id of a value of level 0 by that of its clause, unless that is an
// atom of the initial state.
func (t *trimmer) resolve(hint cdcl.ID, later int) (cdcl.ID, int) {
	if hint.Kind() == cdcl.Unit {
		if lit, _ := hint.Literals(); later > 0 || lit >= t.stride {
			return t.solver.UnitOf(lit + sat.Lit(later)*t.stride), 0
		}
	}
	return hint, later
}

// lemma returns the copy that a Stored hint names.
func (t *trimmer) lemma(hint cdcl.ID, later int) *copyOfLemma {
	id, shift := hint.Stored()
	copies := &t.copies[id-cdcl.FirstLemma]
	if later += shift; later >= len(*copies) {
		*copies = append(*copies, make([]copyOfLemma, later+1-len(*copies))...)
	}
	return &(*copies)[later]
}

func (t *trimmer) use(hint cdcl.ID, later int) {
	if hint, later = t.resolve(hint, later); hint.Kind() == cdcl.Stored {
		t.lemma(hint, later).uses++
	}
}

func (t *trimmer) mark(ctx context.Context) error {
	t.copies = make([][]copyOfLemma, t.log.lemmas)
	t.use(t.clause, 0)
	for index, chunk := range slices.Backward(t.log.chunks) {
		end := t.log.lemmas
		if index+1 < len(t.log.chunks) {
			end = t.log.chunks[index+1].firstLemma
		}
		if !slices.ContainsFunc(t.copies[chunk.firstLemma:end], func(copies []copyOfLemma) bool { return len(copies) > 0 }) {
			continue
		}
		records, err := t.reader.read(index)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		t.needed = append(t.needed, index)
		for _, lemma := range slices.Backward(records) {
			for later, c := range t.copies[lemma.index] {
				if c.uses > 0 {
					for i := range lemma.hints() {
						t.use(lemma.hint(i), later)
					}
				}
			}
		}
	}
	return nil
}

// emit hands out the marked lemmas.
func (t *trimmer) emit(ctx context.Context, emit func(drat.Step) error) error {
	const deletionBatch = 256
	var step drat.Step
	t.written = make([]uint32, t.stride*sat.Lit(t.layers+1))
	t.linked = make([]uint32, 2*len(t.onward)*(t.layers+1))
	for _, index := range slices.Backward(t.needed) {
		records, err := t.reader.read(index)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		for _, lemma := range records {
			for later, c := range t.copies[lemma.index] {
				if c.uses == 0 {
					continue
				}
				if len(t.spent) >= deletionBatch {
					if err := emit(drat.Step{Deleted: t.spent}); err != nil {
						return err
					}
					t.spent = t.spent[:0]
				}
				if t.emitted++; t.emitted == math.MaxUint32 {
					return errTooManyLemmas
				}
				t.copies[lemma.index][later].number = t.emitted
				if err := emit(t.translate(&step, lemma, later)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// translate writes the goals in place of their switch. They are then true wherever that is,
// so the hints that say so are left out.
func (t *trimmer) translate(step *drat.Step, lemma record, later int) drat.Step {
	step.ID, step.Clause, step.Hints = t.inputs+int64(t.emitted), step.Clause[:0], step.Hints[:0]
	write := func(time int, place sat.Lit) {
		if last := &t.written[sat.Lit(time)*t.stride+place]; *last != t.emitted {
			*last, step.Clause = t.emitted, append(step.Clause, t.literal(time, place))
		}
	}
	for i := range lemma.literals() {
		lit := lemma.literal(i)
		time, place := int(lit/t.stride)+later, lit%t.stride
		if place.Var() != t.task.End {
			write(time, place)
			continue
		}
		for _, goal := range t.goals {
			write(time, goal.Not())
		}
	}
	for i := range lemma.hints() {
		step.Hints = t.appendHint(step.Hints, lemma.hint(i), later)
	}
	return *step
}

func (t *trimmer) appendHint(hints []int64, hint cdcl.ID, later int) []int64 {
	var id int64
	switch hint, later = t.resolve(hint, later); hint.Kind() {
	case cdcl.Stored:
		c := t.lemma(hint, later)
		id = t.inputs + int64(c.number)
		if c.uses--; c.uses == 0 {
			t.spent = append(t.spent, id)
		}
	case cdcl.Unit:
		lit, _ := hint.Literals()
		id = t.initialID(lit)
	case cdcl.Short:
		return t.appendShort(hints, hint, later)
	case cdcl.Long:
		index, time := hint.Long()
		id = t.clauseID(time+later, t.long[index])
	}
	return append(hints, id)
}

// appendShort takes a hint whose first literal is false.
func (t *trimmer) appendShort(hints []int64, hint cdcl.ID, later int) []int64 {
	a, b := hint.Literals()
	own := max(a, b) / t.stride
	a, b = a+t.stride-own*t.stride, b+t.stride-own*t.stride
	time := int(own) + later
	if index, found := t.shortClause(a, b); found {
		return append(hints, t.clauseID(time, index))
	}
	from, to := t.nearest(a.Not(), b.Not())
	if from == nil { // it is a clause of the switch
		return hints
	}
	links := t.linked[2*time*len(t.onward):]
	return t.appendPath(hints, t.clauseID(time, 0), from, to, func(link int32, value bool) bool {
		if link *= 2; value {
			link++
		}
		known := links[link] == t.emitted
		links[link] = t.emitted
		return known
	})
}
