package pddl

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

var randomTasks = flag.Uint64("random-tasks", 1000, "how many random tasks to check")

func TestRandomTasksAgreeWithBruteForce(t *testing.T) {
	seen := map[string]uint64{}
	for seed := range *randomTasks {
		random, worlds := newRandomTask(seed)
		if worlds == nil {
			continue
		}
		if err := checkRandomTask(t, random, worlds, seen); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, random)
		}
	}
	t.Log(seen)
	for _, feature := range []string{"solvable", "unsolvable", "canonical", "axioms", "shared variable", "conditional effect"} {
		if seen[feature] < *randomTasks/20 {
			t.Errorf("only %d of %d tasks have the feature %q", seen[feature], *randomTasks, feature)
		}
	}
}

func checkRandomTask(t *testing.T, random *randomTask, worlds []*world, seen map[string]uint64) error {
	count := func(feature string, present bool) {
		if present {
			seen[feature]++
		}
	}
	task := mustParse(t, random.String())
	if err := checkReplay(t, task, worlds); err != nil {
		return fmt.Errorf("replay: %w", err)
	}
	solvable := slices.ContainsFunc(worlds, func(w *world) bool { return w.goal })
	count("solvable", solvable)
	count("unsolvable", !solvable)

	whole, err := ground.Task(t.Context(), task.tree(), ground.Options{KeepAll: true})
	if err == nil {
		givenUp := !solvable && len(whole.Operators) == 0
		err = lockstep(whole, worlds[0], !givenUp)
	}
	if err != nil {
		return fmt.Errorf("ground, with what is irrelevant: %w", err)
	}
	count("axioms", len(whole.Axioms) > 0)
	count("shared variable", slices.ContainsFunc(whole.Variables, func(v sas.Variable) bool { return len(v.Values) > 2 }))
	count("conditional effect", conditionalEffects(whole) > 0)

	pruned := mustGround(t, task)
	if err := errors.Join(lockstep(pruned, worlds[0], false), checkOptima(pruned, worlds)); err != nil {
		return fmt.Errorf("ground: %w", err)
	}

	canonical, err := task.Canonical(t.Context())
	if errors.Is(err, ErrUnsupported) {
		return nil
	}
	count("canonical", true)
	if err == nil {
		err = lockstep(canonical, worlds[0], true)
	}
	if err != nil {
		return fmt.Errorf("canonical: %w", err)
	}
	return nil
}

func checkReplay(t *testing.T, task *Task, worlds []*world) error {
	for i, w := range worlds {
		var rejection *PlanError
		cost, err := task.Replay(t.Context(), w.path)
		if errors.As(err, &rejection) && rejection.Step == len(w.path) {
			cost = rejection.cost
		}
		if (err == nil) != w.goal || cost != w.cost || err != nil && rejection.Step != len(w.path) {
			return fmt.Errorf("%q gives cost %d and error %v; want cost %d and goal %t", w.path, cost, fmt.Sprint(err), w.cost, w.goal)
		}
		for j := i % 7; j < len(w.blocked); j += 7 {
			plan := append(slices.Clip(w.path), w.blocked[j])
			if _, err := task.Replay(t.Context(), plan); !errors.As(err, &rejection) || rejection.Step != len(w.path) {
				return fmt.Errorf("the last step of %q is not refused", plan)
			}
		}
	}
	return nil
}

// lockstep walks both tasks at once. If complete, the ground one must have every
// move that changes the state.
func lockstep(task *sas.Task, initial *world, complete bool) error {
	if err := task.Validate(); err != nil {
		return err
	}
	executor := sas.NewExecutor(task)
	states, queue := map[*world]sas.State{initial: executor.Initial()}, []*world{initial}
	for ; len(queue) > 0; queue = queue[1:] {
		w, state := queue[0], states[queue[0]]
		if err := sameState(task, state, w); err != nil {
			return fmt.Errorf("after %q: %w", w.path, err)
		}
		offered := map[string]bool{}
		for i, operator := range task.Operators {
			if !operator.Applicable(state) {
				continue
			}
			m, ok := w.moves[operator.Name]
			if offered[operator.Name] = true; !ok || m.cost != task.Cost(i) {
				return fmt.Errorf("after %q: (%s) should not apply, or not cost %d", w.path, operator.Name, task.Cost(i))
			}
			next := executor.Apply(state, i)
			if states[m.to] == nil {
				states[m.to], queue = next, append(queue, m.to)
			} else if !slices.Equal(states[m.to], next) {
				return fmt.Errorf("after %q: (%s) leads to %v, not %v", w.path, operator.Name, next, states[m.to])
			}
		}
		for name, m := range w.moves {
			if complete && m.to != w && !offered[name] {
				return fmt.Errorf("after %q: (%s) is missing", w.path, name)
			}
		}
	}
	return nil
}

var toPDDL = strings.NewReplacer("Atom ", "(", "()", ")", "(", " ", ",", "")

func sameState(task *sas.Task, state sas.State, w *world) error {
	if state.Holds(task.Goal) != w.goal {
		return fmt.Errorf("the goal should be %t", w.goal)
	}
	for v, variable := range task.Variables {
		if len(task.Operators) == 0 && len(task.Variables) == 1 {
			break // the value may be a goal's description
		}
		for value, name := range variable.Values {
			if strings.HasPrefix(name, "Atom ") {
				name = toPDDL.Replace(name)
			}
			isAtom := name[0] == '(' && !strings.HasPrefix(name, "(not ") && !strings.HasPrefix(name, "(or@")
			if isAtom && w.atoms[name] != (state[v] == sas.Value(value)) {
				return fmt.Errorf("%s should be %t", name, w.atoms[name])
			}
		}
	}
	for _, group := range task.Mutexes {
		if len(slices.DeleteFunc(slices.Clone(group), func(f sas.Fact) bool { return state[f.Var] != f.Value })) > 1 {
			return fmt.Errorf("the mutex group %v is violated", group)
		}
	}
	return nil
}

func checkOptima(task *sas.Task, worlds []*world) error {
	length, cost := int64(-1), int64(-1)
	if plan, solvable := testkit.ShortestPlan(task); solvable {
		length = int64(len(plan))
		_, cost, _ = testkit.CheapestPlan(task)
	}
	wantLength, wantCost := optimum(worlds, func(move) int64 { return 1 }), optimum(worlds, func(m move) int64 { return m.cost })
	if length != wantLength || cost != wantCost {
		return fmt.Errorf("the optima are length %d and cost %d, want %d and %d", length, cost, wantLength, wantCost)
	}
	return nil
}
