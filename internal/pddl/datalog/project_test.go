package datalog

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// TestProjectionsAgreeWithEnumeration runs random queries on random graphs in which
// the objects below twins are interchangeable. Answers are compared up to that.
func TestProjectionsAgreeWithEnumeration(t *testing.T) {
	const objects, slots = 5, 4
	task, _ := syntax.Parse(t.Context(), syntax.File{Text: []byte(`(define (domain d) (:action a :parameters (?w ?x ?y ?z) :effect (and)))
		(define (problem p) (:domain d) (:objects a b c d e) (:goal (and)))`)})
	terms := []syntax.Term{^0, ^1, ^2, ^3}
	answered := 0
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		twins, kept := 1+random.Int32N(3), terms[:random.IntN(slots+1)]
		orbit := func(tuple []syntax.Object) (least [slots]syntax.Object) {
			var seen []syntax.Object
			for i, o := range tuple {
				if least[i] = o; o < twins {
					if !slices.Contains(seen, o) {
						seen = append(seen, o)
					}
					least[i] = syntax.Object(slices.Index(seen, o))
				}
			}
			return least
		}
		var body []Literal
		for range 1 + random.IntN(5) {
			r, has := &Relation{Tuples: syntax.Tuples{Arity: 2}}, map[[slots]syntax.Object]bool{}
			for code := range syntax.Object(objects * objects) {
				pair := []syntax.Object{code / objects, code % objects}
				if _, decided := has[orbit(pair)]; !decided {
					has[orbit(pair)] = random.IntN(3) == 0
				}
				if has[orbit(pair)] {
					r.Add(pair)
				}
			}
			body = append(body, Literal{r, []syntax.Term{terms[random.IntN(slots)], terms[random.IntN(slots)]}, random.IntN(4) == 0})
		}
		earlier := slices.Repeat([]syntax.Object{-1}, objects)
		for o := range twins {
			earlier[o] = o - 1
		}
		got, want := map[[slots]syntax.Object]bool{}, map[[slots]syntax.Object]bool{}
		err := meter.Run(t.Context(), nil, func(m *meter.Meter) {
			p := NewProgram(objects, slots, m)
			p.Project(p.NewProjection(body, task.Actions[0].Variables, nil, terms, kept), earlier, func() bool {
				got[orbit(p.Values(kept))] = true
				return true
			})
			for code := range syntax.Object(objects * objects * objects * objects) {
				for slot := range slots {
					p.Binding[slot], code = code%objects, code/objects
				}
				if !slices.ContainsFunc(body, func(l Literal) bool { return (l.Relation.Find(p.Values(l.Args)) >= 0) == l.Negated }) {
					want[orbit(p.Values(kept))] = true
				}
			}
		})
		if err != nil || !maps.Equal(got, want) {
			t.Fatalf("seed %d: got %v and the error %v, want %v", seed, got, err, want)
		}
		answered += min(len(want), 1)
	}
	if answered < 1000 {
		t.Errorf("only %d queries have an answer", answered)
	}
}
