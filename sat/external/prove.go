package external

import (
	"context"
	"iter"
	"os"
	"path/filepath"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// Prove decides one formula, ranging over its clauses several times. A model is
// checked. If the formula is said to be unsatisfiable, the file at proofPath
// holds what the program offers as its refutation, which is not checked.
func (c *Command) Prove(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (sat.Answer, error) {
	if !c.WritesProof() {
		return sat.Answer{}, c.faultf("writes no proof: its command lacks %s", proofPlaceholder)
	}
	f, err := newFiles()
	if err != nil {
		return sat.Answer{}, err
	}
	defer f.remove()
	if f.proof, err = filepath.Abs(proofPath); err != nil {
		return sat.Answer{}, err
	}
	// A solver need not write a proof that unit propagation makes empty.
	if err := os.WriteFile(f.proof, nil, 0o666); err != nil {
		return sat.Answer{}, noRoom(err)
	}
	if err := f.writeFormula(ctx, clauses); err != nil {
		return sat.Answer{}, err
	}
	answer, err := c.run(ctx, f)
	switch {
	case err != nil:
		return sat.Answer{}, f.blame(err)
	case answer.Status == sat.Unsatisfiable:
		// On a full disk, the proof is likely to be cut short.
		if err := f.checkRoom(); err != nil {
			return sat.Answer{}, err
		}
		return answer, nil
	}
	model, err := c.checkModel(clauses, answer.Model)
	if err != nil {
		return sat.Answer{}, f.blame(err)
	}
	answer.Model = adapt.TrueLiterals(sat.Var(len(model)), func(lit sat.Lit) bool { return adapt.Value(model, lit) })
	return answer, nil
}
