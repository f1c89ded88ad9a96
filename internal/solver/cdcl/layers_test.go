package cdcl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// randomLayer returns clauses and chains over a few variables per time point.
func randomLayer(random *rand.Rand) *layered.Layer {
	variables := 6 + random.IntN(20)
	var clauses [][]sat.Lit
	for range variables * (10 + random.IntN(15)) / 10 {
		own := variables + random.IntN(variables)
		clause := []sat.Lit{sat.Lit(2*own + random.IntN(2))}
		for _, v := range random.Perm(2 * variables)[:[]int{1, 2, 2, 2, 2, 3, 6}[random.IntN(7)]] {
			if v != own {
				clause = append(clause, sat.Lit(2*v+random.IntN(2)))
			}
		}
		random.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
		clauses = append(clauses, clause)
	}
	var chains [][]layered.Link
	for range random.IntN(3) {
		var chain []layered.Link
		for _, v := range random.Perm(variables)[:random.IntN(variables)] {
			chain = append(chain, layered.Link{Lit: sat.Var(variables + v).Pos(), Blocks: random.IntN(2) == 0, Blocked: random.IntN(2) == 0})
		}
		chains = append(chains, chain)
	}
	return &layered.Layer{Variables: variables, Clauses: slices.Values(clauses), Chains: slices.Values(chains)}
}

// The stencil's native chains and shared clauses must agree with a plain solver
// that is given every copy spelled out.
func TestLayeredAgreesWithSpelledOutCopies(t *testing.T) {
	answers := map[sat.Status]int{}
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		layer := randomLayer(random)
		wide := layer.WithoutChains()
		stencil, err := cdcl.NewStencil(t.Context(), layer)
		if err != nil {
			t.Fatal(err)
		}
		layered, plain := cdcl.NewLayered(stencil), cdcl.New()
		for time := range 6 {
			layered.Focus(time)
			for clause := range wide.ClausesAt(time) {
				plain.Add(clause...)
			}
			for range 4 {
				var assumed, widened []sat.Lit
				for range random.IntN(6) {
					at, lit := random.IntN(time+1), sat.Lit(random.IntN(2*layer.Variables))
					assumed, widened = append(assumed, layer.At(lit, at)), append(widened, wide.At(lit, at))
				}
				held := random.IntN(len(assumed) + 1)
				if layered.Release(); held > 0 {
					layered.Hold(assumed[:held])
				}
				got, _ := layered.Solve(t.Context(), assumed[held:], sat.Unlimited)
				want, _ := plain.Solve(t.Context(), widened, sat.Unlimited)
				if got != want {
					t.Fatalf("seed %d, time %d: got %v, want %v", seed, time, got, want)
				}
				answers[got]++
				for at := 0; got == sat.Satisfiable && at <= time; at++ {
					for clause := range layer.ClausesAt(at) {
						if !slices.ContainsFunc(clause, layered.Value) {
							t.Fatalf("seed %d: the model falsifies %v", seed, clause)
						}
					}
				}
			}
		}
	}
	if answers[sat.Satisfiable] < 1000 || answers[sat.Unsatisfiable] < 1000 {
		t.Errorf("the answers are too one-sided to mean much: %v", answers)
	}
}
