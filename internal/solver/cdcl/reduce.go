package cdcl

// Reduction deletes the lemmas least likely to help again, judged by glue and
// by recent use, and closes the gaps in the arena.

import (
	"cmp"
	"math"
	"slices"

	"github.com/strata-planner/strata/sat"
)

const (
	firstReduction = 1000 // conflicts; the interval grows with the root of the count
	keptGlue       = 2    // lemmas up to this glue stay for good
	favouredGlue   = 6    // lemmas up to this glue get one more round to be used
)

type reducePolicy struct {
	next       int64
	done       int
	candidates []clauseRef
}

func (s *Solver) shouldReduce() bool { return s.conflicts >= s.reducing.next }

func (s *Solver) reduce() {
	r, a := &s.reducing, &s.clauses
	r.done++
	r.next = s.conflicts + int64(firstReduction*math.Sqrt(float64(r.done+1)))
	// At level 0 no clause is needed as a reason.
	s.backtrack(0)
	r.candidates = r.candidates[:0]
	for ref := s.scope.clauses; ref < a.end(); ref = a.after(ref) {
		if a.glue(ref) > 0 && (*a.status(ref)&replacedFlag != 0 || slices.ContainsFunc(a.literals(ref), s.Fixed)) {
			s.remove(ref)
		} else if a.glue(ref) > keptGlue && !a.age(ref) {
			r.candidates = append(r.candidates, ref)
		}
	}
	slices.SortFunc(r.candidates, func(x, y clauseRef) int {
		return cmp.Or(a.glue(y)-a.glue(x), len(a.literals(y))-len(a.literals(x)), cmp.Compare(x, y))
	})
	for _, ref := range r.candidates[:len(r.candidates)*3/4] {
		s.remove(ref)
	}
	s.compact()
	s.planVivification()
}

func (s *Solver) remove(ref clauseRef) {
	if *s.clauses.status(ref) |= deletedFlag; s.proof != nil {
		s.proof.tracer.Delete(s.clauses.id(ref))
	}
}

// age starts a new round for a lemma, and reports whether it was used lately.
func (a *arena) age(ref clauseRef) bool {
	status := a.status(ref)
	used, usedBefore := *status&usedFlag != 0, *status&usedBeforeFlag != 0
	*status &^= usedFlag | usedBeforeFlag
	if used && a.glue(ref) <= favouredGlue {
		*status |= usedBeforeFlag
	}
	return used || usedBefore
}

// compact moves the clauses down over the deleted ones. Meanwhile a clause's
// resume word holds its new place.
func (s *Solver) compact() {
	a := &s.clauses
	firstGap := s.scope.clauses
	for firstGap < a.end() && !a.deleted(firstGap) {
		firstGap = a.after(firstGap)
	}
	end := firstGap
	for ref := firstGap; ref < a.end(); ref = a.after(ref) {
		if !a.deleted(ref) {
			a.words[ref+resumeWord] = sat.Lit(end)
			end += a.after(ref) - ref
		}
	}
	for index, list := range s.watches.lists {
		kept := list[:0]
		for _, entry := range list {
			if ref := entry.ref &^ binaryWatch; ref >= firstGap {
				if a.deleted(ref) {
					continue
				}
				entry.ref = entry.ref&binaryWatch | clauseRef(a.words[ref+resumeWord])
			}
			kept = append(kept, entry)
		}
		s.watches.lists[index] = kept
	}
	for ref := firstGap; ref < a.end(); {
		next := a.after(ref)
		if !a.deleted(ref) {
			place := a.words[ref+resumeWord]
			a.words[ref+resumeWord] = 2
			copy(a.words[place:], a.words[ref:next])
		}
		ref = next
	}
	a.words = a.words[:end]
}
