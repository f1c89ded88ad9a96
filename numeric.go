package strata

// This file plans for a task with numbers. Search on its own states always applies. Where the
// values are few, so do all engines on its finite-domain form.

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/numeric"
	"github.com/strata-planner/strata/internal/pddl/numeric/forward"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/sas"
)

const (
	numericEngine = "numeric"
	// headStart is the effort of numeric search before a finite-domain form is built.
	headStart = 1 << 24
	// numericSlice is its effort between two looks at bounds and budgets.
	numericSlice = 1 << 20
	// stepsPerTick converts between the two units of effort.
	stepsPerTick = 3
	// A cut-off task starts with firstCut values of each fluent, and firstCutBudget ticks.
	firstCut, firstCutBudget = 16, 1 << 23
)

// These are the sizes up to which the other engines pay: for any plan, and for the best.
var (
	modestForPlans  = numeric.Limits{Size: 100_000}
	modestForOptima = numeric.Limits{Size: 20_000}
)

func (t *Task) isNumeric() bool { return !t.isNil() && t.lifted != nil && t.tree().Numeric }

// A numericRun is one call of [Task.Plan].
type numericRun struct {
	Options
	task    *Task
	search  portfolio.Options
	numeric *numeric.Task
	result  Result
	started time.Time
	// These count the effort.
	ticks, operators int64
}

func (t *Task) newNumericRun(options Options, search portfolio.Options) *numericRun {
	return &numericRun{Options: options, task: t, search: search, started: time.Now()}
}

// plan takes actions that no plan may use, and a plan to start from.
func (r *numericRun) plan(ctx context.Context, forbidden, old []string) (result Result, err error) {
	r.tell(Event{Stage: "ground"})
	r.numeric, err = ground.Numeric(ctx, r.task.tree(), r.groundProgress())
	r.result.Stages = []Stage{{"ground", time.Since(r.started)}}
	if err != nil {
		return r.result, markPDDL(err)
	}
	r.numeric, r.started = r.numeric.Without(forbidden), time.Now()
	if r.operators = int64(len(r.numeric.Operators)); !r.search.Repairs() {
		old = nil
	}
	switch {
	case r.namesSAT():
		result, err = r.bySAT(ctx)
	case len(r.numeric.Fluents) == 0 && (r.seeksBest() || len(old) == 0):
		result, err = r.byFiniteOr(ctx, modestForOptima, func() (Result, error) { return r.byForward(ctx, old, nil) })
	case r.seeksBest():
		if result, err = r.byForward(ctx, old, r.handOver); errors.Is(err, numeric.ErrSignOfCost) {
			// Exact ranges may show that no cost is negative, where numeric search could not.
			result, err = r.byFiniteOr(ctx, ground.Thorough, func() (Result, error) { return r.result, err })
		}
	default:
		result, err = r.byForward(ctx, old, r.share)
	}
	if result.Stages == nil {
		result = r.result
	}
	return result, markPDDL(err)
}

func (o Options) seeksBest() bool { return o.Anytime || o.Optimal != "" }

// namesSAT reports whether the options ask for a plan that only a finite-domain task can give.
func (o Options) namesSAT() bool {
	o.Anytime, o.Optimal = false, ""
	if strategy, _ := portfolio.ParseStrategy(string(o.Strategy)); strategy == portfolio.Greedy || strategy == portfolio.Portfolio {
		o.Strategy = ""
	}
	return !o.wantsAnyPlan()
}

func (r *numericRun) finite(ctx context.Context, limits numeric.Limits) (*sas.Task, error) {
	began := time.Now()
	finite, err := ground.Finite(ctx, r.numeric, limits, r.groundProgress())
	r.result.Stages[0].Time += time.Since(began)
	return finite, err
}

func (r *numericRun) byPortfolio(ctx context.Context, finite *sas.Task) (Result, error) {
	result, found, err := r.task.search(ctx, r.result, finite, r.Options, r.search)
	r.ticks, r.operators = r.ticks+found.Ticks, r.operators+int64(len(finite.Operators))
	return result, err
}

// byFiniteOr searches the finite-domain form, if there is one within the limits.
func (r *numericRun) byFiniteOr(ctx context.Context, limits numeric.Limits, otherwise func() (Result, error)) (Result, error) {
	finite, err := r.finite(ctx, limits)
	if errors.Is(err, numeric.ErrNotFinite) {
		return otherwise()
	} else if err != nil {
		return r.result, err
	}
	return r.byPortfolio(ctx, finite)
}

