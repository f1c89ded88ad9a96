package cdcl

// Hints are found after the fact, by a walk from the conflict back to the
// lemma's literals. Conflict analysis therefore pays nothing when no proof is logged.

import "github.com/strata-planner/strata/sat"

// FirstLemma is the id of the first derived clause. Added clauses are numbered
// from 1, in the order of the calls to Add.
const FirstLemma = 1 << 40

// A Tracer receives an LRAT proof. It must not keep the slices.
type Tracer interface {
	// Lemma derives a clause: with its literals false, each hinted clause in turn
	// is a unit, and the last one is false.
	Lemma(id uint64, clause []sat.Lit, hints []uint64)
	// Delete says that no later hint names this lemma.
	Delete(id uint64)
}

// proof is the state of logging. The methods that Add and assume call do
// nothing on a nil proof.
type proof struct {
	tracer     Tracer
	inputs     uint64
	lemmas     uint64
	units      []uint64 // by variable: the unit clause of its value at level 0
	refutation uint64
	hints      []uint64
	walk       []walkStep
}

// A walkStep is a clause whose literals before next have been justified.
type walkStep struct {
	ref  clauseRef
	next uint32
}

// Trace logs a proof from now on. Call it before the first clause, and only on
// a solver from [New].
func (s *Solver) Trace(tracer Tracer) {
	s.proof = &proof{tracer: tracer}
	s.clauses.idWords = 2
}

// Refutation returns, after Unsatisfiable, the id of a clause that consists of
// negated assumptions only; it may be empty. If two assumptions contradict each
// other there is no such clause, and the id is 0.
func (s *Solver) Refutation() uint64 { return s.proof.refutation }

func (p *proof) nextInput() uint64 {
	if p == nil {
		return 0
	}
	p.inputs++
	return p.inputs
}

func (p *proof) emit(clause []sat.Lit) uint64 {
	id := FirstLemma + p.lemmas
	p.lemmas++
	p.tracer.Lemma(id, clause, p.hints)
	return id
}

// hintUnits starts the hints with the units that falsify lits, then the clause id.
func (p *proof) hintUnits(lits []sat.Lit, except sat.Var, id uint64) {
	p.hints = p.hints[:0]
	for _, lit := range lits {
		if lit.Var() != except {
			p.hints = append(p.hints, p.units[lit.Var()])
		}
	}
	p.hints = append(p.hints, id)
}

// unitByUnits proves unit from the clause id, whose other literals are false at level 0.
func (p *proof) unitByUnits(unit sat.Lit, lits []sat.Lit, id uint64) {
	if p == nil {
		return
	}
	if p.hintUnits(lits, unit.Var(), id); len(p.hints) > 1 {
		id = p.emit([]sat.Lit{unit})
	}
	p.units[unit.Var()] = id
}

// refuteByUnits proves the empty clause from the clause id, which is false at level 0.
func (p *proof) refuteByUnits(lits []sat.Lit, id uint64) {
	if p != nil {
		p.hintUnits(lits, sat.MaxVars, id)
		p.refutation = p.emit(nil)
	}
}

// refuteAssumption handles an assumption that is false before any propagation.
func (p *proof) refuteAssumption(failed []sat.Lit) {
	if p == nil {
		return
	}
	p.refutation = 0
	if len(failed) == 1 {
		p.refutation = p.units[failed[0].Var()]
	}
}

// proveLevelZero gives each value on the trail its unit clause.
func (s *Solver) proveLevelZero() {
	for _, lit := range s.trail {
		if s.assignments[lit.Var()].reason != noReason {
			clause := s.antecedentOf(lit.Var())
			s.proof.unitByUnits(lit, clause.lits, s.clauses.id(clause.ref))
		}
	}
	if s.refuted {
		s.proof.refuteByUnits(s.analysis.conflict.lits, s.clauses.id(s.analysis.conflict.ref))
	}
}

// proveLemma logs a lemma whose negation propagates to the conflict.
func (s *Solver) proveLemma(lemma []sat.Lit, conflict antecedent) uint64 {
	p, a := s.proof, &s.analysis
	for _, lit := range lemma {
		a.mark(lit.Var(), inLemma)
	}
	p.hints = p.hints[:0]
	p.walk = append(p.walk[:0], walkStep{conflict.ref, 0})
walk:
	for len(p.walk) > 0 {
		step := &p.walk[len(p.walk)-1]
		lits := s.clauses.literals(step.ref)
		for next := step.next; int(next) < len(lits); next++ {
			v := lits[next].Var()
			if a.marks[v] != unmarked {
				continue
			}
			a.mark(v, redundant)
			if s.assignments[v].level == 0 {
				p.hints = append(p.hints, p.units[v])
				continue
			}
			step.next = next + 1
			p.walk = append(p.walk, walkStep{clauseRef(s.assignments[v].reason >> kindBits), 0})
			continue walk
		}
		p.hints = append(p.hints, s.clauses.id(step.ref))
		p.walk = p.walk[:len(p.walk)-1]
	}
	a.clearMarks()
	return p.emit(lemma)
}
