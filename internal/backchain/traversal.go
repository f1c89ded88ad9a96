package backchain

import (
	"github.com/strata-planner/strata/internal/heap"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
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
func (c *Chainer) push(t *traversal, n need) {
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

// pushCauses queues what makes a gate, an action or a trigger true.
func (c *Chainer) pushCauses(t *traversal, n need) {
	v := n.lit.Var()
	if v < c.task.FirstAction {
		if !n.lit.Negative() {
			for _, input := range c.task.Inputs(v) {
				c.push(t, need{input, n.time})
			}
		}
		return
	}
	for _, condition := range c.task.Conditions(v) {
		c.push(t, need{condition, n.time - 1})
	}
	if v >= c.task.FirstTrigger {
		c.pushAction(t, need{c.task.ActionOf(v).Pos(), n.time})
	} else if t == &c.pass {
		c.support = append(c.support, n)
	}
}

func (c *Chainer) pushAction(t *traversal, n need) {
	if t.visit(c.at(n).Var()) {
		c.pushCauses(t, n)
	}
}

// follow queues what supports a need. It returns the supporter if that has no
// value yet; the queue then holds nothing for it unless hoping is set.
func (c *Chainer) follow(t *traversal, n need, hoping bool) (choice need, gap bool) {
	v := n.lit.Var()
	switch {
	case v < c.task.FirstGate:
		var found bool
		if choice, found = c.achiever(n); !found {
			return need{}, false
		}
	case n.lit.Negative():
		choice = c.falseInput(n)
	default:
		c.pushCauses(t, n)
		return need{}, false
	}
	gap = c.values[c.at(choice)] != cdcl.True
	switch {
	case gap && !hoping:
	case v < c.task.FirstGate:
		c.pushAction(t, choice)
	default:
		c.push(t, choice)
	}
	return choice, gap
}

// nextGap works off the pass up to a need without support, which stays queued.
func (c *Chainer) nextGap() (choice need, ok bool) {
	for c.pass.queue.Len() > 0 {
		key, n := c.pass.queue.Pop()
		if choice, gap := c.follow(&c.pass, n, false); gap {
			c.pass.queue.Push(key, n)
			return choice, true
		}
	}
	return need{}, false
}
