package portfolio

// This file holds every mode: which engines run, when, and with what shares.

import (
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/engine/goals"
	"github.com/strata-planner/strata/internal/engine/greedy"
	"github.com/strata-planner/strata/internal/engine/improve"
	"github.com/strata-planner/strata/internal/engine/whole"
)

// An entry is a row of a mode's table.
type entry struct {
	// name is what the result calls the engine.
	name string
	engine.Engine
	// The engines of a thread get ticks in proportion to their shares, after one with
	// a share of 1 would have had delay ticks.
	share  float64
	delay  engine.Ticks
	thread int
	when   period
	// If a decisive engine returns without a plan, the horizons asked for have none.
	decisive bool
	// proofsOnly drops the engine's plans.
	proofsOnly bool
}

type period int

const (
	untilPlan period = iota
	throughout
	afterPlan
)

const (
	defaultMemoryBudget = 4 << 30

	// exhaustiveDelay keeps exhaustive search out of the many runs that end at once.
	exhaustiveDelay = 1 << 21
	// proverHeadStart is the work with which a proof of optimality settles a small task alone.
	proverHeadStart = 1 << 20
	// reserveDelay is when such a proof starts to keep a good plan in reserve, in case it
	// does not end in time.
	reserveDelay = 1 << 24
)

// table takes the solver for the horizons of a proof, if the mode needs one.
func (o Options) table(prover whole.Solver) []entry {
	switch {
	case o.Anytime:
		// The first plan is that of a plain run.
		return concat(o.firstPlan(0), o.improvers(1, 0), entry{
			name: "astar", Engine: explicit.AStar{MemoryBudget: o.memory(4)}, share: 0.5, when: afterPlan,
		})
	case o.Optimal != "":
		return o.optimal(prover)
	case prover != nil:
		return o.certified(prover)
	}
	return o.firstPlan(0)
}

func concat(first, second []entry, more ...entry) []entry {
	return append(append(first, second...), more...)
}

// memory returns one of so many parts of the budget.
func (o Options) memory(parts int) int64 {
	if o.MemoryBudget <= 0 {
		return defaultMemoryBudget / int64(parts)
	}
	return o.MemoryBudget / int64(parts)
}

func (o Options) wholePlan(seed, parts int) whole.Engine {
	return whole.Engine{
		Schedule: o.Schedule, Horizon: o.Horizon, MaxHorizon: o.MaxHorizon, Measure: engine.Horizon,
		NewSolver: o.NewSolver, Seed: o.Seed + uint64(seed), MemoryBudget: o.memory(parts),
	}
}

// namesSolver reports whether the options say how the whole plan is to be asked for.
func (o Options) namesSolver() bool {
	return o.Horizon != horizon.None || o.Schedule != nil || o.NewSolver != nil || o.Encoding == encode.Plain
}

func (o Options) exhaustive(share float64, delay engine.Ticks) entry {
	return entry{
		name: "exhaustive", Engine: explicit.Exhaustive{MemoryBudget: o.memory(4)}, share: share, delay: delay + exhaustiveDelay,
		thread: o.threads() - 1, proofsOnly: o.Strategy != Portfolio || o.namesSolver(),
	}
}

