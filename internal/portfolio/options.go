package portfolio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/live"
	"github.com/strata-planner/strata/sat"
)

// Options say what is asked. Start from [Defaults]. The root package describes the
// fields that it has too.
type Options struct {
	Encoding encode.Encoding
	Strategy Strategy
	Schedule horizon.Schedule
	// Horizon and MaxHorizon are horizon.None if unset.
	Horizon, MaxHorizon int
	NewSolver           func() (sat.Solver, error)
	Threads             int
	Seed                uint64
	MemoryBudget        int64
	Anytime             bool
	Optimal             cert.Measure
	Certificate         string
	// Prover, unless nil, is a new solver for the horizons of a proof. Run closes it.
	Prover certify.Solver

	// Problem, unless nil, is the task compiled already; see [Options.TakesProblem].
	Problem *engine.Problem
	// Repair holds the operators of each action of an old plan; see [Options.Repairs].
	Repair [][]int
	// Live, unless nil, takes the place of whole-plan search on a new solver; see [Options.Repairs].
	Live *live.Engine
	// Budget, unless 0, ends the run with [ErrBudget] after about so many ticks.
	Budget engine.Ticks
	// OnTurn, unless nil, is called after each engine's turn, on its thread.
	OnTurn func(engine.Ticks)

	// These may be nil, and their calls do not overlap. OnPlan hears of each better
	// plan, and its error ends the run. OnBound hears of each rise of [Result.Lower],
	// and OnProgress of the search for a first plan, a few times a second.
	OnPlan     func(Result) error
	OnBound    func(Result)
	OnProgress func(Progress)
}

// Defaults returns the options that are fastest on most tasks.
func Defaults() Options { return Options{Horizon: horizon.None, MaxHorizon: horizon.None} }

// A Strategy chooses the engines that look for a first plan.
type Strategy int

const (
	// Portfolio takes every engine that the other options allow.
	Portfolio Strategy = iota
	// Mixed takes both SAT engines, or WholePlan if the options speak of horizons, a
	// schedule, another solver or the reference encoding.
	Mixed
	// WholePlan asks for the whole plan at once, at horizons from a schedule.
	WholePlan
	// GoalByGoal asks for one stretch of the plan after another.
	GoalByGoal
	// Greedy is forward search alone.
	Greedy
)

// StrategyNames are those of the command line.
var StrategyNames = []string{"portfolio", "mixed", "whole", "goals", "greedy"}

// String returns one of [StrategyNames].
func (s Strategy) String() string { return StrategyNames[s] }

// ParseStrategy is the inverse of [Strategy.String].
func ParseStrategy(name string) (Strategy, error) {
	index := slices.Index(StrategyNames, strings.ToLower(name))
	if index < 0 {
		return 0, fmt.Errorf("unknown strategy %q; choose from %s", name, strings.Join(StrategyNames, ", "))
	}
	return Strategy(index), nil
}

// ErrOptions marks options that contradict each other.
var ErrOptions = errors.New("these options do not go together")

// Check returns an error if the options contradict each other, or ask for what no mode does.
func (o Options) Check() error {
	clash := func(format string, arguments ...any) error {
		return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, arguments...))
	}
	bounded, certifiesHorizon := o.longest() != horizon.None, o.Certificate != "" && o.Optimal == ""
	_, knownMeasure := measures[o.Optimal]
	switch {
	case o.Anytime && bounded:
		return clash("an anytime search keeps to no horizon, since a cheaper plan may be longer")
	case o.Anytime && o.Certificate != "":
		return clash("an anytime search writes no certificate")
	case o.Certificate == "" && o.Prover != nil:
		return clash("a prover needs a certificate to write")
	case !knownMeasure:
		return fmt.Errorf("unknown measure %q; choose from steps, actions, cost", o.Optimal)
	case o.Anytime && measures[o.Optimal] != engine.Cost:
		return clash("an anytime search lowers the cost, not the %s", o.Optimal)
	case o.Optimal != "" && (o.Horizon != horizon.None || bounded && o.Optimal != cert.Steps):
		return clash("a plan with optimal %s may lie at any horizon", o.Optimal)
	case certifiesHorizon && o.Encoding == encode.Exists:
		return fmt.Errorf("%w: the exists encoding cannot be certified; choose forall, sequential or reference", errors.ErrUnsupported)
	case certifiesHorizon && o.NewSolver != nil:
		return clash("a certificate needs the built-in solver or a prover")
	case certifiesHorizon && o.Strategy >= GoalByGoal:
		return clash("the strategy %q proves no bound to certify", o.Strategy)
	case o.Horizon != horizon.None && o.Schedule != nil:
		return clash("a single horizon needs no schedule")
	case o.Horizon != horizon.None && o.Horizon > o.MaxHorizon:
		return clash("the horizon is longer than the maximum")
	case o.Strategy >= GoalByGoal && (bounded || o.namesSolver()):
		return clash("the strategy %q takes no horizon or schedule, no other solver and not the reference encoding", o.Strategy)
	}
	return nil
}

var measures = map[cert.Measure]engine.Measure{"": engine.Cost, cert.Cost: engine.Cost, cert.Actions: engine.Actions, cert.Steps: engine.Steps}

// longest returns the most steps that a plan may have, or horizon.None.
func (o Options) longest() int { return min(o.Horizon, o.MaxHorizon) }

func (o Options) threads() int { return max(o.Threads, 1) }

// Canonical reports whether the answer speaks of the task that certificates do. Steps
// depend on the grounding, so the fewest are those of that one.
func (o Options) Canonical() bool { return o.Certificate != "" || o.Optimal == cert.Steps }

// TakesProblem reports whether the search can use a task that was compiled for another start.
func (o Options) TakesProblem() bool { return !o.Canonical() && o.Encoding != encode.Plain }

// Repairs reports whether a repaired plan would answer the question.
func (o Options) Repairs() bool {
	return o.TakesProblem() && o.Strategy == Portfolio && !o.namesSolver() && o.MaxHorizon == horizon.None
}

// Blocker returns one for the options' Problem, which starts from the operators of a plan.
func (o Options) Blocker(first []int) *live.Blocker {
	return &live.Blocker{Problem: o.Problem.In(cmp.Or(o.Encoding, o.Problem.Encoding)), Seed: o.Seed, MemoryBudget: o.memory(4), First: first}
}

// ErrBudget says that a search has used up its ticks.
var ErrBudget = errors.New("the search has used up its budget")
