package cdcl

// Clauses that were added or learned one by one lie in one flat arena, and are
// found through the watch lists of two of their literals.

import "github.com/strata-planner/strata/sat"

// A clauseRef is the position of a clause's header in the arena.
type clauseRef uint32

// The words of a header. The literals follow, then the proof id if there is one.
const (
	sizeWord   = iota
	statusWord // glue, slack and flags
	resumeWord // where the last search for a watch ended
	headerWords
)

// The flags of the status word. Above them lie the slack and then the glue, which are 0
// unless the clause was learned.
const (
	deletedFlag sat.Lit = 1 << iota
	usedFlag
	usedBeforeFlag
	vivifiedFlag
	replacedFlag // by a shorter lemma
	shiftedFlag
	slackShift = iota
	slackBits  = 4
	glueShift  = slackShift + slackBits
	mostGlue   = 1<<(32-glueShift) - 1
)

// maxArenaWords is what a reason has room to refer to.
const maxArenaWords = 1 << (32 - kindBits)

type arena struct {
	words   []sat.Lit
	idWords int // 2 while a proof is logged
}

func (a *arena) add(lits []sat.Lit, glue int, id ID) clauseRef {
	ref := clauseRef(len(a.words))
	a.words = append(a.words, sat.Lit(len(lits)), sat.Lit(min(glue, mostGlue))<<glueShift|usedFlag, 2)
	a.words = append(a.words, lits...)
	if a.idWords > 0 {
		a.words = append(a.words, sat.Lit(id), sat.Lit(id>>32))
	}
	return ref
}

func (a *arena) literals(ref clauseRef) []sat.Lit {
	return a.words[ref+headerWords : ref+headerWords+clauseRef(a.words[ref+sizeWord])]
}

func (a *arena) id(ref clauseRef) ID {
	end := a.after(ref)
	return ID(a.words[end-2]) | ID(a.words[end-1])<<32
}

// after returns the position of the next clause.
func (a *arena) after(ref clauseRef) clauseRef {
	return ref + headerWords + clauseRef(a.words[ref+sizeWord]) + clauseRef(a.idWords)
}

func (a *arena) end() clauseRef { return clauseRef(len(a.words)) }

func (a *arena) status(ref clauseRef) *sat.Lit { return &a.words[ref+statusWord] }

func (a *arena) glue(ref clauseRef) int { return int(*a.status(ref) >> glueShift) }

func (a *arena) slack(ref clauseRef) int { return int(*a.status(ref) >> slackShift & endless) }

func (a *arena) deleted(ref clauseRef) bool { return *a.status(ref)&deletedFlag != 0 }

// A watch asks for a visit to a clause when a literal of it becomes false. If
// the blocker, another of its literals, is true, the clause need not be read.
type watch struct {
	blocker sat.Lit
	ref     clauseRef // with binaryWatch set if the blocker is the only other literal
}

const binaryWatch clauseRef = 1 << 31

// duties say what must happen when a literal becomes true. Most literals of a
// planning formula are operators turning false, and have none.
type duties uint8

const (
	impliesInLayers duties = 1 << iota // the layer's binary clauses or chains mention its negation
	watchedInLayers                    // a long clause of the layer may watch its negation
	watchedInArena                     // its negation has a watch list
)

type watchLists struct {
	duties  []duties // by literal
	indices []uint32 // into lists, by literal
	lists   [][]watch
}

// of returns the watches of a literal that has had one.
func (w *watchLists) of(lit sat.Lit) *[]watch { return &w.lists[w.indices[lit]] }

// add makes a clause watch lit.
func (w *watchLists) add(lit sat.Lit, entry watch) {
	if w.duties[lit.Not()]&watchedInArena == 0 {
		w.duties[lit.Not()] |= watchedInArena
		w.indices[lit] = uint32(len(w.lists))
		w.lists = append(w.lists, nil)
	}
	list := w.of(lit)
	*list = append(*list, entry)
}

func (s *Solver) attach(ref clauseRef) {
	lits := s.clauses.literals(ref)
	if len(lits) == 2 {
		ref |= binaryWatch
	}
	s.watches.add(lits[0], watch{lits[1], ref})
	s.watches.add(lits[1], watch{lits[0], ref})
}

// A reason names the clause that implied a literal: a kind, and a number above it.
type reason uint32

const (
	byClause    reason = iota // a clause in the arena
	byLiteral                 // a binary clause of the layer; the number is its other literal
	byOwnLayer                // a long clause of the layer, at the literal's time point
	byNextLayer               // the same, one time point later

	kindBits        = 2
	kindMask reason = 1<<kindBits - 1
	noReason        = ^reason(0)
)

func because(kind reason, number uint32) reason { return reason(number)<<kindBits | kind }

// An antecedent is a clause wherever it is stored. Each literal is to be read
// with the offset added.
type antecedent struct {
	lits   []sat.Lit
	offset sat.Lit
	ref    clauseRef
}

// The refs past the arena serve the proof.
const (
	longInLayer     clauseRef = maxArenaWords     // plus the clause's index
	implyingInLayer clauseRef = 2 * maxArenaWords // plus the variable that a binary clause implied
	notInArena                = ^clauseRef(0)
)

func (a antecedent) inArena() bool { return a.ref < longInLayer }

// justOffset is the clause whose only literal is the offset.
var justOffset = []sat.Lit{0}

func (s *Solver) stored(ref clauseRef) antecedent {
	return antecedent{s.clauses.literals(ref), 0, ref}
}

// antecedentOf returns the reason of an implied variable. It may or may not
// include the variable's own literal.
func (s *Solver) antecedentOf(v sat.Var) antecedent {
	why := s.assignments[v].reason
	number := uint32(why >> kindBits)
	switch kind := why & kindMask; kind {
	case byClause:
		return s.stored(clauseRef(number))
	case byLiteral:
		return antecedent{justOffset, sat.Lit(number), implyingInLayer + clauseRef(v)}
	default:
		stride := s.layers.stride
		base := v.Pos() - v.Pos()%stride
		if kind == byOwnLayer {
			base -= stride
		}
		return antecedent{s.layers.long.At(int(number)), base, longInLayer + clauseRef(number)}
	}
}
