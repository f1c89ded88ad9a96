package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/plans"
)

const progressInterval = 200 * time.Millisecond

// A board is the one record of the best plan and the best bounds. It decides what
// counts as an answer to the question asked.
type board struct {
	Options
	problem *engine.Problem
	facts   cert.Facts
	keeper  *certify.Keeper // nil unless claims need evidence

	// answered ends once a first plan is no longer sought, and finished once nothing is.
	answered, finished context.Context
	answer, finish     context.CancelFunc

	mutex sync.Mutex
	// best has every engine's bounds, and result only those that count.
	best   engine.Bounds
	result Result
	why    engine.Evidence // for result.Lower
	err    error
	// spent says that the budget has ended the run.
	spent bool
	// The times that the first plan took to replay, and in OnPlan.
	checking, telling time.Duration

	progress Progress
	horizons map[int]engine.Attempt
	told     time.Time
}

func newBoard(ctx context.Context, options Options, problem *engine.Problem) *board {
	b := &board{Options: options, problem: problem, horizons: map[int]engine.Attempt{}, told: time.Now()}
	b.finished, b.finish = context.WithCancel(ctx)
	b.answered, b.answer = context.WithCancel(b.finished)
	b.best.Value = engine.NoPlan
	return b
}

// A view is the board as one engine has it.
type view struct {
	*board
	entry entry
}

// Best implements [engine.Board].
func (b *board) Best() engine.Bounds {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.best
}

// Offer implements [engine.Board].
func (v view) Offer(steps [][]int) error {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.entry.proofsOnly || v.settled() || v.entry.when == untilPlan && v.result.Status == Solved {
		return nil
	}
	began := time.Now()
	steps, value, err := v.measure(steps)
	first := v.result.Status != Solved
	if first {
		v.checking += time.Since(began)
	}
	if err != nil || value >= v.best.Value || !v.entry.decisive && !v.withinHorizon(steps) {
		return v.fail(err)
	}
	v.best.Plan, v.best.Value = steps, value
	v.result.Status, v.result.Engine, v.result.Steps, v.result.Value = Solved, v.entry.name, steps, value
	v.result.Before = plans.Before(v.problem.Task, slices.Concat(steps...))
	v.answer()
	if v.OnPlan != nil {
		began = time.Now()
		if err = v.OnPlan(v.result); first {
			v.telling = time.Since(began)
		}
	}
	return v.fail(cmp.Or(err, v.compare()))
}

// measure replays a plan. An optimal search wants it in forall-steps.
func (b *board) measure(steps [][]int) (_ [][]int, value int64, err error) {
	p := b.problem
	plan, err := decoder.Check(p.Source, steps)
	if err != nil {
		return nil, 0, err
	}
	if b.Optimal != "" && !b.Anytime {
		parallel := p.Parallel(p.Actions(plan))
		if p.Measure != engine.Steps || len(parallel) < len(steps) || cert.CheckSteps(p.Source, steps) != nil {
			steps = parallel
		}
		if plan, err = decoder.Check(p.Source, steps); err != nil {
			return nil, 0, err
		}
	}
	if p.Measure == engine.Steps {
		return steps, int64(len(steps)), cert.CheckSteps(p.Source, steps)
	}
	for _, operator := range plan {
		value += p.Price(operator)
	}
	return steps, value, nil
}

// withinHorizon is for plans that no solver found at a horizon. With axioms, the
// encodings may keep apart actions that execute in any order.
func (b *board) withinHorizon(steps [][]int) bool {
	if b.problem.FirstGate < b.problem.FirstAction || b.problem.Encoding == encode.Sequential && b.problem.Measure != engine.Steps {
		return len(slices.Concat(steps...)) <= b.longest()
	}
	return len(steps) <= b.longest()
}

// Raise implements [engine.Board].
func (v view) Raise(m engine.Measure, lower int64, why *engine.Evidence) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.best.Lower[m] = max(v.best.Lower[m], lower)
	if m == engine.Horizon && (v.Optimal == "" || v.Anytime) {
		v.result.LowerHorizon = int(v.best.Lower[m])
		if v.keeper != nil && why != nil && !v.settled() {
			v.keeper.Keep(*why, v.facts)
		}
		if !v.entry.decisive && lower > int64(v.longest()) && v.result.Status == Stopped {
			v.result.Status, v.result.Engine, v.result.LowerHorizon = NoPlanWithinHorizon, v.entry.name, v.longest()+1
			v.finish()
		}
	}
	if m != v.problem.Measure || lower <= v.result.Lower || v.keeper != nil && why == nil || v.settled() {
		return
	}
	if v.result.Lower = lower; why != nil {
		v.why = *why
	}
	if v.fail(v.compare()) == nil && v.OnBound != nil {
		v.OnBound(v.result)
	}
}

