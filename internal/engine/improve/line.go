package improve

import (
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/plans"
)

const (
	firstGraphTicks = 1 << 17
	leastPatience   = 1 << 21
	// dropTicks caps one attempt at action elimination, which is quadratic in the plan.
	dropTicks = 1 << 21
	// Windows have smallestWindow actions, or twice as many, and so on. Those for rerouting
	// are longer.
	smallestWindow, rerouteScale = 8, 4
	attemptTicks                 = 40
)

// A line is one plan under repair. It takes changes that gain nothing too, since
// they give the methods something new to look at.
type line struct {
	plan    plan
	length  int // of the first plan
	methods []func() plan
	bandit  bandit
	// lastGain is the bandit's total when the plan last became cheaper.
	lastGain int64
	// patience is how many ticks it has for its first gain.
	patience int64
}

func (w *worker) newLine(p plan) *line {
	l := &line{plan: p, length: len(p.actions), patience: leastPatience}
	add := func(share float64, price int, method func() plan) {
		l.methods = append(l.methods, method)
		l.bandit.add(share, int64(price))
	}
	// Each method has a share, and the ticks that a try is expected to take.
	add(0.3, 0, func() plan { return w.drop(l.plan) })
	add(2, 0, w.graphMethod(l))
	// Each size of window competes on its own, up to the whole plan.
	sizes := max(1, bits.Len(uint(2*len(p.actions)/smallestWindow)))
	for class := range sizes {
		size, share := smallestWindow<<class, 1/float64(sizes)
		for r, price := range [...]int{
			narrow: 40 * size * size, wider: 80 * size * size, nearby: 40*size*size + w.ActionCount(), everything: 2 * size * w.ActionCount(),
		} {
			add(2*share, price, w.searchMethod(l, size, reach(r), w.bestFirst))
			add(1.5*share, price, w.searchMethod(l, size, reach(r), w.beam))
		}
		if w.hasSkeletons() {
			add(4*share, 200*size, w.rerouteMethod(l, rerouteScale*size, w.together))
			add(5*share, 1200*size, w.rerouteMethod(l, rerouteScale*size, w.recreate))
		}
	}
	return l
}

// attempt gives one method one try.
func (l *line) attempt(w *worker) {
	var gain int64
	index, started := l.bandit.pick(), w.ticks
	if p := l.methods[index](); p.cost <= l.plan.cost {
		gain, l.plan = l.plan.cost-p.cost, p
	}
	w.work(attemptTicks)
	if l.bandit.charge(index, w.ticks-started, gain); gain > 0 {
		l.lastGain = l.bandit.total
	}
}

// stalled reports whether the line has gone without a gain for longer than it took to get here.
func (l *line) stalled() bool { return l.bandit.total > 2*l.lastGain+l.patience }

// graphMethod doubles the graph whenever it holds nothing cheaper.
func (w *worker) graphMethod(l *line) func() plan {
	ticks := int64(firstGraphTicks)
	return func() plan {
		p, full := w.shortcut(ticks, l.plan)
		if full {
			ticks = firstGraphTicks
		} else if p.cost >= l.plan.cost {
			ticks = min(2*ticks, longestAttempt)
		}
		return p
	}
}

// A solver returns a way through a window that is no dearer than its own. Its effort is a
// multiple of the least that suits a window of that length.
type solver func(v *window, effort int) plan

// searchMethod makes many short searches and a few long ones.
func (w *worker) searchMethod(l *line, size int, r reach, solve solver) func() plan {
	attempts := 0
	return func() plan {
		attempts++
		return w.replan(l.plan, size, r, func(v *window) plan { return solve(v, luby(attempts)) })
	}
}

func (w *worker) rerouteMethod(l *line, size int, solve solver) func() plan {
	attempts := 0
	return func() plan {
		attempts++
		v := w.openWindow(l.plan, size)
		return w.price(v.with(solve(v, luby(attempts)).actions))
	}
}

// drop is action elimination. A plan too long for one attempt is entered at random.
func (w *worker) drop(p plan) plan {
	from := 0
	if n := int64(len(p.actions)); n*n*w.applyTicks/2 > dropTicks {
		from = w.random.IntN(len(p.actions))
	}
	steps, ticks := plans.Eliminate(w.Task, plans.Singly(p.actions), from, dropTicks)
	w.work(ticks)
	return w.price(slices.Concat(steps...))
}

func (w *worker) replan(p plan, size int, r reach, solve func(*window) plan) plan {
	v := w.openWindow(p, size)
	if v.inside.cost == 0 {
		return w.price(v.with(v.inside.actions))
	}
	w.allow(v, r)
	return w.price(v.with(solve(v).actions))
}

// luby returns the term of 1, 1, 2, 1, 1, 2, 4, … at a position from 1.
func luby(position int) int {
	for position&(position+1) != 0 {
		position -= 1<<(bits.Len(uint(position))-1) - 1
	}
	return (position + 1) / 2
}
