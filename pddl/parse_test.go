package pddl

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
)

// A sketch fills the gaps in a small task whose shortest plan is (go a b).
type sketch struct{ domain, action, problem, goal string }

func (s sketch) String() string {
	action, goal := s.action, s.goal
	if action == "" {
		action = ":parameters (?x ?y - place) :precondition (at ?x) :effect (and (not (at ?x)) (at ?y))"
	}
	if goal == "" {
		goal = "(:goal (at b))"
	}
	return fmt.Sprintf(`(define (domain d) (:types place) (:constants a - place) (:predicates (at ?p - place) (lit))
%s
(:action go %s))
(define (problem p) (:domain d) (:objects b - place) (:init (at a))
%s
%s)`, s.domain, action, s.problem, goal)
}

const (
	toll   = "(:functions (total-cost) (toll ?p))"
	metric = "(:metric minimize (total-cost))"
	tolled = ":parameters (?y) :effect (and (at ?y) (increase (total-cost) (toll ?y)))"
)

func TestTolerance(t *testing.T) {
	for name, text := range map[string]sketch{
		"dash touching the type":   {action: ":parameters (?y -place) :effect (at ?y)"},
		"parts in any order":       {action: ":effect (at ?y) :precondition (at a) :parameters (?y)"},
		"keyword without a value":  {action: ":parameters (?y) :precondition :effect (at ?y)"},
		"shadowed variable":        {action: ":parameters (?y) :precondition (exists (?y) (at ?y)) :effect (at ?y)"},
		"quantifier of nothing":    {action: ":parameters (?y) :effect (forall () (when () (at ?y)))"},
		"empty sections":           {domain: "(:requirements) (:types) (:constants) (:functions) (:constraints (and)) ()", problem: "(:objects) (:metric)"},
		"unused requirement":       {domain: "(:requirements :durative-actions :fluents)"},
		"several parents":          {domain: "(:types pier - place pier - dock object - object)", problem: "(:objects c - pier)", goal: "(:goal (at c))"},
		"either as a parent":       {domain: "(:types pier - (either dock place))", problem: "(:objects c - pier)", goal: "(:goal (at c))"},
		"narrowed constant":        {domain: "(:types pier - place) (:constants c)", problem: "(:objects c - pier)", goal: "(:goal (at c))"},
		"keywords as predicates":   {domain: "(:predicates (when ?x ?y) (increase ?x) (always))", problem: "(:init (when a b) (increase a) (always))", goal: "(:goal (and (at b) (when a b) (increase a) (always)))"},
		"numbers as objects":       {problem: "(:objects 10 - place)", goal: "(:goal (at 10))"},
		"letters beyond ASCII":     {problem: "(:objects ÉCOLE - place)", goal: "(:goal (at école))"},
		"commas between names":     {action: ":parameters (?x,?y - place, ?z) :effect (at ?y)", problem: "(:objects c,d, e - place) (:init (at d), (at e))"},
		"comma inside a name":      {problem: "(:objects c1,2, c2,1 - place)", goal: "(:goal (at c1,2))"},
		"names like comments":      {problem: "(:objects # #1 #2 room#3 - place) (:init (at #))", goal: "(:goal (at #1))"},
		"axiom of PDDL 1.2":        {domain: "(:predicates (near ?x ?y)) (:axiom :vars (?p - place) :context (at ?p) :implies (near ?p a))", goal: "(:goal (near b a))"},
		"local variables":          {action: ":parameters (?y) :vars (?x - place) :precondition (at ?x) :effect (and (not (at ?x)) (at ?y))"},
		"bare function names":      {domain: "(:functions (n) (m))", action: ":precondition (= n m) :effect (increase n 1/2)", problem: "(:init (= n 0) (= (m) (- 1 1)))", goal: "(:goal (> n .4))"},
		"conjunction in init":      {problem: "(:init (and (lit) (at a) (= a a)))", goal: "(:goal (and (lit) (at b)))"},
		"undeclared derived head":  {domain: "(:derived (there ?p) (at ?p))", goal: "(:goal (there b))"},
		"cost with a zero decimal": {domain: toll, action: tolled, problem: "(:init (= (toll b) 2.0) (= (toll b) 2) (= total-cost 0))" + metric},
		"unused odd function":      {domain: "(:functions (depth ?p) - number)", problem: "(:init (= (depth a) -1.5))"},
	} {
		t.Run(name, func(t *testing.T) {
			task, warnings, err := Parse(t.Context(), File{"f", []byte(text.String())})
			if err != nil || len(warnings) > 0 {
				t.Fatal(err, warnings)
			}
			checkShortest(t, task, 1)
		})
	}
}

