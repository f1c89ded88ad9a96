package boolean

// The least fixpoint of variables that depend on each other, as a circuit.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// solve defines the variables of a strongly connected component.
func (b *circuitBuilder) solve(component []sas.Var) {
	for _, v := range component {
		b.define(v, False)
	}
	if len(component) == 1 {
		b.applyAxioms(component)
	} else if equations, ok := b.linearEquations(component); ok {
		b.eliminate(component, equations)
	} else {
		b.unroll(component)
	}
}

// applyAxioms redefines each variable in turn from the current definitions.
func (b *circuitBuilder) applyAxioms(variables []sas.Var) {
	var bodies, body []sat.Lit
	for _, v := range variables {
		bodies = bodies[:0]
		for _, axiom := range b.axioms.At(int(v)) {
			body = body[:0]
			for _, fact := range axiom.Conditions {
				body = append(body, b.Lit(fact))
			}
			bodies = append(bodies, b.and(body...))
		}
		b.define(v, b.or(bodies...))
	}
}

// unroll repeats the axioms. A round derives something new only if the round
// before derived a variable that is read ahead of its turn, which bounds the rounds.
func (b *circuitBuilder) unroll(component []sas.Var) {
	ahead, readAhead := map[sas.Var]bool{}, map[sas.Var]bool{}
	for _, v := range slices.Backward(component) {
		for _, axiom := range b.axioms.At(int(v)) {
			for _, fact := range axiom.Conditions {
				if ahead[fact.Var] {
					readAhead[fact.Var] = true
				}
			}
		}
		ahead[v] = true
	}
	for round := 0; round <= len(readAhead) && b.ctx.Err() == nil; round++ {
		b.applyAxioms(component)
	}
}

// An equation says that a variable is derived if its base holds, or a
// coefficient holds together with the member that it is keyed by.
type equation struct {
	base         sat.Lit
	coefficients map[int]sat.Lit
	readers      map[int]bool
}

// linearEquations succeeds if no axiom reads two members of the component, as
// with reachability in a graph.
func (b *circuitBuilder) linearEquations(component []sas.Var) ([]equation, bool) {
	members := make(map[sas.Var]int, len(component))
	equations := make([]equation, len(component))
	for i, v := range component {
		members[v] = i
		equations[i] = equation{False, map[int]sat.Lit{}, map[int]bool{}}
	}
	isMember := func(fact sas.Fact) bool { _, ok := members[fact.Var]; return ok }
	for _, v := range component {
		for _, axiom := range b.axioms.At(int(v)) {
			if i := slices.IndexFunc(axiom.Conditions, isMember); i >= 0 && slices.ContainsFunc(axiom.Conditions[i+1:], isMember) {
				return nil, false
			}
		}
	}
	for i, v := range component {
		for _, axiom := range b.axioms.At(int(v)) {
			var body []sat.Lit
			read := -1
			for _, fact := range axiom.Conditions {
				if isMember(fact) {
					read = members[fact.Var]
				} else {
					body = append(body, b.Lit(fact))
				}
			}
			if read < 0 {
				equations[i].base = b.or(equations[i].base, b.and(body...))
			} else {
				b.addTerm(equations, i, read, b.and(body...))
			}
		}
	}
	return equations, true
}

// addTerm leaves out a variable's support for itself.
func (b *circuitBuilder) addTerm(equations []equation, reader, read int, coefficient sat.Lit) {
	if reader == read || coefficient == False {
		return
	}
	if old, ok := equations[reader].coefficients[read]; ok {
		coefficient = b.or(old, coefficient)
	}
	equations[reader].coefficients[read] = coefficient
	equations[read].readers[reader] = true
}

// eliminate is Gaussian elimination, least fill first. On a sparse graph the
// circuit is about linear, where unrolling is quadratic.
func (b *circuitBuilder) eliminate(component []sas.Var, equations []equation) {
	fill := func(i int) int { return len(equations[i].coefficients) * len(equations[i].readers) }
	order := make([]int, len(component))
	for i := range order {
		order[i] = i
	}
	for done := 0; done < len(order) && b.ctx.Err() == nil; done++ {
		pivot := slices.MinFunc(order[done:], func(x, y int) int { return cmp.Compare(fill(x), fill(y)) })
		order[done+slices.Index(order[done:], pivot)], order[done] = order[done], pivot
		b.substitute(equations, pivot)
	}
	for _, i := range slices.Backward(order) {
		terms := []sat.Lit{equations[i].base}
		for _, read := range slices.Sorted(maps.Keys(equations[i].coefficients)) {
			terms = append(terms, b.and(equations[i].coefficients[read], b.derivedLit(component[read])))
		}
		b.define(component[i], b.or(terms...))
	}
}

// substitute takes the pivot out of the equations that remain.
func (b *circuitBuilder) substitute(equations []equation, pivot int) {
	own := &equations[pivot]
	reads := slices.Sorted(maps.Keys(own.coefficients))
	for _, read := range reads {
		delete(equations[read].readers, pivot)
	}
	for _, reader := range slices.Sorted(maps.Keys(own.readers)) {
		through := equations[reader].coefficients[pivot]
		delete(equations[reader].coefficients, pivot)
		equations[reader].base = b.or(equations[reader].base, b.and(through, own.base))
		for _, read := range reads {
			if read != reader {
				b.addTerm(equations, reader, read, b.and(through, own.coefficients[read]))
			}
		}
	}
}
