package drat

import (
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/strata-planner/strata/sat"
)

// An event is a line of the proof, with what it takes to undo it.
type event struct {
	clause ref
	// lemma counts the proof's additions from 1. It is 0 for a deletion.
	lemma uint32
	pivot sat.Lit
	// trail is the length of the trail before the line.
	trail int32
}

func (e *elaborator) addInputs(clauses iter.Seq[[]sat.Lit]) error {
	for clause := range clauses {
		if err := e.poll(); err != nil {
			return err
		}
		if e.full() {
			return errTooLarge
		}
		lits, tautology := e.normalize(clause)
		if e.conflict != none || tautology || slices.ContainsFunc(lits, e.isTrue) {
			e.setAbsent(e.store(nil)) // it only holds an id
		} else {
			e.add(lits)
		}
	}
	e.firstLemma = ref(len(e.arena))
	e.variables = newRenaming(sat.Var(len(e.unitOf)))
	return nil
}

// addLemmas follows the proof up to the first conflict.
func (e *elaborator) addLemmas(proof *reader) error {
	var lemmas uint32
	for e.conflict == none {
		if err := e.poll(); err != nil {
			return err
		}
		if e.full() {
			return errTooLarge
		}
		clause, deletion, err := proof.next()
		if errors.Is(err, io.EOF) {
			return proofErrorf("it ends after %d lemmas without refuting the formula", lemmas)
		} else if err != nil {
			return err
		}
		for i, lit := range clause {
			clause[i] = e.variables.apply(lit)
		}
		lits, tautology := e.normalize(clause)
		if deletion {
			e.remove(lits)
			continue
		}
		lemmas++
		// A true literal stays true, so a satisfied lemma can never be a hint.
		if tautology || slices.ContainsFunc(lits, e.isTrue) {
			continue
		}
		added := event{lemma: lemmas, trail: int32(len(e.trail))}
		if len(lits) > 0 {
			added.pivot = lits[0]
		}
		added.clause = e.add(lits)
		e.history = append(e.history, added)
	}
	e.index = clauseIndex{}
	return nil
}

// normalize drops repeated literals. The result is valid until the next call.
func (e *elaborator) normalize(clause []sat.Lit) (lits []sat.Lit, tautology bool) {
	e.lits = e.lits[:0]
	for _, lit := range clause {
		e.ensureVariable(lit.Var())
		tautology = tautology || e.marked[lit.Not()]
		if !e.marked[lit] {
			e.marked[lit] = true
			e.lits = append(e.lits, lit)
		}
	}
	e.setMarks(e.lits, false)
	return e.lits, tautology
}

func (e *elaborator) setMarks(lits []sat.Lit, mark bool) {
	for _, lit := range lits {
		e.marked[lit] = mark
	}
}

// add stores a clause without a true literal, and propagates it.
func (e *elaborator) add(lits []sat.Lit) ref {
	c := e.store(lits)
	e.index.insert(e.arena, c)
	e.attach(c)
	switch lits := e.literals(c); {
	case len(lits) == 0 || e.values[lits[0]] < 0:
		e.conflict = c
	case len(lits) == 1 || e.values[lits[1]] < 0:
		e.assign(lits[0], c)
		e.conflict = e.propagate()
	}
	return c
}

// remove deletes a clause, unless it is unknown or the reason for a literal.
// Solvers delete such reasons and go on using the literal.
func (e *elaborator) remove(lits []sat.Lit) {
	e.setMarks(lits, true)
	c := e.index.take(e.arena, lits, func(c ref) bool {
		stored := e.literals(c)
		return len(stored) == len(lits) && !slices.ContainsFunc(stored, func(lit sat.Lit) bool {
			return !e.marked[lit] || e.isTrue(lit) && e.reasons[lit.Var()] == c
		})
	})
	e.setMarks(lits, false)
	if c != none {
		e.setAbsent(c)
		e.noteStale()
		e.history = append(e.history, event{clause: c})
	}
}
