package lifted

// The relaxed program is grounded once, from the initial state, since no other state
// reaches more. An evaluation then needs no join.

import (
	"errors"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
)

// The ground program may have maxRules rules, and take stepsPerRule times as much effort.
const (
	maxRules     = 300_000
	stepsPerRule = 40
)

const unreached = math.MaxInt32

var errTooManyRules = errors.New("the relaxation is too large")

// A fact is a tuple of a view.
type fact = int32

type factInfo struct {
	cost      int32 // h^add
	supporter int32 // the rule that gave the cost
}

type relaxation struct {
	*space
	views  [][]*view
	viewOf []*view // for each fact
	goals  []fact
	// hopeless says that some goal cannot be reached from any state.
	hopeless bool

	heads    []fact // for each ground rule
	bodies   prop.Lists
	readers  prop.Lists // for each fact, the rules with it in their body
	sizes    []int32    // of the bodies
	sources  []int32    // the rules without a body
	factsOf  prop.Lists // for each atom, as far as they have come up
	isAction []bool     // for each fact: its rules are actions, and cost 1
	isGoal   []bool

	facts   []factInfo
	waiting []int32 // for each rule
	queue   heap.Heap[fact]
	level   []fact // of the same cost as the fact at hand
	inPlan  []bool
	// plan lists the facts that the last relaxed plan achieves.
	plan []fact
}

// newRelaxation splits predicates, the largest first, until the program is small
// enough. It returns nil if that never happens. The initial state must be loaded.
func newRelaxation(s *space) *relaxation {
	split := make([]bool, len(s.predicates))
	for more := 1; ; more *= 2 {
		p := &program{space: s, split: split}
		if p.solveWithinLimits() {
			return p.ground()
		}
		views := slices.DeleteFunc(p.all, func(v *view) bool {
			return v.predicate == auxiliary || v.Arity < 2 || split[v.predicate] || !s.predicates[v.predicate].read
		})
		if len(views) == 0 {
			return nil
		}
		slices.SortStableFunc(views, func(a, b *view) int { return b.Count - a.Count })
		for _, v := range views[:min(more, len(views))] {
			split[v.predicate] = true
		}
	}
}

func (p *program) solveWithinLimits() bool {
	m, rules := p.space.meter, maxRules
	for i := range p.space.task.Predicates {
		rules += p.space.task.Predicates[i].Init.Count
	}
	pause, end := m.Pause, m.Spent()+int64(rules*stepsPerRule)
	m.Operators, m.Pause = 0, func() {
		if pause != nil {
			pause()
		}
		if m.Operators > rules || m.Spent() > end {
			meter.Abort(errTooManyRules)
		}
	}
	err := meter.Catch(p.solve)
	if m.Pause = pause; err != nil && !errors.Is(err, errTooManyRules) {
		meter.Abort(err)
	}
	return err == nil
}

// ground numbers the facts, and keeps the rules that can help to reach the goal.
func (p *program) ground() *relaxation {
	s := p.space
	r := &relaxation{space: s, views: p.views}
	for _, v := range p.all {
		v.first = fact(len(r.viewOf))
		for range v.Count {
			r.viewOf, r.isAction = append(r.viewOf, v), append(r.isAction, v.predicate != auxiliary)
		}
	}
	facts := len(r.viewOf)
	r.facts, r.isGoal, r.inPlan = make([]factInfo, facts), make([]bool, facts), make([]bool, facts)
	for _, a := range s.goals {
		if v := p.views[s.atoms[a].predicate][0]; s.atoms[a].goal > 0 {
			if row := v.Find(s.args(a)); row >= 0 {
				r.goals, r.isGoal[v.first+row] = append(r.goals, v.first+row), true
			} else {
				r.hopeless = true
			}
		}
	}
	heads, bodies := p.instances()
	achievers := prop.Bucket(facts, func(add func(key, item int32)) {
		for i, head := range heads {
			add(head, int32(i))
		}
	})
	wanted, queue := slices.Clone(r.isGoal), slices.Clone(r.goals)
	for i := 0; i < len(queue); i++ {
		for _, rule := range achievers.At(queue[i]) {
			s.meter.Step()
			body := bodies.At(rule)
			if len(body) == 0 {
				r.sources = append(r.sources, int32(len(r.heads)))
			}
			r.heads, r.sizes = append(r.heads, queue[i]), append(r.sizes, int32(len(body)))
			r.bodies.Add(body)
			for _, f := range body {
				if !wanted[f] {
					wanted[f], queue = true, append(queue, f)
				}
			}
		}
	}
	r.readers, r.waiting = r.bodies.Invert(facts), make([]int32, len(r.heads))
	return r
}

// instances returns the ground rules.
func (p *program) instances() (heads []fact, bodies prop.Lists) {
	find := func(l premise) fact { return l.view.first + l.view.Find(p.Values(l.Args)) }
	var body []fact
	for _, r := range p.rules {
		for row := range r.instances.Count {
			p.space.meter.Steps(2 + len(r.body))
			for i, o := range r.instances.At(row) {
				p.Binding[r.scope[i].Slot()] = o
			}
			body = body[:0]
			for _, l := range r.body {
				if f := find(l); !slices.Contains(body, f) {
					body = append(body, f)
				}
			}
			if head := find(r.head); !slices.Contains(body, head) {
				heads = append(heads, head)
				bodies.Add(body)
			}
		}
	}
	return heads, bodies
}
