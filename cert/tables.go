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
	// An entry is stored as its value plus 1, or as infinite. That counts as beyond,
	// which no sum of finite entries reaches.
	infinite, beyond = 0, 1 << 46
)

type feature struct {
	atoms              []Atom
	members            []member
	size, value, visit int // the number of values, and the one in focus
	// moves lists the pairs of values that it may have before and after the mover. Equal lists have one id.
	mover *operator
	moves [][2]int
	id    uint32
}

// A member is a feature's place in a pattern: how far the entries for its values lie apart.
type member struct {
	*pattern
	stride int
}

type pattern struct {
	// The entries of the state in focus start here, and those of the last visit there.
	here, there, visit int
	sums               []int    // of its tables
	entries            []uint32 // by abstract state, and then by table
	features           []*feature
	possible           []bool // by abstract state: the invariants allow it
	// falls holds, by the moves of an operator, how far it lowers each table at most.
	falls map[string][]int64
}

type tables struct {
	*space
	features  []*feature
	patterns  []*pattern
	featureAt []*feature // by place in a state

	focus         []byte
	totals, after []int64 // by sum, in focus and in the last visit
	// A feature or a pattern that has the current number of visits has been dealt with.
	visits  int
	touched []*pattern
}

func (s *space) readTables(proof *body) (*tables, error) {
	t := &tables{space: s, featureAt: make([]*feature, 8*s.size), focus: make([]byte, s.size)}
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
		for _, number := range slices.Backward(numbers) {
			f := t.features[number]
			if size > room/f.size {
				return nil, fmt.Errorf("the tables have more than %d entries", maxEntries)
			}
			f.members, p.features = append(f.members, member{p, size}), slices.Insert(p.features, 0, f)
			p.here, size = p.here+size*f.value, size*f.size
		}
		p.entries = make([]uint32, 0, min(size, maxEntries/maxSums)) // the size may be a lie
		for room -= size; len(p.entries) < size && proof.err == nil; {
			p.entries = append(p.entries, uint32(proof.number("an entry", 0, math.MaxUint32)))
		}
		if proof.err != nil {
			return nil, proof.err
		}
		t.markPossible(p, make([]Atom, 0, len(p.features)), p.features, true)
		t.patterns = append(t.patterns, p)
		for i, sum := range p.sums {
			t.totals[sum] += valueOf(p.entries[p.here+i])
		}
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

func valueOf(entry uint32) int64 {
	if entry == infinite {
		return beyond
	}
	return int64(entry) - 1
}

// reaches reports whether a state's estimate is at least a need. It looks only at what
// differs from the state in focus, and with refocus the state becomes that.
func (t *tables) reaches(s []byte, need int64, refocus bool) bool {
	t.visits, t.touched = t.visits+1, t.touched[:0]
	for i, old := range t.focus {
		for changed := old ^ s[i]; changed != 0; changed &= changed - 1 {
			if f := t.featureAt[8*i+bits.TrailingZeros8(changed)]; f != nil && f.visit != t.visits {
				value := 0
				for value < f.size-1 && !t.holds(s, f.atoms[value]) {
					value++
				}
				if t.touch(f, value-f.value); refocus {
					f.value = value
				}
			}
		}
	}
	after := append(t.after[:0], t.totals...)
	for _, p := range t.touched {
		here, there := p.entries[p.here:][:len(p.sums)], p.entries[p.there:][:len(p.sums)]
		for i, sum := range p.sums {
			after[sum] += valueOf(there[i]) - valueOf(here[i])
		}
		if refocus {
			p.here = p.there
		}
	}
	if t.after = after; refocus {
		t.totals, t.after = after, t.totals
		copy(t.focus, s)
	}
	return need <= 0 || len(after) > 0 && slices.Max(after) >= min(need, beyond)
}

// touch adds a feature's patterns to the visit, in which its value is higher by a step.
func (t *tables) touch(f *feature, step int) {
	f.visit = t.visits
	for _, u := range f.members {
		if u.visit != t.visits {
			u.visit, u.there, t.touched = t.visits, u.here, append(t.touched, u.pattern)
		}
		u.there += step * u.stride
	}
}
