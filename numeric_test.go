package strata

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/numeric"
	"github.com/strata-planner/strata/internal/pddl/numeric/forward"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

var (
	numericTasks = flag.Uint64("numeric-tasks", 80, "the number of random numeric tasks")
	numericFirst = flag.Uint64("numeric-first", 0, "the seed of the first")
)

func parseText(t testing.TB, text string) *Task {
	t.Helper()
	lifted, _, err := pddl.Parse(t.Context(), pddl.File{Name: "task.pddl", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return FromPDDL(lifted)
}

// A numericCheck holds a task against the brute force.
type numericCheck struct {
	*testing.T
	task          *Task
	random        *numericTask
	worlds        []world
	moves         [][]numericMove
	cost, actions *big.Rat // the least, or nil
}

func TestRandomNumericTasks(t *testing.T) {
	var finite, solvable, certified int
	for seed := *numericFirst; seed < *numericFirst+*numericTasks; seed++ {
		c := numericCheck{T: t, random: newNumericTask(seed)}
		var all bool
		c.worlds, c.moves, all = c.random.explore(150)
		c.cost = c.random.least(c.worlds, c.moves, func(m numericMove) *big.Rat { return m.cost })
		c.actions = c.random.least(c.worlds, c.moves, func(numericMove) *big.Rat { return big.NewRat(1, 1) })
		func() {
			defer func() {
				if t.Failed() {
					t.Fatalf("seed %d:\n%v", seed, c.random)
				}
			}()
			c.task = parseText(t, c.random.String())
			if c.replay(); all {
				finite, certified = finite+1, certified+c.finiteTask()
			} else if c.actions != nil {
				c.infiniteTask()
			}
		}()
		if all && c.cost != nil && c.actions.Sign() > 0 {
			solvable++
		}
	}
	if t.Logf("%d finite, %d with a plan that is not empty, %d canonical", finite, solvable, certified); min(solvable, finite-solvable, certified) < int(*numericTasks)/10 {
		t.Error("too few tasks of some kind")
	}
}

// replay wants the way to each of some states, and then each action, judged as the brute force does.
func (c *numericCheck) replay() {
	paths, costs, goal := map[int][]string{0: nil}, map[int]*big.Rat{0: new(big.Rat)}, readForm(c.random.goal)
	for from, moves := range c.moves[:min(len(c.moves), 12)] {
		for _, m := range moves {
			if costs[m.to] == nil {
				paths[m.to], costs[m.to] = append(slices.Clip(paths[from]), m.action), new(big.Rat).Add(costs[from], m.cost)
			}
		}
		cost, err := c.task.ValidateExact(c.Context(), paths[from])
		if isGoal := c.worlds[from].truth(goal, nil) == 1; isGoal != (err == nil) || isGoal && cost.Cmp(costs[from]) != 0 {
			c.Errorf("%q: got %v, %v; want a goal: %t, at %v", paths[from], cost, err, isGoal, costs[from])
		}
		for i := range 2 * len(c.random.effects) {
			action := "(act" + string(rune('0'+i/2)) + " " + things[i%2] + ")"
			_, err := c.task.ValidateExact(c.Context(), append(slices.Clip(paths[from]), action))
			fault, _ := errors.AsType[*StepError](err)
			if applies := slices.ContainsFunc(moves, func(m numericMove) bool { return m.action == action }); applies == (fault != nil && fault.Step == len(paths[from])) {
				c.Errorf("%s after %q: got %v; want it to apply: %t", action, paths[from], err, applies)
			}
		}
	}
}

func (c *numericCheck) same(what string, got, want *big.Rat) {
	if (got == nil) != (want == nil) || got != nil && got.Cmp(want) != 0 {
		c.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// mayRefuse knows the one cost of the grammar that bounds do not show to be non-negative.
func (c *numericCheck) mayRefuse(err error) bool {
	return errors.Is(err, numeric.ErrSignOfCost) && strings.Contains(c.random.String(), "(* (g) (g))")
}

// finiteTask returns 1 if the task has a canonical grounding.
func (c *numericCheck) finiteTask() int {
	for _, options := range []Options{{}, {Optimal: cert.Cost}, {Optimal: cert.Actions}, {Strategy: WholePlan}} {
		result, err := c.task.Plan(c.Context(), options)
		switch {
		case err != nil || result.Status != Solved && result.Status != Unsolvable || (result.Status == Solved) != (c.cost != nil):
			c.Errorf("%+v: got %v, %v; the least cost is %v", options, result.Status, err, c.cost)
		case c.cost != nil && options.Optimal == cert.Cost:
			c.same("cost", result.exactCost(), c.cost)
			c.same("lower bound", result.exactLowerBound(cert.Cost).Rat(), c.cost)
		case c.cost != nil && options.Optimal == cert.Actions:
			c.same("actions", big.NewRat(int64(len(result.Plan)), 1), c.actions)
		}
	}
	numbers := c.forward(forward.Options{Optimal: true, Anytime: true}, c.cost)
	c.forward(forward.Options{Optimal: true, CountActions: true}, c.actions)
	// Little room makes conditional effects take the place of copies.
	for _, size := range []int{ground.Thorough.Size, 100, 30, 10} {
		if finite, err := ground.Finite(c.Context(), numbers, numeric.Limits{Size: size, Explore: true}, nil); err == nil {
			c.same("the ground task", leastCost(c.T, finite), c.cost)
		} else if size == ground.Thorough.Size || !errors.Is(err, numeric.ErrNotFinite) {
			c.Error(err)
		}
	}
	canonical, err := c.task.Canonical(c.Context())
	if err != nil {
		if !strings.Contains(err.Error(), "disjunctive goal") && !strings.Contains(err.Error(), "so many values") {
			c.Error(err)
		}
		return 0
	}
	c.same("the canonical task", leastCost(c.T, canonical), c.cost)
	if c.cost != nil && c.actions.Sign() > 0 {
		c.closure()
	}
	return 1
}

// closure adds switches that only multiply the states, so that the values are those of the closure.
func (c *numericCheck) closure() {
	text := strings.Replace(c.random.String(), "(r))\n", "(r) (on ?x ?y ?z ?w)) (:action switch :parameters (?x ?y ?z ?w) :effect (on ?x ?y ?z ?w))\n", 1)
	ctx, cancel := context.WithTimeout(c.Context(), 200*time.Millisecond) // a closure that is not small takes long
	defer cancel()
	if canonical, err := parseText(c.T, text).Canonical(ctx); err == nil {
		canonical.Operators = slices.DeleteFunc(canonical.Operators, func(o sas.Operator) bool { return strings.HasPrefix(o.Name, "switch") })
		c.same("the closure", leastCost(c.T, canonical), c.cost)
	}
}

func (c *numericCheck) forward(options forward.Options, want *big.Rat) *numeric.Task {
	numbers, err := ground.Numeric(c.Context(), c.task.tree(), nil)
	if err != nil {
		c.Fatal(err)
	}
	s, err := forward.New(c.Context(), numbers, options)
	for err == nil && !s.Done {
		if _, err = s.Run(1); want != nil && s.Lower.Rat().Cmp(want) > 0 {
			c.Errorf("the lower bound %v is above %v", s.Lower, want)
		}
	}
	switch {
	case c.mayRefuse(err):
	case err != nil || (s.Plan == nil) != (want == nil):
		c.Errorf("numeric search gives %q, %v; want %v", s.Plan, err, want)
	case want != nil:
		c.same("numeric search", s.Value.Rat(), want)
	}
	return numbers
}

// infiniteTask has a plan among the first states, and breadth-first search has found a shortest.
func (c *numericCheck) infiniteTask() {
	c.forward(forward.Options{Optimal: true, CountActions: true}, c.actions)
	if result, err := c.task.Plan(c.Context(), Options{}); result.Status != Solved {
		c.Errorf("got %v, %v", result.Status, err)
	}
}

// leastCost is Bellman and Ford's on all states, and nil without a plan.
func leastCost(t *testing.T, task *sas.Task) (best *big.Rat) {
	if err := task.Validate(); err != nil {
		t.Error(err)
		return nil
	}
	executor := sas.NewExecutor(task)
	key := func(s sas.State) string { return fmt.Sprint(s) }
	queue := []sas.State{executor.Initial()}
	for costs := (map[string]int64{key(queue[0]): 0}); len(queue) > 0; queue = queue[1:] {
		cost := costs[key(queue[0])]
		if queue[0].Holds(task.Goal) && (best == nil || unscaled(cost, task).Cmp(best) < 0) {
			best = unscaled(cost, task)
		}
		for o := range task.Operators {
			if task.Operators[o].Applicable(queue[0]) {
				next := executor.Apply(queue[0], o)
				if old, known := costs[key(next)]; !known || cost+task.Cost(o) < old {
					costs[key(next)], queue = cost+task.Cost(o), append(queue, next)
				}
			}
		}
	}
	return best
}

// Nothing guards the load from below, and there are far too many states to list.
func TestBoundsComeFromWhatIsUsedUp(t *testing.T) {
	var eggs, laid strings.Builder
	for i := range 40 {
		fmt.Fprintf(&eggs, " e%d", i)
		fmt.Fprintf(&laid, " (laid e%d)", i)
	}
	task := parseText(t, `(define (domain d) (:predicates (laid ?e) (carried ?e) (boxed ?e)) (:functions (load) (sold))
		(:action take :parameters (?e) :precondition (and (laid ?e) (< (load) 3)) :effect (and (not (laid ?e)) (carried ?e) (increase (load) 1)))
		(:action drop :parameters (?e) :precondition (carried ?e) :effect (and (laid ?e) (not (carried ?e)) (decrease (load) 1)))
		(:action box :parameters (?e) :precondition (and (carried ?e) (not (boxed ?e)))
			:effect (and (boxed ?e) (not (carried ?e)) (decrease (load) 1) (increase (sold) 0.5))))
		(define (problem p) (:domain d) (:objects`+eggs.String()+`) (:init (= (load) 0) (= (sold) 0)`+laid.String()+`) (:goal (>= (sold) 20)))`)
	finite, err := task.Ground(t.Context(), nil)
	canonical, canonicalErr := task.Canonical(t.Context())
	if err != nil || canonicalErr != nil {
		t.Fatal(err, canonicalErr)
	}
	for _, ground := range []*sas.Task{finite, canonical} {
		sizes := map[string]int{}
		for _, variable := range ground.Variables {
			if _, rest, isValue := strings.Cut(variable.Values[0], "(= "); isValue {
				sizes[strings.Fields(rest)[0]] = len(variable.Values)
			}
		}
		if sizes["(load)"] != 4 || sizes["(sold)"] != 41 {
			t.Errorf("(load) has %d values and (sold) %d; want 4 and 41", sizes["(load)"], sizes["(sold)"])
		}
	}
}

func TestAFractionIsNeverRounded(t *testing.T) {
	task := parseText(t, `(define (domain d) (:functions (n)) (:action add :precondition (< (n) 1) :effect (and (increase (n) 0.1) (increase (total-cost) 0.25))))
		(define (problem p) (:domain d) (:init (= (n) 0)) (:goal (= (n) 0.3)) (:metric minimize (total-cost)))`)
	for _, options := range []Options{{}, {Optimal: cert.Cost}} {
		result, err := task.Plan(t.Context(), options)
		if err != nil || result.Cost != -1 || result.FractionalCost.Cmp(big.NewRat(3, 4)) != 0 || result.LowerCost != 0 {
			t.Fatalf("got %+v, %v", result, err)
		}
		if _, err := task.Validate(t.Context(), result.Plan); !errors.Is(err, errors.ErrUnsupported) || errors.Is(err, ErrInvalidPlan) {
			t.Errorf("Validate gives %v", err)
		}
	}
}

func TestAFirstPlanDoesNotWaitForTheFiniteTask(t *testing.T) {
	task := parseText(t, `(define (domain d) (:functions (n) (m))
		(:action one :precondition (< (n) 40) :effect (increase (n) 1))
		(:action two :precondition (< (m) 40) :effect (increase (m) 1)))
		(define (problem p) (:domain d) (:init (= (n) 0) (= (m) 0)) (:goal (and (= (n) 30) (= (m) 30))))`)
	for _, options := range []Options{{Optimal: cert.Cost}, {Optimal: cert.Actions}, {Anytime: true}} {
		for _, cutOff := range []bool{true, false} {
			ctx, cancel := context.WithCancel(t.Context())
			plans := 0
			options.Plans = func(Result) { plans++ }
			options.Events = func(e Event) {
				if cutOff && e.Stage == "encode" {
					cancel()
				}
			}
			result, err := task.Plan(ctx, options)
			if cancel(); err != nil || result.Status != Solved || len(result.Plan) != 60 || result.Cost != 60 || plans != 1 || cutOff != (result.Optimal == "") {
				t.Errorf("cut off: %t: got %d plans, %+v, %v", cutOff, plans, result, err)
			}
		}
	}
}

func TestALoneAssignmentMayRaiseTheMetric(t *testing.T) {
	task := parseText(t, `(define (domain d) (:constants a b) (:functions (n ?x) (m ?x))
		(:action all :effect (and (forall (?x) (assign (n ?x) (+ (n ?x) 2))) (assign (m a) (+ 1 (m a))) (assign (m b) 7))))
		(define (problem p) (:domain d) (:init (= (n a) 0) (= (n b) 0) (= (m a) 0)) (:goal (= (n b) 4)) (:metric minimize (+ (n a) (m a))))`)
	if result, err := task.Plan(t.Context(), Options{Optimal: cert.Cost}); err != nil || result.Cost != 6 || len(result.Plan) != 2 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestNumbersThatGrowTooLongProveNothing(t *testing.T) {
	task := parseText(t, `(define (domain d) (:functions (n)) (:action square :effect (scale-up (n) (n))))
		(define (problem p) (:domain d) (:init (= (n) 2)) (:goal (= (n) 3)))`)
	if result, err := task.Plan(t.Context(), Options{}); result.Status != Stopped || !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v, %v", result.Status, err)
	}
}

func TestACostPastAnInt64IsRefusedAndNotCalledInvalid(t *testing.T) {
	task := parseText(t, `(define (domain d) (:functions (n)) (:action add :effect (and (increase (n) 1) (increase (total-cost) 1e19))))
		(define (problem p) (:domain d) (:init (= (n) 0)) (:goal (= (n) 1)) (:metric minimize (total-cost)))`)
	if result, err := task.Plan(t.Context(), Options{}); result.Status != Stopped || !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("Plan gives %v, %v", result.Status, err)
	}
	if _, err := task.ValidateExact(t.Context(), []string{"(add)"}); !errors.Is(err, errors.ErrUnsupported) || errors.Is(err, ErrInvalidPlan) {
		t.Errorf("ValidateExact gives %v", err)
	}
}

// Certificates name this text by its digest, so it must never change.
func TestCanonicalNumericTask(t *testing.T) {
	task, err := parseText(t, `(define (domain d) (:predicates (hot)) (:functions (level) (bill))
		(:action fill :precondition (< (level) 1) :effect (and (increase (level) 0.5) (when (hot) (increase (bill) 1/3))))
		(:action heat :effect (and (hot) (increase (bill) 1))))
		(define (problem p) (:domain d) (:init (= (level) 0) (= (bill) 0)) (:goal (not (< (level) 0.75))) (:metric minimize (bill)))`).Canonical(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	const want = `[{var0 -1 [(hot) (not (hot))]} {var1 -1 [(= (level) 0) (= (level) 0.5) (= (level) 1)]} {var2 -1 [(>= (level) 0.75) (not (>= (level) 0.75))]}] ` +
		`[1 0 1] [{2 0}] [{fill [{0 0}] [{[] 1 0 1}] 1} {fill [{0 0}] [{[] 1 1 2} {[] 2 -1 0}] 1} ` +
		`{fill [{0 1}] [{[] 1 0 1}] 0} {fill [{0 1}] [{[] 1 1 2} {[] 2 -1 0}] 0} {heat [] [{[] 0 -1 0}] 3}] 3`
	if got := fmt.Sprint(task.Variables, task.Init, task.Goal, task.Operators, task.CostScale); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
