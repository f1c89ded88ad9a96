package pddl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/lifted"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/testkit"
)

// TestRandomTasksWithLiftedSearch asks for each task's own goal, and then for
// exactly its farthest state.
func TestRandomTasksWithLiftedSearch(t *testing.T) {
	var solved, exhausted uint64
	for seed := range *randomTasks {
		random, worlds := newRandomTask(seed)
		if worlds == nil || random.strata != nil {
			continue
		}
		for _, goal := range []expr{random.goal, exactly(worlds[len(worlds)-1], worlds)} {
			random.goal = goal
			var plan []string
			var found bool
			err := meter.Run(t.Context(), nil, func(m *meter.Meter) {
				plan, found = lifted.Plan(mustParse(t, random.String()).tree(), seed, 1<<30, m)
			})
			end := worlds[0]
			for i := 0; i < len(plan) && end != nil; i++ {
				end = end.moves[strings.Trim(plan[i], "()")].to
			}
			isGoal := func(w *world) bool { return w != nil && w.atoms.holds(goal, nil) }
			if err != nil || found != slices.ContainsFunc(worlds, isGoal) || found && !isGoal(end) {
				t.Fatalf("seed %d: got %q, found %t and error %v\n%s", seed, plan, found, err, random)
			}
			if !found {
				exhausted++
			} else if len(plan) > 1 {
				solved++
			}
		}
	}
	if min(solved, exhausted) < *randomTasks/20 {
		t.Errorf("only %d plans and %d tasks without one", solved, exhausted)
	}
}

// exactly returns a goal that tells a world from all others.
func exactly(target *world, worlds []*world) expr {
	var literals []string
	for _, w := range worlds {
		for atom := range w.basic {
			if !target.basic[atom] {
				atom = "(not " + atom + ")"
			}
			literals = append(literals, atom)
		}
	}
	slices.Sort(literals)
	return expr{head: "and", args: slices.Compact(literals)}
}

// lockTask has a dial for each argument of its one atom, with that many positions.
func lockTask(dials, positions int, goal string) string {
	var actions, objects, next strings.Builder
	variables := make([]string, dials)
	for i := range variables {
		variables[i] = fmt.Sprint("?d", i)
	}
	all := strings.Join(variables, " ")
	for i, dial := range variables {
		fmt.Fprintf(&actions, "(:action turn%d :parameters (%s ?to) :precondition (and (set %[2]s) (next %s ?to)) :effect (and (not (set %[2]s)) (set %[4]s)))",
			i, all, dial, strings.Replace(all, dial, "?to", 1))
	}
	for i := range positions {
		fmt.Fprintf(&objects, " n%d", i)
		fmt.Fprintf(&next, "(next n%d n%d)", i, (i+1)%positions)
	}
	return fmt.Sprintf("(define (domain lock) (:predicates (set %s) (next ?a ?b)) %s) (define (problem p) (:domain lock) (:objects%s) (:init (set%s) %s) (:goal %s))",
		all, &actions, &objects, strings.Repeat(" n0", dials), &next, goal)
}

func TestPlansOnTaskTooLargeToGround(t *testing.T) {
	task := mustParse(t, lockTask(8, 30, "(set n9 n0 n29 n4 n17 n1 n1 n20)"))
	first, err := ground.OrPlan(t.Context(), task.tree(), ground.TurnOptions{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if cost, err := task.Replay(t.Context(), first.Plan); err != nil || cost != 81 || !first.UnitCost {
		t.Errorf("got the cost %d, unit cost %t and the error %v; want 81 actions", cost, first.UnitCost, err)
	}
	if again, _ := ground.OrPlan(t.Context(), task.tree(), ground.TurnOptions{Seed: 1}); !slices.Equal(again.Plan, first.Plan) {
		t.Errorf("one seed gives %q and %q", first.Plan, again.Plan)
	}
}

func TestGroundingGoesOnWithoutLiftedPlan(t *testing.T) {
	const far, never = "(or (set n9 n9 n9) (set n8 n8 n8))", "(or (and (set n1 n1 n1) (set n2 n2 n2)) (and (set n3 n3 n3) (set n4 n4 n4)))"
	for name, test := range map[string]struct {
		text   string
		budget int64 // a small one makes the task count as large
	}{
		"small task":         {lockTask(3, 12, far), 0},
		"search exhausted":   {lockTask(3, 12, never), 1 << 20},
		"search out of room": {lockTask(3, 12, far), 1},
		"derived predicate":  {strings.Replace(lockTask(3, 12, "(open)"), "(next ?a ?b))", "(next ?a ?b) (open)) (:derived (open) (exists (?a ?b) (and (next ?a ?b) (set ?a ?b ?b))))", 1), 1 << 20},
	} {
		task := mustParse(t, test.text)
		got, err := ground.OrPlan(t.Context(), task.tree(), ground.TurnOptions{MemoryBudget: test.budget})
		if diff := cmp.Diff(ground.Outcome{Ground: mustGround(t, task)}, got); err != nil || diff != "" {
			t.Errorf("%s: error %v, and the outcome differs:\n%s", name, err, diff)
		}
	}
}

func TestLiftedSearchEndsWithContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	task := mustParse(t, lockTask(6, 30, "(and (set n1 n1 n1 n1 n1 n1) (set n2 n2 n2 n2 n2 n2))"))
	outcome, err := ground.OrPlan(ctx, task.tree(), ground.TurnOptions{Progress: func(stage string, _ int) {
		if stage == "searching the lifted task" {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || outcome.Plan != nil || outcome.Ground != nil {
		t.Errorf("got %v and the error %v", outcome, err)
	}
}

func TestLiftedPlansOnTasksHardToGround(t *testing.T) {
	for i, row := range testkit.Table(t, "lifted.tsv") {
		if !*thorough && i%3 != 1 {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			task := mustRead(t, row["domain"], row["problem"])
			var plan []string
			err := meter.Run(t.Context(), nil, func(m *meter.Meter) { plan, _ = lifted.Plan(task.tree(), 0, 1<<28, m) })
			if _, invalid := task.Replay(t.Context(), plan); err != nil || invalid != nil {
				t.Error(err, invalid)
			}
		})
	}
}
