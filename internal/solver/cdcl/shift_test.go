package cdcl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// hardLayer has clauses of three literals, about as many as make a few time points hard. Its
// last variable is a switch that implies some others.
func hardLayer(random *rand.Rand) *layered.Layer {
	const variables = 31
	own := func(v int) sat.Lit { return sat.Lit(2*(variables+v) + random.IntN(2)) }
	var clauses [][]sat.Lit
	for range 100 {
		v := random.Perm(variables - 1)
		clauses = append(clauses, []sat.Lit{own(v[0]), own(v[1]) - sat.Lit(2*variables*random.IntN(2)), own(v[2]) - 2*variables})
	}
	for _, v := range random.Perm(variables - 1)[:7] {
		clauses = append(clauses, []sat.Lit{sat.Var(2*variables - 1).Neg(), own(v)})
	}
	return &layered.Layer{Variables: variables, Clauses: slices.Values(clauses), Chains: func(func([]layered.Link) bool) {}}
}

// Two solvers shift their lemmas and pass them to each other. Whatever they add must leave the
// answers those of a solver that does neither.
func TestShiftedAndSharedLemmasChangeNoAnswer(t *testing.T) {
	answers := map[sat.Status]int{}
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 5))
		layer := hardLayer(random)
		stencil, err := cdcl.NewStencil(t.Context(), layer)
		if err != nil {
			t.Fatal(err)
		}
		plain, pool, twins := cdcl.NewLayered(stencil), &cdcl.Pool{}, []*cdcl.Solver{cdcl.NewLayered(stencil), cdcl.NewLayered(stencil)}
		longer := cdcl.NewLayered(stencil)
		for _, solver := range append(twins[:2:2], plain, longer) {
			solver.Focus(12)
			for v := range sat.Var(8) {
				solver.Add(layer.At(v.Pos(), int(v)%3))
			}
			if solver == longer {
				solver.Focus(40)
			} else if solver != plain {
				solver.TrackSlack()
				solver.Share(pool)
			}
		}
		for time := range 12 {
			for round := range 4 {
				solver, assumed := twins[round%2], []sat.Lit{layer.At(sat.Var(layer.Variables-1).Pos(), time)}
				if round >= 2 {
					assumed = append(assumed, layer.At(sat.Lit(random.IntN(2*layer.Variables)), random.IntN(12)))
				}
				got, _ := solver.Solve(t.Context(), assumed, sat.Unlimited)
				want, _ := plain.Solve(t.Context(), assumed, sat.Unlimited)
				if got == sat.Unsatisfiable && want != got { // a shifted lemma may rest on time points to come
					want, _ = longer.Solve(t.Context(), assumed, sat.Unlimited)
				}
				if got != want {
					t.Fatalf("seed %d, time %d: got %v, want %v", seed, time, got, want)
				}
				answers[got]++
				solver.Shift(1 + random.IntN(2))
			}
		}
	}
	if answers[sat.Satisfiable] < 2000 || answers[sat.Unsatisfiable] < 2000 {
		t.Errorf("the answers are too one-sided to mean much: %v", answers)
	}
}

// inOrder decides the first open variable.
type inOrder struct{ *cdcl.Solver }

func (d inOrder) Decide(bool) (sat.Lit, bool) {
	first := slices.Index(d.Values(), cdcl.Unassigned)
	return sat.Lit(first), first >= 0
}

// Lemmas of both modes, shrunk or not, must hold as much later as their slack says.
func TestEveryLemmaHoldsAtItsSlack(t *testing.T) {
	const points, farthest = 12, 3
	checked, turns := 0, map[bool]int{}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 6))
		layer := hardLayer(random)
		stencil, err := cdcl.NewStencil(t.Context(), layer)
		if err != nil {
			t.Fatal(err)
		}
		solver, longer := cdcl.NewLayered(stencil), cdcl.NewLayered(stencil)
		solver.Focus(points)
		solver.TrackSlack()
		longer.Focus(points + farthest)
		for time := range points {
			fixed := layer.At(sat.Lit(random.IntN(2*layer.Variables-2)), time)
			solver.Add(fixed)
			longer.Add(fixed)
		}
		solver.Steer(inOrder{solver}, false)
		solver.Alternate(true, sat.Var(layer.Variables))
		for time := range points {
			assumed := []sat.Lit{layer.At(sat.Var(layer.Variables-1).Pos(), time)}
			for status := sat.Unknown; status == sat.Unknown; turns[solver.EndTurn()]++ {
				status, _ = solver.Solve(t.Context(), assumed, 20)
			}
		}
		solver.EachLemma(func(lemma []sat.Lit, slack int) {
			var denial []sat.Lit
			for _, lit := range lemma {
				denial = append(denial, layer.At(lit.Not(), min(slack, farthest)))
			}
			if status, _ := longer.Solve(t.Context(), denial, sat.Unlimited); status != sat.Unsatisfiable {
				t.Fatalf("seed %d: %v does not hold at its slack of %d", seed, lemma, slack)
			}
			checked += min(slack, 1)
		})
	}
	if checked < 1000 || turns[true] < 500 || turns[false] < 500 {
		t.Errorf("only %d lemmas had slack, in these turns by mode: %v", checked, turns)
	}
}
