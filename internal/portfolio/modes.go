package portfolio

// This file holds every mode: which engines run, when, and with what shares.

import (
	"slices"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/complete"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/engine/goals"
	"github.com/strata-planner/strata/internal/engine/greedy"
	"github.com/strata-planner/strata/internal/engine/improve"
	"github.com/strata-planner/strata/internal/engine/part"
	"github.com/strata-planner/strata/internal/engine/pattern"
	"github.com/strata-planner/strata/internal/engine/repair"
	"github.com/strata-planner/strata/internal/engine/steps"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/engine/width"
	"github.com/strata-planner/strata/internal/solver/cdcl"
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
	// An engine of the period atFirst runs before all others, until it has a plan or gives up.
	atFirst period = iota - 1
	untilPlan
	throughout
	afterPlan
)

const (
	defaultMemoryBudget = 4 << 30

	// The engines for a first plan divide firstPlanShare of each thread among them.
	firstPlanShare, exhaustiveShare, stepsShare = 3, 0.1, 1
	// It pays to plan on a part of largeTask actions or more, if that is leastShrinking
	// times smaller.
	largeTask, leastShrinking = 30_000, 3
	// hastyDelay leaves easy tasks to the engines whose plans are shorter.
	hastyDelay = 1 << 25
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

func (o Options) wholePlan(seed uint64, memory int64) whole.Engine {
	return whole.Engine{
		Schedule: o.Schedule, Horizon: o.Horizon, MaxHorizon: o.MaxHorizon, Measure: engine.Horizon,
		NewSolver: o.NewSolver, Seed: seed, MemoryBudget: memory,
	}
}

// namesSolver reports whether the options say how the whole plan is to be asked for.
func (o Options) namesSolver() bool {
	return o.Horizon != horizon.None || o.Schedule != nil || o.NewSolver != nil || o.Encoding == encode.Plain
}

func (o Options) exhaustive(share float64, delay engine.Ticks) entry {
	return entry{
		name: "exhaustive", Engine: explicit.Exhaustive{Proving: o.Certificate != "", MemoryBudget: o.memory(4)}, share: share, delay: delay + exhaustiveDelay,
		thread: o.threads() - 1, proofsOnly: o.Strategy != Portfolio || o.namesSolver(),
	}
}

// A member is an engine for a first plan, with its weight among the others.
type member struct {
	name   string
	weight float64
	// A hasty engine's plans make detours, so it starts late and they are polished.
	hasty bool
	make  func(seed uint64, memory int64) engine.Engine
}

// crews returns the engines for a first plan, in groups that can have a thread each.
func (o Options) crews() [][]member {
	var pool *cdcl.Pool
	if o.threads() > 1 {
		pool = &cdcl.Pool{}
	}
	var (
		byGoals = member{"goals", 2, false, newGoals}
		onPart  = member{"part", 2, false, func(seed uint64, memory int64) engine.Engine {
			return part.Engine{Inner: newGoals(seed, memory), Seed: seed, LeastActions: largeTask, Shrinking: leastShrinking}
		}}
		atOnce = member{"whole", 1.5, false, func(seed uint64, memory int64) engine.Engine {
			e := o.wholePlan(seed, memory)
			e.Pool = pool
			return e
		}}
		byPattern = member{"pattern", 0.25, false, func(_ uint64, memory int64) engine.Engine { return pattern.Engine{MemoryBudget: memory} }}
		byWidth   = member{"width", 1.5, false, newWidth}
		hastily   = member{"width", 1.25, true, func(seed uint64, memory int64) engine.Engine {
			return width.Engine{Seed: seed, MemoryBudget: memory, Hasty: true}
		}}
		greedily = member{"greedy", 2, false, func(seed uint64, memory int64) engine.Engine { return greedy.Engine{Seed: seed, MemoryBudget: memory} }}
		byLeaps  = member{"lookahead", 1.5, true, func(seed uint64, memory int64) engine.Engine {
			return greedy.Engine{Seed: seed, MemoryBudget: memory, Lookahead: true}
		}}
	)
	switch {
	case o.Strategy == WholePlan || o.namesSolver() || o.MaxHorizon != horizon.None:
		return [][]member{{atOnce}}
	case o.Strategy == GoalByGoal:
		return [][]member{{byGoals, onPart}}
	case o.Strategy == Greedy:
		return [][]member{{greedily, byLeaps}, {byWidth, hastily}}
	case o.Strategy == Mixed:
		byGoals.weight, onPart.weight = 3, 3
		return [][]member{{byGoals, onPart}, {atOnce, byPattern}}
	}
	return [][]member{{byGoals, onPart, atOnce, byPattern}, {byWidth, greedily, byLeaps, hastily}}
}

func newGoals(seed uint64, memory int64) engine.Engine {
	return goals.Engine{Seed: seed, MemoryBudget: memory}
}

func newWidth(seed uint64, memory int64) engine.Engine {
	return width.Engine{Seed: seed, MemoryBudget: memory}
}

// firstPlan is the table for any plan, within the horizon if there is one. Two threads run
// the engines of one, each with a larger share. More threads repeat them with other seeds,
// since the time to a plan varies widely.
func (o Options) firstPlan(delay engine.Ticks) (table []entry) {
	if len(o.Repair) > 0 {
		search := greedy.Engine{Seed: o.Seed, MemoryBudget: o.memory(1), Lookahead: true}
		table = append(table, entry{name: "repair", Engine: repair.Engine{Plan: o.Repair, Search: search}, share: 1, when: atFirst})
	}
	crews := o.crews()
	if o.threads() == 1 {
		crews = [][]member{slices.Concat(crews...)}
	}
	for thread := range o.threads() {
		crew, seed, total := crews[thread%len(crews)], o.Seed+uint64(thread/len(crews)), 0.0
		for _, m := range crew {
			total += m.weight
		}
		for _, m := range crew {
			memory := o.memory(len(crew) * o.threads())
			e := entry{
				name: m.name, Engine: m.make(seed, memory), thread: thread,
				share: firstPlanShare * m.weight / total, delay: delay, decisive: m.name == "whole" && o.decides(),
			}
			if m.name == "whole" && o.Live != nil && thread == 0 {
				kept := *o.Live
				kept.Seed, kept.MemoryBudget = seed, memory
				e.name, e.Engine = "live", kept
			}
			if m.hasty {
				e.Engine = improve.Polished{Options: improve.Options{Seed: seed, MemoryBudget: memory}, Rough: e.Engine}
				e.delay += hastyDelay / firstPlanShare
			}
			table = append(table, e)
		}
	}
	exhaustive := o.exhaustive(exhaustiveShare, delay)
	threshold := exhaustive
	threshold.name, threshold.Engine = "complete", complete.Engine{}
	if o.NewSolver == nil && o.decides() && (o.Schedule != nil || o.longest() != horizon.None) {
		table = append(table, entry{
			name: "steps", Engine: steps.Engine{MemoryBudget: o.memory(4)}, share: stepsShare, delay: delay + exhaustiveDelay, thread: o.threads() - 1,
		})
	}
	return append(table, exhaustive, threshold)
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
		add(0.2, improve.CostBound(options))
	}
	return table
}

