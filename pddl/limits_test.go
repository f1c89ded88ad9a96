package pddl

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
)

// series writes the format for each i below count, with i and i+1 as arguments.
func series(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestLimitsAreExact(t *testing.T) {
	variables := func(n int) string { return series(n, " ?x%[1]d") }
	for name, test := range map[string]struct {
		limit int
		task  func(size int) sketch
	}{
		"nesting": {1000, func(n int) sketch {
			return sketch{goal: "(:goal" + strings.Repeat("(and", n-3) + "(lit)" + strings.Repeat(")", n-2)}
		}},
		"name":                   {4096, func(n int) sketch { return sketch{problem: "(:objects " + strings.Repeat("x", n) + ")"} }},
		"arguments of predicate": {64, func(n int) sketch { return sketch{domain: "(:predicates (p" + variables(n) + "))"} }},
		"arguments of function":  {64, func(n int) sketch { return sketch{domain: "(:functions (f" + variables(n) + "))"} }},
		"arguments of rule":      {64, func(n int) sketch { return sketch{domain: "(:derived (p" + variables(n) + ") (lit))"} }},
		"parameters":             {64, func(n int) sketch { return sketch{action: ":parameters (" + variables(n) + ")"} }},
		"variables":              {10_000, func(n int) sketch { return sketch{goal: "(:goal (exists (" + variables(n) + ") (lit)))"} }},
		// Every sketch has the types "object" and "place".
		"types": {10_000, func(n int) sketch { return sketch{domain: "(:types" + series(n-2, " t%[1]d") + ")"} }},
		"negations": {10_000, func(n int) sketch {
			return sketch{domain: "(:derived (d0) (lit))" + series(n, "(:derived (d%[2]d) (not (d%[1]d)))")}
		}},
		"terms of a cost": {100, func(n int) sketch {
			return sketch{action: ":effect (increase (total-cost) (+" + strings.Repeat(" 1", n) + "))"}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			checkLimit(t, int64(test.limit), test.task(test.limit), test.task(test.limit+1))
		})
	}
	cost := func(value string) sketch {
		return sketch{domain: toll, action: tolled, problem: "(:init (= (toll a) " + value + "))"}
	}
	checkLimit(t, 1e10, cost("10000000000"), cost("10000000001"))
}

func checkLimit(t *testing.T, limit int64, within, beyond sketch) {
	t.Helper()
	if _, err := (finding{text: within}).parse(t); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	_, err := finding{text: beyond}.parse(t)
	if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), fmt.Sprint("limit of ", limit)) {
		t.Errorf("past the limit of %d: %v", limit, err)
	}
}

func TestLimitOfSize(t *testing.T) {
	// The text is hardly read, so its pages are never backed by memory.
	_, _, err := Parse(t.Context(), File{"f", make([]byte, source.MaxTextBytes+1)})
	if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "limit of 1024 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestTooManyReadingsDoNotRejectAPlan(t *testing.T) {
	for actions, wantError := range map[int]bool{1000: false, 1001: true} {
		task := mustParse(t, sketch{
			domain: series(actions, "(:predicates (p%[1]d)) (:action set :effect (p%[1]d))"), goal: "(:goal (p7))",
		}.String())
		_, err := task.Replay(t.Context(), []string{"set"})
		if (err != nil) != wantError || errors.Is(err, ErrUnsupported) != wantError || errors.Is(err, errors.ErrUnsupported) != wantError {
			t.Errorf("%d actions of one name give %v", actions, err)
		}
	}
}

func TestALongConjunctionTakesNoStack(t *testing.T) {
	// No (off ?x) is reachable, but only the ground task shows that.
	task := mustParse(t, chain(20_000, `(:action on :parameters (?x) :effect (on ?x)) (:action stay :effect (at o0))
		(:action off :parameters (?x) :precondition (not (at o0)) :effect (off ?x))`, "(forall (?x) (or (on ?x) (off ?x)))"))
	onSmallStack(func() {
		ground, err := task.Ground(t.Context(), nil)
		if err != nil || len(ground.Goal) != 20_000 || len(ground.Axioms) > 0 {
			t.Errorf("the goal is not a plain conjunction: %v", err)
		}
	})
}

func TestALongChainOfRulesTakesNoStack(t *testing.T) {
	text := sketch{domain: series(20_000, "(:derived (d%d) (d%d))") + "(:derived (d20000) (at b))", goal: "(:goal (d0))"}
	onSmallStack(func() {
		task, _, err := Parse(t.Context(), File{"f", []byte(text.String())})
		if err == nil {
			_, err = task.Replay(t.Context(), []string{"go a b"})
		}
		if err != nil {
			t.Error(err)
		}
	})
}

// onSmallStack crashes if the work needs more than a megabyte of stack.
func onSmallStack(work func()) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	var group sync.WaitGroup
	group.Go(work)
	group.Wait()
}

func TestALongPreconditionTakesLinearMemory(t *testing.T) {
	const size = 2000
	atoms := series(size, " (s%[1]d)")
	task := mustParse(t, sketch{
		domain: "(:predicates" + atoms + ")", action: ":precondition (and" + atoms + ") :effect (lit)",
		problem: "(:init" + atoms + ")", goal: "(:goal (lit))",
	}.String())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	ground, err := task.Canonical(t.Context())
	runtime.ReadMemStats(&after)
	if err != nil || !slices.Equal(names(ground, []int{0}), []string{"go"}) {
		t.Fatalf("got %v, %v", ground, err)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > size*10_000 {
		t.Errorf("%d atoms take %d bytes", size, used)
	}
}