// Unsolvable implements [engine.Board].
func (v view) Unsolvable(why *engine.Evidence) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.settled() || v.keeper != nil && why == nil {
		return
	}
	if v.result.Status == Solved {
		_ = v.fail(fmt.Errorf("the engine %q calls a task unsolvable that has a plan", v.entry.name))
		return
	}
	v.result.Status, v.result.Engine, v.result.Lower = Unsolvable, v.entry.name, 0
	if longest := v.longest(); longest != horizon.None {
		v.result.Status, v.result.LowerHorizon = NoPlanWithinHorizon, longest+1
		if v.problem.Measure == engine.Steps {
			v.result.Lower = int64(longest + 1)
		}
	}
	if v.keeper != nil {
		v.why = engine.Evidence{}
		v.keeper.Keep(*why, v.facts)
	}
	v.finish()
}

// giveUp ends the run with an error, or else because a decisive engine has returned.
func (b *board) giveUp(name string, err error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.fail(err) == nil && b.result.Status == Stopped {
		b.result.Status, b.result.Engine = NoPlanWithinHorizon, name
		b.finish()
	}
}

func (b *board) runOut() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.spent = true
	b.finish()
}

// settled reports whether no plan or claim can change the result any more.
func (b *board) settled() bool {
	return b.err != nil || b.result.Status == Unsolvable || b.result.Status == NoPlanWithinHorizon || b.result.Optimal()
}

func (b *board) closed() bool { return b.finished.Err() != nil }

// compare ends the run once a plan is as good as was asked for.
func (b *board) compare() error {
	if lower := b.best.Lower[b.problem.Measure]; lower > b.best.Value {
		return fmt.Errorf("a plan that measures %d contradicts the lower bound %d", b.best.Value, lower)
	}
	if b.result.Optimal() || b.result.Status == Solved && b.Optimal == "" && !b.Anytime {
		b.finish()
	}
	return nil
}

func (b *board) fail(err error) error {
	if err != nil {
		b.err = cmp.Or(b.err, err)
		b.finish()
	}
	return err
}

// Note implements [engine.Board].
func (v view) Note(report engine.Report) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.best.Lead = v.best.Lead.Or(report.Lead)
	// In an optimal search, the work on a first plan is no news.
	if v.Optimal != "" && !v.Anytime && !v.entry.decisive {
		return
	}
	if slice := report.Attempt; slice != nil {
		total := v.horizons[slice.Steps]
		v.horizons[slice.Steps] = engine.Attempt{
			Steps: slice.Steps, Outcome: max(total.Outcome, slice.Outcome), Conflicts: total.Conflicts + slice.Conflicts, Time: total.Time + slice.Time,
		}
	}
	v.progress.Conflicts += report.Conflicts
	if report.Goals > 0 {
		v.progress.GoalsReached, v.progress.Goals = max(v.progress.GoalsReached, report.GoalsReached), report.Goals
	}
	if v.OnProgress != nil && time.Since(v.told) >= progressInterval {
		v.told = time.Now()
		v.progress.Open = slices.DeleteFunc(slices.Sorted(maps.Keys(v.horizons)), func(h int) bool { return h < v.result.LowerHorizon })
		v.OnProgress(v.progress)
	}
}

// keepBound has the keeper prove that the plan is optimal, or else the lower bound.
func (b *board) keepBound() {
	why, facts := b.why, b.facts
	if b.result.Optimal() {
		why.Header.Claim = cert.Claim{Kind: cert.Optimal, Measure: b.Optimal, Bound: b.result.Value}
		why.Header.Plan = append([][]int{}, b.result.Steps...)
	}
	if why.Body == nil {
		facts = cert.Facts{} // a bound of 0 needs none
	}
	if why.Header.Claim.Kind != "" {
		b.keeper.Keep(why, facts)
	}
}
