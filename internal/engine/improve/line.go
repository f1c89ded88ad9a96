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
	// A walk may be dearer than the best plan by slackActions of its average actions.
	slackActions = 6
	attemptTicks = 40
)

// A line is one plan under repair.
type line struct {
	// plan is its best, and walk the one that the methods work on. That may be a little dearer,
	// which leads out of local optima (record-to-record travel; Dueck, 1993).
	plan, walk plan
	length     int // of the first plan
	methods    []func() plan
	bandit     bandit
	// lastGain is the bandit's total when the plan last became cheaper.
	lastGain int64
	// patience is how many ticks it has for its first gain.
	patience int64
}

func (w *worker) newLine(p plan) *line {
	l := &line{plan: p, walk: p, length: len(p.actions), patience: leastPatience}
	add := func(share float64, method func() plan) {
		l.bandit.add(share, 1, 0)
		l.methods = append(l.methods, method)
	}
	// Each size of window competes on its own, up to the whole plan. The price is the ticks that
	// a try of the least is expected to take.
	addWindows := func(share float64, least, price int, solve solver) {
		sizes := max(1, bits.Len(uint(2*len(p.actions)/least)))
		l.bandit.add(share, sizes, int64(price))
		for class := range sizes {
			l.methods = append(l.methods, w.windowMethod(l, least<<class, solve))
		}
	}
	add(0.6, func() plan {
		l.walk = w.drop(l.walk)
		return l.walk
	})
	add(2.5, w.graphMethod(l))
	const size = smallestWindow
	for r, price := range [...]int{
		narrow: 40 * size * size, wider: 80 * size * size, nearby: 40*size*size + w.ActionCount(), everything: 2 * size * w.ActionCount(),
	} {
		addWindows(1.2, size, price, w.within(reach(r), w.bestFirst))
		addWindows(0.9, size, price, w.within(reach(r), w.beam))
	}
	addWindows(2, 2*size, 4000*size, w.sweepWindow)
	if w.hasSkeletons() {
		addWindows(6, rerouteScale*size, 200*size, w.together)
		addWindows(7, rerouteScale*size, 1200*size, w.recreate)
	}
	if w.families == nil {
		w.families = l.bandit.families
	}
	l.bandit.families = w.families
	return l
}

// attempt gives one method one try.
func (l *line) attempt(w *worker) {
	var gain int64
	index, started := l.bandit.pick(), w.ticks
	if p := l.methods[index](); p.cost <= l.plan.cost {
		if gain, l.plan = l.plan.cost-p.cost, p; gain > 0 || l.walk.cost == p.cost {
			l.walk = p
		}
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
		p, full := w.shortcut(ticks, l.plan, l.walk)
		if full {
			ticks = firstGraphTicks
		} else if p.cost >= l.plan.cost {
			ticks = min(2*ticks, longestAttempt)
		}
		return p
	}
}

// A solver returns a way through a window that is no dearer than its own plus the slack. Its
// effort is a multiple of the least that suits a window of that length.
type solver func(v *window, effort int) plan

// windowMethod makes many short tries and a few long ones.
func (w *worker) windowMethod(l *line, size int, solve solver) func() plan {
	attempts := 0
	return func() plan {
		attempts++
		v, average := w.openWindow(l.walk, size), float64(l.plan.cost)/float64(max(len(l.plan.actions), 1))
		// While gains come easily, there is no need to climb.
		v.slack = max(0, l.plan.cost-l.walk.cost+int64(slackActions*average*(1-l.bandit.heat)*w.random.Float64()))
		l.walk = w.price(v.with(solve(v, luby(attempts)).actions))
		return l.walk
	}
}

// within has a search keep to the actions within a reach.
func (w *worker) within(r reach, search solver) solver {
	return func(v *window, effort int) plan {
		if v.inside.cost == 0 {
			return v.inside
		}
		w.allow(v, r)
		return search(v, effort)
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

// luby returns the term of 1, 1, 2, 1, 1, 2, 4, … at a position from 1.
func luby(position int) int {
	for position&(position+1) != 0 {
		position -= 1<<(bits.Len(uint(position))-1) - 1
	}
	return (position + 1) / 2
}
