package optimal

import (
	"context"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/prove"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

func (r *run) newProver(ctx context.Context) (_ prover, err error) {
	if r.operators, err = r.analyze(ctx); err != nil {
		return nil, err
	}
	if r.Measure == cert.Steps {
		ladder, err := prove.NewLadder(r.task, r.facts, r.Solver)
		return &stepProver{r, ladder}, err
	}
	options := statespace.Options{
		Operators: r.operators, CountActions: r.Measure == cert.Actions,
		Proving: r.Certificate != "", MemoryBudget: r.Search.MemoryBudget, OnBound: r.raise,
	}
	options.OnPlan = func(plan sas.Plan, _ int64) { r.offer(parallel(r.task, plan)) }
	return &costProver{r, statespace.NewBounder(r.task, options)}, nil
}

// analyze returns the operators that a best plan may need.
func (r *run) analyze(ctx context.Context) (operators []int, err error) {
	if r.Certificate == "" && r.Measure != cert.Steps {
		invariants, err := analysis.Analyze(ctx, r.task)
		if err != nil {
			return nil, err
		}
		return invariants.Relevant(), nil
	}
	if r.facts, err = prove.FindFacts(ctx, r.task); err != nil {
		return nil, err
	}
	if excluded := prove.Excluded(r.task, r.facts); excluded != nil && r.Search.MaxHorizon == horizon.None {
		r.Status, r.unsolvable = search.Unsolvable, excluded
	}
	return prove.Kept(r.task, r.facts), nil
}

// exhaust finds out whether there is a plan at all, if time and memory allow.
func (r *run) exhaust(ctx context.Context, spend func(int64)) {
	closure, outcome := search.Exhaust(ctx, func() *statespace.Closure {
		return statespace.NewClosure(r.task, statespace.Options{Operators: r.operators, MemoryBudget: r.Search.MemoryBudget / 4})
	}, len(r.operators), spend)
	switch outcome {
	case statespace.Unsolvable:
		r.Status, r.unsolvable = search.Unsolvable, prove.Exhausted(closure, r.facts)
	case statespace.Solved:
		r.offer(parallel(r.task, closure.Plan()))
	}
}

// A costProver bounds the cost or the number of actions.
type costProver struct {
	*run
	bounder *statespace.Bounder
}

func (p *costProver) work(ctx context.Context) (ticks int64, more bool, err error) {
	const slice = 1 << 17
	if p.Status == search.Solved {
		p.bounder.Tighten(p.Value)
	}
	outcome, ticks := p.bounder.Work(ctx, slice)
	if outcome == statespace.Unsolvable {
		p.Status = search.Unsolvable
		p.unsolvable = prove.WithBody(cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Facts: p.facts}, p.bounder.WriteEvidence)
	}
	return ticks, outcome == statespace.Open, nil
}

func (p *costProver) certificate() prove.Certificate {
	header := cert.Header{Claim: cert.Claim{Kind: cert.NoPlanBelow, Measure: p.Measure, Bound: p.Lower}}
	if p.Optimal() {
		header.Claim.Kind, header.Plan = cert.Optimal, p.Steps
	}
	if p.Lower == 0 {
		return prove.WithBody(header, nil)
	}
	header.Facts = p.facts
	return prove.WithBody(header, p.bounder.WriteEvidence)
}

// A stepProver bounds the number of steps.
type stepProver struct {
	*run
	ladder *prove.Ladder
}

func (p *stepProver) work(ctx context.Context) (ticks int64, more bool, err error) {
	steps, ticks, err := p.ladder.Climb(ctx)
	p.Horizons = p.ladder.Horizons()
	if p.raise(int64(p.ladder.Lower())); steps != nil {
		p.offer(steps)
	} else if p.ladder.Lower() > p.Search.MaxHorizon {
		p.Status = search.NoPlanWithinHorizon
	}
	return ticks, true, err
}

func (p *stepProver) certificate() prove.Certificate {
	if p.Optimal() {
		return p.ladder.Certificate(p.Steps)
	}
	return p.ladder.Certificate(nil)
}
