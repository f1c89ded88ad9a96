package backchain

import (
	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// A traversal is a queue of needs, earliest first, that takes each need once.
type traversal struct {
	queue heap.Heap[need]
	seen  []uint64 // a bit for each variable of the solver
	words []uint32 // of seen that are not 0
	count int64
}

func (t *traversal) grow(variables int) {
	if missing := variables/64 + 1 - len(t.seen); missing > 0 {
		t.seen = append(t.seen, make([]uint64, missing)...)
	}
}

func (t *traversal) clear() {
	for _, word := range t.words {
		t.seen[word] = 0
	}
	t.words, t.count = t.words[:0], 0
	t.queue.Clear()
}

// visit reports whether the variable is new to the traversal.
func (t *traversal) visit(v sat.Var) bool {
	word, bit := &t.seen[v/64], uint64(1)<<(v%64)
	if *word&bit != 0 {
		return false
	}
	if *word == 0 {
		t.words = append(t.words, uint32(v/64))
	}
	*word |= bit
	return true
}

// push queues a need. For an atom that is the start of its run of true values.
// Among equals the newest goes first, which makes the traversal depth-first.
func (c *Chainer) push(n need) {
	t := &c.pass
	c.ticks += 2
	lit := c.at(n)
	if !t.visit(lit.Var()) {
		return
	}
	if n.lit.Var() < c.task.FirstGate {
		for ; n.time > 0 && c.values[lit-c.stride] == cdcl.True; n.time-- {
			c.ticks++
			if lit -= c.stride; !t.visit(lit.Var()) {
				return
			}
		}
	}
	if n.time > 0 {
		t.count++
		t.queue.Push(int64(n.time)<<32-t.count, n)
	}
}

// pushAchiever queues what a true action or trigger needs.
func (c *Chainer) pushAchiever(n need) {
	if !c.pass.visit(c.at(n).Var()) {
		return
	}
	v := n.lit.Var()
	for _, condition := range c.task.Conditions(v) {
		c.push(need{condition, n.time - 1, n.goal})
	}
	if action := c.task.ActionOf(v); action != v {
		c.pushAchiever(need{action.Pos(), n.time, n.goal})
	} else {
		c.support = append(c.support, n)
	}
}

// nextGap works off the queue up to a need without support, which stays queued,
// and returns the choice that would support it.
func (c *Chainer) nextGap() (choice need, ok bool) {
	for c.pass.queue.Len() > 0 {
		key, n := c.pass.queue.Pop()
		isAtom := n.lit.Var() < c.task.FirstGate
		switch {
		case isAtom:
			if choice, ok = c.achiever(n); !ok {
				continue
			}
		case n.lit.Negative():
			choice = c.falseInput(n)
		default:
			for _, input := range c.task.Inputs(n.lit.Var()) {
				c.push(need{input, n.time, n.goal})
			}
			continue
		}
		switch {
		case c.values[c.at(choice)] != cdcl.True:
			c.pass.queue.Push(key, n)
			return choice, true
		case isAtom:
			c.pushAchiever(choice)
		default:
			c.push(choice)
		}
	}
	return need{}, false
}
