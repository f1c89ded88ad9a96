package relaxed

// This file is LM-cut: a cost partitioning among disjunctive action landmarks.
//
// A goal zone is a set of literals that holds a goal. From a state outside it, every
// plan uses an operator that enters the zone without needing any of it: those make up
// its landmark. So a zone is a proof of its landmark, and is quick to check.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A Share is the part of its operators' costs that a landmark has taken. A landmark
// without operators marks a dead end, and its weight is [Infinite].
type Share struct {
	Landmark int32
	Weight   int64
}

// Total is the estimate that shares amount to.
func Total(shares []Share) (sum int64) {
	for _, s := range shares {
		if s.Weight == Infinite {
			return Infinite
		}
		sum = Plus(sum, s.Weight)
	}
	return sum
}

// An LMCut finds landmarks, numbers them and stores each once. It is not safe for
// concurrent use.
type LMCut struct {
	hMax
	goals     []sat.Lit
	achievers lists.Lists[int32] // by literal

	keepZones bool
	numbers   map[string]int32
	zones     []string // as ascending literals, each written as its gap to the last
	landmarks [][]int32
	bytes     int64

	key                []byte
	zone               []sat.Lit
	landmark           []int32
	inZone, inLandmark []bool
}

// NewLMCut keeps the goal zones if asked to, which only a certificate needs.
func (g *Graph) NewLMCut(goals []sat.Lit, keepZones bool) *LMCut {
	return &LMCut{
		hMax: g.newMax(), goals: goals, achievers: g.Achievers(), keepZones: keepZones, numbers: map[string]int32{},
		inZone: make([]bool, g.waiting.Len()), inLandmark: make([]bool, len(g.Operators)),
	}
}

// Work returns the ticks spent since the last call.
func (h *LMCut) Work() (ticks int64) {
	ticks, h.ticks = h.ticks, 0
	return ticks
}

// Bytes returns the memory of the stored landmarks.
func (h *LMCut) Bytes() int64 { return h.bytes }

// Owners returns the operators of a landmark.
func (h *LMCut) Owners(landmark int32) []int32 { return h.landmarks[landmark] }

// Zone returns the goal zone of a landmark, in ascending order.
func (h *LMCut) Zone(landmark int32) (zone []sat.Lit) {
	var lit sat.Lit
	for text := []byte(h.zones[landmark]); len(text) > 0; {
		gap, size := binary.Uvarint(text)
		text, lit = text[size:], lit+sat.Lit(gap)
		zone = append(zone, lit)
	}
	return zone
}

// Complete adds landmarks of a state to some that it is known to have, until the
// relaxed goal is free. The costs are by owner; with nil it only finds dead ends.
func (h *LMCut) Complete(state boolean.State, costs []int64, shares []Share) []Share {
	copy(h.price, costs)
	h.Charge(h.price, shares)
	for h.explore(state); ; h.repair(h.landmark) {
		goal, cost := h.dearest(h.goals)
		if cost == 0 {
			return shares
		}
		h.cut(goal)
		found := Share{h.number(), Infinite}
		if len(h.landmark) == 0 {
			return append(shares[:0], found)
		}
		for _, owner := range h.landmark {
			found.Weight = min(found.Weight, h.price[owner])
		}
		shares = append(shares, found)
		h.Charge(h.price, shares[len(shares)-1:])
	}
}

// Charge takes finite shares off the prices of their operators.
func (h *LMCut) Charge(prices []int64, shares []Share) {
	for _, s := range shares {
		owners := h.landmarks[s.Landmark]
		h.ticks += int64(2 + len(owners)/4)
		for _, owner := range owners {
			prices[owner] -= s.Weight
		}
	}
}

// cut finds the zone around a goal that costs something, and its landmark. Each
// of those operators has a price; there is none if the goal cannot be reached.
func (h *LMCut) cut(goal sat.Lit) {
	h.zone, h.inZone[goal] = append(h.zone[:0], goal), true
	candidates := h.landmark[:0]
	for i := 0; i < len(h.zone); i++ {
		achievers := h.achievers.At(int(h.zone[i]))
		h.ticks += int64(8 + len(achievers))
		for _, rule := range achievers {
			switch {
			case h.status[rule].missing == 0 && h.price[h.owners[rule]] > 0:
				candidates = append(candidates, rule)
			case !h.needsZone(rule):
				supporter := h.status[rule].supporter
				if supporter == noLit {
					supporter, _ = h.dearest(h.conditions.At(int(rule)))
				}
				h.zone, h.inZone[supporter] = append(h.zone, supporter), true
			}
		}
	}
	h.landmark = candidates[:0]
	for _, rule := range candidates {
		if owner := h.owners[rule]; !h.inLandmark[owner] && !h.needsZone(rule) {
			h.landmark, h.inLandmark[owner] = append(h.landmark, owner), true
		}
	}
	for _, lit := range h.zone {
		h.inZone[lit] = false
	}
	for _, owner := range h.landmark {
		h.inLandmark[owner] = false
	}
}

func (h *LMCut) needsZone(rule int32) bool {
	for _, lit := range h.conditions.At(int(rule)) {
		if h.inZone[lit] {
			return true
		}
	}
	return false
}

// number stores the last cut, unless it is known.
func (h *LMCut) number() int32 {
	const overhead = 100 // bytes of a map entry and two headers
	if h.keepZones {
		h.key = appendGaps(h.key[:0], h.zone)
	} else {
		h.key = appendGaps(h.key[:0], h.landmark)
	}
	number, known := h.numbers[string(h.key)]
	if !known {
		key := string(h.key)
		number = int32(len(h.landmarks))
		h.numbers[key], h.landmarks = number, append(h.landmarks, slices.Clone(h.landmark))
		if h.keepZones {
			h.zones = append(h.zones, key)
		}
		h.bytes += int64(overhead + len(key) + 4*len(h.landmark))
	}
	return number
}

// appendGaps sorts the numbers.
func appendGaps[T int32 | sat.Lit](text []byte, numbers []T) []byte {
	slices.Sort(numbers)
	var last T
	for _, n := range numbers {
		text, last = binary.AppendUvarint(text, uint64(n-last)), n
	}
	return text
}
