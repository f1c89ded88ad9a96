package incremental_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func Example() {
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "floor", AxiomLayer: sas.NotDerived, Values: []string{"0", "1", "2"}}},
		Init:      []sas.Value{0},
		Goal:      []sas.Fact{{Var: 0, Value: 2}},
		Operators: []sas.Operator{
			{Name: "climb 0 1", Effects: []sas.Effect{{Var: 0, Old: 0, New: 1}}},
			{Name: "climb 1 2", Effects: []sas.Effect{{Var: 0, Old: 1, New: 2}}},
		},
	}
	ctx := context.Background()
	solver, err := incremental.New(ctx, task, incremental.Options{Encoding: encoder.Exists})
	if err != nil {
		log.Fatal(err)
	}
	for horizon := range 3 {
		status, err := solver.Solve(ctx, horizon, sat.Unlimited)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(horizon, status)
	}
	fmt.Println(solver.Steps())
	// Output:
	// 0 unsatisfiable
	// 1 unsatisfiable
	// 2 satisfiable
	// [[0] [1]]
}

// ring has two robots in a ring of four rooms. Ann starts in room 0, and Bob in room 1.
func ring() *sas.Task {
	task := &sas.Task{Init: []sas.Value{0, 1}}
	for robot, name := range []string{"ann", "bob"} {
		task.Variables = append(task.Variables, sas.Variable{Name: name, AxiomLayer: sas.NotDerived, Values: []string{"0", "1", "2", "3"}})
		for from := range sas.Value(4) {
			for _, to := range []sas.Value{(from + 1) % 4, (from + 3) % 4} {
				move := sas.Effect{Var: sas.Var(robot), Old: from, New: to}
				task.Operators = append(task.Operators, sas.Operator{Name: fmt.Sprint(name, " to ", to), Effects: []sas.Effect{move}})
			}
		}
	}
	return task
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// The robots are to change places, and never both be in one room. The rule has a switch, so
// that the solver can say when it is to blame.
func ExampleUnrolling_constraint() {
	ctx, task := context.Background(), ring()
	u, err := incremental.Unroll(ctx, task, incremental.UnrollingOptions{Encoding: encoder.Sequential})
	check(err)
	apart := u.NewLit()
	for horizon := 2; horizon <= 4; horizon++ {
		from := u.Horizon() + 1
		check(u.Extend(ctx, horizon))
		for time := from; time <= horizon; time++ {
			for room := range sas.Value(4) {
				u.Add(apart.Not(), u.Fact(sas.Fact{Var: 0, Value: room}, time).Not(), u.Fact(sas.Fact{Var: 1, Value: room}, time).Not())
			}
		}
		goal := u.Facts([]sas.Fact{{Var: 0, Value: 1}, {Var: 1, Value: 0}}, horizon)
		status, err := u.Solve(ctx, append(goal, apart), sat.Unlimited)
		check(err)
		fmt.Println(horizon, status, status == sat.Unsatisfiable && slices.Contains(u.Failed(), apart))
	}
	// Output:
	// 2 unsatisfiable true
	// 3 unsatisfiable true
	// 4 satisfiable false
}

// Ann chases a ball that rolls on. One solver answers for every start and every goal.
func ExampleUnrolling_movingGoal() {
	ctx, task := context.Background(), ring()
	u, err := incremental.Unroll(ctx, task, incremental.UnrollingOptions{AnyStart: true})
	check(err)
	ann := sas.Fact{Var: 0, Value: 0}
	for _, ball := range []sas.Value{1, 3, 2} {
		goal, horizon := sas.Fact{Var: 0, Value: ball}, 0
		for ; ; horizon++ {
			check(u.Extend(ctx, horizon))
			status, err := u.Solve(ctx, []sat.Lit{u.Fact(ann, 0), u.Fact(goal, horizon)}, sat.Unlimited)
			if check(err); status == sat.Satisfiable {
				break
			}
		}
		fmt.Println("from", ann.Value, "to", ball, "in", horizon)
		ann = goal
	}
	// Output:
	// from 0 to 1 in 1
	// from 1 to 3 in 2
	// from 3 to 2 in 1
}
