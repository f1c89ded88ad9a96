package improve

import (
	"context"
	"math/rand/v2"
)

const (
	// longestAttempt caps the ticks of one try, at a second or two.
	longestAttempt = 1 << 26
	// solverTicks of the SAT solver take about as long as one tick here.
	solverTicks = 2
)

// A worker is one thread. It measures effort in ticks of some 20 ns, counted and
// not timed, so that what it does never depends on the clock.
type worker struct {
	*model
	ctx    context.Context
	board  *board
	random *rand.Rand
	// memory is how many bytes one method may take.
	memory int64
	ticks  int64

	// The champion is as cheap as the best plan. The challenger, if there is one,
	// started from a fresh plan.
	champion, challenger *line
	source               source
	global               global
	prover               prover
}

// run works until the context ends. One worker of a run is also proving.
func (w *worker) run(proving bool) {
	w.champion = w.newLine(w.board.bestPlan())
	var shares bandit
	var jobs []func()
	add := func(share float64, price int64, job func()) {
		jobs = append(jobs, job)
		shares.add(share, price)
	}
	add(5, 0, func() { w.champion.attempt(w) })
	add(3, 100*int64(w.End), w.challenge)
	add(0.5, 2*int64(w.End)*int64(len(w.champion.plan.actions)), func() {
		w.adopt(w.global.attempt(w, w.champion.plan))
	})
	if proving {
		add(1, int64(w.End)*int64(len(w.champion.plan.actions))/2, w.prove)
	}
	for w.ctx.Err() == nil {
		if w.adopt(w.board.bestPlan()); w.champion.plan.cost == 0 {
			return // another worker has just ended the run
		}
		index, started, cost := shares.pick(), w.ticks, w.champion.plan.cost
		jobs[index]()
		if proving {
			shares.arms[len(jobs)-1].share = w.prover.share(w.champion.plan.cost)
		}
		shares.charge(index, w.ticks-started, cost-w.champion.plan.cost)
		w.board.offer(w.champion.plan)
	}
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func (w *worker) adopt(p plan) {
	if p.cost < w.champion.plan.cost {
		w.champion.plan = p
	}
}

// challenge repairs a fresh plan until it stalls, and then crosses it with the champion.
func (w *worker) challenge() {
	if w.challenger == nil {
		if p, found := w.source.attempt(w, w.champion.plan); found {
			w.challenger = w.newLine(p)
			w.adopt(p)
		}
		return
	}
	w.challenger.attempt(w)
	if w.challenger.plan.cost < w.champion.plan.cost {
		w.champion, w.challenger = w.challenger, nil
	} else if w.challenger.stalled() {
		crossed, _ := w.shortcut(w.challenger.bandit.total/8, w.champion.plan, w.challenger.plan)
		w.adopt(crossed)
		w.challenger = nil
	}
}
