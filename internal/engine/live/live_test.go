package live_test

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/live"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

const plenty = 1 << 30

type counter struct {
	*engine.Slate
	conflicts int64
	byHorizon map[int]int64
}

func (c *counter) Note(report engine.Report) {
	c.conflicts += report.Conflicts
	c.byHorizon[report.Attempt.Steps] += report.Conflicts
}

func (c *counter) conflictsBelow(horizon int64) (sum int64) {
	for steps, conflicts := range c.byHorizon {
		if int64(steps) < horizon {
			sum += conflicts
		}
	}
	return sum
}

// run ends after so many ticks, since the engine would never give up.
func run(t *testing.T, e live.Engine, ticks engine.Ticks) *counter {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	board := &counter{Slate: engine.NewSlate(), byHorizon: map[int]int64{}}
	if err := e.Run(ctx, e.Problem, board, func(spent engine.Ticks) {
		if ticks -= spent; ticks < 0 {
			cancel()
		}
	}); err != nil && ctx.Err() == nil {
		t.Fatal(err)
	}
	return board
}

func compile(t *testing.T, source *sas.Task, encoding encode.Encoding) *engine.Problem {
	t.Helper()
	return engine.NewProblem(testkit.Compile(t, source), encoding, engine.Cost)
}

// vary takes one of some states as the start, and some of the goals.
func vary(t *testing.T, p *engine.Problem, states []sas.State, random *rand.Rand) *engine.Problem {
	t.Helper()
	source := testkit.From(p.Source, states[random.IntN(len(states))])
	source.Goal = slices.DeleteFunc(slices.Clone(source.Goal), func(sas.Fact) bool { return random.IntN(4) == 0 })
	varied, fits := p.Restart(source)
	if !fits {
		t.Fatal("a part of the goal does not fit")
	}
	return varied
}

func shortestWithout(source *sas.Task, operators []int) (sas.Plan, bool) {
	task := *source
	task.Operators = nil
	for i, operator := range source.Operators {
		if !slices.Contains(operators, i) {
			task.Operators = append(task.Operators, operator)
		}
	}
	return testkit.ShortestPlan(&task)
}

func TestOneSolverAgreesWithBruteForceWhateverIsAssumed(t *testing.T) {
	solved, unsolved := 0, 0
	for seed := range uint64(300) {
		source, random, memory := testkit.AnyTask(seed), rand.New(rand.NewPCG(seed, 1)), &live.Memory{}
		p, states := compile(t, source, encode.Exists+encode.Encoding(seed%3)), testkit.Reachable(source)
		for round := range 6 {
			e := live.Engine{Memory: memory, Problem: vary(t, p, states, random), MemoryBudget: plenty}
			e.Forbidden = random.Perm(len(source.Operators))[:random.IntN(min(len(source.Operators), 3))]
			shortest, solvable := shortestWithout(e.Problem.Source, e.Forbidden)
			got := run(t, e, 1<<17)
			if got.Solved != solvable {
				t.Fatalf("seed %d, round %d: solved is %t", seed, round, got.Solved)
			} else if !solvable {
				unsolved++
				continue
			}
			solved++
			plan, err := decoder.Check(e.Problem.Source, got.Plan)
			if forbidden := func(operator int) bool { return slices.Contains(e.Forbidden, operator) }; err != nil || slices.ContainsFunc(plan, forbidden) {
				t.Fatalf("seed %d, round %d: the plan %v without %v: %v", seed, round, plan, e.Forbidden, err)
			} else if lower := got.Lower[engine.Horizon]; lower > int64(len(shortest)) {
				t.Fatalf("seed %d, round %d: a bound of %d steps, but a plan of %d actions", seed, round, lower, len(shortest))
			}
		}
	}
	if solved < 200 || unsolved < 200 {
		t.Errorf("only %d with a plan and %d without", solved, unsolved)
	}
}

