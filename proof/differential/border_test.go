package differential

// The search seldom needs version 2 on a task small enough for a test. So these tests write
// their own evidence, and walk it along the border of what Go accepts: a random change is
// kept if it passes.

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/certtest"
	"github.com/strata-planner/strata/sas"
)

const (
	// A walk tries this many changes, since Go judges one far sooner than a process starts.
	changesInAWalk = 300
	// It shows strata-verified at most this many of each kind and verdict.
	shownOfAKind = 2
	maxStates    = 40
	// deadEnd is the need of a state without a plan.
	deadEnd = 1000
)

// A walk is at a certificate that Go accepts.
type walk struct {
	sample
	program     *program
	seen, shown tally
}

// try reports whether Go accepts the certificate.
func (w *walk) try(kind string, c certificate) bool {
	w.program.t.Helper()
	file := c.fileFor(w.task)
	want, _ := verifyInGo(w.task, file)
	if key := fmt.Sprint(kind, want.code); w.shown[key] < shownOfAKind && w.IntN(4) == 0 {
		w.shown[key]++
		w.seen.add(kind, compareVerify(w.program, fmt.Sprintf("%s, %s: %+v", w.name, kind, c), w.task, file))
	}
	return want.code == accepted
}

type listedState struct {
	back, operator, need uint64
	zone                 []int
	weight               uint64
}

type pattern struct {
	features, sums []int
	entries        []uint64
}

// A closedSet is the body of a certificate of version 2.
type closedSet struct {
	ignored  []int
	features [][]cert.Atom
	patterns []pattern
	states   []listedState
}

const sumCount = 2

func appendAscending[N ~int | ~int32](body []uint64, list []N) []uint64 {
	body = append(body, uint64(len(list)))
	var last N
	for _, n := range list {
		body, last = append(body, uint64(n-last)), n
	}
	return body
}

func (c closedSet) appendTo(body []uint64) []uint64 {
	body = append(appendAscending(body, c.ignored), uint64(len(c.features)))
	for _, atoms := range c.features {
		body = appendAscending(body, atoms)
	}
	body = append(body, sumCount, uint64(len(c.patterns)))
	for _, p := range c.patterns {
		body = append(appendAscending(appendAscending(body, p.features), p.sums), p.entries...)
	}
	body = append(body, uint64(len(c.states)-1), c.states[0].need)
	for _, s := range c.states[1:] {
		body = append(body, s.back, s.operator, s.need)
	}
	var zones uint64
	for _, s := range c.states {
		if s.weight > 0 {
			zones++
			body = append(appendAscending(append(body, zones), s.zone), s.weight)
		}
		body = append(body, 0)
	}
	return body
}

// allStates lists the reachable states breadth first, as far as the key tells them apart.
func allStates(task *sas.Task, key func(sas.State) string, need func(sas.State) uint64) []listedState {
	executor := sas.NewExecutor(task)
	states := []sas.State{executor.Initial()}
	listed, known := []listedState{{need: need(states[0])}}, map[string]bool{key(states[0]): true}
	for i := 0; i < len(states); i++ {
		for operator := range task.Operators {
			if !task.Operators[operator].Applicable(states[i]) {
				continue
			}
			if next := executor.Apply(states[i], operator); !known[key(next)] {
				listed = append(listed, listedState{back: uint64(len(states) - i), operator: uint64(operator), need: need(next)})
				states, known[key(next)] = append(states, next), true
			}
		}
	}
	return listed
}

// exactNeeds gives each state the cost of its cheapest plan.
func (s sample) exactNeeds() []listedState {
	read := slices.Clone(s.task.Goal)
	for _, o := range s.task.Operators {
		read = o.AppendPrecondition(read)
		for _, e := range o.Effects {
			read = append(read, e.Conditions...)
		}
	}
	for _, axiom := range s.task.Axioms {
		read = append(read, axiom.Conditions...)
	}
	key := func(state sas.State) string {
		return fmt.Sprint(slices.DeleteFunc(slices.Clone(read), func(f sas.Fact) bool { return state[f.Var] != f.Value }))
	}
	return allStates(s.task, key, func(state sas.State) uint64 {
		if _, cost, solvable := testkit.CheapestPlan(testkit.From(s.task, state)); solvable {
			return uint64(cost)
		}
		return deadEnd
	})
}

// someOf returns an ascending choice among the numbers below an end.
func (s sample) someOf(end, most int) []int {
	return slices.Sorted(slices.Values(s.Perm(end)[:min(end, 1+s.IntN(most))]))
}

// withFeature adds some values of a variable, or a mutex group, and a pattern of zeros that has it.
func (s sample) withFeature(c closedSet, facts cert.Facts) closedSet {
	sizes, first, atoms := map[string]int{}, cert.Atom(0), [][]cert.Atom{}
	for _, variable := range s.task.Variables {
		var all []cert.Atom
		for range variable.Values {
			all, first = append(all, first), first+1
		}
		sizes[fmt.Sprint(all)], atoms = len(all), append(atoms, all, all[s.IntN(len(all)):])
	}
	atoms = append(atoms, facts.Mutexes...)
	c.features = append(slices.Clip(c.features), atoms[s.IntN(len(atoms))])
	p := pattern{features: append(s.someOf(len(c.features)-1, 2), len(c.features)-1), sums: s.someOf(sumCount, sumCount)}
	count := len(p.sums)
	for _, f := range p.features {
		size, whole := sizes[fmt.Sprint(c.features[f])]
		if !whole {
			size = len(c.features[f]) + 1
		}
		count *= size
	}
	p.entries = slices.Repeat([]uint64{1}, count)
	c.patterns = append(slices.Clip(c.patterns), p)
	return c
}

