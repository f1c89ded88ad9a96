package statespace

// This file finds landmarks in the manner of LM-cut (Helmert and Domshlak).
//
// A zone is a set of bits that holds a goal. From a state outside it, every plan
// uses an operator that enters the zone without needing any of it: those make up
// its landmark. So a zone is a proof of its landmark, and is quick to check.

import (
	"encoding/binary"
	"slices"
)

// A share is the part of its operators' prices that a landmark has taken.
type share struct {
	landmark int32
	weight   int64
}

// A pool numbers landmarks, and stores each once.
type pool struct {
	// proving keeps the zones, which only a certificate needs.
	proving   bool
	numbers   map[string]int32
	zones     []string // as ascending bits, each written as its gap to the last
	operators [][]int32
	bytes     int64
	key       []byte
}

// number may sort its arguments.
func (p *pool) number(zone []bit, operators []int32) int32 {
	if p.proving {
		p.key = appendGaps(p.key[:0], zone)
	} else {
		p.key = appendGaps(p.key[:0], operators)
	}
	number, known := p.numbers[string(p.key)]
	if !known {
		if p.numbers == nil {
			p.numbers = map[string]int32{}
		}
		key := string(p.key)
		number = int32(len(p.operators))
		p.numbers[key], p.operators = number, append(p.operators, slices.Clone(operators))
		if p.proving {
			p.zones = append(p.zones, key)
		}
		p.bytes += int64(100 + len(key) + 4*len(operators))
	}
	return number
}

// appendGaps sorts the numbers.
func appendGaps[T ~int32](text []byte, numbers []T) []byte {
	slices.Sort(numbers)
	var last T
	for _, n := range numbers {
		text, last = binary.AppendUvarint(text, uint64(n-last)), n
	}
	return text
}

// cut returns a zone around a goal that costs something, and its landmark. Each
// of those operators has a price; there is none if the goal cannot be reached.
// It reuses the memory of the slices that it is given.
func (r *relaxation) cut(goal bit, zone []bit, landmark []int32) ([]bit, []int32) {
	zone, r.inZone[goal] = append(zone[:0], goal), true
	candidates := landmark[:0]
	for i := 0; i < len(zone); i++ {
		r.ticks += int64(8 + len(r.achievers[zone[i]]))
		for _, a := range r.achievers[zone[i]] {
			action := &r.actions[a]
			switch {
			case r.status[a].missing == 0 && r.price[action.operator] > 0:
				candidates = append(candidates, a)
			case !r.needsZone(action):
				need := r.status[a].dearest
				if need == noBit {
					need, _ = r.dearest(action.needs)
				}
				zone, r.inZone[need] = append(zone, need), true
			}
		}
	}
	landmark = candidates[:0]
	for _, a := range candidates {
		if action := &r.actions[a]; !r.inLandmark[action.operator] && !r.needsZone(action) {
			landmark, r.inLandmark[action.operator] = append(landmark, action.operator), true
		}
	}
	for _, b := range zone {
		r.inZone[b] = false
	}
	for _, operator := range landmark {
		r.inLandmark[operator] = false
	}
	return zone, landmark
}

func (r *relaxation) needsZone(a *action) bool {
	for _, b := range a.needs {
		if r.inZone[b] {
			return true
		}
	}
	return false
}

// An estimator shares out the operators' costs among landmarks.
type estimator struct {
	*relaxation
	pool     pool
	zone     []bit
	landmark []int32
}

// complete adds landmarks of a state to some that it is known to have, until
// the relaxed goal is free. If it is out of reach, the only share is infinite.
func (e *estimator) complete(at state, costs []int64, shares []share) []share {
	copy(e.price, costs)
	e.charge(e.price, shares)
	for e.explore(at); ; e.repair(e.landmark) {
		goal, cost := e.dearest(e.goals)
		if cost == 0 {
			return shares
		}
		e.zone, e.landmark = e.cut(goal, e.zone, e.landmark)
		found := share{e.pool.number(e.zone, e.landmark), infinite}
		if len(e.landmark) == 0 {
			return append(shares[:0], found)
		}
		for _, operator := range e.landmark {
			found.weight = min(found.weight, e.price[operator])
		}
		shares = append(shares, found)
		e.charge(e.price, shares[len(shares)-1:])
	}
}

func (e *estimator) charge(prices []int64, shares []share) {
	for _, s := range shares {
		operators := e.pool.operators[s.landmark]
		e.ticks += int64(2 + len(operators)/4)
		for _, operator := range operators {
			prices[operator] -= s.weight
		}
	}
}

func total(shares []share) (sum int64) {
	for _, s := range shares {
		if s.weight == infinite {
			return infinite
		}
		sum = plus(sum, s.weight)
	}
	return sum
}
