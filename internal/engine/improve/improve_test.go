package improve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/goals"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// A sample is a random task with a wasteful plan.
type sample struct {
	seed        uint64
	task        *sas.Task
	plan        sas.Plan
	cost, least int64
}

// samples covers every feature. In a quarter of them, some costs are near the highest.
func samples(count int) (all []sample) {
	for seed := uint64(0); len(all) < count; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 > 0, Axioms: seed&2 > 0, Costs: seed%5 > 0})
		for i := range task.Operators {
			if seed&12 == 0 && random.IntN(2) == 0 {
				task.Operators[i].Cost = sas.MaxCost - random.Int64N(3)
			}
		}
		plan, ok := wander(task, random)
		if !ok {
			continue
		}
		cost, _ := task.Replay(plan)
		if _, least, _ := testkit.CheapestPlan(task); least < cost && (least > 0 || seed%8 == 0) {
			all = append(all, sample{seed, task, plan, cost, least})
		}
	}
	return all
}

// wander walks at random, and returns the walk up to its last visit to the goal.
func wander(task *sas.Task, random *rand.Rand) (plan sas.Plan, found bool) {
	executor := sas.NewExecutor(task)
	state := executor.Initial()
	var walk sas.Plan
	for range 10 * len(task.Operators) {
		if operator := random.IntN(len(task.Operators)); task.Operators[operator].Applicable(state) && len(walk) < 30 {
			if state, walk = executor.Apply(state, operator), append(walk, operator); state.Holds(task.Goal) {
				plan, found = walk, true
			}
		}
	}
	return plan, found
}

func (s sample) problem(t *testing.T) *engine.Problem {
	return engine.NewProblem(testkit.Compile(t, s.task), encode.Exists, engine.Cost)
}

// worker returns one that nothing stops, and the sample's plan in its terms.
func (s sample) worker(t *testing.T) (*worker, plan) {
	w := &worker{
		model: newModel(s.problem(t)), ctx: t.Context(), board: engine.NewSlate(), random: rand.New(rand.NewPCG(s.seed, 1)),
		memory: 1 << 26, spend: func(engine.Ticks) {}, dearest: 1,
	}
	return w, w.fromSteps([][]int{s.plan})
}

func (s sample) check(t *testing.T, w *worker, p plan) {
	t.Helper()
	if cost, err := s.task.Replay(w.Operators(p.actions)); err != nil || cost != p.cost {
		t.Fatalf("seed %d: a plan said to cost %d costs %d, %v", s.seed, p.cost, cost, err)
	}
}

// Each method must keep a plan a plan, and must do most of the job on its own.
func TestEachMethodAlone(t *testing.T) {
	onWindows := func(solve func(*worker, *window) plan) func(*worker, plan) plan {
		return func(w *worker, p plan) plan {
			size, r := 1+w.random.IntN(len(p.actions)+2), reach(w.random.IntN(int(everything)+1))
			v := w.openWindow(p, size)
			return w.price(v.with(w.within(r, func(v *window, _ int) plan { return solve(w, v) })(v, 0).actions))
		}
	}
	each := func(attempt func(*worker, plan) plan) func(*worker) func(plan) plan {
		return func(w *worker) func(plan) plan { return func(p plan) plan { return attempt(w, p) } }
	}
	byGoals := func(seed uint64) engine.Engine { return goals.Engine{Seed: seed, MemoryBudget: 1 << 26} }
	finding := func(start func(*worker) finder) func(*worker) func(plan) plan {
		return func(w *worker) func(plan) plan {
			find := start(w)
			return func(p plan) plan {
				if fresh, result := find(p); result == succeeded {
					return fresh
				}
				return p
			}
		}
	}
	all, plain := samples(200), slices.DeleteFunc(samples(1200), func(s sample) bool { return s.seed&3 != 0 })[:200]
	methods := []struct {
		name         string
		samples      []sample
		leastOptimal int // of 200
		start        func(*worker) func(plan) plan
	}{
		{"drop", all, 100, each((*worker).drop)},
		{"graph", all, 200, each(func(w *worker, p plan) plan { p, _ = w.shortcut(1<<20, p); return p })},
		{"tiny graph", all, 100, each(func(w *worker, p plan) plan { p, _ = w.shortcut(60, p); return p })},
		{"best-first", all, 180, each(onWindows(func(w *worker, v *window) plan { return w.bestFirst(v, 2) }))},
		{"beam", all, 180, each(onWindows(func(w *worker, v *window) plan { return w.beam(v, 2) }))},
		{"sweep", all, 180, each(func(w *worker, p plan) plan {
			v := w.openWindow(p, 1+w.random.IntN(len(p.actions)+2))
			return w.price(v.with(w.sweepWindow(v, 2).actions))
		})},
		{"reroute", plain, 130, each(func(w *worker, p plan) plan {
			v := w.openWindow(p, 1+w.random.IntN(2*len(p.actions)))
			return w.price(v.with(w.together(v, 25).actions))
		})},
		{"ruin and recreate", plain, 130, each(func(w *worker, p plan) plan {
			v := w.openWindow(p, 1+w.random.IntN(2*len(p.actions)))
			return w.price(v.with(w.recreate(v, 25).actions))
		})},
		{"cost bound", all, 180, (*worker).costBound},
		{"ordered sweeps", all, 198, finding(func(w *worker) finder { return w.sweeps(gradings[0]) })},
		{"unordered sweeps", all, 198, finding(func(w *worker) finder { return w.sweeps(gradings[1]) })},
		{"reruns", all, 50, finding(func(w *worker) finder { return w.reruns(byGoals) })},
		{"restarts", all, 100, Restarts{Sources: []func(uint64) engine.Engine{byGoals}}.challenge},
	}
	for _, method := range methods {
		t.Run(method.name, func(t *testing.T) {
			optimal := 0
			for _, s := range method.samples {
				w, p := s.worker(t)
				attempt := method.start(w)
				for try := 0; try < 15 && p.cost > s.least; try++ {
					next := attempt(p)
					if s.check(t, w, next); next.cost <= p.cost {
						p = next
					}
				}
				if lower := w.board.Best().Lower[engine.Cost]; lower > s.least {
					t.Fatalf("seed %d: the bound %d exceeds the least cost %d", s.seed, lower, s.least)
				}
				if p.cost == s.least {
					optimal++
				}
			}
			if optimal < method.leastOptimal {
				t.Errorf("%d plans became optimal, want at least %d", optimal, method.leastOptimal)
			}
		})
	}
}