func TestLemmasSurviveAnotherStateGoalAndForbiddenActions(t *testing.T) {
	source := testkit.Tiles(3, 1)
	p, memory := compile(t, source, encode.Exists), &live.Memory{}
	e := live.Engine{Memory: memory, Problem: p, MemoryBudget: plenty}
	first := run(t, e, plenty)
	if !first.Solved || memory.Lemmas() == 0 {
		t.Fatalf("solved is %t, with %d lemmas", first.Solved, memory.Lemmas())
	}
	// One move from the goal, a solver needs no conflict. So its lemmas are the old ones.
	lemmas, plan, executor := memory.Lemmas(), slices.Concat(first.Plan...), sas.NewExecutor(source)
	state := executor.Initial()
	for _, operator := range plan[:len(plan)-1] {
		state = executor.Apply(state, operator)
	}
	near := testkit.From(source, state)
	near.Goal = near.Goal[1:]
	e.Problem, _ = p.Restart(near)
	e.Forbidden = plan[:1]
	if second := run(t, e, plenty); !second.Solved || second.conflicts >= int64(lemmas) || memory.Lemmas() < lemmas {
		t.Fatalf("solved is %t after %d conflicts, with %d of %d lemmas", second.Solved, second.conflicts, memory.Lemmas(), lemmas)
	}
	e.Problem, e.Forbidden = p, nil
	// Lemmas shorten a refutation. How soon a model turns up is luck.
	again, lower := run(t, e, plenty), first.Lower[engine.Horizon]
	if before, now := first.conflictsBelow(lower), again.conflictsBelow(lower); !again.Solved || again.Lower[engine.Horizon] < lower || 2*now >= before {
		t.Errorf("the horizons below %d took %d conflicts, and now %d", lower, before, now)
	}
	e.Problem, _ = compile(t, source, encode.Exists).Restart(near)
	if other := run(t, e, plenty); !other.Solved || int64(memory.Lemmas()) > other.conflicts {
		t.Errorf("another template has %d lemmas after %d conflicts", memory.Lemmas(), other.conflicts)
	}
}

func TestMemoryStaysFlat(t *testing.T) {
	const budget = 1 << 20
	source, random, memory := testkit.Tower(5, 1), rand.New(rand.NewPCG(0, 0)), &live.Memory{}
	p, states, drops := compile(t, source, encode.Exists), testkit.Reachable(source), 0
	heapAfter := func(questions int) uint64 {
		for range questions {
			lemmas := memory.Lemmas()
			run(t, live.Engine{Memory: memory, Problem: vary(t, p, states, random), MemoryBudget: budget}, plenty)
			if lemmas > 0 && memory.Lemmas() == 0 {
				drops++
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	early := heapAfter(100)
	if late := heapAfter(10_000); late > early+budget || drops == 0 || drops > 1000 {
		t.Errorf("the heap goes from %d to %d bytes, and the solver was dropped %d times", early, late, drops)
	}
	runtime.KeepAlive(memory)
}

func TestBlockingFindsWhatBruteForceDoes(t *testing.T) {
	const mostPlans = 30
	further := 0
	for seed := range uint64(1000) {
		source := testkit.AnyTask(seed)
		p := compile(t, source, encode.Exists+encode.Encoding(seed%3))
		first, solvable := testkit.ShortestPlan(source)
		if !solvable || len(first) == 0 {
			continue
		}
		blocker, earlier := live.Blocker{Problem: p, First: first, MemoryBudget: plenty}, [][]int{}
		for plan, found := []int(first), true; found && len(earlier) < mostPlans; {
			if _, err := source.Replay(plan); err != nil || covers(plan, earlier) {
				t.Fatalf("seed %d: %v after %v: %v", seed, plan, earlier, err)
			}
			earlier = append(earlier, plan)
			blocker.Block(slices.Collect(slices.Chunk(plan, 1)))
			// The blocker never gives up, so it gets more only while a plan is left.
			var steps [][]int
			for grant := int64(1 << 17); ; grant *= 2 {
				var err error
				blocker.Grant(grant)
				if steps, found, err = blocker.Next(t.Context()); err != nil || grant > plenty/16 {
					t.Fatalf("seed %d: a plan is left after %v: %v", seed, earlier, err)
				} else if found || !hasUnblockedPlan(source, earlier, nil) {
					break
				}
			}
			plan = slices.Concat(steps...)
		}
		further += len(earlier) - 1
	}
	if further < 100 {
		t.Errorf("only %d further plans", further)
	}
}

func covers(plan []int, earlier [][]int) bool {
	return slices.ContainsFunc(earlier, func(other []int) bool {
		return !slices.ContainsFunc(other, func(operator int) bool { return !slices.Contains(plan, operator) })
	})
}

// hasUnblockedPlan tries each way to leave out one operator of each plan.
func hasUnblockedPlan(source *sas.Task, earlier [][]int, without []int) bool {
	if len(earlier) == 0 {
		_, solvable := shortestWithout(source, without)
		return solvable
	} else if slices.ContainsFunc(earlier[0], func(operator int) bool { return slices.Contains(without, operator) }) {
		return hasUnblockedPlan(source, earlier[1:], without)
	}
	return slices.ContainsFunc(earlier[0], func(operator int) bool {
		return hasUnblockedPlan(source, earlier[1:], append(slices.Clip(without), operator))
	})
}
