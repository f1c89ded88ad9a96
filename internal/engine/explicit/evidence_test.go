package explicit_test

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/certtest"
	"github.com/strata-planner/strata/sas"
)

// A proof is evidence that has been written out.
type proof struct {
	header cert.Header
	second bool
	body   []byte
}

func prove(t *testing.T, e engine.Engine, source *sas.Task, facts cert.Facts) *proof {
	t.Helper()
	task, err := boolean.Restrict(t.Context(), source, testkit.Compile(t, source).Invariants, certify.Kept(source, facts))
	if err != nil {
		t.Fatal(err)
	}
	problem, board := engine.NewProblem(task, encode.Default, engine.Cost), engine.NewSlate()
	problem.Facts = facts
	if err := e.Run(t.Context(), problem, board, func(engine.Ticks) {}); err != nil {
		t.Fatal(err)
	} else if _, err := source.Replay(slices.Concat(board.Plan...)); board.Solved && err != nil {
		t.Fatal(err)
	} else if board.Why == nil {
		return nil
	}
	var body bytes.Buffer
	if board.Why.Body != nil {
		if err := board.Why.Body(t.Context(), &body); err != nil {
			t.Fatal(err)
		}
	}
	p := &proof{board.Why.Header, board.Why.Version2(), body.Bytes()}
	if p.header.Facts.Omitted != nil {
		facts.Omitted = p.header.Facts.Omitted
	}
	p.header.Facts = facts
	return p
}

func (p proof) check(t *testing.T, task *sas.Task) (err error) {
	t.Helper()
	if p.header.Task, err = cert.Digest(task); err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	write := func(_ context.Context, w io.Writer) error { _, err := w.Write(p.body); return err }
	if err := certify.Write(t.Context(), &file, engine.Evidence{Header: p.header, Version2: func() bool { return p.second }, Body: write}); err != nil {
		t.Fatal(err)
	}
	_, err = cert.Verify(task, &file)
	return err
}

func someFacts(t *testing.T, task *sas.Task, seed uint64) cert.Facts {
	if seed%4 == 0 {
		return cert.Facts{}
	}
	return certtest.Facts(t, task)
}

// The checker reads the source, with effects and values that compiling leaves out.
func TestTheCheckerAcceptsAllEvidence(t *testing.T) {
	explicit.MixFinely(t)
	engines := []engine.Engine{explicit.AStar{Proving: true, MemoryBudget: memory}, explicit.Exhaustive{Proving: true, MemoryBudget: memory}}
	for _, method := range explicit.Methods {
		engines = append(engines, explicit.Alone{Method: method, Proving: true})
	}
	second := make([]int, len(engines))
	for seed := range uint64(600) {
		task := variedTask(seed)
		facts := someFacts(t, task, seed)
		for i, e := range engines {
			if p := prove(t, e, task, facts); p == nil {
				continue
			} else if err := p.check(t, task); err != nil {
				t.Fatalf("seed %d, %#v: %v", seed, e, err)
			} else if p.second {
				second[i]++
			}
		}
	}
	if slices.Min(second) < 10 {
		t.Errorf("too few certificates of version 2: %v", second)
	}
}

// disturb makes one small change to a task, which may leave it ill-formed.
func disturb(task *sas.Task, random *rand.Rand) *sas.Task {
	other := *task
	other.Operators, other.Init, other.Axioms = slices.Clone(task.Operators), slices.Clone(task.Init), slices.Clone(task.Axioms)
	fact := func() sas.Fact {
		v := random.IntN(len(task.Variables))
		return sas.Fact{Var: sas.Var(v), Value: sas.Value(random.IntN(len(task.Variables[v].Values)))}
	}
	o, f := &other.Operators[random.IntN(len(task.Operators))], fact()
	o.Effects = slices.Clone(o.Effects)
	switch e := &o.Effects[random.IntN(len(o.Effects))]; random.IntN(9) {
	case 0:
		o.Cost /= 2
	case 1:
		o.Prevail = nil
	case 2:
		other.Init[f.Var] = f.Value
	case 3:
		other.Goal = other.Goal[min(1, len(other.Goal)):]
	case 4:
		e.Old = sas.Any
	case 5:
		e.Conditions = []sas.Fact{f}
	case 6:
		o.Effects = append(o.Effects, sas.Effect{Conditions: []sas.Fact{fact()}, Var: f.Var, Old: sas.Any, New: f.Value})
	case 7:
		other.Axioms = append(other.Axioms, sas.Axiom{Conditions: []sas.Fact{fact()}, Head: f})
	default:
		o.Effects = append(o.Effects, sas.Effect{Var: f.Var, Old: sas.Any, New: f.Value})
	}
	return &other
}

// Each forgery is the honest proof for a task that differs a little, or for a lower bound, so
// that few rules stand in its way.
func TestForgeriesAreRejected(t *testing.T) {
	explicit.MixFinely(t)
	tried := map[string]int{}
	for seed := range uint64(400) {
		task, random := variedTask(seed), rand.New(rand.NewPCG(seed, 2))
		others := []*sas.Task{}
		var costs []int64
		for range 12 {
			if other := disturb(task, random); other.Validate() == nil {
				if _, cost, solvable := testkit.CheapestPlan(other); solvable {
					others, costs = append(others, other), append(costs, cost)
				}
			}
		}
		facts := someFacts(t, task, seed%2)
		for _, method := range explicit.Methods {
			p := prove(t, explicit.Alone{Method: method, Proving: true}, task, facts)
			for i := 0; i < len(others) && p != nil; i++ {
				if p.header.Claim.Kind == cert.NoPlanBelow && p.header.Claim.Bound <= costs[i] {
					continue
				}
				tried[method]++
				altered := *p
				if altered.body = slices.Clone(p.body); len(p.body) > 0 {
					altered.body[random.IntN(len(p.body))] = byte(random.IntN(8))
				}
				if p.check(t, others[i]) == nil || altered.check(t, others[i]) == nil {
					t.Fatalf("seed %d, %s: accepted the false claim %q", seed, method, p.header.Claim)
				}
			}
		}
	}
	for _, method := range explicit.Methods {
		if tried[method] < 10 {
			t.Errorf("only %d forgeries by %s", tried[method], method)
		}
	}
}
