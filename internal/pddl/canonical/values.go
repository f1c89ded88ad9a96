package canonical

// The fluents of each instance, and the values of each fluent.

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// These are part of the specification, since they choose between two sets of values.
const (
	fewStates         = 1000
	closureValues     = 1000
	closureValuations = 250_000
)

// Raising these only refuses fewer tasks.
const (
	maxValuations = 400_000
	maxStates     = 500_000
	maxVisits     = 50_000_000 // of an instance in a state
)

const errManyValues = Refusal("fluents with so many values")

type fluent struct {
	text    string
	symbol  int
	values  []exact.Number // the initial one first
	indices map[exact.Number]int
	tallies []tally
	// Once the values are known, facts has one for each, unless there is just one.
	facts []sas.Fact
}

func (f *fluent) add(value exact.Number) int {
	index, known := f.indices[value]
	if !known {
		index, f.values = len(f.values), append(f.values, value)
		f.indices[value] = index
	}
	return index
}

// A goalComparison is one that is not static, with its quantified variables bound.
type goalComparison struct {
	*syntax.Comparison
	scope   scope
	fluents []*fluent
}

type instance struct {
	action  *syntax.Action
	scope   scope
	fluents []*fluent
	goals   []string // the goal's comparisons that it may change
	known   map[string][]transition
}

type valuer struct {
	*grounder
	fluents     map[string]*fluent
	comparisons map[string]goalComparison
	instances   []*instance
	atoms       sas.State // the initial ones
}

func (v *valuer) appendFluent(fluents []*fluent, term syntax.Atom, s scope) []*fluent {
	if !v.inState[term.Symbol] {
		return fluents
	}
	text := v.fluentText(term, s)
	if v.fluents[text] == nil {
		v.fluents[text] = &fluent{text: text, symbol: term.Symbol, indices: map[exact.Number]int{}}
		v.fluents[text].add(v.valueOf(text))
	}
	return appendNew(fluents, v.fluents[text])
}

func appendNew(fluents []*fluent, more ...*fluent) []*fluent {
	for _, f := range more {
		if !slices.Contains(fluents, f) {
			fluents = append(fluents, f)
		}
	}
	return fluents
}

// eachComparison expands each quantifier over all objects of its types.
func (v *valuer) eachComparison(c *syntax.Condition, s scope, visit func(*syntax.Condition)) {
	if c.Kind == syntax.Compare {
		visit(c)
	} else if hasComparison(c) {
		v.eachBinding(c.Bound, nil, s, func() {
			for i := range c.Parts {
				v.eachComparison(&c.Parts[i], s, visit)
			}
		})
	}
}

func hasComparison(c *syntax.Condition) bool {
	return c.Kind == syntax.Compare || slices.ContainsFunc(c.Parts, func(part syntax.Condition) bool { return hasComparison(&part) })
}

func hasNumbers(e *syntax.Effect) bool {
	return len(e.Updates) > 0 || hasComparison(&e.Condition) || slices.ContainsFunc(e.Nested, func(nested syntax.Effect) bool { return hasNumbers(&nested) })
}

func (v *valuer) findInstances() {
	goal := newScope(v.GoalVariables)
	v.eachComparison(&v.Goal, goal, func(c *syntax.Condition) {
		own := goalComparison{Comparison: c.Comparison, scope: scope{goal.variables, slices.Clone(goal.binding)}}
		if c.Comparison.EachFluent(func(term syntax.Atom) { own.fluents = v.appendFluent(own.fluents, term, goal) }); len(own.fluents) > 0 {
			v.comparisons[v.Format(c, goal.variables, goal.binding)] = own
		}
	})
	v.eachInstance(func(action *syntax.Action, s scope, _ int64) {
		in := &instance{action: action, scope: scope{s.variables, slices.Clone(s.binding)}, known: map[string][]transition{}}
		var targets []*fluent
		read := func(term syntax.Atom) { in.fluents = v.appendFluent(in.fluents, term, s) }
		readAll := func(c *syntax.Condition) { c.Comparison.EachFluent(read) }
		var walk func(e *syntax.Effect)
		walk = func(e *syntax.Effect) {
			if !hasNumbers(e) {
				return
			}
			v.eachBinding(e.Bound, nil, s, func() {
				v.eachComparison(&e.Condition, s, readAll)
				for _, u := range e.Updates {
					u.Value.EachFluent(read)
					if read(u.Target); u.Change != syntax.Read {
						targets = v.appendFluent(targets, u.Target, s)
					}
				}
				for i := range e.Nested {
					walk(&e.Nested[i])
				}
			})
		}
		v.eachComparison(&action.Precondition, s, readAll)
		walk(&action.Effect)
		for text, c := range v.comparisons {
			if v.meter.Step(); slices.ContainsFunc(c.fluents, func(f *fluent) bool { return slices.Contains(targets, f) }) {
				in.fluents, in.goals = appendNew(in.fluents, c.fluents...), append(in.goals, text)
			}
		}
		v.instances = append(v.instances, in)
	})
}