// changed tries to make tables and zones stronger, and to let them stand in for listed states.
func (s sample) changed(c certificate, set closedSet) (string, certificate, closedSet) {
	set.states, set.patterns = slices.Clone(set.states), slices.Clone(set.patterns)
	state := &set.states[s.IntN(len(set.states))]
	switch choice := s.IntN(20); {
	case choice == 0:
		c.Facts = s.alteredFacts(c.Facts)
		return "facts", c, set
	case choice == 1:
		set.ignored = toggle(s, set.ignored, len(s.task.Variables))
		return "ignored", c, set
	case choice == 2 || choice == 10:
		state.zone, state.weight = s.someOf(atomCount(s.task), 4), 1+s.Uint64N(2)
		return "zone", c, set
	case choice <= 4 && c.Weights != nil:
		c.Weights = slices.Clone(c.Weights)
		c.Weights[s.IntN(len(c.Weights))] = s.Uint32N(3)
		return "weight", c, set
	case choice <= 8:
		state.need = s.Uint64N(min(state.need, 8) + 2)
		return "need", c, set
	case choice == 9 || len(set.patterns) == 0:
		return "feature", c, s.withFeature(set, c.Facts)
	}
	p := &set.patterns[s.IntN(len(set.patterns))]
	p.entries = slices.Clone(p.entries)
	if at := s.IntN(len(p.entries)); s.IntN(4) == 0 {
		p.entries[at] = 0
	} else {
		p.entries[at]++
	}
	return "entry", c, set
}

func TestClosedSetsWithTables(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(200) {
		if len(testkit.Reachable(s.task)) > maxStates {
			continue
		}
		set, start := closedSet{states: s.exactNeeds()}, []uint64(nil)
		c := certificate{version: 2}
		switch c.Claim = (cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: int64(set.states[0].need)}); {
		case c.Claim.Bound == 0:
			continue
		case c.Claim.Bound == deadEnd && s.IntN(3) > 0:
			c.Claim, c.Weights = cert.Claim{Kind: cert.GoalUnreachable}, make([]uint32, atomCount(s.task))
		case c.Claim.Bound == deadEnd:
			c.Claim, start = cert.Claim{Kind: cert.GoalUnreachable}, []uint64{0}
		}
		if s.IntN(3) > 0 {
			c.Facts = certtest.Facts(t, s.task)
			c.Facts.Omitted = nil
		}
		if c.body = set.appendTo(start); compareVerify(p, s.name, s.task, c.fileFor(s.task)) != accepted {
			t.Fatalf("%s: both reject the exact needs", s.name)
		}
		w := walk{s, p, seen, tally{}}
		for i := range changesInAWalk {
			if i == changesInAWalk*3/4 { // by now the tables matter
				maps.DeleteFunc(w.shown, func(key string, _ int) bool { return key[:4] == "need" || key[:5] == "entry" })
			}
			kind, other, otherSet := s.changed(c, set)
			if other.body = otherSet.appendTo(start); w.try(kind, other) {
				c, set = other, otherSet
			}
		}
	}
	seen.require(t, 20, []string{"facts", "ignored", "zone", "weight", "need", "feature", "entry"}, accepted, rejected)
}

func TestParity(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(40) {
		task, terms := oddPuzzle(s)
		s.task = task
		c := certificate{version: 2, Header: cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}}}
		if s.IntN(2) == 0 {
			c.Facts.Mutexes = certtest.Facts(t, task).Mutexes
		}
		w := walk{s, p, seen, tally{}}
		for range changesInAWalk {
			kind, other := "term", slices.Clone(terms)
			a, b, at := s.Uint64N(uint64(atomCount(task))), s.Uint64N(uint64(atomCount(task))), s.IntN(len(terms))
			switch s.IntN(4) {
			case 0:
				other[at][s.IntN(2)] = a
			case 1:
				other = append(other, [2]uint64{a, b})
			case 2: // a term equals its two halves
				kind, other[at][1] = "split", a
				other = append(other, [2]uint64{other[at][0], a ^ 1})
			default:
				if changed := s.disturbed(); changed.Validate() == nil {
					kind, w.task = "task", changed
				}
			}
			c.body = []uint64{uint64(len(other))}
			for _, term := range other {
				c.body = append(c.body, term[:]...)
			}
			if w.try(kind, c) && kind != "task" {
				terms = other
			}
			w.task = task
		}
	}
	seen.require(t, 20, []string{"term", "split", "task"}, accepted, rejected)
}

// oddPuzzle has switches that each flip two lights, and a goal that differs from the start in one.
func oddPuzzle(s sample) (task *sas.Task, terms [][2]uint64) {
	const lights, switches = 4, 3
	task = &sas.Task{}
	for v := range sas.Var(lights) {
		task.Variables = append(task.Variables, sas.Variable{Name: "light", AxiomLayer: sas.NotDerived, Values: []string{"on", "off"}})
		task.Init, task.Goal = append(task.Init, sas.Value(s.IntN(2))), append(task.Goal, sas.Fact{Var: v})
		task.Goal[v].Value = task.Init[v] ^ sas.Value(1>>v)
		terms = append(terms, [2]uint64{2 * uint64(v), 2 * uint64(v)})
	}
	for range switches {
		wired := s.Perm(lights)
		for old := range sas.Value(4) {
			task.Operators = append(task.Operators, sas.Operator{Name: "flip", Cost: 1, Effects: []sas.Effect{
				{Var: sas.Var(wired[0]), Old: old & 1, New: 1 - old&1}, {Var: sas.Var(wired[1]), Old: old >> 1, New: 1 - old>>1},
			}})
		}
	}
	return task, terms
}
