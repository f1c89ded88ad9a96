// Package analysis is h² reachability (Haslum and Geffner, 2000) and backward
// relevance: which facts and operators of a task can matter, and which facts are mutex.
// Derived variables are left out: any condition on one is taken to be possible.
//
// What it reports is inductive as a whole: true in the initial state, and kept
// by every operator in any state where all of it holds.
package analysis

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// A factID numbers all facts, variable by variable.
type factID int32

// Invariants hold in every reachable state of a task.
type Invariants struct {
	task       *sas.Task
	first      []factID // by variable, and then the number of facts
	reachable  bitSet
	applicable []bool      // by operator
	pairs      *pairMatrix // nil if that was too much work
	groups     [][]sas.Fact
}

// Analyze finds the invariants of a well-formed task. Its effort is capped by a
// count and not by the clock, so the result is the same in every run.
func Analyze(ctx context.Context, task *sas.Task) (*Invariants, error) {
	return analyze(ctx, task, pairEffort)
}

func analyze(ctx context.Context, task *sas.Task, effort int64) (*Invariants, error) {
	inv := &Invariants{task: task}
	inv.number()
	if !inv.reachPairs(ctx, effort) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inv.reachFacts()
		inv.checkGroups()
	}
	return inv, ctx.Err()
}

// None takes every fact to be reachable, and knows no mutex.
func None(task *sas.Task) *Invariants {
	inv := &Invariants{task: task}
	inv.number()
	inv.reachable = slices.Repeat(bitSet{math.MaxUint64}, wordsFor(inv.factCount()))
	return inv
}

func (inv *Invariants) number() {
	inv.first = make([]factID, len(inv.task.Variables)+1)
	for v := range inv.task.Variables {
		inv.first[v+1] = inv.first[v] + factID(len(inv.task.Variables[v].Values))
	}
}

// Within returns the invariants of a task that differs only in its start state, which is a
// reachable one, if it uses only some operators.
func (inv *Invariants) Within(task *sas.Task, operators []int) *Invariants {
	within := *inv
	within.task, within.reachable = task, make(bitSet, len(inv.reachable))
	for _, id := range within.initialFacts() {
		within.reachable.add(id)
	}
	for _, index := range operators {
		for _, effect := range task.Operators[index].Effects {
			if id := inv.id(sas.Fact{Var: effect.Var, Value: effect.New}); inv.reachable.has(id) {
				within.reachable.add(id)
			}
		}
	}
	return &within
}

func (inv *Invariants) id(fact sas.Fact) factID { return inv.first[fact.Var] + factID(fact.Value) }

func (inv *Invariants) factCount() int { return int(inv.first[len(inv.first)-1]) }

// Atom returns the number that a certificate has for a fact.
func (inv *Invariants) Atom(fact sas.Fact) int { return int(inv.id(fact)) }

// Atoms returns the number of facts.
func (inv *Invariants) Atoms() int { return inv.factCount() }

func (inv *Invariants) derived(v sas.Var) bool { return inv.task.Variables[v].Derived() }

// appendBasic appends the facts that are not derived.
func (inv *Invariants) appendBasic(ids []factID, facts []sas.Fact) []factID {
	for _, fact := range facts {
		if !inv.derived(fact.Var) {
			ids = append(ids, inv.id(fact))
		}
	}
	return ids
}

func (inv *Invariants) appendPrecondition(ids []factID, operator *sas.Operator) []factID {
	ids = inv.appendBasic(ids, operator.Prevail)
	for i := range operator.Effects {
		if effect := &operator.Effects[i]; effect.Old != sas.Any {
			ids = append(ids, inv.id(sas.Fact{Var: effect.Var, Value: effect.Old}))
		}
	}
	return ids
}

func (inv *Invariants) initialFacts() (ids []factID) {
	for v, value := range inv.task.Init {
		if !inv.derived(sas.Var(v)) {
			ids = append(ids, inv.id(sas.Fact{Var: sas.Var(v), Value: value}))
		}
	}
	return ids
}

// Reachable is false if the fact holds in no reachable state.
func (inv *Invariants) Reachable(fact sas.Fact) bool {
	return inv.reachable.has(inv.id(fact)) || inv.derived(fact.Var)
}

// Mutex is true if the two facts are known never to hold together.
func (inv *Invariants) Mutex(a, b sas.Fact) bool {
	if a.Var == b.Var {
		return a.Value != b.Value
	}
	if inv.pairs == nil || inv.derived(a.Var) || inv.derived(b.Var) {
		return false
	}
	return !inv.pairs.row(inv.id(a)).has(inv.id(b))
}

// Pairs yields, once each, the pairs of reachable facts of different variables
// that never hold together.
func (inv *Invariants) Pairs() iter.Seq2[sas.Fact, sas.Fact] {
	return func(yield func(a, b sas.Fact) bool) {
		if inv.pairs == nil {
			return
		}
		facts := make([]sas.Fact, 0, inv.factCount())
		for v := range inv.task.Variables {
			for value := range inv.task.Variables[v].Values {
				facts = append(facts, sas.Fact{Var: sas.Var(v), Value: sas.Value(value)})
			}
		}
		for id, fact := range facts {
			if !inv.reachable.has(factID(id)) {
				continue
			}
			row, from := inv.pairs.row(factID(id)), int(inv.first[fact.Var+1])
			for word := from / 64; word < len(row); word++ {
				for apart := inv.reachable[word] &^ row[word]; apart != 0; apart &= apart - 1 {
					other := 64*word + bits.TrailingZeros64(apart)
					if other >= from && !yield(fact, facts[other]) {
						return
					}
				}
			}
		}
	}
}

// Groups returns sets of facts of which at most one holds. There are none if
// [Invariants.Pairs] were found, which say at least as much.
func (inv *Invariants) Groups() [][]sas.Fact { return inv.groups }
