// Package improve makes a plan cheaper for as long as it may, and proves lower
// bounds on the cost to know when to stop.
//
// Several methods take turns, and the ones that gain get more of them: dropping
// actions, shortcuts through the states around the plan, re-planning windows
// under a cost bound, a bound on the whole task that tightens on a live solver,
// and fresh plans from other seeds. None is trusted: a plan is replayed on the
// task before anyone hears of it.
package improve

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/sas"
)

const defaultMemoryBudget = 2 << 30

// Options configure [Run]. The calls of OnPlan and OnBound do not overlap.
type Options struct {
	// Threads is 1 unless set. With one, the same Seed gives the same plans.
	Threads int
	Seed    uint64
	// MemoryBudget is about how many bytes the methods may take, or 0 for a default.
	MemoryBudget int64
	// Template, if not nil, is the task as an earlier search compiled it.
	Template *encode.Template
	// OnPlan hears of each plan that is cheaper than all before it. The operators
	// of a step execute in any order. An error ends the run.
	OnPlan func(steps [][]int, cost int64) error
	// OnBound hears of each rise of the cost that every plan is proved to have.
	OnBound func(lower int64)
}

// Run improves a plan of a well-formed task. It returns nil once the last plan is
// proved to be the cheapest, and otherwise the context's error or OnPlan's.
func Run(ctx context.Context, task *sas.Task, first sas.Plan, options Options) error {
	cost, err := task.Replay(first)
	if err != nil || cost == 0 {
		return err
	}
	template := options.Template
	if template == nil || template.Encoding() != encode.Exists {
		if template, err = encode.Compile(ctx, task, encode.Exists); err != nil {
			return err
		}
	}
	m := newModel(template)
	running, stop := context.WithCancel(ctx)
	defer stop()
	b := &board{Options: options, model: m, stop: stop, best: plan{cost: cost}}
	// Pruning may have made the plan cheaper already.
	if pruned := m.fromOperators(first); pruned.cost < cost {
		b.offer(pruned)
	} else {
		b.best = pruned
	}
	threads := max(options.Threads, 1)
	var workers sync.WaitGroup
	for thread := range threads {
		w := &worker{
			model: m, ctx: running, board: b, random: rand.New(rand.NewPCG(options.Seed, uint64(thread))),
			// The global formula, the prover and one other method hold memory at a time.
			memory: cmp.Or(options.MemoryBudget, defaultMemoryBudget) / int64(3*threads),
		}
		workers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					b.fail(fmt.Errorf("improving the plan panicked: %v\n%s", cause, debug.Stack()))
				}
			}()
			w.run(thread == 0)
		})
	}
	workers.Wait()
	if b.err != nil || b.lower == b.best.cost {
		return b.err
	}
	return ctx.Err()
}

// A board holds the best plan and the best bound of all workers. It stops them
// when the two meet.
type board struct {
	Options
	model *model
	stop  context.CancelFunc

	mutex sync.Mutex
	best  plan
	lower int64
	err   error
}

func (b *board) bestPlan() plan {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.best
}

// offer publishes a plan if it is the cheapest so far.
func (b *board) offer(p plan) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if p.cost >= b.best.cost || b.err != nil {
		return
	}
	steps := b.model.template.Operators(b.model.steps(p.actions))
	if cost, err := b.model.Source.Replay(slices.Concat(steps...)); err != nil {
		b.err = fmt.Errorf("an improved plan is wrong: %w", err)
	} else if cost != p.cost {
		b.err = fmt.Errorf("an improved plan costs %d, not %d", cost, p.cost)
	} else {
		b.best, b.err = p, b.OnPlan(steps, cost)
	}
	b.compare()
}

// raise notes that no plan costs less.
func (b *board) raise(lower int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if lower > b.lower && b.err == nil {
		b.lower = lower
		if b.compare(); b.err == nil {
			b.OnBound(lower)
		}
	}
}

func (b *board) compare() {
	if b.lower > b.best.cost {
		b.err = fmt.Errorf("a plan of cost %d contradicts the lower bound %d", b.best.cost, b.lower)
	}
	if b.err != nil || b.lower == b.best.cost {
		b.stop()
	}
}

func (b *board) fail(err error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.err = cmp.Or(b.err, err)
	b.stop()
}
