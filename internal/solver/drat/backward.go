package drat

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A derivation is a step of the trimmed proof. Its hints end where those of the
// derivation recorded after it begin.
type derivation struct {
	clause    ref
	firstHint int
}

// justify undoes the proof from the conflict back, and records a derivation for
// each clause that a later derivation cites.
func (e *elaborator) justify() error {
	e.sweep() // deleted clauses come back, and must not find their old watches
	e.derive(e.store(nil))
	e.citeUnits(e.conflict, none)
	for _, line := range slices.Backward(e.history) {
		if err := e.poll(); err != nil {
			return err
		}
		if line.lemma == 0 {
			e.setPresent(line.clause)
			e.attach(line.clause)
			continue
		}
		e.retract(int(line.trail))
		e.setAbsent(line.clause)
		e.noteStale()
		if e.core(line.clause) && !e.justifyLemma(line) {
			return proofErrorf("lemma %d does not follow from the clauses before it", line.lemma)
		}
	}
	e.retract(0)
	return nil
}

func (e *elaborator) derive(c ref) {
	e.derivations = append(e.derivations, derivation{c, len(e.hints)})
}

// cite adds a hint to the open derivation, and its clause to the core.
func (e *elaborator) cite(c ref) {
	e.hints = append(e.hints, c)
	e.arena[c+usesWord]++
	if e.arena[c+usesWord] == 1 {
		e.watch(c, coreTier)
		e.noteStale()
		if e.coreWith != nil {
			e.listCore(c)
		}
	}
}

// unit returns a unit clause for a literal that is true without assumptions.
// Deriving that once is far shorter than repeating its reasons in every lemma.
func (e *elaborator) unit(lit sat.Lit) ref {
	v := lit.Var()
	if e.unitOf[v] == none {
		e.unitOf[v] = e.reasons[v]
		if len(e.literals(e.reasons[v])) > 1 {
			e.unitOf[v] = e.store([]sat.Lit{lit})
		}
	}
	return e.unitOf[v]
}

// citeUnits cites the units that falsify a clause's literals, and then the
// clause. It leaves out the literal that it is the reason for, if unit is that.
func (e *elaborator) citeUnits(c, unit ref) {
	for _, lit := range e.literals(c) {
		if unit == none || lit != e.literals(unit)[0] {
			e.cite(e.unit(lit.Not()))
		}
	}
	e.cite(c)
}

// retract shortens the trail, and derives the cited units among what it loses.
func (e *elaborator) retract(length int) {
	for _, lit := range slices.Backward(e.trail[length:]) {
		if unit, reason := e.unitOf[lit.Var()], e.reasons[lit.Var()]; unit != none && unit != reason {
			e.setAbsent(unit)
			e.derive(unit)
			e.citeUnits(reason, unit)
		}
	}
	e.backtrack(length)
}

func (e *elaborator) justifyLemma(line event) bool {
	e.derive(line.clause)
	lits := e.literals(line.clause)
	if len(lits) == 0 {
		return false
	}
	// The clause is absent from here on, so its watches no longer fix its order.
	pivot := slices.Index(lits, line.pivot)
	lits[0], lits[pivot] = lits[pivot], lits[0]
	return e.citeImplication(lits) || e.citeResolvents(lits)
}

// citeImplication reports whether unit propagation refutes the negation of a
// clause that is no tautology. If so, it cites the clauses that take part.
func (e *elaborator) citeImplication(lits []sat.Lit) bool {
	if i := slices.IndexFunc(lits, e.isTrue); i >= 0 {
		e.cite(e.unit(lits[i]))
		return true
	}
	fixed := len(e.trail)
	for _, lit := range lits {
		if e.values[lit] == 0 {
			e.assign(lit.Not(), none)
		}
	}
	conflict := e.propagate()
	if conflict != none {
		e.citeConflict(conflict, lits, fixed)
	}
	e.backtrack(fixed)
	return conflict != none
}

// citeConflict cites what leads from the false literals to the conflict: units
// for the first fixed literals of the trail, and reasons for the others.
func (e *elaborator) citeConflict(conflict ref, assumedFalse []sat.Lit, fixed int) {
	// A mark on a false literal says that it is accounted for.
	e.setMarks(assumedFalse, true)
	e.touched, e.chain = e.touched[:0], e.chain[:0]
	open, position := 0, len(e.trail)
	for c := conflict; ; open-- {
		e.chain = append(e.chain, c)
		for _, lit := range e.literals(c) {
			if e.marked[lit] || e.isTrue(lit) {
				continue
			}
			e.marked[lit] = true
			e.touched = append(e.touched, lit)
			if int(e.positions[lit.Var()]) < fixed {
				e.cite(e.unit(lit.Not()))
			} else {
				open++
			}
		}
		if open == 0 {
			break
		}
		position--
		for !e.marked[e.trail[position].Not()] {
			position--
		}
		c = e.reasons[e.trail[position].Var()]
	}
	for _, c := range slices.Backward(e.chain) {
		e.cite(c)
	}
	e.setMarks(assumedFalse, false)
	e.setMarks(e.touched, false)
}
