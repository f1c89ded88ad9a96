package pdb

// This file computes goal distances under the costs that other tables have left, and takes
// from those costs what the distances need.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
)

const (
	// Costs and distances are cut off at these, so that the sum of two fits an entry.
	maxCost, maxDistance = 1 << 24, 1 << 29
	deadEnd              = math.MaxInt32
	// useless is the fall of a label that leads only to dead ends.
	useless = -maxCost

	buckets    = 1 << 10
	everywhere = -1
)

// A queue is a bucket queue for short distances, and a heap for the others.
type queue struct {
	near  [buckets][]int32
	level int32
	count int // in near
	far   heap.Heap[int32]

	prices  []int32 // by label
	settled []int32
}

func (q *queue) push(distance, state int32) {
	if distance < buckets {
		q.near[distance], q.count = append(q.near[distance], state), q.count+1
	} else {
		q.far.Push(int64(distance), state)
	}
}

func (q *queue) pop() (distance, state int32, ok bool) {
	if q.count == 0 {
		if q.far.Len() == 0 {
			return 0, 0, false
		}
		key, state := q.far.Pop()
		return int32(key), state, true
	}
	for len(q.near[q.level]) == 0 {
		q.level++
	}
	bucket := q.near[q.level]
	q.near[q.level], q.count = bucket[:len(bucket)-1], q.count-1
	return q.level, bucket[len(bucket)-1], true
}

func (q *queue) clear() {
	for ; q.count > 0; q.level++ {
		q.count, q.near[q.level] = q.count-len(q.near[q.level]), q.near[q.level][:0]
	}
	q.level, q.settled = 0, q.settled[:0]
	q.far.Clear()
}

// price gives each label the least cost of its owners, and reports whether any is positive.
func (p *projector) price(a *projection, costs []int32) (positive bool) {
	q := &p.queue
	q.prices = q.prices[:0]
	for label := range a.labels.Len() {
		least := int32(maxCost)
		for _, owner := range a.labels.At(label) {
			if least = min(least, costs[owner]); least == 0 {
				break
			}
		}
		q.prices, positive = append(q.prices, least), positive || least > 0
	}
	p.ticks += int64(a.labels.Len() + a.labels.Total()/8)
	return positive
}

// distances is Dijkstra's algorithm at the last prices. Unless the perimeter is everywhere,
// no state gets more than that one. Next, unless nil, gets each state's step towards the
// goal, with the target in place of the source.
func (p *projector) distances(a *projection, perimeter int32, table []int32, next []transition) []int32 {
	q := &p.queue
	q.clear()
	table = slices.Grow(table[:0], int(a.size))[:a.size]
	for state := range table {
		table[state] = deadEnd
	}
	for _, goal := range a.goals {
		table[goal] = 0
		q.push(0, goal)
	}
	work := 2 * len(table)
	for distance, state, ok := q.pop(); ok && (perimeter == everywhere || distance < table[perimeter]); distance, state, ok = q.pop() {
		if distance > table[state] {
			continue
		}
		incoming := a.into(state)
		q.settled, work = append(q.settled, state), work+8+2*len(incoming)
		for _, t := range incoming {
			if through := min(distance+q.prices[t.label], maxDistance); through < table[t.source] {
				table[t.source] = through
				if q.push(through, t.source); next != nil {
					next[t.source] = transition{state, t.label}
				}
			}
		}
	}
	if p.ticks += int64(work / 6); perimeter != everywhere && table[perimeter] > 0 {
		limit := min(table[perimeter], maxDistance)
		for state, full := range a.distances {
			if full != deadEnd {
				table[state] = min(table[state], limit)
			}
		}
	}
	return table
}

// falls returns by how much each label lowers the table of the last distances at most. The
// result is good until the next prices.
func (p *projector) falls(a *projection, table []int32, perimeter int32) []int32 {
	falls, work := p.queue.prices, 0
	for label := range falls {
		if falls[label] = useless; perimeter != everywhere {
			falls[label] = 0 // for the transitions into states that were not settled
		}
	}
	for _, state := range p.queue.settled {
		incoming, after := a.into(state), table[state]
		work += 4 + len(incoming)
		for _, t := range incoming {
			falls[t.label] = max(falls[t.label], table[t.source]-after)
		}
	}
	p.ticks += int64(work / 4)
	return falls
}

// saturate takes the falls of the last distances off the costs.
func (p *projector) saturate(a *projection, table []int32, perimeter int32, costs []int32) {
	for label, fall := range p.falls(a, table, perimeter) {
		if fall != 0 {
			owners := a.labels.At(label)
			p.ticks += int64(1 + len(owners)/4)
			for _, owner := range owners {
				costs[owner] = min(costs[owner]-fall, maxCost)
			}
		}
	}
}