func TestPolishingClaimsNoStepsThatAPlanDoesWithout(t *testing.T) {
	for _, s := range samples(50) {
		w, p := s.worker(t)
		w.Measure = engine.Steps
		shortest, _ := w.shortcut(1<<20, w.price(p.actions))
		if lower, steps := w.board.Best().Lower[engine.Steps], len(w.Parallel(shortest.actions)); lower > int64(steps) {
			t.Fatalf("seed %d: the bound on steps is %d, but a plan has %d", s.seed, lower, steps)
		}
	}
}

func TestASweepGivesUpBeyondItsCostAndItsMemory(t *testing.T) {
	for _, s := range samples(100) {
		if w, _ := s.worker(t); s.least > 0 {
			if _, result := w.newSweep(gradings[0], largestQuota, nil).advance(longestAttempt, s.least-1); result != failed {
				t.Fatalf("seed %d: got %v below the least cost", s.seed, result)
			}
			w.memory = 1
			if _, result := w.newSweep(gradings[0], largestQuota, nil).advance(longestAttempt, s.cost); result != failed {
				t.Fatalf("seed %d: got %v without memory", s.seed, result)
			}
		}
	}
}

func TestAPacedSweepDoesNotReturnItsPacer(t *testing.T) {
	for _, s := range samples(100) {
		s.plan, _, _ = testkit.CheapestPlan(s.task)
		w, best := s.worker(t)
		if fresh, result := w.sweeps(gradings[0])(best); result == succeeded {
			t.Fatalf("seed %d: got a plan of cost %d beside the optimal one of %d", s.seed, fresh.cost, best.cost)
		}
	}
}

// A counter's only plan sets its lowest bit again and again, for which a quota of 1 has no room.
func TestForcedFreeActionsNeedNoRoomInASweep(t *testing.T) {
	for cost, want := range []finding{succeeded, failed} {
		task := testkit.Counter(6)
		task.Metric = true
		for i := range task.Operators {
			task.Operators[i].Cost = int64(cost)
		}
		w, _ := sample{task: task}.worker(t)
		if _, got := w.newSweep(gradings[1], 1, nil).advance(longestAttempt, unaffordable); got != want {
			t.Errorf("with actions of cost %d: got %v, want %v", cost, got, want)
		}
	}
}

func TestAWalkStaysAPlanNearTheBest(t *testing.T) {
	dearer := 0
	for _, s := range samples(200) {
		w, p := s.worker(t)
		l := w.newLine(p)
		for try := 0; try < 60 && l.plan.cost > 0; try++ {
			before := l.plan.cost
			l.attempt(w)
			s.check(t, w, l.plan)
			s.check(t, w, l.walk)
			if l.plan.cost > before || l.walk.cost < l.plan.cost || l.walk.cost > (1+slackActions)*l.plan.cost {
				t.Fatalf("seed %d: the best went from %d to %d, and the walk costs %d", s.seed, before, l.plan.cost, l.walk.cost)
			} else if l.walk.cost > l.plan.cost {
				dearer++
			}
		}
	}
	if dearer == 0 {
		t.Error("no walk was ever dearer than the best")
	}
}

func TestTheBanditFollowsSharesAndThenGains(t *testing.T) {
	var b bandit
	b.add(1, 1, 0)
	b.add(3, 2, 0)
	play := func(gaining int) (ticks [3]float64) {
		for range 20_000 {
			arm, gain := b.pick(), int64(0)
			if arm == gaining {
				gain = 1
			}
			b.charge(arm, int64(10<<arm), gain)
			ticks[arm] += float64(int(10) << arm)
		}
		return ticks
	}
	if ticks := play(-1); math.Abs(ticks[1]/ticks[0]-1.5) > 0.01 || math.Abs(ticks[2]/ticks[0]-1.5) > 0.01 {
		t.Errorf("without gains, the shares 1, 1.5 and 1.5 get %v", ticks)
	}
	if ticks := play(1); ticks[1] < 2*ticks[2] || ticks[2] < 5*ticks[0] {
		t.Errorf("a stranger, a winner and its sibling get %v", ticks)
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []int{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(i + 1); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}
