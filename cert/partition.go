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

// moves lists the pairs of values that a feature may have before and after an
// operator. Equal lists have one id.
type moves struct {
	pairs [][2]int
	id    uint32
}

// useless is the fall of a table in which an operator leads to no finite entry.
const useless = math.MinInt64

func (t *tables) checkPartition() error {
	known := map[string]*moves{}
	for _, p := range t.patterns {
		t.setMoves(p, &operator{precondition: t.goal}, known)
		if !p.walk(0, 0, 0, func(index, _ int) bool {
			return !slices.ContainsFunc(p.row(index), func(e uint32) bool { return e != 1 })
		}) {
			return errors.New("a table is not 0 where the goal may hold")
		}
	}
	var key []byte
	var touched []*pattern
	used := make([]int64, len(t.totals))
	for _, i := range t.kept {
		o, usable := &t.operators[i], true
		touched = t.appendTouched(touched[:0], o)
		clear(used)
		for _, p := range touched {
			t.setMoves(p, o, known)
			key, p.pending = key[:0], false
			for _, f := range p.features {
				key = binary.LittleEndian.AppendUint32(key, f.moves.id)
			}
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

// appendTouched appends the patterns with a variable that an operator has an effect on.
func (t *tables) appendTouched(touched []*pattern, o *operator) []*pattern {
	for _, e := range o.effects {
		for _, a := range t.read[t.variable[e.sets]] {
			for i, f := 0, t.featureAt[t.bit[a]]; f != nil && i < len(f.patterns); i++ {
				if p := f.patterns[i]; !p.pending {
					p.pending, touched = true, append(touched, p)
				}
			}
		}
	}
	return touched
}

// setMoves finds the moves of an operator for each feature of a pattern.
func (t *tables) setMoves(p *pattern, o *operator, known map[string]*moves) {
	for _, f := range p.features {
		if f.mover == o {
			continue
		}
		pairs, key := t.appendMoves(make([][2]int, 0, 64), f, o), make([]byte, 0, 256)
		for _, pair := range pairs {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(pair[0])), uint64(pair[1]))
		}
		if f.mover, f.moves = o, known[string(key)]; f.moves == nil {
			f.moves = &moves{slices.Clone(pairs), uint32(len(known))}
			known[string(key)] = f.moves
		}
	}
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
		if from < none && !sure {
			for _, e := range t.effectsOn(o.effects, t.variable[f.atoms[from]]) {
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
	for _, pair := range f.moves.pairs {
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
