package cert

// This file reads pattern tables, and looks states up in them.
//
// A feature is a list of atoms of which no reachable state holds two. Its value
// is the place of the one that holds, or else one more. A pattern is a list of
// features, and a table has an entry for each way to give them values. Each table
// belongs to a sum, and the largest sum bounds the cost of every plan from a state.

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

const (
	// These keep a small file from inflating into a large allocation, and every
	// sum of entries far below 2⁶³.
	maxSums, maxPatterns, maxPatternLength, maxEntries = 1 << 8, 1 << 13, 64, 1 << 25
	// An entry is stored as its value plus 1, or as infinite.
	infinite = 0
)

type feature struct {
	atoms    []Atom
	size     int // the number of values
	patterns []*pattern
	value    int // in the state that was looked up last
	mover    *operator
	moves    *moves // those of the mover
}

type pattern struct {
	features []*feature
	sums     []int    // of its tables
	entries  []uint32 // by abstract state, and then by table
	possible []bool   // by abstract state: the invariants allow it
	current  []uint32 // the entries of the state that was looked up last
	pending  bool
	// falls holds, by the moves of an operator, how far it lowers each table at most.
	falls map[string][]int64
}

type tables struct {
	*space
	features  []*feature
	patterns  []*pattern
	featureAt []*feature // by place in a state

	// These belong to the state that was looked up last.
	last      []byte
	totals    []int64 // by sum
	infinites int
	pending   []*pattern
}

func (s *space) readTables(proof *body) (*tables, error) {
	t := &tables{space: s, featureAt: make([]*feature, 8*s.size), last: make([]byte, s.size)}
	if proof.version == 1 {
		return t, nil
	}
	for range proof.number("the number of features", 0, int64(len(s.bit))) {
		if atoms := ascending[Atom](proof, "a feature", 1, len(s.bit), len(s.bit)); proof.err != nil {
			return nil, proof.err
		} else if err := t.addFeature(atoms); err != nil {
			return nil, err
		}
	}
	t.totals = make([]int64, proof.number("the number of sums", 0, maxSums))
	room := maxEntries
	for range proof.number("the number of patterns", 0, maxPatterns) {
		numbers := ascending[int](proof, "a pattern", 1, maxPatternLength, len(t.features))
		p := &pattern{sums: ascending[int](proof, "a list of sums", 1, maxSums, len(t.totals)), falls: map[string][]int64{}}
		size := len(p.sums)
		for _, number := range numbers {
			f := t.features[number]
			if size > room/f.size {
				return nil, fmt.Errorf("the tables have more than %d entries", maxEntries)
			}
			p.features, f.patterns, size = append(p.features, f), append(f.patterns, p), size*f.size
		}
		for room -= size; len(p.entries) < size && proof.err == nil; {
			p.entries = append(p.entries, uint32(proof.number("an entry", 0, math.MaxUint32)))
		}
		if proof.err != nil {
			return nil, proof.err
		}
		t.markPossible(p, nil, p.features, true)
		t.patterns = append(t.patterns, p)
		t.look(p)
	}
	return t, cmp.Or(proof.err, t.checkPartition())
}

func (t *tables) addFeature(atoms []Atom) error {
	f := &feature{atoms: atoms, size: len(atoms) + 1}
	for i, a := range atoms {
		if t.bit[a] == 0 || t.derived(a) || t.featureAt[t.bit[a]] != nil {
			return fmt.Errorf("a feature holds %s, which is not read, or derived, or in another", t.name(a))
		}
		if slices.ContainsFunc(atoms[:i], func(b Atom) bool { return !t.excludes(atoms[i:i+1], b) }) {
			return fmt.Errorf("%s may hold with another atom of its feature", t.name(a))
		}
		t.featureAt[t.bit[a]] = f
	}
	if v := t.variable[atoms[0]]; len(atoms) == int(t.first[v+1]-t.first[v]) && t.variable[atoms[len(atoms)-1]] == v {
		f.size-- // a variable always has one of its values
	}
	f.value, t.features = f.size-1, append(t.features, f)
	return nil
}

// markPossible goes through the values of the remaining features, the last fastest.
func (t *tables) markPossible(p *pattern, known []Atom, rest []*feature, possible bool) {
	if len(rest) == 0 {
		p.possible = append(p.possible, possible)
		return
	}
	for _, a := range rest[0].atoms {
		t.markPossible(p, append(known, a), rest[1:], possible && !t.excludes(known, a))
	}
	if rest[0].size > len(rest[0].atoms) {
		t.markPossible(p, known, rest[1:], possible)
	}
}

// row returns the entries of an abstract state.
func (p *pattern) row(index int) []uint32 { return p.entries[index*len(p.sums):][:len(p.sums)] }

// look replaces what a pattern adds to the totals, after its features have changed.
func (t *tables) look(p *pattern) {
	index := 0
	for _, f := range p.features {
		index = index*f.size + f.value
	}
	t.count(p, -1)
	p.current, p.pending = p.row(index), false
	t.count(p, 1)
}

func (t *tables) count(p *pattern, sign int64) {
	for i, entry := range p.current {
		if t.totals[p.sums[i]] += sign * (int64(entry) - 1); entry == infinite {
			t.infinites += int(sign)
		}
	}
}

// estimate returns the largest sum. It looks only at what differs from the last state.
func (t *tables) estimate(s []byte) int64 {
	if len(t.patterns) == 0 {
		return 0
	}
	for i, old := range t.last {
		for changed := old ^ s[i]; changed != 0; changed &= changed - 1 {
			if f := t.featureAt[8*i+bits.TrailingZeros8(changed)]; f != nil {
				t.update(f, s)
			}
		}
	}
	for _, p := range t.pending {
		t.look(p)
	}
	t.pending = t.pending[:0]
	if copy(t.last, s); t.infinites > 0 {
		return math.MaxInt64
	}
	return slices.Max(t.totals)
}

func (t *tables) update(f *feature, s []byte) {
	old := f.value
	for f.value = 0; f.value < f.size-1 && !t.holds(s, f.atoms[f.value]); {
		f.value++
	}
	for i := 0; i < len(f.patterns) && f.value != old; i++ {
		if p := f.patterns[i]; !p.pending {
			p.pending, t.pending = true, append(t.pending, p)
		}
	}
}
