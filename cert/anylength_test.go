package cert_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func checkBody(t *testing.T, task *sas.Task, header cert.Header, body []byte) error {
	t.Helper()
	return checkVersion(t, task, header, body, false)
}

func checkVersion(t *testing.T, task *sas.Task, header cert.Header, body []byte, second bool) error {
	t.Helper()
	var file bytes.Buffer
	header.Task = must(cert.Digest(task))
	write := func(_ context.Context, w io.Writer) error { _, err := w.Write(body); return err }
	if err := certify.Write(t.Context(), &file, engine.Evidence{Header: header, Version2: func() bool { return second }, Body: write}); err != nil {
		t.Fatal(err)
	}
	_, err := cert.Verify(task, &file)
	return err
}

// detour leads from a to c at cost 5, or through b at costs 0 and 2.
func detour() *sas.Task {
	move := func(name string, from, to sas.Value, cost int64) sas.Operator {
		return sas.Operator{Name: name, Cost: cost, Effects: []sas.Effect{{Old: from, New: to}}}
	}
	return &sas.Task{
		Metric: true, Init: []sas.Value{0}, Goal: []sas.Fact{{Value: 2}},
		Variables: []sas.Variable{{Name: "at", AxiomLayer: sas.NotDerived, Values: []string{"a", "b", "c", "d"}}},
		Operators: []sas.Operator{move("a c", 0, 2, 5), move("a b", 0, 1, 0), move("b c", 1, 2, 2), move("b a", 1, 0, 0)},
	}
}

func TestClosedSetsWrittenOut(t *testing.T) {
	below := func(bound int64) cert.Header {
		return cert.Header{Claim: cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: bound}}
	}
	optimal := func(measure cert.Measure, bound int64, plan ...[]int) cert.Header {
		return cert.Header{Claim: cert.Claim{Kind: cert.Optimal, Measure: measure, Bound: bound}, Plan: plan}
	}
	weighed := func(weights ...uint32) cert.Header {
		return cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: weights}
	}
	byZone := []uint64{0, 2, 1, 1, 2, 2, 0} // the zone {c} with weight 2
	for _, test := range []struct {
		name   string
		header cert.Header
		body   []uint64
		want   string
	}{
		{"two states", below(2), []uint64{1, 2, 1, 1, 2, 0, 0}, ""},
		{"a zone", below(2), byZone, ""},
		{"an optimum", optimal(cert.Cost, 2, []int{1}, []int{2}), byZone, ""},
		{"a free successor left out", below(2), []uint64{0, 2, 0}, "(a b) leads out of the set"},
		{"a need too high", below(3), []uint64{1, 3, 1, 1, 3, 0, 0}, "(b c) leads out of the set"},
		{"a need too low", below(3), byZone, "needs 2, which is less than 3"},
		{"a goal state", below(3), []uint64{2, 3, 1, 1, 3, 1, 2, 1, 0, 0, 0}, "state 2: the goal holds"},
		{"a repeated state", below(2), []uint64{2, 2, 1, 1, 2, 1, 3, 2, 0, 0, 0}, "repeats"},
		{"a heavy zone", below(3), []uint64{0, 3, 1, 1, 2, 3, 0}, "weigh more than (b c) costs"},
		{"a zone twice", below(4), []uint64{0, 4, 1, 1, 2, 2, 1, 2, 0}, "weigh more than (b c) costs"},
		{"a zone without a goal", below(2), []uint64{0, 2, 1, 0, 2, 0}, "no goal"},
		{"a zone around the state", below(9), []uint64{0, 9, 1, 3, 0, 1, 1, 9, 0}, "not outside zone 1"},
		{"an atom that nothing reads", below(2), []uint64{0, 2, 1, 2, 2, 1, 2, 0}, "nothing reads"},
		{"a huge need", below(2), []uint64{0, math.MaxUint64, 0}, "a need is out of range"},
		{"a huge count", below(2), []uint64{1 << 60, 2}, "cut off"},
		{"a later parent", below(2), []uint64{1, 2, 2, 1, 2, 0, 0}, "a parent is out of range"},
		{"a dearer plan", optimal(cert.Cost, 2, []int{0}), byZone, "measures 5 in cost, not 2"},
		{"half a plan", optimal(cert.Cost, 0, []int{1}), nil, "its plan is wrong"},
		{"a sequence as one step", optimal(cert.Steps, 1, []int{1, 2}), nil, "cannot be part of parallel step 1"},
		{"costs as actions", optimal(cert.Actions, 2, []int{1}, []int{2}), byZone, "weigh more than (a c) costs"},
		{"an unknown measure", optimal("time", 0), nil, "malformed header"},
		{"a bound as unsolvability", weighed(), byZone, "weigh more than (a c) costs"},
		{"rising weights", weighed(0, 1, 1, 0), nil, "(a c) may add weight"},
		{"level weights", weighed(1, 1, 1, 0), nil, "weighs no more"},
		{"too few weights", weighed(0, 1), nil, "malformed header"},
	} {
		var body []byte
		for _, n := range test.body {
			body = binary.AppendUvarint(body, n)
		}
		err := checkBody(t, detour(), test.header, body)
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.want)
		}
	}
}

