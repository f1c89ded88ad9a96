package pddl

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/strata-planner/strata/sas"
)

func outline(task *sas.Task) string {
	var text strings.Builder
	for v, variable := range task.Variables {
		fmt.Fprintf(&text, "%s %s = %d\n", variable.Name, variable.Values, task.Init[v])
	}
	fmt.Fprintf(&text, "goal %v\n", task.Goal)
	for _, o := range task.Operators {
		fmt.Fprintf(&text, "%s: %v %v %d\n", o.Name, o.Prevail, o.Effects, o.Cost)
	}
	return text.String()
}

// Stored certificates rest on this result. It follows from docs/certificate-format.md, and
// must never be updated to suit the code.
func TestCanonicalIsFrozen(t *testing.T) {
	const want = `var0 [(at a) (not (at a))] = 1
var1 [(at b) (not (at b))] = 0
var2 [(p) (not (p))] = 1
var3 [(q) (not (q))] = 0
goal [{0 0} {3 1}]
go a a: [] [{[] 0 0 0}] 2
go b a: [] [{[] 0 -1 0} {[] 1 0 1}] 2
idle: [] [] 0
mix: [{0 0}] [{[] 2 -1 1} {[{3 0}] 2 -1 0} {[] 3 -1 1}] 0
mix: [] [{[] 2 1 1} {[{3 0}] 2 1 0} {[{0 0}] 3 -1 1}] 0
`
	actions := []string{
		`(:action go :parameters (?x ?y) :precondition (and (at ?x) (fixed ?y))
			:effect (and (not (at ?x)) (at ?y) (increase (total-cost) 2)))`,
		`(:action mix :precondition (or (not (p)) (at a) (and (at a) (q)) (on a))
			:effect (and (not (p)) (when (q) (and (p) (not (p)))) (when (at a) (not (q))) (when (and (q) (not (q))) (p))))`,
		`(:action idle :effect (not (on a)))`,
	}
	for _, init := range []string{"(q) (fixed a) (at b)", "(at b) (q) (fixed a) (q)"} {
		text := tiny(strings.Join(actions, ""), init, "(and (not (q)) (at a))) (:metric minimize (total-cost)")
		task, err := mustParse(t, text).Canonical(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if got := outline(task); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
		actions[0], actions[2] = actions[2], actions[0] // order must not matter
	}
}

func TestCanonicalRefusals(t *testing.T) {
	for want, text := range map[string]string{
		"one name":           tiny(onAction+onAction, "", "(p)"),
		"a disjunctive goal": tiny(flipAction, "", "(or (p) (q))"),
		"many alternatives": chain(50, `(:action on :parameters (?x) :effect (and (on ?x) (off ?x)))
			(:action finish :precondition (forall (?x) (or (on ?x) (off ?x))) :effect (done))`, "(done)"),
	} {
		if _, err := mustParse(t, text).Canonical(t.Context()); !errors.Is(err, ErrUnsupported) || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one about %s", err, want)
		}
	}
}
