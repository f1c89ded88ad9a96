package cdcl

import (
	"github.com/strata-planner/strata/sat"
)

// activityOrder is VSIDS: a heap of variables by exponentially fading activity.
type activityOrder struct {
	activity  []float32
	increment float32
	heap      []sat.Var
	positions []uint32 // by variable: its index in the heap plus 1, or 0
	wasTrue   []bool   // by variable: its saved phase
}

func (o *activityOrder) activityOf(v sat.Var) float32 {
	if int(v) < len(o.activity) {
		return o.activity[v]
	}
	return 0
}

// shift gives each variable the activity and the phase of an earlier one, if that is more
// active. It empties the heap.
func (o *activityOrder) shift(offset int) {
	for _, v := range o.heap {
		o.positions[v] = 0
	}
	o.heap = o.heap[:0]
	for v := len(o.activity) - 1; v >= offset; v-- {
		if o.activity[v-offset] > o.activity[v] {
			o.activity[v], o.wasTrue[v] = o.activity[v-offset], o.wasTrue[v-offset]
		}
	}
}

func (s *Solver) bump(v sat.Var) {
	o := &s.order
	o.activity[v] += o.increment
	if o.positions[v] != 0 {
		o.siftUp(int(o.positions[v]-1), v)
	}
}

// decay lets older conflicts fade.
func (o *activityOrder) decay() {
	const limit, retained = 1e30, 0.95
	if o.increment /= retained; o.increment < limit {
		return
	}
	for v, activity := range o.activity {
		// Very small floats are slow to compute with.
		if activity > 1 {
			o.activity[v] = activity / limit
		} else if activity > 0 {
			o.activity[v] = 0
		}
	}
	o.increment /= limit
}

func (o *activityOrder) push(v sat.Var) {
	if o.positions[v] == 0 {
		o.heap = append(o.heap, v)
		o.siftUp(len(o.heap)-1, v)
	}
}

func (o *activityOrder) pop() sat.Var {
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.positions[top] = 0
	if len(o.heap) > 0 {
		o.siftDown(last)
	}
	return top
}

func (o *activityOrder) put(index int, v sat.Var) {
	o.heap[index] = v
	o.positions[v] = uint32(index + 1)
}

func (o *activityOrder) siftUp(index int, v sat.Var) {
	for index > 0 {
		parent := (index - 1) / 2
		if o.activity[o.heap[parent]] >= o.activity[v] {
			break
		}
		o.put(index, o.heap[parent])
		index = parent
	}
	o.put(index, v)
}

// siftDown puts v in the place of the root.
func (o *activityOrder) siftDown(v sat.Var) {
	index := 0
	for child := 1; child < len(o.heap); child = 2*index + 1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[v] {
			break
		}
		o.put(index, o.heap[child])
		index = child
	}
	o.put(index, v)
}