// evidenceFor proves the least cost of a task, or else that it has no plan.
func evidenceFor(t *testing.T, task *sas.Task, byClosure bool) (_ cert.Header, _ []byte, second bool) {
	compiled := must(boolean.Restrict(t.Context(), task, must(analysis.Analyze(t.Context(), task)), certify.Kept(task, cert.Facts{})))
	run := func(e engine.Engine) *engine.Slate {
		board := engine.NewSlate()
		if err := e.Run(t.Context(), engine.NewProblem(compiled, encode.Default, engine.Cost), board, func(engine.Ticks) {}); err != nil {
			t.Fatal(err)
		}
		return board
	}
	board := run(explicit.AStar{Proving: true, MemoryBudget: 1 << 30})
	if board.Refuted && byClosure {
		board = run(explicit.Exhaustive{Proving: true, MemoryBudget: 1 << 30})
	}
	if board.Why == nil {
		return cert.Header{Claim: cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost}}, nil, false
	} else if board.Why.Body == nil {
		return board.Why.Header, nil, board.Why.Version2()
	}
	var body bytes.Buffer
	if err := board.Why.Body(t.Context(), &body); err != nil {
		t.Fatal(err)
	}
	return board.Why.Header, body.Bytes(), board.Why.Version2()
}

// disturb makes one small change to a task, which may leave it ill-formed.
func disturb(task *sas.Task, random *rand.Rand) {
	o := &task.Operators[random.IntN(len(task.Operators))]
	v := random.IntN(len(task.Variables))
	switch value := sas.Value(random.IntN(len(task.Variables[v].Values))); random.IntN(4) {
	case 0:
		o.Cost /= 2
	case 1:
		o.Prevail = nil
	case 2:
		task.Init[v] = value
	default:
		o.Effects = append(o.Effects, sas.Effect{Var: sas.Var(v), Old: sas.Any, New: value})
	}
}

func TestEvidenceIsAcceptedOnlyWhereTrue(t *testing.T) {
	falseClaims, counted := 0, 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		task := testkit.RandomTask(seed, testkit.Features{Costs: true, ConditionalEffects: seed%3 > 0})
		header, body, second := evidenceFor(t, task, seed%2 == 0)
		if err := checkVersion(t, task, header, body, second); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if header.Weights != nil {
			counted++
		}
		for range 6 {
			if disturb(task, random); task.Validate() != nil {
				break
			}
			if _, cost, solvable := testkit.CheapestPlan(task); !solvable || cost >= header.Claim.Bound && header.Claim.Kind == cert.NoPlanBelow {
				continue
			}
			falseClaims++
			forged := slices.Clone(body)
			if len(forged) > 0 {
				forged[random.IntN(len(forged))] = byte(random.IntN(8))
			}
			if checkVersion(t, task, header, body, second) == nil || checkVersion(t, task, header, forged, second) == nil {
				t.Fatalf("seed %d: accepted the false claim %q", seed, header.Claim)
			}
		}
	}
	if falseClaims < 100 || counted < 10 {
		t.Errorf("only %d false claims and %d counting arguments were tried", falseClaims, counted)
	}
}

