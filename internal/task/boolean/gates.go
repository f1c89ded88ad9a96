package boolean

// Axioms become a circuit without cycles, so a derived fact cannot support
// itself, and unit propagation alone computes it from the state.

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

type circuitBuilder struct {
	*Task
	ctx     context.Context
	axioms  lists.Lists[*sas.Axiom] // by the variable derived
	known   map[string]sat.Lit      // gates by their inputs
	key     []byte
	visited []int // by variable: when the search for components met it, from 1
	visits  int
	open    []sas.Var // met, and in no finished component
	done    []bool
}

// addGates builds the derived facts that the goal and the operators read.
func (t *Task) addGates(ctx context.Context, operators []int) error {
	defer func() { t.FirstAction = sat.Var(len(t.slots)) }()
	source := t.Source
	if !slices.ContainsFunc(source.Variables, func(v sas.Variable) bool { return v.Derived() }) {
		return nil
	}
	b := &circuitBuilder{
		Task: t, ctx: ctx, known: map[string]sat.Lit{},
		visited: make([]int, len(source.Variables)), done: make([]bool, len(source.Variables)),
	}
	b.axioms = lists.Group(len(source.Variables), func(emit func(int, *sas.Axiom)) {
		for i := range source.Axioms {
			if head := source.Axioms[i].Head; head.Value != source.Init[head.Var] {
				emit(int(head.Var), &source.Axioms[i])
			}
		}
	})
	b.require(source.Goal)
	for _, index := range operators {
		b.require(source.Operators[index].Prevail)
		for _, effect := range source.Operators[index].Effects {
			b.require(effect.Conditions)
		}
	}
	return ctx.Err()
}

// require builds facts that are read from outside the circuit. Each gets a gate
// or a constant, so that a condition on an atom always names a value.
func (b *circuitBuilder) require(facts []sas.Fact) {
	for _, fact := range facts {
		if !b.Source.Variables[fact.Var].Derived() {
			continue
		}
		if b.visited[fact.Var] == 0 {
			b.visit(fact.Var)
		}
		if lit := b.derivedLit(fact.Var); lit > False && lit.Var() < b.FirstGate {
			b.define(fact.Var, b.gate([]sat.Lit{lit}))
		}
	}
}

// visit is Tarjan's search for strongly connected components. It builds each
// after those that it reads, and returns the earliest open variable reached.
func (b *circuitBuilder) visit(v sas.Var) (earliest int) {
	b.visits++
	b.visited[v], earliest = b.visits, b.visits
	position := len(b.open)
	for _, axiom := range b.axioms.At(int(v)) {
		for _, fact := range axiom.Conditions {
			switch {
			case !b.Source.Variables[fact.Var].Derived() || b.done[fact.Var]:
			case b.visited[fact.Var] == 0:
				earliest = min(earliest, b.visit(fact.Var))
			default:
				earliest = min(earliest, b.visited[fact.Var])
			}
		}
	}
	b.open = append(b.open, v)
	if earliest == b.visited[v] {
		component := b.open[position:]
		b.solve(component)
		for _, member := range component {
			b.done[member] = true
		}
		b.open = b.open[:position]
	}
	return earliest
}

func (b *circuitBuilder) derivedLit(v sas.Var) sat.Lit {
	return b.Lit(sas.Fact{Var: v, Value: 1 - b.Source.Init[v]})
}

func (b *circuitBuilder) define(v sas.Var, derived sat.Lit) {
	lits, byDefault := b.facts.At(int(v)), b.Source.Init[v]
	lits[byDefault], lits[1-byDefault] = derived.Not(), derived
}

func (b *circuitBuilder) or(lits ...sat.Lit) sat.Lit {
	for i := range lits {
		lits[i] = lits[i].Not()
	}
	return b.and(lits...).Not()
}

// and may reorder its arguments.
func (b *circuitBuilder) and(lits ...sat.Lit) sat.Lit {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	if len(lits) > 0 && lits[0] == True {
		lits = lits[1:]
	}
	for i, lit := range lits {
		if lit == False || i > 0 && lits[i-1] == lit.Not() {
			return False
		}
	}
	switch len(lits) {
	case 0:
		return True
	case 1:
		return lits[0]
	}
	return b.gate(lits)
}

func (b *circuitBuilder) gate(inputs []sat.Lit) sat.Lit {
	b.key = b.key[:0]
	for _, lit := range inputs {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(lit))
	}
	output, ok := b.known[string(b.key)]
	if !ok {
		output = sat.Var(len(b.slots)).Pos()
		b.known[string(b.key)] = output
		b.gates.Append(inputs...)
		b.slots = append(b.slots, Slot(len(b.Initial)))
		b.Initial = append(b.Initial, output)
	}
	return output
}
