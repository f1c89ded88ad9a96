package encode

import (
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A varBlock numbers the operators of one step or the atoms of one time.
type varBlock struct{ first, stride int }

func (b varBlock) at(index int) sat.Var { return sat.Var(b.first + index*b.stride) }

// A referenceWriter is the state of one pass over the reference clauses.
type referenceWriter struct {
	*Reference
	yield   func([]sat.Lit) bool
	stopped bool
	clause  []sat.Lit
	// pairedIn holds, by operator, the last round that excluded it, so that two
	// operators that interfere in several ways get one clause.
	pairedIn []int64
	round    int64
}

func (r *Reference) newWriter(yield func([]sat.Lit) bool) *referenceWriter {
	return &referenceWriter{Reference: r, yield: yield, pairedIn: make([]int64, len(r.task.Operators))}
}

// flush yields the open clause and starts the next.
func (w *referenceWriter) flush() {
	w.stopped = w.stopped || !w.yield(w.clause)
	w.clause = w.clause[:0]
}

func (w *referenceWriter) add(lits ...sat.Lit) { w.clause = append(w.clause, lits...) }

// holds says that the fact's atom is true and its variable's other atoms are
// false, unless one of the given literals is true.
func (w *referenceWriter) holds(fact sas.Fact, atoms varBlock, unless ...sat.Lit) {
	first := w.firstAtom[fact.Var]
	for atom := first; atom < w.firstAtom[fact.Var+1]; atom++ {
		lit := atoms.at(atom).Neg()
		if atom == first+int(fact.Value) {
			lit = lit.Not()
		}
		w.add(unless...)
		w.add(lit)
		w.flush()
	}
}

func (w *referenceWriter) step(operators, now, next varBlock) {
	for i := 0; i < len(w.task.Operators) && !w.stopped; i++ {
		for _, fact := range w.preconditions[i] {
			w.holds(fact, now, operators.at(i).Neg())
		}
		for _, fact := range w.effects[i] {
			w.holds(fact, next, operators.at(i).Neg())
		}
	}
	for v, writers := range w.writers {
		for atom := w.firstAtom[v]; atom < w.firstAtom[v+1] && !w.stopped; atom++ {
			value := sas.Value(atom - w.firstAtom[v])
			w.add(now.at(atom).Pos(), next.at(atom).Neg())
			for _, adder := range writers {
				if adder.value == value {
					w.add(operators.at(adder.operator).Pos())
				}
			}
			w.flush()
			w.add(now.at(atom).Neg(), next.at(atom).Pos())
			for _, deleter := range writers {
				if deleter.value != value {
					w.add(operators.at(deleter.operator).Pos())
				}
			}
			w.flush()
		}
	}
	for i := 0; i < len(w.task.Operators) && !w.stopped; i++ {
		w.round++
		w.excludeLater(i, w.effects[i], w.readers, operators)
		w.excludeLater(i, w.preconditions[i], w.writers, operators)
	}
}

// excludeLater keeps operator i apart from each later operator that uses
// another value of one of the facts' variables. Finding the pairs anew at each
// step costs little more than yielding them; storing them is quadratic.
func (w *referenceWriter) excludeLater(i int, facts []sas.Fact, uses [][]valueUse, operators varBlock) {
	for _, fact := range facts {
		others := uses[fact.Var]
		for k := len(others) - 1; k >= 0 && others[k].operator > i; k-- {
			if other := others[k]; other.value != fact.Value && w.pairedIn[other.operator] != w.round {
				w.pairedIn[other.operator] = w.round
				w.add(operators.at(i).Neg(), operators.at(other.operator).Neg())
				w.flush()
			}
		}
	}
}
