package improve

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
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

// worker returns one whose board never stops it, and the sample's plan in its terms.
func (s sample) worker(t *testing.T) (*worker, plan) {
	t.Helper()
	template, err := encode.Compile(t.Context(), s.task, encode.Exists)
	if err != nil {
		t.Fatal(err)
	}
	m := newModel(template)
	p := m.fromOperators(s.plan)
	b := &board{Options: Options{OnBound: func(int64) {}}, model: m, stop: func() {}, best: p}
	return &worker{model: m, ctx: t.Context(), board: b, random: rand.New(rand.NewPCG(s.seed, 1)), memory: 1 << 26}, p
}

func (s sample) check(t *testing.T, w *worker, p plan) {
	t.Helper()
	if cost, err := s.task.Replay(w.operators(p.actions)); err != nil || cost != p.cost {
		t.Fatalf("seed %d: a plan said to cost %d costs %d, %v", s.seed, p.cost, cost, err)
	}
}

func TestRunEndsAtDijkstrasCost(t *testing.T) {
	for i, s := range samples(400) {
		best, lower := s.cost, int64(0)
		err := Run(t.Context(), s.task, s.plan, Options{
			Threads: 1 + i%3, Seed: s.seed,
			OnPlan: func(steps [][]int, claimed int64) error {
				for _, step := range steps {
					slices.Reverse(step)
				}
				if cost, err := s.task.Replay(slices.Concat(steps...)); err != nil || cost != claimed || cost >= best {
					t.Errorf("seed %d: after %d comes a plan said to cost %d, which costs %d, %v", s.seed, best, claimed, cost, err)
				}
				best = claimed
				return nil
			},
			OnBound: func(bound int64) {
				if bound <= lower {
					t.Errorf("seed %d: the bound went from %d to %d", s.seed, lower, bound)
				}
				lower = bound
			},
		})
		if err != nil || best != s.least || lower != s.least {
			t.Fatalf("seed %d: cost %d, bound %d, %v; want %d", s.seed, best, lower, err, s.least)
		}
	}
}

// Each method must keep a plan a plan, and must do most of the job on its own.
func TestEachMethodAlone(t *testing.T) {
	onWindows := func(solve func(*worker, *window) plan) func(*worker, plan) plan {
		return func(w *worker, p plan) plan {
			return w.replan(p, 1+w.random.IntN(len(p.actions)+2), reach(w.random.IntN(3)), func(v *window) plan { return solve(w, v) })
		}
	}
	methods := []struct {
		name         string
		leastOptimal int // of 200
		attempt      func(*worker, plan) plan
	}{
		{"drop", 100, (*worker).drop},
		{"graph", 200, func(w *worker, p plan) plan { p, _ = w.shortcut(1<<20, p); return p }},
		{"tiny graph", 100, func(w *worker, p plan) plan { p, _ = w.shortcut(30, p); return p }},
		{"best-first", 180, onWindows(func(w *worker, v *window) plan { return w.bestFirst(v, 200) })},
		{"window formula", 170, onWindows(func(w *worker, v *window) plan { return w.solveWindow(v, 1<<20) })},
		{"reroute", 130, func(w *worker, p plan) plan {
			if !w.hasSkeletons() {
				return w.drop(p)
			}
			v := w.openWindow(p, 1+w.random.IntN(2*len(p.actions)))
			return w.price(v.with(w.reroute(v, 1000).actions))
		}},
		{"global formula", 180, func(w *worker, p plan) plan { return w.global.attempt(w, p) }},
		{"fresh", 100, func(w *worker, p plan) plan {
			if fresh, found := w.source.attempt(w, p); found {
				return fresh
			}
			return p
		}},
	}
	all := samples(200)
	for _, method := range methods {
		t.Run(method.name, func(t *testing.T) {
			optimal := 0
			for _, s := range all {
				w, p := s.worker(t)
				for try := 0; try < 15 && p.cost > s.least; try++ {
					next := method.attempt(w, p)
					if s.check(t, w, next); next.cost <= p.cost {
						p = next
					}
				}
				if w.board.lower > s.least {
					t.Fatalf("seed %d: the bound %d exceeds the least cost %d", s.seed, w.board.lower, s.least)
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

func TestOneThreadRepeatsItself(t *testing.T) {
	for _, s := range samples(50) {
		var runs [2][][][]int
		for i := range runs {
			err := Run(t.Context(), s.task, s.plan, Options{
				OnPlan:  func(steps [][]int, _ int64) error { runs[i] = append(runs[i], steps); return nil },
				OnBound: func(int64) {},
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(runs[0], runs[1]) {
			t.Fatalf("seed %d: %v, then %v", s.seed, runs[0], runs[1])
		}
	}
}

func TestErrorsEndTheRun(t *testing.T) {
	s, refused := samples(1)[0], errors.New("refused")
	options := Options{OnPlan: func([][]int, int64) error { return refused }, OnBound: func(int64) {}}
	if err := Run(t.Context(), s.task, s.plan, options); !errors.Is(err, refused) {
		t.Errorf("got %v, want the listener's error", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Run(ended, s.task, s.plan, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []int{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(i + 1); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}