// In these tables "§" stands before the token that the message must point at.
type finding struct {
	text    fmt.Stringer
	message string
}

type raw string

func (r raw) String() string { return string(r) }

func (f finding) parse(t *testing.T) (warnings []error, err error) {
	_, warnings, err = Parse(t.Context(), File{"f", []byte(strings.Replace(f.text.String(), "§", "", 1))})
	return warnings, err
}

func (f finding) check(t *testing.T, got error) {
	t.Helper()
	before, _, _ := strings.Cut(f.text.String(), "§")
	line, column := 1+strings.Count(before, "\n"), len(before)-strings.LastIndex(before, "\n")
	var d *source.Diagnostic
	if !errors.As(got, &d) || d.Line != line || d.Column != column || !strings.Contains(d.Message+"; "+d.Hint, f.message) {
		t.Errorf("want %q at %d:%d, got\n%v", f.message, line, column, got)
	}
}

func TestMistakes(t *testing.T) {
	for _, f := range []finding{
		{raw("§"), "the file is empty"},
		{raw("§begin_version"), `expected (define ...), found "begin_version"`},
		{raw("§(define (domain d))"), "no problem is defined"},
		{raw("§(define (problem p))"), "no domain is defined"},
		{raw("(§define)"), "expected (domain NAME) or (problem NAME)"},
		{raw("(define (domain d)) (define (§domain e))"), "a second domain"},
		{raw("§(define (domain d) (:predicates (p))"), "never closed"},
		{raw("§(define (problem p)\n(:init)\n(:goal (and (p)\n(q)))"), "in the section that starts on line 3"},
		{raw("(define (domain d))§)"), "too many"},
		{raw("(define (domain a§\x00b))"), "unexpected character U+0000"},
		{raw("(define (domain a§\xe4))"), "save the file as UTF-8"},
		{raw(strings.Repeat("(", 1000) + "§("), "deeper than the limit"},
		{raw("(define §" + strings.Repeat("x", 5000)), "longer than the limit"},
		{sketch{domain: "§(:predicates (p)"}, "never closed"},
		{sketch{domain: "(:predicates (p))§)"}, "too many"},
		{sketch{action: ":precondition §(and (lit) :effect (lit)"}, "never closed"},
		{sketch{action: ":precondition (lit)§) :effect (lit)"}, "too many"},
		{sketch{domain: "(§:predicate (p))"}, `did you mean ":predicates"?`},
		{sketch{domain: "§(lit)"}, "expected a section"},
		{sketch{domain: "(:types t - u §u - t)"}, "its own ancestor"},
		{sketch{domain: "(:types t §-)"}, "expected a type"},
		{sketch{domain: "(:predicates (§at))"}, "already declared with 1 argument"},
		{sketch{domain: "(:predicates (near §x))"}, "expected a variable"},
		{sketch{domain: "(:predicates (§wide" + strings.Repeat(" ?x", 65) + "))"}, "limit of 64"},
		{sketch{domain: "(:derived (§odd) (not (even))) (:derived (even) (odd))"}, "negation inside a recursion"},
		{sketch{domain: "(:derived (§odd) (imply (odd) (lit)))"}, "negation inside a recursion"},
		{sketch{domain: "(:derived (§lit ?x) (at ?x))"}, "takes 0 arguments, not 1"},
		{sketch{domain: "(:derived (lit) (at a))", action: ":effect (§lit)"}, "cannot be set in an effect"},
		{sketch{domain: "(:derived (lit) (at a))", problem: "(:init (§lit))"}, "cannot be set in :init"},
		{sketch{action: ":parameters (?x §?x)"}, "declared twice"},
		{sketch{action: ":parameters (?x - §plaec)"}, `did you mean "place"?`},
		{sketch{action: "§:efect (lit)"}, `did you mean ":effect"?`},
		{sketch{action: ":effect (lit) §(at a)"}, `is an "and" missing`},
		{sketch{action: ":effect (lit) §:effect (lit)"}, "a second :effect"},
		{sketch{action: ":effect (§or (lit) (at a))"}, `"or" is not allowed here`},
		{sketch{action: ":precondition (place a) :effect (not (§place a))"}, "is a type, and cannot be set"},
		{sketch{action: ":effect (§= a a)"}, "equality cannot be set"},
		{sketch{action: ":effect (and (forall (?x) (at ?x)) (at §?x))"}, `unknown variable "?x"`},
		{sketch{action: ":parameters (?to) :effect (at §to)"}, `did you mean "?to"?`},
		{sketch{action: ":precondition (§not (lit) (lit))"}, "takes 1 argument, not 2"},
		{sketch{action: ":precondition §lit"}, "expected an atom"},
		{sketch{action: ":precondition §((lit) (lit))"}, "expected an atom"},
		{sketch{action: ":effect (increase (total-cost) §-1)"}, "cannot be negative"},
		{sketch{action: ":effect (increase (total-cost) §1e999)"}, "above the limit"},
		{sketch{action: ":effect (increase (total-cost) (§toll))"}, `unknown function "toll"`},
		{sketch{domain: toll, action: tolled, problem: "(:init (= (toll b) 1) (= (toll b) §2))"}, "already given the value 1"},
		{sketch{domain: toll, action: tolled, problem: "(:init (= (toll b) §1,5))"}, "expected a number"},
		{sketch{domain: "(:types dock)", problem: "(:objects §a - dock)"}, "clashing types place and dock"},
		{sketch{action: ":precondition (§!= a a)"}, "write (not (= a b))"},
		{sketch{domain: toll, action: tolled, problem: "(:init (§toll b 1))"}, "is a function, not a predicate"},
		{sketch{problem: "(:init (at §c))"}, `unknown object "c"`},
		{sketch{problem: "(:init (at §?x))"}, "unknown variable"},
		{sketch{problem: "(:init (not (§at a)))"}, "both true and false"},
		{sketch{problem: "(:goal (lit))", goal: "(§:goal (lit))"}, "a second :goal"},
		{sketch{problem: "(:metric minimize (total-cost)) (§:metric minimize (total-time))"}, "a second :metric"},
		{sketch{problem: "(:metric minimize (total-time)) (§:metric minimize (total-cost))"}, "a second :metric"},
		{sketch{problem: "(§:metric minimise (total-cost))"}, "expected (:metric minimize"},
		{sketch{goal: "(:goal (§at a b))"}, "takes 1 argument, not 2"},
		{sketch{domain: toll, action: ":effect (increase (toll a) (+ §1,5 2))"}, "expected a number"},
		{sketch{domain: toll, action: ":effect (§= (toll a) 1)"}, "write (assign (f) 1)"},
		{sketch{domain: toll, action: ":effect (§> (toll a) 1)"}, "only in a condition"},
		{sketch{domain: toll, action: ":precondition (§increase (toll a) 1)"}, `"increase" is not allowed here`},
		{sketch{domain: toll, action: ":precondition (§toll a)"}, "is a function, not a predicate"},
		{sketch{domain: toll, action: ":precondition (at §(toll a))"}, "gives a number, but an object"},
		{sketch{domain: toll, action: ":parameters (?n) :precondition (> (toll a) §?n)"}, "stands for an object, not a number"},
		{sketch{action: ":effect (increase (§lit) 1)"}, "is a predicate, not a function"},
		{sketch{domain: "(:functions (home) - place)", action: ":effect (increase §(home) 1)"}, `only "assign"`},
		{sketch{domain: "(:functions (home) - place)", action: ":precondition (< §(home) 1)"}, "gives an object, not a number"},
		{sketch{domain: "(:functions (home) - place)", problem: "(:objects c) (:init (= (home) §c))"}, "not of type place"},
		{sketch{domain: toll, problem: "(:init (= (toll a) §(/ 1 0)))"}, "undefined"},
		{sketch{domain: toll, problem: "(:metric minimize (* §(toll a) (total-cost)))"}, "needs a value"},
		{sketch{domain: "(:axiom :context (at a) :implies (§not (lit)))"}, "cannot be negated"},
		{sketch{problem: "(:objects §// sunny side\nc - place)"}, `"//" starts no comment`},
		{sketch{problem: "(:objects c - place §#the rest\n)"}, `"#" starts no comment`},
		{sketch{problem: "(:objects §c//first\nd - place)"}, `"//" starts no comment`},
		{sketch{problem: "(:objects c - §place# first\n)"}, `"#" starts no comment`},
		{sketch{domain: "(:constants §/* old */ c)"}, `"/*" starts no comment`},
		{sketch{domain: "(:types §% kinds\ndock)"}, `"%" starts no comment`},
		{sketch{domain: "(:types dock §-- where ships lie\n)"}, `"--" starts no comment`},
		{sketch{problem: "(:init §# the lamp is on\n(lit))"}, `"#" starts no comment`},
		{sketch{action: ":effect (when (lit) §// then\n(at a))"}, `"//" starts no comment`},
		{sketch{action: ":precondition (§implies (lit) (at a))"}, "write (imply A B)"},
		{sketch{action: ":precondition (§forll (?x) (at ?x))"}, `did you mean "forall"`},
		{sketch{action: ":precondition (§when (lit) (at a))"}, "in a condition, write (imply A B)"},
		{sketch{action: ":effect (§imply (lit) (at a))"}, "in an effect, write (when A B)"},
		{sketch{action: ":parameters (?y-place) :effect (at §?y)"}, `needs a space before its "-": ?y - place`},
		{sketch{action: ":parameters (§?y- place) :effect (at ?y)"}, `needs a space before its "-": ?y - place`},
		{sketch{problem: "(:objects c-place)", goal: "(:goal (at §c))"}, `needs a space before its "-": c - place`},
		{sketch{action: ":parameters (?y) :effect (at ?y §- place)"}, "a type cannot stand here"},
		{sketch{action: ":parameters (?y) :effect (at §?y-place)"}, "a type cannot stand here"},
		{sketch{problem: "(:init (at b §-place))"}, "a type cannot stand here"},
		{sketch{problem: "§(:init (lit)", goal: "(:goal (at b)))"}, "is still open where (:goal ...) starts, on line 6"},
		{sketch{domain: "§(:predicates (p) (:action stay))"}, "is still open where (:action ...) starts"},
		{sketch{domain: "(:derived (§not (dark)) (lit))"}, "the head of a rule cannot be negated"},
		{sketch{domain: "(:derived (§and (dark) (cold)) (lit))"}, "the head of a rule is one atom"},
	} {
		_, err := f.parse(t)
		if f.check(t, err); !errors.Is(err, ErrInvalid) || errors.Is(err, ErrUnsupported) {
			t.Errorf("%q is not of the kind ErrInvalid", f.message)
		}
	}
}

