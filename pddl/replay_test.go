package pddl

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestReplayNamesTheFault(t *testing.T) {
	task := mustParse(t, `(define (domain d) (:types room lamp) (:functions (total-cost) (toll ?r))
		(:predicates (at ?r) (lit ?l) (door ?a ?b))
		(:action light :parameters (?l - lamp) :effect (and (lit ?l) (increase (total-cost) 2)))
		(:action enter :parameters (?a ?b - room)
			:precondition (and (at ?a) (or (door ?a ?b) (door ?b ?a)) (forall (?l - lamp) (lit ?l)))
			:effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?b)))))
		(define (problem p) (:objects hall study - room torch - lamp)
			(:init (at hall) (door hall study) (= (toll study) 5)) (:goal (not (at hall))) (:metric minimize (total-cost)))`)
	if cost, err := task.Replay(t.Context(), []string{"LIGHT Torch", " enter  hall study"}); cost != 7 || err != nil {
		t.Errorf("got the cost %d and the error %v", cost, err)
	}
	for plan, want := range map[string]PlanError{
		"light torch":                 {1, "(not (at hall))", 2, "after the last step, the goal needs (not (at hall)), which is false"},
		"enter hall study":            {0, "(lit torch)", 0, "step 1: (enter hall study) needs (lit torch), which is false"},
		"light torch,enter hall hall": {1, "(or (door hall hall) (door hall hall))", 2, "step 2: (enter hall hall) needs (or (door hall hall) (door hall hall)), which is false"},
		"ligth torch":                 {0, "", 0, `step 1: (ligth torch) names the unknown action "ligth"; did you mean "light"?`},
		"light candle":                {0, "", 0, `step 1: (light candle) names the unknown object "candle"`},
		"light":                       {0, "", 0, `step 1: (light) has 0 arguments, but "light" takes 1`},
		"light hall":                  {0, "", 0, `step 1: (light hall) needs ?l to be of type lamp, which "hall" is not`},
		"":                            {0, "", 0, "step 1: () names no action"},
		"light torch,enter hall study,enter study hall": {2, "", 7, "step 3: (enter study hall) needs a value for (toll hall), which the problem does not give"},
	} {
		_, err := task.Replay(t.Context(), strings.Split(plan, ","))
		if got := new(PlanError); !errors.As(err, &got) || *got != want {
			t.Errorf("%s: got %#v, want %#v", plan, err, want)
		}
	}
}

func TestAStepMayMeanAnyActionOfItsName(t *testing.T) {
	task := mustParse(t, tiny(`(:action x :effect (and (p) (increase (total-cost) 1)))
		(:action x :effect (and (q) (increase (total-cost) 5)))
		(:action x :parameters (?x) :precondition (q) :effect (r))`, "", "(r)) (:metric minimize (total-cost)"))
	checkShortest(t, task, 2)
	for plan, want := range map[string]string{
		"x,x a":                          "5 <nil>",
		strings.Repeat("x,", 99) + "x a": "103 <nil>",
		strings.Repeat("x,", 99) + "x":   "0 after the last step, the goal needs (r), which is false",
	} {
		if got := fmt.Sprint(task.Replay(t.Context(), strings.Split(plan, ","))); got != want {
			t.Errorf("%s: got %s, want %s", plan, got, want)
		}
	}
}

// longWalk has a quantifier, a universal effect and a recursive rule in every step.
func longWalk(t testing.TB, steps int) (*Task, []string) {
	task := mustParse(t, chain(steps+1, `
		(:derived (off ?x) (or (at ?x) (exists (?y) (and (next ?y ?x) (off ?y)))))
		(:action step :parameters (?x ?y)
			:precondition (and (at ?x) (off ?y) (forall (?z) (imply (next ?x ?z) (not (on ?z)))))
			:effect (and (not (at ?x)) (on ?x) (forall (?z) (when (next ?x ?z) (at ?z)))))`,
		fmt.Sprintf("(and (at o%d) (forall (?x) (or (on ?x) (off ?x))))", steps)))
	var plan []string
	for i := range steps {
		plan = append(plan, fmt.Sprintf("step o%d o%d", i, i+1))
	}
	return task, plan
}

func TestReplayOfALongPlan(t *testing.T) {
	task, plan := longWalk(t, 5000)
	if cost, err := task.Replay(t.Context(), plan); cost != 5000 || err != nil {
		t.Errorf("got the cost %d and the error %v", cost, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := task.Replay(ctx, plan); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended, got the error %v", err)
	}
}

func BenchmarkReplay(b *testing.B) {
	task, plan := longWalk(b, 5000)
	for b.Loop() {
		if _, err := task.Replay(b.Context(), plan); err != nil {
			b.Fatal(err)
		}
	}
}