// sources are the engines that restarts take fresh plans from.
func sources(memory int64) []func(seed uint64) engine.Engine {
	return []func(seed uint64) engine.Engine{
		func(seed uint64) engine.Engine { return newGoals(seed, memory) },
		func(seed uint64) engine.Engine { return newWidth(seed, memory) },
		func(seed uint64) engine.Engine {
			return whole.Engine{Horizon: horizon.None, MaxHorizon: horizon.None, Measure: engine.Horizon, Seed: seed, MemoryBudget: memory}
		},
		func(seed uint64) engine.Engine { return greedy.Engine{Seed: seed, MemoryBudget: memory} },
	}
}

// certified refutes horizons with a proof. The plan is the solver's, since it is to be
// the one that the certified bound lies below.
func (o Options) certified(prover whole.Solver) []entry {
	e := o.wholePlan(o.Seed, o.memory(1))
	if e.Prover = prover; e.Schedule == nil {
		e.Schedule = horizon.Linear{}
	}
	exhaustive := o.exhaustive(1, exhaustiveDelay)
	if o.Schedule != nil || o.longest() != horizon.None { // the question is one of horizons
		exhaustive.share = exhaustiveShare / firstPlanShare
	}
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
		return []entry{proof, o.exhaustive(exhaustiveShare, 0)}
	}
	return concat([]entry{proof}, o.firstPlan(proverHeadStart/proofShare))
}