func TestIdleConditionsTellNoStatesApart(t *testing.T) {
	binaryVariable := sas.Variable{Name: "v", AxiomLayer: sas.NotDerived, Values: []string{"0", "1"}}
	task := &sas.Task{
		Variables: []sas.Variable{binaryVariable, binaryVariable}, Init: []sas.Value{0, 0}, Goal: []sas.Fact{{Var: 1, Value: 1}},
		Operators: []sas.Operator{
			{Name: "idle", Effects: []sas.Effect{{Conditions: []sas.Fact{{}}, Old: sas.Any, New: 1}}},
			{Name: "win", Effects: []sas.Effect{{Conditions: []sas.Fact{{Var: 1}}, Var: 1, Old: sas.Any, New: 1}}},
		},
	}
	task.Metric, task.Operators[1].Cost = true, 3
	header, body, second := evidenceFor(t, task, false)
	if err := checkVersion(t, task, header, body, second); header.Claim.Bound != 3 || err != nil {
		t.Errorf("%q: %v", header.Claim, err)
	}
}

func TestEffectThatMayNotFireGivesUpNoWeight(t *testing.T) {
	// "Buy" pays only for what is there already, so one use of it is a plan.
	flag := sas.Variable{Name: "flag", AxiomLayer: sas.NotDerived, Values: []string{"no", "yes"}}
	coin, ware := sas.Fact{Var: 0, Value: 1}, sas.Fact{Var: 1, Value: 1}
	task := &sas.Task{
		Variables: []sas.Variable{flag, flag}, Init: []sas.Value{1, 0}, Goal: []sas.Fact{coin, ware},
		Operators: []sas.Operator{{Name: "buy", Effects: []sas.Effect{
			{Conditions: []sas.Fact{ware}, Var: coin.Var, Old: 1, New: 0},
			{Var: ware.Var, Old: sas.Any, New: 1},
		}}},
	}
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: []uint32{0, 1, 0, 1}}
	if err := checkBody(t, task, header, nil); err == nil || !strings.Contains(err.Error(), "(buy) may add weight") {
		t.Errorf("got %v", err)
	}
	task.Operators[0].Effects[0].Conditions = nil
	if err := checkBody(t, task, header, nil); err != nil {
		t.Errorf("if it always pays: %v", err)
	}
}

func TestStepsThatInterfereAreNoSteps(t *testing.T) {
	task := detour()
	task.Variables, task.Init = append(task.Variables, task.Variables[0]), []sas.Value{0, 0}
	set := func(value sas.Value, prevail ...sas.Fact) sas.Operator {
		return sas.Operator{Name: "set", Prevail: prevail, Effects: []sas.Effect{{Var: 1, Old: sas.Any, New: value}}}
	}
	const leave, readsA, sets1, sets2 = 0, 4, 5, 6
	task.Operators = append(task.Operators, set(1, sas.Fact{}), set(1), set(2))
	for _, test := range []struct {
		steps [][]int
		valid bool
	}{
		{[][]int{{readsA, sets1}, {leave, sets2}}, true},
		{[][]int{{readsA, leave}}, false},
		{[][]int{{sets1, sets2, leave}}, false},
	} {
		if err := cert.CheckSteps(task, test.steps); (err == nil) != test.valid {
			t.Errorf("%v: got %v", test.steps, err)
		}
	}
}
