package drat

import (
	"math"

	"github.com/strata-planner/strata/sat"
)

// A ref is the position of a clause in the arena.
type ref uint32

const (
	none ref = iota
	// candidateMark stands among the hints of a RAT step, before each clause
	// that the lemma is resolved with.
	candidateMark
	firstRef
)

// An arena holds all clauses, each as a header and its literals.
type arena []sat.Lit

const (
	// linkWord chains the clause index in the forward pass, and holds the id in the last.
	linkWord = iota
	// usesWord counts the hints that cite the clause. The core is what has any.
	usesWord
	sizeWord
	headerWords

	// absentBit in the size word marks a clause that is not in the formula now.
	absentBit = 1 << 31
	// maxWords leaves room for a unit clause for each of 2^27 variables.
	maxWords = math.MaxUint32 - 1<<29
)

func (a *arena) store(lits []sat.Lit) ref {
	c := ref(len(*a))
	*a = append(append(*a, 0, 0, sat.Lit(len(lits))), lits...)
	return c
}

func (a arena) full() bool { return uint64(len(a)) > maxWords }

// after returns the clause that was stored next.
func (a arena) after(c ref) ref { return c + headerWords + ref(a[c+sizeWord]&^absentBit) }

func (a arena) literals(c ref) []sat.Lit { return a[c+headerWords : a.after(c)] }

func (a arena) absent(c ref) bool { return a[c+sizeWord]&absentBit != 0 }

func (a arena) setAbsent(c ref) { a[c+sizeWord] |= absentBit }

func (a arena) setPresent(c ref) { a[c+sizeWord] &^= absentBit }

func (a arena) core(c ref) bool { return a[c+usesWord] != 0 }

// A clauseIndex finds a clause by its literals, as a deletion names it. It is
// a hash table whose chains run through the arena.
type clauseIndex struct {
	buckets []ref
	count   int
}

// bucket does not depend on the order of the literals.
func (x *clauseIndex) bucket(lits []sat.Lit) *ref {
	var sum uint64
	for _, lit := range lits {
		mixed := (uint64(lit) + 1) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	return &x.buckets[sum>>32&uint64(len(x.buckets)-1)]
}

func (x *clauseIndex) insert(a arena, c ref) {
	if x.count == len(x.buckets) {
		old := x.buckets
		x.buckets = make([]ref, max(1024, 4*len(old)))
		for _, member := range old {
			for member != none {
				next := ref(a[member+linkWord])
				x.link(a, member)
				member = next
			}
		}
	}
	x.count++
	x.link(a, c)
}

func (x *clauseIndex) link(a arena, c ref) {
	bucket := x.bucket(a.literals(c))
	a[c+linkWord], *bucket = sat.Lit(*bucket), c
}

// take removes and returns a clause that has the hash of lits and matches, or none.
func (x *clauseIndex) take(a arena, lits []sat.Lit, matches func(ref) bool) ref {
	if x.count == 0 {
		return none
	}
	for link := x.bucket(lits); *link != none; link = (*ref)(&a[*link+linkWord]) {
		if c := *link; matches(c) {
			*link = ref(a[c+linkWord])
			x.count--
			return c
		}
	}
	return none
}
