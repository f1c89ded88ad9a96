package encode

// The reference encoding is that of Abdulaziz and Kurz, "Formally Verified
// SAT-Based AI Planning" (AAAI 2023). Every faster encoding is measured
// against it, so it stays plain: nothing is pruned and nothing is derived.

import (
	"iter"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Reference gives a task's reference formula at any horizon. There is one
// atom for each variable and value, numbered in file order. Operators may share
// a step unless one deletes an atom that another requires. A Reference is safe
// for concurrent use.
type Reference struct {
	task *sas.Task
	// firstAtom holds each variable's first atom, and then the number of atoms.
	firstAtom []int
	// By operator, each naming a variable at most once.
	preconditions, effects [][]sas.Fact
	// By variable, in operator order.
	readers, writers [][]valueUse
}

// A valueUse is an operator that requires or sets a value.
type valueUse struct {
	operator int
	value    sas.Value
}

// NewReference prepares the reference encoding of a well-formed task, which
// must not change afterwards. A task with axioms, conditional effects or an
// operator that requires two values of one variable gives a [*FragmentError].
func NewReference(task *sas.Task) (*Reference, error) {
	if len(task.Axioms) > 0 {
		return nil, axiomError(task, 0)
	}
	r := &Reference{
		task:      task,
		firstAtom: make([]int, len(task.Variables)+1),
		readers:   make([][]valueUse, len(task.Variables)),
		writers:   make([][]valueUse, len(task.Variables)),
	}
	for v, variable := range task.Variables {
		r.firstAtom[v+1] = r.firstAtom[v] + len(variable.Values)
	}
	for i := range task.Operators {
		if err := r.addOperator(i); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *Reference) addOperator(i int) error {
	operator := &r.task.Operators[i]
	var precondition, effect []sas.Fact
	for _, fact := range operator.AppendPrecondition(nil) {
		readers := r.readers[fact.Var]
		if last := len(readers) - 1; last >= 0 && readers[last].operator == i {
			if readers[last].value != fact.Value {
				return operatorError(r.task, i, "requires two values of "+r.task.Variables[fact.Var].Name)
			}
			continue
		}
		r.readers[fact.Var] = append(readers, valueUse{i, fact.Value})
		precondition = append(precondition, fact)
	}
	for _, e := range operator.Effects {
		if len(e.Conditions) > 0 {
			return operatorError(r.task, i, "has a conditional effect")
		}
		r.writers[e.Var] = append(r.writers[e.Var], valueUse{i, e.New})
		effect = append(effect, sas.Fact{Var: e.Var, Value: e.New})
	}
	r.preconditions = append(r.preconditions, precondition)
	r.effects = append(r.effects, effect)
	return nil
}

func (r *Reference) atomCount() int { return r.firstAtom[len(r.task.Variables)] }

// CheckHorizon returns a [*HorizonError] unless the formula's variables can be
// numbered. The other methods need a horizon that passes.
func (r *Reference) CheckHorizon(horizon int) error {
	return CheckHorizon(r.Variables(0), horizon)
}

// Variables returns the number of the formula's variables.
func (r *Reference) Variables(horizon int) int {
	return (len(r.task.Operators) + r.atomCount()) * (horizon + 1)
}

// Operator returns the variable that says that an operator is applied at a
// step. In DIMACS it is 1 + step + operator·(horizon+1).
func (r *Reference) Operator(operator, step, horizon int) sat.Var {
	return sat.Var(step + operator*(horizon+1))
}

// Steps lists, for each step, the operators that are true in a model.
func (r *Reference) Steps(horizon int, value func(sat.Lit) bool) [][]int {
	steps := make([][]int, horizon)
	for t := range steps {
		for i := range r.task.Operators {
			if value(r.Operator(i, t, horizon).Pos()) {
				steps[t] = append(steps[t], i)
			}
		}
	}
	return steps
}

// Clauses yields the formula, in memory that does not depend on the horizon.
// Each slice is valid until the next. It panics on a horizon that
// [Reference.CheckHorizon] refuses.
func (r *Reference) Clauses(horizon int) iter.Seq[[]sat.Lit] {
	if err := r.CheckHorizon(horizon); err != nil {
		panic(err)
	}
	block := func(first, time int) varBlock {
		return varBlock{first: first*(horizon+1) + time, stride: horizon + 1}
	}
	atomsAt := func(time int) varBlock { return block(len(r.task.Operators), time) }
	return func(yield func([]sat.Lit) bool) {
		w := r.newWriter(yield)
		for v, value := range r.task.Init {
			w.holds(sas.Fact{Var: sas.Var(v), Value: value}, atomsAt(0))
		}
		for _, fact := range r.task.Goal {
			w.holds(fact, atomsAt(horizon))
		}
		for t := 0; t < horizon && !w.stopped; t++ {
			w.step(block(0, t), atomsAt(t), atomsAt(t+1))
		}
	}
}

// stepClauses yields the clauses of one step, in which operator i is the
// variable operators+i, and atom a is now+a before the step and next+a after it.
func (r *Reference) stepClauses(operators, now, next sat.Var) iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		r.newWriter(yield).step(varBlock{int(operators), 1}, varBlock{int(now), 1}, varBlock{int(next), 1})
	}
}
