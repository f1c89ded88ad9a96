package pddl

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/strata-planner/strata/sas"
)

// tiny wraps actions, an initial state and a goal over the objects a, b and c.
func tiny(actions, init, goal string) string {
	return fmt.Sprintf(`(define (domain d) (:constants a b c) (:predicates (at ?x) (on ?x) (fixed ?x) (p) (q) (r)) %s)
		(define (problem p) (:init %s) (:goal %s))`, actions, init, goal)
}

const (
	goAction   = "(:action go :parameters (?x ?y) :precondition (at ?x) :effect (and (not (at ?x)) (at ?y)))"
	onAction   = "(:action on :parameters (?x) :effect (on ?x))"
	flipAction = "(:action set :effect (and (p) (q))) (:action clear :effect (and (not (p)) (not (q))))"
)

func shape(task *sas.Task) string {
	var sizes []int
	for _, v := range task.Variables {
		sizes = append(sizes, len(v.Values))
	}
	return fmt.Sprintf("%v, %d operators, %d conditional, %d axioms", sizes, len(task.Operators), conditionalEffects(task), len(task.Axioms))
}

func TestGroundTasksArePlain(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a mutex group is one variable", tiny(goAction, "(at a)", "(at c)"), "[3], 6 operators, 0 conditional, 0 axioms"},
		{"irrelevant parts go", tiny(goAction+onAction, "(at a)", "(on b)"), "[2], 1 operators, 0 conditional, 0 axioms"},
		{
			"a negated member gets its own variable",
			tiny(goAction+"(:action x :precondition (not (at a)) :effect (p))", "(at a)", "(p)"),
			"[2 3 2], 7 operators, 0 conditional, 0 axioms",
		},
		{
			"a negation that a member implies goes",
			tiny(goAction+"(:action x :precondition (and (at b) (not (at a))) :effect (p))", "(at a)", "(p)"),
			"[3 2], 7 operators, 0 conditional, 0 axioms",
		},
		{
			"a blind delete needs no condition",
			tiny(goAction+"(:action x :effect (and (p) (not (at a))))", "(at a)", "(and (p) (at c))"),
			"[2 3 2], 7 operators, 0 conditional, 0 axioms",
		},
		{
			"the precondition and static facts decide effect conditions",
			tiny(flipAction+"(:action x :precondition (p) :effect (and (r) (forall (?x) (when (and (p) (fixed ?x)) (on ?x)))))", "(fixed a)", "(and (r) (on a))"),
			"[2 2 2], 2 operators, 0 conditional, 0 axioms",
		},
		{
			"a condition of all effects is a precondition",
			tiny(flipAction+"(:action x :effect (when (p) (r)))", "", "(r)"),
			"[2 2], 2 operators, 0 conditional, 0 axioms",
		},
		{
			"a goal that static facts make a conjunction",
			tiny(onAction, "(fixed a) (fixed b)", "(forall (?x) (imply (fixed ?x) (on ?x)))"),
			"[2 2], 2 operators, 0 conditional, 0 axioms",
		},
		{
			"a small disjunction splits its operator",
			tiny(flipAction+"(:action x :precondition (or (p) (q)) :effect (r))", "", "(r)"),
			"[2 2 2], 3 operators, 0 conditional, 0 axioms",
		},
		{
			"rules over static facts are evaluated",
			tiny("(:derived (q) (exists (?x) (fixed ?x))) (:action x :precondition (q) :effect (r))", "(fixed a)", "(r)"),
			"[2], 1 operators, 0 conditional, 0 axioms",
		},
		{"duplicates merge", tiny("(:action x :parameters (?x ?y) :effect (and (on ?x) (on ?y)))", "", "(and (on a) (on b))"), "[2 2], 3 operators, 0 conditional, 0 axioms"},
		{"a disjunctive goal", tiny(flipAction, "", "(or (p) (q))"), "[2 2 2], 1 operators, 0 conditional, 2 axioms"},
	} {
		if got := shape(mustGround(t, mustParse(t, c.text))); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestPruningKeepsWhatAvertsHarm(t *testing.T) {
	const clear = "(:action clear :effect (not (p)))"
	for _, text := range []string{
		tiny(clear+"(:action x :effect (and (r) (when (p) (not (q)))))", "(p) (q)", "(and (q) (r))"),
		tiny(clear+"(:derived (q) (p)) (:action x :precondition (not (q)) :effect (r))", "(p)", "(r)"),
	} {
		checkShortest(t, mustParse(t, text), 2)
	}
}

func TestUnreachableGoalKeepsItsName(t *testing.T) {
	for goal, want := range map[string]string{
		"(and (at b) (fixed b))":   "Atom fixed(b)",
		"(and (at b) (on b))":      "Atom on(b)",
		"(and (at b) (not (p)))":   "NegatedAtom p()",
		"(and (at b) (at c))":      "Atom at(b) together with Atom at(c)",
		"(exists (?x) (on ?x))":    "(exists (?x - object) (on ?x))",
		"(or (not (p)) (not (q)))": "(or (not (p)) (not (q)))",
	} {
		task := mustGround(t, mustParse(t, tiny(goAction+"(:action set :effect (and (p) (q)))", "(at a) (p) (q)", goal)))
		fact := task.Goal[0]
		if got := task.Variables[fact.Var].Values[fact.Value]; got != want || len(task.Operators) > 0 || task.Init[fact.Var] == fact.Value {
			t.Errorf("%s: got %q in a task of the shape %s, want %q", goal, got, shape(task), want)
		}
	}
}

// chain returns a task whose objects o0, o1, ... are linked in a row by "next".
func chain(objects int, domain, goal string) string {
	var names, links strings.Builder
	for i := range objects {
		fmt.Fprintf(&names, " o%d", i)
		if i > 0 {
			fmt.Fprintf(&links, " (next o%d o%d)", i-1, i)
		}
	}
	return fmt.Sprintf(`(define (domain d) (:predicates (next ?x ?y) (at ?x) (on ?x) (off ?x) (done)) %s)
		(define (problem p) (:objects %s) (:init (at o0) %s) (:goal %s))`, domain, &names, &links, goal)
}

func TestParametersAreJoinedAndNotMultiplied(t *testing.T) {
	const leap = `(:action leap :parameters (?f ?d ?b ?e ?c ?a)
		:precondition (and (next ?e ?f) (next ?a ?b) (next ?c ?d) (at ?a) (next ?b ?c)
			(or (next ?d ?e) (and (next ?e ?d) (on ?f))))
		:effect (and (not (at ?a)) (at ?f)))`
	ground := mustGround(t, mustParse(t, chain(2001, leap, "(at o2000)")))
	if got, want := shape(ground), "[401], 400 operators, 0 conditional, 0 axioms"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDisjunctionsDoNotExplode(t *testing.T) {
	task := mustParse(t, chain(50, `(:action on :parameters (?x) :effect (on ?x)) (:action off :parameters (?x) :effect (off ?x))
		(:action finish :precondition (forall (?x) (or (on ?x) (off ?x))) :effect (done))`, "(done)"))
	if ground := mustGround(t, task); len(ground.Operators) != 101 || len(ground.Axioms) != 100 {
		t.Errorf("got %s", shape(ground))
	}
}

func TestGroundReportsProgressAndEndsWithTheContext(t *testing.T) {
	// The join fails in its last step, so it takes no memory, only years.
	task := mustParse(t, chain(300, `(:action never :parameters (?a ?b ?c ?d ?e ?f ?g)
		:precondition (and (not (next ?a ?b)) (not (next ?c ?d)) (not (next ?e ?f)) (not (= ?g ?g))) :effect (done))`, "(done)"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stage string
	_, err := task.Ground(ctx, func(p Progress) {
		stage = p.Stage
		cancel()
	})
	if !errors.Is(err, context.Canceled) || stage != "exploring" {
		t.Errorf("got the error %v in the stage %q", err, stage)
	}
	if _, err := task.Canonical(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Canonical gives the error %v", err)
	}
}

func TestGroundIsDeterministic(t *testing.T) {
	for seed := range uint64(100) {
		random, _ := newRandomTask(seed)
		if !reflect.DeepEqual(mustGround(t, mustParse(t, random.String())), mustGround(t, mustParse(t, random.String()))) {
			t.Fatalf("seed %d grounds in two ways", seed)
		}
	}
}
