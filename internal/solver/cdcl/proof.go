package cdcl

// Hints are found after the fact, by a walk from the conflict back to the
// lemma's literals. Conflict analysis therefore pays nothing when no proof is logged.

import "github.com/strata-planner/strata/sat"

// A Tracer receives an LRAT proof. It must not keep the slices.
type Tracer interface {
	// Lemma derives a clause: with its literals false, each hinted clause in turn
	// is a unit, and the last one is false.
	Lemma(id ID, clause []sat.Lit, hints []ID)
	// Delete says that no later hint names this lemma.
	Delete(id ID)
}

// proof is the state of logging. The methods that Add and assume call do
// nothing without one.
type proof struct {
	tracer     Tracer
	inputs     ID
	lemmas     ID
	units      []ID // by variable: the unit clause of its value at level 0
	refutation ID
	hints      []ID
	walk       []walkStep
	// Two kinds of lemmas spare the others from saying the same again. Each is dropped with
	// the level that it rests on, since slack is reckoned from the present reasons.
	shortened map[ID]ID      // what level 0 leaves of a long clause of a layer
	assumed   []assumedLemma // by variable
	epoch     uint32         // counts the times that level 1 was built
	left      []sat.Lit
}

// An assumedLemma says that a sole assumption implies a value of level 1. A lemma is far
// dearer than a hint, so it waits until the value has been needed assumedUses times in an epoch.
type assumedLemma struct {
	id          ID // or 0
	epoch, uses uint32
}

const assumedUses = 32

// A walkStep is a clause whose literals before next have been justified.
type walkStep struct {
	antecedent
	next int
}

// Trace logs a proof from now on. Call it before the first clause and the first time point.
func (s *Solver) Trace(tracer Tracer) {
	s.proof = &proof{tracer: tracer, shortened: map[ID]ID{}}
	s.clauses.idWords = 2
}

// Refutation returns, after Unsatisfiable, the id of a clause that consists of
// negated assumptions only; it may be empty. If two assumptions contradict each
// other there is no such clause, and the id is 0.
func (s *Solver) Refutation() ID {
	if s.proof == nil {
		return 0
	}
	return s.proof.refutation
}

// UnitOf returns the clause that stands for a [Unit] id: one that was logged before any
// lemma with that hint, or with a hint that may be shifted to it.
func (s *Solver) UnitOf(lit sat.Lit) ID { return s.proof.units[lit.Var()] }

func (p *proof) nextInput() ID {
	if p == nil {
		return 0
	}
	p.inputs++
	return p.inputs
}

// emit logs a lemma, and takes its hints off the end.
func (p *proof) emit(clause []sat.Lit, from int) ID {
	id := FirstLemma + p.lemmas
	p.lemmas++
	p.tracer.Lemma(id, clause, p.hints[from:])
	p.hints = p.hints[:from]
	return id
}

// strengthen proves what is left of a clause without its literals that are false at level 0.
func (s *Solver) strengthen(left []sat.Lit, clause antecedent, id ID) ID {
	p, from := s.proof, len(s.proof.hints)
	for _, lit := range clause.lits {
		if lit += clause.offset; s.Fixed(lit.Not()) {
			p.hints = append(p.hints, unitID(lit.Not()))
		}
	}
	if len(p.hints) == from {
		return id
	}
	p.hints = append(p.hints, id)
	return p.emit(left, from)
}

// shorten is strengthen for a long clause of a layer.
func (s *Solver) shorten(clause antecedent, id ID) ID {
	p := s.proof
	short, known := p.shortened[id]
	if !known {
		p.left = p.left[:0]
		for _, lit := range clause.lits {
			if lit += clause.offset; !s.Fixed(lit.Not()) {
				p.left = append(p.left, lit)
			}
		}
		short = s.strengthen(p.left, clause, id)
		p.shortened[id] = short
	}
	return short
}

// conclude takes a clause of which level 0 leaves at most one literal.
func (s *Solver) conclude(left []sat.Lit, clause antecedent, id ID) {
	if s.proof == nil {
		return
	}
	if id = s.strengthen(left, clause, id); len(left) == 0 {
		s.proof.refutation = id
	} else {
		s.proof.units[left[0].Var()] = id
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
	if s.proof.epoch++; len(s.trail) > 0 {
		clear(s.proof.shortened)
	}
	for i, lit := range s.trail {
		if s.proof.units[lit.Var()] == 0 {
			clause := s.antecedentOf(lit.Var())
			s.conclude(s.trail[i:i+1], clause, s.idOf(clause))
		}
	}
	if s.refuted {
		s.conclude(nil, s.analysis.conflict, s.idOf(s.analysis.conflict))
	}
}

// proveAssumed returns the clause by which the sole assumption implies a value of level 1.
func (s *Solver) proveAssumed(v sat.Var) ID {
	p, assumption := s.proof, s.assumptions[0]
	if known := p.assumed[v]; known.epoch == p.epoch && known.id != 0 {
		return known.id
	}
	clause, from := s.antecedentOf(v), len(p.hints)
	id := s.idOf(clause)
	for _, lit := range clause.lits {
		switch lit += clause.offset; {
		case lit.Var() == v || lit == assumption.Not():
		case s.levelOf(lit) == 1:
			cause := s.proveAssumed(lit.Var())
			p.hints = append(p.hints, cause)
		case id.Kind() != Long:
			p.hints = append(p.hints, unitID(lit.Not()))
		}
	}
	if id.Kind() == Long {
		id = s.shorten(clause, id)
	}
	if len(p.hints) > from {
		p.hints = append(p.hints, id)
		id = p.emit([]sat.Lit{assumption.Not(), s.trueLiteral(v)}, from)
	}
	p.assumed[v] = assumedLemma{id, p.epoch, assumedUses}
	return id
}

// proveLemma logs a lemma whose negation propagates to the conflict.
func (s *Solver) proveLemma(lemma []sat.Lit, conflict antecedent) ID {
	p, a := s.proof, &s.analysis
	for _, lit := range lemma {
		a.mark(lit.Var(), inLemma)
	}
	p.assumed = extended(p.assumed, len(s.assignments))
	collapsed := len(s.assumptions) == 1 && a.marks[s.assumptions[0].Var()] == inLemma
	p.walk = append(p.walk[:0], walkStep{conflict, 0})
walk:
	for len(p.walk) > 0 {
		step := &p.walk[len(p.walk)-1]
		id := s.idOf(step.antecedent)
		for next := step.next; next < len(step.lits); next++ {
			lit := step.lits[next] + step.offset
			v := lit.Var()
			if a.marks[v] != unmarked || id.Kind() == Long && s.assignments[v].level == 0 {
				continue
			}
			a.mark(v, redundant)
			if s.assignments[v].level == 0 {
				p.hints = append(p.hints, unitID(lit.Not()))
				continue
			}
			if collapsed && s.assignments[v].level == 1 {
				if p.assumed[v].epoch != p.epoch {
					p.assumed[v] = assumedLemma{epoch: p.epoch}
				}
				if p.assumed[v].uses++; p.assumed[v].uses >= assumedUses {
					id := s.proveAssumed(v)
					p.hints = append(p.hints, id)
					continue
				}
			}
			step.next = next + 1
			p.walk = append(p.walk, walkStep{s.antecedentOf(v), 0})
			continue walk
		}
		if id.Kind() == Long {
			id = s.shorten(step.antecedent, id)
		}
		p.hints = append(p.hints, id)
		p.walk = p.walk[:len(p.walk)-1]
	}
	a.clearMarks()
	return p.emit(lemma, 0)
}
