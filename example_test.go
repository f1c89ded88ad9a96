package strata_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/strata-planner/strata"
)

func Example() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	task, err := strata.Load(ctx, "testdata/tasks/courier/domain.pddl", "testdata/tasks/courier/p01.pddl")
	if err != nil {
		log.Fatal(err)
	}
	result, err := task.Plan(ctx, strata.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "at cost", result.Cost)
	for _, action := range result.Plan {
		fmt.Println(action)
	}
	// Output:
	// solved at cost 4
	// (drive van depot shop)
	// (collect book van shop)
	// (drive van shop home)
	// (deliver book van home)
}

func ExampleTask_Plan_maxHorizon() {
	ctx := context.Background()
	task, err := strata.Load(ctx, "testdata/tasks/sas/door.sas")
	if err != nil {
		log.Fatal(err)
	}
	result, err := task.Plan(ctx, strata.Options{MaxHorizon: new(2)})
	fmt.Println(result.Status, err)
	// Output: no-plan-within-horizon <nil>
}

func ExampleTask_Validate() {
	ctx := context.Background()
	task, err := strata.Load(ctx, "testdata/tasks/sas/door.sas")
	if err != nil {
		log.Fatal(err)
	}
	_, err = task.Validate(ctx, []string{"(go hall study)", "(unlock door)"})
	fmt.Println(err)
	// Output: step 2: (unlock door) needs robot = in the hall, but it is in the study
}

func ExampleTask_Plan_anytime() {
	ctx := context.Background()
	task, err := strata.Load(ctx, "testdata/tasks/kitchen/p01.pddl")
	if err != nil {
		log.Fatal(err)
	}
	result, err := task.Plan(ctx, strata.Options{
		Anytime: true,
		Plans:   func(plan strata.Result) { log.Println("a plan of cost", plan.Cost) },
	})
	fmt.Println(result.Cost, result.Optimal, err)
	// Output: 10 cost <nil>
}