// firstPlan is the table for any plan, within the horizon if there is one. The first two
// threads run the engines of a single thread, each with a larger share, so they lose no
// task to it. The time left goes to other seeds, since the time to a plan varies widely.
func (o Options) firstPlan(delay engine.Ticks) (table []entry) {
	threads := o.threads()
	add := func(thread int, share float64, name string, e engine.Engine) {
		table = append(table, entry{name: name, Engine: e, share: share, delay: delay, thread: thread, decisive: name == "whole" && o.decides()})
	}
	byGoals := func(seed, parts int) engine.Engine {
		return goals.Engine{Seed: o.Seed + uint64(seed), MemoryBudget: o.memory(parts)}
	}
	for i := range threads {
		switch {
		case o.Strategy == WholePlan || o.namesSolver() || o.MaxHorizon != horizon.None:
			add(i, 1, "whole", o.wholePlan(i, threads))
		case o.Strategy == GoalByGoal:
			add(i, 1, "goals", byGoals(i, threads))
		case o.Strategy == Greedy:
			add(i, 1, "greedy", greedy.Engine{Seed: o.Seed + uint64(i), MemoryBudget: o.memory(threads)})
		case threads == 1 && o.Strategy == Portfolio:
			add(i, 2, "goals", byGoals(0, 3))
			add(i, 2, "greedy", greedy.Engine{Seed: o.Seed, MemoryBudget: o.memory(3)})
			add(i, 1, "whole", o.wholePlan(0, 3))
		case threads == 1:
			add(i, 2, "goals", byGoals(0, 2))
			add(i, 1, "whole", o.wholePlan(0, 2))
		case i%2 == 0:
			add(i, 1, "goals", byGoals(i, threads))
		default:
			add(i, 1, "whole", o.wholePlan(i/2, 2*threads))
			add(i, 1, "goals", byGoals(i, 2*threads))
		}
	}
	return append(table, o.exhaustive(1.0/14, delay))
}

// decides is false where a proof goes on after a schedule has given up.
func (o Options) decides() bool { return o.Optimal == "" || o.Anytime }

// improvers make the best plan cheaper, on every thread.
func (o Options) improvers(scale float64, delay engine.Ticks) (table []entry) {
	for thread := range o.threads() {
		options := improve.Options{Seed: o.Seed + uint64(thread), MemoryBudget: o.memory(6 * o.threads())}
		add := func(share float64, e engine.Engine) {
			table = append(table, entry{name: "improve", Engine: e, share: share * scale, delay: delay, thread: thread, when: afterPlan})
		}
		add(5, improve.Neighbourhoods(options))
		add(3, improve.Restarts{Options: options, Sources: sources(options.MemoryBudget)})
		add(0.5, improve.CostBound(options))
	}
	return table
}

// sources are the engines that restarts take fresh plans from.
func sources(memory int64) []func(seed uint64) engine.Engine {
	return []func(seed uint64) engine.Engine{
		func(seed uint64) engine.Engine { return goals.Engine{Seed: seed, MemoryBudget: memory} },
		func(seed uint64) engine.Engine {
			return whole.Engine{Horizon: horizon.None, MaxHorizon: horizon.None, Measure: engine.Horizon, Seed: seed, MemoryBudget: memory}
		},
	}
}

// certified refutes horizons with a proof. The plan is the solver's, since it is to be
// the one that the certified bound lies below.
func (o Options) certified(prover whole.Solver) []entry {
	e := o.wholePlan(0, 1)
	if e.Prover = prover; e.Schedule == nil {
		e.Schedule = horizon.Linear{}
	}
	exhaustive := o.exhaustive(1, exhaustiveDelay)
	exhaustive.thread, exhaustive.proofsOnly = 0, true
	return []entry{{name: "whole", Engine: e, share: 1, decisive: true}, exhaustive}
}

// optimal raises a lower bound until it meets a plan. A first plan is the answer if time
// runs out, and spares the proof its last and dearest step if it is optimal.
func (o Options) optimal(prover whole.Solver) []entry {
	const proofShare, reserveScale = 3, 1.0 / 40
	proof := entry{share: proofShare, thread: o.threads() - 1, when: throughout}
	if prover == nil {
		proof.name, proof.Engine = "astar", explicit.AStar{Proving: o.Certificate != "", MemoryBudget: o.memory(2)}
		return concat([]entry{proof}, o.firstPlan(proverHeadStart/proofShare), o.improvers(reserveScale, reserveDelay)...)
	}
	proof.name, proof.decisive = "whole", true
	proof.Engine = whole.Engine{Schedule: horizon.Linear{}, Horizon: horizon.None, MaxHorizon: o.MaxHorizon, Measure: engine.Steps, Prover: prover}
	if o.MaxHorizon != horizon.None {
		return []entry{proof, o.exhaustive(1.0/14, 0)}
	}
	return concat([]entry{proof}, o.firstPlan(proverHeadStart/proofShare))
}