// under returns an instance's transitions, given the index of each of its fluents' values.
func (v *valuer) under(in *instance, indices []int) []transition {
	key := make([]byte, 0, 32)
	for _, index := range indices {
		key = binary.AppendUvarint(key, uint64(index))
	}
	transitions, known := in.known[string(key)]
	if v.meter.Step(); !known {
		v.assume(in, indices)
		transitions = v.transitions(in.action, in.scope)
		in.known[string(key)] = transitions
	}
	return transitions
}

func (v *valuer) assume(in *instance, indices []int) {
	v.valuation = make(map[string]exact.Number, len(indices))
	for i, f := range in.fluents {
		v.valuation[f.text] = f.values[indices[i]]
	}
}

// eachValuation visits the indices below some sizes, but not those that are all below the old ones.
func eachValuation(old, sizes []int, visit func(indices []int)) {
	indices := make([]int, len(sizes))
	var fill func(at, firstNew int)
	fill = func(at, firstNew int) {
		if at == len(sizes) {
			visit(indices)
			return
		}
		from, to := 0, sizes[at]
		if at < firstNew {
			to = old[at]
		} else if at == firstNew {
			from = old[at]
		}
		for indices[at] = from; indices[at] < to; indices[at]++ {
			fill(at+1, firstNew)
		}
	}
	if old == nil {
		fill(0, -1)
	}
	for firstNew := range old {
		if old[firstNew] < sizes[firstNew] {
			fill(0, firstNew)
		}
	}
}

func (in *instance) sizes() []int {
	sizes := make([]int, len(in.fluents))
	for i, f := range in.fluents {
		sizes[i] = len(f.values)
	}
	return sizes
}

// valuations counts those of the instances that have fluents.
func (v *valuer) valuations() (total float64) {
	for _, in := range v.instances {
		product := float64(min(len(in.fluents), 1))
		for _, f := range in.fluents {
			product *= float64(len(f.values))
		}
		total += product
	}
	return total
}

// closure adds all values that transitions give, whatever their atoms. It is false if they are too many.
func (v *valuer) closure() bool {
	v.forget()
	v.findTallies()
	seen, count := make([][]int, len(v.instances)), 0
	err := meter.Catch(func() {
		for grown := true; grown; {
			grown = false
			for i, in := range v.instances {
				sizes := in.sizes()
				eachValuation(seen[i], sizes, func(indices []int) {
					if count += min(len(indices), 1); count > closureValuations {
						meter.Abort(errManyValues)
					}
					for _, t := range v.under(in, indices) {
						for text, value := range t.values {
							if f := v.fluents[text]; f != nil && f.admits(value) && (f.add(value) >= closureValues || !value.Short()) {
								meter.Abort(errManyValues)
							}
						}
					}
					grown = true
				})
				seen[i] = sizes
			}
		}
	})
	if err != nil && !errors.Is(err, errManyValues) {
		meter.Abort(err)
	}
	return err == nil
}

// forget leaves each fluent its initial value alone.
func (v *valuer) forget() {
	v.valuation = nil
	for _, f := range v.fluents {
		f.values, f.indices = f.values[:1], map[exact.Number]int{f.values[0]: 0}
	}
	for _, in := range v.instances {
		clear(in.known)
	}
}

// reachable gives each fluent the values that it has in some reachable state. It is false if
// there are more than so many states.
func (v *valuer) reachable(most int) bool {
	v.forget()
	fluents, place := slices.Collect(maps.Values(v.fluents)), map[*fluent]int{}
	for i, f := range fluents {
		place[f] = len(v.atoms) + i
	}
	var queue []string
	seen := map[string]bool{}
	add := func(state sas.State) {
		var key []byte
		for _, value := range state {
			key = binary.BigEndian.AppendUint16(key, uint16(value))
		}
		if text := string(key); !seen[text] {
			seen[text], queue = true, append(queue, text)
		}
	}
	state := append(slices.Clone(v.atoms), make(sas.State, len(fluents))...)
	var indices []int
	for add(state); len(queue) > 0; queue = queue[1:] {
		if len(seen) > most || len(seen) > fewStates && len(seen)*(len(v.instances)+len(state)) > maxVisits {
			return false
		}
		for i := range state {
			state[i] = sas.Value(queue[0][2*i])<<8 | sas.Value(queue[0][2*i+1])
		}
		for _, in := range v.instances {
			indices = indices[:0]
			for _, f := range in.fluents {
				indices = append(indices, int(state[place[f]]))
			}
			for _, t := range v.under(in, indices) {
				if state.Holds(t.precondition) {
					add(v.successor(state, t, place))
				}
			}
		}
	}
	return true
}

func (v *valuer) successor(state sas.State, t transition, place map[*fluent]int) sas.State {
	const mostValues = 1 << 13
	next := slices.Clone(state)
	for _, truth := range [...]sas.Value{isFalse, isTrue} {
		for _, e := range t.effects {
			if e.New == truth && state.Holds(e.Conditions) {
				next[e.Var] = truth
			}
		}
	}
	for text, value := range t.values {
		if f := v.fluents[text]; f != nil {
			if next[place[f]] = sas.Value(f.add(value)); len(f.values) > mostValues {
				meter.Abort(v.blame())
			}
		}
	}
	return next
}
