package explicit

// This file bounds a resource by least cost (Seipp and others, 2016). A resource is a variable
// whose values stand for amounts that only fall. Without it, and with what an operator uses up
// as its cost, the task has far fewer states. If no plan of that one is cheap enough, the
// resource runs short.

import (
	"context"
	"maps"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/regroup"
	"github.com/strata-planner/strata/sas"
)

const (
	// leastLevels is the fewest values of a resource.
	leastLevels = 4
	// maxUses is how many different amounts its operators may use up.
	maxUses = 1 << 8
	// provingDiscount puts a resource ahead of the horizons, which a user who wants a
	// certificate would otherwise wait for.
	provingDiscount = 4
)

// A ration is what weights allow a plan to use up.
type ration struct {
	weights []uint32 // by atom
	supply  int64
	loss    func(operator int) int64
	// ignored are the variables that the search does without.
	ignored []sas.Var
}

type shortage struct {
	view
	budget int64
	race   *race
	board  *engine.Slate
}

// step implements [argument].
func (s *shortage) step(ctx context.Context) outcome {
	if s.race == nil {
		return outcome{ticks: s.SetUpTicks(), ended: !s.begin(ctx, s.resource())}
	}
	result := s.turn(ctx)
	if result.ticks = s.race.price(result.ticks); s.proving {
		result.ticks = result.ticks/provingDiscount + 1
	}
	return result
}

func (s *shortage) turn(ctx context.Context) outcome {
	ticks, ended, _ := s.race.turn(ctx) // only an offer can fail
	return outcome{ticks: ticks, ended: ended, refuted: s.race.lower >= s.board.Value, why: s.board.Why}
}

// resource returns nil if there is none.
func (s *shortage) resource() *ration {
	source, invariants := s.original.Source, s.original.Invariants
	weights, supply := make([]uint32, invariants.Atoms()), int64(0)
	var ignored []sas.Var
	for v, uses := range s.uses() {
		start := s.Fact(s.Initial[s.Slot(s.Lit(uses[0].from))]).Value
		for value, amount := range amounts(uses, len(s.Source.Variables[v].Values), start) {
			fact := sas.Fact{Var: v, Value: sas.Value(value)}
			if s.regrouped != nil {
				fact = s.regrouped.Meanings[v][value]
			}
			if fact == regroup.Unread {
				continue
			}
			if weights[invariants.Atom(fact)], ignored = amount, append(ignored, fact.Var); sas.Value(value) == start {
				supply += int64(amount)
			}
		}
	}
	loss := func(operator int) (sum int64) {
		o := &source.Operators[operator]
		for _, fact := range usedUp(o) {
			sum += int64(weights[invariants.Atom(fact)])
		}
		for _, e := range o.Effects {
			sum -= int64(weights[invariants.Atom(sas.Fact{Var: e.Var, Value: e.New})])
		}
		return sum
	}
	if supply == 0 || slices.ContainsFunc(s.kept(), func(operator int) bool { return loss(operator) < 0 }) {
		return nil
	}
	slices.Sort(ignored)
	return &ration{weights, supply, loss, slices.Compact(ignored)}
}

// begin sets up the proof that every plan exceeds a ration, if there is one.
func (s *shortage) begin(ctx context.Context, r *ration) bool {
	if r == nil {
		return false
	}
	without, err := s.regroup(ctx, r.loss, r.ignored)
	if err != nil {
		return false
	}
	s.board = engine.NewSlate()
	s.board.Value = r.supply + 1
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: r.weights}
	s.race = &race{view: without, board: s.board, budget: s.budget, boundsOnly: true, evidence: func(set closedSet) *engine.Evidence { return set.evidence(header) }}
	s.race.withTables(nil)
	return true
}

// kept returns the operators of the original that the view has.
func (s *shortage) kept() []int {
	if s.regrouped != nil {
		return s.regrouped.Kept
	}
	return s.original.Kept
}

// A use is an operator's change to a variable. Those of one class differ in nothing else.
type use struct {
	from  sas.Fact
	to    sas.Value
	class int
}

// uses lists them for each variable that may be a resource: it has no goal and no cycle of
// two values, and most of its operators have twins at other values.
func (s *shortage) uses() map[sas.Var][]use {
	refused := make([]bool, len(s.Source.Variables))
	for v, variable := range s.Source.Variables {
		refused[v] = len(variable.Values) < leastLevels
	}
	for _, goal := range s.Source.Goal {
		refused[goal.Var] = true
	}
	operators, seen := map[sas.Var][]*sas.Operator{}, map[use]bool{}
	changes := map[sas.Var][]use{}
	for _, index := range s.Kept {
		o := &s.Source.Operators[index]
		for _, e := range o.Effects {
			if refused[e.Var] {
				continue
			}
			old := usedUp(o)
			at := slices.IndexFunc(old, func(fact sas.Fact) bool { return fact.Var == e.Var })
			if at < 0 || len(e.Conditions) > 0 || old[at].Value != e.New && seen[use{from: sas.Fact{Var: e.Var, Value: e.New}, to: old[at].Value}] {
				refused[e.Var] = true
				continue
			}
			u := use{from: old[at], to: e.New}
			seen[u], changes[e.Var], operators[e.Var] = true, append(changes[e.Var], u), append(operators[e.Var], o)
		}
	}
	var key []byte
	maps.DeleteFunc(changes, func(v sas.Var, uses []use) bool {
		classes := map[string]int{}
		for i := 0; i < len(uses) && !refused[v]; i++ {
			key = regroup.AppendKey(key[:0], operators[v][i], v)
			if _, known := classes[string(key)]; !known {
				classes[string(key)] = len(classes)
			}
			uses[i].class = classes[string(key)]
		}
		return refused[v] || len(uses) < 2*len(classes) || s.Lit(uses[0].from).Var() == 0
	})
	return changes
}
