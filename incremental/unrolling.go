package incremental

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// An Unrolling is a live solver whose models are the executions of a task, for questions of
// one's own. It knows no goal, so unlike a [Solver] it drops no operator as useless and breaks
// no symmetry. Step t leads from time t to time t+1, and may be empty.
//
// Its literals come from its methods. They go into the clauses and assumptions of the
// embedded solver, which reports the failed ones. It is not safe for concurrent use.
type Unrolling struct {
	sat.Solver
	task     *boolean.Task
	template *encode.Template
	layer    *layered.Layer
	anyStart bool
	// firsts holds the first literal of each time point.
	firsts []sat.Lit
	next   sat.Var
	// added counts the clauses of the last time point so far, or is -1 once it has them all.
	added int
}

// UnrollingOptions configure an [Unrolling].
type UnrollingOptions struct {
	// Encoding says which operators may share a step. It cannot be the reference encoding.
	Encoding encoder.Encoding
	// Backend is a solver without clauses, which the Unrolling then owns, or nil for the built-in one.
	Backend sat.Solver
	// AnyStart leaves the state at time 0 open, for assumptions to give. Otherwise it is the
	// task's initial state, and the solver gets the mutexes that follow from that.
	AnyStart bool
}

// Unroll compiles one time step of a task, which must not change afterwards. The Unrolling
// has time point 0.
func Unroll(ctx context.Context, task *sas.Task, options UnrollingOptions) (*Unrolling, error) {
	encoding := encode.Encoding(options.Encoding)
	if err := task.Validate(); err != nil {
		return nil, err
	} else if encoding < encode.Default || encoding >= encode.Plain {
		return nil, fmt.Errorf("%w: an unrolling takes the exists, forall or sequential encoding", errors.ErrUnsupported)
	}
	compiled, err := compileAll(ctx, task, options.AnyStart)
	if err != nil {
		return nil, err
	}
	u := &Unrolling{Solver: options.Backend, task: compiled, template: encode.NewTemplate(compiled, encoding), anyStart: options.AnyStart, added: -1}
	if u.layer = u.template.Layer().WithoutChains(); u.Solver == nil {
		u.Solver = cdcl.New()
	}
	if err := u.Extend(ctx, 0); err != nil {
		return nil, err
	}
	return u, nil
}

// compileAll has every operator set one more variable, which the goal asks for together with
// every derived fact. So nothing is dropped as idle or irrelevant.
func compileAll(ctx context.Context, task *sas.Task, anyStart bool) (*boolean.Task, error) {
	all, acted := *task, sas.Fact{Var: sas.Var(len(task.Variables)), Value: 1}
	all.Variables = append(slices.Clip(task.Variables), sas.Variable{AxiomLayer: sas.NotDerived, Values: make([]string, 2)})
	all.Init, all.Goal, all.Operators = append(slices.Clip(task.Init), 0), []sas.Fact{acted}, slices.Clone(task.Operators)
	for i := range all.Operators {
		o := &all.Operators[i]
		o.Effects = append(slices.Clip(o.Effects), sas.Effect{Var: acted.Var, Old: sas.Any, New: acted.Value})
	}
	var loose []sas.Var
	for v := range acted.Var {
		if task.Variables[v].Derived() {
			all.Goal = append(all.Goal, sas.Fact{Var: v, Value: 1 - task.Init[v]})
		} else if anyStart {
			loose = append(loose, v)
		}
	}
	invariants, err := analysis.Loosened(ctx, &all, loose)
	if err != nil {
		return nil, err
	}
	return boolean.Restrict(ctx, &all, invariants, invariants.Relevant())
}

// Horizon returns the last time point.
func (u *Unrolling) Horizon() int {
	if u.added >= 0 {
		return len(u.firsts) - 2
	}
	return len(u.firsts) - 1
}

// Extend adds the time points up to a horizon. The error matches [encoder.ErrHorizon], or is
// the context's; a later call then goes on from there.
func (u *Unrolling) Extend(ctx context.Context, horizon int) error {
	const clausesPerLook = 1 << 12 // at the context
	if err := encode.CheckHorizon(u.layer.Variables, horizon); err != nil {
		return err
	}
	var shifted []sat.Lit
	for u.Horizon() < horizon {
		if u.added < 0 {
			u.firsts, u.next, u.added = append(u.firsts, u.next.Pos()), u.next+sat.Var(u.layer.Variables), 0
		}
		time, count, own := len(u.firsts)-1, 0, sat.Var(u.layer.Variables).Pos()
		for clause := range u.layer.Clauses {
			if count++; count <= u.added || time == 0 && !u.layer.Own(clause) {
				continue
			}
			shifted = shifted[:0]
			for _, lit := range clause {
				if lit < own {
					shifted = append(shifted, u.firsts[time-1]+lit)
				} else {
					shifted = append(shifted, u.firsts[time]+lit-own)
				}
			}
			u.Add(shifted...)
			if u.added = count; count%clausesPerLook == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if u.added = -1; time == 0 {
			u.start()
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (u *Unrolling) start() {
	lits := u.template.Start()
	if u.anyStart {
		lits = u.template.NoStep()
	}
	for _, lit := range lits {
		u.Add(lit)
	}
}

// NewLit returns a variable for the caller's own use.
func (u *Unrolling) NewLit() sat.Lit {
	u.next++
	return (u.next - 1).Pos()
}

// Fact returns the literal that says that a fact, which may be derived, holds at a time from 0
// to the horizon. It panics outside that range, as a slice does.
func (u *Unrolling) Fact(fact sas.Fact, time int) sat.Lit {
	return u.firsts[:u.Horizon()+1][time] + u.task.Lit(fact)
}

// Facts returns those of several, such as the task's goal.
func (u *Unrolling) Facts(facts []sas.Fact, time int) (lits []sat.Lit) {
	for _, fact := range facts {
		lits = append(lits, u.Fact(fact, time))
	}
	return lits
}

// Operator returns the literal that puts the operator with some index in a step before the
// horizon. It panics outside that range.
func (u *Unrolling) Operator(index, step int) sat.Lit {
	first, _ := u.firsts[1 : u.Horizon()+1][step], u.task.Source.Operators[index]
	if action, possible := u.task.Action(index); possible {
		return first + action.Pos()
	}
	return first + boolean.False
}

// Steps reads the first so many steps off the model, after Satisfiable. Each lists indices
// into the task's operators, in order of execution.
func (u *Unrolling) Steps(horizon int) [][]int {
	stride := sat.Var(u.layer.Variables).Pos()
	return u.template.Operators(u.template.Steps(u.layer, horizon, func(lit sat.Lit) bool {
		return u.Value(u.firsts[lit/stride] + lit%stride)
	}))
}
