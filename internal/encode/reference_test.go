package encode

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func referenceOf(t *testing.T, task *sas.Task) *Reference {
	t.Helper()
	reference, err := NewReference(task)
	if err != nil {
		t.Fatal(err)
	}
	return reference
}

func lampTask() *sas.Task {
	return &sas.Task{
		Variables: []sas.Variable{{Name: "lamp", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
		Init:      []sas.Value{0},
		Goal:      []sas.Fact{{Var: 0, Value: 1}},
		Operators: []sas.Operator{{Name: "switch on", Effects: []sas.Effect{{Var: 0, Old: 0, New: 1}}}},
	}
}

// sortedLines writes each clause as its numbers in ascending order. It drops
// nothing, so a repeated clause or literal shows.
func sortedLines(clauses iter.Seq[[]sat.Lit]) (lines []string) {
	var line []byte
	for clause := range clauses {
		line = line[:0]
		for _, lit := range slices.SortedFunc(slices.Values(clause), func(a, b sat.Lit) int { return a.Dimacs() - b.Dimacs() }) {
			line = append(strconv.AppendInt(line, int64(lit.Dimacs()), 10), ' ')
		}
		lines = append(lines, string(line[:len(line)-1])+"\n")
	}
	slices.Sort(lines)
	return lines
}

func TestReferenceOfOneOperator(t *testing.T) {
	reference := referenceOf(t, lampTask())
	var got []string
	for clause := range reference.Clauses(1) {
		got = append(got, fmt.Sprint(clause))
	}
	const want = "[3] [-5] [-4] [6] [-1 3] [-1 -5] [-1 -4] [-1 6] [3 -4] [-3 4 1] [5 -6 1] [-5 6]"
	if strings.Join(got, " ") != want || reference.Variables(1) != 6 {
		t.Errorf("got %v over %d variables, want %s over 6", got, reference.Variables(1), want)
	}
}

func TestReferenceDigests(t *testing.T) {
	rows := 0
	for _, row := range testkit.Table(t, "small.tsv") {
		steps, ok := row.Int("steps")
		if !ok {
			continue
		}
		rows++
		reference := referenceOf(t, testkit.ReadSAS(t, row["sas"]))
		lines := sortedLines(reference.Clauses(steps))
		digest := sha256.Sum256([]byte(strings.Join(lines, "")))
		got := fmt.Sprintf("%d %d %x", reference.Variables(steps), len(lines), digest[:8])
		if want := row["cnf_variables"] + " " + row["cnf_clauses"] + " " + row["cnf_digest"]; got != want {
			t.Errorf("%s: variables, clauses and digest are %s, want %s", row.Name(), got, want)
		}
	}
	if rows == 0 {
		t.Error("no row has a digest")
	}
}

// Every model decodes to a plan, and a plan of at most h actions gives a model.
func TestReferenceIsSoundAndComplete(t *testing.T) {
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, testkit.Features{})
		reference, err := NewReference(task)
		if _, outside := errors.AsType[*FragmentError](err); outside {
			continue
		}
		shortest, solvable := testkit.ShortestPlan(task)
		for horizon := range 6 {
			solver := cdcl.New()
			for clause := range reference.Clauses(horizon) {
				solver.Add(clause...)
			}
			switch status, err := solver.Solve(t.Context(), nil, sat.Unlimited); {
			case err != nil:
				t.Fatal(err)
			case status == sat.Satisfiable:
				if _, err := task.Replay(slices.Concat(reference.Steps(horizon, solver.Value)...)); err != nil {
					t.Fatalf("seed %d, horizon %d: %v", seed, horizon, err)
				}
			case solvable && len(shortest) <= horizon:
				t.Fatalf("seed %d: horizon %d has no model, but %v is a plan", seed, horizon, shortest)
			}
		}
	}
}

func TestReferenceStepClauses(t *testing.T) {
	got := sortedLines(referenceOf(t, lampTask()).stepClauses(9, 19, 29))
	const want = "-10 20\n-10 31\n-20 10 30\n-21 -10\n-21 31\n-30 -10\n-30 20\n-31 10 21\n"
	if strings.Join(got, "") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReferenceMemoryIgnoresTheHorizon(t *testing.T) {
	reference := referenceOf(t, lampTask())
	allocations := func(horizon int) float64 {
		return testing.AllocsPerRun(3, func() { reference.Clauses(horizon)(func([]sat.Lit) bool { return true }) })
	}
	if short, long := allocations(1), allocations(1000); long > short {
		t.Errorf("%v allocations for one step, %v for 1000", short, long)
	}
}

func TestReferenceStopsWhenAsked(t *testing.T) {
	for wanted := 1; wanted < 30; wanted++ {
		calls := 0
		referenceOf(t, lampTask()).Clauses(100_000_000)(func([]sat.Lit) bool {
			calls++
			return calls < wanted
		})
		if calls != wanted {
			t.Errorf("got %d clauses after asking for %d", calls, wanted)
		}
	}
}

func TestReferenceFragment(t *testing.T) {
	on := []sas.Fact{{Var: 0, Value: 1}}
	for want, change := range map[string]func(*sas.Task){
		"operator (switch on) has a conditional effect":    func(task *sas.Task) { task.Operators[0].Effects[0].Conditions = on },
		"operator (switch on) requires two values of lamp": func(task *sas.Task) { task.Operators[0].Prevail = on },
		"axiom 1 derives bright = yes": func(task *sas.Task) {
			task.Variables = append(task.Variables, sas.Variable{Name: "bright", Values: []string{"no", "yes"}})
			task.Init = append(task.Init, 0)
			task.Axioms = []sas.Axiom{{Conditions: on, Head: sas.Fact{Var: 1, Value: 1}}}
		},
	} {
		task := lampTask()
		change(task)
		_, err := NewReference(task)
		if outside, ok := errors.AsType[*FragmentError](err); !ok || outside.Feature != want || !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReferenceHorizonRange(t *testing.T) {
	const longest = sat.MaxVars/3 - 1
	reference := referenceOf(t, lampTask())
	for horizon, fits := range map[int]bool{-1: false, 0: true, longest: true, longest + 1: false, math.MaxInt: false} {
		err := reference.CheckHorizon(horizon)
		if outside, refused := errors.AsType[*HorizonError](err); refused == fits || refused && outside.Max != longest {
			t.Errorf("horizon %d: got %v", horizon, err)
		}
	}
}
