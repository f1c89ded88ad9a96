package prop

import (
	"errors"
	"testing"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// Elements and tuples without content let the limit be reached in no memory.
func TestNothingGrowsPast32BitIndices(t *testing.T) {
	for size, want := range map[int]error{datalog.MaxRows - 1: nil, datalog.MaxRows: datalog.ErrTooLarge} {
		for name, grow := range map[string]func(*meter.Meter){
			"list": func(*meter.Meter) { Grow(make([]struct{}, size), 1) },
			"relation": func(*meter.Meter) {
				relation := datalog.Relation{Tuples: syntax.Tuples{Count: size}, Distinct: true}
				relation.Add(nil)
			},
		} {
			if err := meter.Run(t.Context(), nil, grow); !errors.Is(err, want) {
				t.Errorf("one more in a %s of %d gives %v", name, size, err)
			}
		}
	}
}
