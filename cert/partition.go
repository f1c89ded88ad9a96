package cert

// This file checks that pattern tables never overestimate. Each is 0 wherever the
// goal may hold. No operator leads from an infinite entry to a finite one, or lowers
// the tables of one sum, together, by more than it costs.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

// useless is the fall of a table in which an operator leads to no finite entry.
const useless = math.MinInt64

func (t *tables) checkPartition() error {
	known := map[string]uint32{}
	for _, p := range t.patterns {
		t.setMoves(p, &operator{precondition: t.goal}, known, nil)
		if !p.walk(0, 0, 0, func(index, _ int) bool {
			return !slices.ContainsFunc(p.row(index), func(e uint32) bool { return e != 1 })
		}) {
			return errors.New("a table is not 0 where the goal may hold")
		}
	}
	var key []byte
	used := make([]int64, len(t.totals))
	for _, i := range t.kept {
		o, usable := &t.operators[i], true
		t.visits, t.touched = t.visits+1, t.touched[:0]
		for _, e := range o.effects {
			for _, f := range t.featureAt[t.start[t.variable[e.sets]]:t.start[t.variable[e.sets]+1]] {
				if f != nil && f.visit != t.visits {
					t.touch(f, 0)
				}
			}
		}
		clear(used)
		for _, p := range t.touched {
			key = t.setMoves(p, o, known, key[:0])
			falls, measured := p.falls[string(key)]
			if !measured {
				if falls, measured = p.measure(); !measured {
					return fmt.Errorf("(%s) leads from an infinite entry to a finite one", t.source.Operators[i].Name)
				}
				p.falls[string(key)] = falls
			}
			for table, fall := range falls {
				used[p.sums[table]], usable = used[p.sums[table]]+fall, usable && fall != useless
			}
		}
		if usable && len(used) > 0 && slices.Max(used) > t.costs[i] {
			return fmt.Errorf("the tables of a sum fall by more than (%s) costs", t.source.Operators[i].Name)
		}
	}
	return nil
}

// setMoves finds the moves of an operator for each feature of a pattern, and appends their ids.
func (t *tables) setMoves(p *pattern, o *operator, known map[string]uint32, ids []byte) []byte {
	for _, f := range p.features {
		if f.mover != o {
			f.mover, f.moves = o, t.appendMoves(f.moves[:0], f, o)
			key := make([]byte, 0, 256)
			for _, pair := range f.moves {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(pair[0])), uint64(pair[1]))
			}
			if f.id = known[string(key)]; f.id == 0 {
				f.id = uint32(len(known) + 1)
				known[string(key)] = f.id
			}
		}
		ids = binary.LittleEndian.AppendUint32(ids, f.id)
	}
	return ids
}

// appendMoves takes an effect with conditions to fire or not.
func (t *tables) appendMoves(pairs [][2]int, f *feature, o *operator) [][2]int {
	none, sure := len(f.atoms), false
	var set []int
	for _, e := range o.effects {
		if value, found := slices.BinarySearch(f.atoms, e.sets); found && !sure {
			own := t.effectsOn(o.effects, t.variable[e.sets])
			if last := own[len(own)-1]; last.sets == e.sets && len(last.conditions) == 0 {
				set, sure = set[:0], true
			}
			set = append(set, value)
		}
	}
	required := slices.ContainsFunc(o.precondition, func(a Atom) bool { return t.featureAt[t.bit[a]] == f })
	for from := range f.size {
		if from == none && required || from < none && t.excludes(o.precondition, f.atoms[from]) {
			continue
		}
		stays, ends := !sure, false
		for _, e := range o.effects {
			if from < none && !sure && t.variable[e.sets] == t.variable[f.atoms[from]] {
				stays, ends = stays && len(e.conditions) > 0, ends || t.featureAt[t.bit[e.sets]] != f
			}
		}
		for _, to := range set {
			pairs = append(pairs, [2]int{from, to})
		}
		if stays {
			pairs = append(pairs, [2]int{from, from})
		}
		if ends {
			pairs = append(pairs, [2]int{from, none})
		}
	}
	return pairs
}

// walk visits the transitions that the moves of the features make up, between
// possible states, for as long as visit returns true.
func (p *pattern) walk(depth, from, to int, visit func(from, to int) bool) bool {
	f := p.features[depth]
	for _, pair := range f.moves {
		from, to := from*f.size+pair[0], to*f.size+pair[1]
		if depth+1 < len(p.features) {
			if !p.walk(depth+1, from, to, visit) {
				return false
			}
		} else if p.possible[from] && p.possible[to] && !visit(from, to) {
			return false
		}
	}
	return true
}

// measure returns the largest fall of each table. None may fall from infinite.
func (p *pattern) measure() (falls []int64, sound bool) {
	falls = slices.Repeat([]int64{useless}, len(p.sums))
	return falls, p.walk(0, 0, 0, func(from, to int) bool {
		before := p.row(from)
		for table, after := range p.row(to) {
			if after == infinite {
				continue
			} else if before[table] == infinite {
				return false
			}
			falls[table] = max(falls[table], int64(before[table])-int64(after))
		}
		return true
	})
}