func TestUnsupportedFeaturesAreNamed(t *testing.T) {
	for _, f := range []finding{
		{sketch{domain: "(§:durative-action fly :duration (= ?duration 1))"}, "durative actions"},
		{sketch{domain: toll, action: ":effect (decrease (toll a) §1)", problem: "(:metric minimize (toll a))"}, "metrics that an action may lower"},
		{sketch{domain: toll, action: ":effect (forall (?y) (assign (toll a) §(+ (toll a) 1)))", problem: "(:metric minimize (toll a))"}, "metrics with a fluent that one action assigns and may change once more"},
		{sketch{domain: toll, action: ":effect (and (increase (toll a) 2) (assign (toll a) §(+ (toll a) 1)))", problem: "(:metric minimize (toll a))"}, "metrics with a fluent that one action assigns and may change once more"},
		{sketch{domain: toll, action: ":effect (assign (toll a) §0)", problem: "(:metric minimize (toll a))"}, "count what is spent"},
		{sketch{domain: toll, action: ":effect (increase (toll a) 1)", problem: "(:metric minimize §(* (toll a) (total-time)))"}, "minimize a weighted sum"},
		{sketch{action: ":effect (§oneof (lit) (at a))"}, "uncertain effects"},
		{sketch{problem: "(:init (§at 10 (lit)))"}, "timed initial literals"},
		{sketch{problem: "(§:constraints (always (lit)))"}, "trajectory constraints"},
		{sketch{problem: "(:metric §maximize (total-cost))"}, "metrics to maximize are not supported; minimize what"},
		{sketch{goal: "(:goal (§preference p (lit)))"}, "preferences"},
	} {
		_, err := f.parse(t)
		if f.check(t, err); !errors.Is(err, ErrUnsupported) || errors.Is(err, ErrInvalid) {
			t.Errorf("%q is not of the kind ErrUnsupported", f.message)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, f := range []finding{
		{sketch{domain: "(:requirements §:typign)"}, "unknown requirement"},
		{sketch{domain: "(:action stay) (:action §stay)"}, "defined twice"},
		{sketch{domain: "(:predicates (§lit))"}, "declared twice"},
		{sketch{action: ":effect (at §b)"}, "not a constant of the domain"},
		{sketch{problem: "(:domain §other)"}, `the domain is called "d"`},
		{sketch{problem: "(:objects §b - place)"}, "declared twice"},
		{sketch{problem: "(:objects c) (:init (at §c))"}, "not of type place"},
		{sketch{problem: "(:objects §c- place) (:init (at c))"}, `needs a space before its "-": c - place`},
		{sketch{domain: "(:types car)", action: ":parameters (?c - car) :effect (at §?c)", problem: "(:objects c - car)"}, "not of type place"},
		{raw("(define (domain d) (:functions (fee)) (:action a :effect (increase (total-cost) (fee)))) " +
			"(define (problem §p) (:goal ()) (:metric minimize (total-cost)))"), `gives "fee" no value`},
		{sketch{problem: "(:init (= (total-cost) §5))"}, "does not start at 0"},
		{sketch{problem: "(:metric minimize §(total-time))"}, "number of actions"},
		{sketch{goal: "(:goal (at b) §(lit))"}, `no "and"`},
		{raw("(define (domain d)) (define (problem §p))"), "no :goal"},
		{raw("(define (domain d) (:action a :effect (increase (total-cost) 2))) (define (problem §p) (:goal ()))"), "every action costs 1"},
	} {
		warnings, err := f.parse(t)
		if err != nil || len(warnings) != 1 {
			t.Fatalf("%q: got the error %v and the warnings %v", f.message, err, warnings)
		}
		f.check(t, warnings[0])
	}
}

func TestByteOrderMark(t *testing.T) {
	checkShortest(t, mustParse(t, "\ufeff"+sketch{}.String()), 1)
}

func TestTypeAsPredicate(t *testing.T) {
	for goal, length := range map[string]int{"(:goal (in b))": 1, "(:goal (in c))": -1} {
		f := finding{sketch{
			domain: "(:predicates (in ?x))", action: ":parameters (?y) :precondition (§place ?y) :effect (in ?y)",
			problem: "(:objects c)", goal: goal,
		}, "a test for that type"}
		warnings, _ := f.parse(t)
		f.check(t, errors.Join(warnings...))
		checkShortest(t, mustParse(t, strings.Replace(f.text.String(), "§", "", 1)), length)
	}
}

func TestSeveralMistakesAtOnce(t *testing.T) {
	for atoms, want := range map[int]int{3: 3, 100: 20} {
		var init strings.Builder
		for i := range atoms {
			fmt.Fprintf(&init, " (p%d) (p%d)", i, i) // each name counts once
		}
		_, err := finding{text: sketch{problem: "(:init" + init.String() + ")"}}.parse(t)
		if got := strings.Count(err.Error(), "unknown predicate"); got != want {
			t.Errorf("%d unknown names give %d errors, want %d", atoms, got, want)
		}
	}
}

func TestParseEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	text := sketch{problem: "(:init" + strings.Repeat(" (lit)", 50000) + ")"}.String()
	if task, _, err := Parse(ctx, File{"f", []byte(text)}); task != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
