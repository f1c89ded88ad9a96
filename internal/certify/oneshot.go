package certify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/solver/backend"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sat"
)

// A oneShotSolver decides each horizon afresh, and to the end.
type oneShotSolver struct {
	prover backend.Prover
	proof  *os.File // DRAT of the last refutation
	dir    string   // where that file was
}

// NewOneShot returns a solver that calls a back end which writes DRAT.
func NewOneShot(prover backend.Prover) Solver { return &oneShotSolver{prover: prover} }

func (o *oneShotSolver) attempt(ctx context.Context, q question, spend func(engine.Ticks)) (verdict, error) {
	formula, horizon := q.formula, q.horizon
	dir, err := atomicfile.NewScratch("strata-proof-")
	if err != nil {
		return verdict{}, fmt.Errorf("no place for the solver's proof (TMPDIR chooses it): %w", err)
	}
	defer atomicfile.Discard(dir) // an open proof stays readable
	path, clauses := filepath.Join(dir, "proof.drat"), Clauses(formula, horizon)
	answer, err := o.prover(ctx, clauses, path)
	if err != nil {
		return verdict{}, err
	}
	// Such a solver tells nothing of its effort, so each variable stands for a conflict.
	spend(whole.TicksPerConflict * int64(formula.Variables(horizon)))
	if answer.Status == sat.Unknown {
		return verdict{}, fmt.Errorf("the solver gave no answer at horizon %d", horizon)
	}
	if answer.Status == sat.Satisfiable {
		return verdict{status: answer.Status, steps: q.steps(answer.Model)}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return verdict{}, fmt.Errorf("the solver refuted horizon %d, but left no proof: %w", horizon, err)
	}
	_ = o.Close() // the file was only read
	o.proof, o.dir = file, dir
	elaborate := func(ctx context.Context, emit func(drat.Step) error) error {
		err := drat.Elaborate(ctx, clauses, io.NewSectionReader(file, 0, math.MaxInt64), emit)
		if fault, ok := errors.AsType[*drat.ProofError](err); ok {
			return fmt.Errorf("the solver says that there is no plan at horizon %d, but gave a %w", horizon, fault)
		}
		return err
	}
	return verdict{status: answer.Status, proof: elaborate, layers: horizon}, nil
}

// steps reads the operators off a model.
func (q question) steps(model []sat.Lit) [][]int {
	isTrue, steps := make(map[sat.Lit]bool, len(model)), make([][]int, q.horizon)
	for _, lit := range model {
		isTrue[lit] = true
	}
	for time := range steps {
		for i := range q.problem.Source.Operators {
			if lit, kept := q.formula.Operator(i, time); kept && isTrue[solverLit(lit)] {
				steps[time] = append(steps[time], i)
			}
		}
	}
	return steps
}

func (o *oneShotSolver) Close() error {
	if o.proof == nil {
		return nil
	}
	// The directory is gone already, except on Windows.
	return errors.Join(o.proof.Close(), os.RemoveAll(o.dir))
}
