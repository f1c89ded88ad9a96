package explicit_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// No stored state holds a variable that nothing reads, though a swap does look at it.
func TestPathThroughOrbitsWithUnreadVariables(t *testing.T) {
	for objects := 2; objects <= 5; objects++ {
		for dusty := range 1 << objects {
			task := &sas.Task{}
			for object := range objects {
				for _, name := range []string{"dusty", "painted"} {
					atom := fmt.Sprintf("Atom %s(o%d)", name, object)
					task.Variables = append(task.Variables, sas.Variable{AxiomLayer: sas.NotDerived, Values: []string{atom, "Negated" + atom}})
				}
				v := sas.Var(2 * object)
				task.Init, task.Goal = append(task.Init, sas.Value(dusty>>object&1), 1), append(task.Goal, sas.Fact{Var: v + 1})
				task.Operators = append(task.Operators, sas.Operator{Effects: []sas.Effect{{Var: v, Old: sas.Any, New: 1}, {Var: v + 1, Old: 1}}})
			}
			board := run(t, explicit.AStar{MemoryBudget: memory}, testkit.Compile(t, task), engine.NoPlan)
			if cost, err := task.Replay(slices.Concat(board.Plan...)); err != nil || cost != int64(objects) {
				t.Fatalf("%d objects, start %b: the plan %v costs %d; error %v", objects, dusty, board.Plan, cost, err)
			}
		}
	}
}
