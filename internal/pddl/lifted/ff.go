package lifted

// The FF heuristic, h^FF (Hoffmann and Nebel, JAIR 2001), with the best supporters of
// h^add, and the actions that it finds helpful.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// factsFor returns the facts that an atom makes true.
func (r *relaxation) factsFor(a atom) []fact {
	for next := atom(r.factsOf.Len()); next <= a; next++ {
		var buffer [syntax.MaxArity + 1]fact
		facts := buffer[:0]
		for _, v := range r.views[r.atoms[next].predicate] {
			if row := v.Find(pick(v, r.args(next))); row >= 0 {
				facts = append(facts, v.first+row)
			}
		}
		r.factsOf.Add(facts)
	}
	return r.factsOf.At(a)
}

// evaluate finds a relaxed plan from the loaded state, and returns its length, or
// false for a dead end. If nearest, the plan is only for the cheapest open goal.
func (r *relaxation) evaluate(nearest bool) (h int32, alive bool) {
	goals := r.explore(nearest)
	if goals == nil {
		return 0, false
	}
	for _, f := range r.plan {
		r.inPlan[f] = false
	}
	r.plan = r.plan[:0]
	want := func(facts []fact) {
		for _, f := range facts {
			if !r.inPlan[f] && r.facts[f].cost > 0 {
				r.inPlan[f], r.plan = true, append(r.plan, f)
			}
		}
	}
	want(goals)
	for i := 0; i < len(r.plan); i++ {
		if want(r.bodies.At(r.facts[r.plan[i]].supporter)); r.isAction[r.plan[i]] {
			h++
		}
	}
	return h, true
}

// explore computes h^add with Dijkstra's algorithm, as far as the goals need it.
// It returns those goals, or nil if they cannot be reached.
func (r *relaxation) explore(nearest bool) []fact {
	r.meter.Steps((len(r.facts) + len(r.heads)) / 32)
	for f := range r.facts {
		r.facts[f].cost = unreached
	}
	copy(r.waiting, r.sizes)
	r.queue.Clear()
	r.level = r.level[:0]
	r.eachTrue(func(a atom) {
		for _, f := range r.factsFor(a) {
			if r.facts[f].cost != 0 {
				r.facts[f].cost, r.level = 0, append(r.level, f)
			}
		}
	})
	open := 0
	for _, f := range r.goals {
		if r.facts[f].cost != 0 {
			open++
		}
	}
	if open == 0 {
		return []fact{}
	}
	for _, rule := range r.sources {
		r.fire(rule, 0)
	}
	for len(r.level) > 0 || r.queue.Len() > 0 {
		var f fact
		if last := len(r.level) - 1; last >= 0 {
			f, r.level = r.level[last], r.level[:last]
		} else if cost, next := r.queue.Pop(); cost > int64(r.facts[next].cost) {
			continue
		} else {
			f = next
		}
		cost := r.facts[f].cost
		if r.isGoal[f] && cost > 0 {
			if nearest {
				return []fact{f}
			}
			if open--; open == 0 {
				return r.goals
			}
		}
		readers := r.readers.At(f)
		r.meter.Steps(2 + len(readers)/4)
		for _, rule := range readers {
			if r.waiting[rule]--; r.waiting[rule] == 0 {
				r.fire(rule, cost)
			}
		}
	}
	return nil
}

// fire applies a rule whose dearest premise has the cost now.
func (r *relaxation) fire(rule, now int32) {
	head := r.heads[rule]
	if r.facts[head].cost <= now {
		return
	}
	cost := int64(0)
	if r.isAction[head] {
		cost = 1
	}
	for _, f := range r.bodies.At(rule) {
		cost += int64(r.facts[f].cost)
	}
	if cost = min(cost, unreached-1); cost >= int64(r.facts[head].cost) {
		return
	}
	if r.facts[head] = (factInfo{int32(cost), rule}); int32(cost) == now {
		r.level = append(r.level, head)
	} else {
		r.queue.Push(cost, head)
	}
}

// eachAdded visits the facts of those atoms that do not hold yet.
func (r *relaxation) eachAdded(flips []atom, visit func(fact)) {
	for _, a := range flips {
		if !r.atoms[a].holds {
			for _, f := range r.factsFor(a) {
				visit(f)
			}
		}
	}
}

// gain counts the facts of the last relaxed plan that a successor adds.
func (r *relaxation) gain(flips []atom) (count int32) {
	r.eachAdded(flips, func(f fact) {
		if r.inPlan[f] {
			count++
		}
	})
	return count
}

// achieve calls found with applicable actions that add the fact, at most limit for
// each add effect.
func (r *relaxation) achieve(f fact, limit int, found func(a *schema, flips []atom)) {
	v := r.viewOf[f]
	for i := range v.achievers {
		a, left := &v.achievers[i], limit
		if !r.unify(a, v.At(int(f-v.first))) {
			continue
		}
		if a.query == nil {
			a.query = r.NewProjection(a.body, a.Variables, a.args, a.free, a.kept)
		}
		r.successors(a.schema, a.query, func(flips []atom) bool {
			found(a.schema, flips)
			left--
			return left > 0
		})
	}
}

// unify binds the achiever's variables so that it adds the tuple, if it can.
func (r *relaxation) unify(a *achiever, tuple []syntax.Object) bool {
	r.meter.Step()
	for i, term := range a.args {
		if term.IsVariable() {
			if r.Binding[term.Slot()] = tuple[i]; !a.Variables[term.Slot()].Type.Has(tuple[i]) {
				return false
			}
		}
	}
	return slices.Equal(r.Values(a.args), tuple)
}
