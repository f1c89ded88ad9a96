package cdcl

// A time point costs its variables and two watch positions for each long
// clause. The clauses themselves stay in the stencil.

import "github.com/strata-planner/strata/sat"

type layers struct {
	Stencil
	watched [][]watchPair // by time point, then long clause
	pair    [2]sat.Lit    // a binary clause in conflict
	hidden  int           // time points after the focus
	reach   int           // time points that propagation covers now
}

// NewLayered returns a solver whose formula grows by copies of a stencil. It has
// no time point yet. Added clauses and assumptions may only mention time points
// that exist.
func NewLayered(stencil *Stencil) *Solver {
	s := New()
	s.layers.Stencil = *stencil
	return s
}

// Focus makes the formula end at a time point. Missing time points are added;
// their variables must number at most [sat.MaxVars]. Later ones that exist keep
// what was learned, and cost no propagation. So any model up to the focus must
// be one that goes on for ever. A change of focus ends a [Solver.Hold].
func (s *Solver) Focus(time int) {
	y := &s.layers
	if time == len(y.watched)-y.hidden-1 {
		return
	}
	s.Release()
	s.settle()
	if time >= len(y.watched) {
		s.extend(time)
	}
	y.hidden = len(y.watched) - time - 1
	if s.steering.decider == nil && s.steering.byActivity {
		s.fillOrder(0)
	}
}

// inFocus returns how many variables the formula has up to its focus.
func (s *Solver) inFocus() int { return len(s.assignments) - s.layers.hidden*int(s.layers.stride/2) }

func (s *Solver) extend(time int) {
	y := &s.layers
	existing := len(y.watched)
	s.grow((time + 1) * int(y.stride) / 2)
	for t := existing; t <= time; t++ {
		s.watchTimePoint(t)
	}
	// What is fixed at the old last time point now has more consequences.
	if existing > 0 {
		for lit := sat.Lit(existing-1) * y.stride; lit < sat.Lit(existing)*y.stride; lit++ {
			if s.values[lit] == True {
				s.trail = append(s.trail, lit)
			}
		}
	}
	for t := existing; t <= time; t++ {
		for _, unit := range y.units {
			unit += sat.Lit(t) * y.stride
			s.AddAs(shortID(unit, unit), unit)
		}
	}
	s.meter.ticks += int64(time+1-existing) * int64(y.stride)
}

func (s *Solver) watchTimePoint(time int) {
	y := &s.layers
	base := sat.Lit(time) * y.stride
	copy(s.watches.duties[base:], y.duties)
	watched := make([]watchPair, y.long.Len())
	for clause := range watched {
		if time == 0 && !y.atTimeZero[clause] {
			watched[clause] = absent
			continue
		}
		watched[clause] = watchPair{0, 1}
		for _, lit := range y.long.At(clause)[:2] {
			s.watches.duties[(lit + base - y.stride).Not()] |= watchedInLayers
		}
	}
	y.watched = append(y.watched, watched)
}

func (s *Solver) propagateLayers(lit sat.Lit, due duties) bool {
	y := &s.layers
	time := lit / y.stride
	base := time * y.stride
	place := int(lit - base)
	if due&impliesInLayers != 0 {
		if !s.implyAll(lit, y.implied.At(place), base) {
			return false
		}
		for _, part := range y.spans.At(place) {
			if !s.implyAll(lit, y.excluded[part.from:part.to], base) {
				return false
			}
		}
	}
	return due&watchedInLayers == 0 || s.propagateLong(lit, int(time), place)
}

// implyAll assigns the literals that cause implies. This is the hottest loop.
// Whether a literal is true already cannot be predicted, so it does not branch on that.
func (s *Solver) implyAll(cause sat.Lit, offsets []sat.Lit, base sat.Lit) bool {
	values := s.values[:s.layers.reach*int(s.layers.stride)]
	trail, length, ok := s.trail[:cap(s.trail)], len(s.trail), true
	for _, offset := range offsets {
		lit := base + offset
		// A literal out of range belongs to a time point that is absent or hidden.
		if int(lit) >= len(values) {
			continue
		}
		value := values[lit]
		if value == False {
			s.layers.pair, ok = [2]sat.Lit{cause.Not(), lit}, false
			s.analysis.conflict = antecedent{s.layers.pair[:], 0, notInArena}
			break
		}
		values[lit], values[lit.Not()], trail[length] = True, False, lit
		length += int(True - value)
	}
	why, assignments := assignment{int32(s.level()), because(byLiteral, uint32(cause.Not()))}, s.assignments
	for _, lit := range trail[len(s.trail):length] {
		assignments[lit.Var()] = why
	}
	s.trail = s.trail[:length]
	s.meter.ticks += int64(2 + len(offsets)/2)
	return ok
}

// propagateLong visits the long clauses that watch the negation of lit.
func (s *Solver) propagateLong(lit sat.Lit, time, place int) bool {
	y, values := &s.layers, s.values
	stillWatched := false
	occurrences := y.occurrences.At(place)
	ticks := 2 + len(occurrences)
	for _, at := range occurrences {
		owner, clause := time+int(at.clause>>31), at.clause&^inNextLayer
		if owner >= y.reach {
			stillWatched = stillWatched || owner < len(y.watched)
			continue
		}
		pair := &y.watched[owner][clause]
		if pair[0] == at.position {
			pair[0], pair[1] = pair[1], pair[0]
		} else if pair[1] != at.position {
			continue
		}
		lits, offset := y.long.At(int(clause)), sat.Lit(owner-1)*y.stride
		other := lits[pair[0]] + offset
		// The first two literals are the likeliest to be true, and serve as blockers.
		if values[other] == True || values[lits[0]+offset] == True || values[lits[1]+offset] == True {
			stillWatched = true
			continue
		}
		next, steps := nextNotFalse(lits, offset, *pair, values)
		ticks += 2 + steps/2
		if next >= 0 {
			pair[1] = uint32(next)
			s.watches.duties[(lits[next] + offset).Not()] |= watchedInLayers
			continue
		}
		stillWatched = true
		if values[other] == False {
			s.analysis.conflict = antecedent{lits, offset, longInLayer + clauseRef(clause)}
			return false
		}
		kind := byOwnLayer
		if lits[pair[0]] < y.stride {
			kind = byNextLayer
		}
		s.assign(other, because(kind, clause))
	}
	if !stillWatched {
		s.watches.duties[lit] &^= watchedInLayers
	}
	s.meter.ticks += int64(ticks)
	return true
}

// nextNotFalse goes round the clause from the second watch to an unwatched
// literal that is not false. It returns that position or -1, and the distance.
func nextNotFalse(lits []sat.Lit, offset sat.Lit, pair watchPair, values []Truth) (position, steps int) {
	other, from := int(pair[0]), int(pair[1])
	for k := from + 1; k < len(lits); k++ {
		if values[lits[k]+offset] != False && k != other {
			return k, k - from
		}
	}
	for k := range lits[:from] {
		if values[lits[k]+offset] != False && k != other {
			return k, len(lits) - from + k
		}
	}
	return -1, len(lits)
}