// bySAT falls back on ranges that are cut off, and doubles them. Only a plan counts there.
func (r *numericRun) bySAT(ctx context.Context) (Result, error) {
	finite, notFinite := r.finite(ctx, ground.Thorough)
	if notFinite == nil {
		return r.byPortfolio(ctx, finite)
	}
	if !errors.Is(notFinite, numeric.ErrNotFinite) || r.seeksBest() || r.Horizon != nil || r.MaxHorizon != nil {
		return r.result, notFinite
	}
	allowed := r.search.Budget
	for cut, budget := firstCut, engine.Ticks(firstCutBudget); ; cut, budget = min(2*cut, numeric.MaxValues), 2*budget {
		wider, err := r.finite(ctx, numeric.Limits{Size: ground.Thorough.Size, Cut: cut})
		widest := cut == numeric.MaxValues || err != nil
		if err == nil {
			finite = wider
		} else if finite == nil || !errors.Is(err, numeric.ErrNotFinite) {
			return r.result, err
		}
		if r.search.Budget = budget; widest || allowed > 0 && allowed < budget {
			r.search.Budget = allowed
		}
		result, err := r.byPortfolio(ctx, finite)
		result.LowerHorizon, result.Horizons = 0, nil
		switch spent := errors.Is(err, portfolio.ErrBudget); {
		case result.Status == Solved || err != nil && (!spent || r.search.Budget == allowed):
			return result, err
		case widest:
			return r.result, notFinite
		}
	}
}

// A sequel brings in the engines on the finite-domain form, if there is one.
type sequel func(context.Context, *forward.Search) (_ Result, answered bool, _ error)

// byForward runs numeric search. The sequel, unless nil, comes after a head start or a first plan.
func (r *numericRun) byForward(ctx context.Context, old []string, then sequel) (Result, error) {
	seeksBest := r.seeksBest()
	s, err := forward.New(ctx, r.numeric, forward.Options{Optimal: seeksBest, CountActions: r.Optimal == cert.Actions, Anytime: r.Anytime, Old: old})
	if err != nil {
		return r.result, err
	}
	for spent := int64(0); err == nil && !s.Done; spent += numericSlice {
		if budget := r.search.Budget; budget > 0 && spent > budget*stepsPerTick {
			err = portfolio.ErrBudget
			break
		}
		if then != nil && (spent == headStart || s.Plan != nil) {
			if result, answered, err := then(ctx, s); answered {
				return result, err
			}
			then = nil
			continue
		}
		var improved bool
		if improved, err = s.Run(numericSlice); improved && seeksBest {
			if err := r.take(ctx, s); err != nil {
				return r.result, err
			} else if r.Plans != nil {
				r.Plans(r.result.clone())
			}
		}
		r.report(s)
	}
	r.ticks += s.Steps() / stepsPerTick
	return r.conclude(ctx, s, err)
}

// share lets numeric search take turns with the engines on the finite-domain form, if there is one.
func (r *numericRun) share(ctx context.Context, s *forward.Search) (result Result, answered bool, err error) {
	finite, err := r.finite(ctx, modestForPlans)
	if err != nil {
		return r.result, !errors.Is(err, numeric.ErrNotFinite), err
	}
	racing, stop := context.WithCancel(ctx)
	defer stop()
	var turn sync.Mutex
	var failure error
	r.search.OnTurn = func(ticks engine.Ticks) {
		if !turn.TryLock() {
			return
		}
		defer turn.Unlock()
		if failure == nil && (r.MemoryBudget == 0 || s.Bytes() < r.MemoryBudget/2) {
			if _, failure = s.Run(ticks * stepsPerTick); s.Done {
				stop()
			}
		}
	}
	result, err = r.byPortfolio(racing, finite)
	return result, result.Status != Stopped || !s.Done, err
}

// handOver leaves the search for the best plan to the other engines, if the finite-domain
// form is modest. The plan so far stands until they have a better one.
func (r *numericRun) handOver(ctx context.Context, s *forward.Search) (_ Result, answered bool, err error) {
	finite, err := r.finite(ctx, modestForOptima)
	if errors.Is(err, numeric.ErrNotFinite) {
		return r.result, false, nil
	} else if err != nil {
		result, err := r.conclude(ctx, s, err)
		return result, true, err
	}
	r.result.Stages = slices.DeleteFunc(slices.Clone(r.result.Stages), func(s Stage) bool { return s.Name == "search" }) // they report their own
	result, err := r.byPortfolio(ctx, finite)
	if own := r.result; own.Status == Solved && result.Status == Stopped && err != nil && errors.Is(err, ctx.Err()) {
		result.Status, result.Engine, result.Cost, result.FractionalCost = Solved, own.Engine, own.Cost, own.FractionalCost
		result.Plan, result.Steps, result.Before, err = own.Plan, own.Steps, own.Before, nil
	}
	return result, true, err
}
