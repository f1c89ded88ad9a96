package lifted

// The state space. Atoms get numbers when they first come up, a state is the list
// of atoms in which it differs from the initial one, and one state at a time is
// loaded into relations for joins.

import (
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// An atom is an index into space.atoms. Static atoms have none.
type atom = int32

type atomInfo struct {
	predicate, row   int32
	holds, initially bool
	// goal is 1 if the goal wants the atom, and -1 if it wants its negation.
	goal int8
	mark bool // false between uses
}

type predicate struct {
	holds datalog.Relation // in the loaded state
	known datalog.Relation
	atoms []atom // for each known row; those that hold initially come first
	// initial counts the atoms that hold initially.
	initial int
	// read says that a condition mentions the predicate. Otherwise only its goal atoms matter.
	read  bool
	stale bool // holds is out of date
}

type space struct {
	*datalog.Program
	task       *syntax.Task
	meter      *meter.Meter
	predicates []predicate
	costs      []datalog.Relation
	schemas    []*schema
	atoms      []atomInfo
	goals      []atom // the atoms that the goal wants or refuses outright
	initial    int    // the atoms below this number may hold initially
	symmetry   symmetry

	loaded        []atom // the state
	adds, deletes []atom
	flips         []atom
}

func newSpace(task *syntax.Task, random *rand.Rand, m *meter.Meter) *space {
	s := &space{
		Program: datalog.NewProgram(len(task.Objects), task.MaxVariables(), m), task: task, meter: m,
		predicates: make([]predicate, len(task.Predicates)), costs: make([]datalog.Relation, len(task.Functions)),
	}
	for i := range task.Functions {
		s.costs[i].Load(&task.Functions[i].Keys, m)
	}
	var goal conjunction
	for _, part := range task.Goal.Flatten(syntax.And) {
		if part.Kind == syntax.Literal && !task.Predicates[part.Atom.Symbol].Static() {
			goal.literals = append(goal.literals, &part)
		} else {
			goal.rest = append(goal.rest, &part)
		}
	}
	named := s.scan(goal.rest)
	s.loadInitial(goal.literals, random)
	for _, i := range random.Perm(len(task.Actions)) {
		m.Step()
		s.schemas = append(s.schemas, s.newSchema(i))
	}
	s.findSymmetries(named)
	return s
}

// scan marks the predicates that are read, and returns for each object whether
// an action or one of the conditions names it.
func (s *space) scan(conditions []*syntax.Condition) (named []bool) {
	named = make([]bool, len(s.task.Objects))
	name := func(atoms ...syntax.Atom) {
		for _, atom := range atoms {
			for _, term := range atom.Args {
				if !term.IsVariable() {
					named[term] = true
				}
			}
		}
	}
	for i := range s.task.Actions {
		action := &s.task.Actions[i]
		conditions = append(conditions, &action.Precondition)
		name(action.Cost.Terms...)
		syntax.EachEffect(&action.Effect, func(e *syntax.Effect) {
			conditions = append(conditions, &e.Condition)
			name(e.Adds...)
			name(e.Deletes...)
		})
	}
	for _, c := range conditions {
		eachAtom(c, func(atom *syntax.Atom) {
			s.predicates[atom.Symbol].read = true
			name(*atom)
		})
	}
	return named
}

// loadInitial numbers the initial atoms in a random order, which breaks ties in
// the search, and then those of the goal.
func (s *space) loadInitial(goal []*syntax.Condition, random *rand.Rand) {
	for i := range s.predicates {
		p, declared := &s.predicates[i], &s.task.Predicates[i]
		if declared.Static() {
			p.holds.Load(&declared.Init, s.meter)
			continue
		}
		p.holds.Arity, p.known.Arity, p.stale = declared.Init.Arity, declared.Init.Arity, true
		for _, row := range random.Perm(declared.Init.Count) {
			s.meter.Step()
			a := s.intern(i, declared.Init.At(row))
			s.atoms[a].holds, s.atoms[a].initially = true, true
		}
		p.initial = len(p.atoms)
	}
	s.initial = len(s.atoms)
	for _, l := range goal {
		a := s.intern(l.Atom.Symbol, s.Values(l.Atom.Args))
		if s.atoms[a].goal == 0 {
			s.goals = append(s.goals, a)
		}
		if s.atoms[a].goal = 1; l.Negated {
			s.atoms[a].goal = -1
		}
	}
	s.load(nil)
}

func (s *space) intern(symbol int, args []syntax.Object) atom {
	p := &s.predicates[symbol]
	row, isNew := p.known.Intern(args)
	if isNew {
		p.atoms = append(p.atoms, atom(len(s.atoms)))
		s.atoms = append(s.atoms, atomInfo{predicate: int32(symbol), row: row})
	}
	return p.atoms[row]
}

// bytes estimates the memory of the atoms.
func (s *space) bytes() int64 {
	const perAtom = 96
	return perAtom * int64(len(s.atoms))
}

func (s *space) args(a atom) []syntax.Object {
	return s.predicates[s.atoms[a].predicate].known.At(int(s.atoms[a].row))
}

// unmet counts the goal's literals that are false in the loaded state.
func (s *space) unmet() (count int32) {
	for _, a := range s.goals {
		if s.atoms[a].holds != (s.atoms[a].goal > 0) {
			count++
		}
	}
	return count
}

// eachTrue visits the atoms of the loaded state.
func (s *space) eachTrue(visit func(atom)) {
	s.meter.Steps((s.initial + len(s.loaded)) / 2)
	for a := range atom(s.initial) {
		if s.atoms[a].holds {
			visit(a)
		}
	}
	for _, a := range s.loaded {
		if s.atoms[a].holds {
			visit(a)
		}
	}
}

// load makes the state the current one.
func (s *space) load(state []atom) {
	s.flips = difference(s.flips[:0], s.loaded, state)
	for _, a := range s.flips {
		info := &s.atoms[a]
		info.holds, s.predicates[info.predicate].stale = !info.holds, true
		s.symmetry.flip(s, a)
	}
	s.loaded = state
	for i := range s.predicates {
		if p := &s.predicates[i]; p.stale {
			s.meter.Steps(p.initial)
			p.holds.Clear()
			for row, a := range p.atoms[:p.initial] {
				if s.atoms[a].holds {
					p.holds.Add(p.known.At(row))
				}
			}
		}
	}
	for _, a := range state {
		if p := &s.predicates[s.atoms[a].predicate]; p.stale && s.atoms[a].holds {
			p.holds.Add(s.args(a))
		}
	}
	for i := range s.predicates {
		s.predicates[i].stale = false
	}
	s.meter.Steps(len(state) + len(s.flips) + len(s.predicates)/4)
}

// difference appends the atoms that are in just one of two ascending lists.
func difference(to, x, y []atom) []atom {
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0] < y[0]:
			to, x = append(to, x[0]), x[1:]
		case x[0] > y[0]:
			to, y = append(to, y[0]), y[1:]
		default:
			x, y = x[1:], y[1:]
		}
	}
	return append(append(to, x...), y...)
}

