package cdcl

import "github.com/strata-planner/strata/sat"

// propagate assigns what the trail implies. If it meets a false clause it
// leaves that in s.analysis.conflict and returns false.
func (s *Solver) propagate() bool {
	duties, from := s.watches.duties, s.propagated
	// Values that are final must reach every time point.
	if s.layers.reach = len(s.layers.watched); s.level() > 0 || s.scope.open {
		s.layers.reach -= s.layers.hidden
	}
	ok := true
	for ok && s.propagated < len(s.trail) {
		trail, next := s.trail, s.propagated
		for next < len(trail)-1 && duties[trail[next]] == 0 {
			next++
		}
		s.propagated = next + 1
		lit := trail[next]
		due := duties[lit]
		if due&(impliesInLayers|watchedInLayers) != 0 {
			ok = s.propagateLayers(lit, due)
		}
		if ok && due&watchedInArena != 0 {
			ok = s.propagateWatches(lit.Not())
		}
	}
	s.meter.ticks += int64(s.propagated - from)
	return ok
}

// propagateWatches visits the arena's clauses that watch a literal now false.
func (s *Solver) propagateWatches(falsified sat.Lit) bool {
	index := s.watches.indices[falsified]
	list, values, words := s.watches.lists[index], s.values, s.clauses.words
	kept, ticks := 0, 2+len(list)/2
	for i, entry := range list {
		list[kept] = entry
		kept++
		if values[entry.blocker] == True {
			continue
		}
		other, ref := entry.blocker, entry.ref&^binaryWatch
		if entry.ref&binaryWatch == 0 {
			ticks += 4
			lits := s.clauses.literals(ref)
			other = lits[0] ^ lits[1] ^ falsified
			list[kept-1].blocker = other
			if values[other] == True {
				continue
			}
			if k := findNotFalse(lits, int(words[ref+resumeWord]), values); k > 0 {
				words[ref+resumeWord] = sat.Lit(k)
				if values[lits[k]] == True {
					list[kept-1].blocker = lits[k]
					continue
				}
				lits[0], lits[1], lits[k] = other, lits[k], falsified
				s.watches.add(lits[1], watch{other, ref})
				kept--
				continue
			}
		}
		if values[other] == False {
			kept += copy(list[kept:], list[i+1:])
			s.watches.lists[index] = list[:kept]
			s.analysis.conflict = s.stored(ref)
			return false
		}
		s.assign(other, because(byClause, uint32(ref)))
	}
	if kept < len(list) {
		s.watches.lists[index] = list[:kept]
	}
	s.meter.ticks += int64(ticks)
	return true
}

// findNotFalse returns the position of an unwatched literal that is not false,
// or 0. Going round from the last find keeps long clauses linear (Gent, 2013).
func findNotFalse(lits []sat.Lit, resume int, values []Truth) int {
	for k := resume; k < len(lits); k++ {
		if values[lits[k]] != False {
			return k
		}
	}
	for k := 2; k < resume; k++ {
		if values[lits[k]] != False {
			return k
		}
	}
	return 0
}
