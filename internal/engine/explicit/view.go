package explicit

// This file restates a problem as the checker sees it, with variables made of mutex groups.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/pdb"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/regroup"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A view is the problem that is searched in the place of an original one.
type view struct {
	*engine.Problem
	original *engine.Problem
	// proving keeps to what a certificate can hold.
	proving bool
	// regrouped is nil if the two problems are one. Otherwise mutex speaks of the original's
	// facts, and ignored of its variables.
	regrouped *regroup.Task
	mutex     func(a, b sas.Fact) bool
	ignored   []sas.Var
	// omitted is nil, or lists more of the original's operators than its facts do.
	omitted []int
}

func newView(ctx context.Context, p *engine.Problem, proving bool) (view, error) {
	if !proving {
		return view{Problem: p, original: p, mutex: p.Invariants.Mutex}, nil
	}
	return view{original: p, proving: true, mutex: provedMutex(p)}.regroup(ctx, p.Price, nil)
}

// provedMutex knows only what the certificate's facts say.
func provedMutex(p *engine.Problem) func(a, b sas.Fact) bool {
	rows := make([][]uint64, p.Invariants.Atoms())
	for _, group := range p.Facts.Mutexes {
		for _, a := range group {
			if rows[a] == nil {
				rows[a] = make([]uint64, len(rows)/64+1)
			}
			for _, b := range group {
				rows[a][b/64] |= 1 << (b % 64)
			}
		}
	}
	return func(a, b sas.Fact) bool {
		if a.Var == b.Var {
			return a.Value != b.Value
		}
		row, atom := rows[p.Invariants.Atom(a)], p.Invariants.Atom(b)
		return row != nil && row[atom/64]>>(atom%64)&1 == 1
	}
}

// regroup returns a new view of the original.
func (v view) regroup(ctx context.Context, cost func(operator int) int64, ignored []sas.Var) (view, error) {
	r := regroup.New(v.original.Task, regroup.Options{Mutex: v.mutex, Cost: cost, Ignored: ignored})
	all := make([]int, len(r.Operators))
	for i := range all {
		all[i] = i
	}
	task, err := boolean.Restrict(ctx, r.Task, analysis.None(r.Task), all)
	if err != nil {
		return v, err
	}
	v.Problem, v.regrouped, v.ignored = engine.NewProblem(task, v.original.Encoding, engine.Cost), r, ignored
	if v.omitted = nil; len(r.Kept) < len(v.original.Kept) {
		for operator := range v.original.Source.Operators {
			if _, kept := slices.BinarySearch(r.Kept, operator); !kept {
				v.omitted = append(v.omitted, operator)
			}
		}
	}
	packer := states.NewPacker(task, v.distinct)
	v.Packer = func() *states.Packer { return packer }
	return v, nil
}

// meaning returns the original's fact for a value of a regrouped problem.
func (v view) meaning(value sat.Lit) sas.Fact {
	if value <= boolean.False {
		return regroup.Unread
	}
	return v.regrouped.Meanings[v.Fact(value).Var][v.Fact(value).Value]
}

func (v view) atom(value sat.Lit) int64 { return int64(v.original.Invariants.Atom(v.meaning(value))) }

// distinct reports whether states are told apart by a value.
func (v view) distinct(value sat.Lit) bool {
	if v.regrouped != nil {
		return v.meaning(value) != regroup.Unread
	}
	domain := v.Domains.At(int(v.Slot(value)))
	return v.Read(value) || !slices.ContainsFunc(domain, func(other sat.Lit) bool { return other != value && !v.Read(other) })
}

// hasZones reports whether the relaxed graph may be used. The checker's zones know
// nothing of axioms.
func (v view) hasZones() bool {
	return !v.proving || !slices.ContainsFunc(v.Source.Variables, func(variable sas.Variable) bool { return variable.Derived() })
}

// costs returns the prices by owner.
func (v view) costs() []int64 {
	costs := make([]int64, len(v.Kept))
	for owner, operator := range v.Kept {
		costs[owner] = v.Price(operator)
	}
	return costs
}

func (v view) newTables(costs []int64, memoryBudget int64) *pdb.Builder {
	distinct, facts := make([]bool, v.FirstGate.Pos()), make([]sas.Fact, v.FirstGate.Pos())
	for slot := 1; slot < v.Domains.Len(); slot++ {
		for _, value := range v.Domains.At(slot) {
			if distinct[value], facts[value] = v.distinct(value), v.Fact(value); v.regrouped != nil {
				facts[value] = v.meaning(value)
			}
		}
	}
	task := pdb.Task{
		Task: v.Task, Costs: costs,
		Distinct: func(value sat.Lit) bool { return distinct[value] },
		Mutex:    func(a, b sat.Lit) bool { return v.mutex(facts[a], facts[b]) },
	}
	task.Goal = slices.DeleteFunc(v.valuesAsked(v.Task), func(goal sat.Lit) bool { return goal.Var() >= v.FirstGate || !distinct[goal] })
	return pdb.NewBuilder(task, memoryBudget)
}

// valuesAsked returns the goal of either task. A derived goal may have been compiled to a
// value, which the checker does not know.
func (v view) valuesAsked(task *boolean.Task) (goal []sat.Lit) {
	if !v.proving {
		return slices.Clone(task.Goal)
	}
	for _, fact := range task.Source.Goal {
		if !task.Source.Variables[fact.Var].Derived() && task.Lit(fact) != boolean.True {
			goal = append(goal, task.Lit(fact))
		}
	}
	return goal
}

// operator returns the original's operator for an action.
func (v view) operator(action sat.Var) int {
	if v.regrouped == nil {
		return v.Operator(action)
	}
	return v.regrouped.Origins[v.Operator(action)]
}

// plan returns steps of the original's operators.
func (v view) plan(actions []sat.Var) [][]int {
	operators := make([]int, len(actions))
	for i, action := range actions {
		operators[i] = v.operator(action)
	}
	return v.original.Parallel(v.original.Actions(operators))
}

// belowClaim claims that no plan of the original measures less than a bound.
func (v view) belowClaim(bound int64) cert.Claim {
	if v.original.Measure == engine.Actions {
		return cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Actions, Bound: bound}
	}
	return cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: bound}
}
