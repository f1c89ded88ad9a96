package lifted

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/pddl/canonical"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/testkit"
)

// symmetricTask returns a random task with many interchangeable objects, and with
// parameters that no effect mentions. No action makes the state larger.
func symmetricTask(random *rand.Rand) string {
	atom := func(predicates string, terms ...string) string {
		predicate := predicates[random.IntN(len(predicates))]
		text := "(" + string(predicate) + " " + terms[random.IntN(len(terms))]
		if predicate != 'p' && predicate != 'q' {
			text += " " + terms[random.IntN(len(terms))]
		}
		return text + ")"
	}
	objects, variables := []string{"a", "b", "c", "d", "e"}, []string{"?w", "?x", "?y", "?z"}
	text := "(define (domain d) (:types t) (:constants a) (:predicates (p ?x) (q ?x) (r ?x ?y) (s ?x ?y))"
	for i := range 5 {
		used := atom("pppqr", variables...)
		text += fmt.Sprintf("\n(:action act%d :parameters (?w - t ?x ?y ?z) :precondition (and %s %s (not %s)) :effect (and (not %[2]s) %[5]s))",
			i, used, atom("ppppqrs", variables...), atom("pqr==", variables...), atom("pqqrr", append(variables, variables[1], variables[2], "a")...))
	}
	return text + fmt.Sprintf(")\n(define (problem p) (:domain d) (:objects b - object c d e - t) (:init (p c) (p d) (p e) %s %s) (:goal (and %s %s)))",
		atom("qr", objects...), atom("s", objects...), atom("qqr", objects...), atom("pqq", objects...))
}

// TestEachSearchIsComplete holds each search alone, with and without split
// predicates, to breadth-first search on the canonical grounding.
func TestEachSearchIsComplete(t *testing.T) {
	const tasks = 60
	var solvable, symmetric int
	for seed := range uint64(tasks) {
		random := rand.New(rand.NewPCG(seed, 0))
		text := symmetricTask(random)
		task, report := syntax.Parse(t.Context(), syntax.File{Name: "random", Text: []byte(text)})
		if task == nil {
			t.Fatalf("%v\n%s", report.Errors, text)
		}
		ground, err := canonical.Task(t.Context(), task)
		if err != nil {
			t.Fatal(err)
		}
		_, want := testkit.ShortestPlan(ground)
		if want {
			solvable++
		}
		for variant := range 6 {
			err := meter.Run(t.Context(), nil, func(m *meter.Meter) {
				s := newSpace(task, random, m)
				if slices.Max(s.symmetry.twins(s)) >= 0 {
					symmetric++
				}
				p := &program{space: s, split: slices.Repeat([]bool{variant >= 3}, len(s.predicates))}
				p.solve()
				plan, found := searchAlone(p.ground(), variant%3)
				var operators []int
				for _, step := range s.format(plan) {
					for i := range ground.Operators {
						if ground.Operators[i].Name == strings.Trim(step, "()") {
							operators = append(operators, i)
						}
					}
				}
				if _, err := ground.Replay(operators); found != want || found && (err != nil || len(operators) != len(plan)) {
					t.Fatalf("seed %d, variant %d: got %q, found %t and error %v; want found %t\n%s", seed, variant, s.format(plan), found, err, want, text)
				}
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	}
	if solvable < tasks/5 || solvable > tasks*4/5 || symmetric < 6*tasks/5 {
		t.Errorf("of %d tasks, %d are solvable and %d symmetric", tasks, solvable, symmetric/6)
	}
}

func searchAlone(r *relaxation, index int) (plan []instance, found bool) {
	if r.hopeless {
		return nil, false
	}
	search := newSearches(r.space, r)[index]
	for {
		switch search.step() {
		case solved:
			return r.shorten(search.plan()), true
		case exhausted:
			return nil, false
		}
	}
}

func TestTwins(t *testing.T) {
	for _, test := range []struct{ objects, init, goal, want string }{
		{"a b c", "", "", "a=b b=c"},
		{"a b - t c", "", "", "a=b"},
		{"a b c", "(fluent a k) (fluent c k) (fluent k b)", "", "a=c"},
		{"a b c", "(static a a) (static b b) (static c a)", "", ""},
		{"a b c", "(static a a) (static b b) (fluent c c)", "", "a=b"},
		{"a b c", "(= (toll b) 1)", "", "a=c"},
		{"a b c", "", "(fluent a k) (not (fluent b k))", ""},
		{"a b c", "(fluent c k)", "(fluent a k) (fluent b k)", "a=b"},
		{"a b c", "", "(or (fluent b k) (fluent k k))", "a=c"},
	} {
		task, report := syntax.Parse(t.Context(), syntax.File{Text: fmt.Appendf(nil, `
			(define (domain d) (:types t) (:constants k) (:predicates (static ?x ?y) (fluent ?x ?y)) (:functions (total-cost) (toll ?x))
			  (:action act :parameters (?x - t ?y) :precondition (static ?x k) :effect (and (fluent ?x ?y) (increase (total-cost) (toll ?y)))))
			(define (problem p) (:domain d) (:objects %s) (:init %s) (:goal (and %s)))`, test.objects, test.init, test.goal)})
		if task == nil {
			t.Fatal(report.Errors)
		}
		var got []string
		err := meter.Run(t.Context(), nil, func(m *meter.Meter) {
			s := newSpace(task, rand.New(rand.NewPCG(0, 0)), m)
			for o, twin := range s.symmetry.twins(s) {
				if twin >= 0 {
					got = append(got, task.Objects[twin]+"="+task.Objects[o])
				}
			}
		})
		if err != nil || strings.Join(got, " ") != test.want {
			t.Errorf("%v: got %q and the error %v", test, got, err)
		}
	}
}