// successors calls found with each instance of the query that is applicable in the
// loaded state and changes it, until found returns false. The arguments are in
// the binding, and flips lists the atoms that change.
func (s *space) successors(a *schema, query *datalog.Projection, found func(flips []atom) bool) {
	s.Project(query, s.symmetry.twins(s), func() bool {
		if slices.ContainsFunc(a.rest, func(c *syntax.Condition) bool { return !s.holds(c, a.Variables) }) {
			return true
		}
		flips := s.outcome(a.Action)
		return len(flips) == 0 || found(flips)
	})
}

// instances returns the query for all applicable instances of the action.
func (s *space) instances(a *schema) *datalog.Projection {
	if a.all == nil {
		a.all = s.NewProjection(a.body, a.Variables, nil, a.free, a.kept)
	}
	return a.all
}

// outcome returns the atoms that the action changes in the loaded state, under the
// binding. The result lasts until the next call.
func (s *space) outcome(action *syntax.Action) []atom {
	s.adds, s.deletes, s.flips = s.adds[:0], s.deletes[:0], s.flips[:0]
	s.collect(&action.Effect, action.Variables)
	for _, a := range s.adds {
		if info := &s.atoms[a]; !info.mark {
			if info.mark = true; !info.holds {
				s.flips = append(s.flips, a)
			}
		}
	}
	for _, a := range s.deletes {
		if info := &s.atoms[a]; !info.mark && info.holds {
			info.mark, s.flips = true, append(s.flips, a)
		}
	}
	for _, a := range s.adds {
		s.atoms[a].mark = false
	}
	for _, a := range s.flips {
		s.atoms[a].mark = false
	}
	return s.flips
}

func (s *space) collect(e *syntax.Effect, variables []syntax.Variable) {
	s.meter.Steps(2 * (len(e.Adds) + len(e.Deletes)))
	for _, add := range e.Adds {
		if p := &s.predicates[add.Symbol]; p.read {
			s.adds = append(s.adds, s.intern(add.Symbol, s.Values(add.Args)))
		} else if row := p.known.Find(s.Values(add.Args)); row >= 0 {
			s.adds = append(s.adds, p.atoms[row])
		}
	}
	for _, deletion := range e.Deletes {
		p := &s.predicates[deletion.Symbol]
		if row := p.known.Find(s.Values(deletion.Args)); row >= 0 {
			s.deletes = append(s.deletes, p.atoms[row])
		}
	}
	for i := range e.Nested {
		nested := &e.Nested[i]
		s.forEach(nested.Bound, variables, func() bool {
			if s.holds(&nested.Condition, variables) {
				s.collect(nested, variables)
			}
			return true
		})
	}
}
