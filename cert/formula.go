package cert

// This file numbers the formula's variables and clauses. One step is stored,
// and every other step is that one with its variables shifted.

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// maxVariables bounds the variables of a formula and its proof.
const maxVariables = 1 << 28

// A Lit is a DIMACS variable, from 1, shifted left once, with the low bit set
// for negation. Binary LRAT writes literals so.
type Lit uint32

func (l Lit) not() Lit      { return l ^ 1 }
func (l Lit) variable() int { return int(l >> 1) }

// A clauseList stores clauses end to end.
type clauseList struct {
	lits []Lit
	ends []int
}

// add appends the clause with its literals ascending and distinct.
func (c *clauseList) add(clause ...Lit) {
	start := len(c.lits)
	c.lits = append(c.lits, clause...)
	slices.Sort(c.lits[start:])
	c.lits = c.lits[:start+len(slices.Compact(c.lits[start:]))]
	c.ends = append(c.ends, len(c.lits))
}

func (c *clauseList) at(i int) []Lit {
	if i == 0 {
		return c.lits[:c.ends[0]]
	}
	return c.lits[c.ends[i-1]:c.ends[i]]
}

// A Formula describes the executions of a task, step by step. A prover gives a
// solver the units of [Formula.Initial], then the clauses of [Formula.Step]
// for 0, 1, 2 and so on, and last the units of [Formula.Goal]. A proof numbers
// the clauses in that order, from 1. Times range from 0 to [Formula.MaxLayers].
// Only [NewFormula] makes a usable one, which is safe for concurrent use.
type Formula struct {
	task      *task
	atoms     []Lit // each atom at time 0
	operators []Lit // each operator in step 0, or 0 if it is omitted
	stateSize int   // how many variables the atoms of one time take
	width     int   // how many variables each step adds
	step      clauseList
}

// NewFormula proves the facts and builds the formula that rests on them. The
// error matches [errors.ErrUnsupported] if the task has derived variables.
func NewFormula(task *sas.Task, semantics Semantics, facts Facts) (*Formula, error) {
	t, err := compile(task)
	if err != nil {
		return nil, err
	}
	return newFormula(t, semantics, facts)
}

func newFormula(t *task, semantics Semantics, facts Facts) (*Formula, error) {
	if semantics != Forall && semantics != Sequential {
		return nil, fmt.Errorf("unknown step semantics %.40q", semantics)
	}
	_, kept, err := t.keep(facts)
	if err = cmp.Or(t.refuseAxioms(), err); err != nil {
		return nil, err
	}
	return encodeStep(t, semantics, facts, kept)
}

// MaxLayers returns the most steps that the formula can have.
func (f *Formula) MaxLayers() int { return (maxVariables - f.stateSize) / max(f.width, 1) }

// Variables returns how many variables the formula has with that many steps.
func (f *Formula) Variables(layers int) int { return layers*f.width + f.stateSize }

// Initial returns a literal for each variable of time 0: the initial state.
func (f *Formula) Initial() []Lit {
	lits := make([]Lit, len(f.atoms))
	for a, lit := range f.atoms {
		if lits[a] = lit; !f.task.initially(Atom(a)) {
			lits[a] = lit.not()
		}
	}
	return slices.Compact(lits) // two values give one literal twice
}

// Goal returns the literals that state the goal at a time.
func (f *Formula) Goal(time int) []Lit {
	lits := make([]Lit, len(f.task.goal))
	for i, a := range f.task.goal {
		lits[i] = f.atoms[a] + f.shift(time)
	}
	return lits
}

// Operator returns the literal that puts the operator with the given index in
// a step, or false if the operator is omitted.
func (f *Formula) Operator(index, step int) (Lit, bool) {
	return f.operators[index] + f.shift(step), f.operators[index] != 0
}

// Step yields the clauses that lead from a time to the next. Each slice is
// valid until the next is yielded.
func (f *Formula) Step(time int) iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		var clause []Lit
		for i := range f.step.ends {
			clause = clause[:0]
			for _, lit := range f.step.at(i) {
				clause = append(clause, lit+f.shift(time))
			}
			if !yield(clause) {
				return
			}
		}
	}
}

func (f *Formula) shift(time int) Lit { return Lit(2 * time * f.width) }

// An unrolled formula is the fixed set of clauses that a proof refutes.
type unrolled struct {
	*Formula
	layers        int
	initial, goal []Lit
	// inUnits and inStep count the clauses that hold each literal.
	inUnits, inStep map[Lit]int
}

// unroll allows steps beyond the horizon, since a live solver may have used
// them. They rule out no plan, because a step may be empty.
func (f *Formula) unroll(layers, horizon int) (*unrolled, error) {
	if horizon < 0 || horizon > layers {
		return nil, fmt.Errorf("the horizon %d is not within the formula's %d steps", horizon, layers)
	}
	if layers > f.MaxLayers() {
		return nil, fmt.Errorf("%d steps are too many: the limit for this task is %d", layers, f.MaxLayers())
	}
	return &unrolled{Formula: f, layers: layers, initial: f.Initial(), goal: f.Goal(horizon)}, nil
}

func (u *unrolled) size() int64 {
	return int64(len(u.initial)+len(u.goal)) + int64(u.layers)*int64(len(u.step.ends))
}

// clause returns the clause with an id from 1 to size, as literals to which
// shift must be added.
func (u *unrolled) clause(id int64) (lits []Lit, shift Lit) {
	i, perStep := id-1-int64(len(u.initial)), int64(len(u.step.ends))
	if i < 0 {
		return u.initial[id-1 : id], 0
	}
	if past := i - int64(u.layers)*perStep; past >= 0 {
		return u.goal[past : past+1], 0
	}
	return u.step.at(int(i % perStep)), u.shift(int(i / perStep))
}

// occurrences returns how many clauses hold the literal.
func (u *unrolled) occurrences(lit Lit) int {
	if u.inUnits == nil {
		u.inUnits, u.inStep = count(slices.Concat(u.initial, u.goal)), count(u.step.lits)
	}
	n, time := u.inUnits[lit], (lit.variable()-1)/max(u.width, 1)
	for step := max(time-1, 0); step <= time && step < u.layers; step++ {
		n += u.inStep[lit-u.shift(step)]
	}
	return n
}

func count(lits []Lit) map[Lit]int {
	counts := map[Lit]int{}
	for _, lit := range lits {
		counts[lit]++
	}
	return counts
}
